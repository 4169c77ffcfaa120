//! The arithmetic of the polynomials that users build.

use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Sub, SubAssign};

use num_traits::{One, Zero};

use super::polynomial::{Coefficient, Polynomial, constant_of};

impl<F: Coefficient> Add for Polynomial<F> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::from_terms(self.terms.into_iter().chain(other.terms))
    }
}

impl<F: Coefficient> Neg for Polynomial<F> {
    type Output = Self;

    fn neg(self) -> Self {
        let terms = self.terms.into_iter().map(|(exponents, c)| (exponents, -c));
        Self {
            terms: terms.collect(),
        }
    }
}

impl<F: Coefficient> Neg for &Polynomial<F> {
    type Output = Polynomial<F>;

    fn neg(self) -> Polynomial<F> {
        -self.clone()
    }
}

impl<F: Coefficient> Sub for Polynomial<F> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

/// The exponents of a product of monomials. One that overflows is past every limit anyway.
fn exponents_of_product(a: &[u32], b: &[u32]) -> Vec<u32> {
    let mut sum = a.to_vec();
    sum.resize(a.len().max(b.len()), 0);
    for (x, &y) in sum.iter_mut().zip(b) {
        *x = x.saturating_add(y);
    }
    sum
}

impl<F: Coefficient> Mul for Polynomial<F> {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::from_terms(self.terms().flat_map(|(a, c)| {
            let terms = other.terms();
            terms.map(move |(b, d)| (exponents_of_product(a, b), c.clone() * d.clone()))
        }))
    }
}

impl<F: Coefficient> Div<F> for Polynomial<F> {
    type Output = Self;

    fn div(self, divisor: F) -> Self {
        let terms = self.terms.into_iter();
        Self::from_terms(terms.map(|(exponents, c)| (exponents, c / divisor.clone())))
    }
}

/// Implements an operator for further operands, each with the expression that turns it into those
/// of the operator above.
macro_rules! forward {
    ($operator:ident $method:ident: $(
        |$a:ident: $left:ty, $b:ident: $right:ty| ($first:expr, $second:expr);
    )*) => {$(
        impl<F: Coefficient> $operator<$right> for $left {
            type Output = Polynomial<F>;

            fn $method(self, $b: $right) -> Polynomial<F> {
                let $a = self;
                $operator::$method($first, $second)
            }
        }
    )*};
}

forward! {
    Div div:
    |f: &Polynomial<F>, c: F| (f.clone(), c);
    |f: Polynomial<F>, n: i64| (f, constant_of::<F>(n));
    |f: &Polynomial<F>, n: i64| (f.clone(), constant_of::<F>(n));
}

fn integer<F: Coefficient>(value: i64) -> Polynomial<F> {
    Polynomial::constant(constant_of(value))
}

macro_rules! operators {
    ($($operator:ident $method:ident, $assign:ident $assign_method:ident;)*) => {$(
        forward! {
            $operator $method:
            |f: Polynomial<F>, g: &Polynomial<F>| (f, g.clone());
            |f: &Polynomial<F>, g: Polynomial<F>| (f.clone(), g);
            |f: &Polynomial<F>, g: &Polynomial<F>| (f.clone(), g.clone());
            |f: Polynomial<F>, c: F| (f, Polynomial::constant(c));
            |f: &Polynomial<F>, c: F| (f.clone(), Polynomial::constant(c));
            |f: Polynomial<F>, n: i64| (f, integer::<F>(n));
            |f: &Polynomial<F>, n: i64| (f.clone(), integer::<F>(n));
            |n: i64, f: Polynomial<F>| (integer::<F>(n), f);
            |n: i64, f: &Polynomial<F>| (integer::<F>(n), f.clone());
        }

        impl<F: Coefficient, T> $assign<T> for Polynomial<F>
        where
            Self: $operator<T, Output = Self>,
        {
            fn $assign_method(&mut self, other: T) {
                let own = Self { terms: std::mem::take(&mut self.terms) };
                *self = $operator::$method(own, other);
            }
        }
    )*};
}

operators! {
    Add add, AddAssign add_assign;
    Sub sub, SubAssign sub_assign;
    Mul mul, MulAssign mul_assign;
}

impl<F: Coefficient> Zero for Polynomial<F> {
    fn zero() -> Self {
        Self { terms: Vec::new() }
    }

    fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }
}

impl<F: Coefficient> One for Polynomial<F> {
    fn one() -> Self {
        integer(1)
    }
}

impl<F: Coefficient> Sum for Polynomial<F> {
    fn sum<I: Iterator<Item = Self>>(polynomials: I) -> Self {
        Self::from_terms(polynomials.flat_map(|f| f.terms))
    }
}

impl<F: Coefficient> Product for Polynomial<F> {
    fn product<I: Iterator<Item = Self>>(polynomials: I) -> Self {
        polynomials.fold(Self::one(), |product, f| product * f)
    }
}

impl<'a, F: Coefficient> Sum<&'a Self> for Polynomial<F> {
    fn sum<I: Iterator<Item = &'a Self>>(polynomials: I) -> Self {
        polynomials.cloned().sum()
    }
}

impl<'a, F: Coefficient> Product<&'a Self> for Polynomial<F> {
    fn product<I: Iterator<Item = &'a Self>>(polynomials: I) -> Self {
        polynomials.cloned().product()
    }
}
