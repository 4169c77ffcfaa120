//! The question A·v = λ·B·v, for the two side by side.

use nalgebra::DMatrix;

use super::discs::as_eigenvalues;
use super::eigen_in_balls::{
    cut_to_precision, digits_of_denominators, distinct_eigenvalues, recognize_zeros,
};
use super::eigen_in_floats::narrowed_eigen;
use super::eigenvectors::{ProvenEigenvalue, adopt_pairs, rounded_eigen};
use super::kernels::{blocks, with_kernels};
use super::measured::{Measured, unless};
use super::prover::MatrixProver;
use super::question::{Question, Setting};
use super::spectrum::recognize_multiples;
use crate::eigen::{Eigenpair, GeneralizedEigen, Status};
use crate::enclosure::ball::{Gaussian, Goal, LongBall};
use crate::enclosure::matrices::perturbation::largest;
use crate::enclosure::matrices::{Cluster, joined};
use crate::error::{ErrorKind, Result};
use crate::field::{ArchimedeanField, FinitePrecisionField, Rational, ResidueField};
use crate::input::Members;
use crate::linalg::multiply;
use crate::lists::Listed;
use crate::modular::shadow::Layout;
use crate::options::Options;
use crate::request::{Attempt, Stop, too_few_digits};
use crate::scalars::LongReals;

/// The shifts σ that are tried, in sixteenths of ‖A‖/‖B‖.
const SHIFTS: [i32; 3] = [11, -7, 29];

pub struct Pencil;

impl Question for Pencil {
    type Answer<F: FinitePrecisionField> = GeneralizedEigen<F>;
    const HAS_SQUARE_FACTORS: bool = false;
    const LEAVES_THE_REALS: bool = true;

    fn answer<F: FinitePrecisionField>(
        stack: &DMatrix<F>,
        _: Layout,
        options: &Options,
    ) -> Result<Self::Answer<F>> {
        match &blocks(stack)[..] {
            [a, b] => GeneralizedEigen::new_with(a, b, options),
            _ => Ok(GeneralizedEigen::all_infinite(0)),
        }
    }

    fn narrowed<W: ArchimedeanField, F: ArchimedeanField>(
        GeneralizedEigen { finite, infinite }: Self::Answer<W>,
        field: &F::Context,
    ) -> Result<Self::Answer<F>> {
        let finite = narrowed_eigen(finite, field)?;
        Ok(GeneralizedEigen { finite, infinite })
    }

    fn in_balls<F: ResidueField>(
        stack: &DMatrix<F>,
        setting: &Setting<F>,
    ) -> Attempt<Self::Answer<F>> {
        let Setting {
            field,
            options,
            entries,
            ..
        } = *setting;
        let infinite = setting.shadow.get()?.zero_eigenvalues();
        let of_quotient = |quotient: &DMatrix<F>| {
            let mut eigen = distinct_eigenvalues(quotient, setting, options)?;
            recognize_multiples(&mut eigen, setting)?;
            Ok(eigen)
        };
        let pencil = blocks(stack);
        let (a, b) = (&pencil[0], &pencil[1]);
        let eigensolver =
            &|quotient: &DMatrix<F>, _| of_quotient(quotient).map_err(Stop::into_error);
        let mut found = GeneralizedEigen::in_one_frame(a, b, eigensolver, options)?;
        let finite = &mut found.finite;
        let counted: usize = finite.valuations.iter().map(|(_, count)| count).sum();
        if found.infinite != infinite || counted != finite.order {
            return too_few_digits(None);
        }
        let reversed = || entries.shadow_as(Layout::ReversedPencil, setting.seed);
        recognize_zeros(
            &mut finite.valuations,
            || Ok(reversed()?.zero_eigenvalues()),
        )?;

        // λ·B·v loses the digits of the denominators of both.
        let wanted = F::field_precision(field);
        let least = vec![wanted + digits_of_denominators(b)?; finite.eigenvalues.len()];
        let values = finite.eigenvalues.iter().map(|x| x.value.clone());
        let largest = values
            .min_by_key(F::valuation_bound)
            .unwrap_or_else(F::zero);
        let terms = a
            .iter()
            .cloned()
            .chain(b.iter().map(|x| x.clone() * largest.clone()));
        let terms = DMatrix::from_iterator(a.nrows(), stack.ncols(), terms);
        cut_to_precision(finite, &terms, field, &least)?;
        for Eigenpair { value, vector, .. } in &finite.pairs {
            let residual =
                multiply(a, vector)?.zip_map(&multiply(b, vector)?, |x, y| x - value.clone() * y);
            if residual
                .iter()
                .filter_map(F::valuation_bound)
                .any(|digits| digits < wanted)
            {
                return too_few_digits(None);
            }
        }
        Ok(found)
    }

