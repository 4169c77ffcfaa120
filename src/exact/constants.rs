//! Square roots of rationals, and π, as elements of a field.

use dashu_base::Sign;

use crate::ball::{ExactComplex, Irrational};
use crate::field::{
    ArchimedeanField, Branches, Field, FieldExt, FinitePrecisionField, Geometry, Rational,
    ResidueField,
};
use crate::{ErrorKind, numbers};

/// The digits beyond those wanted that a square is first given.
const GUARD_DIGITS: i64 = 8;

/// Q_2 chooses between the two roots by their residues modulo 8.
const DIGITS_OF_A_SIGN: i64 = 3;

/// The field's own root of a rational that is not zero there, to at least `digits` digits and never
/// a ball around zero. `None` if it has none, or in floats that cannot hold it.
pub fn square_root<F: FinitePrecisionField>(
    field: &F::Context,
    square: &Rational,
    digits: i64,
) -> Option<F> {
    F::Geometry::branch(SquareRoot {
        field,
        square,
        digits,
    })
}

struct SquareRoot<'a, F: FinitePrecisionField> {
    field: &'a F::Context,
    square: &'a Rational,
    digits: i64,
}

impl<F: FinitePrecisionField> Branches<F> for SquareRoot<'_, F> {
    type Output = Option<F>;

    /// The positive root, or that with a positive imaginary part.
    fn archimedean(self) -> Option<F>
    where
        F: ArchimedeanField,
    {
        if F::IS_REAL && self.square.sign() == Sign::Negative {
            return None;
        }
        rounded(self.field, &Irrational::square_root(self.square).into())
    }

    fn ultrametric(self) -> Option<F>
    where
        F: ResidueField,
    {
        let mut guard = GUARD_DIGITS;
        loop {
            let field = F::field_with_precision(self.field, self.digits + guard);
            match numbers::sqrt(&field.rational(self.square)?) {
                Ok(root) if has_digits(&root, self.digits, field.ramification()) => {
                    return Some(root);
                }
                Err(error) if error.kind() != ErrorKind::Precision => return None,
                _ => guard *= 2,
            }
        }
    }
}

/// Whether a root has so many `digits`, and enough that its sign is settled.
fn has_digits<F: ResidueField>(root: &F, digits: i64, ramification: i64) -> bool {
    let Some(valuation) = root.valuation() else {
        return false;
    };
    let wanted = digits.max(valuation + DIGITS_OF_A_SIGN * ramification);
    root.precision().is_none_or(|known| known >= wanted)
}

/// An exact number in floats, each part rounded once. `None` if it is out of their range, and in a
/// field with a valuation. Real floats take its real part.
pub fn rounded<F: FinitePrecisionField>(field: &F::Context, value: &ExactComplex) -> Option<F> {
    F::Geometry::branch(Rounding { field, value })
}

struct Rounding<'a, F: FinitePrecisionField> {
    field: &'a F::Context,
    value: &'a ExactComplex,
}

impl<F: FinitePrecisionField> Branches<F> for Rounding<'_, F> {
    type Output = Option<F>;

    fn archimedean(self) -> Option<F>
    where
        F: ArchimedeanField,
    {
        self.value.rounded(self.field)
    }

    fn ultrametric(self) -> Option<F> {
        None
    }
}

/// Whether R or C has the root, even if its floats cannot hold it.
pub fn has_archimedean_root<F: FinitePrecisionField>(
    field: &F::Context,
    square: &Rational,
) -> bool {
    square.sign() == Sign::Positive || square_root::<F>(field, &-Rational::ONE, 0).is_some()
}

/// Whether `factor` times the roots of the `generators`, whose square is `square`, is minus the
/// field's own root.
pub fn opposes_own_root<F: FinitePrecisionField>(
    field: &F::Context,
    square: &Rational,
    factor: &Rational,
    generators: &[&Rational],
) -> bool {
    if !F::ULTRAMETRIC {
        // The factor is positive, and each two imaginary roots give a sign.
        let imaginary = generators.iter().filter(|q| q.sign() == Sign::Negative);
        return imaginary.count() % 4 >= 2;
    }
    if factor.is_zero() || field.characteristic() == 2 {
        return false;
    }
    is_opposite(field, square, &|digits| {
        let mut product = F::Geometry::field_at(field, digits).rational(factor)?;
        for generator in generators {
            product = product * square_root(field, generator, digits)?;
        }
        Some(product)
    })
}

/// slope·symbol + constant.
#[derive(Clone, Debug)]
pub struct Linear {
    pub symbol: usize,
    pub slope: Rational,
    pub constant: Rational,
}

impl Linear {
    /// Whether this, whose square is `square`, is minus the field's own root.
    pub fn opposes_own_root<F: FinitePrecisionField>(
        &self,
        field: &F::Context,
        square: &Rational,
    ) -> bool {
        is_opposite(field, square, &|digits| {
            let field = F::Geometry::field_at(field, digits);
            let symbol: F = field.symbols().swap_remove(self.symbol).value;
            Some(field.rational(&self.slope)? * symbol + field.rational(&self.constant)?)
        })
    }
}

/// Whether a `root` of `square`, which can be had to any digits, is minus the field's own.
fn is_opposite<F: FinitePrecisionField>(
    field: &F::Context,
    square: &Rational,
    root: &dyn Fn(i64) -> Option<F>,
) -> bool {
    let mut digits = GUARD_DIGITS;
    while let Some(own) = square_root::<F>(field, square, digits)
        && let Some(root) = root(digits)
    {
        let difference = (own.clone() - root.clone()).norm();
        let sum = (own + root).norm();
        if difference != sum {
            return difference > sum;
        }
        digits *= 2;
    }
    false
}
