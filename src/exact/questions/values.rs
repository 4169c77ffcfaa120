//! The questions whose answers are unique: determinant, inverse, condition and χ.

use nalgebra::DMatrix;

use super::question::{Question, Setting, ill_conditioned, require_conditioned};
use crate::error::{ErrorKind, Result};
use crate::exact::digits::require_digits;
use crate::exact::widths::narrowed_matrix;
use crate::field::{
    ArchimedeanField, FieldExt, FinitePrecisionField, FloatField, Norm, ResidueField, rounded,
};
use crate::kernel::Frame;
use crate::linalg::{characteristic_polynomial, condition_number, determinant, inverse};
use crate::options::Options;
use crate::request::Attempt;
use crate::solver::archimedean::{epsilon, tolerance};

/// A condition number needs only a few digits.
const RELATIVE_ERROR_OF_A_CONDITION: f64 = 1e-4;

/// Two results that agree so much better than the tolerance are taken to be within it.
const MARGIN_OF_AGREEMENT: f64 = 16.0;

/// Cuts the balls to exactly the digits of `field`, if they have as many.
fn cut_to_precision<F: ResidueField>(balls: &mut [F], field: &F::Context) -> Attempt<()> {
    let wanted = F::field_precision(field);
    require_digits(balls, wanted)?;
    for ball in balls.iter_mut().filter(|ball| ball.precision().is_some()) {
        *ball = ball.with_precision(field, wanted);
    }
    Ok(())
}

pub struct Determinant;

impl Question for Determinant {
    type Answer<F: FinitePrecisionField> = F;
    const SQUARE: Option<&'static str> = Some("a determinant");
    const COPIES: f64 = 1.5;

    fn answer<F: FinitePrecisionField>(a: &DMatrix<F>, _: &Options) -> Result<F> {
        determinant(a)
    }

    fn narrowed<W: ArchimedeanField, F: ArchimedeanField>(
        value: W,
        field: &F::Context,
    ) -> Result<F> {
        rounded(&value.parts(), field)
    }

    fn in_balls<F: ResidueField>(a: &DMatrix<F>, setting: &Setting<F>) -> Attempt<F> {
        let mut value = determinant(a)?;
        cut_to_precision(std::slice::from_mut(&mut value), setting.field)?;
        Ok(value)
    }

    fn in_floats<W: ArchimedeanField, F: ArchimedeanField>(
        a: &DMatrix<W>,
        setting: &Setting<F>,
    ) -> Attempt<F> {
        if setting.shadow.get()?.rank() < a.nrows() {
            return Ok(F::zero());
        }
        require_conditioned::<W, F>(a, a.nrows(), setting.field)?;
        Ok(Self::of_rounded(a, setting)?)
    }
}

pub struct Inverse;

fn require_invertible<F: FinitePrecisionField>(order: usize, setting: &Setting<F>) -> Result<()> {
    let rank = setting.shadow.get()?.rank();
    if rank < order {
        return ErrorKind::Singular.refuse(format!(
            "the matrix is singular: its rank is {rank}, not {order}"
        ));
    }
    Ok(())
}

impl Question for Inverse {
    type Answer<F: FinitePrecisionField> = DMatrix<F>;
    const SQUARE: Option<&'static str> = Some("an inverse");

    fn answer<F: FinitePrecisionField>(a: &DMatrix<F>, _: &Options) -> Result<DMatrix<F>> {
        inverse(a)
    }

    fn narrowed<W: ArchimedeanField, F: ArchimedeanField>(
        inverse: DMatrix<W>,
        field: &F::Context,
    ) -> Result<DMatrix<F>> {
        narrowed_matrix(&inverse, field)
    }

    fn in_balls<F: ResidueField>(a: &DMatrix<F>, setting: &Setting<F>) -> Attempt<DMatrix<F>> {
        let result = inverse(a);
        if result.is_err() {
            require_invertible(a.nrows(), setting)?;
        }
        let mut inverse = result?;
        cut_to_precision(inverse.as_mut_slice(), setting.field)?;
        Ok(inverse)
    }

    fn in_floats<W: ArchimedeanField, F: ArchimedeanField>(
        a: &DMatrix<W>,
        setting: &Setting<F>,
    ) -> Attempt<DMatrix<F>> {
        require_invertible(a.nrows(), setting)?;
        require_conditioned::<W, F>(a, a.nrows(), setting.field)?;
        Ok(Self::of_rounded(a, setting)?)
    }
}

pub struct ConditionNumber;

impl Question for ConditionNumber {
    type Answer<F: FinitePrecisionField> = Norm;
    const SQUARE: Option<&'static str> = Some("a condition number");

    fn answer<F: FinitePrecisionField>(a: &DMatrix<F>, _: &Options) -> Result<Norm> {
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
        if condition * epsilon::<W>(&floats) >= Norm::new(RELATIVE_ERROR_OF_A_CONDITION) {
            return ill_conditioned();
        }
        Ok(condition)
    }
}

pub struct CharacteristicPolynomial;

impl Question for CharacteristicPolynomial {
    type Answer<F: FinitePrecisionField> = Vec<F>;
    const SQUARE: Option<&'static str> = Some("a characteristic polynomial");

    fn answer<F: FinitePrecisionField>(a: &DMatrix<F>, _: &Options) -> Result<Vec<F>> {
        characteristic_polynomial(a)
    }

    fn narrowed<W: ArchimedeanField, F: ArchimedeanField>(
        chi: Vec<W>,
        field: &F::Context,
    ) -> Result<Vec<F>> {
        chi.iter().map(|c| rounded(&c.parts(), field)).collect()
    }

    fn in_balls<F: ResidueField>(a: &DMatrix<F>, setting: &Setting<F>) -> Attempt<Vec<F>> {
        let mut chi = characteristic_polynomial(a)?;
        cut_to_precision(&mut chi, setting.field)?;
        Ok(chi)
    }

    /// A multiple of the matrix is rounded differently at every step, so where the two agree both
    /// are taken to be right.
    fn in_floats<W: ArchimedeanField, F: ArchimedeanField>(
        a: &DMatrix<W>,
        setting: &Setting<F>,
    ) -> Attempt<Vec<F>> {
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
        Ok(Self::narrowed(chi, setting.field)?)
    }
}
