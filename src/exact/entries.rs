//! The entries of a written matrix in one field: their values at any precision, and their shadow.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering};

use nalgebra::DMatrix;

use super::evaluate::{Evaluator, Shadower, in_shadow};
use super::expression::{Expression, Number};
use super::gaussian::gaussian;
use super::storage::{Entry, Storage};
use crate::ball::Gaussian;
use crate::error::{Error, Position, Result};
use crate::field::{Field, FieldExt, FinitePrecisionField, Rational};
use crate::kernel::{CHUNK, Mat, Residues, share};
use crate::random::Rng;
use crate::shadow::{MatrixShadow, matrix_shadow, with_finite};

/// A written matrix whose names are known to be symbols of a field.
pub struct Entries<'a> {
    pub storage: &'a Storage,
    pub rows: usize,
    pub cols: usize,
    /// For each name, the index of its symbol.
    pub binding: Vec<Option<usize>>,
    /// Whether the field [names only i](names_only_i).
    pub are_gaussian: bool,
}

/// Whether `field` is R or C with no constant but i, so that what is written has an exact value.
pub fn names_only_i<K: Field>(field: &K) -> bool {
    let symbols = field.symbols();
    let mut relations = symbols
        .iter()
        .map(|x| x.minimal_polynomial.as_ref()?.integers());
    !K::Element::ULTRAMETRIC && relations.all(|relation| relation == Some(vec![1, 0, 1]))
}

/// The digits that entries are evaluated with. Floats have their own.
#[derive(Clone, Copy)]
pub struct EntryDigits {
    pub exact: i64,
    /// The most that an entry with an O(…) may have.
    pub approximate: i64,
}

impl EntryDigits {
    pub fn all(digits: i64) -> Self {
        Self {
            exact: digits,
            approximate: digits,
        }
    }
}

/// What takes entries to one field.
struct Evaluators<'a, F: FinitePrecisionField> {
    exact: Evaluator<'a, F>,
    approximate: Evaluator<'a, F>,
    /// For Gaussian entries. It is zero in R.
    i: F,
}

impl<F: FinitePrecisionField> Evaluators<'_, F> {
    /// Terms that were rounded one by one could cancel, as those of (1 + i)¹²⁰ do.
    fn rounded_once(&self, expression: &Expression) -> Result<F> {
        let Gaussian { re, im } = gaussian(expression)?;
        Ok(self.exact.rational(&re)? + self.exact.rational(&im)? * self.i.clone())
    }
}

fn at_entry(error: &Error, line: usize, column: usize) -> Error {
    let message = format!("entry {} of the row: {}", column + 1, error.message());
    let position = Position { line, column: 1 };
    error.kind().because(message).at(position)
}

