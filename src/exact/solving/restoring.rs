//! Answers about the input, where its linear equations were substituted.

use super::problem::Problem;
use crate::error::Result;
use crate::exact::equations::ExactEquations;
use crate::field::FinitePrecisionField;
use crate::lists::Listed;
use crate::random::Rng;
use crate::solver::{Restoration, Solution, conditions};

/// A condition number inverts the Jacobian of the input at each solution. With more unknowns than
/// these that would cost more than all the rest.
const MOST_UNKNOWNS_FOR_A_CONDITION: usize = 100;

impl<F: FinitePrecisionField> Problem<'_, F> {
    /// The equations whose first unknowns an answer shows.
    pub fn input(&self) -> &ExactEquations {
        let substitution = self.substitution.as_ref();
        substitution.map_or(&self.equations, |substitution| &substitution.input)
    }

    /// Gives each solution the unknowns of the input, from coefficients with so many `digits`.
    pub fn restore(&self, solutions: &mut [Solution<F>], digits: i64) -> Result<()> {
        let Some(substitution) = &self.substitution else {
            return Ok(());
        };
        let restoration = Restoration::new(&substitution.values.evaluate(self.field, digits)?);
        for solution in solutions {
            solution.point = restoration.of(&solution.point);
        }
        Ok(())
    }

    /// Replaces the condition numbers of the equations that were solved by those of the input.
    pub fn restate_conditions(&self, solutions: &mut [Solution<F>], digits: i64) {
        if self.substitution.is_none() {
            return;
        }
        let mut simple = Vec::new();
        for solution in solutions {
            if solution.condition.take().is_some() {
                simple.push(solution);
            }
        }
        let input = self.input();
        let unknowns = input.variables.len();
        if unknowns <= MOST_UNKNOWNS_FOR_A_CONDITION
            && unknowns == input.list.len()
            && let Ok(equations) = input.evaluate(self.field, digits)
        {
            let points = simple.iter().map(|solution| solution.point()).listed();
            let conditions = conditions(self.field, &equations, &points, digits);
            for (solution, condition) in simple.into_iter().zip(conditions) {
                solution.condition = condition;
            }
        }
    }

    /// How many solutions, with multiplicity, have this unknown of the input zero.
    pub fn zeros_of_input(&self, variable: usize) -> Result<usize> {
        let Some(substitution) = &self.substitution else {
            return self.shadow.zeros(variable);
        };
        let mut others = self.equations.clone();
        others.impose(&substitution.values.list[variable])?;
        let mut rng = Rng::with_seed(self.seed);
        let shadow = others.reduce_to_shadow(None, self.options, &mut rng)?;
        Ok(self
            .shadow
            .basis()?
            .len()
            .saturating_sub(shadow.basis()?.len()))
    }
}
