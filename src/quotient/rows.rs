//! Increasing lists of rows, by which products skip what is zero.

use std::ops::Range;

use crate::kernel::{Arithmetic, Mat, Sign, View};

/// Where each of some increasing `labels` is among `all`.
pub fn places(all: &[usize], labels: &[usize]) -> Vec<usize> {
    let mut place = 0;
    let find = |&label: &usize| {
        place += all[place..]
            .iter()
            .take_while(|&&other| other < label)
            .count();
        place
    };
    labels.iter().map(find).collect()
}

/// The rows of `a` that are not all zero.
pub fn nonzero_rows<A: Arithmetic>(ring: &A, a: &Mat<A::Elem>) -> Vec<usize> {
    nonzero_rows_among(ring, (0..a.cols).map(|j| a.col(j)))
}

/// The same of some `columns`.
pub fn nonzero_rows_among<'a, A: Arithmetic>(
    ring: &A,
    mut columns: impl Iterator<Item = &'a [A::Elem]>,
) -> Vec<usize> {
    let Some(first) = columns.next() else {
        return Vec::new();
    };
    let mut zero: Vec<_> = (0..first.len())
        .filter(|&i| ring.is_zero(&first[i]))
        .collect();
    columns.for_each(|column| zero.retain(|&i| ring.is_zero(&column[i])));
    let mut zero = zero.into_iter().peekable();
    (0..first.len())
        .filter(|i| zero.next_if_eq(i).is_none())
        .collect()
}

fn span(rows: &[usize]) -> Range<usize> {
    rows.first()
        .zip(rows.last())
        .map_or(0..0, |(&first, &last)| first..last + 1)
}

/// The rows as a range, if they have no gap.
pub fn as_range(rows: &[usize]) -> Option<Range<usize>> {
    Some(span(rows)).filter(|span| span.len() == rows.len())
}

/// The rows with their gaps filled, if those cost less than it does to gather the others.
pub fn filled_if_dense(rows: Vec<usize>) -> Vec<usize> {
    if 4 * span(&rows).len() <= 5 * rows.len() {
        span(&rows).collect()
    } else {
        rows
    }
}

/// Adds ±A·B to some `rows` of C.
pub fn accumulate_rows<A: Arithmetic>(
    ring: &A,
    c: &mut Mat<A::Elem>,
    rows: &[usize],
    sign: Sign,
    a: View<'_, A::Elem>,
    b: View<'_, A::Elem>,
) {
    if let Some(rows) = as_range(rows) {
        return ring.accumulate(c.block_mut(rows, 0..c.cols), sign, a, b);
    }
    let mut part = c.select_rows(rows);
    ring.accumulate(part.view_mut(), sign, a, b);
    for j in 0..c.cols {
        let column = c.col_mut(j);
        rows.iter()
            .zip(part.col_mut(j))
            .for_each(|(&i, entry)| std::mem::swap(&mut column[i], entry));
    }
}
