//! A normal form that remembers how it was found.

use super::basis::{Basis, Round, first_coefficients};
use super::rules::Derivations;
use super::sums::LazySums;
use crate::error::Result;
use crate::options::Options;
use crate::poly::{FiniteField, Monomial, Sparse};
use crate::quotient::algebra::Quotient;
use crate::random::Rng;

/// A Gröbner basis that goes on for as long as it is allowed to.
pub struct Recorder<'a, S: LazySums> {
    basis: Basis<'a, S>,
    rounds: Vec<Round>,
    variables: usize,
    options: &'a Options,
}

pub struct Recording<E> {
    rounds: Vec<Round>,
    derivations: Derivations,
    /// Those of the Gröbner basis that was recorded.
    coefficients: Vec<Vec<E>>,
    /// About how many products it took to find.
    pub work: f64,
}

impl<'a, S: LazySums> Recorder<'a, S> {
    /// No equation may be zero, or have a term that is.
    pub fn new(
        field: &'a FiniteField<S>,
        variables: usize,
        equations: &[Sparse<S::Elem>],
        options: &'a Options,
    ) -> Self {
        Self {
            basis: Basis::new(field, variables, equations, options),
            rounds: Vec::new(),
            variables,
            options,
        }
    }

    /// Goes on until it has done so much `work` in all, and says whether the basis is complete.
    pub fn advance(&mut self, work: f64, rng: &mut Rng) -> Result<bool> {
        while self.basis.work < work {
            match self.basis.advance(rng)? {
                Some(round) => self.rounds.push(round),
                None => return Ok(true),
            }
        }
        Ok(false)
    }

    /// That of a complete basis, if it is positive and soon found.
    pub fn positive_dimension(&self) -> Option<usize> {
        let staircase = self.basis.staircase();
        if staircase.is_finite(self.variables) {
            return None;
        }
        staircase.dimension(self.variables)
    }

    /// Goes on to the end. `None` if there are infinitely many solutions.
    pub fn finish(mut self, rng: &mut Rng) -> Result<Option<Recording<S::Elem>>> {
        self.advance(f64::INFINITY, rng)?;
        let derivations = Derivations::new(&self.basis, self.variables, self.options)?;
        Ok(derivations.map(|derivations| Recording {
            rounds: self.rounds,
            derivations,
            coefficients: self.basis.coefficients,
            work: self.basis.work,
        }))
    }
}

impl<E> Recording<E> {
    /// The standard monomials.
    pub fn basis(&self) -> &[Monomial] {
        &self.derivations.basis
    }

    /// The quotient that was recorded.
    pub fn quotient<S: LazySums<Elem = E>>(
        &self,
        ring: &S,
        options: &Options,
    ) -> Result<Quotient<E>> {
        self.derivations.quotient(ring, &self.coefficients, options)
    }

    /// The quotient by the same equations modulo another prime, unless its polynomials have other
    /// monomials. The rows that reduced to zero are taken to do so again.
    pub fn replay<S: LazySums<Elem = E>>(
        &self,
        ring: &S,
        equations: &[Sparse<E>],
        options: &Options,
    ) -> Result<Option<Quotient<E>>> {
        let mut coefficients = first_coefficients(ring, equations);
        for round in &self.rounds {
            options.report("Gröbner basis", coefficients.len() - 1, None)?;
            if round.replay(ring, &mut coefficients).is_none() {
                return Ok(None);
            }
        }
        let quotient = self.derivations.quotient(ring, &coefficients, options)?;
        Ok(Some(quotient))
    }
}
