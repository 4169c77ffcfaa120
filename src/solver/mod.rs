//! The truncated-normal-form solver: from equations to multiplication matrices, and from their
//! eigenvectors to solutions. `solve_qp_system.rs` has the whole on one screen.

pub(crate) mod approximate;
pub(crate) mod archimedean;
mod construction;
mod newton;
mod polynomials;
pub(crate) mod proof;
mod restoring;
mod sequel;
mod solutions;
mod solve_qp_system;
pub(crate) mod ultrametric;

pub use approximate::ApproximateSystem;
pub(crate) use construction::{LargeRules, Ranks, Recipe, float_constructions};
pub(crate) use restoring::{Restoration, conditions};
pub(crate) use sequel::{Sequel, Solved, SolvedInput, SolvedQuotient, ToDigits, no_sequel};
pub use solutions::{Solution, Solutions};
pub(crate) use solutions::{Space, named};
pub(crate) use solve_qp_system::{Found, WorkingSystem, solve_qp_system};
pub use ultrametric::{Tropical, TropicalPoint};
