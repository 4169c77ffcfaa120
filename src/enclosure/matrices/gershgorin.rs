//! Simple eigenvalues, by Gershgorin's discs of X⁻¹·A·X for approximate eigenvectors X.

use num_complex::Complex;
use num_traits::Zero;

use super::enclosure::{MatrixBall, exponent_to_unit, long_point, scaled_ball};
use super::floats::ShortFloat;
use super::lu::InverseFactors;
use super::perturbation::{Bounds, largest, upper_product, upper_sum};
use crate::enclosure::ball::{ComplexBall, LongBall, Midpoint, Radius};
use crate::field::{ArchimedeanField, Cx, Norm};
use crate::kernel::Mat;

/// For each of the approximate eigenvalues `values`, a disc that holds an eigenvalue, and for each
/// another. That is so for every matrix that `a` is a rounding of. `None` if these floats cannot
/// tell them apart.
///
/// If `W` is real, the disc of a real value has a real centre.
pub fn gershgorin_discs<W: ShortFloat>(
    a: &Mat<W>,
    values: &[Cx<W::Real>],
    vectors: &Mat<Cx<W::Real>>,
) -> Option<Vec<LongBall>> {
    let n = a.rows;
    let exponent = exponent_to_unit(a.data.iter().map(W::norm));
    let a = a.map(|x| x.times_two_to(exponent));
    let mut scaled_values = Vec::new();
    for Cx { re, im } in values {
        let [re, im] = [re, im].map(|x| W::from_real(x.clone()).times_two_to(exponent).parts().re);
        scaled_values.push(Cx { re, im });
    }
    let basis = Eigenbasis::new(&scaled_values, vectors)?;
    let (defect, _) = basis.defect(a)?;

    // The step from a real basis to the complex one at most doubles the largest entry.
    let epsilon = largest(&defect.upper_bounds().map(|&x| Norm::new(x)).data).times_two_to(1);
    let mut discs = Vec::new();
    for i in 0..n {
        let radius = scaled_radius(n, epsilon, gap(&scaled_values, i))?;
        let value = ComplexBall::point(scaled_values[i].clone()).to_long();
        let centre = value + basis.diagonal_entry(&defect, i);
        discs.push(scaled_ball(&centre.widened(radius), -exponent));
    }
    Some(discs)
}

/// Bounds on X⁻¹·(A + Δ)·X − Λ, for approximate eigenvectors X and `values` Λ of a complex matrix of
/// norm about 1, and all Δ within the `radii`.
pub fn gershgorin_bounds<W: ShortFloat>(
    a: Mat<W>,
    radii: &Bounds,
    values: &[Cx<W::Real>],
    vectors: &Mat<Cx<W::Real>>,
) -> Option<Bounds> {
    let basis = Eigenbasis::<W>::new(values, vectors)?;
    let (defect, inverse) = basis.defect(a)?;
    let [defect, inverse, x] = [defect, inverse, MatrixBall::point(basis.x)]
        .map(|a| a.upper_bounds().map(|&x| Norm::new(x)));
    let bounds = upper_sum(defect, &upper_product(&upper_product(&inverse, radii), &x));
    (largest(&bounds.data) < Norm::INFINITY).then_some(bounds)
}

/// A radius for one disc of Λ + E, if no entry of E exceeds ε and the `gap` is wide enough.
///
/// Multiply its row by t = 4ε/gap and its column by 1/t. Its radius is then below n·t·ε. While
/// n·ε ≤ gap/4, it lies within gap/4 of its λ and each other disc within gap/2 of its own. So it
/// meets no other, and holds one eigenvalue.
fn scaled_radius(n: usize, epsilon: Norm, gap: Norm) -> Option<Norm> {
    let least_gap = Norm::new(4.0 * n as f64).product(epsilon);
    (least_gap < gap).then(|| least_gap.product(epsilon / gap))
}

