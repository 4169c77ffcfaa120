//! Matrices that stand side by side, and the one matrix that stands for them in a shadow.

use crate::eigen::not_commuting;
use crate::error::{ErrorKind, Result};
use crate::kernel::{Mat, NEGLIGIBLE, Residues};
use crate::linalg::{Pivoting, WorkingQr};
use crate::poly::FiniteField;
use crate::random::Rng;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    Single,
    /// The A and the B of A·X = B. The shadow is that of A.
    System {
        unknowns: usize,
    },
    /// The A and the B of A·v = λ·B·v. The shadow is that of (A − σ·B)⁻¹·B for a random σ. Its
    /// eigenvalues repeat as the λ do, and are zero for an infinite one.
    Pencil,
    /// The same with A and B exchanged, so that its eigenvalues are zero where λ is.
    ReversedPencil,
    /// Square matrices that must commute. The shadow is that of a random linear combination.
    Family,
}

impl Layout {
    /// The one matrix, from the image of them all.
    pub fn operator<S: Residues>(
        self,
        field: &FiniteField<S>,
        mut stack: Mat<S::Elem>,
        rng: &mut Rng,
    ) -> Result<Mat<S::Elem>> {
        let (ring, n) = (&field.ring, stack.rows);
        match self {
            Self::Single => Ok(stack),
            Self::System { unknowns } => Ok(stack.select_cols(0..unknowns)),
            Self::Pencil | Self::ReversedPencil => {
                let second = stack.split_off(n);
                let (mut a, b) = if self == Self::Pencil {
                    (stack, second)
                } else {
                    (second, stack)
                };
                ring.axpy(&mut a.data, &field.random(rng), &b.data);
                let factors = WorkingQr::new(ring, a, Pivoting::Largest, NEGLIGIBLE);
                if factors.rank < n {
                    return ErrorKind::Singular
                        .refuse("the pencil is singular: det(A − λ·B) = 0 for every λ");
                }
                Ok(factors.solve(ring, b))
            }
            Self::Family => {
                let family = square_blocks(&stack);
                require_commuting(ring, &family)?;
                let mut sum = ring.zeros(n, n);
                for matrix in &family {
                    ring.axpy(&mut sum.data, &field.random(rng), &matrix.data);
                }
                Ok(sum)
            }
        }
    }
}

pub fn square_blocks<E: Clone>(stack: &Mat<E>) -> Vec<Mat<E>> {
    let starts = (0..stack.cols).step_by(stack.rows);
    starts
        .map(|j| stack.select_cols(j..j + stack.rows))
        .collect()
}

fn require_commuting<S: Residues>(ring: &S, family: &[Mat<S::Elem>]) -> Result<()> {
    for (j, b) in family.iter().enumerate() {
        for (i, a) in family[..j].iter().enumerate() {
            let [ab, ba] = [(a, b), (b, a)].map(|(x, y)| ring.multiply(x.view(), y.view()));
            if !ab
                .data
                .iter()
                .zip(&ba.data)
                .all(|(x, y)| ring.is_zero(&ring.sub(x, y)))
            {
                return Err(not_commuting(i, j));
            }
        }
    }
    Ok(())
}
