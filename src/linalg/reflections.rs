//! The isometries of R and C: Householder's reflections I − τ·v·vᴴ.

use std::borrow::Cow;
use std::ops::Range;

use super::triangular::{Half, substitute};
use crate::kernel::{Arithmetic, Mat, Side, Sign, ViewMut};

/// So many reflections are applied as one block.
const RUN: usize = 32;

/// Fewer reflections, or fewer columns, do not repay the forming of a block.
const SHORTEST_RUN: usize = 16;
const FEWEST_COLUMNS: usize = 48;

/// So many entries stay in the first cache.
const CACHED: usize = 4096;

/// A product Q of reflections.
#[derive(Clone, Debug)]
pub struct Reflections<E> {
    vectors: Mat<E>,
    taus: Vec<E>,
    capacity: usize,
}

impl<E: Clone + Send + Sync> Reflections<E> {
    pub fn new(rows: usize, capacity: usize) -> Self {
        Self {
            vectors: Mat::with_rows(rows),
            taus: Vec::with_capacity(capacity),
            capacity,
        }
    }

    pub fn len(&self) -> usize {
        self.taus.len()
    }

    /// How many of the isometries have the determinant −1. The others are the identity.
    pub fn flips<A: Arithmetic<Elem = E>>(&self, ring: &A) -> usize {
        self.taus.iter().filter(|tau| !ring.is_zero(tau)).count()
    }

    /// Adds the reflection that clears `column` below the row [`len`](Self::len), and clears it.
    pub fn push<A: Arithmetic<Elem = E>>(&mut self, ring: &A, column: &mut [E]) {
        let j = self.len();
        let vector = &mut self.vectors.push_filled(ring.zero(), self.capacity)[j..];
        vector.swap_with_slice(&mut column[j..]);
        let (tau, image) = ring.reflector(vector).expect("the ring reflects");
        column[j] = image;
        self.taus.push(tau);
    }

    /// Applies the reflection `j` to C.
    #[inline]
    fn reflect<A: Arithmetic<Elem = E>>(&self, ring: &A, j: usize, c: &mut ViewMut<'_, E>) {
        // A few of the zeros above v make its length a multiple of four, which is faster.
        let top = c.rows.saturating_sub((c.rows - j).next_multiple_of(4));
        let vector = &self.vectors.col(j)[top..];
        ring.reflect(c.rows_mut(top..c.rows), Side::Left, &self.taus[j], vector);
    }

    /// Applies the reflections from `first` on to C.
    pub fn reduce<A: Arithmetic<Elem = E>>(&self, ring: &A, first: usize, mut c: ViewMut<'_, E>) {
        let end = self.len();
        if end - first < SHORTEST_RUN || c.cols < FEWEST_COLUMNS {
            for j in first..end {
                self.reflect(ring, j, &mut c);
            }
            return;
        }
        for start in (first..end).step_by(RUN) {
            self.reflect_run(ring, start..end.min(start + RUN), c.rows_mut(start..c.rows));
        }
    }

    /// Applies a `run` of reflections at once to the rows C that they mix. With W the rows τ·vᴴ,
    /// that is C − V·L⁻¹·W·C, for L the lower half of W·V with ones on its diagonal.
    fn reflect_run<A: Arithmetic<Elem = E>>(&self, ring: &A, run: Range<usize>, c: ViewMut<'_, E>) {
        let vectors = self
            .vectors
            .block(run.start..self.vectors.rows, run.clone());
        let taus = &self.taus[run];
        let weighted = Mat::from_fn(taus.len(), c.rows, |j, i| {
            ring.mul(&taus[j], &ring.conjugate(&vectors[(i, j)]))
        });
        let overlaps = ring.multiply(weighted.view(), vectors);
        let mut weights = ring.multiply(weighted.view(), c.view());
        substitute(ring, Half::Lower, overlaps.view(), weights.view_mut());
        ring.accumulate(c, Sign::Minus, vectors, weights.view());
    }

    /// Q·C, a few columns at a time so that they stay in the cache.
    pub fn apply<A: Arithmetic<Elem = E>>(&self, ring: &A, mut c: Mat<E>) -> Mat<E> {
        let width = (CACHED / c.rows.max(1)).max(8);
        for left in (0..c.cols).step_by(width) {
            let right = c.cols.min(left + width);
            // A reflection passes by the columns that have only zeros from its first row on.
            let mut depths = Vec::with_capacity(right - left);
            let mut deepest = 0;
            for j in left..right {
                let last = c.col(j)[deepest..].iter().rposition(|x| !ring.is_zero(x));
                deepest += last.map_or(0, |last| last + 1);
                depths.push(deepest);
            }
            for j in (0..self.len().min(deepest)).rev() {
                let passed = depths.partition_point(|&depth| depth <= j);
                self.reflect(ring, j, &mut c.block_mut(0..c.rows, left + passed..right));
            }
        }
        c
    }

    /// A·Q.
    pub fn on_right_of<A: Arithmetic<Elem = E>>(&self, ring: &A, a: &Mat<E>) -> Mat<E> {
        ring.multiply(a.view(), self.apply(ring, ring.identity(a.cols)).view())
    }

    /// Extends a first isometry to the Q of A·Q = Q·H, and returns H. Each reflection is applied to
    /// both sides at once, as one that was put off would have to be applied twice.
    pub fn hessenberg<A: Arithmetic<Elem = E>>(&mut self, ring: &A, a: Cow<'_, Mat<E>>) -> Mat<E> {
        let n = a.rows;
        let mut h = a.into_owned();
        for j in 1..n {
            self.push(ring, h.col_mut(j - 1));
            let vector = &self.vectors.col(j)[j..];
            ring.reflect(h.block_mut(0..n, j..n), Side::Right, &self.taus[j], vector);
            self.reflect(ring, j, &mut h.block_mut(0..n, j..n));
        }
        h
    }
}
