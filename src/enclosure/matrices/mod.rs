//! Determinants, inverses, characteristic polynomials and eigenvalues in short floats, with a bound
//! on every error. This may fail, and then they are found exactly, modulo primes.

mod enclosure;
mod floats;
mod lu;

mod expansion;
mod gershgorin;
mod rump;

pub use expansion::expanded_product;
pub use floats::ShortFloat;
pub use gershgorin::gershgorin_discs;
pub use rump::{determinant_ball, inverse_balls};
