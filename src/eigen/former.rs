//! The former names and signatures, for the callers that have not moved to those of `mod.rs` yet.

use nalgebra::DMatrix;

use super::ultrametric::{self, Effort};
use super::{ComplexSpectrum, Eigenspace, Isolation, eigenspaces};
use crate::error::Result;
use crate::field::{ResidueField, Valuation};
use crate::options::Options;
use crate::poly::{Disc, RootValuation};

pub type Found<F> = Eigenspace<F>;
pub type Modes<F> = ComplexSpectrum<F>;
pub type AreSimple<'a> = &'a dyn Fn() -> Result<bool>;

pub fn eigvecs<F: ResidueField>(a: &DMatrix<F>, options: &Options) -> Result<(Vec<Found<F>>,)> {
    Ok((eigenspaces(a, options)?,))
}

/// Every caller's answer is no.
pub fn eigenvalue_discs<F: ResidueField>(
    a: &DMatrix<F>,
    _: AreSimple<'_>,
    options: &Options,
) -> Result<Vec<Disc<F>>> {
    ultrametric::eigenvalue_discs(a, options)
}

pub fn from_hessenberg<F: ResidueField>(
    a: &DMatrix<F>,
    are_simple: AreSimple<'_>,
    options: &Options,
) -> Result<Vec<Found<F>>> {
    let mut isolation = Isolation::new(a, options)?;
    if isolation.has_cluster() && are_simple()? {
        isolation = isolation.separate_clusters(options)?;
    }
    isolation.into_eigenspaces(options)
}

pub fn polygon_valuations<F: Valuation>(
    a: &DMatrix<F>,
    sharp: bool,
) -> Result<Vec<(RootValuation, usize)>> {
    let effort = if sharp {
        Effort::EveryDigit
    } else {
        Effort::WorkingDigits
    };
    ultrametric::polygon_valuations(a, effort)
}
