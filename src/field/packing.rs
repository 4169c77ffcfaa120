//! How a built-in field shows its digits to the tuned kernels.

use std::borrow::Cow;
use std::fmt::Debug;
use std::sync::Arc;

use dashu_int::UBig;

/// A ring of integers that the kernels can hold: Z_p\[a\]/(μ), or the power series over
/// F_p\[a\]/(μ), or a ramified extension of either.
#[derive(Clone, Debug)]
pub struct Packing {
    /// The residue characteristic p.
    pub(crate) prime: u64,
    /// The monic μ, constant term first.
    pub(crate) modulus: Vec<i64>,
    /// Whether the uniformizer is t, not p.
    pub(crate) series: bool,
    /// The roots of Eisenstein polynomials that are adjoined to that ring, in order.
    pub(crate) ramified: Vec<Arc<dyn Ramification>>,
}

/// A root π of an Eisenstein polynomial over a ring with the uniformizer ϖ.
pub trait Ramification: Debug + Send + Sync {
    /// The degree e of the polynomial.
    fn degree(&self) -> usize;

    /// The unit π^e/ϖ and its inverse, to `digits` digits of π rounded up to a multiple of e.
    fn units(&self, digits: i64) -> [Digits<'_>; 2];
}

/// An integral element of a [`Packing`].
#[derive(Clone, Debug)]
pub enum Digits<'a> {
    /// An element of Z_p.
    Integer(Cow<'a, UBig>),
    /// The coordinates on 1, a, a², ….
    Coordinates(Cow<'a, [UBig]>),
    /// The coordinates of the coefficient of 1, then of t, and so on.
    Series(Cow<'a, [u64]>),
    /// The coordinates on 1, π, π², …: each is zero, or ϖ to some power times some digits.
    Ramified(Vec<Option<(i64, Digits<'a>)>>),
}

impl Digits<'_> {
    /// Z_p is one integer to some rings, and a list of one coordinate to others. All take the
    /// former.
    pub(crate) fn simplest(self) -> Self {
        match self {
            Self::Coordinates(list) if list.len() == 1 => {
                Self::Integer(Cow::Owned(list[0].clone()))
            }
            digits => digits,
        }
    }
}
