//! What can be asked of an exact matrix, and when each answer is good enough.

use nalgebra::DMatrix;

use super::ladder::too_few_digits;
use crate::error::{ErrorKind, Result};
use crate::field::{
    ArchimedeanField, FieldExt, FinitePrecisionField, FloatField, Norm, ResidueField, rounded,
};
use crate::kernel::Frame;
use crate::linalg::{
    Nullspace, Qr, Rank, Svd, characteristic_polynomial, condition_number, determinant, inverse,
    pivots,
};
use crate::options::Options;
use crate::shadow::MatrixShadow;
use crate::solver::tolerance;

/// Gives the shadow's facts, which are worked out on the first call.
pub type Oracle<'a> = &'a dyn Fn() -> Result<&'a dyn MatrixShadow>;

/// A question. A rung that cannot answer it refuses with [`ErrorKind::Precision`].
pub trait Question {
    type Answer<F: FinitePrecisionField>;
    /// What it is called, if it needs a square matrix.
    const SQUARE: Option<&'static str> = None;
    /// About how many matrices are held at once.
    const COPIES: f64 = 4.0;
    /// Whether the answer over C for a real matrix needs complex arithmetic.
    const LEAVES_THE_REALS: bool = false;

    /// For approximate data.
    fn ask<F: FinitePrecisionField>(
        &self,
        a: &DMatrix<F>,
        options: &Options,
    ) -> Result<Self::Answer<F>>;

    /// For exact data at a working precision, to that of `field`.
    fn in_balls<F: ResidueField>(
        &self,
        a: &DMatrix<F>,
        _facts: Oracle<'_>,
        _field: &F::Context,
        options: &Options,
    ) -> Result<Self::Answer<F>> {
        self.ask(a, options)
    }

    /// For data in the floats of `W`, exact if there are facts, rounded to `field`.
    fn in_floats<W: ArchimedeanField, F: ArchimedeanField>(
        &self,
        a: &DMatrix<W>,
        facts: Option<Oracle<'_>>,
        field: &F::Context,
        options: &Options,
    ) -> Result<Self::Answer<F>>;
}

pub fn round<W: ArchimedeanField, F: ArchimedeanField>(
    xs: &[W],
    field: &F::Context,
) -> Result<Vec<F>> {
    // An entry that underflows beside the largest is as good as zero.
    let floor =
        xs.iter().map(W::norm).fold(Norm::ZERO, Norm::max) * Norm::new(F::epsilon(field)).powi(2);
    xs.iter()
        .map(|x| {
            rounded(&x.parts(), field).or_else(|error| {
                if x.norm() < floor {
                    Ok(F::zero())
                } else {
                    Err(error)
                }
            })
        })
        .collect()
}

pub fn round_matrix<W: ArchimedeanField, F: ArchimedeanField>(
    a: &DMatrix<W>,
    field: &F::Context,
) -> Result<DMatrix<F>> {
    Ok(DMatrix::from_vec(
        a.nrows(),
        a.ncols(),
        round(a.as_slice(), field)?,
    ))
}

/// The balls with exactly the digits of `field`, if they have as many.
fn to_precision<F: ResidueField>(xs: &[F], field: &F::Context) -> Result<Vec<F>> {
    let wanted = F::field_precision(field);
    let cut = |x: &F| match x.precision() {
        Some(digits) if digits < wanted => too_few_digits(),
        Some(_) => Ok(x.with_precision(field, wanted)),
        None => Ok(x.clone()),
    };
    xs.iter().map(cut).collect()
}

/// Whether rounding, amplified by the first `rank` singular values' spread, stays within the tolerance.
fn require_conditioned<W: ArchimedeanField, F: ArchimedeanField>(
    a: &DMatrix<W>,
    rank: usize,
    field: &F::Context,
) -> Result<()> {
    let frame = Frame::of(a.as_slice())?;
    let pivots = pivots(&frame, a).0;
    let spread = rank
        .checked_sub(1)
        .map_or(Norm::ONE, |last| pivots[0].norm() / pivots[last].norm());
    if spread * Norm::new(8.0 * W::epsilon(&frame.field)) <= Norm::new(tolerance::<F>(field)) {
        Ok(())
    } else {
        ill_conditioned()
    }
}

pub fn ill_conditioned<T>() -> Result<T> {
    ErrorKind::Precision.refuse("the matrix is too ill-conditioned for these floats")
}

fn singular<T>(rank: usize, n: usize) -> Result<T> {
    ErrorKind::Singular.refuse(format!(
        "the matrix is singular: its rank is {rank}, not {n}"
    ))
}

pub struct Determinant;

impl Question for Determinant {
    type Answer<F: FinitePrecisionField> = F;
    const SQUARE: Option<&'static str> = Some("a determinant");
    const COPIES: f64 = 1.5;

    fn ask<F: FinitePrecisionField>(&self, a: &DMatrix<F>, _: &Options) -> Result<F> {
        determinant(a)
    }

    fn in_balls<F: ResidueField>(
        &self,
        a: &DMatrix<F>,
        _: Oracle<'_>,
        field: &F::Context,
        _: &Options,
    ) -> Result<F> {
        Ok(to_precision(&[determinant(a)?], field)?.remove(0))
    }

