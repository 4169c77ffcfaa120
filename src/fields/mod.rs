//! The built-in fields.

#[cfg(feature = "alga")]
mod alga;
mod double_double;
mod extension;
mod floats;
mod functions;
mod laurent;
mod local;
mod long_float;
mod operators;
mod padic;
mod printing;
mod qadic;
mod rational_laurent;

pub(crate) use double_double::{DoubleDouble, DoubleDoubles};
pub use extension::GaloisField;
pub use floats::{Complexes, Reals, Reals32};
pub use laurent::{Fqt, Laurent};
pub use local::Local;
pub use long_float::{LongComplex, LongComplexes, LongFloat, LongReals};
pub use padic::{Padic, Qp};
pub use qadic::{Qadic, Qq};
pub use rational_laurent::{Qt, RationalLaurent};
