//! What the shadow of an exact matrix knows: its rank, and how its eigenvalues repeat.

use std::cell::OnceCell;

use super::layout::{Layout, square_blocks};
use super::multiplicities::{Multiplicities, characteristic_polynomial};
use crate::error::Result;
use crate::kernel::{Mat, NEGLIGIBLE, Residues};
use crate::linalg::{Pivoting, WorkingQr};
use crate::poly::{Dense, FiniteField};
use crate::random::Rng;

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

/// The shadow of some matrices, from their image.
pub fn matrix_shadow<S: Residues>(
    field: FiniteField<S>,
    stack: Mat<S::Elem>,
    layout: Layout,
    rng: &mut Rng,
) -> Result<Box<dyn MatrixShadow>> {
    let family = (layout == Layout::Family).then(|| square_blocks(&stack));
    Ok(Box::new(MatrixImage {
        matrix: layout.operator(&field, stack, rng)?,
        family: family.unwrap_or_default(),
        field,
        chi: OnceCell::new(),
    }))
}

/// The shadow in one type of ring.
struct MatrixImage<S: Residues> {
    field: FiniteField<S>,
    matrix: Mat<S::Elem>,
    /// The matrices that it combines, whose eigenspaces are to be shared.
    family: Vec<Mat<S::Elem>>,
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
        Multiplicities::of(&self.field, self.chi(), &mut |_| {})
    }

    fn multiple_eigenspaces(&self) -> usize {
        // They sum to the kernel of g(A), where g has each multiple eigenvalue as a simple root.
        let ring = &self.field.ring;
        let radical_at = |a: &Mat<S::Elem>, chi: &[S::Elem], least_multiplicity| {
            let mut g = vec![ring.one()];
            for (factor, multiplicity) in self.field.square_free_factors(chi) {
                if multiplicity >= least_multiplicity {
                    g = Dense(ring).mul(&g, &factor);
                }
            }
            ring.evaluate_monic(&g, a).transpose()
        };
        let mut conditions = radical_at(&self.matrix, self.chi(), 2);
        for a in &self.family {
            conditions.append(radical_at(
                a,
                &characteristic_polynomial(ring, a.clone()),
                1,
            ));
        }
        self.matrix.rows - self.rank_of(conditions)
    }
}
