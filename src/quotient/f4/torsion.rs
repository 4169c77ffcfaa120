//! The polynomials that vanish on each component of positive dimension of an ideal I.
//!
//! Let P be the intersection of those primary components. Then P/I is the largest subspace of finite
//! dimension in the quotient that a random linear form ℓ sends into itself. As P has only finitely
//! many leading monomials that I lacks, the staircase bounds its degree, and linear algebra finds it.

use std::collections::BTreeSet;

use super::basis::{Basis, Multiple};
use super::sums::LazySums;
use crate::error::Result;
use crate::kernel::Mat;
use crate::lists::Listed;
use crate::options::Options;
use crate::poly::{FiniteField, Monomial, MonomialMap, Sparse};
use crate::quotient::echelon::Echelon;
use crate::random::Rng;

/// The matrix of ℓ, the linear forms, and a product of the two.
const MATRICES: usize = 3;

/// Members of the reduced Gröbner basis of P that generate it together with the `equations`. They are
/// the same for almost every prime. No equation may be zero, or have a term that is.
pub fn torsion<S: LazySums>(
    field: &FiniteField<S>,
    variables: usize,
    equations: &[Sparse<S::Elem>],
    rng: &mut Rng,
    options: &Options,
) -> Result<Vec<Sparse<S::Elem>>> {
    let ring = &field.ring;
    let mut groebner = Basis::new(field, variables, equations, options);
    groebner.complete(rng)?;
    let Some(degree) = highest_degree(&groebner, variables, options)? else {
        return Ok(Vec::new());
    };
    let is_low = |monomial: &Monomial| monomial.degree() <= degree + 1;
    let standard = standard_monomials(&groebner, variables, is_low, options)?;
    let count = standard.partition_point(|monomial| monomial.degree() <= degree);
    let bytes = (MATRICES * ring.bytes()) as f64 * count as f64 * standard.len() as f64;
    options.afford(bytes, || {
        format!("to look for isolated solutions among {count} monomials")
    })?;

    // The forms that vanish on P/I are the terms by which ℓ, ℓ², … exceed the degree.
    let weights = (0..variables).map(|_| field.random(rng)).listed();
    let form = groebner.keep(&Sparse::linear(field.random(rng), weights));
    let mut products = products(&groebner, ring, form, &standard, count, options)?;
    let mut forms = products.split_off(count);
    let all = (0..count).listed();
    let mut echelon = Echelon::empty(all.clone());
    while forms.cols > 0 {
        let known = echelon.pivots.len();
        options.report("isolated solutions", known, None)?;
        let reduced = echelon.reduce(ring, &all, forms.clone());
        echelon.absorb(ring, reduced, &mut |_, column| {
            column.iter().position(|c| !ring.is_zero(c))
        });
        let new = (0..forms.cols).filter(|j| echelon.pivots[known + j].is_some());
        forms = ring.multiply(products.view(), forms.select_cols(new).view());
        echelon.take_open();
    }

    // The pivots are the lowest monomials, so each other one leads a member of their kernel.
    let mut generators = Vec::new();
    for (row, &leading) in echelon.free.iter().enumerate() {
        if groebner.pairs.divisor(&standard[leading]).is_some() {
            continue;
        }
        let lower = echelon.sorted_pivots().into_iter();
        let term = |(pivot, j): (usize, usize)| {
            (standard[pivot].clone(), ring.neg(&echelon.matrix[(row, j)]))
        };
        let mut terms = lower.map(term).filter(|(_, c)| !ring.is_zero(c)).listed();
        terms.push((standard[leading].clone(), ring.one()));
        generators.push(Sparse(terms));
        groebner.adjoin(&generators[generators.len() - 1..]);
        groebner.complete(rng)?;
    }
    Ok(generators)
}

/// That of a standard monomial with only finitely many standard multiples.
fn highest_degree<S: LazySums>(
    groebner: &Basis<S>,
    variables: usize,
    options: &Options,
) -> Result<Option<usize>> {
    let leading = || groebner.pairs.leaders.iter().map(|leader| &leader.monomial);
    let bounds = (0..variables).map(|i| leading().map(|m| m.0[i]).max().unwrap_or(0));
    let bounds = bounds.listed();
    let is_in_box = |m: &Monomial| m.0.iter().zip(&bounds).all(|(e, bound)| e < bound);
    let is_cut_off = |m: &Monomial, i: usize| {
        leading().any(|leader| (0..variables).all(|j| j == i || leader.0[j] <= m.0[j]))
    };
    let standard = standard_monomials(groebner, variables, is_in_box, options)?;
    let mut highest_first = standard.iter().rev();
    let found = highest_first.find(|m| (0..variables).all(|i| is_cut_off(m, i)));
    Ok(found.map(Monomial::degree))
}

/// Those that are `wanted`, increasing. A divisor of one that is wanted must be so too.
fn standard_monomials<S: LazySums>(
    groebner: &Basis<S>,
    variables: usize,
    is_wanted: impl Fn(&Monomial) -> bool,
    options: &Options,
) -> Result<Vec<Monomial>> {
    let mut standard = Vec::new();
    let mut frontier = BTreeSet::from([Monomial::one(variables)]);
    while let Some(monomial) = frontier.pop_first() {
        if is_wanted(&monomial) && groebner.pairs.divisor(&monomial).is_none() {
            frontier.extend((0..variables).map(|i| monomial.times_variable(i)));
            standard.push(monomial);
            let count = standard.len() + frontier.len();
            options.report("standard monomials", standard.len(), None)?;
            let bytes = count as f64 * Monomial::bytes(variables);
            options.afford(bytes, || format!("over {count} standard monomials"))?;
        }
    }
    Ok(standard)
}

/// A row for each of the first `count` standard monomials: the normal form of its product with the
/// polynomial of the index `form`, which leads with the first variable.
fn products<S: LazySums>(
    groebner: &Basis<S>,
    ring: &S,
    form: usize,
    standard: &[Monomial],
    count: usize,
    options: &Options,
) -> Result<Mat<S::Elem>> {
    let multiple = |monomial: &Monomial| Multiple {
        leading: monomial.times_variable(0),
        polynomial: form,
    };
    let multiples = standard[..count].iter().map(multiple).listed();
    let matrix = groebner.matrix(&multiples, &MonomialMap::default())?;
    let places = matrix.monomials.iter().map(|m| standard.binary_search(m));
    let places = places.listed();
    let mut are_used = vec![false; places.len()];
    let mut products = ring.zeros(count, standard.len());
    for (i, row) in matrix.rows.iter().enumerate() {
        options.report("normal forms", i, Some(count))?;
        let reducers = &matrix.reducers;
        let vector = row.to_vector(&groebner.coefficients);
        let remainder = reducers.remainder(ring, &groebner.coefficients, &vector, &mut are_used);
        for (&column, value) in remainder.places.iter().zip(remainder.values) {
            let j = places[column as usize].expect("only standard monomials lack a reducer");
            products[(i, j)] = value;
        }
    }
    Ok(products)
}
