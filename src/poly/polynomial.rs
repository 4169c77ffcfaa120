//! The polynomials that users build.

use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::dense::trim_zeros;
use super::sparse::{Monomial, Sparse};
use crate::field::{FinitePrecisionField, Rational};
use crate::kernel::by_squaring;
use crate::lists::Arrange;

/// What a [`Polynomial`] has for coefficients: the elements of any field, or exact [`Rational`]s.
pub trait Coefficient:
    Sealed
    + Clone
    + Debug
    + Display
    + PartialEq
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    /// The exact constant 0 or 1.
    #[doc(hidden)]
    fn from_bit(bit: bool) -> Self;

    /// Whether it is exactly zero.
    #[doc(hidden)]
    fn vanishes(c: &Self) -> bool;

    /// See [`FinitePrecisionField::is_compatible`].
    #[doc(hidden)]
    fn combines(_a: &Self, _b: &Self) -> bool {
        true
    }
}

/// No other crate can name this, so [`Coefficient`] may gain methods.
pub trait Sealed {}

impl Sealed for Rational {}

impl<F: FinitePrecisionField> Sealed for F {}

impl Coefficient for Rational {
    fn from_bit(bit: bool) -> Self {
        u8::from(bit).into()
    }

    fn vanishes(c: &Self) -> bool {
        c.is_zero()
    }
}

impl<F: FinitePrecisionField> Coefficient for F {
    fn from_bit(bit: bool) -> F {
        if bit { F::one() } else { F::zero() }
    }

    fn vanishes(c: &F) -> bool {
        c.is_zero()
    }

    fn combines(a: &F, b: &F) -> bool {
        a.is_compatible(b)
    }
}

/// `factor`·`base`^`exponent`.
fn times_power<T: Clone + Mul<Output = T>>(factor: T, base: &T, exponent: u32) -> T {
    match by_squaring(base, exponent.into(), |a, b| a.clone() * b.clone()) {
        Some(power) => factor * power,
        None => factor,
    }
}

/// An integer as an exact constant, by its binary digits, as no field is at hand.
pub(super) fn constant_of<F: Coefficient>(value: i64) -> F {
    let magnitude = value.unsigned_abs();
    let mut sum = F::from_bit(false);
    for place in (0..u64::BITS - magnitude.leading_zeros()).rev() {
        sum = sum.clone() + sum + F::from_bit(magnitude >> place & 1 == 1);
    }
    if value < 0 { -sum } else { sum }
}

/// A polynomial in x₀, x₁, …. A term that is absent is exactly zero.
///
/// With the elements of a field for coefficients it is approximate, and makes an
/// [`ApproximateSystem`](crate::ApproximateSystem). An [`ExactPolynomial`] makes a
/// [`System`](crate::System).
///
/// `+`, `-` and `*` take values, references, coefficients and `i64`, and `/` the last two. They
/// panic where those of `F` do. It prints in the variables `x0`, `x1`, …, as a system is read.
///
/// ```
/// use ostrowski::{Field, Polynomial, Qp, Valuation};
///
/// let q7 = Qp::new(7, 2)?;
/// let [x, y] = Polynomial::variables();
/// let f = x.pow(2) + &y * q7.integer(3) - 7;
/// assert_eq!(f.to_string(), "x0^2 + (3 + O(7^2))*x1 - 7");
/// assert!(f.evaluate(&[q7.integer(2), q7.integer(1)]).unwrap().valuation().is_none());
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Polynomial<F> {
    // Exponents without trailing zeros, so that the number of variables need not be known.
    pub(super) terms: Vec<(Vec<u32>, F)>,
}

/// A [`Polynomial`] over Q, which belongs to no field yet.
///
/// ```
/// use ostrowski::ExactPolynomial;
///
/// let [x, y] = ExactPolynomial::variables();
/// assert_eq!(((&x - 1).pow(2) - y / 2).to_string(), "x0^2 - 2*x0 - 1/2*x1 + 1");
/// ```
pub type ExactPolynomial = Polynomial<Rational>;

