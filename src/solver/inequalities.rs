//! The last stage in R: which solutions meet the inequalities.
//!
//! The balls of a solution show any sign but zero, once they are narrow enough. The solutions on a
//! boundary are counted, as those that a condition leaves out, so the balls are narrowed until no
//! more than those are open.

use std::cmp::Ordering;

use dashu_base::Abs;

use super::integral;
use super::reduce::Given;
use super::solutions::{Solution, Solutions};
use crate::enclosure::ball::{Ball, LongBall};
use crate::error::Result;
use crate::field::{
    ArchimedeanField, Branches, Cx, Field, FinitePrecisionField, FloatField, Geometry, Norm,
    ResidueField,
};
use crate::input::{Binding, Inequality, RealPoint, System, Unknowns};
use crate::lists::Listed;
use crate::options::Options;
use crate::scalars::{LongFloat, LongReals, Reals};

/// Those of the first narrower balls, and the least that the constants of an inequality get.
const FIRST_BITS: u32 = 128;

/// The solutions in the field that were asked for.
pub fn solve<F: FinitePrecisionField>(given: Given<F>, options: &Options) -> Result<Solutions<F>> {
    let Some(selection) = Selection::of(given)? else {
        return integral::solve(given, options);
    };
    let mut solutions = integral::solve(selection.without_inequalities(given), options)?;
    selection.select(&mut solutions, options)?;
    Ok(solutions)
}

/// The inequalities of a system over R.
pub struct Selection<'a> {
    inequalities: &'a [Inequality],
    /// All the rest of it.
    equations: System,
    binding: Binding,
    unknowns: Unknowns,
    relative_error: Norm,
}

/// What is known of a real solution.
struct Located<'a> {
    balls: Option<&'a [Ball]>,
    /// Discs that hold it or, where it has no balls, are estimated to.
    discs: Option<Vec<LongBall>>,
}

impl<'a> Selection<'a> {
    /// `None` if there are none, or if the field is not R. The pipeline then refuses them.
    pub fn of<F: FinitePrecisionField>(given: Given<'a, F>) -> Result<Option<Self>> {
        let Given::Written(system, field) = given else {
            return Ok(None);
        };
        if system.inequalities.is_empty() || !F::Geometry::branch(IsReal::<F>(field)) {
            return Ok(None);
        }
        system.require_affine_inequalities()?;
        let mut equations = system.clone();
        equations.vocabulary.advice = system.advice();
        equations.inequalities.clear();
        let binding = system.vocabulary.bind(&Reals, system.unknowns_fixed())?;
        let relative_error = match system.is_approximate() {
            true => system.to_approximate::<F>(field)?.relative_error(),
            false => Norm::ZERO,
        };
        Ok(Some(Self {
            inequalities: &system.inequalities,
            equations,
            unknowns: Unknowns::new(&system.vocabulary, &binding),
            binding,
            relative_error,
        }))
    }

