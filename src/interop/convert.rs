//! Conversions between our exact numbers and those of `num-bigint` and `num-rational`.
//!
//! Neither type is this crate's own, so they are functions and not `From`. An element of a valued
//! field does have `From`, which makes an exact constant.

use dashu_int::{Sign, UBig};
use num_bigint::BigInt;
#[cfg(feature = "num-rational")]
use num_rational::{BigRational, Ratio};

use crate::field::{Integer, Rational};
use crate::scalars::{Local, LocalField};

/// The same integer, which `into` makes a [`Rational`].
///
/// ```
/// use num_bigint::BigInt;
/// use ostrowski::{Field, Qp, convert};
///
/// let value = convert::from_big_int(&BigInt::from(7).pow(30));
/// let x = Qp::new(7, 40)?.rational(&value.into()).unwrap();
/// assert_eq!(x.to_string(), "7^30 + O(7^40)");
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub fn from_big_int(value: &BigInt) -> Integer {
    let (sign, bytes) = value.to_bytes_le();
    let magnitude = Integer::from(UBig::from_le_bytes(&bytes));
    match sign {
        num_bigint::Sign::Minus => -magnitude,
        _ => magnitude,
    }
}

/// The same integer.
///
/// ```
/// use ostrowski::{Field, Qp, convert};
///
/// let lift = Qp::new(7, 2)?.integer(-1).lift_to_integer().unwrap();
/// assert_eq!(convert::to_big_int(&lift), 48.into());
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub fn to_big_int(value: &Integer) -> BigInt {
    let (sign, magnitude) = value.clone().into_parts();
    let magnitude = BigInt::from_bytes_le(num_bigint::Sign::Plus, &magnitude.to_le_bytes());
    match sign {
        Sign::Negative => -magnitude,
        Sign::Positive => magnitude,
    }
}

/// The same fraction, from a `BigRational` or a `Ratio` of machine integers.
///
/// # Panics
/// If it was made with the denominator 0.
///
/// ```
/// use num_rational::Ratio;
/// use ostrowski::convert;
///
/// assert_eq!(convert::from_ratio(&Ratio::new(-2, 6)).to_string(), "-1/3");
/// ```
#[cfg(feature = "num-rational")]
pub fn from_ratio<T: Clone + Into<BigInt>>(value: &Ratio<T>) -> Rational {
    let [numerator, denominator] = [value.numer(), value.denom()].map(|part| part.clone().into());
    Rational::from_parts_signed(from_big_int(&numerator), from_big_int(&denominator))
}

/// The same fraction.
///
/// ```
/// use ostrowski::{Field, Qp, convert};
///
/// let third = (Qp::new(7, 9)?.integer(1) / 3).to_rational().unwrap();
/// assert_eq!(convert::to_big_rational(&third).recip().to_integer(), 3.into());
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[cfg(feature = "num-rational")]
pub fn to_big_rational(value: &Rational) -> BigRational {
    let denominator = value.denominator().clone().into();
    BigRational::new_raw(to_big_int(value.numerator()), to_big_int(&denominator))
}

impl<K: LocalField> From<BigInt> for Local<K> {
    fn from(value: BigInt) -> Self {
        Rational::from(from_big_int(&value)).into()
    }
}

#[cfg(feature = "num-rational")]
impl<K: LocalField> From<BigRational> for Local<K> {
    fn from(value: BigRational) -> Self {
        from_ratio(&value).into()
    }
}
