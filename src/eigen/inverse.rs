//! Inverse iteration on a Hessenberg matrix, at O(n²) a step.

use crate::error::{ErrorKind, Result};
use crate::kernel::{Arithmetic, Mat, NEGLIGIBLE, View};
use crate::lists::Listed;
use crate::random::Rng;

/// Scaling a solution down costs a pass, so where there is room it may first grow by so many bits.
const GROWTH_BITS: f64 = 24.0;

/// The entries of a random right-hand side lie between this and its negative.
const RANDOM_ENTRY_BOUND: i64 = 99;

/// A residual this many bits above the rounding of a product with H is as small as it will get.
const RESIDUAL_SLACK_BITS: f64 = 3.0;

/// A vector x whose largest entry is 1, and the size of (H − shift)·x.
pub struct NullVector<E> {
    pub vector: Vec<E>,
    pub residual: f64,
}

/// An exchange of two adjacent columns or none, then a multiple of the right one added to the left.
struct ColumnOperation<E> {
    swapped: bool,
    multiple: E,
}

/// A multiple of (H − shift)⁻¹·b.
///
/// Column operations clear the subdiagonal from the bottom up, and each finished column is used at
/// once in the back substitution. Where a quotient would exceed 1 all is scaled down instead, so a
/// shift that is exactly an eigenvalue is no special case.
pub fn inverse_step<A: Arithmetic>(
    ring: &A,
    h: &Mat<A::Elem>,
    shift: &A::Elem,
    b: Vec<A::Elem>,
) -> NullVector<A::Elem> {
    let n = h.rows;
    let size_of_b = ring.largest(&b).1;
    // Above row j this holds the right-hand side, and from row j on the solution.
    let mut x = b;
    let mut scaling = 0.0;
    let mut operations = Vec::with_capacity(n);
    let mut pivot_column = vec![ring.zero(); n];
    let mut left_column = pivot_column.clone();
    load_column(ring, h, shift, n - 1, &mut pivot_column);
    for j in (0..n).rev() {
        if j > 0 {
            load_column(ring, h, shift, j - 1, &mut left_column);
            operations.push(clear_entry(ring, &mut left_column, &mut pivot_column, j));
        }
        scaling += substitute(ring, &mut x, &pivot_column, j);
        std::mem::swap(&mut pivot_column, &mut left_column);
    }

    // Back to the unknowns of H − shift.
    for (j, operation) in (1..n).zip(operations.into_iter().rev()) {
        x[j] = ring.add(&x[j], &ring.mul(&operation.multiple, &x[j - 1]));
        if operation.swapped {
            x.swap(j - 1, j);
        }
    }

    let (place, size_of_x) = ring.largest(&x);
    let largest = x[place].clone();
    ring.divide(&mut x, &largest);
    let mut residual = scaling + (size_of_b - size_of_x);
    // The scalings add up to a size that may be past the modulus.
    if ring.vanishes(residual) {
        residual = NEGLIGIBLE;
    }
    NullVector {
        vector: x,
        residual,
    }
}

/// Overwrites `column` with column j of H − shift, down to the subdiagonal.
fn load_column<A: Arithmetic>(
    ring: &A,
    h: &Mat<A::Elem>,
    shift: &A::Elem,
    j: usize,
    column: &mut [A::Elem],
) {
    for (copy, entry) in column.iter_mut().zip(&h.col(j)[..h.rows.min(j + 2)]) {
        *copy = entry.clone();
    }
    column[j] = ring.sub(&column[j], shift);
}

/// Clears entry j of the left column, once the larger of the two entries is in the right one.
fn clear_entry<A: Arithmetic>(
    ring: &A,
    left: &mut Vec<A::Elem>,
    right: &mut Vec<A::Elem>,
    j: usize,
) -> ColumnOperation<A::Elem> {
    let swapped = ring.size(&left[j]) > ring.size(&right[j]);
    if swapped {
        std::mem::swap(left, right);
    }
    let multiple = if ring.size(&left[j]) == NEGLIGIBLE {
        ring.zero()
    } else {
        ring.neg(&ring.div(&left[j], &right[j]))
    };
    ring.axpy(&mut left[..j], &multiple, &right[..j]);
    ColumnOperation { swapped, multiple }
}

