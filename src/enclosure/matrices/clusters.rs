//! Gershgorin's discs where they may overlap: a ball for each simple eigenvalue or cluster.

use super::perturbation::Bounds;
use crate::enclosure::ball::{LongBall, Radius, excess, meeting_pairs};
use crate::field::{Cx, Field, FinitePrecisionField, Norm};
use crate::lists::Listed;
use crate::scalars::LongReals;

/// More than short floats have.
const CENTRES: LongReals = LongReals(192);

/// A ball, and how many eigenvalues it holds.
pub type Cluster = (LongBall, usize);

/// Those of every Λ + E, where Λ has the `values`, and E is within the `bounds`. They may still meet.
pub fn discs_of(values: &[LongBall], bounds: &Bounds) -> Vec<Cluster> {
    let n = values.len();
    let values = values.iter().map(|x| x.in_field(&CENTRES)).listed();
    let row_sum = |i| (0..n).fold(Norm::ZERO, |sum, j| sum.sum(bounds[(i, j)]));
    let radii = (0..n).map(row_sum).listed();

    let mut discs = Vec::new();
    for (i, value) in values.iter().enumerate() {
        // With its row times t and its column over t, a disc that stands alone shrinks and still does.
        let mut t = Norm::ZERO;
        let mut off_diagonal = Norm::ZERO;
        for j in (0..n).filter(|&j| j != i) {
            let gap = (value.clone() - values[j].clone()).lower_bound();
            let room = excess(gap, radii[i].sum(radii[j]));
            let needed = bounds[(j, i)].times_two_to(1);
            t = t.max(if needed < room {
                needed / room
            } else {
                Norm::ONE
            });
            off_diagonal = off_diagonal.sum(bounds[(i, j)]);
        }
        let radius = bounds[(i, i)].sum(t.product(off_diagonal));
        discs.push((value.clone().widened(radius), 1));
    }
    discs
}

/// Joins `clusters` until they are apart. If they are `symmetric` about the real line, so is each
/// that comes near it.
pub fn joined(mut clusters: Vec<Cluster>, symmetric: bool) -> Vec<Cluster> {
    loop {
        for (ball, _) in &mut clusters {
            let height = ball.midpoint.im.norm();
            if symmetric && height > Norm::ZERO && height <= ball.radius().times_two_to(2) {
                *ball = ball.real_members().widened(height);
            }
        }
        let points = clusters.iter().map(|(ball, _)| std::slice::from_ref(ball));
        let pairs = meeting_pairs(&points.listed());
        if pairs.is_empty() {
            return clusters;
        }
        let mut owners = (0..clusters.len()).listed();
        for (i, j) in pairs {
            let (old, new) = (owners[i], owners[j]);
            owners
                .iter_mut()
                .filter(|x| **x == old)
                .for_each(|x| *x = new);
        }
        let mut groups = vec![Vec::new(); clusters.len()];
        for (cluster, owner) in clusters.into_iter().zip(owners) {
            groups[owner].push(cluster);
        }
        groups.retain(|group| !group.is_empty());
        clusters = groups.iter().map(|group| union(group)).listed();
    }
}

/// A ball around their mean.
fn union(clusters: &[Cluster]) -> Cluster {
    if let [only] = clusters {
        return only.clone();
    }
    let midpoints = clusters
        .iter()
        .map(|(ball, _)| ball.in_field(&CENTRES).midpoint);
    let sum = midpoints.reduce(|x, y| x + y).expect("a group has members");
    let mean = LongBall::point(sum / Cx::real(CENTRES.integer(clusters.len() as i64)));
    let reaches = clusters
        .iter()
        .map(|(ball, _)| (ball.clone() - mean.clone()).upper_bound());
    let radius = reaches.fold(Norm::ZERO, Norm::max);
    (
        mean.widened(radius),
        clusters.iter().map(|(_, count)| count).sum(),
    )
}
