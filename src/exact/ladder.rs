//! Raising the working precision until an answer stands.

use crate::error::{Error, ErrorKind, Result};
use crate::field::{ArchimedeanField, Cx, Field, FinitePrecisionField, FloatField, Valuation};
use crate::fields::{DoubleDouble, DoubleDoubles, WideFloat, WideFloats};
use crate::limits;
use crate::options::Options;

/// The refusal of a rung, which the next one answers.
pub fn too_few_digits<T>() -> Result<T> {
    Err(Error::too_few_digits(None))
}

/// Refuses if so many elements of `field` with `digits` digits would not fit in memory.
pub fn afford<K: Field>(
    field: &K,
    elements: f64,
    digits: i64,
    options: &Options,
    what: impl FnOnce() -> String,
) -> Result<()> {
    let per_digit = field
        .packing()
        .map_or(if digits > 0 { 32.0 } else { 0.0 }, |packing| {
            (packing.modulus.len() - 1) as f64
                * if packing.series {
                    8.0
                } else {
                    (packing.prime as f64).log2() / 8.0
                }
        });
    options.afford(
        elements * (size_of::<K::Element>() as f64 + 2.0 * (per_digit * digits as f64).max(8.0)),
        what,
    )
}

/// Raises the digits from `start` until `attempt` no longer lacks them. Packed digits are doubled;
/// others may cost far more than their square, as those of Q((t)) do, and rise by what was lacking or a sixth.
pub fn climb<F: FinitePrecisionField, T>(
    start: i64,
    options: &Options,
    mut attempt: impl FnMut(i64) -> Result<T>,
) -> Result<T> {
    let mut digits = start.max(1);
    while digits <= 4 * i64::from(limits::PRECISION) {
        options.report("working digits", digits as usize, None)?;
        match attempt(digits) {
            Err(error) if error.kind() == ErrorKind::Precision && F::PACKED => digits *= 2,
            Err(error) if error.kind() == ErrorKind::Precision => {
                digits += 1 + error
                    .shortfall()
                    .map_or(digits / 6, |shortfall| shortfall + digits / 32)
            }
            result => return result,
        }
    }
    ErrorKind::Limit.refuse(format!(
        "proving the answer would take more than {} digits",
        4 * limits::PRECISION
    ))
}

/// For each point, the `wanted` digits, or more where those would not tell it from another.
pub fn separating_digits<F: Valuation>(points: &[&[F]], wanted: i64) -> Result<Vec<i64>> {
    let mut digits = vec![wanted; points.len()];
    for (i, j) in (0..points.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
        let mut gaps = points[i]
            .iter()
            .zip(points[j])
            .filter_map(|(a, b)| (a.clone() - b.clone()).valuation());
        if !gaps.clone().any(|gap| gap < wanted) {
            let Some(gap) = gaps.by_ref().min() else {
                return too_few_digits();
            };
            (digits[i], digits[j]) = (digits[i].max(gap + 1), digits[j].max(gap + 1));
        }
    }
    let known = points
        .iter()
        .zip(&digits)
        .flat_map(|(point, digits)| point.iter().map(move |x| (x.precision(), digits)));
    match known
        .filter_map(|(known, digits)| Some(digits - known?))
        .max()
    {
        Some(shortfall @ 1..) => Err(Error::too_few_digits(Some(shortfall))),
        _ => Ok(digits),
    }
}

/// Work that can be tried in floats of any width, and gives its answer in those of the caller.
pub trait Rung {
    type Output;

    fn attempt<W: ArchimedeanField>(&self, field: &W::Context) -> Result<Self::Output>;
}

/// Which floats to try.
#[derive(Clone, Copy)]
pub struct Widths {
    /// Whether the data is real, so that real arithmetic will do.
    pub real: bool,
    /// Whether to try the caller's own floats; they are tried anyway if they do not widen.
    pub own: bool,
    pub wider: bool,
}

impl Widths {
    fn attempt<T: FloatField, R: Rung>(self, reals: &T::Context, rung: &R) -> Result<R::Output> {
        if self.real {
            rung.attempt::<T>(reals)
        } else {
            rung.attempt::<Cx<T>>(&Cx::<T>::field(reals))
        }
    }

    /// The floats of `F`, then double-double, then ever wider ones.
    pub fn climb<F: ArchimedeanField, R: Rung>(
        self,
        field: &F::Context,
        options: &Options,
        rung: &R,
    ) -> Result<R::Output> {
        let wider = self.wider && <F::Real as FloatField>::WIDENS;
        let mut result = if self.own || !wider {
            self.attempt::<F::Real, R>(&F::reals(field), rung)
        } else {
            too_few_digits()
        };
        for bits in [104, 192, 448, WideFloats::WIDEST.0] {
            if !wider || !result.as_ref().is_err_and(|error| error.wants_digits()) {
                break;
            }
            options.report("working bits", bits as usize, None)?;
            result = match bits {
                104 => self.attempt::<DoubleDouble, R>(&DoubleDoubles, rung),
                _ => self.attempt::<WideFloat, R>(&WideFloats(bits), rung),
            };
        }
        result
    }
}

/// The precision that a valued field asks for.
pub fn wanted<F: FinitePrecisionField>(field: &F::Context) -> i64 {
    crate::field::FieldExt::digits(&field.integer(0)).unwrap_or(0)
}
