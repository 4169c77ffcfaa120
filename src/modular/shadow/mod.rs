//! The shadow of exact data: its image in a large random finite field, where zero can be
//! recognised.

mod dimension;
mod field;
mod finiteness;
mod generic;
mod guide;
mod jets;
mod layout;
mod leading;
mod matrix;
mod multiplicities;
mod search;
mod symbols;
mod system;
mod univariate;

pub(crate) use dimension::{Verdict, test_dimension};
pub(crate) use field::{Finite, ShadowField, with_finite};
pub(crate) use generic::generic_shadow;
pub(crate) use guide::Guide;
pub(crate) use jets::{Jets, LazySeparability, Separability};
pub(crate) use layout::Layout;
pub(crate) use matrix::{MatrixShadow, matrix_shadow};
pub(crate) use multiplicities::{Multiplicities, characteristic_polynomial};
pub(crate) use system::{Shadow, random_eliminant, system_shadow};
