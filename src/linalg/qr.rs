//! The QR decomposition, which with a valuation is a PLU decomposition with pivots chosen by norm.

use nalgebra::DMatrix;

use super::factored::LazySolver;
use super::isometry::{Isometries, Schedule};
use super::storage::{AnyMatrix, AnyStorage, dense};
use super::triangular::{Half, substitute};
use crate::error::Result;
use crate::field::{FinitePrecisionField, precompiled};
use crate::kernel::{
    Arithmetic, Carries, Frame, Mat, NEGLIGIBLE, SIZE_OF_PI, in_frame, share_columns,
};
use crate::lists::Listed;

/// Which column is reduced next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pivoting {
    /// The next.
    None,
    /// The one of largest norm.
    Largest,
    /// The first that is not negligible, which leaves R in echelon form.
    First,
}

/// A·P = Q·R in a working arithmetic.
pub struct WorkingQr<E> {
    pub q: Isometries<E>,
    pub r: Mat<E>,
    /// The columns of A, in the order that P puts them.
    pub columns: Vec<usize>,
    /// How many pivots came before the first negligible one.
    pub rank: usize,
}

impl<E: Clone + Send + Sync> WorkingQr<E> {
    /// Factors `a`. A column whose size is at most `noise` is negligible.
    pub fn new<A: Arithmetic<Elem = E>>(
        ring: &A,
        a: Mat<E>,
        pivoting: Pivoting,
        noise: f64,
    ) -> Self {
        let mut this = Self::up_to_rank(ring, a, pivoting, noise);
        this.sweep(ring, this.r.cols, 0, NEGLIGIBLE);
        this
    }

    /// The same, but with no isometry for the negligible columns.
    pub fn up_to_rank<A: Arithmetic<Elem = E>>(
        ring: &A,
        a: Mat<E>,
        pivoting: Pivoting,
        noise: f64,
    ) -> Self {
        let steps = a.rows.min(a.cols);
        let mut this = Self::unreduced(a);
        let mut bound = ring.ceiling();
        while pivoting != Pivoting::None && this.q.len() < steps {
            let enough = if pivoting == Pivoting::First {
                noise.next_up()
            } else {
                bound
            };
            let (best, size) = this.best_column(ring, this.r.cols, enough);
            if size <= noise {
                break;
            }
            let next = this.q.len();
            this.swap(next, best);
            // Where no column can grow, any that is as large will do as the next pivot, and the
            // blocked sweep can go on. Elsewhere all must be measured again.
            bound = if Schedule::of::<A>().is_by_largest_entry {
                size
            } else {
                f64::INFINITY
            };
            let least = if pivoting == Pivoting::First {
                f64::INFINITY
            } else {
                bound
            };
            this.sweep(ring, this.r.cols, next, least);
            if pivoting == Pivoting::First {
                this.restore_order(best);
            }
        }
        this.rank = this.q.len();
        this
    }

    /// With no isometry yet.
    pub(super) fn unreduced(a: Mat<E>) -> Self {
        Self {
            q: Isometries::new(a.rows, a.rows.min(a.cols)),
            columns: (0..a.cols).collect(),
            r: a,
            rank: 0,
        }
    }

    /// Exchanges two columns.
    pub(super) fn swap(&mut self, i: usize, j: usize) {
        self.r.swap_cols(i, j);
        self.columns.swap(i, j);
    }

    /// The size of the part of column `j` that is not yet reduced.
    pub(super) fn size_left<A: Arithmetic<Elem = E>>(&self, ring: &A, j: usize) -> f64 {
        ring.vector_size(&self.r.col(j)[self.q.len()..])
    }

    /// The first column left before `end` whose size is `enough`, or else the largest.
    pub(super) fn best_column<A: Arithmetic<Elem = E>>(
        &self,
        ring: &A,
        end: usize,
        enough: f64,
    ) -> (usize, f64) {
        let mut best = (self.q.len(), NEGLIGIBLE);
        for j in self.q.len()..end {
            let size = self.size_left(ring, j);
            if size > best.1 {
                best = (j, size);
                if size >= enough {
                    break;
                }
            }
        }
        best
    }

