//! The stages over R and C: all the solutions in C, each refined and checked.

mod candidates;
mod clusters;
mod presentation;
mod roots;
mod stages;
mod tolerance;

pub use candidates::{Candidate, Components, failed};
pub use presentation::sort;
pub use roots::residual;
pub use stages::solve_in_floats;
pub use tolerance::tolerance;
