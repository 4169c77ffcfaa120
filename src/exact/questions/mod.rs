//! What can be asked of a matrix as it was written. Each module uses only those above it.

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

pub use ask::{MatrixSequel, Repeats, ask, ask_with_sequel, determinant, to_matrix};
pub use factors::{NullspaceBasis, QrFactors, SingularValues};
pub use spectrum::{Eigenpairs, SchurForm};
pub use values::{CharacteristicPolynomial, ConditionNumber, Inverse};
