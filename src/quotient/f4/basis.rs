//! F4: a Gröbner basis for degrevlex, by reducing all the pairs of one degree in one matrix.

use super::matrix::{Coefficients, Reducers, Row};
use super::pairs::{Leader, Pair, Pairs};
use super::sums::LazySums;
use crate::error::Result;
use crate::lists::Arrange;
use crate::options::Options;
use crate::poly::{FiniteField, Monomial, MonomialMap, Sparse};
use crate::quotient::staircase::Staircase;
use crate::random::Rng;

/// The index of the polynomial 1. It is no part of the basis, but its multiples are rows.
pub const ONE: usize = 0;

/// To place an entry of a matrix costs about as much as so many products.
const WORK_OF_AN_ENTRY: f64 = 32.0;

/// A Gröbner basis in the making.
pub struct Basis<'a, S: LazySums> {
    field: &'a FiniteField<S>,
    options: &'a Options,
    /// The monomials of each polynomial, decreasing.
    supports: Vec<Vec<Monomial>>,
    pub coefficients: Vec<Vec<S::Elem>>,
    pub pairs: Pairs,
    /// About the memory of the polynomials and of the rounds so far.
    bytes: usize,
    /// About how many products the rounds so far have cost.
    pub work: f64,
}

/// The multiple of a polynomial that has some leading monomial.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Multiple {
    pub leading: Monomial,
    pub polynomial: usize,
}

/// Some rows, and a reducer for each of their monomials that can have one, and so on.
pub struct Matrix {
    /// That of each column.
    pub monomials: Vec<Monomial>,
    pub rows: Vec<Row>,
    pub reducers: Reducers,
}

/// What one matrix needed.
pub struct Round {
    reducers: Reducers,
    /// The rows that gave new polynomials, each with the column where that leads.
    rows: Vec<(Row, usize)>,
}

/// The coefficients of 1, and then of the equations.
pub fn first_coefficients<S: LazySums>(
    ring: &S,
    equations: &[Sparse<S::Elem>],
) -> Vec<Vec<S::Elem>> {
    let mut coefficients = vec![vec![ring.one()]];
    for Sparse(terms) in equations {
        coefficients.push(monic(
            ring,
            terms.iter().rev().map(|(_, c)| c.clone()).collect(),
        ));
    }
    coefficients
}

fn monic<S: LazySums>(ring: &S, mut values: Vec<S::Elem>) -> Vec<S::Elem> {
    let leading = values[0].clone();
    ring.divide(&mut values, &leading);
    values
}

impl<'a, S: LazySums> Basis<'a, S> {
    /// No equation may be zero, or have a term that is.
    pub fn new(
        field: &'a FiniteField<S>,
        variables: usize,
        equations: &[Sparse<S::Elem>],
        options: &'a Options,
    ) -> Self {
        let mut basis = Self {
            field,
            options,
            supports: vec![vec![Monomial::one(variables)]],
            coefficients: first_coefficients(&field.ring, &[]),
            pairs: Pairs::default(),
            bytes: 0,
            work: 0.0,
        };
        basis.adjoin(equations);
        basis
    }

    /// Adds more such equations.
    pub fn adjoin(&mut self, equations: &[Sparse<S::Elem>]) {
        let first = self.supports.len();
        for f in equations {
            self.keep(f);
        }
        self.admit(first);
    }

    /// The index of a new monic polynomial, which is no part of the basis until it is admitted.
    pub fn keep(&mut self, Sparse(terms): &Sparse<S::Elem>) -> usize {
        let (support, values) = terms.iter().rev().cloned().unzip();
        self.supports.push(support);
        self.coefficients.push(monic(&self.field.ring, values));
        self.supports.len() - 1
    }

    /// With its standard monomials not yet listed.
    pub fn staircase(&self) -> Staircase {
        let leaders = self.pairs.leaders.iter();
        Staircase {
            leading: leaders.map(|leader| leader.monomial.clone()).collect(),
            standard: Vec::new(),
        }
    }

