//! The solutions, valuations and normal form of a system as it was written.

mod archimedean;
mod chart;
mod problem;
mod proving;
mod restoring;
mod turns;
mod ultrametric;
mod univariate;

use problem::Problem;

use super::conditions::require_no_conditions;
use super::equations::afford_terms;
use super::linear::Constants;
use super::system::System;
use crate::error::Result;
use crate::field::{
    ArchimedeanField, Branches, FinitePrecisionField, Geometry, ResidueField, precompiled,
};
use crate::options::Options;
use crate::quotient::NormalForm;
use crate::solver::{Sequel, Solutions, Tropical};

/// How often the input is held at once: as polynomials, in the field, and rounded for a residual.
const COPIES: f64 = 3.0;

pub fn solve<F: FinitePrecisionField>(
    system: &System,
    field: &F::Context,
    options: &Options,
    sequel: Sequel<'_, F>,
) -> Result<Solutions<F>> {
    afford_input(system, options)?;
    if system.is_approximate() {
        let system = system.to_approximate(field)?;
        return precompiled!(F, solve_approximate(&system, options, sequel));
    }
    F::Geometry::branch(Solve {
        system,
        field,
        options,
        sequel,
    })
}

pub fn tropical<F: ResidueField>(
    system: &System,
    field: &F::Context,
    options: &Options,
) -> Result<Tropical> {
    afford_input(system, options)?;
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
    afford_input(system, options)?;
    if system.is_approximate() {
        require_no_conditions(&system.bind(field)?.nonzero, "a normal form")?;
        return system.to_approximate(field)?.normal_form(options);
    }
    let problem = Problem::new(system, field, options)?;
    problem.equations.require_no_conditions("a normal form")?;
    F::Geometry::branch(Quotient(&problem))
}

/// Refuses before the terms of the text become those of polynomials.
fn afford_input(system: &System, options: &Options) -> Result<()> {
    let sums = system.equations.iter().map(|(f, _)| &f.numerator);
    let terms = sums.map(|sum| sum.terms.len()).sum();
    afford_terms(terms, system.vocabulary.names.len(), COPIES, options)
}

struct Solve<'a, F: FinitePrecisionField> {
    system: &'a System,
    field: &'a F::Context,
    options: &'a Options,
    sequel: Sequel<'a, F>,
}

impl<'a, F: FinitePrecisionField> Solve<'a, F> {
    fn problem(&self, constants: Option<Constants>) -> Result<Problem<'a, F>> {
        Problem::substituting(self.system, self.field, constants, self.options)
    }
}

impl<F: FinitePrecisionField> Branches<F> for Solve<'_, F> {
    type Output = Result<Solutions<F>>;

    fn archimedean(self) -> Self::Output
    where
        F: ArchimedeanField,
    {
        // Floats that are to show their own behaviour get the equations as they are.
        let constants = archimedean::is_proven::<F>(self.field).then_some(Constants::Rational);
        archimedean::solve(&self.problem(constants)?)
    }

    fn ultrametric(self) -> Self::Output
    where
        F: ResidueField,
    {
        ultrametric::solve(&self.problem(Some(Constants::Any))?, self.sequel)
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
