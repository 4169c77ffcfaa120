//! The way to some monomials from known ones, a variable at a time.

use std::collections::BTreeMap;

use crate::kernel::Mat;
use crate::poly::{Monomial, MonomialMap};

/// A forest of monomials, in which a child is its parent times a variable and the roots are known.
pub struct Ancestry {
    pub nodes: Vec<Monomial>,
    index: MonomialMap<usize>,
    /// In increasing degree, so that parents come before their children.
    pub steps: Vec<Step>,
}

/// The products of one degree with one variable, which are one product of matrices.
pub struct Step {
    pub variable: usize,
    pub parents: Vec<usize>,
    pub children: Vec<usize>,
}

impl Ancestry {
    /// The `targets` are the first nodes. `is_known` must hold for 1.
    pub fn new(targets: &[&Monomial], is_known: &dyn Fn(&Monomial) -> bool) -> Self {
        let mut ancestry = Self {
            nodes: Vec::new(),
            index: MonomialMap::default(),
            steps: Vec::new(),
        };
        for target in targets {
            ancestry.insert(target);
        }
        let mut steps = BTreeMap::new();
        let mut child = 0;
        while let Some(monomial) = ancestry.nodes.get(child) {
            if let Some((variable, parent)) = ancestry.choose_parent(monomial, is_known) {
                let step = steps.entry((monomial.degree(), variable)).or_insert(Step {
                    variable,
                    parents: Vec::new(),
                    children: Vec::new(),
                });
                step.parents.push(ancestry.insert(&parent));
                step.children.push(child);
            }
            child += 1;
        }
        ancestry.steps = steps.into_values().collect();
        ancestry
    }

    /// The variable and the parent of a monomial that is not known: one that is at hand if any is.
    fn choose_parent(
        &self,
        monomial: &Monomial,
        is_known: &dyn Fn(&Monomial) -> bool,
    ) -> Option<(usize, Monomial)> {
        if is_known(monomial) {
            return None;
        }
        monomial
            .parents()
            .find(|(_, parent)| is_known(parent) || self.index.contains_key(parent))
            .or_else(|| monomial.parents().next())
    }

    fn insert(&mut self, monomial: &Monomial) -> usize {
        *self.index.entry(monomial.clone()).or_insert_with(|| {
            self.nodes.push(monomial.clone());
            self.nodes.len() - 1
        })
    }

    /// The node of a target.
    pub fn node(&self, target: &Monomial) -> usize {
        self.index[target]
    }

    /// A column of so many `rows` for each node. `known` gives those of the roots, whose own are
    /// left empty, and `times` multiplies columns by a variable.
    pub fn descend<E: Clone>(
        &self,
        rows: usize,
        known: &dyn Fn(&Monomial) -> Vec<E>,
        times: &dyn Fn(usize, &Mat<E>) -> Mat<E>,
    ) -> Vec<Vec<E>> {
        let mut columns = vec![Vec::new(); self.nodes.len()];
        for step in &self.steps {
            let mut parents = Mat::with_rows(rows);
            for &parent in &step.parents {
                if columns[parent].is_empty() {
                    parents.push_col(&known(&self.nodes[parent]));
                } else {
                    parents.push_col(&columns[parent]);
                }
            }
            let children = times(step.variable, &parents);
            for j in 0..children.cols {
                columns[step.children[j]] = children.col(j).to_vec();
            }
        }
        columns
    }
}