    pub fn complete(&mut self, rng: &mut Rng) -> Result<()> {
        while self.advance(rng)?.is_some() {}
        Ok(())
    }

    /// Reduces the pairs of the lowest degree. `None` if the basis is complete.
    pub fn advance(&mut self, rng: &mut Rng) -> Result<Option<Round>> {
        let pairs = self.pairs.take_lowest();
        if pairs.is_empty() {
            return Ok(None);
        }
        let Matrix {
            monomials,
            rows,
            mut reducers,
        } = self.matrix_of_pairs(pairs)?;

        let field = self.field;
        let ring = &field.ring;
        let first = self.supports.len();
        let mut needed = Vec::new();
        let mut are_used = vec![false; reducers.width()];
        let mut form = reducers.annihilator(field, &self.coefficients, rng);
        for row in rows {
            if ring.is_zero(&row.pair(ring, &self.coefficients, &form)) {
                continue;
            }
            self.report()?;
            let remainder = reducers.remainder(ring, &self.coefficients, &row, &mut are_used);
            let new = Row {
                polynomial: self.supports.len(),
                columns: remainder.places,
            };
            let support = new.columns.iter().map(|&j| monomials[j as usize].clone());
            self.supports.push(support.collect());
            self.coefficients.push(monic(ring, remainder.values));
            self.bytes += new.columns.len() * (size_of::<Monomial>() + ring.bytes());

            let column = new.leading_column();
            reducers.0[column] = Some(new);
            are_used[column] = true;
            needed.push((row, column));
            form = reducers.annihilator(field, &self.coefficients, rng);
        }
        self.admit(first);
        // Each new polynomial took two passes over the matrix.
        self.work += reducers.entries() as f64 * (WORK_OF_AN_ENTRY + 2.0 * needed.len() as f64);
        reducers.retain(&are_used);
        self.bytes += reducers.bytes();
        Ok(Some(Round {
            reducers,
            rows: needed,
        }))
    }

    fn report(&self) -> Result<()> {
        let polynomials = self.supports.len() - 1;
        self.options.report("Gröbner basis", polynomials, None)
    }

    /// Makes the pairs of the polynomials from the index `first` on. The largest go first, so that
    /// those that divide them then take their place.
    fn admit(&mut self, first: usize) {
        let mut indices: Vec<_> = (first..self.supports.len()).collect();
        indices.arrange_by(|&a, &b| self.supports[b][0].cmp(&self.supports[a][0]));
        for index in indices {
            let monomial = self.supports[index][0].clone();
            self.pairs.insert(Leader { index, monomial });
        }
    }

    /// Of the multiples with one lcm, the first reduces the others.
    fn matrix_of_pairs(&self, pairs: Vec<Pair>) -> Result<Matrix> {
        let mut multiples = Vec::new();
        for Pair { members, lcm } in pairs {
            for polynomial in members {
                multiples.push(Multiple {
                    leading: lcm.clone(),
                    polynomial,
                });
            }
        }
        multiples.sort();
        multiples.dedup();
        let mut reducers = MonomialMap::default();
        let mut rows = Vec::new();
        for run in multiples.chunk_by(|a, b| a.leading == b.leading) {
            reducers.insert(run[0].leading.clone(), run[0].polynomial);
            rows.extend_from_slice(&run[1..]);
        }
        self.matrix(&rows, &reducers)
    }

