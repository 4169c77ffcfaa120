//! The normal form degree by degree, with the ranks of a shadow or with numerical ones.

use std::mem::replace;
use std::ops::ControlFlow;

use super::recipe::{LargeRules, Ranks, Recipe};
use crate::error::Result;
use crate::kernel::Arithmetic;
use crate::modular::shadow::{Guide, Shadow};
use crate::options::Options;
use crate::poly::Sparse;
use crate::quotient::geometry::{
    is_proven_nonzero, leaves_the_integers, proves_nonzero, spare_relations,
};
use crate::quotient::{
    Border, Echelon, Eliminated, Pivots, Quotient, macaulay, require_finite, undecided, unlucky,
};
use crate::random::Rng;
use crate::request::{Attempt, Making, Need};

/// How many times over a relation is held during its elimination.
const COPIES_OF_A_RELATION: f64 = 3.0;

/// A random coefficient is a sum of so many powers of π, as a small characteristic has few
/// integers. Each is weighted by an integer up to this height.
const RANDOM_POWERS: i64 = 4;
const RANDOM_HEIGHT: i64 = 1000;

/// For approximate input.
pub fn of_balls<A: Arithmetic>(
    ring: &A,
    equations: Vec<Sparse<A::Elem>>,
    recipe: Recipe<'_>,
) -> Attempt<Quotient<A::Elem>> {
    let Some(shadow) = recipe.ranks.shadow() else {
        return Ok(numerical(ring, &equations, recipe)?);
    };
    let quotient = guided(ring, equations.clone(), shadow, recipe).finish()?;
    // A pivot of floats may be noise. Solutions would show it when they are checked, but here there
    // is none to check.
    if quotient.basis.is_empty()
        && !proves_nonzero(ring)
        && !numerical(ring, &equations, recipe)?.basis.is_empty()
    {
        return Err(undecided().into());
    }
    Ok(quotient)
}

/// At each degree the shadow says which relations to build and how many pivots they have, the field
/// chooses the pivots, and the shadow says which entries are then zero.
pub fn guided<'a, A: Arithmetic>(
    ring: &A,
    equations: Vec<Sparse<A::Elem>>,
    shadow: &'a dyn Shadow,
    recipe: Recipe<'a>,
) -> Making<'a, Quotient<A::Elem>> {
    let options = recipe.options;
    let is_quick = matches!(recipe.ranks, Ranks::Quick(_));
    let (mut guide, eliminated) = if is_quick {
        (shadow.quick_guide(), Eliminated::AsCombinations)
    } else {
        (shadow.guide(), Eliminated::AsRelations)
    };
    let knows_lower_terms = !(is_quick && shadow.is_regular());
    let mut border = Border::new(ring, recipe.variables, equations).with(eliminated);
    Making::new(move || {
        if !border.advance(options)? {
            let nothing = Quotient::empty(recipe.variables);
            return Ok(ControlFlow::Break(replace(&mut border.quotient, nothing)));
        }
        let ring = &border.ring;
        let plan = guide.plan(options)?;
        let commutators =
            plan.commutators(spare_relations(ring, plan.needed.len(), plan.definitions));
        let mut echelon = border.relations(&commutators, Pivots::Known(&plan.ranks), options)?;
        let is_graded = !border.has_fallen() && !plan.falls();
        if recipe.large_rules == LargeRules::RequestChart
            && is_graded
            && leaves_the_integers(ring, &echelon.matrix.data)
        {
            return Need::Chart.request("the normal form is not integral in this chart");
        }
        let first = if knows_lower_terms {
            0
        } else {
            border.levels.last().start
        };
        restore_zeros(ring, &mut echelon, first, &mut *guide)?;
        let work = border.work(&echelon);
        border.close(&echelon);
        Ok(ControlFlow::Continue(work))
    })
}

