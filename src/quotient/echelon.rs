//! Gauss–Jordan elimination of relations, by halves so that its time goes to the product.
//!
//! Unlike a factorization it takes relations a batch at a time, leaves the choice of each pivot to
//! its caller, and skips the zeros of relations that are sparse or all but triangular.

use super::rows::{
    accumulate_rows, as_range, columns_of, filled_if_dense, labels_at, nonzero_rows_among,
    other_rows, row_of, rows_of,
};
use crate::kernel::{Arithmetic, Mat, Sign};
use crate::lists::Listed;

/// The rows of pivots stay, as zeros, up to one row in so many: dropping them moves every entry.
const ROWS_PER_PIVOT_ROW: usize = 16;

/// Relations among some monomials, which are known by their indices.
///
/// Each relation is a column. One that has a pivot says pivot + Σ entry·free = 0. The others are
/// still *open*, and say Σ entry·free = 0.
#[derive(Clone, Debug)]
pub struct Echelon<E> {
    /// The monomials that are no pivot, in increasing order: the rows of `matrix`.
    pub free: Vec<usize>,
    pub matrix: Mat<E>,
    /// The pivot of each column.
    pub pivots: Vec<Option<usize>>,
}

/// Given the monomials of a column and its entries, the row of its pivot, if it is to have one now.
pub type ChoosePivot<'a, E> = dyn FnMut(&[usize], &[E]) -> Option<usize> + 'a;

impl<E: Clone> Echelon<E> {
    /// Relations among the monomials `free` that are all open.
    pub fn new(free: Vec<usize>, matrix: Mat<E>) -> Self {
        Self {
            free,
            pivots: vec![None; matrix.cols],
            matrix,
        }
    }

    /// No relation among the monomials `free`.
    pub fn empty(free: Vec<usize>) -> Self {
        let matrix = Mat::with_rows(free.len());
        Self::new(free, matrix)
    }

    /// The pivots, increasing, each with its column.
    pub fn sorted_pivots(&self) -> Vec<(usize, usize)> {
        sorted_pivots(&self.pivots)
    }

    /// The pivots, increasing.
    pub fn pivot_monomials(&self) -> Vec<usize> {
        pivot_monomials(&self.pivots)
    }

    /// The columns that have no pivot.
    pub fn open_columns(&self) -> Vec<usize> {
        open_columns(&self.pivots)
    }

    /// Adds `relations` among the free monomials. Each is reduced by those before it, and then
    /// offered a pivot.
    pub fn absorb<A: Arithmetic<Elem = E>>(
        &mut self,
        ring: &A,
        relations: Mat<E>,
        choose: &mut ChoosePivot<'_, E>,
    ) {
        let new = Self::sweep(ring, self.free.clone(), relations, choose);
        self.join(ring, new, 0);
    }

    /// The echelon form of `matrix`, in which some pivots may still have their rows.
    fn sweep<A: Arithmetic<Elem = E>>(
        ring: &A,
        free: Vec<usize>,
        mut matrix: Mat<E>,
        choose: &mut ChoosePivot<'_, E>,
    ) -> Self {
        if matrix.cols > 1 {
            let right = matrix.split_off(matrix.cols / 2);
            let mut left = Self::sweep(ring, free.clone(), matrix, choose);
            let right = left.reduce(ring, &free, right);
            let right = Self::sweep(ring, left.free.clone(), right, choose);
            left.join(ring, right, left.free.len() / ROWS_PER_PIVOT_ROW);
            return left;
        }
        let mut single = Self::new(free, matrix);
        if single.matrix.cols == 1
            && let Some(row) = choose(&single.free, &single.matrix.data)
        {
            let pivot = std::mem::replace(&mut single.matrix.data[row], ring.zero());
            ring.divide(&mut single.matrix.data, &pivot);
            single.pivots[0] = Some(single.free[row]);
        }
        single
    }

    /// Takes in `new` relations, which these have reduced, and reduces these by them. It drops the
    /// rows of pivots if they are more than `tolerated`.
    fn join<A: Arithmetic<Elem = E>>(&mut self, ring: &A, mut new: Self, tolerated: usize) {
        self.pivots.extend_from_slice(&new.pivots);
        if let Some(kept) = rows_to_keep(&new.free, &self.pivots, tolerated) {
            new.matrix.retain_rows(&kept);
            new.free = labels_at(&new.free, &kept);
        }
        let old = std::mem::replace(&mut self.matrix, Mat::with_rows(0));
        self.matrix = new.reduce(ring, &self.free, old);
        self.matrix.append(new.matrix);
        self.free = new.free;
    }

    /// `other`, whose rows are the monomials `labels`, with the pivots replaced.
    pub fn reduce<A: Arithmetic<Elem = E>>(
        &self,
        ring: &A,
        labels: &[usize],
        mut other: Mat<E>,
    ) -> Mat<E> {
        // Relations in the order of their pivots are all but triangular, so much of either factor
        // of the product is zero. Only the rest is gathered.
        let (used, pivot_rows) =
            pivots_among(&self.pivots, labels, &|row| !is_zero_row(ring, &other, row));
        let weights = Mat::from_fn(used.len(), other.cols, |i, j| {
            std::mem::replace(&mut other[(pivot_rows[i], j)], ring.zero())
        });
        if labels.len() > self.free.len() {
            other.retain_rows(&rows_of(labels, &self.free));
        }
        if used.is_empty() {
            return other;
        }
        let touched = filled_if_dense(nonzero_rows_among(ring, &self.matrix, &used));
        let gathered;
        let relations = match (as_range(&touched), as_range(&used)) {
            (Some(rows), Some(columns)) => self.matrix.block(rows, columns),
            _ => {
                gathered = self.matrix.select(&touched, used);
                gathered.view()
            }
        };
        let weights = weights.view();
        accumulate_rows(ring, &mut other, &touched, Sign::Minus, relations, weights);
        other
    }

