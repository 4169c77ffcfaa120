//! From equations to their normal form.

mod by_degrees;
mod by_macaulay;
mod integral;
mod origin;
mod recipe;
#[cfg(test)]
mod tests;

pub use by_degrees::guided;
pub use recipe::{Elimination, LargeRules, Ranks, Recipe};

use crate::error::Result;
use crate::field::{FieldExt, FinitePrecisionField, Valuation};
use crate::kernel::{Arithmetic, Carries, Frame, with_balls};
use crate::options::Options;
use crate::poly::Sparse;
use crate::quotient::groebner::{self, Claim};
use crate::quotient::{NormalForm, Quotient, afford_normal_form};
use crate::request::{Attempt, Making, Stop};

/// The normal form, with up to `digits` significant digits.
///
/// # Errors
/// It requests digits if a pivot or a zero cannot be told, and a chart by [`LargeRules`].
pub fn normal_form<'a, F: FinitePrecisionField>(
    field: &F::Context,
    equations: &[Sparse<F>],
    digits: i64,
    recipe: Recipe<'a>,
) -> Making<'a, NormalForm<F>> {
    if const { F::PACKED }
        && recipe.large_rules == LargeRules::RequestChart
        && let Ranks::Quick(shadow) = recipe.ranks
        && shadow.is_regular()
        && let Some(outcome) =
            integral::normal_form(field, equations, digits, shadow, recipe).transpose()
    {
        return Making::done(outcome);
    }
    with_balls!(F, field, digits, |ring| {
        let making = quotient(ring, load(field, ring, equations), recipe);
        let (field, ring) = (field.clone(), ring.clone());
        making.then(move |quotient| Ok(NormalForm::new(&field, digits, &ring, quotient?)))
    })
}

/// Whether homogeneous equations have no projective solution: proven for every member of their
/// balls, or in floats numerically. `false` says only that this could not be shown.
pub fn has_only_the_origin<F: FinitePrecisionField>(
    field: &F::Context,
    equations: &[Sparse<F>],
    digits: i64,
    options: &Options,
) -> Attempt<bool> {
    let mut terms = equations.iter().flat_map(|f| &f.0);
    let variables = terms.next().map_or(0, |(monomial, _)| monomial.0.len());
    let shadow = origin::planner(field, equations, variables, options)?;
    with_balls!(F, field, digits, |ring| {
        let equations = load(field, ring, equations);
        origin::spans_a_degree(ring, equations, variables, shadow.as_deref(), options)
    })
}

/// The normal form modulo π of integral equations. `None` if it does not end soon, as it cannot if
/// their solutions there are infinitely many.
pub fn modulo_uniformizer<F: Valuation>(
    field: &F::Context,
    variables: usize,
    equations: &[Sparse<F>],
    options: &Options,
) -> Result<Option<NormalForm<F>>> {
    let mut residues = Vec::new();
    for f in equations {
        let mut residue = f.map(|c| c.with_precision(field, 1));
        residue.0.retain(|(_, c)| c.is_nonzero());
        residues.push(residue);
    }
    afford_normal_form(variables, &residues, options)?;
    with_balls!(F, field, 1, |ring| {
        let quotient =
            by_degrees::of_residues(ring, variables, load(field, ring, &residues), options)?;
        Ok(quotient.map(|quotient| NormalForm::new(field, 1, ring, quotient)))
    })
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

fn quotient<'a, A: Arithmetic>(
    ring: &A,
    equations: Vec<Sparse<A::Elem>>,
    recipe: Recipe<'a>,
) -> Making<'a, Quotient<A::Elem>> {
    let variables = recipe.variables;
    if let Ranks::Exact(shadow) | Ranks::Quick(shadow) = recipe.ranks
        && shadow.is_known_empty()
    {
        return Making::done(Ok(Quotient::empty(variables)));
    }
    if let Some(order) = recipe.groebner {
        let claim = match recipe.ranks {
            Ranks::Exact(_) | Ranks::Quick(_) => Claim::Checked,
            Ranks::Generic(_) | Ranks::Numerical => Claim::Unchecked,
        };
        let found = groebner::quotient(ring, variables, &equations, order, claim, recipe.options);
        return Making::done(found.map_err(Stop::from));
    }
    match (recipe.elimination, recipe.ranks) {
        (Elimination::ByDegrees, Ranks::Exact(shadow) | Ranks::Quick(shadow)) => {
            guided(ring, equations, shadow, recipe)
        }
        (Elimination::ByDegrees, _) => Making::done(by_degrees::of_balls(ring, equations, recipe)),
        (Elimination::Macaulay, _) => Making::done(by_macaulay::quotient(ring, equations, recipe)),
    }
}
