//! The keys of a solution and of an eigenvalue.

use super::element::{Element, ball_list, list, matrix};
use super::value::{Keys, Value};
use crate::eigen::{Eigen, Eigenvalue, JointEigen, JointEigenvalue, Status};
use crate::linalg::Rank;
use crate::lists::Listed;
use crate::poly::RootValuation;
use crate::solver::Solution;

pub fn solution_keys<F: Element>(solution: &Solution<F>) -> Keys {
    let mut keys = vec![("point", list(solution.point()))];
    if let Some(balls) = solution.balls() {
        keys.push(("balls", ball_list::<F>(balls)));
    }
    keys.extend(root_keys(solution.multiplicity(), solution.status()));
    keys.push(("certified", Value::Flag(solution.is_certified())));
    if let Some(residual) = solution.residual_norm() {
        keys.push(("residual", F::error_value(residual)));
    }
    if let Some(errors) = solution.error_norms() {
        let errors = errors.iter().copied().map(F::error_value);
        keys.push(("errors", Value::List(errors.listed())));
    }
    if let Some(point) = solution.rational() {
        keys.push(("rational", Value::texts(point)));
    }
    keys
}

pub fn eigenvalue_keys<F: Element>(eigenvalue: &Eigenvalue<F>) -> Keys {
    let mut keys = vec![("value", eigenvalue.value().to_value())];
    if let Some(ball) = eigenvalue.ball() {
        keys.push(("ball", F::ball_value(ball)));
    }
    keys.extend(root_keys(eigenvalue.multiplicity(), eigenvalue.status()));
    if let Some(error) = eigenvalue.error_norm() {
        keys.push(("error", F::error_value(error)));
    }
    keys
}

pub fn eigen_keys<F: Element>(eigen: &Eigen<F>) -> Keys {
    let mut eigenvalues = Vec::new();
    for eigenvalue in eigen.eigenvalues() {
        eigenvalues.push(Value::Record(eigenvalue_keys(eigenvalue)));
    }

    let mut pairs = Vec::new();
    for pair in eigen.pairs() {
        pairs.push(Value::Record(vec![
            ("value", pair.value().to_value()),
            ("vector", list(pair.vector())),
        ]));
    }

    let mut keys = vec![
        ("eigenvalues", Value::List(eigenvalues)),
        ("outside_field", Value::Count(eigen.outside_field())),
        ("pairs", Value::List(pairs)),
    ];
    if let Some(valuations) = F::valuations(eigen) {
        keys.push(("valuations", valuation_records(valuations)));
    }
    keys
}

pub fn joint_eigenvalue_keys<F: Element>(point: &JointEigenvalue<F>) -> Keys {
    let mut keys = vec![("values", list(point.values()))];
    keys.extend(point.balls().map(|balls| ("balls", ball_list::<F>(balls))));
    keys.extend(root_keys(point.multiplicity(), point.status()));
    if let Some(errors) = point.error_norms() {
        let errors = errors.iter().copied().map(F::error_value);
        keys.push(("errors", Value::List(errors.listed())));
    }
    keys.push(("vectors", matrix(&point.vectors().transpose())));
    keys
}

pub fn joint_keys<F: Element>(joint: &JointEigen<F>) -> Keys {
    let records = joint.eigenvalues().iter().map(joint_eigenvalue_keys);
    vec![
        (
            "eigenvalues",
            Value::List(records.map(Value::Record).listed()),
        ),
        ("outside_field", Value::Count(joint.outside_field())),
    ]
}

pub fn valuation_records(valuations: &[(RootValuation, usize)]) -> Value {
    let mut records = Vec::new();
    for (valuation, multiplicity) in valuations {
        records.push(Value::Record(vec![
            ("valuation", Value::text(valuation)),
            ("multiplicity", Value::Count(*multiplicity)),
        ]));
    }
    Value::List(records)
}

pub fn root_keys(multiplicity: usize, status: Status) -> Keys {
    vec![
        ("multiplicity", Value::Count(multiplicity)),
        ("status", Value::text(status)),
    ]
}

/// Puts the orbits after the count of their roots.
pub fn insert_orbits(keys: &mut Keys, records: Vec<Value>) {
    let count = keys.iter().position(|(key, _)| *key == "outside_field");
    let place = count.map_or(keys.len(), |place| place + 1);
    keys.insert(place, ("orbits", Value::List(records)));
}

/// Gives each root in the field, and then each orbit, the next of the `classes` over Q.
pub fn name_classes(keys: &mut Keys, classes: Vec<usize>) {
    let mut classes = classes.into_iter().map(|k| ("over_q", Value::Count(k)));
    for (key, value) in keys {
        if let ("solutions" | "eigenvalues" | "orbits", Value::List(roots)) = (*key, value) {
            for root in roots {
                if let Value::Record(keys) = root {
                    keys.extend(classes.next());
                }
            }
        }
    }
}

pub fn rank_keys(rank: Rank) -> Keys {
    vec![
        ("rank", Value::Count(rank.count())),
        ("rank_certain", Value::Flag(rank.is_certain())),
    ]
}
