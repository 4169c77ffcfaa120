//! The memory of an answer about a matrix. Its [`Value`]s may take several times more than the
//! work did, and that is known before the work starts.

use super::commands::Job;
use super::element::Element;
use super::settings::Command;
use super::value::Value;
use crate::error::Result;
use crate::field::FieldExt;
use crate::input::{Accuracy, ExactMatrix};

/// Beside an element and its value: their text, and the entry of the input that is still held.
const BYTES_BESIDE_AN_ENTRY: usize = 96;

/// A proven ball of R or C: in binary, in decimal, and as a value.
const BYTES_OF_A_BALL: usize = 430;

impl Job<'_> {
    /// Refuses if the answer about these `matrices` would not fit in memory.
    pub fn afford_answer<F: Element>(&self, matrices: &[ExactMatrix]) -> Result<()> {
        let (rows, cols) = matrices[0].shape();
        let [m, n] = [rows as f64, cols as f64];
        let entries = match (self.command, matrices) {
            (Command::Linsolve, [_, b]) => n * b.shape().1 as f64,
            (Command::Qr, _) => m * m + m * n,
            (Command::Svd, _) => m * m + n * n,
            (Command::Nullspace, _) => n * (n - m).max(0.0),
            // The others refuse a matrix that is not square.
            _ if rows != cols => 0.0,
            (Command::Inverse, _) => n * n,
            (Command::Schur | Command::Slopes, _) => 2.0 * n * n,
            // The text of the summary keeps the vectors too.
            (Command::Eigen, _) => 1.5 * n * n,
            _ => 0.0,
        };
        let is_proven = matches!(self.command, Command::Inverse | Command::Linsolve)
            && matrices.iter().any(|a| a.accuracy() != Accuracy::Inexact);
        let mut bytes = size_of::<Value>() + size_of::<F>() + BYTES_BESIDE_AN_ENTRY;
        if is_proven && !F::ULTRAMETRIC {
            bytes += BYTES_OF_A_BALL;
        }
        self.options.afford(entries * bytes as f64, || {
            format!("the answer for a dense matrix of {rows} by {cols}")
        })
    }
}
