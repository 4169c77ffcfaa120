//! The search for the few commutators that span all the relations of one degree.
//!
//! Most commutators depend on the others. Those that a random linear form, zero on the relations so
//! far, also sends to zero are skipped without being built.

use std::collections::BTreeMap;

use crate::error::Result;
use crate::kernel::{Mat, Residues};
use crate::options::Options;
use crate::poly::FiniteField;
use crate::quotient::{Border, Commutator, Echelon, Slot, Table};
use crate::random::Rng;

/// How many commutators are built at a time at first. It doubles while most of them are needed.
const FIRST_WIDTH: usize = 16;

/// The relations of one degree, and where they come from.
#[derive(Clone)]
pub struct Relations<E> {
    pub echelon: Echelon<E>,
    /// With the generators, these commutators span all relations.
    pub needed: Vec<Commutator>,
    /// How many of them each define a candidate of their own.
    pub definitions: usize,
    /// All the other commutators.
    pub spare: Vec<Commutator>,
}

/// The relations of the degree that `border` has opened.
pub fn search<S: Residues>(
    field: &FiniteField<S>,
    border: &Border<S>,
    rng: &mut Rng,
    options: &Options,
) -> Result<Relations<S::Elem>> {
    let ring = &field.ring;
    let (support, generators) = border.first_relations(options)?;
    let mut echelon = Echelon::empty(support.clone());
    absorb(ring, &mut echelon, &support, generators);

    // The shuffle is the same for every prime, and so then is the rounding of the field's run.
    let mut waiting = border.commutators();
    options.rng().shuffle(&mut waiting);
    let mut batch = take_definitions(&border.quotient.table, &mut waiting);
    let definitions = batch.len();
    let mut width = FIRST_WIDTH;
    let mut needed = Vec::new();
    let mut spare = Vec::new();
    loop {
        let mut relations = Mat::with_rows(support.len());
        border.append_commutators(&batch, &support, &mut relations);
        let pivots = absorb(ring, &mut echelon, &support, relations);
        if 2 * pivots.iter().flatten().count() > batch.len() {
            width *= 2;
        }
        for (commutator, pivot) in batch.drain(..).zip(pivots) {
            match pivot {
                Some(_) => needed.push(commutator),
                None => spare.push(commutator),
            }
        }
        if waiting.is_empty() {
            break;
        }

        let form = random_annihilator(field, &echelon, border.quotient.basis.len(), rng);
        let composites = compose_with_variables(border, &form);
        while batch.len() < width
            && let Some(commutator) = waiting.pop()
        {
            if annihilates(border, &composites, commutator) {
                spare.push(commutator);
            } else {
                batch.push(commutator);
            }
        }
        if batch.is_empty() {
            break;
        }
    }
    Ok(Relations {
        echelon,
        definitions: definitions.min(needed.len()),
        needed,
        spare,
    })
}

/// Adds `relations` on the monomials `support`, and gives the pivot of each that was independent:
/// its highest monomial.
fn absorb<S: Residues>(
    ring: &S,
    echelon: &mut Echelon<S::Elem>,
    support: &[usize],
    relations: Mat<S::Elem>,
) -> Vec<Option<usize>> {
    let before = echelon.pivots.len();
    let reduced = echelon.reduce(ring, support, relations);
    echelon.absorb(ring, reduced, &mut |_, column| {
        column.iter().rposition(|c| !ring.is_zero(c))
    });
    let pivots = echelon.pivots[before..].to_vec();
    echelon.take_open();
    pivots
}

/// A random linear form on so many `monomials` that vanishes on the relations of `echelon`.
fn random_annihilator<S: Residues>(
    field: &FiniteField<S>,
    echelon: &Echelon<S::Elem>,
    monomials: usize,
    rng: &mut Rng,
) -> Vec<S::Elem> {
    let ring = &field.ring;
    let mut form = vec![ring.zero(); monomials];
    let mut free_values = Vec::new();
    for &monomial in &echelon.free {
        form[monomial] = field.random(rng);
        free_values.push(form[monomial].clone());
    }
    for (pivot, j) in echelon.sorted_pivots() {
        form[pivot] = ring.neg(&ring.dot(echelon.matrix.col(j), &free_values));
    }
    form
}

/// For each variable x, the linear form b ↦ form(x·b), where the commutators need it.
fn compose_with_variables<S: Residues>(border: &Border<S>, form: &[S::Elem]) -> Vec<Vec<S::Elem>> {
    let Border { ring, quotient, .. } = border;
    let factors = border.levels.factors(&quotient.table);
    let mut composites = vec![Vec::new(); quotient.variables()];
    for variable in border.levels.active(&quotient.table) {
        let products = &quotient.table.products[variable];
        let mut composite = vec![ring.zero(); products.len()];
        for &b in &factors {
            composite[b] = quotient.pair(ring, form, products[b]);
        }
        composites[variable] = composite;
    }
    composites
}

/// Whether the linear form with these `composites` vanishes on a commutator.
fn annihilates<S: Residues>(
    border: &Border<S>,
    composites: &[Vec<S::Elem>],
    Commutator { b, i, j }: Commutator,
) -> bool {
    let Border { ring, quotient, .. } = border;
    let products = &quotient.table.products;
    let first = quotient.pair(ring, &composites[i], products[j][b]);
    let second = quotient.pair(ring, &composites[j], products[i][b]);
    ring.is_zero(&ring.sub(&first, &second))
}

/// Takes out, for each candidate that can have one, a commutator that defines it as a variable
/// times a rule. In the order of their candidates these are all but triangular.
///
/// The variable is the last that will do: it takes the most basis elements to basis elements, so
/// its product is the cheapest, and holds the fewest other candidates.
fn take_definitions(table: &Table, waiting: &mut Vec<Commutator>) -> Vec<Commutator> {
    let mut definitions = BTreeMap::new();
    for commutator in std::mem::take(waiting) {
        let Some((candidate, variable)) = defined_candidate(table, commutator) else {
            waiting.push(commutator);
            continue;
        };
        match definitions.get(&candidate) {
            Some(&(best, _)) if best >= variable => waiting.push(commutator),
            _ => {
                let replaced = definitions.insert(candidate, (variable, commutator));
                waiting.extend(replaced.map(|(_, commutator)| commutator));
            }
        }
    }
    let chosen = definitions.into_values();
    chosen.map(|(_, commutator)| commutator).collect()
}

/// The candidate that is one half of a commutator, and the variable that the other half has times
/// a rule.
fn defined_candidate(table: &Table, Commutator { b, i, j }: Commutator) -> Option<(usize, usize)> {
    for (outer, inner) in [(i, j), (j, i)] {
        if let Slot::Basis(factor) = table.products[inner][b]
            && let Slot::Basis(candidate) = table.products[outer][factor]
        {
            return Some((candidate, inner));
        }
    }
    None
}
