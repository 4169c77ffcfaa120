//! A normal form by degrees that remembers its relations, so that other primes need no search.

use super::search::{absorb, search};
use crate::error::Result;
use crate::kernel::Word;
use crate::options::Options;
use crate::poly::{FiniteField, Sparse};
use crate::quotient::{Border, Commutator, Echelon, Quotient};
use crate::random::Rng;

/// What each degree needed, in the order in which they were opened.
pub struct Recording(Vec<Step>);

struct Step {
    commutators: Vec<Commutator>,
    pivots: Vec<usize>,
}

impl Recording {
    /// Builds the quotient by some `equations`, and records how.
    pub fn new(
        field: &FiniteField<Word>,
        variables: usize,
        equations: Vec<Sparse<u64>>,
        options: &Options,
    ) -> Result<(Self, Quotient<u64>)> {
        let mut rng = Rng::with_seed(field.prime);
        let mut border = Border::new(&field.ring, variables, equations);
        let mut steps = Vec::new();
        while border.advance(options)? {
            let relations = search(field, &border, &mut rng, options)?;
            border.close(&relations.echelon);
            steps.push(Step {
                commutators: relations.needed,
                pivots: relations.echelon.pivot_monomials(),
            });
        }
        Ok((Self(steps), border.quotient))
    }

    /// The quotient by the same equations modulo another prime, unless its pivots differ. The
    /// relations that were not needed are taken to be zero again.
    pub fn replay(
        &self,
        ring: &Word,
        variables: usize,
        equations: Vec<Sparse<u64>>,
        options: &Options,
    ) -> Result<Option<Quotient<u64>>> {
        let mut border = Border::new(ring, variables, equations);
        for step in &self.0 {
            border.advance(options)?;
            let (support, mut relations) = border.first_relations(options)?;
            border.append_commutators(&step.commutators, &support, &mut relations);
            let mut echelon = Echelon::empty(support.clone());
            absorb(ring, &mut echelon, &support, relations);
            if echelon.pivot_monomials() != step.pivots {
                return Ok(None);
            }
            border.close(&echelon);
        }
        Ok(Some(border.quotient))
    }
}
