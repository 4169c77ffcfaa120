//! The eigenvalues of an exact matrix over a field with a valuation.

use nalgebra::DMatrix;

use super::question::Setting;
use crate::eigen::{Eigen, eigenvalue_discs};
use crate::error::Result;
use crate::field::{Field, FieldExt, ResidueField, power};
use crate::input::{may_be_inseparable, require_separable};
use crate::kernel::Frame;
use crate::linalg::{Nullspace, Scaling, balanced, lifted, minus_scalar, working_polynomial};
use crate::lists::Listed;
use crate::modular::shadow::Multiplicities;
use crate::options::Options;
use crate::poly::{RootValuation, tally};
use crate::precision::{require_digits, separating_digits};
use crate::quotient::NormalForm;
use crate::random::Rng;
use crate::request::{Attempt, too_few_digits};

/// [`Eigen::new_with`], in a basis that suits a graded matrix.
///
/// At one flat precision such a matrix may need the sum of its slopes in digits. The similarity that
/// its equilibration suggests gives it those slopes for singular values, and then the largest will do.
pub fn in_graded_basis<F: ResidueField>(a: &DMatrix<F>, setting: &Setting<F>) -> Attempt<Eigen<F>> {
    let Setting { field, options, .. } = *setting;
    let Some(exponents) = grading(a, field)? else {
        return Ok(Eigen::new_with(a, options)?);
    };
    let graded = balanced(a.clone(), field, &exponents);
    let graded = lifted(&graded, field, Frame::of(graded.as_slice())?.precision);
    let mut eigen = Eigen::new_with(&graded, options)?;
    let lost = digits_of_denominators(&graded)?;
    eigen.unscale_vectors(&exponents, field)?;
    // A·v = λ·v then holds to the digits that v has.
    for x in eigen.pairs.iter_mut().flat_map(|pair| &mut pair.vector) {
        if let Some(digits) = x.precision() {
            *x = x.truncated(field, digits - lost);
        }
    }
    Ok(eigen)
}

/// The exponents of that similarity, if the field's own digits have failed and those of `a` would.
fn grading<F: ResidueField>(a: &DMatrix<F>, field: &F::Context) -> Result<Option<Vec<i64>>> {
    let frame = Frame::of(a.as_slice())?;
    if frame.precision <= F::field_precision(field) {
        return Ok(None);
    }
    let scaling = Scaling::of_bounds(&a.map(|x| if x.is_nonzero() { x } else { F::zero() }));
    let sum_of_slopes = -scaling.total() - frame.exponent * a.nrows() as i64;
    let pairs = scaling.rows.iter().zip(&scaling.columns);
    let exponents = pairs.map(|(row, column)| (column - row).div_euclid(2));
    Ok((sum_of_slopes > frame.digits()).then(|| exponents.listed()))
}

/// The eigenvalues, once each cluster is proven to be one point.
pub fn distinct_eigenvalues<F: ResidueField>(
    a: &DMatrix<F>,
    setting: &Setting<F>,
    options: &Options,
) -> Attempt<Eigen<F>> {
    with_points_for_clusters(a, Eigen::new_with(a, options)?, setting)
}

/// The same, from what `a` gave.
pub fn with_points_for_clusters<F: ResidueField>(
    a: &DMatrix<F>,
    eigen: Eigen<F>,
    setting: &Setting<F>,
) -> Attempt<Eigen<F>> {
    digits_of_eigenvalues(&eigen, setting.field, &[])?;
    let repeats: usize = eigen
        .eigenvalues
        .iter()
        .map(|value| value.multiplicity - 1)
        .sum();
    if repeats == 0 {
        return Ok(eigen);
    }
    let multiplicities = setting.shadow.get()?.multiplicities();
    let distinct = multiplicities.distinct_roots();
    if repeats > a.nrows() - distinct {
        return too_few_digits(None);
    }
    // With as many balls as distinct eigenvalues and none outside, there is nothing left to prove.
    if eigen.outside_field() > 0 || eigen.eigenvalues.len() != distinct {
        require_points(a, &eigen, &multiplicities, setting)?;
    }
    require_in_field(a, &eigen, &multiplicities, setting)?;
    with_whole_eigenspaces(a, eigen)
}

/// A cluster is one point if it lies in the disc of a single root of the radical of χ.
fn require_points<F: ResidueField>(
    a: &DMatrix<F>,
    eigen: &Eigen<F>,
    multiplicities: &Multiplicities,
    setting: &Setting<F>,
) -> Attempt<()> {
    let form = quotient_by_chi(a, setting.field)?;
    let frobenius = multiplicities.frobenius(setting.field.characteristic());
    let radical = form.radical(multiplicities.distinct_roots(), frobenius)?;
    let discs = eigenvalue_discs(&radical.reduced.variable(0), setting.options)?;
    for cluster in eigen
        .eigenvalues
        .iter()
        .filter(|value| value.multiplicity > 1)
    {
        let image = power(&cluster.value, frobenius);
        if !discs.iter().any(|disc| disc.isolates(&image)) {
            return too_few_digits(None);
        }
    }
    Ok(())
}