    /// Moves the column that was swapped out to `place` back in front of the others that are left.
    fn restore_order(&mut self, place: usize) {
        for j in (self.q.len()..place).rev() {
            self.swap(j, j + 1);
        }
    }

    /// Reduces the columns up to `end`, by halves so that the work goes to the product. Stops at
    /// the first that is smaller than `bound`, unless it is the `chosen` one.
    fn sweep<A: Arithmetic<Elem = E>>(&mut self, ring: &A, end: usize, chosen: usize, bound: f64) {
        let rows = self.r.rows;
        while self.q.len() < end.min(rows) {
            let start = self.q.len();
            if end - start == 1 {
                if start == chosen
                    || bound == NEGLIGIBLE
                    || ring.vector_size(&self.r.col(start)[start..]) >= bound
                {
                    self.q.push(ring, self.r.col_mut(start));
                }
                return;
            }
            let Schedule { narrow, widest, .. } = Schedule::of::<A>();
            let width = end - start;
            let middle = start
                + if width <= narrow {
                    1
                } else {
                    widest.min(width / 2)
                };
            self.sweep(ring, middle, chosen, bound);
            self.q
                .reduce(ring, start, self.r.block_mut(0..rows, middle..end));
            if self.q.len() < middle {
                return;
            }
        }
    }

    /// Whether det Q·det P is −1, not 1.
    pub fn is_odd<A: Arithmetic<Elem = E>>(&self, ring: &A) -> bool {
        self.q.is_odd(ring) != is_odd_permutation(&self.columns)
    }

    pub fn diagonal(&self) -> Vec<E> {
        (0..self.q.len()).map(|i| self.r[(i, i)].clone()).listed()
    }

    /// That of a square matrix: the product of the pivots, with their sign.
    pub fn determinant<A: Arithmetic<Elem = E>>(&self, ring: &A) -> E {
        if self.q.len() < self.r.rows {
            return ring.zero();
        }
        let mut product = ring.integer(if self.is_odd(ring) { -1 } else { 1 });
        for pivot in self.diagonal() {
            product = ring.mul(&product, &pivot);
        }
        product
    }

    /// The first `rank` rows of R, each divided by its pivot. With pivoting no entry exceeds 1.
    pub fn unit_rows<A: Arithmetic<Elem = E>>(&self, ring: &A, rank: usize) -> Mat<E> {
        let mut rows = self.r.block(0..rank, 0..self.r.cols).transpose();
        for i in 0..rank {
            ring.divide(&mut rows.col_mut(i)[i + 1..], &self.r[(i, i)]);
        }
        rows.transpose()
    }

    /// The rows of `y` that have a pivot, each divided by it.
    pub fn over_pivots<A: Arithmetic<Elem = E>>(&self, ring: &A, y: &Mat<E>) -> Mat<E> {
        let mut rows = y.block(0..self.rank, 0..y.cols).transpose();
        for i in 0..self.rank {
            ring.divide(rows.col_mut(i), &self.r[(i, i)]);
        }
        rows.transpose()
    }

    /// The X, zero outside the pivots' rows, with A·X = B, which must have one in the ring.
    pub fn solve<A: Arithmetic<Elem = E>>(&self, ring: &A, mut b: Mat<E>) -> Mat<E> {
        self.q.reduce(ring, 0, b.view_mut());
        let unit_rows = self.unit_rows(ring, self.rank);
        self.back_substitute(ring, &unit_rows, self.over_pivots(ring, &b))
    }

    /// The same for a caller who solves often, and so keeps the [`unit_rows`](Self::unit_rows) and
    /// the reciprocals of the pivots, as `weights`. It leaves Q⁻¹·B in `b`.
    pub fn solve_by_weights<A: Arithmetic<Elem = E>>(
        &self,
        ring: &A,
        unit_rows: &Mat<E>,
        weights: &[E],
        b: &mut Mat<E>,
    ) -> Mat<E> {
        self.q.reduce(ring, 0, b.view_mut());
        let y = Mat::from_fn(weights.len(), b.cols, |i, j| {
            ring.mul(&weights[i], &b[(i, j)])
        });
        self.back_substitute(ring, unit_rows, y)
    }