/// At most the distance from value `i` to any other. A single value may have any gap.
fn gap<T: Midpoint<Radius = f64>>(values: &[Cx<T>], i: usize) -> Norm {
    let mut nearest = 1.0 + values[i].abs_sum().magnitude();
    for (j, other) in values.iter().enumerate() {
        let distance = (values[i].clone() - other.clone()).abs_sum().magnitude();
        if j != i && distance < nearest {
            nearest = distance;
        }
    }
    // The distances are at most √2 too large, and each errs by u·(|a| + |b|).
    let rounding = T::one().roundoff().product(values[i].abs_sum().magnitude());
    Norm::new((nearest / 2.0 - 4.0 * rounding).max(0.0))
}

/// A·X ≈ X·D. Over the reals, a vector u + i·v of a + i·b and its conjugate become the columns u
/// and v, with the block [a, b; −b, a], so that all arithmetic is real.
struct Eigenbasis<W> {
    x: Mat<W>,
    d: Mat<W>,
    /// For each column, the other of its pair, or itself.
    partners: Vec<usize>,
}

impl<W: ShortFloat> Eigenbasis<W> {
    /// `None` if, over the reals, a value lacks its conjugate.
    fn new(values: &[Cx<W::Real>], vectors: &Mat<Cx<W::Real>>) -> Option<Self> {
        let n = values.len();
        let mut x = vectors.map(|x| W::from_parts(x.clone()));
        let mut d = Mat::filled(n, n, W::zero());
        let mut partners: Vec<_> = (0..n).collect();
        for (i, value) in values.iter().enumerate() {
            d[(i, i)] = W::from_parts(value.clone());
            if !W::IS_REAL || value.im.is_zero() || partners[i] != i {
                continue;
            }
            let j = (i + 1..n).find(|&j| partners[j] == j && values[j] == value.conj())?;
            partners.swap(i, j);
            for (entry, complex) in x.col_mut(j).iter_mut().zip(vectors.col(i)) {
                *entry = W::from_real(complex.im.clone());
            }
            d[(i, j)] = W::from_real(value.im.clone());
            d[(j, i)] = -d[(i, j)].clone();
        }
        Some(Self { x, d, partners })
    }

    /// E = X⁻¹·A·X − D, as (I − C)⁻¹·Y·(A·X − X·D) for Y ≈ X⁻¹ and C = I − Y·X, and X⁻¹.
    fn defect(&self, a: Mat<W>) -> Option<(MatrixBall<W>, MatrixBall<W>)> {
        let residual = self.residual(a);
        let x = MatrixBall::point(self.x.clone());
        let y = MatrixBall::point(InverseFactors::new(&self.x)?.inverse());
        let c = y.times(&x).subtracted_from_identity();
        Some((
            y.times(&residual).over_identity_minus(&c)?,
            y.over_identity_minus(&c)?,
        ))
    }

    /// A·X − X·D, as the one product [A, X]·[X; −D], where the leading bits cancel exactly.
    fn residual(&self, a: Mat<W>) -> MatrixBall<W> {
        let n = a.rows;
        let x = MatrixBall::point(self.x.clone());
        let mut left = MatrixBall::of_rounded(a);
        left.midpoint.append(x.midpoint);
        left.radius.append(x.radius);
        let right = Mat::from_fn(2 * n, n, |i, j| {
            if i < n {
                self.x[(i, j)].clone()
            } else {
                -self.d[(i - n, j)].clone()
            }
        });
        left.times_accurately(MatrixBall::point(right))
    }

    /// Entry (i, i) of E, in the basis of the complex eigenvectors.
    fn diagonal_entry(&self, e: &MatrixBall<W>, i: usize) -> LongBall {
        let j = self.partners[i];
        if j == i {
            return e.entry(i, i);
        }
        let imaginary_unit = long_point(&Complex::<f64>::I);
        let skew = e.entry(i, j) - e.entry(j, i);
        let trace = e.entry(i, i) + e.entry(j, j);
        scaled_ball(&(trace + imaginary_unit * skew), -1)
    }
}
