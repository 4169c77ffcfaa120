//! More approximate equations than unknowns, in floats.
//!
//! Numerical ranks find their points quickly, but a rank that was guessed proves nothing. As many
//! random combinations as there are unknowns have all those points among their own solutions.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::centre::{InComplexes, may_be_mended};
use super::certify::estimates::{Refinement, sort};
use super::certify::krawczyk::Members;
use super::plan::{Question, allows, liberties, solves_combinations};
use super::reduce::{Exact, Problem};
use super::solutions::{Solution, Solutions};
use crate::enclosure::ball::Goal;
use crate::error::{Error, ErrorKind, Result};
use crate::field::{ArchimedeanField, Cx, FieldExt, FloatField, Geometry, Norm, rounded};
use crate::input::{ApproximateSystem, Warning};
use crate::lists::{Arrange, Listed};
use crate::options::Route;
use crate::poly::Sparse;
use crate::quotient::bezout;
use crate::request::Stop;

/// Rounded data may have a backward error that costs all but this share of its bits.
const SHARE_OF_BITS_KEPT: f64 = 0.6;

/// A point that is dropped is worth a warning below this backward error.
const NEAR_MISS: f64 = 1e-3;

/// The points of a `system` whose backward error is within its tolerance, after what its reduction,
/// the `problem`, gave `by_ranks`.
pub fn solve<F: ArchimedeanField>(
    system: &ApproximateSystem<F>,
    problem: &Problem<F>,
    by_ranks: Result<Solutions<F>>,
    in_complexes: InComplexes,
) -> Result<Solutions<F>> {
    let options = problem.options;
    let is_final = |error: &Error| {
        error.kind() == ErrorKind::PositiveDimension || !may_be_mended::<F>(error, options)
    };
    if by_ranks.as_ref().is_err_and(is_final) {
        return by_ranks;
    }
    let of_ranks = Norm::from_log2(-SHARE_OF_BITS_KEPT * f64::from(bits::<F>(problem.field)));
    let (relative_error, allowed) = errors(system, of_ranks)?;
    let fits = |x: &Solution<F>| x.residual_norm().is_some_and(|r| r <= allowed);
    let is_trusted =
        |found: &Solutions<F>| found.degree > 0 && allowed <= of_ranks && found.iter().all(fits);
    let trusted = by_ranks.ok().filter(is_trusted);

    let square = combinations(problem)?;
    let is_affordable = solves_combinations(bezout(&square.equations), trusted.is_some());
    if !(is_affordable && allows(options, Route::Centre)) {
        return trusted.ok_or_else(undecided);
    }
    let starts = match starts(&square, problem, in_complexes) {
        Ok(starts) => starts,
        Err(error) if error.kind() == ErrorKind::Cancelled => return Err(error),
        Err(_) => return trusted.ok_or_else(undecided),
    };

    let refinement = Refinement::new(problem)?;
    let variables = &problem.reductions().variables;
    let fit = refinement.fit(&starts, allowed, relative_error, variables.len());
    let degree = fit.roots.len() + fit.undetermined;
    let mut solutions = match trusted.filter(|found| found.degree >= fit.roots.len()) {
        Some(trusted) => trusted,
        None => {
            let found = refinement.in_field(&fit.roots, problem.field);
            Solutions {
                solutions: restored(problem, found.map_err(Stop::into_error)?)?,
                undetermined: fit.undetermined,
                assumes_ranks: true,
                is_complete: false,
                ..Solutions::new(problem.field, variables, degree, Route::Centre)
            }
        }
    };
    if fit.best_dropped < Norm::new(NEAR_MISS) {
        let residual = fit.best_dropped.to_string();
        solutions.warnings.push(Warning::PointDropped { residual });
    }
    Ok(solutions)
}

fn bits<F: ArchimedeanField>(field: &F::Context) -> u32 {
    F::Real::significant_bits(&F::reals(field))
}

fn undecided() -> Error {
    ErrorKind::Precision.because(
        "rounding hides which points solve these equations, which are more than the unknowns; \
         give them exactly, or leave out those that the others imply",
    )
}

/// The relative error of the data, and the backward error that is allowed: the same if the input
/// states it, and else that `of_ranks`.
fn errors<F: ArchimedeanField>(
    system: &ApproximateSystem<F>,
    of_ranks: Norm,
) -> Result<(Norm, Norm)> {
    let relative_error = match Goal::applies_to::<F>(&system.field) {
        true => Members::new(system)?.relative_error,
        false => system.relative_error(),
    };
    let allowed = match system.tolerance {
        Some(_) => relative_error,
        None => relative_error.max(of_ranks),
    };
    Ok((relative_error, allowed))
}

/// The equations of highest degree, each plus a random combination of those that are left over.
fn combinations<F: ArchimedeanField>(problem: &Problem<F>) -> Result<ApproximateSystem<F>> {
    let field = problem.field;
    let mut equations = problem.equations(0)?;
    equations.arrange_by_key(|f| Reverse(f.degree()));
    for f in &mut equations {
        let size = f.coefficients().map(F::size).fold(f64::MIN, f64::max);
        *f = f.map(|c| c.scaled(field, size.max(f64::from(i32::MIN)) as i64));
    }
    let left_over = equations.split_off(problem.variables());
    let mut rng = problem.options.rng();
    for f in &mut equations {
        let mut sum: BTreeMap<_, _> = f.0.drain(..).collect();
        for g in &left_over {
            let weight = F::Geometry::random(field, 0, &mut rng);
            for (monomial, c) in &g.0 {
                let entry = sum.entry(monomial.clone()).or_insert_with(F::zero);
                *entry = entry.clone() + weight.clone() * c.clone();
            }
        }
        *f = Sparse(sum.into_iter().collect());
    }
    Ok(ApproximateSystem::of_sparse(
        field,
        problem.variables(),
        equations,
    ))
}

/// The solutions in C of the centre of a `square` system, but for any that floats cannot hold.
fn starts<F: ArchimedeanField>(
    square: &ApproximateSystem<F>,
    problem: &Problem<F>,
    in_complexes: InComplexes,
) -> Result<Vec<Vec<Cx<F::Real>>>> {
    let options = problem.options.for_centre();
    let liberties = liberties::<F>(Question::Solutions, problem.field, &options);
    let centre = Box::new(Exact::of_centre(square, liberties, &options)?);
    let solutions = in_complexes(centre, bits::<F>(problem.field).max(f64::MANTISSA_DIGITS))?;
    let complexes = Cx::<F::Real>::field(&F::reals(problem.field));
    let in_floats = |x: &Solution<_>| {
        x.point
            .iter()
            .map(|z| rounded(z, &complexes).ok())
            .collect()
    };
    Ok(solutions.iter().filter_map(in_floats).listed())
}

/// In the unknowns of the input, and in order.
fn restored<F: ArchimedeanField>(
    problem: &Problem<F>,
    mut solutions: Vec<Solution<F>>,
) -> Result<Vec<Solution<F>>> {
    let way_back = problem.reductions().way_back(|_| Ok(Vec::new()))?;
    for solution in &mut solutions {
        way_back.restore(solution).map_err(Stop::into_error)?;
    }
    sort(&mut solutions);
    Ok(solutions)
}
