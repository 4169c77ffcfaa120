//! The ladder of R and C: wider and wider floats, and the way back to the caller's.

use std::cell::LazyCell;

use nalgebra::DMatrix;

use crate::driver::Ladder;
use crate::enclosure::ball::Goal;
use crate::error::{ErrorKind, Result};
use crate::field::{ArchimedeanField, Cx, Field, FloatField, Norm, rounded};
use crate::limits;
use crate::options::Options;
use crate::request::{Attempt, Request};
use crate::scalars::{DoubleDouble, DoubleDoubles, LongFloat, LongReals};

/// A ladder ends so many doublings above the caller's floats, at 960 bits for `f64`, unless its
/// work is sure to succeed in floats that are wide enough.
const USUAL_DOUBLINGS: usize = 4;

const WORD: u32 = u64::BITS;

/// Room for what is lost on the way to the highest precision, at 10/3 bits for a digit.
const MOST_WORKING_BITS: u32 = 4 * limits::PRECISION * 10 / 3;

/// The floats of one attempt.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Width {
    /// The caller's.
    Own,
    DoubleDouble,
    Bits(u32),
}

/// The widths to try, each with about twice the bits of the last.
#[derive(Clone, Copy)]
pub struct Widths {
    own_bits: u32,
    lowest: Width,
    /// The last, or the last for an iteration that does not converge.
    usual_end: Width,
    is_bounded: bool,
}

/// The arithmetic that the data needs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Numbers {
    /// Real arithmetic will do, even over C.
    Real,
    OfTheField,
}

/// Work that can be tried in floats of any width, and gives its answer in those of the caller.
pub trait InFloats {
    type Output;

    fn attempt<W: ArchimedeanField>(self, floats: &W::Context) -> Attempt<Self::Output>;
}

impl Widths {
    pub fn for_exact<F: ArchimedeanField>(field: &F::Context) -> Self {
        let own_bits = F::Real::significant_bits(&F::reals(field));
        let doublings = if Goal::applies_to::<F>(field) {
            USUAL_DOUBLINGS
        } else {
            0
        };
        Self::new(own_bits, Width::Own, doublings)
    }

    /// The unbounded ladder from the first of the library's floats that has so many `bits`. In it,
    /// [`Width::Own`] is `f64`.
    pub fn with_at_least(bits: u32) -> Self {
        let lowest = if bits <= f64::MANTISSA_DIGITS {
            Width::Own
        } else {
            Width::Bits((bits + WORD / 2).next_multiple_of(WORD))
        };
        Self::new(f64::MANTISSA_DIGITS, lowest, USUAL_DOUBLINGS).unbounded()
    }

    /// From `f64` or double-double, to double-double.
    pub fn short(lowest: Width) -> Self {
        let doublings = usize::from(lowest == Width::Own);
        Self::new(f64::MANTISSA_DIGITS, lowest, doublings)
    }

    /// The caller's floats alone.
    pub fn own() -> Self {
        Self::new(0, Width::Own, 0)
    }

    fn new(own_bits: u32, lowest: Width, doublings: usize) -> Self {
        Self {
            own_bits,
            lowest,
            usual_end: (0..doublings).fold(lowest, |width, _| width.doubled(own_bits)),
            is_bounded: true,
        }
    }

    /// Up to the limit on precision, for floats that widen.
    pub fn unbounded(self) -> Self {
        Self {
            is_bounded: self.usual_end == Width::Own,
            ..self
        }
    }
}

impl Ladder for Widths {
    type Precision = Width;

    fn lowest(&self) -> Width {
        self.lowest
    }

    fn above(&self, width: Width, request: &Request) -> Result<Option<Width>> {
        if width >= self.usual_end && (self.is_bounded || request.is_for_convergence()) {
            return Ok(None);
        }
        let wider = width.doubled(self.own_bits);
        if wider > Width::Bits(MOST_WORKING_BITS) {
            return ErrorKind::Limit.refuse(format!(
                "the answer would take floats of more than {MOST_WORKING_BITS} bits"
            ));
        }
        Ok(Some(wider))
    }

    fn announce(&self, width: Width, options: &Options) -> Result<()> {
        if width == Width::Own {
            return Ok(());
        }
        options.report("working bits", width.bits() as usize, None)
    }
}

