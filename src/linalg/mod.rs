//! Decompositions and the questions that they answer, each written once for every field.

mod balance;
mod charpoly;
mod determinant;
mod eliminations;
mod factored;
mod hermite;
mod hessenberg;
mod householder;
mod isometry;
mod jacobi;
mod matrices;
mod norms;
mod nullspace;
mod panels;
mod qr;
mod reflections;
mod reuse;
mod solve;
mod storage;
mod substitution;
mod svd;
mod triangular;

pub(crate) use balance::{balance, balanced, equilibration};
pub use charpoly::characteristic_polynomial;
pub(crate) use charpoly::{Lifted, coefficient_precisions, flat_polynomial, hessenberg_polynomial};
pub use determinant::determinant;
pub(crate) use determinant::determinant_in;
pub(crate) use factored::Factored;
pub use hessenberg::Hessenberg;
pub(crate) use hessenberg::Reduction;
pub use householder::Reflection;
pub(crate) use isometry::{Isometries, Rotation};
pub use matrices::multiply;
pub(crate) use matrices::{adjoint, lifted, minus_scalar, require_square, times};
pub use norms::{condition_number, flat_precision, operator_norm, vector_norm};
pub use nullspace::{Nullspace, Rank, rank};
pub use qr::Qr;
pub(crate) use qr::{Pivoting, WorkingQr, is_odd_permutation, pivots};
pub use solve::{LinearSolution, inverse, solve};
pub use storage::{AnyMatrix, AnyStorage};
pub(crate) use storage::{dense, require_column};
pub use svd::Svd;

// The generic code behind the entry points, for `compiled.rs`.
pub(crate) use charpoly::compute_characteristic_polynomial;
pub(crate) use determinant::compute_determinant;
pub(crate) use matrices::{compute_product, compute_times};
pub(crate) use qr::compute_pivots;
pub(crate) use solve::compute_solution;
pub(crate) use substitution::compute_factored;
