//! Square roots of rationals, and π, as elements of a field.

use dashu_base::Sign;

use crate::enclosure::ball::{ExactComplex, Irrational};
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

/// slope·symbol + constant.
#[derive(Clone, Debug)]
pub struct Linear {
    pub symbol: usize,
    pub slope: Rational,
    pub constant: Rational,
}

/// Which square roots a field has, and which of each two is its own.
pub trait SquareRoots {
    /// Of a rational that is not zero there.
    fn has_root(&self, square: &Rational) -> bool;

    /// Whether the own root of `square` is minus `factor` times those of the `generators`, as it is
    /// up to sign.
    fn opposes_product(
        &self,
        square: &Rational,
        factor: &Rational,
        generators: &[&Rational],
    ) -> bool;

    /// Whether it is minus `linear`, whose square is the same.
    fn opposes_linear(&self, square: &Rational, linear: &Linear) -> bool;
}

impl<K: Field> SquareRoots for K {
    fn has_root(&self, square: &Rational) -> bool {
        square_root::<K::Element>(self, square, 1).is_some()
    }

    fn opposes_product(
        &self,
        square: &Rational,
        factor: &Rational,
        generators: &[&Rational],
    ) -> bool {
        if !K::Element::ULTRAMETRIC {
            // The factor is positive, and each two imaginary roots give a sign.
            let imaginary = generators.iter().filter(|q| q.sign() == Sign::Negative);
            return imaginary.count() % 4 >= 2;
        }
        if factor.is_zero() || self.characteristic() == 2 {
            return false;
        }
        is_opposite::<K::Element>(self, square, &|field, digits| {
            let mut product = field.rational(factor)?;
            for generator in generators {
                product = product * square_root(self, generator, digits)?;
            }
            Some(product)
        })
    }

    fn opposes_linear(&self, square: &Rational, linear: &Linear) -> bool {
        is_opposite::<K::Element>(self, square, &|field, _| {
            let symbol = field.symbols().swap_remove(linear.symbol).value;
            Some(field.rational(&linear.slope)? * symbol + field.rational(&linear.constant)?)
        })
    }
}

/// A number in a field that has so many digits.
type ToDigits<'a, F> = dyn Fn(&<F as FinitePrecisionField>::Context, i64) -> Option<F> + 'a;

/// Whether a `root` of `square` is minus the field's own.
fn is_opposite<F: FinitePrecisionField>(
    field: &F::Context,
    square: &Rational,
    root: &ToDigits<F>,
) -> bool {
    let mut digits = GUARD_DIGITS;
    while let Some(own) = square_root::<F>(field, square, digits)
        && let Some(root) = root(&F::Geometry::field_at(field, digits), digits)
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
