//! Puts a question to a matrix: once if it is approximate, and through the driver if it is exact.

use std::marker::PhantomData;

use nalgebra::DMatrix;

use super::enclosed::Enclosed;
use super::prover::BYTES_OF_AN_EXACT_ENTRY;
use super::question::{Question, Setting};
use super::values::Determinant;
use crate::driver::climb;
use crate::enclosure::ball::Goal;
use crate::error::{ErrorKind, Result};
use crate::field::{
    ArchimedeanField, Branches, Field, FinitePrecisionField, Geometry, ResidueField,
};
use crate::input::{Accuracy, Entries, EntryDigits, ExactMatrix, LazyShadow, Members};
use crate::kernel::{Frame, with_packed};
use crate::linalg::{determinant_in, is_even, lifted};
use crate::modular::shadow::Layout;
use crate::options::Options;
use crate::precision::{InFloats, afford_elements, field_digits, in_own_floats, ladder_from};
use crate::request::{Attempt, Stop};

pub fn to_matrix<F: FinitePrecisionField>(
    matrix: &ExactMatrix,
    field: &F::Context,
) -> Result<DMatrix<F>> {
    let exact = field_digits(field);
    afford(matrix, field, 1.0, exact, &Options::new())?;
    let approximate = matrix.approximate_digits(field, exact);
    matrix
        .entries(field)?
        .evaluate(field, EntryDigits { exact, approximate })
}

pub fn ask<F: FinitePrecisionField, Q: Question>(
    matrix: &ExactMatrix,
    field: &F::Context,
    options: &Options,
) -> Result<Q::Answer<F>> {
    let (rows, cols) = matrix.shape();
    let entries = checked_entries::<_, Q>(matrix, field, options)?;
    if rows == 0 || cols == 0 {
        return Q::answer(&DMatrix::zeros(rows, cols), entries.layout, options);
    }
    F::Geometry::branch(Inquiry::<F, Q>::new(matrix, &entries, field, options))
}

/// The entries, if the question fits in memory and the matrix has the shape that it needs.
pub fn checked_entries<'a, K: Field, Q: Question>(
    matrix: &'a ExactMatrix,
    field: &K,
    options: &Options,
) -> Result<Entries<'a>> {
    let (rows, cols) = matrix.shape();
    if let Some(what) = Q::SQUARE
        && rows != cols
    {
        return ErrorKind::Shape.refuse(format!(
            "{what} needs a square matrix, and this one is {rows} by {cols}"
        ));
    }
    let digits = field_digits(field);
    afford(matrix, field, copies::<Q>(matrix), digits, options)?;
    matrix.entries(field)
}

/// The `matrices`, which have as many rows, side by side. A fault in any but the first is named by its
/// number, as a place alone would point into the wrong text.
pub fn stacked<K: Field>(
    matrices: &[&ExactMatrix],
    layout: Layout,
    field: &K,
    options: &Options,
) -> Result<ExactMatrix> {
    for (index, matrix) in matrices.iter().enumerate() {
        let copies = 2.0 * matrices.len() as f64;
        afford(matrix, field, copies, field_digits(field), options)?;
        match matrix.entries(field) {
            Err(error) if index > 0 => {
                return error
                    .kind()
                    .refuse(format!("matrix {}: {error}", index + 1));
            }
            entries => entries?,
        };
    }
    Ok(ExactMatrix::side_by_side(matrices, layout))
}

/// A determinant keeps nothing of its matrix but one elimination. So integers can go straight to
/// the residues that it runs in, which take a fraction of the time and memory of elements.
pub fn determinant<F: FinitePrecisionField>(
    matrix: &ExactMatrix,
    field: &F::Context,
    options: &Options,
) -> Result<Enclosed<F>> {
    let (rows, cols) = matrix.shape();
    if const { F::PACKED } && matrix.accuracy() == Accuracy::Inexact && rows == cols {
        let entries = matrix.entries(field)?;
        let frame = Frame::integral(field, field_digits(field));
        afford(matrix, field, 1.0, frame.precision, options)?;
        with_packed!(F, field, frame.precision, |ring| {
            if let Some(residues) = entries.storage.transposed_residues(&ring) {
                return determinant_in(&frame, &ring, residues).map(Enclosed::without_balls);
            }
        });
    }
    ask::<F, Determinant>(matrix, field, options)
}

/// How many times the size of the matrix the question holds. Its square factors count in full.
fn copies<Q: Question>(matrix: &ExactMatrix) -> f64 {
    if !Q::HAS_SQUARE_FACTORS {
        return Q::COPIES;
    }
    let (rows, cols) = matrix.shape();
    Q::COPIES * rows.max(cols) as f64 / rows.min(cols).max(1) as f64
}

