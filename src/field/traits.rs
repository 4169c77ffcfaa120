//! The traits that a field implements.

use std::fmt::{Debug, Display};
use std::ops::{Div, Neg, Sub};

use num_traits::{One, Zero};

use super::{Digits, Geometry, Norm, Packing, Symbol};
use crate::compiled::{ResidueRoutines, Routines, ValuationRoutines};

/// An exact integer of any size.
pub type Integer = dashu_int::IBig;

/// An exact rational number of any size.
pub type Rational = dashu_ratio::RBig;

/// The answer to a question that finite precision may leave open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Truth {
    /// It holds.
    Yes,
    /// It fails.
    No,
    /// The digits cannot tell.
    Unknown,
}

/// A field at a precision, such as Q_7 to 20 digits: what is needed to make an element from
/// nothing.
///
/// Its `Display` is the field's name.
pub trait Field: Clone + Debug + Display + Send + Sync + 'static {
    /// The type of its elements.
    type Element: FinitePrecisionField<Context = Self>;

    /// The element `value`, at this field's precision. `None` if the field has none: the
    /// characteristic divides the denominator, or a float would overflow.
    fn rational(&self, value: &Rational) -> Option<Self::Element>;

    /// The element `value`, at this field's precision.
    #[inline(never)]
    fn integer(&self, value: i64) -> Self::Element {
        self.rational(&value.into())
            .unwrap_or_else(Self::Element::zero)
    }

    /// The precision of its new elements: the N of O(π^N), or the bits of a float's significand.
    ///
    /// ```
    /// use ostrowski::{Field, Qp, Reals};
    ///
    /// assert_eq!((Qp::new(7, 20)?.precision(), Reals.precision()), (20, 53));
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    fn precision(&self) -> i64 {
        <Self::Element as FinitePrecisionField>::Geometry::field_precision(self)
    }

    /// The size of the error in a new element of norm 1: |π|^N, or the distance from 1 to the next
    /// float.
    ///
    /// ```
    /// use ostrowski::{Field, Qp, Reals};
    ///
    /// assert_eq!(Reals.epsilon(), f64::EPSILON);
    /// assert_eq!(Qp::new(2, 10)?.epsilon(), 1.0 / 1024.0);
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    fn epsilon(&self) -> Norm {
        <Self::Element as FinitePrecisionField>::Geometry::epsilon(self)
    }

    /// 0, or the prime that is zero in this field.
    fn characteristic(&self) -> u64 {
        0
    }

    /// The constants that text may name, such as `t` or `i`.
    ///
    /// They must be independent: no polynomial relation may hold among them beyond their minimal
    /// polynomials. Exact ranks and multiplicities rest on that, and no test can check it.
    fn symbols(&self) -> Vec<Symbol<Self::Element>> {
        Vec::new()
    }

    /// The prime p whose powers `O(p^N)` may measure precision in text, if there is one.
    fn prime(&self) -> Option<u64> {
        None
    }

    /// The valuation of the p or t that an `O(…)` in text may name.
    #[doc(hidden)]
    fn ramification(&self) -> i64 {
        1
    }

    /// The heavy entry points, which a built-in field has compiled in advance.
    #[doc(hidden)]
    const ROUTINES: Routines<Self::Element> = Routines::GENERIC;

    /// Whether elements are series over Q, whose valuations are those of the reduction modulo
    /// almost any prime.
    #[doc(hidden)]
    const RATIONAL_COEFFICIENTS: bool = false;

    /// A shortcut for `mantissa`·10^`exponent`.
    #[doc(hidden)]
    fn decimal(&self, _mantissa: i64, _exponent: i16) -> Option<Self::Element> {
        None
    }

    /// A shortcut for Σ c·πᵏ, where a symbol names the uniformizer π.
    #[doc(hidden)]
    fn series(&self, _terms: &mut dyn Iterator<Item = (i64, &Rational)>) -> Option<Self::Element> {
        None
    }

    /// How the tuned kernels hold this field's integers.
    #[doc(hidden)]
    fn packing(&self) -> Option<Packing> {
        None
    }
}

