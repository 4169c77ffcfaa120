//! The certificates of points from anywhere: the pipeline from the candidates on.

use std::borrow::Cow;

use super::certify::hensel::{ALONE, Candidate, Hensel, Region};
use super::certify::krawczyk::{
    Members, SquareSystem, enclose, in_long_floats, over_complexes, present,
};
use super::newton::Equations;
use super::reduce::Given;
use super::solutions::Solution;
use crate::enclosure::ball::{ExactComplex, Goal};
use crate::error::{Error, ErrorKind, Result};
use crate::field::{
    ArchimedeanField, Branches, Field, FieldExt, FinitePrecisionField, FloatField, Geometry, Norm,
    ResidueField,
};
use crate::input::{ApproximateSystem, ExactEquations, Space, named};
use crate::kernel::Frame;
use crate::lists::Listed;
use crate::options::Options;
use crate::poly::Sparse;
use crate::request::Stop;
use crate::scalars::{LongFloat, LongReals};

/// Working bits beyond those of the answer, which suffice for an ordinary condition.
const GUARD_BITS: u32 = 64;

/// How often the bits are doubled, before the point is blamed.
const MOST_DOUBLINGS: u32 = 3;

/// For each point, its solution or why it has none.
pub type Verdicts<F> = Vec<Result<Solution<F>>>;

/// As many equations as unknowns, of which the last may stand for conditions.
struct Square<'a, F: FinitePrecisionField> {
    field: &'a F::Context,
    options: &'a Options,
    exact: Option<ExactEquations>,
    approximate: Option<Cow<'a, ApproximateSystem<F>>>,
    /// To the precision of the field, if they are exact.
    balls: Vec<Sparse<F>>,
    /// How many of the unknowns a point has.
    shown: usize,
}

pub fn certify<F: FinitePrecisionField>(
    given: Given<F>,
    points: &[&[F]],
    options: &Options,
) -> Result<Verdicts<F>> {
    let square = Square::new(given, options)?;
    let equations = Equations::new(square.field, square.balls.len(), &square.balls, F::clone);
    let mut verdicts: Verdicts<F> = Vec::new();
    for point in points {
        options.report("certificates", verdicts.len(), Some(points.len()))?;
        let verdict = match square.start(point, &equations) {
            Ok(start) => F::Geometry::branch(Test(&square, &start))?
                .ok_or_else(|| square.cause(start, &equations)),
            Err(error) => Err(error),
        };
        verdicts.push(verdict.and_then(|solution| if_new(solution, &verdicts)));
    }
    Ok(verdicts)
}

impl<'a, F: FinitePrecisionField> Square<'a, F> {
    fn new(given: Given<'a, F>, options: &'a Options) -> Result<Self> {
        let field = given.field();
        let mut exact = None;
        let approximate = given.approximate(options)?;
        let (balls, variables, space) = match (&approximate, given) {
            (Some(system), _) => (
                system.equations.clone(),
                system.variables.clone(),
                system.space,
            ),
            (None, Given::Approximate(_) | Given::Centre(_)) => unreachable!("a user gave it"),
            (None, Given::Written(system, _)) => {
                let equations = exact.insert(system.bind(field)?);
                equations.impose_all()?;
                let balls = equations.evaluate(field, F::Geometry::field_precision(field))?;
                (balls, equations.variables.clone(), system.space)
            }
        };
        if balls.len() != variables.len() || space == Space::Projective {
            return ErrorKind::Shape.refuse(
                "a certificate needs an affine system with as many equations as unknowns; \
                 a projective one becomes that with a linear equation for a chart",
            );
        }
        Ok(Self {
            field,
            options,
            exact,
            approximate,
            balls,
            shown: named(&variables).len(),
        })
    }

    /// The `point`, with 1/g for the unknown of each condition g ≠ 0.
    fn start(&self, point: &[F], equations: &Equations<F>) -> Result<Vec<F>> {
        let Self { field, shown, .. } = *self;
        if point.len() != shown {
            let count = point.len();
            return ErrorKind::Shape.refuse(format!(
                "the point has {count} coordinates, and the system {shown} unknowns"
            ));
        }
        // This refuses the elements of another field, and floats that are not finite.
        Frame::of(&[point, &[field.integer(1)]].concat())?;
        let digits = F::Geometry::field_precision(field);
        let start = point.iter().map(|x| x.clone().at(field, digits)).listed();
        equations.with_reciprocals(&start).ok_or_else(|| {
            ErrorKind::Singular.because("a denominator or a condition `!=` excludes the point")
        })
    }

