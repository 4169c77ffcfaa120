//! Linear equations are solved, and substituted in the others.
//!
//! The substitution is exact. So the solutions of what remains are those of the input, with their
//! multiplicities, and a proof for the one system is a proof for the other.

mod elimination;
mod substitution;

pub use elimination::Constants;
pub use substitution::{Substitution, substitute_linear};
