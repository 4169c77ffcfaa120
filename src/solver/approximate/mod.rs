//! Systems whose coefficients are approximate: the paper's model, in which no more digits can be
//! had.

mod answers;
mod chart;
mod system;

pub(crate) use answers::{normal_form, solve, tropical};
pub use system::ApproximateSystem;
