//! The normal form, degree by degree.
//!
//! At degree d the candidates are the multiples of the basis of degree d − 1. The relations among
//! them are the generators of degree d, and xᵢ·N(xⱼ·b) − xⱼ·N(xᵢ·b) for b of degree d − 2. Those
//! that are no pivot join the basis. A relation whose pivot has a lower degree *falls*: it is a new
//! generator, and the work resumes at that degree. Once no candidate is left and no relation, the
//! multiplication matrices commute, which by Mourrain's criterion makes N a normal form.

use super::algebra::Quotient;
use super::echelon::Echelon;
use super::eliminated::multiply_by_combination;
use super::levels::{Commutator, Levels, halves};
use super::ranks::{Rank, eliminate, noise, normalize, size_from_degree};
use super::rows::{labels_at, nonzero_rows, row_of, rows_in, rows_of};
use super::table::Slot;
use crate::error::Result;
use crate::kernel::{Arithmetic, Mat, NEGLIGIBLE, Sign};
use crate::lists::Listed;
use crate::options::Options;
use crate::poly::Sparse;

/// The bookkeeping of a relation costs as much as so many of its entries.
const ENTRIES_OF_OVERHEAD: usize = 64;

/// Moving an entry of a relation about costs as much as so many products.
const WORK_OF_AN_ENTRY: f64 = 64.0;

/// How many pivots each degree is to have. See [`Rank`].
#[derive(Clone, Copy)]
pub enum Pivots<'a> {
    /// So many, from degree 0 on.
    Known(&'a [usize]),
    Numerical,
    AtLeast,
}

/// How the products with a variable are found, once linear relations have eliminated it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Eliminated {
    /// As those of any other, so that a guide can tell which of their terms are zero.
    AsRelations,
    /// As combinations of the products with the others, which saves a candidate and a relation for
    /// each basis element.
    AsCombinations,
}

/// A normal form in the making. Each degree is opened, gets its relations, and is closed with them.
pub struct Border<A: Arithmetic> {
    pub ring: A,
    pub quotient: Quotient<A::Elem>,
    pub levels: Levels,
    /// The equations, and after them the relations that have fallen.
    generators: Vec<Sparse<A::Elem>>,
    equations: usize,
    eliminated: Eliminated,
    is_complete: bool,
}

impl<A: Arithmetic> Border<A> {
    pub fn new(ring: &A, variables: usize, mut equations: Vec<Sparse<A::Elem>>) -> Self {
        for f in &mut equations {
            normalize(ring, f, f.degree());
        }
        Self {
            ring: ring.clone(),
            quotient: Quotient::empty(variables),
            levels: Levels::default(),
            equations: equations.len(),
            generators: equations,
            eliminated: Eliminated::AsRelations,
            is_complete: false,
        }
    }

    /// The same, with another way to treat `eliminated` variables. A guide must have the same.
    pub fn with(self, eliminated: Eliminated) -> Self {
        Self { eliminated, ..self }
    }

    /// The degree at hand.
    pub fn degree(&self) -> usize {
        self.levels.degree()
    }

    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// Whether the work has ever resumed at a lower degree.
    pub fn has_fallen(&self) -> bool {
        self.generators.len() > self.equations
    }

    /// Reports the progress and opens the next degree, or says that the normal form is complete.
    pub fn advance(&mut self, options: &Options) -> Result<bool> {
        if self.is_complete {
            return Ok(false);
        }
        options.report("normal form", self.quotient.basis.len(), None)?;
        self.open(options)?;
        Ok(true)
    }

    /// Starts the next degree by listing its candidates.
    pub fn open(&mut self, options: &Options) -> Result<()> {
        let degree = self.levels.count();
        let Quotient { basis, table, .. } = &mut self.quotient;
        // A generator may hold any variable.
        let is_due = self.generators.iter().any(|f| f.degree() == degree);
        let mut idle = Vec::new();
        if self.eliminated == Eliminated::AsCombinations && degree > 1 && !is_due {
            idle = table.eliminated();
        }
        self.levels.open(basis, table, idle);
        let generators = self.generators.len();
        let bytes = self.ring.bytes();
        self.levels.afford(table, generators, bytes, options)
    }

