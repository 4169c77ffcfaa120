//! Eigenproblems over a field with a valuation. Each module uses only those above it.

mod eigenspace;
mod hessenberg_form;
mod lattice;
mod matrix_polynomial;
mod optimal_polynomial;
mod residues;
mod split;

mod classical_algorithm;
mod digit_search;
mod graded;
mod isolation;
mod power_iteration_decomposition;
mod split_by_valuation;

mod cluster_point;
mod valuations;

mod eigvecs;
mod fast_decomposition;
mod qr_iteration;
mod slopes;

mod block_schur_form;
mod conversions;

pub(crate) use digit_search::{DigitSearch, InvariantPair, NextDigits};
pub(crate) use eigenspace::{Eigenspace, eigenvector_digits};
pub(crate) use isolation::{Isolation, eigenvalue_discs};
pub(crate) use matrix_polynomial::{MatrixPolynomial, echelon_form};
pub use slopes::slopes;
pub(crate) use slopes::{Slopes, compute_slopes, slopes_of_member};
pub use split::InvariantBlock;
pub(crate) use split_by_valuation::split_by_valuation;
pub(crate) use valuations::{compute_by_iteration, compute_by_polygon, polygon_valuations};
pub use valuations::{valuations_by_iteration, valuations_by_polygon};

// What `choose.rs` chooses from.
pub(super) use block_schur_form::block_schur_form;
pub(super) use classical_algorithm::classical_algorithm;
pub(super) use cluster_point::cluster_point;
pub(super) use conversions::{schur_from_eigenvectors, take_pairs_from_schur};
pub(super) use eigenspace::{FlatMatrix, Spectrum};
pub(super) use eigvecs::eigvecs;
pub(super) use fast_decomposition::{hensel_decomposition, rayleigh_decomposition};
pub(super) use graded::graded_eigen;
pub(super) use hessenberg_form::hessenberg_form;
pub(super) use power_iteration_decomposition::power_iteration_decomposition;
pub(super) use residues::Residues;
