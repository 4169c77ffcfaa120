//! The paper's SolveQpSystem, over every field. It is the route by the normal form.
//!
//! ```text
//! equations ──► normal form ──► components ──► candidates
//! ```

use super::construction::{self, Ranks, Recipe};
use crate::field::FinitePrecisionField;
use crate::poly::Sparse;
use crate::quotient::NormalForm;
use crate::random::Rng;
use crate::request::{Attempt, Making, Need};

/// Steps 1 to 5: a basis of the quotient, and the multiplication matrices on it, with so many
/// significant `digits`. Floats have their own.
pub fn normal_form<'a, F: FinitePrecisionField>(
    field: &F::Context,
    equations: &[Sparse<F>],
    digits: i64,
    recipe: Recipe<'a>,
) -> Making<'a, NormalForm<F>> {
    // So few equations have no solution only by a coincidence, which rounding can also feign.
    let may_feign_none = matches!(recipe.ranks, Ranks::Numerical)
        && equations.len() <= recipe.variables
        && recipe.groebner.is_none();
    construction::normal_form(field, equations, digits, recipe).then(move |outcome| {
        let form = outcome.map_err(|stop| stop.needing(Need::Basis))?;
        if form.degree() == 0 && may_feign_none {
            return Need::Digits.request(
                "rounding hides whether the system has solutions; give it exactly, or scale its \
                 variables",
            );
        }
        Ok(form)
    })
}

/// Steps 6 and 7, as one geometry does them: a valuation finds the eigenvalues in the field and
/// proves each digit, and floats find all of them in C.
pub trait Eigensolver<F: FinitePrecisionField> {
    /// The eigenvalues of a linear form, with their invariant subspaces.
    type Components;
    /// Rough points.
    type Candidates: Default;

    fn components(&self, form: &NormalForm<F>, weights: &[F]) -> Attempt<Self::Components>;

    fn points(&self, components: Self::Components) -> Attempt<Self::Candidates>;
}

/// The solutions as the paper has them. The pipeline goes on to refine and prove them.
pub fn candidates<F: FinitePrecisionField, E: Eigensolver<F>>(
    form: &NormalForm<F>,
    eigensolver: &E,
    rng: &mut Rng,
) -> Attempt<E::Candidates> {
    if form.degree() == 0 {
        return Ok(E::Candidates::default());
    }
    // Step 6: the eigenvectors of a random linear combination.
    let components = eigensolver.components(form, &linear_form(form, rng))?;

    // Step 7: the eigenvalue of each variable on each invariant subspace.
    eigensolver.points(components)
}

/// Weights that are likely to separate the solutions.
pub fn linear_form<F: FinitePrecisionField>(form: &NormalForm<F>, rng: &mut Rng) -> Vec<F> {
    match form.variables {
        1 => vec![F::one()],
        _ => form.random_weights(rng),
    }
}
