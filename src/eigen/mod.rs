//! Eigenvalues, eigenvectors and Schur forms. Each module uses only those above it.
//!
//! The paper's algorithms are in `ultrametric`, each in the file of its name.

mod inverse;
mod qr_state;
mod spectrum;

mod schur;
mod stepping;

mod archimedean;
mod ultrametric;

mod choose;

mod generalized;
mod joint;

pub use choose::power_iteration_decomposition;
pub use generalized::GeneralizedEigen;
pub use joint::{JointEigen, JointEigenvalue};
pub use schur::Schur;
pub use spectrum::{Eigen, Eigenpair, Eigenvalue, Status};
#[cfg(feature = "serde")]
pub(crate) use stepping::Transforms;
pub use stepping::{QrIteration, VectorIteration};
pub use ultrametric::{InvariantBlock, slopes, valuations_by_iteration, valuations_by_polygon};

// The steps that the solver and exact matrices take one by one.
pub(crate) use archimedean::{ComplexSpectrum, Group, overlapping};
pub(crate) use choose::{cluster_point, eigen_of_rounded, eigenspaces};
pub(crate) use joint::{Family, Points as JointPoints, common_order, not_commuting};
pub(crate) use ultrametric::{
    DigitSearch, Eigenspace, InvariantPair, Isolation, MatrixPolynomial, NextDigits, Slopes,
    echelon_form, eigenvalue_discs, eigenvector_digits, polygon_valuations, slopes_of_member,
    split_by_valuation,
};

// The generic code behind the entry points, for `compiled.rs`.
pub(crate) use choose::compute_decomposition;
pub(crate) use ultrametric::{compute_by_iteration, compute_by_polygon, compute_slopes};
