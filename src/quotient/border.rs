//! The normal form, degree by degree.
//!
//! At degree d the candidates are the multiples of the basis of degree d − 1. The relations among
//! them are the generators of degree d, and xᵢ·N(xⱼ·b) − xⱼ·N(xᵢ·b) for b of degree d − 2. Those that
//! are no pivot join the basis. A relation whose pivot has a lower degree is a new generator, and the
//! work resumes at that degree. Once no candidate is left and no relation, the multiplication matrices
//! commute, which by Mourrain's criterion makes N a normal form.

use std::ops::Range;
use std::sync::Arc;

use super::algebra::{Ancestry, Quotient, Rule, Slot};
use super::echelon::Echelon;
use super::rows::{nonzero_rows, places};
use crate::error::Result;
use crate::kernel::{Arithmetic, Mat, NEGLIGIBLE, Sign};
use crate::options::Options;
use crate::poly::{Monomial, MonomialMap, Sparse};

/// xᵢ·N(xⱼ·b) − xⱼ·N(xᵢ·b).
#[derive(Clone, Copy, Debug)]
pub struct Commutator {
    pub b: usize,
    pub i: usize,
    pub j: usize,
}

/// A normal form in the making. Between `open` and `close` the candidates count as basis elements.
pub struct Border<A: Arithmetic> {
    pub ring: A,
    pub quotient: Quotient<A::Elem>,
    generators: Vec<Sparse<A::Elem>>,
    /// Where the basis elements and the rules of each degree start.
    levels: Vec<(usize, usize)>,
    /// Whether the work has ever resumed at a lower degree.
    pub has_fallen: bool,
    pub done: bool,
}

impl<A: Arithmetic> Border<A> {
    pub fn new(ring: &A, variables: usize, mut generators: Vec<Sparse<A::Elem>>) -> Self {
        // Pivots are compared across relations, so all should have leading forms of size 0.
        for generator in &mut generators {
            let degree = generator.degree();
            let leading = generator
                .0
                .iter()
                .filter(|(monomial, _)| monomial.degree() == degree)
                .map(|(_, c)| ring.size(c));
            let size = leading.fold(NEGLIGIBLE, f64::max);
            if size.is_finite() {
                generator
                    .0
                    .iter_mut()
                    .for_each(|(_, c)| *c = ring.rescaled(c, size as i64));
            }
        }
        Self {
            ring: ring.clone(),
            quotient: Quotient::empty(variables),
            generators,
            levels: Vec::new(),
            has_fallen: false,
            done: false,
        }
    }

    /// Runs to the end, with `relations` giving the reduced relations of each degree.
    pub fn complete(
        mut self,
        options: &Options,
        mut relations: impl FnMut(&Self) -> Result<Echelon<A::Elem>>,
    ) -> Result<Quotient<A::Elem>> {
        while !self.done {
            options.report("normal form", self.quotient.basis.len(), None)?;
            self.open(options)?;
            let echelon = relations(&self)?;
            self.close(&echelon);
        }
        Ok(self.quotient)
    }

    /// The degree at hand.
    pub fn degree(&self) -> usize {
        self.levels.len() - 1
    }

    /// The basis elements, or at the degree at hand the candidates, of one degree.
    pub fn level(&self, degree: usize) -> Range<usize> {
        self.levels[degree].0
            ..self
                .levels
                .get(degree + 1)
                .map_or(self.quotient.basis.len(), |next| next.0)
    }

    /// Starts the next degree by listing its candidates.
    pub fn open(&mut self, options: &Options) -> Result<()> {
        let Quotient {
            basis,
            table,
            rules,
            ..
        } = &mut self.quotient;
        let (start, variables) = (basis.len(), table.len());
        let previous = self.levels.last().map_or(0, |level| level.0)..start;
        let mut candidates: Vec<_> = basis[previous.clone()]
            .iter()
            .flat_map(|b| (0..variables).map(|i| b.times_variable(i)))
            .collect();
        candidates.extend(self.levels.is_empty().then(|| Monomial::one(variables)));
        candidates.sort_unstable();
        candidates.dedup();
        for (i, products) in table.iter_mut().enumerate() {
            products.extend(basis[previous.clone()].iter().map(|b| {
                let product = b.times_variable(i);
                Slot::Basis(start + candidates.partition_point(|candidate| *candidate < product))
            }));
        }
        basis.append(&mut candidates);
        self.levels.push((start, rules.len()));
        // Each new rule is held a few times over while it is found, and the basis ends as a square matrix.
        let (size, new) = (
            basis.len() as f64,
            (basis.len() - start).min(start * variables * variables + self.generators.len()),
        );
        let entries = 4.0 * new as f64 * size
            + rules.iter().map(|rule| rule.values.len()).sum::<usize>() as f64;
        options.afford(
            entries * self.ring.bytes() as f64 + 16.0 * size * size,
            || format!("a normal form with over {start} basis elements"),
        )
    }

