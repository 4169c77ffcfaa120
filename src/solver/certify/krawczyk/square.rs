//! Krawczyk's test: if x ↦ x − Y·f(x) maps some balls into their interior, they hold exactly one
//! solution. It is Hensel's lemma, for the other geometry.

use nalgebra::DMatrix;
use num_traits::One;

use crate::enclosure::ball::{ComplexBall, ExactComplex, LongBall, Midpoint, Radius};
use crate::field::{ArchimedeanField, Cx, FinitePrecisionField, Norm};
use crate::lists::Listed;
use crate::poly::{Polynomials, Sparse, image};
use crate::scalars::LongFloat;
use crate::solver::newton::{Equations, Iterate};

/// The balls that are tried are 2 to this power larger than their image is expected to be.
const INFLATION_BITS: i64 = 2;

/// How often they are inflated. More than once helps a coordinate that only the others move.
const MOST_INFLATIONS: usize = 4;

/// As many equations as unknowns, with balls for coefficients, in floats of one width.
pub struct SquareSystem<T: Midpoint> {
    reals: T::Context,
    balls: Polynomials<ComplexBall<T>>,
    pub midpoints: Equations<Cx<T>>,
}

pub struct Certificate {
    /// They hold a simple solution.
    pub balls: Vec<LongBall>,
    pub condition: Norm,
}

impl<T: Midpoint> SquareSystem<T> {
    /// The equations whose coefficients lie within a `relative` error of their `centres`. `None` if
    /// one is out of the range of these floats.
    pub fn new(
        reals: &T::Context,
        centres: &[Sparse<ExactComplex>],
        relative: Norm,
    ) -> Option<Self> {
        let bits = T::significant_bits(reals);
        let ball = |c: &ExactComplex| {
            let ball = ComplexBall::enclosing(reals, &c.near(bits)).ok_or(())?;
            let error = relative.product(ball.upper_bound());
            Ok::<_, ()>(ball.widened(error))
        };
        let balls = centres.iter().map(|f| f.try_map(ball).ok());
        let balls: Vec<_> = balls.collect::<Option<_>>()?;
        let complexes = Cx::<T>::field(reals);
        Some(Self {
            reals: reals.clone(),
            midpoints: Equations::new(&complexes, balls.len(), &balls, |c| c.midpoint.clone()),
            balls: Polynomials::new(balls.len(), &balls, Clone::clone),
        })
    }

    /// A point near `point`, in these floats.
    pub fn near(&self, point: &[Cx<LongFloat>]) -> Vec<Cx<T>> {
        let mut near = Vec::with_capacity(point.len());
        for x in point {
            near.push(Cx {
                re: T::from_long(&self.reals, &x.re),
                im: T::from_long(&self.reals, &x.im),
            });
        }
        near
    }

    /// The test around the point of an iterate. Its image lies around the next one, so that it also
    /// doubles the digits.
    pub fn certify(&self, iterate: &Iterate<Cx<T>>) -> Option<Certificate> {
        let point = iterate.point.iter().cloned();
        let centre = point.map(ComplexBall::point).listed();
        let inverse = iterate.inverse.map(ComplexBall::point);
        let step = image(&inverse, &self.balls.values(&centre));
        let mut reach = self.first_reach(&iterate.point, &step);
        for _ in 0..MOST_INFLATIONS {
            let radii = reach.iter().map(|r| r.times_two_to(INFLATION_BITS));
            let radii = radii.listed();
            let spread = self.spread(&centre, &radii, &inverse);
            for i in 0..reach.len() {
                reach[i] = reach[i].max(step[i].upper_bound().sum(spread[i]));
            }
            if (0..reach.len()).any(|i| reach[i] >= radii[i]) {
                continue;
            }
            let mut balls = Vec::with_capacity(centre.len());
            for ((x, step), spread) in centre.into_iter().zip(step).zip(spread) {
                balls.push((x - step).widened(spread).to_long());
            }
            return Some(Certificate {
                balls,
                condition: iterate.condition(),
            });
        }
        None
    }

    /// A guess at how far the image lies from the centre. It is positive, as the balls need an
    /// interior.
    fn first_reach(&self, point: &[Cx<T>], step: &[ComplexBall<T>]) -> Vec<Norm> {
        let epsilon = T::epsilon(&self.reals);
        let mut reach = Vec::with_capacity(point.len());
        for (x, step) in point.iter().zip(step) {
            reach.push(step.upper_bound().max(epsilon * x.norm()));
        }
        let mut least = epsilon;
        for &radius in &reach {
            if Norm::ZERO < radius && radius < least {
                least = radius;
            }
        }
        reach.into_iter().map(|radius| radius.max(least)).collect()
    }

    /// |I − Y·J|·r, with J the Jacobian over the balls of radii r.
    fn spread(
        &self,
        centre: &[ComplexBall<T>],
        radii: &[Norm],
        inverse: &DMatrix<ComplexBall<T>>,
    ) -> Vec<Norm> {
        let pairs = centre.iter().zip(radii);
        let balls = pairs.map(|(x, &r)| x.clone().widened(r)).listed();
        let mut spread = vec![Norm::ZERO; radii.len()];
        for (j, column) in self.balls.jacobian(&balls).column_iter().enumerate() {
            let mut defects = image(inverse, column.as_slice());
            defects[j] = defects[j].clone() - ComplexBall::one();
            for (sum, defect) in spread.iter_mut().zip(defects) {
                *sum = sum.sum(defect.upper_bound().product(radii[j]));
            }
        }
        spread
    }
}