#[inline(never)]
fn afford<K: Field>(
    matrix: &ExactMatrix,
    field: &K,
    copies: f64,
    digits: i64,
    options: &Options,
) -> Result<()> {
    let (rows, cols) = matrix.shape();
    // A matrix with no columns still has square factors as large as its other side.
    let count = copies * rows.max(1) as f64 * cols.max(1) as f64;
    afford_elements(field, count, digits, options, || {
        format!("a dense matrix of {rows} by {cols}")
    })
}

/// One question to one matrix.
pub struct Inquiry<'a, F: FinitePrecisionField, Q: Question> {
    matrix: &'a ExactMatrix,
    pub setting: Setting<'a, F>,
    question: PhantomData<Q>,
}

impl<'a, F: FinitePrecisionField, Q: Question> Inquiry<'a, F, Q> {
    pub fn new(
        matrix: &'a ExactMatrix,
        entries: &'a Entries<'a>,
        field: &'a F::Context,
        options: &'a Options,
    ) -> Self {
        let seed = options.seed ^ matrix.fingerprint;
        let setting = Setting {
            field,
            options,
            shadow: LazyShadow::new(entries, seed),
            entries,
            seed,
        };
        Self {
            matrix,
            setting,
            question: PhantomData,
        }
    }

    fn with_digits(&self, digits: i64) -> Result<DMatrix<F>> {
        let Setting { field, options, .. } = self.setting;
        afford(
            self.matrix,
            field,
            copies::<Q>(self.matrix),
            digits,
            options,
        )?;
        self.setting
            .entries
            .evaluate(field, EntryDigits::all(digits))
    }
}

impl<F: ResidueField, Q: Question> Inquiry<'_, F, Q> {
    /// The matrix with the digits that it was given, unless it is exact.
    pub fn approximate_matrix(&self) -> Result<Option<DMatrix<F>>> {
        if self.matrix.accuracy() == Accuracy::Exact {
            return Ok(None);
        }
        let field = self.setting.field;
        let wanted = F::field_precision(field);
        let digits = self.matrix.approximate_digits(field, wanted);
        self.with_digits(digits).map(Some)
    }

    /// The first result of `attempt`, on an exact matrix with more and more digits.
    pub fn climb<T>(&self, mut attempt: impl FnMut(&DMatrix<F>) -> Attempt<T>) -> Result<T> {
        let ladder = ladder_from::<F>(F::field_precision(self.setting.field));
        climb(ladder, self.setting.options, |digits| {
            let a = self.with_digits(digits)?;
            if is_even(&a) {
                return attempt(&a);
            }
            // More digits for all entries cost less than the account of each.
            let frame = Frame::of(a.as_slice())?;
            attempt(&lifted(&a, &frame.field, frame.precision))
        })
    }
}

impl<F: ArchimedeanField, Q: Question> InFloats for &Inquiry<'_, F, Q> {
    type Output = Q::Answer<F>;

    fn attempt<W: ArchimedeanField>(self, floats: &W::Context) -> Attempt<Q::Answer<F>> {
        let a = self
            .setting
            .entries
            .evaluate::<W>(floats, EntryDigits::all(0))?;
        match self.matrix.accuracy() {
            Accuracy::Inexact => Ok(Q::of_rounded(&a, &self.setting)?),
            _ => Q::in_floats(&a, &self.setting),
        }
    }
}

impl<F: FinitePrecisionField, Q: Question> Branches<F> for Inquiry<'_, F, Q> {
    type Output = Result<Q::Answer<F>>;

    fn archimedean(self) -> Self::Output
    where
        F: ArchimedeanField,
    {
        let Setting { field, options, .. } = self.setting;
        if self.matrix.accuracy() == Accuracy::Exact && Goal::applies_to::<F>(field) {
            options.require_digits_within_limit()?;
            return Q::of_exact(&self.setting);
        }
        if self.matrix.accuracy() == Accuracy::Measured {
            if !Goal::applies_to::<F>(field) {
                return ErrorKind::Field.refuse(format!(
                    "nothing is proven in {field}, so it takes no radius and no tolerance"
                ));
            }
            options.require_digits_within_limit()?;
            self.setting.prover().afford(BYTES_OF_AN_EXACT_ENTRY)?;
            let members = Members::new(self.matrix, self.setting.entries, field.epsilon())?;
            return Q::of_measured(&self.setting, &members);
        }
        let numbers = self.setting.numbers::<Q>();
        in_own_floats::<F, _>(field, numbers, &self).map_err(Stop::into_error)
    }

    fn ultrametric(self) -> Self::Output
    where
        F: ResidueField,
    {
        match self.approximate_matrix()? {
            Some(a) => Q::answer(&a, self.setting.entries.layout, self.setting.options),
            None => self.climb(|a| Q::in_balls(a, &self.setting)),
        }
    }
}
