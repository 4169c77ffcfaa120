//! What a user asks of a matrix.

use nalgebra::DMatrix;

use super::ask::stacked;
use super::enclosed::Enclosed;
use crate::eigen::{Eigen, GeneralizedEigen, InvariantBlock, JointEigen, Schur, common_order};
use crate::error::Result;
use crate::field::{Field, Norm, ResidueField, precompiled, precompiled_with_residues};
use crate::input::ExactMatrix;
use crate::linalg::{LinearSolution, Nullspace, Qr, Svd, require_same_rows, solve};
use crate::lists::Listed;
use crate::modular::shadow::Layout;
use crate::options::Options;
use crate::poly::RootValuation;

impl ExactMatrix {
    /// The entries in `field`: those with an `O(…)` at their own precision, the others at the
    /// field's. One with a `+/-` gives its centre.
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

    /// An X with A·X = `b`, whose free unknowns are zero, and over R and C the proven balls of its
    /// entries. There, more rows than columns give the X of least squares. See [`solve`].
    ///
    /// ```
    /// use ostrowski::{ExactMatrix, Options, Reals};
    ///
    /// let (a, b): (ExactMatrix, ExactMatrix) = ("[1, 0; 1, 1; 1, 2]".parse()?, "[0; 1; 5]".parse()?);
    /// let line = a.solve(&b, &Reals, &Options::new())?;
    /// assert_eq!(line.value().x().as_slice(), [-0.5, 2.5]);
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`ErrorKind::Singular`](crate::ErrorKind::Singular) for any other system that is inconsistent, and
    /// [`ErrorKind::Precision`](crate::ErrorKind::Precision) if approximate input cannot tell.
    pub fn solve<K: Field>(
        &self,
        b: &Self,
        field: &K,
        options: &Options,
    ) -> Result<Enclosed<LinearSolution<K::Element>>> {
        let ((rows, unknowns), (others, count)) = (self.shape(), b.shape());
        require_same_rows(rows, others)?;
        if rows == 0 || unknowns == 0 || count == 0 {
            let solution = solve(&self.to_matrix(field)?, &b.to_matrix(field)?);
            return solution.map(Enclosed::without_balls);
        }
        let stack = stacked(&[self, b], Layout::System { unknowns }, field, options)?;
        precompiled!(K::Element, exact_solution(&stack, field, options))
    }

    /// The eigenvalues of A·v = λ·`b`·v. See [`GeneralizedEigen`]. Exact input has multiple
    /// eigenvalues in place of clusters, and just those infinite that are.
    ///
    /// # Errors
    /// [`ErrorKind::Singular`](crate::ErrorKind::Singular) if the input is exact, and det(A − λ·B) = 0 for every λ.
    pub fn generalized_eigen<K: Field>(
        &self,
        b: &Self,
        field: &K,
        options: &Options,
    ) -> Result<GeneralizedEigen<K::Element>> {
        common_order([self, b].into_iter().map(Self::shape))?;
        let stack = stacked(&[self, b], Layout::Pencil, field, options)?;
        precompiled!(K::Element, exact_generalized_eigen(&stack, field, options))
    }

    /// The joint eigenvalues of `matrices` that commute. See [`JointEigen`]. Exact input has multiple
    /// eigenvalues in place of clusters.
    ///
    /// ```
    /// use ostrowski::{ExactMatrix, Options, Reals};
    ///
    /// let (a, b): (ExactMatrix, ExactMatrix) = ("[0, 2; 1, 0]".parse()?, "[1, 2; 1, 1]".parse()?);
    /// let joint = ExactMatrix::joint_eigen([&a, &b], &Reals, &Options::new())?;
    /// assert_eq!(joint.eigenvalues()[1].values(), [2f64.sqrt(), 1.0 + 2f64.sqrt()]);
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    pub fn joint_eigen<'a, K: Field>(
        matrices: impl IntoIterator<Item = &'a Self>,
        field: &K,
        options: &Options,
    ) -> Result<JointEigen<K::Element>> {
        let stack = stacked_family(&matrices.into_iter().listed(), field, options)?;
        precompiled!(K::Element, exact_joint_eigen(&stack, field, options))
    }

    /// See [`slopes`](crate::slopes). The valuation of an eigenvalue that is exactly zero is infinite.
    pub fn slopes<K: Field<Element: ResidueField>>(
        &self,
        field: &K,
        options: &Options,
    ) -> Result<Vec<(RootValuation, InvariantBlock<K::Element>)>> {
        precompiled_with_residues!(K::Element, exact_slopes(self, field, options))
    }
}

/// Square `matrices` of one order, side by side.
pub fn stacked_family<K: Field>(
    matrices: &[&ExactMatrix],
    field: &K,
    options: &Options,
) -> Result<ExactMatrix> {
    common_order(matrices.iter().map(|a| a.shape()))?;
    stacked(matrices, Layout::Family, field, options)
}
