//! The fields of the long floats, and how they meet the traits.

use std::any::Any;
use std::fmt;

use dashu_int::IBig;

use super::binary::EXACT;
use super::number::{BITS_WITHOUT_FIELD, LongFloat};
use crate::compiled::{self, Routines};
use crate::error::{ErrorKind, Result};
use crate::field::{
    Archimedean, ArchimedeanField, Complexified, Cx, Field, FinitePrecisionField, FloatField, Norm,
    Rational,
};
use crate::limits;

/// R, as [`LongFloat`]s of so many bits. Its name is `R256` for 256 of them.
///
/// ```
/// use nalgebra::DMatrix;
/// use ostrowski::{Eigen, Field, LongReals};
///
/// let field = LongReals::new(256)?;
/// let fibonacci = DMatrix::from_row_slice(2, 2, &[1, 1, 1, 0]).map(|x| field.integer(x));
/// let eigen = Eigen::new(&fibonacci)?;
/// let golden = eigen.eigenvalues()[1].value();
/// assert_eq!(format!("{golden:.30}"), "1.618033988749894848204586834366");
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LongReals(pub(crate) u32);

/// C, as [`LongComplex`] numbers. Its name is `C256` where each part has 256 bits.
///
/// ```
/// use ostrowski::{LongComplexes, parse_element};
///
/// let field = LongComplexes::new(256)?;
/// let z = parse_element(&field, "1/(3 + 4*i)")?;
/// assert_eq!(format!("{z:.3}"), "0.120 - 0.160*i");
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub type LongComplexes = Complexified<LongReals>;

/// A complex number whose parts are [`LongFloat`]s: an element of [`LongComplexes`].
pub type LongComplex = Cx<LongFloat>;

impl LongReals {
    /// The floats with a significand of `bits` bits, from 53 to [`limits::FLOAT_BITS`].
    pub fn new(bits: u32) -> Result<Self> {
        if bits < f64::MANTISSA_DIGITS {
            return ErrorKind::Field.refuse(format!(
                "a long float has at least {} bits, not {bits}",
                f64::MANTISSA_DIGITS
            ));
        }
        if bits > limits::FLOAT_BITS {
            return ErrorKind::Limit.refuse(format!(
                "a long float has at most {} bits",
                limits::FLOAT_BITS
            ));
        }
        Ok(Self(bits))
    }

    /// The bits of the significand.
    pub fn bits(&self) -> u32 {
        self.0
    }
}

impl LongComplexes {
    /// The complex numbers over [`LongReals::new`]`(bits)`.
    pub fn new(bits: u32) -> Result<Self> {
        LongReals::new(bits).map(Self)
    }

    /// The field of the real and imaginary parts.
    pub fn reals(&self) -> LongReals {
        self.0
    }
}

impl LongComplex {
    /// `re` + i·`im`.
    pub fn new(re: LongFloat, im: LongFloat) -> Self {
        Self { re, im }
    }

    /// The real part.
    pub fn re(&self) -> &LongFloat {
        &self.re
    }

    /// The imaginary part.
    pub fn im(&self) -> &LongFloat {
        &self.im
    }
}

impl LongFloat {
    /// The absolute value, with every bit. [`norm`](FinitePrecisionField::norm) keeps 53.
    #[must_use]
    pub fn abs(&self) -> Self {
        self.abs_sum()
    }

    /// This number in `field`: rounded, or unchanged if the field is long enough.
    pub(crate) fn in_field(&self, field: &LongReals) -> Self {
        self.with_bits(field.0)
    }
}

impl fmt::Display for LongReals {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "R{}", self.0)
    }
}

impl Field for LongReals {
    type Element = LongFloat;
    const ROUTINES: Routines<LongFloat> = compiled::LONG_REAL;

    fn rational(&self, value: &Rational) -> Option<LongFloat> {
        Some(LongFloat::from_rational(value, self.0))
    }
}

impl FinitePrecisionField for LongFloat {
    type Context = LongReals;
    type Geometry = Archimedean;

    fn context(&self) -> Option<LongReals> {
        (self.bits() != EXACT).then_some(LongReals(self.bits()))
    }

    #[inline]
    fn norm(&self) -> Norm {
        self.absolute_value()
    }
}

impl FloatField for LongFloat {
    const WIDENS: bool = true;
    const COMPLEX_ROUTINES: Routines<LongComplex> = compiled::LONG_COMPLEX;

    fn significant_bits(field: &LongReals) -> u32 {
        field.0
    }

    fn sqrt(&self) -> Self {
        self.square_root()
    }

    fn times_power_of_two(&self, _: &LongReals, exponent: i64) -> Self {
        self.times_two_to(exponent)
    }

    fn complex_name(field: &LongReals) -> String {
        format!("C{}", field.0)
    }

    fn to_binary(&self) -> Option<(IBig, i64)> {
        self.to_exact()
            .or_else(|| self.with_bits(BITS_WITHOUT_FIELD).to_exact())
    }

    fn from_float(field: &LongReals, value: &impl FloatField) -> Self {
        if let Some(long) = (value as &dyn Any).downcast_ref::<Self>() {
            return long.in_field(field);
        }
        match value.to_binary() {
            Some((mantissa, exponent)) => Self::exact(mantissa, exponent).in_field(field),
            None => Self::NOT_A_NUMBER,
        }
    }
}
