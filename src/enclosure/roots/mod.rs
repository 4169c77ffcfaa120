//! All the complex roots of an exact square-free polynomial, each in a proven ball.
//!
//! The method is that of Bini and Robol, *Solving secular and polynomial equations: a
//! multiprecision algorithm*. Long numbers serve only to evaluate the polynomial at one node for
//! each root. The iteration that moves the nodes runs in machine floats.

mod clusters;
mod digits;
mod horner;
mod isolation;
mod newton;
mod nodes;
mod point;
mod polynomial;
mod scaled;
mod search;
mod secular;
mod square_free;
mod starts;
#[cfg(test)]
mod tests;

pub(crate) use isolation::{IsolatedRoots, Symmetry};
pub(crate) use polynomial::IntegerPolynomial;
pub(crate) use square_free::is_square_free;
