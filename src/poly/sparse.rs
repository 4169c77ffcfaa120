//! Sparse polynomials in several variables.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};
use std::ops::{Add, Mul, Neg, Sub};

use smallvec::{SmallVec, smallvec};

use crate::field::{FinitePrecisionField, power};

/// The exponents of the variables, ordered by degrevlex.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Monomial(pub SmallVec<[u32; 12]>);

/// A quick hasher for short keys that are not chosen by a stranger.
#[derive(Default)]
pub struct Multiplicative(u64);

impl Hasher for Multiplicative {
    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(4) {
            let word = chunk
                .iter()
                .fold(0, |word, &byte| word << 8 | u64::from(byte));
            self.0 = (self.0.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        }
    }

    fn finish(&self) -> u64 {
        self.0 ^ self.0 >> 32
    }
}

pub type MonomialMap<V> = HashMap<Monomial, V, BuildHasherDefault<Multiplicative>>;

impl Monomial {
    pub fn one(variables: usize) -> Self {
        Self(smallvec![0; variables])
    }

    pub fn degree(&self) -> usize {
        self.0.iter().map(|&exponent| exponent as usize).sum()
    }

    pub fn times_variable(&self, variable: usize) -> Self {
        let mut product = self.clone();
        product.0[variable] += 1;
        product
    }

    pub fn times(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(a, b)| a + b).collect())
    }

    pub fn divides(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(a, b)| a <= b)
    }

    /// Each variable that divides this, with the quotient.
    pub fn parents(&self) -> impl DoubleEndedIterator<Item = (usize, Self)> {
        (0..self.0.len())
            .filter(|&variable| self.0[variable] > 0)
            .map(|variable| {
                let mut quotient = self.clone();
                quotient.0[variable] -= 1;
                (variable, quotient)
            })
    }

    /// All the monomials up to a degree, in increasing order.
    pub fn up_to(variables: usize, degree: usize) -> Vec<Self> {
        let mut all = vec![Self::one(variables)];
        let mut start = 0;
        for _ in 0..degree {
            let mut next: Vec<_> = all[start..]
                .iter()
                .flat_map(|m| (0..variables).map(|i| m.times_variable(i)))
                .collect();
            next.sort();
            next.dedup();
            start = all.len();
            all.append(&mut next);
        }
        all
    }

    /// How many there are, which may be far more than could be listed.
    pub fn count_up_to(variables: usize, degree: usize) -> f64 {
        (1..=variables)
            .map(|i| (degree + i) as f64 / i as f64)
            .product()
    }
}

