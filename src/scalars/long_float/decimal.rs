//! Long floats in decimals.

use std::f64::consts::LOG10_2;
use std::fmt;

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use num_traits::Zero;

use super::binary::EXACT;
use super::number::{BITS_WITHOUT_FIELD, LongFloat};
use crate::field::Norm;
use crate::limits;
use crate::scalars::printing::{positional, scientific};

/// The places of a leading digit at which a number is printed without an exponent.
const POSITIONAL: std::ops::Range<i64> = -5..21;

/// Powers of ten are rounded, so that a huge exponent costs little. They have so many bits beyond
/// those of the number and of its digits.
const GUARD_BITS: u32 = 192;

/// `digits`·10^`place`, without a sign.
struct Decimal {
    digits: String,
    place: i64,
}

impl Decimal {
    /// The multiple of 10^`place` that is nearest to |x|.
    fn at_place(x: &LongFloat, place: i64) -> Self {
        let digits = nearest_integer(&times_ten_to(x, -place, digits_from(x, place))).to_string();
        Self { digits, place }
    }

    /// |x| to `count` significant digits.
    fn with_digits(x: &LongFloat, count: usize) -> Self {
        if x.is_zero() {
            let digits = "0".repeat(count);
            let place = 1 - count as i64;
            return Self { digits, place };
        }
        // The logarithm may be a little off, so start below and rise.
        let log = x.absolute_value().log(10.0);
        let mut place = (log - 1e-15 * (1.0 + log.abs())).floor() as i64 + 1 - count as i64;
        loop {
            let decimal = Self::at_place(x, place);
            if decimal.digits.len() <= count {
                return decimal;
            }
            place += 1;
        }
    }

    /// |x| to as few digits as read back to it.
    fn shortest(x: &LongFloat) -> Self {
        let magnitude = if *x < LongFloat::zero() {
            -x.clone()
        } else {
            x.clone()
        };
        // A decimal of so many digits survives the way to binary and back, so if a shorter one
        // reads as x then it is this one, less its zeros. Three more digits always suffice.
        let fewest = (f64::from(x.bits() - 1) * LOG10_2).max(1.0) as usize;
        let mut decimal = Self::with_digits(x, fewest);
        for count in fewest + 1..=fewest + 3 {
            if decimal.read(x.bits()) == magnitude {
                break;
            }
            decimal = Self::with_digits(x, count);
        }
        decimal.without_trailing_zeros()
    }

    fn read(&self, bits: u32) -> LongFloat {
        let integer = LongFloat::exact(self.digits.parse().unwrap_or_default(), 0);
        times_ten_to(&integer, self.place, 2 * self.digits.len()).with_bits(bits)
    }

    fn without_trailing_zeros(mut self) -> Self {
        let length = self.digits.trim_end_matches('0').len().max(1);
        self.place += (self.digits.len() - length) as i64;
        self.digits.truncate(length);
        self
    }

    fn leading_place(&self) -> i64 {
        self.place + self.digits.len() as i64 - 1
    }

    fn positional(&self) -> String {
        positional(&self.digits, self.place)
    }

    fn scientific(&self) -> String {
        scientific(&self.digits, self.place)
    }
}

/// About how many digits x has down to 10^`place`.
fn digits_from(x: &LongFloat, place: i64) -> usize {
    (x.absolute_value().log(10.0) - place as f64).max(0.0) as usize
}

/// x·10^`exponent`, good to far more than `digits` digits, and exact where that is a short number.
fn times_ten_to(x: &LongFloat, exponent: i64, digits: usize) -> LongFloat {
    let bits = x.bits() + 4 * digits as u32 + GUARD_BITS;
    let five = LongFloat::exact(5.into(), 0).with_bits(bits);
    let power = num_traits::pow(five, exponent.unsigned_abs() as usize).with_bits(bits);
    let scaled = x.times_two_to(exponent);
    if exponent < 0 {
        scaled / power
    } else {
        scaled * power
    }
}

/// The integer nearest to |x|, and of two the even one.
fn nearest_integer(x: &LongFloat) -> UBig {
    let (mantissa, exponent) = x.to_exact().unwrap_or((IBig::ZERO, 0));
    let mantissa = mantissa.unsigned_abs();
    let shift = exponent.unsigned_abs() as usize;
    if exponent >= 0 {
        return mantissa << shift;
    }
    // The mantissa is odd, so only a shift of one bit can be a tie.
    let rounds_up = mantissa.bit(shift - 1) && (shift > 1 || mantissa.bit(shift));
    (mantissa >> shift) + u8::from(rounds_up)
}

impl LongFloat {
    /// A number of a field, rounded to `count` digits. Zeros at the end are dropped, and none is
    /// added to fill a place.
    pub(crate) fn to_digits(&self, count: usize) -> String {
        let decimal = Decimal::with_digits(self, count);
        let is_positional = decimal.place <= 0 && decimal.leading_place() > POSITIONAL.start;
        let decimal = decimal.without_trailing_zeros();
        let sign = if *self < Self::zero() { "-" } else { "" };
        if is_positional {
            format!("{sign}{}", decimal.positional())
        } else {
            format!("{sign}{}", decimal.scientific())
        }
    }

    /// Writes the sign and the padding around what `unsigned` makes of a number in a field.
    fn write(&self, f: &mut fmt::Formatter<'_>, unsigned: impl Fn(&Self) -> String) -> fmt::Result {
        if self.absolute_value() == Norm::INFINITY {
            return f.pad_integral(true, "", "NaN");
        }
        let bits = match self.bits() {
            EXACT => {
                let length = self
                    .to_exact()
                    .map_or(0, |(mantissa, _)| mantissa.bit_len());
                BITS_WITHOUT_FIELD.max(length as u32 + 1)
            }
            bits => bits,
        };
        f.pad_integral(*self >= Self::zero(), "", &unsigned(&self.with_bits(bits)))
    }
}

/// The fewest digits that read back, or with `{:.N}` N digits after the point.
impl fmt::Display for LongFloat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(decimals) = f.precision() else {
            return self.write(f, |x| {
                let decimal = Decimal::shortest(x);
                if POSITIONAL.contains(&decimal.leading_place()) {
                    decimal.positional()
                } else {
                    decimal.scientific()
                }
            });
        };
        if digits_from(self, 0) > limits::EXPONENT as usize {
            return fmt::LowerExp::fmt(self, f);
        }
        self.write(f, |x| Decimal::at_place(x, -(decimals as i64)).positional())
    }
}

/// The same with an exponent, as in `1.5e-7`.
impl fmt::LowerExp for LongFloat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let decimals = f.precision();
        self.write(f, |x| match decimals {
            Some(decimals) => Decimal::with_digits(x, decimals + 1).scientific(),
            None => Decimal::shortest(x).scientific(),
        })
    }
}
