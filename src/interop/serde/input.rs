//! Systems and matrices that belong to no field. Each is text, which its reader checks.

use std::collections::HashMap;

use super::require;
use crate::error::Result;
use crate::input::{ExactMatrix, Storage, System};

/// The row and the column of an entry.
type Place = (usize, usize);

stored_as! {
    "System", System, |x| { text: String = x.to_string(), has_decimals: bool = x.has_decimals }
        => system(&text, has_decimals);
    "ExactMatrix", ExactMatrix,
        |a| {
            shape: (usize, usize) = a.shape(), places: Option<Vec<Place>> = listed_places(a),
            entries: Option<String> = entries(a), inexact: bool = a.inexact,
            tolerance: Option<String> = a.tolerances.first().map(|(_, x)| format!("{x:e}"))
        }
        => matrix(shape, places, entries).and_then(|a| measured(a, inexact, tolerance));
}

fn system(text: &str, has_decimals: bool) -> Result<System> {
    let mut system: System = text.parse()?;
    system.has_decimals = has_decimals;
    Ok(system)
}

/// Those of a sparse matrix, whose zeros might not fit in memory.
fn listed_places(a: &ExactMatrix) -> Option<Vec<Place>> {
    let Storage::Listed(entries) = &a.storage else {
        return None;
    };
    let mut places: Vec<_> = entries.keys().copied().collect();
    places.sort_unstable();
    (a.shape().0 > 0 && a.shape().1 > 0).then_some(places)
}

/// The matrix, or the row of its listed entries. No reader takes an empty one.
fn entries(a: &ExactMatrix) -> Option<String> {
    let (rows, columns) = a.shape();
    let (places, length) = match listed_places(a) {
        Some(places) => (places, usize::MAX),
        None => {
            let all = (0..rows * columns).map(|k| (k / columns, k % columns));
            (all.collect(), columns)
        }
    };
    (!places.is_empty()).then(|| a.written(&places, length))
}

fn matrix(
    shape: (usize, usize),
    places: Option<Vec<Place>>,
    entries: Option<String>,
) -> Result<ExactMatrix> {
    let written = match &entries {
        Some(text) => text.parse()?,
        None => ExactMatrix::from_fn(0, 0, |_, _| 0),
    };
    if places.is_none() && entries.is_some() {
        return require(written.shape() == shape).map(|()| written);
    }
    require(places.is_some() || shape.0 == 0 || shape.1 == 0)?;
    let places = places.unwrap_or_default();
    let is_inside = |&(i, j): &Place| i < shape.0 && j < shape.1;
    require(written.shape() == (places.len().min(1), places.len()))?;
    require(places.iter().all(is_inside) && places.is_sorted_by(|a, b| a < b))?;

    let mut listed = HashMap::new();
    for (k, place) in places.into_iter().enumerate() {
        if let Some((entry, line)) = written.storage.entry(0, k) {
            listed.insert(place, (entry.into_owned(), line));
        }
    }
    let storage = Storage::Listed(listed);
    Ok(ExactMatrix::new(
        written.vocabulary,
        shape,
        storage,
        written.fingerprint,
    ))
}

fn measured(mut a: ExactMatrix, inexact: bool, tolerance: Option<String>) -> Result<ExactMatrix> {
    a.inexact = inexact;
    match tolerance {
        Some(text) => a.tolerance(text.parse().unwrap_or(f64::NAN)),
        None => Ok(a),
    }
}
