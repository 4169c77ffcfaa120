//! A matrix, as it was written.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering};

use nalgebra::DMatrix;

use super::evaluate::{Evaluator, Shadower, in_shadow};
use super::expression::Number;
use super::ladder::{Rung, Widths, afford, climb, wanted};
use super::questions::{self, Question};
use super::spectrum;
use super::storage::{Entry, Storage};
use super::vocabulary::Vocabulary;
use crate::eigen::{Eigen, Schur};
use crate::error::{ErrorKind, Position, Result};
use crate::field::{
    ArchimedeanField, Branches, Field, FinitePrecisionField, Geometry, Norm, Rational, ResidueField,
};
use crate::kernel::{CHUNK, Frame, Mat, Residues, share, with_packed};
use crate::linalg::{Nullspace, Qr, Svd, determinant_in};
use crate::options::Options;
use crate::random::Rng;
use crate::shadow::with_finite;
use crate::shadow::{MatrixImage, MatrixShadow};

/// A matrix that belongs to no field yet, made with [`str::parse`]. A number is exact unless it has an `O(…)`.
///
/// Its methods answer as the functions of the same names do. From exact input they also raise the
/// working precision until every result has the field's, and decide ranks and multiplicities exactly.
///
/// ```
/// use ostrowski::{ErrorKind, ExactMatrix, Options, Qp};
///
/// let (q7, options) = (Qp::new(7, 3)?, Options::new());
/// let a: ExactMatrix = "[1, 1; 1, 1 + 7^10]".parse()?;
/// assert_eq!(a.inverse(&q7, &options)?[(1, 1)].to_string(), "7^-10 + O(7^3)");
/// assert_eq!(a.inexact().inverse(&q7, &options).unwrap_err().kind(), ErrorKind::Precision);
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ExactMatrix {
    pub(crate) vocabulary: Vocabulary,
    shape: (usize, usize),
    pub(crate) storage: Storage,
    fingerprint: u64,
    inexact: bool,
}

impl ExactMatrix {
    pub(crate) fn new(
        vocabulary: Vocabulary,
        shape: (usize, usize),
        storage: Storage,
        fingerprint: u64,
    ) -> Self {
        Self {
            vocabulary: Vocabulary {
                closed: true,
                ..vocabulary
            },
            shape,
            storage,
            fingerprint,
            inexact: false,
        }
    }

    /// The paper's model: every entry is known only to the field's precision, or over R and C is rounded.
    #[must_use]
    pub fn inexact(self) -> Self {
        Self {
            inexact: true,
            ..self
        }
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        self.shape
    }

    /// The name of the field that the text implies, such as `Q7` for an `O(7^6)` term.
    pub fn implied_field(&self) -> Option<String> {
        self.vocabulary.implied_field()
    }

    /// The entries in `field`: those with an `O(…)` at their own precision, the others at the field's.
    pub fn to_matrix<K: Field>(&self, field: &K) -> Result<DMatrix<K::Element>> {
        self.afford(field, 1.0, wanted::<K::Element>(field), &Options::new())?;
        let (binding, digits) = (self.vocabulary.bind(field)?, wanted::<K::Element>(field));
        self.evaluate(
            field,
            &binding,
            digits,
            if self.inexact {
                digits
            } else {
                self.room(digits)
            },
        )
    }

    /// See [`determinant`](crate::determinant).
    pub fn determinant<K: Field>(&self, field: &K, options: &Options) -> Result<K::Element> {
        let (rows, cols) = self.shape;
        if const { K::Element::PADIC } && self.inexact && rows == cols && rows > 0 {
            self.vocabulary.bind(field)?;
            // Integers go straight to residues, which take a fraction of the time and memory of elements.
            let frame = Frame::integral(field, wanted::<K::Element>(field));
            self.afford(field, 1.0, frame.precision, options)?;
            let found = with_packed!(K::Element, field, frame.precision, |ring| {
                self.storage
                    .transposed_residues(&ring)
                    .map(|a| determinant_in(&frame, &ring, a))
            });
            if let Some(determinant) = found {
                return determinant;
            }
        }
        self.ask(field, options, questions::Determinant)
    }

    /// See [`inverse`](crate::inverse). An exact matrix that is singular gives [`ErrorKind::Singular`].
    pub fn inverse<K: Field>(&self, field: &K, options: &Options) -> Result<DMatrix<K::Element>> {
        self.ask(field, options, questions::Inverse)
    }

    /// See [`characteristic_polynomial`](crate::characteristic_polynomial).
    pub fn characteristic_polynomial<K: Field>(
        &self,
        field: &K,
        options: &Options,
    ) -> Result<Vec<K::Element>> {
        self.ask(field, options, questions::Characteristic)
    }

