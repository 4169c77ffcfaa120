//! Adapters for the callers of `Setup`. When they are gone, delete this file and rename
//! `NormalForm::compute_radical` to `radical`.

use super::{NormalForm, Radical};
use crate::eigen::eigenvalue_discs;
use crate::error::Result;
use crate::field::{Field, FinitePrecisionField, ResidueField};
use crate::options::Options;
use crate::poly::Disc;
use crate::request::{Attempt, Stop};
use crate::shadow::Multiplicities;
use crate::solver::require_finite as _;

/// The first argument of `NormalForm::radical`: a count, or formerly the multiplicities.
pub trait DistinctRoots {
    type Output<F: FinitePrecisionField>;
    fn radical<F: FinitePrecisionField>(self, form: &NormalForm<F>, q: u64) -> Self::Output<F>;
}

impl DistinctRoots for usize {
    type Output<F: FinitePrecisionField> = Attempt<Radical<F>>;

    fn radical<F: FinitePrecisionField>(self, form: &NormalForm<F>, q: u64) -> Self::Output<F> {
        form.compute_radical(self, q)
    }
}

impl DistinctRoots for &Multiplicities {
    type Output<F: FinitePrecisionField> = Result<[NormalForm<F>; 2]>;

    fn radical<F: FinitePrecisionField>(self, form: &NormalForm<F>, q: u64) -> Self::Output<F> {
        let radical = form.compute_radical(self.distinct_roots(), q);
        let Radical { whole, reduced } = radical.map_err(Stop::into_error)?;
        Ok([whole, reduced])
    }
}

impl<F: FinitePrecisionField> NormalForm<F> {
    pub(crate) fn radical<D: DistinctRoots>(&self, distinct: D, frobenius: u64) -> D::Output<F> {
        distinct.radical(self, frobenius)
    }
}

/// The q of [`Multiplicities::frobenius`], and discs that tell apart the q-th powers of the
/// distinct roots of the monic `polynomial` that lie in the field.
#[allow(dead_code)]
pub fn distinct_roots<F: ResidueField>(
    field: &F::Context,
    digits: i64,
    polynomial: &[F],
    multiplicities: &Multiplicities,
    options: &Options,
) -> Result<(u64, Vec<Disc<F>>)> {
    let frobenius = multiplicities.frobenius(field.characteristic());
    let form = NormalForm::of_polynomial(field, digits, polynomial);
    let [_, reduced] = form.radical(multiplicities, frobenius)?;
    let discs = eigenvalue_discs(&reduced.variable(0), &|| Ok(false), options)?;
    Ok((frobenius, discs))
}
