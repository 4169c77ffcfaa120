//! A shadow that builds its normal form in step with the field's.
//!
//! The shadow decides what is zero, and the field decides what is large.

use std::cell::OnceCell;

use super::search::{Relations, search};
use crate::error::Result;
use crate::kernel::Residues;
use crate::options::Options;
use crate::poly::FiniteField;
use crate::quotient::{Border, Commutator, Echelon, Quotient, undecided};
use crate::random::Rng;

/// What one degree of the normal form needs.
pub struct Plan {
    /// With the generators these span all relations.
    pub needed: Vec<Commutator>,
    /// Others, which give the field a choice of pivots.
    pub spare: Vec<Commutator>,
    /// How many pivots each degree has, from 0 to the one at hand.
    pub ranks: Vec<usize>,
}

impl Plan {
    /// The needed commutators, and up to so many `spare` ones.
    pub fn commutators(&self, spare: usize) -> Vec<Commutator> {
        let spare = &self.spare[..spare.min(self.spare.len())];
        [&self.needed, spare].concat()
    }

    /// Whether some relation falls below the degree at hand.
    pub fn falls(&self) -> bool {
        self.ranks.iter().rev().skip(1).any(|&rank| rank > 0)
    }
}

/// For each degree, the field asks for a plan and then tells its pivots.
pub trait Guide {
    /// Opens the next degree.
    fn plan(&mut self, options: &Options) -> Result<Plan>;

    /// Closes it with the field's increasing `pivots`. Says for the relation of each whether it is
    /// zero at each of the `monomials`.
    ///
    /// # Errors
    /// If the relations cannot have these pivots, as when floats have taken noise for one.
    fn follow(&mut self, pivots: &[usize], monomials: &[usize]) -> Result<Vec<Vec<bool>>>;
}

/// The guide in one type of ring.
pub struct BorderGuide<'a, S: Residues> {
    field: &'a FiniteField<S>,
    border: Border<S>,
    rng: Rng,
    /// The relations of the degree that is open.
    planned: Option<Echelon<S::Elem>>,
    /// Where the complete normal form goes, so that the shadow need not build it again.
    result: &'a OnceCell<Quotient<S::Elem>>,
}

impl<'a, S: Residues> BorderGuide<'a, S> {
    pub fn new(
        field: &'a FiniteField<S>,
        border: Border<S>,
        result: &'a OnceCell<Quotient<S::Elem>>,
    ) -> Self {
        Self {
            field,
            border,
            rng: Rng::with_seed(field.prime),
            planned: None,
            result,
        }
    }
}

impl<S: Residues> Guide for BorderGuide<'_, S> {
    fn plan(&mut self, options: &Options) -> Result<Plan> {
        self.border.open(options)?;
        let Relations {
            echelon,
            needed,
            spare,
        } = search(self.field, &self.border, &mut self.rng, options)?;
        let mut ranks = vec![0; self.border.degree() + 1];
        for &pivot in echelon.pivots.iter().flatten() {
            ranks[self.border.quotient.basis[pivot].degree()] += 1;
        }
        self.planned = Some(echelon);
        Ok(Plan {
            needed,
            spare,
            ranks,
        })
    }

    fn follow(&mut self, pivots: &[usize], monomials: &[usize]) -> Result<Vec<Vec<bool>>> {
        let ring = &self.field.ring;
        let planned = self.planned.take().ok_or_else(undecided)?;
        let echelon = planned.with_pivots(ring, pivots).ok_or_else(undecided)?;
        self.border.close(&echelon);
        if self.border.is_complete() {
            let quotient = std::mem::replace(&mut self.border.quotient, Quotient::empty(0));
            self.result.get_or_init(|| quotient);
        }

        let rows: Vec<_> = monomials
            .iter()
            .map(|monomial| echelon.free.binary_search(monomial).ok())
            .collect();
        let mut zeros = Vec::new();
        for (_, j) in echelon.sorted_pivots() {
            let relation = echelon.matrix.col(j);
            let are_zero = rows
                .iter()
                .map(|row| row.is_none_or(|row| ring.is_zero(&relation[row])));
            zeros.push(are_zero.collect());
        }
        Ok(zeros)
    }
}
