//! What a question to a matrix must say: how it is answered, and when an answer is good enough.

use nalgebra::DMatrix;

use crate::error::Result;
use crate::exact::entries::LazyShadow;
use crate::field::{ArchimedeanField, FinitePrecisionField, Norm, ResidueField};
use crate::kernel::Frame;
use crate::linalg::pivots;
use crate::options::Options;
use crate::request::{Attempt, Need};
use crate::solver::archimedean::{epsilon, tolerance};

/// The rounding errors that an elimination is taken to make in an entry.
const ROUNDINGS: f64 = 8.0;

/// All that an answer depends on but the entries.
pub struct Setting<'a, F: FinitePrecisionField> {
    /// The answer is wanted in this field, to its precision.
    pub field: &'a F::Context,
    pub options: &'a Options,
    pub shadow: LazyShadow<'a, F::Context>,
}

pub trait Question {
    type Answer<F: FinitePrecisionField>;

    /// What it is called, if it needs a square matrix.
    const SQUARE: Option<&'static str> = None;
    /// About how many matrices are held at once.
    const COPIES: f64 = 4.0;
    /// Whether the answer over C for a real matrix needs complex arithmetic.
    const LEAVES_THE_REALS: bool = false;

    /// The answer that the entries' own digits give.
    fn answer<F: FinitePrecisionField>(
        a: &DMatrix<F>,
        options: &Options,
    ) -> Result<Self::Answer<F>>;

    /// An answer in the floats of `W`, rounded to `field`.
    fn narrowed<W: ArchimedeanField, F: ArchimedeanField>(
        answer: Self::Answer<W>,
        field: &F::Context,
    ) -> Result<Self::Answer<F>>;

    /// For rounded data, which may be real although the field is C.
    fn of_rounded<W: ArchimedeanField, F: ArchimedeanField>(
        a: &DMatrix<W>,
        setting: &Setting<F>,
    ) -> Result<Self::Answer<F>> {
        Self::narrowed(Self::answer(a, setting.options)?, setting.field)
    }

    /// For exact data at a working precision.
    fn in_balls<F: ResidueField>(a: &DMatrix<F>, setting: &Setting<F>) -> Attempt<Self::Answer<F>> {
        Ok(Self::answer(a, setting.options)?)
    }

    /// For exact data in the floats of `W`.
    fn in_floats<W: ArchimedeanField, F: ArchimedeanField>(
        a: &DMatrix<W>,
        setting: &Setting<F>,
    ) -> Attempt<Self::Answer<F>> {
        Ok(Self::of_rounded(a, setting)?)
    }
}

pub fn ill_conditioned<T>() -> Attempt<T> {
    Need::Digits.request("the matrix is too ill-conditioned for these floats")
}

/// Whether rounding, amplified by the spread of the first `rank` singular values, stays within the
/// tolerance of `field`.
pub fn require_conditioned<W: ArchimedeanField, F: ArchimedeanField>(
    a: &DMatrix<W>,
    rank: usize,
    field: &F::Context,
) -> Attempt<()> {
    let frame = Frame::of(a.as_slice())?;
    let mut error = Norm::new(ROUNDINGS) * epsilon::<W>(&frame.field);
    if rank > 0 {
        let (pivots, _) = pivots(&frame, a);
        error = error * pivots[0].norm() / pivots[rank - 1].norm();
    }
    if error > tolerance::<F>(field) {
        return ill_conditioned();
    }
    Ok(())
}
