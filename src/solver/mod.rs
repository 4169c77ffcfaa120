//! The truncated-normal-form solver: from equations to multiplication matrices, and from their
//! eigenvectors to solutions.

mod approximate;
mod border;
mod echelon;
mod estimates;
mod floats;
mod groebner;
mod macaulay;
mod normal_form;
mod quotient;
mod radical;
mod refine;
mod rows;
mod setup;
mod shadow;
mod shadow_field;
mod solutions;
mod tropical;
mod valued;

pub use approximate::ApproximateSystem;
pub(crate) use floats::{solve_floats, tolerance};
pub use groebner::MonomialOrder;
pub(crate) use groebner::Order;
pub use normal_form::NormalForm;
pub(crate) use radical::distinct_roots;
pub(crate) use setup::{Setup, bezout, poor_chart, require_homogeneous};
pub(crate) use shadow::{Census, Image, Shadow};
pub(crate) use shadow_field::{Finite, ShadowField, random_prime, with_finite};
pub use solutions::{Solution, Solutions};
pub(crate) use tropical::valuation_vectors;
pub use tropical::{Tropical, TropicalPoint};
pub(crate) use valued::Valued;
