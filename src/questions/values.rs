//! The questions whose answers are unique: determinant, inverse, condition and χ.
//!
//! In R and C all but the condition are proven. Their estimates serve floats that do not widen.

use nalgebra::DMatrix;

use super::enclosed::Enclosed;
use super::measured::Measured;
use super::proven_values::require_invertible;
use super::question::{Question, Setting, ill_conditioned, require_conditioned};
use crate::error::Result;
use crate::field::{
    ArchimedeanField, Field, FieldExt, FinitePrecisionField, FloatField, Norm, ResidueField,
    precompiled, rounded,
};
use crate::input::Members;
use crate::kernel::Frame;
use crate::linalg::{
    characteristic_polynomial, condition_number, determinant, inverse, working_polynomial,
};
use crate::modular::shadow::Layout;
use crate::options::Options;
use crate::precision::{narrowed_matrix, tolerance, truncate};
use crate::request::Attempt;

/// A condition number needs only a few digits.
const RELATIVE_ERROR_OF_A_CONDITION: f64 = 1e-4;

/// Two results that agree so much better than the tolerance are taken to be within it.
const MARGIN_OF_AGREEMENT: f64 = 16.0;

/// An entry of a proven inverse is held as a ball in binary and in decimal, and as its midpoint.
const BYTES_OF_A_PROVEN_ENTRY: usize = 320;

/// Cuts the balls to exactly the digits of `field`, if they have as many.
fn cut_to_precision<F: ResidueField>(balls: &mut [F], field: &F::Context) -> Attempt<()> {
    truncate(balls, field, F::field_precision(field))
}

pub struct Determinant;

impl Question for Determinant {
    type Answer<F: FinitePrecisionField> = Enclosed<F>;
    const SQUARE: Option<&'static str> = Some("a determinant");
    const COPIES: f64 = 1.5;

    fn answer<F: FinitePrecisionField>(
        a: &DMatrix<F>,
        _: Layout,
        _: &Options,
    ) -> Result<Enclosed<F>> {
        determinant(a).map(Enclosed::without_balls)
    }

    fn narrowed<W: ArchimedeanField, F: ArchimedeanField>(
        determinant: Enclosed<W>,
        field: &F::Context,
    ) -> Result<Enclosed<F>> {
        rounded(&determinant.value().parts(), field).map(Enclosed::without_balls)
    }

    fn in_balls<F: ResidueField>(a: &DMatrix<F>, setting: &Setting<F>) -> Attempt<Enclosed<F>> {
        let mut value = determinant(a)?;
        cut_to_precision(std::slice::from_mut(&mut value), setting.field)?;
        Ok(Enclosed::without_balls(value))
    }

    fn in_floats<W: ArchimedeanField, F: ArchimedeanField>(
        a: &DMatrix<W>,
        setting: &Setting<F>,
    ) -> Attempt<Enclosed<F>> {
        if setting.shadow.get()?.rank() < a.nrows() {
            return Ok(Enclosed::without_balls(F::zero()));
        }
        require_conditioned::<W, F>(a, a.nrows(), setting.field)?;
        Ok(Self::of_rounded(a, setting)?)
    }

    fn of_exact<F: ArchimedeanField>(setting: &Setting<F>) -> Result<Enclosed<F>> {
        setting.prover().determinant()?.into_number(setting.field)
    }

    fn of_measured<F: ArchimedeanField>(
        setting: &Setting<F>,
        members: &Members,
    ) -> Result<Enclosed<F>> {
        Measured::new(setting, members)
            .determinant()?
            .into_number(setting.field)
    }
}

pub struct Inverse;

impl Question for Inverse {
    type Answer<F: FinitePrecisionField> = Enclosed<DMatrix<F>>;
    const SQUARE: Option<&'static str> = Some("an inverse");

    fn answer<F: FinitePrecisionField>(
        a: &DMatrix<F>,
        _: Layout,
        options: &Options,
    ) -> Result<Self::Answer<F>> {
        precompiled!(F, inverse(a, options.tolerance_of_ranks()?)).map(Enclosed::without_balls)
    }

    fn narrowed<W: ArchimedeanField, F: ArchimedeanField>(
        inverse: Self::Answer<W>,
        field: &F::Context,
    ) -> Result<Self::Answer<F>> {
        narrowed_matrix(inverse.value(), field).map(Enclosed::without_balls)
    }

    fn in_balls<F: ResidueField>(a: &DMatrix<F>, setting: &Setting<F>) -> Attempt<Self::Answer<F>> {
        let result = inverse(a);
        if result.is_err() {
            require_invertible(setting.shadow.get()?, a.nrows())?;
        }
        let mut inverse = result?;
        cut_to_precision(inverse.as_mut_slice(), setting.field)?;
        Ok(Enclosed::without_balls(inverse))
    }

    fn in_floats<W: ArchimedeanField, F: ArchimedeanField>(
        a: &DMatrix<W>,
        setting: &Setting<F>,
    ) -> Attempt<Self::Answer<F>> {
        require_invertible(setting.shadow.get()?, a.nrows())?;
        require_conditioned::<W, F>(a, a.nrows(), setting.field)?;
        Ok(Self::narrowed(
            Enclosed::without_balls(inverse(a)?),
            setting.field,
        )?)
    }