    fn in_floats<W: ArchimedeanField, F: ArchimedeanField>(
        &self,
        a: &DMatrix<W>,
        facts: Option<Oracle<'_>>,
        field: &F::Context,
        _: &Options,
    ) -> Result<F> {
        match facts {
            Some(facts) if facts()?.rank() < a.nrows() => return Ok(F::zero()),
            Some(_) => require_conditioned::<W, F>(a, a.nrows(), field)?,
            None => {}
        }
        rounded(&determinant(a)?.parts(), field)
    }
}

pub struct Inverse;

impl Question for Inverse {
    type Answer<F: FinitePrecisionField> = DMatrix<F>;
    const SQUARE: Option<&'static str> = Some("an inverse");

    fn ask<F: FinitePrecisionField>(&self, a: &DMatrix<F>, _: &Options) -> Result<DMatrix<F>> {
        inverse(a)
    }

    fn in_balls<F: ResidueField>(
        &self,
        a: &DMatrix<F>,
        facts: Oracle<'_>,
        field: &F::Context,
        _: &Options,
    ) -> Result<DMatrix<F>> {
        let n = a.nrows();
        let inverse = inverse(a).or_else(|error| {
            facts().and_then(|facts| {
                if facts.rank() < n {
                    singular(facts.rank(), n)
                } else {
                    Err(error)
                }
            })
        })?;
        Ok(DMatrix::from_vec(
            n,
            n,
            to_precision(inverse.as_slice(), field)?,
        ))
    }

    fn in_floats<W: ArchimedeanField, F: ArchimedeanField>(
        &self,
        a: &DMatrix<W>,
        facts: Option<Oracle<'_>>,
        field: &F::Context,
        _: &Options,
    ) -> Result<DMatrix<F>> {
        match facts
            .map(|facts| facts().map(MatrixShadow::rank))
            .transpose()?
        {
            Some(rank) if rank < a.nrows() => return singular(rank, a.nrows()),
            Some(rank) => require_conditioned::<W, F>(a, rank, field)?,
            None => {}
        }
        round_matrix(&inverse(a)?, field)
    }
}

pub struct Condition;

impl Question for Condition {
    type Answer<F: FinitePrecisionField> = Norm;
    const SQUARE: Option<&'static str> = Some("a condition number");

    fn ask<F: FinitePrecisionField>(&self, a: &DMatrix<F>, _: &Options) -> Result<Norm> {
        condition_number(a)
    }

    fn in_balls<F: ResidueField>(
        &self,
        a: &DMatrix<F>,
        facts: Oracle<'_>,
        _: &F::Context,
        _: &Options,
    ) -> Result<Norm> {
        condition_number(a).or_else(|error| {
            if facts()?.rank() < a.nrows() {
                Ok(Norm::INFINITY)
            } else {
                Err(error)
            }
        })
    }

    fn in_floats<W: ArchimedeanField, F: ArchimedeanField>(
        &self,
        a: &DMatrix<W>,
        facts: Option<Oracle<'_>>,
        _: &F::Context,
        _: &Options,
    ) -> Result<Norm> {
        let Some(facts) = facts else {
            return condition_number(a);
        };
        if facts()?.rank() < a.nrows() {
            return Ok(Norm::INFINITY);
        }
        // A few digits of it are enough.
        let (condition, epsilon) = (
            condition_number(a)?,
            W::epsilon(&Frame::of(a.as_slice())?.field),
        );
        if condition * Norm::new(epsilon) < Norm::new(1e-4) {
            Ok(condition)
        } else {
            ill_conditioned()
        }
    }
}

pub struct Characteristic;

impl Question for Characteristic {
    type Answer<F: FinitePrecisionField> = Vec<F>;
    const SQUARE: Option<&'static str> = Some("a characteristic polynomial");

    fn ask<F: FinitePrecisionField>(&self, a: &DMatrix<F>, _: &Options) -> Result<Vec<F>> {
        characteristic_polynomial(a)
    }

    fn in_balls<F: ResidueField>(
        &self,
        a: &DMatrix<F>,
        _: Oracle<'_>,
        field: &F::Context,
        _: &Options,
    ) -> Result<Vec<F>> {
        to_precision(&characteristic_polynomial(a)?, field)
    }

    /// A multiple of the matrix is rounded differently at every step, so where the two agree both are right.
    fn in_floats<W: ArchimedeanField, F: ArchimedeanField>(
        &self,
        a: &DMatrix<W>,
        facts: Option<Oracle<'_>>,
        field: &F::Context,
        _: &Options,
    ) -> Result<Vec<F>> {
        let mut chi = characteristic_polynomial(a)?;
        if let Some(facts) = facts {
            let reals = W::reals(&Frame::of(a.as_slice())?.field);
            let factor =
                W::from_real(W::Real::from_f64(&reals, 1.0 + 0.1 / a.nrows() as f64).sqrt());
            let (other, zeros) = (
                characteristic_polynomial(&a.map(|x| x * factor.clone()))?,
                facts()?.zero_coefficients(),
            );
            let mut power = W::one();
            for ((c, other), is_zero) in chi.iter_mut().zip(other).zip(zeros).rev() {
                let gap = (other / power.clone() - c.clone()).norm();
                power = power * factor.clone();
                if is_zero {
                    *c = W::zero();
                } else if !c.is_nonzero()
                    || gap > c.norm() * Norm::new(tolerance::<F>(field) / 16.0)
                {
                    return ill_conditioned();
                }
            }
        }
        chi.iter().map(|c| rounded(&c.parts(), field)).collect()
    }
}

