//! One node bᵢ for each root, and its Weierstrass correction Wᵢ = p(bᵢ)/(cₙ·∏ⱼ(bᵢ − bⱼ)).
//!
//! By Lagrange's interpolation p(x) = cₙ·∏ⱼ(x − bⱼ)·(1 + Σⱼ Wⱼ/(x − bⱼ)).

use super::point::{Point, exponent_below, power_of_two};
use super::polynomial::IntegerPolynomial;
use super::scaled::{Scaled, two_to};
use crate::enclosure::ball::Radius;
use crate::field::Norm;

/// A node is isolated once its correction is below its gap by this factor times the degree. That
/// is far more than the proof needs, and lets Newton's iteration double its bits from the start.
const ISOLATION: f64 = 256.0;

/// A correction is computed to so many bits below its node's gap: those of a machine float, and
/// some more, so that the value still serves when other nodes have moved.
const CORRECTION_BITS: i64 = 72;

/// A value is computed anew once it is good for fewer bits than these.
const STALE_BITS: i64 = 52;

/// Two machine floats give the difference of two nodes that have fewer bits than these in common.
pub const COMMON_BITS: i64 = 48;

/// An exact point, with what machine floats hold of it.
pub struct Node {
    pub point: Point,
    pub high: Scaled,
    pub low: Scaled,
    /// The polynomial's value here, once it has been computed.
    pub value: Option<Value>,
}

#[derive(Clone, Copy)]
pub struct Value {
    /// Within `error` of the truth, apart from its rounding to a machine float.
    estimate: Scaled,
    error: Norm,
}

/// What the other nodes make of a node.
pub struct Correction {
    pub value: Value,
    /// About Wᵢ.
    pub weight: Scaled,
    /// At least |Wᵢ|, but for the relative error of a few roundings for each node.
    pub bound: Norm,
    /// The distance to the nearest other node, or to 0 if that is nearer.
    pub gap: Norm,
    /// |cₙ·∏ⱼ(bᵢ − bⱼ)|, which tends to |p′| at the root.
    pub slope: Norm,
}

impl Node {
    pub fn new(point: Point) -> Self {
        let rough = Point::from_scaled(point.to_scaled());
        Self {
            high: rough.to_scaled(),
            low: (&point - &rough).to_scaled(),
            point,
            value: None,
        }
    }

    /// The difference, within a few roundings of itself however near the two are.
    #[inline]
    pub fn minus(&self, other: &Self) -> Scaled {
        let difference = (self.high - other.high) + (self.low - other.low);
        let is_reliable = if difference.exponent == self.high.exponent {
            difference.mantissa.l1_norm() > two_to(-COMMON_BITS) * self.high.mantissa.l1_norm()
        } else {
            difference.norm().times_two_to(COMMON_BITS) > self.high.norm()
        };
        if is_reliable {
            difference
        } else {
            self.exactly_minus(other)
        }
    }

    #[cold]
    fn exactly_minus(&self, other: &Self) -> Scaled {
        (&self.point - &other.point).to_scaled()
    }
}

impl Correction {
    /// That of node `index`. `None` if it is 0 or equal to another.
    pub fn new(polynomial: &IntegerPolynomial, nodes: &[Node], index: usize) -> Option<Self> {
        let node = &nodes[index];
        let mut product = polynomial.coefficient(nodes.len()).to_scaled();
        let mut nearest = node.high;
        for other in nodes[..index].iter().chain(&nodes[index + 1..]) {
            let difference = node.minus(other);
            product = product * difference;
            if difference.is_below(nearest) {
                nearest = difference;
            }
        }
        let gap = nearest.norm();
        if gap == Norm::ZERO {
            return None;
        }
        let slope = product.norm();
        let scale = exponent_below(slope * gap);
        let value = match node.value {
            Some(value) if value.error <= power_of_two(scale - STALE_BITS) => value,
            _ => Value::new(polynomial, &node.point, scale - CORRECTION_BITS),
        };
        Some(Self {
            value,
            weight: value.estimate / product,
            bound: value.estimate.norm().sum(value.error) / slope,
            gap,
            slope,
        })
    }

    /// If all n nodes are isolated, there is exactly one root within twice the `bound` of each.
    ///
    /// On that circle around bᵢ, |Wᵢ/(x − bᵢ)| is about ½ at most, and the other terms of the sum
    /// are far less than ¼ together. So p has as many roots inside as ∏ⱼ(x − bⱼ), by Rouché.
    pub fn is_isolated(&self, degree: usize) -> bool {
        self.bound * Norm::new(ISOLATION * degree as f64) <= self.gap
    }
}

impl Value {
    fn new(polynomial: &IntegerPolynomial, point: &Point, tolerance: i64) -> Self {
        Self {
            estimate: polynomial.value_within(point, tolerance).to_scaled(),
            error: power_of_two(tolerance),
        }
    }
}
