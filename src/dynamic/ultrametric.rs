//! The commands over a field with a valuation.

use num_traits::One;

use super::element::Element;
use super::plot::{DigitTree, Figure};
use super::value::{Centre, Parts, Value, joined};
use crate::eigen::{Eigen, Eigenvalue, Slopes};
use crate::error::Result;
use crate::field::{FinitePrecisionField, Valuation};
use crate::input::{ExactMatrix, System};
use crate::options::Options;
use crate::poly::RootValuation;
use crate::scalars::{Eisenstein, Fqt, Local, LocalField, Qp, Qq, Qt};
use crate::solver::{Solution, Solutions, Tropical};

/// The most places that a tree of digits shows, so that its labels fit.
const TREE_DEPTH: i64 = 5;

/// The parsers of Sage and GP recurse once for each term of a sum, and give up after some
/// thousands. A series with more terms than this is given to them as a list of coefficients.
const LONGEST_SUM: usize = 100;

/// A built-in field with a valuation.
pub trait HasParts: LocalField {
    fn parts(_: &Local<Self>) -> Option<Parts> {
        None
    }
}

impl HasParts for Qp {}

impl HasParts for Qq {}

impl HasParts for Fqt {
    fn parts(x: &Local<Self>) -> Option<Parts> {
        long_series(x)
    }
}

impl HasParts for Qt {
    fn parts(x: &Local<Self>) -> Option<Parts> {
        long_series(x)
    }
}

impl<K: HasParts> HasParts for Eisenstein<K> {
    fn parts(x: &Local<Self>) -> Option<Parts> {
        let coordinates = x.context()?.coordinates(x);
        Some(Parts::Coordinates(
            coordinates.iter().map(Local::to_value).collect(),
        ))
    }
}

fn long_series<K: LocalField>(x: &Local<K>) -> Option<Parts> {
    if x.precision()? - x.valuation()? <= LONGEST_SUM as i64 {
        return None;
    }
    let coefficients = x.expansion();
    let terms = coefficients.iter().filter(|c| *c != "0").count();
    (terms > LONGEST_SUM).then_some(Parts::Coefficients(coefficients))
}

impl<K: HasParts> Element for Local<K> {
    fn to_value(&self) -> Value {
        let text = format!("{self:#}");
        Value::Ball {
            valuation: self.valuation(),
            precision: self.precision(),
            centre: Centre {
                length: self.length_of_centre(&text),
                parts: K::parts(self).map(Box::new),
            },
            text,
        }
    }

    fn base(field: &K) -> f64 {
        Self::one().shifted(field, -1).norm().to_f64()
    }

    fn digits_lost(field: &K, eigenvalue: &Eigenvalue<Self>) -> f64 {
        match eigenvalue.value().precision() {
            Some(digits) => (Self::field_precision(field) - digits) as f64,
            None => 0.0,
        }
    }

    fn valuations(eigen: &Eigen<Self>) -> Option<&[(RootValuation, usize)]> {
        Some(eigen.valuations())
    }

    fn tropical(system: &System, field: &K, options: &Options) -> Result<Tropical> {
        system.tropical(field, options)
    }

    fn slopes(a: &ExactMatrix, field: &K, options: &Options) -> Result<Slopes<Self>> {
        a.slopes(field, options)
    }

    /// The leading digits of each solution, from the least valuation of any.
    fn figure(field: &K, solutions: &Solutions<Self>) -> Figure {
        let coordinates = solutions.iter().flat_map(Solution::point);
        let valuations = coordinates.clone().filter_map(Self::valuation);
        let first = valuations.fold(0, i64::min);
        let precisions = coordinates.filter_map(Self::precision);
        let end = precisions.fold(first + TREE_DEPTH, i64::min);

        let mut paths = Vec::new();
        for solution in solutions.iter() {
            let mut path = Vec::new();
            for place in first..end {
                path.push(joined(solution.point(), ",", |x| digit(field, x, place)));
            }
            paths.push(path);
        }
        Figure::Tree(DigitTree {
            variables: solutions.variables().join(", "),
            first,
            paths,
        })
    }
}

/// The coefficient of π^`place` in the expansion of `x`.
fn digit<F: Valuation>(field: &F::Context, x: &F, place: i64) -> String {
    let earlier_digits = x.with_precision(field, place);
    let term = x.clone() - earlier_digits.with_precision(field, place + 1);
    let centre = term.shifted(field, -place).centre();
    centre.map_or("0".to_owned(), |centre| centre.replace(' ', ""))
}
