//! A number as it was written.

use dashu_int::{IBig, UBig};

use crate::field::Rational;

/// A number, which stays unexpanded if it is short.
#[derive(Clone, Debug)]
pub enum Number {
    /// mantissa·10^exponent.
    Decimal(i64, i16),
    Long(Box<Rational>),
}

impl Number {
    pub fn of_rational(value: Rational) -> Self {
        match i64::try_from(value.numerator()) {
            // A short number is negated in place, which the least `i64` could not be.
            Ok(short) if value.is_int() && short > i64::MIN => Self::Decimal(short, 0),
            _ => Self::Long(Box::new(value)),
        }
    }

    #[inline]
    pub fn value(&self) -> Rational {
        match *self {
            Self::Decimal(mantissa, 0) => mantissa.into(),
            Self::Decimal(mantissa, exponent) => Self::scaled(mantissa.into(), exponent.into()),
            Self::Long(ref value) => (**value).clone(),
        }
    }

    /// mantissa·10^exponent.
    pub fn scaled(mantissa: IBig, exponent: i64) -> Rational {
        let power = UBig::from(10u8).pow(exponent.unsigned_abs() as usize);
        if exponent < 0 {
            Rational::from_parts(mantissa, power)
        } else {
            (mantissa * power).into()
        }
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Decimal(mantissa, exponent) => Self::Decimal(-mantissa, exponent),
            Self::Long(value) => Self::Long(Box::new(-*value)),
        }
    }
}
