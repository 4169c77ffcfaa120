//! Proven balls around one solution, and the form that they are shown in.

use num_traits::{One, Zero};

use crate::ball::LongBall;
use crate::field::{FinitePrecisionField, Norm};
use crate::fields::{LongFloat, LongReals};
use crate::roots::Symmetry;
use crate::solver::solutions::Space;

#[derive(Clone)]
pub struct Enclosure {
    pub balls: Vec<LongBall>,
    pub multiplicity: usize,
    pub symmetry: Symmetry,
    /// The condition number, once Krawczyk's test has passed on the input equations.
    pub certificate: Option<Norm>,
}

impl Enclosure {
    /// How many solutions it stands for, with multiplicity.
    pub fn count(&self) -> usize {
        match self.symmetry {
            Symmetry::Pair => 2 * self.multiplicity,
            Symmetry::Real | Symmetry::Alone => self.multiplicity,
        }
    }

    /// Takes better balls around the solution.
    pub fn narrow_to(&mut self, balls: Vec<LongBall>) {
        self.balls = match self.symmetry {
            Symmetry::Real => balls.iter().map(LongBall::real_members).collect(),
            Symmetry::Pair | Symmetry::Alone => balls,
        };
    }

    /// The balls as they are shown, found with the bits of `field`. `None` for a projective point
    /// with no coordinate that is known to be nonzero.
    pub fn shown(&self, hidden: usize, space: Space, field: &LongReals) -> Option<Vec<LongBall>> {
        let balls = &self.balls[..self.balls.len() - hidden];
        let balls = match space {
            Space::Affine => balls.to_vec(),
            Space::Projective => normalized(balls, field)?,
        };
        Some(balls.into_iter().map(without_hidden_parts).collect())
    }
}

/// Scaled so that the first coordinate which may have the largest norm is 1.
fn normalized(point: &[LongBall], field: &LongReals) -> Option<Vec<LongBall>> {
    let largest = point
        .iter()
        .map(LongBall::lower_bound)
        .fold(Norm::ZERO, Norm::max);
    let first = point.iter().position(|x| x.upper_bound() >= largest)?;
    let scale = point[first].in_field(field).inverse()?;
    let mut scaled: Vec<_> = point.iter().map(|x| x.clone() * scale.clone()).collect();
    scaled[first] = LongBall::one();
    Some(scaled)
}

/// A part that the radius hides gets the midpoint zero, as its digits would mean nothing.
fn without_hidden_parts(mut ball: LongBall) -> LongBall {
    let radius = ball.radius();
    let mut moved = Norm::ZERO;
    for part in [&mut ball.midpoint.re, &mut ball.midpoint.im] {
        if !part.is_zero() && part.norm() <= radius {
            moved = moved.plus(radius);
            *part = LongFloat::zero();
        }
    }
    if moved == Norm::ZERO {
        ball
    } else {
        ball.widened(moved)
    }
}

pub fn conjugate(point: &[LongBall]) -> Vec<LongBall> {
    point.iter().map(LongBall::conjugate).collect()
}

/// Whether two points may be the same.
pub fn meet(a: &[LongBall], b: &[LongBall]) -> bool {
    a.iter().zip(b).all(|(x, y)| x.meets(y))
}
