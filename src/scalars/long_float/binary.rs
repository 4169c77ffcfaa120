//! Numbers m·2^e, and their arithmetic, rounded to nearest.
//!
//! The exponent counts whole words, so that a sum shifts nothing, and rounding clears the lowest
//! bits where they stand. Nothing is allocated up to about 380 bits.

use std::cmp::Ordering;

use dashu_base::{BitTest, DivRem, Sign, SquareRootRem, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::field::Norm;
use crate::kernel::{Wide, add_product, add_words, bit_length, to_integer, to_words, with_zeros};

/// The number of bits that asks for no rounding.
pub const EXACT: u32 = 0;

/// ± words·2^(64·exponent). Each number has one such form.
#[derive(Clone, Debug, PartialEq)]
pub struct Binary {
    /// The lowest first. Neither the first nor the last is zero.
    words: Wide,
    exponent: i64,
    negative: bool,
}

impl Binary {
    pub const ZERO: Self = Self {
        words: Wide::Inline(0, [0; Wide::INLINE]),
        exponent: 0,
        negative: false,
    };

    /// 2^`exponent`.
    pub fn power_of_two(exponent: i64) -> Self {
        Self {
            words: stored(&[1 << exponent.rem_euclid(64)]),
            exponent: exponent.div_euclid(64),
            negative: false,
        }
    }

    /// `mantissa`·2^`exponent`.
    pub fn new(mantissa: IBig, exponent: i64, bits: u32) -> Self {
        let negative = mantissa.sign() == Sign::Negative;
        let magnitude = mantissa.unsigned_abs() << exponent.rem_euclid(64) as usize;
        Self::from_integer(negative, &magnitude, exponent.div_euclid(64), bits)
    }

    fn from_integer(negative: bool, magnitude: &UBig, exponent: i64, bits: u32) -> Self {
        let mut words: Wide = to_words(magnitude, magnitude.bit_len().div_ceil(64) + 1);
        Self::from_words(negative, &mut words, exponent, bits)
    }

    /// The last of the `words` must have room for a carry.
    #[inline]
    fn from_words(negative: bool, words: &mut [u64], exponent: i64, bits: u32) -> Self {
        let mut first = 0;
        if bits != EXACT {
            first = round(words, bits as usize);
        }
        let Some(zeros) = words[first..].iter().position(|&word| word != 0) else {
            return Self::ZERO;
        };
        first += zeros;
        Self {
            words: stored(&words[first..bit_length(words).div_ceil(64)]),
            exponent: exponent + first as i64,
            negative,
        }
    }

    /// The mantissa, which is odd or zero, and the exponent of two.
    pub fn to_parts(&self) -> (IBig, i64) {
        let zeros = self.words.first().map_or(0, |word| word.trailing_zeros());
        let magnitude = IBig::from(to_integer(&self.words) >> zeros as usize);
        let mantissa = if self.negative { -magnitude } else { magnitude };
        (mantissa, 64 * self.exponent + i64::from(zeros))
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.words.is_empty()
    }

    pub fn is_negative(&self) -> bool {
        self.negative
    }

    /// The exponent, in words, just past the last word.
    #[inline]
    pub fn top(&self) -> i64 {
        self.exponent + self.words.len() as i64
    }

    /// The absolute value, rounded to nearest.
    #[inline]
    pub fn norm(&self) -> Norm {
        let (high, low, rest) = match &*self.words {
            [] => return Norm::ZERO,
            [high] => (*high, 0, &[][..]),
            [rest @ .., low, high] => (*high, *low, rest),
        };
        let zeros = high.leading_zeros();
        let pair = (u128::from(high) << 64 | u128::from(low)) << zeros;
        let has_more_bits = pair as u64 != 0 || !rest.is_empty();
        let leading = (pair >> 64) as u64 | u64::from(has_more_bits);
        Norm::new(leading as f64).times_two_to(64 * (self.top() - 1) - i64::from(zeros))
    }

    #[inline]
    pub fn negated(mut self) -> Self {
        self.negative = !self.negative && !self.is_zero();
        self
    }

    pub fn rounded(&self, bits: u32) -> Self {
        with_zeros(self.words.len() + 1, |words| {
            words[..self.words.len()].copy_from_slice(&self.words);
            Self::from_words(self.negative, words, self.exponent, bits)
        })
    }

    #[inline]
    pub fn compare(&self, other: &Self) -> Ordering {
        match (self.negative, other.negative) {
            (false, false) => self.compare_magnitudes(other),
            (false, true) => Ordering::Greater,
            (true, false) => Ordering::Less,
            (true, true) => other.compare_magnitudes(self),
        }
    }

    #[inline]
    fn compare_magnitudes(&self, other: &Self) -> Ordering {
        if self.is_zero() || other.is_zero() {
            return self.words.len().cmp(&other.words.len());
        }
        let by_words = || self.words.iter().rev().cmp(other.words.iter().rev());
        self.top().cmp(&other.top()).then_with(by_words)
    }

    pub fn sum(&self, other: &Self, bits: u32) -> Self {
        let (large, small) = match self.compare_magnitudes(other) {
            Ordering::Less => (other, self),
            _ => (self, other),
        };
        // A word more than the bits fill, as the top one may hold a single bit, and one to spare.
        let reach = i64::from(bits / 64) + 3;
        let is_far_below = bits != EXACT && small.top() + reach <= large.top();
        if small.is_zero() || is_far_below {
            return large.rounded(bits);
        }

        let exponent = large.exponent.min(small.exponent);
        with_zeros((large.top() - exponent) as usize + 1, |words| {
            let start = (large.exponent - exponent) as usize;
            words[start..][..large.words.len()].copy_from_slice(&large.words);
            let start = (small.exponent - exponent) as usize;
            let (overlap, above) = words[start..].split_at_mut(small.words.len());
            if large.negative == small.negative {
                let carry = add_words::<false>(overlap, &small.words, u64::MAX);
                add_word(above, carry.into());
            } else if add_words::<true>(overlap, &small.words, u64::MAX) {
                subtract_one(above);
            }
            Self::from_words(large.negative, words, exponent, bits)
        })
    }

    pub fn product(&self, other: &Self, bits: u32) -> Self {
        let negative = self.negative != other.negative;
        with_zeros(self.words.len() + other.words.len() + 1, |words| {
            add_product(words, &self.words, &other.words);
            Self::from_words(negative, words, self.exponent + other.exponent, bits)
        })
    }

    /// `other` is not zero, and `bits` is not [`EXACT`].
    pub fn quotient(&self, other: &Self, bits: u32) -> Self {
        let wanted = bits as usize + 2 + bit_length(&other.words);
        let shift = wanted.saturating_sub(bit_length(&self.words)).div_ceil(64);
        let dividend = to_integer(&self.words) << (64 * shift);
        let (quotient, remainder) = dividend.div_rem(to_integer(&other.words));
        let negative = self.negative != other.negative;
        let exponent = self.exponent - other.exponent - shift as i64;
        Self::from_integer(negative, &sticky(quotient, &remainder), exponent, bits)
    }

    /// The root of the absolute value. `bits` is not [`EXACT`].
    pub fn square_root(&self, bits: u32) -> Self {
        let wanted = 2 * (bits as usize + 2);
        let mut shift = wanted.saturating_sub(bit_length(&self.words)).div_ceil(64) as i64;
        shift += (self.exponent - shift).rem_euclid(2);
        let (root, remainder) = (to_integer(&self.words) << (64 * shift as usize)).sqrt_rem();
        let exponent = (self.exponent - shift) / 2;
        Self::from_integer(false, &sticky(root, &remainder), exponent, bits)
    }
}

/// A copy of fixed length is quicker than a call to copy a few words.
#[inline]
fn stored(words: &[u64]) -> Wide {
    if words.len() > Wide::INLINE {
        return Wide::Shared(words.into());
    }
    let padded = std::array::from_fn(|i| words.get(i).copied().unwrap_or(0));
    Wide::Inline(words.len() as u8, padded)
}

/// A truncated result with two bits to spare, made odd if it is inexact. It then rounds as the
/// true result does.
fn sticky(mut truncated: UBig, remainder: &UBig) -> UBig {
    if !remainder.is_zero() {
        truncated.set_bit(0);
    }
    truncated
}

/// Rounds to the nearest integer of so many significant bits, and a tie to the even one. Returns
/// how many of the lowest words are dropped, and leaves those as they are.
#[inline]
fn round(words: &mut [u64], bits: usize) -> usize {
    let excess = bit_length(words).saturating_sub(bits);
    if excess == 0 {
        return 0;
    }
    let is_odd = words[excess / 64] >> (excess % 64) & 1 == 1;
    // The first bit that is dropped is worth half of the last that is kept.
    let (lower, upper) = words.split_at_mut((excess - 1) / 64);
    let half = 1 << ((excess - 1) % 64);
    let has_half = upper[0] & half != 0;
    let has_more = upper[0] & (half - 1) != 0 || lower.iter().any(|&word| word != 0);
    let rounds_up = has_half & (has_more | is_odd);
    add_word(upper, half * u64::from(rounds_up));
    upper[0] &= !(half | (half - 1));
    lower.len()
}

#[inline]
fn add_word(words: &mut [u64], mut carry: u64) {
    for word in words {
        let overflows;
        (*word, overflows) = word.overflowing_add(carry);
        if !overflows {
            return;
        }
        carry = 1;
    }
}

#[inline]
fn subtract_one(words: &mut [u64]) {
    for word in words {
        *word = word.wrapping_sub(1);
        if *word != u64::MAX {
            return;
        }
    }
}
