//! Linear equations with rational coefficients, solved for as many unknowns as they determine.

use std::collections::BTreeSet;

use dashu_int::{IBig, UBig};

use crate::error::Result;
use crate::field::Rational;
use crate::input::{ExactEquations, Expression, Powers, Term};
use crate::kernel::{Mat, NEGLIGIBLE, Word};
use crate::linalg::{Pivoting, WorkingQr};
use crate::lists::Arrange;
use crate::modular::dixon::{IndependentRows, Row, image};
use crate::options::Options;
use crate::poly::{Monomial, Sparse, common_denominator, numerator_over, random_prime};
use crate::random::Rng;

/// The bytes for each entry of the matrix: it, its transpose and their factors.
const BYTES_PER_ENTRY: f64 = 40.0;

/// The bytes for each entry of a right-hand side, with the short numbers that go with it.
const BYTES_PER_VALUE: f64 = 400.0;

/// What the constant term of an equation that is solved may be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Constants {
    /// Then a substitution keeps real points real, and conjugates conjugate.
    Rational,
    /// Any sum of terms in the constants of the field, such as t.
    Any,
}

/// The solutions of some independent linear equations.
pub struct AffineSpace {
    /// The places of those equations.
    pub solved: Vec<usize>,
    /// The unknowns that stay, increasing. There is at least one, even if it has a value.
    pub kept: Vec<usize>,
    /// Each unknown as a polynomial in those, with a constant term even if that is zero.
    pub values: Vec<Sparse<Expression>>,
}

/// Σ aⱼ·xⱼ + Σ bₖ·mₖ = 0, with integers a and b, and monomials m in the constants.
struct LinearEquation {
    place: usize,
    unknowns: Row,
    constants: Vec<(Powers, IBig)>,
}

impl LinearEquation {
    /// `None` unless `f` is one. Each unknown goes to its entry in `columns`.
    fn new(
        place: usize,
        f: &Sparse<Expression>,
        columns: &[usize],
        allowed: Constants,
    ) -> Option<Self> {
        let mut unknowns = Vec::new();
        let mut constants = Vec::new();
        for (monomial, c) in &f.0 {
            match monomial.first_variable() {
                Some(variable) => unknowns.push((columns[variable], c.as_rational()?)),
                None if allowed == Constants::Any && c.denominator.is_none() => {
                    let terms = c.numerator.terms.iter();
                    constants.extend(terms.map(|t| (t.powers.clone(), t.coefficient.clone())));
                }
                None => constants.push((Powers::new(), c.as_rational()?)),
            }
        }
        let weights = unknowns.iter().map(|(_, c)| c);
        let common = common_denominator(weights.chain(constants.iter().map(|(_, c)| c)));
        Some(Self {
            place,
            unknowns: cleared(unknowns, &common),
            constants: cleared(constants, &common),
        })
    }
}

fn cleared<K>(terms: Vec<(K, Rational)>, common: &UBig) -> Vec<(K, IBig)> {
    let over = |(key, c)| (key, numerator_over(&c, common));
    terms.into_iter().map(over).collect()
}

impl AffineSpace {
    /// Solves over the prime field of the `characteristic`. `None` if no equation is linear, or if
    /// the others are too few for the unknowns that would stay.
    pub fn new(
        equations: &ExactEquations,
        characteristic: u64,
        constants: Constants,
        options: &Options,
    ) -> Result<Option<Self>> {
        let variables = equations.variables.len();
        let order = least_used_first(equations);
        let mut columns = vec![0; variables];
        for (column, &variable) in order.iter().enumerate() {
            columns[variable] = column;
        }
        let mut linear = Vec::new();
        for (place, f) in equations.polynomials().enumerate() {
            if f.degree() == 1 {
                linear.extend(LinearEquation::new(place, f, &columns, constants));
            }
        }
        let others = equations.list.len() - linear.len();
        options.afford(BYTES_PER_ENTRY * (linear.len() * variables) as f64, || {
            format!("{} linear equations", linear.len())
        })?;

        // At an unlucky prime fewer equations seem independent, and the rest just stay equations.
        let ring = Word::field(match characteristic {
            0 => random_prime(&mut Rng::with_seed(options.seed)),
            prime => prime,
        });
        let linear = independent(&ring, linear, variables);
        if linear.is_empty() || linear.len() + others < variables {
            return Ok(None);
        }
        let rows: Vec<_> = linear.iter().map(|f| f.unknowns.clone()).collect();
        let matrix = IndependentRows::new(&ring, &rows, variables);
        let mut free: Vec<_> = matrix.free_columns().iter().map(|&j| order[j]).collect();
        free.sort_unstable();

        let sides = RightSides::new(&linear, free.iter().map(|&x| columns[x]).collect());
        options.afford(BYTES_PER_VALUE * (variables * sides.count()) as f64, || {
            "the solutions of the linear equations".into()
        })?;
        let b = sides.of(&linear);
        let x = match characteristic {
            0 => matrix.solve(&b, options)?,
            _ => matrix.solve_modulo_prime(&b).map(|&x| x.into()),
        };
        Ok(Some(Self {
            solved: linear.iter().map(|f| f.place).collect(),
            values: columns.iter().map(|&j| sides.value(&x, j)).collect(),
            kept: if free.is_empty() { vec![0] } else { free },
        }))
    }
}

