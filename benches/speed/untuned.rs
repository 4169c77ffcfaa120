//! Q_p behind the public traits alone, so that it gets the default arithmetic, element by element.

use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_traits::{One, Zero};
use ostrowski::{
    Field, FinitePrecisionField, Norm, Padic, Qp, Rational, ResidueField, Ultrametric, Valuation,
};

#[derive(Clone, Debug, PartialEq)]
pub struct Untuned<T>(pub T);

pub type Element = Untuned<Padic>;
pub type Context = Untuned<Qp>;

impl<T: fmt::Display> fmt::Display for Untuned<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

macro_rules! forward {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for Element {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                Self($operator::$method(self.0, other.0))
            }
        }
    )*};
}
forward!(Add add, Sub sub, Mul mul, Div div);

impl Neg for Element {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl Zero for Element {
    fn zero() -> Self {
        Self(Padic::zero())
    }

    fn is_zero(&self) -> bool {
        self.0.is_zero()
    }
}

impl One for Element {
    fn one() -> Self {
        Self(Padic::one())
    }
}

impl Field for Context {
    type Element = Element;

    fn rational(&self, value: &Rational) -> Option<Element> {
        self.0.rational(value).map(Untuned)
    }
}

impl FinitePrecisionField for Element {
    type Context = Context;
    type Geometry = Ultrametric;

    fn context(&self) -> Option<Context> {
        self.0.context().map(Untuned)
    }

    fn norm(&self) -> Norm {
        self.0.norm()
    }

    fn zero_test(&self) -> ostrowski::Truth {
        self.0.zero_test()
    }
}

impl Valuation for Element {
    fn valuation(&self) -> Option<i64> {
        self.0.valuation()
    }

    fn precision(&self) -> Option<i64> {
        self.0.precision()
    }

    fn shifted(&self, field: &Context, exponent: i64) -> Self {
        Self(self.0.shifted(&field.0, exponent))
    }

    fn with_precision(&self, field: &Context, digits: i64) -> Self {
        Self(self.0.with_precision(&field.0, digits))
    }

    fn field_precision(field: &Context) -> i64 {
        Padic::field_precision(&field.0)
    }

    fn field_with_precision(field: &Context, digits: i64) -> Context {
        Untuned(Padic::field_with_precision(&field.0, digits))
    }
}

impl ResidueField for Element {
    type Residue = u64;

    fn residue(&self, field: &Context) -> Option<u64> {
        self.0.residue(&field.0)
    }

    fn lift(field: &Context, residue: &u64) -> Self {
        Self(Padic::lift(&field.0, residue))
    }

    fn residue_roots(field: &Context, polynomial: &[u64]) -> Vec<u64> {
        Padic::residue_roots(&field.0, polynomial)
    }
}
