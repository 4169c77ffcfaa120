//! The determinant.

use nalgebra::DMatrix;

use super::balance::{equilibration, whole};
use super::isometry::Schedule;
use super::matrices::require_square;
use super::qr::{Pivoting, WorkingQr};
use super::storage::{AnyMatrix, AnyStorage, dense};
use crate::error::{ErrorKind, Result};
use crate::field::{Branches, FieldExt, FinitePrecisionField, Geometry, Norm, precompiled};
use crate::kernel::{Carries, Frame, Mat, NEGLIGIBLE, Plain, in_frame};

/// Beside entries of size 0, a smaller pivot may have lost bits to underflow in an `f32`.
const TINY_PIVOT: f64 = -100.0;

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
pub fn determinant<F: FinitePrecisionField>(a: &AnyMatrix<F, impl AnyStorage<F>>) -> Result<F> {
    precompiled!(F, determinant(&dense(a)))
}

pub(crate) fn compute_determinant<F: FinitePrecisionField>(a: &DMatrix<F>) -> Result<F> {
    if require_square(a, "a determinant")? == 0 {
        return Ok(F::one());
    }
    let frame = Frame::of(a.as_slice())?;
    let (sign, pivots) = in_frame!(F, frame, |ring| {
        sign_and_pivots(&frame, ring, frame.load(ring, a))
    });
    let underflow = Underflow {
        field: &frame.field,
        a,
        pivots: &pivots,
    };
    F::Geometry::branch(underflow).unwrap_or_else(|| scaled_product(&frame, sign, &pivots, 0))
}

/// The determinant by another way, if the `pivots` of `a` may have underflowed.
struct Underflow<'a, F: FinitePrecisionField> {
    field: &'a F::Context,
    a: &'a DMatrix<F>,
    pivots: &'a [F],
}

impl<F: FinitePrecisionField> Branches<F> for Underflow<'_, F> {
    type Output = Option<Result<F>>;

    fn archimedean(self) -> Self::Output {
        let has_tiny_pivot = self.pivots.iter().any(|x| x.size() < TINY_PIVOT);
        has_tiny_pivot.then(|| by_equilibration(self.field, self.a))
    }

    fn ultrametric(self) -> Self::Output {
        None
    }
}

/// The determinant of floats whose range is too wide for one scale, such as diag(10³⁰⁰, 10⁻³⁰⁰).
/// Each row and then each column gets a power of two of its own.
fn by_equilibration<F: FinitePrecisionField>(field: &F::Context, a: &DMatrix<F>) -> Result<F> {
    let (rows, columns) = equilibration(a);
    let scaled = a.map_with_location(|i, j, x| x.scaled(field, rows[i] + columns[j]));
    let frame = Frame::<F>::integral(field, 0);
    let ring = &Plain::new(field);
    let (sign, pivots) = sign_and_pivots(&frame, ring, frame.load(ring, &scaled));
    let removed: i64 = rows.iter().chain(&columns).sum();
    scaled_product(&frame, sign, &pivots, -removed)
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
        let size = whole(unit.size() + pivot.size());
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
