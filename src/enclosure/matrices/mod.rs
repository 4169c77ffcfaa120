//! Determinants, inverses, characteristic polynomials and eigenvalues in short floats, with a bound
//! on every error. This may fail, and then they are found exactly, modulo primes.

mod enclosure;
mod floats;
mod lu;

pub mod perturbation;

mod clusters;
mod expansion;
mod gershgorin;
mod rump;

pub use clusters::{Cluster, discs_of, joined};
pub use enclosure::{exponent_to_unit, scaled_ball};
pub use expansion::expanded_product;
pub use floats::ShortFloat;
pub use gershgorin::{gershgorin_bounds, gershgorin_discs};
pub use rump::{determinant_ball, inverse_balls, solution_balls};
