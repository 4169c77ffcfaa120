//! Aberth's iteration on the secular equation 1 + Σⱼ Wⱼ/(x − bⱼ) = 0, in machine floats.
//!
//! It has the roots of the polynomial, and the nearer the nodes bⱼ are to them, the better they are
//! conditioned. Each root xᵢ is held as its offset from bᵢ, so it may have any number of bits.

use super::nodes::{Correction, Node};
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

/// Where a root of the secular equation is.
#[derive(Clone, Copy)]
pub struct Estimate {
    /// xᵢ − bᵢ.
    pub offset: Scaled,
    /// The distance to the nearest other estimate.
    pub gap: Norm,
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

/// Estimates of all the roots, as good as the rounding of the corrections allows.
pub fn solve(
    nodes: &[Node],
    corrections: &[Correction],
    report: &dyn Fn() -> Result<()>,
) -> Result<Vec<Estimate>> {
    let mut estimates = Vec::new();
    for (index, correction) in corrections.iter().enumerate() {
        let offset = if correction.is_isolated(nodes.len()) {
            -correction.weight
        } else {
            Scaled::polar(correction.gap.log(2.0) - NUDGE_BITS, index as f64 + 1.0)
        };
        let gap = correction.gap;
        estimates.push(Estimate { offset, gap });
    }
    let mut moving: Vec<usize> = (0..nodes.len()).collect();
    for _ in 0..SWEEPS {
        report()?;
        moving.retain(|&index| {
            let sums = Sums::new(nodes, corrections, &estimates, index);
            let estimate = &mut estimates[index];
            estimate.gap = sums.gap;
            let Some(step) = sums.aberth_step(corrections[index].weight, estimate.offset) else {
                return false;
            };
            estimate.offset = estimate.offset - step;
            step.norm().times_two_to(NOISE_BITS) > estimate.offset.norm()
        });
        if moving.is_empty() {
            break;
        }
    }
    Ok(estimates)
}

impl Sums {
    fn new(nodes: &[Node], corrections: &[Correction], roots: &[Estimate], i: usize) -> Self {
        let mut sums = Self {
            terms: Scaled::ZERO,
            sizes: Scaled::ZERO,
            slopes: Scaled::ZERO,
            repulsion: Scaled::ZERO,
            gap: Norm::INFINITY,
        };
        for j in (0..nodes.len()).filter(|&j| j != i) {
            let from_node = nodes[i].minus(&nodes[j]) + roots[i].offset;
            let from_root = from_node - roots[j].offset;
            let pole = from_node.inverse();
            let term = corrections[j].weight * pole;
            sums.terms = sums.terms + term;
            sums.sizes = sums.sizes + term.size();
            sums.slopes = sums.slopes + term * pole;
            sums.repulsion = sums.repulsion + (pole - from_root.inverse());
            if from_root.norm() < sums.gap {
                sums.gap = from_root.norm();
            }
        }
        sums
    }

    /// The step for g(x) = Wᵢ + (x − bᵢ)·(1 + Σ), which has no pole at bᵢ. `None` if g is noise.
    fn aberth_step(&self, weight: Scaled, offset: Scaled) -> Option<Scaled> {
        let value = weight + offset * (Scaled::ONE + self.terms);
        let size = weight.size() + offset.size() * (Scaled::ONE + self.sizes);
        if value.norm().times_two_to(NOISE_BITS) <= size.norm() {
            return None;
        }
        let derivative = Scaled::ONE + self.terms - offset * self.slopes;
        Some(value / (derivative + value * self.repulsion))
    }
}