    /// Faugère's symbolic preprocessing. For some monomials the reducer is `given`.
    pub fn matrix(&self, multiples: &[Multiple], given: &MonomialMap<usize>) -> Result<Matrix> {
        let mut columns = Columns::default();
        let mut rows = Vec::new();
        for Multiple {
            leading,
            polynomial,
        } in multiples
        {
            rows.push(self.row(*polynomial, leading, &mut columns));
        }
        let mut reducers = Vec::new();
        let mut entries: usize = rows.iter().map(|row| row.columns.len()).sum();
        while let Some(monomial) = columns.monomials.get(reducers.len()).cloned() {
            self.report()?;
            self.afford(entries, columns.monomials.len())?;
            let polynomial = given.get(&monomial).copied();
            let polynomial = polynomial.or_else(|| self.pairs.divisor(&monomial));
            let reducer = polynomial.map(|index| self.row(index, &monomial, &mut columns));
            entries += reducer.as_ref().map_or(0, |row| row.columns.len());
            reducers.push(reducer);
        }
        Ok(sorted(columns.monomials, rows, reducers))
    }

    fn afford(&self, entries: usize, width: usize) -> Result<()> {
        let bytes_of_a_column = 2 * size_of::<(Monomial, Option<Row>)>();
        let bytes = self.bytes + entries * size_of::<u32>() + width * bytes_of_a_column;
        self.options.afford(bytes as f64, || {
            format!("a Gröbner basis with a matrix of over {width} columns")
        })
    }

    /// The multiple of a polynomial with this `leading` monomial.
    fn row(&self, polynomial: usize, leading: &Monomial, columns: &mut Columns) -> Row {
        let support = &self.supports[polynomial];
        let exponents = leading.0.iter().zip(&support[0].0);
        let factor = Monomial(exponents.map(|(a, b)| a - b).collect());
        let products = support.iter().map(|monomial| monomial.times(&factor));
        Row {
            polynomial,
            columns: products.map(|product| columns.place(product)).collect(),
        }
    }
}

/// Monomials, numbered as they come.
#[derive(Default)]
struct Columns {
    monomials: Vec<Monomial>,
    places: MonomialMap<u32>,
}

impl Columns {
    fn place(&mut self, monomial: Monomial) -> u32 {
        *self.places.entry(monomial).or_insert_with_key(|monomial| {
            self.monomials.push(monomial.clone());
            self.monomials.len() as u32 - 1
        })
    }
}

/// The matrix with its columns in decreasing order.
fn sorted(monomials: Vec<Monomial>, mut rows: Vec<Row>, mut reducers: Vec<Option<Row>>) -> Matrix {
    let mut order = Monomial::increasing(&monomials);
    order.reverse();
    let mut places = vec![0; order.len()];
    for (new, &old) in order.iter().enumerate() {
        places[old] = new as u32;
    }
    for row in rows.iter_mut().chain(reducers.iter_mut().flatten()) {
        for column in &mut row.columns {
            *column = places[*column as usize];
        }
    }
    Matrix {
        monomials: order.iter().map(|&old| monomials[old].clone()).collect(),
        rows,
        reducers: Reducers(order.iter().map(|&old| reducers[old].take()).collect()),
    }
}

impl Round {
    /// How many polynomials it adds.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// The new polynomial of this `index` modulo another prime, once those before it are known.
    /// `None` if it leads elsewhere, or has a term that the first prime did not.
    pub fn replay<S: LazySums>(
        &self,
        ring: &S,
        coefficients: &Coefficients<S::Elem>,
        index: usize,
    ) -> Option<Vec<S::Elem>> {
        let (row, leading) = &self.rows[index];
        let mut are_used = vec![false; self.reducers.width()];
        let remainder = self
            .reducers
            .remainder(ring, coefficients, row, &mut are_used);
        let columns = &self.reducers.0[*leading].as_ref()?.columns;
        let mut terms = remainder.places.iter().zip(remainder.values).peekable();
        let mut values = Vec::with_capacity(columns.len());
        for column in columns {
            let term = terms.next_if(|&(place, _)| place == column);
            values.push(term.map_or(ring.zero(), |(_, value)| value));
        }
        let fits = terms.next().is_none() && !ring.is_zero(&values[0]);
        fits.then(|| monic(ring, values))
    }
}
