//! Eigenvalues that their errors do not tell apart.

use std::cmp::Ordering;

use num_traits::{One, Zero};

use crate::eigen::spectrum::{Eigenvalue, Status};
use crate::field::{ArchimedeanField, Cx, FloatField, Norm};
use crate::lists::Arrange;

/// An error is an estimate, so two values count as apart only at this many times their errors.
const SAFETY_FACTOR: f64 = 2.0;

/// Eigenvalues that their errors do not tell apart, or one alone.
pub struct Group<T> {
    pub mean: Cx<T>,
    pub multiplicity: usize,
    /// How far from the mean its members may lie.
    pub radius: Norm,
}

impl<T> Group<T> {
    /// This group as an answer, with its mean as this `value` of the field.
    pub fn eigenvalue<F: ArchimedeanField>(&self, value: F) -> Eigenvalue<F> {
        Eigenvalue {
            value,
            multiplicity: self.multiplicity,
            status: Status::of(self.multiplicity, Status::Cluster),
            vector: None,
            error: Some(self.radius),
            ball: None,
        }
    }
}

/// The sets of indices below `count` that `touch` connects.
pub fn overlapping(count: usize, touch: impl Fn(usize, usize) -> bool) -> Vec<Vec<usize>> {
    connected_components(count, &touch)
}

fn connected_components(count: usize, touch: &dyn Fn(usize, usize) -> bool) -> Vec<Vec<usize>> {
    let mut components = Vec::new();
    let mut unvisited: Vec<_> = (0..count).rev().collect();
    while let Some(first) = unvisited.pop() {
        let mut component = vec![first];
        let mut next = 0;
        while let Some(&member) = component.get(next) {
            component.extend(unvisited.extract_if(.., |&mut other| touch(member, other)));
            next += 1;
        }
        components.push(component);
    }
    components
}

/// The groups of the eigenvalues of a matrix over `F`, ordered by their real parts.
pub fn group_by_errors<F: ArchimedeanField>(
    field: &F::Context,
    values: &[Cx<F::Real>],
    errors: &[Norm],
) -> Vec<Group<F::Real>> {
    let components = overlapping(values.len(), |i, j| {
        values[i].distance(&values[j]) <= Norm::new(SAFETY_FACTOR) * errors[i].plus(errors[j])
    });
    let mut groups = Vec::new();
    for members in components {
        let count = F::Real::from_f64(&F::reals(field), members.len() as f64);
        let sum = members
            .iter()
            .fold(Cx::zero(), |sum, &i| sum + values[i].clone());
        let mut mean = sum.times_real(&(F::Real::one() / count));
        if F::IS_REAL && holds_a_conjugate(&members, values, errors) {
            mean.im = Zero::zero();
        }
        let reaches = members
            .iter()
            .map(|&i| values[i].distance(&mean).plus(errors[i]));
        let radius = reaches.fold(Norm::ZERO, Norm::max);
        groups.push(Group {
            mean,
            multiplicity: members.len(),
            radius,
        });
    }
    groups.arrange_by(|a, b| {
        let order = (&a.mean.re, &a.mean.im).partial_cmp(&(&b.mean.re, &b.mean.im));
        order.unwrap_or(Ordering::Equal)
    });
    groups
}

/// Whether one of the `members` cannot be told from the conjugate of one.
fn holds_a_conjugate<T: FloatField>(members: &[usize], values: &[Cx<T>], errors: &[Norm]) -> bool {
    members.iter().any(|&i| {
        let mut distances = members
            .iter()
            .map(|&j| values[i].distance(&values[j].conj()));
        distances.any(|distance| distance <= Norm::new(SAFETY_FACTOR) * errors[i])
    })
}
