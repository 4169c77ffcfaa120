//! Q_p.

use std::borrow::Cow;
use std::cell::RefCell;
use std::fmt;

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::local::{Ball, Local, LocalField, checked_precision};
use crate::compiled::{self, ResidueRoutines, Routines, ValuationRoutines};
use crate::error::{ErrorKind, Result};
use crate::field::{Digits, Field, FinitePrecisionField, Packing, Rational, Valuation};
use crate::kernel::{Residues, Word};
use crate::poly::{FiniteField, is_prime};

/// A guess leaves out so many spare digits, which a chance fraction then seldom matches.
const CHECK_DIGITS: i64 = 6;

/// A guess reads at most so many significant digits, as its time grows with their square.
const GUESS_DIGITS: i64 = 200;

/// The p-adic numbers, at an absolute precision.
///
/// ```
/// use ostrowski::{Field, Qp};
///
/// let q7 = Qp::new(7, 4)?;
/// let third = q7.integer(1) / q7.integer(3);
/// assert_eq!(third.to_string(), "5 + 4*7 + 4*7^2 + 4*7^3 + O(7^4)");
/// assert_eq!(format!("{third:#}"), "1601 + O(7^4)");
/// assert_eq!(third.to_rational().unwrap().to_string(), "1/3");
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Qp {
    pub(super) prime: u64,
    pub(super) digits: i64,
}

/// An element of [`Qp`].
pub type Padic = Local<Qp>;

pub fn checked_prime(prime: u64) -> Result<u64> {
    match prime {
        _ if prime >= 1 << 62 => ErrorKind::Field.refuse(format!(
            "{prime} is too large: the prime must be below 2^62"
        )),
        _ if is_prime(prime) => Ok(prime),
        _ => ErrorKind::Field.refuse(format!("{prime} is not a prime")),
    }
}

impl Qp {
    /// Q_p for a prime below 2⁶², whose new elements are known to O(p^`precision`).
    pub fn new(prime: u64, precision: u32) -> Result<Self> {
        Ok(Self {
            prime: checked_prime(prime)?,
            digits: checked_precision(precision)?,
        })
    }

    /// Runs `work` on p^`exponent`, which is remembered: most operations need the same few.
    #[inline]
    fn with_power<R>(&self, exponent: i64, work: impl FnOnce(&UBig) -> R) -> R {
        const SLOTS: usize = 128;
        thread_local!(static POWERS: RefCell<[(Qp, UBig); SLOTS]> = const {
            RefCell::new([const { (Qp { prime: 0, digits: 0 }, UBig::ONE) }; SLOTS])
        });
        let key = self.at(exponent.max(0));
        POWERS.with_borrow_mut(|powers| {
            let slot = &mut powers[key.digits as usize % SLOTS];
            if slot.0 != key {
                *slot = (key, UBig::from(key.prime).pow(key.digits as usize));
            }
            work(&slot.1)
        })
    }

    pub(super) fn times_power(&self, a: &UBig, exponent: i64) -> UBig {
        self.with_power(exponent, |power| a * power)
    }

    pub(super) fn over_power(&self, a: &UBig, exponent: i64) -> UBig {
        self.with_power(exponent, |power| a / power)
    }

    pub(super) fn residue_of(&self, a: IBig, digits: i64) -> UBig {
        let negative = a < IBig::ZERO;
        let magnitude = self.truncate(a.unsigned_abs(), digits);
        if negative {
            self.neg(&magnitude, digits)
        } else {
            magnitude
        }
    }

    /// The digits of `a` in base p, lowest first, halving so that long numbers stay quick.
    pub(super) fn base_digits(&self, a: &UBig) -> Vec<u64> {
        if let Ok(small) = u64::try_from(a) {
            let quotients = std::iter::successors(Some(small), |rest| Some(rest / self.prime));
            return quotients
                .take_while(|&rest| rest > 0)
                .map(|rest| rest % self.prime)
                .collect();
        }
        let half = (a.bit_len() / 2 / (self.prime.ilog2() as usize + 1)).max(1);
        let mut digits = self.base_digits(&self.truncate(a.clone(), half as i64));
        digits.resize(half, 0);
        digits.extend(self.base_digits(&self.over_power(a, half as i64)));
        digits
    }
}

