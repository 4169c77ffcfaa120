//! Proven solutions in R and C.
//!
//! Krawczyk's test proves that a ball holds one solution. As many disjoint balls as the shadow
//! counts are all the solutions of exact input.

// Each module uses only those above it.
mod enclosure;
mod square;

mod leading_forms;
mod one_polynomial;
mod paths;
mod presentation;
mod starts;

mod monodromy;

mod prover;

mod members;

pub use enclosure::{Enclosure, crowded};
pub use members::{Members, in_long_floats};
pub use monodromy::completed;
pub use presentation::present;
pub use prover::{Enclosures, Prover, over_complexes};
pub use square::SquareSystem;
pub use starts::{enclose, enclose_all};
