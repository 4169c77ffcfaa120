//! An exact system over R and C: wider and wider floats, until the answer passes its checks.

use nalgebra::DMatrix;

use super::problem::Problem;
use crate::driver::{Allowance, drive};
use crate::error::Result;
use crate::exact::widths::{InFloats, Numbers, Widths, narrowed_matrix};
use crate::field::{ArchimedeanField, Norm};
use crate::options::Construction;
use crate::poly::Sparse;
use crate::quotient::NormalForm;
use crate::random::Rng;
use crate::request::{Attempt, Need};
use crate::solver::archimedean::{solve_in_floats, tolerance};
use crate::solver::{Recipe, Solutions, WorkingSystem, float_constructions};

/// Up to this degree another linear form is cheap beside wider floats.
const LARGEST_DEGREE_TO_REPEAT: usize = 31;

pub fn solve<F: ArchimedeanField>(problem: &Problem<F>) -> Result<Solutions<F>> {
    let mut widths = Widths::for_exact::<F>(problem.field);
    // With multiple solutions the caller's floats can pass every check and still be wrong.
    if problem.shadow.multiplicities()?.has_multiple_root() {
        widths = widths.past_own();
    }
    let constructions = problem.constructions();
    let is_small = problem.shadow.basis()?.len() <= LARGEST_DEGREE_TO_REPEAT;
    let allowance = Allowance {
        bases: constructions.len(),
        linear_forms: if is_small { 2 } else { 1 },
        ..Allowance::of(widths)
    };
    let mut rng = problem.options.rng();
    drive(allowance, problem.options, |choices| {
        let work = Solve {
            problem,
            construction: constructions[choices.basis],
            rng: &mut rng,
        };
        choices
            .precision
            .run::<F, _>(problem.field, problem.numbers(), work)
    })
}

pub fn normal_form<F: ArchimedeanField>(problem: &Problem<F>) -> Result<NormalForm<F>> {
    let constructions = problem.constructions();
    let allowance = Allowance {
        bases: constructions.len(),
        ..Allowance::of(Widths::for_exact::<F>(problem.field))
    };
    drive(allowance, problem.options, |choices| {
        let work = Quotient {
            problem,
            construction: constructions[choices.basis],
        };
        choices
            .precision
            .run::<F, _>(problem.field, problem.numbers(), work)
    })
}

impl<F: ArchimedeanField> Problem<'_, F> {
    fn numbers(&self) -> Numbers {
        if self
            .equations
            .coefficients()
            .all(|c| c.names().next().is_none())
        {
            Numbers::Real
        } else {
            Numbers::OfTheField
        }
    }

    fn constructions(&self) -> Vec<Construction> {
        let supports: Vec<_> = self
            .equations
            .polynomials()
            .map(|f| f.map(|_| ()))
            .collect();
        float_constructions(&supports, self.recipe())
    }

    fn in_floats<'a, W: ArchimedeanField>(
        &'a self,
        floats: &'a W::Context,
        equations: &'a [Sparse<W>],
        construction: Construction,
    ) -> WorkingSystem<'a, W> {
        WorkingSystem {
            field: floats,
            equations,
            digits: 0,
            recipe: Recipe {
                construction,
                ..self.recipe()
            },
        }
    }
}

struct Solve<'a, F: ArchimedeanField> {
    problem: &'a Problem<'a, F>,
    construction: Construction,
    rng: &'a mut Rng,
}

impl<F: ArchimedeanField> InFloats for Solve<'_, F> {
    type Output = Solutions<F>;

    fn attempt<W: ArchimedeanField>(self, floats: &W::Context) -> Attempt<Solutions<F>> {
        let problem = self.problem;
        let equations = problem.equations.evaluate::<W>(floats, 0)?;
        let system = problem.in_floats(floats, &equations, self.construction);
        let found = solve_in_floats(&system, problem.field, problem.space(), self.rng)?;
        Ok(problem.answer(found))
    }
}

struct Quotient<'a, F: ArchimedeanField> {
    problem: &'a Problem<'a, F>,
    construction: Construction,
}

impl<F: ArchimedeanField> InFloats for Quotient<'_, F> {
    type Output = NormalForm<F>;

    /// Multiplication matrices commute, and rounding errors spoil that first.
    fn attempt<W: ArchimedeanField>(self, floats: &W::Context) -> Attempt<NormalForm<F>> {
        let problem = self.problem;
        let equations = problem.equations.evaluate::<W>(floats, 0)?;
        let form = problem
            .in_floats(floats, &equations, self.construction)
            .normal_form()?;
        if Norm::new(form.commutation_defect()) > tolerance::<F>(problem.field) {
            return Need::Basis.request("the normal form is too ill-conditioned for these floats");
        }
        let mut matrices: Vec<DMatrix<F>> = Vec::new();
        for variable in 0..form.variables {
            matrices.push(narrowed_matrix(
                &form.variable(variable).transpose(),
                problem.field,
            )?);
        }
        Ok(NormalForm::from_matrices(
            problem.field,
            &form.basis(),
            &matrices,
        ))
    }
}
