//! Increasing lists of rows, by which products skip what is zero.

use std::ops::Range;

use crate::kernel::{Arithmetic, Mat, Sign, View};

/// Gathering rows costs about as much as a product with one more row for every so many.
const ROWS_PER_GAP: usize = 4;

/// The rows from 0 up to `count`.
#[inline(never)]
pub fn all_rows(count: usize) -> Vec<usize> {
    (0..count).collect()
}

/// The rows up to `count` that are not among some increasing `rows`.
pub fn other_rows(count: usize, rows: &[usize]) -> Vec<usize> {
    let mut rows = rows.iter().peekable();
    (0..count)
        .filter(|row| rows.next_if_eq(&row).is_none())
        .collect()
}

/// The labels at some `rows`.
#[inline(never)]
pub fn labels_at(labels: &[usize], rows: &[usize]) -> Vec<usize> {
    rows.iter().map(|&row| labels[row]).collect()
}

/// How many of the increasing `labels` are below `label`, which is its row if it is among them.
pub fn row_of(labels: &[usize], label: usize) -> usize {
    labels.partition_point(|&other| other < label)
}

/// The rows of `some` increasing labels among all the `labels`.
#[inline(never)]
pub fn rows_of(labels: &[usize], some: &[usize]) -> Vec<usize> {
    let mut rows = Vec::with_capacity(some.len());
    let mut row = 0;
    for &label in some {
        while row < labels.len() && labels[row] < label {
            row += 1;
        }
        rows.push(row);
    }
    rows
}

/// The rows whose labels lie in a `range`.
pub fn rows_in(labels: &[usize], range: &Range<usize>) -> Range<usize> {
    row_of(labels, range.start)..row_of(labels, range.end)
}

fn span(rows: &[usize]) -> Range<usize> {
    match (rows.first(), rows.last()) {
        (Some(&first), Some(&last)) => first..last + 1,
        _ => 0..0,
    }
}

/// The rows as a range, if they have no gap.
pub fn as_range(rows: &[usize]) -> Option<Range<usize>> {
    let span = span(rows);
    (span.len() == rows.len()).then_some(span)
}

/// The rows with their gaps filled, if those cost less than it does to gather the others.
pub fn filled_if_dense(rows: Vec<usize>) -> Vec<usize> {
    let span = span(&rows);
    let gaps = span.len() - rows.len();
    if ROWS_PER_GAP * gaps <= rows.len() {
        span.collect()
    } else {
        rows
    }
}

/// The rows of `a` that are not all zero.
pub fn nonzero_rows<A: Arithmetic>(ring: &A, a: &Mat<A::Elem>) -> Vec<usize> {
    nonzero_rows_among(ring, a, &all_rows(a.cols))
}

/// The rows of `a` that are not zero in all of some `columns`.
#[inline(never)]
pub fn nonzero_rows_among<A: Arithmetic>(
    ring: &A,
    a: &Mat<A::Elem>,
    columns: &[usize],
) -> Vec<usize> {
    let mut zero_rows = all_rows(a.rows);
    for &j in columns {
        let column = a.col(j);
        let mut kept = 0;
        for k in 0..zero_rows.len() {
            if ring.is_zero(&column[zero_rows[k]]) {
                zero_rows[kept] = zero_rows[k];
                kept += 1;
            }
        }
        zero_rows.truncate(kept);
    }
    other_rows(a.rows, &zero_rows)
}

/// Some `columns` of `a`.
#[inline(never)]
pub fn columns_of<E: Clone>(a: &Mat<E>, columns: &[usize]) -> Mat<E> {
    a.select_cols(columns.iter().copied())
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
        ring.accumulate(c.block_mut(rows, 0..c.cols), sign, a, b);
        return;
    }
    let mut part = c.select_rows(rows);
    ring.accumulate(part.view_mut(), sign, a, b);
    for j in 0..c.cols {
        let column = c.col_mut(j);
        for (k, entry) in part.col_mut(j).iter_mut().enumerate() {
            std::mem::swap(&mut column[rows[k]], entry);
        }
    }
}
