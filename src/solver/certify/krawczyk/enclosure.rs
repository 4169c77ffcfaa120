//! Proven balls around one solution, and the form that they are shown in.

use num_traits::Zero;

use crate::enclosure::ball::{LongBall, meeting_pairs};
use crate::enclosure::roots::Symmetry;
use crate::field::{FinitePrecisionField, Norm};
use crate::scalars::LongFloat;
use crate::solver::reduce::Point;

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
}

impl Point for Enclosure {
    type Coordinate = LongBall;

    fn coordinates(&mut self) -> &mut Vec<LongBall> {
        &mut self.balls
    }

    /// The first that may have the largest norm.
    fn first_of_largest_norm(&self) -> Option<usize> {
        let sizes = self.balls.iter().map(LongBall::lower_bound);
        let largest = sizes.fold(Norm::ZERO, Norm::max);
        self.balls.iter().position(|x| x.upper_bound() >= largest)
    }

    fn divide_by(&mut self, place: usize) -> Option<()> {
        let reciprocal = self.balls[place].inverse()?;
        for x in &mut self.balls {
            *x = x.clone() * reciprocal.clone();
        }
        Some(())
    }
}

/// A part that the radius hides gets the midpoint zero, as its digits would mean nothing.
pub fn without_hidden_parts(mut ball: LongBall) -> LongBall {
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

/// The indices of the enclosures that, or whose conjugates, are not plainly apart from all others.
pub fn crowded(list: &[Enclosure]) -> Vec<usize> {
    let mut owners: Vec<_> = (0..list.len()).collect();
    let mut conjugates = Vec::new();
    for (index, enclosure) in list.iter().enumerate() {
        if enclosure.symmetry == Symmetry::Pair {
            owners.push(index);
            conjugates.push(conjugate(&enclosure.balls));
        }
    }
    let points = list.iter().map(|enclosure| &enclosure.balls);
    let all: Vec<_> = points.chain(&conjugates).map(Vec::as_slice).collect();
    let pairs = meeting_pairs(&all).into_iter();
    pairs.flat_map(|(i, j)| [owners[i], owners[j]]).collect()
}
