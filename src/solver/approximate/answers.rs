//! The solutions, valuations and normal form of an approximate system, each through the driver.

use std::cmp::Reverse;

use num_traits::Zero;

use super::chart::{Basis, Chart};
use super::system::ApproximateSystem;
use crate::driver::{Allowance, InputDigits, drive};
use crate::eigen::{Effort, Status};
use crate::error::Result;
use crate::field::{ArchimedeanField, Branches, FinitePrecisionField, Geometry, ResidueField};
use crate::lists::Listed;
use crate::options::Options;
use crate::poly::Sparse;
use crate::quotient::{NormalForm, afford_normal_form};
use crate::random::Rng;
use crate::request::{Attempt, Need, Stop};
use crate::solver::archimedean::solve_in_floats;
use crate::solver::construction::{Ranks, float_constructions};
use crate::solver::sequel::{Sequel, Solved, SolvedInput, SolvedQuotient};
use crate::solver::solutions::{Solution, Solutions, Space, named};
use crate::solver::solve_qp_system::{Found, WorkingSystem, solve_qp_system};
use crate::solver::ultrametric::{self, ApproximateStages, Tropical};

/// A chart may pass too close to a solution. Over Q_2 every other one passes close to a given
/// point.
const CHARTS: usize = 16;

/// How many linear forms are tried before a cluster is put down to the input. Over Q_2 every other
/// one loses a digit of the distance between two given points.
const LINEAR_FORMS_WITH_A_VALUATION: usize = 6;

/// In floats a poor linear form is rare.
const LINEAR_FORMS_IN_FLOATS: usize = 2;

pub fn solve<F: FinitePrecisionField>(
    system: &ApproximateSystem<F>,
    options: &Options,
    sequel: Sequel<'_, F>,
) -> Result<Solutions<F>> {
    F::Geometry::branch(Solve {
        system,
        options,
        sequel,
    })
}

pub fn tropical<F: ResidueField>(
    system: &ApproximateSystem<F>,
    options: &Options,
) -> Result<Tropical> {
    drive_in_charts(system, options, 1, |working, _| {
        let form = working.normal_form()?;
        let points = ultrametric::tropical_points(&form, Effort::EveryDigit, options)?;
        ultrametric::require_cancellation(&points, working.equations)?;
        let mut tropical = Tropical::new(&system.variables, points, system.space)?;
        tropical.assumes_ranks = assumes_ranks(working);
        Ok(tropical)
    })
}

pub fn normal_form<F: FinitePrecisionField>(
    system: &ApproximateSystem<F>,
    options: &Options,
) -> Result<NormalForm<F>> {
    drive_in_charts(system, options, 1, |working, _| working.normal_form())
}

/// The first result of `attempt`, which is given the equations of a chart and the number of the
/// linear form.
fn drive_in_charts<F: FinitePrecisionField, T>(
    system: &ApproximateSystem<F>,
    options: &Options,
    linear_forms: usize,
    mut attempt: impl FnMut(&WorkingSystem<F>, usize) -> Attempt<T>,
) -> Result<T> {
    let with_unknowns = |error: crate::Error| error.listing_unknowns(named(&system.variables));
    afford_normal_form(system.variables.len(), &system.equations, options)?;
    let mut rng = options.rng();
    let mut chart = Chart::random(system, options, &mut rng).map_err(with_unknowns)?;
    let mut chart_number = 0;
    let bases = F::Geometry::branch(Bases(&chart));
    let allowance = Allowance {
        charts: match system.space {
            Space::Affine => 1,
            Space::Projective => CHARTS,
        },
        ladder: InputDigits,
        bases: bases.len(),
        linear_forms,
    };
    let result = drive(allowance, options, |choices| {
        if choices.chart != chart_number {
            chart = Chart::random(system, options, &mut rng)?;
            chart_number = choices.chart;
        }
        let working = chart.working_system(bases[choices.basis]);
        let answer = attempt(&working, choices.linear_form)?;
        chart.require_every_point(&working)?;
        Ok(answer)
    });
    result.map_err(with_unknowns)
}

fn assumes_ranks<F: FinitePrecisionField>(working: &WorkingSystem<F>) -> bool {
    matches!(working.recipe.ranks, Ranks::Numerical)
}

/// The bases to try, in order.
struct Bases<'a, F: FinitePrecisionField>(&'a Chart<'a, F>);

impl<F: FinitePrecisionField> Branches<F> for Bases<'_, F> {
    type Output = Vec<Basis>;

    fn archimedean(self) -> Vec<Basis> {
        let chart = self.0;
        let recipe = chart.working_system(chart.usual_basis()).recipe;
        let constructions = float_constructions(&chart.equations, recipe);
        let mut bases = constructions.into_iter().map(Basis::Generic).listed();
        // Rounded data often stands for special values, such as 1, whose ranks are not generic.
        if chart.has_shadow() {
            bases.push(Basis::Numerical);
        }
        bases
    }

    fn ultrametric(self) -> Vec<Basis> {
        vec![self.0.usual_basis()]
    }
}