    /// See [`condition_number`](crate::condition_number). That of an exact singular matrix is infinite.
    pub fn condition_number<K: Field>(&self, field: &K, options: &Options) -> Result<Norm> {
        self.ask::<K::Element, _>(field, options, questions::Condition)
    }

    /// See [`Qr::new`].
    pub fn qr<K: Field>(&self, field: &K, options: &Options) -> Result<Qr<K::Element>> {
        self.ask(field, options, questions::Factor { pivot: false })
    }

    /// See [`Qr::with_pivoting`].
    pub fn qr_with_pivoting<K: Field>(
        &self,
        field: &K,
        options: &Options,
    ) -> Result<Qr<K::Element>> {
        self.ask(field, options, questions::Factor { pivot: true })
    }

    /// See [`Svd`].
    pub fn svd<K: Field>(&self, field: &K, options: &Options) -> Result<Svd<K::Element>> {
        self.ask(field, options, questions::Singular)
    }

    /// See [`Nullspace`].
    pub fn nullspace<K: Field>(
        &self,
        field: &K,
        options: &Options,
    ) -> Result<Nullspace<K::Element>> {
        self.ask(field, options, questions::Kernel)
    }

    /// See [`Eigen`]. Exact input has multiple eigenvalues in place of clusters.
    pub fn eigen<K: Field>(&self, field: &K, options: &Options) -> Result<Eigen<K::Element>> {
        self.ask(field, options, spectrum::Eigenpairs)
    }

    /// See [`Schur`].
    pub fn schur<K: Field>(&self, field: &K, options: &Options) -> Result<Schur<K::Element>> {
        self.ask(field, options, spectrum::SchurForm)
    }

    fn afford<K: Field>(
        &self,
        field: &K,
        copies: f64,
        digits: i64,
        options: &Options,
    ) -> Result<()> {
        let (rows, cols) = self.shape;
        // A matrix with no columns still has square factors as large as its other side.
        afford(
            field,
            copies * rows.max(1) as f64 * cols.max(1) as f64,
            digits,
            options,
            || format!("a dense matrix of {rows} by {cols}"),
        )
    }

    /// More digits than any O(…) term has.
    fn room(&self, digits: i64) -> i64 {
        self.vocabulary
            .errors
            .map_or(digits, |(.., exponent)| digits.max(2 * exponent.abs() + 8))
    }

    /// The entries with `digits` digits, or those with an O(…) with up to `room`.
    fn evaluate<F: FinitePrecisionField>(
        &self,
        field: &F::Context,
        binding: &[Option<usize>],
        digits: i64,
        room: i64,
    ) -> Result<DMatrix<F>> {
        let ((rows, cols), [exact, inexact]) = (
            self.shape,
            [digits, room].map(|digits| Evaluator::<F>::new(field, binding, digits)),
        );
        let value = |index: usize| {
            let Some((entry, line)) = self.storage.entry(index % rows, index / rows) else {
                return exact.rational(&Rational::ZERO);
            };
            let value = match &*entry {
                Entry::Number(number) => exact.number(number),
                Entry::Expression(expression) if expression.is_exact() => exact.value(expression),
                Entry::Expression(expression) => inexact.value(expression),
            };
            value.map_err(|error| {
                let message = format!("entry {} of the row: {}", index / rows + 1, error.message());
                error
                    .kind()
                    .because(message)
                    .at(Position { line, column: 1 })
            })
        };
        // Noting the first failure lets the entries be written in place, with no list of results between.
        let failure = AtomicUsize::new(usize::MAX);
        let or_note = |index: usize| {
            value(index).unwrap_or_else(|_| {
                failure.fetch_min(index, Ordering::Relaxed);
                F::zero()
            })
        };
        let entries = share(rows * cols, CHUNK, or_note);
        match failure.into_inner() {
            usize::MAX => Ok(DMatrix::from_vec(rows, cols, entries)),
            index => value(index).map(|_| DMatrix::zeros(0, 0)),
        }
    }

    fn image<S: Residues>(&self, shadower: &Shadower<'_, S>) -> Option<Mat<S::Elem>> {
        let ((rows, cols), field, mut powers) = (self.shape, &shadower.field, HashMap::new());
        let mut value = |index: usize| match self
            .storage
            .entry(index % rows, index / rows)
            .as_ref()
            .map(|(entry, _)| &**entry)
        {
            None => Some(field.ring.zero()),
            Some(Entry::Expression(expression)) => shadower.value(expression),
            Some(&Entry::Number(Number::Decimal(mantissa, exponent))) => {
                let power = powers
                    .entry(exponent)
                    .or_insert_with(|| field.rational(&Number::Decimal(1, exponent).value()));
                power
                    .as_ref()
                    .map(|power| field.ring.mul(power, &field.ring.integer(mantissa)))
                    .or_else(|| field.rational(&Number::Decimal(mantissa, exponent).value()))
            }
            Some(Entry::Number(number)) => field.rational(&number.value()),
        };
        Some(Mat {
            data: (0..rows * cols).map(&mut value).collect::<Option<_>>()?,
            rows,
            cols,
        })
    }

