//! The quotient by an ideal: from equations to a basis of monomials and multiplication matrices.
#![allow(
    dead_code,
    unused_imports,
    reason = "the solver is being moved onto it"
)]

mod algebra;
pub(crate) mod border;
mod counting;
pub(crate) mod echelon;
pub(crate) mod groebner;
pub(crate) mod macaulay;
mod normal_form;
mod radical;
mod rows;

pub(crate) use algebra::{Quotient, Slot};
pub(crate) use counting::{afford_normal_form, bezout, require_finite, require_homogeneous};
pub use groebner::MonomialOrder;
pub(crate) use groebner::Order;
pub use normal_form::NormalForm;
pub(crate) use normal_form::Radical;
