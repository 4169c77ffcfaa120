//! From a Gröbner basis to the normal form of each monomial on the border of its staircase.

use super::basis::{Basis, Multiple, ONE};
use super::matrix::{Accumulator, Coefficients, Reducers, Row, SparseVector};
use super::sums::LazySums;
use crate::error::Result;
use crate::options::Options;
use crate::poly::{Monomial, MonomialMap};
use crate::quotient::algebra::Quotient;
use crate::quotient::table::{Slot, Table};

/// How each rule is found, for any prime.
pub struct Derivations {
    pub basis: Vec<Monomial>,
    table: Table,
    /// For each rule, by increasing monomial.
    steps: Vec<(usize, Derivation)>,
    /// The rows of the corners of the staircase, and what reduces them.
    corners: Vec<Row>,
    reducers: Reducers,
    /// For each of their columns, its place in the basis if it has one.
    places: Vec<Option<usize>>,
}

enum Derivation {
    /// It is the remainder of the next corner.
    Corner,
    /// It is a variable times an earlier rule.
    Multiple { variable: usize, rule: usize },
}

impl Derivations {
    /// `None` if there are infinitely many solutions.
    pub fn new<S: LazySums>(
        groebner: &Basis<S>,
        variables: usize,
        options: &Options,
    ) -> Result<Option<Self>> {
        let mut staircase = groebner.staircase();
        if !staircase.is_finite(variables) {
            return Ok(None);
        }
        staircase.fill(variables, size_of::<S::Elem>(), options)?;
        let (table, border) = Table::of_basis(variables, &staircase.standard);
        let slots = table.slots(&staircase.standard);

        let mut steps = Vec::new();
        let mut corners = Vec::new();
        for rule in Monomial::increasing(&border) {
            if let Some(multiple) = as_multiple(&border[rule], &slots) {
                steps.push((rule, multiple));
            } else {
                steps.push((rule, Derivation::Corner));
                corners.push(Multiple {
                    leading: border[rule].clone(),
                    polynomial: ONE,
                });
            }
        }
        let matrix = groebner.matrix(&corners, &MonomialMap::default())?;
        let places = matrix
            .monomials
            .iter()
            .map(|m| staircase.index(m))
            .collect();
        Ok(Some(Self {
            basis: staircase.standard,
            table,
            steps,
            corners: matrix.rows,
            reducers: matrix.reducers,
            places,
        }))
    }

    /// The quotient by the Gröbner basis that has these `coefficients`.
    pub fn quotient<S: LazySums>(
        &self,
        ring: &S,
        coefficients: &Coefficients<S::Elem>,
        options: &Options,
    ) -> Result<Quotient<S::Elem>> {
        let mut rules = vec![SparseVector::zero(); self.steps.len()];
        let batches = self.corners.chunks(S::LANES);
        let mut corners = batches.flat_map(|rows| self.remainders(ring, coefficients, rows));
        for (done, (rule, derivation)) in self.steps.iter().enumerate() {
            options.report("normal form", done, Some(self.steps.len()))?;
            rules[*rule] = match *derivation {
                Derivation::Corner => corners.next().expect("each corner has a row"),
                Derivation::Multiple { variable, rule } => self.times(ring, variable, rule, &rules),
            };
        }
        let mut table = self.table.clone();
        for (support, rule) in table.supports.iter_mut().zip(&rules) {
            *support = rule.places.iter().map(|&b| b as usize).collect();
        }
        Ok(Quotient {
            basis: self.basis.clone(),
            table,
            rules: rules.into_iter().map(|rule| rule.values).collect(),
        })
    }

    /// The rules of some `corners`.
    fn remainders<S: LazySums>(
        &self,
        ring: &S,
        coefficients: &Coefficients<S::Elem>,
        corners: &[Row],
    ) -> Vec<SparseVector<S::Elem>> {
        let reducers = &self.reducers;
        let are_used = &mut vec![false; reducers.width()];
        let mut rules = Vec::new();
        for vector in reducers.towards_remainders(ring, coefficients, corners, are_used) {
            let remainder = reducers.remainder(ring, coefficients, &vector, are_used);
            let mut rule = SparseVector::zero();
            for (&column, value) in remainder.places.iter().zip(remainder.values).rev() {
                let b = self.places[column as usize];
                rule.push(
                    ring,
                    b.expect("only standard monomials lack a reducer"),
                    value,
                );
            }
            rules.push(rule);
        }
        rules
    }

    /// A variable times a rule. The products with its terms are smaller, and so are known.
    fn times<S: LazySums>(
        &self,
        ring: &S,
        variable: usize,
        rule: usize,
        rules: &[SparseVector<S::Elem>],
    ) -> SparseVector<S::Elem> {
        let mut sums = Accumulator::new(ring, self.basis.len());
        for (&b, c) in rules[rule].places.iter().zip(&rules[rule].values) {
            match self.table.products[variable][b as usize] {
                Slot::Basis(product) => sums.add(c, &[product as u32], &[ring.one()]),
                Slot::Rule(known) => sums.add(c, &rules[known].places, &rules[known].values),
            }
        }
        let mut product = SparseVector::zero();
        for b in 0..self.basis.len() {
            product.push(ring, b, sums.take(b));
        }
        product
    }
}

/// A monomial of the border as a multiple of another, by the last variable that will do: that one
/// takes the most standard monomials to standard ones.
fn as_multiple(monomial: &Monomial, slots: &MonomialMap<Slot>) -> Option<Derivation> {
    for (variable, parent) in monomial.parents().rev() {
        if let Some(&Slot::Rule(rule)) = slots.get(&parent) {
            return Some(Derivation::Multiple { variable, rule });
        }
    }
    None
}
