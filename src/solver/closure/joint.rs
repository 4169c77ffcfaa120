//! The joint eigenvalues outside a field with a valuation: those at the orbits of a linear combination.

use nalgebra::DMatrix;

use super::eigenvalues::{Found, orbits};
use super::orbit::{AllJointEigenvalues, InClosure, JointOrbit};
use super::representative::Valued;
use crate::eigen::{Eigen, Eigenvalue, Family, JointEigen, JointPoints};
use crate::error::Result;
use crate::field::Valuation;
use crate::input::ExactMatrix;
use crate::lists::Listed;
use crate::options::Options;
use crate::questions::{
    Inquiry, Joint, blocks, checked_entries, cut_points, digits_of_denominators, exact_points,
};
use crate::request::{Attempt, Stop};

/// For a family that stands side by side in a `stack`.
pub fn of_written<K: Valued>(
    stack: &ExactMatrix,
    field: &K,
    options: &Options,
) -> Result<AllJointEigenvalues<K>> {
    let entries = checked_entries::<K, Joint>(stack, field, options)?;
    let order = entries.rows;
    let in_closure = |list, orbits| InClosure {
        in_field: JointEigen::in_order(list, order),
        orbits,
    };
    if order == 0 {
        return Ok(in_closure(Vec::new(), Vec::new()));
    }
    let inquiry = Inquiry::<_, Joint>::new(stack, &entries, field, options);
    let rng = &mut options.rng();
    if let Some(stack) = inquiry.approximate_matrix()? {
        let family = Family::new(blocks(&stack), options)?;
        let JointPoints {
            list,
            combination,
            eigen,
            ..
        } = JointPoints::best(&family, options)?;
        let found = orbits(&combination, &eigen, field, None, rng, options);
        let (found, _) = found.map_err(Stop::into_error)?;
        let orbits = found
            .into_iter()
            .map(|found| at_orbit(&family, &combination, found, options));
        return Ok(in_closure(
            list,
            orbits.collect::<Attempt<_>>().map_err(Stop::into_error)?,
        ));
    }

    let setting = &inquiry.setting;
    inquiry.climb(|stack| {
        let (family, points) = exact_points(stack, setting)?;
        let JointPoints {
            mut list,
            combination,
            eigen,
            ..
        } = points;
        let (found, least) = orbits(&combination, &eigen, field, Some(setting), rng, options)?;
        // Two points differ in some value where their combinations do, but for the scale.
        let scale = family.exponents.iter().copied().fold(0, i64::max);
        let wanted = least
            .iter()
            .fold(field.digits(), |most, digits| most.max(digits + scale));
        let lost = digits_of_denominators(stack)?;
        cut_points(&mut list, field, wanted, lost)?;

        let mut orbits = Vec::new();
        for found in found {
            let shown = found.0.eigenvalue.value.precision().unwrap_or(0);
            let mut orbit = at_orbit(&family, &combination, found, options)?;
            let JointOrbit {
                extension,
                eigenvalue,
            } = &mut orbit;
            let wanted = shown + extension.digits_for(scale);
            cut_points(
                std::slice::from_mut(eigenvalue),
                &extension.field,
                wanted,
                extension.digits_for(lost),
            )?;
            orbits.push(orbit);
        }
        Ok(in_closure(list, orbits))
    })
}

/// The point of the `family` where its `combination` has the eigenvalue of an orbit.
fn at_orbit<K: Valued>(
    family: &Family<K::Element>,
    combination: &DMatrix<K::Element>,
    (orbit, value): Found<K>,
    options: &Options,
) -> Attempt<JointOrbit<K>> {
    let extension = orbit.extension;
    let embedded = Family {
        field: extension.field.clone(),
        matrices: family
            .matrices
            .iter()
            .map(|a| extension.embed_matrix(a))
            .listed(),
        exponents: family
            .exponents
            .iter()
            .map(|&e| extension.digits_for(e))
            .listed(),
        digits: extension.digits_for(family.digits),
        lost_bits: 0.0,
    };
    let mut eigen = Eigen::none(combination.nrows());
    eigen.eigenvalues.push(Eigenvalue {
        value,
        ..orbit.eigenvalue
    });
    let combination = extension.embed_matrix(combination);
    let eigenvalue = JointPoints::new(&embedded, combination, eigen, options)?
        .list
        .remove(0);
    Ok(JointOrbit {
        extension,
        eigenvalue,
    })
}
