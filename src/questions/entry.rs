//! What a user asks of a matrix.

use nalgebra::DMatrix;

use super::enclosed::Enclosed;
use crate::eigen::{Eigen, Schur};
use crate::error::Result;
use crate::field::{Field, Norm, precompiled};
use crate::input::ExactMatrix;
use crate::linalg::{Nullspace, Qr, Svd};
use crate::options::Options;

impl ExactMatrix {
    /// The entries in `field`: those with an `O(…)` at their own precision, the others at the
    /// field's.
    pub fn to_matrix<K: Field>(&self, field: &K) -> Result<DMatrix<K::Element>> {
        precompiled!(K::Element, exact_entries(self, field))
    }

    /// See [`determinant`](crate::determinant).
    pub fn determinant<K: Field>(&self, field: &K, options: &Options) -> Result<K::Element> {
        self.determinant_ball(field, options).map(Enclosed::unpack)
    }

    /// The determinant, and over R and C its proven ball.
    pub fn determinant_ball<K: Field>(
        &self,
        field: &K,
        options: &Options,
    ) -> Result<Enclosed<K::Element>> {
        precompiled!(K::Element, exact_determinant(self, field, options))
    }

    /// See [`inverse`](crate::inverse). An exact matrix that is singular gives
    /// [`ErrorKind::Singular`](crate::ErrorKind::Singular).
    pub fn inverse<K: Field>(&self, field: &K, options: &Options) -> Result<DMatrix<K::Element>> {
        self.inverse_balls(field, options).map(Enclosed::unpack)
    }

    /// The inverse, and over R and C the proven balls of its entries.
    pub fn inverse_balls<K: Field>(
        &self,
        field: &K,
        options: &Options,
    ) -> Result<Enclosed<DMatrix<K::Element>>> {
        precompiled!(K::Element, exact_inverse(self, field, options))
    }

    /// See [`characteristic_polynomial`](crate::characteristic_polynomial).
    pub fn characteristic_polynomial<K: Field>(
        &self,
        field: &K,
        options: &Options,
    ) -> Result<Vec<K::Element>> {
        let chi = self.characteristic_polynomial_balls(field, options)?;
        Ok(chi.unpack())
    }

    /// The characteristic polynomial, and over R and C the proven balls of its coefficients.
    pub fn characteristic_polynomial_balls<K: Field>(
        &self,
        field: &K,
        options: &Options,
    ) -> Result<Enclosed<Vec<K::Element>>> {
        precompiled!(
            K::Element,
            exact_characteristic_polynomial(self, field, options)
        )
    }

    /// See [`condition_number`](crate::condition_number). That of an exact singular matrix is
    /// infinite.
    pub fn condition_number<K: Field>(&self, field: &K, options: &Options) -> Result<Norm> {
        precompiled!(K::Element, exact_condition_number(self, field, options))
    }

    /// See [`Qr::new`].
    pub fn qr<K: Field>(&self, field: &K, options: &Options) -> Result<Qr<K::Element>> {
        precompiled!(K::Element, exact_qr(self, field, options))
    }

    /// See [`Qr::with_pivoting`].
    pub fn qr_with_pivoting<K: Field>(
        &self,
        field: &K,
        options: &Options,
    ) -> Result<Qr<K::Element>> {
        precompiled!(K::Element, exact_qr_with_pivoting(self, field, options))
    }

    /// See [`Svd`].
    pub fn svd<K: Field>(&self, field: &K, options: &Options) -> Result<Svd<K::Element>> {
        precompiled!(K::Element, exact_svd(self, field, options))
    }

    /// See [`Nullspace`].
    pub fn nullspace<K: Field>(
        &self,
        field: &K,
        options: &Options,
    ) -> Result<Nullspace<K::Element>> {
        precompiled!(K::Element, exact_nullspace(self, field, options))
    }

    /// See [`Eigen`]. Exact input has multiple eigenvalues in place of clusters.
    pub fn eigen<K: Field>(&self, field: &K, options: &Options) -> Result<Eigen<K::Element>> {
        precompiled!(K::Element, exact_eigen(self, field, options))
    }

    /// See [`Schur`].
    pub fn schur<K: Field>(&self, field: &K, options: &Options) -> Result<Schur<K::Element>> {
        precompiled!(K::Element, exact_schur(self, field, options))
    }
}
