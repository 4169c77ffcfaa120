//! Linear systems and the inverse.

use nalgebra::DMatrix;

use super::matrices::require_square;
use super::nullspace::Rank;
use super::qr::{Factorization, Pivoting};
use crate::error::{ErrorKind, Result};
use crate::field::precompiled;
use crate::field::{FieldExt, FinitePrecisionField, Geometry, Norm, Truth};
use crate::kernel::{Carries, Frame, Mat, NEGLIGIBLE, in_frame};

/// What [`solve`] finds. Every solution is this one plus a vector of the
/// [`Nullspace`](crate::Nullspace).
#[derive(Clone, Debug)]
pub struct LinearSolution<F: FinitePrecisionField> {
    pub(crate) x: DMatrix<F>,
    rank: Rank,
    consistent: Truth,
}

impl<F: FinitePrecisionField> LinearSolution<F> {
    /// An X that makes the norm of each column of A·X − B least, with its free unknowns zero.
    pub fn x(&self) -> &DMatrix<F> {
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
    pub fn unpack(self) -> DMatrix<F> {
        self.x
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
pub fn solve<F: FinitePrecisionField>(a: &DMatrix<F>, b: &DMatrix<F>) -> Result<LinearSolution<F>> {
    precompiled!(F, solve(a, b))
}

pub(crate) fn compute_solution<F: FinitePrecisionField>(
    a: &DMatrix<F>,
    b: &DMatrix<F>,
) -> Result<LinearSolution<F>> {
    let (rows, cols) = a.shape();
    if rows != b.nrows() {
        return ErrorKind::Shape.refuse(format!(
            "the matrix has {rows} rows and the right-hand side {}",
            b.nrows()
        ));
    } else if a.is_empty() {
        let consistent = [Truth::No, Truth::Unknown]
            .into_iter()
            .find(|&truth| b.iter().any(|x| x.zero_test() == truth));
        return Ok(LinearSolution {
            x: DMatrix::zeros(cols, b.ncols()),
            rank: Rank::Exactly(0),
            consistent: consistent.unwrap_or(Truth::Yes),
        });
    }
    let [left, right] = Frame::pair(a.as_slice(), b.as_slice())?;
    let field = &left.field;
    let order = rows.max(cols);
    let Substitution {
        x,
        rank,
        loss,
        residual,
    } = in_frame!(F, left, |ring| Substitution::new(
        ring,
        [&left, &right],
        a,
        b
    ));

    // Sizes in the frame of B: what the errors of A and B make of A·X − B.
    let gap = right.exponent - left.exponent;
    let amplified = F::Geometry::largest_size(x.as_slice()) + gap as f64;
    let error = (amplified.max(0.0) + left.error_size(order)).max(right.error_size(order));
    let x = x.map(|x| x.at(field, (gap - loss).saturating_sub(error as i64)));
    left.require_in_range("the solution", x.as_slice())?;

    // A singular value that the digits hide could still make up for any residual.
    let is_refuted = residual > error && rank == greatest_rank(a);
    let consistent = if rank == rows {
        Truth::Yes
    } else if is_refuted || has_impossible_row(a, b) {
        Truth::No
    } else {
        Truth::Unknown
    };
    Ok(LinearSolution {
        x,
        rank: Rank::seen(rank, a),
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

/// The solution for one member of the input, before its precision is known.
struct Substitution<F> {
    x: DMatrix<F>,
    rank: usize,
    /// The valuation of the last pivot, in the frame of A.
    loss: i64,
    /// The size of A·X − B, in the frame of B.
    residual: f64,
}

impl<F: FinitePrecisionField> Substitution<F> {
    fn new<R: Carries<F>>(
        ring: &R,
        [left, right]: [&Frame<F>; 2],
        a: &DMatrix<F>,
        b: &DMatrix<F>,
    ) -> Self {
        let field = &left.field;
        let noise = left.noise(a.nrows().max(a.ncols()));
        let factors = Factorization::new(ring, left.load(ring, a), Pivoting::Largest, noise);
        let rank = factors.rank;
        let mut y = right.load(ring, b);
        factors.q.reduce(ring, 0, y.view_mut());
        let mut residual = NEGLIGIBLE;
        for j in 0..y.cols {
            residual = residual.max(ring.vector_size(&y.col(j)[rank..]));
        }

        // π^loss over each pivot is integral, so π^loss·X can be found within the integers.
        let lifts = Frame::<F>::integral(field, 2 * left.digits());
        let pivots = lifts.store_all(ring, &factors.diagonal()[..rank]);
        let loss = pivots.last().map_or(0, |pivot| -pivot.size() as i64);
        let mut weights = Vec::with_capacity(rank);
        for pivot in pivots {
            weights.push(lifts.load_one(ring, &(F::one() / pivot).scaled(field, loss)));
        }
        let y = Mat::from_fn(rank, y.cols, |i, j| ring.mul(&weights[i], &y[(i, j)]));
        let x = factors.back_substitute(ring, &factors.unit_rows(ring, rank), y);

        let exponent = right.exponent - left.exponent - loss;
        let frame = Frame::<F> {
            field: field.clone(),
            exponent,
            precision: exponent + left.digits(),
        };
        Self {
            x: frame.store(ring, &x),
            rank,
            loss,
            residual,
        }
    }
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
pub fn inverse<F: FinitePrecisionField>(a: &DMatrix<F>) -> Result<DMatrix<F>> {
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
