//! Absolute values of any magnitude.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul};

/// An `f64` has so many bits of fraction below those of its exponent.
const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;

/// What is added to the exponent of an `f64`.
const BIAS: i64 = 1023;

/// The biased exponent of an infinity or a NaN.
const NOT_FINITE: u64 = 2047;

/// The number in [1, 2) that has the fraction of the `f64` with these `bits`.
#[inline]
fn mantissa(bits: u64) -> f64 {
    f64::from_bits((bits % (1 << FRACTION_BITS)) | 1f64.to_bits())
}

/// An absolute value. It has the digits of an `f64` and no bounds: |7¹⁰⁰⁰|₇ does not underflow.
///
/// ```
/// use ostrowski::Norm;
///
/// let tiny = Norm::new(7.0).powi(-1000);
/// assert!(Norm::ZERO < tiny && tiny < Norm::ONE);
/// assert_eq!(tiny.log(7.0).round(), -1000.0);
/// assert!(tiny + tiny < 1e-300);
/// assert_eq!(format!("{tiny:.3e}"), "7.979e-846");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Norm {
    // The value is mantissa·2^exponent, with the mantissa in [1, 2). This order makes the derived
    // comparison right.
    exponent: i64,
    mantissa: f64,
}

impl Norm {
    /// The norm of zero.
    pub const ZERO: Self = Self {
        exponent: i64::MIN,
        mantissa: 0.0,
    };
    /// The norm of a unit.
    pub const ONE: Self = Self {
        exponent: 0,
        mantissa: 1.0,
    };
    /// Larger than any other: the condition number of a singular matrix.
    pub const INFINITY: Self = Self {
        exponent: i64::MAX,
        mantissa: f64::INFINITY,
    };

    /// The absolute value of `value`; infinity for a NaN.
    #[inline]
    pub fn new(value: f64) -> Self {
        let bits = value.abs().to_bits();
        match bits >> FRACTION_BITS {
            0 if bits == 0 => Self::ZERO,
            0 => {
                let shift = FRACTION_BITS - bits.ilog2();
                Self {
                    exponent: 1 - BIAS - i64::from(shift),
                    mantissa: mantissa(bits << shift),
                }
            }
            NOT_FINITE => Self::INFINITY,
            biased => Self {
                exponent: biased as i64 - BIAS,
                mantissa: mantissa(bits),
            },
        }
    }

    /// 2^`log`, which may be far out of the range of an `f64`.
    pub(crate) fn from_log2(log: f64) -> Self {
        if log.is_finite() {
            Self::new(log.fract().exp2()).times_two_to(log as i64)
        } else {
            Self::new(log.exp2())
        }
    }

    #[inline]
    pub(crate) fn times_two_to(self, exponent: i64) -> Self {
        if self.is_ordinary() {
            Self {
                exponent: self.exponent.saturating_add(exponent),
                ..self
            }
        } else {
            self
        }
    }

    /// The m and the e of m·2^e, unless this is infinite.
    #[cfg(feature = "serde")]
    pub(crate) fn to_binary(self) -> Option<(u64, i64)> {
        let mantissa = (self.mantissa * (1u64 << FRACTION_BITS) as f64) as u64;
        let exponent = self.exponent.saturating_sub(FRACTION_BITS.into());
        (self != Self::INFINITY).then_some((mantissa, if mantissa == 0 { 0 } else { exponent }))
    }

    fn is_ordinary(self) -> bool {
        self.mantissa.is_normal()
    }

    /// This norm to an integer power.
    #[must_use]
    #[inline(never)]
    pub fn powi(self, exponent: i64) -> Self {
        let mut result = Self::ONE;
        let mut square = self;
        let mut rest = exponent.unsigned_abs();
        while rest > 0 {
            if rest & 1 == 1 {
                result = result * square;
            }
            square = square * square;
            rest >>= 1;
        }
        if exponent < 0 {
            Self::ONE / result
        } else {
            result
        }
    }

    /// The square root.
    #[must_use]
    #[inline(never)]
    pub fn sqrt(self) -> Self {
        if !self.is_ordinary() {
            return self;
        }
        Self::new((self.mantissa * (1 + (self.exponent & 1)) as f64).sqrt())
            .times_two_to(self.exponent >> 1)
    }

    /// The larger of the two.
    #[must_use]
    pub fn max(self, other: Self) -> Self {
        if other > self { other } else { self }
    }

