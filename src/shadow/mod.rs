//! The shadow of exact data: its image in a large random finite field, where zero can be
//! recognised.
#![allow(
    dead_code,
    unused_imports,
    reason = "the solver is being moved onto it"
)]

mod field;
mod generic;
mod matrix;
mod multiplicities;
mod system;

pub(crate) use field::{Finite, ShadowField, random_prime, with_finite};
pub(crate) use generic::generic_shadow;
pub(crate) use matrix::{MatrixImage, MatrixShadow, matrix_shadow};
pub(crate) use multiplicities::Multiplicities;
pub(crate) use system::{Guide, Image, Plan, Shadow, system_shadow, unlucky};
