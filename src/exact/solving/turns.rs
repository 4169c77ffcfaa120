//! The exact route, in turns with a normal form of higher and higher precision.
//!
//! Neither way knows its cost beforehand. So before the matrices get wider, the exact route gets
//! as many primes as they are likely to cost. Once it is done, it takes over.

use std::cell::{OnceCell, RefCell};

use super::problem::Problem;
use crate::ball::Gaussian;
use crate::driver::{Ladder, WorkingDigits};
use crate::error::{ErrorKind, Result};
use crate::exact::complex::{gaussian, is_irrational};
use crate::exact::equations::ExactEquations;
use crate::exact::expression::{Expression, bits};
use crate::exact::irrational::solutions_in_balls;
use crate::field::{Field, FinitePrecisionField, Geometry};
use crate::options::{Construction, Method, Options};
use crate::parametrization::{ComplexPoints, Lifting, Parametrization, Points};
use crate::poly::Sparse;
use crate::quotient::{bezout, unlucky};
use crate::random::Rng;
use crate::request::Request;
use crate::shadow::Shadow;
use crate::solver::Recipe;

/// Matrices of w words cost about as much as this many times w² primes.
const PRIMES_PER_SQUARE_WORD: f64 = 8.0;

/// Past this, more solutions at infinity say little more about the cost of a normal form.
const LARGEST_EXCESS: f64 = 8.0;

/// A system with fewer solutions than Bézout's number may take so many times fewer primes than a
/// dense one, as symmetric ones do.
const MOST_SAVING: f64 = 64.0;

/// The bits of a numerator that one prime gives, as it must also give those of the denominator.
const BITS_PER_PRIME: f64 = 25.0;

/// The exact route for one system, as far as it has come.
pub struct ExactRoute<'a> {
    equations: &'a ExactEquations,
    coefficients: Coefficients,
    shadow: &'a dyn Shadow,
    recipe: Recipe<'a>,
    seed: u64,
    work: RefCell<Option<Work<'a>>>,
    outcome: OnceCell<Result<Parametrization>>,
}

/// Which numbers of a field the exact route can take.
#[derive(Clone, Copy)]
enum Coefficients {
    Gaussian,
    Rational,
    /// The field has a positive characteristic.
    None,
}

struct Work<'a> {
    lifting: Lifting<'a>,
    rng: Rng,
    primes: usize,
    /// With fewer than these to spend, it is not worth starting.
    fewest_primes: f64,
}

impl<'a> ExactRoute<'a> {
    /// It does no work yet.
    pub fn new<F: FinitePrecisionField>(problem: &'a Problem<F>) -> Self {
        let coefficients = if !F::Geometry::ULTRAMETRIC {
            Coefficients::Gaussian
        } else if problem.field.characteristic() == 0 {
            Coefficients::Rational
        } else {
            Coefficients::None
        };
        Self {
            equations: &problem.equations,
            coefficients,
            shadow: &*problem.shadow,
            recipe: problem.recipe(),
            seed: problem.seed,
            work: RefCell::new(None),
            outcome: OnceCell::new(),
        }
    }

    /// Goes on until it is done or has had so many `primes` in all.
    pub fn take_turn(&self, primes: f64) -> Result<Option<&Parametrization>> {
        if !self.competes()? {
            return Ok(None);
        }
        match self.advance(primes) {
            // What the exact route cannot take, or cannot fit in memory, is left to the matrices.
            Err(error) if matches!(error.kind(), ErrorKind::Field | ErrorKind::Limit) => Ok(None),
            outcome => outcome,
        }
    }

    /// Goes on to the end, and to the solutions in C.
    pub fn finish(&self) -> Result<Box<dyn Points>> {
        let Self { equations, .. } = self;
        let options = self.recipe.options;
        if equations
            .coefficients()
            .any(|c| is_irrational(c, &equations.binding))
        {
            return Ok(Box::new(solutions_in_balls(
                equations, !self.seed, options,
            )?));
        }
        let parametrization = self.advance(f64::INFINITY)?.ok_or_else(unlucky)?;
        Ok(Box::new(ComplexPoints::new(
            parametrization.clone(),
            options,
        )?))
    }

    /// About how many times dearer the solutions at infinity make a normal form by degrees, which
    /// meets monomials for them too: Bézout's number over that of the solutions, within bounds.
    pub fn excess(&self) -> Result<f64> {
        let solutions = self.shadow.basis()?.len().max(1) as f64;
        let excess = bezout(self.equations.polynomials()) / solutions;
        Ok(excess.clamp(1.0, LARGEST_EXCESS))
    }

    /// A cheap sign of solutions at infinity: most equations have no power of one variable among
    /// their terms of highest degree.
    pub fn suggests_excess(&self) -> bool {
        let polynomials = self.equations.polynomials();
        let mixed = polynomials.filter(|f| !leads_with_a_power(f)).count();
        2 * mixed > self.equations.list.len()
    }

    fn competes(&self) -> Result<bool> {
        let options = self.recipe.options;
        // A method or a construction that was asked for is one of matrices.
        let is_free = options.method == Method::Auto && options.construction == Construction::Auto;
        if !is_free || matches!(self.coefficients, Coefficients::None) {
            return Ok(false);
        }
        // One polynomial with simple roots is its own parametrization.
        Ok(self.recipe.variables > 1 || self.shadow.multiplicities()?.has_multiple_root())
    }