    /// Why the test failed from a `start`.
    fn cause(&self, start: Vec<F>, equations: &Equations<F>) -> Error {
        let digits = F::Geometry::field_precision(self.field);
        if equations.step_from(start, digits).is_none() {
            return ErrorKind::Singular
                .because("the Jacobian is singular at the point, as it is at a multiple solution");
        }
        ErrorKind::Precision.because(
            "Newton's iteration from the point reaches no solution that can be proven simple; \
             it may be far from any, or near a multiple one",
        )
    }
}

/// Refuses a solution that cannot be told from that of an `earlier` point.
fn if_new<F: FinitePrecisionField>(
    solution: Solution<F>,
    earlier: &Verdicts<F>,
) -> Result<Solution<F>> {
    let error = |x: &Solution<F>, i: usize| x.error_norms().map_or(Norm::ZERO, |errors| errors[i]);
    let is_same = |other: &Solution<F>| {
        let mut pairs = solution.point.iter().zip(&other.point).enumerate();
        pairs.all(|(i, (x, y))| {
            let reach = error(&solution, i).plus(error(other, i));
            (x.clone() - y.clone()).norm() <= reach.times_two_to(1)
        })
    };
    match earlier.iter().position(|other| other.as_ref().is_ok_and(is_same)) {
        Some(index) => ErrorKind::Precision.refuse(format!(
            "the point leads to a solution that cannot be told from that of the point at index {index}"
        )),
        None => Ok(solution),
    }
}

/// Newton's iteration from a start, then the test of the geometry.
struct Test<'a, F: FinitePrecisionField>(&'a Square<'a, F>, &'a [F]);

impl<F: FinitePrecisionField> Branches<F> for Test<'_, F> {
    type Output = Result<Option<Solution<F>>>;

    fn archimedean(self) -> Self::Output
    where
        F: ArchimedeanField,
    {
        let Self(square, start) = self;
        let Square { field, options, .. } = *square;
        options.require_digits_within_limit()?;
        let own_bits = F::Real::significant_bits(&F::reals(field));
        let parts = start.iter().map(F::parts).listed();
        let start = in_long_floats(&F::reals(field), &parts);
        if let Some(system) = &square.approximate {
            let (mut solutions, _) = Members::new(system)?.certify(&[start], field, options)?;
            return Ok(solutions.pop());
        }
        let Some(exact) = square
            .exact
            .as_ref()
            .filter(|x| x.binding.field.names_only_i())
        else {
            let message = format!("the constants of {field} have no proven balls");
            return ErrorKind::Field.refuse(message);
        };

        let centres = over_complexes(&exact.list, &exact.binding)?;
        let goal = Goal::new::<F>(field, options);
        let mut coefficients = centres.iter().flat_map(Sparse::coefficients);
        let is_real = coefficients.all(ExactComplex::is_real);
        let mut best = None;
        for doublings in 0..=MOST_DOUBLINGS {
            let reals = LongReals((goal.bits().max(own_bits) + GUARD_BITS) << doublings);
            let Some(system) = SquareSystem::<LongFloat>::new(&reals, &centres, &[]) else {
                break;
            };
            best = enclose(&system, &start, is_real).or(best);
            if best.as_ref().is_some_and(|found| goal.is_met(&found.balls)) {
                break;
            }
        }
        let Some(mut enclosure) = best else {
            return Ok(None);
        };
        enclosure.balls.truncate(square.shown);
        Ok(present(&[enclosure], &centres[..square.shown], goal, field)?.pop())
    }

    fn ultrametric(self) -> Self::Output
    where
        F: ResidueField,
    {
        let Self(square, start) = self;
        let Square { field, options, .. } = *square;
        let coefficients = square.balls.iter().flat_map(Sparse::coefficients);
        let known = coefficients.filter_map(F::precision);
        let hensel = Hensel {
            field,
            equations: &|digits| match &square.exact {
                Some(exact) => exact.evaluate(field, digits),
                None => Ok(square.balls.clone()),
            },
            working_digits: 2 * known.fold(1, i64::max),
            wanted: square.exact.as_ref().map(|_| F::field_precision(field)),
            options,
        };
        let anywhere = Candidate {
            point: start.to_vec(),
            multiplicity: 1,
            region: Region::Coordinates,
            isolation: ALONE,
        };
        let certificate = match hensel.certificates(&[anywhere]) {
            Ok(mut certificates) => certificates.remove(0),
            Err(Stop::Request(_)) => None,
            Err(Stop::Refusal(error)) => return Err(error),
        };
        Ok(certificate.map(|found| {
            Solution::certified(found.balls[..square.shown].to_vec(), found.condition)
        }))
    }
}
