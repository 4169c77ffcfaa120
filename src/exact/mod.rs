//! Exact data, which can be evaluated in any field at any precision: the same algorithms run at a
//! rising precision until the answer is proven.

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
mod factoring;
mod irrational;
mod linear;
mod matrix;
mod polmod;
mod polynomials;
pub(crate) mod questions;
mod radicals;
mod separability;
mod shadower;
pub(crate) mod solving;
mod storage;
mod summary;
mod system;
mod unknowns;
mod vocabulary;
mod widths;

pub(crate) use conditions::{Condition, Origin};
pub(crate) use digits::{digits_to_tell_apart, require_digits};
pub use enclosed::Enclosed;
pub(crate) use expression::{Budget, Expression, Number, Powers, Sum, Term, bits};
pub use matrix::ExactMatrix;
pub(crate) use separability::may_be_inseparable;
pub(crate) use storage::{Cell, Entry, Row, Storage};
pub use system::System;
pub use unknowns::Warning;
pub(crate) use vocabulary::{CONSTANTS, NAMES_OF_PI, NO_UNKNOWN, Name, Vocabulary};