    /// The commutators of this degree that are not zero by their form alone.
    pub fn commutators(&self) -> Vec<Commutator> {
        self.levels.commutators(&self.quotient.table)
    }

    /// The monomials that any relation of this degree may hold, and on them the generators of this
    /// degree, as columns. Once there is no candidate, all the higher generators come too.
    pub fn first_relations(&self, options: &Options) -> Result<(Vec<usize>, Mat<A::Elem>)> {
        let degree = self.degree();
        let is_last = self.levels.last().is_empty();
        let mut due = Vec::new();
        for f in &self.generators {
            if f.degree() == degree || (is_last && f.degree() > degree) {
                due.push(f);
            }
        }
        let generators = self.quotient.reduce(&self.ring, &due, options)?;
        let occurring = nonzero_rows(&self.ring, &generators);
        let support = self.levels.support(&self.quotient.table, &occurring);
        let relations = generators.select_rows(&support);
        Ok((support, relations))
    }

    /// Adds some commutators to `relations`, whose rows are the monomials `support`.
    pub fn append_commutators(
        &self,
        commutators: &[Commutator],
        support: &[usize],
        relations: &mut Mat<A::Elem>,
    ) {
        let Self { ring, quotient, .. } = self;
        let first = relations.cols;
        relations.cols += commutators.len();
        let entries = relations.rows * relations.cols;
        relations.data.resize(entries, ring.zero());

        let from = self.levels.factors(&quotient.table);
        for variable in 0..quotient.variables() {
            let mut halves = halves(commutators, variable, &quotient.table);
            // A variable times a basis element needs no product.
            halves.retain(|half| {
                let Slot::Basis(b) = half.factor else {
                    return true;
                };
                let product = quotient.table.products[variable][b];
                let relation = relations.col_mut(first + half.commutator);
                self.add_slot(relation, half.sign, product, support);
                false
            });
            if halves.is_empty() {
                continue;
            }
            let mut factors = Mat::with_rows(from.len());
            factors.data.reserve(from.len() * halves.len());
            for half in &halves {
                factors.push_col(&quotient.coordinates(ring, half.factor, &from));
            }
            let products = quotient.times(ring, variable, &factors, &from, support);
            for (k, half) in halves.iter().enumerate() {
                let relation = relations.col_mut(first + half.commutator);
                for (row, x) in products.col(k).iter().enumerate() {
                    if !ring.is_zero(x) {
                        relation[row] = ring.add_signed(&relation[row], half.sign, x);
                    }
                }
            }
        }
    }

    /// Adds ± a `slot` to a `relation` among the monomials `support`.
    fn add_slot(&self, relation: &mut [A::Elem], sign: Sign, slot: Slot, support: &[usize]) {
        let ring = &self.ring;
        match slot {
            Slot::Basis(b) => {
                let row = row_of(support, b);
                relation[row] = ring.add_signed(&relation[row], sign, &ring.one());
            }
            Slot::Rule(rule) => {
                let rows = rows_of(support, &self.quotient.table.supports[rule]);
                for (&row, x) in rows.iter().zip(&self.quotient.rules[rule]) {
                    relation[row] = ring.add_signed(&relation[row], sign, x);
                }
            }
        }
    }

    /// About how many products it took to find the relations of the degree at hand.
    pub fn work(&self, echelon: &Echelon<A::Elem>) -> f64 {
        let entries = echelon.matrix.cols * (echelon.matrix.rows + ENTRIES_OF_OVERHEAD);
        entries as f64 * (self.quotient.basis.len() as f64 / 4.0 + WORK_OF_AN_ENTRY)
    }

    /// The echelon form of the generators and some commutators, with the highest degree first.
    pub fn relations(
        &self,
        commutators: &[Commutator],
        pivots: Pivots<'_>,
        options: &Options,
    ) -> Result<Echelon<A::Elem>> {
        let Some(lowest) = pivots.lowest_degree() else {
            return Ok(Echelon::empty(Vec::new()));
        };
        let (support, mut relations) = self.first_relations(options)?;
        self.append_commutators(commutators, &support, &mut relations);
        let mut echelon = Echelon::new(support, relations);
        for degree in (lowest..=self.degree()).rev() {
            let monomials = self.levels.of_degree(degree);
            let rank = self.rank(pivots, degree);
            eliminate(&self.ring, &mut echelon, &monomials, rank)?;
        }
        echelon.take_open();
        Ok(echelon)
    }

