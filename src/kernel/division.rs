//! Division of polynomials by a monic one, constant term first.
//!
//! Read backwards, the quotient is the dividend times a power series, the inverse of the divisor
//! (von zur Gathen and Gerhard, *Modern Computer Algebra*). So a long division costs two products.

use std::sync::OnceLock;

use super::Arithmetic;
use super::convolution::{FEWEST_TERMS_OF_A_DOT, significant};

/// Two products and a share of the reciprocal win from so many times the length at which one does.
const LONG_DIVISION: usize = 3;

/// The same, if the reciprocal serves only one division.
const LONG_SINGLE_DIVISION: usize = 8;

/// 1/f modulo x^`terms`, by Newton's iteration. The constant term of `f` is a unit.
fn inverse_series<A: Arithmetic>(ring: &A, f: &[A::Elem], terms: usize) -> Vec<A::Elem> {
    if terms <= 1 {
        return vec![ring.div(&ring.one(), &f[0]); terms];
    }
    let known = terms.div_ceil(2);
    let mut inverse = inverse_series(ring, f, known);
    let mut product = ring.convolve(&f[..terms.min(f.len())], &inverse);
    product.resize(terms, ring.zero());
    let correction = ring.convolve(&product[known..], &inverse[..terms - known]);
    inverse.extend(correction[..terms - known].iter().map(|c| ring.neg(c)));
    inverse
}

/// A monic polynomial, as a divisor.
#[derive(Clone, Debug)]
pub struct Monic<E> {
    degree: usize,
    /// x^degree modulo the polynomial, with no leading zero. The shorter, the cheaper a division.
    overflow: Vec<E>,
    /// The first `degree` terms of the inverse of the polynomial read backwards, highest first.
    reciprocal: OnceLock<Vec<E>>,
}

impl<E: Clone> Monic<E> {
    pub fn new<A: Arithmetic<Elem = E>>(ring: &A, polynomial: &[E]) -> Self {
        let degree = polynomial.len() - 1;
        let lower = significant(ring, &polynomial[..degree]);
        Self {
            degree,
            overflow: lower.iter().map(|c| ring.neg(c)).collect(),
            reciprocal: OnceLock::new(),
        }
    }

    pub fn degree(&self) -> usize {
        self.degree
    }

    pub fn coefficients<A: Arithmetic<Elem = E>>(&self, ring: &A) -> Vec<E> {
        let mut polynomial: Vec<_> = self.overflow.iter().map(|c| ring.neg(c)).collect();
        polynomial.resize(self.degree, ring.zero());
        polynomial.push(ring.one());
        polynomial
    }

    /// Leaves the remainder in the first `degree` places of `f`, and the quotient in the others.
    #[inline]
    pub fn divide<A: Arithmetic<Elem = E>>(&self, ring: &A, f: &mut [E]) {
        if self.work(f) / LONG_DIVISION < ring.long_polynomial() {
            self.divide_by_terms(ring, f);
        } else {
            self.divide_by_blocks(ring, f, self.degree);
        }
    }

    /// The same, by a divisor that will not be used again.
    pub fn divide_once<A: Arithmetic<Elem = E>>(self, ring: &A, f: &mut [E]) {
        if self.work(f) / LONG_SINGLE_DIVISION < ring.long_polynomial() {
            self.divide_by_terms(ring, f);
        } else {
            self.divide_by_blocks(ring, f, self.degree.min(f.len() - self.degree));
        }
    }

    /// The length of the shorter factor in the product of the quotient and the divisor.
    fn work(&self, f: &[E]) -> usize {
        f.len().saturating_sub(self.degree).min(self.overflow.len())
    }

    #[inline]
    fn divide_by_terms<A: Arithmetic<Elem = E>>(&self, ring: &A, f: &mut [E]) {
        if self.work(f) >= FEWEST_TERMS_OF_A_DOT {
            return self.divide_by_dots(ring, f);
        }
        for top in (self.degree..f.len()).rev() {
            let (lower, upper) = f.split_at_mut(top);
            let reached = &mut lower[top - self.degree..][..self.overflow.len()];
            ring.axpy(reached, &upper[0], &self.overflow);
        }
    }

    /// Each coefficient, from the top, gains one sum of products with the quotient so far.
    fn divide_by_dots<A: Arithmetic<Elem = E>>(&self, ring: &A, f: &mut [E]) {
        let falling: Vec<_> = self.overflow.iter().rev().cloned().collect();
        let reach = falling.len() - 1;
        let quotient_degree = f.len() - 1 - self.degree;
        for place in (0..=quotient_degree + reach).rev() {
            let first = place.saturating_sub(reach);
            let last = place.min(quotient_degree);
            let terms = &f[self.degree + first..=self.degree + last];
            let sum = ring.dot(terms, &falling[reach + first - place..]);
            f[place] = ring.add(&f[place], &sum);
        }
    }

    /// Finds `block` terms of the quotient at a time.
    fn divide_by_blocks<A: Arithmetic<Elem = E>>(&self, ring: &A, f: &mut [E], block: usize) {
        let reciprocal = self.reciprocal.get_or_init(|| {
            let mut backwards = self.coefficients(ring);
            backwards.reverse();
            let mut inverse = inverse_series(ring, &backwards, block);
            inverse.reverse();
            inverse
        });
        let mut end = f.len();
        while end > self.degree {
            let terms = block.min(end - self.degree);
            let (lower, quotient) = f[..end].split_at_mut(end - terms);
            let product = ring.convolve(quotient, &reciprocal[block - terms..]);
            quotient.clone_from_slice(&product[terms - 1..]);
            let carried = ring.convolve(quotient, &self.overflow);
            end -= terms;
            for (c, carry) in lower[end - self.degree..].iter_mut().zip(&carried) {
                *c = ring.add(c, carry);
            }
        }
    }
}
