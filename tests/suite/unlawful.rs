//! A type that is no field in the sense of the traits gets an error.

use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use ostrowski::prelude::*;
use ostrowski::{Archimedean, check_laws};

/// A midpoint and a radius.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
struct Interval(f64, f64);

#[derive(Clone, Debug)]
struct Intervals;

macro_rules! operators {
    ($($name:ident $method:ident),*) => {$(
        impl $name for Interval {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                let midpoint = self.0.$method(other.0);
                Self(midpoint, self.1 + other.1 + f64::EPSILON * midpoint.abs())
            }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul, Div div);

impl Neg for Interval {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0, self.1)
    }
}

impl Zero for Interval {
    fn zero() -> Self {
        Self(0.0, 0.0)
    }

    fn is_zero(&self) -> bool {
        *self == Self::zero()
    }
}

impl One for Interval {
    fn one() -> Self {
        Self(1.0, 0.0)
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ± {}", self.0, self.1)
    }
}

impl fmt::Display for Intervals {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("IR")
    }
}

impl Field for Intervals {
    type Element = Interval;

    fn rational(&self, value: &Rational) -> Option<Interval> {
        Reals.rational(value).map(|x| Interval(x, 0.0))
    }
}

impl FinitePrecisionField for Interval {
    type Context = Intervals;
    type Geometry = Archimedean;

    fn context(&self) -> Option<Intervals> {
        Some(Intervals)
    }

    fn norm(&self) -> Norm {
        Norm::new(if self.0.abs() > self.1 { self.0 } else { 0.0 })
    }
}

impl FloatField for Interval {
    fn significant_bits(_: &Intervals) -> u32 {
        53
    }

    fn sqrt(&self) -> Self {
        Self(self.0.sqrt(), self.1)
    }
}

#[test]
fn intervals_are_refused() {
    assert!(check_laws(&Intervals, &[]).is_err());
    let singular = DMatrix::from_fn(4, 4, |i, j| Intervals.integer((i + j) as i64));
    let errors = [
        Qr::new(&singular).unwrap_err(),
        Lu::new(&singular).unwrap_err(),
    ];
    for error in errors {
        assert_eq!(error.kind(), ErrorKind::Field);
        assert!(error.message().contains("a − a = 0"), "{error}");
    }
}
