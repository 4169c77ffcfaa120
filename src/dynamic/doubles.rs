//! A matrix of `f64`s or of their pairs, in a ninth of the memory that its [`Value`]s would take.
//!
//! A front end that hands arrays on never needs those, so they are made only on demand.

use num_complex::Complex;

use super::value::Value;
use crate::lists::Listed;

/// It has at least one entry.
#[derive(Clone, Debug, PartialEq)]
pub struct Doubles {
    /// Row by row, each imaginary part after its real one.
    pub(super) parts: Vec<f64>,
    pub(super) shape: (usize, usize),
}

impl Doubles {
    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        self.shape
    }

    /// The memory of an array in C's order.
    pub fn parts(&self) -> &[f64] {
        &self.parts
    }

    /// The values of a row, if there is such a one.
    pub fn row(&self, index: usize) -> Option<Vec<Value>> {
        let (rows, cols) = self.shape;
        let parts = self.parts.chunks(self.parts.len() / rows).nth(index)?;
        let value = |entry: &[f64]| match *entry {
            [re, im] => Value::Complex(Complex::new(re, im)),
            _ => Value::Real(entry[0]),
        };
        Some(parts.chunks(parts.len() / cols).map(value).listed())
    }

    pub(super) fn unpacked(&self) -> Value {
        Value::Matrix((0..).map_while(|index| self.row(index)).listed())
    }
}