/// An element of a field, known to finite precision.
///
/// Every algorithm of this crate is written against this trait. [`zero`](Zero::zero) and
/// [`one`](One::one) have no context, so they must be exact constants that adopt the field of the
/// other operand. Constants combine by all four operators, so 1/(1 + 1) is one too.
/// [`check_laws`](crate::check_laws) tests an implementation.
///
/// ```
/// use nalgebra::DMatrix;
/// use ostrowski::{Eigen, Field, FinitePrecisionField, Qp, Reals, Result};
///
/// fn square_roots_of_two<K: Field>(field: &K) -> Result<usize> {
///     let companion = DMatrix::from_row_slice(2, 2, &[0, 2, 1, 0]).map(|x| field.integer(x));
///     Ok(Eigen::new(&companion)?.eigenvalues().len())
/// }
/// assert_eq!(square_roots_of_two(&Reals)?, 2);
/// assert_eq!(square_roots_of_two(&Qp::new(7, 20)?)?, 2);
/// assert_eq!(square_roots_of_two(&Qp::new(5, 20)?)?, 0);
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub trait FinitePrecisionField:
    nalgebra::Scalar
    + Display
    + Send
    + Sync
    + Zero
    + One
    + Sub<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    /// The field that an element lies in.
    type Context: Field<Element = Self>;

    /// [`Archimedean`](crate::Archimedean), which also needs [`FloatField`](crate::FloatField), or
    /// [`Ultrametric`](crate::Ultrametric), which also needs [`ResidueField`].
    type Geometry: Geometry<Self>;

    /// The field of this element, or `None` for an exact constant that has met no field.
    fn context(&self) -> Option<Self::Context>;

    /// The absolute value; zero for an element that cannot be told from zero.
    fn norm(&self) -> Norm;

    /// Whether this is zero: [`Truth::Unknown`] for a ball around zero such as O(7²⁰).
    fn zero_test(&self) -> Truth {
        match (self.is_zero(), self.norm() == Norm::ZERO) {
            (true, _) => Truth::Yes,
            (false, true) => Truth::Unknown,
            (false, false) => Truth::No,
        }
    }

    /// Whether the two may be combined, which elements of Q_5 and Q_7 may not.
    fn is_compatible(&self, _other: &Self) -> bool {
        true
    }

    /// The value of an element that is known to be exactly a rational number.
    fn exact_value(&self) -> Option<Rational> {
        None
    }

    /// Whether [`Field::packing`] and the two methods below are implemented.
    #[doc(hidden)]
    const PACKED: bool = false;

    /// Whether that packing is always Z_p's, which has rings of one and two words.
    #[doc(hidden)]
    const PADIC: bool = false;

    /// These elements if they are `f64`, which has a product of its own.
    #[doc(hidden)]
    fn as_doubles(_elements: &[Self]) -> Option<&[f64]> {
        None
    }

    /// The same, to write to.
    #[doc(hidden)]
    fn as_doubles_mut(_elements: &mut [Self]) -> Option<&mut [f64]> {
        None
    }

    /// The valuation and the digits of the unit part, unless this is exact or cannot be told from
    /// zero.
    #[doc(hidden)]
    fn unit_digits(&self) -> Option<(i64, Digits<'_>)> {
        None
    }

    /// `digits`·π^`shift` + O(π^`precision`).
    #[doc(hidden)]
    fn from_digits(
        _field: &Self::Context,
        _digits: Digits<'_>,
        _shift: i64,
        _precision: i64,
    ) -> Self {
        Self::zero()
    }
}