    fn advance(&self, primes: f64) -> Result<Option<&Parametrization>> {
        if self.outcome.get().is_none()
            && let Some(outcome) = self.lift(primes).transpose()
        {
            self.outcome.get_or_init(|| outcome);
            self.work.take();
        }
        let outcome = self.outcome.get().map(Result::as_ref).transpose();
        outcome.map_err(Clone::clone)
    }

    fn lift(&self, primes: f64) -> Result<Option<Parametrization>> {
        let mut work = self.work.borrow_mut();
        let work = match &mut *work {
            Some(work) => work,
            none => none.insert(self.start()?),
        };
        if primes < work.fewest_primes {
            return Ok(None);
        }
        while (work.primes as f64) < primes {
            work.primes += 1;
            if let Some(parametrization) = work.lifting.step(&mut work.rng)? {
                return Ok(Some(parametrization));
            }
        }
        Ok(None)
    }

    fn start(&self) -> Result<Work<'a>> {
        let mut equations = Vec::new();
        for polynomial in self.equations.polynomials() {
            equations.push(
                polynomial.try_map(|c| match (c.as_rational(), self.coefficients) {
                    (Some(rational), _) => Ok(Gaussian::real(rational)),
                    (None, Coefficients::Gaussian) => gaussian(c, &self.equations.binding),
                    (None, _) => ErrorKind::Field.refuse("a coefficient is not rational"),
                })?,
            );
        }
        let Recipe {
            variables,
            groebner,
            options,
            ..
        } = self.recipe;
        Ok(Work {
            lifting: Lifting::new(variables, &equations, groebner, options)?,
            rng: Rng::with_seed(!self.seed),
            primes: 0,
            fewest_primes: fewest_primes(&equations, self.shadow.basis()?.len()),
        })
    }
}

fn leads_with_a_power(f: &Sparse<Expression>) -> bool {
    let degree = f.degree() as u32;
    f.0.iter().any(|(monomial, _)| monomial.0.contains(&degree))
}

/// For dense equations, the arithmetic form of Bézout's theorem gives the length of the rationals.
fn fewest_primes(equations: &[Sparse<Gaussian>], solutions: usize) -> f64 {
    let mut bits_per_solution = 0.0;
    for f in equations {
        let lengths = f.coefficients().map(|c| bits(&c.re).max(bits(&c.im)));
        bits_per_solution += lengths.max().unwrap_or(0) as f64 / f.degree().max(1) as f64;
    }
    let solutions = solutions as f64;
    let if_dense = bits_per_solution * solutions / BITS_PER_PRIME;
    if solutions < bezout(equations) {
        if_dense / MOST_SAVING
    } else {
        if_dense
    }
}

/// What finds the candidates in a field with a valuation, and with how many digits.
#[derive(Clone, Copy)]
pub enum CandidateSource<'a> {
    Matrices(i64),
    ExactRoute(&'a Parametrization, i64),
}

impl CandidateSource<'_> {
    pub fn digits(self) -> i64 {
        let (Self::Matrices(digits) | Self::ExactRoute(_, digits)) = self;
        digits
    }
}

/// The ladder of such a field: matrices of more and more digits, until the exact route is done.
#[derive(Clone, Copy)]
pub struct Turns<'a, 'b> {
    pub digits: WorkingDigits,
    /// How many of them one word holds.
    pub word: i64,
    pub route: &'a ExactRoute<'b>,
}

impl<'a> Turns<'a, '_> {
    /// The same source, unless it is one of matrices and the exact route is done for their cost.
    pub fn challenge(&self, source: CandidateSource<'a>) -> Result<CandidateSource<'a>> {
        let CandidateSource::Matrices(digits) = source else {
            return Ok(source);
        };
        let words = digits as f64 / self.word as f64;
        let primes = PRIMES_PER_SQUARE_WORD * words * words * self.route.excess()?;
        let Some(parametrization) = self.route.take_turn(primes)? else {
            return Ok(source);
        };
        if parametrization.degree() != self.route.shadow.basis()?.len() {
            return Err(unlucky());
        }
        Ok(CandidateSource::ExactRoute(parametrization, digits))
    }
}

impl<'a> Ladder for Turns<'a, '_> {
    type Precision = CandidateSource<'a>;

    fn lowest(&self) -> CandidateSource<'a> {
        CandidateSource::Matrices(self.digits.lowest())
    }

    fn above(
        &self,
        source: CandidateSource<'a>,
        request: &Request,
    ) -> Result<Option<CandidateSource<'a>>> {
        let Some(higher) = self.digits.above(source.digits(), request)? else {
            return Ok(None);
        };
        Ok(Some(match source {
            CandidateSource::Matrices(_) => self.challenge(CandidateSource::Matrices(higher))?,
            CandidateSource::ExactRoute(parametrization, _) => {
                CandidateSource::ExactRoute(parametrization, higher)
            }
        }))
    }

    fn announce(&self, source: CandidateSource<'a>, options: &Options) -> Result<()> {
        self.digits.announce(source.digits(), options)
    }
}
