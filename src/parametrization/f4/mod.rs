//! The normal form modulo many primes: Faugère's F4 for the first, and for the others a replay of
//! the few rows that it needed (Traverso, *Gröbner trace algorithms*).
//!
//! The normal form by degrees reduces every monomial that it meets, which keeps it stable in a
//! field of finite precision. A prime needs no such care, and here only the last border is
//! reduced.

// Each module uses only those above it.
mod pairs;

mod matrix;

mod basis;

mod rules;

mod recording;

pub use recording::Recording;
