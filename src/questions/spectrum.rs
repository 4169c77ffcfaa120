//! The questions about eigenvalues. An exact matrix has multiple ones in place of clusters.

use std::ops::RangeInclusive;

use nalgebra::DMatrix;

use super::eigenvectors::{Vectors, adopt_pairs, rounded_eigen};
use super::measured::Measured;
use super::prover::MatrixProver;
use super::question::{Question, Setting, ill_conditioned};
use super::{eigen_in_balls, eigen_in_floats};
use crate::eigen::{ComplexSpectrum, Eigen, Schur, Status, eigen_of_rounded};
use crate::enclosure::ball::Goal;
use crate::error::Result;
use crate::field::{ArchimedeanField, Cx, FinitePrecisionField, ResidueField};
use crate::input::{Entries, LazyShadow, Members};
use crate::modular::shadow::Layout;
use crate::options::{Method, Options};
use crate::precision::narrowed_matrix;
use crate::request::{Attempt, too_few_digits};
use crate::scalars::Reals;

pub struct Eigenpairs;

impl Question for Eigenpairs {
    type Answer<F: FinitePrecisionField> = Eigen<F>;
    const SQUARE: Option<&'static str> = Some("an eigenproblem");

    fn answer<F: FinitePrecisionField>(
        a: &DMatrix<F>,
        _: Layout,
        options: &Options,
    ) -> Result<Eigen<F>> {
        Eigen::new_with(a, options)
    }

    fn narrowed<W: ArchimedeanField, F: ArchimedeanField>(
        eigen: Eigen<W>,
        field: &F::Context,
    ) -> Result<Eigen<F>> {
        eigen_in_floats::narrowed_eigen(eigen, field)
    }

    fn of_rounded<W: ArchimedeanField, F: ArchimedeanField>(
        a: &DMatrix<W>,
        setting: &Setting<F>,
    ) -> Result<Eigen<F>> {
        let Setting { field, options, .. } = *setting;
        if const { W::IS_REAL && !F::IS_REAL } {
            Self::narrowed(eigen_of_rounded::<W, Cx<W::Real>>(a, options)?, field)
        } else {
            Self::narrowed(Eigen::new_with(a, options)?, field)
        }
    }

    fn in_balls<F: ResidueField>(a: &DMatrix<F>, setting: &Setting<F>) -> Attempt<Eigen<F>> {
        let mut eigen = with_working_digits(a, setting)?;
        eigen_in_balls::cut_to_precision(&mut eigen, a, setting.field, &[])?;
        Ok(eigen)
    }

    fn in_floats<W: ArchimedeanField, F: ArchimedeanField>(
        a: &DMatrix<W>,
        setting: &Setting<F>,
    ) -> Attempt<Eigen<F>> {
        let mut eigen = eigen_in_floats::distinct_eigenvalues(a, setting)?;
        recognize_multiples(&mut eigen, setting)?;
        Ok(eigen)
    }

    fn of_exact<F: ArchimedeanField>(setting: &Setting<F>) -> Result<Eigen<F>> {
        let prover = setting.prover();
        let eigenvalues = prover.eigenvalues(Vectors::in_field::<F>())?;
        rounded_eigen(&eigenvalues, Status::Multiple, &prover.goal, setting.field)
    }

    fn of_measured<F: ArchimedeanField>(
        setting: &Setting<F>,
        members: &Members,
    ) -> Result<Eigen<F>> {
        let balls = Measured::new(setting, members).eigenvalues(members)?;
        let mut eigen = rounded_eigen(&balls, Status::Cluster, &Goal::AS_FOUND, setting.field)?;
        adopt_pairs(
            &mut eigen,
            Eigen::new_with(&setting.rounded()?, setting.options)?,
        );
        Ok(eigen)
    }
}

/// The eigenvalues in a field with a valuation, before their digits are cut.
pub fn with_working_digits<F: ResidueField>(
    a: &DMatrix<F>,
    setting: &Setting<F>,
) -> Attempt<Eigen<F>> {
    let eigen = eigen_in_balls::in_graded_basis(a, setting)?;
    let mut eigen = eigen_in_balls::with_points_for_clusters(a, eigen, setting)?;
    recognize_multiples(&mut eigen, setting)?;
    let zeros = || Ok(setting.shadow.get()?.zero_eigenvalues());
    eigen_in_balls::recognize_zeros(&mut eigen.valuations, zeros)?;
    Ok(eigen)
}

