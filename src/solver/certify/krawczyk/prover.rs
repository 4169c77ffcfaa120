//! From one enclosure for each solution to balls that are apart and as small as was asked.

use num_traits::Zero;

use super::enclosure::{Enclosure, crowded, meet, without_hidden_parts};
use super::one_polynomial::OnePolynomial;
use super::square::{Certificate, SquareSystem};
use crate::enclosure::ball::{ExactComplex, Goal, LongBall, Midpoint};
use crate::enclosure::points::Points;
use crate::enclosure::roots::Symmetry;
use crate::error::{ErrorKind, Result};
use crate::field::{ArchimedeanField, FloatField};
use crate::input::{Binding, Equation, ExactEquations, exact_complex};
use crate::kernel::share;
use crate::limits;
use crate::options::Options;
use crate::poly::Sparse;
use crate::request::Attempt;
use crate::scalars::{DoubleDouble, DoubleDoubles, LongFloat, LongReals};
use crate::solver::certify::estimates::failed;
use crate::solver::reduce::Exact;

/// Working bits beyond those of the goal, which suffice for an ordinary condition.
const GUARD_BITS: u32 = 64;

/// Room for the bits that are lost on the way to the most digits that may be asked for.
const MOST_BITS: u32 = 16 * limits::PRECISION;

/// About how many numbers are held at once for each term of the equations and each coordinate.
const COPIES: f64 = 8.0;

/// Enough to keep the threads busy, and few enough that long work can be cancelled.
const POINTS_BETWEEN_REPORTS: usize = 64;

/// Exact equations, and what is asked of their solutions.
pub struct Prover<'a> {
    pub exact: &'a Exact<'a>,
    pub equations: Vec<Sparse<ExactComplex>>,
    /// Whether all their coefficients are.
    pub is_real: bool,
    /// Whether the answer lists only the real solutions.
    is_over_reals: bool,
    pub goal: Goal,
    options: &'a Options,
}

/// Written `equations` of R or C, with the exact values of their coefficients.
pub fn over_complexes(
    equations: &[Equation],
    binding: &Binding,
) -> Result<Vec<Sparse<ExactComplex>>> {
    let mut polynomials = Vec::new();
    for equation in equations {
        let exact = equation.polynomial.try_map(|c| exact_complex(c, binding));
        polynomials.push(exact.map_err(|error| error.at(equation.position))?);
    }
    Ok(polynomials)
}

/// One enclosure for each distinct solution in C or conjugate pair, if no two are of the same.
pub struct Enclosures {
    pub list: Vec<Enclosure>,
    /// The points of a parametrization, in the same order. They are distinct, whatever their balls.
    points: Option<Box<dyn Points>>,
    /// The bits that they were last found with.
    bits: u32,
}

impl Enclosures {
    pub fn certified(list: Vec<Enclosure>) -> Self {
        Self {
            list,
            points: None,
            bits: f64::MANTISSA_DIGITS,
        }
    }

    pub fn of_points(mut points: Box<dyn Points>) -> Attempt<Self> {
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
            points: Some(points),
            bits,
        })
    }

    /// The number of solutions, with multiplicity.
    pub fn degree(&self) -> usize {
        self.list.iter().map(Enclosure::count).sum()
    }
}

impl<'a> Prover<'a> {
    pub fn new<F: ArchimedeanField>(exact: &'a Exact<'a>, field: &F::Context) -> Result<Self> {
        exact.options.require_digits_within_limit()?;
        let equations = over_complexes(&exact.equations.list, &exact.equations.binding)?;
        let is_real = |f: &Sparse<ExactComplex>| f.coefficients().all(ExactComplex::is_real);
        Ok(Self {
            exact,
            is_real: equations.iter().all(is_real),
            equations,
            is_over_reals: F::IS_REAL,
            goal: Goal::new::<F>(field, exact.options),
            options: exact.options,
        })
    }

    fn is_listed(&self, enclosure: &Enclosure) -> bool {
        !self.is_over_reals || enclosure.symmetry == Symmetry::Real
    }

    fn can_certify(&self, enclosure: &Enclosure) -> bool {
        enclosure.multiplicity == 1 && self.exact.is_square()
    }