struct Solve<'a, F: FinitePrecisionField> {
    system: &'a ApproximateSystem<F>,
    options: &'a Options,
    sequel: Sequel<'a, F>,
}

impl<F: FinitePrecisionField> Solve<'_, F> {
    fn answer(&self, found: Found<Solution<F>>, working: &WorkingSystem<F>) -> Solutions<F> {
        Solutions {
            field: self.system.field.clone(),
            variables: self.system.variables.clone(),
            degree: found.degree,
            solutions: found.solutions,
            assumes_ranks: assumes_ranks(working),
        }
        .in_named_variables()
    }
}

impl<F: FinitePrecisionField> Branches<F> for Solve<'_, F> {
    type Output = Result<Solutions<F>>;

    fn archimedean(self) -> Self::Output
    where
        F: ArchimedeanField,
    {
        let Self {
            system, options, ..
        } = self;
        let mut rng = options.rng();
        drive_in_charts(system, options, LINEAR_FORMS_IN_FLOATS, |working, _| {
            let found = solve_rounded(working, system.space, &mut rng)?;
            Ok(self.answer(found, working))
        })
    }

    /// The best of several linear forms, unless one certifies every solution.
    fn ultrametric(self) -> Self::Output
    where
        F: ResidueField,
    {
        let Self {
            system, options, ..
        } = self;
        let linear_forms = match system.variables.len() {
            1 => 1,
            _ => LINEAR_FORMS_WITH_A_VALUATION,
        };
        let mut rng = options.rng();
        let mut quotient = None;
        let mut best: Option<Found<Solution<F>>> = None;
        drive_in_charts(system, options, linear_forms, |working, linear_form| {
            if linear_form == 0 {
                quotient = None;
                best = None;
            }
            let equations = working.equations;
            let stages = ApproximateStages { equations, options };
            let mut failure = Need::LinearForm.because("another linear form may give more digits");
            match solve_qp_system(working, &stages, &mut quotient, &mut rng) {
                Ok(found) if best.as_ref().is_none_or(|best| merit(&found) > merit(best)) => {
                    best = Some(found);
                }
                Ok(_) => {}
                Err(Stop::Request(request)) => failure = Stop::Request(request),
                Err(refusal) => return Err(refusal),
            }
            let is_last = linear_form + 1 == linear_forms;
            let Some(mut found) = best.take_if(|best| is_last || is_certified(best)) else {
                return Err(failure);
            };
            if system.space == Space::Projective {
                ultrametric::normalize(&mut found.solutions)?;
            }
            ultrametric::sort(&mut found.solutions);
            let solutions = self.answer(found, working);
            let form = quotient.as_ref().expect("solutions come from a quotient");
            (self.sequel)(&Solved {
                solutions: &solutions,
                quotient: SolvedQuotient::Matrices(form),
                digits: working.digits,
                equations: &|_| Ok(equations.to_vec()),
                input: SolvedInput::Approximate,
                space: system.space,
                divisor: None,
                values: None,
            })?;
            Ok(solutions)
        })
    }
}

/// In real arithmetic, if the coefficients are real.
fn solve_rounded<F: ArchimedeanField>(
    working: &WorkingSystem<F>,
    space: Space,
    rng: &mut Rng,
) -> Attempt<Found<Solution<F>>> {
    let mut coefficients = working.equations.iter().flat_map(Sparse::coefficients);
    if coefficients.any(|c| !c.parts().im.is_zero()) {
        return solve_in_floats::<F, F>(working, working.field, space, rng);
    }
    let real_parts = working
        .equations
        .iter()
        .map(|f| f.map(|c| c.parts().re))
        .listed();
    let real = WorkingSystem::<F::Real> {
        field: &F::reals(working.field),
        equations: &real_parts,
        digits: working.digits,
        recipe: working.recipe,
    };
    solve_in_floats::<F::Real, F>(&real, working.field, space, rng)
}

fn is_certified<F: ResidueField>(found: &Found<Solution<F>>) -> bool {
    found.solutions.iter().all(Solution::is_certified)
}

/// Fewer solutions in clusters are better, then more certificates, then more digits.
fn merit<F: ResidueField>(found: &Found<Solution<F>>) -> (Reverse<usize>, usize, i64) {
    let mut clustered = 0;
    let mut certified = 0;
    let mut digits = 0;
    for solution in &found.solutions {
        if solution.status == Status::Cluster {
            clustered += solution.multiplicity;
        }
        certified += usize::from(solution.certified);
        digits += solution.point.iter().filter_map(F::precision).sum::<i64>();
    }
    (Reverse(clustered), certified, digits)
}
