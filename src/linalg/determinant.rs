//! The determinant.

use nalgebra::DMatrix;

use super::graded::Graded;
use super::isometry::Schedule;
use super::matrices::{finer, require_square};
use super::qr::{Pivoting, WorkingQr};
use super::scaling::{Scaling, is_even};
use super::storage::{AnyMatrix, AnyStorage, dense};
use crate::error::{ErrorKind, Result};
use crate::field::{Branches, FieldExt, FinitePrecisionField, Geometry, Norm, precompiled};
use crate::kernel::{Carries, Frame, Mat, NEGLIGIBLE, in_frame};

/// Beside entries of size 0, a smaller pivot may have lost bits to underflow in an `f32`.
const TINY_PIVOT: f64 = -100.0;

/// The determinant. For A + O(π^N) with singular values of valuations σ₁ ≤ … ≤ σₙ, each capped at
/// N, it has the N + σ₁ + … + σₙ₋₁ digits that the input determines. Where the entries differ in
/// precision, each counts at its own.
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
pub fn determinant<F: FinitePrecisionField>(a: &AnyMatrix<F, impl AnyStorage<F>>) -> Result<F> {
    precompiled!(F, determinant(&dense(a)))
}

pub(crate) fn compute_determinant<F: FinitePrecisionField>(a: &DMatrix<F>) -> Result<F> {
    if require_square(a, "a determinant")? == 0 {
        return Ok(F::one());
    }
    F::Geometry::branch(Determinant(&Frame::of(a.as_slice())?, a))
}

struct Determinant<'a, F: FinitePrecisionField>(&'a Frame<F>, &'a DMatrix<F>);

impl<F: FinitePrecisionField> Branches<F> for Determinant<'_, F> {
    type Output = Result<F>;

    fn archimedean(self) -> Result<F> {
        let Self(frame, a) = self;
        if is_even(a) {
            let (sign, pivots) = eliminated(frame, a);
            if pivots.iter().all(|x| x.size() >= TINY_PIVOT) {
                return scaled_product(frame, sign, &pivots, 0);
            }
        }
        let scaling = Scaling::of(a);
        before_scaling(&scaling, &scaling.apply(a, &frame.field))
    }

    fn ultrametric(self) -> Result<F> {
        let Self(frame, a) = self;
        let (sign, pivots) = eliminated(frame, a);
        let mut best = scaled_product(frame, sign, &pivots, 0)?;
        for (scaling, scaled, _) in Graded::new(a)?.iter().flat_map(|graded| &graded.forms[1..]) {
            best = finer(best, before_scaling(scaling, scaled)?);
        }
        Ok(best)
    }
}

/// The determinant of the matrix that the `scaling` took to `scaled`.
fn before_scaling<F: FinitePrecisionField>(scaling: &Scaling, scaled: &DMatrix<F>) -> Result<F> {
    let frame = Frame::of(scaled.as_slice())?;
    let (sign, pivots) = eliminated(&frame, scaled);
    scaled_product(&frame, sign, &pivots, -scaling.total())
}

fn eliminated<F: FinitePrecisionField>(frame: &Frame<F>, a: &DMatrix<F>) -> (F, Vec<F>) {
    in_frame!(F, frame, |ring| {
        sign_and_pivots(frame, ring, frame.load(ring, a))
    })
}

/// The determinant of a matrix that is held in `frame`.
pub fn determinant_in<F: FinitePrecisionField, R: Carries<F>>(
    frame: &Frame<F>,
    ring: &R,
    a: Mat<R::Elem>,
) -> Result<F> {
    let (sign, pivots) = sign_and_pivots(frame, ring, a);
    scaled_product(frame, sign, &pivots, 0)
}

fn sign_and_pivots<F: FinitePrecisionField, R: Carries<F>>(
    frame: &Frame<F>,
    ring: &R,
    a: Mat<R::Elem>,
) -> (F, Vec<F>) {
    // With the singular values for pivots, their product as balls has exactly the promised digits.
    let pivoting = if Schedule::of::<R>().is_by_largest_entry {
        Pivoting::Largest
    } else {
        Pivoting::None
    };
    let factors = WorkingQr::new(ring, a, pivoting, NEGLIGIBLE);
    let pivots =
        Frame::<F>::integral(&frame.field, frame.digits()).store_all(ring, &factors.diagonal());
    let sign = if factors.is_odd(ring) {
        -F::one()
    } else {
        F::one()
    };
    (sign, pivots)
}

/// The product of a `sign`, some `pivots` that are held in `frame`, and π^`shift`. The exponent is
/// kept apart, or it could overflow on the way to a result that fits.
fn scaled_product<F: FinitePrecisionField>(
    frame: &Frame<F>,
    sign: F,
    pivots: &[F],
    shift: i64,
) -> Result<F> {
    let field = &frame.field;
    let mut unit = sign;
    let mut exponent = pivots.len() as i64 * frame.exponent + shift;
    for pivot in pivots {
        let size = unit.size() + pivot.size();
        let size = if size.is_finite() { size as i64 } else { 0 };
        unit = unit * pivot.scaled(field, size);
        exponent -= size;
    }
    let determinant = unit.scaled(field, exponent);
    if determinant.norm() == Norm::INFINITY || determinant.is_zero() != unit.is_zero() {
        let what = format!("the determinant, about 2^{},", -exponent);
        return Err(ErrorKind::Limit.out_of_range(&what, field));
    }
    frame.require_in_range("the determinant", std::slice::from_ref(&determinant))?;
    Ok(determinant)
}
