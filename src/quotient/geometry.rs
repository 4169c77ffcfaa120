//! Where floats and balls part ways on the way to a normal form.
//!
//! A ball that is told from zero is proven not to be zero, and the largest is a perfect pivot.
//! A float may be nothing but rounding, and a poor pivot makes its errors grow.

use crate::kernel::{Arithmetic, NEGLIGIBLE, SIZE_OF_PI};
use crate::linalg::Pivoting;

/// A float pivot may be 2² times smaller than the largest entry, so that a round takes many.
const FLOAT_PIVOT_SLACK: f64 = 2.0;

/// Relations beyond the needed ones, which give a choice of pivots however few are needed.
const LEAST_SPARE_RELATIONS: usize = 16;

/// For so many relations whose pivots may be poor, one more is built.
const NEEDED_PER_SPARE: usize = 2;

/// Whether what is told from zero is proven not to be zero.
pub fn proves_nonzero<A: Arithmetic>(_ring: &A) -> bool {
    !A::REFLECTS
}

/// Whether an element of this `size` is proven not to be zero.
pub fn is_proven_nonzero<A: Arithmetic>(ring: &A, size: f64) -> bool {
    proves_nonzero(ring) && size > NEGLIGIBLE
}

/// Whether some of the `entries` lie outside the ring of integers. R and C have none to leave.
pub fn leaves_the_integers<A: Arithmetic>(ring: &A, entries: &[A::Elem]) -> bool {
    !A::REFLECTS && ring.largest(entries).1 > 0.0
}

/// The size up to which an element cannot divide. Among residues only the units can.
pub fn too_small_to_divide<A: Arithmetic>(ring: &A) -> f64 {
    ring.modulus_digits().map_or(NEGLIGIBLE, |_| SIZE_OF_PI)
}

/// By how much the size of a pivot may fall short of the largest.
pub fn pivot_slack<A: Arithmetic>(_ring: &A) -> f64 {
    if A::REFLECTS { FLOAT_PIVOT_SLACK } else { 0.0 }
}

/// How many relations to build beside so many `needed` ones. Some of those are `definitions` of a
/// candidate, with the coefficient 1: a perfect pivot for balls, but floats can do better.
pub fn spare_relations<A: Arithmetic>(_ring: &A, needed: usize, definitions: usize) -> usize {
    let doubtful = if A::REFLECTS {
        needed
    } else {
        needed - definitions
    };
    LEAST_SPARE_RELATIONS + doubtful / NEEDED_PER_SPARE
}

/// The pivoting that finds the image of independent columns. Reflections are stable without any.
pub fn pivoting_at_full_rank<A: Arithmetic>(_ring: &A) -> Pivoting {
    if A::REFLECTS {
        Pivoting::None
    } else {
        Pivoting::Largest
    }
}