    /// How many pivots one `degree` is to have.
    fn rank(&self, pivots: Pivots<'_>, degree: usize) -> Rank {
        match pivots {
            Pivots::Known(ranks) => Rank::Known(ranks[degree]),
            Pivots::AtLeast => Rank::AtLeast {
                noise: noise(&self.ring, self.size_of_rules(degree)),
            },
            Pivots::Numerical => {
                let mut scale = self.size_of_rules(degree);
                let noise = noise(&self.ring, scale);
                // Large solutions make large constants. Higher terms get no such allowance, as
                // the solutions multiply what is dropped there.
                if degree == 0 {
                    scale = scale.max(self.size_of_equations());
                }
                Rank::Numerical { noise, scale }
            }
        }
    }

    /// The size of the rules' terms of one `degree`, and at least that of the leading forms.
    fn size_of_rules(&self, degree: usize) -> f64 {
        let monomials = self.levels.of_degree(degree);
        let mut largest = 0.0_f64;
        for (rule, values) in self.quotient.rules.iter().enumerate() {
            let rows = rows_in(&self.quotient.table.supports[rule], &monomials);
            let (_, size) = self.ring.largest(&values[rows]);
            largest = largest.max(size);
        }
        largest
    }

    /// The size of the equations of the degree at hand.
    fn size_of_equations(&self) -> f64 {
        let mut largest = NEGLIGIBLE;
        for f in &self.generators[..self.equations] {
            if f.degree() == self.degree() {
                largest = largest.max(size_from_degree(&self.ring, f, 0));
            }
        }
        largest
    }

    /// Ends the degree at hand with its relations, none of which is open.
    pub fn close(&mut self, echelon: &Echelon<A::Elem>) {
        let candidates = self.levels.last();
        let pivots = echelon.pivot_monomials();
        let columns = echelon.sorted_pivots();
        let fallen = row_of(&pivots, candidates.start);
        if fallen > 0 {
            self.fall(echelon, &columns[..fallen]);
            return;
        }
        let rows = nonzero_rows(&self.ring, &echelon.matrix);
        for &(_, j) in &columns {
            let relation = echelon.matrix.col(j);
            let rule = rows.iter().map(|&row| self.ring.neg(&relation[row]));
            self.quotient.rules.push(rule.listed());
        }
        let Quotient { basis, table, .. } = &mut self.quotient;
        let support = labels_at(&echelon.free, &rows);
        self.levels.close(basis, table, &pivots, &support);
        self.is_complete = basis.is_empty() || candidates.is_empty();
        if !self.levels.idle.is_empty() {
            let factors: Vec<_> = self.levels.of_degree(self.degree() - 1).collect();
            for &variable in &self.levels.idle {
                multiply_by_combination(&self.ring, &mut self.quotient, variable, &factors);
            }
        }
    }

    /// Makes generators of the relations that have `fallen`, which are given by increasing pivot
    /// and column, and goes back to the degree of the first.
    fn fall(&mut self, echelon: &Echelon<A::Elem>, fallen: &[(usize, usize)]) {
        let Quotient {
            basis,
            table,
            rules,
        } = &mut self.quotient;
        for &(pivot, j) in fallen {
            let mut terms = Vec::new();
            for (row, c) in echelon.matrix.col(j).iter().enumerate() {
                if !self.ring.is_zero(c) {
                    terms.push((basis[echelon.free[row]].clone(), c.clone()));
                }
            }
            // The basis is increasing, and so are the terms.
            let place = terms.partition_point(|(monomial, _)| *monomial < basis[pivot]);
            terms.insert(place, (basis[pivot].clone(), self.ring.one()));
            self.generators.push(Sparse(terms));
        }
        let (lowest, _) = fallen[0];
        self.levels.go_back(basis[lowest].degree(), basis, table);
        rules.truncate(table.supports.len());
    }
}

impl Pivots<'_> {
    /// The lowest degree that may have a pivot.
    fn lowest_degree(self) -> Option<usize> {
        match self {
            Self::Known(ranks) => ranks.iter().position(|&rank| rank > 0),
            Self::Numerical | Self::AtLeast => Some(0),
        }
    }
}
