//! Proven solutions in R and C, of exact input.
//!
//! Krawczyk's test proves that a ball holds one solution. As many disjoint balls as the shadow
//! counts are all the solutions.

// Each module uses only those above it.
mod enclosure;
mod square;

mod one_polynomial;
mod presentation;
mod starts;

mod prover;

pub use enclosure::Enclosure;
pub use presentation::present;
pub use prover::{Enclosures, Prover, over_complexes};
pub use square::SquareSystem;
pub use starts::{enclose, enclose_all};
