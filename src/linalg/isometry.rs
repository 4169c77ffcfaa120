//! The isometry that sends a column to a multiple of e₁: where R and Q_p part ways.
//!
//! Over R and C it is a Householder reflection I − τ·v·vᴴ. With a valuation it is a swap that brings
//! the largest entry up, then the Gauss transform I − (v − e₁)·e₁ᵀ, whose multipliers are integral.
//! Both are updates of rank one, so a run of either is a triangular solve and a product.

use super::triangular::{Half, substitute};
use crate::kernel::{Arithmetic, Mat, NEGLIGIBLE, Side, Sign, ViewMut, share_columns};

/// What an isometry needs beside its vector v, whose first entry is 1.
#[derive(Clone, Debug)]
enum Kind<E> {
    Reflection { tau: E },
    Gauss { pivot: usize },
}

/// Overwrites `x` with the v of its isometry, and returns the β of its image β·e₁.
#[inline]
fn isometry<A: Arithmetic>(ring: &A, x: &mut [A::Elem]) -> (Kind<A::Elem>, A::Elem) {
    if let Some((tau, image)) = ring.reflects().then(|| ring.reflector(x)).flatten() {
        return (Kind::Reflection { tau }, image);
    }
    let (pivot, size) = ring.largest(x);
    x.swap(0, pivot);
    let image = std::mem::replace(&mut x[0], ring.one());
    if size == NEGLIGIBLE {
        x[1..].fill(ring.zero());
    } else {
        ring.divide(&mut x[1..], &image);
    }
    (Kind::Gauss { pivot }, image)
}

/// A product Q of isometries, the j-th acting on the rows from j on.
///
/// Each swap is applied to the earlier vectors too, so that for Gauss transforms Q = Pᵀ·V.
#[derive(Clone, Debug)]
pub struct Isometries<E> {
    vectors: Mat<E>,
    kinds: Vec<Kind<E>>,
}

impl<E: Clone + Send + Sync> Isometries<E> {
    /// The identity on `rows` rows, with room for `capacity` isometries.
    pub fn new(rows: usize, capacity: usize) -> Self {
        Self {
            vectors: Mat {
                data: Vec::with_capacity(rows * capacity),
                rows,
                cols: 0,
            },
            kinds: Vec::with_capacity(capacity),
        }
    }

    pub fn len(&self) -> usize {
        self.kinds.len()
    }

    /// Whether det Q is −1, not 1.
    pub fn is_odd<A: Arithmetic<Elem = E>>(&self, ring: &A) -> bool {
        let flips = |kind: &&Kind<E>| match kind {
            Kind::Reflection { tau } => !ring.is_zero(tau),
            Kind::Gauss { pivot } => *pivot > 0,
        };
        self.kinds.iter().filter(flips).count() % 2 == 1
    }

    /// Adds the isometry that clears `column` below the row [`len`](Self::len), and clears it.
    pub fn push<A: Arithmetic<Elem = E>>(&mut self, ring: &A, column: &mut [E]) {
        let j = self.len();
        self.vectors
            .data
            .resize((j + 1) * column.len(), ring.zero());
        self.vectors.cols += 1;
        let vector = &mut self.vectors.col_mut(j)[j..];
        vector.swap_with_slice(&mut column[j..]);
        let (kind, image) = isometry(ring, vector);
        column[j] = image;
        if let Kind::Gauss { pivot: pivot @ 1.. } = kind {
            (0..j).for_each(|l| self.vectors.col_mut(l).swap(j, j + pivot));
        }
        self.kinds.push(kind);
    }

    fn swaps(&self, first: usize) -> impl DoubleEndedIterator<Item = (usize, usize)> {
        self.kinds
            .iter()
            .enumerate()
            .skip(first)
            .filter_map(|(j, kind)| match kind {
                Kind::Gauss { pivot: pivot @ 1.. } => Some((j, j + pivot)),
                _ => None,
            })
    }

