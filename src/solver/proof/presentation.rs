//! Settled enclosures as solutions in the caller's floats.

use std::cell::LazyCell;
use std::cmp::Ordering;

use num_traits::One;

use super::enclosure::{Enclosure, conjugate};
use super::prover::{Enclosures, Prover};
use crate::ball::{Ball, LongBall, Midpoint};
use crate::eigen::Status;
use crate::error::Result;
use crate::field::{ArchimedeanField, Cx, FloatField, Norm, rounded};
use crate::fields::{LongFloat, LongReals, Reals};
use crate::lists::Arrange;
use crate::roots::Symmetry;
use crate::solver::archimedean::{residual, sort};
use crate::solver::newton::Equations;
use crate::solver::solutions::{Estimates, Solution, Space};

/// A solution with all that does not depend on the type of the caller's floats.
struct Shown {
    point: Vec<LongBall>,
    balls: Option<Vec<Ball>>,
    multiplicity: usize,
    certificate: Option<Norm>,
    residual: Norm,
}

impl Prover<'_> {
    pub fn present<F: ArchimedeanField>(
        &self,
        enclosures: &Enclosures,
        field: &F::Context,
    ) -> Result<Vec<Solution<F>>> {
        let bits = F::Real::significant_bits(&F::reals(field));
        let mut solutions = Vec::new();
        for shown in self.shown(enclosures, bits) {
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
        sort(&mut solutions);
        Ok(solutions)
    }

    /// The listed solutions in the order of their midpoints, for floats of so many `bits`.
    fn shown(&self, enclosures: &Enclosures, bits: u32) -> Vec<Shown> {
        let mut owners: Vec<&Enclosure> = Vec::new();
        let mut points = Vec::new();
        for enclosure in enclosures.list.iter().filter(|e| self.is_listed(e)) {
            let point = enclosure.shown(self.hidden, self.space, &enclosures.working_field());
            let point = point.expect("a settled enclosure can be shown");
            if enclosure.symmetry == Symmetry::Pair {
                owners.push(enclosure);
                points.push(conjugate(&point));
            }
            owners.push(enclosure);
            points.push(point);
        }
        let coarse = self
            .goal
            .coarsened_apart(&points.iter().map(Vec::as_slice).collect::<Vec<_>>());
        let residuals = self.residuals(&points, bits);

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
    fn residuals(&self, points: &[Vec<LongBall>], bits: u32) -> Vec<Norm> {
        let rounding = LongReals(bits);
        let longer = LongReals(2 * bits);
        let in_machine_floats = self
            .rounded_equations::<f64>(&Reals)
            .filter(|_| bits <= f64::MANTISSA_DIGITS);
        let in_longer_floats = LazyCell::new(|| self.rounded_equations::<LongFloat>(&longer));
        let mut residuals = Vec::new();
        for point in points {
            let point = &[&point[..], &vec![LongBall::one(); self.hidden]].concat();
            let mut value =
                residual_in::<f64>(in_machine_floats.as_ref(), &Reals, point, &rounding);
            if value == Norm::INFINITY {
                value =
                    residual_in::<LongFloat>(in_longer_floats.as_ref(), &longer, point, &rounding);
            }
            residuals.push(value);
        }
        residuals
    }

    /// The equations that were given, unless they are out of the range of these floats.
    fn rounded_equations<T: Midpoint>(&self, reals: &T::Context) -> Option<Equations<Cx<T>>> {
        let given =
            self.equations.len() - self.hidden - usize::from(self.space == Space::Projective);
        let rounded = self.in_floats::<Cx<T>>(&Cx::<T>::field(reals))?;
        Some(Equations::new(
            &Cx::<T>::field(reals),
            self.variables,
            &rounded[..given],
            Cx::clone,
        ))
    }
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
