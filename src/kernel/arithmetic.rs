//! The working arithmetic that every algorithm is written against.

use std::borrow::Cow;
use std::fmt::Debug;
use std::ops::Range;

use dashu_base::UnsignedAbs;
use dashu_int::IBig;

use super::{Mat, View, ViewMut, share_columns};
use crate::field::Digits;

/// The size of what cannot be told from zero.
pub const NEGLIGIBLE: f64 = f64::NEG_INFINITY;

/// With a valuation, the largest size of an integer that is no unit.
pub const SIZE_OF_PI: f64 = -1.0;

/// Whether a product is added or subtracted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    Plus,
    Minus,
}

/// Where a factor stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

/// A ring that acts on its elements, and on rows and blocks of them at a time.
///
/// Only the scalar methods are required. The others have element-by-element defaults, which the
/// tuned rings override.
pub trait Arithmetic: Clone + Send + Sync + 'static {
    type Elem: Clone + Debug + Send + Sync + 'static;

    /// Whether a decomposition in this ring is made of reflections, not of Gauss transforms.
    const REFLECTS: bool = false;

    fn zero(&self) -> Self::Elem;
    fn integer(&self, value: i64) -> Self::Elem;
    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;

    /// Divides each of `xs` by `divisor`. Modulo π^k none may be larger than it.
    fn divide(&self, xs: &mut [Self::Elem], divisor: &Self::Elem);

    /// Whether a term with the factor `a` may be left out.
    fn is_zero(&self, a: &Self::Elem) -> bool;

    /// Minus the valuation, or about log₂ of a float; [`NEGLIGIBLE`] if `a` cannot be told from
    /// zero.
    fn size(&self, a: &Self::Elem) -> f64;

    /// The bytes that an element takes.
    fn bytes(&self) -> usize {
        size_of::<Self::Elem>()
    }

    /// About how many operations on words it takes to apply a block to one column.
    fn cost(&self, rows: usize, cols: usize) -> usize {
        rows * cols * self.bytes().div_ceil(8)
    }

    /// The size of a rounding error in an element of size 0.
    fn rounding(&self) -> f64 {
        NEGLIGIBLE
    }

    /// The k of a ring that works modulo π^k.
    fn modulus_digits(&self) -> Option<i64> {
        None
    }

    /// A size that no element exceeds.
    fn ceiling(&self) -> f64 {
        if self.modulus_digits().is_some() {
            0.0
        } else {
            f64::INFINITY
        }
    }

    /// Whether all that has this size is zero.
    fn vanishes(&self, size: f64) -> bool {
        size <= self
            .modulus_digits()
            .map_or(NEGLIGIBLE, |digits| -digits as f64)
    }

    /// Whether a step of QR iteration is made of reflections too.
    fn reflects(&self) -> bool {
        Self::REFLECTS
    }

    /// See [`Geometry::reflector`](crate::field::Geometry::reflector).
    fn reflector(&self, _x: &mut [Self::Elem]) -> Option<(Self::Elem, Self::Elem)> {
        None
    }

    /// Multiplies `c` on one side by I − τ·v·vᴴ, in a ring that [reflects](Self::REFLECTS).
    fn reflect(
        &self,
        _c: ViewMut<'_, Self::Elem>,
        _side: Side,
        _tau: &Self::Elem,
        _v: &[Self::Elem],
    ) {
    }

    /// a·π^`exponent`, where the ring holds elements of any size; otherwise `a`.
    fn rescaled(&self, a: &Self::Elem, _exponent: i64) -> Self::Elem {
        a.clone()
    }

    fn conjugate(&self, a: &Self::Elem) -> Self::Elem {
        a.clone()
    }

    fn one(&self) -> Self::Elem {
        self.integer(1)
    }

    fn neg(&self, a: &Self::Elem) -> Self::Elem {
        self.sub(&self.zero(), a)
    }

    fn div(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        let mut quotient = [a.clone()];
        self.divide(&mut quotient, b);
        let [quotient] = quotient;
        quotient
    }

    /// `a` ± `b`.
    #[inline]
    fn add_signed(&self, a: &Self::Elem, sign: Sign, b: &Self::Elem) -> Self::Elem {
        if sign == Sign::Plus {
            self.add(a, b)
        } else {
            self.sub(a, b)
        }
    }

    /// Σ cᵢ·xⁱ.
    fn evaluate(&self, coefficients: &[Self::Elem], x: &Self::Elem) -> Self::Elem {
        coefficients
            .iter()
            .rev()
            .fold(self.zero(), |sum, c| self.add(&self.mul(&sum, x), c))
    }

    fn power(&self, base: &Self::Elem, exponent: u64) -> Self::Elem {
        by_squaring(base, exponent, |a, b| self.mul(a, b)).unwrap_or_else(|| self.one())
    }

    /// The place and size of the first largest entry.
    #[inline]
    fn largest(&self, xs: &[Self::Elem]) -> (usize, f64) {
        let mut best = (0, NEGLIGIBLE);
        let ceiling = self.ceiling();
        for (i, x) in xs.iter().enumerate() {
            let size = self.size(x);
            if size > best.1 {
                best = (i, size);
                if size >= ceiling {
                    break;
                }
            }
        }
        best
    }

    /// The size of the norm that isometries preserve.
    fn vector_size(&self, xs: &[Self::Elem]) -> f64 {
        self.largest(xs).1
    }

    fn scale(&self, xs: &mut [Self::Elem], factor: &Self::Elem) {
        for x in xs.iter_mut() {
            *x = self.mul(x, factor);
        }
    }

    /// y += a·x.
    fn axpy(&self, y: &mut [Self::Elem], a: &Self::Elem, x: &[Self::Elem]) {
        if !self.is_zero(a) {
            for (y, x) in y.iter_mut().zip(x).filter(|(_, x)| !self.is_zero(x)) {
                *y = self.add(y, &self.mul(a, x));
            }
        }
    }

    /// Σ xᵢ·yᵢ.
    fn dot(&self, x: &[Self::Elem], y: &[Self::Elem]) -> Self::Elem {
        x.iter()
            .zip(y)
            .fold(self.zero(), |sum, (x, y)| self.add(&sum, &self.mul(x, y)))
    }

    /// The product of two polynomials, constant term first. Leading zeros stay.
    fn convolve(&self, f: &[Self::Elem], g: &[Self::Elem]) -> Vec<Self::Elem> {
        by_multiples(self, f, g)
    }

    /// From so many terms on, [`Self::convolve`] takes less than quadratic time.
    fn long_polynomial(&self) -> usize {
        usize::MAX
    }

    /// C ±= A·B on this thread, none of them empty.
    fn product(
        &self,
        c: ViewMut<'_, Self::Elem>,
        sign: Sign,
        a: View<'_, Self::Elem>,
        b: View<'_, Self::Elem>,
    ) {
        product_by_columns(self, c, sign, a, b);
    }

    /// C ±= A·B.
    fn accumulate(
        &self,
        c: ViewMut<'_, Self::Elem>,
        sign: Sign,
        a: View<'_, Self::Elem>,
        b: View<'_, Self::Elem>,
    ) {
        if c.rows > 0 && a.cols > 0 {
            let cost = self.cost(c.rows, a.cols);
            share_columns(c, cost, &|c, first| {
                let b = b.block(0..b.rows, first..first + c.cols);
                self.product(c, sign, a, b);
            });
        }
    }

    /// A·B.
    #[inline(never)]
    fn multiply(&self, a: View<'_, Self::Elem>, b: View<'_, Self::Elem>) -> Mat<Self::Elem> {
        let mut c = self.zeros(a.rows, b.cols);
        self.accumulate(c.view_mut(), Sign::Plus, a, b);
        c
    }

    fn zeros(&self, rows: usize, cols: usize) -> Mat<Self::Elem> {
        Mat::filled(rows, cols, self.zero())
    }

    /// Some `columns` of the identity on so many `rows`.
    #[inline(never)]
    fn unit_vectors(&self, rows: usize, columns: Range<usize>) -> Mat<Self::Elem> {
        let mut units = self.zeros(rows, columns.len());
        for (j, i) in columns.enumerate() {
            units[(i, j)] = self.one();
        }
        units
    }

    #[inline(never)]
    fn identity(&self, n: usize) -> Mat<Self::Elem> {
        self.unit_vectors(n, 0..n)
    }

    /// A − c·I.
    #[inline(never)]
    fn minus_scalar(&self, a: &Mat<Self::Elem>, c: &Self::Elem) -> Mat<Self::Elem> {
        let mut shifted = a.clone();
        for i in 0..a.rows {
            shifted[(i, i)] = self.sub(&a[(i, i)], c);
        }
        shifted
    }

    /// f(A) for a monic f, constant term first.
    fn evaluate_monic(&self, f: &[Self::Elem], a: &Mat<Self::Elem>) -> Mat<Self::Elem> {
        let [lower @ .., second, _] = f else {
            return self.identity(a.rows);
        };
        let plus = |sum: &Mat<Self::Elem>, c: &Self::Elem| self.minus_scalar(sum, &self.neg(c));
        lower.iter().rfold(plus(a, second), |sum, c| {
            plus(&self.multiply(sum.view(), a.view()), c)
        })
    }
}

