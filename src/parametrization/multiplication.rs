//! The product with a linear form, laid out to act on many functionals in turn.
//!
//! Most products with a basis element are basis elements again, and symmetries confine the others
//! to a small part of the basis. Only the rest is stored.

use crate::kernel::{Arithmetic, Mat, Word};
use crate::quotient::Quotient;

/// The matrix of the product with t = Σ weightᵢ·xᵢ.
pub struct Multiplication {
    /// The entries of the columns that have few.
    entries: Vec<Entry>,
    /// The other columns.
    blocks: Vec<Block>,
}

struct Entry {
    row: usize,
    column: usize,
    value: u64,
}

/// Some columns, on the rows where any of them is not zero.
struct Block {
    rows: Vec<usize>,
    columns: Vec<usize>,
    matrix: Mat<u64>,
}

impl Multiplication {
    pub fn new(ring: &Word, quotient: &Quotient<u64>, weights: &[u64]) -> Self {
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
                let rows: Vec<_> = (0..size).filter(|&row| product[row] != 0).collect();
                if rows.len() <= weights.len() {
                    for row in rows {
                        let value = product[row];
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
    pub fn add_composite(&self, ring: &Word, functional: &[u64], sum: &mut [u64]) {
        for &Entry { row, column, value } in &self.entries {
            sum[column] = ring.add(&sum[column], &ring.mul(&value, &functional[row]));
        }
        let mut values = Vec::new();
        for block in &self.blocks {
            values.clear();
            values.extend(block.rows.iter().map(|&row| functional[row]));
            let Some(first) = values.iter().position(|&value| value != 0) else {
                continue;
            };
            for (j, &column) in block.columns.iter().enumerate() {
                let value = ring.dot(&block.matrix.col(j)[first..], &values[first..]);
                sum[column] = ring.add(&sum[column], &value);
            }
        }
    }
}
