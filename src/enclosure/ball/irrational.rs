//! Numbers that are written with square roots and π, and their balls of any length.

use std::borrow::Cow;
use std::sync::Arc;

use dashu_base::{Abs, Sign};
use dashu_int::IBig;
use num_traits::{One, Zero};

use super::complex_ball::LongBall;
use super::gaussian::Gaussian;
use super::midpoint::Midpoint;
use super::radius::Radius;
use crate::field::{ArchimedeanField, Cx, Field, FloatField, Norm, Rational};
use crate::poly::Sparse;
use crate::scalars::{LongFloat, LongReals};

/// A number is found to so many more bits than the floats that it is rounded to. Every bound on one
/// rounding has far more to spare than that.
const GUARD_BITS: u32 = 96;

/// What a written number comes to in R or C.
#[derive(Clone, Debug)]
pub enum ExactComplex {
    Gaussian(Gaussian),
    Irrational(Arc<Irrational>),
}

/// (re + i·im)/denominator. Each is a sum of linearly independent terms, and so is zero only if it
/// has none. The denominator has some.
#[derive(Debug)]
pub struct Irrational {
    pub re: Vec<RealTerm>,
    pub im: Vec<RealTerm>,
    pub denominator: Vec<RealTerm>,
}

/// coefficient·√square·π^exponent, with a positive square.
#[derive(Clone, Debug)]
pub struct RealTerm {
    pub coefficient: Rational,
    pub square: Rational,
    pub exponent: i64,
}

impl From<Irrational> for ExactComplex {
    fn from(value: Irrational) -> Self {
        Self::Irrational(Arc::new(value))
    }
}

/// `None` if a coefficient is out of the range of these floats.
pub fn rounded_equations<W: ArchimedeanField>(
    equations: &[Sparse<ExactComplex>],
    floats: &W::Context,
) -> Option<Vec<Sparse<W>>> {
    let rounded = |f: &Sparse<ExactComplex>| f.try_map(|c| c.rounded(floats).ok_or(())).ok();
    equations.iter().map(rounded).collect()
}

impl ExactComplex {
    pub fn is_real(&self) -> bool {
        match self {
            Self::Gaussian(value) => value.is_real(),
            Self::Irrational(value) => value.im.is_empty(),
        }
    }

    /// A number that rounds to floats of so many `bits` with the same bounds as this one.
    pub fn near(&self, bits: u32) -> Cow<'_, Gaussian> {
        match self {
            Self::Gaussian(value) => Cow::Borrowed(value),
            Self::Irrational(value) => {
                let part = |terms| value.part(terms, bits + GUARD_BITS).midpoint.re;
                let [re, im] = [&value.re, &value.im].map(|terms| part(terms).to_rational());
                Cow::Owned(Gaussian {
                    re: re.unwrap_or_default(),
                    im: im.unwrap_or_default(),
                })
            }
        }
    }

    /// `None` if it is out of the range of these floats.
    pub fn rounded<W: ArchimedeanField>(&self, floats: &W::Context) -> Option<W> {
        let reals = W::reals(floats);
        let near = self.near(W::Real::significant_bits(&reals));
        Some(W::from_parts(Cx {
            re: reals.rational(&near.re)?,
            im: reals.rational(&near.im)?,
        }))
    }

    /// A ball whose arithmetic has the bits of `field`.
    pub fn ball(&self, field: &LongReals) -> Option<LongBall> {
        LongBall::enclosing(field, &self.near(field.bits()))
    }
}

impl Irrational {
    /// The positive root, or that with a positive imaginary part, of a rational that is not zero.
    pub fn square_root(square: &Rational) -> Self {
        let mut root = Self::of_term(square.clone().abs(), 0);
        if square.sign() == Sign::Negative {
            std::mem::swap(&mut root.re, &mut root.im);
        }
        root
    }

    pub fn pi() -> Self {
        Self::of_term(Rational::ONE, 1)
    }

    fn of_term(square: Rational, exponent: i64) -> Self {
        let term = |square, exponent| RealTerm {
            coefficient: Rational::ONE,
            square,
            exponent,
        };
        Self {
            re: vec![term(square, exponent)],
            im: Vec::new(),
            denominator: vec![term(Rational::ONE, 0)],
        }
    }

