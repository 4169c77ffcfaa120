//! The determinant.

use nalgebra::DMatrix;

use super::matrices::require_square;
use super::qr::{Factorization, Pivoting};
use crate::error::{ErrorKind, Result};
use crate::field::precompiled;
use crate::field::{FieldExt, FinitePrecisionField, Norm};
use crate::kernel::{Carries, Frame, Mat, NEGLIGIBLE, in_frame};

/// The determinant. For A + O(π^N) with singular values of valuations σ₁ ≤ … ≤ σₙ, each capped at N,
/// it has the N + σ₁ + … + σₙ₋₁ digits that the input determines.
///
/// ```
/// use nalgebra::DMatrix;
/// use ostrowski::{Field, Qp, determinant};
///
/// let q7 = Qp::new(7, 3)?;
/// let a = DMatrix::from_row_slice(2, 2, &[7, 14, 21, 98]).map(|x| q7.integer(x));
/// assert_eq!(determinant(&a)?.to_string(), "7^2 + 7^3 + O(7^4)");
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub fn determinant<F: FinitePrecisionField>(a: &DMatrix<F>) -> Result<F> {
    precompiled!(F, determinant(a))
}

pub(crate) fn compute_determinant<F: FinitePrecisionField>(a: &DMatrix<F>) -> Result<F> {
    if require_square(a, "a determinant")? == 0 {
        return Ok(F::one());
    }
    let frame = Frame::of(a.as_slice())?;
    in_frame!(F, frame, |ring| determinant_in(
        &frame,
        ring,
        frame.load(ring, a)
    ))
}

/// The same of a matrix that is held in `frame`.
pub fn determinant_in<F: FinitePrecisionField, R: Carries<F>>(
    frame: &Frame<F>,
    ring: &R,
    a: Mat<R::Elem>,
) -> Result<F> {
    // With the singular values for pivots, their product as balls has exactly the promised digits.
    let pivoting = if F::ULTRAMETRIC {
        Pivoting::Largest
    } else {
        Pivoting::None
    };
    let factors = Factorization::new(ring, a, pivoting, NEGLIGIBLE);
    let (pivots, odd) = (
        frame.store_all(ring, &factors.diagonal()),
        factors.is_odd(ring),
    );
    // The exponent is kept apart, or floats could overflow on the way to a result that fits.
    let (mut unit, mut exponent) = (if odd { -F::one() } else { F::one() }, 0);
    for pivot in pivots {
        unit = unit * pivot;
        let size = if unit.size().is_finite() {
            unit.size() as i64
        } else {
            0
        };
        (unit, exponent) = (unit.scaled(&frame.field, size), exponent - size);
    }
    match unit.scaled(&frame.field, exponent) {
        lost if lost.norm() == Norm::INFINITY || lost.is_zero() != unit.is_zero() => {
            ErrorKind::Limit.refuse(format!(
                "the determinant, about 2^{}, is out of the range of {}",
                -exponent, frame.field
            ))
        }
        determinant => Ok(determinant),
    }
}
