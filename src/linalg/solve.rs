//! Linear systems and the inverse.

use nalgebra::{DMatrix, Dim, Dyn, Matrix, VecStorage};

use super::factored::{Factored, Substitution};
use super::matrices::require_square;
use super::nullspace::Rank;
use super::storage::{AnyMatrix, AnyStorage, dense};
use super::substitution::factored;
use crate::error::{ErrorKind, Result};
use crate::field::{FieldExt, FinitePrecisionField, Geometry, Norm, Truth, precompiled};
use crate::kernel::Frame;

/// A `DMatrix`, or a `DVector` if it has one column by its type.
type Columns<F, C> = Matrix<F, Dyn, C, VecStorage<F, Dyn, C>>;

/// What [`solve`] finds. Every solution is this one plus a vector of the
/// [`Nullspace`](crate::Nullspace).
#[derive(Clone, Debug)]
pub struct LinearSolution<F: FinitePrecisionField, C: Dim = Dyn> {
    pub(crate) x: Columns<F, C>,
    rank: Rank,
    consistent: Truth,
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
        let rows = Dyn(self.x.nrows());
        LinearSolution {
            x: Matrix::from_data(VecStorage::new(rows, columns, self.x.data.into())),
            rank: self.rank,
            consistent: self.consistent,
        }
    }
}

/// Solves A·X = B, for an A of any shape and rank.
///
/// For A + O(π^N) and B + O(π^M), with σ the largest valuation of a singular value within the rank,
/// X has min(M, N + val X) − σ digits.
///
/// ```
/// use nalgebra::DMatrix;
/// use ostrowski::{Truth, solve};
///
/// let a = DMatrix::from_row_slice(3, 2, &[1.0, 0.0, 0.0, 2.0, 1.0, 1.0]);
/// let solution = solve(&a, &DMatrix::from_row_slice(3, 1, &[1.0, 4.0, 0.0]))?;
/// assert_eq!(solution.is_consistent(), Truth::No);
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub fn solve<F: FinitePrecisionField>(
    a: &AnyMatrix<F, impl AnyStorage<F>>,
    b: &AnyMatrix<F, impl AnyStorage<F>>,
) -> Result<LinearSolution<F>> {
    precompiled!(F, solve(&dense(a), &dense(b)))
}

pub(crate) fn compute_solution<F: FinitePrecisionField>(
    a: &DMatrix<F>,
    b: &DMatrix<F>,
) -> Result<LinearSolution<F>> {
    require_same_rows(a, b)?;
    if a.is_empty() {
        let consistent = [Truth::No, Truth::Unknown]
            .into_iter()
            .find(|&truth| b.iter().any(|x| x.zero_test() == truth));
        return Ok(LinearSolution {
            x: DMatrix::zeros(a.ncols(), b.ncols()),
            rank: Rank::Exactly(0),
            consistent: consistent.unwrap_or(Truth::Yes),
        });
    }
    let [left, right] = Frame::pair(a.as_slice(), b.as_slice())?;
    let factors = factored(&left, a);
    let mut solution = solve_factored(&*factors, [&left, &right], b, greatest_rank(a))?;
    solution.rank = Rank::seen(solution.rank.count(), a);
    if solution.consistent == Truth::Unknown && has_impossible_row(a, b) {
        solution.consistent = Truth::No;
    }
    Ok(solution)
}

pub(super) fn require_same_rows<F>(a: &DMatrix<F>, b: &DMatrix<F>) -> Result<()> {
    if a.nrows() == b.nrows() {
        return Ok(());
    }
    ErrorKind::Shape.refuse(format!(
        "the matrix has {} rows and the right-hand side {}",
        a.nrows(),
        b.nrows()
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

fn is_zero_row<F: FinitePrecisionField>(a: &DMatrix<F>, i: usize) -> bool {
    (0..a.ncols()).all(|j| a[(i, j)].is_zero())
}

fn is_zero_column<F: FinitePrecisionField>(a: &DMatrix<F>, j: usize) -> bool {
    (0..a.nrows()).all(|i| a[(i, j)].is_zero())
}

/// The inverse. For A + O(π^N) whose smallest singular value has the valuation σ, it has N − 2σ
/// digits.
///
/// # Errors
/// [`ErrorKind::Singular`] if a row or column is exactly zero, and [`ErrorKind::Precision`] if the
/// digits cannot tell A from a singular matrix. [`ExactMatrix`](crate::ExactMatrix) always decides.
///
/// ```
/// use nalgebra::DMatrix;
/// use ostrowski::{Field, Qp, inverse};
///
/// let q7 = Qp::new(7, 5)?;
/// let a = DMatrix::from_element(1, 1, q7.integer(7));
/// assert_eq!(inverse(&a)?[0].to_string(), "7^-1 + O(7^3)");
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub fn inverse<F: FinitePrecisionField>(
    a: &AnyMatrix<F, impl AnyStorage<F>>,
) -> Result<DMatrix<F>> {
    inverse_of(&dense(a))
}

fn inverse_of<F: FinitePrecisionField>(a: &DMatrix<F>) -> Result<DMatrix<F>> {
    let n = require_square(a, "an inverse")?;
    if n == 0 {
        return Ok(a.clone());
    } else if (0..n).any(|i| is_zero_row(a, i) || is_zero_column(a, i)) {
        return ErrorKind::Singular.refuse("the matrix is singular: a row or column is zero");
    }
    let frame = Frame::of(a.as_slice())?;
    let [zero, one] = [F::zero(), F::one()].map(|x| x.at(&frame.field, frame.digits()));
    let solution = solve(
        a,
        &DMatrix::from_fn(n, n, |i, j| if i == j { one.clone() } else { zero.clone() }),
    )?;
    match solution.rank {
        Rank::Exactly(_) if solution.x.iter().all(|x| x.norm() < Norm::INFINITY) => Ok(solution.x),
        rank => ErrorKind::Precision.refuse(format!(
            "the digits cannot tell whether the matrix is singular: only {} of its {n} \
             singular values can be told from zero; give more digits",
            rank.count()
        )),
    }
}
