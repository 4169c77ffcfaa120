//! The default working arithmetic: any field's own operators.

use std::marker::PhantomData;

use super::arithmetic::product_by_columns;
use super::simd::Simd;
use super::{Arithmetic, Sign, View, ViewMut};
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
        Self { field: field.clone(), modulus: None, reflects, simd: Simd::chosen(), element: PhantomData }
    }

    /// The same, with constants made to `digits`.
    pub fn with_digits(field: &F::Context, digits: i64) -> Self {
        Self::new(&F::Geometry::field_at(field, digits))
    }

    /// The integers modulo π^`digits`; over R and C, the same as [`Plain::new`].
    pub fn modulo(field: &F::Context, digits: i64) -> Self {
        Self { modulus: F::ULTRAMETRIC.then_some(digits), ..Self::with_digits(field, digits) }
    }

    /// The same arithmetic with Gauss transforms for isometries, even over R and C.
    pub fn eliminating(self) -> Self {
        Self { reflects: false, ..self }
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
        if F::ULTRAMETRIC || length < 16 { work() } else { self.simd.vectorized(work) }
    }

    /// y ±= A·x for floats, four columns at a time so that y is read a quarter as often.
    #[inline(always)]
    fn add_columns(y: &mut [F], sign: Sign, a: View<'_, F>, x: &[F]) {
        let signed = |x: &F| if sign == Sign::Plus { x.clone() } else { -x.clone() };
        let (groups, rest) = x.as_chunks::<4>();
        for (group, weights) in groups.iter().enumerate().filter(|(_, weights)| !weights.iter().all(F::is_zero)) {
            let [p, q, r, s] = weights.each_ref().map(signed);
            let [ps, qs, rs, ss] = [0, 1, 2, 3].map(|l| &a.col(4 * group + l)[..y.len()]);
            for i in 0..y.len() {
                let first = ps[i].clone() * p.clone() + qs[i].clone() * q.clone();
                y[i] = y[i].clone() + (first + (rs[i].clone() * r.clone() + ss[i].clone() * s.clone()));
            }
        }
        for (l, weight) in rest.iter().enumerate() {
            add_multiple(y, &signed(weight), a.col(4 * groups.len() + l));
        }
    }
}

#[inline(always)]
fn add_multiple<F: FinitePrecisionField>(y: &mut [F], a: &F, x: &[F]) {
    let a = a.clone();
    for (y, x) in y.iter_mut().zip(x) {
        *y = y.clone() + a.clone() * x.clone();
    }
}

/// Σ map(xᵢ)·yᵢ in separate sums, which the compiler can keep in vector registers.
#[inline(always)]
fn sum_of_products<F: FinitePrecisionField, const LANES: usize>(x: &[F], y: &[F], map: impl Fn(&F) -> F) -> F {
    let length = x.len().min(y.len());
    let ((xs, x_rest), (ys, y_rest)) = (x[..length].as_chunks::<LANES>(), y[..length].as_chunks::<LANES>());
    let rest = x_rest.iter().zip(y_rest).fold(F::zero(), |sum, (x, y)| sum + map(x) * y.clone());
    if xs.is_empty() {
        return rest;
    }
    let mut lanes: [F; LANES] = std::array::from_fn(|_| F::zero());
    for (x, y) in xs.iter().zip(ys) {
        for lane in 0..LANES {
            lanes[lane] = lanes[lane].clone() + map(&x[lane]) * y[lane].clone();
        }
    }
    lanes.into_iter().fold(rest, |sum, lane| sum + lane)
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
        if self.modulus.is_some() { a.zero_test() != Truth::No } else { a.is_zero() }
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

    #[inline]
    fn reflect(&self, mut c: ViewMut<'_, F>, tau: &F, v: &[F]) {
        self.vectorized(
            v.len(),
            #[inline(always)]
            || {
                for j in 0..c.cols {
                    let column = c.col_mut(j);
                    let projection = if v.len() < 64 {
                        sum_of_products::<F, 4>(v, column, F::Geometry::conjugate)
                    } else {
                        sum_of_products::<F, 32>(v, column, F::Geometry::conjugate)
                    };
                    add_multiple(column, &-(tau.clone() * projection), v);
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
                        |j| Self::add_columns(c.col_mut(j), sign, a, b.col(j)),
                    );
                },
            );
        }
    }
}
