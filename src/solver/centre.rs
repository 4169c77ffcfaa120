//! The centre, then the ball: what approximate input determines, where its own normal form fails.
//!
//! That fails as soon as one solution is not determined, often a huge one that nobody wants. But
//! the centre is exact, so every route can solve it. Each of its simple solutions is then put to
//! Hensel's lemma or Krawczyk's test with balls for coefficients.

use super::certify::hensel::BallEquations;
use super::plan::{Question, allows, liberties, solves_centre};
use super::reduce::{Exact, working_digits};
use super::routes::has_only_the_origin;
use super::solutions::{Solution, Solutions};
use super::stages::sort_by_digits;
use crate::error::{Error, ErrorKind, Result};
use crate::field::{FieldExt, FinitePrecisionField, ResidueField};
use crate::input::{ApproximateSystem, Space, Warning, named};
use crate::lists::Listed;
use crate::options::{Options, Route};
use crate::poly::Sparse;
use crate::quotient::{bezout, leading_forms};
use crate::request::{Stop, if_proven};

/// What a geometry does with the centre.
pub trait Certifier<F: FinitePrecisionField> {
    /// Solves it, and keeps what holds for every member.
    fn certify(&self, centre: Box<Exact>) -> Result<Solutions<F>>;

    /// What two answers to the same input prove together.
    fn merged(&self, on_balls: Solutions<F>, at_centre: Solutions<F>) -> Solutions<F>;

    /// Whether it is proven that no member has a solution at infinity.
    fn are_regular(&self) -> Result<bool>;
}

/// All that a square `system` determines, after what its normal form found `on_balls`.
pub fn complete<F: FinitePrecisionField>(
    system: &ApproximateSystem<F>,
    on_balls: Result<Solutions<F>>,
    certifier: &dyn Certifier<F>,
    options: &Options,
) -> Result<Solutions<F>> {
    let needs_centre = match &on_balls {
        Ok(found) => !found.are_determined() || found.assumes_ranks,
        Err(error) => may_be_mended::<F>(error, options),
    };
    let mut refusal = None;
    let mut solutions = if needs_centre && allows(options, Route::Centre) {
        let found = on_balls.as_ref().ok();
        match (at_centre(system, found, certifier, options), on_balls) {
            (Err(error), _) if error.kind() == ErrorKind::Cancelled => return Err(error),
            (Err(error), Err(_)) if error.kind() == ErrorKind::Limit => return Err(error),
            (Err(_), on_balls) => on_balls?,
            (Ok(at_centre), Ok(on_balls)) => certifier.merged(on_balls, at_centre),
            (Ok(at_centre), Err(error)) => {
                refusal = Some(error);
                at_centre
            }
        }
    } else {
        on_balls?
    };

    // By Bézout's theorem there is no room for more, unless some solutions lie at infinity.
    if !solutions.is_complete && solutions.degree as f64 == bezout(given(system)) {
        solutions.is_complete = solutions.are_determined() || certifier.are_regular()?;
    }
    if solutions.is_complete {
        solutions.assumes_ranks &= system.groebner.is_some();
        return Ok(solutions);
    }
    if let Some(error) = refusal.filter(|_| solutions.undetermined == solutions.degree) {
        return Err(error);
    }
    solutions.warnings.push(Warning::Incomplete);
    Ok(solutions)
}

/// Whether the centre may have an answer where the balls have this refusal.
pub fn may_be_mended<F: FinitePrecisionField>(error: &Error, options: &Options) -> bool {
    match error.kind() {
        ErrorKind::Precision | ErrorKind::NoConvergence | ErrorKind::Limit => true,
        // The ranks of floats are guesses.
        ErrorKind::PositiveDimension => !F::ULTRAMETRIC,
        ErrorKind::Shape => options.route == Some(Route::Centre),
        _ => false,
    }
}

fn at_centre<F: FinitePrecisionField>(
    system: &ApproximateSystem<F>,
    on_balls: Option<&Solutions<F>>,
    certifier: &dyn Certifier<F>,
    options: &Options,
) -> Result<Solutions<F>> {
    let options = options.for_centre();
    let liberties = liberties::<F>(Question::Solutions, &system.field, &options);
    let centre = Exact::of_centre(system, liberties, &options)?;
    if solves_centre(&centre, on_balls)? {
        return certifier.certify(Box::new(centre));
    }
    Ok(undetermined(system, centre.shadow.basis()?.len()))
}

/// So many solutions of the centre, of which nothing is proven yet.
pub fn undetermined<F: FinitePrecisionField>(
    system: &ApproximateSystem<F>,
    degree: usize,
) -> Solutions<F> {
    Solutions {
        undetermined: degree,
        is_complete: false,
        ..Solutions::new(
            &system.field,
            named(&system.variables),
            degree,
            Route::Centre,
        )
    }
}

/// The equations of a square system, without those of its conditions.
pub fn given<F: FinitePrecisionField>(system: &ApproximateSystem<F>) -> &[Sparse<F>] {
    let conditions = system.variables.len() - named(&system.variables).len();
    &system.equations[..system.equations.len() - conditions]
}

/// Those solutions in the field of the `centre` that pass Hensel's lemma on the `system`.
pub fn certified<F: ResidueField>(
    system: &ApproximateSystem<F>,
    centre: &Solutions<F>,
    options: &Options,
) -> Result<Solutions<F>> {
    let balls = BallEquations::of(system, options);
    let mut solutions = undetermined(system, centre.degree);
    for simple in centre.iter().filter(|each| each.multiplicity == 1) {
        solutions.solutions.extend(balls.certify(&simple.point)?);
    }
    solutions.undetermined -= solutions.len();
    sort_by_digits(&mut solutions.solutions);
    Ok(solutions)
}

/// With a valuation, what was found `on_balls` and each further solution that is certified
/// `at_centre`. The rest of a cluster that held one is undetermined.
pub fn merged<F: ResidueField>(on_balls: Solutions<F>, at_centre: Solutions<F>) -> Solutions<F> {
    if on_balls.degree != at_centre.degree {
        return at_centre;
    }
    let meet = |a: &Solution<F>, b: &Solution<F>| {
        a.point.iter().zip(&b.point).all(|(x, y)| x.agrees_with(y))
    };
    let is_new = |x: &Solution<F>| !on_balls.iter().any(|y| y.certified && meet(x, y));
    let mut new = at_centre.into_iter().filter(is_new).listed();
    if new.is_empty() {
        return on_balls;
    }
    let mut all = on_balls;
    let possibly_in_field = all.degree - all.outside_field();
    all.solutions.retain(|x| !new.iter().any(|y| meet(x, y)));
    all.solutions.append(&mut new);
    all.undetermined = possibly_in_field - all.count_listed();
    all.route = Route::Centre;
    sort_by_digits(&mut all.solutions);
    all
}

/// With a valuation, whether it is proven that no member has a solution at infinity.
pub fn are_regular<F: ResidueField>(
    system: &ApproximateSystem<F>,
    options: &Options,
) -> Result<bool> {
    if system.space == Space::Projective {
        return Ok(false);
    }
    let mut forms = leading_forms(given(system));
    let unknowns = forms.len();
    for (monomial, _) in forms.iter_mut().flat_map(|form| &mut form.0) {
        monomial.0.truncate(unknowns);
    }
    let digits = working_digits(&forms);
    match if_proven(has_only_the_origin(&system.field, &forms, digits, options)) {
        Err(Stop::Refusal(error)) if error.kind() == ErrorKind::Cancelled => Err(error),
        outcome => Ok(matches!(outcome, Ok(Some(true)))),
    }
}