/// `base` to the power `exponent`, unless that is 0.
pub fn by_squaring<T: Clone>(base: &T, exponent: u64, multiply: impl Fn(&T, &T) -> T) -> Option<T> {
    let mut power = base.clone();
    for bit in (0..exponent.checked_ilog2()?).rev() {
        power = multiply(&power, &power);
        if exponent >> bit & 1 == 1 {
            power = multiply(&power, base);
        }
    }
    Some(power)
}

/// How many coefficients the product of two polynomials has.
pub fn product_length<E>(f: &[E], g: &[E]) -> usize {
    if f.is_empty() || g.is_empty() {
        0
    } else {
        f.len() + g.len() - 1
    }
}

/// f·g as a sum of multiples of the longer one.
pub fn by_multiples<A: Arithmetic>(ring: &A, f: &[A::Elem], g: &[A::Elem]) -> Vec<A::Elem> {
    let mut product = vec![ring.zero(); product_length(f, g)];
    let (short, long) = if f.len() <= g.len() { (f, g) } else { (g, f) };
    for (i, c) in short.iter().enumerate() {
        ring.axpy(&mut product[i..i + long.len()], c, long);
    }
    product
}

/// C ±= A·B by one `axpy` for each entry of B.
pub fn product_by_columns<A: Arithmetic>(
    ring: &A,
    mut c: ViewMut<'_, A::Elem>,
    sign: Sign,
    a: View<'_, A::Elem>,
    b: View<'_, A::Elem>,
) {
    for j in 0..c.cols {
        for (l, weight) in b
            .col(j)
            .iter()
            .enumerate()
            .filter(|(_, weight)| !ring.is_zero(weight))
        {
            ring.axpy(
                c.col_mut(j),
                &ring.add_signed(&ring.zero(), sign, weight),
                a.col(l),
            );
        }
    }
}

