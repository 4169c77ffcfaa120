//! The determinant.

use nalgebra::DMatrix;

use super::isometry::Schedule;
use super::matrices::require_square;
use super::qr::{Factorization, Pivoting};
use crate::error::{ErrorKind, Result};
use crate::field::precompiled;
use crate::field::{FieldExt, FinitePrecisionField, Norm};
use crate::kernel::{Carries, Frame, Mat, NEGLIGIBLE, in_frame};

/// The determinant. For A + O(π^N) with singular values of valuations σ₁ ≤ … ≤ σₙ, each capped at
/// N, it has the N + σ₁ + … + σₙ₋₁ digits that the input determines.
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
    let pivoting = if Schedule::of::<R>().is_by_largest_entry {
        Pivoting::Largest
    } else {
        Pivoting::None
    };
    let factors = Factorization::new(ring, a, pivoting, NEGLIGIBLE);
    let pivots =
        Frame::<F>::integral(&frame.field, frame.digits()).store_all(ring, &factors.diagonal());
    let sign = if factors.is_odd(ring) {
        -F::one()
    } else {
        F::one()
    };
    scaled_product(frame, sign, &pivots)
}

/// The product of a `sign` and some `pivots` that are held in `frame`. The exponent is kept apart,
/// or it could overflow on the way to a result that fits.
fn scaled_product<F: FinitePrecisionField>(frame: &Frame<F>, sign: F, pivots: &[F]) -> Result<F> {
    let field = &frame.field;
    let mut unit = sign;
    let mut exponent = pivots.len() as i64 * frame.exponent;
    for pivot in pivots {
        let size = unit.size() + pivot.size();
        let size = if size.is_finite() { size as i64 } else { 0 };
        unit = unit * pivot.scaled(field, size);
        exponent -= size;
    }
    let determinant = unit.scaled(field, exponent);
    if determinant.norm() == Norm::INFINITY || determinant.is_zero() != unit.is_zero() {
        return ErrorKind::Limit.refuse(format!(
            "the determinant, about 2^{}, is out of the range of {field}",
            -exponent
        ));
    }
    frame.require_in_range("the determinant", std::slice::from_ref(&determinant))?;
    Ok(determinant)
}
