//! Certificates over a field with a valuation: Newton's iteration, then Hensel's lemma.

mod members;
mod one_polynomial;
mod square;
mod unit_jacobian;

pub use members::BallEquations;
pub use one_polynomial::OnePolynomial;
pub use square::Certificate;

use std::cell::LazyCell;

use square::{Lift, SquareSystem};
use unit_jacobian::PackedSystem;

use crate::error::Result;
use crate::field::{ResidueField, power};
use crate::options::Options;
use crate::poly::Sparse;
use crate::request::{Attempt, Need, Stop};

/// Newton's iteration works with these digits more than are wanted, which most points need.
const GUARD_DIGITS: i64 = 4;

/// How often the digits of Newton's iteration are doubled, before the start is blamed.
const MOST_DOUBLINGS: usize = 3;

/// The isolation of a solution that has no neighbour.
pub const ALONE: i64 = i64::MIN / 4;

pub fn inseparable() -> Stop {
    Need::Digits.because("the digits cannot separate the solutions; give more digits")
}

/// A point, and what is known of the solution that it stands for.
pub struct Candidate<F> {
    /// For a simple solution, a start for Newton's iteration; for any other, proven balls.
    pub point: Vec<F>,
    pub multiplicity: usize,
    pub region: Region<F>,
    /// The digits of agreement that the region speaks of.
    pub isolation: i64,
}

/// Where a simple solution is the only one, so that Newton's iteration is seen to stay with it.
#[derive(Clone)]
pub enum Region<F> {
    /// Where a linear form, in the coordinates to the power `frobenius`, agrees with a `value` past
    /// the isolation.
    Form {
        weights: Vec<F>,
        frobenius: u64,
        value: F,
    },
    /// Where every coordinate agrees with the point past the isolation.
    Coordinates,
    /// The same, for the only equation in the only unknown, at a root that is not zero.
    Disc,
    /// The balls of the point. Wide ones may hold a neighbour too. Then two solutions end in balls
    /// that meet, and are refused with them.
    Balls,
}

impl<F: ResidueField> Candidate<F> {
    /// Whether Newton's iteration ran to its own solution, and not to a neighbour.
    fn owns(&self, lift: &Lift<F>) -> bool {
        let agree = |x: &F, y: &F| {
            let agreement = (x.clone() - y.clone()).valuation_bound();
            agreement.is_none_or(|digits| digits > self.isolation)
        };
        match &self.region {
            Region::Form {
                weights,
                frobenius,
                value,
            } => {
                let mut sum = F::zero();
                for (x, weight) in lift.point.iter().zip(weights) {
                    sum = sum + power(x, *frobenius) * weight.clone();
                }
                agree(&sum, value)
            }
            Region::Coordinates | Region::Disc => {
                lift.point.iter().zip(&self.point).all(|(x, y)| agree(x, y))
            }
            Region::Balls => lift.certificate.as_ref().is_none_or(|certificate| {
                let mut pairs = certificate.balls.iter().zip(&self.point);
                pairs.all(|(x, y)| x.agrees_with(y))
            }),
        }
    }
}

/// Equations whose coefficients are balls, and the digits that are asked of a certificate.
pub struct Hensel<'a, F: ResidueField> {
    pub field: &'a F::Context,
    /// To any number of digits, if they are exact.
    pub equations: &'a dyn Fn(i64) -> Result<Vec<Sparse<F>>>,
    /// Those that the candidates were found with.
    pub working_digits: i64,
    /// `None` for all that approximate equations give.
    pub wanted: Option<i64>,
    pub options: &'a Options,
}

