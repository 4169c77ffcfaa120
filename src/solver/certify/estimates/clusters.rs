//! The checks that concern several roots: which coincide, and which are real.

use std::ops::Add;

use num_traits::Zero;

use super::roots::{Estimate, Refinement, Root, distance, failed};
use crate::eigen::{Status, overlapping};
use crate::field::{ArchimedeanField, Cx, Field, FloatField, Norm};
use crate::kernel::share;
use crate::request::Attempt;
use crate::solver::newton::length;

/// Roots are apart only if they are so many times their errors apart, as those are estimates.
const MARGIN: f64 = 4.0;

/// The rounding errors that an eigenvalue is taken to have, in units of the largest.
const ROUNDINGS: f64 = 16.0;

/// Fewer roots than this are not worth another thread.
const ROOTS_FOR_A_THREAD: usize = 16;

/// Whether two points agree within the errors of two roots.
pub(super) fn agree<T: FloatField>(
    a: &Root<T>,
    b: &Root<T>,
    image: impl Fn(&Cx<T>) -> Cx<T>,
) -> bool {
    (0..a.point.len()).all(|i| {
        let reach = Norm::new(MARGIN) * a.errors[i].plus(b.errors[i]);
        distance(&a.point[i], &image(&b.point[i])) <= reach
    })
}

impl<T: FloatField> Refinement<T> {
    /// Refines the `candidates`, and gives one root for each set of them that coincide.
    pub fn distinct_roots(&self, candidates: &[Estimate<T>]) -> Attempt<Vec<Root<T>>> {
        let refine = |i| self.refine(&candidates[i]);
        let roots = share(candidates.len(), ROOTS_FOR_A_THREAD, refine);
        let roots = &roots.into_iter().collect::<Attempt<Vec<_>>>()?;
        let mut distinct = Vec::new();
        for members in overlapping(roots.len(), |i, j| agree(&roots[i], &roots[j], Cx::clone)) {
            let mut root = match members[..] {
                [only] => roots[only].clone(),
                _ => self.cluster(candidates, roots, &members)?,
            };
            let are_conjugate = |i: usize, j: usize| agree(&roots[i], &roots[j], Cx::conj);
            let has_conjugate = |&i: &usize| members.iter().any(|&j| are_conjugate(i, j));
            if self.is_real && members.iter().any(has_conjugate) {
                root.drop_imaginary_parts();
            }
            root.drop_hidden_parts();
            distinct.push(root);
        }
        Ok(distinct)
    }

    /// The mean of some eigenvalues' points, with errors that reach every root that they stand for.
    ///
    /// Newton's iteration tells little here: it may take several starts to one root and leave its
    /// neighbours unfound. The eigenvalues scatter around all of them, so the errors reach the
    /// starts too.
    fn cluster(
        &self,
        candidates: &[Estimate<T>],
        roots: &[Root<T>],
        members: &[usize],
    ) -> Attempt<Root<T>> {
        if self.is_exact || members.iter().all(|&m| self.is_well_conditioned(&roots[m])) {
            return Err(failed("two solutions coincide"));
        }
        let lengths = candidates.iter().map(|c| length(&c.point));
        let longest = lengths.fold(Norm::ZERO, Norm::max);
        let rounding = Norm::new(ROUNDINGS) * self.reals.epsilon() * longest;
        let count = Cx::real(T::from_f64(&self.reals, members.len() as f64));
        let mut point = Vec::new();
        let mut errors = Vec::new();
        for i in 0..roots[0].point.len() {
            let coordinates = members.iter().map(|&m| candidates[m].point[i].clone());
            let sum = coordinates.fold(Cx::zero(), Add::add);
            let mean = sum / count.clone();
            let mut reach = Norm::ZERO;
            for &m in members {
                let start = &candidates[m];
                let end = &roots[m];
                let scatter = distance(&start.point[i], &mean).times_two_to(1);
                reach = reach.max(scatter.plus(start.discrepancy));
                reach = reach.max(distance(&end.point[i], &mean).plus(end.errors[i]));
            }
            point.push(mean);
            errors.push(reach.plus(rounding));
        }
        Ok(Root {
            point,
            errors,
            multiplicity: members.len(),
            status: Status::Cluster,
            condition: None,
        })
    }

    /// Whether the root is plainly simple, so that a second start which ran to it has lost another.
    fn is_well_conditioned(&self, root: &Root<T>) -> bool {
        // The members of a cluster have a condition of at least ε^(−1/2).
        let bound = Norm::ONE / self.reals.epsilon().sqrt().sqrt();
        let is_small = root.condition.is_some_and(|condition| condition < bound);
        is_small && length(&root.point) > self.tolerance
    }
}

impl<T: FloatField> Root<T> {
    pub(super) fn drop_imaginary_parts(&mut self) {
        for (x, error) in self.point.iter_mut().zip(&mut self.errors) {
            *error = error.plus(x.im.norm());
            x.im = T::zero();
        }
    }

    /// Puts zero for each part that its error hides.
    pub(super) fn drop_hidden_parts(&mut self) {
        for (x, error) in self.point.iter_mut().zip(&mut self.errors) {
            let hidden_below = *error;
            for part in [&mut x.re, &mut x.im] {
                if part.norm() <= hidden_below {
                    *error = error.plus(part.norm());
                    *part = T::zero();
                }
            }
        }
    }
}