/// The integers of a valued field modulo π^k, packed into machine words.
pub trait Residues: Arithmetic {
    /// k.
    fn digits(&self) -> i64;

    /// The valuation v and a/π^v, or `None` for zero.
    fn split(&self, a: &Self::Elem) -> Option<(i64, Self::Elem)>;

    /// a·π^`exponent`. A negative exponent must divide exactly.
    fn shift(&self, a: &Self::Elem, exponent: i64) -> Self::Elem;

    /// The inverse of a unit.
    fn invert(&self, unit: &Self::Elem) -> Self::Elem;

    fn pack(&self, digits: &Digits<'_>) -> Self::Elem;
    fn unpack(&self, a: &Self::Elem) -> Digits<'static>;

    #[inline]
    fn long_integer(&self, value: &IBig) -> Self::Elem {
        match value.as_ubig() {
            Some(magnitude) => self.pack(&Digits::Integer(Cow::Borrowed(magnitude))),
            None => self.neg(&self.pack(&Digits::Integer(Cow::Owned(value.unsigned_abs())))),
        }
    }

    /// [`Arithmetic::divide`], for any such ring.
    fn divide_exactly(&self, xs: &mut [Self::Elem], divisor: &Self::Elem) {
        if let Some((valuation, unit)) = self.split(divisor) {
            if valuation > 0 {
                for x in xs.iter_mut() {
                    *x = self.shift(x, -valuation);
                }
            }
            self.scale(xs, &self.invert(&unit));
        }
    }

    /// Raises an inverse of `unit` modulo π to one modulo π^k, by Newton's iteration.
    fn lift_inverse(&self, unit: &Self::Elem, mut inverse: Self::Elem) -> Self::Elem {
        for _ in 0..(self.digits() as u64).next_power_of_two().ilog2() {
            inverse = self.mul(
                &inverse,
                &self.sub(&self.integer(2), &self.mul(unit, &inverse)),
            );
        }
        inverse
    }
}
