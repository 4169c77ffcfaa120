//! The quotient by an ideal, as a basis of monomials and the normal forms of their multiples.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::rows::{accumulate_rows, nonzero_rows, places};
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

/// The normal form of a monomial. Symmetries often confine it to a small part of the basis.
#[derive(Clone, Debug)]
pub struct Rule<E> {
    /// The basis elements that may occur, increasing; rules of one degree share them.
    pub support: Arc<[usize]>,
    pub values: Vec<E>,
}

impl<E> Rule<E> {
    /// Whether the support is a start of the basis, with no gap.
    fn is_dense(&self) -> bool {
        self.support
            .last()
            .is_none_or(|last| last + 1 == self.support.len())
    }
}

/// A truncated normal form in a working arithmetic.
#[derive(Clone, Debug)]
pub struct Quotient<E> {
    pub basis: Vec<Monomial>,
    /// For each variable, its product with each basis element.
    pub table: Vec<Vec<Slot>>,
    pub rules: Vec<Rule<E>>,
    /// The normal form of 1.
    pub one: Slot,
}

impl<E: Clone> Quotient<E> {
    pub fn empty(variables: usize) -> Self {
        Self {
            basis: Vec::new(),
            table: vec![Vec::new(); variables],
            rules: Vec::new(),
            one: Slot::Basis(0),
        }
    }

    /// The normal form on `basis` whose rule for each other monomial is given by `rule`.
    pub fn from_rules(
        variables: usize,
        basis: Vec<Monomial>,
        mut rule: impl FnMut(&Monomial) -> Vec<E>,
    ) -> Self {
        let mut slots: MonomialMap<_> = basis
            .iter()
            .enumerate()
            .map(|(b, m)| (m.clone(), Slot::Basis(b)))
            .collect();
        let (mut rules, support) = (Vec::new(), (0..basis.len()).collect::<Arc<[_]>>());
        let mut slot = |monomial: Monomial| {
            *slots.entry(monomial).or_insert_with_key(|monomial| {
                rules.push(Rule {
                    support: support.clone(),
                    values: rule(monomial),
                });
                Slot::Rule(rules.len() - 1)
            })
        };
        let table = (0..variables)
            .map(|i| basis.iter().map(|b| slot(b.times_variable(i))).collect())
            .collect();
        let one = slot(Monomial::one(variables));
        Self {
            basis,
            table,
            rules,
            one,
        }
    }

    /// An algebra that is known only by its multiplication matrices.
    pub fn from_matrices(matrices: &[Mat<E>]) -> Self {
        let size = matrices.first().map_or(0, |matrix| matrix.rows);
        let table = (0..matrices.len())
            .map(|i| (0..size).map(|b| Slot::Rule(i * size + b)).collect())
            .collect();
        let (columns, support) = (
            matrices
                .iter()
                .flat_map(|matrix| (0..size).map(|b| matrix.col(b).to_vec())),
            (0..size).collect::<Arc<[_]>>(),
        );
        let rules = columns
            .map(|values| Rule {
                support: support.clone(),
                values,
            })
            .collect();
        Self {
            basis: vec![Monomial::one(0); size],
            table,
            rules,
            one: Slot::Basis(0),
        }
    }

    /// The basis elements that may occur in some slots, increasing.
    pub fn support(&self, slots: impl Iterator<Item = Slot>) -> Vec<usize> {
        let (mut occurs, mut seen) = (vec![false; self.basis.len()], Vec::<&Arc<[usize]>>::new());
        for slot in slots {
            match slot {
                Slot::Basis(b) => occurs[b] = true,
                Slot::Rule(rule)
                    if seen
                        .iter()
                        .rev()
                        .any(|known| Arc::ptr_eq(known, &self.rules[rule].support)) => {}
                Slot::Rule(rule) => seen.push(&self.rules[rule].support),
            }
        }
        seen.into_iter()
            .flat_map(|support| support.iter())
            .for_each(|&b| occurs[b] = true);
        (0..occurs.len()).filter(|&b| occurs[b]).collect()
    }

