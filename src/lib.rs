#![doc = include_str!("../README.md")]

// Each module uses only those above it.
mod columns;
mod error;
pub mod limits;
mod lists;
mod random;

mod options;
mod request;

mod driver;

mod field;

mod kernel;

mod poly;

pub mod numbers;

mod scalars;

mod linalg;

mod factor;

mod enclosure;

mod eigen;

mod quotient;

mod modular;

mod precision;

mod input;

mod questions;

mod solver;

mod rationals;

mod text;

mod interop;

mod laws;

mod compiled;

pub mod prelude;

#[cfg(feature = "dynamic")]
pub mod dynamic;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod command_line;

pub use eigen::{
    Eigen, Eigenpair, Eigenvalue, GeneralizedEigen, InvariantBlock, JointEigen, JointEigenvalue,
    QrIteration, Schur, Status, VectorIteration, power_iteration_decomposition, slopes,
    valuations_by_iteration, valuations_by_polygon,
};
pub use enclosure::ball::{Ball, RealBall};
pub use error::{Error, ErrorKind, Result};
pub use factor::{Factor, Factorization, FiniteResidues};
pub use field::{
    Archimedean, Field, FinitePrecisionField, FloatField, Integer, Norm, Number, Rational,
    ResidueField, Symbol, Truth, Ultrametric, Valuation,
};
pub use input::{ApproximateSystem, ExactMatrix, System, Warning};
#[cfg(feature = "num-bigint")]
pub use interop::convert;
pub use laws::{BrokenLaw, check_laws};
pub use linalg::{
    AnyMatrix, AnyStorage, Hessenberg, LinearSolution, Lu, Nullspace, OrthonormalBasis, Qr, Rank,
    Reflection, Svd, adjoint, characteristic_polynomial, condition_number, determinant,
    flat_precision, inverse, multiply, multiply_vector, normalized, operator_norm, rank, rank_with,
    solve, solve_with, vector_norm,
};
pub use numbers::random::Random;
pub use options::{Construction, Method, Options, Progress, Route, Shift};
pub use poly::{Coefficient, ExactPolynomial, Fraction, Polynomial, RootValuation};
pub use questions::Enclosed;
pub use quotient::{MonomialOrder, NormalForm};
pub use rationals::{Class, OverQ};
pub use scalars::{
    Complexes, Eisenstein, Fqt, GaloisField, Laurent, Local, LongComplex, LongComplexes, LongFloat,
    LongReals, Padic, Qadic, Qp, Qq, Qt, Ramified, RationalLaurent, Reals, Reals32,
};
pub use solver::{
    EigenOrbit, Extensible, Extension, InClosure, JointOrbit, Solution, SolutionOrbit, Solutions,
    Tropical, TropicalPoint,
};
pub use text::{decode, parse_element};
/// The crates whose types appear in this one's, so that a user has the same versions.
pub use {nalgebra, num_complex, num_traits};

#[cfg(doctest)]
#[doc = include_str!("../docs/cookbook.md")]
struct Cookbook;

#[cfg(doctest)]
#[doc = include_str!("../docs/own-algorithm.md")]
struct OwnAlgorithm;
