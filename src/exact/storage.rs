//! The entries of a matrix, as they were written.

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use dashu_int::IBig;

use super::expression::{Expression, Number};
use crate::kernel::{Mat, Residues, share_columns, to_integer};

#[derive(Clone, Debug)]
pub enum Entry {
    Number(Number),
    Expression(Box<Expression>),
}

#[derive(Clone, Debug)]
pub enum Cell {
    Entry(Entry),
    /// An integer whose words are among those of its row, which saves large files most of their memory.
    Integer {
        negative: bool,
        words: Range<u32>,
    },
}

#[derive(Clone, Debug, Default)]
pub struct Row {
    pub cells: Vec<Cell>,
    pub words: Vec<u64>,
    /// The line that it starts on.
    pub line: usize,
}

impl Row {
    fn integer(&self, negative: bool, words: &Range<u32>) -> IBig {
        let magnitude = IBig::from(to_integer(
            &self.words[words.start as usize..words.end as usize],
        ));
        if negative { -magnitude } else { magnitude }
    }
}

#[derive(Clone, Debug)]
pub enum Storage {
    Rows(Vec<Row>),
    /// Each with its line. Nothing is made of the others until it is known that they fit in memory.
    Listed(HashMap<(usize, usize), (Entry, usize)>),
}

impl Storage {
    /// An entry and its line; `None` for a zero that is not listed.
    #[inline]
    pub fn entry(&self, row: usize, col: usize) -> Option<(Cow<'_, Entry>, usize)> {
        let row = match self {
            Self::Rows(rows) => &rows[row],
            Self::Listed(entries) => {
                return entries
                    .get(&(row, col))
                    .map(|(entry, line)| (Cow::Borrowed(entry), *line));
            }
        };
        let entry = match &row.cells[col] {
            Cell::Entry(entry) => Cow::Borrowed(entry),
            Cell::Integer { negative, words } => Cow::Owned(Entry::Number(Number::Long(Box::new(
                row.integer(*negative, words).into(),
            )))),
        };
        Some((entry, row.line))
    }

    /// The transpose in a ring of residues, if every entry is written as an integer.
    pub fn transposed_residues<R: Residues>(&self, ring: &R) -> Option<Mat<R::Elem>> {
        let Self::Rows(rows) = self else { return None };
        let residue = |row: &Row, cell: &Cell| match cell {
            Cell::Entry(Entry::Number(Number::Decimal(integer, 0))) => Some(ring.integer(*integer)),
            Cell::Entry(Entry::Number(Number::Long(value))) if value.is_int() => {
                Some(ring.long_integer(value.numerator()))
            }
            Cell::Integer { negative, words } => {
                Some(ring.long_integer(&row.integer(*negative, words)))
            }
            Cell::Entry(_) => None,
        };
        let (cols, is_complete) = (rows.first()?.cells.len(), AtomicBool::new(true));
        let mut matrix = ring.zeros(cols, rows.len());
        share_columns(matrix.view_mut(), 16 * cols, &|mut block, first| {
            for (j, row) in rows[first..][..block.cols].iter().enumerate() {
                let mut slots = block.col_mut(j).iter_mut().zip(&row.cells);
                if slots
                    .try_for_each(|(slot, cell)| residue(row, cell).map(|value| *slot = value))
                    .is_none()
                {
                    return is_complete.store(false, Ordering::Relaxed);
                }
            }
        });
        is_complete.into_inner().then_some(matrix)
    }
}

const _: () = assert!(
    size_of::<Cell>() <= 16,
    "the largest files have millions of cells"
);
