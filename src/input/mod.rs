//! Systems and matrices as they were written, and what their names and numbers mean in a field.

mod approximate;
mod binding;
mod cancellation;
mod complex;
mod conditions;
mod constants;
mod entries;
mod equations;
mod evaluate;
mod expression;
mod flat;
mod inequalities;
mod matrix;
mod matrix_members;
mod members;
mod polmod;
mod polynomials;
mod radicals;
mod rational;
mod separability;
mod shadowed;
mod shadower;
mod stack;
mod storage;
mod summary;
mod system;
mod unknowns;
mod vocabulary;

pub use approximate::ApproximateSystem;
pub(crate) use approximate::Space;
pub(crate) use binding::Binding;
pub(crate) use complex::{exact_complex, gaussian, is_irrational};
pub(crate) use conditions::{Condition, Origin, named, require_homogeneous, require_no_conditions};
pub(crate) use entries::{Entries, EntryDigits, LazyShadow};
pub(crate) use equations::{Equation, ExactEquations, is_solution};
pub(crate) use expression::{
    Budget, Expression, Number, Powers, Sum, Term, bits, checked_exponent,
};
pub(crate) use flat::Flat;
pub(crate) use inequalities::{Inequality, RealPoint};
pub(crate) use matrix::Accuracy;
pub use matrix::ExactMatrix;
pub(crate) use matrix_members::Members;
pub(crate) use polynomials::Unknowns;
pub(crate) use separability::{may_be_inseparable, require_separable, separability};
pub(crate) use shadowed::{GUARD_BITS, Shadowed, ShadowedBalls, Written, written_numbers};
pub(crate) use shadower::Shadower;
pub(crate) use storage::{Cell, Entry, Row, Storage};
pub use system::System;
pub use unknowns::Warning;
pub(crate) use vocabulary::{CONSTANTS, NAMES_OF_PI, NO_UNKNOWN, Name, Vocabulary};
