//! The paths x(s) with f(x) = s·v, followed in machine floats.
//!
//! Nothing here is proven. A path that jumps to another only gives a solution that is known.

use num_traits::Zero;

use crate::field::{ArchimedeanField, Cx};
use crate::kernel::{Mat, NEGLIGIBLE, Plain};
use crate::linalg::{Pivoting, WorkingQr};
use crate::lists::Listed;
use crate::poly::Polynomials;
use crate::scalars::Reals;

pub type Complex = Cx<f64>;

/// The ratio of Newton's second step to his first, as it is aimed at and as it is still accepted.
const USUAL_CONTRACTION: f64 = 0.05;
const WORST_CONTRACTION: f64 = 0.25;

/// A step of Newton's that is so short beside the point may be all rounding.
const NOISE: f64 = 1e-11;

/// The first stride in s, and the most by which one differs from the last.
const FIRST_STRIDE: f64 = 0.01;
const MOST_CHANGE: f64 = 3.0;

/// A path that takes more goes to infinity, or is too ill-conditioned for these floats.
const MOST_STRIDES: usize = 600;

/// The solutions over one line through the origin.
pub struct Paths<'a> {
    equations: &'a Polynomials<Complex>,
    ring: Plain<Complex>,
    direction: Vec<Complex>,
}

/// A point x(s) of a path, with dx/ds.
struct Node {
    s: Complex,
    point: Vec<Complex>,
    tangent: Vec<Complex>,
}

/// Within a factor of 2, the largest norm of a coordinate.
pub fn extent(coordinates: impl IntoIterator<Item = Complex>) -> f64 {
    let sizes = coordinates.into_iter().map(|x| x.abs_sum());
    sizes.fold(0.0, f64::max)
}

impl<'a> Paths<'a> {
    /// Those for v = f(`point`).
    pub fn through(equations: &'a Polynomials<Complex>, point: &[Complex]) -> Self {
        Self {
            equations,
            ring: Plain::new(&Complex::field(&Reals)),
            direction: equations.values(point),
        }
    }

    /// Where a `solution` at s = 0 arrives, as s goes straight to each of the `corners` in turn.
    pub fn follow(&self, solution: &[Complex], corners: &[Complex]) -> Option<Vec<Complex>> {
        let (mut node, _) = self.newton_step(Complex::zero(), solution)?;
        let mut previous = None;
        let mut stride = FIRST_STRIDE;
        let mut corners = corners.iter().copied().peekable();
        for _ in 0..MOST_STRIDES {
            corners.next_if_eq(&node.s);
            let Some(&corner) = corners.peek() else {
                return Some(self.newton_step(node.s, &node.point)?.0.point);
            };
            let way = corner - node.s;
            stride = stride.min(way.abs());
            let s = match stride / way.abs() {
                1.0 => corner,
                share => node.s + way * Cx::real(share),
            };
            let Some((next, contraction)) = self.corrected(s, &node.predict(previous.as_ref(), s))
            else {
                stride /= MOST_CHANGE;
                continue;
            };
            // The error of the prediction goes as the fourth power of the stride.
            stride *= (USUAL_CONTRACTION / contraction)
                .powf(0.25)
                .min(MOST_CHANGE);
            previous = Some(std::mem::replace(&mut node, next));
        }
        None
    }

    /// Two steps of Newton's from a `guess`, and their ratio, if that shows it to be close.
    fn corrected(&self, s: Complex, guess: &[Complex]) -> Option<(Node, f64)> {
        let (rough, first) = self.newton_step(s, guess)?;
        let (node, second) = self.newton_step(s, &rough.point)?;
        let noise = NOISE * extent(guess.iter().copied());
        let contraction = if second <= noise { 0.0 } else { second / first };
        (contraction < WORST_CONTRACTION).then_some((node, contraction))
    }

    /// The next iterate for f(x) = s·v, and the length of the step.
    fn newton_step(&self, s: Complex, point: &[Complex]) -> Option<(Node, f64)> {
        let n = point.len();
        let values = self.equations.values(point);
        let jacobian = self.equations.jacobian(point);
        // Reflections would lose a row that is small beside the others.
        let weight = |i| Cx::real(extent(jacobian.row(i).iter().copied()).recip());
        let weights = (0..n).map(weight).listed();
        let matrix = Mat::from_fn(n, n, |i, j| weights[i] * jacobian[(i, j)]);
        let sides = Mat::from_fn(n, 2, |i, j| match j {
            0 => weights[i] * (values[i] - s * self.direction[i]),
            _ => weights[i] * self.direction[i],
        });
        let factors = WorkingQr::up_to_rank(&self.ring, matrix, Pivoting::First, NEGLIGIBLE);
        let solved = factors.solve(&self.ring, sides);
        let is_finite = |x: &Complex| x.abs_sum().is_finite();
        if factors.rank < n || !solved.data.iter().all(is_finite) {
            return None;
        }
        let (step, tangent) = solved.data.split_at(n);
        let node = Node {
            s,
            point: point.iter().zip(step).map(|(&x, &y)| x - y).listed(),
            tangent: tangent.to_vec(),
        };
        Some((node, extent(step.iter().copied())))
    }
}

impl Node {
    /// x(s) by Hermite's cubic through this node and the `previous` one, or else by the tangent.
    fn predict(&self, previous: Option<&Node>, s: Complex) -> Vec<Complex> {
        let ahead = s - self.s;
        let pairs = self.point.iter().zip(&self.tangent);
        let mut guess = pairs.map(|(&x, &slope)| x + ahead * slope).listed();
        let Some(previous) = previous else {
            return guess;
        };
        let gap = self.s - previous.s;
        let ratio = ahead / gap;
        for (i, x) in guess.iter_mut().enumerate() {
            let chord = self.point[i] - previous.point[i];
            let bend = gap * self.tangent[i] - chord;
            let twist = bend - (chord - gap * previous.tangent[i]);
            *x += ratio * ratio * (bend + twist + ratio * twist);
        }
        guess
    }
}
