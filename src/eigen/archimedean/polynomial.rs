//! The classical algorithm over R and C: the eigenvalues as the roots of χ.

use num_traits::Zero;

use super::groups::Group;
use crate::error::Result;
use crate::field::{ArchimedeanField, Cx, FinitePrecisionField, FloatField};
use crate::kernel::{Arithmetic, Mat, Plain};
use crate::linalg::hessenberg_polynomial;
use crate::lists::Listed;
use crate::poly::{Dense, complex_roots};

/// Each of Newton's steps doubles the bits. These come on top, for a slow start.
const SPARE_NEWTON_STEPS: u32 = 5;

/// The eigenvalues of a Hessenberg matrix.
pub fn by_polynomial<F: ArchimedeanField>(ring: &Plain<F>, h: &Mat<F>) -> Result<Vec<Cx<F::Real>>> {
    let chi = hessenberg_polynomial(ring, h);
    let chi = chi.iter().map(F::parts).listed();
    complex_roots(&F::reals(&ring.field), &chi)
}

/// Moves the mean of each group of m roots of the χ of `h` to the root of χ⁽ᵐ⁻¹⁾ among them.
///
/// Roots that were found one by one scatter unevenly around a multiple root, so their mean is no
/// better than they are. For that derivative the root is simple.
pub fn centre_clusters<T: FloatField>(
    ring: &Plain<Cx<T>>,
    h: &Mat<Cx<T>>,
    groups: &mut [Group<T>],
) {
    let chi = hessenberg_polynomial(ring, h);
    for group in groups.iter_mut().filter(|group| group.multiplicity > 1) {
        let mut f = chi.clone();
        for _ in 1..group.multiplicity {
            f = Dense(ring).derivative(&f);
        }
        let root = newton(ring, &f, group.mean.clone());
        let step = (root.clone() - group.mean.clone()).norm();
        if step <= group.radius {
            group.mean = root;
            group.radius = group.radius.plus(step);
        }
    }
}

fn newton<T: FloatField>(ring: &Plain<Cx<T>>, f: &[Cx<T>], mut x: Cx<T>) -> Cx<T> {
    let f_prime = Dense(ring).derivative(f);
    let doublings = T::significant_bits(&ring.field.0).ilog2();
    for _ in 0..doublings + SPARE_NEWTON_STEPS {
        let slope = ring.evaluate(&f_prime, &x);
        if slope.is_zero() {
            break;
        }
        x = x.clone() - ring.evaluate(f, &x) / slope;
    }
    x
}
