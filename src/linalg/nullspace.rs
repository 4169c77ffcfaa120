//! Rank and nullspace.

use std::fmt;

use nalgebra::DMatrix;

use super::isometry::Schedule;
use super::qr::{Pivoting, WorkingQr, pivots};
use super::storage::{AnyMatrix, AnyStorage, dense};
use crate::error::Result;
use crate::field::{FinitePrecisionField, precompiled};
use crate::kernel::{Arithmetic, Frame, Mat, NEGLIGIBLE, in_frame};

/// The rank of a matrix, as far as its digits decide it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rank {
    /// Every matrix that the input may be has this rank.
    Exactly(usize),
    /// So many singular values can be told from zero, and the others are undecidable.
    AtLeast(usize),
}

impl Rank {
    pub(crate) fn seen<F>(count: usize, a: &DMatrix<F>) -> Self {
        if count == a.nrows().min(a.ncols()) {
            Self::Exactly(count)
        } else {
            Self::AtLeast(count)
        }
    }

    /// How many singular values are known not to be zero.
    pub fn count(self) -> usize {
        match self {
            Self::Exactly(count) | Self::AtLeast(count) => count,
        }
    }

    /// Whether that is known to be all of them.
    pub fn is_certain(self) -> bool {
        matches!(self, Self::Exactly(_))
    }
}

impl fmt::Display for Rank {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}{}",
            if self.is_certain() { "" } else { "at least " },
            self.count()
        )
    }
}

/// The rank, which approximate data can decide only if it is full.
///
/// ```
/// use nalgebra::DMatrix;
/// use ostrowski::{Field, Qp, Rank, rank};
///
/// let a = DMatrix::from_row_slice(2, 2, &[1, 1, 1, 50]);
/// let coarse = Qp::new(7, 2)?;
/// let fine = Qp::new(7, 3)?;
/// assert_eq!(rank(&a.map(|x| coarse.integer(x)))?, Rank::AtLeast(1));
/// assert_eq!(rank(&a.map(|x| fine.integer(x)))?, Rank::Exactly(2));
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub fn rank<F: FinitePrecisionField>(a: &AnyMatrix<F, impl AnyStorage<F>>) -> Result<Rank> {
    rank_of(&dense(a))
}

fn rank_of<F: FinitePrecisionField>(a: &DMatrix<F>) -> Result<Rank> {
    Ok(Rank::seen(
        if a.is_empty() {
            0
        } else {
            pivots(&Frame::of(a.as_slice())?, a).1
        },
        a,
    ))
}

/// A basis of the vectors v with A·v = O(π^N), or as small as rounding allows.
///
/// The vectors have norm 1, and are orthonormal or independent over the residue field.
///
/// ```
/// use nalgebra::DMatrix;
/// use ostrowski::Nullspace;
///
/// let a = DMatrix::from_row_slice(1, 3, &[1.0, 2.0, 3.0]);
/// let basis = Nullspace::new(&a)?.unpack();
/// assert!(basis.ncols() == 2 && (a * basis).amax() < 1e-14);
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Nullspace<F: FinitePrecisionField> {
    pub(crate) basis: DMatrix<F>,
    pub(crate) rank: Rank,
    /// The size of the last pivot within the rank: how firmly the basis is determined.
    pub(crate) gap: f64,
}

impl<F: FinitePrecisionField> Nullspace<F> {
    /// The nullspace of a matrix of any shape.
    pub fn new(a: &AnyMatrix<F, impl AnyStorage<F>>) -> Result<Self> {
        Self::below(&dense(a), NEGLIGIBLE)
    }

    /// The same, where sizes up to `noise` are also negligible.
    pub(crate) fn below(a: &DMatrix<F>, noise: f64) -> Result<Self> {
        precompiled!(F, nullspace(a, noise))
    }

    pub(crate) fn compute(a: &DMatrix<F>, noise: f64) -> Result<Self> {
        let (rows, cols) = a.shape();
        if a.is_empty() {
            return Ok(Self {
                basis: DMatrix::identity(cols, cols),
                rank: Rank::Exactly(0),
                gap: f64::INFINITY,
            });
        }
        let frame = Frame::of(a.as_slice())?;
        let noise = frame
            .noise(rows.max(cols))
            .max(noise + frame.exponent as f64);
        in_frame!(F, frame, |ring| {
            let factors = WorkingQr::new(ring, frame.load(ring, a), Pivoting::Largest, noise);
            let rank = factors.rank;
            let basis = orthonormal(ring, factors.kernel(ring, rank));
            let gap = rank.checked_sub(1).map_or(f64::INFINITY, |i| {
                ring.size(&factors.r[(i, i)]) - frame.exponent as f64
            });
            Ok(Self {
                basis: frame.unit().store(ring, &basis),
                rank: Rank::seen(rank, a),
                gap,
            })
        })
    }

    /// The basis, as columns: one for each column of A beyond the rank.
    pub fn basis(&self) -> &DMatrix<F> {
        &self.basis
    }

    /// The rank of A. Unless it is certain, the true nullspace may be smaller.
    pub fn rank(&self) -> Rank {
        self.rank
    }

    /// The basis.
    pub fn unpack(self) -> DMatrix<F> {
        self.basis
    }
}

/// An orthonormal basis of the span of a `basis` that holds an identity block.
fn orthonormal<A: Arithmetic>(ring: &A, basis: Mat<A::Elem>) -> Mat<A::Elem> {
    if Schedule::of::<A>().is_by_largest_entry {
        return basis;
    }
    let dimension = basis.cols;
    let factors = WorkingQr::new(ring, basis, Pivoting::None, NEGLIGIBLE);
    factors.q.columns(ring, 0..dimension)
}
