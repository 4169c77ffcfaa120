//! The inverse and the determinant, from approximate inverses that take a matrix close to I.
//!
//! See Rump, *Verification methods: rigorous results using floating-point arithmetic*. Each result
//! holds for every matrix that the argument is a rounding of, and is `None` if these floats cannot
//! show that all those are invertible.

use num_traits::{One, Zero};

use super::enclosure::{MatrixBall, exponent_to_unit, frobenius_bound, long_point, scaled_ball};
use super::floats::ShortFloat;
use super::lu::InverseFactors;
use crate::enclosure::ball::{LongBall, Radius};
use crate::field::Norm;
use crate::kernel::Mat;
use crate::linalg::is_odd_permutation;
use crate::scalars::LongReals;

/// Floats whose rounding is negligible beside that of short ones.
const FOR_SCALARS: LongReals = LongReals(192);

/// The matrix of the aᵢⱼ·2^(`rows`ᵢ + `cols`ⱼ), in which every row and column reaches about 1.
struct Equilibrated<W> {
    a: Mat<W>,
    rows: Vec<i64>,
    cols: Vec<i64>,
}

impl<W: ShortFloat> Equilibrated<W> {
    fn new(a: &Mat<W>) -> Self {
        let n = a.rows;
        let norms = a.map(W::norm);
        let mut rows = Vec::new();
        for i in 0..n {
            rows.push(exponent_to_unit((0..n).map(|j| norms[(i, j)])));
        }
        let mut cols = Vec::new();
        for j in 0..n {
            let scaled = (0..n).map(|i| norms[(i, j)].times_two_to(rows[i]));
            cols.push(exponent_to_unit(scaled));
        }
        let a = Mat::from_fn(n, n, |i, j| a[(i, j)].times_two_to(rows[i] + cols[j]));
        Self { a, rows, cols }
    }
}

pub fn inverse_balls<W: ShortFloat>(a: &Mat<W>) -> Option<Mat<LongBall>> {
    let Equilibrated { a, rows, cols } = Equilibrated::new(a);
    let inverse = corrected(a, |r| r)?;
    Some(Mat::from_fn(rows.len(), cols.len(), |i, j| {
        scaled_ball(&inverse.entry(i, j), cols[i] + rows[j])
    }))
}

/// The X of A·X = B, for a square A.
pub fn solution_balls<W: ShortFloat>(a: &Mat<W>, b: &Mat<W>) -> Option<Mat<LongBall>> {
    let Equilibrated { a, rows, cols } = Equilibrated::new(a);
    let exponent =
        |j| exponent_to_unit((0..b.rows).map(|i| b[(i, j)].norm().times_two_to(rows[i])));
    let right: Vec<_> = (0..b.cols).map(exponent).collect();
    let b = Mat::from_fn(b.rows, b.cols, |i, j| {
        b[(i, j)].times_two_to(rows[i] + right[j])
    });
    let x = corrected(a, |r| r.times_accurately(MatrixBall::of_rounded(b)))?;
    Some(Mat::from_fn(cols.len(), right.len(), |i, j| {
        scaled_ball(&x.entry(i, j), cols[i] - right[j])
    }))
}

/// A⁻¹·B = R·B + (I − C)⁻¹·C·R·B, for any R and C = I − R·A.
fn corrected<W: ShortFloat>(
    a: Mat<W>,
    times_b: impl FnOnce(MatrixBall<W>) -> MatrixBall<W>,
) -> Option<MatrixBall<W>> {
    let r = MatrixBall::point(InverseFactors::new(&a)?.inverse());
    let near_identity = r.clone().times_accurately(MatrixBall::of_rounded(a));
    let c = near_identity.subtracted_from_identity();
    let x = times_b(r);
    Some(c.times(&x).over_identity_minus(&c)?.plus(&x))
}

/// det A = ±det(X·P·A·Y)/det Y, for the inverse factors X and Y.
pub fn determinant_ball<W: ShortFloat>(a: &Mat<W>) -> Option<LongBall> {
    let Equilibrated { a, rows, cols } = Equilibrated::new(a);
    let factors = InverseFactors::new(&a)?;
    let mut det_y = LongBall::one().in_field(&FOR_SCALARS);
    for k in 0..a.rows {
        det_y = det_y * long_point(&factors.upper[(k, k)]);
    }
    let near_one = preconditioned_determinant(a.select_rows(&factors.rows), &factors)?;
    let unsigned = near_one * det_y.inverse()?;
    let is_odd = is_odd_permutation(&factors.rows);
    let signed = if is_odd { -unsigned } else { unsigned };
    let exponent: i64 = rows.iter().chain(&cols).sum();
    Some(scaled_ball(&signed, -exponent).to_long())
}

/// det(X·(A + Δ)·Y), for all errors Δ of rounding.
fn preconditioned_determinant<W: ShortFloat>(
    a: Mat<W>,
    factors: &InverseFactors<W>,
) -> Option<LongBall> {
    let x = MatrixBall::point(factors.lower.clone());
    let y = MatrixBall::point(factors.upper.clone());
    let MatrixBall {
        midpoint,
        radius: delta,
    } = MatrixBall::of_rounded(a);
    let triangular = x.clone().times_accurately(MatrixBall::point(midpoint));
    let near_identity = triangular.times_accurately(y.clone());
    let c = near_identity.subtracted_from_identity();
    let mut trace = LongBall::zero().in_field(&FOR_SCALARS);
    for k in 0..delta.rows {
        trace = trace + c.entry(k, k);
    }

    // Δ is kept apart, as tr(X·Δ·Y) = tr(Y·X·Δ) has a far smaller bound than the entries have.
    let inverse = y.times(&x).upper_bounds().transpose();
    let mut trace_error = 0.0;
    for (weight, error) in inverse.data.iter().zip(&delta.data) {
        trace_error = trace_error.sum(weight.product(*error));
    }
    let amplification = x.frobenius_bound().product(y.frobenius_bound());
    let norm_error = amplification.product(frobenius_bound(&delta));
    let norm = c.frobenius_bound().sum(norm_error);
    determinant_near_identity(trace.widened(Norm::new(trace_error)), Norm::new(norm))
}

/// det(I − C), from the `trace` and the Frobenius `norm` of C.
///
/// The squares of the eigenvalues of C add up to at most ‖C‖², by Schur's inequality. So while
/// ‖C‖ ≤ ½, the logarithm z is within ‖C‖² of −tr C; and while |z| ≤ 1, eᶻ is within |z|² of 1 + z.
fn determinant_near_identity(trace: LongBall, norm: Norm) -> Option<LongBall> {
    let logarithm = -trace.widened(norm.product(norm));
    let size = logarithm.upper_bound();
    if norm > Norm::new(0.5) || size > Norm::ONE {
        return None;
    }
    Some((LongBall::one() + logarithm).widened(size.product(size)))
}
