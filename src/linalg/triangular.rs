//! Triangular systems with ones on the diagonal, halved until their time goes to the product.

use std::ops::Range;

use crate::kernel::{Arithmetic, Sign, View, ViewMut};

/// Up to this order a system is solved entry by entry.
const SMALL: usize = 8;

/// Up to this order, a system with `MANY_COLUMNS` is solved a row at a time.
const SMALL_BY_ROWS: usize = 12;
const MANY_COLUMNS: usize = 32;

/// The rows of a tile of the product.
const TILE_ROWS: usize = 24;

/// Which half of a square block counts. The rest is not read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Half {
    Lower,
    Upper,
}

impl Half {
    /// The row that is solved at this `step` of a system of order `n`, and those known by then.
    fn row_at(self, step: usize, n: usize) -> (usize, Range<usize>) {
        match self {
            Self::Lower => (step, 0..step),
            Self::Upper => (n - 1 - step, n - step..n),
        }
    }

    /// The rows that are solved first and those that follow, which fill whole tiles if they can.
    fn split(self, n: usize) -> (Range<usize>, Range<usize>) {
        let later = if n > 32 {
            (n / 2).next_multiple_of(TILE_ROWS)
        } else {
            n / 2
        };
        match self {
            Self::Lower => (0..n - later, n - later..n),
            Self::Upper => (later..n, 0..later),
        }
    }
}

/// Overwrites B with T⁻¹·B, on this thread.
pub fn substitute<A: Arithmetic>(
    ring: &A,
    half: Half,
    t: View<'_, A::Elem>,
    mut b: ViewMut<'_, A::Elem>,
) {
    let n = t.rows;
    if n <= SMALL_BY_ROWS && b.cols >= MANY_COLUMNS {
        by_rows(ring, half, t, b);
    } else if n <= SMALL {
        by_entries(ring, half, t, b);
    } else if b.cols > 0 {
        let (first, second) = half.split(n);
        let corner = t.block(first.clone(), first.clone());
        substitute(ring, half, corner, b.rows_mut(first.clone()));
        let solved = b.rows_mut(first.clone()).view().to_mat();
        let weights = t.block(second.clone(), first);
        ring.product(
            b.rows_mut(second.clone()),
            Sign::Minus,
            weights,
            solved.view(),
        );
        let corner = t.block(second.clone(), second.clone());
        substitute(ring, half, corner, b.rows_mut(second));
    }
}

fn part_of_row<E: Clone>(t: View<'_, E>, i: usize, columns: Range<usize>) -> Vec<E> {
    columns.map(|j| t[(i, j)].clone()).collect()
}

fn by_entries<A: Arithmetic>(
    ring: &A,
    half: Half,
    t: View<'_, A::Elem>,
    mut b: ViewMut<'_, A::Elem>,
) {
    for step in 1..t.rows {
        let (i, known) = half.row_at(step, t.rows);
        let weights = part_of_row(t, i, known.clone());
        for j in 0..b.cols {
            let column = b.col_mut(j);
            column[i] = ring.sub(&column[i], &ring.dot(&weights, &column[known.clone()]));
        }
    }
}

/// As columns, the rows of B are long enough for the vector kernels.
fn by_rows<A: Arithmetic>(ring: &A, half: Half, t: View<'_, A::Elem>, mut b: ViewMut<'_, A::Elem>) {
    let n = t.rows;
    let mut rows = b.view().transpose();
    for step in 1..n {
        let (i, known) = half.row_at(step, n);
        let (left, right) = rows.view_mut().split_cols(i.max(known.start));
        let (target, solved) = match half {
            Half::Lower => (right.into_block(0..b.cols, 0..1), left),
            Half::Upper => (left.into_block(0..b.cols, i..i + 1), right),
        };
        let weights = part_of_row(t, i, known);
        ring.product(target, Sign::Minus, solved.view(), View::column(&weights));
    }
    for j in 0..b.cols {
        for (i, entry) in b.col_mut(j).iter_mut().enumerate() {
            std::mem::swap(entry, &mut rows[(j, i)]);
        }
    }
}
