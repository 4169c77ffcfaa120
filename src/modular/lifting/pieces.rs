//! The solutions modulo a prime, in pieces that are defined over the field of the coefficients.
//!
//! The length of a piece's rationals grows with its degree, so each split saves primes. Besides the
//! multiplicities, gcds find the solutions with a zero coordinate or with two equal ones, of which
//! sparse and symmetric systems have many.

use super::traces::Traces;
use crate::kernel::{Arithmetic, Word};
use crate::poly::{Dense, FiniteField};

/// A hyperplane that may hold some of the solutions.
#[derive(Clone, Copy)]
pub enum Hyperplane {
    Zero(usize),
    Equal(usize, usize),
}

impl Hyperplane {
    pub fn all(variables: usize) -> Vec<Self> {
        let mut all: Vec<_> = (0..variables).map(Self::Zero).collect();
        for i in 0..variables {
            all.extend((0..i).map(|j| Self::Equal(i, j)));
        }
        all
    }
}

/// The solutions at the roots of a monic square-free `factor` f of χ.
pub struct Piece {
    pub multiplicity: usize,
    pub factor: Vec<u64>,
    /// Each coordinate times f′, modulo f.
    pub numerators: Vec<Vec<u64>>,
}

/// The pieces that some `hyperplanes` cut, for a linear form that separates. Only the hyperplanes
/// that cut anything are kept.
pub fn pieces(
    ring: &Word,
    traces: &Traces<'_, Word>,
    hyperplanes: &mut Vec<Hyperplane>,
) -> Vec<Piece> {
    // Until the end, the numerators are over g₁.
    let numerators = traces.numerators();
    let mut pieces = Vec::new();
    for (factor, multiplicity) in &traces.factors {
        pieces.push(Piece::new(ring, *multiplicity, factor.clone(), &numerators));
    }
    for hyperplane in std::mem::take(hyperplanes) {
        let before = pieces.len();
        for index in 0..before {
            if let Some(inside) = pieces[index].split_off(ring, hyperplane) {
                pieces.push(inside);
            }
        }
        if pieces.len() > before {
            hyperplanes.push(hyperplane);
        }
    }
    for piece in &mut pieces {
        piece.put_over_derivative(ring, &traces.square_free);
    }
    pieces
}

impl Piece {
    fn new(ring: &Word, multiplicity: usize, factor: Vec<u64>, numerators: &[Vec<u64>]) -> Self {
        let mut remainders = Vec::new();
        for numerator in numerators {
            remainders.push(Dense(ring).div_rem(numerator.clone(), &factor).1);
        }
        Self {
            multiplicity,
            factor,
            numerators: remainders,
        }
    }

    pub fn degree(&self) -> usize {
        self.factor.len() - 1
    }

    /// Takes out the solutions in a hyperplane, unless they are none or all.
    fn split_off(&mut self, ring: &Word, hyperplane: Hyperplane) -> Option<Self> {
        let polynomials = Dense(ring);
        let equation = match hyperplane {
            Hyperplane::Zero(i) => self.numerators[i].clone(),
            Hyperplane::Equal(i, j) => {
                polynomials.sub(self.numerators[i].clone(), &self.numerators[j])
            }
        };
        let common = polynomials.gcd(&self.factor, &equation);
        if common.len() == 1 || common.len() == self.factor.len() {
            return None;
        }
        let (rest, _) = polynomials.div_rem(self.factor.clone(), &common);
        let inside = Self::new(ring, self.multiplicity, common, &self.numerators);
        *self = Self::new(ring, self.multiplicity, rest, &self.numerators);
        Some(inside)
    }

    /// Changes the denominator from g₁, which is μ·f′·w/f modulo f, to f′.
    fn put_over_derivative(&mut self, ring: &Word, square_free: &[u64]) {
        let polynomials = Dense(ring);
        let (mut cofactor, _) = polynomials.div_rem(square_free.to_vec(), &self.factor);
        ring.scale(&mut cofactor, &(self.multiplicity as u64));
        let inverse = FiniteField::of_prime(ring.prime).inverse_modulo(&cofactor, &self.factor);
        for numerator in &mut self.numerators {
            let product = polynomials.mul(&inverse, numerator);
            *numerator = polynomials.div_rem(product, &self.factor).1;
        }
    }
}