    /// The real or the imaginary part, within 2^−`bits` of itself, however its `terms` cancel.
    fn part(&self, terms: &[RealTerm], bits: u32) -> LongBall {
        if terms.is_empty() {
            return LongBall::zero();
        }
        let mut field = LongReals(bits + GUARD_BITS);
        loop {
            let denominator = sum(&self.denominator, &field);
            if !denominator.may_be_zero()
                && let Some(inverse) = denominator.inverse()
            {
                let ball = sum(terms, &field) * inverse;
                if ball.radius() <= ball.lower_bound().times_two_to(-i64::from(bits)) {
                    return ball;
                }
            }
            field = LongReals(2 * field.bits());
        }
    }
}

fn sum(terms: &[RealTerm], field: &LongReals) -> LongBall {
    let pi = std::cell::LazyCell::new(|| pi(field));
    let mut sum = LongBall::zero();
    for term in terms {
        let mut product = rational(&term.coefficient, field);
        if !term.square.is_one() {
            product = product * square_root(&term.square, field);
        }
        if term.exponent != 0 {
            let base = if term.exponent > 0 { &pi.0 } else { &pi.1 };
            product =
                product * num_traits::pow(base.clone(), term.exponent.unsigned_abs() as usize);
        }
        sum = sum + product;
    }
    sum
}

/// The ball around a result that errs by at most two roundings.
fn around(value: LongFloat) -> LongBall {
    let error = value.roundoff().product(value.magnitude());
    LongBall::around(Cx::real(value), error.times_two_to(2))
}

fn float(value: &Rational, field: &LongReals) -> LongFloat {
    let float = field.rational(value);
    float.expect("the exponents of long floats hold any rational in memory")
}

fn rational(value: &Rational, field: &LongReals) -> LongBall {
    around(float(value, field))
}

fn square_root(square: &Rational, field: &LongReals) -> LongBall {
    around(float(square, field).sqrt())
}

/// π and 1/π, by the Chudnovskys' series:
/// 426880·√10005/π = Σ (−1)ᵏ·(A + B·k)·(6k)!/((3k)!·k!³·C³ᵏ).
fn pi(field: &LongReals) -> (LongBall, LongBall) {
    /// The terms alternate, and the k-th is below 2^(−45k) of the sum.
    const BITS_PER_TERM: u32 = 45;
    let terms = field.bits() / BITS_PER_TERM + 2;
    let Series { q, t, .. } = Series::of_terms(0, terms.into());
    let inverse = |x: LongBall| x.inverse().expect("it is far from zero");

    let partial_sum = rational(&t.into(), field) * inverse(rational(&q.into(), field));
    let tail = Norm::ONE.times_two_to(-i64::from(field.bits()));
    let series = partial_sum * LongBall::one().widened(tail);
    let constant = rational(&426_880.into(), field) * square_root(&10_005.into(), field);
    let pi = constant * inverse(series);
    (pi.clone(), inverse(pi))
}

/// Some terms of that series, for binary splitting. Against the factor of the term before them,
/// that of the last is p/q, and their sum is t/q.
struct Series {
    p: IBig,
    q: IBig,
    t: IBig,
}

impl Series {
    fn of_terms(start: i64, end: i64) -> Self {
        const A: i64 = 13_591_409;
        const B: i64 = 545_140_134;
        const C_CUBED_OVER_24: i64 = 640_320i64.pow(3) / 24;
        if end - start > 1 {
            let middle = start.midpoint(end);
            let left = Self::of_terms(start, middle);
            let right = Self::of_terms(middle, end);
            return Self {
                t: left.t * &right.q + &left.p * right.t,
                p: left.p * right.p,
                q: left.q * right.q,
            };
        }
        let k = start;
        let (p, q) = match k {
            0 => (IBig::ONE, IBig::ONE),
            _ => (
                IBig::from(5 - 6 * k) * (2 * k - 1) * (6 * k - 1),
                IBig::from(k).pow(3) * C_CUBED_OVER_24,
            ),
        };
        let t = &p * (A + B * k);
        Self { p, q, t }
    }
}
