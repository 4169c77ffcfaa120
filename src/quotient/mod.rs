//! The quotient by an ideal: from equations to a basis of monomials and multiplication matrices.

mod algebra;
pub(crate) mod border;
pub(crate) mod echelon;
pub(crate) mod groebner;
pub(crate) mod macaulay;
mod normal_form;
mod radical;
mod rows;

pub(crate) use algebra::{Quotient, Slot};
pub use groebner::MonomialOrder;
pub(crate) use groebner::Order;
pub use normal_form::NormalForm;
pub(crate) use radical::distinct_roots;
