//! One import for a program of your own: the traits, the built-in fields and their elements,
//! nalgebra's matrices, and the linear algebra.
//!
//! ```
//! use ostrowski::prelude::*;
//!
//! fn residual<F: Number>(a: &DMatrix<F>, b: &DVector<F>) -> Result<Norm> {
//!     let x = Lu::new(a)?.solve(b)?.unpack();
//!     Ok(vector_norm(&(a * &x - b)))
//! }
//!
//! let (field, mut random) = (Qp::new(7, 20)?, Random::new(1));
//! let b = DVector::from_fn(4, |_, _| random.element(&field));
//! assert!(residual(&random.matrix(&field, 4, 4), &b)? < 1e-10);
//! # Ok::<(), Error>(())
//! ```

#[doc(no_inline)]
pub use {
    nalgebra::{DMatrix, DVector},
    num_complex::Complex,
    num_traits::{One, Zero},
};

#[doc(no_inline)]
pub use crate::numbers::sqrt;
#[doc(no_inline)]
pub use crate::{
    Complexes, Eigen, Eisenstein, Error, ErrorKind, ExactMatrix, Field, FinitePrecisionField,
    FloatField, Fqt, GaloisField, GeneralizedEigen, Hessenberg, JointEigen, Laurent, LongComplex,
    LongComplexes, LongFloat, LongReals, Lu, Norm, Nullspace, Number, Options, OrthonormalBasis,
    Padic, Qadic, Qp, Qq, Qr, Qt, Ramified, Random, Rank, Rational, RationalLaurent, Reals,
    Reals32, ResidueField, Result, Schur, Svd, System, Truth, Valuation, adjoint,
    characteristic_polynomial, condition_number, determinant, inverse, multiply, multiply_vector,
    normalized, operator_norm, rank, solve, vector_norm,
};
