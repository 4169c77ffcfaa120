//! What a few small cuts show of the dimension, before any normal form in all the unknowns.
//!
//! A random affine subspace of dimension k meets a set of codimension k, and none of a higher one.
//! A common factor makes the codimension 1, so a line finds it. By Krull's theorem m equations
//! leave no component of codimension above m, so a system that misses a subspace of dimension m has
//! no solution at all. Where the cuts would be large, a Gröbner basis may be small, and goes first.

use super::finiteness::{FinitenessRace, HEAD_START};
use crate::error::{Error, ErrorKind, Result};
use crate::kernel::{NEGLIGIBLE, Residues};
use crate::linalg::{Pivoting, WorkingQr};
use crate::options::Options;
use crate::poly::{FiniteField, Monomial, Sparse};
use crate::quotient::f4::LazySums;
use crate::quotient::{afford_normal_form, bezout};
use crate::random::Rng;

/// Past this degree even a line is dear, and it is tried only where it may settle the dimension.
const HIGHEST_DEGREE_ON_A_LINE: usize = 1000;

/// Past this Bézout number a cut may take minutes, and is not worth waiting for.
const MOST_SOLUTIONS_OF_A_CUT: f64 = 6000.0;

/// In more unknowns even the pairs of a Gröbner basis are dear.
const MOST_UNKNOWNS_FOR_A_BASIS: usize = 64;

/// How often the matrix of the linear equations is held during its elimination.
const COPIES: f64 = 3.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    NoSolution,
    /// There are enough equations for finitely many solutions.
    Open,
}

/// Settles a system with too few equations, or with a common factor. No term may be zero.
///
/// # Errors
/// If it shows that there are infinitely many solutions.
pub fn test_dimension<S: LazySums>(
    field: &FiniteField<S>,
    variables: usize,
    equations: &[Sparse<S::Elem>],
    options: &Options,
) -> Result<Verdict> {
    let Some(free) = free_unknowns(&field.ring, variables, equations, options)? else {
        return Ok(Verdict::NoSolution);
    };
    let nonlinear: Vec<_> = equations.iter().filter(|f| f.degree() > 1).collect();
    let count = nonlinear.len();
    let are_few = count < free.len();
    if count == 0 || equations.len() == 1 {
        return match free.len() - count {
            0 => Ok(Verdict::Open),
            dimension => Err(Error::positive_dimension(dimension)),
        };
    }
    let is_large = bezout(nonlinear.iter().copied()) > MOST_SOLUTIONS_OF_A_CUT;
    let mut race = FinitenessRace::new(field, variables, options);
    if (are_few || is_large) && variables <= MOST_UNKNOWNS_FOR_A_BASIS {
        race.enter(equations);
    }
    if is_large {
        race.give(HEAD_START)?;
    }
    let is_too_high = |f: &&Sparse<_>| f.degree() > HIGHEST_DEGREE_ON_A_LINE;
    // In a plane a line costs as much as the leading forms, which will tell the same.
    let is_plane = free.len() == 2 && !is_large;
    if !are_few && (is_plane || nonlinear.iter().any(is_too_high)) {
        return Ok(Verdict::Open);
    }

    let has_origin = equations.iter().all(|Sparse(f)| f[0].0.degree() > 0);
    // Only on the solutions of linear equations can the others vanish everywhere.
    let first = usize::from(free.len() == variables);
    let last = if are_few { count } else { 1 };
    for kept in first..free.len().min(last + 1) {
        let dimension = free.len() - kept;
        if are_few && has_origin && kept == count {
            return Err(Error::positive_dimension(dimension));
        }
        if has_origin && is_large && kept > 1 {
            return Err(of_dimension_at_least(free.len() - count));
        }
        let cut = on_subspace(field, variables, equations, free.split_at(kept), options)?;
        if race.is_consistent(cut)? {
            return Err(Error::positive_dimension(dimension));
        }
    }
    Ok(if are_few {
        Verdict::NoSolution
    } else {
        Verdict::Open
    })
}

fn of_dimension_at_least(dimension: usize) -> Error {
    ErrorKind::PositiveDimension.because(format!(
        "the system has infinitely many solutions, a set of dimension {dimension} or more; \
         add equations, or give values to some variables"
    ))
}

/// The unknowns in terms of which the linear equations give the others, if they are consistent.
fn free_unknowns<S: Residues>(
    ring: &S,
    variables: usize,
    equations: &[Sparse<S::Elem>],
    options: &Options,
) -> Result<Option<Vec<usize>>> {
    let linear: Vec<_> = equations.iter().filter(|f| f.degree() <= 1).collect();
    let entries = linear.len() * (variables + 1);
    options.afford(COPIES * (entries * ring.bytes()) as f64, || {
        format!("{} linear equations", linear.len())
    })?;
    let mut matrix = ring.zeros(linear.len(), variables + 1);
    for (row, Sparse(terms)) in linear.into_iter().enumerate() {
        for (monomial, c) in terms {
            matrix[(row, monomial.first_variable().unwrap_or(variables))] = c.clone();
        }
    }
    // The constants come last, and so get a pivot only if the other columns do not span them.
    let mut factors = WorkingQr::up_to_rank(ring, matrix, Pivoting::Largest, NEGLIGIBLE);
    let mut free = factors.columns.split_off(factors.rank);
    free.sort_unstable();
    Ok((free.pop() == Some(variables)).then_some(free))
}

/// The `equations`, and more that make the unknowns that are `cut` random affine functions of those
/// that are `kept`.
fn on_subspace<S: Residues>(
    field: &FiniteField<S>,
    variables: usize,
    equations: &[Sparse<S::Elem>],
    (kept, cut): (&[usize], &[usize]),
    options: &Options,
) -> Result<Vec<Sparse<S::Elem>>> {
    let terms = cut.len() * (kept.len() + 2);
    options.afford(terms as f64 * Monomial::bytes(variables), || {
        format!("{} hyperplanes", cut.len())
    })?;
    // The hyperplanes must be independent of the forms that the search draws.
    let mut rng = Rng::with_seed(!field.prime);
    let one = Monomial::one(variables);
    let mut system = equations.to_vec();
    for &unknown in cut {
        let mut terms = vec![(one.clone(), field.random(&mut rng))];
        for &variable in kept.iter().chain([&unknown]).rev() {
            terms.push((one.times_variable(variable), field.random(&mut rng)));
        }
        system.push(Sparse(terms));
    }
    afford_normal_form(variables, &system, options)?;
    Ok(system)
}
