//! The product with a linear form, laid out to act on many functionals in turn.
//!
//! Most products with a basis element are basis elements again, and symmetries confine the others
//! to a small part of the basis. Only the rest is stored.

use crate::kernel::{Arithmetic, Mat};
use crate::quotient::Quotient;

/// The matrix of the product with t = Σ weightᵢ·xᵢ.
pub struct Multiplication<E> {
    /// The entries of the columns that have few.
    entries: Vec<Entry<E>>,
    /// The other columns.
    blocks: Vec<Block<E>>,
}

struct Entry<E> {
    row: usize,
    column: usize,
    value: E,
}

/// Some columns, on the rows where any of them is not zero.
struct Block<E> {
    rows: Vec<usize>,
    columns: Vec<usize>,
    matrix: Mat<E>,
}

impl<E: Clone> Multiplication<E> {
    pub fn new<A: Arithmetic<Elem = E>>(ring: &A, quotient: &Quotient<E>, weights: &[E]) -> Self {
        let size = quotient.basis.len();
        let mut entries = Vec::new();
        let mut blocks = Vec::new();
        let mut start = 0;
        // The products of one degree have much the same support.
        for level in quotient.basis.chunk_by(|a, b| a.degree() == b.degree()) {
            let mut columns = Vec::new();
            let mut matrix = Mat::with_rows(size);
            let mut is_used = vec![false; size];
            for column in start..start + level.len() {
                let product = quotient.combined(ring, weights, column);
                let rows: Vec<_> = (0..size)
                    .filter(|&row| !ring.is_zero(&product[row]))
                    .collect();
                if rows.len() <= weights.len() {
                    for row in rows {
                        let value = product[row].clone();
                        entries.push(Entry { row, column, value });
                    }
                    continue;
                }
                for row in rows {
                    is_used[row] = true;
                }
                columns.push(column);
                matrix.push_col(&product);
            }
            start += level.len();
            if !columns.is_empty() {
                let rows: Vec<_> = (0..size).filter(|&row| is_used[row]).collect();
                let matrix = matrix.select_rows(&rows);
                blocks.push(Block {
                    rows,
                    columns,
                    matrix,
                });
            }
        }
        Self { entries, blocks }
    }

    /// Adds the functional a ↦ `functional`(t·a) to `sum`. Both are given on the basis.
    pub fn add_composite<A: Arithmetic<Elem = E>>(
        &self,
        ring: &A,
        functional: &[E],
        sum: &mut [E],
    ) {
        for &Entry {
            row,
            column,
            ref value,
        } in &self.entries
        {
            sum[column] = ring.add(&sum[column], &ring.mul(value, &functional[row]));
        }
        let mut values = Vec::new();
        for block in &self.blocks {
            values.clear();
            values.extend(block.rows.iter().map(|&row| functional[row].clone()));
            let Some(first) = values.iter().position(|value| !ring.is_zero(value)) else {
                continue;
            };
            for (j, &column) in block.columns.iter().enumerate() {
                let value = ring.dot(&block.matrix.col(j)[first..], &values[first..]);
                sum[column] = ring.add(&sum[column], &value);
            }
        }
    }
}
