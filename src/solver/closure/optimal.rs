//! The eigenvalues of an approximate matrix outside the field, with every digit that it determines.
//!
//! Where eigenvalues are close, the balls of χ's coefficients say less than the matrix does. So the
//! orbits are taken from one member of the ball. Around each of its eigenvalues c, the Smith form
//! of A − c says how many digits of χ(c + x) hold for all the others.

use nalgebra::DMatrix;

use super::clusters::radius_of_smallest;
use super::orbit::Outer;
use super::parametrized::Parametrized;
use super::representative::{Representative, Valued};
use super::search::{Exactness, OrbitSearch};
use crate::field::Valuation;
use crate::kernel::{EXACT, Frame};
use crate::linalg::{characteristic_polynomial, coefficient_precisions, lifted, minus_scalar};
use crate::options::Options;
use crate::poly::taylor;
use crate::request::Attempt;

/// The member has so many times the digits of the matrix, as the eigenvalues in the field may.
const DIGITS_OF_A_MEMBER: i64 = 8;

/// The orbits that the digits of `a` prove to be simple.
pub fn simple_orbits<K: Valued>(
    a: &DMatrix<K::Element>,
    field: &K,
    options: &Options,
) -> Attempt<Vec<Representative<K>>> {
    let frame = Frame::of(a.as_slice())?;
    let digits = frame.precision.max(0) + DIGITS_OF_A_MEMBER * frame.digits();
    let chi = characteristic_polynomial(&lifted(a, field, digits))?;
    let search = OrbitSearch {
        field,
        parts: &[Parametrized::of_roots(chi.clone())],
        digits,
        input: Exactness::Approximate,
        options,
    };

    let mut proven = Vec::new();
    for mut orbit in search.representatives()? {
        if orbit.is_cluster() || orbit.extension.degree() == 1 {
            continue;
        }
        options.report("clusters", proven.len(), None)?;
        if let Some(ball) = ball_for_all(a, &chi, &orbit)? {
            orbit.solution.point = vec![ball];
            proven.push(orbit);
        }
    }
    Ok(proven)
}

/// A ball around a simple root of the member's `chi` that holds one eigenvalue of every matrix
/// within `a`, if the digits prove one. It meets none of its conjugates, so they all have one
/// field.
fn ball_for_all<K: Valued>(
    a: &DMatrix<K::Element>,
    chi: &[K::Element],
    orbit: &Representative<K>,
) -> Attempt<Option<Outer<K>>> {
    let extension = &orbit.extension;
    let field = &extension.field;
    let centre = &orbit.solution.point[0];
    let shifted = minus_scalar(&extension.embed_matrix(a), centre);
    let precisions = coefficient_precisions(&Frame::of(shifted.as_slice())?, &shifted);

    let mut coefficients = taylor(&extension.embed_all(chi), centre, chi.len());
    for (c, digits) in coefficients.iter_mut().zip(precisions) {
        if digits != EXACT {
            *c = c.truncated(field, digits);
        }
    }
    let radius = radius_of_smallest(&coefficients, 1).filter(|&radius| radius > orbit.isolation);
    Ok(radius.map(|radius| centre.truncated(field, radius)))
}