/// The unknowns by their total degree in the nonlinear terms: the first are cheapest to replace.
fn least_used_first(equations: &ExactEquations) -> Vec<usize> {
    let mut uses = vec![0; equations.variables.len()];
    for Sparse(terms) in equations.polynomials().filter(|f| f.degree() > 1) {
        for (Monomial(exponents), _) in terms {
            for (sum, &exponent) in uses.iter_mut().zip(exponents) {
                *sum += u64::from(exponent);
            }
        }
    }
    let mut order: Vec<_> = (0..uses.len()).collect();
    order.arrange_by_key(|&variable| uses[variable]);
    order
}

/// As many of the equations as are independent in their unknowns, modulo a prime.
fn independent(ring: &Word, mut all: Vec<LinearEquation>, variables: usize) -> Vec<LinearEquation> {
    let rows: Vec<_> = all.iter().map(|f| f.unknowns.clone()).collect();
    let transpose = image(ring, &rows, variables).transpose();
    let factors = WorkingQr::up_to_rank(ring, transpose, Pivoting::Largest, NEGLIGIBLE);
    let pivots = &factors.columns[..factors.rank];
    let places: BTreeSet<_> = pivots.iter().map(|&i| all[i].place).collect();
    all.retain(|f| places.contains(&f.place));
    all
}

/// What is moved to the right of the equations: a column for each free unknown, then one for each
/// monomial in the constants.
struct RightSides {
    free_columns: Vec<usize>,
    /// Increasing.
    monomials: Vec<Powers>,
}

impl RightSides {
    fn new(equations: &[LinearEquation], free_columns: Vec<usize>) -> Self {
        let terms = equations.iter().flat_map(|f| &f.constants);
        let monomials: BTreeSet<_> = terms.map(|(powers, _)| powers.clone()).collect();
        Self {
            free_columns,
            monomials: monomials.into_iter().collect(),
        }
    }

    fn count(&self) -> usize {
        self.free_columns.len() + self.monomials.len()
    }

    fn of(&self, equations: &[LinearEquation]) -> Mat<IBig> {
        let mut b = Mat::filled(equations.len(), self.count(), IBig::ZERO);
        for (i, f) in equations.iter().enumerate() {
            for (column, c) in &f.unknowns {
                if let Some(j) = self.free_columns.iter().position(|free| free == column) {
                    b[(i, j)] -= c;
                }
            }
            for (powers, c) in &f.constants {
                let place = self.monomials.partition_point(|other| other < powers);
                b[(i, self.free_columns.len() + place)] -= c;
            }
        }
        b
    }

    /// The unknown of one `column` in terms of the free ones, where `x` solves for these sides.
    fn value(&self, x: &Mat<Rational>, column: usize) -> Sparse<Expression> {
        let free = self.free_columns.len();
        let mut constant = Expression::default();
        for (j, powers) in (free..).zip(&self.monomials) {
            if !x[(column, j)].is_zero() {
                constant.numerator.terms.push(Term {
                    powers: powers.clone(),
                    coefficient: x[(column, j)].clone(),
                });
            }
        }
        let one = Monomial::one(free.max(1));
        let mut terms = vec![(one.clone(), constant)];
        for j in (0..free).rev() {
            if self.free_columns[j] == column {
                terms.push((one.times_variable(j), Expression::number(Rational::ONE)));
            } else if !x[(column, j)].is_zero() {
                let weight = Expression::number(x[(column, j)].clone());
                terms.push((one.times_variable(j), weight));
            }
        }
        Sparse(terms)
    }
}
