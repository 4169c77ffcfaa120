//! The basis of a normal form in the making, degree by degree: which monomials are candidates,
//! which commutators relate them, and how the table changes once the pivots are known.
//!
//! Nothing here touches an element, so it is compiled once for all rings.

use std::ops::Range;
use std::sync::Arc;

use super::rows::{other_rows, rows_of};
use super::table::{Slot, Table};
use crate::error::Result;
use crate::kernel::Sign;
use crate::options::Options;
use crate::poly::Monomial;

/// How many times over a new rule is held while it is found.
const COPIES_OF_A_NEW_RULE: f64 = 4.0;

/// The least bytes of an entry of the square matrix that the basis ends as.
const BYTES_PER_FINAL_ENTRY: f64 = 16.0;

/// xᵢ·N(xⱼ·b) − xⱼ·N(xᵢ·b), for N the normal form so far.
#[derive(Clone, Copy, Debug)]
pub struct Commutator {
    pub b: usize,
    pub i: usize,
    pub j: usize,
}

/// One half of a commutator: ± a variable times `factor`.
pub struct Half {
    /// Which commutator it belongs to.
    pub commutator: usize,
    pub sign: Sign,
    pub factor: Slot,
}

/// The halves of some `commutators` in which `variable` is the outer one.
pub fn halves(commutators: &[Commutator], variable: usize, table: &Table) -> Vec<Half> {
    let mut halves = Vec::new();
    for (commutator, &Commutator { b, i, j }) in commutators.iter().enumerate() {
        for (outer, inner, sign) in [(i, j, Sign::Plus), (j, i, Sign::Minus)] {
            if outer == variable {
                let factor = table.products[inner][b];
                halves.push(Half {
                    commutator,
                    sign,
                    factor,
                });
            }
        }
    }
    halves
}

/// The basis elements of one degree, and where its rules start.
struct Level {
    basis: Range<usize>,
    first_rule: usize,
}

/// The degrees so far. Between `open` and `close` the candidates of the last count as basis.
#[derive(Default)]
pub struct Levels {
    levels: Vec<Level>,
    /// The variables that take no part in the degree at hand.
    pub idle: Vec<usize>,
}

impl Levels {
    /// The degree at hand.
    pub fn degree(&self) -> usize {
        self.levels.len() - 1
    }

    /// The basis elements of one degree.
    pub fn of_degree(&self, degree: usize) -> Range<usize> {
        self.levels[degree].basis.clone()
    }

    /// Those of the degree at hand, or none before the first.
    pub fn last(&self) -> Range<usize> {
        self.levels.last().map_or(0..0, |level| level.basis.clone())
    }

    /// The b of the commutators: the basis elements two degrees below the one at hand.
    fn two_below(&self) -> Range<usize> {
        match self.degree().checked_sub(2) {
            Some(degree) => self.of_degree(degree),
            None => 0..0,
        }
    }

    /// How many degrees have been opened.
    pub fn count(&self) -> usize {
        self.levels.len()
    }

    /// The variables that take part in the degree at hand.
    pub fn active(&self, table: &Table) -> Vec<usize> {
        other_rows(table.variables(), &self.idle)
    }

    /// Starts the next degree. Its candidates are the multiples of the basis of the one before, by
    /// all variables but some increasing `idle` ones.
    pub fn open(&mut self, basis: &mut Vec<Monomial>, table: &mut Table, idle: Vec<usize>) {
        self.idle = idle;
        let variables = table.variables();
        let active = self.active(table);
        let previous = &basis[self.last()];
        let mut candidates = Vec::new();
        if self.levels.is_empty() {
            candidates.push(Monomial::one(variables));
        }
        for monomial in previous {
            candidates.extend(active.iter().map(|&i| monomial.times_variable(i)));
        }
        candidates.sort_unstable();
        candidates.dedup();

        let start = basis.len();
        for &variable in &active {
            for monomial in previous {
                let product = monomial.times_variable(variable);
                let place = candidates.partition_point(|candidate| *candidate < product);
                table.products[variable].push(Slot::Basis(start + place));
            }
        }
        basis.append(&mut candidates);
        self.levels.push(Level {
            basis: start..basis.len(),
            first_rule: table.supports.len(),
        });
    }

