//! One member of an orbit over a field with a valuation, on its way to the answer.

use std::sync::Arc;

use super::orbit::{Extensible, Extension, Outer};
use crate::eigen::Status;
use crate::factor::{Embedding, FiniteResidues};
use crate::field::{ResidueField, Valuation};
use crate::lists::Arrange;
use crate::precision::{digits_to_tell_apart, truncate};
use crate::request::{Attempt, too_few_digits};
use crate::scalars::Eisenstein;
use crate::solver::certify::hensel::Region;
use crate::solver::solutions::Solution;

/// An extensible field with a valuation.
pub trait Valued: FiniteResidues + Extensible<Extension = Eisenstein<Self::Unramified>> {}

impl<K: FiniteResidues + Extensible<Extension = Eisenstein<K::Unramified>>> Valued for K {}

impl<K: Valued> Extension<K> {
    /// The `field` over `base`, whose unramified part is that of the `embedding`.
    pub(super) fn new(base: &K, field: &K::Extension, embedding: Embedding<K>) -> Self {
        let residues = embedding.field().galois_field();
        let ramification_index = field.degree();
        let residue_degree = residues.degree() / base.galois_field().degree();
        let digits = ramification_index as i64 * base.digits();
        let field = Outer::<K>::field_with_precision(field, digits);
        let generator = embedding.generator(base.digits());
        let generator = generator.filter(|_| residue_degree > 1);
        Self {
            field: field.clone(),
            ramification_index,
            residue_degree,
            modulus: (residue_degree > 1).then(|| residues.to_string()),
            generator: generator.map(|a| field.embed(&a)),
            eisenstein: (ramification_index > 1).then(|| field.polynomial()),
            origin: (base.clone(), embedding.image_of_generator().to_vec()),
            embedding: Arc::new(move |xs| {
                let unramified = embedding.map(xs);
                unramified.iter().map(|x| field.embed(x)).collect()
            }),
        }
    }

    /// The base itself.
    pub(super) fn trivial(base: &K) -> Self {
        let embedding = Embedding::identity(base);
        Self::new(base, &Eisenstein::trivial(embedding.field()), embedding)
    }

    /// So many digits of the base, in those of this field.
    pub(super) fn digits_for(&self, digits: i64) -> i64 {
        self.ramification_index as i64 * digits
    }
}

/// Proven balls around a solution or a cluster, in its field.
pub struct Representative<K: Valued> {
    pub extension: Extension<K>,
    pub solution: Solution<Outer<K>>,
    /// No other solution agrees with this one to more digits, in every coordinate.
    pub isolation: i64,
    /// Where it is the only solution. `None` if the Jacobian is singular there, or may be.
    pub region: Option<Region<Outer<K>>>,
}

impl<K: Valued> Representative<K> {
    /// How many solutions its orbit stands for.
    pub fn count(&self) -> usize {
        self.extension.degree() * self.solution.multiplicity
    }

    pub fn is_cluster(&self) -> bool {
        self.solution.status == Status::Cluster
    }

    /// The digits of the field, and more where those would not tell it from another solution.
    pub fn wanted_digits(&self) -> i64 {
        Outer::<K>::field_precision(&self.extension.field).max(self.isolation + 1)
    }

    /// Leaves just the wanted digits.
    pub fn cut_to_precision(&mut self) -> Attempt<()> {
        let digits = self.wanted_digits();
        truncate(&mut self.solution.point, &self.extension.field, digits)
    }
}

/// For each of some `points` of the base, digits that tell it from all the `orbits`. It is equally
/// far from every member of one, whose isolation is raised to that distance.
pub fn digits_apart_from<K: Valued>(
    orbits: &mut [Representative<K>],
    points: &[&[K::Element]],
) -> Attempt<Vec<i64>> {
    let mut digits = vec![0; points.len()];
    for orbit in orbits {
        let member = orbit.solution.point();
        let e = orbit.extension.digits_for(1);
        let embedded = orbit.extension.embed_all(&points.concat());
        for (digits, point) in digits.iter_mut().zip(embedded.chunks(member.len())) {
            let Some(needed) = digits_to_tell_apart(point, member, e) else {
                return too_few_digits(None);
            };
            *digits = (*digits).max((needed + e - 1) / e);
            orbit.isolation = orbit.isolation.max(needed - 1);
        }
    }
    Ok(digits)
}

/// By degree, the unramified first.
pub fn sort<K: Valued>(orbits: &mut [Representative<K>]) {
    orbits.arrange_by_key(|orbit| {
        let extension = &orbit.extension;
        let point = orbit.solution.point.iter();
        let valuations: Vec<_> = point.map(Valuation::valuation_bound).collect();
        (extension.degree(), extension.ramification_index, valuations)
    });
}

/// A number with its powers, at which many polynomials are evaluated.
pub struct Powers<F>(Vec<F>);

impl<F: ResidueField> Powers<F> {
    /// The first `count` of them, from 1 on.
    pub fn of(x: &F, count: usize) -> Self {
        let mut powers = vec![F::one()];
        for k in 1..count {
            powers.push(powers[k - 1].clone() * x.clone());
        }
        Self(powers)
    }

    /// The value of a polynomial. Unlike Horner's rule this multiplies only by its coefficients,
    /// which in a large extension is far cheaper if they come from the base.
    pub fn value_of(&self, polynomial: Vec<F>) -> F {
        let mut sum = F::zero();
        for (c, power) in polynomial.into_iter().zip(&self.0) {
            sum = sum + c * power.clone();
        }
        sum
    }
}
