//! The exact route: all the solutions of a system, as rational functions of the roots of
//! polynomials in one variable. It is Rouillier's, *Solving zero-dimensional systems through the
//! rational univariate representation*, computed modulo primes.

// Each module uses only those above it.
mod reconstruction;

mod multiplication;

mod traces;

mod pieces;

mod plan;

mod component;

mod reduction;

mod lifting;

mod complex_points;

#[cfg(test)]
mod tests;

pub(crate) use complex_points::{ComplexPoints, Points};
pub(crate) use component::{Component, Coordinate};
pub(crate) use lifting::{Lifting, Parametrization};
pub(crate) use reconstruction::short_fraction;
pub(crate) use traces::{Traces, trace};
