//! A normal form that remembers how it was found.

use super::basis::{Basis, Round, first_coefficients};
use super::rules::Derivations;
use crate::error::Result;
use crate::kernel::Word;
use crate::options::Options;
use crate::poly::Sparse;
use crate::quotient::Quotient;
use crate::random::Rng;

pub struct Recording {
    rounds: Vec<Round>,
    derivations: Derivations,
}

impl Recording {
    /// Builds the quotient by `equations` that have no zero term, and records how. `None` if they
    /// have infinitely many solutions.
    pub fn new(
        ring: &Word,
        variables: usize,
        equations: &[Sparse<u64>],
        options: &Options,
        rng: &mut Rng,
    ) -> Result<Option<(Self, Quotient<u64>)>> {
        let mut basis = Basis::new(ring, variables, equations, options);
        let mut rounds = Vec::new();
        while let Some(round) = basis.advance(rng)? {
            rounds.push(round);
        }
        let Some(derivations) = Derivations::new(&basis, variables, options)? else {
            return Ok(None);
        };
        let quotient = derivations.quotient(ring, &basis.coefficients, options)?;
        let recording = Self {
            rounds,
            derivations,
        };
        Ok(Some((recording, quotient)))
    }

    /// The quotient by the same equations modulo another prime, unless its polynomials have other
    /// monomials. The rows that reduced to zero are taken to do so again.
    pub fn replay(
        &self,
        ring: &Word,
        equations: &[Sparse<u64>],
        options: &Options,
    ) -> Result<Option<Quotient<u64>>> {
        let mut coefficients = first_coefficients(ring, equations);
        for round in &self.rounds {
            for index in 0..round.len() {
                options.report("Gröbner basis", coefficients.len() - 1, None)?;
                let Some(new) = round.replay(ring, &coefficients, index) else {
                    return Ok(None);
                };
                coefficients.push(new);
            }
        }
        let quotient = self.derivations.quotient(ring, &coefficients, options)?;
        Ok(Some(quotient))
    }
}