    /// The basis elements that may occur in the products of degree d − 1.
    pub fn factors(&self) -> Vec<usize> {
        let level = self
            .degree()
            .checked_sub(2)
            .map_or(0..0, |degree| self.level(degree));
        self.quotient.support(
            self.quotient
                .table
                .iter()
                .flat_map(|products| products[level.clone()].iter().copied()),
        )
    }

    /// The generators that are due, as the first relations of this degree, on the monomials that any may hold.
    pub fn first_relations(&self, options: &Options) -> Result<(Vec<usize>, Mat<A::Elem>)> {
        let (generators, factors) = (self.generators(options)?, self.factors());
        let products = self
            .quotient
            .table
            .iter()
            .flat_map(|products| factors.iter().map(|&b| products[b]));
        let support = self.quotient.support(
            products.chain(
                nonzero_rows(&self.ring, &generators)
                    .into_iter()
                    .map(Slot::Basis),
            ),
        );
        let relations = generators.select_rows(&support);
        Ok((support, relations))
    }

    /// The commutators of this degree that are not zero by their form alone.
    pub fn commutators(&self) -> Vec<Commutator> {
        let (table, level) = (
            &self.quotient.table,
            self.degree()
                .checked_sub(2)
                .map_or(0..0, |degree| self.level(degree)),
        );
        let all = level.flat_map(|b| {
            (0..table.len()).flat_map(move |i| (0..i).map(move |j| Commutator { b, i, j }))
        });
        all.filter(|&Commutator { b, i, j }| {
            matches!(table[i][b], Slot::Rule(_)) || matches!(table[j][b], Slot::Rule(_))
        })
        .collect()
    }

    /// Adds some commutators to `relations`, whose rows are the monomials `support`.
    pub fn build(
        &self,
        commutators: &[Commutator],
        support: &[usize],
        relations: &mut Mat<A::Elem>,
    ) {
        let (ring, quotient, first, from) =
            (&self.ring, &self.quotient, relations.cols, self.factors());
        relations.cols += commutators.len();
        relations
            .data
            .resize(support.len() * relations.cols, ring.zero());
        for variable in 0..quotient.table.len() {
            let (mut factors, mut uses) = (Mat::with_rows(from.len()), Vec::new());
            for (column, &Commutator { b, i, j }) in (first..)
                .zip(commutators)
                .filter(|(_, c)| c.i == variable || c.j == variable)
            {
                factors.push_col(&quotient.coordinates(
                    ring,
                    quotient.table[i + j - variable][b],
                    &from,
                ));
                uses.push((
                    column,
                    if i == variable {
                        Sign::Plus
                    } else {
                        Sign::Minus
                    },
                ));
            }
            let products = quotient.times(ring, variable, &factors, &from, support);
            for (k, (column, sign)) in uses.into_iter().enumerate() {
                let terms = relations
                    .col_mut(column)
                    .iter_mut()
                    .zip(products.col(k))
                    .filter(|(_, x)| !ring.is_zero(x));
                terms.for_each(|(sum, x)| *sum = ring.add_signed(sum, sign, x));
            }
        }
    }

    /// The generators of this degree, as columns. Once there is no candidate, all the higher ones too.
    fn generators(&self, options: &Options) -> Result<Mat<A::Elem>> {
        let (ring, quotient, degree) = (&self.ring, &self.quotient, self.degree());
        let is_due = |generator: &&Sparse<_>| {
            generator.degree() == degree
                || (generator.degree() > degree && self.level(degree).is_empty())
        };
        let (due, length) = (
            self.generators.iter().filter(is_due).collect::<Vec<_>>(),
            quotient.basis.len(),
        );
        let mut relations = ring.zeros(length, due.len());
        if due.is_empty() {
            return Ok(relations);
        }
        let mut slots: MonomialMap<_> = [(Monomial::one(quotient.table.len()), quotient.one)]
            .into_iter()
            .collect();
        for (i, products) in quotient.table.iter().enumerate() {
            slots.extend(
                products
                    .iter()
                    .zip(&quotient.basis)
                    .map(|(&slot, b)| (b.times_variable(i), slot)),
            );
        }
        let unknown = due
            .iter()
            .flat_map(|generator| &generator.0)
            .map(|(monomial, _)| monomial)
            .filter(|monomial| !slots.contains_key(monomial));
        let ancestry = Ancestry::new(unknown, |monomial| slots.contains_key(monomial));
        options.afford(
            (ancestry.nodes.len() * length * ring.bytes()) as f64,
            || format!("reducing {} monomials", ancestry.nodes.len()),
        )?;
        let all = quotient.labels();
        let reduced = ancestry.descend(
            |monomial| quotient.coordinates(ring, slots[monomial], &all),
            |i, v| quotient.times(ring, i, v, &all, &all),
        );
        let (mut monomials, mut weights) =
            (Mat::with_rows(length), ring.zeros(reduced.len(), due.len()));
        for (j, generator) in due.iter().enumerate() {
            for (monomial, c) in &generator.0 {
                match slots.get(monomial) {
                    Some(&slot) => quotient.add_slot(ring, relations.col_mut(j), c, slot),
                    None => weights[(ancestry.index[monomial], j)] = c.clone(),
                }
            }
        }
        let used = nonzero_rows(ring, &weights);
        used.iter()
            .for_each(|&node| monomials.push_col(&reduced[node]));
        ring.accumulate(
            relations.view_mut(),
            Sign::Plus,
            monomials.view(),
            weights.select_rows(&used).view(),
        );
        Ok(relations)
    }

