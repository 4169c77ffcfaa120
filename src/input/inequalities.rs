//! Inequalities, and their signs at a real or a rational point.

use std::cmp::Ordering;

use num_traits::{One, Zero};

use super::approximate::Space;
use super::binding::Binding;
use super::complex::exact_complex;
use super::conditions::{Condition, Origin};
use super::expression::{Expression, Sum, Term};
use super::polynomials::Unknowns;
use super::rational::rational;
use super::system::System;
use crate::enclosure::ball::{Gaussian, LongBall, Radius};
use crate::error::{ErrorKind, Position, Result};
use crate::field::{Norm, Rational};
use crate::scalars::{LongFloat, LongReals};

/// `expression` > 0, or ≥ 0.
#[derive(Clone, Debug)]
pub struct Inequality {
    /// Its divisors are among the conditions of the system.
    pub expression: Expression,
    pub is_strict: bool,
    pub position: Position,
}

impl Inequality {
    pub fn holds_with(&self, sign: Ordering) -> bool {
        sign.is_gt() || (sign.is_eq() && !self.is_strict)
    }

    /// That a point be off its boundary.
    pub fn off_boundary(&self) -> Condition {
        Condition {
            expression: Expression::polynomial(self.expression.numerator.clone()),
            position: self.position,
            origin: Origin::Stated,
        }
    }
}

impl System {
    pub(crate) fn require_no_inequalities(&self) -> Result<()> {
        let message = "an inequality selects among the solutions that `solve` finds in R or Q, \
                       and has no meaning elsewhere";
        self.refuse_inequalities(ErrorKind::Field, message)
    }

    pub(crate) fn require_affine_inequalities(&self) -> Result<()> {
        let message = "a projective point has no sign, so it takes no inequality";
        match self.space {
            Space::Affine => Ok(()),
            Space::Projective => self.refuse_inequalities(ErrorKind::Shape, message),
        }
    }

    fn refuse_inequalities(&self, kind: ErrorKind, message: &str) -> Result<()> {
        let first = self.inequalities.first();
        first.map_or(Ok(()), |first| {
            Err(kind.because(message).at(first.position))
        })
    }

    /// What to add to a refusal about the dimension.
    pub(crate) fn advice(&self) -> Option<String> {
        let message = "an inequality selects among finitely many solutions, and cuts no curve";
        let own = (!self.inequalities.is_empty()).then(|| message.to_owned());
        let parts = own.into_iter().chain(self.vocabulary.advice.clone());
        parts.reduce(|first, second| format!("{first}; {second}"))
    }

    /// Whether they all do at a rational solution.
    pub(crate) fn inequalities_hold_at(&self, point: &[Rational]) -> Result<bool> {
        let binding = self.vocabulary.bind_to_rationals(self.unknowns_fixed())?;
        let unknowns = Unknowns::new(&self.vocabulary, &binding);
        let value = |sum: &Sum| -> Result<Rational> {
            let mut total = Rational::ZERO;
            for term in &sum.terms {
                let mut product = term.coefficient.clone();
                for &(name, exponent) in &term.powers {
                    let base = match unknowns.place(name) {
                        Some(place) => point[place].clone(),
                        None => rational(&Expression::name(name), &binding)?,
                    };
                    product *= base.pow(exponent as isize);
                }
                total += product;
            }
            Ok(total)
        };
        let mut all_hold = true;
        for inequality in &self.inequalities {
            let mut product = Rational::ONE;
            for sum in inequality.expression.sums() {
                product *= value(sum).map_err(|error| error.at(inequality.position))?;
            }
            all_hold &= inequality.holds_with(product.cmp(&Rational::ZERO));
        }
        Ok(all_hold)
    }
}

/// A point of R, as balls.
pub struct RealPoint<'a> {
    pub unknowns: &'a Unknowns,
    pub binding: &'a Binding,
    pub coordinates: Vec<LongBall>,
    /// Those that the constants are rounded to.
    pub floats: LongReals,
    /// That of every coefficient.
    pub relative_error: Norm,
}

impl RealPoint<'_> {
    /// That of an expression, if it is the same on all of the balls and is not zero.
    pub fn sign(&self, expression: &Expression) -> Option<Ordering> {
        let mut sign = Ordering::Greater;
        for sum in expression.sums() {
            let value = self.sum(sum).filter(|value| !value.may_be_zero())?;
            if value.midpoint.re < LongFloat::zero() {
                sign = sign.reverse();
            }
        }
        Some(sign)
    }

    fn sum(&self, sum: &Sum) -> Option<LongBall> {
        let mut total = LongBall::zero();
        for term in &sum.terms {
            let value = self.term(term)?;
            let error = value.upper_bound().product(self.relative_error);
            total = total + value.widened(error);
        }
        for error in &sum.errors {
            total = total.widened(self.term(error)?.upper_bound());
        }
        Some(total)
    }

    fn term(&self, term: &Term) -> Option<LongBall> {
        let coefficient = Gaussian::real(term.coefficient.clone());
        let mut product = LongBall::enclosing(&self.floats, &coefficient)?;
        for &(name, exponent) in &term.powers {
            let base = self.name(name)?;
            let power = (0..exponent.abs()).fold(LongBall::one(), |power, _| power * base.clone());
            product = product
                * if exponent < 0 {
                    power.inverse()?
                } else {
                    power
                };
        }
        Some(product)
    }

    fn name(&self, name: u32) -> Option<LongBall> {
        match self.unknowns.place(name) {
            Some(place) => Some(self.coordinates[place].in_field(&self.floats)),
            None => exact_complex(&Expression::name(name), self.binding)
                .ok()?
                .ball(&self.floats),
        }
    }
}