    fn of_exact<F: ArchimedeanField>(setting: &Setting<F>) -> Result<Self::Answer<F>> {
        setting.prover().afford(BYTES_OF_A_PROVEN_ENTRY)?;
        setting
            .prover()
            .inverse()?
            .into_matrix(setting.entries.rows, setting.field)
    }

    fn of_measured<F: ArchimedeanField>(
        setting: &Setting<F>,
        members: &Members,
    ) -> Result<Self::Answer<F>> {
        setting.prover().afford(BYTES_OF_A_PROVEN_ENTRY)?;
        Measured::new(setting, members)
            .inverse()?
            .into_matrix(setting.entries.rows, setting.field)
    }
}

pub struct ConditionNumber;

impl Question for ConditionNumber {
    type Answer<F: FinitePrecisionField> = Norm;
    const SQUARE: Option<&'static str> = Some("a condition number");

    fn answer<F: FinitePrecisionField>(a: &DMatrix<F>, _: Layout, _: &Options) -> Result<Norm> {
        condition_number(a)
    }

    fn narrowed<W: ArchimedeanField, F: ArchimedeanField>(
        norm: Norm,
        _: &F::Context,
    ) -> Result<Norm> {
        Ok(norm)
    }

    fn in_balls<F: ResidueField>(a: &DMatrix<F>, setting: &Setting<F>) -> Attempt<Norm> {
        let result = condition_number(a);
        if result.is_err() && setting.shadow.get()?.rank() < a.nrows() {
            return Ok(Norm::INFINITY);
        }
        Ok(result?)
    }

    fn in_floats<W: ArchimedeanField, F: ArchimedeanField>(
        a: &DMatrix<W>,
        setting: &Setting<F>,
    ) -> Attempt<Norm> {
        if setting.shadow.get()?.rank() < a.nrows() {
            return Ok(Norm::INFINITY);
        }
        let condition = condition_number(a)?;
        let floats = Frame::of(a.as_slice())?.field;
        if condition * floats.epsilon() >= Norm::new(RELATIVE_ERROR_OF_A_CONDITION) {
            return ill_conditioned();
        }
        Ok(condition)
    }
}

pub struct CharacteristicPolynomial;

impl Question for CharacteristicPolynomial {
    type Answer<F: FinitePrecisionField> = Enclosed<Vec<F>>;
    const SQUARE: Option<&'static str> = Some("a characteristic polynomial");

    fn answer<F: FinitePrecisionField>(
        a: &DMatrix<F>,
        _: Layout,
        _: &Options,
    ) -> Result<Self::Answer<F>> {
        characteristic_polynomial(a).map(Enclosed::without_balls)
    }

    fn narrowed<W: ArchimedeanField, F: ArchimedeanField>(
        chi: Self::Answer<W>,
        field: &F::Context,
    ) -> Result<Self::Answer<F>> {
        let coefficients = chi.value().iter().map(|c| rounded(&c.parts(), field));
        Ok(Enclosed::without_balls(
            coefficients.collect::<Result<_>>()?,
        ))
    }

    fn in_balls<F: ResidueField>(a: &DMatrix<F>, setting: &Setting<F>) -> Attempt<Self::Answer<F>> {
        let mut chi = working_polynomial(a)?;
        cut_to_precision(&mut chi, setting.field)?;
        Ok(Enclosed::without_balls(chi))
    }

    /// A multiple of the matrix is rounded differently at every step, so where the two agree both
    /// are taken to be right.
    fn in_floats<W: ArchimedeanField, F: ArchimedeanField>(
        a: &DMatrix<W>,
        setting: &Setting<F>,
    ) -> Attempt<Self::Answer<F>> {
        let reals = W::reals(&Frame::of(a.as_slice())?.field);
        // Irrational, and so near 1 that its n-th power does not overflow.
        let factor = W::from_real(W::Real::from_f64(&reals, 1.0 + 0.1 / a.nrows() as f64).sqrt());
        let mut chi = characteristic_polynomial(a)?;
        let of_multiple = characteristic_polynomial(&a.map(|x| x * factor.clone()))?;
        let is_zero = setting.shadow.get()?.zero_coefficients();
        let allowed = tolerance::<F>(setting.field) / Norm::new(MARGIN_OF_AGREEMENT);
        let mut power = W::one();
        for k in (0..chi.len()).rev() {
            let gap = (of_multiple[k].clone() / power.clone() - chi[k].clone()).norm();
            if is_zero[k] {
                chi[k] = W::zero();
            } else if !chi[k].is_nonzero() || gap > chi[k].norm() * allowed {
                return ill_conditioned();
            }
            power = power * factor.clone();
        }
        Ok(Self::narrowed(Enclosed::without_balls(chi), setting.field)?)
    }

    fn of_exact<F: ArchimedeanField>(setting: &Setting<F>) -> Result<Self::Answer<F>> {
        setting
            .prover()
            .characteristic_polynomial()?
            .into_list(setting.field)
    }

    fn of_measured<F: ArchimedeanField>(
        setting: &Setting<F>,
        members: &Members,
    ) -> Result<Self::Answer<F>> {
        Measured::new(setting, members)
            .characteristic_polynomial()?
            .into_list(setting.field)
    }
}
