//! The eigenvalues of a written matrix over R and C, by estimates: for rounded input, and for
//! floats that do not widen.

use nalgebra::DMatrix;
use num_traits::Zero;

use super::question::{Setting, ill_conditioned};
use crate::eigen::{ComplexSpectrum, Eigen, Eigenpair, Eigenvalue, Group};
use crate::error::Result;
use crate::field::{ArchimedeanField, Cx, Field, FinitePrecisionField, FloatField, Norm, rounded};
use crate::kernel::NEGLIGIBLE;
use crate::modular::shadow::{MatrixShadow, Multiplicities};
use crate::precision::{narrowed, tolerance};
use crate::request::Attempt;

/// An eigenvalue may have so many times the tolerance, as its estimate is the more cautious.
const TOLERANCES_OF_AN_EIGENVALUE: f64 = 8.0;

/// What an eigenspace sends to zero may be so many bits larger than the error of its eigenvalue.
const BITS_OF_MARGIN: f64 = 4.0;

/// The eigenvalues of exact input, if they repeat as the shadow's do and are accurate.
pub fn distinct_eigenvalues<W: ArchimedeanField, F: ArchimedeanField>(
    a: &DMatrix<W>,
    setting: &Setting<F>,
) -> Attempt<Eigen<F>> {
    let shadow = setting.shadow.get()?;
    let spectrum = ComplexSpectrum::new(a, setting.options)?;
    let mut groups = spectrum.groups()?;
    if !repeat_as_in(&groups, shadow) {
        return ill_conditioned();
    }
    narrow_multiple_groups(&mut groups, spectrum.rounding());
    recognize_zero(&mut groups, shadow.zero_eigenvalues())?;

    let allowed = Norm::new(TOLERANCES_OF_AN_EIGENVALUE) * tolerance::<F>(setting.field);
    let mut noise = NEGLIGIBLE;
    for group in &groups {
        let is_in_field = !F::IS_REAL || group.mean.im.is_zero();
        if is_in_field && group.radius > allowed * group.mean.norm() {
            return ill_conditioned();
        }
        if group.multiplicity > 1 {
            noise = noise.max(group.radius.log(2.0));
        }
    }
    // An eigenvector must still be one to the rounding of the floats.
    let noise = noise.min(spectrum.rounding().log(2.0)) + BITS_OF_MARGIN;
    Ok(in_field(a, &spectrum, &groups, noise, setting.field)?)
}

pub fn repeat_as_in<T>(groups: &[Group<T>], shadow: &dyn MatrixShadow) -> bool {
    Multiplicities::new(groups.iter().map(|group| group.multiplicity)) == shadow.multiplicities()
}

/// The members of a multiple eigenvalue scatter by a root of the rounding, and their mean far less.
fn narrow_multiple_groups<T: FloatField>(groups: &mut [Group<T>], rounding: Norm) {
    let largest = groups
        .iter()
        .map(|group| group.mean.norm())
        .fold(rounding, Norm::max);
    let error_of_mean = (rounding * largest).sqrt();
    for group in groups {
        if group.multiplicity > 1 && error_of_mean < group.radius {
            group.radius = error_of_mean;
        }
    }
}

/// Makes the smallest group exactly zero, if the shadow has so many `zeros`.
fn recognize_zero<T: FloatField>(groups: &mut [Group<T>], zeros: usize) -> Attempt<()> {
    if zeros == 0 {
        return Ok(());
    }
    let size = |group: &Group<T>| group.mean.norm().log(2.0);
    match groups.iter_mut().min_by(|a, b| size(a).total_cmp(&size(b))) {
        Some(smallest) if smallest.multiplicity == zeros => {
            smallest.mean = Cx::zero();
            smallest.radius = Norm::ZERO;
            Ok(())
        }
        _ => ill_conditioned(),
    }
}

/// The groups that lie in `field`, with their vectors. In an eigenspace, sizes up to `noise` count
/// as zero.
fn in_field<W: ArchimedeanField, F: ArchimedeanField>(
    a: &DMatrix<W>,
    spectrum: &ComplexSpectrum<W>,
    groups: &[Group<W::Real>],
    noise: f64,
    field: &F::Context,
) -> Result<Eigen<F>> {
    if const { W::IS_REAL && !F::IS_REAL } {
        narrowed_eigen(spectrum.eigen(&a.map(|x| x.parts()), groups, noise)?, field)
    } else {
        narrowed_eigen(spectrum.eigen(a, groups, noise)?, field)
    }
}

pub fn narrowed_eigen<W: ArchimedeanField, F: ArchimedeanField>(
    eigen: Eigen<W>,
    field: &F::Context,
) -> Result<Eigen<F>> {
    let mut narrow = Eigen::none(eigen.order);
    for eigenvalue in eigen.eigenvalues {
        let rounding = field.epsilon() * eigenvalue.value.norm();
        narrow.eigenvalues.push(Eigenvalue {
            value: rounded(&eigenvalue.value.parts(), field)?,
            multiplicity: eigenvalue.multiplicity,
            status: eigenvalue.status,
            vector: None,
            error: eigenvalue.error.map(|error| error.max(rounding)),
            ball: None,
        });
    }
    for pair in eigen.pairs {
        narrow.pairs.push(Eigenpair {
            value: rounded(&pair.value.parts(), field)?,
            vector: narrowed(pair.vector.as_slice(), field)?.into(),
            owner: pair.owner,
        });
    }
    Ok(narrow)
}
