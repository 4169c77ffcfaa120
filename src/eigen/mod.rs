//! Eigenvalues, eigenvectors and Schur forms.

mod archimedean;
mod classical;
mod deflation;
mod eigvecs;
mod francis;
mod inverse;
mod iteration;
mod lattice;
mod power;
mod schur;
mod shifts;
mod spectrum;
mod stepping;
mod valuations;

pub(crate) use archimedean::{Group, Modes, overlapping};
pub(crate) use classical::{AreSimple, eigenvalue_discs, eigenvector_digits, from_hessenberg};
pub(crate) use eigvecs::{Found, eigvecs};
pub use power::{InvariantBlock, power_iteration_decomposition};
pub use schur::Schur;
pub use spectrum::{Eigen, Eigenpair, Eigenvalue, Status};
pub use stepping::{QrIteration, VectorIteration};
pub(crate) use valuations::polygon_valuations;
pub use valuations::{valuations_by_iteration, valuations_by_polygon};

// The generic code behind the entry points, for `compiled.rs`.
pub(crate) use power::compute_decomposition;
pub(crate) use valuations::{compute_by_iteration, compute_by_polygon};
