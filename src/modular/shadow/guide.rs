//! A shadow that builds its normal form in step with the field's.
//!
//! The shadow decides what is zero, and the field decides what is large.

use std::cell::{OnceCell, RefCell};

use super::search::{Relations, search};
use crate::error::Result;
use crate::kernel::Residues;
use crate::options::Options;
use crate::poly::FiniteField;
use crate::quotient::{Border, Commutator, Quotient, undecided};
use crate::random::Rng;

/// What one degree of the normal form needs.
pub struct DegreePlan {
    /// With the generators these span all relations.
    pub needed: Vec<Commutator>,
    /// How many of them each define a candidate of their own.
    pub definitions: usize,
    /// Others, which give the field a choice of pivots.
    pub spare: Vec<Commutator>,
    /// How many pivots each degree has, from 0 to the one at hand.
    pub ranks: Vec<usize>,
}

impl DegreePlan {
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
    fn plan(&mut self, options: &Options) -> Result<DegreePlan>;

    /// Closes it with the field's increasing `pivots`. Says for the relation of each whether it is
    /// zero at each of the `monomials`.
    ///
    /// # Errors
    /// If the relations cannot have these pivots, as when floats have taken noise for one.
    fn follow(&mut self, pivots: &[usize], monomials: &[usize]) -> Result<Vec<Vec<bool>>>;
}

/// One degree of a normal form, and the pivots that it was closed with.
pub struct Step<E> {
    pub relations: Relations<E>,
    pub pivots: Vec<usize>,
}

/// The first degrees of a normal form. They hold for as long as the field takes the same pivots.
pub type Script<E> = RefCell<Vec<Step<E>>>;

/// What a guide keeps, so that the shadow need not do its work again.
#[derive(Clone, Copy)]
pub enum Memory<'a, E> {
    /// The complete normal form.
    Quotient(&'a OnceCell<Quotient<E>>),
    /// Every degree, of a normal form in which no relation falls.
    Script(&'a Script<E>),
}

/// The guide in one type of ring.
pub struct BorderGuide<'a, S: Residues> {
    field: &'a FiniteField<S>,
    border: Border<S>,
    rng: Rng,
    /// The relations of the degree that is open.
    planned: Option<Relations<S::Elem>>,
    memory: Memory<'a, S::Elem>,
}

impl<'a, S: Residues> BorderGuide<'a, S> {
    pub fn new(field: &'a FiniteField<S>, border: Border<S>, memory: Memory<'a, S::Elem>) -> Self {
        Self {
            field,
            border,
            rng: Rng::with_seed(field.prime),
            planned: None,
            memory,
        }
    }

    /// The relations of the degree that is open.
    fn relations(&mut self, options: &Options) -> Result<Relations<S::Elem>> {
        if let Memory::Script(script) = self.memory
            && let Some(step) = script.borrow().get(self.border.degree())
        {
            return Ok(step.relations.clone());
        }
        search(self.field, &self.border, &mut self.rng, options)
    }

    /// Keeps what it can of a degree that has just been closed.
    fn remember(&mut self, relations: Relations<S::Elem>, pivots: &[usize]) {
        match self.memory {
            Memory::Quotient(result) if self.border.is_complete() => {
                let quotient = std::mem::replace(&mut self.border.quotient, Quotient::empty(0));
                result.get_or_init(|| quotient);
            }
            Memory::Quotient(_) => {}
            Memory::Script(script) => {
                let mut steps = script.borrow_mut();
                let degree = self.border.degree();
                if steps.get(degree).is_none_or(|step| step.pivots != pivots) {
                    steps.truncate(degree);
                    let pivots = pivots.to_vec();
                    steps.push(Step { relations, pivots });
                }
            }
        }
    }
}

impl<S: Residues> Guide for BorderGuide<'_, S> {
    fn plan(&mut self, options: &Options) -> Result<DegreePlan> {
        self.border.open(options)?;
        let relations = self.relations(options)?;
        let mut ranks = vec![0; self.border.degree() + 1];
        for &pivot in relations.echelon.pivots.iter().flatten() {
            ranks[self.border.quotient.basis[pivot].degree()] += 1;
        }
        let plan = DegreePlan {
            needed: relations.needed.clone(),
            definitions: relations.definitions,
            spare: relations.spare.clone(),
            ranks,
        };
        self.planned = Some(relations);
        Ok(plan)
    }

    fn follow(&mut self, pivots: &[usize], monomials: &[usize]) -> Result<Vec<Vec<bool>>> {
        let ring = &self.field.ring;
        let mut relations = self.planned.take().ok_or_else(undecided)?;
        relations.echelon = relations
            .echelon
            .with_pivots(ring, pivots)
            .ok_or_else(undecided)?;
        let echelon = &relations.echelon;
        self.border.close(echelon);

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
        self.remember(relations, pivots);
        Ok(zeros)
    }
}
