//! The quotient by an ideal, as a basis of monomials and the normal forms of their multiples.

use super::ancestry::Ancestry;
use super::rows::{accumulate_rows, all_rows, nonzero_rows, row_of, rows_of};
use super::table::{Slot, Table};
use crate::error::Result;
use crate::kernel::{Arithmetic, Mat, NEGLIGIBLE, Sign};
use crate::lists::Listed;
use crate::options::Options;
use crate::poly::{Monomial, Sparse};
use crate::random::Rng;

/// How many random vectors measure a commutator. One alone might lie near its kernel.
const PROBES: usize = 3;

/// The bound on their integer entries.
const PROBE_HEIGHT: i64 = 1000;

/// A truncated normal form in a working arithmetic.
#[derive(Clone, Debug)]
pub struct Quotient<E> {
    pub basis: Vec<Monomial>,
    pub table: Table,
    /// The coefficients of each rule of the table, on its support.
    pub rules: Vec<Vec<E>>,
}

impl<E: Clone> Quotient<E> {
    /// The quotient of a system with no solution.
    pub fn empty(variables: usize) -> Self {
        Self {
            basis: Vec::new(),
            table: Table::empty(variables),
            rules: Vec::new(),
        }
    }

    /// The quotient on `basis` in which `rule` gives the normal form of each other monomial.
    pub fn from_rules(
        variables: usize,
        basis: Vec<Monomial>,
        rule: &mut dyn FnMut(&Monomial) -> Vec<E>,
    ) -> Self {
        let (table, border) = Table::of_basis(variables, &basis);
        let mut rules = Vec::new();
        for monomial in &border {
            rules.push(rule(monomial));
        }
        Self {
            basis,
            table,
            rules,
        }
    }

    /// The quotient by one monic polynomial, constant term first.
    pub fn of_polynomial<A: Arithmetic<Elem = E>>(ring: &A, monic: &[E]) -> Self {
        let degree = monic.len() - 1;
        if degree == 0 {
            return Self::empty(1);
        }
        let powers = (0..degree as u32).map(|k| Monomial([k][..].into()));
        Self::from_rules(1, powers.listed(), &mut |_| {
            monic[..degree].iter().map(|c| ring.neg(c)).listed()
        })
    }

    /// That polynomial, if the basis is 1, x, x², … in the only variable.
    pub fn polynomial<A: Arithmetic<Elem = E>>(&self, ring: &A) -> Option<Vec<E>> {
        let [products] = &self.table.products[..] else {
            return None;
        };
        let (&last, others) = products.split_last()?;
        if !others
            .iter()
            .zip(1..)
            .all(|(&slot, b)| slot == Slot::Basis(b))
        {
            return None;
        }
        let rule = self.coordinates(ring, last, &self.labels());
        Some(
            rule.iter()
                .map(|c| ring.neg(c))
                .chain([ring.one()])
                .listed(),
        )
    }

    /// An algebra that is known only by its multiplication matrices.
    pub fn from_matrices(matrices: &[Mat<E>]) -> Self {
        let size = matrices.first().map_or(0, |matrix| matrix.rows);
        let mut rules = Vec::new();
        for matrix in matrices {
            for b in 0..size {
                rules.push(matrix.col(b).to_vec());
            }
        }
        Self {
            basis: vec![Monomial::one(0); size],
            table: Table::of_matrices(matrices.len(), size),
            rules,
        }
    }

    pub fn variables(&self) -> usize {
        self.table.variables()
    }

    /// The indices of the whole basis.
    pub fn labels(&self) -> Vec<usize> {
        all_rows(self.basis.len())
    }

