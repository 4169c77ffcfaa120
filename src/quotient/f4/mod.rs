//! The normal form in a finite field, by Faugère's F4. Modulo further primes it is a replay of the
//! few rows that the first needed (Traverso, *Gröbner trace algorithms*).
//!
//! The normal form by degrees reduces every monomial that it meets, which keeps it stable in a
//! field of finite precision. A prime needs no such care, and here only the last border is
//! reduced.

// Each module uses only those above it.
mod columns;
mod pairs;
mod sums;

mod matrix;

mod lanes;

mod basis;

mod rules;

mod recording;
mod torsion;

pub use recording::{Recorder, Recording};
pub use sums::LazySums;
pub use torsion::torsion;
