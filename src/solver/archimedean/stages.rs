//! The stages in floats of one width, and the answer in those of the caller.

use super::candidates::{Candidate, Components};
use super::clusters::Coefficients;
use super::roots::{Input, Refinement, Root};
use super::tolerance::tolerance;
use crate::field::{ArchimedeanField, Cx};
use crate::kernel::share;
use crate::options::Options;
use crate::quotient::NormalForm;
use crate::random::Rng;
use crate::request::Attempt;
use crate::solver::construction::Ranks;
use crate::solver::newton::Equations;
use crate::solver::solutions::{Solution, Space};
use crate::solver::solve_qp_system::{Found, Stages, WorkingSystem, solve_qp_system};

/// Fewer roots than this are not worth another thread.
const ROOTS_FOR_A_THREAD: usize = 16;

struct FloatStages<'a, W: ArchimedeanField> {
    refinement: Refinement<'a, W::Real>,
    options: &'a Options,
}

impl<W: ArchimedeanField> Stages<W> for FloatStages<'_, W> {
    type Components = Components<W>;
    type Candidate = Candidate<W::Real>;
    type Solution = Root<W::Real>;

    fn components(&self, form: &NormalForm<W>, weights: &[W]) -> Attempt<Components<W>> {
        match self.refinement.input {
            Input::Exact(multiplicities) if multiplicities.has_multiple_root() => {
                Components::of_radical(form, weights, multiplicities, self.options)
            }
            _ => Components::new(form, weights, self.options),
        }
    }

    fn candidates(&self, components: &Components<W>) -> Attempt<Vec<Self::Candidate>> {
        self.options.report("eigenvectors", 0, None)?;
        Ok(components.candidates())
    }

    fn solutions(
        &self,
        _: &Components<W>,
        candidates: Vec<Self::Candidate>,
    ) -> Attempt<Vec<Root<W::Real>>> {
        let refinement = &self.refinement;
        let count = candidates.len();
        self.options.report("Newton's iteration", 0, Some(count))?;
        let roots = share(count, ROOTS_FOR_A_THREAD, |i| {
            refinement.refine(&candidates[i])
        });
        let roots = roots.into_iter().collect::<Attempt<Vec<_>>>()?;
        let coefficients = if W::IS_REAL {
            Coefficients::Real
        } else {
            Coefficients::Complex
        };
        refinement.distinct(&candidates, &roots, coefficients)
    }
}

/// The solutions in `field` of a system in the floats of `W`.
pub fn solve_in_floats<W: ArchimedeanField, F: ArchimedeanField>(
    system: &WorkingSystem<W>,
    field: &F::Context,
    space: Space,
    rng: &mut Rng,
) -> Attempt<Found<Solution<F>>> {
    let recipe = system.recipe;
    let input = match recipe.ranks {
        Ranks::Exact(shadow) | Ranks::Quick(shadow) => Input::Exact(shadow.multiplicities()?),
        Ranks::Generic(_) | Ranks::Numerical => Input::Rounded,
    };
    let reals = W::reals(system.field);
    let complexes = Cx::<W::Real>::field(&reals);
    let refinement = Refinement {
        equations: Equations::new(&complexes, recipe.variables, system.equations, W::parts),
        reals,
        input,
        tolerance: tolerance::<F>(field),
    };
    let stages = FloatStages::<W> {
        refinement,
        options: recipe.options,
    };
    let found = solve_qp_system(system, &stages, &mut None, rng)?;
    Ok(Found {
        degree: found.degree,
        solutions: stages.refinement.present(found.solutions, field, space)?,
    })
}
