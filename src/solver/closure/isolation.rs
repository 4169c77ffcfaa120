//! How close the other roots of a polynomial come to one of them.

use std::cell::LazyCell;

use super::representative::Powers;
use crate::field::{Field, ResidueField};
use crate::lists::Listed;
use crate::poly::taylor;
use crate::request::{Attempt, too_few_digits};
use crate::solver::certify::hensel::ALONE;

/// A number θ, and the digits past which it matters exactly how close a root comes to it.
pub struct Centre<'a, F: ResidueField> {
    pub field: &'a F::Context,
    pub value: &'a F,
    pub powers: &'a Powers<F>,
    pub digits: i64,
}

impl<F: ResidueField> Centre<'_, F> {
    /// No other root of `f` agrees to more digits than this with its simple root θ.
    pub fn isolation_in(&self, f: &[F]) -> Attempt<i64> {
        let digits = f.iter().filter_map(F::precision).max();
        let field = F::field_with_precision(self.field, 2 * digits.unwrap_or(0).max(self.digits));
        let mut derivative = Vec::new();
        for (k, c) in (0..).zip(f).skip(1) {
            derivative.push(c.clone() * field.integer(k));
        }
        self.closest(f, 1, &self.powers.value_of(derivative))
    }

    /// No root of `f` agrees with θ to more digits than this.
    pub fn distance_to(&self, f: &[F]) -> Attempt<i64> {
        self.closest(f, 0, &self.powers.value_of(f.to_vec()))
    }

    /// From the Newton polygon of f(θ + x), whose first coefficient that is not zero is `lowest`,
    /// of this `degree`.
    fn closest(&self, f: &[F], degree: usize, lowest: &F) -> Attempt<i64> {
        let Some(height) = lowest.valuation() else {
            return too_few_digits(None);
        };
        // The later a coefficient, the less its height matters, so the first few often suffice.
        let mut heights = self.rough_heights(f);
        // A coefficient that is higher than this gives no slope that matters.
        let highest = height - self.digits.min(self.digits * f.len() as i64);
        let significant = highest + 1 - heights.iter().flatten().min().unwrap_or(&highest);
        let shortened = |x: &F| match x.valuation() {
            Some(valuation) => x.truncated(self.field, valuation + significant.max(1)),
            None => x.clone(),
        };
        let short = LazyCell::new(|| (f.iter().map(shortened).listed(), shortened(self.value)));
        let mut count = degree + 1;
        loop {
            let slope = steepest_slope(height, &heights[degree + 1..]);
            if slope < self.digits || count >= f.len() {
                return Ok(slope);
            }
            count *= 2;
            let (f, centre) = &*short;
            for (bound, c) in heights.iter_mut().zip(taylor(f, centre, count)) {
                *bound = bound.zip(c.valuation_bound()).map(|(a, b)| a.max(b));
            }
        }
    }

    /// Bounds from below on the valuations of the coefficients of f(θ + x), with no arithmetic.
    fn rough_heights(&self, f: &[F]) -> Vec<Option<i64>> {
        let mut heights: Vec<_> = f.iter().map(F::valuation_bound).collect();
        let Some(valuation) = self.value.valuation_bound() else {
            return heights;
        };
        for k in (1..f.len()).rev() {
            let from_above = heights[k].map(|height| height + valuation);
            heights[k - 1] = heights[k - 1].into_iter().chain(from_above).min();
        }
        heights
    }
}

/// The steepest descent from a `height` to one of those that follow it, rounded down.
fn steepest_slope(height: i64, following: &[Option<i64>]) -> i64 {
    let mut steepest = ALONE;
    for (distance, other) in (1..).zip(following) {
        if let Some(other) = other {
            steepest = steepest.max((height - other).div_euclid(distance));
        }
    }
    steepest
}
