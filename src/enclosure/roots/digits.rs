//! Fixed-point numbers in signed digits, whose products add up in place and without carries.

use dashu_base::{BitTest, Sign};
use dashu_int::{IBig, Word};

/// The bits of a digit, which lies between ±2⁵⁹. That leaves room to add products in an `i128`.
pub const DIGIT_BITS: i64 = 60;

/// So many products of two digits, with a carry, do not overflow a column.
pub const MOST_PRODUCTS: usize = 500;

/// [`Columns`] errs by less than 2 to this power, in its last place. The highest column that it
/// leaves out is below 2¹²⁷, and is worth 2⁻⁶⁰ of a unit.
pub const ERROR_BITS: i64 = 68;

const MASK: i64 = (1 << DIGIT_BITS) - 1;
const HALF: i64 = 1 << (DIGIT_BITS - 1);

/// Σⱼ digitsⱼ·2^(exponent + 60·j), with no leading zero.
#[derive(Default)]
pub struct Digits {
    digits: Vec<i64>,
    pub exponent: i64,
}

/// A sum whose carries are pending. What lies below its last place, 2^exponent, is left out.
#[derive(Default)]
pub struct Columns {
    sums: Vec<i128>,
    exponent: i64,
}

impl Digits {
    /// Exactly `mantissa`·2^`exponent`.
    pub fn new(mantissa: &IBig, exponent: i64) -> Self {
        let mut columns = Columns::default();
        columns.add_integer(mantissa);
        let mut number = Self::default();
        columns.carry_into(&mut number);
        number.exponent = exponent;
        number
    }

    pub fn mantissa(&self) -> IBig {
        let mut mantissa = IBig::ZERO;
        for &digit in self.digits.iter().rev() {
            mantissa <<= DIGIT_BITS as usize;
            mantissa += digit;
        }
        mantissa
    }
}

impl Columns {
    /// Starts a sum whose last place is 2^`exponent`.
    #[inline]
    pub fn start(&mut self, exponent: i64) {
        self.sums.clear();
        self.exponent = exponent;
    }

    /// Must come first in a sum.
    #[inline]
    pub fn add_integer(&mut self, integer: &IBig) {
        let (sign, words) = integer.as_sign_words();
        if words.is_empty() {
            return;
        }
        let sign = if sign == Sign::Negative { -1 } else { 1 };
        let top = integer.bit_len() as i64 + 1;
        let mut position = self.exponent;
        while position < top {
            self.sums.push(i128::from(sign * digit_at(words, position)));
            position += DIGIT_BITS;
        }
    }

    /// The exponents of `a` and `b` must add up to that of the sum, modulo the bits of a digit.
    /// It is fastest if `a` is the shorter.
    #[inline]
    pub fn add_product(&mut self, a: &Digits, b: &Digits) {
        if a.digits.is_empty() || b.digits.is_empty() {
            return;
        }
        let shift = a.exponent + b.exponent - self.exponent;
        debug_assert_eq!(shift % DIGIT_BITS, 0);
        let lowest = shift / DIGIT_BITS;
        let length = lowest + (a.digits.len() + b.digits.len()) as i64 - 1;
        if length > self.sums.len() as i64 {
            self.sums.resize(length as usize, 0);
        }
        for (column, &factor) in (lowest..).zip(&a.digits) {
            let Some(digits) = b.digits.get((-column).max(0) as usize..) else {
                continue;
            };
            for (sum, &digit) in self.sums[column.max(0) as usize..].iter_mut().zip(digits) {
                *sum += i128::from(factor) * i128::from(digit);
            }
        }
    }

    /// Ends the sum.
    #[inline]
    pub fn carry_into(&self, number: &mut Digits) {
        number.exponent = self.exponent;
        let digits = &mut number.digits;
        digits.clear();
        let mut carry = 0;
        digits.extend(self.sums.iter().map(|sum| {
            carry += sum;
            take_digit(&mut carry)
        }));
        while carry != 0 {
            digits.push(take_digit(&mut carry));
        }
        while digits.last() == Some(&0) {
            digits.pop();
        }
    }
}

/// The lowest digit of `carry`, which keeps the others.
#[inline]
fn take_digit(carry: &mut i128) -> i64 {
    let raised = *carry + i128::from(HALF);
    *carry = raised >> DIGIT_BITS;
    (raised as i64 & MASK) - HALF
}

/// The bits of a natural number from `position` on, as many as a digit has.
#[inline]
fn digit_at(words: &[Word], position: i64) -> i64 {
    const WORD_BITS: i64 = Word::BITS as i64;
    let first = position.div_euclid(WORD_BITS);
    let mut window = 0;
    for offset in 0..=64 / WORD_BITS {
        let word = usize::try_from(first + offset)
            .ok()
            .and_then(|index| words.get(index));
        window |= u128::from(word.copied().unwrap_or(0)) << (offset * WORD_BITS);
    }
    (window >> position.rem_euclid(WORD_BITS)) as i64 & MASK
}
