//! Sparse rows that are multiples of monic polynomials, and their reduction by one another.
//!
//! A row holds no coefficient, so that it serves every prime.

use crate::kernel::{Arithmetic, Word};
use crate::random::Rng;

/// The coefficients of each polynomial so far, from the leading one, which is 1.
pub type Coefficients = [Vec<u64>];

/// A multiple of a polynomial.
pub struct Row {
    pub polynomial: usize,
    /// Where its terms go, increasing. The first column is the largest monomial.
    pub columns: Vec<u32>,
}

/// The entries of a vector that are not zero.
#[derive(Clone, Default)]
pub struct SparseVector {
    pub places: Vec<u32>,
    pub values: Vec<u64>,
}

/// A vector of sums that are reduced only when they are read. Each has room for 2²⁶ products of
/// residues of 51 bits.
pub struct Accumulator(Vec<u128>);

/// For each column, the row that leads there, if any does.
pub struct Reducers(pub Vec<Option<Row>>);

impl Accumulator {
    pub fn new(length: usize) -> Self {
        Self(vec![0; length])
    }

    pub fn add(&mut self, weight: u64, places: &[u32], values: &[u64]) {
        for (&place, &value) in places.iter().zip(values) {
            self.0[place as usize] += u128::from(weight) * u128::from(value);
        }
    }

    /// The residue at one place, which is left zero.
    pub fn take(&mut self, ring: &Word, place: usize) -> u64 {
        match std::mem::take(&mut self.0[place]) {
            0 => 0,
            sum => (sum % u128::from(ring.prime)) as u64,
        }
    }
}

impl SparseVector {
    /// Appends a value, unless it is zero.
    pub fn push(&mut self, place: usize, value: u64) {
        if value != 0 {
            self.places.push(place as u32);
            self.values.push(value);
        }
    }
}

impl Row {
    pub fn leading_column(&self) -> usize {
        self.columns[0] as usize
    }

    /// The value on it of a linear form.
    pub fn pair(&self, ring: &Word, coefficients: &Coefficients, form: &[u64]) -> u64 {
        let mut sum = 0;
        for (&column, &c) in self.columns.iter().zip(&coefficients[self.polynomial]) {
            sum += u128::from(form[column as usize]) * u128::from(c);
        }
        (sum % u128::from(ring.prime)) as u64
    }
}

impl Reducers {
    pub fn width(&self) -> usize {
        self.0.len()
    }

    /// What is left of a row, by the reducers whose polynomials are known so far. It marks the
    /// columns of those that it takes in `are_used`.
    pub fn remainder(
        &self,
        ring: &Word,
        coefficients: &Coefficients,
        row: &Row,
        are_used: &mut [bool],
    ) -> SparseVector {
        let mut sums = Accumulator::new(self.width());
        sums.add(1, &row.columns, &coefficients[row.polynomial]);
        let mut remainder = SparseVector::default();
        for (column, reducer) in self.0.iter().enumerate().skip(row.leading_column()) {
            let value = sums.take(ring, column);
            if value != 0
                && let Some(reducer) = reducer
                && let Some(values) = coefficients.get(reducer.polynomial)
            {
                sums.add(ring.neg(&value), &reducer.columns[1..], &values[1..]);
                are_used[column] = true;
            } else {
                remainder.push(column, value);
            }
        }
        remainder
    }

    /// A random linear form that vanishes on them all. It tells at little cost whether a row would
    /// reduce to zero, as most do.
    pub fn annihilator(&self, ring: &Word, coefficients: &Coefficients, rng: &mut Rng) -> Vec<u64> {
        let mut form = vec![0; self.width()];
        for (column, reducer) in self.0.iter().enumerate().rev() {
            form[column] = match reducer {
                Some(row) => ring.neg(&row.pair(ring, coefficients, &form)),
                None => rng.below(ring.prime),
            };
        }
        form
    }

    /// Forgets those that were never used.
    pub fn retain(&mut self, are_used: &[bool]) {
        for (reducer, &is_used) in self.0.iter_mut().zip(are_used) {
            reducer.take_if(|_| !is_used);
        }
    }

    /// The memory that they take.
    pub fn bytes(&self) -> usize {
        let entries: usize = self.0.iter().flatten().map(|row| row.columns.len()).sum();
        entries * size_of::<u32>() + self.width() * size_of::<Option<Row>>()
    }
}
