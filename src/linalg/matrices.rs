//! Small operations on the matrices that users hold.

use nalgebra::{DMatrix, DVector, U1};

use super::storage::{AnyMatrix, AnyStorage, dense, with_columns};
use crate::error::{ErrorKind, Result};
use crate::field::{FieldExt, FinitePrecisionField, Geometry, precompiled};
use crate::kernel::{Arithmetic, Frame, in_frame, with_balls};

pub fn require_square<F>(a: &DMatrix<F>, what: &str) -> Result<usize> {
    require_square_shape(a.shape(), what)
}

pub fn require_square_shape(shape: (usize, usize), what: &str) -> Result<usize> {
    match shape {
        (rows, cols) if rows == cols => Ok(rows),
        (rows, cols) => ErrorKind::Shape.refuse(format!(
            "{what} needs a square matrix, and this one is {rows} by {cols}"
        )),
    }
}

/// The member of the ball `a` whose further digits are zero, to `digits` digits.
#[inline(never)]
pub fn lifted<F: FinitePrecisionField>(
    a: &DMatrix<F>,
    field: &F::Context,
    digits: i64,
) -> DMatrix<F> {
    a.map(|x| x.at(field, digits))
}

/// A − c·I.
#[inline(never)]
pub fn minus_scalar<F: FinitePrecisionField>(a: &DMatrix<F>, c: &F) -> DMatrix<F> {
    let mut shifted = a.clone();
    for i in 0..a.nrows() {
        shifted[(i, i)] = a[(i, i)].clone() - c.clone();
    }
    shifted
}

/// The matrix whose rows, in this `order`, are those of `a`.
#[inline(never)]
pub fn with_rows_restored<F: FinitePrecisionField>(a: &DMatrix<F>, order: &[usize]) -> DMatrix<F> {
    let mut restored = a.clone();
    for (i, &row) in order.iter().enumerate() {
        restored.set_row(row, &a.row(i));
    }
    restored
}

/// The one of two balls around a number that has more digits.
pub fn finer<F: FinitePrecisionField>(x: F, y: F) -> F {
    let digits = |x: &F| x.digits().unwrap_or(i64::MAX);
    if digits(&y) > digits(&x) { y } else { x }
}

/// A·B for an integral B, on lifts, in the frame of A.
pub fn times<F: FinitePrecisionField>(
    frame: &Frame<F>,
    a: &DMatrix<F>,
    b: &DMatrix<F>,
) -> DMatrix<F> {
    precompiled!(F, times(frame, a, b))
}

pub(crate) fn compute_times<F: FinitePrecisionField>(
    frame: &Frame<F>,
    a: &DMatrix<F>,
    b: &DMatrix<F>,
) -> DMatrix<F> {
    in_frame!(F, frame, |ring| frame.store(
        ring,
        &ring.multiply(
            frame.load(ring, a).view(),
            frame.unit().load(ring, b).view()
        )
    ))
}

/// A·B by the blocked kernels. The precision of each entry is that of nalgebra's `*`, which is far
/// slower on a field with a valuation. For a vector there is [`multiply_vector`].
///
/// ```
/// use nalgebra::DMatrix;
/// use ostrowski::{Field, Qp, multiply};
///
/// let q7 = Qp::new(7, 10)?;
/// let a = DMatrix::from_row_slice(2, 2, &[1, 7, 3, 4]).map(|x| q7.integer(x));
/// assert_eq!(multiply(&a, &a)?, &a * &a);
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub fn multiply<F: FinitePrecisionField>(
    a: &AnyMatrix<F, impl AnyStorage<F>>,
    b: &AnyMatrix<F, impl AnyStorage<F>>,
) -> Result<DMatrix<F>> {
    precompiled!(F, multiply(&dense(a), &dense(b)))
}

pub(crate) fn compute_product<F: FinitePrecisionField>(
    a: &DMatrix<F>,
    b: &DMatrix<F>,
) -> Result<DMatrix<F>> {
    if a.ncols() != b.nrows() {
        return ErrorKind::Shape.refuse(format!(
            "a matrix of {} columns cannot multiply one of {} rows",
            a.ncols(),
            b.nrows()
        ));
    } else if a.is_empty() || b.is_empty() {
        return Ok(DMatrix::zeros(a.nrows(), b.ncols()));
    }
    let [left, right] = Frame::pair(a.as_slice(), b.as_slice())?;
    let span = |a: &DMatrix<F>, frame: &Frame<F>| {
        a.iter()
            .filter_map(F::digits)
            .fold(frame.precision, i64::max)
            - frame.exponent
    };
    let digits = span(a, &left) + span(b, &right);
    let frame = Frame::tracked(&left.field);
    let product = with_balls!(F, &frame.field, digits, |ring| {
        let product = ring.multiply(frame.load(ring, a).view(), frame.load(ring, b).view());
        frame.store(ring, &product)
    });
    frame.require_in_range("the product", product.as_slice())?;
    Ok(product)
}

/// A·v as [`multiply`] finds it, but as a `DVector`.
///
/// ```
/// use nalgebra::{DVector, Matrix2, Vector2};
///
/// let a = Matrix2::new(1.0, 2.0, 3.0, 4.0);
/// let image: DVector<f64> = ostrowski::multiply_vector(&a, &Vector2::new(1.0, 1.0))?;
/// assert_eq!(image.as_slice(), [3.0, 7.0]);
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub fn multiply_vector<F: FinitePrecisionField>(
    a: &AnyMatrix<F, impl AnyStorage<F>>,
    v: &AnyMatrix<F, impl AnyStorage<F, Columns = U1>>,
) -> Result<DVector<F>> {
    Ok(with_columns(multiply(a, v)?, U1))
}

/// Aᴴ, which outside C is the transpose.
#[inline(never)]
pub fn adjoint<F: FinitePrecisionField>(a: &AnyMatrix<F, impl AnyStorage<F>>) -> DMatrix<F> {
    DMatrix::from_fn(a.ncols(), a.nrows(), |i, j| {
        F::Geometry::conjugate(&a[(j, i)])
    })
}
