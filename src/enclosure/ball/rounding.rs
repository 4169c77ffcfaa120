//! How far a rounded midpoint may be from the true value.

use super::complex_ball::LongBall;
use crate::field::{ArchimedeanField, Cx, Field, FloatField, Norm};
use crate::scalars::{LongFloat, LongReals};

impl LongBall {
    /// A bound on the distance from `value` to every member, and no less than one rounding of it.
    pub fn error_of<F: ArchimedeanField>(&self, value: &F, field: &F::Context) -> Norm {
        let exactly = LongReals(F::Real::significant_bits(&F::reals(field)));
        let Cx { re, im } = value.parts();
        let point = Self::point(Cx {
            re: LongFloat::from_float(&exactly, &re),
            im: LongFloat::from_float(&exactly, &im),
        });
        let distance = (self.to_long() - point.to_long()).upper_bound();
        distance.max(field.epsilon() * value.norm())
    }
}
