//! The truncated-normal-form solver: from equations to multiplication matrices, and from their
//! eigenvectors to solutions.

mod approximate;
mod construction;
mod estimates;
mod floats;
mod refine;
mod setup;
mod solutions;
mod tropical;
mod valued;

pub use approximate::ApproximateSystem;
pub(crate) use floats::{solve_floats, tolerance};
pub(crate) use setup::{Setup, bezout, poor_chart, require_finite, require_homogeneous};
pub use solutions::{Solution, Solutions};
pub(crate) use tropical::valuation_vectors;
pub use tropical::{Tropical, TropicalPoint};
pub(crate) use valued::Valued;
