//! The paper's SolveQpSystem, over every field.
//!
//! ```text
//! equations ──► quotient ──► components ──► candidates ──► solutions
//! ```

use super::construction::{Ranks, Recipe, normal_form};
use crate::field::FinitePrecisionField;
use crate::poly::Sparse;
use crate::quotient::NormalForm;
use crate::random::Rng;
use crate::request::{Attempt, Need};

/// Equations at a working precision, and how to build their normal form.
pub struct WorkingSystem<'a, F: FinitePrecisionField> {
    pub field: &'a F::Context,
    pub equations: &'a [Sparse<F>],
    /// The significant digits of the arithmetic. Floats have their own.
    pub digits: i64,
    pub recipe: Recipe<'a>,
}

impl<F: FinitePrecisionField> WorkingSystem<'_, F> {
    pub fn normal_form(&self) -> Attempt<NormalForm<F>> {
        let form = normal_form(self.field, self.equations, self.digits, self.recipe)
            .map_err(|stop| stop.needing(Need::Basis))?;
        // So few equations have no solution only by a coincidence, which rounding can also feign.
        let is_numerical = matches!(self.recipe.ranks, Ranks::Numerical);
        let are_few = self.equations.len() <= self.recipe.variables;
        if form.degree() == 0 && is_numerical && are_few && self.recipe.groebner.is_none() {
            return Need::Digits.request(
                "rounding hides whether the system has solutions; give it exactly, or scale its \
                 variables",
            );
        }
        Ok(form)
    }
}

/// The stages after the quotient, as one geometry does them: a valuation finds the eigenvalues in
/// the field and proves each digit, and floats find all of them in C and estimate their errors.
pub trait Stages<F: FinitePrecisionField> {
    /// The eigenvalues of a linear form, with their invariant subspaces.
    type Components;
    /// A rough point.
    type Candidate;
    type Solution;

    fn components(&self, form: &NormalForm<F>, weights: &[F]) -> Attempt<Self::Components>;

    fn candidates(&self, components: &Self::Components) -> Attempt<Vec<Self::Candidate>>;

    /// Newton's iteration, then the geometry's checks.
    fn solutions(
        &self,
        components: &Self::Components,
        candidates: Vec<Self::Candidate>,
    ) -> Attempt<Vec<Self::Solution>>;
}

/// The number of solutions over the algebraic closure, and those that were found.
pub struct Found<S> {
    pub degree: usize,
    pub solutions: Vec<S>,
}

/// SolveQpSystem. The normal form is left in `quotient`, for an attempt with another linear form.
pub fn solve_qp_system<F: FinitePrecisionField, S: Stages<F>>(
    system: &WorkingSystem<F>,
    stages: &S,
    quotient: &mut Option<NormalForm<F>>,
    rng: &mut Rng,
) -> Attempt<Found<S::Solution>> {
    // Steps 1 to 5: a basis of the quotient, and the multiplication matrices on it.
    let form = match quotient {
        Some(form) => form,
        None => quotient.insert(system.normal_form()?),
    };
    let degree = form.degree();
    if degree == 0 {
        let solutions = Vec::new();
        return Ok(Found { degree, solutions });
    }
    let solutions =
        solutions_of(form, stages, rng).map_err(|stop| stop.needing(Need::LinearForm))?;
    Ok(Found { degree, solutions })
}

fn solutions_of<F: FinitePrecisionField, S: Stages<F>>(
    form: &NormalForm<F>,
    stages: &S,
    rng: &mut Rng,
) -> Attempt<Vec<S::Solution>> {
    // Step 6: the eigenvectors of a random linear combination.
    let weights = match form.variables {
        1 => vec![F::one()],
        _ => form.random_weights(rng),
    };
    let components = stages.components(form, &weights)?;

    // Step 7: the eigenvalue of each variable on each invariant subspace.
    let candidates = stages.candidates(&components)?;

    // Beyond the paper: each point is refined and checked on the input equations.
    stages.solutions(&components, candidates)
}
