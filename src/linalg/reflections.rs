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

/// Up to about this order, all the reflections stay in the second cache.
const FEWEST_TO_APPLY_BY_RUNS: usize = 128;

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
        if ring.is_zero(&self.taus[j]) {
            return;
        }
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
            let run = start..end.min(start + RUN);
            self.reflect_run(ring, run, Half::Lower, c.rows_mut(start..c.rows));
        }
    }

    /// Applies a `run` of reflections at once to the rows C that they mix. With W the rows τ·vᴴ,
    /// that is C − V·T⁻¹·W·C, for T a `half` of W·V with ones on its diagonal. The lower one takes
    /// them in their order, and the upper one backwards.
    fn reflect_run<A: Arithmetic<Elem = E>>(
        &self,
        ring: &A,
        run: Range<usize>,
        half: Half,
        c: ViewMut<'_, E>,
    ) {
        let vectors = self
            .vectors
            .block(run.start..self.vectors.rows, run.clone());
        let taus = &self.taus[run];
        let weighted = Mat::from_fn(taus.len(), c.rows, |j, i| {
            ring.mul(&taus[j], &ring.conjugate(&vectors[(i, j)]))
        });
        let overlaps = ring.multiply(weighted.view(), vectors);
        let mut weights = ring.multiply(weighted.view(), c.view());
        substitute(ring, half, overlaps.view(), weights.view_mut());
        ring.accumulate(c, Sign::Minus, vectors, weights.view());
    }

    /// Q·C, by runs or else a few columns at a time, so that they stay in the cache.
    pub fn apply<A: Arithmetic<Elem = E>>(&self, ring: &A, mut c: Mat<E>) -> Mat<E> {
        // A reflection passes by the columns that have only zeros from its first row on.
        let mut depths = Vec::with_capacity(c.cols);
        let mut deepest = 0;
        for j in 0..c.cols {
            let last = c.col(j)[deepest..].iter().rposition(|x| !ring.is_zero(x));
            deepest += last.map_or(0, |last| last + 1);
            depths.push(deepest);
        }
        let passed = |row: usize| depths.partition_point(|&depth| depth <= row);

        if self.flips(ring).min(c.cols) >= FEWEST_TO_APPLY_BY_RUNS {
            for start in (0..self.len().min(deepest)).step_by(RUN).rev() {
                let block = c.block_mut(start..c.rows, passed(start)..c.cols);
                self.reflect_run(ring, start..self.len().min(start + RUN), Half::Upper, block);
            }
            return c;
        }
        let width = (CACHED / c.rows.max(1)).max(8);
        for left in (0..c.cols).step_by(width) {
            let right = c.cols.min(left + width);
            for j in (0..self.len().min(depths[right - 1])).rev() {
                self.reflect(
                    ring,
                    j,
                    &mut c.block_mut(0..c.rows, passed(j).max(left)..right),
                );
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
            if ring.is_zero(&self.taus[j]) {
                continue;
            }
            let vector = &self.vectors.col(j)[j..];
            ring.reflect(h.block_mut(0..n, j..n), Side::Right, &self.taus[j], vector);
            self.reflect(ring, j, &mut h.block_mut(0..n, j..n));
        }
        h
    }
}
