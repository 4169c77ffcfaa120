//! The quotient by an ideal: from equations to a basis of monomials and multiplication matrices.
//!
//! There are three ways to it: [`border`] goes degree by degree, [`macaulay`] is the paper's, and
//! [`groebner`] divides by a given basis. Each gives a [`Quotient`] in a working arithmetic, which
//! a [`NormalForm`] shows in the field. In a finite field there is also [`f4`].

// Each module uses only those above it.
mod counting;

pub(crate) mod geometry;

mod rows;

mod echelon;

mod ranks;

mod table;

mod ancestry;

mod chains;

mod algebra;

mod eliminated;
mod levels;

mod border;

pub(crate) mod macaulay;

mod order;

mod staircase;

pub(crate) mod groebner;

pub(crate) mod f4;

mod radical;

mod erased;

mod normal_form;

pub(crate) use algebra::Quotient;
pub(crate) use border::{Border, Eliminated, Pivots};
pub(crate) use chains::Chains;
pub(crate) use counting::{
    afford_normal_form, bezout, leading_forms, require_finite, require_homogeneous,
};
pub(crate) use echelon::Echelon;
pub(crate) use levels::Commutator;
pub use normal_form::NormalForm;
pub use order::MonomialOrder;
pub(crate) use order::Order;
pub(crate) use ranks::{undecided, unlucky};
pub(crate) use table::{Slot, Table};
