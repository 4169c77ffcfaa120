//! The roots of a polynomial: moving the nodes until each is isolated, and what is then proven.

use dashu_base::Sign;
use dashu_int::IBig;

use super::newton::Disc;
use super::nodes::{Correction, Node};
use super::point::{Point, exponent_below};
use super::polynomial::IntegerPolynomial;
use super::scaled::Scaled;
use super::secular::{self, Estimate};
use super::square_free::is_square_free;
use super::starts::starting_points;
use crate::ball::LongBall;
use crate::error::{ErrorKind, Result};
use crate::field::{FinitePrecisionField, Norm};
use crate::kernel::share;
use crate::options::Options;

const STAGE: &str = "roots of a polynomial";

/// A thread takes at least so many terms of the polynomial, over all its nodes.
const TERMS_FOR_A_THREAD: usize = 1 << 12;

/// A node has so many bits, which Horner's rule multiplies by at once, unless its gap needs more.
const NODE_BITS: i64 = 56;

/// A node is exact to so many bits below its gap. An isolated one moves only by more than that.
const GAP_BITS: i64 = 36;

/// What conjugation does to a root.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symmetry {
    /// It is proven real.
    Real,
    /// It is proven not real, lies above the real axis, and stands for its conjugate too.
    Pair,
    /// The coefficients are not real.
    Alone,
}

/// All the roots of a square-free polynomial, each in a ball that holds no other.
pub struct IsolatedRoots {
    /// Without the root 0.
    polynomial: IntegerPolynomial,
    derivative: IntegerPolynomial,
    roots: Vec<(Disc, Symmetry)>,
    options: Options,
}

impl IsolatedRoots {
    /// Of a square-free polynomial (degree 0 has none). Each ball holds exactly one root, and
    /// together with the conjugates they are all.
    pub fn new(polynomial: IntegerPolynomial, options: &Options) -> Result<Self> {
        let Some((polynomial, zeros @ 0..=1)) = polynomial.trimmed() else {
            return multiple_root();
        };
        if !is_square_free(&polynomial, &mut options.rng()) {
            return multiple_root();
        }
        let is_real = polynomial.im.is_empty();
        let mut roots = Vec::new();
        if zeros == 1 {
            let symmetry = if is_real {
                Symmetry::Real
            } else {
                Symmetry::Alone
            };
            roots.push((Disc::zero(), symmetry));
        }
        for (node, correction) in isolate(&polynomial, options)? {
            let mut disc = Disc::new(node.point, &correction, polynomial.degree());
            if !is_real {
                roots.push((disc, Symmetry::Alone));
            } else if disc.centre.to_long().im.norm() <= correction.gap.times_two_to(-2) {
                // The conjugate of the root is a root too, and is too near to be another.
                disc.centre.im = IBig::ZERO;
                roots.push((disc, Symmetry::Real));
            } else if disc.centre.im.sign() == Sign::Positive {
                roots.push((disc, Symmetry::Pair));
            }
        }
        Ok(Self {
            derivative: polynomial.derivative(),
            polynomial,
            roots,
            options: options.clone(),
        })
    }

    /// A conjugate pair counts once.
    pub fn len(&self) -> usize {
        self.roots.len()
    }

    pub fn symmetry(&self, index: usize) -> Symmetry {
        self.roots[index].1
    }

    /// The same root, refined if need be until its radius is at most 2^−`bits` of its absolute
    /// value. A root 0 is exactly zero; a real root has a real midpoint. The midpoint is a constant
    /// of no field.
    pub fn root(&mut self, index: usize, bits: u32) -> Result<LongBall> {
        let count = self.len();
        afford(&self.polynomial, f64::from(bits), &self.options)?;
        let disc = &mut self.roots[index].0;
        let goal = disc.centre.norm().times_two_to(-1 - i64::from(bits));
        disc.shrink(&self.polynomial, &self.derivative, goal, &|| {
            self.options.report(STAGE, index, Some(count))
        })?;
        Ok(disc.to_ball())
    }
}

