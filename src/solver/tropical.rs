//! The valuations of all solutions over the algebraic closure, paired.
//!
//! Newton polygons give each coordinate's valuations. To pair them the algebra is split along the
//! sides of one polygon after another, until every coordinate has one valuation on each part.

use nalgebra::DMatrix;

use super::reduce::{NO_LARGEST_COORDINATE, Reductions};
use crate::eigen::{polygon_valuations, split_by_valuation};
use crate::field::{Rational, Valuation};
use crate::input::Space;
use crate::linalg::{Effort, balance, balanced};
use crate::lists::Listed;
use crate::options::Options;
use crate::poly::{Fraction, Monomial, RootValuation, Sparse, tally};
use crate::quotient::NormalForm;
use crate::request::{Attempt, Need};

/// About the bytes that an entry of a multiplication matrix and its copies take, beside its digits.
const BYTES_OF_AN_ENTRY: f64 = 200.0;

/// The valuations of the coordinates that some solutions share.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct TropicalPoint {
    pub(crate) valuations: Vec<RootValuation>,
    pub(crate) multiplicity: usize,
}

impl TropicalPoint {
    /// One for each variable.
    pub fn valuations(&self) -> &[RootValuation] {
        &self.valuations
    }

    /// How many solutions have them, with multiplicity.
    pub fn multiplicity(&self) -> usize {
        self.multiplicity
    }

    /// Scales a projective point to norm 1.
    fn normalize(&mut self) -> Attempt<()> {
        let bounds = self.valuations.iter().filter_map(|&v| lower_bound(v));
        // A coordinate with only a bound may be the largest, unless another is known to reach it.
        let least = bounds
            .min()
            .filter(|&least| self.valuations.contains(&RootValuation::Exactly(least)));
        let Some(least) = least else {
            return Need::Digits.request(NO_LARGEST_COORDINATE);
        };
        for valuation in &mut self.valuations {
            *valuation = valuation.over(least);
        }
        Ok(())
    }
}

/// The valuations of all solutions of a system, in the field or not. It prints as a table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Tropical {
    variables: Vec<String>,
    points: Vec<TropicalPoint>,
    pub(crate) assumes_ranks: bool,
    pub(crate) undetermined: usize,
    pub(crate) is_complete: bool,
    dimension: Option<usize>,
}

impl Tropical {
    /// The valuations of the input's solutions, from those of what its `reductions` left.
    pub(crate) fn new(points: Vec<TropicalPoint>, reductions: &Reductions) -> Attempt<Self> {
        let variables = &reductions.variables;
        let mut counted = Vec::new();
        for mut point in points {
            point.valuations.truncate(variables.len());
            if reductions.space() == Space::Projective {
                point.normalize()?;
            }
            counted.push((point.valuations, point.multiplicity));
        }
        let point = |(valuations, multiplicity)| TropicalPoint {
            valuations,
            multiplicity,
        };
        Ok(Self {
            variables: variables.to_vec(),
            dimension: reductions.dimension_with(counted.len()),
            points: tally(counted).into_iter().map(point).collect(),
            assumes_ranks: false,
            undetermined: 0,
            is_complete: true,
        })
    }

    /// The names of the coordinates.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The distinct vectors of valuations.
    pub fn points(&self) -> &[TropicalPoint] {
        &self.points
    }

    /// The number of solutions, with multiplicity.
    pub fn degree(&self) -> usize {
        let multiplicities = self.points.iter().map(TropicalPoint::multiplicity);
        multiplicities.sum::<usize>() + self.undetermined
    }

    /// How many of those have valuations that approximate input leaves open.
    pub fn undetermined(&self) -> usize {
        self.undetermined
    }

    /// See [`Solutions::dimension`](crate::Solutions::dimension).
    pub fn dimension(&self) -> Option<usize> {
        self.dimension
    }

    /// See [`Solutions::is_complete`](crate::Solutions::is_complete).
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// See [`Solutions::assumes_ranks`](crate::Solutions::assumes_ranks).
    pub fn assumes_ranks(&self) -> bool {
        self.assumes_ranks
    }
}

/// An invariant subspace of the quotient.
struct Part<F> {
    /// The valuations of the first coordinates, each of which has only one here.
    known: Vec<RootValuation>,
    /// The multiplication matrices of the others.
    matrices: Vec<DMatrix<F>>,
}

