//! The solution of a linear system that is held in one frame, and its digits.

use nalgebra::{DMatrix, Dim, Dyn};

use super::factored::{Factored, Substitution};
use super::nullspace::Rank;
use super::qr::Tolerance;
use super::storage::{Columns, with_columns};
use super::substitution::factored;
use crate::error::{ErrorKind, Result};
use crate::field::{FieldExt, FinitePrecisionField, Geometry, Norm, Truth};
use crate::kernel::Frame;

/// What [`solve`](crate::solve) finds. Every solution is this one plus a vector of the
/// [`Nullspace`](crate::Nullspace).
#[derive(Clone, Debug)]
pub struct LinearSolution<F: FinitePrecisionField, C: Dim = Dyn> {
    pub(crate) x: Columns<F, C>,
    pub(crate) rank: Rank,
    pub(crate) consistent: Truth,
    /// Whether A·X − B is within what the errors of the input explain.
    pub(crate) fits: bool,
    /// In R and C, the Frobenius norm of A·X − B, if that was worked out.
    pub(crate) residual: Option<Norm>,
}

impl<F: FinitePrecisionField, C: Dim> LinearSolution<F, C> {
    /// An X that makes the norm of each column of A·X − B least, with its free unknowns zero.
    pub fn x(&self) -> &Columns<F, C> {
        &self.x
    }

    /// The rank of A. Unless it is certain, the digits of X hold for the inputs of just that rank.
    pub fn rank(&self) -> Rank {
        self.rank
    }

    /// Whether some X has A·X = B. More equations than the rank are never confirmed. They are
    /// refuted only if no input has a solution, which needs a certain rank or a row of exact zeros.
    pub fn is_consistent(&self) -> Truth {
        self.consistent
    }

    /// X.
    pub fn unpack(self) -> Columns<F, C> {
        self.x
    }
}

impl<F: FinitePrecisionField> LinearSolution<F> {
    /// The same, with the number of its columns in this type.
    pub(super) fn with_columns<C: Dim>(self, columns: C) -> LinearSolution<F, C> {
        LinearSolution {
            x: with_columns(self.x, columns),
            rank: self.rank,
            consistent: self.consistent,
            fits: self.fits,
            residual: self.residual,
        }
    }
}

/// With each of A and B at its flat precision, and at one scale.
pub fn flat_solution<F: FinitePrecisionField>(
    a: &DMatrix<F>,
    b: &DMatrix<F>,
    tolerance: Tolerance,
) -> Result<LinearSolution<F>> {
    require_same_rows(a.nrows(), b.nrows())?;
    if a.is_empty() {
        let consistent = [Truth::No, Truth::Unknown]
            .into_iter()
            .find(|&truth| b.iter().any(|x| x.zero_test() == truth));
        return Ok(LinearSolution {
            x: DMatrix::zeros(a.ncols(), b.ncols()),
            rank: Rank::Exactly(0),
            consistent: consistent.unwrap_or(Truth::Yes),
            fits: consistent != Some(Truth::No),
            residual: None,
        });
    }
    let [left, right] = Frame::pair(a.as_slice(), b.as_slice())?;
    let factors = factored(&left, a, tolerance);
    let mut solution = solve_factored(&*factors, [&left, &right], b, greatest_rank(a))?;
    solution.rank = Rank::seen(solution.rank.count(), a);
    if solution.consistent == Truth::Unknown && has_impossible_row(a, b) {
        solution.consistent = Truth::No;
    }
    Ok(solution)
}

/// Those of A and of B.
pub fn require_same_rows(left: usize, right: usize) -> Result<()> {
    if left == right {
        return Ok(());
    }
    ErrorKind::Shape.refuse(format!(
        "the matrix has {left} rows and the right-hand side {right}"
    ))
}

/// Solves by the `factors` of A, which with B is held in these frames. No matrix that A may be has
/// more than the `greatest_rank`.
pub(super) fn solve_factored<F: FinitePrecisionField>(
    factors: &dyn Factored<F>,
    [left, right]: [&Frame<F>; 2],
    b: &DMatrix<F>,
    greatest_rank: usize,
) -> Result<LinearSolution<F>> {
    let Substitution {
        x,
        rank,
        loss,
        residual,
    } = factors.substitute(right, b);
    let field = &left.field;
    let order = b.nrows().max(x.nrows());

    // Sizes in the frame of B: what the errors of A and B make of A·X − B.
    let gap = right.exponent - left.exponent;
    let amplified = F::Geometry::largest_size(x.as_slice()) + gap as f64;
    let error = (amplified.max(0.0) + left.error_size(order)).max(right.error_size(order));
    let x = x.map(|x| x.at(field, (gap - loss).saturating_sub(error as i64)));
    left.require_in_range("the solution", x.as_slice())?;

    // A singular value that the digits hide could still make up for any residual.
    let is_certain = rank == greatest_rank;
    let consistent = if rank == b.nrows() {
        Truth::Yes
    } else if is_certain && residual > error {
        Truth::No
    } else {
        Truth::Unknown
    };
    Ok(LinearSolution {
        x,
        rank: if is_certain {
            Rank::Exactly(rank)
        } else {
            Rank::AtLeast(rank)
        },
        consistent,
        fits: residual <= error,
        residual: None,
    })
}

/// A bound on the rank of every matrix that `a` may be: exact zeros stay zero.
fn greatest_rank<F: FinitePrecisionField>(a: &DMatrix<F>) -> usize {
    let rows = (0..a.nrows()).filter(|&i| !is_zero_row(a, i));
    let columns = (0..a.ncols()).filter(|&j| !is_zero_column(a, j));
    rows.count().min(columns.count())
}

/// Whether an equation says that exactly zero is something else.
fn has_impossible_row<F: FinitePrecisionField>(a: &DMatrix<F>, b: &DMatrix<F>) -> bool {
    (0..a.nrows()).any(|i| is_zero_row(a, i) && (0..b.ncols()).any(|j| b[(i, j)].is_nonzero()))
}

pub(super) fn is_zero_row<F: FinitePrecisionField>(a: &DMatrix<F>, i: usize) -> bool {
    (0..a.ncols()).all(|j| a[(i, j)].is_zero())
}

pub(super) fn is_zero_column<F: FinitePrecisionField>(a: &DMatrix<F>, j: usize) -> bool {
    (0..a.nrows()).all(|i| a[(i, j)].is_zero())
}

/// The inverse of a square matrix that is not empty, at its flat precision and at one scale.
pub fn flat_inverse<F: FinitePrecisionField>(
    a: &DMatrix<F>,
    tolerance: Tolerance,
) -> Result<DMatrix<F>> {
    let n = a.nrows();
    let frame = Frame::of(a.as_slice())?;
    let [zero, one] = [F::zero(), F::one()].map(|x| x.at(&frame.field, frame.digits()));
    let identity = DMatrix::from_fn(n, n, |i, j| if i == j { one.clone() } else { zero.clone() });
    let LinearSolution { x, rank, .. } = flat_solution(a, &identity, tolerance)?;
    if rank.is_certain() && x.iter().all(|x| x.norm() < Norm::INFINITY) {
        return Ok(x);
    }
    ErrorKind::Precision.refuse(format!(
        "the digits cannot tell whether the matrix is singular: only {} of its {n} \
         singular values can be told from zero; give more digits",
        rank.count()
    ))
}
