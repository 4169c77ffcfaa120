//! The built-in fields.

#[cfg(feature = "alga")]
mod alga;
mod double_double;
mod eisenstein;
mod extension;
mod floats;
mod functions;
mod laurent;
mod local;
mod long_float;
mod operators;
mod padic;
pub(crate) mod printing;
mod qadic;
mod rational_laurent;

pub(crate) use double_double::{DoubleDouble, DoubleDoubles};
pub(crate) use eisenstein::check_ramification;
pub(crate) use eisenstein::exact::terms_of as terms_of_digits;
pub use eisenstein::{Eisenstein, Ramified};
pub use extension::GaloisField;
pub(crate) use extension::checked_degree;
pub use floats::{Complexes, Reals, Reals32};
pub use laurent::{Fqt, Laurent};
pub use local::Local;
pub(crate) use local::{LocalField, checked_precision};
pub use long_float::{LongComplex, LongComplexes, LongFloat, LongReals};
pub use padic::{Padic, Qp};
pub use qadic::{Qadic, Qq};
pub use rational_laurent::{Qt, RationalLaurent};
