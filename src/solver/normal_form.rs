//! The normal form as an answer: the pipeline as far as the algebra.

use nalgebra::DMatrix;

use super::pipeline::{follow, reduce};
use super::plan::{Plan, Question};
use super::reduce::{Given, Problem};
use super::routes::{Recipe, solve_qp_system};
use super::stages::working_normal_form;
use crate::error::Result;
use crate::field::{
    ArchimedeanField, Branches, FinitePrecisionField, Geometry, Norm, ResidueField,
};
use crate::input::{ExactEquations, require_no_conditions};
use crate::options::Options;
use crate::precision::{InFloats, Numbers, narrowed_matrix, require_digits, tolerance};
use crate::quotient::NormalForm;
use crate::request::{Attempt, Need};

pub fn normal_form<F: FinitePrecisionField>(
    given: Given<F>,
    options: &Options,
) -> Result<NormalForm<F>> {
    if let Given::Written(system, field) = given
        && system.is_approximate()
    {
        require_no_conditions(&system.bind(field)?.nonzero, "a normal form")?;
    }
    let problem = reduce(Question::NormalForm, given, options)?;
    if let Some(exact) = problem.exact() {
        exact.equations.require_no_conditions("a normal form")?;
    }
    F::Geometry::branch(Build(&problem))
}

struct Build<'a, F: FinitePrecisionField>(&'a Problem<'a, F>);

impl<F: FinitePrecisionField> Branches<F> for Build<'_, F> {
    type Output = Result<NormalForm<F>>;

    fn archimedean(self) -> Self::Output
    where
        F: ArchimedeanField,
    {
        let field = self.0.field;
        let plan = Plan::with_estimates(Question::NormalForm, self.0)?;
        follow(self.0, &plan, |trial| {
            let Some(exact) = trial.problem.exact() else {
                let equations = trial.problem.equations(0)?;
                return solve_qp_system::normal_form(field, &equations, 0, trial.recipe).finish();
            };
            let equations = &exact.equations;
            let are_real = equations.coefficients().all(|c| c.names().next().is_none());
            let numbers = if are_real {
                Numbers::Real
            } else {
                Numbers::OfTheField
            };
            let work = InWiderFloats::<F> {
                field,
                equations,
                recipe: trial.recipe,
            };
            trial.precision.run::<F, _>(field, numbers, work)
        })
    }

    fn ultrametric(self) -> Self::Output
    where
        F: ResidueField,
    {
        let wanted = F::field_precision(self.0.field);
        let plan = Plan::with_valuation(Question::NormalForm, self.0)?;
        follow(self.0, &plan, |trial| {
            let form = working_normal_form(trial)?.finish()?;
            if trial.problem.exact().is_some() {
                for variable in 0..form.variables {
                    require_digits(form.variable(variable).as_slice(), wanted)?;
                }
            }
            Ok(form)
        })
    }
}

/// The normal form of exact `equations`, rounded to `field`.
struct InWiderFloats<'a, F: ArchimedeanField> {
    field: &'a F::Context,
    equations: &'a ExactEquations,
    recipe: Recipe<'a>,
}

impl<F: ArchimedeanField> InFloats for InWiderFloats<'_, F> {
    type Output = NormalForm<F>;

    /// Multiplication matrices commute, and rounding errors spoil that first.
    fn attempt<W: ArchimedeanField>(self, floats: &W::Context) -> Attempt<NormalForm<F>> {
        let equations = self.equations.evaluate::<W>(floats, 0)?;
        let form = solve_qp_system::normal_form(floats, &equations, 0, self.recipe).finish()?;
        if Norm::new(form.commutation_defect()) > tolerance::<F>(self.field) {
            return Need::Basis.request("the normal form is too ill-conditioned for these floats");
        }
        let mut matrices: Vec<DMatrix<F>> = Vec::new();
        for variable in 0..form.variables {
            let wide = form.variable(variable).transpose();
            matrices.push(narrowed_matrix(&wide, self.field)?);
        }
        let basis = form.basis();
        Ok(NormalForm::from_matrices(self.field, &basis, &matrices))
    }
}
