//! Puts a question to a matrix: once if it is approximate, and through the driver if it is exact.

use nalgebra::DMatrix;

use super::question::{Question, Setting};
use super::values::Determinant;
use crate::ball::Goal;
use crate::driver::{Allowance, drive};
use crate::error::{ErrorKind, Result};
use crate::exact::digits::{afford_elements, field_digits, ladder_from};
use crate::exact::enclosed::Enclosed;
use crate::exact::entries::{Entries, EntryDigits, LazyShadow};
use crate::exact::matrix::{Accuracy, ExactMatrix};
use crate::exact::widths::{InFloats, in_own_floats};
use crate::field::{
    ArchimedeanField, Branches, Field, FinitePrecisionField, Geometry, ResidueField,
};
use crate::kernel::{Frame, with_packed};
use crate::linalg::determinant_in;
use crate::options::Options;
use crate::request::{Attempt, Stop};
use crate::shadow::{LazySeparability, Multiplicities};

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

/// The last stage of each attempt over a field with a valuation, whose requests go to the driver.
/// It is given the working matrix, the answer, and how the eigenvalues repeat if the matrix is
/// exact.
pub type MatrixSequel<'a, F, A> =
    Option<&'a dyn Fn(&DMatrix<F>, &A, Option<Repeats<'_>>) -> Attempt<()>>;

/// How the eigenvalues of an exact matrix repeat.
#[derive(Clone, Copy)]
pub struct Repeats<'a> {
    pub multiplicities: &'a Multiplicities,
    pub separability: LazySeparability<'a>,
}

pub fn ask<F: FinitePrecisionField, Q: Question>(
    matrix: &ExactMatrix,
    field: &F::Context,
    options: &Options,
) -> Result<Q::Answer<F>> {
    ask_with_sequel::<F, Q>(matrix, field, options, None)
}

pub fn ask_with_sequel<F: FinitePrecisionField, Q: Question>(
    matrix: &ExactMatrix,
    field: &F::Context,
    options: &Options,
    sequel: MatrixSequel<'_, F, Q::Answer<F>>,
) -> Result<Q::Answer<F>> {
    let (rows, cols) = matrix.shape();
    let entries = checked_entries(matrix, field, options, Q::SQUARE, copies::<Q>(matrix))?;
    if rows == 0 || cols == 0 {
        return Q::answer(&DMatrix::zeros(rows, cols), options);
    }
    let seed = options.seed ^ matrix.fingerprint;
    let setting = Setting {
        field,
        options,
        shadow: LazyShadow::new(&entries, seed),
        entries: &entries,
        seed,
    };
    F::Geometry::branch(Inquiry::<F, Q> {
        matrix,
        setting,
        sequel,
    })
}

/// The entries, if so many `copies` fit in memory, and the matrix is `square` where that is needed.
#[inline(never)]
fn checked_entries<'a, K: Field>(
    matrix: &'a ExactMatrix,
    field: &K,
    options: &Options,
    square: Option<&str>,
    copies: f64,
) -> Result<Entries<'a>> {
    let (rows, cols) = matrix.shape();
    if let Some(what) = square
        && rows != cols
    {
        return ErrorKind::Shape.refuse(format!(
            "{what} needs a square matrix, and this one is {rows} by {cols}"
        ));
    }
    afford(matrix, field, copies, field_digits(field), options)?;
    matrix.entries(field)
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
struct Inquiry<'a, F: FinitePrecisionField, Q: Question> {
    matrix: &'a ExactMatrix,
    setting: Setting<'a, F>,
    sequel: MatrixSequel<'a, F, Q::Answer<F>>,
}

impl<F: FinitePrecisionField, Q: Question> Inquiry<'_, F, Q> {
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

impl<F: ArchimedeanField, Q: Question> InFloats for &Inquiry<'_, F, Q> {
    type Output = Q::Answer<F>;

    fn attempt<W: ArchimedeanField>(self, floats: &W::Context) -> Attempt<Q::Answer<F>> {
        let a = self
            .setting
            .entries
            .evaluate::<W>(floats, EntryDigits::all(0))?;
        match self.matrix.accuracy() {
            Accuracy::Inexact => Ok(Q::of_rounded(&a, &self.setting)?),
            Accuracy::Exact | Accuracy::AsWritten => Q::in_floats(&a, &self.setting),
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
        let numbers = self.setting.numbers::<Q>();
        in_own_floats::<F, _>(field, numbers, &self).map_err(Stop::into_error)
    }

    fn ultrametric(self) -> Self::Output
    where
        F: ResidueField,
    {
        let Setting { field, options, .. } = self.setting;
        let wanted = F::field_precision(field);
        if self.matrix.accuracy() != Accuracy::Exact {
            let a = self.with_digits(self.matrix.approximate_digits(field, wanted))?;
            let answer = Q::answer(&a, options)?;
            if let Some(sequel) = self.sequel {
                sequel(&a, &answer, None).map_err(Stop::into_error)?;
            }
            return Ok(answer);
        }
        let allowance = Allowance::of(ladder_from::<F>(wanted));
        drive(allowance, options, |choices| {
            let a = self.with_digits(choices.precision)?;
            let answer = Q::in_balls(&a, &self.setting)?;
            if let Some(sequel) = self.sequel {
                let shadow = &self.setting.shadow;
                let repeats = Repeats {
                    multiplicities: &shadow.get()?.multiplicities(),
                    separability: &|| shadow.separability(options),
                };
                sequel(&a, &answer, Some(repeats))?;
            }
            Ok(answer)
        })
    }
}