    #[inline]
    fn reflect<A: Arithmetic<Elem = E>>(&self, ring: &A, j: usize, c: &mut ViewMut<'_, E>) {
        if let Kind::Reflection { tau } = &self.kinds[j] {
            // A few of the zeros above v make its length a multiple of four, which is faster.
            let top = c.rows.saturating_sub((c.rows - j).next_multiple_of(4));
            ring.reflect(
                c.rows_mut(top..c.rows),
                Side::Left,
                tau,
                &self.vectors.col(j)[top..],
            );
        }
    }

    /// C ← Q⁻¹·C, for a C to which the isometries before `first` were applied already.
    pub fn reduce<A: Arithmetic<Elem = E>>(&self, ring: &A, first: usize, mut c: ViewMut<'_, E>) {
        let (end, rows) = (self.len(), c.rows);
        if first == end {
            return;
        } else if !ring.reflects() {
            let (top, bottom) = (
                self.vectors.block(first..end, first..end),
                self.vectors.block(end..rows, first..end),
            );
            let swaps: Vec<_> = self.swaps(first).collect();
            return share_columns(c, ring.cost(rows - first, end - first), &|mut c, _| {
                (0..c.cols).for_each(|j| swaps.iter().for_each(|&(a, b)| c.col_mut(j).swap(a, b)));
                substitute(ring, Half::Lower, top, c.rows_mut(first..end));
                if end < rows {
                    let solved = c.rows_mut(first..end).view().to_mat();
                    ring.product(c.rows_mut(end..rows), Sign::Minus, bottom, solved.view());
                }
            });
        } else if end - first < 16 || c.cols < 48 {
            return (first..end).for_each(|j| self.reflect(ring, j, &mut c));
        }
        for start in (first..end).step_by(32) {
            let run = start..end.min(start + 32);
            let vectors = self.vectors.block(start..rows, run.clone());
            let weighted = Mat::from_fn(run.len(), rows - start, |j, i| {
                match &self.kinds[start + j] {
                    Kind::Reflection { tau } => ring.mul(tau, &ring.conjugate(&vectors[(i, j)])),
                    Kind::Gauss { .. } => ring.zero(),
                }
            });
            let mut weights = ring.multiply(weighted.view(), c.rows_mut(start..rows).view());
            substitute(
                ring,
                Half::Lower,
                ring.multiply(weighted.view(), vectors).view(),
                weights.view_mut(),
            );
            ring.accumulate(
                c.rows_mut(start..rows),
                Sign::Minus,
                vectors,
                weights.view(),
            );
        }
    }

    /// A ← H·A·H for the last isometry H, a reflection, in the columns that it mixes.
    pub fn conjugate_by_last<A: Arithmetic<Elem = E>>(&self, ring: &A, a: &mut Mat<E>) {
        let (j, n) = (self.len() - 1, a.rows);
        if let Kind::Reflection { tau } = &self.kinds[j] {
            ring.reflect(
                a.block_mut(0..n, j..n),
                Side::Right,
                tau,
                &self.vectors.col(j)[j..],
            );
            self.reflect(ring, j, &mut a.block_mut(0..n, j..n));
        }
    }

    /// Q·C.
    pub fn apply<A: Arithmetic<Elem = E>>(&self, ring: &A, mut c: Mat<E>) -> Mat<E> {
        let (count, cols) = (self.len(), c.cols);
        if ring.reflects() {
            // A few columns at a time stay in the cache, and reflections below their last entry pass them by.
            let (rows, width) = (c.rows, (4096 / c.rows.max(1)).max(8));
            for left in (0..cols).step_by(width) {
                let (right, mut depths) = (cols.min(left + width), vec![0; width.min(cols)]);
                let mut deepest = 0;
                for (depth, j) in depths.iter_mut().zip(left..right) {
                    deepest += c.col(j)[deepest..]
                        .iter()
                        .rposition(|x| !ring.is_zero(x))
                        .map_or(0, |last| last + 1);
                    *depth = deepest;
                }
                for j in (0..count.min(deepest)).rev() {
                    let passed = depths[..right - left].partition_point(|&depth| depth <= j);
                    self.reflect(ring, j, &mut c.block_mut(0..rows, left + passed..right));
                }
            }
            return c;
        }
        let top = c.block(0..count, 0..cols).to_mat();
        (0..cols).for_each(|j| c.col_mut(j)[..count].fill(ring.zero()));
        ring.accumulate(c.view_mut(), Sign::Plus, self.vectors.view(), top.view());
        (0..cols).for_each(|j| {
            self.swaps(0)
                .rev()
                .for_each(|(a, b)| c.col_mut(j).swap(a, b))
        });
        c
    }

