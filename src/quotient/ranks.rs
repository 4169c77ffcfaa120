//! Which entries are pivots and which are zero: the decisions that fix the number of solutions.
//!
//! Sizes here are logarithms, as [`Arithmetic::size`] gives them.

use std::ops::Range;

use super::echelon::Echelon;
use super::geometry::{is_proven_nonzero, pivot_slack, proves_nonzero, too_small_to_divide};
use super::rows::rows_in;
use crate::error::{Error, ErrorKind, Result};
use crate::kernel::{Arithmetic, NEGLIGIBLE};
use crate::poly::Sparse;

/// The share of a float's digits that must cancel for it to count as zero. Errors grow from one
/// degree to the next, so the margin is generous.
const CANCELLED_SHARE: f64 = 0.6;

/// The refusal where a pivot cannot be found.
pub fn undecided() -> Error {
    ErrorKind::Precision.because(
        "the digits cannot decide how many solutions there are: a pivot cannot be told from zero; \
         give more digits",
    )
}

/// The refusal where the field proves the shadow wrong.
pub fn unlucky() -> Error {
    ErrorKind::Limit.because(
        "the random prime hid a number that is not zero, which is very rare; run again with \
         another seed",
    )
}

/// The size up to which an entry is only the rounding of terms of size `scale`. Balls have none.
pub fn noise<A: Arithmetic>(ring: &A, scale: f64) -> f64 {
    CANCELLED_SHARE * ring.rounding() + scale
}

/// Refuses to take `entries` for zero if a ball among them is so wide that it also holds a number
/// of size `scale`, that of the terms that were to cancel. Such a ball says nothing.
pub fn require_narrow<A: Arithmetic>(ring: &A, entries: &[A::Elem], scale: f64) -> Result<()> {
    // Floats have no balls, and their sizes may have overflowed.
    if !proves_nonzero(ring) {
        return Ok(());
    }
    let term = ring.rescaled(&ring.one(), -scale as i64);
    for entry in entries {
        let is_ball_around_zero = !ring.is_zero(entry) && ring.size(entry) == NEGLIGIBLE;
        if is_ball_around_zero && ring.size(&ring.add(entry, &term)) == NEGLIGIBLE {
            return ErrorKind::Precision.refuse(
                "the digits cannot decide how many solutions there are: elimination has lost all \
                 of them in some relation; give more digits",
            );
        }
    }
    Ok(())
}

/// The size of the largest coefficient of `f` from some `degree` on.
pub fn size_from_degree<A: Arithmetic>(ring: &A, f: &Sparse<A::Elem>, degree: usize) -> f64 {
    let mut size = NEGLIGIBLE;
    for (monomial, c) in &f.0 {
        if monomial.degree() >= degree {
            size = size.max(ring.size(c));
        }
    }
    size
}

/// Scales `f` so that its terms from some `degree` on have size 0, as pivots are compared across
/// equations.
pub fn normalize<A: Arithmetic>(ring: &A, f: &mut Sparse<A::Elem>, degree: usize) {
    let size = size_from_degree(ring, f, degree);
    if size.is_finite() {
        for (_, c) in &mut f.0 {
            *c = ring.rescaled(c, size as i64);
        }
    }
}

/// How many pivots some monomials are to have.
#[derive(Clone, Copy)]
pub enum Rank {
    /// So many, as a shadow says.
    Known(usize),
    /// As many as stand out from the `noise`. The rest must look like zero beside terms of size
    /// `scale`.
    Numerical { noise: f64, scale: f64 },
    /// The same pivots, but nothing is asked of the rest: a lower bound of the rank.
    AtLeast { noise: f64 },
}

/// Gives open relations pivots among some `monomials`. Those that stay open are then zero there.
pub fn eliminate<A: Arithmetic>(
    ring: &A,
    echelon: &mut Echelon<A::Elem>,
    monomials: &Range<usize>,
    rank: Rank,
) -> Result<()> {
    let (limit, noise) = match rank {
        Rank::Known(rank) => (rank, too_small_to_divide(ring)),
        Rank::Numerical { noise, .. } | Rank::AtLeast { noise } => (usize::MAX, noise),
    };
    let mut found = 0;
    let mut largest = largest_open_entry(ring, echelon, monomials)?;
    while found < limit && largest > noise {
        let least = (largest - pivot_slack(ring)).max(noise.next_up());
        found += take_pivots(ring, echelon, monomials, least, limit - found);
        largest = largest_open_entry(ring, echelon, monomials)?;
    }
    if let Rank::Known(rank) = rank {
        if found < rank {
            return Err(undecided());
        }
        if is_proven_nonzero(ring, largest) {
            return Err(unlucky());
        }
    }
    let rows = rows_in(&echelon.free, monomials);
    for j in echelon.open_columns() {
        let (lower, rest) = echelon.matrix.col_mut(j)[..rows.end].split_at_mut(rows.start);
        if let Rank::Numerical { scale, .. } = rank {
            require_narrow(ring, rest, scale)?;
            // Lower terms will count as a relation of their own, so they must not be so small that
            // what is dropped here could cancel them.
            let (_, size) = ring.largest(lower);
            if size > NEGLIGIBLE {
                require_narrow(ring, rest, size)?;
            }
        }
        rest.fill(ring.zero());
    }
    Ok(())
}

/// The size of the largest entry that an open relation has at some `monomials`.
fn largest_open_entry<A: Arithmetic>(
    ring: &A,
    echelon: &Echelon<A::Elem>,
    monomials: &Range<usize>,
) -> Result<f64> {
    let rows = rows_in(&echelon.free, monomials);
    let mut largest = NEGLIGIBLE;
    for j in echelon.open_columns() {
        let (_, size) = ring.largest(&echelon.matrix.col(j)[rows.clone()]);
        largest = largest.max(size);
    }
    // Floats have overflowed.
    if largest == f64::INFINITY {
        return Err(undecided());
    }
    Ok(largest)
}

/// One round of complete pivoting: takes up to `limit` pivots whose size is at `least` that of
/// about the largest entry, and says how many.
fn take_pivots<A: Arithmetic>(
    ring: &A,
    echelon: &mut Echelon<A::Elem>,
    monomials: &Range<usize>,
    least: f64,
    limit: usize,
) -> usize {
    let mut found = 0;
    let open = echelon.take_open();
    echelon.absorb(ring, open, &mut |labels, column| {
        if found == limit {
            return None;
        }
        let pivot = last_largest(ring, column, rows_in(labels, monomials), least)?;
        found += 1;
        Some(pivot)
    });
    found
}

/// The row of the largest entry among `rows`, if its size is at `least` that. Ties go to the
/// highest monomial, which keeps the relations sparse.
fn last_largest<A: Arithmetic>(
    ring: &A,
    column: &[A::Elem],
    rows: Range<usize>,
    mut least: f64,
) -> Option<usize> {
    let mut best = None;
    for row in rows {
        let size = ring.size(&column[row]);
        if size >= least {
            least = size;
            best = Some(row);
        }
    }
    best
}
