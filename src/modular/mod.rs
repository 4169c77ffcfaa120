//! Exact work modulo random primes: what is zero, and the way back to the rationals.

// Each module uses only those above it.
mod remainders;

mod primes;
mod reconstruction;

pub mod dixon;
mod gaussian_fractions;

mod integer_matrix;

pub mod shadow;

pub mod lifting;

pub use integer_matrix::IntegerMatrix;
pub use primes::Primes;
pub use reconstruction::Reconstruction;
pub use remainders::gaussian_parts;
