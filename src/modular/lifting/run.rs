//! From primes to the rationals: more primes until the rationals appear, then one more that starts
//! afresh and must agree with them.

use super::plan::{LiftingPlan, Trust};
use super::reduction::{ExactSystem, Lists, Reduction};
use crate::enclosure::ball::Gaussian;
use crate::enclosure::roots::IntegerPolynomial;
use crate::error::Result;
use crate::field::Rational;
use crate::modular::Reconstruction;
use crate::options::Options;
use crate::poly::{Branch, Monomial, Parametrization, Sparse};
use crate::quotient::{Order, unlucky};
use crate::random::Rng;

/// How many plans are tried. Even a second is needed only for input that is made for the primes.
const MOST_PLANS: usize = 8;

/// The bytes for each power of one variable, in the polynomials of a gcd or in a coefficient.
const BYTES_PER_POWER: f64 = 128.0;

/// Each branch has a square-free polynomial, which is real if the equations are.
pub type ExactParametrization = Parametrization<IntegerPolynomial>;

type Branches = Vec<Branch<IntegerPolynomial>>;

/// A parametrization in the making. It goes a prime at a time, to take turns with other ways.
///
/// One square-free equation in one variable is its own parametrization. Any other is right unless a
/// random prime, which had no part in it, is unlucky in just the way that confirms it.
pub struct Lifting<'a> {
    system: ExactSystem<'a>,
    /// In one variable, the power of it that the equations were divided by.
    zeros: usize,
    run: Option<Run>,
    plans: usize,
}

/// The work under one plan.
struct Run {
    plan: LiftingPlan,
    /// The rationals of each piece.
    lists: Vec<Reconstruction>,
    /// Those that fit the plan.
    primes: Vec<u64>,
    /// How many did not.
    misfits: usize,
}

impl<'a> Lifting<'a> {
    /// For `equations` with finitely many solutions. With an order in `groebner`, they are a
    /// Gröbner basis for it.
    pub fn new(
        variables: usize,
        equations: &[Sparse<Gaussian>],
        groebner: Option<&'a Order>,
        options: &'a Options,
    ) -> Result<Self> {
        let mut system = ExactSystem::new(variables, equations, groebner, options);
        let mut zeros = 0;
        if variables == 1 {
            zeros = divide_by_variable(&mut system.equations);
            let degrees = system.equations.iter().map(Sparse::degree);
            let degree = degrees.max().unwrap_or(0);
            options.afford(BYTES_PER_POWER * degree as f64, || {
                format!("a polynomial of degree {degree}")
            })?;
        }
        Ok(Self {
            system,
            zeros,
            run: None,
            plans: 0,
        })
    }

    /// The most solutions that one piece has, once a prime has told.
    pub fn largest_piece(&self) -> Option<usize> {
        let shapes = &self.run.as_ref()?.plan.shapes;
        shapes.iter().map(|shape| shape.degree).max()
    }

    /// Takes one more prime, and gives the result if that was the last.
    pub fn step(&mut self, rng: &mut Rng) -> Result<Option<ExactParametrization>> {
        let Some(mut branches) = self.branches_after_step(rng)? else {
            return Ok(None);
        };
        if self.zeros > 0 {
            let t = [Rational::ZERO, Rational::ONE].map(Gaussian::real);
            let t = IntegerPolynomial::clearing_denominators(&t);
            branches.push(Branch::origin(t, self.zeros));
        }
        Ok(Some(Parametrization { branches }))
    }

    fn branches_after_step(&mut self, rng: &mut Rng) -> Result<Option<Branches>> {
        let options = self.system.options;
        let Some(mut run) = self.run.take() else {
            return self.start(rng);
        };
        options.report("primes", run.primes.len(), None)?;
        let reduction = self.system.reduce(&run.primes, rng);
        if run.lists.iter().all(Reconstruction::is_complete) {
            return run.confirmed(&reduction, rng);
        }
        let residues = reduction.residues(&run.plan, Trust::Replay, rng)?;
        run.absorb(&reduction, residues, options)?;
        // Where most primes do not fit the first, that is the unlucky one.
        if run.misfits <= run.primes.len() {
            self.run = Some(run);
        }
        Ok(None)
    }

    /// Makes a plan with a first prime.
    fn start(&mut self, rng: &mut Rng) -> Result<Option<Branches>> {
        let options = self.system.options;
        options.report("primes", 0, None)?;
        if self.plans == MOST_PLANS {
            return Err(unlucky());
        }
        self.plans += 1;
        let reduction = self.system.reduce(&[], rng);
        let Some((plan, pieces)) = LiftingPlan::new(&reduction.image, rng)? else {
            return Ok(None);
        };
        // What is square-free modulo a prime that keeps its degree, is square-free.
        if self.system.variables == 1
            && let [equation] = &self.system.equations[..]
            && let [piece] = &pieces[..]
            && piece.multiplicity == 1
        {
            let coefficients = equation.to_dense(Gaussian::default());
            let f = IntegerPolynomial::clearing_denominators(&coefficients);
            return Ok(Some(vec![Branch::of_roots(f, equation.degree(), 1)]));
        }
        let residues = reduction.complete(&plan, &pieces, Trust::Replay, rng)?;
        let mut run = Run {
            plan,
            lists: pieces.iter().map(|_| Reconstruction::default()).collect(),
            primes: Vec::new(),
            misfits: 0,
        };
        run.absorb(&reduction, residues, options)?;
        self.run = Some(run);
        Ok(None)
    }
}

impl Run {
    fn absorb(&mut self, reduction: &Reduction, residues: Lists, options: &Options) -> Result<()> {
        let Some(residues) = residues else {
            self.misfits += 1;
            return Ok(());
        };
        self.primes.push(reduction.ring().prime);
        for (list, residues) in self.lists.iter_mut().zip(residues) {
            if !list.is_complete() {
                list.push(reduction.ring(), residues);
                list.advance(options)?;
            }
        }
        let bytes = self.lists.iter().map(Reconstruction::bytes).sum();
        options.afford(bytes, || "the rationals of the parametrization".into())
    }

    /// The branches, if a `fresh` prime has the same.
    fn confirmed(self, fresh: &Reduction, rng: &mut Rng) -> Result<Option<Branches>> {
        let Some(residues) = fresh.residues(&self.plan, Trust::Verify, rng)? else {
            return Ok(None);
        };
        let layout = fresh.layout(&self.plan);
        let mut branches = Vec::new();
        for (index, list) in self.lists.into_iter().enumerate() {
            let fractions = list.into_fractions();
            if !fractions.agree(fresh.ring(), &residues[index]) {
                return Ok(None);
            }
            branches.push(layout.branch(self.plan.shapes[index], fractions.numerators));
        }
        Ok(Some(branches))
    }
}

/// Divides the equations by the highest common power of their one variable, and gives that.
fn divide_by_variable(equations: &mut [Sparse<Gaussian>]) -> usize {
    let lowest = equations.iter().map(|Sparse(terms)| terms[0].0.degree());
    let power = lowest.min().unwrap_or(0);
    for Sparse(terms) in equations {
        for (Monomial(exponents), _) in terms {
            exponents[0] -= power as u32;
        }
    }
    power
}