    fn ask<F: FinitePrecisionField, Q: Question>(
        &self,
        field: &F::Context,
        options: &Options,
        question: Q,
    ) -> Result<Q::Answer<F>> {
        let (rows, cols) = self.shape;
        if let Some(what) = Q::SQUARE.filter(|_| rows != cols) {
            return ErrorKind::Shape.refuse(format!(
                "{what} needs a square matrix, and this one is {rows} by {cols}"
            ));
        }
        let copies = Q::COPIES * rows.max(cols) as f64 / rows.min(cols).max(1) as f64;
        self.afford(field, copies, wanted::<F>(field), options)?;
        let binding = self.vocabulary.bind(field)?;
        if rows == 0 || cols == 0 {
            return question.ask(&DMatrix::zeros(rows, cols), options);
        }
        F::Geometry::branch(Asking {
            matrix: self,
            field,
            binding,
            options,
            question,
            copies,
            facts: OnceCell::new(),
        })
    }
}

/// A question on its way up a ladder.
struct Asking<'a, F: FinitePrecisionField, Q> {
    matrix: &'a ExactMatrix,
    field: &'a F::Context,
    binding: Vec<Option<usize>>,
    options: &'a Options,
    question: Q,
    copies: f64,
    facts: OnceCell<Result<Box<dyn MatrixShadow>>>,
}

impl<F: FinitePrecisionField, Q: Question> Asking<'_, F, Q> {
    /// The shadow is made only if it is asked something.
    fn facts(&self) -> Result<&dyn MatrixShadow> {
        let build = || {
            in_shadow(
                self.field,
                &mut Rng::with_seed(self.options.seed ^ self.matrix.fingerprint),
                |shadow, rng| {
                    Ok(with_finite!(shadow, |finite| {
                        let shadower =
                            Shadower::new(shadow, finite, self.field, &self.binding, rng);
                        self.matrix.image(&shadower).map(|image| {
                            Box::new(MatrixImage::new(shadower.field, image))
                                as Box<dyn MatrixShadow>
                        })
                    }))
                },
            )
        };
        self.facts
            .get_or_init(build)
            .as_deref()
            .map_err(Clone::clone)
    }
}

impl<F: ArchimedeanField, Q: Question> Rung for Asking<'_, F, Q> {
    type Output = Q::Answer<F>;

    fn attempt<W: ArchimedeanField>(&self, floats: &W::Context) -> Result<Q::Answer<F>> {
        let a = self.matrix.evaluate::<W>(floats, &self.binding, 0, 0)?;
        self.question.in_floats::<W, F>(
            &a,
            (!self.matrix.inexact).then_some(&|| self.facts()),
            self.field,
            self.options,
        )
    }
}

impl<F: FinitePrecisionField, Q: Question> Branches<F> for Asking<'_, F, Q> {
    type Output = Result<Q::Answer<F>>;

    fn archimedean(self) -> Self::Output
    where
        F: ArchimedeanField,
    {
        let real = F::IS_REAL || (self.binding.is_empty() && !Q::LEAVES_THE_REALS);
        Widths {
            real,
            own: true,
            wider: !self.matrix.inexact,
        }
        .climb::<F, _>(self.field, self.options, &self)
    }

    fn ultrametric(self) -> Self::Output
    where
        F: ResidueField,
    {
        let (
            Self {
                matrix,
                field,
                binding,
                options,
                question,
                ..
            },
            wanted,
        ) = (&self, F::field_precision(self.field));
        if matrix.inexact || matrix.vocabulary.errors.is_some() {
            let digits = if matrix.inexact {
                wanted
            } else {
                matrix.room(wanted)
            };
            matrix.afford(*field, self.copies, digits, options)?;
            return question.ask(&matrix.evaluate(*field, binding, digits, digits)?, options);
        }
        climb::<F, _>(wanted, options, |digits| {
            matrix.afford(*field, self.copies, digits, options)?;
            question.in_balls(
                &matrix.evaluate(*field, binding, digits, digits)?,
                &|| self.facts(),
                *field,
                options,
            )
        })
    }
}
