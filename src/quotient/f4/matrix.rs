//! Sparse rows that are multiples of monic polynomials, and their reduction by one another.
//!
//! A row holds no coefficient, so that it serves every prime.

use super::sums::LazySums;

/// The coefficients of each polynomial so far, from the leading one, which is 1.
pub type Coefficients<E> = [Vec<E>];

/// A multiple of a polynomial.
pub struct Row {
    pub polynomial: usize,
    /// Where its terms go, increasing. The first column is the largest monomial.
    pub columns: Vec<u32>,
}

/// The entries of a vector that are not zero.
#[derive(Clone)]
pub struct SparseVector<E> {
    pub places: Vec<u32>,
    pub values: Vec<E>,
}

/// A vector of sums that are reduced only when they are read.
pub struct Accumulator<'a, S: LazySums> {
    ring: &'a S,
    sums: Vec<S::Sum>,
}

/// For each column, the row that leads there, if any does.
pub struct Reducers(pub Vec<Option<Row>>);

impl<'a, S: LazySums> Accumulator<'a, S> {
    pub fn new(ring: &'a S, length: usize) -> Self {
        let sums = vec![ring.empty_sum(); length];
        Self { ring, sums }
    }

    pub fn add(&mut self, weight: &S::Elem, places: &[u32], values: &[S::Elem]) {
        let sums = &mut self.sums[..];
        for (&place, value) in places.iter().zip(values) {
            self.ring
                .add_product(&mut sums[place as usize], weight, value);
        }
    }

    /// The residue at one place, which is left zero.
    pub fn take(&mut self, place: usize) -> S::Elem {
        let sum = std::mem::replace(&mut self.sums[place], self.ring.empty_sum());
        self.ring.total(sum)
    }
}

impl<E> SparseVector<E> {
    pub fn zero() -> Self {
        Self {
            places: Vec::new(),
            values: Vec::new(),
        }
    }

    /// Appends a value, unless it is zero.
    pub fn push<S: LazySums<Elem = E>>(&mut self, ring: &S, place: usize, value: E) {
        if !ring.is_zero(&value) {
            self.places.push(place as u32);
            self.values.push(value);
        }
    }
}

impl Row {
    pub fn leading_column(&self) -> usize {
        self.columns[0] as usize
    }

    /// Its entries, each with its column.
    pub fn terms<'a, E>(
        &'a self,
        coefficients: &'a Coefficients<E>,
    ) -> impl Iterator<Item = (usize, &'a E)> {
        let columns = self.columns.iter().map(|&column| column as usize);
        columns.zip(&coefficients[self.polynomial])
    }

    pub fn to_vector<E: Clone>(&self, coefficients: &Coefficients<E>) -> SparseVector<E> {
        SparseVector {
            places: self.columns.clone(),
            values: coefficients[self.polynomial].clone(),
        }
    }
}

impl Reducers {
    pub fn width(&self) -> usize {
        self.0.len()
    }

    /// How many terms they have in all.
    pub fn entries(&self) -> usize {
        self.0.iter().flatten().map(|row| row.columns.len()).sum()
    }

    /// What is left of a vector, by the reducers whose polynomials are known so far. It marks the
    /// columns of those that it takes in `are_used`.
    pub fn remainder<S: LazySums>(
        &self,
        ring: &S,
        coefficients: &Coefficients<S::Elem>,
        vector: &SparseVector<S::Elem>,
        are_used: &mut [bool],
    ) -> SparseVector<S::Elem> {
        let mut sums = Accumulator::new(ring, self.width());
        sums.add(&ring.one(), &vector.places, &vector.values);
        let mut remainder = SparseVector::zero();
        let first = vector.places.first().map_or(0, |&place| place as usize);
        for (column, reducer) in self.0.iter().enumerate().skip(first) {
            let value = sums.take(column);
            if !ring.is_zero(&value)
                && let Some(reducer) = reducer
                && let Some(values) = coefficients.get(reducer.polynomial)
            {
                sums.add(&ring.neg(&value), &reducer.columns[1..], &values[1..]);
                are_used[column] = true;
            } else {
                remainder.push(ring, column, value);
            }
        }
        remainder
    }

    /// Forgets those that were never used.
    pub fn retain(&mut self, are_used: &[bool]) {
        for (reducer, &is_used) in self.0.iter_mut().zip(are_used) {
            reducer.take_if(|_| !is_used);
        }
    }

    /// The memory that they take.
    pub fn bytes(&self) -> usize {
        self.entries() * size_of::<u32>() + self.width() * size_of::<Option<Row>>()
    }
}
