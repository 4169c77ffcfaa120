//! What can be asked of a matrix as it was written. Each module uses only those above it.

mod enclosed;
mod irrational;

mod prover;
mod question;

mod eigenvectors;
mod proven_eigenvalues;
mod proven_values;

mod eigen_in_balls;
mod eigen_in_floats;

mod factors;
mod spectrum;
mod values;

mod ask;

mod entry;

pub use ask::{Inquiry, ask, checked_entries, determinant, to_matrix};
pub use eigen_in_balls::cut_to_precision;
pub use enclosed::Enclosed;
pub use factors::{NullspaceBasis, QrFactors, SingularValues};
pub use question::Setting;
pub use spectrum::{Eigenpairs, SchurForm, with_working_digits};
pub use values::{CharacteristicPolynomial, ConditionNumber, Inverse};