/// Isolated nodes for all the roots of a polynomial whose first and last coefficients are not 0.
fn isolate(polynomial: &IntegerPolynomial, options: &Options) -> Result<Vec<(Node, Correction)>> {
    let degree = polynomial.degree();
    afford(polynomial, 0.0, options)?;
    let mut nodes: Vec<_> = starting_points(polynomial)
        .into_iter()
        .map(Node::new)
        .collect();
    for _ in 0..most_rounds(polynomial) {
        let corrections = corrections(polynomial, &mut nodes);
        let isolated = corrections.iter().filter(|c| c.is_isolated(degree)).count();
        if isolated == degree {
            return Ok(nodes.into_iter().zip(corrections).collect());
        }
        let estimates = secular::solve(&nodes, &corrections, &|| {
            options.report(STAGE, isolated, Some(degree))
        })?;
        for ((node, correction), estimate) in nodes.iter_mut().zip(&corrections).zip(&estimates) {
            let is_close = estimate.offset.norm().times_two_to(GAP_BITS) <= correction.gap;
            if !(is_close && correction.is_isolated(degree)) {
                *node = moved(node, estimate);
            }
        }
        let longest = nodes.iter().map(|node| node.point.bits()).max();
        afford(polynomial, longest.unwrap_or(0) as f64, options)?;
    }
    ErrorKind::NoConvergence.refuse("the roots of a polynomial did not converge")
}

/// The corrections of all nodes, after pushing apart those that coincide.
fn corrections(polynomial: &IntegerPolynomial, nodes: &mut [Node]) -> Vec<Correction> {
    loop {
        let least = TERMS_FOR_A_THREAD / nodes.len().max(1);
        let found = share(nodes.len(), least, |index| {
            Correction::new(polynomial, nodes, index)
        });
        for (index, (node, correction)) in nodes.iter_mut().zip(&found).enumerate() {
            match correction {
                Some(correction) => node.value = Some(correction.value),
                None => {
                    let last_place = node.point.exponent - NODE_BITS;
                    let push = Scaled::polar(last_place as f64, index as f64);
                    *node = Node::new(&node.point + &Point::from_scaled(push));
                }
            }
        }
        if let Some(corrections) = found.into_iter().collect() {
            return corrections;
        }
    }
}

/// The node at the estimate, with no more bits than tell it from its neighbours.
fn moved(node: &Node, estimate: &Estimate) -> Node {
    let point = &node.point + &Point::from_scaled(estimate.offset);
    if point.is_zero() || estimate.gap == Norm::ZERO {
        return Node::new(point);
    }
    let usual = exponent_below(point.norm()) - NODE_BITS;
    Node::new(point.rounded(usual.min(exponent_below(estimate.gap) - GAP_BITS)))
}

/// By Mahler's bound the product of the distances within a cluster of simple roots has about
/// n·(height + log n) leading zeros at most, and a round gains many of them.
fn most_rounds(polynomial: &IntegerPolynomial) -> usize {
    let degree = polynomial.degree() + 1;
    64 + degree * (polynomial.height() + degree.ilog2() as usize)
}

/// Checks the memory for the polynomial, its derivative, and nodes of so many bits.
fn afford(polynomial: &IntegerPolynomial, bits: f64, options: &Options) -> Result<()> {
    let degree = polynomial.degree();
    let fixed = size_of::<(Node, Correction, Estimate, Disc)>() as f64;
    // Each of the three has a real and an imaginary part.
    let long = (4.0 * polynomial.height() as f64 + 2.0 * bits) / 8.0;
    options.afford(degree as f64 * (fixed + long), || {
        format!("the roots of a polynomial of degree {degree}")
    })
}

fn multiple_root<T>() -> Result<T> {
    ErrorKind::Limit.refuse("the roots of a polynomial cannot be told apart: some are multiple")
}
