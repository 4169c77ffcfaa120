//! More equations than unknowns: the Gauss–Newton iteration, and then the backward error decides.

use super::clusters::agree;
use super::roots::{Refinement, Root, residual};
use crate::field::{ArchimedeanField, Cx, FloatField, Norm};
use crate::solver::newton::length;

/// What became of some starts.
pub struct Fit<T> {
    pub roots: Vec<Root<T>>,
    /// How many points fit, but are too ill-conditioned to be placed.
    pub undetermined: usize,
    /// The least backward error of a point that does not fit.
    pub best_dropped: Norm,
}

impl<T: FloatField> Refinement<T> {
    /// The distinct points near some `starts` whose backward error is `allowed`. The data has this
    /// `relative_error`, and the unknowns past those that are `shown` stand for conditions.
    pub fn fit(
        &self,
        starts: &[Vec<Cx<T>>],
        allowed: Norm,
        relative_error: Norm,
        shown: usize,
    ) -> Fit<T> {
        let mut fit = Fit {
            roots: Vec::new(),
            undetermined: 0,
            best_dropped: Norm::INFINITY,
        };
        for start in starts {
            let Some(iterate) = self.equations.newton(start, 0) else {
                let no_errors = vec![Norm::ZERO; start.len()];
                let backward = residual(&self.equations, &self.reals, start, &no_errors);
                fit.undetermined += usize::from(backward <= allowed);
                continue;
            };
            let scale = length(&iterate.point).max(Norm::ONE);
            // On the way to a solution at infinity the backward error falls too.
            if length(&iterate.step) > scale * allowed.sqrt() {
                continue;
            }
            let mut root = self.refined(&iterate);
            let backward = residual(&self.equations, &self.reals, &root.point, &root.errors);
            if backward > allowed {
                fit.best_dropped = fit.best_dropped.min(backward);
                continue;
            }
            let noise = backward.max(relative_error);
            for (error, sensitivity) in root.errors.iter_mut().zip(iterate.sensitivities()) {
                *error = error.plus((sensitivity * noise).times_two_to(2));
            }
            if fit.roots.iter().any(|other| agree(other, &root, Cx::clone)) {
                continue;
            }
            let is_placed = root.errors.iter().all(|&e| e <= scale * allowed.sqrt());
            if is_placed && root.is_told_from_poles(shown) {
                fit.roots.push(root);
            } else {
                fit.undetermined += 1;
            }
        }
        for root in &mut fit.roots {
            if self.is_real && agree(root, root, Cx::conj) {
                root.drop_imaginary_parts();
            }
            root.drop_hidden_parts();
        }
        fit
    }
}
