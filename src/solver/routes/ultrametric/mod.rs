//! The candidates in a field with a valuation.
//!
//! The algebra is made of proven balls, so the count of its roots in the field is proven, and with
//! it that no solution is missing.

// Each module uses only those above it.
mod parts;

mod components;

mod candidates;

mod roots;
mod square_free;

pub use candidates::{Candidates, EigenvaluesInField};
pub use components::{Combination, Shortcuts};
pub use roots::{in_field, roots_in_field};
pub use square_free::{of_square_free_factors, require_apart};
