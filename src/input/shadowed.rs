//! An arithmetic of balls that know whether they are zero, for numbers with square roots or π.
//!
//! No rationals can be reconstructed for these. But the shadow tells what is zero, so the exact
//! algorithms can run on balls, at more and more bits until the results are small enough. This is
//! Shirayanagi and Sweedler's *A theory of stabilizing algebraic algorithms*.

use num_traits::Zero;

use super::binding::Binding;
use super::complex::exact_complex;
use super::expression::Expression;
use super::shadower::{Shadower, quadratic_shadow};
use crate::enclosure::ball::{ExactComplex, LongBall};
use crate::error::Result;
use crate::field::{Cx, Field, FinitePrecisionField};
use crate::kernel::{Arithmetic, NEGLIGIBLE, WideRing};
use crate::modular::shadow::Finite;
use crate::poly::{Branch, Dense, FiniteField, Parametrization};
use crate::random::Rng;
use crate::request::{Attempt, too_few_digits};
use crate::scalars::LongReals;

/// Working bits beyond those wanted, which suffice for a small problem.
pub const GUARD_BITS: u32 = 96;

pub type Residue = <WideRing as Arithmetic>::Elem;

/// A number that can be had to any precision, and its image in the shadow.
#[derive(Clone)]
pub struct Written {
    pub value: ExactComplex,
    pub residue: Residue,
}

/// The numbers of some expressions, and the field of their shadow.
pub fn written_numbers(
    expressions: &[&Expression],
    binding: &Binding,
    seed: u64,
) -> Result<(FiniteField<WideRing>, Vec<Written>)> {
    let values = expressions.iter().map(|x| exact_complex(x, binding));
    let values: Vec<_> = values.collect::<Result<_>>()?;
    let mut rng = Rng::with_seed(seed);
    // No divisor is zero, so only an unlucky prime makes one vanish.
    loop {
        let shadow = quadratic_shadow(binding, &mut rng)?;
        let Finite::Extension(field) = &shadow.field else {
            unreachable!("a field of even degree is no prime field");
        };
        let shadower = Shadower::new(&shadow, field, binding);
        let residues = expressions.iter().map(|x| shadower.value(x));
        if let Some(residues) = residues.collect::<Option<Vec<_>>>() {
            let pairs = values.into_iter().zip(residues);
            let numbers = pairs.map(|(value, residue)| Written { value, residue });
            return Ok((field.clone(), numbers.collect()));
        }
    }
}

/// A number in the shadow and in a ball.
#[derive(Clone, Debug)]
pub struct Shadowed {
    residue: Residue,
    /// `None` after a division by a ball around zero.
    ball: Option<LongBall>,
}

/// Only the residues tell an exact algorithm what is zero.
#[derive(Clone)]
pub struct ShadowedBalls {
    shadow: WideRing,
    reals: LongReals,
}

impl ShadowedBalls {
    pub fn new(shadow: &FiniteField<WideRing>, bits: u32) -> Self {
        Self {
            shadow: shadow.ring.clone(),
            reals: LongReals(bits),
        }
    }

    pub fn load(&self, number: &Written) -> Shadowed {
        self.pair(number.residue.clone(), || number.value.ball(&self.reals))
    }

    fn pair(&self, residue: Residue, ball: impl FnOnce() -> Option<LongBall>) -> Shadowed {
        let ball = if self.shadow.is_zero(&residue) {
            Some(LongBall::zero())
        } else {
            ball()
        };
        Shadowed { residue, ball }
    }

    /// The balls of some results, once each is exactly zero or known not to be.
    pub fn balls(&self, results: &[Shadowed]) -> Attempt<Vec<LongBall>> {
        let mut balls = Vec::with_capacity(results.len());
        for x in results {
            match &x.ball {
                Some(ball) if self.is_zero(x) || !ball.may_be_zero() => balls.push(ball.clone()),
                _ => return too_few_digits(None),
            }
        }
        Ok(balls)
    }

    /// The roots of a monic polynomial, with a branch for each square-free factor.
    pub fn roots_of(&self, f: &[Shadowed]) -> Attempt<Parametrization<Vec<LongBall>>> {
        self.roots_of_factors(&Dense(self).separable_factors(f))
    }

    pub fn roots_of_factors(
        &self,
        factors: &[(Vec<Shadowed>, usize)],
    ) -> Attempt<Parametrization<Vec<LongBall>>> {
        let mut branches = Vec::new();
        for (f, multiplicity) in factors {
            branches.push(Branch::of_roots(self.balls(f)?, f.len() - 1, *multiplicity));
        }
        Ok(Parametrization { branches })
    }
}

impl Arithmetic for ShadowedBalls {
    type Elem = Shadowed;

    fn zero(&self) -> Shadowed {
        self.pair(self.shadow.zero(), || None)
    }

    fn integer(&self, value: i64) -> Shadowed {
        let ball = || Some(LongBall::point(Cx::real(self.reals.integer(value))));
        self.pair(self.shadow.integer(value), ball)
    }

    fn add(&self, a: &Shadowed, b: &Shadowed) -> Shadowed {
        let residue = self.shadow.add(&a.residue, &b.residue);
        self.pair(residue, || Some(a.ball.clone()? + b.ball.clone()?))
    }

    fn sub(&self, a: &Shadowed, b: &Shadowed) -> Shadowed {
        let residue = self.shadow.sub(&a.residue, &b.residue);
        self.pair(residue, || Some(a.ball.clone()? - b.ball.clone()?))
    }

    fn mul(&self, a: &Shadowed, b: &Shadowed) -> Shadowed {
        let residue = self.shadow.mul(&a.residue, &b.residue);
        self.pair(residue, || Some(a.ball.clone()? * b.ball.clone()?))
    }

    fn divide(&self, xs: &mut [Shadowed], divisor: &Shadowed) {
        let nonzero = divisor.ball.as_ref().filter(|ball| !ball.may_be_zero());
        let inverse = Shadowed {
            residue: self.shadow.div(&self.shadow.one(), &divisor.residue),
            ball: nonzero.and_then(LongBall::inverse),
        };
        self.scale(xs, &inverse);
    }

    fn is_zero(&self, a: &Shadowed) -> bool {
        self.shadow.is_zero(&a.residue)
    }

    fn size(&self, a: &Shadowed) -> f64 {
        if self.is_zero(a) {
            return NEGLIGIBLE;
        }
        let size = a.ball.as_ref().map(|ball| ball.midpoint.norm().log(2.0));
        size.map_or(f64::MIN, |size| size.max(f64::MIN))
    }

    fn bytes(&self) -> usize {
        size_of::<Shadowed>() + 2 * self.reals.bits() as usize / 8
    }
}
