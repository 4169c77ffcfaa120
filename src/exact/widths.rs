//! The ladder of R and C: wider and wider floats, and the way back to the caller's.

use nalgebra::DMatrix;

use crate::driver::Ladder;
use crate::error::Result;
use crate::field::{ArchimedeanField, Cx, Field, FloatField, Norm, rounded};
use crate::fields::{DoubleDouble, DoubleDoubles, WideFloat, WideFloats};
use crate::options::Options;
use crate::request::{Attempt, Request};
use crate::solver::archimedean::epsilon;

/// The floats of one attempt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    /// The caller's.
    Own,
    DoubleDouble,
    Bits(u32),
}

/// Each has about twice the bits of the last, and fills its words.
const ALL_WIDTHS: [Width; 5] = [
    Width::Own,
    Width::DoubleDouble,
    Width::Bits(192),
    Width::Bits(448),
    Width::Bits(WideFloats::WIDEST.0),
];

/// The widths to try, in order.
#[derive(Clone, Copy)]
pub struct Widths(&'static [Width]);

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
        // The wider floats have no constant but i.
        let has_own_symbols = F::IS_REAL && !field.symbols().is_empty();
        if <F::Real as FloatField>::WIDENS && !has_own_symbols {
            Self(&ALL_WIDTHS)
        } else {
            Self(&[Width::Own])
        }
    }

    /// Without the caller's own floats, unless there are no others.
    pub fn past_own(self) -> Self {
        match self.0 {
            [Width::Own, wider @ ..] if !wider.is_empty() => Self(wider),
            _ => self,
        }
    }
}

impl Ladder for Widths {
    type Precision = Width;

    fn lowest(&self) -> Width {
        self.0[0]
    }

    fn above(&self, width: Width, _: &Request) -> Result<Option<Width>> {
        Ok(self
            .0
            .iter()
            .skip_while(|&&other| other != width)
            .nth(1)
            .copied())
    }

    fn announce(&self, width: Width, options: &Options) -> Result<()> {
        let bits = match width {
            Width::Own => return Ok(()),
            Width::DoubleDouble => DoubleDouble::significant_bits(&DoubleDoubles),
            Width::Bits(bits) => bits,
        };
        options.report("working bits", bits as usize, None)
    }
}

impl Width {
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
                    return over::<F, WideFloat, J>(&WideFloats(bits), numbers, work);
                }
            }
        }
        match numbers {
            Numbers::Real => work.attempt::<F::Real>(&F::reals(field)),
            Numbers::OfTheField => work.attempt::<F>(field),
        }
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

/// Numbers of any width, rounded to `field`. One that underflows beside the largest becomes zero.
pub fn narrowed<W: ArchimedeanField, F: ArchimedeanField>(
    xs: &[W],
    field: &F::Context,
) -> Result<Vec<F>> {
    let largest = xs.iter().map(W::norm).fold(Norm::ZERO, Norm::max);
    let negligible = largest * epsilon::<F>(field).powi(2);
    let mut narrow = Vec::with_capacity(xs.len());
    for x in xs {
        match rounded(&x.parts(), field) {
            Err(_) if x.norm() < negligible => narrow.push(F::zero()),
            result => narrow.push(result?),
        }
    }
    Ok(narrow)
}

pub fn narrowed_matrix<W: ArchimedeanField, F: ArchimedeanField>(
    a: &DMatrix<W>,
    field: &F::Context,
) -> Result<DMatrix<F>> {
    let entries = narrowed(a.as_slice(), field)?;
    Ok(DMatrix::from_vec(a.nrows(), a.ncols(), entries))
}
