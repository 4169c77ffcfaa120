//! From a system to its solutions, in every field and by every route.
//!
//! ```text
//! input ─► reduce ─► plan ─► algebra ─► candidates ─► certify ─► restore
//!                      ▲                                  │
//!                      └───────────── driver ◄── request ─┘
//! ```
//!
//! The order of the stages is the same for all. What they do depends on the geometry:
//!
//! | [`Stages`] | Input | Candidates | Certified by |
//! | --- | --- | --- | --- |
//! | [`WithValuation`] | any | the roots in the field | Hensel's lemma |
//! | [`WithProofs`] | exact, in R or C | all the roots in C | Krawczyk's test |
//! | [`WithEstimates`] | any other in floats | all the roots in C | Krawczyk's test, if it can be |
//!
//! What this leaves open of approximate input is put to it again, for the exact [`centre`].

use super::centre::{self, ByHensel, ByKrawczyk};
use super::certify::krawczyk::Members;
use super::overdetermined;
use super::plan::{Plan, Question, Trial, liberties};
use super::race::Race;
use super::reduce::{Exact, Given, Input, Problem};
use super::routes::{Ranks, has_only_the_origin};
use super::solutions::Solutions;
use super::stages::{Closure, Stages, WithEstimates, WithProofs, WithValuation};
use crate::driver::{Ladder, best_of, drive};
use crate::enclosure::ball::Goal;
use crate::error::Result;
use crate::field::{
    ArchimedeanField, Branches, Cx, FieldExt, FinitePrecisionField, FloatField, Geometry,
    ResidueField,
};
use crate::input::{Space, Warning};
use crate::options::{Options, Route};
use crate::request::{Attempt, Need};
use crate::scalars::{LongComplex, LongFloat, LongReals};

/// The solutions in the field, integral or not.
pub fn solve<F: FinitePrecisionField>(given: Given<F>, options: &Options) -> Result<Solutions<F>> {
    F::Geometry::branch(Solve(given, options)).map_err(|error| given.advising(error))
}

/// Binds the names to the field, substitutes linear equations, gives each condition an unknown and
/// projective space a chart. The shadow then refuses infinitely many solutions.
pub fn reduce<'a, F: FinitePrecisionField>(
    question: Question,
    given: Given<'a, F>,
    options: &'a Options,
) -> Result<Problem<'a, F>> {
    let liberties = liberties::<F>(question, given.field(), options);
    Problem::new(given, liberties, options)
}

/// Chooses the stages of the geometry, and their plan.
struct Solve<'a, F: FinitePrecisionField>(Given<'a, F>, &'a Options);

impl<F: FinitePrecisionField> Branches<F> for Solve<'_, F> {
    type Output = Result<Solutions<F>>;

    fn archimedean(self) -> Self::Output
    where
        F: ArchimedeanField,
    {
        let Self(given, options) = self;
        let Some(system) = given.approximate(options)? else {
            let mut solutions = in_floats(&reduce(Question::Solutions, given, options)?, None)?;
            if solutions.degree == 0 && given.may_be_measurements()? {
                solutions.warnings.push(Warning::DecimalsTakenAsExact);
            }
            return Ok(solutions);
        };
        let problem = reduce(Question::Solutions, Given::Approximate(&system), options);
        if system.is_overdetermined() && system.groebner.is_none() {
            let problem = problem?;
            let by_ranks = in_floats(&problem, None);
            return overdetermined::solve(&system, &problem, by_ranks, points_in_complexes);
        }
        if !(system.is_square() && Goal::applies_to::<F>(&system.field)) {
            let mut solutions = in_floats(&problem?, None)?;
            solutions.warnings.push(Warning::Incomplete);
            return Ok(solutions);
        }
        let members = Members::new(&system)?;
        let on_balls = problem.and_then(|problem| in_floats(&problem, Some(&members)));
        let certifier = ByKrawczyk {
            system: &system,
            members: &members,
            solve: points_in_complexes,
        };
        centre::complete(&system, on_balls, &certifier, options)
    }

    fn ultrametric(self) -> Self::Output
    where
        F: ResidueField,
    {
        let Self(given, options) = self;
        let Some(system) = given.approximate(options)? else {
            return with_valuation(&reduce(Question::Solutions, given, options)?);
        };
        let problem = reduce(Question::Solutions, Given::Approximate(&system), options);
        let on_balls = problem.and_then(|problem| with_valuation(&problem));
        if !system.is_square() {
            return on_balls;
        }
        let certifier = ByHensel {
            system: &system,
            options,
            solve: with_valuation,
        };
        centre::complete(&system, on_balls, &certifier, options)
    }
}

pub fn with_valuation<F: ResidueField>(problem: &Problem<F>) -> Result<Solutions<F>> {
    let plan = Plan::with_valuation(Question::Solutions, problem)?;
    run(problem, &plan, &WithValuation::default(), None)
}

