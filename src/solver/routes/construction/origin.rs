//! The proof that homogeneous equations vanish only at the origin.
//!
//! That is so if their ideal holds every monomial of some degree, and then it does at Macaulay's
//! bound. The proof needs only lower bounds of ranks: a pivot that is told from zero is one for
//! every member of the balls, and a relation that has none can be left out.

use super::by_degrees::all_relations;
use crate::error::{ErrorKind, Result};
use crate::field::{Field, FinitePrecisionField};
use crate::kernel::Arithmetic;
use crate::lists::Listed;
use crate::modular::shadow::{Guide, Shadow, generic_shadow};
use crate::options::Options;
use crate::poly::Sparse;
use crate::quotient::geometry::spare_relations;
use crate::quotient::{Border, Echelon, Pivots, macaulay};
use crate::request::Attempt;

/// A shadow that says which few relations to build, if the equations are as many as the variables.
/// All such systems that vanish only at the origin have the same ranks, those of a random one.
pub fn planner<F: FinitePrecisionField>(
    field: &F::Context,
    equations: &[Sparse<F>],
    variables: usize,
    options: &Options,
) -> Result<Option<Box<dyn Shadow>>> {
    if equations.len() != variables {
        return Ok(None);
    }
    let exact = equations.iter().map(|f| f.map(F::exact_value)).listed();
    let mut rng = options.rng();
    match generic_shadow(field.characteristic(), variables, &exact, options, &mut rng) {
        Err(error) if error.kind() == ErrorKind::PositiveDimension => Ok(None),
        shadow => shadow.map(Some),
    }
}

/// Whether the multiples of homogeneous equations are shown to span all forms of some degree.
pub fn spans_a_degree<A: Arithmetic>(
    ring: &A,
    equations: Vec<Sparse<A::Elem>>,
    variables: usize,
    planner: Option<&dyn Shadow>,
    options: &Options,
) -> Attempt<bool> {
    let bound = macaulay::bound(variables, &equations);
    let mut guide = planner.map(Shadow::guide);
    let mut border = Border::new(ring, variables, equations);
    while border.advance(options)? && border.degree() <= bound {
        let echelon = match &mut guide {
            Some(guide) => planned_relations(&border, &mut **guide, options)?,
            None => Some(all_relations(&border, Pivots::AtLeast, options)?),
        };
        let Some(echelon) = echelon else {
            return Ok(false);
        };
        border.close(&echelon);
        if border.levels.last().is_empty() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The relations that a `guide` asks for, if they have all the pivots that it expects.
fn planned_relations<A: Arithmetic>(
    border: &Border<A>,
    guide: &mut dyn Guide,
    options: &Options,
) -> Result<Option<Echelon<A::Elem>>> {
    let plan = guide.plan(options)?;
    let commutators = plan.commutators(spare_relations(
        &border.ring,
        plan.needed.len(),
        plan.definitions,
    ));
    let echelon = border.relations(&commutators, Pivots::AtLeast, options)?;
    let are_expected = guide.follow(&echelon.pivot_monomials(), &[]).is_ok();
    Ok(are_expected.then_some(echelon))
}
