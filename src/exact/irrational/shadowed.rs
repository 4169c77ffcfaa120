//! An arithmetic of balls that know whether they are zero.

use num_traits::Zero;

use crate::ball::{ExactComplex, LongBall};
use crate::driver::{Allowance, Ladder, drive};
use crate::error::{ErrorKind, Result};
use crate::exact::binding::Binding;
use crate::exact::complex::exact_complex;
use crate::exact::expression::Expression;
use crate::exact::shadower::{Shadower, quadratic_shadow};
use crate::field::{Cx, Field, FinitePrecisionField};
use crate::fields::LongReals;
use crate::kernel::{Arithmetic, NEGLIGIBLE, WideRing};
use crate::limits;
use crate::options::Options;
use crate::poly::{Dense, Factors, FiniteField};
use crate::random::Rng;
use crate::request::{Attempt, Need, Request};
use crate::shadow::Finite;

/// Room for the bits that are lost on the way to the most digits that may be asked for.
const MOST_BITS: u32 = 16 * limits::PRECISION;

/// Working bits beyond those wanted, which suffice for a small problem.
pub const GUARD_BITS: u32 = 128;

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

/// Only the residues steer an exact algorithm, so its result has the same shape at every precision.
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
                _ => return too_few_bits(),
            }
        }
        Ok(balls)
    }

    /// The square-free factors of a monic polynomial.
    pub fn factor(&self, f: &[Shadowed]) -> Attempt<Factors<LongBall>> {
        self.factor_balls(&Dense(self).separable_factors(f).0)
    }

    pub fn factor_balls(&self, factors: &Factors<Shadowed>) -> Attempt<Factors<LongBall>> {
        let mut balls = Vec::new();
        for (factor, multiplicity) in factors {
            balls.push((self.balls(factor)?, *multiplicity));
        }
        Ok(balls)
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

pub fn too_few_bits<T>() -> Attempt<T> {
    Need::Digits.request("the balls are too wide")
}

/// The first result of `attempt`, from so many `bits` on.
pub fn with_enough_bits<T>(
    bits: u32,
    options: &Options,
    attempt: &mut dyn FnMut(u32) -> Attempt<T>,
) -> Result<T> {
    drive(Allowance::of(Doubling(bits)), options, |choices| {
        attempt(choices.precision)
    })
}

struct Doubling(u32);

impl Ladder for Doubling {
    type Precision = u32;

    fn lowest(&self) -> u32 {
        self.0
    }

    fn above(&self, bits: u32, _: &Request) -> Result<Option<u32>> {
        if bits > MOST_BITS / 2 {
            let message = format!("the proof would take more than {MOST_BITS} bits");
            return ErrorKind::Limit.refuse(message);
        }
        Ok(Some(2 * bits))
    }

    fn announce(&self, bits: u32, options: &Options) -> Result<()> {
        options.report("working bits", bits as usize, None)
    }
}
