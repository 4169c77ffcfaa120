//! The parametrization in balls of one polynomial: its square-free factors.

use crate::field::{Field, FieldExt, ResidueField};
use crate::kernel::Plain;
use crate::numbers::nth_root;
use crate::poly::{Branch, Dense, Parametrization, horner};
use crate::request::{Attempt, Need, too_few_digits};
use crate::solver::certify::hensel::Candidate;
use crate::solver::reduce::Exact;

/// That of an `exact` polynomial, whose `coefficients` are given to so many `digits`.
pub fn of_square_free_factors<F: ResidueField>(
    exact: &Exact,
    field: &F::Context,
    coefficients: &[F],
    digits: i64,
) -> Attempt<Parametrization<Vec<F>>> {
    if exact.separability()?.inseparable_roots > 0 {
        return Need::Route.request("an inseparable root needs the radical");
    }
    let prime = field.characteristic();
    let mut lengths = exact.shadow.lengths_of_remainders()?.iter().copied();
    let length = &mut |f: &[F]| {
        let leads = |&length: &usize| length == 0 || f.get(length - 1).is_some_and(F::is_nonzero);
        lengths.next().filter(leads)
    };
    let root = |c: &F| nth_root(c, u32::try_from(prime).ok()?).ok();

    // The integers of a derivative must not be what limits its digits.
    let ring = Plain::with_digits(field, 2 * digits);
    let monic = Dense(&ring).monic(coefficients.to_vec());
    let Some(factors) = Dense(&ring).square_free_factors(&monic, prime as usize, length, &root)
    else {
        return too_few_digits(None);
    };
    let branch = |(factor, multiplicity): (Vec<F>, usize)| {
        let degree = factor.len() - 1;
        Branch::of_roots(factor, degree, multiplicity)
    };
    let branches = factors.into_iter().map(branch).collect();
    Ok(Parametrization { branches })
}

/// Requests digits unless the `roots` of one `factor` are told from those of `all` the others.
/// Newton's iteration on their product would otherwise wander.
pub fn require_apart<F: ResidueField>(
    roots: &[Candidate<F>],
    factor: &Branch<Vec<F>>,
    all: &Parametrization<Vec<F>>,
) -> Attempt<()> {
    let mut others = all
        .branches
        .iter()
        .filter(|other| other.multiplicity != factor.multiplicity);
    let misses = |f: &[F]| {
        roots
            .iter()
            .all(|root| horner(f, &root.point[0]).is_nonzero())
    };
    if factor.multiplicity > 1 || others.all(|other| misses(&other.polynomial)) {
        return Ok(());
    }
    too_few_digits(None)
}
