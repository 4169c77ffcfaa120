//! The shadow of exact data: its image in a large random finite field, where zero can be recognised.

mod field;
mod matrix;
mod system;

pub(crate) use field::{Finite, ShadowField, random_prime, with_finite};
pub(crate) use matrix::{MatrixImage, MatrixShadow};
pub(crate) use system::{Guide, Image, Multiplicities, Plan, Shadow, unlucky};
