//! Moving the nodes until each is isolated.
//!
//! A round evaluates the polynomial at the nodes that have moved, solves the secular equation, and
//! takes its roots for the new nodes.

use super::clusters::Cluster;
use super::newton::Disc;
use super::nodes::{Correction, Node};
use super::point::{Point, exponent_below};
use super::polynomial::IntegerPolynomial;
use super::scaled::Scaled;
use super::secular::{self, Estimate};
use super::starts::starting_points;
use crate::error::{ErrorKind, Result};
use crate::field::Norm;
use crate::kernel::share;
use crate::options::Options;

/// The nodes are evaluated so many at a time, with a report in between.
const BATCH: usize = 256;

/// Clusters are looked for in one round of so many. Most polynomials are done before the first.
const CLUSTER_PERIOD: usize = 3;

pub const STAGE: &str = "roots of a polynomial";

/// A thread takes at least so many terms of the polynomial, over all its nodes.
const TERMS_FOR_A_THREAD: usize = 1 << 12;

/// A node has so many bits, which Horner's rule multiplies by at once, unless its gap needs more.
const NODE_BITS: i64 = 56;

/// A node is exact to so many bits below its gap. An isolated one moves only by more than that.
const GAP_BITS: i64 = 36;

/// Isolated nodes for all the roots of a polynomial whose first and last coefficients are not 0.
pub fn isolate(
    polynomial: &IntegerPolynomial,
    options: &Options,
) -> Result<Vec<(Node, Correction)>> {
    let degree = polynomial.degree();
    let mut search = RootSearch {
        polynomial,
        options,
        nodes: starting_points(polynomial)
            .into_iter()
            .map(Node::new)
            .collect(),
        cluster_radii: vec![Norm::INFINITY; degree],
        isolated: 0,
    };
    for round in 1..=most_rounds(polynomial) {
        let corrections = search.corrections()?;
        search.isolated = corrections.iter().filter(|c| c.is_isolated(degree)).count();
        if search.isolated == degree {
            return Ok(search.nodes.into_iter().zip(corrections).collect());
        }
        search.move_nodes(&corrections)?;
        if round % CLUSTER_PERIOD == 0 {
            search.tighten_clusters(&corrections)?;
        }
    }
    ErrorKind::Limit
        .refuse("the roots of a polynomial were not told apart within the bound on steps")
}

struct RootSearch<'a> {
    polynomial: &'a IntegerPolynomial,
    options: &'a Options,
    nodes: Vec<Node>,
    /// For each node, the radius that its cluster was last tightened to. It only falls, so the
    /// short cut cannot undo the iteration for ever.
    cluster_radii: Vec<Norm>,
    isolated: usize,
}

impl RootSearch<'_> {
    fn report(&self) -> Result<()> {
        self.options
            .report(STAGE, self.isolated, Some(self.nodes.len()))
    }

    /// The corrections of all nodes, after pushing apart those that coincide.
    fn corrections(&mut self) -> Result<Vec<Correction>> {
        let longest = self.nodes.iter().map(|node| node.point.bits()).max();
        afford(self.polynomial, longest.unwrap_or(0) as f64, self.options)?;
        let degree = self.nodes.len();
        loop {
            let mut found = Vec::new();
            for first in (0..degree).step_by(BATCH) {
                self.report()?;
                let count = BATCH.min(degree - first);
                found.extend(share(count, TERMS_FOR_A_THREAD / degree, |k| {
                    Correction::new(self.polynomial, &self.nodes, first + k)
                }));
            }
            for (index, (node, correction)) in self.nodes.iter_mut().zip(&found).enumerate() {
                match correction {
                    Some(correction) => node.value = Some(correction.value),
                    None => *node = pushed(node, index as f64),
                }
            }
            if let Some(corrections) = found.into_iter().collect() {
                return Ok(corrections);
            }
        }
    }

    /// To the roots of the secular equation. A node that is there already keeps its value.
    fn move_nodes(&mut self, corrections: &[Correction]) -> Result<()> {
        let degree = self.nodes.len();
        let estimates = secular::solve(&self.nodes, corrections, &|| self.report())?;
        for (index, (correction, estimate)) in corrections.iter().zip(&estimates).enumerate() {
            let is_close = estimate.offset.norm().times_two_to(GAP_BITS) <= correction.gap;
            if !(is_close && correction.is_isolated(degree)) {
                self.nodes[index] = moved(&self.nodes[index], estimate);
            }
        }
        Ok(())
    }

    fn tighten_clusters(&mut self, corrections: &[Correction]) -> Result<()> {
        let degree = self.nodes.len();
        let mut is_done: Vec<_> = corrections.iter().map(|c| c.is_isolated(degree)).collect();
        for index in 0..degree {
            if is_done[index] {
                continue;
            }
            let Some(cluster) = Cluster::around(self.polynomial, &self.nodes, index) else {
                continue;
            };
            self.report()?;
            for &member in &cluster.members {
                is_done[member] = true;
            }
            let earlier = self.cluster_radii[index];
            if let Some((points, radius)) = cluster.tightened(self.polynomial, &self.nodes, earlier)
            {
                for (&member, point) in cluster.members.iter().zip(points) {
                    self.nodes[member] = Node::new(point);
                    self.cluster_radii[member] = radius;
                }
            }
        }
        Ok(())
    }
}

/// Far below its last place, in the direction `angle`.
fn pushed(node: &Node, angle: f64) -> Node {
    let push = Scaled::polar((node.point.exponent - NODE_BITS) as f64, angle);
    Node::new(&node.point + &Point::from_scaled(push))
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
pub fn afford(polynomial: &IntegerPolynomial, bits: f64, options: &Options) -> Result<()> {
    let degree = polynomial.degree();
    let fixed = size_of::<(Node, Correction, Estimate, Disc)>() as f64;
    // Each of the three has a real and an imaginary part.
    let long = (4.0 * polynomial.height() as f64 + 2.0 * bits) / 8.0;
    options.afford(degree as f64 * (fixed + long), || {
        format!("the roots of a polynomial of degree {degree}")
    })
}
