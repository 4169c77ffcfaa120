//! The eigenvectors of a symmetric or Hermitian matrix.
//!
//! Inverse iteration finds each vector by itself, and those of close eigenvalues then lean towards
//! each other. But the Schur form of such a matrix is diagonal, so its unitary factor holds them
//! all, orthonormal to the rounding.

use std::cmp::Ordering;

use nalgebra::DMatrix;

use super::qr_algorithm::qr_algorithm;
use crate::eigen::qr_state::QrState;
use crate::error::Result;
use crate::field::{ArchimedeanField, Field, Norm};
use crate::kernel::{Mat, Plain};
use crate::lists::Arrange;
use crate::options::Options;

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

/// The eigenvalues of a Hermitian Q·H·Qᴴ in increasing order, each with its vector.
pub fn orthonormal_pairs<F: ArchimedeanField>(
    ring: &Plain<F>,
    q: Mat<F>,
    h: Mat<F>,
    options: &Options,
) -> Result<Vec<(F::Real, Vec<F>)>> {
    let mut state = QrState::new(h, Some(q));
    qr_algorithm(ring, &mut state, &[], options)?;
    let v = state.v.expect("the iteration keeps the basis it was given");
    // Over R a block of two may be left, but only where it is a scalar to the rounding.
    let mut pairs = Vec::with_capacity(v.cols);
    for j in 0..v.cols {
        pairs.push((state.h[(j, j)].parts().re, v.col(j).to_vec()));
    }
    pairs.arrange_by(|(a, _), (b, _)| a.partial_cmp(b).unwrap_or(Ordering::Equal));
    Ok(pairs)
}
