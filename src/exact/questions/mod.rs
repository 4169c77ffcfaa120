//! What can be asked of a matrix as it was written.

mod ask;
mod eigen_in_balls;
mod eigen_in_floats;
mod factors;
mod question;
mod spectrum;
mod values;

pub use ask::{ask, determinant, to_matrix};
pub use factors::{NullspaceBasis, QrFactors, SingularValues};
pub use spectrum::{Eigenpairs, SchurForm};
pub use values::{CharacteristicPolynomial, ConditionNumber, Inverse};