    /// The coordinates of a slot on the basis elements `labels`, which hold its support.
    #[inline(never)]
    pub fn coordinates<A: Arithmetic<Elem = E>>(
        &self,
        ring: &A,
        slot: Slot,
        labels: &[usize],
    ) -> Vec<E> {
        let mut vector = vec![ring.zero(); labels.len()];
        match slot {
            Slot::Basis(b) => vector[row_of(labels, b)] = ring.one(),
            Slot::Rule(rule) => {
                let rows = rows_of(labels, &self.table.supports[rule]);
                for (k, value) in self.rules[rule].iter().enumerate() {
                    vector[rows[k]] = value.clone();
                }
            }
        }
        vector
    }

    /// y += weight·slot.
    fn add_slot<A: Arithmetic<Elem = E>>(&self, ring: &A, y: &mut [E], weight: &E, slot: Slot) {
        match slot {
            Slot::Basis(b) => y[b] = ring.add(&y[b], weight),
            Slot::Rule(rule) if self.table.is_dense(rule) => {
                ring.axpy(y, weight, &self.rules[rule]);
            }
            Slot::Rule(rule) => {
                let support = &self.table.supports[rule];
                for (k, value) in self.rules[rule].iter().enumerate() {
                    let b = support[k];
                    y[b] = ring.add(&y[b], &ring.mul(weight, value));
                }
            }
        }
    }

    /// The value at a slot of a linear form that is given on the basis.
    pub fn pair<A: Arithmetic<Elem = E>>(&self, ring: &A, form: &[E], slot: Slot) -> E {
        match slot {
            Slot::Basis(b) => form[b].clone(),
            Slot::Rule(rule) if self.table.is_dense(rule) => ring.dot(&self.rules[rule], form),
            Slot::Rule(rule) => {
                let support = &self.table.supports[rule];
                let mut values = Vec::with_capacity(support.len());
                for &b in support.iter() {
                    values.push(form[b].clone());
                }
                ring.dot(&self.rules[rule], &values)
            }
        }
    }

    /// The product of the basis element `b` with Σ weightᵢ·xᵢ.
    pub fn combined<A: Arithmetic<Elem = E>>(&self, ring: &A, weights: &[E], b: usize) -> Vec<E> {
        let mut product = vec![ring.zero(); self.basis.len()];
        for (variable, weight) in weights.iter().enumerate() {
            if !ring.is_zero(weight) {
                self.add_slot(ring, &mut product, weight, self.table.products[variable][b]);
            }
        }
        product
    }

    /// The matrix of the product with Σ weightᵢ·xᵢ.
    pub fn combination<A: Arithmetic<Elem = E>>(&self, ring: &A, weights: &[E]) -> Mat<E> {
        let mut matrix = Mat::with_rows(self.basis.len());
        for b in 0..self.basis.len() {
            matrix.push_col(&self.combined(ring, weights, b));
        }
        matrix
    }

    /// The matrix of the product with one variable.
    pub fn matrix<A: Arithmetic<Elem = E>>(&self, ring: &A, variable: usize) -> Mat<E> {
        let labels = self.labels();
        let mut matrix = Mat::with_rows(labels.len());
        for &slot in &self.table.products[variable] {
            matrix.push_col(&self.coordinates(ring, slot, &labels));
        }
        matrix
    }

    /// The products of a variable with the columns of `v`, whose rows are the basis elements
    /// `from`, on the basis elements `to`.
    pub fn times<A: Arithmetic<Elem = E>>(
        &self,
        ring: &A,
        variable: usize,
        v: &Mat<E>,
        from: &[usize],
        to: &[usize],
    ) -> Mat<E> {
        let rows = nonzero_rows(ring, v);
        let multiplication = self.table.multiplication(variable, &rows, from, to);
        let mut product = ring.zeros(to.len(), v.cols);
        for j in 0..v.cols {
            let column = v.col(j);
            let result = product.col_mut(j);
            for &(source, target) in &multiplication.moves {
                result[target] = column[source].clone();
            }
        }
        for batch in &multiplication.batches {
            let targets = &batch.targets;
            let mut rules = Mat::with_rows(targets.len());
            for &rule in &batch.rules {
                rules.push_col(&self.rules[rule]);
            }
            let weights = v.select_rows(&batch.sources);
            accumulate_rows(
                ring,
                &mut product,
                targets,
                Sign::Plus,
                rules.view(),
                weights.view(),
            );
        }
        product
    }