impl Ord for Monomial {
    fn cmp(&self, other: &Self) -> Ordering {
        self.degree()
            .cmp(&other.degree())
            .then_with(|| other.0.iter().rev().cmp(self.0.iter().rev()))
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Terms with distinct monomials, in increasing order, with coefficients of any kind.
#[derive(Clone, Debug, PartialEq)]
pub struct Sparse<C>(pub Vec<(Monomial, C)>);

impl<C> Sparse<C> {
    pub fn degree(&self) -> usize {
        self.0.last().map_or(0, |(monomial, _)| monomial.degree())
    }

    pub fn map<T>(&self, mut f: impl FnMut(&C) -> T) -> Sparse<T> {
        Sparse(
            self.0
                .iter()
                .map(|(monomial, c)| (monomial.clone(), f(c)))
                .collect(),
        )
    }

    pub fn try_map<T, E>(&self, mut f: impl FnMut(&C) -> Result<T, E>) -> Result<Sparse<T>, E> {
        self.0
            .iter()
            .map(|(monomial, c)| Ok((monomial.clone(), f(c)?)))
            .collect::<Result<_, E>>()
            .map(Sparse)
    }

    pub fn coefficients(&self) -> impl Iterator<Item = &C> {
        self.0.iter().map(|(_, c)| c)
    }

    pub fn is_homogeneous(&self) -> bool {
        self.0
            .iter()
            .all(|(monomial, _)| monomial.degree() == self.degree())
    }

    /// c₀ + Σ cᵢ·xᵢ.
    pub fn linear(constant: C, coefficients: Vec<C>) -> Self {
        let one = Monomial::one(coefficients.len());
        let terms = coefficients
            .into_iter()
            .enumerate()
            .rev()
            .map(|(i, c)| (one.times_variable(i), c));
        Self([(one.clone(), constant)].into_iter().chain(terms).collect())
    }
}

/// A polynomial in x₀, x₁, … with approximate coefficients. A term that is absent is exactly zero.
///
/// The operators panic where those of `F` do.
///
/// ```
/// use ostrowski::{Field, Polynomial, Qp, Valuation};
///
/// let q7 = Qp::new(7, 10)?;
/// let x = Polynomial::variable(0);
/// let y = Polynomial::variable(1);
/// let f = x.clone() * x + y * q7.integer(3) - q7.integer(7);
/// assert!(f.evaluate(&[q7.integer(2), q7.integer(1)]).unwrap().valuation().is_none());
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Polynomial<F> {
    // Exponents without trailing zeros, so that the number of variables need not be known.
    terms: Vec<(Vec<u32>, F)>,
}

impl<F: FinitePrecisionField> Polynomial<F> {
    /// The sum of some terms, each the exponents of x₀, x₁, … and a coefficient.
    ///
    /// # Panics
    /// Where `+` does, if a monomial is repeated.
    pub fn from_terms(terms: impl IntoIterator<Item = (Vec<u32>, F)>) -> Self {
        let mut merged = std::collections::BTreeMap::<Vec<u32>, F>::new();
        for (mut exponents, c) in terms {
            exponents.truncate(
                exponents
                    .iter()
                    .rposition(|&exponent| exponent > 0)
                    .map_or(0, |last| last + 1),
            );
            let sum = merged.entry(exponents).or_insert_with(F::zero);
            *sum = sum.clone() + c;
        }
        Self {
            terms: merged.into_iter().filter(|(_, c)| !c.is_zero()).collect(),
        }
    }

    /// A constant.
    pub fn constant(value: F) -> Self {
        Self::from_terms([(Vec::new(), value)])
    }

    /// The variable of this index, from 0.
    pub fn variable(index: u16) -> Self {
        Self::from_terms([(
            (0..=index).map(|i| u32::from(i == index)).collect(),
            F::one(),
        )])
    }

    /// The terms: exponents, without trailing zeros, and coefficients.
    pub fn terms(&self) -> impl Iterator<Item = (&[u32], &F)> {
        self.terms.iter().map(|(exponents, c)| (&exponents[..], c))
    }

    /// The value at a point, or `None` if that has too few coordinates or lies in another field.
    pub fn evaluate(&self, point: &[F]) -> Option<F> {
        self.terms().try_fold(F::zero(), |sum, (exponents, c)| {
            let mut factors = point.get(..exponents.len())?.iter().zip(exponents);
            let term = factors.try_fold(c.clone(), |term, (x, &e)| {
                term.is_compatible(x).then(|| term * power(x, e.into()))
            })?;
            sum.is_compatible(&term).then(|| sum + term)
        })
    }

    pub(crate) fn to_sparse(&self, variables: usize) -> Sparse<F> {
        let padded = |exponents: &[u32]| {
            Monomial(
                (0..variables)
                    .map(|i| exponents.get(i).copied().unwrap_or(0))
                    .collect(),
            )
        };
        let mut terms: Vec<_> = self
            .terms()
            .map(|(exponents, c)| (padded(exponents), c.clone()))
            .collect();
        terms.sort_by(|a, b| a.0.cmp(&b.0));
        Sparse(terms)
    }
}

impl<F: FinitePrecisionField> Add for Polynomial<F> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::from_terms(self.terms.into_iter().chain(other.terms))
    }
}

impl<F: FinitePrecisionField> Neg for Polynomial<F> {
    type Output = Self;

    fn neg(self) -> Self {
        Self {
            terms: self
                .terms
                .into_iter()
                .map(|(exponents, c)| (exponents, -c))
                .collect(),
        }
    }
}

impl<F: FinitePrecisionField> Sub for Polynomial<F> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl<F: FinitePrecisionField> Mul for Polynomial<F> {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let exponent = |exponents: &[u32], i: usize| exponents.get(i).copied().unwrap_or(0);
        let sum = |a: &[u32], b: &[u32]| {
            (0..a.len().max(b.len()))
                .map(|i| exponent(a, i).saturating_add(exponent(b, i)))
                .collect()
        };
        Self::from_terms(self.terms().flat_map(|(a, c)| {
            other
                .terms()
                .map(move |(b, d)| (sum(a, b), c.clone() * d.clone()))
        }))
    }
}

macro_rules! with_constant {
    ($($operator:ident $method:ident),*) => {$(
        impl<F: FinitePrecisionField> $operator<F> for Polynomial<F> {
            type Output = Self;

            fn $method(self, constant: F) -> Self {
                $operator::$method(self, Self::constant(constant))
            }
        }
    )*};
}
with_constant!(Add add, Sub sub, Mul mul);
