//! What a field is: the traits, and the two geometries.

mod complex;
mod float;
mod geometry;
mod norm;
mod packing;
mod traits;

pub(crate) use complex::Cx;
pub use float::FloatField;
pub(crate) use float::{ArchimedeanField, rounded};
pub use geometry::{Archimedean, Ultrametric};
pub(crate) use geometry::{Branches, Geometry};
pub use norm::Norm;
pub(crate) use packing::{Digits, Packing};
pub use traits::{Field, FinitePrecisionField, Rational, ResidueField, Symbol, Truth, Valuation};
pub(crate) use traits::{FieldExt, power};