    /// Narrows the enclosures until they are apart, and those that are listed meet the goal. That
    /// is a goal for the unknowns of the input, so it gives them in those.
    pub fn settle(&self, mut enclosures: Enclosures) -> Attempt<Vec<Enclosure>> {
        let mut zeros = vec![None; self.exact.reductions.variables.len()];
        loop {
            let mut lacking = crowded(&enclosures.list);
            // Krawczyk's balls are far smaller than the distance to any other solution.
            if !lacking.is_empty() && enclosures.points.is_none() {
                return Err(failed("two solutions coincide"));
            }
            let mut shown = self.restored(&enclosures, &mut lacking)?;
            if lacking.is_empty() {
                lacking = self.recognize_zeros(&mut shown, &mut zeros)?;
            }
            for (index, enclosure) in shown.iter_mut().enumerate() {
                let balls = enclosure.balls.drain(..).map(without_hidden_parts);
                enclosure.balls = balls.collect();
                lacking.extend(self.is_short_of_the_goal(enclosure).then_some(index));
            }
            if lacking.is_empty() {
                lacking = crowded(&shown);
            }
            if lacking.is_empty() {
                shown.retain(|enclosure| self.is_listed(enclosure));
                return Ok(shown);
            }
            lacking.sort_unstable();
            lacking.dedup();
            enclosures.bits = self.more_bits(&enclosures)?;
            self.narrow(&mut enclosures, &lacking)?;
        }
    }

    /// The enclosures in the unknowns of the input. One that is too wide for that is `lacking`.
    fn restored(
        &self,
        enclosures: &Enclosures,
        lacking: &mut Vec<usize>,
    ) -> Result<Vec<Enclosure>> {
        let reductions = &self.exact.reductions;
        let field = LongReals(enclosures.bits + GUARD_BITS);
        let way_back = reductions.way_back(|values| in_balls(values, &field))?;
        let mut list = enclosures.list.clone();
        for (index, enclosure) in list.iter_mut().enumerate() {
            if reductions.changes_coordinates() {
                enclosure.balls = enclosure.balls.iter().map(|x| x.in_field(&field)).collect();
            }
            lacking.extend(way_back.restore(enclosure).is_err().then_some(index));
        }
        Ok(list)
    }

    fn is_short_of_the_goal(&self, enclosure: &Enclosure) -> bool {
        let lacks_certificate = self.can_certify(enclosure) && enclosure.certificate.is_none();
        self.is_listed(enclosure) && (lacks_certificate || !self.goal.is_met(&enclosure.balls))
    }

    /// A coordinate is zero, and not tiny, once no more balls hold zero than the shadow counts. The
    /// counts are kept in `zeros`. It gives the indices of the enclosures that are still in doubt.
    fn recognize_zeros(
        &self,
        list: &mut [Enclosure],
        zeros: &mut [Option<usize>],
    ) -> Result<Vec<usize>> {
        let mut in_doubt = Vec::new();
        for (variable, zeros) in zeros.iter_mut().enumerate() {
            if !list.iter().any(|each| self.must_tell_zero(each, variable)) {
                continue;
            }
            if zeros.is_none() {
                *zeros = Some(self.exact.zeros(variable)?);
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
        let may_be_origin = || enclosure.balls.iter().all(LongBall::may_be_zero);
        is_open && self.is_listed(enclosure) && (self.goal.is_entrywise() || may_be_origin())
    }

    /// A step of Newton's iteration doubles the bits. Past the goal they rise more slowly.
    fn more_bits(&self, enclosures: &Enclosures) -> Result<u32> {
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
        let given = self.exact.reductions.variables.len();
        let variables = given.max(self.exact.variables());
        let numbers = COPIES * (terms + variables * enclosures.list.len()) as f64;
        self.options.afford(numbers * f64::from(more / 8), || {
            format!("a proof with {more} bits")
        })?;
        Ok(more)
    }

    /// Finds some enclosures again, with more bits.
    fn narrow(&self, enclosures: &mut Enclosures, lacking: &[usize]) -> Attempt<()> {
        let Enclosures { list, points, bits } = enclosures;
        self.options.report("working bits", *bits as usize, None)?;
        // The roots of one polynomial are narrowed most cheaply as roots, and certified once.
        let polynomial = match (&points, self.exact.variables()) {
            (Some(_), 1) => OnePolynomial::new(&self.equations),
            _ => None,
        };
        let mut simple = Vec::new();
        for &index in lacking {
            let is_certified = list[index].certificate.is_some();
            if let Some(points) = points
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
    ) -> Attempt<()> {
        let Some(system) = SquareSystem::<T>::new(reals, &self.equations, &[]) else {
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
    ) -> Attempt<()> {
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

fn in_balls(values: &ExactEquations, field: &LongReals) -> Result<Vec<Sparse<LongBall>>> {
    let too_large = || ErrorKind::Limit.because("a number is out of the range of long floats");
    let exact = over_complexes(&values.list, &values.binding)?;
    let in_balls = |f: &Sparse<ExactComplex>| f.try_map(|c| c.ball(field).ok_or_else(too_large));
    exact.iter().map(in_balls).collect()
}
