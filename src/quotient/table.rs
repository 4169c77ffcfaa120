//! The multiplication table of a quotient: all of it but the coefficients of its rules.
//!
//! Nothing here touches an element, so it is compiled once for all rings.

use std::sync::Arc;

use super::rows::{row_of, rows_of};
use crate::poly::{Monomial, MonomialMap};

/// What a variable times a basis element is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    /// Another basis element.
    Basis(usize),
    /// A monomial outside the basis, which a *rule* writes as a combination of the basis.
    Rule(usize),
}

#[derive(Clone, Debug)]
pub struct Table {
    /// For each variable, its product with each basis element.
    pub products: Vec<Vec<Slot>>,
    /// For each rule, the basis elements that may occur in it, increasing. Symmetries often confine
    /// it to a small part of the basis. The rules of one degree share one list.
    pub supports: Vec<Arc<[usize]>>,
    /// The normal form of 1.
    pub one: Slot,
}

/// How to multiply some vectors by a variable.
pub struct Multiplication {
    /// Rows that only move: where from, and where to.
    pub moves: Vec<(usize, usize)>,
    pub batches: Vec<Batch>,
}

/// Rules with one support, which are applied by one product of matrices.
pub struct Batch {
    pub rules: Vec<usize>,
    /// For each rule, the row of the vectors that weights it.
    pub sources: Vec<usize>,
    /// The rows of the support in the result.
    pub targets: Vec<usize>,
}

impl Table {
    pub fn empty(variables: usize) -> Self {
        Self {
            products: vec![Vec::new(); variables],
            supports: Vec::new(),
            one: Slot::Basis(0),
        }
    }

    /// The table of a basis of monomials, and the monomials that need a rule, in the rules' order.
    pub fn of_basis(variables: usize, basis: &[Monomial]) -> (Self, Vec<Monomial>) {
        let mut slots = MonomialMap::default();
        for (b, monomial) in basis.iter().enumerate() {
            slots.insert(monomial.clone(), Slot::Basis(b));
        }
        let mut table = Self::empty(variables);
        let mut border = Vec::new();
        for (variable, products) in table.products.iter_mut().enumerate() {
            for monomial in basis {
                let product = monomial.times_variable(variable);
                products.push(slot_or_new_rule(product, &mut slots, &mut border));
            }
        }
        table.one = slot_or_new_rule(Monomial::one(variables), &mut slots, &mut border);
        table.supports = vec![(0..basis.len()).collect(); border.len()];
        (table, border)
    }

    /// The table in which each product has a rule of its own, one variable after the other.
    pub fn of_matrices(variables: usize, size: usize) -> Self {
        let mut table = Self::empty(variables);
        for (variable, products) in table.products.iter_mut().enumerate() {
            products.extend((0..size).map(|b| Slot::Rule(variable * size + b)));
        }
        table.supports = vec![(0..size).collect(); variables * size];
        table
    }

    pub fn variables(&self) -> usize {
        self.products.len()
    }

    /// The variables that linear relations write in terms of the others, once degree 1 is known.
    pub fn eliminated(&self) -> Vec<usize> {
        let has_rule = |&variable: &usize| matches!(self.products[variable][0], Slot::Rule(_));
        (0..self.variables()).filter(has_rule).collect()
    }

    /// Whether the support of a rule is a start of the basis, with no gap.
    #[inline]
    pub fn is_dense(&self, rule: usize) -> bool {
        let support = &self.supports[rule];
        support.last().is_none_or(|last| last + 1 == support.len())
    }

    /// The slot of 1 and of each product that the table has.
    pub fn slots(&self, basis: &[Monomial]) -> MonomialMap<Slot> {
        let mut slots = MonomialMap::default();
        slots.insert(Monomial::one(self.variables()), self.one);
        for (variable, products) in self.products.iter().enumerate() {
            for (monomial, &slot) in basis.iter().zip(products) {
                slots.insert(monomial.times_variable(variable), slot);
            }
        }
        slots
    }

    /// The basis elements that may occur in the product of any of the `variables` with any of the
    /// `factors`, increasing.
    pub fn support_of_products(&self, variables: &[usize], factors: &[usize]) -> Vec<usize> {
        let mut occurs = Vec::new();
        let mut mark = |b: usize| {
            if b >= occurs.len() {
                occurs.resize(b + 1, false);
            }
            occurs[b] = true;
        };
        let mut seen = Vec::new();
        for &variable in variables {
            for &factor in factors {
                match self.products[variable][factor] {
                    Slot::Basis(b) => mark(b),
                    Slot::Rule(rule) => {
                        let shared = &self.supports[rule];
                        if !seen.iter().rev().any(|other| Arc::ptr_eq(other, shared)) {
                            for &b in shared.iter() {
                                mark(b);
                            }
                            seen.push(shared.clone());
                        }
                    }
                }
            }
        }
        (0..occurs.len()).filter(|&b| occurs[b]).collect()
    }

    /// How to multiply by a `variable` some `rows` of vectors on the basis elements `from`, for
    /// a result on the basis elements `to`.
    pub fn multiplication(
        &self,
        variable: usize,
        rows: &[usize],
        from: &[usize],
        to: &[usize],
    ) -> Multiplication {
        let mut moves = Vec::new();
        let mut rewritten = Vec::new();
        for &row in rows {
            match self.products[variable][from[row]] {
                Slot::Basis(b) => moves.push((row, row_of(to, b))),
                Slot::Rule(rule) => rewritten.push((rule, &self.supports[rule], row)),
            }
        }
        let mut batches = Vec::new();
        for run in rewritten.chunk_by(|(_, a, _), (_, b, _)| Arc::ptr_eq(a, b)) {
            let (_, support, _) = run[0];
            batches.push(Batch {
                rules: run.iter().map(|&(rule, _, _)| rule).collect(),
                sources: run.iter().map(|&(_, _, row)| row).collect(),
                targets: rows_of(to, support),
            });
        }
        Multiplication { moves, batches }
    }
}

/// The slot of a monomial. One that has none yet joins the `border`, and gets the next rule.
fn slot_or_new_rule(
    monomial: Monomial,
    slots: &mut MonomialMap<Slot>,
    border: &mut Vec<Monomial>,
) -> Slot {
    *slots.entry(monomial).or_insert_with_key(|monomial| {
        border.push(monomial.clone());
        Slot::Rule(border.len() - 1)
    })
}