/// The valuation vectors of the solutions of a normal form.
pub fn tropical_points<F: Valuation>(
    form: &NormalForm<F>,
    effort: Effort,
    options: &Options,
) -> Attempt<Vec<TropicalPoint>> {
    let degree = form.degree();
    let mut points: Vec<TropicalPoint> = Vec::new();
    if degree == 0 {
        return Ok(points);
    }
    let entries = (form.variables * degree * degree) as f64;
    options.afford(entries * (BYTES_OF_AN_ENTRY + form.digits as f64), || {
        format!("the valuations of {degree} solutions")
    })?;
    let mut pending = vec![Part {
        known: Vec::new(),
        matrices: (0..form.variables).map(|i| form.variable(i)).listed(),
    }];
    while let Some(Part {
        mut known,
        matrices,
    }) = pending.pop()
    {
        let done = points.iter().map(TropicalPoint::multiplicity).sum();
        options.report("valuations", done, Some(degree))?;
        let mut matrices = balance_family(matrices, &form.field);
        let sides = polygon_valuations(&matrices[0], effort)?;
        let (valuation, multiplicity) = sides[0];
        if sides.len() > 1 {
            for matrices in split_by_valuation(&matrices, multiplicity)? {
                let known = known.clone();
                pending.push(Part { known, matrices });
            }
            continue;
        }
        known.push(valuation);
        matrices.remove(0);
        if matrices.is_empty() {
            points.push(TropicalPoint {
                valuations: known,
                multiplicity,
            });
        } else {
            pending.push(Part { known, matrices });
        }
    }
    Ok(points)
}

/// Commuting matrices in the basis that balances the first.
fn balance_family<F: Valuation>(
    mut family: Vec<DMatrix<F>>,
    field: &F::Context,
) -> Vec<DMatrix<F>> {
    let (first, exponents) = balance(family.remove(0), field);
    let mut result = vec![first];
    for matrix in family {
        result.push(balanced(matrix, field, &exponents));
    }
    result
}

/// Checks each point against each equation: at a solution, no one term is larger than all others.
pub fn require_cancellation<F: Valuation>(
    points: &[TropicalPoint],
    equations: &[Sparse<F>],
) -> Attempt<()> {
    for point in points {
        if equations.iter().any(|f| has_dominant_term(f, point)) {
            return Need::Digits.request(
                "the digits cannot tell whether the equations have a common solution; give more \
                 digits",
            );
        }
    }
    Ok(())
}

/// The terms of least valuation at a `point`, each divided by its power of π. `None` unless they are
/// the same modulo π for every member of the balls.
pub fn initial_form<F: Valuation>(
    field: &F::Context,
    equation: &Sparse<F>,
    point: &TropicalPoint,
) -> Option<Sparse<F>> {
    let valuation = |(monomial, c): &(Monomial, F)| term_valuation(monomial, c, point);
    let least = equation.0.iter().filter_map(valuation).min()?.bound;
    let mut form = Vec::new();
    for term @ (monomial, c) in &equation.0 {
        match valuation(term).filter(|each| each.bound == least) {
            Some(each) if each.may_be_higher => return None,
            Some(_) => form.push((monomial.clone(), c.shifted(field, -c.valuation()?))),
            None => {}
        }
    }
    Some(Sparse(form))
}

/// What is known of the valuation of a term. At one bound, an exact valuation is ordered first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct TermValuation {
    bound: Rational,
    may_be_higher: bool,
}

fn has_dominant_term<F: Valuation>(equation: &Sparse<F>, point: &TropicalPoint) -> bool {
    let mut terms = Vec::new();
    for (monomial, coefficient) in &equation.0 {
        terms.extend(term_valuation(monomial, coefficient, point));
    }
    terms.sort();
    match &terms[..] {
        [] => false,
        [only] => !only.may_be_higher,
        [first, second, ..] => !first.may_be_higher && first.bound < second.bound,
    }
}

/// `None` for a term that is exactly zero.
fn term_valuation<F: Valuation>(
    monomial: &Monomial,
    coefficient: &F,
    point: &TropicalPoint,
) -> Option<TermValuation> {
    let mut term = TermValuation {
        bound: coefficient.valuation_bound()?.into(),
        may_be_higher: coefficient.valuation().is_none(),
    };
    for (&exponent, &valuation) in monomial.0.iter().zip(&point.valuations) {
        if exponent > 0 {
            let bound = lower_bound(valuation)?;
            let numerator = Rational::from(i64::from(exponent) * bound.numerator());
            term.bound += numerator / Rational::from(bound.denominator());
            term.may_be_higher |= matches!(valuation, RootValuation::AtLeast(_));
        }
    }
    Some(term)
}

/// `None` for the valuation of zero.
fn lower_bound(valuation: RootValuation) -> Option<Fraction> {
    match valuation {
        RootValuation::Exactly(bound) | RootValuation::AtLeast(bound) => Some(bound),
        RootValuation::Infinite => None,
    }
}