    /// Refuses a degree that would not fit in memory, with elements of so many `bytes`.
    pub fn afford(
        &self,
        table: &Table,
        generators: usize,
        bytes: usize,
        options: &Options,
    ) -> Result<()> {
        let candidates = self.last();
        let lower = candidates.start;
        let size = candidates.end as f64;
        let relations = lower * table.variables().pow(2) + generators;
        let new_rules = candidates.len().min(relations) as f64;
        let old_entries: usize = table.supports.iter().map(|support| support.len()).sum();
        let entries = COPIES_OF_A_NEW_RULE * new_rules * size + old_entries as f64;
        let total = entries * bytes as f64 + BYTES_PER_FINAL_ENTRY * size * size;
        options.afford(total, || {
            format!("a normal form with over {lower} basis elements")
        })
    }

    /// The commutators of the degree at hand that are not zero by their form alone.
    pub fn commutators(&self, table: &Table) -> Vec<Commutator> {
        let mut commutators = Vec::new();
        let active = self.active(table);
        for b in self.two_below() {
            for (place, &i) in active.iter().enumerate() {
                for &j in &active[..place] {
                    let factors = (table.products[i][b], table.products[j][b]);
                    if !matches!(factors, (Slot::Basis(_), Slot::Basis(_))) {
                        commutators.push(Commutator { b, i, j });
                    }
                }
            }
        }
        commutators
    }

    /// The basis elements that may occur in the factors N(xᵢ·b) of those commutators.
    pub fn factors(&self, table: &Table) -> Vec<usize> {
        let two_below: Vec<_> = self.two_below().collect();
        table.support_of_products(&self.active(table), &two_below)
    }

    /// The monomials that may occur in the commutators, with those `of_generators`.
    pub fn support(&self, table: &Table, of_generators: &[usize]) -> Vec<usize> {
        let mut support = table.support_of_products(&self.active(table), &self.factors(table));
        support.extend_from_slice(of_generators);
        support.sort();
        support.dedup();
        support
    }

    /// Ends the degree at hand. Each of the increasing `pivots` leaves the basis for a new rule, in
    /// which the monomials `support` may occur.
    pub fn close(
        &mut self,
        basis: &mut Vec<Monomial>,
        table: &mut Table,
        pivots: &[usize],
        support: &[usize],
    ) {
        let kept = other_rows(basis.len(), pivots);
        let mut slots = vec![Slot::Basis(0); basis.len()];
        for (b, &monomial) in kept.iter().enumerate() {
            slots[monomial] = Slot::Basis(b);
        }
        let support: Arc<[usize]> = rows_of(&kept, support).into();
        for &pivot in pivots {
            slots[pivot] = Slot::Rule(table.supports.len());
            table.supports.push(support.clone());
        }
        for slot in table.products.iter_mut().flatten() {
            if let Slot::Basis(monomial) = *slot {
                *slot = slots[monomial];
            }
        }
        for (b, &monomial) in kept.iter().enumerate() {
            basis.swap(b, monomial);
        }
        basis.truncate(kept.len());
        let degree = self.degree();
        self.levels[degree].basis.end = basis.len();
    }

    /// Forgets all from some `degree` on, which is then the next to be opened.
    pub fn go_back(&mut self, degree: usize, basis: &mut Vec<Monomial>, table: &mut Table) {
        basis.truncate(self.levels[degree].basis.start);
        table.supports.truncate(self.levels[degree].first_rule);
        self.levels.truncate(degree);
        for products in &mut table.products {
            products.truncate(self.last().start);
        }
    }
}