/// Solves row j, whose pivot ends `column`. Returns the size of the factor that all of `x` took.
fn substitute<A: Arithmetic>(ring: &A, x: &mut [A::Elem], column: &[A::Elem], j: usize) -> f64 {
    let size = ring.size(&x[j]);
    let pivot_size = ring.size(&column[j]);
    let room = ring.ceiling().min(GROWTH_BITS);
    let mut scaling = 0.0;
    if pivot_size == NEGLIGIBLE || size > pivot_size + room {
        let factor = if pivot_size == NEGLIGIBLE {
            ring.zero()
        } else {
            ring.div(&column[j], &x[j])
        };
        ring.scale(x, &factor);
        x[j] = ring.one();
        scaling = ring.size(&factor);
    } else if size > NEGLIGIBLE {
        x[j] = ring.div(&x[j], &column[j]);
    }
    let weight = ring.neg(&x[j]);
    ring.axpy(&mut x[..j], &weight, &column[..j]);
    scaling
}

/// The vector that H − shift shrinks the most, in up to `tries` steps from different right-hand
/// sides; fewer if the residual meets the `target`.
///
/// A second step from the first one's result would find an eigenvector, but at an ill-conditioned
/// eigenvalue with a worse residual.
pub fn null_vector<A: Arithmetic>(
    ring: &A,
    h: &Mat<A::Elem>,
    shift: &A::Elem,
    target: f64,
    tries: usize,
) -> NullVector<A::Elem> {
    let n = h.rows;
    let first_unit_vector = ring.unit_vectors(n, 0..1).data;
    let mut best = inverse_step(ring, h, shift, first_unit_vector);

    // A caller who comes back with more digits meets other right-hand sides.
    let mut rng = Rng::with_seed(ring.modulus_digits().unwrap_or(0) as u64);
    for _ in 1..tries {
        if best.residual <= target {
            break;
        }
        let mut b = (0..n)
            .map(|_| ring.integer(rng.integer(-RANDOM_ENTRY_BOUND..RANDOM_ENTRY_BOUND + 1)))
            .listed();
        b[rng.index(n)] = ring.one();
        let candidate = inverse_step(ring, h, shift, b);
        if candidate.residual < best.residual {
            best = candidate;
        }
    }
    best
}

/// The quotient (A·x)ⱼ/xⱼ at the largest entry of x, which serves every geometry as Rayleigh's
/// does, and the size of the residual that it leaves.
pub fn rayleigh_quotient<A: Arithmetic>(
    ring: &A,
    a: &Mat<A::Elem>,
    x: &[A::Elem],
) -> (A::Elem, f64) {
    let (place, size) = ring.largest(x);
    let mut image = ring.multiply(a.view(), View::column(x)).data;
    let value = ring.div(&image[place], &x[place]);
    ring.axpy(&mut image, &ring.neg(&value), x);
    (value, ring.vector_size(&image) - size)
}

/// The eigenpair that inverse iteration reaches from `vector`, shifted by the Rayleigh quotient.
pub fn rayleigh_iteration<A: Arithmetic>(
    ring: &A,
    h: &Mat<A::Elem>,
    mut vector: Vec<A::Elem>,
    max_steps: usize,
) -> Result<(A::Elem, Vec<A::Elem>)> {
    let tolerance = ring.rounding() + (h.rows as f64).log2() + RESIDUAL_SLACK_BITS;
    for _ in 0..max_steps {
        let (value, residual) = rayleigh_quotient(ring, h, &vector);
        if residual <= tolerance {
            return Ok((value, vector));
        }
        // At a defective eigenvalue the quotient gets no closer, but is already as good as any.
        let direct = null_vector(ring, h, &value, tolerance, 1);
        if direct.residual <= tolerance {
            return Ok((value, direct.vector));
        }
        vector = inverse_step(ring, h, &value, vector).vector;
    }
    ErrorKind::NoConvergence.refuse(format!(
        "inverse iteration did not converge in {max_steps} steps; try another method"
    ))
}
