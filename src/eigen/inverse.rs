//! Inverse iteration on a Hessenberg matrix, at O(n²) a step.

use crate::error::{ErrorKind, Result};
use crate::kernel::{Arithmetic, Mat, NEGLIGIBLE, View};
use crate::random::Rng;

/// A multiple x of (H − shift)⁻¹·b whose largest entry is 1, and the size of (H − shift)·x.
///
/// Column operations clear the subdiagonal from the bottom up, and each finished column is used at
/// once in the back substitution. Where a quotient would exceed 1 all is scaled down instead, so a
/// shift that is exactly an eigenvalue is no special case.
pub fn inverse_step<A: Arithmetic>(
    ring: &A,
    h: &Mat<A::Elem>,
    shift: &A::Elem,
    mut b: Vec<A::Elem>,
) -> (Vec<A::Elem>, f64) {
    let n = h.rows;
    let column = |j: usize, into: &mut Vec<A::Elem>| {
        into.clear();
        into.extend_from_slice(&h.col(j)[..n.min(j + 2)]);
        into[j] = ring.sub(&into[j], shift);
    };
    let (mut pivot, mut other, mut operations, mut residual) =
        (Vec::new(), Vec::new(), Vec::with_capacity(n), 0.0);
    let given = ring.largest(&b).1;
    column(n - 1, &mut pivot);
    // `b` holds the right-hand side above row j, and the solution from row j on.
    for j in (0..n).rev() {
        if j > 0 {
            column(j - 1, &mut other);
            let swapped = ring.size(&other[j]) > ring.size(&pivot[j]);
            if swapped {
                std::mem::swap(&mut pivot, &mut other);
            }
            let multiple = if ring.size(&other[j]) == NEGLIGIBLE {
                ring.zero()
            } else {
                ring.neg(&ring.div(&other[j], &pivot[j]))
            };
            ring.axpy(&mut other[..j], &multiple, &pivot[..j]);
            operations.push((swapped, multiple));
        }
        let (wanted, available) = (ring.size(&b[j]), ring.size(&pivot[j]));
        // Floats have room to grow, and scaling costs a pass.
        if wanted > available + if ring.reflects() { 24.0 } else { 0.0 } || available == NEGLIGIBLE
        {
            let factor = if available == NEGLIGIBLE {
                ring.zero()
            } else {
                ring.div(&pivot[j], &b[j])
            };
            ring.scale(&mut b, &factor);
            (b[j], residual) = (ring.one(), residual + ring.size(&factor));
        } else if wanted > NEGLIGIBLE {
            b[j] = ring.div(&b[j], &pivot[j]);
        }
        let weight = ring.neg(&b[j]);
        ring.axpy(&mut b[..j], &weight, &pivot[..j]);
        std::mem::swap(&mut pivot, &mut other);
    }
    for (j, (swapped, multiple)) in (1..n).zip(operations.into_iter().rev()) {
        b[j] = ring.add(&b[j], &ring.mul(&multiple, &b[j - 1]));
        if swapped {
            b.swap(j - 1, j);
        }
    }
    let (place, size) = ring.largest(&b);
    let largest = b[place].clone();
    ring.divide(&mut b, &largest);
    // The scalings add up to a size that may be past the modulus.
    residual += given - size;
    (
        b,
        if ring.vanishes(residual) {
            NEGLIGIBLE
        } else {
            residual
        },
    )
}

/// The vector that H − shift shrinks the most, and by what size, in up to `tries` steps from different
/// right-hand sides; fewer if the `target` is met. A second step from the first one's result would
/// find an eigenvector, but at an ill-conditioned eigenvalue with a worse residual.
pub fn null_vector<A: Arithmetic>(
    ring: &A,
    h: &Mat<A::Elem>,
    shift: &A::Elem,
    target: f64,
    tries: usize,
) -> (Vec<A::Elem>, f64) {
    let (n, mut rng) = (
        h.rows,
        Rng::with_seed(ring.modulus_digits().unwrap_or(0) as u64),
    );
    let mut best = inverse_step(
        ring,
        h,
        shift,
        (0..n)
            .map(|i| if i == 0 { ring.one() } else { ring.zero() })
            .collect(),
    );
    for _ in 1..tries {
        if best.1 <= target {
            break;
        }
        let mut b: Vec<_> = (0..n)
            .map(|_| ring.integer(rng.integer(-99..100)))
            .collect();
        b[rng.index(n)] = ring.one();
        let candidate = inverse_step(ring, h, shift, b);
        if candidate.1 < best.1 {
            best = candidate;
        }
    }
    best
}

/// The quotient (A·x)ⱼ/xⱼ at the largest entry of x, which serves every geometry as Rayleigh's does,
/// and the size of the residual that it leaves.
pub fn rayleigh_quotient<A: Arithmetic>(
    ring: &A,
    a: &Mat<A::Elem>,
    x: &[A::Elem],
) -> (A::Elem, f64) {
    let (mut image, (place, size)) = (
        ring.multiply(a.view(), View::column(x)).data,
        ring.largest(x),
    );
    let value = ring.div(&image[place], &x[place]);
    ring.axpy(&mut image, &ring.neg(&value), x);
    (value, ring.vector_size(&image) - size)
}

/// The eigenpair that inverse iteration reaches from `shift`, following the Rayleigh quotient. It
/// starts from a vector that the shift shrinks to the size `start`, if it finds one.
pub fn rayleigh_iteration<A: Arithmetic>(
    ring: &A,
    h: &Mat<A::Elem>,
    shift: &A::Elem,
    start: f64,
    steps: usize,
) -> Result<(A::Elem, Vec<A::Elem>)> {
    let tolerance = ring.rounding() + (h.rows as f64).log2() + 3.0;
    let mut vector = null_vector(ring, h, shift, start, 100).0;
    for _ in 0..steps {
        let (value, residual) = rayleigh_quotient(ring, h, &vector);
        if residual <= tolerance {
            return Ok((value, vector));
        }
        // At a defective eigenvalue the quotient gets no closer, but is already as good as any.
        let (direct, residual) = null_vector(ring, h, &value, tolerance, 1);
        if residual <= tolerance {
            return Ok((value, direct));
        }
        vector = inverse_step(ring, h, &value, vector).0;
    }
    ErrorKind::NoConvergence.refuse(format!(
        "inverse iteration did not converge in {steps} steps; try another method"
    ))
}
