//! The roots of a polynomial, and what isolated nodes prove about them.

use dashu_base::Sign;
use dashu_int::IBig;

use super::newton::Disc;
use super::polynomial::IntegerPolynomial;
use super::search::{STAGE, afford, isolate};
use super::square_free::is_square_free;
use crate::enclosure::ball::LongBall;
use crate::error::{ErrorKind, Result};
use crate::field::FinitePrecisionField;
use crate::options::Options;

/// What conjugation does to a root.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symmetry {
    /// It is proven real.
    Real,
    /// It is proven not real, lies above the real axis, and stands for its conjugate too.
    Pair,
    /// The coefficients are not real.
    Alone,
}

/// All the roots of a square-free polynomial, each in a ball that holds no other.
pub struct IsolatedRoots {
    /// Without the root 0.
    polynomial: IntegerPolynomial,
    derivative: IntegerPolynomial,
    roots: Vec<(Disc, Symmetry)>,
    options: Options,
}

impl IsolatedRoots {
    /// Of a square-free polynomial (degree 0 has none). Each ball holds exactly one root, and
    /// together with the conjugates they are all.
    pub fn new(polynomial: IntegerPolynomial, options: &Options) -> Result<Self> {
        let Some((polynomial, zeros @ 0..=1)) = polynomial.trimmed() else {
            return multiple_root();
        };
        afford(&polynomial, 0.0, options)?;
        if !is_square_free(&polynomial, &mut options.rng()) {
            return multiple_root();
        }
        let is_real = polynomial.im.is_empty();
        let mut roots = Vec::new();
        if zeros == 1 {
            let symmetry = if is_real {
                Symmetry::Real
            } else {
                Symmetry::Alone
            };
            roots.push((Disc::zero(), symmetry));
        }
        for (node, correction) in isolate(&polynomial, options)? {
            let mut disc = Disc::new(node.point, &correction, polynomial.degree());
            if !is_real {
                roots.push((disc, Symmetry::Alone));
            } else if disc.centre.to_long().im.norm() <= correction.gap.times_two_to(-2) {
                // The conjugate of the root is a root too, and is too near to be another.
                disc.centre.im = IBig::ZERO;
                roots.push((disc, Symmetry::Real));
            } else if disc.centre.im.sign() == Sign::Positive {
                roots.push((disc, Symmetry::Pair));
            }
        }
        Ok(Self {
            derivative: polynomial.derivative(),
            polynomial,
            roots,
            options: options.clone(),
        })
    }

    /// A conjugate pair counts once.
    pub fn len(&self) -> usize {
        self.roots.len()
    }

    pub fn symmetry(&self, index: usize) -> Symmetry {
        self.roots[index].1
    }

    /// The same root, refined if need be until its radius is at most 2^−`bits` of its absolute
    /// value. A root 0 is exactly zero; a real root has a real midpoint. The midpoint is a constant
    /// of no field.
    pub fn root(&mut self, index: usize, bits: u32) -> Result<LongBall> {
        let count = self.len();
        afford(&self.polynomial, f64::from(bits), &self.options)?;
        let disc = &mut self.roots[index].0;
        let goal = disc.centre.norm().times_two_to(-1 - i64::from(bits));
        disc.shrink(&self.polynomial, &self.derivative, goal, &|| {
            self.options.report(STAGE, index, Some(count))
        })?;
        Ok(disc.to_ball())
    }
}

fn multiple_root<T>() -> Result<T> {
    ErrorKind::Limit.refuse("the roots of a polynomial cannot be told apart: some are multiple")
}
