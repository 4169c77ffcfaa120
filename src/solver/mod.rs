//! The solver of polynomial systems. `pipeline.rs` has the whole on one screen, and `plan.rs` has
//! every choice.

// Each module uses only those above it.
mod newton;
mod solutions;

mod reduce;

mod certify;

mod routes;

mod race;

mod plan;

mod stages;

mod pipeline;

mod closure;
mod factoring;
mod normal_form;
mod rough_points;
mod tropical;
mod valuations;

mod entry;

pub use closure::{EigenOrbit, Extensible, Extension, InClosure, SolutionOrbit};
pub(crate) use normal_form::normal_form;
pub(crate) use pipeline::solve;
pub(crate) use reduce::Given;
pub(crate) use rough_points::{Verdicts, certify};
pub use solutions::{Solution, Solutions};
pub use tropical::{Tropical, TropicalPoint};
pub(crate) use valuations::tropical;