impl fmt::Display for Qp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Q{}", self.prime)
    }
}

impl Field for Qp {
    type Element = Padic;
    const ROUTINES: Routines<Padic> = compiled::padic::ROUTINES;

    #[inline]
    fn rational(&self, value: &Rational) -> Option<Padic> {
        Ball::from_rational(self, value).map(Padic::from)
    }

    #[inline]
    fn decimal(&self, mantissa: i64, exponent: i16) -> Option<Padic> {
        let modulus = self
            .prime
            .checked_pow(u32::try_from(self.digits).ok()?)
            .filter(|_| exponent == 0)?;
        let mut unit = match u64::try_from(mantissa) {
            Ok(reduced) if reduced < modulus => reduced,
            _ => mantissa.rem_euclid(i64::try_from(modulus).ok()?) as u64,
        };
        let mut valuation = 0;
        while unit % self.prime == 0 && valuation < self.digits {
            unit /= self.prime;
            valuation += 1;
        }
        Some(
            Ball {
                field: *self,
                valuation,
                unit: unit.into(),
            }
            .into(),
        )
    }

    fn prime(&self) -> Option<u64> {
        Some(self.prime)
    }

    fn packing(&self) -> Option<Packing> {
        Some(Packing {
            prime: self.prime,
            modulus: vec![0, 1],
            series: false,
            ramified: Vec::new(),
        })
    }
}

impl LocalField for Qp {
    type Integer = UBig;
    type Residue = u64;
    const PADIC: bool = true;
    const VALUATION_ROUTINES: ValuationRoutines<Padic> = compiled::padic::VALUATION_ROUTINES;
    const RESIDUE_ROUTINES: ResidueRoutines<Padic> = compiled::padic::RESIDUE_ROUTINES;

    #[inline]
    fn digits(&self) -> i64 {
        self.digits
    }

    #[inline]
    fn at(&self, digits: i64) -> Self {
        Self { digits, ..*self }
    }

    #[inline]
    fn same_field(&self, other: &Self) -> bool {
        self.prime == other.prime
    }

    fn describe_uniformizer(&self) -> (String, f64) {
        (self.prime.to_string(), self.prime as f64)
    }

    #[inline]
    fn split_rational(&self, value: &Rational, digits: impl Fn(i64) -> i64) -> Option<(i64, UBig)> {
        let (up, numerator) = self.split(value.numerator().unsigned_abs())?;
        let (down, denominator) = if value.is_int() {
            (0, UBig::ONE)
        } else {
            self.split(value.denominator().clone())?
        };
        let digits = digits(up - down);
        let mut unit = self.truncate(numerator, digits);
        if !denominator.is_one() && digits > 0 {
            let ball = |unit| Padic::from(Ball::new(self.at(digits), unit, 0));
            unit = (ball(unit) / ball(self.truncate(denominator, digits)))
                .ball()?
                .unit
                .clone();
        }
        Some((
            up - down,
            if *value.numerator() < IBig::ZERO {
                self.neg(&unit, digits)
            } else {
                unit
            },
        ))
    }

    #[inline]
    fn truncate(&self, a: UBig, digits: i64) -> UBig {
        if (a.bit_len() as i64) <= digits {
            a
        } else {
            self.with_power(digits, |power| if a < *power { a } else { a % power })
        }
    }

    #[inline]
    fn split(&self, mut a: UBig) -> Option<(i64, UBig)> {
        if let Ok(mut small) = u64::try_from(&a) {
            let mut valuation = 0;
            while small != 0 && small % self.prime == 0 {
                small /= self.prime;
                valuation += 1;
            }
            return (small != 0).then(|| (valuation, small.into()));
        }
        let valuation = if &a % self.prime == 0 {
            a.remove(&self.prime.into())?
        } else {
            0
        };
        Some((valuation as i64, a))
    }

