//! From one enclosure for each solution to balls that are apart and as small as was asked.

use num_traits::Zero;

use super::enclosure::{Enclosure, conjugate, meet};
use super::krawczyk::{Certificate, SquareSystem};
use super::univariate::OnePolynomial;
use crate::ball::{ExactComplex, Goal, LongBall, Midpoint, meeting_pairs};
use crate::error::{ErrorKind, Result};
use crate::field::{ArchimedeanField, FloatField};
use crate::fields::{DoubleDouble, DoubleDoubles, LongFloat, LongReals};
use crate::kernel::share;
use crate::limits;
use crate::options::Options;
use crate::parametrization::Points;
use crate::poly::Sparse;
use crate::request::Attempt;
use crate::roots::Symmetry;
use crate::shadow::Shadow;
use crate::solver::archimedean::failed;
use crate::solver::solutions::Space;

/// Working bits beyond those of the goal, which suffice for an ordinary condition.
const GUARD_BITS: u32 = 64;

/// Room for the bits that are lost on the way to the most digits that may be asked for.
const MOST_BITS: u32 = 16 * limits::PRECISION;

/// About how many numbers are held at once for each term of the equations and each coordinate.
const COPIES: f64 = 8.0;

/// Enough to keep the threads busy, and few enough that long work can be cancelled.
const POINTS_BETWEEN_REPORTS: usize = 64;

/// Which solutions the answer lists.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Listed {
    Real,
    All,
}

/// Exact equations, and what is asked of their solutions.
pub struct Prover<'a> {
    pub variables: usize,
    /// A projective system ends with its chart.
    pub equations: &'a [Sparse<ExactComplex>],
    /// How many of the last variables, and of the equations before the chart, no answer shows.
    pub hidden: usize,
    pub space: Space,
    pub shadow: &'a dyn Shadow,
    pub listed: Listed,
    pub goal: Goal,
    pub options: &'a Options,
}

/// One enclosure for each distinct solution in C or conjugate pair, if no two are of the same.
pub struct Enclosures {
    pub list: Vec<Enclosure>,
    /// The points of the exact route, in the same order. They are distinct, whatever their balls.
    route: Option<Box<dyn Points>>,
    /// The bits that they were last found with.
    pub(super) bits: u32,
}

impl Enclosures {
    pub fn certified(list: Vec<Enclosure>) -> Self {
        Self {
            list,
            route: None,
            bits: f64::MANTISSA_DIGITS,
        }
    }

    pub fn of_exact_route(mut points: Box<dyn Points>) -> Result<Self> {
        let bits = f64::MANTISSA_DIGITS;
        let mut list = Vec::new();
        for index in 0..points.len() {
            list.push(Enclosure {
                balls: points.point(index, bits)?,
                multiplicity: points.multiplicity(index),
                symmetry: points.symmetry(index),
                certificate: None,
            });
        }
        Ok(Self {
            list,
            route: Some(points),
            bits,
        })
    }

    /// The number of solutions, with multiplicity.
    pub fn degree(&self) -> usize {
        self.list.iter().map(Enclosure::count).sum()
    }

    /// The floats that the balls are scaled in.
    pub fn working_field(&self) -> LongReals {
        LongReals(self.bits + GUARD_BITS)
    }

    /// The indices of those whose `points`, or their conjugates, are not plainly apart from all
    /// others.
    fn crowded(&self, points: &[&[LongBall]]) -> Vec<usize> {
        let mut owners: Vec<_> = (0..points.len()).collect();
        let mut conjugates = Vec::new();
        for (index, enclosure) in self.list.iter().enumerate() {
            if enclosure.symmetry == Symmetry::Pair {
                owners.push(index);
                conjugates.push(conjugate(points[index]));
            }
        }
        let mut all = points.to_vec();
        all.extend(conjugates.iter().map(Vec::as_slice));
        let pairs = meeting_pairs(&all).into_iter();
        pairs.flat_map(|(i, j)| [owners[i], owners[j]]).collect()
    }
}

