//! Gauss–Jordan elimination of relations, which are columns, by halves so that its time goes to the product.

use std::ops::Range;

use super::rows::{accumulate_rows, as_range, filled_if_dense, nonzero_rows, nonzero_rows_among, places};
use crate::error::{Error, ErrorKind, Result};
use crate::kernel::{Arithmetic, Mat, NEGLIGIBLE, Sign};

/// Relations among some monomials, known by their indices. One that has a pivot says
/// pivot + Σ entry·free = 0; the others are still open.
#[derive(Clone, Debug)]
pub struct Echelon<E> {
    /// The monomials that are no pivot, in increasing order: the rows of `matrix`.
    pub free: Vec<usize>,
    pub matrix: Mat<E>,
    pub pivots: Vec<Option<usize>>,
}

/// Given the monomials of a column and its entries, the place of its pivot, if it is to have one now.
pub type Choose<'a, E> = dyn FnMut(&[usize], &[E]) -> Option<usize> + 'a;

pub fn undecided() -> Error {
    ErrorKind::Precision.because(
        "the digits cannot decide how many solutions there are: a pivot cannot be told from zero; give more digits",
    )
}

impl<E: Clone> Echelon<E> {
    /// Relations among the monomials `free` that are all open.
    pub fn new(free: Vec<usize>, matrix: Mat<E>) -> Self {
        Self { free, pivots: vec![None; matrix.cols], matrix }
    }

    /// Takes the columns in order, reduces each by those before it, and lets `choose` give it a pivot.
    fn sweep<A: Arithmetic<Elem = E>>(
        ring: &A,
        mut free: Vec<usize>,
        mut matrix: Mat<E>,
        choose: &mut Choose<'_, E>,
    ) -> Self {
        if matrix.cols > 1 {
            let half = matrix.cols / 2;
            let right =
                Mat { data: matrix.data.split_off(half * matrix.rows), rows: matrix.rows, cols: matrix.cols - half };
            let mut left = Self::sweep(ring, free.clone(), Mat { cols: half, ..matrix }, choose);
            let right = left.reduce(ring, &free, right);
            left.absorb(ring, right, choose);
            return left;
        }
        let place = (matrix.cols == 1).then(|| choose(&free, &matrix.data)).flatten();
        let pivot = place.map(|place| {
            let entry = matrix.data.remove(place);
            matrix.rows -= 1;
            ring.divide(&mut matrix.data, &entry);
            free.remove(place)
        });
        Self { free, pivots: vec![pivot; matrix.cols], matrix }
    }

    /// `other`, whose rows are the monomials `labels`, with the pivots replaced.
    pub fn reduce<A: Arithmetic<Elem = E>>(&self, ring: &A, labels: &[usize], mut other: Mat<E>) -> Mat<E> {
        if labels.len() == self.free.len() {
            return other;
        }
        // Relations in the order of their pivots are all but triangular, so much of either factor is zero.
        let occurring = nonzero_rows(ring, &other);
        let place = |pivot: &usize| labels.binary_search(pivot).ok().filter(|row| occurring.binary_search(row).is_ok());
        let (used, rows): (Vec<_>, Vec<_>) =
            self.pivots.iter().enumerate().filter_map(|(j, pivot)| Some((j, place(pivot.as_ref()?)?))).unzip();
        let weights = other.select_rows(&rows);
        other.retain_rows(&places(labels, &self.free));
        let gathered;
        let touched = filled_if_dense(nonzero_rows_among(ring, self.matrix.rows, used.iter().map(|&j| self.matrix.col(j))));
        let relations = match (as_range(&touched), as_range(&used)) {
            (Some(rows), Some(cols)) => self.matrix.block(rows, cols),
            _ => {
                let entry = |i: usize, j: usize| self.matrix[(touched[i], used[j])].clone();
                gathered = Mat::from_fn(touched.len(), used.len(), entry);
                gathered.view()
            }
        };
        accumulate_rows(ring, &mut other, &touched, Sign::Minus, relations, weights.view());
        other
    }

    /// Adds relations among the free monomials.
    pub fn absorb<A: Arithmetic<Elem = E>>(&mut self, ring: &A, relations: Mat<E>, choose: &mut Choose<'_, E>) {
        let new = Self::sweep(ring, self.free.clone(), relations, choose);
        self.matrix = new.reduce(ring, &self.free, std::mem::replace(&mut self.matrix, Mat::with_rows(0)));
        self.matrix.append(new.matrix);
        self.pivots.extend(new.pivots);
        self.free = new.free;
    }