    /// Takes out the open relations.
    pub fn take_open(&mut self) -> Mat<E> {
        self.take(&self.open_columns()).matrix
    }

    /// Takes out the relations of some increasing `columns`.
    fn take(&mut self, columns: &[usize]) -> Self {
        let kept = other_rows(self.pivots.len(), columns);
        if kept.is_empty() {
            let empty = Self::empty(self.free.clone());
            return std::mem::replace(self, empty);
        }
        let taken = self.select(columns);
        if !columns.is_empty() {
            *self = self.select(&kept);
        }
        taken
    }

    fn select(&self, columns: &[usize]) -> Self {
        Self {
            free: self.free.clone(),
            matrix: columns_of(&self.matrix, columns),
            pivots: pivots_at(&self.pivots, columns),
        }
    }

    /// The same relations with the increasing pivots `wanted`, over an exact field. `None` if those
    /// cannot be their pivots.
    pub fn with_pivots<A: Arithmetic<Elem = E>>(
        mut self,
        ring: &A,
        wanted: &[usize],
    ) -> Option<Self> {
        let is_wanted = |monomial: usize| wanted.binary_search(&monomial).is_ok();
        let wrong_columns = (0..self.pivots.len())
            .filter(|&j| !self.pivots[j].is_some_and(is_wanted))
            .listed();
        let wrong = self.take(&wrong_columns);
        if !wrong_columns.is_empty() {
            // The monomials that lose their pivots are rows again.
            let mut free = [self.free.clone(), wrong.pivot_monomials()].concat();
            free.sort_unstable();
            let relations = wrong.on_rows(ring, &free);
            self.matrix = self.on_rows(ring, &free);
            self.free = free;
            self.absorb(ring, relations, &mut |labels, column| {
                (0..labels.len()).rfind(|&i| is_wanted(labels[i]) && !ring.is_zero(&column[i]))
            });
        }
        let fits = self.open_columns().is_empty() && self.pivots.len() == wanted.len();
        fits.then_some(self)
    }

    /// The relations on `labels`, which are the free monomials and perhaps some pivots.
    fn on_rows<A: Arithmetic<Elem = E>>(&self, ring: &A, labels: &[usize]) -> Mat<E> {
        let mut matrix = ring.zeros(labels.len(), self.matrix.cols);
        let rows = rows_of(labels, &self.free);
        for j in 0..self.matrix.cols {
            for (&row, entry) in rows.iter().zip(self.matrix.col(j)) {
                matrix[(row, j)] = entry.clone();
            }
        }
        for (pivot, j) in self.sorted_pivots() {
            let row = row_of(labels, pivot);
            if labels.get(row) == Some(&pivot) {
                matrix[(row, j)] = ring.one();
            }
        }
        matrix
    }
}

fn is_zero_row<A: Arithmetic>(ring: &A, a: &Mat<A::Elem>, row: usize) -> bool {
    (0..a.cols).all(|j| ring.is_zero(&a[(row, j)]))
}

// What follows touches no element, and so is compiled once for all rings.

fn sorted_pivots(pivots: &[Option<usize>]) -> Vec<(usize, usize)> {
    let mut sorted = Vec::new();
    for (j, pivot) in pivots.iter().enumerate() {
        if let Some(pivot) = *pivot {
            sorted.push((pivot, j));
        }
    }
    sorted.sort_unstable();
    sorted
}

fn pivot_monomials(pivots: &[Option<usize>]) -> Vec<usize> {
    let mut monomials = pivots.iter().flatten().copied().listed();
    monomials.sort_unstable();
    monomials
}

fn open_columns(pivots: &[Option<usize>]) -> Vec<usize> {
    (0..pivots.len()).filter(|&j| pivots[j].is_none()).listed()
}

fn pivots_at(pivots: &[Option<usize>], columns: &[usize]) -> Vec<Option<usize>> {
    columns.iter().map(|&j| pivots[j]).listed()
}

/// The columns whose pivots have a row among `labels` that `is_used`, and those rows.
fn pivots_among(
    pivots: &[Option<usize>],
    labels: &[usize],
    is_used: &dyn Fn(usize) -> bool,
) -> (Vec<usize>, Vec<usize>) {
    let mut columns = Vec::new();
    let mut rows = Vec::new();
    for (j, pivot) in pivots.iter().enumerate() {
        if let Some(pivot) = pivot
            && let Ok(row) = labels.binary_search(pivot)
            && is_used(row)
        {
            columns.push(j);
            rows.push(row);
        }
    }
    (columns, rows)
}

/// The rows of `labels` that are no pivot, if more than `tolerated` are.
fn rows_to_keep(
    labels: &[usize],
    pivots: &[Option<usize>],
    tolerated: usize,
) -> Option<Vec<usize>> {
    let (_, mut pivot_rows) = pivots_among(pivots, labels, &|_| true);
    if pivot_rows.len() <= tolerated {
        return None;
    }
    pivot_rows.sort_unstable();
    Some(other_rows(labels.len(), &pivot_rows))
}
