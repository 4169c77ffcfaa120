//! Only the integral solutions: by the polydisc's own route, or else selected among all.

use super::centre::{certified, given, merged};
use super::certify::hensel::BallEquations;
use super::newton::Equations;
use super::pipeline;
use super::plan::{GUARD_DIGITS, allows, looks_into_clusters};
use super::reduce::Given;
use super::routes::polydisc::{self, Series};
use super::solutions::{Solution, Solutions};
use super::stages::{cut_to_precision, sort_by_digits};
use super::valuations::tropical;
use crate::error::{Error, ErrorKind, Result};
use crate::field::{ArchimedeanField, Branches, FinitePrecisionField, Geometry, ResidueField};
use crate::input::{ApproximateSystem, Space, System, Warning, is_solution, named};
use crate::lists::Listed;
use crate::options::{Options, Route};
use crate::poly::RootValuation;
use crate::quotient::bezout;

/// How often the digits of exact input are doubled, before a cluster is taken for a multiple root.
const MOST_DOUBLINGS: u32 = 2;

/// The solutions in the field that were asked for.
pub fn solve<F: FinitePrecisionField>(given: Given<F>, options: &Options) -> Result<Solutions<F>> {
    match given.is_integral() {
        true => F::Geometry::branch(Integral(given, options)),
        false => pipeline::solve(given, options),
    }
}

struct Integral<'a, F: FinitePrecisionField>(Given<'a, F>, &'a Options);

impl<F: FinitePrecisionField> Branches<F> for Integral<'_, F> {
    type Output = Result<Solutions<F>>;

    fn archimedean(self) -> Self::Output
    where
        F: ArchimedeanField,
    {
        let field = self.0.field();
        ErrorKind::Field.refuse(format!(
            "{field} has no valuation, and so no integral solutions; give a field such as Q7"
        ))
    }

    fn ultrametric(self) -> Self::Output
    where
        F: ResidueField,
    {
        let Self(given, options) = self;
        match (given.approximate(options)?, given) {
            (Some(system), _) if is_series(&system) => of_series(&system, options),
            (None, Given::Written(system, field)) => match of_exact(system, field, options)? {
                Some(solutions) => Ok(solutions),
                None => selected(given, options),
            },
            _ => selected(given, options),
        }
    }
}

/// Whether the equations may be truncated power series.
pub fn is_series<F: ResidueField>(system: &ApproximateSystem<F>) -> bool {
    system.is_square() && system.space == Space::Affine
}

fn series<F: ResidueField>(system: &ApproximateSystem<F>) -> Vec<Series<F>> {
    let digits = F::field_precision(&system.field);
    let equations = given(system).iter();
    equations
        .map(|f| Series::new(&system.field, f, digits))
        .listed()
}

/// The same, with balls that also hold every further term on the polydisc.
pub fn with_further_terms<F: ResidueField>(system: &ApproximateSystem<F>) -> ApproximateSystem<F> {
    let mut wider = system.clone();
    let shown = named(&system.variables).len();
    for (f, series) in wider.equations.iter_mut().zip(series(system)) {
        *f = series.to_balls(&system.field, system.variables.len(), shown);
    }
    wider
}

fn of_series<F: ResidueField>(
    system: &ApproximateSystem<F>,
    options: &Options,
) -> Result<Solutions<F>> {
    let field = &system.field;
    let variables = named(&system.variables);
    let mut unconditional = system.clone();
    for (monomial, _) in unconditional.equations.iter_mut().flat_map(|f| &mut f.0) {
        monomial.0.resize(variables.len());
    }
    let wider = with_further_terms(system);
    let mut found = None;
    if allows(options, Route::Polydisc) {
        found = polydisc::solve(field, variables, series(&unconditional), options)?;
    } else if !allows(options, Route::Centre) {
        return ErrorKind::Shape.refuse("only the polydisc and the centre are routes for series");
    }
    let Some(mut solutions) = found else {
        return of_centre(&wider, options);
    };

    // The equations as they were given may prove more digits than their combinations.
    let members = BallEquations::of(&wider, options);
    for solution in solutions.solutions.iter_mut().filter(|x| x.certified) {
        let other = members.certify(&solution.point)?;
        solution.condition = other.as_ref().and_then(|other| other.condition);
        let is_finer = |other: &Solution<F>| {
            let mut pairs = other.point.iter().zip(&solution.point);
            pairs.all(|(x, y)| x.precision() >= y.precision())
        };
        if let Some(finer) = other.filter(is_finer) {
            *solution = finer;
        }
    }
    // A cluster may come of a curve in a later reduction, and not of too few digits.
    if !solutions.are_determined() && looks_into_clusters(bezout(given(system)), options) {
        match of_centre(&wider, options) {
            Ok(at_centre) if at_centre.degree == solutions.degree => {
                solutions = merged(solutions, at_centre);
            }
            Err(error) if error.kind() == ErrorKind::Cancelled => return Err(error),
            _ => {}
        }
    }
    if variables.len() < system.variables.len() {
        let conditions = Equations::new(field, system.variables.len(), &wider.equations, F::clone);
        let is_admitted = |x: &Solution<F>| conditions.with_reciprocals(&x.point).is_some();
        solutions.solutions.retain(is_admitted);
        solutions.undetermined = solutions.degree - solutions.count_listed();
    }
    sort_by_digits(&mut solutions.solutions);
    Ok(solutions)
}

