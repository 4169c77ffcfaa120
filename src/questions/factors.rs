//! The questions whose answers promise an identity: QR, SVD and the nullspace.

use nalgebra::DMatrix;

use super::question::{Question, Setting, ill_conditioned, require_conditioned};
use crate::error::Result;
use crate::field::{ArchimedeanField, FinitePrecisionField, ResidueField, rounded};
use crate::linalg::{Nullspace, Qr, Rank, Svd};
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

    fn answer<F: FinitePrecisionField>(a: &DMatrix<F>, _: &Options) -> Result<Qr<F>> {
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

    fn answer<F: FinitePrecisionField>(a: &DMatrix<F>, _: &Options) -> Result<Svd<F>> {
        Svd::new(a)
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
}

pub struct NullspaceBasis;

impl Question for NullspaceBasis {
    type Answer<F: FinitePrecisionField> = Nullspace<F>;

    fn answer<F: FinitePrecisionField>(a: &DMatrix<F>, _: &Options) -> Result<Nullspace<F>> {
        Nullspace::new(a)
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
}
