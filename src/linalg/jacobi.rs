//! One-sided Jacobi sweeps: the part of the SVD that only R and C need.

use num_traits::{One, Zero};

use crate::error::{ErrorKind, Result};
use crate::field::{ArchimedeanField, Cx, Field, FinitePrecisionField, FloatField, Norm};
use crate::kernel::{Arithmetic, Mat, Plain};
use crate::lists::Listed;

/// The convergence is quadratic, and takes about ten sweeps.
const SWEEPS: usize = 64;

/// Makes the columns of `x` orthogonal, longest first, and does the same to those of `follower`.
pub fn orthogonalize<F: ArchimedeanField>(
    ring: &Plain<F>,
    x: &mut Mat<F>,
    follower: &mut Mat<F>,
) -> Result<()> {
    let epsilon = ring.field.epsilon();
    let tolerance = epsilon * Norm::new(x.rows as f64).sqrt();
    let floor = epsilon.powi(4);
    for _ in 0..SWEEPS {
        let mut settled = true;
        let mut squares = (0..x.cols).map(|j| square(ring, x.col(j))).listed();
        for i in 0..x.cols {
            let mut longest = i;
            for j in i..x.cols {
                if squares[j] > squares[longest] {
                    longest = j;
                }
            }
            squares.swap(i, longest);
            x.swap_cols(i, longest);
            follower.swap_cols(i, longest);
            for j in i + 1..x.cols {
                let product = inner_product(ring, x.col(i), x.col(j));
                let lengths = (squares[i].norm() * squares[j].norm()).sqrt();
                if product.norm() <= (tolerance * lengths).max(floor) {
                    continue;
                }
                let (cosine, sine) = angle(&product, squares[j].clone() - squares[i].clone());
                rotate(ring, x, [i, j], &cosine, &sine);
                rotate(ring, follower, [i, j], &cosine, &sine);
                squares[i] = square(ring, x.col(i));
                squares[j] = square(ring, x.col(j));
                settled = false;
            }
        }
        if settled {
            return Ok(());
        }
    }
    ErrorKind::NoConvergence.refuse(format!(
        "the singular values did not converge in {SWEEPS} Jacobi sweeps"
    ))
}

fn inner_product<F: ArchimedeanField>(ring: &Plain<F>, a: &[F], b: &[F]) -> F {
    ring.dot(&F::conjugates(a), b)
}

fn square<F: ArchimedeanField>(ring: &Plain<F>, a: &[F]) -> F::Real {
    inner_product(ring, a, a).parts().re
}

/// The cosine and sine that make two columns orthogonal, from their inner `product` and the
/// `difference` of their squares.
fn angle<F: ArchimedeanField>(product: &F, difference: F::Real) -> (F::Real, F) {
    let one = F::Real::one();
    let length = product.parts().abs();
    let cotangent = difference / (length.clone() + length.clone());
    let cosecant = Cx {
        re: one.clone(),
        im: cotangent.clone(),
    }
    .abs();
    // Of the two angles, the smaller.
    let tangent = if cotangent < Zero::zero() {
        one.clone() / (cotangent - cosecant)
    } else {
        one.clone() / (cotangent + cosecant)
    };
    let cosine = one.clone() / (one + tangent.clone() * tangent.clone()).sqrt();
    let sine = product.times_real(&(cosine.clone() * tangent / length));
    (cosine, sine)
}

/// \[a, b\] ← \[c·a − s̄·b, s·a + c·b\], for two columns with i < j.
pub fn rotate<F: ArchimedeanField>(
    ring: &Plain<F>,
    matrix: &mut Mat<F>,
    [i, j]: [usize; 2],
    cosine: &F::Real,
    sine: &F,
) {
    let rows = matrix.rows;
    let (left, right) = matrix.data.split_at_mut(j * rows);
    ring.vectorized(
        rows,
        #[inline(always)]
        || {
            for (a, b) in left[i * rows..].iter_mut().zip(&mut right[..rows]) {
                let rotated = a.times_real(cosine) - sine.conj() * b.clone();
                *b = b.times_real(cosine) + sine.clone() * a.clone();
                *a = rotated;
            }
        },
    );
}
