//! Aberth's iteration on the secular equation 1 + Σⱼ Wⱼ/(x − bⱼ) = 0, in machine floats.
//!
//! It has the roots of the polynomial, and the nearer the nodes bⱼ are to them, the better they are
//! conditioned. Each root xᵢ is held as its offset from bᵢ, so it may have any number of bits.

use num_complex::Complex64;

use super::nodes::{COMMON_BITS, Correction, Node};
use super::scaled::Scaled;
use crate::error::Result;
use crate::field::Norm;

/// A sum that is so many bits below its terms is mere rounding.
const NOISE_BITS: i64 = 49;

/// The nodes are renewed after so many sweeps at the latest.
const SWEEPS: usize = 100;

/// A root starts so many bits below its gap from its node. That breaks any symmetry, such as that
/// of two real nodes, which would never reach a conjugate pair.
const NUDGE_BITS: f64 = 12.0;

/// Numbers down to this size are so far above those that a machine float drops that none is missed.
const LEAST_PLAIN_GAP: f64 = 1e-36;

/// Where a root of the secular equation is.
#[derive(Clone, Copy)]
pub struct Estimate {
    /// xᵢ − bᵢ.
    pub offset: Scaled,
    /// The distance to the nearest other estimate.
    pub gap: Norm,
}

/// Estimates of all the roots, as good as the rounding of the corrections allows.
pub fn solve(
    nodes: &[Node],
    corrections: &[Correction],
    report: &dyn Fn() -> Result<()>,
) -> Result<Vec<Estimate>> {
    let mut equation = Equation::new(nodes, corrections);
    let mut moving: Vec<usize> = (0..nodes.len()).collect();
    for _ in 0..SWEEPS {
        report()?;
        moving.retain(|&index| equation.improve(index));
        if moving.is_empty() {
            break;
        }
    }
    Ok(equation.roots)
}

struct Equation<'a> {
    nodes: &'a [Node],
    corrections: &'a [Correction],
    roots: Vec<Estimate>,
    /// The same again without exponents, which mostly serves and is several times as fast.
    plain: Vec<PlainTerm>,
}

struct PlainTerm {
    high: Complex64,
    low: Complex64,
    weight: Complex64,
    offset: Complex64,
}

/// The sums over j ≠ i that a step at xᵢ takes.
struct Sums {
    /// Σ Wⱼ/(xᵢ − bⱼ).
    terms: Scaled,
    /// Σ |Wⱼ/(xᵢ − bⱼ)|.
    sizes: Scaled,
    /// Σ Wⱼ/(xᵢ − bⱼ)².
    slopes: Scaled,
    /// Σ 1/(xᵢ − bⱼ) − 1/(xᵢ − xⱼ).
    repulsion: Scaled,
    /// The least |xᵢ − xⱼ|.
    gap: Norm,
}

impl<'a> Equation<'a> {
    fn new(nodes: &'a [Node], corrections: &'a [Correction]) -> Self {
        let mut roots = Vec::new();
        let mut plain = Vec::new();
        for (index, (node, correction)) in nodes.iter().zip(corrections).enumerate() {
            let gap = correction.gap;
            let offset = if correction.is_isolated(nodes.len()) {
                -correction.weight
            } else {
                Scaled::polar(gap.log(2.0) - NUDGE_BITS, index as f64 + 1.0)
            };
            roots.push(Estimate { offset, gap });
            plain.push(PlainTerm {
                high: node.high.to_machine(),
                low: node.low.to_machine(),
                weight: correction.weight.to_machine(),
                offset: offset.to_machine(),
            });
        }
        Self {
            nodes,
            corrections,
            roots,
            plain,
        }
    }

    /// Takes a step at root `i`, and says whether another would help.
    ///
    /// The step is that for g(x) = Wᵢ + (x − bᵢ)·(1 + Σ), which has no pole at bᵢ.
    fn improve(&mut self, i: usize) -> bool {
        let sums = self.plain_sums(i).unwrap_or_else(|| self.scaled_sums(i));
        let weight = self.corrections[i].weight;
        let root = &mut self.roots[i];
        root.gap = sums.gap;
        let value = weight + root.offset * (Scaled::ONE + sums.terms);
        let size = weight.size() + root.offset.size() * (Scaled::ONE + sums.sizes);
        if value.norm().times_two_to(NOISE_BITS) <= size.norm() {
            return false;
        }
        let derivative = Scaled::ONE + sums.terms - root.offset * sums.slopes;
        let step = value / (derivative + value * sums.repulsion);
        root.offset = root.offset - step;
        self.plain[i].offset = root.offset.to_machine();
        step.norm().times_two_to(NOISE_BITS) > root.offset.norm()
    }

    fn scaled_sums(&self, i: usize) -> Sums {
        let mut sums = Sums {
            terms: Scaled::ZERO,
            sizes: Scaled::ZERO,
            slopes: Scaled::ZERO,
            repulsion: Scaled::ZERO,
            gap: Norm::INFINITY,
        };
        for j in (0..self.nodes.len()).filter(|&j| j != i) {
            let from_node = self.nodes[i].minus(&self.nodes[j]) + self.roots[i].offset;
            let from_root = from_node - self.roots[j].offset;
            let pole = from_node.inverse();
            let term = self.corrections[j].weight * pole;
            sums.terms = sums.terms + term;
            sums.sizes = sums.sizes + term.size();
            sums.slopes = sums.slopes + term * pole;
            sums.repulsion = sums.repulsion + (pole - from_root.inverse());
            sums.gap = sums.gap.min(from_root.norm());
        }
        sums
    }

    /// The same sums, unless node `i` is in a cluster or a number is out of range.
    fn plain_sums(&self, i: usize) -> Option<Sums> {
        let gap = self.corrections[i].gap;
        let is_in_cluster = gap.times_two_to(COMMON_BITS) < self.nodes[i].high.norm();
        if is_in_cluster || gap < Norm::new(LEAST_PLAIN_GAP) {
            return None;
        }
        let own = &self.plain[i];
        let mut terms = Complex64::ZERO;
        let mut sizes = 0.0;
        let mut slopes = Complex64::ZERO;
        let mut repulsion = Complex64::ZERO;
        let mut least_square = f64::INFINITY;
        for others in [&self.plain[..i], &self.plain[i + 1..]] {
            for other in others {
                let from_node = (own.high - other.high) + (own.low - other.low) + own.offset;
                let from_root = from_node - other.offset;
                let pole = from_node.inv();
                let term = other.weight * pole;
                terms += term;
                sizes += term.l1_norm();
                slopes += term * pole;
                repulsion += pole - from_root.inv();
                if from_root.norm_sqr() < least_square {
                    least_square = from_root.norm_sqr();
                }
            }
        }
        let total = sizes + slopes.l1_norm() + repulsion.l1_norm();
        total.is_finite().then(|| Sums {
            terms: Scaled::new(terms, 0),
            sizes: Scaled::new(sizes.into(), 0),
            slopes: Scaled::new(slopes, 0),
            repulsion: Scaled::new(repulsion, 0),
            gap: Norm::new(least_square.sqrt()),
        })
    }
}
