//! Decompositions and the questions that they answer, each written once for every field.

mod assignment;
mod balance;
mod basis;
mod charpoly;
mod determinant;
mod eliminations;
mod factored;
mod gauss_inverse;
mod graded;
mod hermite;
mod hessenberg;
mod householder;
mod isometry;
mod jacobi;
mod lu;
mod matrices;
mod norms;
mod nullspace;
mod panels;
mod qr;
mod reflections;
mod reuse;
mod scaling;
mod solution;
mod solve;
mod storage;
mod substitution;
mod svd;
mod triangular;
mod tridiagonal;

pub(crate) use balance::{balance, balance_if_worthwhile, balanced, osborne_exponents};
pub use basis::OrthonormalBasis;
pub use charpoly::characteristic_polynomial;
pub(crate) use charpoly::{
    Effort, Lifted, flat_polynomial, hessenberg_polynomial, working_polynomial,
};
pub use determinant::determinant;
pub(crate) use determinant::determinant_in;
pub(crate) use factored::Factored;
pub(crate) use graded::{Graded, coefficient_precisions, with_balls_for_constants};
pub use hessenberg::Hessenberg;
pub(crate) use hessenberg::Reduction;
pub use householder::Reflection;
pub(crate) use isometry::{Isometries, Rotation};
pub use lu::Lu;
pub use matrices::{adjoint, multiply, multiply_vector};
pub(crate) use matrices::{
    finer, lifted, minus_scalar, require_square, require_square_shape, times,
};
pub use norms::{condition_number, flat_precision, normalized, operator_norm, vector_norm};
pub(crate) use nullspace::unscaled_basis;
pub use nullspace::{Nullspace, Rank, rank, rank_with};
pub use qr::Qr;
pub(crate) use qr::{Pivoting, Tolerance, WorkingQr, is_odd_permutation, pivots, unit_pivots};
pub(crate) use scaling::{Scaling, is_even};
pub use solution::LinearSolution;
pub(crate) use solution::{flat_solution, require_same_rows};
pub use solve::{inverse, solve, solve_with};
pub use storage::{AnyMatrix, AnyStorage};
pub(crate) use storage::{dense, require_column};
pub use svd::Svd;
pub(crate) use tridiagonal::diagonalize;

// The generic code behind the entry points, for `compiled.rs`.
pub(crate) use charpoly::compute_characteristic_polynomial;
pub(crate) use determinant::compute_determinant;
pub(crate) use matrices::{compute_product, compute_times};
pub(crate) use nullspace::compute_rank;
pub(crate) use qr::compute_pivots;
pub(crate) use solve::{compute_inverse, compute_solution};
pub(crate) use substitution::compute_factored;
