//! One-sided Jacobi sweeps: the part of the SVD that only R and C need.

use num_traits::{One, Zero};

use crate::error::{ErrorKind, Result};
use crate::field::{ArchimedeanField, FinitePrecisionField, FloatField, Norm};
use crate::kernel::{Arithmetic, Mat, Plain};

/// Makes the columns of `x` orthogonal, longest first, and does the same to those of `follower`.
pub fn orthogonalize<F: ArchimedeanField>(
    ring: &Plain<F>,
    x: &mut Mat<F>,
    follower: &mut Mat<F>,
) -> Result<()> {
    let inner = |a: &[F], b: &[F]| {
        if F::IS_REAL {
            ring.dot(a, b)
        } else {
            ring.dot(&a.iter().map(F::conj).collect::<Vec<_>>(), b)
        }
    };
    let square = |a: &[F]| inner(a, a).parts().re;
    let epsilon = Norm::new(F::epsilon(&ring.field));
    let (tolerance, floor) = (epsilon * Norm::new(x.rows as f64).sqrt(), epsilon.powi(4));
    for _ in 0..64 {
        let mut settled = true;
        let mut squares: Vec<_> = (0..x.cols).map(|j| square(x.col(j))).collect();
        for i in 0..x.cols {
            let longest = (i..x.cols).fold(
                i,
                |best, j| if squares[j] > squares[best] { j } else { best },
            );
            squares.swap(i, longest);
            [&mut *x, &mut *follower]
                .into_iter()
                .for_each(|matrix| matrix.swap_cols(i, longest));
            for j in i + 1..x.cols {
                let product = inner(x.col(i), x.col(j));
                if product.norm()
                    <= (tolerance * (squares[i].norm() * squares[j].norm()).sqrt()).max(floor)
                {
                    continue;
                }
                let (one, length) = (F::Real::one(), product.parts().abs());
                let cotangent =
                    (squares[j].clone() - squares[i].clone()) / (length.clone() + length.clone());
                let secant = crate::field::Cx {
                    re: one.clone(),
                    im: cotangent.clone(),
                }
                .abs();
                let tangent = one.clone()
                    / if cotangent < Zero::zero() {
                        cotangent - secant
                    } else {
                        cotangent + secant
                    };
                let cosine = one.clone() / (one + tangent.clone() * tangent.clone()).sqrt();
                let sine = product.times_real(&(cosine.clone() * tangent / length));
                [&mut *x, &mut *follower]
                    .into_iter()
                    .for_each(|matrix| rotate(ring, matrix, [i, j], &cosine, &sine));
                (squares[i], squares[j], settled) = (square(x.col(i)), square(x.col(j)), false);
            }
        }
        if settled {
            return Ok(());
        }
    }
    ErrorKind::NoConvergence.refuse("the singular values did not converge in 64 Jacobi sweeps")
}

fn rotate<F: ArchimedeanField>(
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
                (*a, *b) = (
                    a.times_real(cosine) - sine.conj() * b.clone(),
                    b.times_real(cosine) + sine.clone() * a.clone(),
                );
            }
        },
    );
}
