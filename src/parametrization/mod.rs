//! A parametrization over the rationals, lifted from its images modulo primes.

// Each module uses only those above it.
mod reconstruction;

mod multiplication;

mod traces;

mod pieces;

mod plan;

mod layout;

mod reduction;

mod lifting;

mod complex_points;

mod ball_points;

#[cfg(test)]
mod tests;

pub(crate) use ball_points::BallPoints;
pub(crate) use complex_points::{ComplexPoints, Points, accuracy};
pub(crate) use lifting::{ExactParametrization, Lifting};
pub(crate) use reconstruction::Fractions;
pub(crate) use traces::{Traces, trace};
