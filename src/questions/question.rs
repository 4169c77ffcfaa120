//! What a question to a matrix must say: how it is answered, and when an answer is good enough.

use std::marker::PhantomData;

use nalgebra::DMatrix;

use super::prover::{BYTES_OF_AN_EXACT_ENTRY, MatrixProver};
use crate::driver::climb;
use crate::error::Result;
use crate::field::{ArchimedeanField, Field, FinitePrecisionField, Norm, ResidueField};
use crate::input::{Entries, EntryDigits, LazyShadow, Members};
use crate::kernel::Frame;
use crate::linalg::pivots;
use crate::modular::shadow::Layout;
use crate::options::Options;
use crate::precision::{InFloats, Numbers, Width, Widths, bytes_of_a_long_float, tolerance};
use crate::request::{Attempt, Need};

/// The rounding errors that an elimination is taken to make in an entry.
const ROUNDINGS: f64 = 8.0;

/// The centre of measured data is answered to so many bits more than it is known to.
const SPARE_BITS: i64 = 6;

/// All that an answer depends on but the working precision.
pub struct Setting<'a, F: FinitePrecisionField> {
    /// The answer is wanted in this field, to its precision.
    pub field: &'a F::Context,
    pub options: &'a Options,
    pub shadow: LazyShadow<'a>,
    pub entries: &'a Entries<'a>,
    /// For the random primes.
    pub seed: u64,
}

impl<'a, F: ArchimedeanField> Setting<'a, F> {
    pub fn prover(&self) -> MatrixProver<'a> {
        MatrixProver::new::<F>(self.entries, self.field, self.options, self.seed)
    }

    /// One whose own radii are small beside those that the `members` cause.
    pub fn prover_for(&self, members: &Members) -> MatrixProver<'a> {
        let mut prover = self.prover();
        let relative = members.least_relative_error().times_two_to(-SPARE_BITS);
        prover.goal = prover.goal.refined(relative.max(self.field.epsilon()));
        prover
    }

    /// The centre, rounded to the field.
    pub fn rounded(&self) -> Result<DMatrix<F>> {
        self.entries.evaluate(self.field, EntryDigits::all(0))
    }

    /// Those of entries that are exact.
    pub fn members(&self) -> Result<Members> {
        self.prover().afford(BYTES_OF_AN_EXACT_ENTRY)?;
        Members::exact(self.entries)
    }

    pub fn numbers<Q: Question>(&self) -> Numbers {
        if !Q::LEAVES_THE_REALS && self.entries.are_real() {
            Numbers::Real
        } else {
            Numbers::OfTheField
        }
    }
}

pub trait Question: Sized {
    type Answer<F: FinitePrecisionField>;

    /// What it is called, if it needs a square matrix.
    const SQUARE: Option<&'static str> = None;
    /// About how many matrices are held at once.
    const COPIES: f64 = 4.0;
    /// Whether they include square ones as large as its longer side.
    const HAS_SQUARE_FACTORS: bool = true;
    /// Whether the answer over C for a real matrix needs complex arithmetic.
    const LEAVES_THE_REALS: bool = false;

    /// The answer that the entries' own digits give.
    fn answer<F: FinitePrecisionField>(
        a: &DMatrix<F>,
        layout: Layout,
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
        Self::narrowed(
            Self::answer(a, setting.entries.layout, setting.options)?,
            setting.field,
        )
    }

    /// For exact data at a working precision.
    fn in_balls<F: ResidueField>(a: &DMatrix<F>, setting: &Setting<F>) -> Attempt<Self::Answer<F>> {
        Ok(Self::answer(a, setting.entries.layout, setting.options)?)
    }

    /// For exact data in the floats of `W`, if estimates say that those suffice.
    fn in_floats<W: ArchimedeanField, F: ArchimedeanField>(
        a: &DMatrix<W>,
        setting: &Setting<F>,
    ) -> Attempt<Self::Answer<F>> {
        Ok(Self::of_rounded(a, setting)?)
    }

    /// For exact data in a field whose floats widen: a proof, or else wider and wider floats.
    fn of_exact<F: ArchimedeanField>(setting: &Setting<F>) -> Result<Self::Answer<F>> {
        let Setting { field, options, .. } = *setting;
        let Entries { rows, cols, .. } = *setting.entries;
        let numbers = setting.numbers::<Self>();
        let widths = Widths::for_exact::<F>(field).unbounded();
        climb(widths, options, |width| {
            if let Width::Bits(bits) = width {
                let count = Self::COPIES * (rows.max(cols) as f64).powi(2);
                let what = || format!("a matrix of {rows} by {cols} in floats of {bits} bits");
                options.afford(count * bytes_of_a_long_float(bits) as f64, what)?;
            }
            let work = Estimate::<F, Self>(setting, PhantomData);
            width.run::<F, _>(field, numbers, work)
        })
    }

    /// For measured data in such a field. What is not unique is answered for the centre.
    fn of_measured<F: ArchimedeanField>(
        setting: &Setting<F>,
        _: &Members,
    ) -> Result<Self::Answer<F>> {
        Self::of_exact(setting)
    }
}

/// A question to exact data, in floats of one width.
struct Estimate<'a, F: FinitePrecisionField, Q>(&'a Setting<'a, F>, PhantomData<Q>);

impl<F: ArchimedeanField, Q: Question> InFloats for Estimate<'_, F, Q> {
    type Output = Q::Answer<F>;

    fn attempt<W: ArchimedeanField>(self, floats: &W::Context) -> Attempt<Q::Answer<F>> {
        let a = self.0.entries.evaluate::<W>(floats, EntryDigits::all(0))?;
        Q::in_floats(&a, self.0)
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
    let mut error = Norm::new(ROUNDINGS) * frame.field.epsilon();
    if rank > 0 {
        let (pivots, _) = pivots(&frame, a);
        error = error * pivots[0].norm() / pivots[rank - 1].norm();
    }
    if error > tolerance::<F>(field) {
        return ill_conditioned();
    }
    Ok(())
}
