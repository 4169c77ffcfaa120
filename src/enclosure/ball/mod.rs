//! Proofs in R and C: numbers as a midpoint and a radius that rounds outward.
//!
//! The midpoints are computed in floats of any width. What a user gets is a [`Ball`] in decimals.

mod complex_ball;
mod decimal;
mod digits;
mod discs;
mod gaussian;
mod goal;
mod irrational;
mod midpoint;
mod radius;
mod rounding;
mod separation;
#[cfg(test)]
mod tests;

pub(crate) use complex_ball::{ComplexBall, LongBall};
pub use decimal::{Ball, RealBall};
pub(crate) use gaussian::Gaussian;
pub(crate) use goal::Goal;
pub(crate) use irrational::{ExactComplex, Irrational, RealTerm, rounded_equations};
pub(crate) use midpoint::Midpoint;
pub(crate) use radius::{Radius, excess};
pub(crate) use separation::meeting_pairs;
