//! The coefficients of a monic polynomial, from balls around its roots.
//!
//! Multiplying the balls out would lose up to a bit for each factor. So the midpoints are
//! multiplied in long floats, and Cauchy's estimate bounds what the radii can change.

use num_traits::{One, Zero};

use crate::enclosure::ball::{LongBall, Radius};
use crate::field::{FinitePrecisionField, Norm};
use crate::lists::Arrange;
use crate::scalars::LongReals;

/// The bits that are left after cancellation, which are more than any short float has.
const SPARE_BITS: u32 = 128;

/// More than the rounding of the quotient of two norms.
const ROUNDING_OF_A_RATIO: f64 = 1e-14;

/// The coefficients of Π(x − λ), constant term first, for any λ in the balls `roots`.
pub fn expanded_product(roots: &[LongBall]) -> Vec<LongBall> {
    let of_midpoints = product_of_midpoints(roots);
    let sizes: Vec<_> = of_midpoints.iter().map(LongBall::upper_bound).collect();
    let mut errors = vec![Norm::INFINITY; roots.len()];
    for circle in circles_between(roots) {
        let Some(change) = relative_change(roots, circle) else {
            continue;
        };
        // If |f| ≤ M on the circle of radius ρ, then |fₖ| ≤ M/ρᵏ.
        let mut largest_value = Norm::ZERO;
        for size in sizes.iter().rev() {
            largest_value = largest_value.product(circle).sum(*size);
        }
        let mut bound = change.product(largest_value);
        for error in &mut errors {
            *error = error.min(bound);
            bound = bound.product(Norm::ONE / circle);
        }
    }
    let mut coefficients = Vec::new();
    for (coefficient, error) in of_midpoints.iter().zip(errors) {
        coefficients.push(coefficient.to_long().widened(error));
    }
    coefficients.push(LongBall::one());
    coefficients
}

fn product_of_midpoints(roots: &[LongBall]) -> Vec<LongBall> {
    let field = LongReals(SPARE_BITS + roots.len() as u32);
    let mut product = vec![LongBall::one().in_field(&field)];
    for root in roots {
        let midpoint = LongBall::point(root.midpoint.clone());
        product.insert(0, LongBall::zero());
        for k in 0..product.len() - 1 {
            product[k] = product[k].clone() - midpoint.clone() * product[k + 1].clone();
        }
    }
    product
}

/// The radii of circles that pass between the roots, within them all and around them all. Each
/// suits the coefficient whose term is the largest on it.
fn circles_between(roots: &[LongBall]) -> Vec<Norm> {
    let mut moduli: Vec<_> = roots.iter().map(|root| root.midpoint.norm()).collect();
    moduli.retain(|&modulus| modulus > Norm::ZERO);
    moduli.arrange_by(|a, b| a.rough_log2().total_cmp(&b.rough_log2()));
    let mut circles = Vec::new();
    circles.extend(moduli.first().map(|least| least.times_two_to(-1)));
    circles.extend(moduli.windows(2).map(|pair| (pair[0] * pair[1]).sqrt()));
    circles.extend(moduli.last().map(|largest| largest.times_two_to(1)));
    circles
}

/// A bound on |Π(z − λ)/Π(z − midpoint) − 1| on a circle, unless that passes too near a root.
///
/// With s the sum of radius/|z − midpoint|, it is at most eˢ − 1, and so at most 2s while s ≤ 1.
fn relative_change(roots: &[LongBall], circle: Norm) -> Option<Norm> {
    let mut sum = Norm::ZERO;
    for root in roots {
        let modulus = root.midpoint.norm();
        let larger = modulus.max(circle);
        let share = ((modulus / larger).to_f64() - (circle / larger).to_f64()).abs();
        if share <= ROUNDING_OF_A_RATIO {
            return None;
        }
        let distance = larger * Norm::new(share - ROUNDING_OF_A_RATIO);
        sum = sum.sum(root.radius() / distance);
    }
    (sum <= Norm::ONE).then(|| sum.times_two_to(1))
}
