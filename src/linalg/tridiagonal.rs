//! The eigenvalues and vectors of a Hermitian matrix, whose Hessenberg form is tridiagonal.
//!
//! A step of QR iteration then takes O(n), and its rotations keep the vectors orthonormal to the
//! rounding, however close the eigenvalues are. See Golub and Van Loan, *Matrix Computations*.

use std::cmp::Ordering;
use std::ops::Range;

use super::jacobi::rotate;
use crate::error::{ErrorKind, Result};
use crate::field::{ArchimedeanField, Cx, Field, FloatField, Geometry, Norm};
use crate::kernel::{Arithmetic, Mat, Plain};
use crate::lists::{Arrange, Listed};
use crate::options::Options;

/// After so many steps, an entry need only be lost in the rounding of the whole matrix.
const STALLING_STEPS: usize = 20;

/// Wilkinson's shift always converges, and at least quadratically, so this bound is not met.
const MOST_STEPS: usize = 200;

/// The eigenvalues of a Hermitian Q·H·Qᴴ whose largest entry is about 1, increasing. The columns of
/// `q`, if it is given, become their vectors.
pub fn diagonalize<F: ArchimedeanField>(
    ring: &Plain<F>,
    h: &Mat<F>,
    mut q: Option<&mut Mat<F>>,
    options: &Options,
) -> Result<Vec<F::Real>> {
    let n = h.rows;
    let mut t = Tridiagonal {
        diagonal: (0..n).map(|i| h[(i, i)].parts().re).listed(),
        beside: (1..n).map(|i| h[(i, i - 1)].parts().abs()).listed(),
    };
    if let Some(q) = &mut q {
        absorb_phases(ring, h, q);
    }
    let epsilon = ring.field.epsilon();
    for end in (2..=n).rev() {
        options.report("QR iteration", n - end, Some(n))?;
        for steps in 0.. {
            let least_scale = if steps > STALLING_STEPS {
                Norm::ONE
            } else {
                epsilon
            };
            let block = t.block_before(end, epsilon, least_scale);
            if block.len() == 1 {
                break;
            } else if steps > MOST_STEPS {
                return ErrorKind::NoConvergence.refuse(format!(
                    "QR iteration did not split a tridiagonal block in {steps} steps"
                ));
            }
            t.step(block, &mut |k, cosine, sine| {
                if let Some(q) = &mut q {
                    rotate(ring, q, [k, k + 1], cosine, &F::from_real(-sine.clone()));
                }
            });
        }
    }

    let values = t.diagonal;
    let mut order = (0..n).listed();
    order.arrange_by(|&i, &j| values[i].partial_cmp(&values[j]).unwrap_or(Ordering::Equal));
    if let Some(q) = q {
        *q = q.select_cols(order.iter().copied());
    }
    Ok(order.into_iter().map(|i| values[i].clone()).listed())
}

/// Turns the columns of Q so that the subdiagonal of H becomes its absolute value.
fn absorb_phases<F: ArchimedeanField>(ring: &Plain<F>, h: &Mat<F>, q: &mut Mat<F>) {
    let mut phase = ring.one();
    for i in 1..h.rows {
        if !h[(i, i - 1)].is_zero() {
            let turned = phase * F::Geometry::unit_part(&h[(i, i - 1)], &ring.field);
            phase = F::Geometry::unit_part(&turned, &ring.field);
        }
        ring.scale(q.col_mut(i), &phase);
    }
}

/// A real symmetric one.
struct Tridiagonal<T> {
    diagonal: Vec<T>,
    beside: Vec<T>,
}

impl<T: FloatField> Tridiagonal<T> {
    /// The unreduced block that ends at `end`. The entry before it is set to zero.
    fn block_before(&mut self, end: usize, epsilon: Norm, least_scale: Norm) -> Range<usize> {
        for i in (1..end).rev() {
            let neighbours = self.diagonal[i - 1].abs_sum() + self.diagonal[i].abs_sum();
            if self.beside[i - 1].norm() <= epsilon * neighbours.norm().max(least_scale) {
                self.beside[i - 1] = T::zero();
                return i..end;
            }
        }
        0..end
    }

    /// The eigenvalue of the last 2 by 2 block before `end` that is nearer its last entry.
    fn wilkinson_shift(&self, end: usize) -> T {
        let (last, corner) = (self.diagonal[end - 1].clone(), self.beside[end - 2].clone());
        let half = (self.diagonal[end - 2].clone() - last.clone()) / (T::one() + T::one());
        let root = hypotenuse(&half, &corner);
        let far = if half < T::zero() {
            half - root
        } else {
            half + root
        };
        last - corner.clone() * (corner / far)
    }

    /// An implicit step on a `block`. Each rotation is shown to `follow`, with its first row.
    fn step(&mut self, block: Range<usize>, follow: &mut dyn FnMut(usize, &T, &T)) {
        let shift = self.wilkinson_shift(block.end);
        let Self { diagonal, beside } = self;
        let mut head = diagonal[block.start].clone() - shift;
        let mut bulge = beside[block.start].clone();
        for k in block.start..block.end - 1 {
            if bulge.is_zero() {
                break;
            }
            let length = hypotenuse(&head, &bulge);
            let cosine = head / length.clone();
            let sine = bulge.clone() / length.clone();
            if k > block.start {
                beside[k - 1] = length;
            }
            let gap = diagonal[k + 1].clone() - diagonal[k].clone();
            let coupling = cosine.clone() * beside[k].clone();
            let sum = sine.clone() * gap + coupling.clone() + coupling;
            let change = sine.clone() * sum.clone();
            diagonal[k] = diagonal[k].clone() + change.clone();
            diagonal[k + 1] = diagonal[k + 1].clone() - change;
            beside[k] = cosine.clone() * sum - beside[k].clone();
            head = beside[k].clone();
            if k + 2 < block.end {
                bulge = sine.clone() * beside[k + 1].clone();
                beside[k + 1] = cosine.clone() * beside[k + 1].clone();
            }
            follow(k, &cosine, &sine);
        }
    }
}

fn hypotenuse<T: FloatField>(a: &T, b: &T) -> T {
    let (re, im) = (a.clone(), b.clone());
    Cx { re, im }.abs()
}
