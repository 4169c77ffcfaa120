//! Which points, each a list of balls, might be the same.

use super::complex_ball::{ComplexBall, LongBall};
use super::radius::Radius;
use crate::lists::Listed;
use crate::scalars::Reals;

/// The pairs (i, j), j < i, of points that may meet in every coordinate once each radius is
/// doubled. The others are still apart as decimal boxes.
pub fn meeting_pairs(points: &[&[LongBall]]) -> Vec<(usize, usize)> {
    let mut doubled = Vec::new();
    let mut rough = Vec::new();
    for point in points {
        let balls = point.iter().map(|x| x.to_long().widened(x.radius()));
        let balls = balls.listed();
        let in_machine_floats = balls.iter().map(|x| ComplexBall::from_long(&Reals, x));
        rough.push(in_machine_floats.listed());
        doubled.push(balls);
    }
    let mut pairs = Vec::new();
    for i in 0..points.len() {
        for j in 0..i {
            // Machine floats settle nearly all pairs.
            let mut coordinates = rough[i].iter().zip(&rough[j]);
            let is_apart = coordinates.any(|(x, y)| are_plainly_apart(x, y))
                || doubled[i].iter().zip(&doubled[j]).any(|(x, y)| !x.meets(y));
            if !is_apart {
                pairs.push((i, j));
            }
        }
    }
    pairs
}

#[inline]
fn are_plainly_apart(x: &ComplexBall<f64>, y: &ComplexBall<f64>) -> bool {
    let gap = x.midpoint - y.midpoint;
    // The factor is far more than the rounding of the gap.
    let reach = x.radius.sum(y.radius).product(2.0);
    gap.re.abs() > reach || gap.im.abs() > reach
}
