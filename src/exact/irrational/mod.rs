//! The exact route of R and C, for numbers with square roots or π.
//!
//! No rationals can be reconstructed for these. But the shadow tells what is zero, so the exact
//! algorithms can run on balls, at more and more bits until the results are small enough. This is
//! Shirayanagi and Sweedler's *A theory of stabilizing algebraic algorithms*.

// Each module uses only those above it.
mod shadowed;

mod points;

mod matrix;
mod system;

pub use matrix::IrrationalMatrix;
pub use system::solutions_in_balls;
