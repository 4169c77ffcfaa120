//! The first stage of the solver: from equations to their normal form.

mod by_degrees;
mod by_macaulay;
mod origin;
mod recipe;
#[cfg(test)]
mod tests;

pub use recipe::{LargeRules, Ranks, Recipe};

use crate::field::FinitePrecisionField;
use crate::kernel::{Arithmetic, Carries, Frame, with_balls, with_residues};
use crate::lists::Listed;
use crate::options::{Construction, Options};
use crate::poly::{Monomial, Sparse};
use crate::quotient::groebner::{self, Claim};
use crate::quotient::{NormalForm, Quotient, bezout, leading_forms, macaulay};
use crate::request::{Attempt, Need, Stop};
use crate::shadow::Shadow;

/// A Macaulay matrix with up to so many rows for each solution costs about as much as the
/// eigenvalues that follow it.
const SMALL_MACAULAY_ROWS_PER_SOLUTION: f64 = 6.0;

/// Past this degree a basis by degrees is seldom conditioned well enough for floats.
const HIGH_DEGREE: usize = 20;

/// The normal form, with up to `digits` significant digits.
///
/// # Errors
/// It requests digits if a pivot or a zero cannot be told, and a chart by [`LargeRules`].
pub fn normal_form<F: FinitePrecisionField>(
    field: &F::Context,
    equations: &[Sparse<F>],
    digits: i64,
    recipe: Recipe<'_>,
) -> Attempt<NormalForm<F>> {
    if const { F::PACKED }
        && recipe.large_rules == LargeRules::RequestChart
        && let Ranks::Quick(shadow) = recipe.ranks
        && shadow.is_regular()
    {
        require_unit_pivots(field, equations, shadow, recipe)?;
    }
    with_balls!(F, field, digits, |ring| {
        let quotient = quotient(ring, load(field, ring, equations), recipe)?;
        Ok(NormalForm::new(field, digits, ring, quotient))
    })
}

/// Requests a chart for a regular system that has a solution at infinity modulo π. Its normal form
/// would be abandoned at some high degree, and the leading forms modulo π tell far sooner.
fn require_unit_pivots<F: FinitePrecisionField>(
    field: &F::Context,
    equations: &[Sparse<F>],
    shadow: &dyn Shadow,
    recipe: Recipe<'_>,
) -> Attempt<()> {
    let outcome = with_residues!(F, field, 1, |ring| {
        let mut forms = Vec::new();
        for form in leading_forms(equations) {
            let coefficients = form.coefficients().cloned().listed();
            let frame = Frame::of(&coefficients)?;
            forms.push(form.map(|c| frame.load_one(ring, c)));
        }
        by_degrees::guided(ring, forms, shadow, recipe).map(drop)
    });
    match outcome {
        Err(Stop::Request(_)) => Need::Chart.request("a solution is not integral in this chart"),
        outcome => outcome,
    }
}

/// Whether homogeneous equations have no projective solution: proven for every member of their
/// balls, or in floats numerically. `false` says only that this could not be shown.
pub fn has_only_the_origin<F: FinitePrecisionField>(
    field: &F::Context,
    equations: &[Sparse<F>],
    digits: i64,
    variables: usize,
    options: &Options,
) -> Attempt<bool> {
    let shadow = origin::planner(field, equations, variables, options)?;
    with_balls!(F, field, digits, |ring| {
        let equations = load(field, ring, equations);
        origin::spans_a_degree(ring, equations, variables, shadow.as_deref(), options)
    })
}

/// The constructions to try in floats, in order. The recipe's own is the user's choice.
///
/// A basis by degrees can be badly conditioned where degrees are high, and just there the Macaulay
/// matrix, whose basis QR chooses freely, is small.
pub fn float_constructions<C>(equations: &[Sparse<C>], recipe: Recipe<'_>) -> Vec<Construction> {
    let variables = recipe.variables;
    let is_free = recipe.construction == Construction::Auto && recipe.groebner.is_none();
    let is_square = equations.len() == variables && variables > 1;
    let degree = macaulay::bound(variables, equations);
    let solutions = bezout(equations);
    let rows = Monomial::count_up_to(variables, degree);
    let is_small = rows <= SMALL_MACAULAY_ROWS_PER_SOLUTION * solutions;
    // With fewer solutions than Bézout's number some lie at infinity, and the matrix gives nothing.
    if !(is_free && is_square && is_small && has_solutions(recipe.ranks, solutions)) {
        vec![recipe.construction]
    } else if degree > HIGH_DEGREE {
        vec![Construction::Macaulay, Construction::Auto]
    } else {
        vec![Construction::Auto, Construction::Macaulay]
    }
}

/// Whether a shadow counts just so many solutions.
fn has_solutions(ranks: Ranks<'_>, count: f64) -> bool {
    let basis = ranks.shadow().and_then(|shadow| shadow.basis().ok());
    basis.is_some_and(|basis| basis.len() as f64 == count)
}

/// The equations in a working arithmetic.
fn load<F: FinitePrecisionField, R: Carries<F>>(
    field: &F::Context,
    ring: &R,
    equations: &[Sparse<F>],
) -> Vec<Sparse<R::Elem>> {
    let frame = Frame::tracked(field);
    let mut loaded = Vec::new();
    for f in equations {
        loaded.push(f.map(|c| frame.load_one(ring, c)));
    }
    loaded
}

fn quotient<A: Arithmetic>(
    ring: &A,
    equations: Vec<Sparse<A::Elem>>,
    recipe: Recipe<'_>,
) -> Attempt<Quotient<A::Elem>> {
    let variables = recipe.variables;
    if let Ranks::Exact(shadow) | Ranks::Quick(shadow) = recipe.ranks
        && shadow.is_known_empty()
    {
        return Ok(Quotient::empty(variables));
    }
    if let Some(order) = recipe.groebner {
        let claim = match recipe.ranks {
            Ranks::Exact(_) | Ranks::Quick(_) => Claim::Checked,
            Ranks::Generic(_) | Ranks::Numerical => Claim::Unchecked,
        };
        let options = recipe.options;
        return Ok(groebner::quotient(
            ring, variables, &equations, order, claim, options,
        )?);
    }
    match recipe.construction {
        Construction::Auto => by_degrees::quotient(ring, equations, recipe),
        Construction::Macaulay => by_macaulay::quotient(ring, equations, recipe),
    }
}
