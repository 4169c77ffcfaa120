//! The quotient by an ideal, as a basis of monomials and the normal forms of their multiples.

use std::collections::BTreeMap;

use crate::kernel::{Arithmetic, Mat, Sign};
use crate::poly::{Monomial, MonomialMap};

/// What a variable times a basis element is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    /// Another basis element.
    Basis(usize),
    /// One of the rules.
    Rule(usize),
}

/// A truncated normal form in a working arithmetic.
#[derive(Clone, Debug)]
pub struct Quotient<E> {
    pub basis: Vec<Monomial>,
    /// For each variable, its product with each basis element.
    pub table: Vec<Vec<Slot>>,
    /// Coordinates on the basis; those that are left off the end are zero.
    pub rules: Vec<Vec<E>>,
    /// The normal form of 1.
    pub one: Slot,
}

impl<E: Clone> Quotient<E> {
    pub fn empty(variables: usize) -> Self {
        Self { basis: Vec::new(), table: vec![Vec::new(); variables], rules: Vec::new(), one: Slot::Basis(0) }
    }

    /// The normal form on `basis` whose rule for each other monomial is given by `rule`.
    pub fn from_rules(variables: usize, basis: Vec<Monomial>, mut rule: impl FnMut(&Monomial) -> Vec<E>) -> Self {
        let mut slots: MonomialMap<_> = basis.iter().enumerate().map(|(b, m)| (m.clone(), Slot::Basis(b))).collect();
        let mut rules = Vec::new();
        let mut slot = |monomial: Monomial| {
            *slots.entry(monomial).or_insert_with_key(|monomial| {
                rules.push(rule(monomial));
                Slot::Rule(rules.len() - 1)
            })
        };
        let table = (0..variables).map(|i| basis.iter().map(|b| slot(b.times_variable(i))).collect()).collect();
        let one = slot(Monomial::one(variables));
        Self { basis, table, rules, one }
    }

    /// An algebra that is known only by its multiplication matrices.
    pub fn from_matrices(matrices: &[Mat<E>]) -> Self {
        let size = matrices.first().map_or(0, |matrix| matrix.rows);
        let table = (0..matrices.len()).map(|i| (0..size).map(|b| Slot::Rule(i * size + b)).collect()).collect();
        let rules = matrices.iter().flat_map(|matrix| (0..size).map(|b| matrix.col(b).to_vec())).collect();
        Self { basis: vec![Monomial::one(0); size], table, rules, one: Slot::Basis(0) }
    }

    /// The coordinates of a slot, `length` of them.
    pub fn vector<A: Arithmetic<Elem = E>>(&self, ring: &A, slot: Slot, length: usize) -> Vec<E> {
        let mut vector = if let Slot::Rule(rule) = slot { self.rules[rule].clone() } else { Vec::new() };
        vector.resize(length, ring.zero());
        if let Slot::Basis(b) = slot {
            vector[b] = ring.one();
        }
        vector
    }

    /// y += weight·slot.
    pub fn add_slot<A: Arithmetic<Elem = E>>(&self, ring: &A, y: &mut [E], weight: &E, slot: Slot) {
        match slot {
            Slot::Basis(b) => y[b] = ring.add(&y[b], weight),
            Slot::Rule(rule) => ring.axpy(y, weight, &self.rules[rule]),
        }
    }

    /// The value of a linear form, given on the basis, at a slot.
    pub fn pair<A: Arithmetic<Elem = E>>(&self, ring: &A, form: &[E], slot: Slot) -> E {
        match slot {
            Slot::Basis(b) => form[b].clone(),
            Slot::Rule(rule) => ring.dot(&self.rules[rule], form),
        }
    }

    /// The matrix of the product with Σ weightᵢ·xᵢ.
    pub fn combination<A: Arithmetic<Elem = E>>(&self, ring: &A, weights: &[E]) -> Mat<E> {
        let mut matrix = ring.zeros(self.basis.len(), self.basis.len());
        for (products, weight) in self.table.iter().zip(weights).filter(|(_, weight)| !ring.is_zero(weight)) {
            products.iter().enumerate().for_each(|(b, &slot)| self.add_slot(ring, matrix.col_mut(b), weight, slot));
        }
        matrix
    }

