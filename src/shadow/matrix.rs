//! What the shadow of an exact matrix knows: its rank, and how its eigenvalues repeat.

use std::cell::OnceCell;

use super::multiplicities::{Multiplicities, characteristic_polynomial};
use crate::kernel::{Mat, NEGLIGIBLE, Residues};
use crate::linalg::{Factorization, Pivoting};
use crate::poly::{Dense, FiniteField};

/// Exact answers, each right but for an unlucky prime.
pub trait MatrixShadow {
    fn rank(&self) -> usize;
    /// Which coefficients of χ are zero.
    fn zero_coefficients(&self) -> Vec<bool>;
    fn multiplicities(&self) -> Multiplicities;
    /// The sum of the dimensions of the eigenspaces of the multiple eigenvalues.
    fn multiple_eigenspaces(&self) -> usize;

    /// The multiplicity of the eigenvalue 0.
    fn zero_eigenvalues(&self) -> usize {
        self.zero_coefficients()
            .into_iter()
            .take_while(|&is_zero| is_zero)
            .count()
    }
}

/// The shadow of a matrix, from its image.
pub fn matrix_shadow<S: Residues>(
    field: FiniteField<S>,
    matrix: Mat<S::Elem>,
) -> Box<dyn MatrixShadow> {
    Box::new(MatrixImage::new(field, matrix))
}

pub struct MatrixImage<S: Residues> {
    field: FiniteField<S>,
    matrix: Mat<S::Elem>,
    chi: OnceCell<Vec<S::Elem>>,
}

impl<S: Residues> MatrixImage<S> {
    pub fn new(field: FiniteField<S>, matrix: Mat<S::Elem>) -> Self {
        Self {
            field,
            matrix,
            chi: OnceCell::new(),
        }
    }

    fn chi(&self) -> &[S::Elem] {
        self.chi
            .get_or_init(|| characteristic_polynomial(&self.field.ring, &self.matrix))
    }

    fn rank_of(&self, matrix: Mat<S::Elem>) -> usize {
        Factorization::new(&self.field.ring, matrix, Pivoting::Largest, NEGLIGIBLE).rank
    }
}

impl<S: Residues> MatrixShadow for MatrixImage<S> {
    fn rank(&self) -> usize {
        self.rank_of(self.matrix.clone())
    }

    fn zero_coefficients(&self) -> Vec<bool> {
        self.chi()
            .iter()
            .map(|c| self.field.ring.is_zero(c))
            .collect()
    }

    fn multiplicities(&self) -> Multiplicities {
        Multiplicities::of(&self.field, self.chi())
    }

    fn multiple_eigenspaces(&self) -> usize {
        let (ring, n) = (&self.field.ring, self.matrix.rows);
        let repeated = self
            .field
            .square_free_factors(self.chi())
            .into_iter()
            .filter(|(_, multiplicity)| *multiplicity > 1);
        let radical = repeated.fold(vec![ring.one()], |product, (factor, _)| {
            Dense(ring).mul(&product, &factor)
        });
        n - self.rank_of(ring.evaluate_monic(&radical, &self.matrix))
    }
}
