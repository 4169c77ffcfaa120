//! Eigenproblems over R and C. Each module uses only those above it.

mod francis;
mod groups;

mod deflation;
mod polynomial;
mod qr_algorithm;
mod staircase;

mod hermitian;

mod complex_spectrum;

pub(crate) use complex_spectrum::ComplexSpectrum;
pub(crate) use groups::{Group, overlapping};
pub(super) use staircase::{FinitePart, finite_part};

// What `choose.rs` chooses from.
pub(super) use complex_spectrum::{ExactFor, ScaledHessenberg};
pub(super) use deflation::{by_deflation, inverse_iteration, power_iteration};
pub(super) use polynomial::by_polynomial;
pub(super) use qr_algorithm::{by_qr_algorithm, qr_algorithm};
