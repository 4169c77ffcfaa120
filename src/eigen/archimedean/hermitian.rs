//! Which matrices are taken for symmetric or Hermitian.

use nalgebra::DMatrix;

use crate::field::{ArchimedeanField, Field, Norm};

/// An entry and its mirror image may differ by so many roundings, as those of a product do.
const ROUNDINGS_OF_ASYMMETRY: f64 = 8.0;

/// Whether A = Aᴴ, up to the rounding of each entry and of the diagonal entries beside it.
pub fn is_hermitian<F: ArchimedeanField>(a: &DMatrix<F>, field: &F::Context) -> bool {
    let tolerance = Norm::new(ROUNDINGS_OF_ASYMMETRY) * field.epsilon();
    let is_mirrored = |i: usize, j: usize| {
        let diagonal = (a[(i, i)].norm() * a[(j, j)].norm()).sqrt();
        let asymmetry = (a[(i, j)].clone() - a[(j, i)].conj()).norm();
        asymmetry <= tolerance * a[(i, j)].norm().max(diagonal)
    };
    (0..a.nrows()).all(|i| (0..=i).all(|j| is_mirrored(i, j)))
}
