//! Questions over Q. It is no field of finite precision, so they are put to exact input.

// Each module uses only those above it.
mod number_field;

mod classes;

mod linear;

mod matrices;
mod places;
mod systems;

pub use classes::{Class, OverQ};
#[cfg(feature = "dynamic")]
pub(crate) use matrices::Wanted;
#[cfg(feature = "dynamic")]
pub(crate) use places::Sieve;
