//! What a field is: the traits, and the two geometries.

mod archimedean;
mod complex;
mod dispatch;
mod float;
mod geometry;
mod norm;
mod number;
mod packing;
mod symbol;
mod traits;
mod ultrametric;

pub(crate) use complex::{Complexified, Cx, joined_parts};
pub(crate) use dispatch::{precompiled, precompiled_with_residues, precompiled_with_valuation};
pub use float::FloatField;
pub(crate) use float::{ArchimedeanField, rounded};
pub use geometry::{Archimedean, Ultrametric};
pub(crate) use geometry::{Branches, Geometry};
pub use norm::Norm;
pub use number::Number;
pub(crate) use packing::{Digits, Packing, Ramification};
pub use symbol::Symbol;
pub(crate) use symbol::{MinimalPolynomial, SymbolTerm};
pub use traits::{Field, FinitePrecisionField, Integer, Rational, ResidueField, Truth, Valuation};
pub(crate) use traits::{FieldExt, power};
