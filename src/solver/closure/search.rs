//! From the factors of the parametrizing polynomials to one member of each orbit.

use num_traits::{One, Zero};

use super::clusters::{cluster, remove_listed};
use super::inseparable;
use super::isolation::Centre;
use super::orbit::{Extension, Outer};
use super::parametrized::Parametrized;
use super::representative::{Powers, Representative, Valued, sort};
use crate::eigen::Status;
use crate::factor::{Factor, Factorization, Root};
use crate::field::{FieldExt, Valuation};
use crate::input::may_be_inseparable;
use crate::modular::shadow::LazySeparability;
use crate::options::Options;
use crate::request::{Attempt, Need, if_proven, too_few_digits};
use crate::solver::certify::hensel::{ALONE, Region};
use crate::solver::solutions::Solution;

/// Whether more digits can be had.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exactness {
    Exact,
    Approximate,
}

/// The search for the orbits at one working precision.
pub struct OrbitSearch<'a, K: Valued> {
    pub field: &'a K,
    /// No root of one is a root of another.
    pub parts: &'a [Parametrized<K::Element>],
    /// The working precision.
    pub digits: i64,
    pub input: Exactness,
    pub options: &'a Options,
}

impl<K: Valued> OrbitSearch<'_, K> {
    /// One member of each orbit outside the field. From approximate input those in the field come
    /// too, for [`account`](Self::account) to match with those that are listed.
    pub fn representatives(&self) -> Attempt<Vec<Representative<K>>> {
        let mut orbits = Vec::new();
        for (index, part) in self.parts.iter().enumerate() {
            let factorization = Factorization::new_with(&part.branch.polynomial, self.options)?;
            let factors = factorization.factors();
            for (done, factor) in factors.iter().enumerate() {
                self.options.report("orbits", done, Some(factors.len()))?;
                if self.input == Exactness::Approximate {
                    orbits.push(self.approximate(index, factor)?);
                } else if factor.degree() > 1 || part.frobenius > 1 {
                    let orbit = self.of_irreducible(index, factor)?;
                    orbits.extend((orbit.extension.degree() > 1).then_some(orbit));
                }
            }
        }
        Ok(orbits)
    }

    /// Checks that the `orbits` are just the so many roots `outside` the field, and sorts them. The
    /// others are `listed`, with their multiplicities.
    pub fn account(
        &self,
        orbits: &mut Vec<Representative<K>>,
        listed: &[(&[K::Element], usize)],
        outside: usize,
    ) -> Attempt<()> {
        if self.input == Exactness::Approximate {
            remove_listed(orbits, listed);
        }
        let count: usize = orbits.iter().map(Representative::count).sum();
        if count != outside || orbits.iter().any(|orbit| orbit.count() == 1) {
            return Need::Digits
                .request("the digits cannot place the roots outside the field; give more digits");
        }
        sort(orbits);
        Ok(())
    }

    /// Checks that no orbit of exact input needs an inseparable extension that its digits do not
    /// show. With so many roots `in_field`, the degrees then add up to that of the radical.
    pub fn require_whole_fields(
        &self,
        orbits: &[Representative<K>],
        in_field: usize,
        separability: LazySeparability<'_>,
    ) -> Attempt<()> {
        let mut multiplicities = orbits.iter().map(|orbit| orbit.solution.multiplicity);
        if !multiplicities.any(|m| may_be_inseparable(self.field, m)) {
            return Ok(());
        }
        let degrees: usize = orbits.iter().map(|orbit| orbit.extension.degree()).sum();
        if in_field + degrees != separability()?.radical_degree {
            return too_few_digits(None);
        }
        Ok(())
    }

    /// The finest claim that the digits prove: an orbit, a cluster in a field that its roots all
    /// hold, or one in the base.
    fn approximate(&self, index: usize, factor: &Factor<K>) -> Attempt<Representative<K>> {
        let part = &self.parts[index];
        if let Some(orbit) = if_proven(self.of_irreducible(index, factor))? {
            return Ok(orbit);
        }
        if let Some(root) = if_proven(self.root(factor))? {
            let extension = Extension::new(self.field, &root.field, root.embedding);
            let in_extension = cluster(part, factor.coefficients(), extension, &root.value);
            if let Some(orbit) = if_proven(in_extension)? {
                return Ok(orbit);
            }
        }
        let base = Extension::trivial(self.field);
        cluster(part, factor.coefficients(), base, &Outer::<K>::zero())
    }

    fn root(&self, factor: &Factor<K>) -> Attempt<Root<K>> {
        factor.root(self.digits, self.options)
    }

    fn of_irreducible(&self, index: usize, factor: &Factor<K>) -> Attempt<Representative<K>> {
        let part = &self.parts[index];
        if !factor.is_irreducible() {
            return too_few_digits(None);
        }
        let root = self.root(factor)?;
        let extension = Extension::new(self.field, &root.field, root.embedding.clone());
        let longest = self
            .parts
            .iter()
            .map(|part| part.branch.polynomial.len())
            .max();
        let powers = Powers::of(&root.value, longest.unwrap_or(0));
        let isolation = self.isolation(index, &extension, &root.value, &powers)?;
        let zero =
            Outer::<K>::zero().with_precision(&extension.field, extension.digits_for(self.digits));
        let value = |f: &Vec<_>| powers.value_of(extension.embed_all(f));
        let inverse = |x: Outer<K>| x.is_nonzero().then(|| Outer::<K>::one() / x);
        let Some(point) = part.branch.point_at(&root.value, &zero, value, inverse) else {
            return too_few_digits(None);
        };

        let multiplicity = part.multiplicity(factor.coefficients());
        let region = match &part.combination {
            _ if multiplicity > 1 => None,
            Some(combination) if part.frobenius == 1 => Some(Region::Form {
                weights: extension.embed_all(&combination.weights),
                frobenius: 1,
                value: root.value.clone(),
            }),
            _ => Some(Region::Coordinates),
        };
        let status = Status::of(multiplicity, Status::Multiple);
        let orbit = Representative {
            extension,
            solution: Solution::new(point, multiplicity, status),
            isolation,
            region,
        };
        if part.frobenius == 1 {
            return Ok(orbit);
        }
        self.frobenius_root(orbit, root, part.frobenius)
    }

    /// No other root of any part agrees with this one to more digits.
    fn isolation(
        &self,
        index: usize,
        extension: &Extension<K>,
        root: &Outer<K>,
        powers: &Powers<Outer<K>>,
    ) -> Attempt<i64> {
        let wanted = Outer::<K>::field_precision(&extension.field);
        let known = root.precision().unwrap_or(wanted);
        let centre = Centre {
            field: &extension.field,
            value: root,
            powers,
            digits: wanted.min(known),
        };
        let own = extension.embed_all(&self.parts[index].branch.polynomial);
        let mut isolation = centre.isolation_in(&own)?;
        for (other, part) in self.parts.iter().enumerate() {
            if other != index {
                let distance = centre.distance_to(&extension.embed_all(&part.branch.polynomial))?;
                isolation = isolation.max(distance);
            }
        }
        if known <= isolation {
            return too_few_digits(None);
        }
        Ok(isolation)
    }

    /// The orbit whose q-th power is given. An inseparable point takes part of its multiplicity
    /// into the degree of its field.
    fn frobenius_root(
        &self,
        powers: Representative<K>,
        root: Root<K>,
        q: u64,
    ) -> Attempt<Representative<K>> {
        let roots = inseparable::roots(&root.field, &powers.solution.point, q)?;
        if !powers.solution.multiplicity.is_multiple_of(roots.degree) {
            return too_few_digits(None);
        }
        let multiplicity = powers.solution.multiplicity / roots.degree;
        let extension = Extension::new(self.field, &roots.field, root.embedding);
        let status = Status::of(multiplicity, Status::Multiple);
        let isolation = powers.isolation.div_euclid(q as i64 / roots.degree as i64);
        Ok(Representative {
            extension,
            solution: Solution::new(roots.point, multiplicity, status),
            isolation: isolation.max(roots.first_new_digit.unwrap_or(ALONE)),
            region: powers.region,
        })
    }
}
