//! Exact data, which can be evaluated in any field at any precision: the same algorithms run at a
//! rising precision until the answer is proven.

mod approximate;
mod binding;
mod complex;
mod conditions;
mod constants;
mod digits;
mod enclosed;
mod entries;
mod equations;
mod evaluate;
mod expression;
mod matrix;
mod polmod;
mod polynomials;
pub(crate) mod questions;
mod radicals;
mod separability;
mod shadowed;
mod shadower;
mod storage;
mod summary;
mod system;
mod unknowns;
mod vocabulary;
mod widths;

pub use approximate::ApproximateSystem;
pub(crate) use approximate::Space;
pub(crate) use binding::Binding;
pub(crate) use complex::{exact_complex, gaussian, is_irrational};
pub(crate) use conditions::{Condition, Origin, named, require_homogeneous, require_no_conditions};
pub(crate) use digits::{
    afford_elements, digits_to_tell_apart, ladder_from, require_digits, separating_digits,
    word_digits,
};
pub use enclosed::Enclosed;
pub(crate) use equations::{Equation, ExactEquations, afford_terms, is_solution};
pub(crate) use expression::{Budget, Expression, Number, Powers, Sum, Term, bits};
pub use matrix::ExactMatrix;
pub(crate) use separability::{may_be_inseparable, require_separable, separability};
pub(crate) use shadowed::{GUARD_BITS, Shadowed, ShadowedBalls, written_numbers};
pub(crate) use shadower::Shadower;
pub(crate) use storage::{Cell, Entry, Row, Storage};
pub use system::System;
pub use unknowns::Warning;
pub(crate) use vocabulary::{CONSTANTS, NAMES_OF_PI, NO_UNKNOWN, Name, Vocabulary};
pub(crate) use widths::{InFloats, Numbers, Width, Widths, narrowed_matrix, tolerance};
