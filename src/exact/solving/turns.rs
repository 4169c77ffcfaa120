//! The exact route, in turns with a normal form of higher and higher precision.
//!
//! Neither way knows its cost beforehand. So before the matrices get wider, the exact route gets
//! as many primes as they are likely to cost. Where relations may fall, a normal form can cost far
//! more than its size suggests, so there the exact route also keeps pace with it, degree by degree.
//! Once it is done, it takes over.

use std::cell::{Cell, OnceCell, RefCell};

use super::problem::Problem;
use crate::ball::Gaussian;
use crate::driver::{Ladder, WorkingDigits};
use crate::error::{ErrorKind, Result};
use crate::exact::complex::{gaussian, is_irrational};
use crate::exact::equations::ExactEquations;
use crate::exact::expression::{Expression, bits};
use crate::exact::irrational::solutions_in_balls;
use crate::exact::summary::FieldSummary;
use crate::field::FinitePrecisionField;
use crate::options::{Construction, Method, Options};
use crate::parametrization::{ComplexPoints, Lifting, Parametrization, Points};
use crate::poly::Sparse;
use crate::quotient::{bezout, unlucky};
use crate::random::Rng;
use crate::request::{Attempt, Need, Request};
use crate::shadow::Shadow;
use crate::solver::Recipe;

/// Matrices of w words cost about as much as this many times w² primes.
const PRIMES_PER_SQUARE_WORD: f64 = 8.0;

/// A product of balls, with that of the shadow that guides it, costs as much as so many of a prime.
const COST_OF_A_BALL: f64 = 3.0;

/// Past this, more solutions at infinity say little more about the cost of a normal form.
const LARGEST_EXCESS: f64 = 8.0;

/// A system with fewer solutions than Bézout's number may take so many times fewer primes than a
/// dense one, as symmetric ones do.
const MOST_SAVING: f64 = 64.0;

/// Any other may save so much if it falls into small pieces, which only its first prime tells.
const LIKELY_SAVING: f64 = 16.0;

/// The bits of a numerator that one prime gives, as it must also give those of the denominator.
const BITS_PER_PRIME: f64 = 25.0;

/// The first prime makes the plan, which costs as much as so many more primes.
const PRIMES_FOR_THE_PLAN: f64 = 2.0;

/// A Gröbner basis is replayed in about this share of the work that it took.
const SHARE_OF_A_REPLAY: f64 = 0.25;

/// The work of one prime on each entry of the matrices, for each pair of variables.
const WORK_OF_AN_ENTRY: f64 = 4.0;

/// The exact route for one system, as far as it has come.
pub struct ExactRoute<'a> {
    equations: &'a ExactEquations,
    coefficients: Coefficients,
    shadow: &'a dyn Shadow,
    recipe: Recipe<'a>,
    seed: u64,
    work: RefCell<Option<Work<'a>>>,
    /// The products that the normal forms have cost so far.
    rival_work: Cell<f64>,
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

impl Coefficients {
    fn of(field: &FieldSummary) -> Self {
        if field.is_archimedean {
            Self::Gaussian
        } else if field.characteristic == 0 {
            Self::Rational
        } else {
            Self::None
        }
    }
}

struct Work<'a> {
    lifting: Lifting<'a>,
    rng: Rng,
    primes: usize,
    /// For each solution in one piece, the primes that dense equations take.
    primes_per_solution: f64,
}

impl<'a> ExactRoute<'a> {
    /// It does no work yet.
    pub fn new<F: FinitePrecisionField>(problem: &'a Problem<F>) -> Self {
        Self {
            equations: &problem.equations,
            coefficients: Coefficients::of(&problem.equations.binding.field),
            shadow: &*problem.shadow,
            recipe: problem.recipe(),
            seed: problem.seed,
            work: RefCell::new(None),
            rival_work: Cell::new(0.0),
            outcome: OnceCell::new(),
        }
    }

    /// Goes on until it is done or has had so many `primes` in all.
    pub fn take_turn(&self, primes: f64) -> Result<Option<&Parametrization>> {
        if !self.competes() {
            return Ok(None);
        }
        match self.advance(primes) {
            // What the exact route cannot take, or cannot fit in memory, is left to the matrices.
            Err(error) if matches!(error.kind(), ErrorKind::Field | ErrorKind::Limit) => Ok(None),
            outcome => outcome,
        }
    }

