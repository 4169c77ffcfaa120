//! Proven determinants, inverses, characteristic polynomials and eigenvalues in R and C.
//!
//! There are two routes. The cheap one computes in short floats and bounds every error, and may
//! fail. The other computes exactly, modulo primes, and cannot.

mod enclosure;
mod floats;
mod lu;

mod expansion;
mod gershgorin;
mod rump;

mod integer_matrix;
mod remainders;

mod exact_values;

pub use expansion::expanded_product;
pub use floats::ShortFloat;
pub use gershgorin::gershgorin_discs;
pub use integer_matrix::IntegerMatrix;
pub use remainders::Primes;
pub use rump::{determinant_ball, inverse_balls};
