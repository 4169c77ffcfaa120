//! The race between a normal form and a parametrization modulo primes.
//!
//! Neither knows its cost beforehand. So before a normal form starts, the parametrization gets as
//! many primes as that is likely to cost. Where relations may fall, a normal form can cost far more
//! than its size suggests, so there the parametrization also keeps pace with it, degree by degree.
//! Once it is done, it takes over.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::reduce::Exact;
use crate::enclosure::ball::Gaussian;
use crate::error::{ErrorKind, Result};
use crate::input::{Expression, bits, gaussian};
use crate::modular::lifting::{ExactParametrization, Lifting};
use crate::poly::Sparse;
use crate::precision::Width;
use crate::quotient::{bezout, unlucky};
use crate::random::Rng;
use crate::request::{Attempt, Making, Need, Stop};

/// Machine floats cost about as much as so many primes, for each unit of [`excess`].
const PRIMES_FOR_MACHINE: f64 = 16.0;

/// They seldom fail, so that is spent only if it is enough for a system that takes so many times
/// fewer primes than a dense one, as those with much structure do.
const USUAL_SAVING: f64 = 4.0;

/// From this excess on, and with so many solutions, machine floats are slow.
const DOUBTFUL_EXCESS: f64 = 2.0;
const DOUBTFUL_DEGREE: usize = 64;

/// Double-double matrices cost about as much as so many primes.
const PRIMES_FOR_DOUBLE_DOUBLE: f64 = 256.0;

/// Matrices of w words cost about as much as this many times w² primes.
const PRIMES_PER_SQUARE_WORD: f64 = 8.0;

/// In a sweep, each further field that finds the parametrization done saves about so many primes.
const PRIMES_FOR_A_LATER_FIELD: f64 = 2.0;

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

/// What a normal form is built in.
#[derive(Clone, Copy)]
pub enum Arithmetic {
    Floats(Width),
    /// Balls of so many words. They are `widened` if narrower ones have failed.
    Balls {
        words: f64,
        widened: bool,
    },
}

/// The parametrization of one system, as far as it has come.
pub struct Race<'a> {
    exact: Option<&'a Exact<'a>>,
    /// Whether it competes with the normal form, or only waits to be asked for.
    competes: bool,
    /// The products that the normal forms have cost so far.
    rival_work: f64,
    work: Option<Work<'a>>,
    outcome: Option<Result<Arc<ExactParametrization>>>,
}

struct Work<'a> {
    lifting: Lifting<'a>,
    rng: Rng,
    primes: usize,
    /// For each solution in one piece, the primes that dense equations take.
    primes_per_solution: f64,
}

impl<'a> Race<'a> {
    /// It does no work yet. Only `exact` input has a parametrization.
    pub fn new(exact: Option<&'a Exact<'a>>, competes: bool) -> Self {
        Self {
            exact,
            competes,
            rival_work: 0.0,
            work: None,
            outcome: None,
        }
    }

    /// Runs the normal form that `start` begins, in this `arithmetic`.
    ///
    /// # Errors
    /// It requests the next route if the parametrization is done first, or is likely to fit in the
    /// memory where the normal form does not.
    pub fn against<'b, T: 'b>(
        &mut self,
        arithmetic: Arithmetic,
        start: impl FnOnce() -> Attempt<Making<'b, T>>,
    ) -> Attempt<T> {
        let Some(exact) = self.exact.filter(|_| self.competes) else {
            return start()?.finish();
        };
        // With a valuation its roots cost less than any normal form.
        if matches!(arithmetic, Arithmetic::Balls { .. }) && shared_parametrization(exact).is_some()
        {
            return Need::Route.request("another field has found the parametrization");
        }
        self.take_turn(exact, head_start(exact, arithmetic)?)?;
        let mut making = start()?;
        loop {
            // Relations that fall can swell a normal form, where a Gröbner basis has stayed small.
            let step = making
                .step()
                .map_err(|stop| match exact.shadow.groebner_work() {
                    Some(_) => stop.rerouted_at_limit(),
                    None => stop,
                });
            match step? {
                ControlFlow::Break(result) => return Ok(result),
                ControlFlow::Continue(products) => self.keep_pace(exact, products, arithmetic)?,
            }
        }
    }

