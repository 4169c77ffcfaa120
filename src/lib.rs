#![doc = include_str!("../README.md")]

// Each module uses only those above it.
mod error;
pub mod limits;
mod options;
mod random;

mod field;

mod kernel;

mod poly;

mod fields;

mod linalg;

mod eigen;

mod solver;

mod exact;

mod text;

mod laws;

mod compiled;

pub use eigen::{
    Eigen, Eigenpair, Eigenvalue, InvariantBlock, QrIteration, Schur, Status, VectorIteration,
    power_iteration_decomposition, valuations_by_iteration, valuations_by_polygon,
};
pub use error::{Error, ErrorKind, Result};
pub use exact::{ExactMatrix, System};
pub use field::{
    Archimedean, Field, FinitePrecisionField, FloatField, Norm, Rational, ResidueField, Symbol,
    Truth, Ultrametric, Valuation,
};
pub use fields::{
    Complexes, Fqt, GaloisField, Laurent, Local, Padic, Qadic, Qp, Qq, Qt, RationalLaurent, Reals,
    Reals32,
};
pub use laws::{BrokenLaw, check_laws};
pub use linalg::{
    Hessenberg, LinearSolution, Nullspace, Qr, Rank, Reflection, Svd, characteristic_polynomial,
    condition_number, determinant, flat_precision, inverse, multiply, operator_norm, rank, solve,
    vector_norm,
};
pub use options::{Construction, Method, Options, Progress, Shift};
pub use poly::{Fraction, Polynomial, RootValuation};
pub use solver::{
    ApproximateSystem, MonomialOrder, NormalForm, Solution, Solutions, Tropical, TropicalPoint,
};
pub use text::{decode, parse_element};
/// The crates whose types appear in this one's, so that a user has the same versions.
pub use {nalgebra, num_complex, num_traits};