pub struct Factor {
    pub pivot: bool,
}

impl Question for Factor {
    type Answer<F: FinitePrecisionField> = Qr<F>;

    fn ask<F: FinitePrecisionField>(&self, a: &DMatrix<F>, _: &Options) -> Result<Qr<F>> {
        if self.pivot {
            Qr::with_pivoting(a)
        } else {
            Qr::new(a)
        }
    }

    fn in_floats<W: ArchimedeanField, F: ArchimedeanField>(
        &self,
        a: &DMatrix<W>,
        _: Option<Oracle<'_>>,
        field: &F::Context,
        options: &Options,
    ) -> Result<Qr<F>> {
        let Qr { q, r, columns } = self.ask(a, options)?;
        Ok(Qr {
            q: round_matrix(&q, field)?,
            r: round_matrix(&r, field)?,
            columns,
        })
    }
}

/// The exact rank, once the working precision shows as much.
fn exact_rank(seen: Rank, facts: Oracle<'_>) -> Result<Rank> {
    if seen.is_certain() || facts()?.rank() <= seen.count() {
        Ok(Rank::Exactly(seen.count()))
    } else {
        too_few_digits()
    }
}

pub struct Singular;

impl Question for Singular {
    type Answer<F: FinitePrecisionField> = Svd<F>;
    const COPIES: f64 = 6.0;

    fn ask<F: FinitePrecisionField>(&self, a: &DMatrix<F>, _: &Options) -> Result<Svd<F>> {
        Svd::new(a)
    }

    fn in_balls<F: ResidueField>(
        &self,
        a: &DMatrix<F>,
        facts: Oracle<'_>,
        _: &F::Context,
        _: &Options,
    ) -> Result<Svd<F>> {
        let svd = Svd::new(a)?;
        Ok(Svd {
            rank: exact_rank(svd.rank, facts)?,
            ..svd
        })
    }

    fn in_floats<W: ArchimedeanField, F: ArchimedeanField>(
        &self,
        a: &DMatrix<W>,
        facts: Option<Oracle<'_>>,
        field: &F::Context,
        _: &Options,
    ) -> Result<Svd<F>> {
        let exact = facts
            .map(|facts| facts().map(MatrixShadow::rank))
            .transpose()?;
        exact.map_or(Ok(()), |rank| require_conditioned::<W, F>(a, rank, field))?;
        let Svd {
            u,
            mut singular_values,
            v,
            rank,
        } = Svd::new(a)?;
        singular_values
            .iter_mut()
            .skip(exact.unwrap_or(usize::MAX))
            .for_each(|value| *value = W::zero());
        let singular_values = singular_values
            .iter()
            .map(|value| rounded(&value.parts(), field))
            .collect::<Result<Vec<_>>>()?
            .into();
        Ok(Svd {
            u: round_matrix(&u, field)?,
            singular_values,
            v: round_matrix(&v, field)?,
            rank: exact.map_or(rank, Rank::Exactly),
        })
    }
}

pub struct Kernel;

impl Question for Kernel {
    type Answer<F: FinitePrecisionField> = Nullspace<F>;

    fn ask<F: FinitePrecisionField>(&self, a: &DMatrix<F>, _: &Options) -> Result<Nullspace<F>> {
        Nullspace::new(a)
    }

    fn in_balls<F: ResidueField>(
        &self,
        a: &DMatrix<F>,
        facts: Oracle<'_>,
        _: &F::Context,
        _: &Options,
    ) -> Result<Nullspace<F>> {
        let nullspace = Nullspace::new(a)?;
        Ok(Nullspace {
            rank: exact_rank(nullspace.rank, facts)?,
            ..nullspace
        })
    }

    fn in_floats<W: ArchimedeanField, F: ArchimedeanField>(
        &self,
        a: &DMatrix<W>,
        facts: Option<Oracle<'_>>,
        field: &F::Context,
        _: &Options,
    ) -> Result<Nullspace<F>> {
        let Nullspace {
            basis,
            mut rank,
            gap,
        } = Nullspace::new(a)?;
        if let Some(exact) = facts
            .map(|facts| facts().map(MatrixShadow::rank))
            .transpose()?
        {
            require_conditioned::<W, F>(a, exact, field)?;
            rank = if exact == rank.count() {
                Rank::Exactly(exact)
            } else {
                return ill_conditioned();
            };
        }
        Ok(Nullspace {
            basis: round_matrix(&basis, field)?,
            rank,
            gap,
        })
    }
}
