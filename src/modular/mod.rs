//! Exact work modulo random primes: what is zero, and the way back to the rationals.

// Each module uses only those above it.
mod remainders;

mod reconstruction;

mod primes;

pub mod dixon;
mod gaussian_fractions;

mod integer_matrix;

pub mod shadow;

pub mod lifting;

pub use gaussian_fractions::GaussianFractions;
pub use integer_matrix::IntegerMatrix;
pub use primes::{PrimeImage, Primes};
pub use reconstruction::{Fractions, Reconstruction};
pub use remainders::gaussian_parts;