    /// The X, zero outside the pivots' rows, with U·Pᵀ·X = Y for U the
    /// [`unit_rows`](Self::unit_rows).
    pub fn back_substitute<A: Arithmetic<Elem = E>>(
        &self,
        ring: &A,
        unit_rows: &Mat<E>,
        mut y: Mat<E>,
    ) -> Mat<E> {
        let rank = y.rows;
        let cols = y.cols;
        share_columns(y.view_mut(), ring.cost(rank, rank), &|y, _| {
            substitute(ring, Half::Upper, unit_rows.block(0..rank, 0..rank), y)
        });
        let mut x = ring.zeros(self.r.cols, cols);
        for j in 0..cols {
            for (&i, entry) in self.columns.iter().zip(y.col(j)) {
                x[(i, j)] = entry.clone();
            }
        }
        x
    }

    /// The kernel of a matrix of this `rank`. Its rows `columns[rank..]` are the identity.
    pub fn kernel<A: Arithmetic<Elem = E>>(&self, ring: &A, rank: usize) -> Mat<E> {
        let unit_rows = self.unit_rows(ring, rank);
        let cols = self.r.cols;
        let free = unit_rows
            .block(0..rank, rank..cols)
            .to_mat()
            .map(|x| ring.neg(x));
        let mut kernel = self.back_substitute(ring, &unit_rows, free);
        for j in rank..cols {
            kernel[(self.columns[j], j - rank)] = ring.one();
        }
        kernel
    }
}

pub fn is_odd_permutation(permutation: &[usize]) -> bool {
    let mut order = permutation.to_vec();
    let mut is_odd = false;
    for j in 0..order.len() {
        while order[j] != j {
            let place = order[j];
            order.swap(j, place);
            is_odd = !is_odd;
        }
    }
    is_odd
}

/// The factorization of an integral matrix as far as its pivots are units.
pub fn unit_pivots<A: Arithmetic>(ring: &A, a: Mat<A::Elem>) -> WorkingQr<A::Elem> {
    WorkingQr::up_to_rank(ring, a, Pivoting::Largest, SIZE_OF_PI)
}

/// A pivot of floats is dropped if it is no larger than this share of the first. `None` leaves that
/// to the bits of the field. A ball is dropped only if it cannot be told from zero.
pub type Tolerance = Option<f64>;

/// The size below which a pivot of `a` is dropped.
pub fn noise_of_pivots<A: Arithmetic>(ring: &A, a: &Mat<A::Elem>, tolerance: Tolerance) -> f64 {
    let rounding = ring.rounding();
    if rounding == NEGLIGIBLE {
        return NEGLIGIBLE;
    }
    // The errors of n reflections add up as √n. Short floats would else be left no rank at all.
    let usual = rounding + 2.0 + (a.rows.max(a.cols) as f64).log2() / 2.0;
    let columns = (0..a.cols).map(|j| ring.vector_size(a.col(j)));
    columns.fold(NEGLIGIBLE, f64::max) + tolerance.map_or(usual.min(rounding / 2.0), f64::log2)
}

/// The diagonal of R with pivoting, which where there is a valuation has the norms of the singular
/// values, and how much of it is above the noise.
pub fn pivots<F: FinitePrecisionField>(frame: &Frame<F>, a: &DMatrix<F>) -> (Vec<F>, usize) {
    precompiled!(F, pivots(frame, a, None))
}

pub(crate) fn compute_pivots<F: FinitePrecisionField>(
    frame: &Frame<F>,
    a: &DMatrix<F>,
    tolerance: Tolerance,
) -> (Vec<F>, usize) {
    in_frame!(F, frame, |ring| {
        let a = frame.load(ring, a);
        let noise = noise_of_pivots(ring, &a, tolerance);
        let factors = WorkingQr::new(ring, a, Pivoting::Largest, noise);
        (frame.store_all(ring, &factors.diagonal()), factors.rank)
    })
}

