//! The entries of a written matrix in one field: their values at any precision, and their shadow.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering};

use nalgebra::DMatrix;

use super::binding::Binding;
use super::complex::{exact_complex, gaussian, is_irrational};
use super::constants::rounded;
use super::evaluate::Evaluator;
use super::expression::{Expression, Number};
use super::separability::separability;
use super::shadower::{Shadower, in_shadow};
use super::storage::{Entry, Storage};
use crate::enclosure::ball::Gaussian;
use crate::error::{Error, Position, Result};
use crate::field::{
    ArchimedeanField, Branches, Cx, FinitePrecisionField, FloatField, Geometry, Rational,
};
use crate::kernel::{Arithmetic, CHUNK, Mat, Residues, WideRing, share};
use crate::modular::shadow::{
    Layout, MatrixShadow, Separability, characteristic_polynomial, matrix_shadow, with_finite,
};
use crate::options::Options;
use crate::random::Rng;

/// A matrix, its Hessenberg form, and the isometry between them.
const COPIES_FOR_CHI: f64 = 3.0;

/// A written matrix whose names are known to be symbols of a field.
#[derive(Clone)]
pub struct Entries<'a> {
    pub storage: &'a Storage,
    pub rows: usize,
    pub cols: usize,
    pub layout: Layout,
    pub binding: Binding,
    /// Whether the field [names only i](super::summary::FieldSummary::names_only_i).
    pub are_complex: bool,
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
    field: &'a F::Context,
}

impl<F: FinitePrecisionField> Evaluators<'_, F> {
    /// Terms that were rounded one by one could cancel, as those of (1 + i)¹²⁰ do.
    fn rounded_once(&self, expression: &Expression, binding: &Binding) -> Result<F> {
        let value = rounded(self.field, &exact_complex(expression, binding)?);
        value.ok_or_else(|| self.exact.out_of_range())
    }
}

/// A pair of `f64` as an element, where the field plainly holds it. It then needs no exact value.
struct Unrounded<'a, F: FinitePrecisionField>(Cx<f64>, &'a F::Context);