    fn of_exact<F: ArchimedeanField>(setting: &Setting<F>) -> Result<Self::Answer<F>> {
        let infinite = setting.shadow.get()?.zero_eigenvalues();
        let pencil = setting.members()?.blocks();
        let (points, kernels) = with_kernels(setting, &|prover| {
            let eigenvalues = match simple_eigenvalues(prover, &pencil, infinite)? {
                Some(eigenvalues) => eigenvalues,
                None => prover.roots_of_pencil()?,
            };
            Ok(eigenvalues.into_iter().map(|x| vec![x]).listed())
        })?;
        let goal = &setting.prover().goal;
        let mut finite =
            rounded_eigen::<F>(&points.concat(), Status::Multiple, goal, setting.field)?;
        for (owner, kernel) in kernels.iter().enumerate() {
            for vector in kernel.column_iter() {
                finite.pairs.push(Eigenpair {
                    value: finite.eigenvalues[owner].value.clone(),
                    vector: vector.into_owned(),
                    owner,
                });
            }
        }
        Ok(GeneralizedEigen { finite, infinite })
    }

    fn of_measured<F: ArchimedeanField>(
        setting: &Setting<F>,
        members: &Members,
    ) -> Result<Self::Answer<F>> {
        let Measured {
            prover, is_real, ..
        } = Measured::new(setting, members);
        let Some(clusters) = finite_clusters(&prover, &members.blocks())? else {
            return ErrorKind::Precision
                .refuse("the radii cannot tell the pencil from a singular one; give smaller ones");
        };
        let balls = as_eigenvalues(clusters, is_real);
        let mut finite = rounded_eigen(&balls, Status::Cluster, &Goal::AS_FOUND, setting.field)?;
        let centre = Self::answer(&setting.rounded()?, Layout::Pencil, setting.options)?;
        adopt_pairs(&mut finite, centre.finite);
        let infinite = setting.entries.rows - finite.order;
        Ok(GeneralizedEigen { finite, infinite })
    }
}

/// The finite eigenvalues of an exact `pencil`, if they are simple and short floats meet the goal.
fn simple_eigenvalues(
    prover: &MatrixProver,
    pencil: &[Members],
    infinite: usize,
) -> Result<Option<Vec<ProvenEigenvalue>>> {
    // Else the exact way is quick, or the only one.
    if prover.first_floats().is_none() {
        return Ok(None);
    }
    let clusters = finite_clusters(prover, pencil)?.unwrap_or_default();
    let is_good =
        |(ball, count): &Cluster| *count == 1 && prover.goal.is_met(std::slice::from_ref(ball));
    let are_all = clusters.len() + infinite == prover.order() && clusters.iter().all(is_good);
    Ok(are_all.then(|| as_eigenvalues(clusters, prover.is_real)))
}

/// The eigenvalues of every member that are told from infinity. They are those of B⁻¹·A, or else
/// σ + 1/μ for the eigenvalues μ of (A − σ·B)⁻¹·B. `None` if no member of the pencil can be inverted.
fn finite_clusters(prover: &MatrixProver, pencil: &[Members]) -> Result<Option<Vec<Cluster>>> {
    let (a, b) = (&pencil[0], &pencil[1]);
    if let Some(clusters) = clusters_of_quotient(prover, b, a)? {
        return Ok(Some(clusters));
    }
    let [left, right] = [a, b].map(|x| largest(&x.sizes().data).rough_log2());
    let exponent = Some(left - right).filter(|x| x.is_finite()).unwrap_or(0.0);
    let reals = LongReals(2 * prover.result_bits());
    for sixteenths in SHIFTS {
        let shift = Rational::from(sixteenths) * Rational::from(2).pow(exponent as isize - 4);
        let member = a.clone().plus(&-shift.clone(), b)?;
        let Some(clusters) = clusters_of_quotient(prover, &member, b)? else {
            continue;
        };
        let shift = LongBall::enclosing(&reals, &Gaussian::real(shift));
        let image = |(mu, count): Cluster| {
            let mu = Some(mu.in_field(&reals)).filter(|mu| !mu.may_be_zero())?;
            Some((mu.inverse()? + shift.clone()?, count))
        };
        let images = clusters.into_iter().filter_map(image).listed();
        return Ok(Some(joined(images, prover.is_real)));
    }
    Ok(None)
}

/// Those of D⁻¹·M. `None` unless every member of D is shown to be invertible.
fn clusters_of_quotient(
    prover: &MatrixProver,
    d: &Members,
    m: &Members,
) -> Result<Option<Vec<Cluster>>> {
    if prover.on(d, Layout::Single, |prover| Ok(prover.shadow.get()?.rank()))? < prover.order() {
        return Ok(None);
    }
    let quotient = prover.solution(d, m);
    unless(
        quotient.and_then(|quotient| prover.clusters(&quotient.x)),
        ErrorKind::Precision,
    )
}
