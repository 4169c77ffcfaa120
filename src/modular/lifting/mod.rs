//! A parametrization over the rationals, lifted from its images modulo primes.

// Each module uses only those above it.
mod multiplication;

mod traces;

mod pieces;

mod plan;

mod layout;

mod reduction;

mod run;

#[cfg(test)]
mod tests;

pub(crate) use run::{ExactParametrization, Lifting};
pub(crate) use traces::{Traces, trace};
