//! A sum of terms and of O(…) terms.

use smallvec::SmallVec;

use super::budget::{Budget, bits};
use super::term::Term;
use crate::error::Result;

/// Terms, plus O(e) for each of the errors e, which in R and C is ±|e|. A term that was written stays
/// even if it is zero, as it may be inexact.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sum {
    pub terms: SmallVec<[Term; 1]>,
    pub errors: Vec<Term>,
}

impl Sum {
    /// The terms, then the errors.
    pub fn all(&self) -> impl Iterator<Item = &Term> {
        self.terms.iter().chain(&self.errors)
    }

    fn len(&self) -> usize {
        self.terms.len() + self.errors.len()
    }

    /// Whether every term but the errors is zero.
    pub(super) fn has_zero_centre(&self) -> bool {
        self.terms.iter().all(|term| term.coefficient.is_zero())
    }

    /// The only term that is not zero, if this is exact.
    pub fn single_term(&self) -> Option<&Term> {
        let mut nonzero = self.terms.iter().filter(|term| !term.coefficient.is_zero());
        let first = nonzero.next()?;
        let is_alone = nonzero.next().is_none() && self.errors.is_empty();
        is_alone.then_some(first)
    }

    fn sort(&mut self) {
        self.terms.sort_unstable_by(|a, b| a.powers.cmp(&b.powers));
    }

    /// Sorts the terms, and adds up like ones.
    pub(super) fn merge(&mut self, budget: &mut Budget) -> Result<()> {
        let is_merged = self.terms.is_sorted_by(|a, b| a.powers < b.powers);
        if is_merged {
            return Ok(());
        }
        self.sort();
        for term in std::mem::take(&mut self.terms) {
            match self.terms.last_mut() {
                Some(last) if last.powers == term.powers => {
                    budget.spend_bits(bits(&last.coefficient))?;
                    last.coefficient += term.coefficient;
                }
                _ => self.terms.push(term),
            }
        }
        Ok(())
    }

    /// (x + O(e))·(y + O(f)) = x·y + O(e·y) + O(f·x) + O(e·f).
    pub(super) fn times(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        budget.spend(self.len().saturating_mul(other.len()))?;
        let mut product = Self::default();
        for a in &self.terms {
            for b in &other.terms {
                product.terms.push(a.times(b, budget)?);
            }
        }
        for (errors, factors) in [
            (&self.errors, &other.terms[..]),
            (&other.errors, &self.terms[..]),
            (&self.errors, &other.errors[..]),
        ] {
            for error in errors {
                for factor in factors {
                    product.errors.push(error.times(factor, budget)?);
                }
            }
        }
        product.merge(budget)?;
        Ok(product)
    }

    pub(super) fn rename(&mut self, new_indices: &[u32]) {
        for term in self.terms.iter_mut().chain(&mut self.errors) {
            for (name, _) in &mut term.powers {
                *name = new_indices[*name as usize];
            }
            term.powers.sort_unstable();
        }
        self.sort();
    }
}
