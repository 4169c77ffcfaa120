//! The orbits that were asked for, and that the digits of approximate input determine.

use super::orbit::{AllSolutions, InClosure, SolutionOrbit};
use super::representative::Valued;
use super::solutions::{everywhere, over};
use crate::error::{ErrorKind, Result};
use crate::input::{ApproximateSystem, Warning};
use crate::options::{Options, Route};
use crate::solver::centre::{attains_bezout, certified, may_be_mended};
use crate::solver::certify::hensel::BallEquations;
use crate::solver::integral::{self, is_integral, is_series, keep_integral, with_further_terms};
use crate::solver::plan::allows;
use crate::solver::reduce::Given;

pub fn solve<K: Valued>(given: Given<K::Element>, options: &Options) -> Result<AllSolutions<K>> {
    let Some(system) = given.approximate(options)?.filter(|x| x.is_square()) else {
        return selected(given, options);
    };
    if system.is_integral && is_series(&system) {
        return of_series(&system, options);
    }
    let on_balls = selected::<K>(given, options);
    let needs_centre = match &on_balls {
        Ok(all) => count_certified(all) < all.in_field.degree,
        Err(error) => may_be_mended::<K::Element>(error, options),
    };
    if !(needs_centre && allows(options, Route::Centre)) {
        return on_balls;
    }
    let mut all = match at_centre::<K>(&system, options) {
        Ok(all) => all,
        Err(error) if error.kind() == ErrorKind::Cancelled => return Err(error),
        Err(_) => return on_balls,
    };
    let is_complete = match &on_balls {
        Ok(first) if count_certified(first) >= count_certified(&all) => return on_balls,
        Ok(first) if first.in_field.is_complete => true,
        _ => attains_bezout(
            &system,
            all.in_field.degree,
            all.in_field.undetermined,
            options,
        )?,
    };
    if !is_complete && count_certified(&all) == 0 {
        return on_balls;
    }
    all.in_field.is_complete = is_complete;
    all.in_field
        .warnings
        .extend((!is_complete).then_some(Warning::Incomplete));
    Ok(all)
}

/// The polydisc's own route counts them, and the centre has the orbits.
fn of_series<K: Valued>(
    system: &ApproximateSystem<K::Element>,
    options: &Options,
) -> Result<AllSolutions<K>> {
    let in_field = integral::solve(Given::Approximate(system), options)?;
    let mut all = InClosure {
        in_field,
        orbits: Vec::new(),
    };
    if all.in_field.count_listed() < all.in_field.degree {
        let is_inside = |orbit: &SolutionOrbit<K>| is_integral(&orbit.solution.point) == Some(true);
        let orbits = match at_centre::<K>(&with_further_terms(system), options) {
            Ok(found) => found.orbits.into_iter().filter(is_inside).collect(),
            // Only outside the polydisc has the centre a curve.
            Err(error) if error.kind() == ErrorKind::PositiveDimension => Vec::new(),
            Err(error) => return Err(error),
        };
        // A cluster may hold one of them.
        all.in_field
            .solutions
            .retain(|x| x.certified || orbits.is_empty());
        all.orbits = orbits;
    }
    all.in_field.undetermined = all.in_field.degree - count(&all);
    Ok(all)
}

/// The solutions and orbits of the centre that pass Hensel's lemma on the `system`.
fn at_centre<K: Valued>(
    system: &ApproximateSystem<K::Element>,
    options: &Options,
) -> Result<AllSolutions<K>> {
    let centre = selected::<K>(Given::Centre(system), &options.for_centre())?;
    let mut all = InClosure {
        in_field: certified(system, &centre.in_field, options)?,
        orbits: Vec::new(),
    };
    for SolutionOrbit {
        extension,
        solution,
    } in centre.orbits
    {
        let balls = BallEquations {
            field: &extension.field,
            equations: &over(&extension, 0, |_| Ok(system.equations.clone()))?,
            variables: &system.variables,
            space: system.space,
            options,
        };
        if solution.multiplicity == 1
            && let Some(solution) = balls.certify(&solution.point)?
        {
            all.orbits.push(SolutionOrbit {
                extension,
                solution,
            });
        }
    }
    all.in_field.undetermined = all.in_field.degree - count(&all);
    Ok(all)
}

/// All the solutions, or the integral ones if only those are wanted.
fn selected<K: Valued>(given: Given<K::Element>, options: &Options) -> Result<AllSolutions<K>> {
    let mut all = everywhere::<K>(given, options)?;
    if given.is_integral() {
        keep_integral(&mut all.in_field.solutions, |solution| &solution.point)?;
        keep_integral(&mut all.orbits, |orbit| &orbit.solution.point)?;
        all.in_field.degree = count(&all);
    }
    Ok(all)
}

/// How many solutions are given, with their conjugates and multiplicities.
fn count<K: Valued>(all: &AllSolutions<K>) -> usize {
    let orbits = all.orbits.iter();
    let sizes = orbits.map(|orbit| orbit.extension.degree() * orbit.solution.multiplicity);
    all.in_field.count_listed() + sizes.sum::<usize>()
}

fn count_certified<K: Valued>(all: &AllSolutions<K>) -> usize {
    let orbits = all.orbits.iter().filter(|orbit| orbit.solution.certified);
    let sizes = orbits.map(|orbit| orbit.extension.degree());
    all.in_field.count_certified() + sizes.sum::<usize>()
}
