//! R and C as binary floats of any length.

mod binary;
mod decimal;
mod fields;
mod number;
#[cfg(test)]
mod tests;

pub use fields::{LongComplex, LongComplexes, LongReals};
pub use number::LongFloat;
