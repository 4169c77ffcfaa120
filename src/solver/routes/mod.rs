//! From equations to an algebra, which is a normal form or a parametrization, and from that to
//! candidates.

// Each module uses only those above it.
mod construction;

pub mod solve_qp_system;

pub mod archimedean;
pub mod in_balls;
pub mod polydisc;
pub mod ultrametric;

pub use construction::{
    Elimination, LargeRules, Ranks, Recipe, has_only_the_origin, modulo_uniformizer,
};
