//! The entries of a matrix, as they were written.

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use dashu_int::IBig;
use smallvec::smallvec;

use super::expression::{Expression, Number, Term};
use crate::field::{Cx, Rational};
use crate::kernel::{Mat, Residues, share_columns, to_integer};

/// About the products of words that reducing one entry costs, which decides if threads pay.
const WORK_PER_RESIDUE: usize = 16;

#[derive(Clone, Debug)]
pub enum Entry {
    Number(Number),
    Expression(Box<Expression>),
}

impl From<Expression> for Entry {
    fn from(expression: Expression) -> Self {
        match expression.as_rational() {
            Some(value) => Self::Number(Number::of_rational(value)),
            None => Self::Expression(Box::new(expression)),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Cell {
    Entry(Entry),
    /// An integer whose words are among those of its row, which saves large files most of their
    /// memory.
    Integer {
        negative: bool,
        words: Range<u32>,
    },
    /// A finite float, which stands for its exact value.
    #[cfg_attr(
        not(feature = "dynamic"),
        expect(dead_code, reason = "only a front end hands over floats")
    )]
    Float(f64),
    /// The same for a pair of them, whose bits are among the words of the row from this place on.
    #[cfg_attr(
        not(feature = "dynamic"),
        expect(dead_code, reason = "only a front end hands over floats")
    )]
    Complex(u32),
}

/// The index of the imaginary unit, which is the only name that floats need.
const IMAGINARY_UNIT: u32 = 0;

const _: () = assert!(
    size_of::<Cell>() <= 16,
    "the largest files have millions of cells"
);

#[derive(Clone, Debug, Default)]
pub struct Row {
    pub cells: Vec<Cell>,
    pub words: Vec<u64>,
    /// The line that it starts on.
    pub line: usize,
}

impl Row {
    fn integer(&self, negative: bool, words: &Range<u32>) -> IBig {
        let words = &self.words[words.start as usize..words.end as usize];
        let magnitude = IBig::from(to_integer(words));
        if negative { -magnitude } else { magnitude }
    }

    #[inline]
    fn entry(&self, col: usize) -> Cow<'_, Entry> {
        match &self.cells[col] {
            Cell::Entry(entry) => Cow::Borrowed(entry),
            Cell::Integer { negative, words } => {
                let value = Box::new(self.integer(*negative, words).into());
                Cow::Owned(Entry::Number(Number::Long(value)))
            }
            Cell::Float(x) => Cow::Owned(Entry::Number(Number::Long(Box::new(exact(*x))))),
            Cell::Complex(place) => {
                let Cx { re, im } = self.complex(*place);
                let mut expression = Expression::number(exact(re));
                expression.numerator.terms.push(Term {
                    powers: smallvec![(IMAGINARY_UNIT, 1)],
                    coefficient: exact(im),
                });
                Cow::Owned(Entry::Expression(Box::new(expression)))
            }
        }
    }

    fn complex(&self, place: u32) -> Cx<f64> {
        let [re, im] = [0, 1].map(|part| f64::from_bits(self.words[place as usize + part]));
        Cx { re, im }
    }

    /// Fills `residues` from the cells. `None` at the first that is not written as an integer.
    fn reduce<R: Residues>(&self, ring: &R, residues: &mut [R::Elem]) -> Option<()> {
        for (residue, cell) in residues.iter_mut().zip(&self.cells) {
            *residue = match cell {
                Cell::Entry(Entry::Number(Number::Decimal(integer, 0))) => ring.integer(*integer),
                Cell::Entry(Entry::Number(Number::Long(value))) if value.is_int() => {
                    ring.long_integer(value.numerator())
                }
                Cell::Integer { negative, words } => {
                    ring.long_integer(&self.integer(*negative, words))
                }
                Cell::Entry(_) | Cell::Float(_) | Cell::Complex(_) => return None,
            };
        }
        Some(())
    }
}

fn exact(float: f64) -> Rational {
    float.try_into().expect("the float is finite")
}

#[derive(Clone, Debug)]
pub enum Storage {
    Rows(Vec<Row>),
    /// Some entries, each with its line. The zeros are not made until they are known to fit in
    /// memory.
    Listed(HashMap<(usize, usize), (Entry, usize)>),
}

impl Storage {
    /// An entry and its line; `None` for a zero that is not listed.
    #[inline]
    pub fn entry(&self, row: usize, col: usize) -> Option<(Cow<'_, Entry>, usize)> {
        match self {
            Self::Rows(rows) => Some((rows[row].entry(col), rows[row].line)),
            Self::Listed(entries) => {
                let (entry, line) = entries.get(&(row, col))?;
                Some((Cow::Borrowed(entry), *line))
            }
        }
    }

    /// An entry that was handed over as floats.
    #[inline]
    pub fn floats(&self, row: usize, col: usize) -> Option<Cx<f64>> {
        let Self::Rows(rows) = self else {
            return None;
        };
        match rows[row].cells[col] {
            Cell::Float(x) => Some(Cx::real(x)),
            Cell::Complex(place) => Some(rows[row].complex(place)),
            _ => None,
        }
    }

    /// The transpose in a ring of residues, if every entry is written as an integer.
    pub fn transposed_residues<R: Residues>(&self, ring: &R) -> Option<Mat<R::Elem>> {
        let Self::Rows(rows) = self else {
            return None;
        };
        let row_length = rows.first()?.cells.len();
        let mut transpose = ring.zeros(row_length, rows.len());
        let all_are_integers = AtomicBool::new(true);
        let work = WORK_PER_RESIDUE * row_length;
        share_columns(transpose.view_mut(), work, &|mut block, first| {
            for (j, row) in rows[first..][..block.cols].iter().enumerate() {
                if row.reduce(ring, block.col_mut(j)).is_none() {
                    all_are_integers.store(false, Ordering::Relaxed);
                    return;
                }
            }
        });
        all_are_integers.into_inner().then_some(transpose)
    }
}
