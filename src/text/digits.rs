//! Numbers for tables, with no digit that is in doubt.

use std::f64::consts::LOG10_2;

use num_traits::Zero;

use crate::field::{
    ArchimedeanField, Branches, FinitePrecisionField, FloatField, Geometry, Norm, ResidueField,
    joined_parts,
};
use crate::scalars::{LongFloat, LongReals};

/// An element, to the digits that the estimated `error` of a float leaves. A ball has its own.
pub fn known_digits<F: FinitePrecisionField>(value: &F, error: Option<Norm>) -> String {
    let error = error.unwrap_or(Norm::ZERO);
    F::Geometry::branch(KnownDigits { value, error })
}

/// A norm of any magnitude to one digit, such as `3e-1200`.
pub fn one_digit(norm: Norm) -> String {
    let log = norm.log(10.0);
    if !log.is_finite() {
        return format!("{:.0e}", norm.to_f64());
    }
    let place = log.floor();
    match 10f64.powf(log - place).round() as u8 {
        10 => format!("1e{}", place as i64 + 1),
        digit => format!("{digit}e{}", place as i64),
    }
}

struct KnownDigits<'a, F> {
    value: &'a F,
    error: Norm,
}

impl<F: FinitePrecisionField> Branches<F> for KnownDigits<'_, F> {
    type Output = String;

    fn archimedean(self) -> String
    where
        F: ArchimedeanField,
    {
        let field = self.value.context();
        let bits = field.map_or(0, |field| F::Real::significant_bits(&F::reals(&field)));
        let floats = LongReals(bits.max(f64::MANTISSA_DIGITS));
        let parts = self.value.parts();
        let re = LongFloat::from_float(&floats, &parts.re);
        let im = LongFloat::from_float(&floats, &parts.im);
        rounded_complex(&re, &im, self.error)
    }

    fn ultrametric(self) -> String
    where
        F: ResidueField,
    {
        format!("{:#}", self.value)
    }
}

/// The last decimal place that is at least twice `error`.
fn last_place(error: Norm) -> f64 {
    // Adding zero takes the sign from −0.
    error.times_two_to(1).log(10.0).ceil() + 0.0
}

/// `x`, rounded to its [`last_place`], if it has a digit there.
fn rounded_real(x: &LongFloat, error: Norm) -> Option<String> {
    if x.is_zero() {
        return None;
    }
    if x.norm() == Norm::INFINITY {
        return Some(x.to_string());
    }
    let first_place = x.norm().log(10.0).floor();
    let always_held = (f64::from(x.bits() - 1) * LOG10_2).floor();
    let count = always_held.min(first_place - last_place(error) + 1.0);
    (count >= 1.0).then(|| x.to_digits(count as usize))
}

fn rounded_complex(re: &LongFloat, im: &LongFloat, error: Norm) -> String {
    match (rounded_real(re, error), rounded_real(im, error)) {
        (None, None) if error == Norm::INFINITY => "?".to_owned(),
        (None, None) if re.is_zero() && im.is_zero() => "0".to_owned(),
        // No digit is known, but the place of the first that may be other than zero.
        (None, None) => format!("0e{}", last_place(error)),
        (Some(re), None) => re,
        (re, Some(im)) => joined_parts(re, &im),
    }
}
