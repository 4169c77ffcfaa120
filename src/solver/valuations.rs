//! The valuations of the solutions as an answer: the pipeline as far as the algebra, and then its
//! Newton polygons.

use super::centre::{certified, may_be_mended};
use super::initial_forms::determined;
use super::norms::tropical_points_of;
use super::pipeline::{follow, reduce, solve};
use super::plan::{Plan, Question, Trial};
use super::race::Race;
use super::reduce::{Given, Input, Problem};
use super::routes::Ranks;
use super::stages::{Stages, WithValuation, one_polynomial, working_normal_form};
use super::tropical::{Tropical, TropicalPoint, require_cancellation, tropical_points};
use crate::error::{ErrorKind, Result};
use crate::field::{Field, ResidueField};
use crate::input::ApproximateSystem;
use crate::linalg::Effort;
use crate::modular::shadow::Shadow;
use crate::options::{Options, Route};
use crate::poly::{Polygon, RootValuation, random_prime};
use crate::random::Rng;
use crate::request::{Attempt, too_few_digits};
use crate::scalars::{Eisenstein, Fqt, GaloisField, Laurent, Ramified};

pub fn tropical<F: ResidueField>(given: Given<F>, options: &Options) -> Result<Tropical> {
    let refusal = match of_all(given, options) {
        Err(error) if may_be_mended::<F>(&error, options) => error,
        outcome => return outcome,
    };
    let Some(system) = given.approximate(options)?.filter(|x| x.is_square()) else {
        return Err(refusal);
    };
    match around_centre(&system, &options.for_centre()) {
        Ok(found) if found.is_complete || !found.points().is_empty() => Ok(found),
        Err(error) if error.kind() == ErrorKind::Cancelled => Err(error),
        _ => Err(refusal),
    }
}

/// Those that approximate input determines, beside some that it does not.
fn around_centre<F: ResidueField>(
    system: &ApproximateSystem<F>,
    options: &Options,
) -> Result<Tropical> {
    let centre = Given::Centre(system);
    let in_field = certified(system, &solve(centre, options)?, options)?;
    determined(system, &of_all(centre, options)?, &in_field, options)
}

fn of_all<F: ResidueField>(given: Given<F>, options: &Options) -> Result<Tropical> {
    let mut problem = reduce(Question::Valuations, given, options)?;
    // Over Q((t)) a valuation only says which rational coefficients are zero. They grow too fast to
    // be worked out for that, so a random prime decides it, as in the shadow.
    if const { <F::Context as Field>::RATIONAL_COEFFICIENTS }
        && let Input::Exact(exact) = problem.input
    {
        let prime = random_prime(&mut Rng::with_seed(!exact.seed));
        let reduction = Fqt::new(GaloisField::new(prime, 1)?, 1)?;
        let symbols = problem.field.symbols();
        if symbols.len() == 1 {
            return valuations::<Laurent>(&Problem::of_exact(exact, &reduction));
        }
        if let [_, pi] = &symbols[..]
            && let Some(polynomial) = pi.minimal_polynomial.clone()
            && let Ok(ramified) = Eisenstein::by(&reduction, polynomial, 1)
        {
            return valuations::<Ramified<Fqt>>(&Problem::of_exact(exact, &ramified));
        }
        problem.input = Input::Exact(exact);
    }
    valuations(&problem)
}

fn valuations<F: ResidueField>(problem: &Problem<F>) -> Result<Tropical> {
    let options = problem.options;
    let plan = Plan::with_valuation(Question::Valuations, problem)?;
    let mut zeros = vec![None; problem.reductions().variables.len()];
    let mut race = Race::new(problem.exact(), plan.is_race);
    follow(problem, &plan, |trial| {
        let mut points;
        if trial.route == Route::Polynomial {
            points = slopes(trial)?;
        } else if trial.route == Route::Parametrization {
            points = tropical_points_of(&*race.finish()?, problem.field, trial.precision, options)?;
        } else if let Some(exact) = problem.exact() {
            let arithmetic = WithValuation::default().arithmetic(trial);
            let form = race.against(arithmetic, || Ok(working_normal_form(trial)?))?;
            points = tropical_points(&form, Effort::WorkingDigits, options)?;
            for (variable, zeros) in zeros.iter_mut().enumerate() {
                recognize_zeros(&*exact.shadow, &mut points, variable, zeros)?;
            }
        } else {
            let form = working_normal_form(trial)?.finish()?;
            points = tropical_points(&form, Effort::EveryDigit, options)?;
            require_cancellation(&points, &trial.problem.equations(0)?)?;
        }
        let mut tropical = Tropical::new(points, problem.reductions())?;
        tropical.assumes_ranks = matches!(trial.recipe.ranks, Ranks::Numerical);
        tropical.is_complete = !tropical.assumes_ranks;
        Ok(tropical)
    })
}

/// The valuations of the roots of one polynomial are the slopes of its Newton polygon.
fn slopes<F: ResidueField>(trial: &Trial<F, i64>) -> Attempt<Vec<TropicalPoint>> {
    let f = one_polynomial(trial)?;
    let mut points = Vec::new();
    for (valuation, multiplicity) in Polygon::of(&f.coefficients).valuations() {
        if let RootValuation::AtLeast(_) = valuation {
            return too_few_digits(None);
        }
        points.push(TropicalPoint {
            valuations: vec![valuation],
            multiplicity,
        });
    }
    Ok(points)
}

/// What cannot be told from zero is zero, once there is no more of it than the shadow counts.
/// That count is kept in `zeros`.
fn recognize_zeros(
    shadow: &dyn Shadow,
    points: &mut [TropicalPoint],
    variable: usize,
    zeros: &mut Option<usize>,
) -> Attempt<()> {
    let mut count = 0;
    for point in points {
        if !matches!(point.valuations[variable], RootValuation::Exactly(_)) {
            point.valuations[variable] = RootValuation::Infinite;
            count += point.multiplicity;
        }
    }
    if count == 0 {
        return Ok(());
    }
    if zeros.is_none() {
        *zeros = Some(shadow.zeros(variable)?);
    }
    if *zeros != Some(count) {
        return too_few_digits(None);
    }
    Ok(())
}
