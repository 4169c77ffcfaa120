//! F4: a Gröbner basis for degrevlex, by reducing all the pairs of one degree in one matrix.

use super::columns::{Columns, Key, Keys};
use super::lanes::bytes_of_a_column;
use super::matrix::{Reducers, Row, SparseVector};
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
const WORK_OF_AN_ENTRY: f64 = 16.0;

/// Most matrices give fewer new polynomials than these. More are sought only once these are found.
const FIRST_COUNT: usize = 16;

/// A Gröbner basis in the making.
pub struct Basis<'a, S: LazySums> {
    field: &'a FiniteField<S>,
    options: &'a Options,
    /// The monomials of each polynomial, decreasing.
    supports: Vec<Vec<(Key, Monomial)>>,
    keys: Keys,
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
    /// The rows that gave new polynomials.
    rows: Vec<Row>,
    /// The column where each of those leads.
    leading: Vec<usize>,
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
            supports: vec![vec![(0, Monomial::one(variables))]],
            keys: Keys::new(variables, &mut Rng::with_seed(field.prime)),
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
        let values = terms.iter().rev().map(|(_, c)| c.clone());
        self.push(terms.iter().rev().map(|(m, _)| m), values.collect())
    }

    /// The same, from its decreasing `monomials` and their coefficients.
    fn push<'b>(
        &mut self,
        monomials: impl Iterator<Item = &'b Monomial>,
        values: Vec<S::Elem>,
    ) -> usize {
        let support = monomials.map(|monomial| (self.keys.of(monomial), monomial.clone()));
        self.supports.push(support.collect());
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
        let mut leading = Vec::new();
        let mut are_used = vec![false; reducers.width()];
        let mut rows = rows.into_iter();
        while rows.len() > 0 {
            self.report()?;
            let count = (FIRST_COUNT + 2 * needed.len())
                .min(S::LANES)
                .min(rows.len());
            let batch = reducers.independent(field, &self.coefficients, &mut rows, count, rng);
            for vector in
                reducers.towards_remainders(ring, &self.coefficients, &batch, &mut are_used)
            {
                let SparseVector { places, values } =
                    reducers.remainder(ring, &self.coefficients, &vector, &mut are_used);
                self.bytes += places.len() * (size_of::<(Key, Monomial)>() + ring.bytes());
                let new = Row {
                    polynomial: self.push(places.iter().map(|&j| &monomials[j as usize]), values),
                    columns: places,
                };
                let column = new.leading_column();
                reducers.0[column] = Some(new);
                are_used[column] = true;
                leading.push(column);
            }
            needed.extend(batch);
        }
        self.admit(first);
        // Each new polynomial took two passes over the matrix.
        let passes = 2.0 * needed.len() as f64 / S::GAIN_OF_LANES;
        self.work += reducers.entries() as f64 * (WORK_OF_AN_ENTRY + passes);
        reducers.retain(&are_used);
        self.bytes += reducers.bytes();
        Ok(Some(Round {
            reducers,
            rows: needed,
            leading,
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
        indices.arrange_by(|&a, &b| self.leading(b).cmp(self.leading(a)));
        for index in indices {
            let monomial = self.leading(index).clone();
            self.pairs.insert(Leader { index, monomial });
        }
    }

    fn leading(&self, polynomial: usize) -> &Monomial {
        &self.supports[polynomial][0].1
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
        let each = 2 * size_of::<(Monomial, Option<Row>)>() + bytes_of_a_column(&self.field.ring);
        let bytes = self.bytes + entries * size_of::<u32>() + width * each;
        self.options.afford(bytes as f64, || {
            format!("a Gröbner basis with a matrix of over {width} columns")
        })
    }

    /// The multiple of a polynomial with this `leading` monomial.
    fn row(&self, polynomial: usize, leading: &Monomial, columns: &mut Columns) -> Row {
        let exponents = leading.0.iter().zip(&self.leading(polynomial).0);
        let factor = Monomial(exponents.map(|(a, b)| a - b).collect());
        let shift = self.keys.of(&factor);
        let place = |(key, monomial): &(Key, Monomial)| {
            columns.place(key.wrapping_add(shift), || monomial.times(&factor))
        };
        Row {
            polynomial,
            columns: self.supports[polynomial].iter().map(place).collect(),
        }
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
    /// Adds the `coefficients` of its new polynomials modulo another prime. `None` if one leads
    /// elsewhere, or has a term that the first prime did not.
    pub fn replay<S: LazySums>(
        &self,
        ring: &S,
        coefficients: &mut Vec<Vec<S::Elem>>,
    ) -> Option<()> {
        let reducers = &self.reducers;
        let are_used = &mut vec![false; reducers.width()];
        for (rows, leading) in self
            .rows
            .chunks(S::LANES)
            .zip(self.leading.chunks(S::LANES))
        {
            let vectors = reducers.towards_remainders(ring, coefficients, rows, are_used);
            for (vector, &column) in vectors.iter().zip(leading) {
                let remainder = reducers.remainder(ring, coefficients, vector, are_used);
                coefficients.push(on_columns(ring, remainder, reducers.0[column].as_ref()?)?);
            }
        }
        Some(())
    }
}

/// The monic multiple of a `remainder`, if it has the columns of this `row` or fewer, and its first.
fn on_columns<S: LazySums>(
    ring: &S,
    remainder: SparseVector<S::Elem>,
    row: &Row,
) -> Option<Vec<S::Elem>> {
    let mut terms = remainder.places.iter().zip(remainder.values).peekable();
    let mut values = Vec::with_capacity(row.columns.len());
    for column in &row.columns {
        let term = terms.next_if(|&(place, _)| place == column);
        values.push(term.map_or(ring.zero(), |(_, value)| value));
    }
    let fits = terms.next().is_none() && !ring.is_zero(&values[0]);
    fits.then(|| monic(ring, values))
}