    fn add(&self, a: &UBig, b: &UBig, shift: i64, digits: i64) -> UBig {
        self.truncate(
            if shift == 0 {
                a + b
            } else {
                a + self.times_power(b, shift)
            },
            digits,
        )
    }

    fn neg(&self, a: &UBig, digits: i64) -> UBig {
        if a.is_zero() {
            UBig::ZERO
        } else {
            self.with_power(digits, |power| power - a)
        }
    }

    fn mul(&self, a: &UBig, b: &UBig, digits: i64) -> UBig {
        self.truncate(a * b, digits)
    }

    fn invert_residue(&self, unit: &UBig) -> UBig {
        Word::field(self.prime).invert(&self.reduce(unit)).into()
    }

    fn reduce(&self, a: &UBig) -> u64 {
        a % self.prime
    }

    fn lift(&self, residue: &u64) -> UBig {
        (residue % self.prime).into()
    }

    fn roots(&self, polynomial: &[u64]) -> Vec<u64> {
        let reduced: Vec<_> = polynomial.iter().map(|c| c % self.prime).collect();
        let mut roots = FiniteField::of_prime(self.prime).roots(&reduced);
        roots.sort_unstable();
        roots
    }

    fn expansion(&self, a: &UBig) -> Vec<String> {
        self.base_digits(a).iter().map(u64::to_string).collect()
    }

    fn compact(&self, a: &UBig, valuation: i64) -> Option<String> {
        Some(match valuation {
            0.. => self.times_power(a, valuation).to_string(),
            -1 => format!("{a}/{}", self.prime),
            _ => format!("{a}/{}^{}", self.prime, -valuation),
        })
    }

    fn guess_rational(&self, x: &Padic) -> Option<Rational> {
        let Some(known) = x.precision() else {
            return x.to_rational();
        };
        let most = x.valuation_bound()? + GUESS_DIGITS;
        let digits = (known - CHECK_DIGITS).max(self.digits).min(most);
        let value = x.truncated(self, digits).to_rational()?;
        x.agrees_with(&value.clone().into()).then_some(value)
    }

    #[inline]
    fn export<'a>(&self, a: &'a UBig) -> Option<Digits<'a>> {
        Some(Digits::Integer(Cow::Borrowed(a)))
    }

    #[inline]
    fn import(&self, digits: Digits<'_>) -> UBig {
        match digits {
            Digits::Integer(value) => value.into_owned(),
            _ => unreachable!("Q_p is packed as integers"),
        }
    }
}

impl Padic {
    /// The rational in this ball whose numerator and denominator, apart from powers of p, are below
    /// √(p^r/2) for r significant digits. There is at most one. It is a guess, not a proof, that
    /// the number is rational.
    pub fn to_rational(&self) -> Option<Rational> {
        let Some(ball) = self.ball() else {
            return self.exact_value();
        };
        if ball.relative() == 0 {
            return Some(Rational::ZERO);
        }
        let modulus = ball.field.times_power(&UBig::ONE, ball.relative());
        let small = |x: &UBig| x.sqr() * 2u8 < modulus;
        let mut remainders = (modulus.clone(), ball.unit.clone());
        let mut weights = (IBig::ZERO, IBig::ONE);
        while !small(&remainders.1) {
            let quotient = &remainders.0 / &remainders.1;
            remainders = (
                remainders.1.clone(),
                remainders.0 - &quotient * remainders.1,
            );
            weights = (weights.1.clone(), weights.0 - quotient * weights.1);
        }
        let denominator = (&weights.1).unsigned_abs();
        (small(&denominator) && &denominator % ball.field.prime != 0).then(|| {
            let power = Rational::from(ball.field.times_power(&UBig::ONE, ball.valuation.abs()));
            let unit = Rational::from_parts_signed(remainders.1.into(), weights.1);
            if ball.valuation < 0 {
                unit / power
            } else {
                unit * power
            }
        })
    }
}
