//! Sparse polynomials in several variables.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use super::exponents::Exponents;

/// The exponents of the variables, ordered by degrevlex.
///
/// Its commonest loops are not inlined, or the code of every field would hold many copies of each.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Monomial(pub Exponents);

/// A quick hasher for short keys that are not chosen by a stranger.
#[derive(Default)]
pub struct Multiplicative(u64);

impl Multiplicative {
    #[inline]
    fn mix(&mut self, word: u64) {
        self.0 = (self.0.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }
}

impl Hasher for Multiplicative {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(4) {
            let word = chunk
                .iter()
                .fold(0, |word, &byte| word << 8 | u64::from(byte));
            self.mix(word);
        }
    }

    #[inline]
    fn write_u128(&mut self, key: u128) {
        self.mix(key as u64 ^ (key >> 64) as u64);
    }

    fn finish(&self) -> u64 {
        self.0 ^ self.0 >> 32
    }
}

pub type MonomialMap<V> = HashMap<Monomial, V, BuildHasherDefault<Multiplicative>>;

impl Monomial {
    pub fn one(variables: usize) -> Self {
        Self(Exponents::zeros(variables))
    }

    #[inline(never)]
    pub fn degree(&self) -> usize {
        self.0.iter().map(|&exponent| exponent as usize).sum()
    }

    /// About the bytes that one takes.
    pub fn bytes(variables: usize) -> f64 {
        (size_of::<Self>() + size_of::<u32>() * variables) as f64
    }

    /// `None` for 1.
    pub fn first_variable(&self) -> Option<usize> {
        self.0.iter().position(|&exponent| exponent > 0)
    }

    #[inline(never)]
    pub fn times_variable(&self, variable: usize) -> Self {
        let mut product = self.clone();
        product.0[variable] += 1;
        product
    }

    pub fn times(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(a, b)| a + b).collect())
    }

    #[inline]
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

    /// The places of some distinct `monomials`, from that of the least to that of the greatest.
    pub fn increasing(monomials: &[Self]) -> Vec<usize> {
        let mut places: Vec<_> = (0..monomials.len()).collect();
        places.sort_unstable_by_key(|&place| &monomials[place]);
        places
    }

    /// How many there are, which may be far more than could be listed.
    pub fn count_up_to(variables: usize, degree: usize) -> f64 {
        (1..=variables)
            .map(|i| (degree + i) as f64 / i as f64)
            .product()
    }
}

impl Ord for Monomial {
    #[inline(never)]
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
        let mut terms = Vec::with_capacity(self.0.len());
        for (monomial, c) in &self.0 {
            terms.push((monomial.clone(), f(c)));
        }
        Sparse(terms)
    }

    pub fn try_map<T, E>(&self, mut f: impl FnMut(&C) -> Result<T, E>) -> Result<Sparse<T>, E> {
        let mut terms = Vec::with_capacity(self.0.len());
        for (monomial, c) in &self.0 {
            terms.push((monomial.clone(), f(c)?));
        }
        Ok(Sparse(terms))
    }

    pub fn coefficients(&self) -> impl Iterator<Item = &C> {
        self.0.iter().map(|(_, c)| c)
    }

    /// The coefficients of a polynomial in one variable, constant term first.
    pub fn to_dense(&self, zero: C) -> Vec<C>
    where
        C: Clone,
    {
        let mut coefficients = vec![zero; self.degree() + 1];
        for (monomial, c) in &self.0 {
            coefficients[monomial.degree()] = c.clone();
        }
        coefficients
    }

    pub fn is_homogeneous(&self) -> bool {
        self.0
            .iter()
            .all(|(monomial, _)| monomial.degree() == self.degree())
    }

    /// c₀ + Σ cᵢ·xᵢ.
    pub fn linear(constant: C, coefficients: Vec<C>) -> Self {
        let one = Monomial::one(coefficients.len());
        let mut terms = vec![(one.clone(), constant)];
        for (i, c) in coefficients.into_iter().enumerate().rev() {
            terms.push((one.times_variable(i), c));
        }
        Self(terms)
    }
}
