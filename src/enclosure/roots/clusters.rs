//! A short cut into a tight cluster of m roots, where a round would gain only 50/m bits.
//!
//! The derivative of order m − 1 has a simple root near the centre, which Newton's iteration finds
//! quickly. The Newton polygon of the Taylor series there gives new nodes. No proof rests on this.

use super::nodes::Node;
use super::point::{Point, exponent_below, power_of_two};
use super::polynomial::IntegerPolynomial;
use super::starts::{Vertex, on_circles};
use crate::enclosure::ball::Radius;
use crate::field::Norm;
use crate::scalars::LongReals;

/// The other nodes are so many bits further away than those of a cluster.
const SEPARATION_BITS: i64 = 6;

/// New nodes are taken only if they are so many bits closer together.
const GAIN_BITS: i64 = 4;

/// Roundings are so many bits below what they would disturb.
const GUARD_BITS: i64 = 8;

/// Nodes that are much nearer to the first of them than the others, and 0, are.
pub struct Cluster {
    pub members: Vec<usize>,
    /// The distance to the furthest member.
    radius: Norm,
    /// The least radius that one step of Newton's iteration can reveal.
    floor: Norm,
    /// |cₙ·∏ⱼ(x − bⱼ)| over the other nodes, which is about the Taylor coefficient of order m.
    leading: Norm,
}

impl Cluster {
    /// The smallest around node `index`.
    pub fn around(polynomial: &IntegerPolynomial, nodes: &[Node], index: usize) -> Option<Self> {
        let node = &nodes[index];
        let modulus = node.high.norm();
        let mut by_distance = Vec::new();
        for (j, other) in nodes.iter().enumerate().filter(|&(j, _)| j != index) {
            by_distance.push((node.minus(other).norm(), j));
        }
        by_distance.sort_unstable_by(|a, b| a.0.rough_log2().total_cmp(&b.0.rough_log2()));
        for count in 1..nodes.len() {
            let (near, far) = by_distance.split_at(count);
            let radius = near[count - 1].0;
            let clearance = match far.first() {
                Some(&(distance, _)) if distance < modulus => distance,
                _ => modulus,
            };
            if radius == Norm::ZERO || radius.times_two_to(SEPARATION_BITS) > clearance {
                continue;
            }
            let mut members = vec![index];
            members.extend(near.iter().map(|&(_, j)| j));
            let mut leading = polynomial.coefficient(nodes.len()).norm();
            for &(distance, _) in far {
                leading = leading * distance;
            }
            let floor = radius * radius / clearance;
            return Some(Self {
                members,
                radius,
                floor,
                leading,
            });
        }
        None
    }

    /// New places for the members and their distance from the centre, if that is well below both
    /// the present radius and `earlier`.
    pub fn tightened(
        &self,
        polynomial: &IntegerPolynomial,
        nodes: &[Node],
        earlier: Norm,
    ) -> Option<(Vec<Point>, Norm)> {
        let centre = self.newton_step(polynomial, &nodes[self.members[0]].point)?;
        let offsets = on_circles(&self.taylor_series(polynomial, &centre));
        let radius = offsets.last()?.norm();
        let bar = radius.times_two_to(GAIN_BITS);
        if bar > self.radius || bar > earlier {
            return None;
        }
        let points = offsets.iter().map(|offset| &centre + offset).collect();
        Some((points, radius))
    }

    /// On the derivative of order m − 1. `None` if it leaves the cluster.
    fn newton_step(&self, polynomial: &IntegerPolynomial, start: &Point) -> Option<Point> {
        let mut derivative = polynomial.clone();
        let mut scale = self.leading;
        for order in 1..self.members.len() {
            derivative = derivative.derivative();
            scale = scale * Norm::new(order as f64);
        }
        let last_place = exponent_below(self.floor) - GUARD_BITS;
        let bits = exponent_below(self.radius) - last_place;
        let field = LongReals((bits + GUARD_BITS) as u32);
        let value = derivative.ball_at(start, exponent_below(scale) + last_place);
        let slope = derivative
            .derivative()
            .ball_at(start, exponent_below(scale) - bits);
        let step = value.in_field(&field) * slope.in_field(&field).inverse()?;
        if step.lower_bound() > self.radius.times_two_to(1) {
            return None;
        }
        Some((start - &Point::near(&step.midpoint, last_place)?).rounded(last_place))
    }

    /// Up to the order m. A coefficient counts with its error, which stands for roots at the floor.
    fn taylor_series(&self, polynomial: &IntegerPolynomial, centre: &Point) -> Vec<Vertex> {
        let count = self.members.len();
        let mut derivative = polynomial.clone();
        let mut factorial = Norm::ONE;
        let mut vertices = Vec::new();
        for k in 0..=count {
            let least = self.leading * self.floor.powi((count - k) as i64);
            let tolerance = exponent_below(least * factorial) - GUARD_BITS;
            let value = derivative.value_within(centre, tolerance);
            let coefficient = value.norm().sum(power_of_two(tolerance)) / factorial;
            vertices.push((k, coefficient.log(2.0)));
            derivative = derivative.derivative();
            factorial = factorial * Norm::new(k as f64 + 1.0);
        }
        vertices
    }
}