/// The solutions of approximate input are proven for its `members`, if those are given.
fn in_floats<F: ArchimedeanField>(
    problem: &Problem<F>,
    members: Option<&Members>,
) -> Result<Solutions<F>> {
    // The constant keeps the proofs out of a program whose own floats never widen.
    if const { <F::Real as FloatField>::WIDENS }
        && Goal::applies_to::<F>(problem.field)
        && let Some(exact) = problem.exact()
    {
        let stages = WithProofs::new::<F>(exact, problem.field)?;
        return run(problem, &Plan::with_proofs(problem, exact)?, &stages, None);
    }
    let stages = WithEstimates::new(problem, members)?;
    let plan = Plan::with_estimates(Question::Solutions, problem)?;
    run(problem, &plan, &stages, None)
}

/// The solutions of `exact` equations of R or C, to so many `bits`.
fn points_in_complexes(exact: Box<Exact>, bits: u32) -> Result<Solutions<LongComplex>> {
    let complexes = Cx::<LongFloat>::field(&LongReals(bits));
    in_floats(&Problem::of_exact(exact, &complexes), None)
}

/// The stages after the plan. Without a `closure`, what lies outside the field is only counted.
pub fn run<F: FinitePrecisionField, S: Stages<F>>(
    problem: &Problem<F>,
    plan: &Plan<S::Ladder>,
    stages: &S,
    mut closure: Option<&mut Closure<F, S>>,
) -> Result<Solutions<F>> {
    let mut race = Race::new(problem.exact(), plan.is_race);
    let mut rng = problem.options.rng();
    follow(problem, plan, |trial| {
        // The algebra: multiplication matrices, or a rational univariate representation.
        let algebra = match trial.route {
            Route::NormalForm => {
                race.against(stages.arithmetic(trial), || stages.normal_form(trial))?
            }
            Route::Parametrization => stages.of_rationals(trial, &*race.finish()?)?,
            Route::ParametrizationInBalls | Route::Polynomial => stages.in_balls(trial)?,
            Route::Centre | Route::Polydisc => unreachable!("these come before or after a plan"),
        };

        // Its rough points, each refined and certified on the equations.
        let by_a_linear_form = || {
            let candidates = stages.candidates(trial, &algebra, &mut rng)?;
            stages.certify(trial, &algebra, candidates)
        };
        let found = best_of(plan.linear_forms, by_a_linear_form, S::beats, S::suffices);
        let found = found.map_err(|stop| stop.needing(Need::Basis))?;

        // The way back to the unknowns of the input.
        let variables = &problem.reductions().variables;
        let assumes_ranks = matches!(trial.recipe.ranks, Ranks::Numerical);
        let mut solutions = Solutions {
            solutions: stages.restore(trial, found.solutions)?,
            undetermined: found.undetermined,
            dimension: problem.reductions().dimension_with(found.degree),
            assumes_ranks,
            // A pivot of balls is one for every member, but one of floats proves nothing.
            is_complete: problem.exact().is_some() || (F::ULTRAMETRIC && !assumes_ranks),
            ..Solutions::new(problem.field, variables, found.degree, trial.route)
        };

        // The closure reads its orbits off the same algebra, and they may call for more digits.
        let least_digits = match &mut closure {
            Some(closure) => closure(trial, &algebra, &solutions)?,
            None => Vec::new(),
        };
        stages.present(trial, &mut solutions.solutions, &least_digits)?;
        Ok(solutions)
    })
}

/// The first result of `attempt`, over the trials that the driver makes of a `plan`.
pub fn follow<F: FinitePrecisionField, L: Ladder + Copy, T>(
    problem: &Problem<F>,
    plan: &Plan<L>,
    mut attempt: impl FnMut(&Trial<F, L::Precision>) -> Attempt<T>,
) -> Result<T> {
    // The last of the other charts, with its number.
    let mut other: Option<(usize, Problem<F>)> = None;
    let result = drive(&plan.routes, problem.options, |route, choices| {
        let (number, last) = other.as_ref().map_or((0, problem), |(n, last)| (*n, last));
        if choices.chart > number {
            other = Some((choices.chart, last.in_another_chart()?));
        }
        let in_chart = match &other {
            Some((_, other)) if choices.chart > 0 => other,
            _ => problem,
        };
        let trial = plan.trial(in_chart, route, choices);
        let result = attempt(&trial)?;
        require_every_point(in_chart, trial.recipe.ranks)?;
        Ok(result)
    });
    result.map_err(|error| error.listing_unknowns(&problem.reductions().variables))
}

/// Checks that no projective solution lies outside the chart. A shadow's `ranks` prove it, as they
/// count the solutions in a generic chart. Numerical ones would just lose the point.
fn require_every_point<F: FinitePrecisionField>(problem: &Problem<F>, ranks: Ranks) -> Attempt<()> {
    let (Input::Approximate(balls), Ranks::Numerical) = (&problem.input, ranks) else {
        return Ok(());
    };
    if balls.reductions.space() == Space::Affine {
        return Ok(());
    }
    let (outside, digits) = (balls.outside_chart(), balls.working_digits());
    if has_only_the_origin(problem.field, &outside, digits, problem.options)? {
        return Ok(());
    }
    Need::Chart
        .request("the digits cannot show that a chart holds every solution; give more digits")
}
