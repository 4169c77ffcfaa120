//! Proofs in R and C: balls, and the algorithms that enclose an answer in them.

// Each module uses only those above it.
pub mod ball;

pub mod matrices;
pub mod roots;

pub mod points;
