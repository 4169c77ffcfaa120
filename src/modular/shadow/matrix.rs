//! What the shadow of an exact matrix knows: its rank, and how its eigenvalues repeat.

use std::cell::OnceCell;

use super::multiplicities::{Multiplicities, characteristic_polynomial};
use crate::kernel::{Mat, NEGLIGIBLE, Residues};
use crate::linalg::{Pivoting, WorkingQr};
use crate::poly::{Dense, FiniteField};

/// Exact answers, each right but for an unlucky prime.
pub trait MatrixShadow {
    fn rank(&self) -> usize;

    /// Which coefficients of χ are zero.
    fn zero_coefficients(&self) -> Vec<bool>;

    /// Those of the eigenvalues.
    fn multiplicities(&self) -> Multiplicities;

    /// The sum of the dimensions of the eigenspaces of the multiple eigenvalues.
    fn multiple_eigenspaces(&self) -> usize;

    /// The multiplicity of the eigenvalue 0.
    fn zero_eigenvalues(&self) -> usize {
        let are_zero = self.zero_coefficients();
        are_zero.iter().take_while(|&&is_zero| is_zero).count()
    }
}

/// The shadow of a matrix, from its image.
pub fn matrix_shadow<S: Residues>(
    field: FiniteField<S>,
    matrix: Mat<S::Elem>,
) -> Box<dyn MatrixShadow> {
    Box::new(MatrixImage {
        field,
        matrix,
        chi: OnceCell::new(),
    })
}

/// The shadow in one type of ring.
struct MatrixImage<S: Residues> {
    field: FiniteField<S>,
    matrix: Mat<S::Elem>,
    chi: OnceCell<Vec<S::Elem>>,
}

impl<S: Residues> MatrixImage<S> {
    fn chi(&self) -> &[S::Elem] {
        self.chi
            .get_or_init(|| characteristic_polynomial(&self.field.ring, self.matrix.clone()))
    }

    fn rank_of(&self, matrix: Mat<S::Elem>) -> usize {
        WorkingQr::up_to_rank(&self.field.ring, matrix, Pivoting::Largest, NEGLIGIBLE).rank
    }
}

impl<S: Residues> MatrixShadow for MatrixImage<S> {
    fn rank(&self) -> usize {
        self.rank_of(self.matrix.clone())
    }

    fn zero_coefficients(&self) -> Vec<bool> {
        let ring = &self.field.ring;
        self.chi().iter().map(|c| ring.is_zero(c)).collect()
    }

    fn multiplicities(&self) -> Multiplicities {
        Multiplicities::of(&self.field, self.chi())
    }

    fn multiple_eigenspaces(&self) -> usize {
        // They sum to the kernel of g(A), where g has each multiple eigenvalue as a simple root.
        let ring = &self.field.ring;
        let mut g = vec![ring.one()];
        for (factor, multiplicity) in self.field.square_free_factors(self.chi()) {
            if multiplicity > 1 {
                g = Dense(ring).mul(&g, &factor);
            }
        }
        self.matrix.rows - self.rank_of(ring.evaluate_monic(&g, &self.matrix))
    }
}