    /// The matrix of the product with one variable.
    pub fn matrix<A: Arithmetic<Elem = E>>(&self, ring: &A, variable: usize) -> Mat<E> {
        let size = self.basis.len();
        Mat { data: self.table[variable].iter().flat_map(|&slot| self.vector(ring, slot, size)).collect(), rows: size, cols: size }
    }

    /// The products of a variable with the columns of `v`, with `length` coordinates.
    pub fn times<A: Arithmetic<Elem = E>>(&self, ring: &A, variable: usize, v: &Mat<E>, length: usize) -> Mat<E> {
        let (mut product, mut by_length) = (ring.zeros(length, v.cols), BTreeMap::<usize, (Vec<usize>, Mat<E>)>::new());
        for (b, &slot) in self.table[variable].iter().enumerate().take(v.rows) {
            match slot {
                Slot::Basis(row) => (0..v.cols).for_each(|j| product[(row, j)] = v[(b, j)].clone()),
                Slot::Rule(rule) if (0..v.cols).any(|j| !ring.is_zero(&v[(b, j)])) => {
                    let rule = &self.rules[rule];
                    let (rows, rules) = by_length.entry(rule.len()).or_insert_with(|| (Vec::new(), Mat::with_rows(rule.len())));
                    rows.push(b);
                    rules.push_col(rule);
                }
                Slot::Rule(_) => {}
            }
        }
        for (rows, rules) in by_length.values() {
            ring.accumulate(product.block_mut(0..rules.rows, 0..v.cols), Sign::Plus, rules.view(), v.select_rows(rows).view());
        }
        product
    }
}

/// Some monomials, each reached from one that is known by a variable at a time.
pub struct Ancestry {
    pub nodes: Vec<Monomial>,
    pub index: MonomialMap<usize>,
    /// By degree and variable, the (child, parent) pairs, so that each batch is one matrix product.
    pub steps: BTreeMap<(usize, usize), Vec<(usize, usize)>>,
}

impl Ancestry {
    /// `known` must hold for 1.
    pub fn new<'a>(targets: impl IntoIterator<Item = &'a Monomial>, known: impl Fn(&Monomial) -> bool) -> Self {
        let mut this = Self { nodes: Vec::new(), index: MonomialMap::default(), steps: BTreeMap::new() };
        targets.into_iter().for_each(|target| _ = this.node(target));
        let mut child = 0;
        while let Some(monomial) = this.nodes.get(child).cloned() {
            if !known(&monomial) {
                let near = monomial.parents().find(|(_, parent)| known(parent) || this.index.contains_key(parent));
                if let Some((variable, parent)) = near.or_else(|| monomial.parents().next()) {
                    let parent = this.node(&parent);
                    this.steps.entry((monomial.degree(), variable)).or_default().push((child, parent));
                }
            }
            child += 1;
        }
        this
    }

    fn node(&mut self, monomial: &Monomial) -> usize {
        *self.index.entry(monomial.clone()).or_insert_with(|| {
            self.nodes.push(monomial.clone());
            self.nodes.len() - 1
        })
    }

    /// A column for each node: `start` gives those of the known ones, and `times` multiplies by a variable.
    pub fn descend<E: Clone>(&self, start: impl Fn(&Monomial) -> Vec<E>, times: impl Fn(usize, &Mat<E>) -> Mat<E>) -> Vec<Vec<E>> {
        let mut columns: Vec<Option<Vec<E>>> = vec![None; self.nodes.len()];
        for (&(_, variable), pairs) in &self.steps {
            let parents: Vec<_> = pairs.iter().map(|&(_, parent)| columns[parent].clone().unwrap_or_else(|| start(&self.nodes[parent]))).collect();
            let children = times(variable, &Mat { rows: parents[0].len(), cols: parents.len(), data: parents.concat() });
            pairs.iter().enumerate().for_each(|(j, &(child, _))| columns[child] = Some(children.col(j).to_vec()));
        }
        columns.into_iter().map(Option::unwrap_or_default).collect()
    }
}
