//! What the pipeline asks of a geometry.

use crate::driver::Ladder;
use crate::field::FinitePrecisionField;
use crate::modular::lifting::ExactParametrization;
use crate::random::Rng;
use crate::request::{Attempt, Making, Need};
use crate::solver::plan::Trial;
use crate::solver::race::Arithmetic;
use crate::solver::solutions::{Solution, Solutions};

/// A trial at one of the precisions of some stages.
pub type TrialOf<'a, F, S> = Trial<'a, F, <<S as Stages<F>>::Ladder as Ladder>::Precision>;

/// The number of solutions over the algebraic closure, and those that were found.
pub struct Found<S> {
    pub degree: usize,
    pub solutions: Vec<S>,
    /// How many of the others are not known to lie outside the field.
    pub undetermined: usize,
}

impl<S> Found<S> {
    /// Where the others are known to.
    pub fn new(degree: usize, solutions: Vec<S>) -> Self {
        Self {
            degree,
            solutions,
            undetermined: 0,
        }
    }
}

/// Each stage is a function of the data before it. If it cannot go on, it returns a request.
pub trait Stages<F: FinitePrecisionField> {
    type Ladder: Ladder + Copy;
    /// What holds all the solutions, in the field or not.
    type Algebra: 'static;
    type Candidates;
    /// A solution once it has been refined and checked.
    type Certified;

    /// What the normal form is built in, which tells its cost.
    fn arithmetic(&self, trial: &TrialOf<F, Self>) -> Arithmetic;

    /// The first half of the paper's SolveQpSystem.
    fn normal_form<'a>(&self, trial: &TrialOf<'a, F, Self>) -> Attempt<Making<'a, Self::Algebra>>;

    /// The algebra of a parametrization that was lifted to the rationals.
    fn of_rationals(
        &self,
        _: &TrialOf<F, Self>,
        _: &ExactParametrization,
    ) -> Attempt<Self::Algebra> {
        Need::Route.request("these floats take no parametrization")
    }

    /// A parametrization straight from the equations, in balls of the working precision.
    fn in_balls(&self, _: &TrialOf<F, Self>) -> Attempt<Self::Algebra> {
        Need::Route.request("these floats take no parametrization")
    }

    /// Rough points: eigenvectors of a random linear form, or the coordinates at each root.
    fn candidates(
        &self,
        trial: &TrialOf<F, Self>,
        algebra: &Self::Algebra,
        rng: &mut Rng,
    ) -> Attempt<Self::Candidates>;

    /// Newton's iteration, then the geometry's test.
    fn certify(
        &self,
        trial: &TrialOf<F, Self>,
        algebra: &Self::Algebra,
        candidates: Self::Candidates,
    ) -> Attempt<Found<Self::Certified>>;

    /// Whether one linear form has done better than another.
    fn beats(_new: &Found<Self::Certified>, _old: &Found<Self::Certified>) -> bool {
        false
    }

    /// Whether no other linear form need be tried.
    fn suffices(_: &Found<Self::Certified>) -> bool {
        true
    }

    /// The solutions in the field, in the unknowns of the input.
    fn restore(
        &self,
        trial: &TrialOf<F, Self>,
        certified: Vec<Self::Certified>,
    ) -> Attempt<Vec<Solution<F>>>;

    /// Gives them a form that does not depend on how they were found. With a valuation the first
    /// ones keep at `least` so many digits.
    fn present(
        &self,
        trial: &TrialOf<F, Self>,
        solutions: &mut [Solution<F>],
        least: &[i64],
    ) -> Attempt<()>;
}

/// Finds and keeps the solutions of an algebra that lie outside the field. It gives the digits that
/// tell those in the field from them.
pub type Closure<'a, F, S> =
    dyn FnMut(&TrialOf<F, S>, &<S as Stages<F>>::Algebra, &Solutions<F>) -> Attempt<Vec<i64>> + 'a;