/// Where the reduction has a curve, the solutions of the centre may still be determined.
fn of_centre<F: ResidueField>(
    system: &ApproximateSystem<F>,
    options: &Options,
) -> Result<Solutions<F>> {
    let mut solutions = match selected(Given::Centre(system), &options.for_centre()) {
        Ok(centre) => certified(system, &centre, options)?,
        Err(error) if error.kind() == ErrorKind::PositiveDimension => return Err(undecided()),
        Err(error) => return Err(error),
    };
    solutions
        .solutions
        .retain(|x| is_integral(&x.point) == Some(true));
    solutions.undetermined = solutions.degree - solutions.len();
    if solutions.is_empty() {
        return Err(undecided());
    }
    solutions.warnings.push(Warning::Incomplete);
    Ok(solutions)
}

pub fn undecided() -> Error {
    ErrorKind::Precision.because("the digits cannot decide which solutions are integral; give more")
}

/// `None` unless they are all simple, and the reduction soon tells them.
fn of_exact<F: ResidueField>(
    system: &System,
    field: &F::Context,
    options: &Options,
) -> Result<Option<Solutions<F>>> {
    let equations = system.bind(field)?;
    let variables = &equations.variables;
    let is_plain = equations.nonzero.is_empty() && system.groebner.is_none() && !system.is_isolated;
    let is_square = system.space == Space::Affine && equations.list.len() == variables.len();
    if !(is_plain && is_square && allows(options, Route::Polydisc)) {
        return Ok(None);
    }
    for doublings in 0..=MOST_DOUBLINGS {
        let digits = (F::field_precision(field) + GUARD_DIGITS) << doublings;
        let balls = equations.evaluate::<F>(field, digits)?;
        let series = balls.iter().map(|f| Series::new(field, f, digits)).listed();
        let found = polydisc::solve(field, variables, series, options)?;
        let Some(mut found) = found.filter(Solutions::are_determined) else {
            continue;
        };
        let given = Equations::new(field, variables.len(), &balls, F::clone);
        for solution in &mut found.solutions {
            let iterate = given.step_from(solution.point.clone(), digits);
            solution.condition = iterate.map(|iterate| iterate.condition());
        }
        let recognize = |guess: Vec<_>| {
            let point: Vec<_> = guess.into_iter().collect::<Option<_>>()?;
            is_solution(&point, &equations.list).then_some(point)
        };
        if cut_to_precision(&mut found.solutions, field, &[], &recognize).is_ok() {
            sort_by_digits(&mut found.solutions);
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// The integral ones among all the solutions. Their valuations count those outside the field.
fn selected<F: ResidueField>(given: Given<F>, options: &Options) -> Result<Solutions<F>> {
    let mut solutions = pipeline::solve(given, options)?;
    // A projective point is scaled to be integral.
    if given.space() == Space::Projective {
        return Ok(solutions);
    }
    keep_integral(&mut solutions.solutions, |solution| &solution.point)?;
    let valuations = tropical(given, options)?;
    solutions.degree = 0;
    for point in valuations.points() {
        let signs = point.valuations().iter().map(|&valuation| match valuation {
            RootValuation::Exactly(valuation) => Some(valuation >= 0.into()),
            RootValuation::AtLeast(bound) => (bound >= 0.into()).then_some(true),
            RootValuation::Infinite => Some(true),
        });
        if all(signs).ok_or_else(undecided)? {
            solutions.degree += point.multiplicity();
        }
    }
    Ok(solutions)
}

/// Keeps the items whose `point` is integral.
pub fn keep_integral<T, F: ResidueField>(
    items: &mut Vec<T>,
    point: impl Fn(&T) -> &Vec<F>,
) -> Result<()> {
    if items.iter().any(|item| is_integral(point(item)).is_none()) {
        return Err(undecided());
    }
    items.retain(|item| is_integral(point(item)) == Some(true));
    Ok(())
}

/// `None` if the digits cannot tell.
pub fn is_integral<F: ResidueField>(point: &[F]) -> Option<bool> {
    all(point.iter().map(|x| match x.valuation_bound() {
        Some(..0) => x.valuation().map(|_| false),
        _ => Some(true),
    }))
}

/// Whether all of some claims hold, where `None` is open.
fn all(claims: impl Iterator<Item = Option<bool>>) -> Option<bool> {
    let mut verdict = Some(true);
    for claim in claims {
        match claim {
            Some(false) => return claim,
            None => verdict = None,
            Some(true) => {}
        }
    }
    verdict
}
