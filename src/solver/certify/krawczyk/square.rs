//! Krawczyk's test: if x ↦ x − Y·f(x) maps some balls into their interior, they hold exactly one
//! solution. It is Hensel's lemma, for the other geometry.

use nalgebra::DMatrix;
use num_traits::{One, Zero};

use crate::enclosure::ball::{ComplexBall, ExactComplex, LongBall, Midpoint, Radius};
use crate::field::{Cx, Field, FinitePrecisionField, Norm};
use crate::lists::Listed;
use crate::poly::{Polynomials, Sparse, image};
use crate::scalars::{DoubleDouble, DoubleDoubles, LongFloat};
use crate::solver::newton::{Equations, Iterate};

/// How the balls that are tried grow, until they hold their image.
#[derive(Clone, Copy)]
struct Inflation {
    /// How many times larger they are at first than their image is expected to be.
    first: f64,
    /// The same for each further try, which helps a coordinate that only the others move.
    further: f64,
    tries: usize,
}

const FOR_EXACT: Inflation = Inflation {
    first: 4.0,
    further: 4.0,
    tries: 4,
};

/// Radii are given, and large ones leave little room before the equations bend.
const FOR_RADII: Inflation = Inflation {
    first: 2.0,
    further: 1.25,
    tries: 10,
};

/// A box of decimals around a disc reaches less than so many times as far.
const REACH_OF_A_BOX: f64 = 1.75;

/// As many equations as unknowns, with balls for coefficients, in floats of one width.
pub struct SquareSystem<T: Midpoint> {
    reals: T::Context,
    balls: Polynomials<ComplexBall<T>>,
    pub midpoints: Equations<Cx<T>>,
    /// The equations, if their coefficients have radii.
    approximate: Option<Vec<Sparse<ComplexBall<T>>>>,
    /// For the values, if the rounding of these floats would outweigh the radii.
    finer: Option<Polynomials<ComplexBall<DoubleDouble>>>,
}

pub struct Certificate {
    /// They hold a simple solution.
    pub balls: Vec<LongBall>,
    pub condition: Norm,
}

impl<T: Midpoint> SquareSystem<T> {
    /// The equations whose coefficients lie within `radii` of their `centres`. Exact ones have no
    /// radii. `None` if a coefficient is out of the range of these floats.
    pub fn new(
        reals: &T::Context,
        centres: &[Sparse<ExactComplex>],
        radii: &[Sparse<Norm>],
    ) -> Option<Self> {
        let count = centres.len();
        let balls = in_balls::<T>(reals, centres, radii)?;
        let mut finer = None;
        if !radii.is_empty() && T::significant_bits(reals) <= f64::MANTISSA_DIGITS {
            let balls = in_balls::<DoubleDouble>(&DoubleDoubles, centres, radii)?;
            finer = Some(Polynomials::new(count, &balls, Clone::clone));
        }
        let complexes = Cx::<T>::field(reals);
        Some(Self {
            reals: reals.clone(),
            midpoints: Equations::new(&complexes, count, &balls, |c| c.midpoint.clone()),
            balls: Polynomials::new(count, &balls, Clone::clone),
            approximate: (!radii.is_empty()).then_some(balls),
            finer,
        })
    }

    fn values(&self, point: &[ComplexBall<T>]) -> Vec<ComplexBall<T>> {
        let Some(finer) = &self.finer else {
            return self.balls.values(point);
        };
        let widen = |x: &ComplexBall<T>| ComplexBall::from_long(&DoubleDoubles, &x.to_long());
        let values = finer.values(&point.iter().map(widen).listed());
        let narrow = |x: ComplexBall<_>| ComplexBall::from_long(&self.reals, &x.to_long());
        values.into_iter().map(narrow).listed()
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
        let at_centre = |radii: &[Norm]| self.balls.jacobian(&around(&centre, radii));
        self.test(iterate, &centre, &at_centre).or_else(|| {
            // Only longer floats have the bits that cancel in a translation.
            let equations = self.approximate.as_ref().filter(|_| self.finer.is_none())?;
            let translated = Polynomials::around(equations, &centre)?;
            let origin = vec![ComplexBall::zero(); centre.len()];
            let at_origin = |radii: &[Norm]| translated.jacobian(&around(&origin, radii));
            self.test(iterate, &centre, &at_origin)
        })
    }

