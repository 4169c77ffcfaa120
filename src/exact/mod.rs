//! Exact data, which can be evaluated in any field at any precision: the same algorithms run at a
//! rising precision until the answer is proven.

mod conditions;
mod digits;
mod enclosed;
mod entries;
mod equations;
mod evaluate;
mod expression;
mod gaussian;
mod matrix;
mod polmod;
mod polynomials;
pub(crate) mod questions;
pub(crate) mod solving;
mod storage;
mod system;
mod unknowns;
mod vocabulary;
mod widths;

pub(crate) use conditions::{Condition, Origin};
pub use enclosed::Enclosed;
pub(crate) use expression::{Budget, Expression, Number, Powers, Term};
pub use matrix::ExactMatrix;
pub(crate) use storage::{Cell, Entry, Row, Storage};
pub use system::System;
pub use unknowns::Warning;
pub(crate) use vocabulary::{CONSTANTS, Name, Vocabulary};