impl Width {
    /// Where the caller's floats are `f64`.
    pub fn bits(self) -> u32 {
        match self {
            Self::Own => f64::MANTISSA_DIGITS,
            Self::DoubleDouble => DoubleDouble::significant_bits(&DoubleDoubles),
            Self::Bits(bits) => bits,
        }
    }

    /// The next: for `f64` they have 104, 192, 448, 960, … bits, which fill their words.
    fn doubled(self, own_bits: u32) -> Self {
        match self {
            Self::Own if own_bits <= f64::MANTISSA_DIGITS => Self::DoubleDouble,
            Self::Own => Self::Bits(own_bits.next_multiple_of(WORD)).doubled(own_bits),
            Self::DoubleDouble => Self::Bits(3 * WORD),
            Self::Bits(bits) => Self::Bits(bits.saturating_mul(2).saturating_add(WORD)),
        }
    }

    /// Runs `work` in floats of this width, for an answer in `field`.
    pub fn run<F: ArchimedeanField, J: InFloats>(
        self,
        field: &F::Context,
        numbers: Numbers,
        work: J,
    ) -> Attempt<J::Output> {
        // The constant keeps the wider floats out of a program whose own floats never widen.
        if const { <F::Real as FloatField>::WIDENS } {
            match self {
                Self::Own => {}
                Self::DoubleDouble => {
                    return over::<F, DoubleDouble, J>(&DoubleDoubles, numbers, work);
                }
                Self::Bits(bits) => {
                    return over::<F, LongFloat, J>(&LongReals(bits), numbers, work);
                }
            }
        }
        in_own_floats::<F, J>(field, numbers, work)
    }
}

/// Runs `work` in the caller's floats, and compiles it for no others.
pub fn in_own_floats<F: ArchimedeanField, J: InFloats>(
    field: &F::Context,
    numbers: Numbers,
    work: J,
) -> Attempt<J::Output> {
    match numbers {
        Numbers::Real => work.attempt::<F::Real>(&F::reals(field)),
        Numbers::OfTheField => work.attempt::<F>(field),
    }
}

/// Runs `work` in the real floats `T`, or in the complex numbers over them.
fn over<F: ArchimedeanField, T: FloatField, J: InFloats>(
    reals: &T::Context,
    numbers: Numbers,
    work: J,
) -> Attempt<J::Output> {
    if const { !F::IS_REAL } && numbers == Numbers::OfTheField {
        return work.attempt::<Cx<T>>(&Cx::<T>::field(reals));
    }
    work.attempt::<T>(reals)
}

pub fn bytes_of_a_long_float(bits: u32) -> usize {
    size_of::<LongFloat>() + bits as usize / 8
}

/// Numbers of any width, rounded to `field`. One that underflows beside the largest becomes zero.
pub fn narrowed<W: ArchimedeanField, F: ArchimedeanField>(
    xs: &[W],
    field: &F::Context,
) -> Result<Vec<F>> {
    let largest = || xs.iter().map(W::norm).fold(Norm::ZERO, Norm::max);
    let negligible = LazyCell::new(|| largest() * field.epsilon().powi(2));
    let mut narrow = Vec::with_capacity(xs.len());
    for x in xs {
        match rounded(&x.parts(), field) {
            Err(_) if x.norm() < *negligible => narrow.push(F::zero()),
            result => narrow.push(result?),
        }
    }
    Ok(narrow)
}

#[inline(never)]
pub fn narrowed_matrix<W: ArchimedeanField, F: ArchimedeanField>(
    a: &DMatrix<W>,
    field: &F::Context,
) -> Result<DMatrix<F>> {
    let entries = narrowed(a.as_slice(), field)?;
    Ok(DMatrix::from_vec(a.nrows(), a.ncols(), entries))
}

/// The share of its digits that a result keeps: ten of the sixteen of `f64`. The rest is room for
/// the condition of an ordinary problem.
const SHARE_OF_DIGITS_KEPT: f64 = 0.64;

/// The relative error that a result in this field may have.
pub fn tolerance<F: ArchimedeanField>(field: &F::Context) -> Norm {
    let exponent = SHARE_OF_DIGITS_KEPT * field.epsilon().log(2.0);
    Norm::from_log2(exponent)
}
