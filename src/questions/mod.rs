//! What can be asked of a matrix as it was written. Each module uses only those above it.

mod enclosed;
mod irrational;

mod prover;
mod question;

mod eigenvectors;
mod proven_eigenvalues;
mod proven_solution;
mod proven_values;

mod discs;

mod measured;

mod eigen_in_balls;
mod eigen_in_floats;

mod factors;
mod spectrum;
mod values;

mod kernels;

mod joint_in_floats;

mod joint;
mod linear_system;
mod pencil;

mod ask;

mod slopes;

mod entry;

pub use ask::{Inquiry, ask, checked_entries, determinant, to_matrix};
pub use eigen_in_balls::{cut_to_precision, digits_of_denominators};
pub use enclosed::{Enclosed, ProvenNumbers};
pub use entry::stacked_family;
pub use factors::{NullspaceBasis, QrFactors, SingularValues};
pub use joint::{Joint, cut_points, exact_points};
pub use kernels::blocks;
pub use linear_system::LinearSystem;
pub use pencil::Pencil;
pub use question::Setting;
pub use slopes::slopes;
pub use spectrum::{Eigenpairs, SchurForm, with_working_digits};
pub use values::{CharacteristicPolynomial, ConditionNumber, Inverse};
