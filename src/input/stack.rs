//! Several written matrices as one, side by side, so that they share a field and a shadow.

use std::borrow::Cow;

use super::expression::Number;
use super::matrix::ExactMatrix;
use super::storage::{Cell, Entry, Row, Storage};
use super::vocabulary::Vocabulary;
use crate::modular::shadow::Layout;

impl ExactMatrix {
    /// For `matrices` with as many rows, whose names have all been bound in one field.
    pub(crate) fn side_by_side(matrices: &[&Self], layout: Layout) -> Self {
        let mut vocabulary = Vocabulary::default();
        let mut rows = vec![Row::default(); matrices[0].shape().0];
        let mut tolerances = Vec::new();
        let mut width = 0;
        for matrix in matrices {
            let new_indices = vocabulary.take_in(&matrix.vocabulary);
            let cols = matrix.shape().1;
            for (i, row) in rows.iter_mut().enumerate() {
                let entries = (0..cols).map(|j| renamed_entry(matrix, (i, j), &new_indices));
                row.cells.extend(entries.map(Cell::Entry));
                row.line = i + 1;
            }
            for (columns, tolerance) in &matrix.tolerances {
                tolerances.push((width + columns.start..width + columns.end, *tolerance));
            }
            width += cols;
        }
        let fingerprint = matrices
            .iter()
            .fold(0u64, |hash, x| hash.rotate_left(7) ^ x.fingerprint);
        let mut stack = Self::new(
            vocabulary,
            (rows.len(), width),
            Storage::Rows(rows),
            fingerprint,
        );
        stack.inexact = matrices.iter().any(|matrix| matrix.inexact);
        stack.tolerances = tolerances;
        stack.layout = layout;
        stack
    }
}

fn renamed_entry(matrix: &ExactMatrix, (i, j): (usize, usize), new_indices: &[u32]) -> Entry {
    let found = matrix.storage.entry(i, j);
    let zero = Cow::Owned(Entry::Number(Number::Decimal(0, 0)));
    let mut entry = found.map_or(zero, |(entry, _)| entry).into_owned();
    if let Entry::Expression(expression) = &mut entry {
        expression.rename(new_indices);
    }
    entry
}

impl Vocabulary {
    /// Adds the names and the errors of another. Returns the index here of each of its names.
    fn take_in(&mut self, other: &Self) -> Vec<u32> {
        let errors = [self.errors, other.errors].into_iter().flatten();
        self.errors = errors.max_by_key(|&(.., exponent)| exponent.abs());
        self.radii = self.radii.or(other.radii);
        let mut indices = Vec::new();
        for name in &other.names {
            let known = self.names.iter().position(|known| known.text == name.text);
            indices.push(known.unwrap_or(self.names.len()) as u32);
            if known.is_none() {
                self.names.push(name.clone());
            }
        }
        indices
    }
}
