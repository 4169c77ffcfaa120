//! The stages over a field with a valuation.
//!
//! The matrices are proven balls, so the count of eigenvalues in the field is proven, and with it
//! that no solution is missing.

mod candidates;
mod components;
mod exact_roots;
mod hensel;
mod parts;
mod presentation;
mod stages;
mod tropical;

pub use candidates::Candidate;
pub use components::Combination;
pub use exact_roots::ExactRoots;
pub use hensel::Lift;
pub use presentation::{normalize, sort};
pub use stages::{Aim, ApproximateStages, ExactStages, Refinement, Source};
pub use tropical::{Tropical, TropicalPoint, require_cancellation, tropical_points};
