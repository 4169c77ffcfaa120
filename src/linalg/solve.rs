//! Linear systems and the inverse.

use nalgebra::DMatrix;

use super::matrices::require_square;
use super::nullspace::Rank;
use super::qr::{Factorization, Pivoting};
use crate::error::{ErrorKind, Result};
use crate::field::precompiled;
use crate::field::{FieldExt, FinitePrecisionField, Norm, Truth};
use crate::kernel::{Arithmetic, Frame, Mat, NEGLIGIBLE, in_frame};

/// What [`solve`] finds. Every solution is this one plus a vector of the [`Nullspace`](crate::Nullspace).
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

    /// Whether A·X = B. More equations than the rank can be refuted but never confirmed.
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
/// For A + O(π^N) and B + O(π^M), with σ the largest valuation of a singular value within the rank, X
/// has min(M, N + val X) − σ digits.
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
    let (field, digits, noise) = (&left.field, left.digits(), left.noise(rows.max(cols)));
    let (x, rank, loss, residual) = in_frame!(F, left, |ring| {
        let factors = Factorization::new(ring, left.load(ring, a), Pivoting::Largest, noise);
        let (rank, mut y) = (factors.rank, right.load(ring, b));
        factors.q.reduce(ring, 0, y.view_mut());
        let residual = (0..y.cols)
            .map(|j| ring.vector_size(&y.col(j)[rank..]))
            .fold(NEGLIGIBLE, f64::max);

        // π^loss over each pivot is integral, so π^loss·X can be found without leaving the integers.
        let pivots =
            Frame::<F>::integral(field, 2 * digits).store_all(ring, &factors.diagonal()[..rank]);
        let loss = pivots.last().map_or(0, |pivot| -pivot.size() as i64);
        let weight = |pivot: &F| {
            left.unit()
                .load_one(ring, &(F::one() / pivot.clone()).scaled(field, loss))
        };
        let weights: Vec<_> = pivots.iter().map(weight).collect();
        let y = Mat::from_fn(rank, y.cols, |i, j| ring.mul(&weights[i], &y[(i, j)]));
        let exponent = right.exponent - left.exponent - loss;
        let frame = Frame::<F> {
            field: field.clone(),
            exponent,
            precision: exponent + digits,
        };
        (
            frame.store(
                ring,
                &factors.back_substitute(ring, &factors.unit_rows(ring, rank), y),
            ),
            rank,
            loss,
            residual,
        )
    });

    // Sizes in the frame of B: what the errors of A and B make of A·X − B.
    let amplified =
        x.iter().map(F::size).fold(NEGLIGIBLE, f64::max) + (right.exponent - left.exponent) as f64;
    if amplified == f64::INFINITY {
        return ErrorKind::Limit.refuse(format!("the solution is out of the range of {field}"));
    }
    let error = if F::ULTRAMETRIC {
        (amplified.max(0.0) - digits as f64).max(-right.digits() as f64)
    } else {
        amplified.max(0.0) + noise
    };
    let x = x.map(|x| x.at(field, right.exponent - error as i64 - left.exponent - loss));
    let consistent = match residual > error {
        _ if rank == rows => Truth::Yes,
        true => Truth::No,
        false => Truth::Unknown,
    };
    Ok(LinearSolution {
        x,
        rank: Rank::seen(rank, a),
        consistent,
    })
}

/// The inverse. For A + O(π^N) whose smallest singular value has the valuation σ, it has N − 2σ digits.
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
/// assert_eq!(inverse(&DMatrix::from_element(1, 1, q7.integer(7)))?[0].to_string(), "7^-1 + O(7^3)");
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub fn inverse<F: FinitePrecisionField>(a: &DMatrix<F>) -> Result<DMatrix<F>> {
    let n = require_square(a, "an inverse")?;
    if n == 0 {
        return Ok(a.clone());
    } else if (0..n).any(|i| a.row(i).iter().all(F::is_zero) || a.column(i).iter().all(F::is_zero))
    {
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
            "the digits cannot tell whether the matrix is singular: only {} of its {n} singular values \
             can be told from zero; give more digits",
            rank.count()
        )),
    }
}
