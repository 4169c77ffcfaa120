//! The default working arithmetic: any field's own operators.

use std::marker::PhantomData;

use super::arithmetic::product_by_columns;
use super::floats::{add_columns, add_multiple, reflect_left, reflect_right, sum_of_products};
use super::simd::Simd;
use super::{Arithmetic, Side, Sign, View, ViewMut};
use crate::field::{Field, FieldExt, FinitePrecisionField, Geometry, Truth};

/// Works on the elements of `F` as they are.
#[derive(Clone)]
pub struct Plain<F: FinitePrecisionField> {
    pub field: F::Context,
    /// The modulus that every result is brought back to. Without one, elements keep their own account.
    modulus: Option<i64>,
    reflects: bool,
    simd: Simd,
    element: PhantomData<F>,
}

impl<F: FinitePrecisionField> Plain<F> {
    /// Floats, or balls that track their own precision.
    pub fn new(field: &F::Context) -> Self {
        let reflects = !F::ULTRAMETRIC;
        Self {
            field: field.clone(),
            modulus: None,
            reflects,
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
            modulus: F::ULTRAMETRIC.then_some(digits),
            ..Self::with_digits(field, digits)
        }
    }

    /// The same arithmetic with Gauss transforms for isometries, even over R and C.
    pub fn eliminating(self) -> Self {
        Self {
            reflects: false,
            ..self
        }
    }

    #[inline(always)]
    pub fn settle(&self, x: F) -> F {
        match self.modulus {
            Some(digits) if F::ULTRAMETRIC => x.at(&self.field, digits),
            _ => x,
        }
    }

    /// Runs a loop over `length` floats with the vector instructions that are chosen.
    #[inline(always)]
    pub fn vectorized<R>(&self, length: usize, work: impl FnOnce() -> R) -> R {
        if F::ULTRAMETRIC || length < 16 {
            work()
        } else {
            self.simd.vectorized(work)
        }
    }
}

impl<F: FinitePrecisionField> Arithmetic for Plain<F> {
    type Elem = F;

    #[inline]
    fn zero(&self) -> F {
        self.settle(F::zero())
    }

    #[inline]
    fn one(&self) -> F {
        self.settle(F::one())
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
        if !F::ULTRAMETRIC {
            xs.iter_mut().for_each(|x| *x = x.clone() / divisor.clone());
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
        if F::ULTRAMETRIC {
            return self.largest(xs).1;
        }
        match self.vectorized(
            xs.len(),
            #[inline(always)]
            || F::Geometry::vector_size(xs),
        ) {
            // The squares may have underflowed.
            tiny if tiny < -60.0 => tiny.max(self.largest(xs).1),
            size => size,
        }
    }

    #[inline]
    fn axpy(&self, y: &mut [F], a: &F, x: &[F]) {
        if self.is_zero(a) {
        } else if F::ULTRAMETRIC {
            for (y, x) in y.iter_mut().zip(x).filter(|(_, x)| !self.is_zero(x)) {
                *y = self.settle(y.clone() + a.clone() * x.clone());
            }
        } else {
            self.vectorized(
                y.len(),
                #[inline(always)]
                || add_multiple(y, a, x),
            );
        }
    }

    fn dot(&self, x: &[F], y: &[F]) -> F {
        self.settle(self.vectorized(
            x.len(),
            #[inline(always)]
            || sum_of_products::<F, 16>(x, y, F::clone),
        ))
    }

    #[inline(always)]
    fn reflect(&self, c: ViewMut<'_, F>, side: Side, tau: &F, v: &[F]) {
        self.vectorized(
            c.rows * c.cols,
            #[inline(always)]
            || {
                if side == Side::Left {
                    reflect_left(c, tau, v)
                } else {
                    reflect_right(c, tau, v)
                }
            },
        );
    }

    fn product(&self, mut c: ViewMut<'_, F>, sign: Sign, a: View<'_, F>, b: View<'_, F>) {
        if F::ULTRAMETRIC {
            product_by_columns(self, c, sign, a, b);
        } else if !self.simd.float_product(&mut c, sign, a, b) {
            self.vectorized(
                c.rows,
                #[inline(always)]
                || {
                    (0..c.cols).for_each(
                        #[inline(always)]
                        |j| add_columns(c.col_mut(j), sign, a, b.col(j)),
                    );
                },
            );
        }
    }
}
