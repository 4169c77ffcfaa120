//! Gauss–Jordan elimination of relations, which are columns, by halves so that its time goes to the product.

use std::ops::Range;

use super::rows::{accumulate_rows, as_range, filled_if_dense, nonzero_rows_among, places};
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
        Self {
            free,
            pivots: vec![None; matrix.cols],
            matrix,
        }
    }

    /// Takes the columns in order, reduces each by those before it, and lets `choose` give it a pivot.
    /// The row of a pivot stays, as zeros, until there are enough of them to be worth dropping.
    fn sweep<A: Arithmetic<Elem = E>>(
        ring: &A,
        free: Vec<usize>,
        mut matrix: Mat<E>,
        choose: &mut Choose<'_, E>,
    ) -> Self {
        if matrix.cols > 1 {
            let right = matrix.split_off(matrix.cols / 2);
            let mut left = Self::sweep(ring, free.clone(), matrix, choose);
            let right = left.reduce(ring, &free, right);
            left.join(
                ring,
                Self::sweep(ring, left.free.clone(), right, choose),
                left.free.len() / 16,
            );
            return left;
        }
        let place = (matrix.cols == 1)
            .then(|| choose(&free, &matrix.data))
            .flatten();
        if let Some(place) = place {
            let entry = std::mem::replace(&mut matrix.data[place], ring.zero());
            ring.divide(&mut matrix.data, &entry);
        }
        Self {
            pivots: vec![place.map(|place| free[place]); matrix.cols],
            free,
            matrix,
        }
    }

    /// Takes in relations that these have reduced, and drops the rows of pivots if they are more than `few`.
    fn join<A: Arithmetic<Elem = E>>(&mut self, ring: &A, mut new: Self, few: usize) {
        let mut stale: Vec<_> = self
            .pivots
            .iter()
            .chain(&new.pivots)
            .flatten()
            .copied()
            .collect();
        stale.retain(|pivot| new.free.binary_search(pivot).is_ok());
        if stale.len() > few {
            stale.sort_unstable();
            let kept: Vec<_> = (0..new.free.len())
                .filter(|&row| stale.binary_search(&new.free[row]).is_err())
                .collect();
            new.matrix.retain_rows(&kept);
            new.free = kept.into_iter().map(|row| new.free[row]).collect();
        }
        self.matrix = new.reduce(
            ring,
            &self.free,
            std::mem::replace(&mut self.matrix, Mat::with_rows(0)),
        );
        self.matrix.append(new.matrix);
        self.pivots.extend(new.pivots);
        self.free = new.free;
    }

    /// `other`, whose rows are the monomials `labels`, with the pivots replaced.
    pub fn reduce<A: Arithmetic<Elem = E>>(
        &self,
        ring: &A,
        labels: &[usize],
        mut other: Mat<E>,
    ) -> Mat<E> {
        // Relations in the order of their pivots are all but triangular, so much of either factor is zero.
        let occurs = |&row: &usize| (0..other.cols).any(|j| !ring.is_zero(&other[(row, j)]));
        let place = |pivot: &usize| labels.binary_search(pivot).ok().filter(occurs);
        let (used, rows): (Vec<_>, Vec<_>) = self
            .pivots
            .iter()
            .enumerate()
            .filter_map(|(j, pivot)| Some((j, place(pivot.as_ref()?)?)))
            .unzip();
        let weights = Mat::from_fn(rows.len(), other.cols, |i, j| {
            std::mem::replace(&mut other[(rows[i], j)], ring.zero())
        });
        if labels.len() > self.free.len() {
            other.retain_rows(&places(labels, &self.free));
        }
        if used.is_empty() {
            return other;
        }
        let gathered;
        let touched = filled_if_dense(nonzero_rows_among(
            ring,
            used.iter().map(|&j| self.matrix.col(j)),
        ));
        let relations = match (as_range(&touched), as_range(&used)) {
            (Some(rows), Some(cols)) => self.matrix.block(rows, cols),
            _ => {
                gathered = self.matrix.select(&touched, used);
                gathered.view()
            }
        };
        accumulate_rows(
            ring,
            &mut other,
            &touched,
            Sign::Minus,
            relations,
            weights.view(),
        );
        other
    }

    /// Adds relations among the free monomials.
    pub fn absorb<A: Arithmetic<Elem = E>>(
        &mut self,
        ring: &A,
        relations: Mat<E>,
        choose: &mut Choose<'_, E>,
    ) {
        self.join(
            ring,
            Self::sweep(ring, self.free.clone(), relations, choose),
            0,
        );
    }

    /// Takes out the relations whose pivots `unwanted` picks.
    pub fn remove(&mut self, unwanted: impl Fn(Option<usize>) -> bool) -> Self {
        let (taken, kept): (Vec<_>, Vec<_>) =
            (0..self.pivots.len()).partition(|&j| unwanted(self.pivots[j]));
        if kept.is_empty() {
            let empty = Self {
                free: self.free.clone(),
                matrix: Mat::with_rows(self.free.len()),
                pivots: Vec::new(),
            };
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
        let (mut left, slack) = (
            rank.unwrap_or(usize::MAX),
            if ring.reflects() { 2.0 } else { 0.0 },
        );
        let window = |labels: &[usize]| {
            labels.partition_point(|&m| m < range.start)..labels.partition_point(|&m| m < range.end)
        };
        loop {
            let (rows, open) = (
                window(&self.free),
                (0..self.pivots.len())
                    .filter(|&j| self.pivots[j].is_none())
                    .collect::<Vec<_>>(),
            );
            let best = open
                .iter()
                .map(|&j| ring.largest(&self.matrix.col(j)[rows.clone()]).1)
                .fold(NEGLIGIBLE, f64::max);
            if best == f64::INFINITY || (best <= noise && rank.is_some() && left > 0) {
                return Err(undecided());
            } else if left == 0 && best > NEGLIGIBLE && !ring.reflects() {
                return Err(crate::shadow::unlucky());
            } else if left == 0 || best <= noise {
                open.iter()
                    .for_each(|&j| self.matrix.col_mut(j)[rows.clone()].fill(ring.zero()));
                return Ok(());
            }
            let open = self.remove(|pivot| pivot.is_none()).matrix;
            self.absorb(ring, open, &mut |labels, column| {
                let sizes = window(labels).map(|place| (place, ring.size(&column[place])));
                let (place, size) = sizes
                    .max_by(|a, b| a.1.total_cmp(&b.1))
                    .filter(|_| left > 0)?;
                (size >= best - slack && size > noise)
                    .then(|| left -= 1)
                    .map(|()| place)
            });
        }
    }

    /// The same relations with these pivots, over an exact field; `None` if they cannot be.
    pub fn with_pivots<A: Arithmetic<Elem = E>>(
        mut self,
        ring: &A,
        pivots: &[usize],
    ) -> Option<Self> {
        let wanted = |monomial: &usize| pivots.binary_search(monomial).is_ok();
        let wrong = self.remove(|pivot| !pivot.as_ref().is_some_and(wanted));
        if wrong.pivots.is_empty() {
            return Some(self);
        }
        // The monomials that lose their pivots are rows again.
        let mut free: Vec<_> = self
            .free
            .iter()
            .copied()
            .chain(wrong.pivots.iter().flatten().copied())
            .collect();
        free.sort_unstable();
        let widened = |part: &Self| {
            let (mut matrix, rows) = (
                ring.zeros(free.len(), part.matrix.cols),
                places(&free, &part.free),
            );
            for (j, pivot) in part.pivots.iter().enumerate() {
                rows.iter()
                    .zip(part.matrix.col(j))
                    .for_each(|(&row, entry)| matrix[(row, j)] = entry.clone());
                pivot
                    .iter()
                    .flat_map(|pivot| free.binary_search(pivot))
                    .for_each(|row| matrix[(row, j)] = ring.one());
            }
            matrix
        };
        let (matrix, relations) = (widened(&self), widened(&wrong));
        let mut this = Self {
            free,
            matrix,
            pivots: self.pivots,
        };
        this.absorb(ring, relations, &mut |labels, column| {
            (0..labels.len()).rfind(|&i| wanted(&labels[i]) && !ring.is_zero(&column[i]))
        });
        this.pivots.iter().all(Option::is_some).then_some(this)
    }

    /// The pivots, increasing, each with its column.
    pub fn sorted_pivots(&self) -> Vec<(usize, usize)> {
        let mut pivots: Vec<_> = self
            .pivots
            .iter()
            .enumerate()
            .filter_map(|(j, pivot)| Some(((*pivot)?, j)))
            .collect();
        pivots.sort_unstable();
        pivots
    }
}
