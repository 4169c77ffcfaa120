//! The solutions, valuations and normal form of a system as it was written.

mod archimedean;
mod chart;
mod problem;
mod proving;
mod turns;
mod ultrametric;

use problem::Problem;

use super::conditions::require_no_conditions;
use super::system::System;
use crate::error::Result;
use crate::field::{
    ArchimedeanField, Branches, FinitePrecisionField, Geometry, ResidueField, precompiled,
};
use crate::options::Options;
use crate::quotient::NormalForm;
use crate::solver::{Sequel, Solutions, Tropical};

pub fn solve<F: FinitePrecisionField>(
    system: &System,
    field: &F::Context,
    options: &Options,
    sequel: Sequel<'_, F>,
) -> Result<Solutions<F>> {
    if system.is_approximate() {
        let system = system.to_approximate(field)?;
        return precompiled!(F, solve_approximate(&system, options, sequel));
    }
    F::Geometry::branch(Solve(&Problem::new(system, field, options)?, sequel))
}

pub fn tropical<F: ResidueField>(
    system: &System,
    field: &F::Context,
    options: &Options,
) -> Result<Tropical> {
    if system.is_approximate() {
        return system.to_approximate::<F>(field)?.tropical(options);
    }
    ultrametric::tropical(Problem::<F>::new(system, field, options)?)
}

pub fn normal_form<F: FinitePrecisionField>(
    system: &System,
    field: &F::Context,
    options: &Options,
) -> Result<NormalForm<F>> {
    if system.is_approximate() {
        require_no_conditions(&system.bind(field)?.nonzero, "a normal form")?;
        return system.to_approximate(field)?.normal_form(options);
    }
    let problem = Problem::new(system, field, options)?;
    problem.equations.require_no_conditions("a normal form")?;
    F::Geometry::branch(Quotient(&problem))
}

struct Solve<'a, F: FinitePrecisionField>(&'a Problem<'a, F>, Sequel<'a, F>);

impl<F: FinitePrecisionField> Branches<F> for Solve<'_, F> {
    type Output = Result<Solutions<F>>;

    fn archimedean(self) -> Self::Output
    where
        F: ArchimedeanField,
    {
        archimedean::solve(self.0)
    }

    fn ultrametric(self) -> Self::Output
    where
        F: ResidueField,
    {
        ultrametric::solve(self.0, self.1)
    }
}

struct Quotient<'a, F: FinitePrecisionField>(&'a Problem<'a, F>);

impl<F: FinitePrecisionField> Branches<F> for Quotient<'_, F> {
    type Output = Result<NormalForm<F>>;

    fn archimedean(self) -> Self::Output
    where
        F: ArchimedeanField,
    {
        archimedean::normal_form(self.0)
    }

    fn ultrametric(self) -> Self::Output
    where
        F: ResidueField,
    {
        ultrametric::normal_form(self.0)
    }
}
