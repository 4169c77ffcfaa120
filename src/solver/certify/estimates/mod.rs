//! For floats that have no proof: each root is refined, and its errors are estimated and checked.

mod roots;

mod clusters;
mod presentation;

mod least_squares;

pub use presentation::sort;
pub use roots::{Estimate, Refinement, distance, failed, residual};
