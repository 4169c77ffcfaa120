//! Decimal numbers.

use dashu_int::UBig;

use crate::error::{ErrorKind, Result};
use crate::field::Rational;
use crate::input::{Budget, Number};
use crate::kernel::{coprime_fraction, to_integer};
use crate::limits;

/// The digit `0` in each byte of a word.
const ZEROS: u64 = 0x3030_3030_3030_3030;

/// So many digits always fit in a `u64`.
const SHORT: usize = 19;

/// Up to so many digits, taking them a word at a time is the faster way, though it is quadratic.
const WORDWISE: usize = 300;

/// A power of ten below this, which covers the floats, is cheap enough to be left unexpanded.
const SMALL_SCALE: u64 = 400;

/// The value of eight digits, one in each byte, the first in the lowest.
#[inline]
fn eight_digits(word: u64) -> u64 {
    let pairs = (word.wrapping_mul(10) + (word >> 8)) & 0x00ff_00ff_00ff_00ff;
    let quads = (pairs.wrapping_mul(100) + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    (quads & 0xffff) * 10_000 + (quads >> 32)
}

/// Appends the digits from `start` on to `value`, which wraps around if they are many, and returns
/// where they end.
#[inline(always)]
fn read_digits(bytes: &[u8], start: usize, value: &mut u64) -> usize {
    const POWERS: [u64; 8] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000];
    let mut end = start;
    // Eight at a time, as large matrices spend much of their time here.
    while let Some(chunk) = bytes[end..].first_chunk::<8>() {
        let word = u64::from_le_bytes(*chunk) ^ ZEROS;
        // The top bit of each byte that is above 9.
        let non_digits = (word.wrapping_add(0x7676_7676_7676_7676) | word) & 0x8080_8080_8080_8080;
        if non_digits != 0 {
            let length = non_digits.trailing_zeros() / 8;
            let last = eight_digits(word.checked_shl(64 - 8 * length).unwrap_or(0));
            let shifted = value.wrapping_mul(POWERS[length as usize]);
            *value = shifted.wrapping_add(last);
            return end + length as usize;
        }
        let shifted = value.wrapping_mul(100_000_000);
        *value = shifted.wrapping_add(eight_digits(word));
        end += 8;
    }
    while let Some(digit @ b'0'..=b'9') = bytes.get(end) {
        *value = value.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
        end += 1;
    }
    end
}

#[inline]
fn chunk_value(chunk: &[u8; 8]) -> u64 {
    eight_digits(u64::from_le_bytes(*chunk) ^ ZEROS)
}

/// Appends the words of the integer with these decimal `digits`, lowest first.
pub fn push_words(digits: &str, words: &mut Vec<u64>) {
    let (head, eights) = digits.as_bytes().as_rchunks::<8>();
    let (odd_eight, sixteens) = eights.as_rchunks::<2>();
    let mut leading = 0;
    for digit in head {
        leading = 10 * leading + u64::from(digit - b'0');
    }
    for chunk in odd_eight {
        leading = leading * 100_000_000 + chunk_value(chunk);
    }
    let start = words.len();
    words.push(leading);
    // Horner's rule in the base 10^16.
    for [high, low] in sixteens {
        let mut carry = chunk_value(high) * 100_000_000 + chunk_value(low);
        for word in &mut words[start..] {
            let sum = u128::from(*word) * u128::from(10u64.pow(16)) + u128::from(carry);
            *word = sum as u64;
            carry = (sum >> 64) as u64;
        }
        if carry > 0 {
            words.push(carry);
        }
    }
}

/// The integer with these decimal digits.
pub fn integer(digits: &str) -> UBig {
    if digits.len() > WORDWISE {
        return digits.parse().unwrap_or_default();
    }
    let mut words = Vec::with_capacity(digits.len() / 16 + 1);
    push_words(digits, &mut words);
    to_integer(&words)
}

/// Whether a number starts here, with `mark` for its decimal point.
#[inline]
pub fn starts_number(bytes: &[u8], mark: u8) -> bool {
    match bytes {
        [b'0'..=b'9', ..] => true,
        [first, b'0'..=b'9', ..] => *first == mark,
        _ => false,
    }
}

/// The value of `unsigned` with that sign, if it is a number and nothing else.
#[inline]
pub fn plain_number(unsigned: &str, negative: bool, budget: &mut Budget) -> Result<Option<Number>> {
    if !starts_number(unsigned.as_bytes(), b'.') {
        return Ok(None);
    }
    let decimal = Decimal::scan(unsigned, b'.');
    if decimal.length < unsigned.len() {
        return Ok(None);
    }
    let number = decimal.value(budget)?;
    Ok(Some(if negative { number.negated() } else { number }))
}

/// The parts of an unsigned number. No call borrows it, so that it stays in registers.
#[derive(Clone, Copy)]
pub struct Decimal<'a> {
    whole: &'a str,
    fraction: &'a str,
    /// The value of all those digits, which wraps around if they are many.
    mantissa: u64,
    exponent: i64,
    /// The number of bytes that it takes.
    pub length: usize,
}

