//! The stages for exact input in R and C, whose solutions get proven balls.

use num_complex::Complex;

use super::traits::{Found, Stages};
use crate::enclosure::ball::{Ball, LongBall, Midpoint, rounded_equations};
use crate::enclosure::points::{BallPoints, ComplexPoints, Points};
use crate::error::Result;
use crate::field::{ArchimedeanField, Cx, FloatField, Rational};
use crate::input::{ExactEquations, Space};
use crate::lists::Listed;
use crate::modular::lifting::ExactParametrization;
use crate::poly::Parametrization;
use crate::precision::{Width, Widths};
use crate::quotient::unlucky;
use crate::random::Rng;
use crate::request::{Attempt, Making, Need, Stop};
use crate::scalars::{Complexes, DoubleDouble, DoubleDoubles, LongFloat};
use crate::solver::certify::estimates::{failed, sort};
use crate::solver::certify::krawczyk::{
    Enclosure, Enclosures, Prover, completed, crowded, enclose_all, over_complexes, present,
};
use crate::solver::plan::{Trial, repairs};
use crate::solver::race::Arithmetic;
use crate::solver::reduce::Exact;
use crate::solver::routes::archimedean::Matrices;
use crate::solver::routes::{Recipe, in_balls};
use crate::solver::solutions::Solution;

/// A fraction is worth substituting if so few numbers lie as near to one as short.
const CHANCE_OF_A_FRACTION: f64 = 1.0 / 256.0;

pub struct WithProofs<'a>(Prover<'a>);

pub enum Algebra {
    Machine(Matrices<Complex<f64>>),
    DoubleDouble(Matrices<Cx<DoubleDouble>>),
    Rationals(ExactParametrization),
    Balls(Parametrization<Vec<LongBall>>),
}

pub enum Candidates {
    /// Starts for Newton's iteration.
    Rough(Vec<Vec<Cx<LongFloat>>>),
    /// Balls that are known to hold distinct solutions.
    Isolated(Box<dyn Points>),
}

impl<'a> WithProofs<'a> {
    pub fn new<F: ArchimedeanField>(exact: &'a Exact<'a>, field: &F::Context) -> Result<Self> {
        Prover::new::<F>(exact, field).map(Self)
    }

    /// What is past the range of floats, or the memory for them, may suit a parametrization.
    fn matrices<'b, W: ArchimedeanField>(
        &self,
        floats: &W::Context,
        recipe: Recipe<'b>,
        algebra: fn(Matrices<W>) -> Algebra,
    ) -> Attempt<Making<'b, Algebra>> {
        let Some(equations) = rounded_equations(&self.0.equations, floats) else {
            return Need::Route.request("a coefficient is out of the range of floats");
        };
        let making = Matrices::new(floats, &equations, recipe);
        Ok(making.then(move |outcome| outcome.map(algebra).map_err(Stop::rerouted_at_limit)))
    }

    fn in_floats<'b>(&self, width: Width, recipe: Recipe<'b>) -> Attempt<Making<'b, Algebra>> {
        if width == Width::Own {
            return self.matrices(&Complexes, recipe, Algebra::Machine);
        }
        if self.0.exact.shadow.multiplicities()?.has_multiple_root() {
            return Need::Route
                .request("Krawczyk's test fails at a multiple solution, in any floats");
        }
        let complexes = Cx::<DoubleDouble>::field(&DoubleDoubles);
        self.matrices(&complexes, recipe, Algebra::DoubleDouble)
    }

    fn points(&self, algebra: &Algebra, width: Width, rng: &mut Rng) -> Attempt<Candidates> {
        let Prover { exact, is_real, .. } = self.0;
        let points: Box<dyn Points> = match algebra {
            Algebra::Machine(matrices) => return self.eigenvectors(matrices, rng),
            Algebra::DoubleDouble(matrices) => return self.eigenvectors(matrices, rng),
            Algebra::Rationals(rationals) => Box::new(ComplexPoints::new(
                rationals.clone(),
                is_real,
                exact.options,
            )?),
            Algebra::Balls(balls) => Box::new(BallPoints::new(
                balls,
                is_real,
                width.bits(),
                exact.options,
            )?),
        };
        Ok(Candidates::Isolated(points))
    }

    fn eigenvectors<W: ArchimedeanField<Real: Midpoint>>(
        &self,
        matrices: &Matrices<W>,
        rng: &mut Rng,
    ) -> Attempt<Candidates> {
        let estimates = matrices.candidates(None, self.0.exact.options, rng);
        let long = |x: &Cx<W::Real>| Cx {
            re: x.re.to_long(),
            im: x.im.to_long(),
        };
        let mut points = Vec::new();
        for estimate in estimates.map_err(Stop::rerouted_at_limit)? {
            points.push(estimate.point.iter().map(long).listed());
        }
        Ok(Candidates::Rough(points))
    }

    /// One enclosure for each solution, from the `points` that floats of this `width` gave.
    fn enclosed(&self, points: Vec<Vec<Cx<LongFloat>>>, width: Width) -> Attempt<Enclosures> {
        let Prover { exact, is_real, .. } = self.0;
        let equations = &self.0.equations;
        let degree = points.len();
        let is_whole = |list: &[Enclosure]| {
            list.iter().map(Enclosure::count).sum::<usize>() == degree && crowded(list).is_empty()
        };
        let mut list = enclose_all(equations, is_real, points, exact.options)?;
        if is_whole(&list) {
            return Ok(Enclosures::certified(list));
        }
        if repairs(exact, width)? {
            list = completed(equations, is_real, list, degree, exact.options)?;
        }
        if !is_whole(&list) {
            return Err(failed("Krawczyk's test did not hold"));
        }
        Ok(Enclosures::certified(list))
    }

    /// The goal is one for the unknowns of the input, so the prover takes the way back as it goes.
    fn enclosures(&self, candidates: Candidates, width: Width) -> Attempt<Found<Enclosure>> {
        let enclosures = match candidates {
            Candidates::Rough(points) => self.enclosed(points, width)?,
            Candidates::Isolated(points) => Enclosures::of_points(points)?,
        };
        let degree = enclosures.degree();
        if degree != self.0.exact.shadow.basis()?.len() {
            return Err(unlucky().into());
        }
        let solutions = self.0.settle(enclosures)?;
        Ok(Found::new(degree, solutions))
    }
}

