//! Upper bounds, in an arithmetic that never rounds them down.

use std::fmt::Debug;

use crate::field::Norm;

/// Each operation below errs by a few times 2⁻⁵³ of its result, and this factor makes up for it.
const UPWARD: f64 = 1.0 + 16.0 * f64::EPSILON;

/// More than a product of machine floats can lose by underflow, and still a normal number.
const UNDERFLOW: f64 = 1e-300;

/// An upper bound on a number that is not negative. A bound that overflowed is below nothing.
pub trait Radius: Copy + Debug + PartialOrd + Send + Sync + 'static {
    const NONE: Self;

    fn from_norm(norm: Norm) -> Self;
    fn to_norm(self) -> Norm;
    fn sum(self, other: Self) -> Self;
    fn product(self, other: Self) -> Self;
    /// √(self² + other²).
    fn hypotenuse(self, other: Self) -> Self;
}

/// For midpoints of a machine's range. A product covers their underflow as well as its own.
impl Radius for f64 {
    const NONE: Self = 0.0;

    fn from_norm(norm: Norm) -> Self {
        if norm == Norm::ZERO {
            0.0
        } else {
            norm.to_f64() + UNDERFLOW
        }
    }

    fn to_norm(self) -> Norm {
        Norm::new(self)
    }

    #[inline]
    fn sum(self, other: Self) -> Self {
        (self + other) * UPWARD
    }

    #[inline]
    fn product(self, other: Self) -> Self {
        self * other * UPWARD + UNDERFLOW
    }

    #[inline]
    fn hypotenuse(self, other: Self) -> Self {
        (self * self + other * other + UNDERFLOW).sqrt() * UPWARD
    }
}

impl Radius for Norm {
    const NONE: Self = Self::ZERO;

    fn from_norm(norm: Norm) -> Self {
        norm
    }

    fn to_norm(self) -> Norm {
        self
    }

    fn sum(self, other: Self) -> Self {
        self.plus(other) * Self::new(UPWARD)
    }

    fn product(self, other: Self) -> Self {
        self * other * Self::new(UPWARD)
    }

    fn hypotenuse(self, other: Self) -> Self {
        (self * self).plus(other * other).sqrt() * Self::new(UPWARD)
    }
}

/// A lower bound on a − b, or zero, where `a` is within a few roundings of the truth.
pub fn excess(a: Norm, b: Norm) -> Norm {
    if a <= b || a == Norm::INFINITY {
        return Norm::ZERO;
    }
    let share = 1.0 - (b / a).to_f64() - 2.0 * (UPWARD - 1.0);
    a * Norm::new(share.max(0.0))
}