    /// The normal forms of some `polynomials`, as columns.
    pub fn reduce<A: Arithmetic<Elem = E>>(
        &self,
        ring: &A,
        polynomials: &[&Sparse<E>],
        options: &Options,
    ) -> Result<Mat<E>> {
        let size = self.basis.len();
        let mut forms = ring.zeros(size, polynomials.len());
        if polynomials.is_empty() {
            return Ok(forms);
        }

        // The monomials of the table are looked up, and the others are reached from them.
        let slots = self.table.slots(&self.basis);
        let mut others = Vec::new();
        let mut coefficients = Vec::new();
        for (j, f) in polynomials.iter().enumerate() {
            for (monomial, c) in &f.0 {
                if let Some(&slot) = slots.get(monomial) {
                    self.add_slot(ring, forms.col_mut(j), c, slot);
                } else {
                    others.push(monomial);
                    coefficients.push((j, c));
                }
            }
        }
        let ancestry = Ancestry::new(&others, &|monomial| slots.contains_key(monomial));
        let nodes = ancestry.nodes.len();
        afford_reduction(nodes, size * ring.bytes(), options)?;
        let all = self.labels();
        let reduced = ancestry.descend(
            size,
            &|monomial| self.coordinates(ring, slots[monomial], &all),
            &|variable, v| self.times(ring, variable, v, &all, &all),
        );

        let mut weights = ring.zeros(nodes, polynomials.len());
        for (k, &(j, c)) in coefficients.iter().enumerate() {
            weights[(ancestry.node(others[k]), j)] = c.clone();
        }
        let used = nonzero_rows(ring, &weights);
        let weights = weights.select_rows(&used);
        let mut columns = Mat::with_rows(size);
        for &node in &used {
            columns.push_col(&reduced[node]);
        }
        ring.accumulate(forms.view_mut(), Sign::Plus, columns.view(), weights.view());
        Ok(forms)
    }

    /// The size of the largest ‖XYv − YXv‖·‖v‖ / (‖Xv‖·‖Yv‖), for variables X, Y and random v.
    pub fn commutation_defect<A: Arithmetic<Elem = E>>(&self, ring: &A) -> f64 {
        let all = self.labels();
        let mut rng = Rng::with_seed(0);
        let mut v = ring.zeros(all.len(), PROBES);
        for entry in &mut v.data {
            *entry = ring.integer(rng.integer(-PROBE_HEIGHT..PROBE_HEIGHT));
        }
        // With ‖v‖ about 1, no product overflows before the matrices' own would.
        ring.divide(&mut v.data, &ring.integer(PROBE_HEIGHT));

        let mut images = Vec::new();
        let mut defect = NEGLIGIBLE;
        for x in 0..self.variables() {
            let xv = self.times(ring, x, &v, &all, &all);
            let (_, x_size) = ring.largest(&xv.data);
            if x_size == f64::INFINITY {
                return f64::INFINITY;
            }
            for (y, (yv, y_size)) in images.iter().enumerate() {
                let mut commutator = self.times(ring, x, yv, &all, &all).data;
                let yxv = self.times(ring, y, &xv, &all, &all).data;
                ring.axpy(&mut commutator, &ring.integer(-1), &yxv);
                let (_, size) = ring.largest(&commutator);
                if size > NEGLIGIBLE {
                    defect = defect.max(size - x_size - y_size);
                }
            }
            images.push((xv, x_size));
        }
        defect
    }
}

fn afford_reduction(monomials: usize, bytes_each: usize, options: &Options) -> Result<()> {
    options.afford(monomials as f64 * bytes_each as f64, || {
        format!("reducing {monomials} monomials")
    })
}
