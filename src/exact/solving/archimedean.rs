//! An exact system over R and C.

use nalgebra::DMatrix;

use super::problem::Problem;
use super::proving;
use crate::ball::Goal;
use crate::driver::{Allowance, InputDigits, drive};
use crate::error::Result;
use crate::exact::widths::{InFloats, Numbers, Widths, narrowed_matrix};
use crate::field::{ArchimedeanField, FloatField, Norm};
use crate::lists::Listed;
use crate::options::Construction;
use crate::poly::Sparse;
use crate::quotient::NormalForm;
use crate::request::{Attempt, Need};
use crate::solver::archimedean::{solve_in_floats, tolerance};
use crate::solver::{Recipe, Solutions, Space, WorkingSystem, float_constructions};

/// In floats a poor linear form is rare.
const LINEAR_FORMS: usize = 2;

/// Whether solutions in this field get a proof.
pub fn is_proven<F: ArchimedeanField>(field: &F::Context) -> bool {
    <F::Real as FloatField>::WIDENS && Goal::applies_to::<F>(field)
}

pub fn solve<F: ArchimedeanField>(problem: &Problem<F>) -> Result<Solutions<F>> {
    if const { <F::Real as FloatField>::WIDENS } && is_proven::<F>(problem.field) {
        problem.options.require_digits_within_limit()?;
        return proving::solve(problem);
    }
    in_own_floats(problem)
}

/// For floats that are to show their own behaviour: estimates, and no proof.
fn in_own_floats<F: ArchimedeanField>(problem: &Problem<F>) -> Result<Solutions<F>> {
    if problem.space() == Space::Projective {
        let what = "a projective system in these floats";
        problem.equations.require_no_conditions(what)?;
    }
    let constructions = problem.constructions();
    let allowance = Allowance {
        bases: constructions.len(),
        linear_forms: LINEAR_FORMS,
        ..Allowance::of(InputDigits)
    };
    let equations = problem.equations.evaluate::<F>(problem.field, 0)?;
    let mut rng = problem.options.rng();
    drive(allowance, problem.options, |choices| {
        let system = problem.in_floats(problem.field, &equations, constructions[choices.basis]);
        let found = solve_in_floats::<F, F>(&system, problem.field, problem.space(), &mut rng)?;
        Ok(problem.answer(found))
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
        let supports = self.equations.polynomials().map(|f| f.map(|_| ())).listed();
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
