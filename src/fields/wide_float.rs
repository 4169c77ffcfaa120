//! Floats of many words and any exponent, for what double-double cannot reach.
//!
//! The words are inline, because a float that allocates spends most of an elimination doing so.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use dashu_base::{BitTest, SquareRoot, UnsignedAbs};
use dashu_int::UBig;
use num_traits::{One, Zero};

use crate::field::{Archimedean, Field, FinitePrecisionField, FloatField, Norm, Rational};
use crate::kernel::{Wide, add_product, add_words, to_integer, to_words};

const WORDS: usize = 16;

/// ± words · 2^(64·exponent), which is truncated to the wider of its operands.
#[derive(Clone, Debug)]
pub struct WideFloat {
    /// The lowest first. The last of the `length` in use is not zero.
    words: [u64; WORDS],
    length: u8,
    negative: bool,
    /// Zero for an exact constant, which may use every word.
    bits: u32,
    exponent: i64,
}

/// The field of [`WideFloat`], with at least this many bits: a multiple of 64.
#[derive(Clone, Copy, Debug)]
pub struct WideFloats(pub u32);

impl WideFloats {
    /// Tolerances are `f64`, and that of a wider float would underflow.
    pub const WIDEST: Self = Self(64 * (WORDS as u32 - 1));
}

/// The words that hold so many bits, when the top one may hold only one.
fn capacity(bits: u32) -> usize {
    if bits == 0 {
        WORDS
    } else {
        bits as usize / 64 + 1
    }
}

impl WideFloat {
    #[inline]
    fn new(negative: bool, words: &[u64], exponent: i64, bits: u32) -> Self {
        let end = words
            .iter()
            .rposition(|&word| word != 0)
            .map_or(0, |last| last + 1);
        let start = end.saturating_sub(capacity(bits));
        let exponent = if end == 0 { 0 } else { exponent + start as i64 };
        let mut this = Self {
            words: [0; WORDS],
            length: (end - start) as u8,
            negative,
            bits,
            exponent,
        };
        this.words[..end - start].copy_from_slice(&words[start..end]);
        this
    }

    fn from_integer(negative: bool, magnitude: &UBig, exponent: i64, bits: u32) -> Self {
        let words: Wide = to_words(magnitude, magnitude.bit_len().div_ceil(64));
        Self::new(negative, &words, exponent, bits)
    }

    fn words(&self) -> &[u64] {
        &self.words[..usize::from(self.length)]
    }

    fn magnitude(&self) -> UBig {
        to_integer(self.words())
    }

    /// The exponent just past the top word.
    fn top(&self) -> i64 {
        self.exponent + i64::from(self.length)
    }

    /// The words from the exponent `low` on.
    #[inline]
    fn aligned(&self, low: i64) -> [u64; WORDS + 2] {
        let mut aligned = [0; WORDS + 2];
        let kept = self
            .words()
            .get((low - self.exponent).max(0) as usize..)
            .unwrap_or_default();
        aligned[(self.exponent - low).max(0) as usize..][..kept.len()].copy_from_slice(kept);
        aligned
    }
}

impl Add for WideFloat {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let bits = self.bits.max(other.bits);
        if self.is_zero() || other.is_zero() {
            return Self {
                bits,
                ..if self.is_zero() { other } else { self }
            };
        }
        // One guard word below, for a cancellation, and one above, for a carry.
        let length = capacity(bits) + 2;
        let low = self.top().max(other.top()) + 1 - length as i64;
        let sum = &mut self.aligned(low)[..length];
        let addend = other.aligned(low);
        if self.negative == other.negative {
            add_words::<false>(sum, &addend, u64::MAX);
        } else if add_words::<true>(sum, &addend, u64::MAX) {
            // The other was the larger, so the words hold a complement.
            let difference = &mut [0; WORDS + 2][..length];
            add_words::<true>(difference, sum, u64::MAX);
            return Self::new(other.negative, difference, low, bits);
        }
        Self::new(self.negative, sum, low, bits)
    }
}

impl Sub for WideFloat {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl Mul for WideFloat {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let length = usize::from(self.length + other.length);
        let mut product = [0; 2 * WORDS + 1];
        add_product(&mut product, self.words(), other.words());
        let negative = self.negative != other.negative;
        let bits = self.bits.max(other.bits);
        Self::new(
            negative,
            &product[..length],
            self.exponent + other.exponent,
            bits,
        )
    }
}

impl Div for WideFloat {
    type Output = Self;

    /// There is no infinity, so a division by zero gives what no check accepts.
    fn div(self, other: Self) -> Self {
        if other.is_zero() {
            return Self {
                exponent: self.exponent + 1024,
                ..self
            };
        }
        let bits = self.bits.max(other.bits);
        let shift = capacity(bits) + other.words().len();
        let quotient = (self.magnitude() << (64 * shift)) / other.magnitude();
        let exponent = self.exponent - other.exponent - shift as i64;
        Self::from_integer(self.negative != other.negative, &quotient, exponent, bits)
    }
}

