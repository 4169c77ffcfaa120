//! How far the results for A + Δ can be from those for A, entry by entry.
//!
//! All matrices here are upper bounds on absolute values. See Higham, *Accuracy and stability of
//! numerical algorithms*, chapters 7 and 20.

use super::enclosure::UPWARD_FOR_A_SUM;
use super::floats::product;
use crate::enclosure::ball::Radius;
use crate::field::Norm;
use crate::kernel::Mat;

pub type Bounds = Mat<Norm>;

/// No product of two machine floats above this underflows.
const LEAST_FACTOR: f64 = 1e-150;

/// What a bound is multiplied by, to be mapped into itself.
const INFLATION: f64 = 1.0 + 1.0 / 32.0;

/// A map that has not done so in this many steps hardly contracts.
const STEPS: usize = 64;

pub fn largest(bounds: &[Norm]) -> Norm {
    bounds.iter().copied().fold(Norm::ZERO, Norm::max)
}

/// At least the Euclidean norm.
pub fn length(bounds: &[Norm]) -> Norm {
    bounds.iter().copied().fold(Norm::ZERO, Norm::hypotenuse)
}

pub fn upper_sum(mut a: Bounds, b: &Bounds) -> Bounds {
    a.data
        .iter_mut()
        .zip(&b.data)
        .for_each(|(x, y)| *x = x.sum(*y));
    a
}

pub fn upper_product(a: &Bounds, b: &Bounds) -> Bounds {
    let (Some((left, left_scale)), Some((right, right_scale))) =
        (in_machine_floats(a), in_machine_floats(b))
    else {
        let entry =
            |i, j| (0..a.cols).fold(Norm::ZERO, |sum, k| sum.sum(a[(i, k)].product(b[(k, j)])));
        return Mat::from_fn(a.rows, b.cols, entry);
    };
    let scale = left_scale * right_scale * Norm::new(UPWARD_FOR_A_SUM);
    product(left.view(), right.view()).map(|&x| Norm::new(x) * scale)
}

/// The matrix over its largest entry, and that. `None` if the others are too small beside it.
fn in_machine_floats(a: &Bounds) -> Option<(Mat<f64>, Norm)> {
    let scale = largest(&a.data);
    let least = scale * Norm::new(LEAST_FACTOR);
    let fits = |&x: &Norm| x == Norm::ZERO || (least < x && x < Norm::INFINITY);
    let quotient = |&x: &Norm| {
        if x == Norm::ZERO {
            0.0
        } else {
            (x / scale).to_f64()
        }
    };
    a.data.iter().all(fits).then(|| (a.map(quotient), scale))
}

/// A bound on every E with E ≤ `first` + Z·E. `None` unless the spectral radius of Z is shown to be
/// below 1, which a column of ones does as it is mapped into itself.
fn amplified(z: &Bounds, first: &Bounds) -> Option<Bounds> {
    let mut with_ones = first.clone();
    with_ones.push_col(&vec![Norm::ONE; first.rows]);
    let mut bound = with_ones.clone();
    for _ in 0..STEPS {
        let inflated = bound.map(|&x| x * Norm::new(INFLATION));
        bound = upper_sum(upper_product(z, &inflated), &with_ones);
        if bound
            .data
            .iter()
            .zip(&inflated.data)
            .all(|(x, y)| x <= y && *y < Norm::INFINITY)
        {
            return Some(bound.select_cols(0..first.cols));
        }
    }
    None
}

/// The change in the X of A·X = B, where X = P·B. A has these `radii`, and `residuals` bound what the
/// errors of A and B make of A·X − B. `None` if a member may lose rank.
///
/// An X of least squares also moves by P·Pᴴ·Δᴴ·R, for its residual R. The columns of that are no
/// longer than the `misfits`.
pub fn change_of_solution(
    p: &Bounds,
    radii: &Bounds,
    residuals: &Bounds,
    misfits: Option<&[Norm]>,
) -> Option<Bounds> {
    let mut first = upper_product(p, residuals);
    if let Some(misfits) = misfits {
        let tilts = Mat::from_fn(radii.cols, misfits.len(), |j, k| {
            length(radii.col(j)).product(misfits[k])
        });
        first = upper_sum(
            first,
            &upper_product(&upper_product(p, &p.transpose()), &tilts),
        );
    }
    amplified(&upper_product(p, radii), &first)
}

/// The change in a determinant, against its size, for an A with this `inverse` and these `radii`.
///
/// The logarithm of det(I + A⁻¹·Δ) is at most s = tr(Z + Z² + …), and eˢ − 1 ≤ s + s² while s ≤ 1.
pub fn relative_change_of_determinant(inverse: &Bounds, radii: &Bounds) -> Option<Norm> {
    let z = upper_product(inverse, radii);
    let series = amplified(&z, &z)?;
    let trace = (0..z.rows).fold(Norm::ZERO, |sum, i| sum.sum(series[(i, i)]));
    (trace <= Norm::ONE).then(|| trace.sum(trace.product(trace)))
}

/// The change in each coefficient of χ, constant term first, for an A of any rank.
///
/// By Hadamard's inequality, a minor changes by no more than the product of the lengths of its
/// columns grows. So the sums are elementary symmetric functions, and these are their differences.
pub fn changes_of_coefficients(sizes: &Bounds, radii: &Bounds) -> Vec<Norm> {
    let n = sizes.cols;
    let mut symmetric = vec![Norm::ZERO; n + 1];
    let mut changes = symmetric.clone();
    symmetric[n] = Norm::ONE;
    for j in 0..n {
        let (size, radius) = (length(sizes.col(j)), length(radii.col(j)));
        for k in 0..n {
            let growth = size.sum(radius).product(changes[k + 1]);
            changes[k] = changes[k].sum(growth).sum(radius.product(symmetric[k + 1]));
            symmetric[k] = symmetric[k].sum(size.product(symmetric[k + 1]));
        }
    }
    changes
}
