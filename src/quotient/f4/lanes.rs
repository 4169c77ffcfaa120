//! Many rows, or many linear forms, side by side. One pass over the reducers then serves them all,
//! in the vector kernels.

use super::matrix::{Coefficients, Reducers, Row, SparseVector};
use super::sums::LazySums;
use crate::kernel::Mat;
use crate::poly::FiniteField;
use crate::random::Rng;

/// Fewer rows are quicker one by one.
const FEWEST_ROWS: usize = 8;

/// So many terms of a column wait for one reduction.
const MOST_WAITING: usize = 64;

/// About the memory that this work takes for each column of a matrix.
pub fn bytes_of_a_column<S: LazySums>(ring: &S) -> usize {
    S::LANES * ring.bytes() + MOST_WAITING / 2 * size_of::<(u64, &[u64])>()
}

impl Reducers {
    /// The next of the `rows`, up to `count`, that are independent modulo the reducers. Most rows
    /// would reduce to zero, and random forms tell that at little cost.
    pub fn independent<S: LazySums>(
        &self,
        field: &FiniteField<S>,
        coefficients: &Coefficients<S::Elem>,
        rows: &mut impl Iterator<Item = Row>,
        count: usize,
        rng: &mut Rng,
    ) -> Vec<Row> {
        let ring = &field.ring;
        let forms = self.annihilators(field, coefficients, count, rng);
        let mut echelon: Vec<(usize, Vec<S::Elem>)> = Vec::new();
        let is_new = |row: &Row| {
            let terms = row.terms(coefficients);
            let terms: Vec<_> = terms.map(|(j, c)| (c.clone(), forms.col(j))).collect();
            let mut image = vec![ring.zero(); count];
            ring.subtract_combination(&mut image, &terms);
            for (pivot, earlier) in &echelon {
                let weight = ring.neg(&image[*pivot]);
                ring.axpy(&mut image, &weight, earlier);
            }
            let Some(pivot) = image.iter().position(|x| !ring.is_zero(x)) else {
                return false;
            };
            let divisor = image[pivot].clone();
            ring.divide(&mut image, &divisor);
            echelon.push((pivot, image));
            true
        };
        rows.filter(is_new).take(count).collect()
    }

    /// As rows, so many random linear forms that vanish on all the reducers.
    fn annihilators<S: LazySums>(
        &self,
        field: &FiniteField<S>,
        coefficients: &Coefficients<S::Elem>,
        count: usize,
        rng: &mut Rng,
    ) -> Mat<S::Elem> {
        let mut forms = field.ring.zeros(count, self.width());
        for (column, reducer) in self.0.iter().enumerate().rev() {
            let (values, later) = forms.data[column * count..].split_at_mut(count);
            let Some(row) = reducer else {
                values.fill_with(|| field.random(rng));
                continue;
            };
            let at = |j: usize| &later[(j - column - 1) * count..][..count];
            let tail = row.terms(coefficients).skip(1);
            let terms: Vec<_> = tail.map(|(j, c)| (c.clone(), at(j))).collect();
            field.ring.subtract_combination(values, &terms);
        }
        forms
    }

    /// Vectors with the same [`remainder`](Self::remainder) as up to [`LazySums::LANES`] `rows`, and
    /// most of the way to it if the rows are many.
    pub fn towards_remainders<S: LazySums>(
        &self,
        ring: &S,
        coefficients: &Coefficients<S::Elem>,
        rows: &[Row],
        are_used: &mut [bool],
    ) -> Vec<SparseVector<S::Elem>> {
        let lanes = rows.len();
        if lanes < FEWEST_ROWS {
            return rows.iter().map(|row| row.to_vector(coefficients)).collect();
        }
        let mut block = ring.zeros(lanes, self.width());
        for (lane, row) in rows.iter().enumerate() {
            for (column, c) in row.terms(coefficients) {
                block[(lane, column)] = c.clone();
            }
        }

        let mut remainders = vec![SparseVector::zero(); lanes];
        // For each column, the multiples of earlier ones that are still to be taken from it.
        let mut waiting = vec![Vec::new(); self.width()];
        let mut later = &mut block.data[..];
        for (column, reducer) in self.0.iter().enumerate() {
            let values;
            (values, later) = later.split_at_mut(lanes);
            ring.subtract_combination(values, &std::mem::take(&mut waiting[column]));
            if values.iter().all(|x| ring.is_zero(x)) {
                continue;
            }
            let is_known = |row: &&Row| row.polynomial < coefficients.len();
            let Some(row) = reducer.as_ref().filter(is_known) else {
                for (remainder, value) in remainders.iter_mut().zip(values) {
                    remainder.push(ring, column, value.clone());
                }
                continue;
            };
            are_used[column] = true;
            for (j, c) in row.terms(coefficients).skip(1) {
                let terms = &mut waiting[j];
                terms.push((c.clone(), &*values));
                if terms.len() == MOST_WAITING {
                    let target = &mut later[(j - column - 1) * lanes..][..lanes];
                    ring.subtract_combination(target, terms);
                    terms.clear();
                }
            }
        }
        remainders
    }
}
