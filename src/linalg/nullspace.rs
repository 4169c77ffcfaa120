//! Rank and nullspace.

use std::fmt;

use nalgebra::DMatrix;

use super::isometry::Schedule;
use super::matrices::with_rows_restored;
use super::qr::{Pivoting, Qr, Tolerance, WorkingQr, noise_of_pivots};
use super::scaling::{Scaling, heavy_rows_first, is_even};
use super::storage::{AnyMatrix, AnyStorage, dense};
use crate::error::Result;
use crate::field::{FieldExt, FinitePrecisionField, precompiled};
use crate::kernel::{Arithmetic, Frame, Mat, NEGLIGIBLE, in_frame};
use crate::options::Options;

/// The rank of a matrix, as far as its digits decide it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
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

/// The rank, which approximate data can decide only if it is full. It does not depend on the scales
/// of the rows and columns.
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
    rank_with(a, &Options::new())
}

/// The same, by the [`rank_tolerance`](Options::rank_tolerance) of `options`.
pub fn rank_with<F: FinitePrecisionField>(
    a: &AnyMatrix<F, impl AnyStorage<F>>,
    options: &Options,
) -> Result<Rank> {
    precompiled!(F, rank(&dense(a), options.tolerance_of_ranks()?))
}

pub(crate) fn compute_rank<F: FinitePrecisionField>(
    a: &DMatrix<F>,
    tolerance: Tolerance,
) -> Result<Rank> {
    if a.is_empty() {
        return Ok(Rank::Exactly(0));
    }
    let count = |a: &DMatrix<F>| {
        let frame = Frame::of(a.as_slice())?;
        Ok(precompiled!(F, pivots(&frame, a, tolerance)).1)
    };
    let rank = Rank::seen(count(a)?, a);
    if rank.is_certain() || (F::ULTRAMETRIC && is_even(a)) {
        return Ok(rank);
    }
    let scaled = Scaling::of(a).apply(a, &Frame::of(a.as_slice())?.field);
    Ok(Rank::seen(count(&scaled)?.max(rank.count()), a))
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
        Self::new_with(a, &Options::new())
    }

    /// The same, by the [`rank_tolerance`](Options::rank_tolerance) of `options`.
    pub fn new_with(a: &AnyMatrix<F, impl AnyStorage<F>>, options: &Options) -> Result<Self> {
        Self::equilibrated(&dense(a), options.tolerance_of_ranks()?)
    }

    /// With a valuation, A·v = O(π^N) is promised at the flat precision, and so that decides.
    fn equilibrated(a: &DMatrix<F>, tolerance: Tolerance) -> Result<Self> {
        let plain = precompiled!(F, nullspace(a, NEGLIGIBLE, tolerance))?;
        if const { F::ULTRAMETRIC } || plain.rank.is_certain() {
            return Ok(plain);
        }
        let field = &Frame::of(a.as_slice())?.field;
        let scaling = Scaling::of(a);
        let mut scaled = precompiled!(
            F,
            nullspace(&scaling.apply(a, field), NEGLIGIBLE, tolerance)
        )?;
        if scaled.rank.count() <= plain.rank.count() {
            return Ok(plain);
        }
        scaled.basis = unscaled_basis(&scaled.basis, &scaling.columns, field)?;
        Ok(scaled)
    }

    /// With no equilibration, for a matrix in which sizes up to `noise` are also negligible.
    pub(crate) fn below(a: &DMatrix<F>, noise: f64) -> Result<Self> {
        precompiled!(F, nullspace(a, noise, None))
    }

    pub(crate) fn compute(a: &DMatrix<F>, noise: f64, tolerance: Tolerance) -> Result<Self> {
        let cols = a.ncols();
        if a.is_empty() {
            return Ok(Self {
                basis: DMatrix::identity(cols, cols),
                rank: Rank::Exactly(0),
                gap: f64::INFINITY,
            });
        }
        let frame = Frame::of(a.as_slice())?;
        in_frame!(F, frame, |ring| {
            let loaded = frame.load(ring, a);
            let noise =
                noise_of_pivots(ring, &loaded, tolerance).max(noise + frame.exponent as f64);
            let factors = WorkingQr::new(ring, loaded, Pivoting::Largest, noise);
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

/// Vectors of norm 1 that span what the `basis` does, once its rows are multiplied by π to these
/// `exponents`. Those of floats are orthogonal.
pub fn unscaled_basis<F: FinitePrecisionField>(
    basis: &DMatrix<F>,
    exponents: &[i64],
    field: &F::Context,
) -> Result<DMatrix<F>> {
    let basis = Scaling::of_columns(basis, exponents).apply(basis, field);
    if F::ULTRAMETRIC || basis.is_empty() {
        return Ok(basis);
    }
    let order = heavy_rows_first(&basis).unwrap_or_else(|| (0..basis.nrows()).collect());
    let (q, _) = Qr::with_pivoting(&basis.select_rows(&order))?.unpack();
    let columns = q.columns(0, basis.ncols()).into_owned();
    Ok(with_rows_restored(&columns, &order))
}
