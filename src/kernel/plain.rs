//! The default working arithmetic: any field's own operators.

use std::marker::PhantomData;

use super::arithmetic::product_by_columns;
use super::floats;
use super::simd::Simd;
use super::{Arithmetic, Side, Sign, View, ViewMut};
use crate::field::{Field, FieldExt, FinitePrecisionField, Geometry, Truth};

/// Works on the elements of `F` as they are. With `BY_GAUSS`, floats too are factored by Gauss
/// transforms.
#[derive(Clone)]
pub struct Plain<F: FinitePrecisionField, const BY_GAUSS: bool = false> {
    pub field: F::Context,
    /// The modulus that every result is brought back to. Without one, elements keep their own
    /// account.
    modulus: Option<i64>,
    reflects: bool,
    pub(super) simd: Simd,
    element: PhantomData<F>,
}

impl<F: FinitePrecisionField> Plain<F> {
    /// Floats, or balls that track their own precision.
    pub fn new(field: &F::Context) -> Self {
        Self {
            field: field.clone(),
            modulus: None,
            reflects: Self::REFLECTS,
            simd: Simd::chosen(),
            element: PhantomData,
        }
    }

    /// The same, with constants made to `digits`.
    pub fn with_digits(field: &F::Context, digits: i64) -> Self {
        Self::new(&F::Geometry::field_at(field, digits))
    }

    /// The integers modulo π^`digits`; over R and C, the same as [`Plain::new`].
    pub fn modulo(field: &F::Context, digits: i64) -> Self {
        Self {
            modulus: F::zero().at(field, digits).digits(),
            ..Self::with_digits(field, digits)
        }
    }

    /// The same arithmetic with Gauss transforms in QR iteration, even over R and C.
    pub fn eliminating(self) -> Self {
        Self {
            reflects: false,
            ..self
        }
    }

    /// The same arithmetic, in which QR is LU.
    pub fn by_gauss(self) -> Plain<F, true> {
        Plain {
            field: self.field,
            modulus: self.modulus,
            reflects: false,
            simd: self.simd,
            element: PhantomData,
        }
    }
}

impl<F: FinitePrecisionField, const BY_GAUSS: bool> Plain<F, BY_GAUSS> {
    /// Where the two arithmetics part. Floats round, and their loops are in `floats.rs`. Balls are
    /// dear, so their loops skip zeros and invert once.
    const ROUNDS: bool = !F::ULTRAMETRIC;

    #[inline(always)]
    pub fn settle(&self, x: F) -> F {
        match self.modulus {
            Some(digits) => x.at(&self.field, digits),
            None => x,
        }
    }

    /// The same for an element that may be a constant. Of one that had no field, a float would not
    /// know how long to make a square root.
    #[inline(always)]
    pub fn admit(&self, x: F) -> F {
        if Self::ROUNDS {
            x.at(&self.field, 0)
        } else {
            self.settle(x)
        }
    }

    /// Runs a loop over `length` floats with the vector instructions that are chosen.
    #[inline(always)]
    pub fn vectorized<R>(&self, length: usize, work: impl FnOnce() -> R) -> R {
        floats::vectorized::<F, R>(self.simd, length, work)
    }
}

impl<F: FinitePrecisionField, const BY_GAUSS: bool> Arithmetic for Plain<F, BY_GAUSS> {
    type Elem = F;
    const REFLECTS: bool = Self::ROUNDS && !BY_GAUSS;

    #[inline]
    fn zero(&self) -> F {
        self.settle(F::zero())
    }

    #[inline]
    fn one(&self) -> F {
        self.admit(F::one())
    }

    fn integer(&self, value: i64) -> F {
        self.settle(self.field.integer(value))
    }

    #[inline]
    fn add(&self, a: &F, b: &F) -> F {
        a.clone() + b.clone()
    }

    #[inline]
    fn sub(&self, a: &F, b: &F) -> F {
        a.clone() - b.clone()
    }

    #[inline]
    fn mul(&self, a: &F, b: &F) -> F {
        self.settle(a.clone() * b.clone())
    }

    fn divide(&self, xs: &mut [F], divisor: &F) {
        if Self::ROUNDS {
            floats::divide(xs, divisor);
        } else if divisor.is_nonzero() {
            self.scale(xs, &(F::one() / divisor.clone()));
        }
    }

    #[inline]
    fn is_zero(&self, a: &F) -> bool {
        if self.modulus.is_some() {
            a.zero_test() != Truth::No
        } else {
            a.is_zero()
        }
    }

    #[inline]
    fn size(&self, a: &F) -> f64 {
        a.size()
    }

    fn bytes(&self) -> usize {
        size_of::<F>() + F::Geometry::bytes_of_significand(&self.field)
    }

    fn rounding(&self) -> f64 {
        F::Geometry::rounding(&self.field)
    }

    fn modulus_digits(&self) -> Option<i64> {
        self.modulus
    }

    fn rescaled(&self, a: &F, exponent: i64) -> F {
        self.settle(a.scaled(&self.field, exponent))
    }

    fn reflects(&self) -> bool {
        self.reflects
    }

    #[inline(always)]
    fn reflector(&self, x: &mut [F]) -> Option<(F, F)> {
        F::Geometry::reflector(x, &self.field)
    }

    #[inline]
    fn conjugate(&self, a: &F) -> F {
        F::Geometry::conjugate(a)
    }

    fn vector_size(&self, xs: &[F]) -> f64 {
        self.vectorized(
            xs.len(),
            #[inline(always)]
            || F::Geometry::vector_size(xs),
        )
    }

    #[inline]
    fn axpy(&self, y: &mut [F], a: &F, x: &[F]) {
        if self.is_zero(a) {
            return;
        }
        if Self::ROUNDS {
            return floats::axpy(self.simd, y, a, x);
        }
        for (y, x) in y.iter_mut().zip(x) {
            if !self.is_zero(x) {
                *y = self.settle(y.clone() + a.clone() * x.clone());
            }
        }
    }

    fn dot(&self, x: &[F], y: &[F]) -> F {
        self.settle(floats::dot(self.simd, x, y))
    }

    #[inline]
    fn reflect(&self, c: ViewMut<'_, F>, side: Side, tau: &F, v: &[F]) {
        match side {
            Side::Left => floats::reflect_left(self.simd, c, tau, v),
            Side::Right => floats::reflect_right(self.simd, c, tau, v),
        }
    }

    fn product(&self, c: ViewMut<'_, F>, sign: Sign, a: View<'_, F>, b: View<'_, F>) {
        if Self::ROUNDS {
            floats::product(self.simd, c, sign, a, b);
        } else {
            product_by_columns(self, c, sign, a, b);
        }
    }
}
