//! The long float: a binary number that knows its field, or a constant that has none.

use std::cmp::Ordering;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};
use std::sync::Arc;

use dashu_base::PowerOfTwo;
use dashu_int::{IBig, UBig};
use num_traits::{One, Zero};

use super::binary::{Binary, EXACT};
use crate::field::{Norm, Rational};

/// A result with a larger exponent of two, of either sign, is no number. Two of them add without
/// overflow.
const LARGEST_EXPONENT: i64 = 1 << 60;

/// The bits to which a constant that has met no field is rounded, where it must be.
pub(super) const BITS_WITHOUT_FIELD: u32 = 128;

/// A binary float of any length: an element of [`LongReals`](crate::LongReals).
///
/// Each operation rounds to nearest, at the length of the longer operand. The exponent of two
/// reaches ±2⁶⁰. Past that, as after a division by zero, the result is `NaN`. It prints in
/// decimals that [`parse_element`](crate::parse_element) reads back to the same value.
///
/// `zero()`, `one()` and what the four operators make of them are exact, and adopt the field of
/// the first element that they meet. Before that, a square root of one of them has 128 bits.
///
/// ```
/// use ostrowski::{Field, FloatField, LongReals, parse_element};
///
/// let field = LongReals::new(256)?;
/// let root = field.integer(2).sqrt();
/// assert_eq!(format!("{root:.30}"), "1.414213562373095048801688724210");
/// assert_eq!(parse_element(&field, &root.to_string())?, root);
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Debug)]
pub struct LongFloat {
    value: Value,
    /// [`EXACT`] for a constant that has met no field.
    bits: u32,
}

#[derive(Clone, Debug)]
enum Value {
    Binary(Binary),
    /// A quotient of constants, such as 1/3, which waits for a field to say how long it is.
    Fraction(Arc<Rational>),
    NotANumber,
}

impl Clone for LongFloat {
    // It would otherwise be compiled again at each of some thousands of uses.
    #[inline(never)]
    fn clone(&self) -> Self {
        Self {
            value: self.value.clone(),
            bits: self.bits,
        }
    }
}

impl LongFloat {
    /// What a division by zero gives. Every operation on it gives it again.
    pub(super) const NOT_A_NUMBER: Self = Self {
        value: Value::NotANumber,
        bits: EXACT,
    };

    /// The exact value, unless this is `NaN`. It takes as many bits as the exponent is large.
    pub fn to_rational(&self) -> Option<Rational> {
        if let Value::Fraction(fraction) = &self.value {
            return Some(Rational::clone(fraction));
        }
        let (mantissa, exponent) = self.to_exact()?;
        let shift = usize::try_from(exponent.unsigned_abs()).ok()?;
        Some(if exponent < 0 {
            Rational::from_parts(mantissa, UBig::ONE << shift)
        } else {
            Rational::from(mantissa << shift)
        })
    }

    /// The constant `mantissa`·2^`exponent`, which belongs to no field.
    pub(crate) fn exact(mantissa: IBig, exponent: i64) -> Self {
        Self::new(Binary::new(mantissa, exponent, EXACT), EXACT)
    }

    /// The mantissa and the exponent, unless this is no number or a constant such as 1/3.
    pub(crate) fn to_exact(&self) -> Option<(IBig, i64)> {
        match &self.value {
            Value::Binary(binary) => Some(binary.to_parts()),
            _ => None,
        }
    }

    /// The bits of its field, or 0 if it has none.
    pub(crate) fn bits(&self) -> u32 {
        self.bits
    }

    #[inline]
    fn new(binary: Binary, bits: u32) -> Self {
        if binary.top().abs() > LARGEST_EXPONENT / 64 {
            return Self::NOT_A_NUMBER;
        }
        let value = Value::Binary(binary);
        Self { value, bits }
    }

    pub(super) fn from_rational(value: &Rational, bits: u32) -> Self {
        let denominator = value.denominator();
        if denominator.is_power_of_two() {
            let exponent = -(denominator.trailing_zeros().unwrap_or(0) as i64);
            return Self::new(Binary::new(value.numerator().clone(), exponent, bits), bits);
        }
        if bits == EXACT {
            let value = Value::Fraction(Arc::new(value.clone()));
            return Self { value, bits };
        }
        let numerator = Binary::new(value.numerator().clone(), 0, EXACT);
        let denominator = Binary::new(denominator.clone().into(), 0, EXACT);
        Self::new(numerator.quotient(&denominator, bits), bits)
    }

    pub(super) fn with_bits(&self, bits: u32) -> Self {
        match &self.value {
            Value::Binary(binary) => Self::new(binary.rounded(bits), bits),
            Value::Fraction(fraction) => Self::from_rational(fraction, bits),
            Value::NotANumber => Self::NOT_A_NUMBER,
        }
    }

