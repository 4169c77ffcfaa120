//! The questions whose answers promise an identity: QR, SVD and the nullspace.

use nalgebra::DMatrix;

use super::measured::least_rank;
use super::question::{Question, Setting, ill_conditioned, require_conditioned};
use crate::error::Result;
use crate::field::{ArchimedeanField, FieldExt, FinitePrecisionField, ResidueField, rounded};
use crate::input::Members;
use crate::linalg::{Nullspace, Qr, Rank, Svd, rank_with};
use crate::modular::shadow::Layout;
use crate::options::Options;
use crate::precision::narrowed_matrix;
use crate::request::{Attempt, too_few_digits};

/// The exact rank, once the working precision shows as much.
fn exact_rank<F: FinitePrecisionField>(seen: Rank, setting: &Setting<F>) -> Attempt<Rank> {
    if !seen.is_certain() && setting.shadow.get()?.rank() > seen.count() {
        return too_few_digits(None);
    }
    Ok(Rank::Exactly(seen.count()))
}

pub struct QrFactors<const WITH_PIVOTING: bool>;

impl<const WITH_PIVOTING: bool> Question for QrFactors<WITH_PIVOTING> {
    type Answer<F: FinitePrecisionField> = Qr<F>;

    fn answer<F: FinitePrecisionField>(a: &DMatrix<F>, _: Layout, _: &Options) -> Result<Qr<F>> {
        if WITH_PIVOTING {
            Qr::with_pivoting(a)
        } else {
            Qr::new(a)
        }
    }

    fn narrowed<W: ArchimedeanField, F: ArchimedeanField>(
        qr: Qr<W>,
        field: &F::Context,
    ) -> Result<Qr<F>> {
        Ok(Qr {
            q: narrowed_matrix(&qr.q, field)?,
            r: narrowed_matrix(&qr.r, field)?,
            columns: qr.columns,
            solver: Default::default(),
        })
    }
}

pub struct SingularValues;

impl Question for SingularValues {
    type Answer<F: FinitePrecisionField> = Svd<F>;
    const COPIES: f64 = 6.0;

    fn answer<F: FinitePrecisionField>(
        a: &DMatrix<F>,
        _: Layout,
        options: &Options,
    ) -> Result<Svd<F>> {
        let mut svd = Svd::new(a)?;
        if !F::ULTRAMETRIC && options.tolerance_of_ranks()?.is_some() {
            svd.judge_rank(rank_with(a, options)?, a);
        }
        Ok(svd)
    }

    fn narrowed<W: ArchimedeanField, F: ArchimedeanField>(
        svd: Svd<W>,
        field: &F::Context,
    ) -> Result<Svd<F>> {
        let mut singular_values = Vec::new();
        for value in &svd.singular_values {
            singular_values.push(rounded(&value.parts(), field)?);
        }
        Ok(Svd {
            u: narrowed_matrix(&svd.u, field)?,
            singular_values: singular_values.into(),
            v: narrowed_matrix(&svd.v, field)?,
            rank: svd.rank,
            solver: Default::default(),
        })
    }

    fn in_balls<F: ResidueField>(a: &DMatrix<F>, setting: &Setting<F>) -> Attempt<Svd<F>> {
        let mut svd = Svd::new(a)?;
        svd.rank = exact_rank(svd.rank, setting)?;
        Ok(svd)
    }

    fn in_floats<W: ArchimedeanField, F: ArchimedeanField>(
        a: &DMatrix<W>,
        setting: &Setting<F>,
    ) -> Attempt<Svd<F>> {
        let rank = setting.shadow.get()?.rank();
        require_conditioned::<W, F>(a, rank, setting.field)?;
        let mut svd = Svd::new(a)?;
        svd.singular_values.as_mut_slice()[rank..].fill(W::zero());
        svd.rank = Rank::Exactly(rank);
        Ok(Self::narrowed(svd, setting.field)?)
    }

    fn of_measured<F: ArchimedeanField>(setting: &Setting<F>, members: &Members) -> Result<Svd<F>> {
        let mut svd = Self::of_exact(setting)?;
        svd.rank = least_rank(setting, members)?;
        Ok(svd)
    }
}

pub struct NullspaceBasis;

impl Question for NullspaceBasis {
    type Answer<F: FinitePrecisionField> = Nullspace<F>;

    fn answer<F: FinitePrecisionField>(
        a: &DMatrix<F>,
        _: Layout,
        options: &Options,
    ) -> Result<Nullspace<F>> {
        Nullspace::new_with(a, options)
    }

    fn narrowed<W: ArchimedeanField, F: ArchimedeanField>(
        nullspace: Nullspace<W>,
        field: &F::Context,
    ) -> Result<Nullspace<F>> {
        Ok(Nullspace {
            basis: narrowed_matrix(&nullspace.basis, field)?,
            rank: nullspace.rank,
            gap: nullspace.gap,
        })
    }

    fn in_balls<F: ResidueField>(a: &DMatrix<F>, setting: &Setting<F>) -> Attempt<Nullspace<F>> {
        let mut nullspace = Nullspace::new(a)?;
        nullspace.rank = exact_rank(nullspace.rank, setting)?;
        Ok(nullspace)
    }

    fn in_floats<W: ArchimedeanField, F: ArchimedeanField>(
        a: &DMatrix<W>,
        setting: &Setting<F>,
    ) -> Attempt<Nullspace<F>> {
        let rank = setting.shadow.get()?.rank();
        require_conditioned::<W, F>(a, rank, setting.field)?;
        let mut nullspace = Nullspace::new(a)?;
        if nullspace.rank.count() != rank {
            return ill_conditioned();
        }
        nullspace.rank = Rank::Exactly(rank);
        Ok(Self::narrowed(nullspace, setting.field)?)
    }

    fn of_measured<F: ArchimedeanField>(
        setting: &Setting<F>,
        members: &Members,
    ) -> Result<Nullspace<F>> {
        let Svd { v, rank, .. } = SingularValues::of_measured(setting, members)?;
        Ok(Nullspace {
            basis: v.columns_range(rank.count()..).into_owned(),
            rank,
            gap: f64::INFINITY,
        })
    }
}