    /// The coordinates of a slot on the basis elements `labels`, which hold its support.
    pub fn coordinates<A: Arithmetic<Elem = E>>(
        &self,
        ring: &A,
        slot: Slot,
        labels: &[usize],
    ) -> Vec<E> {
        let mut vector = vec![ring.zero(); labels.len()];
        match slot {
            Slot::Basis(b) => vector[labels.partition_point(|&label| label < b)] = ring.one(),
            Slot::Rule(rule) => {
                let Rule { support, values } = &self.rules[rule];
                places(labels, support)
                    .into_iter()
                    .zip(values)
                    .for_each(|(i, value)| vector[i] = value.clone());
            }
        }
        vector
    }

    /// y += weight·slot.
    pub fn add_slot<A: Arithmetic<Elem = E>>(&self, ring: &A, y: &mut [E], weight: &E, slot: Slot) {
        match slot {
            Slot::Basis(b) => y[b] = ring.add(&y[b], weight),
            Slot::Rule(rule) => match &self.rules[rule] {
                rule if rule.is_dense() => ring.axpy(y, weight, &rule.values),
                rule => rule
                    .support
                    .iter()
                    .zip(&rule.values)
                    .for_each(|(&b, x)| y[b] = ring.add(&y[b], &ring.mul(weight, x))),
            },
        }
    }

    /// The value of a linear form, given on the basis, at a slot.
    pub fn pair<A: Arithmetic<Elem = E>>(&self, ring: &A, form: &[E], slot: Slot) -> E {
        match slot {
            Slot::Basis(b) => form[b].clone(),
            Slot::Rule(rule) => match &self.rules[rule] {
                rule if rule.is_dense() => ring.dot(&rule.values, form),
                rule => ring.dot(
                    &rule.values,
                    &rule
                        .support
                        .iter()
                        .map(|&b| form[b].clone())
                        .collect::<Vec<_>>(),
                ),
            },
        }
    }

    /// The product of the basis element `b` with Σ weightᵢ·xᵢ.
    pub fn combined<A: Arithmetic<Elem = E>>(&self, ring: &A, weights: &[E], b: usize) -> Vec<E> {
        let mut product = vec![ring.zero(); self.basis.len()];
        for (products, weight) in self
            .table
            .iter()
            .zip(weights)
            .filter(|(_, weight)| !ring.is_zero(weight))
        {
            self.add_slot(ring, &mut product, weight, products[b]);
        }
        product
    }

    /// The matrix of that product.
    pub fn combination<A: Arithmetic<Elem = E>>(&self, ring: &A, weights: &[E]) -> Mat<E> {
        let size = self.basis.len();
        Mat {
            data: (0..size)
                .flat_map(|b| self.combined(ring, weights, b))
                .collect(),
            rows: size,
            cols: size,
        }
    }

    /// The size of the largest ‖XYv − YXv‖·‖v‖ / (‖Xv‖·‖Yv‖), for variables X and Y and random v.
    pub fn commutation_defect<A: Arithmetic<Elem = E>>(&self, ring: &A) -> f64 {
        let all = self.labels();
        let mut rng = crate::random::Rng::with_seed(0);
        let probes = Mat::from_fn(all.len(), 3, |_, _| ring.integer(rng.integer(-1000..1000)));
        let images: Vec<_> = (0..self.table.len())
            .map(|i| self.times(ring, i, &probes, &all, &all))
            .collect();
        let mut defect = f64::NEG_INFINITY;
        for (i, x) in images.iter().enumerate() {
            if ring.largest(&x.data).1 == f64::INFINITY {
                return f64::INFINITY;
            }
            for (j, y) in images[..i].iter().enumerate() {
                let mut commutator = self.times(ring, i, y, &all, &all).data;
                ring.axpy(
                    &mut commutator,
                    &ring.integer(-1),
                    &self.times(ring, j, x, &all, &all).data,
                );
                let scale = ring.largest(&x.data).1 + ring.largest(&y.data).1
                    - ring.largest(&probes.data).1;
                defect = defect.max(ring.largest(&commutator).1 - scale);
            }
        }
        defect
    }