    #[inline(never)]
    pub(super) fn absolute_value(&self) -> Norm {
        match &self.value {
            Value::Binary(binary) => binary.norm(),
            Value::Fraction(_) => self.with_bits(f64::MANTISSA_DIGITS).absolute_value(),
            Value::NotANumber => Norm::INFINITY,
        }
    }

    pub(super) fn square_root(&self) -> Self {
        let bits = match self.bits {
            EXACT => BITS_WITHOUT_FIELD,
            bits => bits,
        };
        match &self.value {
            Value::Binary(binary) if !binary.is_negative() => {
                Self::new(binary.square_root(bits), self.bits)
            }
            Value::Fraction(_) => self.with_bits(bits).square_root().with_bits(EXACT),
            _ => Self::NOT_A_NUMBER,
        }
    }

    pub(super) fn times_two_to(&self, exponent: i64) -> Self {
        let power = Binary::power_of_two(exponent);
        match &self.value {
            Value::Binary(binary) => Self::new(binary.product(&power, EXACT), self.bits),
            _ => self.clone() * Self::new(power, EXACT),
        }
    }

    /// An operation where an operand or the result is not binary.
    #[cold]
    fn by_fractions(
        self,
        other: Self,
        in_field: fn(Self, Self) -> Self,
        exactly: fn(Rational, Rational) -> Rational,
    ) -> Self {
        if matches!(self.value, Value::NotANumber) || matches!(other.value, Value::NotANumber) {
            return Self::NOT_A_NUMBER;
        }
        let bits = self.bits.max(other.bits);
        if bits != EXACT {
            return in_field(self.with_bits(bits), other.with_bits(bits));
        }
        match self.to_rational().zip(other.to_rational()) {
            Some((a, b)) => Self::from_rational(&exactly(a, b), EXACT),
            None => Self::NOT_A_NUMBER,
        }
    }
}

impl Add for LongFloat {
    type Output = Self;

    #[inline(never)]
    fn add(self, other: Self) -> Self {
        let bits = self.bits.max(other.bits);
        match (&self.value, &other.value) {
            (Value::Binary(a), Value::Binary(b)) => Self::new(a.sum(b, bits), bits),
            _ => self.by_fractions(other, Add::add, Add::add),
        }
    }
}

impl Sub for LongFloat {
    type Output = Self;

    #[inline(never)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Neg for LongFloat {
    type Output = Self;

    #[inline(never)]
    fn neg(self) -> Self {
        let value = match self.value {
            Value::Binary(binary) => Value::Binary(binary.negated()),
            Value::Fraction(fraction) => Value::Fraction(Arc::new(-&*fraction)),
            Value::NotANumber => Value::NotANumber,
        };
        Self { value, ..self }
    }
}

impl Mul for LongFloat {
    type Output = Self;

    #[inline(never)]
    fn mul(self, other: Self) -> Self {
        let bits = self.bits.max(other.bits);
        match (&self.value, &other.value) {
            (Value::Binary(a), Value::Binary(b)) => Self::new(a.product(b, bits), bits),
            _ => self.by_fractions(other, Mul::mul, Mul::mul),
        }
    }
}

impl Div for LongFloat {
    type Output = Self;

    #[inline(never)]
    fn div(self, other: Self) -> Self {
        if other.is_zero() {
            return Self::NOT_A_NUMBER;
        }
        let bits = self.bits.max(other.bits);
        match (&self.value, &other.value) {
            (Value::Binary(a), Value::Binary(b)) if bits != EXACT => {
                Self::new(a.quotient(b, bits), bits)
            }
            _ => self.by_fractions(other, Div::div, Div::div),
        }
    }
}

/// nalgebra's own products ask for these.
macro_rules! assignments {
    ($($assign:ident $method:ident $operator:tt),*) => {$(
        impl $assign for LongFloat {
            fn $method(&mut self, other: Self) {
                *self = std::mem::replace(self, Self::NOT_A_NUMBER) $operator other;
            }
        }
    )*};
}
assignments!(AddAssign add_assign +, SubAssign sub_assign -);
assignments!(MulAssign mul_assign *, DivAssign div_assign /);
crate::impl_operators!(LongFloat: &);

impl Zero for LongFloat {
    #[inline(never)]
    fn zero() -> Self {
        Self {
            value: Value::Binary(Binary::ZERO),
            bits: EXACT,
        }
    }

    #[inline]
    fn is_zero(&self) -> bool {
        matches!(&self.value, Value::Binary(binary) if binary.is_zero())
    }
}

impl One for LongFloat {
    #[inline(never)]
    fn one() -> Self {
        Self::new(Binary::power_of_two(0), EXACT)
    }
}

impl PartialEq for LongFloat {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for LongFloat {
    #[inline(never)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        match (&self.value, &other.value) {
            (Value::Binary(a), Value::Binary(b)) => Some(a.compare(b)),
            (Value::NotANumber, _) | (_, Value::NotANumber) => None,
            _ => self.to_rational().partial_cmp(&other.to_rational()),
        }
    }
}
