//! Polynomials: dense ones over exact fields, sparse ones in several variables, Newton polygons,
//! and roots in each geometry.

mod aberth;
mod dense;
mod evaluation;
mod expansions;
mod exponents;
mod finite;
mod interpolation;
mod modulus;
mod operators;
mod parametrization;
mod polygon;
mod polynomial;
mod rational;
mod roots;
mod sparse;
mod square_free;

pub(crate) use aberth::complex_roots;
pub(crate) use dense::{Dense, horner, trim_zeros};
pub(crate) use evaluation::{Polynomials, Ring, first_terms_at, image};
pub(crate) use expansions::{Expansions, taylor, with_expansions};
pub(crate) use finite::{
    FiniteField, PRIME_BITS, conway_polynomial, irreducible_polynomial, is_prime, prime_power,
    random_prime,
};
pub(crate) use modulus::Modulus;
pub(crate) use parametrization::{Branch, Coordinate, Parametrization};
pub use polygon::{Fraction, RootValuation};
pub(crate) use polygon::{Polygon, Side, tally};
pub use polynomial::{Coefficient, ExactPolynomial, Polynomial};
pub(crate) use rational::{Rationals, Series, common_denominator, numerator_over};
pub(crate) use roots::{Disc, isolate, isolate_within, polish, residue_classes};
pub(crate) use sparse::{Monomial, MonomialMap, Multiplicative, Sparse};
