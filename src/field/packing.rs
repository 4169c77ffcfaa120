//! How a built-in field shows its digits to the tuned kernels.

use std::borrow::Cow;

use dashu_int::UBig;

/// A ring of integers that the kernels can hold: Z_p\[a\]/(μ), or the power series over
/// F_p\[a\]/(μ).
#[derive(Clone, Debug)]
pub struct Packing {
    /// The residue characteristic p.
    pub(crate) prime: u64,
    /// The monic μ, constant term first.
    pub(crate) modulus: Vec<i64>,
    /// Whether the uniformizer is t, not p.
    pub(crate) series: bool,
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
}
