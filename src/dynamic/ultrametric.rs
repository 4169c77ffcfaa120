//! The commands over a field with a valuation.

use super::element::Element;
use super::plot::{DigitTree, Figure};
use super::value::{Value, joined};
use crate::eigen::{Eigen, Eigenvalue};
use crate::error::Result;
use crate::exact::System;
use crate::field::{ResidueField, Valuation};
use crate::options::Options;
use crate::poly::RootValuation;
use crate::solver::{Solution, Solutions, Tropical};

/// The most places that a tree of digits shows, so that its labels fit.
const TREE_DEPTH: i64 = 5;

impl<F: ResidueField> Element for F {
    fn to_value(&self) -> Value {
        Value::Ball {
            text: format!("{self:#}"),
            valuation: self.valuation(),
            precision: self.precision(),
        }
    }

    fn base(field: &F::Context) -> f64 {
        F::one().shifted(field, -1).norm().to_f64()
    }

    fn digits_lost(field: &F::Context, eigenvalue: &Eigenvalue<F>) -> f64 {
        match eigenvalue.value().precision() {
            Some(digits) => (F::field_precision(field) - digits) as f64,
            None => 0.0,
        }
    }

    fn valuations(eigen: &Eigen<F>) -> Option<&[(RootValuation, usize)]> {
        Some(eigen.valuations())
    }

    fn tropical(system: &System, field: &F::Context, options: &Options) -> Result<Tropical> {
        system.tropical(field, options)
    }

    /// The leading digits of each solution, from the least valuation of any.
    fn figure(field: &F::Context, solutions: &Solutions<F>) -> Figure {
        let coordinates = solutions.iter().flat_map(Solution::point);
        let valuations = coordinates.clone().filter_map(F::valuation);
        let first = valuations.fold(0, i64::min);
        let precisions = coordinates.filter_map(F::precision);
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
    let ball = format!("{:#}", term.shifted(field, -place));
    match ball.rsplit_once(" + O(") {
        Some((centre, _)) => centre.replace(' ', ""),
        None => "0".to_owned(),
    }
}