/// Marks the clusters as multiple eigenvalues, if their eigenspaces are as the shadow has them.
pub fn recognize_multiples<F: FinitePrecisionField>(
    eigen: &mut Eigen<F>,
    setting: &Setting<F>,
) -> Attempt<()> {
    let mut eigenspaces = Vec::new();
    for eigenvalue in &mut eigen.eigenvalues {
        eigenvalue.status = Status::of(eigenvalue.multiplicity, Status::Multiple);
        eigenspaces.push((eigenvalue.multiplicity, 0));
    }
    for pair in &eigen.pairs {
        eigenspaces[pair.owner].1 += 1;
    }
    require_eigenspaces(&eigenspaces, &setting.shadow)
}

/// Asks for more digits unless the shadow allows these multiplicities, each with its dimension.
pub fn require_eigenspaces(eigenspaces: &[(usize, usize)], shadow: &LazyShadow) -> Attempt<()> {
    let multiple = eigenspaces
        .iter()
        .filter(|(multiplicity, _)| *multiplicity > 1);
    let inside = multiple.clone().count();
    let total_dimension: usize = multiple.map(|(_, dimension)| dimension).sum();
    if inside == 0 {
        return Ok(());
    }
    let shadow = shadow.get()?;
    let outside = shadow
        .multiplicities()
        .multiple_roots()
        .saturating_sub(inside);
    // Each multiple eigenvalue outside the field takes at least one of the shadow's dimensions.
    let exact_dimension = shadow.multiple_eigenspaces();
    let is_too_large = total_dimension + outside > exact_dimension;
    let is_too_small = (outside == 0 && total_dimension < exact_dimension)
        || eigenspaces.iter().any(|&(_, dimension)| dimension == 0);
    if is_too_large || is_too_small {
        return too_few_digits(None);
    }
    Ok(())
}

pub struct SchurForm;

impl Question for SchurForm {
    type Answer<F: FinitePrecisionField> = Schur<F>;
    const SQUARE: Option<&'static str> = Some("a Schur form");
    const COPIES: f64 = 6.0;
    const LEAVES_THE_REALS: bool = true;

    fn answer<F: FinitePrecisionField>(
        a: &DMatrix<F>,
        _: Layout,
        options: &Options,
    ) -> Result<Schur<F>> {
        Schur::new_with(a, options)
    }

    fn narrowed<W: ArchimedeanField, F: ArchimedeanField>(
        schur: Schur<W>,
        field: &F::Context,
    ) -> Result<Schur<F>> {
        Ok(Schur {
            v: narrowed_matrix(&schur.v, field)?,
            t: narrowed_matrix(&schur.t, field)?,
            blocks: schur.blocks,
            history: schur.history,
        })
    }

    /// At a precision that shows every simple eigenvalue, each gets a block of its own.
    fn in_balls<F: ResidueField>(a: &DMatrix<F>, setting: &Setting<F>) -> Attempt<Schur<F>> {
        let fastest = setting.options.clone().method(Method::Auto);
        eigen_in_balls::distinct_eigenvalues(a, setting, &fastest)?;
        Ok(Self::answer(a, setting.entries.layout, setting.options)?)
    }

    fn in_floats<W: ArchimedeanField, F: ArchimedeanField>(
        a: &DMatrix<W>,
        setting: &Setting<F>,
    ) -> Attempt<Schur<F>> {
        let schur: Schur<F> = Self::of_rounded(a, setting)?;
        if !F::IS_REAL {
            return Ok(schur);
        }
        // Rounding may push two close real eigenvalues off the line, into one block.
        let is_faithful = if Goal::applies_to::<F>(setting.field) {
            let on_the_line = schur.blocks.iter().filter(|&&size| size == 1).count();
            real_blocks(setting.entries, setting.options, setting.seed)?.contains(&on_the_line)
        } else {
            let fastest = setting.options.clone().method(Method::Auto);
            let groups = ComplexSpectrum::new(a, &fastest)?.groups()?;
            eigen_in_floats::repeat_as_in(&groups, setting.shadow.get()?)
        };
        if !is_faithful {
            return ill_conditioned();
        }
        Ok(schur)
    }
}

/// How many blocks of one entry a real Schur form may have. A multiple eigenvalue may leave the
/// line in pairs, at any precision.
fn real_blocks(entries: &Entries, options: &Options, seed: u64) -> Result<RangeInclusive<usize>> {
    let roughest = options.clone().method(Method::Auto).digits(0);
    let prover = MatrixProver::new::<f64>(entries, &Reals, &roughest, seed);
    let mut fewest = 0;
    let mut most = 0;
    for eigenvalue in prover.eigenvalues(Vectors::None)? {
        if eigenvalue.is_real {
            fewest += eigenvalue.multiplicity % 2;
            most += eigenvalue.multiplicity;
        }
    }
    Ok(fewest..=most)
}
