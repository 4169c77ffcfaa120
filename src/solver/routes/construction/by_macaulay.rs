//! The normal form from the Macaulay matrix, where its degree suffices.
//!
//! The true number of solutions says whether it does, so the answer is never wrong.

use super::by_degrees;
use super::recipe::{Ranks, Recipe};
use crate::error::{ErrorKind, Result};
use crate::kernel::Arithmetic;
use crate::options::Options;
use crate::poly::{Monomial, Sparse};
use crate::quotient::{Quotient, macaulay};
use crate::request::Attempt;

/// The matrix, its factors and its cokernel.
const COPIES_OF_THE_MATRIX: f64 = 4.0;

pub fn quotient<A: Arithmetic>(
    ring: &A,
    equations: Vec<Sparse<A::Elem>>,
    recipe: Recipe<'_>,
) -> Attempt<Quotient<A::Elem>> {
    let variables = recipe.variables;
    let degree = match recipe.options.macaulay_degree {
        Some(degree) => degree as usize,
        None => macaulay::bound(variables, &equations),
    };
    let entries = macaulay::entries(variables, &equations, degree);
    announce(degree, entries * ring.bytes() as f64, recipe.options)?;

    let basis = match recipe.ranks.shadow() {
        Some(shadow) => shadow.basis()?.to_vec(),
        None => by_degrees::of_balls(ring, equations.clone(), recipe)?.basis,
    };
    if basis.is_empty() {
        return match recipe.ranks {
            Ranks::Exact(_) | Ranks::Quick(_) | Ranks::Numerical => Ok(Quotient::empty(variables)),
            // A special member of the balls may have solutions, unless pivots prove otherwise.
            Ranks::Generic(_) => by_degrees::of_balls(ring, equations, recipe),
        };
    }
    let rank = match recipe.ranks.shadow() {
        Some(shadow) => shadow.macaulay_rank(degree),
        None => macaulay::numerical_rank(ring, variables, &equations, degree)?,
    };
    require_enough_degree(variables, degree, rank, &basis)?;
    Ok(macaulay::normal_form(
        ring,
        variables,
        &equations,
        degree,
        basis.len(),
    )?)
}

/// Reports a matrix of so many `bytes`, unless it would not fit in memory.
fn announce(degree: usize, bytes: f64, options: &Options) -> Result<()> {
    options.afford(COPIES_OF_THE_MATRIX * bytes, || {
        format!("the Macaulay matrix of degree {degree}")
    })?;
    options.report("Macaulay matrix", 0, None)
}

/// Refuses a `degree` unless the cokernel is the quotient, and its `basis` has a lower degree.
fn require_enough_degree(
    variables: usize,
    degree: usize,
    rank: usize,
    basis: &[Monomial],
) -> Result<()> {
    let solutions = basis.len();
    let cokernel = Monomial::count_up_to(variables, degree).round() as usize - rank;
    if cokernel == solutions && basis.iter().all(|monomial| monomial.degree() < degree) {
        return Ok(());
    }
    ErrorKind::Shape.refuse(format!(
        "the Macaulay matrix of degree {degree} gives no normal form: its cokernel has dimension \
         {cokernel}, and there are {solutions} solutions; the degree is too low or some solutions \
         lie at infinity, so use the default normal form"
    ))
}