    /// Goes on to the end. If that is past a limit, another route may do.
    pub fn finish(&mut self) -> Attempt<Arc<ExactParametrization>> {
        let exact = self
            .exact
            .expect("only the plan of exact input has this route");
        let outcome = self.advance(exact, f64::INFINITY);
        let outcome = outcome.map_err(|error| Stop::from(error).rerouted_at_limit())?;
        match outcome {
            Some(found) if found.degree() == exact.shadow.basis()?.len() => Ok(found),
            _ => Err(unlucky().into()),
        }
    }

    /// Takes a turn for so many more `products` of a normal form. It does so only if the shadow
    /// found a Gröbner basis quickly, which also tells the cost of a prime.
    fn keep_pace(
        &mut self,
        exact: &'a Exact,
        products: f64,
        arithmetic: Arithmetic,
    ) -> Attempt<()> {
        let Some(groebner_work) = exact.shadow.groebner_work() else {
            return Ok(());
        };
        self.rival_work += match arithmetic {
            Arithmetic::Floats(_) => products,
            Arithmetic::Balls { words, .. } => products * words * words * COST_OF_A_BALL,
        };
        let degree = exact.shadow.basis()?.len() as f64;
        let pairs = (exact.variables() as f64).powi(2);
        let traces = degree * degree * (degree / 2.0 + WORK_OF_AN_ENTRY * pairs);
        let work_of_a_prime = SHARE_OF_A_REPLAY * groebner_work + traces;
        let primes = self.rival_work / work_of_a_prime.max(1.0) - PRIMES_FOR_THE_PLAN;
        // Rationals seldom have less than a bit for each solution, so fewer primes would be wasted.
        let fewest = (degree / BITS_PER_PRIME).max(1.0);
        self.take_turn(exact, Some(primes).filter(|&primes| primes >= fewest))
    }

    /// Goes on until it has had so many `primes` in all, and requests its route if it is done.
    fn take_turn(&mut self, exact: &'a Exact, primes: Option<f64>) -> Attempt<()> {
        match primes.map_or(Ok(None), |primes| self.advance(exact, primes)) {
            Ok(Some(_)) => Need::Route.request("the parametrization was done first"),
            // What it cannot fit in memory is left to the normal form.
            Err(error) if error.kind() != ErrorKind::Limit => Err(error.into()),
            _ => Ok(()),
        }
    }

    fn advance(
        &mut self,
        exact: &'a Exact,
        primes: f64,
    ) -> Result<Option<Arc<ExactParametrization>>> {
        if self.outcome.is_none() {
            self.outcome = shared_parametrization(exact).map(Ok);
        }
        if self.outcome.is_none()
            && let Some(outcome) = self.lift(exact, primes).transpose()
        {
            let outcome = outcome.map(Arc::new);
            if let Ok(found) = &outcome {
                let equations = || gaussian_equations(exact).unwrap_or_default();
                exact
                    .options
                    .share(|| Shared(equations(), Arc::clone(found)));
            }
            self.outcome = Some(outcome);
            self.work = None;
        }
        self.outcome.clone().transpose()
    }

    fn lift(&mut self, exact: &'a Exact, primes: f64) -> Result<Option<ExactParametrization>> {
        let work = match &mut self.work {
            Some(work) => work,
            none => none.insert(Work::new(exact)?),
        };
        while (work.primes as f64) < primes && primes >= work.fewest_primes(exact)? {
            work.primes += 1;
            if let Some(parametrization) = work.lifting.step(&mut work.rng)? {
                return Ok(Some(parametrization));
            }
        }
        Ok(None)
    }
}

