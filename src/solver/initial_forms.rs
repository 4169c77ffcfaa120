//! The valuations that approximate input determines, where its normal form fails.
//!
//! A solution of the valuations w reduces to one of the initial forms at w, with no coordinate
//! zero. If those are finitely many, each comes of as many solutions as its multiplicity, for every
//! member of the balls. The centre says which w to try.

use super::centre::attains_bezout;
use super::reduce::Reductions;
use super::routes::modulo_uniformizer;
use super::solutions::Solution;
use super::tropical::{Tropical, TropicalPoint, initial_form};
use crate::error::Result;
use crate::field::ResidueField;
use crate::input::{ApproximateSystem, Space, named};
use crate::options::Options;
use crate::poly::{Monomial, RootValuation, Sparse};
use crate::request::Stop;

/// Those of the `centre` of a square `system` that hold for all its members, and those of its
/// `certified` solutions.
pub fn determined<F: ResidueField>(
    system: &ApproximateSystem<F>,
    centre: &Tropical,
    certified: &[Solution<F>],
    options: &Options,
) -> Result<Tropical> {
    let mut points = Vec::new();
    for point in centre.points() {
        if count_in_torus(system, point, options)? == Some(point.multiplicity) {
            points.push(point.clone());
        }
    }
    let counted = points.clone();
    for solution in certified {
        let valuations: Vec<_> = solution.point.iter().map(valuation).collect();
        let may_be = |(own, &other): (&RootValuation, &RootValuation)| match (*own, other) {
            (RootValuation::AtLeast(bound), RootValuation::Exactly(value)) => bound <= value,
            (own, other) => own == other,
        };
        let holds = |point: &TropicalPoint| valuations.iter().zip(&point.valuations).all(may_be);
        if !counted.iter().any(holds) {
            let multiplicity = 1;
            points.push(TropicalPoint {
                valuations,
                multiplicity,
            });
        }
    }

    let reductions = Reductions::new(&system.variables, system.space);
    let mut tropical = Tropical::new(points, &reductions).map_err(Stop::into_error)?;
    tropical.undetermined = centre.degree() - tropical.degree();
    tropical.is_complete = attains_bezout(system, centre.degree(), tropical.undetermined, options)?;
    Ok(tropical)
}

fn valuation<F: ResidueField>(x: &F) -> RootValuation {
    match (x.valuation(), x.precision()) {
        (Some(valuation), _) => RootValuation::Exactly(valuation.into()),
        (None, Some(digits)) => RootValuation::AtLeast(digits.into()),
        (None, None) => RootValuation::Infinite,
    }
}

/// How many solutions every member has with the valuations of a `point`, if the initial forms tell.
fn count_in_torus<F: ResidueField>(
    system: &ApproximateSystem<F>,
    point: &TropicalPoint,
    options: &Options,
) -> Result<Option<usize>> {
    let unknowns = system.variables.len();
    let is_finite = |valuation: &RootValuation| matches!(valuation, RootValuation::Exactly(_));
    let is_plain = system.space == Space::Affine && named(&system.variables).len() == unknowns;
    if !(is_plain && point.valuations.iter().all(is_finite)) {
        return Ok(None);
    }
    let mut forms = Vec::new();
    for equation in &system.equations {
        let Some(mut form) = initial_form(&system.field, equation, point) else {
            return Ok(None);
        };
        // A common factor has no zero in the torus, but would cost degrees.
        for variable in 0..unknowns {
            let least = form
                .0
                .iter()
                .map(|(monomial, _)| monomial.0[variable])
                .min();
            for (monomial, _) in &mut form.0 {
                monomial.0[variable] -= least.unwrap_or(0);
            }
        }
        for (monomial, _) in &mut form.0 {
            monomial.0.push(0);
        }
        forms.push(form);
    }
    // With one more unknown u, u·x₁⋯xₙ = 1.
    let product = Monomial(std::iter::repeat_n(1, unknowns + 1).collect());
    let constant = (Monomial::one(unknowns + 1), -F::one());
    forms.push(Sparse(vec![constant, (product, F::one())]));
    let form = modulo_uniformizer(&system.field, unknowns + 1, &forms, options)?;
    Ok(form.map(|form| form.degree()))
}