impl<F: ArchimedeanField> Stages<F> for WithProofs<'_> {
    type Ladder = Widths;
    type Algebra = Algebra;
    type Candidates = Candidates;
    type Certified = Enclosure;

    fn arithmetic(&self, trial: &Trial<F, Width>) -> Arithmetic {
        Arithmetic::Floats(trial.precision)
    }

    fn normal_form<'a>(&self, trial: &Trial<'a, F, Width>) -> Attempt<Making<'a, Algebra>> {
        self.in_floats(trial.precision, trial.recipe)
    }

    fn of_rationals(
        &self,
        _: &Trial<F, Width>,
        rationals: &ExactParametrization,
    ) -> Attempt<Algebra> {
        Ok(Algebra::Rationals(rationals.clone()))
    }

    fn in_balls(&self, trial: &Trial<F, Width>) -> Attempt<Algebra> {
        let Exact {
            equations,
            seed,
            options,
            ..
        } = self.0.exact;
        in_balls::parametrization(equations, trial.precision.bits(), !seed, options)
            .map(Algebra::Balls)
    }

    fn candidates(
        &self,
        trial: &Trial<F, Width>,
        algebra: &Algebra,
        rng: &mut Rng,
    ) -> Attempt<Candidates> {
        self.points(algebra, trial.precision, rng)
    }

    fn certify(
        &self,
        trial: &Trial<F, Width>,
        _: &Algebra,
        candidates: Candidates,
    ) -> Attempt<Found<Enclosure>> {
        self.enclosures(candidates, trial.precision)
    }

    fn restore(
        &self,
        trial: &Trial<F, Width>,
        enclosures: Vec<Enclosure>,
    ) -> Attempt<Vec<Solution<F>>> {
        let Prover { exact, goal, .. } = self.0;
        let field = trial.problem.field;
        let given = over_complexes(exact.given_equations(), &exact.equations.binding)?;
        let mut solutions = present(&enclosures, &given, goal, field)?;
        let evaluated = |polynomials: &ExactEquations| polynomials.evaluate(field, 0);
        exact
            .reductions
            .restate_conditions(&mut solutions, field, 0, evaluated);
        Ok(solutions)
    }

    fn present(
        &self,
        _: &Trial<F, Width>,
        solutions: &mut [Solution<F>],
        _: &[i64],
    ) -> Attempt<()> {
        let exact = self.0.exact;
        // A rational solution in the balls of one is no other, unless two are scaled differently.
        if exact.reductions.space() == Space::Affine {
            for solution in solutions.iter_mut() {
                let balls = solution.balls().unwrap_or_default();
                let pairs = solution.point.iter().zip(balls);
                let guess = pairs.map(|(x, ball)| short_fraction(x.parts().re.to_f64(), ball));
                solution.rational = exact.rational_solution(guess);
            }
        }
        sort(solutions);
        Ok(())
    }
}

/// A fraction in a real `ball` around `x`, if it is too short to be there by chance.
fn short_fraction(x: f64, ball: &Ball) -> Option<Rational> {
    if !ball.is_real() {
        return None;
    }
    // The ball's own ends may be far too long for a continued fraction.
    let reach = 1024.0 * f64::EPSILON * x.abs();
    let [lower, upper] = [x - reach, x + reach].map(|end| Rational::try_from(end).ok());
    let guess = Rational::simplest_in(lower?, upper?);
    let denominator = u32::try_from(guess.denominator()).ok()?;
    let is_short = f64::from(denominator).powi(2) * reach < CHANCE_OF_A_FRACTION;
    (is_short && ball.re().contains(&guess)).then_some(guess)
}