/// Some equations with their parametrization, which serves in every field.
struct Shared(Vec<Sparse<Gaussian>>, Arc<ExactParametrization>);

/// That of these equations, if a call with the same options has found it.
pub fn shared_parametrization(exact: &Exact) -> Option<Arc<ExactParametrization>> {
    let Shared(equations, found) = exact.options.shared()?;
    (*equations == gaussian_equations(exact).ok()?).then(|| Arc::clone(found))
}

fn gaussian_equations(exact: &Exact) -> Result<Vec<Sparse<Gaussian>>> {
    let binding = &exact.equations.binding;
    let polynomials = exact.equations.polynomials();
    polynomials
        .map(|f| f.try_map(|c| gaussian(c, binding)))
        .collect()
}

impl<'a> Work<'a> {
    fn new(exact: &'a Exact) -> Result<Self> {
        let equations = gaussian_equations(exact)?;
        let groebner = exact.groebner.as_ref();
        Ok(Self {
            lifting: Lifting::new(exact.variables(), &equations, groebner, exact.options)?,
            rng: Rng::with_seed(!exact.seed),
            primes: 0,
            primes_per_solution: primes_per_solution(&equations),
        })
    }

    /// With fewer than these to spend, it is not worth going on.
    fn fewest_primes(&self, exact: &Exact) -> Result<f64> {
        let solutions = exact.shadow.basis()?.len();
        let has_excess = (solutions as f64) < bezout(exact.equations.polynomials());
        Ok(match self.lifting.largest_piece() {
            Some(piece) if !has_excess => self.primes_per_solution * piece as f64,
            None if !has_excess => self.primes_per_solution * solutions as f64 / LIKELY_SAVING,
            piece => self.primes_per_solution * piece.unwrap_or(solutions) as f64 / MOST_SAVING,
        })
    }
}

/// The primes that the parametrization may have had before a normal form starts.
fn head_start(exact: &Exact, arithmetic: Arithmetic) -> Result<Option<f64>> {
    Ok(match arithmetic {
        Arithmetic::Balls { widened: false, .. } => {
            let fields = exact.options.later_fields as f64;
            Some(PRIMES_FOR_A_LATER_FIELD * fields).filter(|&primes| primes > PRIMES_FOR_THE_PLAN)
        }
        Arithmetic::Balls { words, .. } => {
            Some(PRIMES_PER_SQUARE_WORD * words * words * excess(exact)?)
        }
        // The count costs the shadow a normal form, which it would otherwise build with the floats.
        Arithmetic::Floats(Width::Own) if !suggests_excess(exact) => None,
        Arithmetic::Floats(Width::Own) => {
            let excess = excess(exact)?;
            let solutions = exact.shadow.basis()?.len();
            let is_slow = excess >= DOUBTFUL_EXCESS && solutions >= DOUBTFUL_DEGREE;
            let if_dense = primes_per_solution(&gaussian_equations(exact)?) * solutions as f64;
            let primes = PRIMES_FOR_MACHINE * excess;
            (is_slow && USUAL_SAVING * primes >= if_dense).then_some(primes)
        }
        Arithmetic::Floats(_) => Some(PRIMES_FOR_DOUBLE_DOUBLE),
    })
}

/// About how many times dearer the solutions at infinity make a normal form by degrees, which meets
/// monomials for them too: Bézout's number over that of the solutions, within bounds.
fn excess(exact: &Exact) -> Result<f64> {
    let solutions = exact.shadow.basis()?.len().max(1) as f64;
    let excess = bezout(exact.equations.polynomials()) / solutions;
    Ok(excess.clamp(1.0, LARGEST_EXCESS))
}

/// A cheap sign of solutions at infinity: most equations have no power of one variable among their
/// terms of highest degree.
fn suggests_excess(exact: &Exact) -> bool {
    let polynomials = exact.equations.polynomials();
    let mixed = polynomials.filter(|f| !leads_with_a_power(f)).count();
    2 * mixed > exact.equations.list.len()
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
