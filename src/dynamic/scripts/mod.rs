//! Answers as input for other systems: the field, and the keys of the JSON in a `Map` or a `dict`.

mod ball;
mod gp;
mod sage;

pub use gp::script as gp;
pub use sage::script as sage;