impl Prover<'_> {
    pub fn has_real_coefficients(&self) -> bool {
        self.equations
            .iter()
            .flat_map(Sparse::coefficients)
            .all(ExactComplex::is_real)
    }

    /// `None` if a coefficient is out of the range of these floats.
    pub fn in_floats<W: ArchimedeanField>(&self, floats: &W::Context) -> Option<Vec<Sparse<W>>> {
        let rounded = |f: &Sparse<ExactComplex>| f.try_map(|c| c.rounded(floats).ok_or(())).ok();
        self.equations.iter().map(rounded).collect()
    }

    pub fn is_listed(&self, enclosure: &Enclosure) -> bool {
        self.listed == Listed::All || enclosure.symmetry == Symmetry::Real
    }

    fn can_certify(&self, enclosure: &Enclosure) -> bool {
        enclosure.multiplicity == 1 && self.equations.len() == self.variables
    }

    /// Narrows the enclosures until they are apart, and those that are listed meet the goal.
    pub fn settle(&self, enclosures: &mut Enclosures) -> Attempt<()> {
        let mut zeros = vec![None; self.variables - self.hidden];
        loop {
            let balls: Vec<_> = enclosures.list.iter().map(|e| &e.balls[..]).collect();
            let mut lacking = enclosures.crowded(&balls);
            // Krawczyk's balls are far smaller than the distance to any other solution.
            if !lacking.is_empty() && enclosures.route.is_none() {
                return Err(failed("two solutions coincide"));
            }
            if lacking.is_empty() {
                let count = |variable| self.shadow.zeros(variable);
                lacking = self.recognize_zeros(&mut enclosures.list, &mut zeros, &count)?;
            }
            lacking.extend(self.short_of_the_goal(enclosures));
            lacking.sort_unstable();
            lacking.dedup();
            if lacking.is_empty() {
                return Ok(());
            }
            enclosures.bits = self.more_bits(enclosures)?;
            self.narrow(enclosures, &lacking)?;
        }
    }

    /// The indices of the enclosures that cannot be shown yet.
    pub(super) fn short_of_the_goal(&self, enclosures: &Enclosures) -> Vec<usize> {
        let mut lacking = Vec::new();
        let mut shown = Vec::new();
        for (index, enclosure) in enclosures.list.iter().enumerate() {
            let Some(balls) = enclosure.shown(self.hidden, self.space, &enclosures.working_field())
            else {
                lacking.push(index);
                continue;
            };
            let lacks_certificate = self.can_certify(enclosure) && enclosure.certificate.is_none();
            if self.is_listed(enclosure) && (lacks_certificate || !self.goal.is_met(&balls)) {
                lacking.push(index);
            }
            shown.push(balls);
        }
        if lacking.is_empty() {
            return enclosures.crowded(&shown.iter().map(Vec::as_slice).collect::<Vec<_>>());
        }
        lacking
    }

    /// A coordinate is zero, and not tiny, once no more balls hold zero than the shadow counts. The
    /// counts are kept in `zeros`. It gives the indices of the enclosures that are still in doubt.
    pub(super) fn recognize_zeros(
        &self,
        list: &mut [Enclosure],
        zeros: &mut [Option<usize>],
        count_zeros: &dyn Fn(usize) -> Result<usize>,
    ) -> Result<Vec<usize>> {
        let mut in_doubt = Vec::new();
        for (variable, zeros) in zeros.iter_mut().enumerate() {
            if !list
                .iter()
                .any(|enclosure| self.must_tell_zero(enclosure, variable))
            {
                continue;
            }
            if zeros.is_none() {
                *zeros = Some(count_zeros(variable)?);
            }
            let holders: Vec<_> = (0..list.len())
                .filter(|&i| list[i].balls[variable].may_be_zero())
                .collect();
            let count: usize = holders.iter().map(|&i| list[i].count()).sum();
            if *zeros != Some(count) {
                in_doubt.extend(holders);
                continue;
            }
            for i in holders {
                list[i].balls[variable] = LongBall::zero();
            }
        }
        Ok(in_doubt)
    }

    /// Whether the goal depends on a coordinate's being zero, and that is open.
    fn must_tell_zero(&self, enclosure: &Enclosure, variable: usize) -> bool {
        let ball = &enclosure.balls[variable];
        let is_open = ball.may_be_zero() && !ball.is_zero();
        let shown = &enclosure.balls[..self.variables - self.hidden];
        let may_be_origin = || shown.iter().all(LongBall::may_be_zero);
        is_open && self.is_listed(enclosure) && (self.goal.is_entrywise() || may_be_origin())
    }

    /// A step of Newton's iteration doubles the bits. Past the goal they rise more slowly.
    pub(super) fn more_bits(&self, enclosures: &Enclosures) -> Result<u32> {
        let bits = enclosures.bits;
        let enough = self.goal.bits() + GUARD_BITS;
        let double_double = DoubleDouble::significant_bits(&DoubleDoubles);
        let more = if bits < double_double {
            double_double
        } else if bits < enough {
            enough.min(2 * bits)
        } else {
            bits + bits / 2
        };
        if more > MOST_BITS {
            return ErrorKind::Limit
                .refuse(format!("the proof would take more than {MOST_BITS} bits"));
        }
        let terms: usize = self.equations.iter().map(|f| f.0.len()).sum();
        let numbers = COPIES * (terms + self.variables * enclosures.list.len()) as f64;
        self.options.afford(numbers * f64::from(more / 8), || {
            format!("a proof with {more} bits")
        })?;
        Ok(more)
    }

    /// Finds some enclosures again, with more bits.
    pub(super) fn narrow(&self, enclosures: &mut Enclosures, lacking: &[usize]) -> Result<()> {
        let Enclosures { list, route, bits } = enclosures;
        self.options.report("working bits", *bits as usize, None)?;
        // The roots of one polynomial are narrowed most cheaply by the route, and certified once.
        let polynomial = match (&route, self.variables) {
            (Some(_), 1) => OnePolynomial::new(self.equations),
            _ => None,
        };
        let mut simple = Vec::new();
        for &index in lacking {
            let is_certified = list[index].certificate.is_some();
            if let Some(points) = route
                && (polynomial.is_some() || !is_certified)
            {
                list[index].narrow_to(points.point(index, *bits)?);
            }
            if self.can_certify(&list[index]) && (polynomial.is_none() || !is_certified) {
                simple.push(index);
            }
        }
        if simple.is_empty() {
            Ok(())
        } else if let Some(f) = polynomial {
            self.certify_by(list, &simple, &|balls| f.certify(&balls[0], *bits))
        } else if *bits == DoubleDouble::significant_bits(&DoubleDoubles) {
            self.certify_in::<DoubleDouble>(&DoubleDoubles, list, &simple)
        } else {
            self.certify_in::<LongFloat>(&LongReals(*bits), list, &simple)
        }
    }

    /// Krawczyk's test around the midpoints of some enclosures. One that fails stays as it is.
    fn certify_in<T: Midpoint>(
        &self,
        reals: &T::Context,
        list: &mut [Enclosure],
        indices: &[usize],
    ) -> Result<()> {
        let Some(system) = SquareSystem::<T>::new(reals, self.equations) else {
            return Ok(());
        };
        self.certify_by(list, indices, &|balls| {
            let midpoints: Vec<_> = balls.iter().map(|x| x.midpoint.clone()).collect();
            system.certify(&system.midpoints.step_from(system.near(&midpoints), 0)?)
        })
    }

    fn certify_by(
        &self,
        list: &mut [Enclosure],
        indices: &[usize],
        test: &(dyn Fn(&[LongBall]) -> Option<Certificate> + Sync),
    ) -> Result<()> {
        let mut done = 0;
        for batch in indices.chunks(POINTS_BETWEEN_REPORTS) {
            self.options
                .report("Krawczyk's test", done, Some(indices.len()))?;
            let certificates = share(batch.len(), 1, |k| test(&list[batch[k]].balls));
            for (&index, certificate) in batch.iter().zip(certificates) {
                // A step that left the old balls has run to a neighbour.
                if let Some(certificate) = certificate
                    && meet(&certificate.balls, &list[index].balls)
                {
                    list[index].narrow_to(certificate.balls);
                    list[index].certificate = Some(certificate.condition);
                }
            }
            done += batch.len();
        }
        Ok(())
    }
}