/// Tells the `guide` the pivots, and makes exactly zero what it says is zero, from the monomial
/// `first` on.
fn restore_zeros<A: Arithmetic>(
    ring: &A,
    echelon: &mut Echelon<A::Elem>,
    first: usize,
    guide: &mut dyn Guide,
) -> Result<()> {
    let skipped = echelon.free.partition_point(|&monomial| monomial < first);
    let zeros = guide.follow(&echelon.pivot_monomials(), &echelon.free[skipped..])?;
    for (k, &(_, j)) in echelon.sorted_pivots().iter().enumerate() {
        let relation = &mut echelon.matrix.col_mut(j)[skipped..];
        for (row, &is_zero) in zeros[k].iter().enumerate() {
            if !is_zero {
                continue;
            }
            if is_proven_nonzero(ring, ring.size(&relation[row])) {
                return Err(unlucky());
            }
            relation[row] = ring.zero();
        }
    }
    Ok(())
}

/// Every relation is built, and what cannot be told from zero is zero.
fn numerical<A: Arithmetic>(
    ring: &A,
    equations: &[Sparse<A::Elem>],
    recipe: Recipe<'_>,
) -> Result<Quotient<A::Elem>> {
    let variables = recipe.variables;
    let options = recipe.options;
    // Past Macaulay's bound the solutions may be infinitely many, and the work would never end.
    let last_usual_degree = if equations.len() < variables {
        0
    } else {
        macaulay::bound(variables, equations) + 1
    };
    let mut is_finite = false;
    let mut border = Border::new(ring, variables, equations.to_vec());
    while border.advance(options)? {
        if !is_finite && border.degree() > last_usual_degree {
            let mut rng = options.rng();
            require_finite(
                variables,
                equations,
                || random_coefficient(ring, &mut rng),
                |cut| is_consistent(ring, cut, recipe),
            )?;
            is_finite = true;
        }
        let echelon = all_relations(&border, Pivots::Numerical, options)?;
        border.close(&echelon);
    }
    Ok(border.quotient)
}

/// For balls of one digit. Their pivots are units, and all else is zero in the residue field.
pub fn of_residues<A: Arithmetic>(
    ring: &A,
    variables: usize,
    equations: Vec<Sparse<A::Elem>>,
    options: &Options,
) -> Result<Option<Quotient<A::Elem>>> {
    // A small field has too few hyperplanes to tell the dimension by.
    let last_degree = 2 * macaulay::bound(variables, &equations) + 2;
    let mut border = Border::new(ring, variables, equations);
    while border.advance(options)? {
        if border.degree() > last_degree {
            return Ok(None);
        }
        let echelon = all_relations(&border, Pivots::AtLeast, options)?;
        border.close(&echelon);
    }
    Ok(Some(border.quotient))
}

/// Whether equations with finitely many solutions have any, by numerical ranks.
fn is_consistent<A: Arithmetic>(
    ring: &A,
    equations: Vec<Sparse<A::Elem>>,
    recipe: Recipe<'_>,
) -> Result<bool> {
    let mut border = Border::new(ring, recipe.variables, equations);
    while border.advance(recipe.options)? {
        let echelon = all_relations(&border, Pivots::Numerical, recipe.options)?;
        border.close(&echelon);
    }
    Ok(!border.quotient.basis.is_empty())
}

/// The relations of the degree at hand, from every commutator.
pub fn all_relations<A: Arithmetic>(
    border: &Border<A>,
    pivots: Pivots<'_>,
    options: &Options,
) -> Result<Echelon<A::Elem>> {
    let commutators = border.commutators();
    let count = commutators.len();
    let bytes_each = border.quotient.basis.len() * border.ring.bytes();
    let bytes = COPIES_OF_A_RELATION * count as f64 * bytes_each as f64;
    let what = || format!("the {count} relations of an approximate system");
    options.afford(bytes, what)?;
    border.relations(&commutators, pivots, options)
}

fn random_coefficient<A: Arithmetic>(ring: &A, rng: &mut Rng) -> A::Elem {
    let mut sum = ring.zero();
    for exponent in 0..RANDOM_POWERS {
        let weight = ring.integer(rng.integer(-RANDOM_HEIGHT..RANDOM_HEIGHT));
        sum = ring.add(&sum, &ring.rescaled(&weight, exponent));
    }
    sum
}
