//! The stages in the caller's own floats, whose solutions get estimates of their errors.

use num_traits::Zero;

use super::traits::{Found, Stages};
use crate::error::Result;
use crate::field::{ArchimedeanField, Cx};
use crate::input::Space;
use crate::poly::Sparse;
use crate::precision::{Width, Widths, tolerance};
use crate::random::Rng;
use crate::request::{Attempt, Making};
use crate::solver::certify::estimates::{Estimate, Refinement, sort};
use crate::solver::newton::Equations;
use crate::solver::plan::Trial;
use crate::solver::race::Arithmetic;
use crate::solver::reduce::Problem;
use crate::solver::routes::archimedean::Matrices;
use crate::solver::solutions::Solution;

/// For rounded input, and for floats that are to show their own behaviour.
pub struct WithEstimates;

impl WithEstimates {
    pub fn new<F: ArchimedeanField>(problem: &Problem<F>) -> Result<Self> {
        if let Some(exact) = problem.exact()
            && exact.reductions.space() == Space::Projective
        {
            let what = "a projective system in these floats";
            exact.equations.require_no_conditions(what)?;
        }
        Ok(Self)
    }
}

impl<F: ArchimedeanField> Stages<F> for WithEstimates {
    type Ladder = Widths;
    type Algebra = Matrices<F>;
    type Candidates = Vec<Estimate<F::Real>>;
    type Certified = Solution<F>;

    fn arithmetic(&self, trial: &Trial<F, Width>) -> Arithmetic {
        Arithmetic::Floats(trial.precision)
    }

    fn normal_form<'a>(&self, trial: &Trial<'a, F, Width>) -> Attempt<Making<'a, Matrices<F>>> {
        let equations = trial.problem.equations(0)?;
        Ok(Matrices::new(trial.problem.field, &equations, trial.recipe))
    }

    fn candidates(
        &self,
        trial: &Trial<F, Width>,
        matrices: &Matrices<F>,
        rng: &mut Rng,
    ) -> Attempt<Self::Candidates> {
        matrices.candidates(trial.problem.multiplicities()?, trial.problem.options, rng)
    }

    fn certify(
        &self,
        trial: &Trial<F, Width>,
        _: &Matrices<F>,
        candidates: Self::Candidates,
    ) -> Attempt<Found<Solution<F>>> {
        let problem = trial.problem;
        problem
            .options
            .report("Newton's iteration", 0, Some(candidates.len()))?;
        let equations = problem.equations(0)?;
        let mut coefficients = equations.iter().flat_map(Sparse::coefficients);
        let reals = F::reals(problem.field);
        let complexes = Cx::<F::Real>::field(&reals);
        let refinement = Refinement {
            equations: Equations::new(&complexes, problem.variables(), &equations, F::parts),
            reals,
            is_exact: problem.exact().is_some(),
            is_real: coefficients.all(|c| c.parts().im.is_zero()),
            tolerance: tolerance::<F>(problem.field),
        };
        let roots = refinement.distinct_roots(&candidates)?;
        Ok(Found {
            degree: candidates.iter().map(|each| each.multiplicity).sum(),
            solutions: refinement.in_field(&roots, problem.field)?,
        })
    }

    fn restore(
        &self,
        trial: &Trial<F, Width>,
        mut solutions: Vec<Solution<F>>,
    ) -> Attempt<Vec<Solution<F>>> {
        let problem = trial.problem;
        let way_back = problem
            .reductions()
            .way_back(|values| values.evaluate(problem.field, 0))?;
        for solution in &mut solutions {
            way_back.restore(solution)?;
        }
        Ok(solutions)
    }

    fn present(
        &self,
        _: &Trial<F, Width>,
        solutions: &mut [Solution<F>],
        _: &[i64],
    ) -> Attempt<()> {
        sort(solutions);
        Ok(())
    }
}
