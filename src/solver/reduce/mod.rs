//! The first stage: a stack of changes to the input, each with its way back.

// Each module uses only those above it.
mod chart;
mod isolated;
mod linear;

mod way_back;

mod approximate;
mod exact;

mod problem;

pub use approximate::working_digits;
pub use exact::{Exact, Liberties};
pub use linear::Constants;
pub use problem::{Given, Input, Problem};
pub use way_back::{NO_LARGEST_COORDINATE, Point, Reductions};