impl<'a> Decimal<'a> {
    /// The number that starts `text`, with `mark` for its decimal point.
    #[inline(always)]
    pub fn scan(text: &'a str, mark: u8) -> Self {
        let bytes = text.as_bytes();
        let mut mantissa = 0;
        let point = read_digits(bytes, 0, &mut mantissa);
        let mut number = Self {
            whole: &text[..point],
            fraction: "",
            mantissa,
            exponent: 0,
            length: point,
        };
        // Two points make a range or an ellipsis.
        if bytes.get(point) == Some(&mark) && bytes.get(point + 1) != Some(&b'.') {
            number.length = read_digits(bytes, point + 1, &mut number.mantissa);
            number.fraction = &text[point + 1..number.length];
        }
        if let Some(b'e' | b'E') = bytes.get(number.length) {
            number.scan_exponent(text, 1);
        }
        number
    }

    /// Takes in the exponent that follows the number and so many more bytes, if there is one.
    #[inline(always)]
    pub fn scan_exponent(&mut self, text: &str, marker_length: usize) {
        let bytes = text.as_bytes();
        let start = self.length + marker_length;
        let has_sign = matches!(bytes.get(start), Some(b'+' | b'-'));
        let first_digit = start + usize::from(has_sign);
        if bytes.get(first_digit).is_some_and(u8::is_ascii_digit) {
            self.length = read_digits(bytes, first_digit, &mut 0);
            self.exponent = text[start..self.length].parse().unwrap_or(i64::MAX);
        }
    }

    /// Whether it could be the `050` of `1 050`.
    #[inline]
    pub fn is_padded_group(self) -> bool {
        self.whole.len() == 3 && self.whole.starts_with('0')
    }

    /// The digits, if they are those of an integer of a few words.
    #[inline]
    pub fn long_integer(self) -> Option<&'a str> {
        let is_integer = self.fraction.is_empty() && self.exponent == 0;
        let is_long = (SHORT..=WORDWISE).contains(&self.whole.len());
        (is_integer && is_long).then_some(self.whole)
    }

    /// The mantissa and the scale, if both are small.
    #[inline(always)]
    pub fn short_value(self) -> Option<(i64, i16)> {
        let is_short = self.whole.len() + self.fraction.len() <= SHORT
            || are_mostly_zeros(self.whole, self.fraction);
        if !is_short || self.scale().unsigned_abs() >= SMALL_SCALE {
            return None;
        }
        let mantissa = i64::try_from(self.mantissa).ok()?;
        Some((mantissa, self.scale() as i16))
    }

    #[inline(always)]
    pub fn value(self, budget: &mut Budget) -> Result<Number> {
        match self.short_value() {
            Some((mantissa, scale)) => Ok(Number::Decimal(mantissa, scale)),
            None => self.long_value(budget),
        }
    }

    /// The power of ten that all the digits are multiplied by.
    #[inline]
    fn scale(self) -> i64 {
        self.exponent.saturating_sub(self.fraction.len() as i64)
    }

    fn long_value(self, budget: &mut Budget) -> Result<Number> {
        let limit = limits::EXPONENT;
        if self.exponent.unsigned_abs() > limit.into() {
            let message = format!("the exponent of this number is past the limit of {limit}");
            return ErrorKind::Limit.refuse(message);
        }
        // A digit has less than four bits.
        budget.spend_bits(4 * self.exponent.unsigned_abs() as usize)?;
        let mantissa = if self.fraction.is_empty() {
            integer(self.whole)
        } else {
            integer(&[self.whole, self.fraction].concat())
        };
        let scale = self.scale();
        let value = match scale {
            0 => mantissa.into(),
            1.. => Number::scaled(mantissa.into(), scale),
            _ => decimal_fraction(mantissa, scale.unsigned_abs() as usize),
        };
        Ok(Number::Long(Box::new(value)))
    }
}

/// Whether the digits before and after the point are few but for their leading zeros.
fn are_mostly_zeros(whole: &str, fraction: &str) -> bool {
    let digits = whole.bytes().chain(fraction.bytes());
    let mut significant = digits.skip_while(|&digit| digit == b'0');
    significant.nth(SHORT).is_none()
}

/// `mantissa`/10^`places`. Only twos and fives can cancel, so this needs no gcd, whose time is
/// quadratic.
fn decimal_fraction(mantissa: UBig, places: usize) -> Rational {
    let Some(twos) = mantissa.trailing_zeros() else {
        return Rational::ZERO;
    };
    let cancelled_twos = twos.min(places);
    let mut numerator = mantissa >> cancelled_twos;
    let five = UBig::from(5u8);
    let fives = numerator.remove(&five).unwrap_or(0);
    let cancelled_fives = fives.min(places);
    numerator *= five.pow(fives - cancelled_fives);
    let denominator = five.pow(places - cancelled_fives) << (places - cancelled_twos);
    coprime_fraction(numerator.into(), denominator)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_decimal_is_in_lowest_terms() {
        fn agrees(factor: u64, twos: u8, fives: u8, places: u8) -> bool {
            let mantissa = (factor * UBig::from(5u8).pow(fives.into())) << usize::from(twos);
            let power = UBig::from(10u8).pow(places.into());
            let expected = Rational::from_parts(mantissa.clone().into(), power);
            decimal_fraction(mantissa, places.into()).into_parts() == expected.into_parts()
        }
        let mut rng = fastrand::Rng::with_seed(0);
        for factor in (0..300).chain([u64::MAX]) {
            assert!(agrees(factor, rng.u8(..), rng.u8(..), rng.u8(..)));
        }
    }
}