    pub fn without_inequalities<'b, F: FinitePrecisionField>(
        &'b self,
        given: Given<'b, F>,
    ) -> Given<'b, F> {
        Given::Written(&self.equations, given.field())
    }

    /// Keeps those that meet every inequality, and counts the others.
    pub fn select<F: FinitePrecisionField>(
        &self,
        solutions: &mut Solutions<F>,
        options: &Options,
    ) -> Result<()> {
        let verdicts = self.verdicts(&solutions.iter().map(located).listed(), options)?;
        for (solution, verdict) in std::mem::take(&mut solutions.solutions)
            .into_iter()
            .zip(verdicts)
        {
            match verdict {
                Some(true) => solutions.solutions.push(solution),
                Some(false) => solutions.excluded += solution.multiplicity,
                None => solutions.undetermined += solution.multiplicity,
            }
        }
        Ok(())
    }

    /// For each point whether they all hold, if that can be told.
    fn verdicts(&self, points: &[Located], options: &Options) -> Result<Vec<Option<bool>>> {
        let are_proven = points.iter().all(|point| point.balls.is_some());
        let is_exact = are_proven && !self.equations.is_approximate();
        let mut verdicts = vec![Some(true); points.len()];
        for inequality in self.inequalities {
            let sign = |point| self.sign(inequality, point, FIRST_BITS);
            let mut signs = points.iter().map(sign).listed();
            if is_exact && signs.contains(&None) {
                self.decide(inequality, points, &mut signs, options)?;
            }
            for (verdict, sign) in verdicts.iter_mut().zip(signs) {
                *verdict = match (*verdict, sign.map(|sign| inequality.holds_with(sign))) {
                    (Some(false), _) | (_, Some(false)) => Some(false),
                    (earlier, holds) => earlier.and(holds),
                };
            }
        }
        Ok(verdicts)
    }

    fn sign(&self, inequality: &Inequality, point: &Located, bits: u32) -> Option<Ordering> {
        let of_balls = point.balls.into_iter().flatten().map(Ball::bits_of_disc);
        let point = RealPoint {
            unknowns: &self.unknowns,
            binding: &self.binding,
            coordinates: point.discs.clone()?,
            floats: LongReals(of_balls.fold(bits, u32::max)),
            relative_error: self.relative_error,
        };
        point.sign(&inequality.expression)
    }

    /// Fills in the `signs` that are open, at all the real solutions of exact input.
    fn decide(
        &self,
        inequality: &Inequality,
        points: &[Located],
        signs: &mut [Option<Ordering>],
        options: &Options,
    ) -> Result<()> {
        let mut off_boundary = self.equations.clone();
        off_boundary.conditions.push(inequality.off_boundary());
        off_boundary.groebner = None;
        let nonzero = off_boundary
            .solve_with(&LongReals(FIRST_BITS), options)?
            .len();

        let mut bits = FIRST_BITS;
        while signs.iter().flatten().count() < nonzero {
            let finer = self.equations.solve_with(&LongReals::new(bits)?, options)?;
            let finer = finer.iter().map(located).listed();
            for (sign, point) in signs
                .iter_mut()
                .zip(points)
                .filter(|(sign, _)| sign.is_none())
            {
                let near = finer.iter().filter(|other| other.meets(point));
                let found = near.map(|other| self.sign(inequality, other, bits));
                *sign = found.reduce(|a, b| a.filter(|_| a == b)).flatten();
            }
            bits *= 2;
        }
        for sign in signs {
            sign.get_or_insert(Ordering::Equal);
        }
        Ok(())
    }
}

impl Located<'_> {
    fn meets(&self, other: &Self) -> bool {
        let balls = self.balls.into_iter().flatten();
        balls.zip(other.balls.into_iter().flatten()).all(|(x, y)| {
            let (x, y) = (x.re(), y.re());
            (x.midpoint() - y.midpoint()).abs() <= x.radius() + y.radius()
        })
    }
}

fn located<F: FinitePrecisionField>(solution: &Solution<F>) -> Located<'_> {
    let balls = solution.balls();
    let discs = match balls {
        Some(balls) => balls.iter().map(Ball::disc).collect(),
        None => F::Geometry::branch(Estimated(solution)),
    };
    Located { balls, discs }
}

/// Whether a field is R, with no constant of its own.
struct IsReal<'a, F: FinitePrecisionField>(&'a F::Context);

impl<F: FinitePrecisionField> Branches<F> for IsReal<'_, F> {
    type Output = bool;

    fn archimedean(self) -> bool
    where
        F: ArchimedeanField,
    {
        F::IS_REAL && self.0.symbols().is_empty()
    }

    fn ultrametric(self) -> bool
    where
        F: ResidueField,
    {
        false
    }
}

/// The discs of a solution's estimated errors.
struct Estimated<'a, F: FinitePrecisionField>(&'a Solution<F>);

impl<F: FinitePrecisionField> Branches<F> for Estimated<'_, F> {
    type Output = Option<Vec<LongBall>>;

    fn archimedean(self) -> Self::Output
    where
        F: ArchimedeanField,
    {
        let floats = LongReals(FIRST_BITS);
        let disc = |(x, &error): (&F, &Norm)| {
            let [re, im] = [x.parts().re, x.parts().im].map(|x| LongFloat::from_float(&floats, &x));
            let rounding = x.norm() * Norm::ONE.times_two_to(1 - i64::from(FIRST_BITS));
            LongBall::around(Cx { re, im }, error).widened(rounding)
        };
        let errors = self.0.error_norms()?;
        Some(self.0.point().iter().zip(errors).map(disc).listed())
    }

    fn ultrametric(self) -> Self::Output
    where
        F: ResidueField,
    {
        None
    }
}