impl<F: ResidueField> Hensel<'_, F> {
    /// One for each candidate that is simple, if the equations are as many as the unknowns.
    ///
    /// # Errors
    /// It requests digits where it cannot prove those that are wanted. Approximate equations just
    /// leave such a candidate without a certificate.
    pub fn certificates(
        &self,
        candidates: &[Candidate<F>],
    ) -> Attempt<Vec<Option<Certificate<F>>>> {
        let is_disc = |candidate: &&Candidate<F>| matches!(candidate.region, Region::Disc);
        let discs: Vec<_> = candidates.iter().filter(is_disc).collect();
        let mut of_discs = self.of_discs(&discs)?.into_iter();

        let digits = self.wanted.unwrap_or(self.working_digits) + GUARD_DIGITS;
        let mut balls = Vec::new();
        if candidates
            .iter()
            .any(|c| !is_disc(&c) && c.multiplicity == 1)
        {
            balls = (self.equations)(digits)?;
        }
        let packed = LazyCell::new(|| PackedSystem::new(self.field, &balls, self.wanted?));
        let square = LazyCell::new(|| self.square(&balls, digits));

        let mut certificates = Vec::with_capacity(candidates.len());
        for (done, candidate) in candidates.iter().enumerate() {
            self.options
                .report("Newton's iteration", done, Some(candidates.len()))?;
            certificates.push(if is_disc(&candidate) {
                of_discs.next()
            } else if candidate.multiplicity > 1 || balls.len() != candidate.point.len() {
                None
            } else {
                let quick = packed.as_ref().and_then(|x| x.lift(&candidate.point));
                match quick.filter(|lift| candidate.owns(lift)) {
                    Some(lift) => lift.certificate,
                    None => self.certificate(&square, candidate)?,
                }
            });
        }
        Ok(certificates)
    }

    fn square(&self, balls: &[Sparse<F>], digits: i64) -> SquareSystem<F> {
        SquareSystem::new(self.field, balls, digits, self.wanted.is_some())
    }

    /// The roots of one polynomial share their expansions, which is far quicker than to evaluate it
    /// at each.
    fn of_discs(&self, candidates: &[&Candidate<F>]) -> Attempt<Vec<Certificate<F>>> {
        if candidates.is_empty() {
            return Ok(Vec::new());
        }
        let polynomial =
            |digits| OnePolynomial::new(self.field, self.equations, digits, self.options);
        let wanted = self.wanted.unwrap_or(self.working_digits);
        let discs = candidates.iter().map(|c| (c.point[0].clone(), c.isolation));
        let mut balls: Vec<_> = discs.collect();
        let mut f = polynomial(self.working_digits)?;
        // The precision at most doubles at each step.
        while let Some(known) = balls.iter().filter_map(|(ball, _)| ball.precision()).min()
            && known < wanted
        {
            f = polynomial(f.digits + f.digits.min(wanted - known))?;
            f.polish(&mut balls)?;
        }
        f.certificates(balls)
    }

    fn certificate(
        &self,
        first: &SquareSystem<F>,
        candidate: &Candidate<F>,
    ) -> Attempt<Option<Certificate<F>>> {
        let mut digits = first.digits;
        let mut outcome = first.lift(&candidate.point);
        for doublings in 0..=MOST_DOUBLINGS {
            let Some(lift) = outcome.filter(|lift| candidate.owns(lift)) else {
                break;
            };
            if self.is_enough(&lift, digits) {
                return Ok(lift.certificate);
            }
            if doublings == MOST_DOUBLINGS {
                break;
            }
            digits = 2 * digits + lift.lost.max(0);
            let finer = self.square(&(self.equations)(digits)?, digits);
            outcome = finer.lift(&lift.point);
        }
        match self.wanted {
            Some(_) => Err(inseparable()),
            None => Ok(None),
        }
    }

    fn is_enough(&self, lift: &Lift<F>, digits: i64) -> bool {
        let Some(certificate) = &lift.certificate else {
            return false;
        };
        match self.wanted {
            Some(wanted) => certificate.digits >= wanted,
            // The input's own errors, and not the working digits, must be what bounds it.
            None => lift.lost <= 0 || certificate.digits < digits - lift.lost,
        }
    }
}
