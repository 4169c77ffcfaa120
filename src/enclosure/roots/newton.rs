//! Newton's iteration on an isolated root, where each step proves its own result.
//!
//! Let δ = z − ζ for the root ζ, and σ = Σ 1/(z − ζ′) over the other roots. Then p′/p = 1/δ + σ, so
//! Newton's step from z ends σδ²/(1 + σδ) from ζ: within 2|σδ²|, as long as |σδ| ≤ ½.

use super::nodes::Correction;
use super::point::{Point, exponent_below, power_of_two};
use super::polynomial::IntegerPolynomial;
use crate::enclosure::ball::{LongBall, Radius};
use crate::error::{ErrorKind, Result};
use crate::field::Norm;
use crate::scalars::LongReals;

/// Each rounding of a step is so many bits below the radius that the step aims at.
const GUARD_BITS: i64 = 8;

/// A disc that holds one root, and is far from the others.
#[derive(Clone, Debug)]
pub struct Disc {
    pub centre: Point,
    pub radius: Norm,
    /// At least |σ|, wherever |δ| is below its inverse by half.
    crowding: Norm,
    /// About |p′(ζ)|.
    slope: Norm,
}

impl Disc {
    /// Around an isolated node.
    pub fn new(centre: Point, correction: &Correction, degree: usize) -> Self {
        Self {
            centre,
            radius: correction.bound.times_two_to(1),
            // The other roots are more than half the gap away.
            crowding: Norm::new(2.0 * degree as f64) / correction.gap,
            slope: correction.slope,
        }
    }

    /// The root 0, which never needs a step.
    pub fn zero() -> Self {
        Self {
            centre: Point::default(),
            radius: Norm::ZERO,
            crowding: Norm::ZERO,
            slope: Norm::ZERO,
        }
    }

    pub fn to_ball(&self) -> LongBall {
        LongBall::around(self.centre.to_long(), self.radius)
    }

    /// Makes the radius `goal` at most. A real centre of a real polynomial stays real.
    pub fn shrink(
        &mut self,
        polynomial: &IntegerPolynomial,
        derivative: &IntegerPolynomial,
        goal: Norm,
        report: &dyn Fn() -> Result<()>,
    ) -> Result<()> {
        if self.radius <= goal {
            return Ok(());
        }
        // From within `start` of the root, an exact step ends within half the goal. These radii
        // tend to 1/(16σ) as we recurse, and that of an isolated node is below 1/(64σ).
        let start = (goal / self.crowding).sqrt().times_two_to(-1);
        self.shrink(polynomial, derivative, start.times_two_to(-1), report)?;
        report()?;
        let z = self.centre.rounded(exponent_below(start) - 2);

        let last_place = exponent_below(goal) - GUARD_BITS;
        let step_bits = exponent_below(start) + 2 - last_place;
        let field = LongReals((step_bits + GUARD_BITS) as u32);
        let scale = exponent_below(self.slope);
        let value = polynomial.ball_at(&z, scale + last_place);
        let slope = derivative.ball_at(&z, scale - step_bits);
        let step = slope.in_field(&field).inverse();
        let step = step.map(|inverse| value.in_field(&field) * inverse);

        if let Some(step) = step
            && let Some(rounded) = Point::near(&step.midpoint, last_place)
        {
            let rounding = step.radius().sum(power_of_two(last_place + 1));
            let radius = goal.times_two_to(-1).sum(rounding);
            if radius <= goal {
                self.centre = &z - &rounded;
                self.radius = radius;
                return Ok(());
            }
        }
        ErrorKind::NoConvergence.refuse("Newton's iteration did not refine a root of a polynomial")
    }
}