    /// The labels of the whole basis.
    pub fn labels(&self) -> Vec<usize> {
        (0..self.basis.len()).collect()
    }

    /// The matrix of the product with one variable.
    pub fn matrix<A: Arithmetic<Elem = E>>(&self, ring: &A, variable: usize) -> Mat<E> {
        let labels = self.labels();
        let data = self.table[variable]
            .iter()
            .flat_map(|&slot| self.coordinates(ring, slot, &labels))
            .collect();
        Mat {
            data,
            rows: labels.len(),
            cols: labels.len(),
        }
    }

    /// The products of a variable with the columns of `v`, whose rows are the basis elements `from`, on
    /// the basis elements `to`.
    pub fn times<A: Arithmetic<Elem = E>>(
        &self,
        ring: &A,
        variable: usize,
        v: &Mat<E>,
        from: &[usize],
        to: &[usize],
    ) -> Mat<E> {
        let (mut product, mut moves) = (ring.zeros(to.len(), v.cols), Vec::new());
        let mut groups = Vec::<(&Arc<[usize]>, Vec<usize>, Mat<E>)>::new();
        for i in nonzero_rows(ring, v) {
            match self.table[variable][from[i]] {
                Slot::Basis(b) => moves.push((i, to.partition_point(|&label| label < b))),
                Slot::Rule(rule) => {
                    let Rule { support, values } = &self.rules[rule];
                    groups.extend(
                        groups
                            .last()
                            .is_none_or(|last| !Arc::ptr_eq(last.0, support))
                            .then(|| (support, Vec::new(), Mat::with_rows(values.len()))),
                    );
                    groups
                        .iter_mut()
                        .next_back()
                        .into_iter()
                        .for_each(|(_, rows, rules)| {
                            rows.push(i);
                            rules.push_col(values);
                        });
                }
            }
        }
        for j in 0..v.cols {
            let (source, target) = (v.col(j), product.col_mut(j));
            moves
                .iter()
                .for_each(|&(i, row)| target[row] = source[i].clone());
        }
        for (support, rows, rules) in groups {
            accumulate_rows(
                ring,
                &mut product,
                &places(to, support),
                Sign::Plus,
                rules.view(),
                v.select_rows(&rows).view(),
            );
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
    pub fn new<'a>(
        targets: impl IntoIterator<Item = &'a Monomial>,
        known: impl Fn(&Monomial) -> bool,
    ) -> Self {
        let mut this = Self {
            nodes: Vec::new(),
            index: MonomialMap::default(),
            steps: BTreeMap::new(),
        };
        targets.into_iter().for_each(|target| _ = this.node(target));
        let mut child = 0;
        while let Some(monomial) = this.nodes.get(child).cloned() {
            if !known(&monomial) {
                let near = monomial
                    .parents()
                    .find(|(_, parent)| known(parent) || this.index.contains_key(parent));
                if let Some((variable, parent)) = near.or_else(|| monomial.parents().next()) {
                    let parent = this.node(&parent);
                    this.steps
                        .entry((monomial.degree(), variable))
                        .or_default()
                        .push((child, parent));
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
    pub fn descend<E: Clone>(
        &self,
        start: impl Fn(&Monomial) -> Vec<E>,
        times: impl Fn(usize, &Mat<E>) -> Mat<E>,
    ) -> Vec<Vec<E>> {
        let mut columns: Vec<Option<Vec<E>>> = vec![None; self.nodes.len()];
        for (&(_, variable), pairs) in &self.steps {
            let parents: Vec<_> = pairs
                .iter()
                .map(|&(_, parent)| {
                    columns[parent]
                        .clone()
                        .unwrap_or_else(|| start(&self.nodes[parent]))
                })
                .collect();
            let children = times(
                variable,
                &Mat {
                    rows: parents[0].len(),
                    cols: parents.len(),
                    data: parents.concat(),
                },
            );
            pairs
                .iter()
                .enumerate()
                .for_each(|(j, &(child, _))| columns[child] = Some(children.col(j).to_vec()));
        }
        columns.into_iter().map(Option::unwrap_or_default).collect()
    }
}
