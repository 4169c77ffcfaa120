//! Discs of C. The result of an operation holds its results for all members of the operands.

use std::ops::{Add, Mul, Neg, Sub};

use num_traits::{One, Zero};

use super::gaussian::Gaussian;
use super::midpoint::Midpoint;
use super::radius::{Radius, excess};
use crate::field::{ArchimedeanField, Cx, Field, FinitePrecisionField, Norm};
use crate::scalars::{LongFloat, LongReals};

/// All numbers within `radius` of `midpoint`.
#[derive(Clone, Debug, PartialEq)]
pub struct ComplexBall<T: Midpoint> {
    pub midpoint: Cx<T>,
    pub radius: T::Radius,
}

/// The form that proven results are kept in, whatever floats found them.
pub type LongBall = ComplexBall<LongFloat>;

#[inline]
fn magnitude<T: Midpoint>(x: &Cx<T>) -> T::Radius {
    x.re.magnitude().hypotenuse(x.im.magnitude())
}

/// That of the shortest of the four parts, as an operation may round to any of their lengths.
#[inline]
fn roundoff<T: Midpoint>(a: &Cx<T>, b: &Cx<T>) -> T::Radius {
    let mut largest = a.re.roundoff();
    for part in [&a.im, &b.re, &b.im] {
        if part.roundoff() > largest {
            largest = part.roundoff();
        }
    }
    largest
}

impl<T: Midpoint> ComplexBall<T> {
    pub fn point(midpoint: Cx<T>) -> Self {
        Self {
            midpoint,
            radius: Radius::NONE,
        }
    }

    pub fn around(midpoint: Cx<T>, radius: Norm) -> Self {
        Self {
            midpoint,
            radius: Radius::from_norm(radius),
        }
    }

    /// `None` if the value is out of the range of these floats.
    pub fn enclosing(field: &T::Context, value: &Gaussian) -> Option<Self> {
        let midpoint = Cx {
            re: field.rational(&value.re)?,
            im: field.rational(&value.im)?,
        };
        let error = roundoff(&midpoint, &midpoint).product(magnitude(&midpoint));
        // Twice, as the error is relative to the value and not to the midpoint.
        let radius = error.sum(error);
        Some(Self { midpoint, radius })
    }

    /// Infinite if the ball has overflowed, and so says nothing.
    pub fn radius(&self) -> Norm {
        if self.midpoint.re.norm() == Norm::INFINITY || self.midpoint.im.norm() == Norm::INFINITY {
            return Norm::INFINITY;
        }
        self.radius.to_norm()
    }

    /// No member is larger.
    pub fn upper_bound(&self) -> Norm {
        self.midpoint.norm().sum(self.radius())
    }

    /// No member is smaller.
    pub fn lower_bound(&self) -> Norm {
        excess(self.midpoint.norm(), self.radius())
    }

    pub fn may_be_zero(&self) -> bool {
        self.lower_bound() == Norm::ZERO
    }

    /// Whether the two may have a member in common.
    pub fn meets(&self, other: &Self) -> bool {
        (self.clone() - other.clone()).may_be_zero()
    }

    pub fn widened(mut self, by: Norm) -> Self {
        self.radius = self.radius.sum(Radius::from_norm(by));
        self
    }

    pub fn conjugate(&self) -> Self {
        Self {
            midpoint: self.midpoint.conj(),
            radius: self.radius,
        }
    }

    /// A ball with a real midpoint, which holds the real members of this one.
    pub fn real_members(&self) -> Self {
        Self {
            midpoint: Cx::real(self.midpoint.re.clone()),
            radius: self.radius,
        }
    }

    /// 1/x = z/(1 − e), for z near 1/x and e = 1 − z·x. `None` unless |e| < ½.
    pub fn inverse(&self) -> Option<Self> {
        let near = Self::point(Cx::one() / self.midpoint.clone());
        let defect = (Self::one() - near.clone() * self.clone()).upper_bound();
        let error = near.upper_bound().product(defect).times_two_to(1);
        (defect < Norm::new(0.5)).then(|| near.widened(error))
    }

    /// The same ball exactly. Its midpoint is a constant of no field: see [`LongBall::in_field`].
    pub fn to_long(&self) -> LongBall {
        let midpoint = Cx {
            re: self.midpoint.re.to_long(),
            im: self.midpoint.im.to_long(),
        };
        LongBall::around(midpoint, self.radius())
    }

    /// A ball in these floats that holds `ball`.
    pub fn from_long(field: &T::Context, ball: &LongBall) -> Self {
        let near = Self::point(Cx {
            re: T::from_long(field, &ball.midpoint.re),
            im: T::from_long(field, &ball.midpoint.im),
        });
        let error = (near.to_long() - ball.to_long()).upper_bound();
        near.widened(error)
    }
}

impl LongBall {
    /// A ball that holds this one, and whose arithmetic has the bits of `field`.
    pub fn in_field(&self, field: &LongReals) -> Self {
        Self::from_long(field, self)
    }
}

impl<T: Midpoint> Add for ComplexBall<T> {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let [a, b] =
            [&self.midpoint, &other.midpoint].map(|x| x.re.magnitude().sum(x.im.magnitude()));
        let rounding = roundoff(&self.midpoint, &other.midpoint).product(a.sum(b));
        let radius = self.radius.sum(other.radius).sum(rounding);
        let midpoint = self.midpoint + other.midpoint;
        Self { midpoint, radius }
    }
}

impl<T: Midpoint> Mul for ComplexBall<T> {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let a = magnitude(&self.midpoint);
        let b = magnitude(&other.midpoint);
        // Each part is two products and a sum, which err by less than 3u·|a·b| in all.
        let unit = roundoff(&self.midpoint, &other.midpoint).product(a.product(b));
        let rounding = unit.sum(unit).sum(unit);
        let spread = a
            .product(other.radius)
            .sum(self.radius.product(b.sum(other.radius)));
        let radius = spread.sum(rounding);
        let midpoint = self.midpoint * other.midpoint;
        Self { midpoint, radius }
    }
}

impl<T: Midpoint> Neg for ComplexBall<T> {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self {
            midpoint: -self.midpoint,
            radius: self.radius,
        }
    }
}

impl<T: Midpoint> Sub for ComplexBall<T> {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl<T: Midpoint> Zero for ComplexBall<T> {
    fn zero() -> Self {
        Self::point(Cx::zero())
    }

    /// Whether it is exactly zero.
    fn is_zero(&self) -> bool {
        self.midpoint.is_zero() && self.radius == Radius::NONE
    }
}

impl<T: Midpoint> One for ComplexBall<T> {
    fn one() -> Self {
        Self::point(Cx::one())
    }
}
