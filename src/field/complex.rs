//! The complex numbers over any float, where the eigenvalues of a real matrix live.
//!
//! `num_complex` asks more of its parts (`%`, parsing) than a user's field should have to give.

use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_traits::{One, Zero};

use super::{
    Archimedean, ArchimedeanField, Field, FinitePrecisionField, FloatField, Norm, Rational, Symbol,
};
use crate::compiled::Routines;

/// re + i·im.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cx<T> {
    pub(crate) re: T,
    pub(crate) im: T,
}

/// The field of [`Cx`] over the real field `K`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Complexified<K>(pub(crate) K);

impl<T: FloatField> Cx<T> {
    #[inline]
    pub(crate) fn real(re: T) -> Self {
        Self { re, im: T::zero() }
    }

    pub(crate) fn field(reals: &T::Context) -> Complexified<T::Context> {
        Complexified(reals.clone())
    }

    pub(crate) fn abs(&self) -> T {
        let re = self.re.abs_sum();
        if self.im.is_zero() {
            return re;
        }
        // Dividing by the larger part keeps the squares in range.
        let im = self.im.abs_sum();
        let scale = if re > im { re } else { im };
        let unit = Self {
            re: self.re.clone() / scale.clone(),
            im: self.im.clone() / scale.clone(),
        };
        unit.abs_squared().sqrt() * scale
    }

    /// About |self − other|.
    pub(crate) fn distance(&self, other: &Self) -> Norm {
        (self.clone() - other.clone()).abs_sum().norm()
    }

    /// A square root.
    pub(crate) fn sqrt(&self) -> Self {
        let two = T::one() + T::one();
        let large = ((self.abs() + self.re.abs_sum()) / two.clone()).sqrt();
        if large.is_zero() {
            return Self::zero();
        }
        let small = self.im.clone() / (two * large.clone());
        if self.re < T::zero() {
            Self {
                re: small,
                im: large,
            }
        } else {
            Self {
                re: large,
                im: small,
            }
        }
    }

    pub(crate) fn from_f64(reals: &T::Context, value: Cx<f64>) -> Self {
        Self {
            re: T::from_f64(reals, value.re),
            im: T::from_f64(reals, value.im),
        }
    }
}

impl<T: FloatField> Add for Cx<T> {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self {
            re: self.re + other.re,
            im: self.im + other.im,
        }
    }
}

impl<T: FloatField> Sub for Cx<T> {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self {
            re: self.re - other.re,
            im: self.im - other.im,
        }
    }
}

impl<T: FloatField> Neg for Cx<T> {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self {
            re: -self.re,
            im: -self.im,
        }
    }
}

impl<T: FloatField> Mul for Cx<T> {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self {
            re: self.re.clone() * other.re.clone() - self.im.clone() * other.im.clone(),
            im: self.re * other.im + self.im * other.re,
        }
    }
}

impl<T: FloatField> Div for Cx<T> {
    type Output = Self;

    /// Smith's method, which squares nothing and so cannot overflow early.
    fn div(self, other: Self) -> Self {
        let Self { re: a, im: b } = self;
        let Self { re: c, im: d } = other;
        let (a, b, c, d) = if c.abs_sum() >= d.abs_sum() {
            (a, b, c, d)
        } else {
            (b, -a, d, -c)
        };
        let ratio = d.clone() / c.clone();
        let denominator = c + d * ratio.clone();
        Self {
            re: (a.clone() + b.clone() * ratio.clone()) / denominator.clone(),
            im: (b - a * ratio) / denominator,
        }
    }
}

crate::impl_operators!(impl[T: FloatField] Cx<T>);

impl<T: FloatField> Zero for Cx<T> {
    #[inline]
    fn zero() -> Self {
        Self::real(T::zero())
    }

    #[inline]
    fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }
}

impl<T: FloatField> One for Cx<T> {
    fn one() -> Self {
        Self::real(T::one())
    }
}

impl<T: FloatField> fmt::Display for Cx<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.im < T::zero() { '-' } else { '+' };
        let Self { re, im } = self;
        let im = im.abs_sum();
        match f.precision() {
            Some(decimals) => write!(f, "{re:.decimals$} {sign} {im:.decimals$}*i"),
            None => write!(f, "{re} {sign} {im}*i"),
        }
    }
}

/// `re ± im*i`, from parts that are printed already.
pub fn joined_parts(re: Option<String>, im: &str) -> String {
    match (re, im.strip_prefix('-')) {
        (None, _) => format!("{im}*i"),
        (Some(re), Some(magnitude)) => format!("{re} - {magnitude}*i"),
        (Some(re), None) => format!("{re} + {im}*i"),
    }
}

impl<K: Field<Element: FloatField>> fmt::Display for Complexified<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&K::Element::complex_name(&self.0))
    }
}

impl<K: Field<Element: FloatField>> Field for Complexified<K> {
    type Element = Cx<K::Element>;
    const ROUTINES: Routines<Self::Element> = K::Element::COMPLEX_ROUTINES;

    fn rational(&self, value: &Rational) -> Option<Self::Element> {
        self.0.rational(value).map(Cx::real)
    }

    fn symbols(&self) -> Vec<Symbol<Self::Element>> {
        let i = Cx {
            re: self.0.integer(0),
            im: self.0.integer(1),
        };
        vec![Symbol::algebraic("i", i, &[1, 0, 1]).alias("I")]
    }
}

impl<T: FloatField> FinitePrecisionField for Cx<T> {
    type Context = Complexified<T::Context>;
    type Geometry = Archimedean;

    fn context(&self) -> Option<Self::Context> {
        self.re
            .context()
            .or_else(|| self.im.context())
            .map(Complexified)
    }

    #[inline]
    fn norm(&self) -> Norm {
        let re = self.re.norm();
        let im = self.im.norm();
        let (large, small) = if re > im { (re, im) } else { (im, re) };
        if small == Norm::ZERO {
            large
        } else {
            large * Norm::new((1.0 + (small / large).to_f64().powi(2)).sqrt())
        }
    }
}

impl<T: FloatField> ArchimedeanField for Cx<T> {
    type Real = T;
    const IS_REAL: bool = false;

    fn reals(field: &Self::Context) -> T::Context {
        field.0.clone()
    }

    #[inline]
    fn parts(&self) -> Self {
        self.clone()
    }

    #[inline]
    fn from_parts(parts: Self) -> Self {
        parts
    }
}
