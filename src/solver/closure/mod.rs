//! The solutions and eigenvalues outside the field: one of each orbit of conjugates, in the
//! smallest extension that holds it. Each module uses only those above it.
//!
//! ```text
//! quotient ──► one polynomial ──► its factors ──► a root in the field of each ──► orbits
//!                                                           Newton's iteration, then a certificate
//! ```

mod orbit;

mod parametrized;
mod representative;

mod clusters;
mod inseparable;
mod isolation;

mod search;

mod optimal;

mod eigenvalues;
mod real;
mod solutions;

mod approximate;
mod joint;

mod entry;

pub use orbit::{EigenOrbit, Extensible, Extension, InClosure, JointOrbit, SolutionOrbit};