impl Entries<'_> {
    pub fn evaluate<F: FinitePrecisionField>(
        &self,
        field: &F::Context,
        digits: EntryDigits,
    ) -> Result<DMatrix<F>> {
        let evaluators = Evaluators {
            exact: Evaluator::<F>::new(field, &self.binding, digits.exact),
            approximate: Evaluator::new(field, &self.binding, digits.approximate),
            i: field.symbols().pop().map_or_else(F::zero, |i| i.value),
        };
        // Noting the first failure lets the entries be written in place, with no list of results.
        let first_failure = AtomicUsize::new(usize::MAX);
        let values = share(self.rows * self.cols, CHUNK, |index| {
            self.value(index, &evaluators).unwrap_or_else(|_| {
                first_failure.fetch_min(index, Ordering::Relaxed);
                F::zero()
            })
        });
        let first_failure = first_failure.into_inner();
        if first_failure != usize::MAX {
            self.value(first_failure, &evaluators)?;
        }
        Ok(DMatrix::from_vec(self.rows, self.cols, values))
    }

    /// The entry at an index that counts down the columns.
    #[inline]
    fn value<F: FinitePrecisionField>(&self, index: usize, with: &Evaluators<F>) -> Result<F> {
        let column = index / self.rows;
        let Some((entry, line)) = self.storage.entry(index % self.rows, column) else {
            return with.exact.rational(&Rational::ZERO);
        };
        let value = match &*entry {
            Entry::Number(number) => with.exact.number(number),
            Entry::Expression(expression) if self.are_gaussian => with.rounded_once(expression),
            Entry::Expression(expression) if expression.is_exact() => with.exact.value(expression),
            Entry::Expression(expression) => with.approximate.value(expression),
        };
        value.map_err(|error| at_entry(&error, line, column))
    }

    /// The exact values of entries that [are Gaussian](Self::are_gaussian).
    pub fn gaussians(&self) -> Result<Mat<Gaussian>> {
        let mut values = Mat::filled(self.rows, self.cols, Gaussian::default());
        for j in 0..self.cols {
            for i in 0..self.rows {
                values[(i, j)] = self.gaussian(i, j)?;
            }
        }
        Ok(values)
    }

    fn gaussian(&self, row: usize, column: usize) -> Result<Gaussian> {
        let Some((entry, line)) = self.storage.entry(row, column) else {
            return Ok(Gaussian::default());
        };
        match &*entry {
            Entry::Number(number) => Ok(Gaussian::real(number.value())),
            Entry::Expression(x) => gaussian(x).map_err(|error| at_entry(&error, line, column)),
        }
    }

    /// Whether no entry has an imaginary part, once the powers of i are reduced.
    pub fn are_real(&self) -> bool {
        if self.binding.is_empty() {
            return true;
        }
        let is_real = |i, j| self.gaussian(i, j).is_ok_and(|value| value.is_real());
        self.are_gaussian && (0..self.cols).all(|j| (0..self.rows).all(|i| is_real(i, j)))
    }

    fn shadow<K: Field>(&self, field: &K, seed: u64) -> Result<Box<dyn MatrixShadow>> {
        in_shadow(
            field,
            &self.binding,
            &mut Rng::with_seed(seed),
            |shadow, _| {
                with_finite!(shadow, |finite| {
                    let shadower = Shadower::new(shadow, finite, &self.binding);
                    let image = self.image(&shadower);
                    Ok(image.map(|image| matrix_shadow(shadower.field, image)))
                })
            },
        )
    }

    /// `None` if a divisor vanishes.
    fn image<S: Residues>(&self, shadower: &Shadower<S>) -> Option<Mat<S::Elem>> {
        let field = &shadower.field;
        let mut image = field.ring.zeros(self.rows, self.cols);
        let mut powers_of_ten = HashMap::new();
        for j in 0..self.cols {
            for i in 0..self.rows {
                let Some((entry, _)) = self.storage.entry(i, j) else {
                    continue;
                };
                image[(i, j)] = match &*entry {
                    Entry::Expression(expression) => shadower.value(expression)?,
                    Entry::Number(number @ Number::Decimal(mantissa, exponent)) => {
                        let power = powers_of_ten.entry(*exponent).or_insert_with(|| {
                            field.rational(&Number::Decimal(1, *exponent).value())
                        });
                        match power {
                            Some(power) => field.ring.mul(power, &field.ring.integer(*mantissa)),
                            // The mantissa may cancel the 2 or the 5 that the field lacks.
                            None => field.rational(&number.value())?,
                        }
                    }
                    Entry::Number(number) => field.rational(&number.value())?,
                };
            }
        }
        Some(image)
    }
}

/// The shadow of some entries, which is made only if it is asked something.
pub struct LazyShadow<'a, K> {
    entries: &'a Entries<'a>,
    field: &'a K,
    seed: u64,
    shadow: OnceCell<Result<Box<dyn MatrixShadow>>>,
}

impl<'a, K: Field> LazyShadow<'a, K> {
    pub fn new(entries: &'a Entries<'a>, field: &'a K, seed: u64) -> Self {
        Self {
            entries,
            field,
            seed,
            shadow: OnceCell::new(),
        }
    }

    pub fn get(&self) -> Result<&dyn MatrixShadow> {
        let shadow = self
            .shadow
            .get_or_init(|| self.entries.shadow(self.field, self.seed));
        shadow.as_deref().map_err(Clone::clone)
    }
}