    /// The smaller of the two.
    pub(crate) fn min(self, other: Self) -> Self {
        if other < self { other } else { self }
    }

    /// The sum, which neither underflows nor overflows.
    #[inline(never)]
    pub(crate) fn plus(self, other: Self) -> Self {
        let larger = self.max(other);
        if !larger.is_ordinary() {
            return larger;
        }
        larger * Self::new((self / larger).to_f64() + (other / larger).to_f64())
    }

    /// The logarithm to `base`: −∞ for zero.
    #[inline(never)]
    pub fn log(self, base: f64) -> f64 {
        (self.exponent as f64 + self.mantissa.log2()) / base.log2()
    }

    /// The nearest `f64`, which may be zero or infinite.
    #[inline(never)]
    pub fn to_f64(self) -> f64 {
        let exponent = self.exponent.clamp(-1100, 1100) as i32;
        self.mantissa * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2)
    }

    /// The same for an error, which an underflow must not make smaller.
    pub(crate) fn to_f64_error(self) -> f64 {
        let nearest = self.to_f64();
        if self > Self::ZERO && nearest < f64::MIN_POSITIVE {
            nearest.next_up()
        } else {
            nearest
        }
    }

    /// An increasing function within 0.09 of log₂, and much cheaper.
    #[inline]
    pub(crate) fn rough_log2(self) -> f64 {
        if self.mantissa == 0.0 {
            f64::NEG_INFINITY
        } else {
            self.exponent as f64 + (self.mantissa - 1.0)
        }
    }
}

impl Add for Norm {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.plus(other)
    }
}

impl Mul for Norm {
    type Output = Self;

    #[inline(never)]
    fn mul(self, other: Self) -> Self {
        Self::new(self.mantissa * other.mantissa)
            .times_two_to(self.exponent.saturating_add(other.exponent))
    }
}

impl Div for Norm {
    type Output = Self;

    #[inline(never)]
    fn div(self, other: Self) -> Self {
        Self::new(self.mantissa / other.mantissa)
            .times_two_to(self.exponent.saturating_sub(other.exponent))
    }
}

impl PartialEq<f64> for Norm {
    fn eq(&self, other: &f64) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd<f64> for Norm {
    fn partial_cmp(&self, other: &f64) -> Option<Ordering> {
        match 0.0.partial_cmp(other)? {
            Ordering::Greater => Some(Ordering::Greater),
            _ => self.partial_cmp(&Self::new(*other)),
        }
    }
}

/// As an `f64` prints. Out of its range there are six decimals, unless a precision is given.
impl fmt::LowerExp for Norm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.is_ordinary() || self.to_f64().is_normal() {
            return fmt::LowerExp::fmt(&self.to_f64(), f);
        }
        let power = self.log(10.0) as i64;
        let near_one = (*self / Self::new(10.0).powi(power)).to_f64();
        let text = format!("{near_one:.*e}", f.precision().unwrap_or(6));
        let (digits, carry) = text.split_once('e').unwrap_or((&text, "0"));
        let exponent = power + carry.parse::<i64>().unwrap_or(0);
        f.pad_integral(true, "", &format!("{digits}e{exponent}"))
    }
}

/// Three significant digits.
impl fmt::Display for Norm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let log = self.log(10.0);
        if !self.is_ordinary() {
            f.pad(&self.mantissa.to_string())
        } else if (-2.0..5.0).contains(&log) {
            let text = format!(
                "{:.*}",
                (2.0 - log.floor()).max(0.0) as usize,
                self.to_f64()
            );
            f.pad(if text.contains('.') {
                text.trim_end_matches('0').trim_end_matches('.')
            } else {
                &text
            })
        } else {
            let exponent = (log + 1e-4).floor();
            f.pad(&format!("{:.2}e{exponent}", 10f64.powf(log - exponent)))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Norm;

    #[test]
    fn sums_hold_at_any_magnitude() {
        for exponent in [-5000, 0, 5000] {
            let [one, three, four] = [1.0, 3.0, 4.0].map(|x| Norm::new(x).times_two_to(exponent));
            assert_eq!(three.plus(three), three.times_two_to(1));
            assert_eq!(one.plus(four), Norm::new(5.0).times_two_to(exponent));
            assert_eq!(Norm::ZERO.plus(three), three);
            assert_eq!(one.plus(Norm::INFINITY), Norm::INFINITY);
        }
        assert_eq!(Norm::ZERO.plus(Norm::ZERO), Norm::ZERO);
    }
}