    /// Takes out the relations whose pivots `unwanted` picks.
    pub fn remove(&mut self, unwanted: impl Fn(Option<usize>) -> bool) -> Self {
        let (taken, kept): (Vec<_>, Vec<_>) = (0..self.pivots.len()).partition(|&j| unwanted(self.pivots[j]));
        if kept.is_empty() {
            let empty = Self { free: self.free.clone(), matrix: Mat::with_rows(self.free.len()), pivots: Vec::new() };
            return std::mem::replace(self, empty);
        }
        let removed = self.select(taken);
        if removed.matrix.cols > 0 {
            *self = self.select(kept);
        }
        removed
    }

    fn select(&self, columns: Vec<usize>) -> Self {
        Self {
            free: self.free.clone(),
            pivots: columns.iter().map(|&j| self.pivots[j]).collect(),
            matrix: self.matrix.select_cols(columns),
        }
    }

    /// Gives pivots among the monomials `range` to `rank` open relations or, with no rank, to all that
    /// are larger there than `noise`. What is then left of the open ones there is zero.
    ///
    /// Each round takes the pivots that are about as large as any, which is complete pivoting; ties go
    /// to the highest monomial, which keeps the relations sparse.
    pub fn eliminate<A: Arithmetic<Elem = E>>(
        &mut self,
        ring: &A,
        range: Range<usize>,
        rank: Option<usize>,
        noise: f64,
    ) -> Result<()> {
        let (mut left, slack) = (rank.unwrap_or(usize::MAX), if ring.reflects() { 2.0 } else { 0.0 });
        let window =
            |labels: &[usize]| labels.partition_point(|&m| m < range.start)..labels.partition_point(|&m| m < range.end);
        loop {
            let (rows, open) =
                (window(&self.free), (0..self.pivots.len()).filter(|&j| self.pivots[j].is_none()).collect::<Vec<_>>());
            let best =
                open.iter().map(|&j| ring.largest(&self.matrix.col(j)[rows.clone()]).1).fold(NEGLIGIBLE, f64::max);
            if best == f64::INFINITY || (best <= noise && rank.is_some() && left > 0) {
                return Err(undecided());
            } else if left == 0 && best > NEGLIGIBLE && !ring.reflects() {
                return Err(super::shadow::unlucky());
            } else if left == 0 || best <= noise {
                open.iter().for_each(|&j| self.matrix.col_mut(j)[rows.clone()].fill(ring.zero()));
                return Ok(());
            }
            let open = self.remove(|pivot| pivot.is_none()).matrix;
            self.absorb(ring, open, &mut |labels, column| {
                let sizes = window(labels).map(|place| (place, ring.size(&column[place])));
                let (place, size) = sizes.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|_| left > 0)?;
                (size >= best - slack && size > noise).then(|| left -= 1).map(|()| place)
            });
        }
    }

    /// The same relations with these pivots, over an exact field; `None` if they cannot be.
    pub fn with_pivots<A: Arithmetic<Elem = E>>(mut self, ring: &A, pivots: &[usize]) -> Option<Self> {
        let wanted = |monomial: &usize| pivots.binary_search(monomial).is_ok();
        let wrong = self.remove(|pivot| !pivot.as_ref().is_some_and(wanted));
        if wrong.pivots.is_empty() {
            return Some(self);
        }
        // The monomials that lose their pivots are rows again.
        let mut free: Vec<_> = self.free.iter().copied().chain(wrong.pivots.iter().flatten().copied()).collect();
        free.sort_unstable();
        let widened = |part: &Self| {
            let (mut matrix, rows) = (ring.zeros(free.len(), part.matrix.cols), places(&free, &part.free));
            for (j, pivot) in part.pivots.iter().enumerate() {
                rows.iter().zip(part.matrix.col(j)).for_each(|(&row, entry)| matrix[(row, j)] = entry.clone());
                pivot.iter().flat_map(|pivot| free.binary_search(pivot)).for_each(|row| matrix[(row, j)] = ring.one());
            }
            matrix
        };
        let (matrix, relations) = (widened(&self), widened(&wrong));
        let mut this = Self { free, matrix, pivots: self.pivots };
        this.absorb(ring, relations, &mut |labels, column| {
            (0..labels.len()).rfind(|&i| wanted(&labels[i]) && !ring.is_zero(&column[i]))
        });
        this.pivots.iter().all(Option::is_some).then_some(this)
    }

    /// The pivots, increasing, each with its column.
    pub fn sorted_pivots(&self) -> Vec<(usize, usize)> {
        let mut pivots: Vec<_> = self.pivots.iter().enumerate().filter_map(|(j, pivot)| Some(((*pivot)?, j))).collect();
        pivots.sort_unstable();
        pivots
    }
}
