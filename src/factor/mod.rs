//! Factoring over Q_p, Q_q and F_q((t)), and the field that a factor defines. `over_z.rs` builds
//! factoring over Z on it.
//!
//! The algorithm is Montes', as in Guàrdia, Montes and Nart, *Newton polygons of higher order in
//! algebraic number theory*, with one change. Where the residue field would grow, the polynomial
//! moves to that unramified extension. So every residue lies in the field at hand, each factor that
//! is found there is totally ramified, and its norm is the factor over the base.
//!
//! Only the way in and the way out know the type of an element. The rest works on packed integers.

mod base;
mod berlekamp;
mod branch;
mod chain;
mod factorization;
mod inclusion;
mod integers;
mod knapsack;
mod krasner;
mod lattice;
mod lifting;
mod montes;
mod over_z;
mod root;
mod slices;
mod small_primes;
#[cfg(test)]
mod tests;

pub use base::FiniteResidues;
pub use factorization::{Factor, Factorization};
pub(crate) use integers::{converted, doublings, shifted};
pub(crate) use over_z::factors_over_z;
pub(crate) use root::{Embedding, Root};