impl Neg for WideFloat {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self {
            negative: !self.negative,
            ..self
        }
    }
}

impl Zero for WideFloat {
    fn zero() -> Self {
        Self::new(false, &[], 0, 0)
    }

    fn is_zero(&self) -> bool {
        self.length == 0
    }
}

impl One for WideFloat {
    fn one() -> Self {
        Self::new(false, &[1], 0, 0)
    }
}

impl PartialEq for WideFloat {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for WideFloat {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(match self.clone() - other.clone() {
            difference if difference.is_zero() => Ordering::Equal,
            difference if difference.negative => Ordering::Less,
            _ => Ordering::Greater,
        })
    }
}

impl fmt::Display for WideFloat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:e}", self.to_f64())
    }
}

impl fmt::Display for WideFloats {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}-bit floats", self.0)
    }
}

impl Field for WideFloats {
    type Element = WideFloat;

    fn rational(&self, value: &Rational) -> Option<WideFloat> {
        let rounded =
            |negative, magnitude: &UBig| WideFloat::from_integer(negative, magnitude, 0, self.0);
        let numerator = rounded(*value < Rational::ZERO, &value.numerator().unsigned_abs());
        Some(if value.is_int() {
            numerator
        } else {
            numerator / rounded(false, value.denominator())
        })
    }
}

impl FinitePrecisionField for WideFloat {
    type Context = WideFloats;
    type Geometry = Archimedean;

    fn context(&self) -> Option<WideFloats> {
        (self.bits > 0).then_some(WideFloats(self.bits))
    }

    fn norm(&self) -> Norm {
        let leading = &self.words()[self.words().len().saturating_sub(2)..];
        let value = leading
            .iter()
            .rfold(0, |value, &word| value << 64 | u128::from(word));
        Norm::new(value as f64).times_two_to(64 * (self.top() - leading.len() as i64))
    }
}

impl FloatField for WideFloat {
    fn significant_bits(field: &WideFloats) -> u32 {
        field.0 - 1
    }

    fn sqrt(&self) -> Self {
        if self.negative {
            return Self::zero();
        }
        let shift = 2 * capacity(self.bits) as i64 + self.exponent.rem_euclid(2);
        let root = (self.magnitude() << (64 * shift as usize)).sqrt();
        Self::from_integer(false, &root, (self.exponent - shift) / 2, self.bits)
    }

    fn times_power_of_two(&self, _: &WideFloats, exponent: i64) -> Self {
        self.clone()
            * Self::new(
                false,
                &[1 << exponent.rem_euclid(64)],
                exponent.div_euclid(64),
                0,
            )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn exact(x: &WideFloat) -> Rational {
        let scale = Rational::from(UBig::ONE << (64 * x.exponent.unsigned_abs() as usize));
        let magnitude = Rational::from(x.magnitude())
            * if x.exponent < 0 {
                Rational::ONE / scale
            } else {
                scale
            };
        if x.negative { -magnitude } else { magnitude }
    }

    #[test]
    fn every_operation_is_right_to_the_width() {
        let mut rng = fastrand::Rng::with_seed(1);
        for bits in [192, 448, WideFloats::WIDEST.0].repeat(300) {
            let [x, y] = [(); 2].map(|()| {
                let length = rng.usize(1..=WORDS);
                let words: Vec<_> = (0..length)
                    .map(|_| [0, 1, u64::MAX, rng.u64(..)][rng.usize(..4)])
                    .collect();
                let spread = [1, 20][rng.usize(..2)];
                WideFloat::new(
                    rng.bool(),
                    &words,
                    rng.i64(-spread..spread) - length as i64,
                    bits,
                )
            });
            let a = exact(&x);
            let b = exact(&y);
            let check = |found: Rational, wanted: Rational| {
                let error = (found - &wanted) * Rational::from(UBig::ONE << (bits as usize - 2));
                assert!(error.sqr() <= wanted.sqr(), "{x:?} {y:?}");
            };
            check(exact(&(x.clone() + y.clone())), &a + &b);
            check(exact(&(x.clone() - y.clone())), &a - &b);
            check(exact(&(x.clone() * y.clone())), &a * &b);
            check(exact(&WideFloats(bits).rational(&a).unwrap()), a.clone());
            check(
                exact(&x.times_power_of_two(&WideFloats(bits), -3)),
                &a / Rational::from(8),
            );
            check(
                exact(
                    &WideFloat {
                        negative: false,
                        ..x.clone()
                    }
                    .sqrt(),
                )
                .sqr(),
                a.clone().max(-a.clone()),
            );
            if !y.is_zero() {
                check(exact(&(x.clone() / y.clone())), &a / &b);
            }
            assert_eq!(x.partial_cmp(&y), a.partial_cmp(&b));
        }
    }
}
