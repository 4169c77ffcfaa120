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

mod centre;
mod overdetermined;

mod pipeline;

mod factoring;
mod normal_form;
mod rough_points;
mod tropical;

mod initial_forms;
mod norms;

mod valuations;

mod integral;

mod inequalities;

mod closure;
mod over_q;

mod entry;
mod values;

pub use closure::{EigenOrbit, Extensible, Extension, InClosure, JointOrbit, SolutionOrbit};
pub(crate) use factoring::require_one_polynomial;
pub(crate) use inequalities::solve;
pub(crate) use normal_form::normal_form;
pub(crate) use over_q::{Parametrized, Rationally};
pub(crate) use reduce::Given;
pub(crate) use rough_points::{Verdicts, certify};
#[cfg(feature = "serde")]
pub(crate) use solutions::Estimates;
pub use solutions::{Solution, Solutions};
pub use tropical::{Tropical, TropicalPoint};
pub(crate) use valuations::tropical;