    /// Some columns of Q.
    pub fn columns<A: Arithmetic<Elem = E>>(
        &self,
        ring: &A,
        columns: std::ops::Range<usize>,
    ) -> Mat<E> {
        let mut units = ring.zeros(self.vectors.rows, columns.len());
        columns
            .enumerate()
            .for_each(|(j, i)| units[(i, j)] = ring.one());
        self.apply(ring, units)
    }

    /// Q⁻¹·A·Q.
    pub fn conjugate<A: Arithmetic<Elem = E>>(&self, ring: &A, a: &Mat<E>) -> Mat<E> {
        // Past its last Gauss transform, Q only moves columns.
        let mixed = if ring.reflects() { a.rows } else { self.len() };
        let mut similar = ring.multiply(a.view(), self.columns(ring, 0..mixed).view());
        let mut order: Vec<_> = (0..a.cols).collect();
        self.swaps(0).for_each(|(i, j)| order.swap(i, j));
        order[mixed..]
            .iter()
            .for_each(|&j| similar.push_col(a.col(j)));
        self.reduce(ring, 0, similar.view_mut());
        similar
    }
}

/// The isometry G of a pair of entries, as a step of QR iteration needs it.
pub struct Rotation<E> {
    kind: Kind<E>,
    /// The second entry of v.
    slope: E,
}

impl<E: Clone> Rotation<E> {
    /// The G that sends `pair` to (β, 0), which is written over it.
    #[inline]
    pub fn clearing<A: Arithmetic<Elem = E>>(ring: &A, pair: &mut [E]) -> Self {
        let (kind, image) = isometry(ring, pair);
        pair[0] = image;
        Self {
            kind,
            slope: std::mem::replace(&mut pair[1], ring.zero()),
        }
    }

    /// pair ← G·pair.
    #[inline]
    pub fn on_rows<A: Arithmetic<Elem = E>>(&self, ring: &A, pair: &mut [E]) {
        let weight = match &self.kind {
            Kind::Gauss { pivot } => {
                pair.swap(0, *pivot);
                pair[0].clone()
            }
            Kind::Reflection { tau } => {
                let weight = ring.mul(
                    tau,
                    &ring.add(&pair[0], &ring.mul(&ring.conjugate(&self.slope), &pair[1])),
                );
                pair[0] = ring.sub(&pair[0], &weight);
                weight
            }
        };
        pair[1] = ring.sub(&pair[1], &ring.mul(&self.slope, &weight));
    }

    /// \[left, right\] ← \[left, right\]·G⁻¹.
    pub fn on_columns<A: Arithmetic<Elem = E>>(&self, ring: &A, left: &mut [E], right: &mut [E]) {
        match &self.kind {
            Kind::Gauss { pivot } => {
                if *pivot == 1 {
                    left.swap_with_slice(right);
                }
                ring.axpy(left, &self.slope, right);
            }
            Kind::Reflection { tau } => {
                let (tau, slope) = (tau.clone(), self.slope.clone());
                for (left, right) in left.iter_mut().zip(right) {
                    let weight = ring.mul(&tau, &ring.add(left, &ring.mul(&slope, right)));
                    *left = ring.sub(left, &weight);
                    *right = ring.sub(right, &ring.mul(&weight, &ring.conjugate(&slope)));
                }
            }
        }
    }
}