impl<F: Coefficient> Polynomial<F> {
    /// The sum of some terms, each the exponents of x₀, x₁, … and a coefficient.
    ///
    /// # Panics
    /// Where `+` does, if a monomial is repeated.
    pub fn from_terms(terms: impl IntoIterator<Item = (Vec<u32>, F)>) -> Self {
        let mut merged = BTreeMap::<Vec<u32>, F>::new();
        for (mut exponents, c) in terms {
            trim_zeros(&mut exponents, |&exponent| exponent == 0);
            let sum = merged
                .entry(exponents)
                .or_insert_with(|| F::from_bit(false));
            *sum = sum.clone() + c;
        }
        Self {
            terms: merged
                .into_iter()
                .filter(|(_, c)| !F::vanishes(c))
                .collect(),
        }
    }

    /// The polynomial in x₀ with these coefficients, constant term first.
    ///
    /// ```
    /// use ostrowski::Polynomial;
    ///
    /// assert_eq!(Polynomial::from_coefficients([-2.5, 0.0, 1.0]).to_string(), "x0^2 - 2.5");
    /// ```
    pub fn from_coefficients(coefficients: impl IntoIterator<Item = F>) -> Self {
        Self::from_terms((0..).map(|degree| vec![degree]).zip(coefficients))
    }

    /// A constant.
    pub fn constant(value: F) -> Self {
        Self::from_terms([(Vec::new(), value)])
    }

    /// The variable of this index, from 0.
    pub fn variable(index: u16) -> Self {
        Self::variable_at(index.into())
    }

    /// The first `N` variables, as in `let [x, y] = Polynomial::variables()`.
    pub fn variables<const N: usize>() -> [Self; N] {
        std::array::from_fn(Self::variable_at)
    }

    fn variable_at(index: usize) -> Self {
        let exponents = (0..=index).map(|i| u32::from(i == index));
        Self::from_terms([(exponents.collect(), F::from_bit(true))])
    }

    /// The terms: exponents, without trailing zeros, and coefficients.
    pub fn terms(&self) -> impl Iterator<Item = (&[u32], &F)> {
        self.terms.iter().map(|(exponents, c)| (&exponents[..], c))
    }

    /// This to the power `exponent`.
    ///
    /// ```
    /// let x = ostrowski::ExactPolynomial::variable(0);
    /// assert_eq!((&x + 1).pow(2), &x * &x + 2 * &x + 1);
    /// ```
    #[must_use]
    pub fn pow(&self, exponent: u32) -> Self {
        times_power(Self::constant(F::from_bit(true)), self, exponent)
    }

    /// The partial derivative by the variable of this `index`.
    ///
    /// ```
    /// let [x, y] = ostrowski::ExactPolynomial::variables();
    /// assert_eq!((&x * y.pow(3) + &x).derivative(1), 3 * x * y.pow(2));
    /// ```
    #[must_use]
    pub fn derivative(&self, index: u16) -> Self {
        let mut terms = Vec::new();
        for (exponents, c) in self.terms() {
            let mut exponents = exponents.to_vec();
            if let Some(exponent @ 1..) = exponents.get_mut(usize::from(index)) {
                let coefficient = c.clone() * constant_of((*exponent).into());
                *exponent -= 1;
                terms.push((exponents, coefficient));
            }
        }
        Self::from_terms(terms)
    }

    /// The value at a point, or `None` if that has too few coordinates or lies in another field.
    pub fn evaluate(&self, point: &[F]) -> Option<F> {
        let mut sum = F::from_bit(false);
        for (exponents, c) in self.terms() {
            let mut term = c.clone();
            for (x, &exponent) in point.get(..exponents.len())?.iter().zip(exponents) {
                if !F::combines(&term, x) {
                    return None;
                }
                term = times_power(term, x, exponent);
            }
            if !F::combines(&sum, &term) {
                return None;
            }
            sum = sum + term;
        }
        Some(sum)
    }

    pub(crate) fn to_sparse(&self, variables: usize) -> Sparse<F> {
        let mut terms = Vec::new();
        for (exponents, c) in self.terms() {
            let padded = (0..variables).map(|i| exponents.get(i).copied().unwrap_or(0));
            terms.push((Monomial(padded.collect()), c.clone()));
        }
        terms.arrange_by(|a, b| a.0.cmp(&b.0));
        Sparse(terms)
    }
}