    /// Reduces the generators and some commutators, highest degree first. Each degree gets as many pivots as
    /// `ranks` says or, with none, as many as stand out from the rounding.
    pub fn eliminate(
        &self,
        commutators: &[Commutator],
        ranks: Option<&[usize]>,
        options: &Options,
    ) -> Result<Echelon<A::Elem>> {
        if ranks.is_some_and(|ranks| ranks.iter().all(|&rank| rank == 0)) {
            return Ok(Echelon::new(Vec::new(), Mat::with_rows(0)));
        }
        let (support, mut relations) = self.first_relations(options)?;
        self.build(commutators, &support, &mut relations);
        let mut echelon = Echelon::new(support, relations);
        let lowest = ranks.map_or(0, |ranks| {
            ranks
                .iter()
                .position(|&rank| rank > 0)
                .unwrap_or(ranks.len())
        });
        let scale = |level: Range<usize>| {
            let entries = self
                .quotient
                .rules
                .iter()
                .flat_map(|rule| rule.support.iter().zip(&rule.values));
            entries
                .filter(|(b, _)| level.contains(b))
                .map(|(_, x)| self.ring.size(x))
                .fold(0.0, f64::max)
        };
        for degree in (lowest..=self.degree()).rev() {
            // Errors grow with the rules, so the margin is generous.
            let noise = if ranks.is_none() && self.ring.reflects() {
                0.6 * self.ring.rounding() + scale(self.level(degree))
            } else {
                NEGLIGIBLE
            };
            echelon.eliminate(
                &self.ring,
                self.level(degree),
                ranks.map(|ranks| ranks[degree]),
                noise,
            )?;
        }
        echelon.remove(|pivot| pivot.is_none());
        Ok(echelon)
    }

    /// Ends the degree at hand with its reduced relations.
    pub fn close(&mut self, echelon: &Echelon<A::Elem>) {
        let (candidates, pivots) = (self.level(self.degree()), echelon.sorted_pivots());
        let falls = &pivots[..pivots.partition_point(|&(pivot, _)| pivot < candidates.start)];
        let Quotient {
            basis,
            table,
            rules,
            ..
        } = &mut self.quotient;
        if let Some(&(lowest, _)) = falls.first() {
            for &(pivot, j) in falls {
                let others = echelon
                    .free
                    .iter()
                    .zip(echelon.matrix.col(j))
                    .filter(|(_, c)| !self.ring.is_zero(c));
                let mut terms: Vec<_> = others
                    .map(|(&m, c)| (basis[m].clone(), c.clone()))
                    .chain([(basis[pivot].clone(), self.ring.one())])
                    .collect();
                terms.sort_by(|a, b| a.0.cmp(&b.0));
                self.generators.push(Sparse(terms));
            }
            let degree = basis[lowest].degree();
            self.has_fallen = true;
            basis.truncate(self.levels[degree].0);
            rules.truncate(self.levels[degree].1);
            self.levels.truncate(degree);
            table.iter_mut().for_each(|products| {
                products.truncate(self.levels.last().map_or(0, |level| level.0))
            });
            return;
        }
        let kept: Vec<_> = (0..basis.len())
            .filter(|m| pivots.binary_search_by_key(m, |pivot| pivot.0).is_err())
            .collect();
        let mut slots = vec![Slot::Basis(0); basis.len()];
        kept.iter()
            .enumerate()
            .for_each(|(b, &m)| slots[m] = Slot::Basis(b));
        let rows = nonzero_rows(&self.ring, &echelon.matrix);
        let support: Arc<[_]> = places(
            &kept,
            &rows
                .iter()
                .map(|&row| echelon.free[row])
                .collect::<Vec<_>>(),
        )
        .into();
        for &(pivot, j) in &pivots {
            slots[pivot] = Slot::Rule(rules.len());
            rules.push(Rule {
                support: support.clone(),
                values: rows
                    .iter()
                    .map(|&row| self.ring.neg(&echelon.matrix[(row, j)]))
                    .collect(),
            });
        }
        for slot in table.iter_mut().flatten() {
            if let Slot::Basis(m) = *slot {
                *slot = slots[m];
            }
        }
        let kept: Vec<_> = kept[candidates.start..]
            .iter()
            .map(|&m| basis[m].clone())
            .collect();
        basis.splice(candidates.start.., kept);
        self.done = basis.is_empty() || candidates.is_empty();
    }
}
