//! The candidates of a parametrization: the roots in the field of each polynomial, and the
//! coordinates there.

use crate::field::{Field, FieldExt, Rational, ResidueField};
use crate::lists::Listed;
use crate::modular::lifting::ExactParametrization;
use crate::options::Options;
use crate::poly::{Branch, Parametrization, horner, isolate, with_expansions};
use crate::request::Attempt;
use crate::solver::certify::hensel::{Candidate, Region, inseparable};

/// A real parametrization in a `field` of characteristic 0, to so many `digits`.
pub fn in_field<F: ResidueField>(
    parametrization: &ExactParametrization,
    field: &F::Context,
    digits: i64,
) -> Parametrization<Vec<F>> {
    let field = F::field_with_precision(field, digits);
    parametrization.map(|polynomial| {
        let balls = polynomial.re.iter().map(|c| {
            let ball = field.rational(&Rational::from(c.clone()));
            ball.expect("a field with a valuation has every integer")
        });
        balls.listed()
    })
}

/// One for each solution of a `branch` in the field, as proven balls, where a coordinate that is
/// zero is `zero`. `None` if so many `digits` leave a cluster.
pub fn roots_in_field<F: ResidueField>(
    branch: &Branch<Vec<F>>,
    field: &F::Context,
    digits: i64,
    zero: &F,
    options: &Options,
) -> Attempt<Option<Vec<Candidate<F>>>> {
    if !branch.polynomial[branch.degree].is_nonzero() {
        return Err(inseparable());
    }
    let (discs, _) = with_expansions(field, &branch.polynomial, options, |expand| {
        isolate(field, branch.degree, digits, expand)
    })?;
    if discs.iter().any(|disc| disc.multiplicity > 1) {
        return Ok(None);
    }

    let mut candidates = Vec::new();
    for disc in discs {
        let value = |f: &Vec<F>| horner(f, &disc.ball);
        let inverse = |x: F| x.is_nonzero().then(|| F::one() / x);
        let point = branch.point_at(&disc.ball, zero, value, inverse);
        candidates.push(Candidate {
            point: point.ok_or_else(inseparable)?,
            multiplicity: branch.multiplicity,
            region: Region::Balls,
            isolation: disc.isolation,
        });
    }
    Ok(Some(candidates))
}