    /// `slopes` gives the Jacobian over the balls of some radii around the `centre`.
    fn test(
        &self,
        iterate: &Iterate<Cx<T>>,
        centre: &[ComplexBall<T>],
        slopes: &dyn Fn(&[Norm]) -> DMatrix<ComplexBall<T>>,
    ) -> Option<Certificate> {
        let inverse = iterate.inverse.map(ComplexBall::point);
        let step = image(&inverse, &self.values(centre));
        let has_radii = self.approximate.is_some();
        let inflation = if has_radii { FOR_RADII } else { FOR_EXACT };
        let reach = self.first_reach(&iterate.point, &step).into_iter();
        let mut radii = reach.map(|r| r * Norm::new(inflation.first)).listed();
        for _ in 0..inflation.tries {
            let spread = spread(&inverse, &slopes(&radii), &radii);
            let mut balls = Vec::with_capacity(centre.len());
            let mut is_inside = true;
            for (i, radius) in radii.iter_mut().enumerate() {
                let ball = (centre[i].clone() - step[i].clone()).widened(spread[i]);
                let mut reach = step[i].upper_bound().sum(spread[i]);
                // No count of the solutions says that the box which is shown holds only one.
                if has_radii {
                    let rounding = self.reals.epsilon().product(ball.upper_bound());
                    let of_box = ball.radius().product(Norm::new(REACH_OF_A_BOX));
                    reach = reach.max(of_box.sum(step[i].midpoint.norm()).sum(rounding));
                }
                is_inside &= reach < *radius;
                *radius = radius.max(reach * Norm::new(inflation.further));
                balls.push(ball);
            }
            if is_inside {
                return Some(Certificate {
                    balls: balls.iter().map(ComplexBall::to_long).listed(),
                    condition: iterate.condition(),
                });
            }
        }
        None
    }

    /// A guess at how far the image lies from the centre. It is positive, as the balls need an
    /// interior.
    fn first_reach(&self, point: &[Cx<T>], step: &[ComplexBall<T>]) -> Vec<Norm> {
        let epsilon = self.reals.epsilon();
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
}

fn around<T: Midpoint>(centre: &[ComplexBall<T>], radii: &[Norm]) -> Vec<ComplexBall<T>> {
    let pairs = centre.iter().zip(radii);
    pairs.map(|(x, &r)| x.clone().widened(r)).listed()
}

/// |I − Y·J|·r, with J the Jacobian over the balls of radii r.
fn spread<T: Midpoint>(
    inverse: &DMatrix<ComplexBall<T>>,
    jacobian: &DMatrix<ComplexBall<T>>,
    radii: &[Norm],
) -> Vec<Norm> {
    let mut spread = vec![Norm::ZERO; radii.len()];
    for (j, column) in jacobian.column_iter().enumerate() {
        let mut defects = image(inverse, column.as_slice());
        defects[j] = defects[j].clone() - ComplexBall::one();
        for (sum, defect) in spread.iter_mut().zip(defects) {
            *sum = sum.sum(defect.upper_bound().product(radii[j]));
        }
    }
    spread
}

fn in_balls<T: Midpoint>(
    reals: &T::Context,
    centres: &[Sparse<ExactComplex>],
    radii: &[Sparse<Norm>],
) -> Option<Vec<Sparse<ComplexBall<T>>>> {
    let bits = T::significant_bits(reals);
    let mut radii = radii.iter().flat_map(Sparse::coefficients);
    let mut ball = |c: &ExactComplex| {
        let ball = ComplexBall::enclosing(reals, &c.near(bits)).ok_or(())?;
        Ok::<_, ()>(ball.widened(radii.next().copied().unwrap_or(Norm::ZERO)))
    };
    centres.iter().map(|f| f.try_map(&mut ball).ok()).collect()
}
