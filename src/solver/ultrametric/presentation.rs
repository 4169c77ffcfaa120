//! Solutions in a form that does not depend on how they were found.

use crate::field::Valuation;
use crate::lists::{Arrange, Listed};
use crate::request::{Attempt, Need};
use crate::solver::solutions::Solution;

/// Scales each projective point so that its first coordinate of largest norm is 1.
pub fn normalize<F: Valuation>(solutions: &mut [Solution<F>]) -> Attempt<()> {
    for Solution { point, .. } in solutions {
        let Some(first) = first_of_largest_norm(point) else {
            return Need::Digits.request(
                "the largest coordinate of a projective point cannot be told; give more digits",
            );
        };
        let scale = point[first].clone();
        for x in point.iter_mut() {
            *x = x.clone() / scale.clone();
        }
        point[first] = F::one();
    }
    Ok(())
}

/// `None` unless it is the same coordinate for every member of the balls.
fn first_of_largest_norm<F: Valuation>(point: &[F]) -> Option<usize> {
    let least = point.iter().filter_map(F::valuation_bound).min()?;
    let first = point
        .iter()
        .position(|x| x.valuation_bound() == Some(least))?;
    point[first].valuation().map(|_| first)
}

pub fn sort<F: Valuation>(solutions: &mut [Solution<F>]) {
    solutions.arrange_by_key(|solution| {
        let keys = solution
            .point
            .iter()
            .map(|x| (x.valuation_bound(), x.to_string()));
        keys.listed()
    });
}
