//! Proven solutions in R and C, of exact input.
//!
//! Krawczyk's test proves that a ball holds one solution. As many disjoint balls as the shadow
//! counts are all the solutions.

mod enclosure;
mod krawczyk;
mod presentation;
mod prover;
mod restoring;
mod stages;
mod univariate;

pub use prover::{Enclosures, Listed, Prover};
pub use stages::ProvingStages;