/// An inseparable eigenvalue may agree with an element of the field to any number of digits.
fn require_in_field<F: ResidueField>(
    a: &DMatrix<F>,
    eigen: &Eigen<F>,
    multiplicities: &Multiplicities,
    setting: &Setting<F>,
) -> Attempt<()> {
    let doubtful = eigen
        .eigenvalues
        .iter()
        .filter(|x| may_be_inseparable(setting.field, x.multiplicity));
    let points = doubtful.map(|x| std::slice::from_ref(&x.value)).listed();
    if points.is_empty() {
        return Ok(());
    }
    let count = setting
        .shadow
        .separability(setting.options)?
        .inseparable_roots;
    if count == 0 {
        return Ok(());
    }
    let form = quotient_by_chi(a, setting.field)?;
    let mut rng = Rng::with_seed(setting.seed ^ form.digits as u64);
    require_separable(&form, multiplicities, &points, count, &mut rng)
}

fn quotient_by_chi<F: ResidueField>(a: &DMatrix<F>, field: &F::Context) -> Result<NormalForm<F>> {
    let digits = 2 * Frame::of(a.as_slice())?.digits();
    let chi = working_polynomial(a)?;
    Ok(NormalForm::of_polynomial(field, digits, &chi))
}

/// The centre of a defective eigenvalue is less accurate than the matrix, so its eigenspace is the
/// nullspace to the digits of its ball, and not to those of the matrix.
fn with_whole_eigenspaces<F: ResidueField>(a: &DMatrix<F>, eigen: Eigen<F>) -> Attempt<Eigen<F>> {
    let mut whole = Eigen::none(eigen.order);
    whole.valuations = eigen.valuations;
    for (owner, eigenvalue) in eigen.eigenvalues.into_iter().enumerate() {
        match eigen.pairs.iter().find(|pair| pair.owner == owner) {
            Some(pair) if eigenvalue.multiplicity == 1 => {
                let vector = DMatrix::from_columns(std::slice::from_ref(&pair.vector));
                whole.push(eigenvalue, &pair.value, &vector);
            }
            _ => {
                let value = eigenvalue.value.clone();
                let nullspace = Nullspace::new(&minus_scalar(a, &value))?;
                whole.push(eigenvalue, &value, nullspace.basis());
            }
        }
    }
    Ok(whole)
}

/// What cannot be told from zero is zero, once there is no more of it than the shadow counts.
pub fn recognize_zeros(
    valuations: &mut Vec<(RootValuation, usize)>,
    in_shadow: impl FnOnce() -> Result<usize>,
) -> Attempt<()> {
    let mut zeros = 0;
    for (valuation, count) in valuations.iter_mut() {
        if !matches!(valuation, RootValuation::Exactly(_)) {
            *valuation = RootValuation::Infinite;
            zeros += *count;
        }
    }
    if zeros > 0 && zeros != in_shadow()? {
        return too_few_digits(None);
    }
    *valuations = tally(valuations.iter().copied());
    Ok(())
}

/// Leaves the digits of `field`, and more where those would not tell two eigenvalues apart, or
/// are fewer than the `least` of an eigenvalue.
pub fn cut_to_precision<F: ResidueField>(
    eigen: &mut Eigen<F>,
    a: &DMatrix<F>,
    field: &F::Context,
    least: &[i64],
) -> Attempt<()> {
    let digits = digits_of_eigenvalues(eigen, field, least)?;
    for (eigenvalue, &digits) in eigen.eigenvalues.iter_mut().zip(&digits) {
        eigenvalue.value = eigenvalue.value.truncated(field, digits);
    }
    let lost = digits_of_denominators(a)?;
    for pair in &mut eigen.pairs {
        let digits = digits[pair.owner];
        pair.value = pair.value.truncated(field, digits);
        if eigen.eigenvalues[pair.owner].multiplicity == 1 {
            require_digits(pair.vector.as_slice(), digits + lost)?;
        }
        for x in &mut pair.vector {
            *x = x.truncated(field, digits + lost);
        }
    }
    Ok(())
}

/// A·v loses as many digits as A has in its denominators.
pub fn digits_of_denominators<F: ResidueField>(a: &DMatrix<F>) -> Result<i64> {
    Ok(-Frame::of(a.as_slice())?.exponent.min(0))
}

fn digits_of_eigenvalues<F: ResidueField>(
    eigen: &Eigen<F>,
    field: &F::Context,
    least: &[i64],
) -> Attempt<Vec<i64>> {
    let eigenvalues = eigen.eigenvalues.iter();
    let points = eigenvalues.map(|x| std::slice::from_ref(&x.value)).listed();
    separating_digits(&points, F::field_precision(field), least)
}
