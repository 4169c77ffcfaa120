//! Settled enclosures as solutions in the caller's floats.

use std::cell::LazyCell;
use std::cmp::Ordering;

use super::enclosure::{Enclosure, conjugate};
use crate::eigen::Status;
use crate::enclosure::ball::{Ball, ExactComplex, Goal, LongBall, Midpoint, rounded_equations};
use crate::enclosure::roots::Symmetry;
use crate::error::Result;
use crate::field::{ArchimedeanField, Cx, FloatField, Norm, rounded};
use crate::lists::Arrange;
use crate::poly::Sparse;
use crate::scalars::{LongFloat, LongReals, Reals};
use crate::solver::certify::estimates::residual;
use crate::solver::newton::Equations;
use crate::solver::solutions::{Estimates, Solution};

/// A solution with all that does not depend on the type of the caller's floats.
struct Shown {
    point: Vec<LongBall>,
    balls: Option<Vec<Ball>>,
    multiplicity: usize,
    certificate: Option<Norm>,
    residual: Norm,
}

/// The solutions that some enclosures stand for, with their residuals in the `given` equations.
pub fn present<F: ArchimedeanField>(
    list: &[Enclosure],
    given: &[Sparse<ExactComplex>],
    goal: Goal,
    field: &F::Context,
) -> Result<Vec<Solution<F>>> {
    let bits = F::Real::significant_bits(&F::reals(field));
    let mut solutions = Vec::new();
    for shown in shown(list, given, goal, bits) {
        let mut point = Vec::new();
        let mut errors = Vec::new();
        for ball in &shown.point {
            let value: F = rounded(&ball.midpoint, field)?;
            errors.push(ball.error_of(&value, field));
            point.push(value);
        }
        let status = Status::of(shown.multiplicity, Status::Multiple);
        solutions.push(Solution {
            certified: shown.certificate.is_some(),
            condition: shown.certificate,
            estimates: Some(Estimates::new(shown.residual, &errors)),
            balls: shown.balls,
            ..Solution::new(point, shown.multiplicity, status)
        });
    }
    Ok(solutions)
}

/// Them in the order of their midpoints, for floats of so many `bits`.
fn shown(list: &[Enclosure], given: &[Sparse<ExactComplex>], goal: Goal, bits: u32) -> Vec<Shown> {
    let mut owners: Vec<&Enclosure> = Vec::new();
    let mut points = Vec::new();
    for enclosure in list {
        if enclosure.symmetry == Symmetry::Pair {
            owners.push(enclosure);
            points.push(conjugate(&enclosure.balls));
        }
        owners.push(enclosure);
        points.push(enclosure.balls.clone());
    }
    let coarse = goal.coarsened_apart(&points.iter().map(Vec::as_slice).collect::<Vec<_>>());
    let residuals = residuals(&points, given, bits);

    let mut list = Vec::new();
    for (index, point) in points.into_iter().enumerate() {
        let decimal = match owners[index].symmetry {
            Symmetry::Real => Ball::enclosing_real,
            Symmetry::Pair | Symmetry::Alone => Ball::enclosing,
        };
        list.push(Shown {
            point,
            balls: coarse[index].iter().map(decimal).collect(),
            multiplicity: owners[index].multiplicity,
            certificate: owners[index].certificate,
            residual: residuals[index],
        });
    }
    list.arrange_by(|a, b| compare(&a.point, &b.point));
    list
}

/// Those of the points once they are rounded to so many `bits`.
fn residuals(points: &[Vec<LongBall>], given: &[Sparse<ExactComplex>], bits: u32) -> Vec<Norm> {
    let variables = points.first().map_or(0, Vec::len);
    if variables == 0 {
        return Vec::new();
    }
    let rounding = LongReals(bits);
    let longer = LongReals(2 * bits);
    let in_machine_floats =
        in_floats::<f64>(given, variables, &Reals).filter(|_| bits <= f64::MANTISSA_DIGITS);
    let in_longer_floats = LazyCell::new(|| in_floats::<LongFloat>(given, variables, &longer));
    let mut residuals = Vec::new();
    for point in points {
        let mut value = residual_in::<f64>(in_machine_floats.as_ref(), &Reals, point, &rounding);
        if value == Norm::INFINITY {
            value = residual_in::<LongFloat>(in_longer_floats.as_ref(), &longer, point, &rounding);
        }
        residuals.push(value);
    }
    residuals
}

/// `None` if the equations are out of the range of these floats.
fn in_floats<T: Midpoint>(
    given: &[Sparse<ExactComplex>],
    variables: usize,
    reals: &T::Context,
) -> Option<Equations<Cx<T>>> {
    let complexes = Cx::<T>::field(reals);
    let rounded = rounded_equations::<Cx<T>>(given, &complexes)?;
    Some(Equations::new(&complexes, variables, &rounded, Cx::clone))
}

/// Infinite if these floats cannot tell.
fn residual_in<T: Midpoint>(
    equations: Option<&Equations<Cx<T>>>,
    reals: &T::Context,
    point: &[LongBall],
    rounding: &LongReals,
) -> Norm {
    let Some(equations) = equations else {
        return Norm::INFINITY;
    };
    let mut near = Vec::new();
    for ball in point {
        let [re, im] = [&ball.midpoint.re, &ball.midpoint.im]
            .map(|x| T::from_long(reals, &x.in_field(rounding)));
        near.push(Cx { re, im });
    }
    let errors: Vec<_> = point.iter().map(LongBall::radius).collect();
    residual(equations, reals, &near, &errors)
}

fn compare(a: &[LongBall], b: &[LongBall]) -> Ordering {
    parts(a).partial_cmp(parts(b)).unwrap_or(Ordering::Equal)
}

fn parts(point: &[LongBall]) -> impl Iterator<Item = &LongFloat> {
    point.iter().flat_map(|x| [&x.midpoint.re, &x.midpoint.im])
}