    /// Takes a turn for so much more `work` of a normal form, and stops that if it is done. It does
    /// so only if the shadow found a Gröbner basis quickly, which also tells the cost of a prime.
    pub fn keep_pace(&self, work: f64) -> Attempt<()> {
        let Some(groebner_work) = self.shadow.groebner_work() else {
            return Ok(());
        };
        self.rival_work.set(self.rival_work.get() + work);
        let degree = self.shadow.basis()?.len() as f64;
        let pairs = (self.recipe.variables as f64).powi(2);
        let traces = degree * degree * (degree / 2.0 + WORK_OF_AN_ENTRY * pairs);
        let work_of_a_prime = SHARE_OF_A_REPLAY * groebner_work + traces;
        let primes = self.rival_work.get() / work_of_a_prime.max(1.0) - PRIMES_FOR_THE_PLAN;
        // Rationals seldom have less than a bit for each solution, so fewer primes would be wasted.
        let fewest = (degree / BITS_PER_PRIME).max(1.0);
        if primes >= fewest && self.take_turn(primes)?.is_some() {
            return Need::Digits.request("the exact route was done before the normal form");
        }
        Ok(())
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

    fn competes(&self) -> bool {
        let options = self.recipe.options;
        // A method or a construction that was asked for is one of matrices.
        let is_free = options.method == Method::Auto && options.construction == Construction::Auto;
        is_free && !matches!(self.coefficients, Coefficients::None)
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
        while (work.primes as f64) < primes && primes >= self.fewest_primes(work)? {
            work.primes += 1;
            if let Some(parametrization) = work.lifting.step(&mut work.rng)? {
                return Ok(Some(parametrization));
            }
        }
        Ok(None)
    }

    /// With fewer than these to spend, it is not worth going on.
    fn fewest_primes(&self, work: &Work) -> Result<f64> {
        let solutions = self.shadow.basis()?.len();
        let has_excess = (solutions as f64) < bezout(self.equations.polynomials());
        Ok(match work.lifting.largest_piece() {
            Some(piece) if !has_excess => work.primes_per_solution * piece as f64,
            None if !has_excess => work.primes_per_solution * solutions as f64 / LIKELY_SAVING,
            piece => work.primes_per_solution * piece.unwrap_or(solutions) as f64 / MOST_SAVING,
        })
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
            primes_per_solution: primes_per_solution(&equations),
        })
    }
}

fn leads_with_a_power(f: &Sparse<Expression>) -> bool {
    let degree = f.degree() as u32;
    f.0.iter().any(|(monomial, _)| monomial.0.contains(&degree))
}

/// For dense equations, the arithmetic form of Bézout's theorem gives the length of the rationals.
fn primes_per_solution(equations: &[Sparse<Gaussian>]) -> f64 {
    let mut bits_per_solution = 0.0;
    for f in equations {
        let lengths = f.coefficients().map(|c| bits(&c.re).max(bits(&c.im)));
        bits_per_solution += lengths.max().unwrap_or(0) as f64 / f.degree().max(1) as f64;
    }
    bits_per_solution / BITS_PER_PRIME
}

/// What finds the candidates in a field with a valuation, and with how many digits.
#[derive(Clone, Copy)]
pub enum CandidateSource<'a> {
    /// The only equation in the only unknown.
    Polynomial(i64),
    Matrices(i64),
    ExactRoute(&'a Parametrization, i64),
}

impl CandidateSource<'_> {
    pub fn digits(self) -> i64 {
        let (Self::Polynomial(digits) | Self::Matrices(digits) | Self::ExactRoute(_, digits)) =
            self;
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
    /// Then it starts with the polynomial itself, until that requests a basis.
    pub needs_no_matrix: bool,
}

impl<'a> Turns<'a, '_> {
    /// The same as [`ExactRoute::keep_pace`], for a normal form with so many `digits`.
    pub fn keep_pace(&self, work: f64, digits: i64) -> Attempt<()> {
        let words = digits as f64 / self.word as f64;
        self.route.keep_pace(work * words * words * COST_OF_A_BALL)
    }

    /// The same source, unless it is one of matrices and the exact route is done for their cost.
    fn challenge(&self, source: CandidateSource<'a>) -> Result<CandidateSource<'a>> {
        let CandidateSource::Matrices(digits) = source else {
            return Ok(source);
        };
        let words = digits as f64 / self.word as f64;
        let primes = if self.needs_no_matrix {
            // Each is only a gcd.
            f64::INFINITY
        } else {
            PRIMES_PER_SQUARE_WORD * words * words * self.route.excess()?
        };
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
        if self.needs_no_matrix {
            CandidateSource::Polynomial(self.digits.lowest())
        } else {
            CandidateSource::Matrices(self.digits.lowest())
        }
    }

    fn above(
        &self,
        source: CandidateSource<'a>,
        request: &Request,
    ) -> Result<Option<CandidateSource<'a>>> {
        if let (CandidateSource::Polynomial(digits), Need::Basis) = (source, request.need) {
            return self.challenge(CandidateSource::Matrices(digits)).map(Some);
        }
        let Some(higher) = self.digits.above(source.digits(), request)? else {
            return Ok(None);
        };
        Ok(Some(match source {
            CandidateSource::Polynomial(_) => CandidateSource::Polynomial(higher),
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
