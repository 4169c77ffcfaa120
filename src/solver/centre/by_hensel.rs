//! The centre of a system with a valuation.

use super::{Certifier, given, is_complete, undetermined};
use crate::error::{ErrorKind, Result};
use crate::field::ResidueField;
use crate::input::{ApproximateSystem, Space};
use crate::lists::Listed;
use crate::options::{Options, Route};
use crate::quotient::leading_forms;
use crate::request::Stop;
use crate::solver::certify::hensel::BallEquations;
use crate::solver::reduce::{Exact, Problem, working_digits};
use crate::solver::routes::has_only_the_origin;
use crate::solver::solutions::{Solution, Solutions};
use crate::solver::stages::sort_by_digits;

pub struct ByHensel<'a, F: ResidueField> {
    pub system: &'a ApproximateSystem<F>,
    pub options: &'a Options,
    pub solve: fn(&Problem<F>) -> Result<Solutions<F>>,
}

impl<F: ResidueField> Certifier<F> for ByHensel<'_, F> {
    fn certify(&self, centre: Box<Exact>) -> Result<Solutions<F>> {
        let found = (self.solve)(&Problem::of_exact(centre, &self.system.field))?;
        certified(self.system, &found, self.options)
    }

    fn merged(&self, on_balls: Solutions<F>, at_centre: Solutions<F>) -> Solutions<F> {
        merged(on_balls, at_centre)
    }

    fn are_regular(&self) -> Result<bool> {
        are_regular(self.system, self.options)
    }
}

fn meet<F: ResidueField>(a: &Solution<F>, b: &Solution<F>) -> bool {
    a.point.iter().zip(&b.point).all(|(x, y)| x.agrees_with(y))
}

/// Those solutions in the field of the `centre` that pass Hensel's lemma on the `system`.
pub fn certified<F: ResidueField>(
    system: &ApproximateSystem<F>,
    centre: &Solutions<F>,
    options: &Options,
) -> Result<Solutions<F>> {
    let balls = BallEquations::of(system, options);
    let mut all = undetermined(system, centre.degree);
    for simple in centre.iter().filter(|each| each.multiplicity == 1) {
        let found = balls.certify(&simple.point)?;
        let new = found.filter(|x| !all.iter().any(|y| meet(x, y)));
        all.solutions.extend(new);
    }
    all.undetermined -= all.len();
    sort_by_digits(&mut all.solutions);
    Ok(all)
}

/// What was found `on_balls`, and each further solution that is certified `at_centre`. The rest of
/// a cluster that held one is undetermined.
pub fn merged<F: ResidueField>(on_balls: Solutions<F>, at_centre: Solutions<F>) -> Solutions<F> {
    if on_balls.degree != at_centre.degree {
        return at_centre;
    }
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

/// Whether a count of `degree` solutions, of which so many are `undetermined`, is complete.
pub fn attains_bezout<F: ResidueField>(
    system: &ApproximateSystem<F>,
    degree: usize,
    undetermined: usize,
    options: &Options,
) -> Result<bool> {
    is_complete(system, degree, undetermined == 0, || {
        are_regular(system, options)
    })
}

fn are_regular<F: ResidueField>(system: &ApproximateSystem<F>, options: &Options) -> Result<bool> {
    if system.space == Space::Projective {
        return Ok(false);
    }
    let mut forms = leading_forms(given(system));
    let unknowns = forms.len();
    for (monomial, _) in forms.iter_mut().flat_map(|form| &mut form.0) {
        monomial.0.resize(unknowns);
    }
    match has_only_the_origin(&system.field, &forms, working_digits(&forms), options) {
        Err(Stop::Refusal(error)) if error.kind() == ErrorKind::Cancelled => Err(error),
        outcome => Ok(outcome.unwrap_or(false)),
    }
}
