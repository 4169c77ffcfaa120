//! The balls that hold a result for every member of a measured matrix: those of the centre, widened
//! by a bound on what the radii can change.

use nalgebra::DMatrix;

use super::discs::as_eigenvalues;
use super::eigenvectors::ProvenEigenvalue;
use super::enclosed::ProvenNumbers;
use super::proven_solution::{may_lose_rank, upper_bounds, widen};
use super::prover::MatrixProver;
use super::question::Setting;
use crate::enclosure::ball::{Goal, LongBall, Radius};
use crate::enclosure::matrices::expanded_product;
use crate::enclosure::matrices::perturbation::{
    Bounds, change_of_solution, changes_of_coefficients, length, relative_change_of_determinant,
    upper_product,
};
use crate::error::{ErrorKind, Result};
use crate::field::{ArchimedeanField, Norm};
use crate::input::Members;
use crate::kernel::Mat;
use crate::linalg::{Rank, Scaling, Svd};
use crate::precision::tolerance;

/// The result, or `None` if it is refused as this `kind`.
pub fn unless<T>(result: Result<T>, kind: ErrorKind) -> Result<Option<T>> {
    match result {
        Err(error) if error.kind() == kind => Ok(None),
        result => result.map(Some),
    }
}

/// Measured input of a field, and the prover of its centre.
pub struct Measured<'a> {
    pub prover: MatrixProver<'a>,
    members: &'a Members,
    /// In C the members of a real centre are not real.
    pub is_real: bool,
}

impl<'a> Measured<'a> {
    pub fn new<F: ArchimedeanField>(setting: &Setting<'a, F>, members: &'a Members) -> Self {
        Self {
            prover: setting.prover_for(members),
            members,
            is_real: F::IS_REAL,
        }
    }

    pub fn as_found(&self, balls: Vec<LongBall>) -> ProvenNumbers {
        ProvenNumbers {
            balls,
            are_real: self.is_real,
            goal: Goal::AS_FOUND,
        }
    }

    /// `None` if the centre is singular.
    fn inverse_of_centre(&self) -> Result<Option<Mat<LongBall>>> {
        let (rows, cols) = self.members.shape();
        let inverse = unless(self.prover.inverse(), ErrorKind::Singular)?;
        Ok(inverse.map(|ProvenNumbers { balls: data, .. }| Mat { rows, cols, data }))
    }

    pub fn inverse(&self) -> Result<ProvenNumbers> {
        let mut inverse = self.inverse_of_centre()?.ok_or_else(may_lose_rank)?;
        let (x, radii) = (upper_bounds(&inverse), self.members.radii());
        let changes = change_of_solution(&x, &radii, &upper_product(&radii, &x), None);
        widen(&mut inverse.data, &changes.ok_or_else(may_lose_rank)?.data);
        Ok(self.as_found(inverse.data))
    }

    pub fn determinant(&self) -> Result<ProvenNumbers> {
        let centre = self.prover.determinant()?.balls.remove(0);
        let change = self.change_of_determinant(&centre)?;
        Ok(self.as_found(vec![centre.widened(change)]))
    }

    fn change_of_determinant(&self, centre: &LongBall) -> Result<Norm> {
        let radii = self.members.radii();
        let by_hadamard = changes_of_coefficients(&self.members.sizes(), &radii)[0];
        let inverse = self.inverse_of_centre()?;
        let relative =
            inverse.and_then(|x| relative_change_of_determinant(&upper_bounds(&x), &radii));
        Ok(relative.map_or(by_hadamard, |share| {
            by_hadamard.min(share.product(centre.upper_bound()))
        }))
    }

    /// Each coefficient by the best of Hadamard's bound, the discs of the roots, and the determinant.
    pub fn characteristic_polynomial(&self) -> Result<ProvenNumbers> {
        let mut balls = self.prover.characteristic_polynomial()?.balls;
        let mut changes = changes_of_coefficients(&self.members.sizes(), &self.members.radii());
        changes[0] = self.change_of_determinant(&balls[0])?;
        if let Some(eigenvalues) = unless(self.eigenvalues(self.members), ErrorKind::Precision)? {
            let roots = eigenvalues
                .iter()
                .flat_map(|x| vec![x.ball.clone(); x.multiplicity]);
            let by_roots = expanded_product(&roots.collect::<Vec<_>>());
            for ((change, centre), ball) in changes.iter_mut().zip(&balls).zip(by_roots) {
                *change = change.min((ball - centre.clone()).upper_bound());
            }
        }
        widen(&mut balls, &changes);
        Ok(self.as_found(balls))
    }

    /// Those of a square matrix that is made of the members.
    pub fn eigenvalues(&self, a: &Members) -> Result<Vec<ProvenEigenvalue>> {
        let balls = a.balls(&self.prover.entries.binding, self.prover.result_bits())?;
        Ok(as_eigenvalues(self.prover.clusters(&balls)?, self.is_real))
    }
}

/// The rank that every member has at least. No singular value moves by more than the norm of the
/// errors, before or after the rows and columns are scaled.
pub fn least_rank<F: ArchimedeanField>(setting: &Setting<F>, members: &Members) -> Result<Rank> {
    let a: DMatrix<F> = setting.rounded()?;
    let radii = members.radii();
    let mut count = 0;
    for scaling in [Scaling::none(a.shape()), Scaling::of(&a)] {
        let values = Svd::new(&scaling.apply(&a, setting.field))?.singular_values;
        let scaled =
            |i: usize, j: usize| radii[(i, j)].times_two_to(-scaling.rows[i] - scaling.columns[j]);
        let errors = Bounds::from_fn(a.nrows(), a.ncols(), scaled);
        let noise = length(&errors.data).sum(values[0].norm() * tolerance::<F>(setting.field));
        count = count.max(values.iter().filter(|x| x.norm() > noise).count());
    }
    Ok(Rank::seen(count, &a))
}