/// A·P = Q·R, with Q a square isometry, R upper triangular and P a permutation.
///
/// For A + O(π^N) the identity holds modulo π^N with the digits as they stand. The factors are not
/// unique, so their digits promise no more than that.
///
/// ```
/// use nalgebra::DMatrix;
/// use ostrowski::{Field, Qp, Qr, Valuation};
///
/// let q7 = Qp::new(7, 10)?;
/// let a = DMatrix::from_row_slice(2, 2, &[7, 2, 3, 4]).map(|x| q7.integer(x));
/// let qr = Qr::new(&a)?;
/// assert!((qr.q() * qr.r() - a).iter().all(|x| x.valuation().is_none()));
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Qr<F: FinitePrecisionField> {
    pub(crate) q: DMatrix<F>,
    pub(crate) r: DMatrix<F>,
    pub(crate) columns: Vec<usize>,
    pub(crate) solver: LazySolver<F>,
}

impl<F: FinitePrecisionField> Qr<F> {
    /// The decomposition with P = I.
    pub fn new(a: &AnyMatrix<F, impl AnyStorage<F>>) -> Result<Self> {
        Ok(Self::factor(&dense(a), Pivoting::None)?.0)
    }

    /// The decomposition whose diagonal decreases in norm. Where there is a valuation, those are
    /// the norms of the singular values.
    pub fn with_pivoting(a: &AnyMatrix<F, impl AnyStorage<F>>) -> Result<Self> {
        Ok(Self::factor(&dense(a), Pivoting::Largest)?.0)
    }

    /// The decomposition, and how many pivots are above the noise.
    pub(super) fn factor(a: &DMatrix<F>, pivoting: Pivoting) -> Result<(Self, usize)> {
        precompiled!(F, qr(a, pivoting))
    }

    pub(crate) fn compute(a: &DMatrix<F>, pivoting: Pivoting) -> Result<(Self, usize)> {
        let (rows, cols) = a.shape();
        if a.is_empty() {
            return Ok((
                Self {
                    q: DMatrix::identity(rows, rows),
                    r: a.clone(),
                    columns: (0..cols).collect(),
                    solver: Default::default(),
                },
                0,
            ));
        }
        let frame = Frame::of(a.as_slice())?;
        in_frame!(F, frame, |ring| Self::in_ring(ring, &frame, a, pivoting))
    }

    /// With the isometries of `ring`, for a matrix that is held in `frame`.
    pub(super) fn in_ring<R: Carries<F>>(
        ring: &R,
        frame: &Frame<F>,
        a: &DMatrix<F>,
        pivoting: Pivoting,
    ) -> Result<(Self, usize)> {
        let noise = if pivoting == Pivoting::First {
            frame.noise(a.nrows().max(a.ncols()))
        } else {
            NEGLIGIBLE
        };
        let factors = WorkingQr::new(ring, frame.load(ring, a), pivoting, noise);
        let q = factors.q.columns(ring, 0..a.nrows());
        let this = Self {
            q: frame.unit().store(ring, &q),
            r: frame.store(ring, &factors.r),
            columns: factors.columns,
            solver: LazySolver::default(),
        };
        frame.require_in_range("the triangular factor", this.r.as_slice())?;
        Ok((this, factors.rank))
    }

    /// Q: orthogonal or unitary over R and C, and otherwise in GLₙ of the integers.
    pub fn q(&self) -> &DMatrix<F> {
        &self.q
    }

    /// R, of the shape of A.
    pub fn r(&self) -> &DMatrix<F> {
        &self.r
    }

    /// P, as the columns of A in the order in which they equal Q·R.
    pub fn columns(&self) -> &[usize] {
        &self.columns
    }

    /// Q and R.
    pub fn unpack(self) -> (DMatrix<F>, DMatrix<F>) {
        (self.q, self.r)
    }
}