/// An element of a field with a discrete valuation, whose uniformizer π has valuation 1.
///
/// An element is a ball x + O(π^N), and the result of an operator must contain the results for all
/// members of its operands' balls.
///
/// ```
/// use ostrowski::{Field, Qp, Valuation};
///
/// let q7 = Qp::new(7, 10)?;
/// let x = q7.integer(98);
/// assert_eq!((x.valuation(), x.precision()), (Some(2), Some(10)));
/// assert_eq!(x.shifted(&q7, -3).truncated(&q7, 1).to_string(), "2*7^-1 + O(7)");
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub trait Valuation: FinitePrecisionField {
    /// The valuation, or `None` if this cannot be told from zero. A nonzero constant that has met
    /// no field counts as a unit.
    fn valuation(&self) -> Option<i64>;

    /// The absolute precision N, or `None` if this is exact.
    fn precision(&self) -> Option<i64>;

    /// The product with π^`exponent`, which loses no digit.
    fn shifted(&self, field: &Self::Context, exponent: i64) -> Self;

    /// This element at exactly the absolute precision `digits`: truncated, or lifted by digits that
    /// are zero. A lift is a choice of one member of the ball, so its new digits are not proven.
    ///
    /// The built-in fields stop at [`limits::VALUATION`](crate::limits::VALUATION).
    fn with_precision(&self, field: &Self::Context, digits: i64) -> Self;

    /// The absolute precision at which `field` makes its elements.
    fn field_precision(field: &Self::Context) -> i64;

    /// The same field, making its elements at another precision.
    fn field_with_precision(field: &Self::Context, digits: i64) -> Self::Context;

    /// The valuation, or the precision if that is all that is known. `None` for an exact zero.
    fn valuation_bound(&self) -> Option<i64> {
        self.valuation().or_else(|| self.precision())
    }

    /// This element with at most `digits` absolute digits.
    fn truncated(&self, field: &Self::Context, digits: i64) -> Self {
        self.with_precision(
            field,
            self.precision().map_or(digits, |known| known.min(digits)),
        )
    }

    /// Whether the two balls have a member in common.
    fn agrees_with(&self, other: &Self) -> bool {
        self.is_compatible(other) && (self.clone() - other.clone()).valuation().is_none()
    }

    /// The small fraction that the digits suggest, in a field that has such guesses.
    #[doc(hidden)]
    fn guess_rational(&self, _field: &Self::Context) -> Option<Rational> {
        None
    }

    /// The text of this ball without its error term, if it has one.
    #[doc(hidden)]
    fn centre(&self) -> Option<String> {
        None
    }

    /// See [`Field::ROUTINES`].
    #[doc(hidden)]
    const VALUATION_ROUTINES: ValuationRoutines<Self> = ValuationRoutines::GENERIC;
}

/// An element of a valued field in whose residue field, the integers modulo π, roots can be found.
///
/// ```
/// use ostrowski::{Field, Padic, Qp, ResidueField};
///
/// let q7 = Qp::new(7, 10)?;
/// assert_eq!(q7.integer(-2).residue(&q7), Some(5));
/// assert_eq!(Padic::residue_roots(&q7, &[5, 0, 1]), [3, 4]);
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub trait ResidueField: Valuation {
    /// An element of the residue field.
    type Residue: Clone + PartialEq + Debug;

    /// The class modulo π, or `None` if this is not integral or not known to one digit.
    fn residue(&self, field: &Self::Context) -> Option<Self::Residue>;

    /// An integral element of that class, at the field's precision.
    fn lift(field: &Self::Context, residue: &Self::Residue) -> Self;

    /// The distinct roots, in the residue field, of a nonzero polynomial, constant term first.
    fn residue_roots(field: &Self::Context, polynomial: &[Self::Residue]) -> Vec<Self::Residue>;

    /// See [`Field::ROUTINES`].
    #[doc(hidden)]
    const RESIDUE_ROUTINES: ResidueRoutines<Self> = ResidueRoutines::GENERIC;
}

/// The geometry's operations as methods, so that generic code reads as it would over one field.
pub(crate) trait FieldExt: FinitePrecisionField {
    const ULTRAMETRIC: bool = Self::Geometry::ULTRAMETRIC;

    /// See [`Geometry::size`].
    #[inline]
    fn size(&self) -> f64 {
        Self::Geometry::size(self)
    }

    /// See [`Geometry::digits`].
    fn digits(&self) -> Option<i64> {
        Self::Geometry::digits(self)
    }

    /// See [`Geometry::scaled`].
    #[inline]
    fn scaled(&self, field: &Self::Context, exponent: i64) -> Self {
        Self::Geometry::scaled(self, field, exponent)
    }

    /// See [`Geometry::at`].
    #[inline]
    fn at(self, field: &Self::Context, digits: i64) -> Self {
        Self::Geometry::at(self, field, digits)
    }

    fn is_nonzero(&self) -> bool {
        self.zero_test() == Truth::No
    }
}

impl<F: FinitePrecisionField> FieldExt for F {}

/// `base` to the power `exponent`.
pub(crate) fn power<F: FinitePrecisionField>(base: &F, exponent: u64) -> F {
    num_traits::pow(base.clone(), exponent as usize)
}