impl<F: FinitePrecisionField> Branches<F> for Unrounded<'_, F> {
    type Output = Option<F>;

    #[inline]
    fn archimedean(self) -> Option<F>
    where
        F: ArchimedeanField,
    {
        let Self(Cx { re, im }, field) = self;
        let reals = F::reals(field);
        let has_bits = F::Real::WIDENS && F::Real::significant_bits(&reals) == f64::MANTISSA_DIGITS;
        let is_held = re.is_normal() && (im == 0.0 || (im.is_normal() && !F::IS_REAL));
        (has_bits && is_held).then(|| F::from_parts(Cx::from_f64(&reals, Cx { re, im })))
    }

    fn ultrametric(self) -> Option<F> {
        None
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
            field,
        };
        // Plain numbers are not checked for their digits, so this one is checked for them all.
        evaluators.exact.value(&Expression::number(Rational::ONE))?;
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
        if let Some(floats) = self.storage.floats(index % self.rows, column)
            && let Some(value) = F::Geometry::branch(Unrounded::<F>(floats, with.field))
        {
            return Ok(value);
        }
        let Some((entry, line)) = self.storage.entry(index % self.rows, column) else {
            return with.exact.rational(&Rational::ZERO);
        };
        let value = match &*entry {
            Entry::Number(number) => with.exact.number(number),
            Entry::Expression(expression) if self.are_complex => {
                with.rounded_once(expression, &self.binding)
            }
            Entry::Expression(expression) if expression.is_exact() => with.exact.value(expression),
            Entry::Expression(expression) => with.approximate.value(expression),
        };
        value.map_err(|error| at_entry(&error, line, column))
    }

    /// The exact values of entries that [are complex](Self::are_complex) and not irrational.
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
        let value = match &*entry {
            Entry::Number(number) => Ok(Gaussian::real(number.value())),
            Entry::Expression(expression) => gaussian(expression, &self.binding),
        };
        value.map_err(|error| at_entry(&error, line, column))
    }

    /// All entries, down the columns.
    pub fn expressions(&self) -> Vec<Expression> {
        let expression = |entry: Option<Cow<Entry>>| match entry.as_deref() {
            None => Expression::number(Rational::ZERO),
            Some(Entry::Number(number)) => Expression::number(number.value()),
            Some(Entry::Expression(expression)) => Expression::clone(expression),
        };
        self.all().map(expression).collect()
    }

    fn all(&self) -> impl Iterator<Item = Option<Cow<'_, Entry>>> {
        (0..self.rows * self.cols).map(|index| {
            let found = self.storage.entry(index % self.rows, index / self.rows);
            found.map(|(entry, _)| entry)
        })
    }

    /// Whether some entry that is no plain number has a `property`.
    fn any_expression(&self, property: fn(&Expression, &Binding) -> bool) -> bool {
        let has_names = !self.binding.meanings.is_empty();
        has_names
            && self.all().flatten().any(|entry| match &*entry {
                Entry::Number(_) => false,
                Entry::Expression(expression) => property(expression, &self.binding),
            })
    }

    /// Whether no entry has an imaginary part, once the powers of i are reduced.
    pub fn are_real(&self) -> bool {
        if !self.are_complex {
            return self.binding.meanings.is_empty();
        }
        !self.any_expression(|x, binding| !exact_complex(x, binding).is_ok_and(|x| x.is_real()))
    }

    /// Whether a square root or π remains in some entry of R or C.
    pub fn are_irrational(&self) -> bool {
        self.any_expression(is_irrational)
    }

    fn shadow(&self, seed: u64) -> Result<Box<dyn MatrixShadow>> {
        in_shadow(&self.binding, &mut Rng::with_seed(seed), |shadow, rng| {
            with_finite!(shadow, |finite| {
                let shadower = Shadower::new(shadow, finite, &self.binding);
                let image = self.image(&shadower);
                let of_image = |image| matrix_shadow(shadower.field, image, self.layout, rng);
                image.map(of_image).transpose()
            })
        })
    }

    /// The shadow, if they stood in another `layout`.
    pub fn shadow_as(&self, layout: Layout, seed: u64) -> Result<Box<dyn MatrixShadow>> {
        Self {
            layout,
            ..self.clone()
        }
        .shadow(seed)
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
pub struct LazyShadow<'a> {
    entries: &'a Entries<'a>,
    seed: u64,
    shadow: OnceCell<Result<Box<dyn MatrixShadow>>>,
    separability: OnceCell<Separability>,
}

impl<'a> LazyShadow<'a> {
    pub fn new(entries: &'a Entries<'a>, seed: u64) -> Self {
        Self {
            entries,
            seed,
            shadow: OnceCell::new(),
            separability: OnceCell::new(),
        }
    }

    pub fn get(&self) -> Result<&dyn MatrixShadow> {
        let shadow = self.shadow.get_or_init(|| self.entries.shadow(self.seed));
        shadow.as_deref().map_err(Clone::clone)
    }

    /// That of the eigenvalues.
    pub fn separability(&self, options: &Options) -> Result<Separability> {
        if let Some(&known) = self.separability.get() {
            return Ok(known);
        }
        let n = self.entries.rows;
        let chi = |shadower: &Shadower<WideRing>| {
            let ring = &shadower.field.ring;
            let bytes = COPIES_FOR_CHI * (n as f64).powi(2) * ring.bytes() as f64;
            options.afford(bytes, || format!("the separability of {n} eigenvalues"))?;
            let Some(image) = self.entries.image(shadower) else {
                return Ok(None);
            };
            let rng = &mut Rng::with_seed(!self.seed);
            let operator = self.entries.layout.operator(&shadower.field, image, rng)?;
            Ok(Some(characteristic_polynomial(ring, operator)))
        };
        let found = separability(
            &self.entries.binding,
            &self.get()?.multiplicities(),
            &mut Rng::with_seed(self.seed),
            &chi,
        )?;
        Ok(*self.separability.get_or_init(|| found))
    }
}
