//! The stages in the caller's own floats, whose solutions get estimates of their errors and, if
//! the input is approximate, proofs for all its members.

use super::traits::{Found, Stages};
use crate::error::Result;
use crate::field::{ArchimedeanField, Field};
use crate::input::Space;
use crate::lists::Listed;
use crate::precision::{Width, Widths};
use crate::random::Rng;
use crate::request::{Attempt, Making};
use crate::solver::certify::estimates::{Estimate, Refinement, failed, sort};
use crate::solver::certify::krawczyk::{Members, in_long_floats};
use crate::solver::plan::Trial;
use crate::solver::race::Arithmetic;
use crate::solver::reduce::Problem;
use crate::solver::routes::Ranks;
use crate::solver::routes::archimedean::Matrices;
use crate::solver::solutions::Solution;

/// For rounded input, and for floats that are to show their own behaviour.
pub struct WithEstimates<'a> {
    /// Those of the input, if its solutions are to be proven.
    members: Option<&'a Members>,
}

impl<'a> WithEstimates<'a> {
    pub fn new<F: ArchimedeanField>(
        problem: &Problem<F>,
        members: Option<&'a Members>,
    ) -> Result<Self> {
        if let Some(exact) = problem.exact()
            && exact.reductions.space() == Space::Projective
        {
            let what = "a projective system in these floats";
            exact.equations.require_no_conditions(what)?;
        }
        Ok(Self { members })
    }
}

impl<F: ArchimedeanField> Stages<F> for WithEstimates<'_> {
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
        let Problem { field, options, .. } = *problem;
        options.report("Newton's iteration", 0, Some(candidates.len()))?;
        let refinement = Refinement::new(problem)?;
        let mut roots = refinement.distinct_roots(&candidates)?;
        let degree = candidates.iter().map(|each| each.multiplicity).sum();
        if problem.exact().is_none() {
            let shown = problem.reductions().variables.len();
            roots.retain(|root| root.is_told_from_poles(shown));
        }
        let Some(members) = self.members else {
            let counted: usize = roots.iter().map(|root| root.multiplicity).sum();
            return Ok(Found {
                degree,
                solutions: refinement.in_field(&roots, field)?,
                undetermined: degree - counted,
            });
        };

        let simple = roots.extract_if(.., |root| root.multiplicity == 1);
        let points = simple.map(|root| in_long_floats(&refinement.reals, &root.point));
        let (mut solutions, mut counted) = members.certify(&points.listed(), field, options)?;
        // The errors of a cluster are those of rounding.
        if members.relative_error <= field.epsilon().times_two_to(1) {
            let mut clusters = refinement.in_field(&roots, field)?;
            counted += clusters.iter().map(Solution::multiplicity).sum::<usize>();
            solutions.append(&mut clusters);
        }
        if counted < degree && !matches!(trial.recipe.ranks, Ranks::Numerical) {
            return Err(failed("Krawczyk's test did not hold"));
        }
        Ok(Found {
            degree,
            solutions,
            undetermined: degree - counted,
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
        // A certificate is made in the unknowns of the input.
        for solution in solutions.iter_mut().filter(|x| !x.certified) {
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
