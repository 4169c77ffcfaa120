//! Exact data, which can be evaluated in any field at any precision: the same algorithms run at a
//! rising precision until the answer is proven.

mod bound;
mod chart;
mod evaluate;
mod expression;
mod ladder;
mod matrix;
mod polmod;
mod questions;
mod solving;
mod spectrum;
mod storage;
mod system;
mod unknowns;
mod vocabulary;

pub(crate) use expression::{Budget, Expression, Number, Powers, Term};
pub use matrix::ExactMatrix;
pub(crate) use storage::{Cell, Entry, Row, Storage};
pub use system::System;
pub use unknowns::Warning;
pub(crate) use vocabulary::{CONSTANTS, Name, Vocabulary};
