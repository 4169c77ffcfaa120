//! The element type of every built-in valued field.

use std::fmt::Debug;
use std::mem::ManuallyDrop;

use crate::compiled::{ResidueRoutines, ValuationRoutines};
use crate::error::{ErrorKind, Result};
use crate::field::{
    Digits, Field, FinitePrecisionField, Norm, Rational, ResidueField, Truth, Ultrametric,
    Valuation,
};
use crate::limits;

/// The precision of the ball that holds every number. It lies so far past [`limits::VALUATION`]
/// that no product or shift brings it back.
const UNBOUNDED: i64 = -(1 << 40);

/// The precision that stands for `digits` within [`limits::VALUATION`].
fn limited(digits: i64) -> i64 {
    if digits < -limits::VALUATION {
        UNBOUNDED
    } else {
        digits.min(limits::VALUATION)
    }
}

/// How a ball is written.
#[derive(Clone, Copy)]
pub enum Form {
    /// By `{}`: digit by digit.
    Series,
    /// By `{:#}`: as one number, where the field has such a form.
    Compact,
}

/// The ring of integers of a built-in field. Arithmetic is modulo π^`digits`, on reduced operands.
pub trait LocalField: Field<Element = Local<Self>> {
    /// An integral element; the default is zero.
    type Integer: Clone + Debug + Default + PartialEq + Send + Sync;
    /// See [`ResidueField::Residue`].
    type Residue: Clone + Debug + PartialEq;
    /// See [`FinitePrecisionField::PACKED`].
    const PACKED: bool = true;
    /// See [`FinitePrecisionField::PADIC`].
    const PADIC: bool = false;
    /// See [`Valuation::VALUATION_ROUTINES`].
    const VALUATION_ROUTINES: ValuationRoutines<Local<Self>>;
    /// See [`ResidueField::RESIDUE_ROUTINES`].
    const RESIDUE_ROUTINES: ResidueRoutines<Local<Self>>;

    /// The absolute precision of new elements.
    fn digits(&self) -> i64;
    /// The same field at another precision.
    fn at(&self, digits: i64) -> Self;
    /// Whether the two differ at most in precision.
    fn same_field(&self, other: &Self) -> bool;
    /// The name of π, and 1/|π|.
    fn describe_uniformizer(&self) -> (String, f64);

    /// The valuation of a nonzero rational (`EXACT` if it vanishes here) and its unit part, to as
    /// many digits as `digits` says for that valuation. `None` if its denominator vanishes.
    fn split_rational(
        &self,
        value: &Rational,
        digits: impl Fn(i64) -> i64,
    ) -> Option<(i64, Self::Integer)>;
    /// a modulo π^`digits`.
    fn truncate(&self, a: Self::Integer, digits: i64) -> Self::Integer;
    /// The valuation and the unit part, or `None` for zero.
    fn split(&self, a: Self::Integer) -> Option<(i64, Self::Integer)>;
    /// a + b·π^`shift`.
    fn add(&self, a: &Self::Integer, b: &Self::Integer, shift: i64, digits: i64) -> Self::Integer;
    /// −a.
    fn neg(&self, a: &Self::Integer, digits: i64) -> Self::Integer;
    /// a·b.
    fn mul(&self, a: &Self::Integer, b: &Self::Integer, digits: i64) -> Self::Integer;
    /// An inverse of a unit, modulo π.
    fn invert_residue(&self, unit: &Self::Integer) -> Self::Integer;

    /// a modulo π.
    fn reduce(&self, a: &Self::Integer) -> Self::Residue;
    /// A lift.
    fn lift(&self, residue: &Self::Residue) -> Self::Integer;
    /// See [`ResidueField::residue_roots`].
    fn roots(&self, polynomial: &[Self::Residue]) -> Vec<Self::Residue>;

    /// A ball of this field and precision as text, where that is no series in π.
    fn print(&self, _x: &Local<Self>, _form: Form) -> Option<String> {
        None
    }
    /// The coefficients of a as a series in π, as text, unless the field has its own `print`.
    fn expansion(&self, _a: &Self::Integer) -> Vec<String> {
        Vec::new()
    }
    /// a·π^`valuation` as one number, where that is shorter than the series.
    fn compact(&self, _a: &Self::Integer, _valuation: i64) -> Option<String> {
        None
    }

    /// See [`Valuation::guess_rational`].
    fn guess_rational(&self, _x: &Local<Self>) -> Option<Rational> {
        None
    }

    /// The digits for a packed ring.
    fn export<'a>(&self, _a: &'a Self::Integer) -> Option<Digits<'a>> {
        None
    }
    /// The digits from a packed ring.
    fn import(&self, _digits: Digits<'_>) -> Self::Integer {
        Self::Integer::default()
    }
    /// The same, modulo π^`count`.
    #[inline]
    fn import_modulo(&self, digits: Digits<'_>, count: i64) -> Self::Integer {
        self.truncate(self.import(digits), count)
    }
}

pub fn checked_precision(digits: u32) -> Result<i64> {
    match digits {
        0 => ErrorKind::Field.refuse("the precision must be at least one digit"),
        1..=limits::PRECISION => Ok(digits.into()),
        _ => ErrorKind::Limit.refuse(format!(
            "a precision of {digits} digits is past the limit of {}",
            limits::PRECISION
        )),
    }
}

/// An element of the valued field `K`: a ball x + O(π^N), or an exact rational constant that has
/// met no field yet. Known by its aliases [`Padic`](crate::Padic), [`Qadic`](crate::Qadic),
/// [`Laurent`](crate::Laurent), [`RationalLaurent`](crate::RationalLaurent) and
/// [`Ramified`](crate::Ramified).
///
/// `+` and `-` keep the lesser absolute precision, `*` and `/` the lesser relative one. `==`
/// compares balls, digit for digit; [`Valuation::agrees_with`] asks whether they overlap.
///
/// `{}` prints the series, as Sage and PARI do, and `{:#}` a p-adic number as one integer. Both
/// read back.
///
/// Valuations and precisions stay within [`limits::VALUATION`].
///
/// # Panics
/// The operators panic on elements of two different fields, and `/` on a divisor that cannot be
/// told from zero. The `Checked…` traits of `num_traits` return `None` there.
///
/// ```
/// use ostrowski::Padic;
///
/// let a: Padic = "1 + 7^99 + O(7^100)".parse()?;
/// let b: Padic = "1 + O(7^100)".parse()?;
/// let c: Padic = "7^100 + O(7^200)".parse()?;
/// assert_eq!(((a - b) / c).to_string(), "7^-1 + O(7^0)");
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub struct Local<K: LocalField>(ManuallyDrop<Repr<K>>);

impl<K: LocalField> Clone for Local<K> {
    // Here and in the operators: a call costs little beside a ball, and the code would otherwise be
    // compiled again at each of some thousands of uses.
    #[inline(never)]
    fn clone(&self) -> Self {
        Self::new(self.repr().clone())
    }
}

/// The same goes for freeing one, which the compiler would write out at every end of a scope.
impl<K: LocalField> Drop for Local<K> {
    #[inline(never)]
    fn drop(&mut self) {
        *self.0 = Repr::Zero;
    }
}

#[derive(Clone)]
pub(super) enum Repr<K: LocalField> {
    Zero,
    Exact(Box<Rational>),
    Ball(Ball<K>),
}

/// unit·π^valuation, to the precision of `field`. Around zero, the valuation is that precision.
#[derive(Clone)]
pub(super) struct Ball<K: LocalField> {
    pub field: K,
    pub valuation: i64,
    pub unit: K::Integer,
}

impl<K: LocalField> Ball<K> {
    pub fn around_zero(field: K) -> Self {
        Self {
            valuation: field.digits(),
            unit: Default::default(),
            field,
        }
    }

    /// `digits`·π^`shift`, which is already reduced to the precision of `field`.
    #[inline]
    pub fn new(field: K, digits: K::Integer, shift: i64) -> Self {
        match field.split(digits) {
            Some((valuation, unit)) => Self {
                field,
                valuation: shift + valuation,
                unit,
            },
            None => Self::around_zero(field),
        }
    }

    #[inline]
    pub fn from_rational(field: &K, value: &Rational) -> Option<Self> {
        if value.is_zero() {
            return Some(Self::around_zero(field.clone()));
        }
        let (valuation, unit) =
            field.split_rational(value, |valuation| field.digits() - valuation)?;
        Some(if valuation < field.digits() {
            Self {
                field: field.clone(),
                valuation,
                unit,
            }
        } else {
            Self::around_zero(field.clone())
        })
    }

    /// The number of significant digits.
    #[inline]
    pub fn relative(&self) -> i64 {
        self.field.digits() - self.valuation
    }

    /// This ball, truncated or lifted to the absolute precision `digits`.
    fn with_precision(&self, digits: i64) -> Self {
        let field = self.field.at(digits);
        if self.relative() == 0 || self.valuation >= digits {
            return Self::around_zero(field);
        }
        let kept = digits.min(self.field.digits()) - self.valuation;
        Self {
            unit: field.truncate(self.unit.clone(), kept),
            valuation: self.valuation,
            field,
        }
    }

    /// The smallest ball within [`limits::VALUATION`] that holds this one, which lies past it.
    #[cold]
    fn widened(self) -> Local<K> {
        Local::new(Repr::Ball(if self.valuation < -limits::VALUATION {
            Self::around_zero(self.field.at(UNBOUNDED))
        } else {
            self.with_precision(limits::VALUATION)
        }))
    }
}

/// Every ball becomes an element here, so no element is past the limit.
impl<K: LocalField> From<Ball<K>> for Local<K> {
    #[inline]
    fn from(ball: Ball<K>) -> Self {
        if ball.valuation < -limits::VALUATION || ball.field.digits() > limits::VALUATION {
            return ball.widened();
        }
        Self::new(Repr::Ball(ball))
    }
}

/// An exact constant, which adopts the field of whatever it meets.
impl<K: LocalField> From<Rational> for Local<K> {
    fn from(value: Rational) -> Self {
        Self::new(if value.is_zero() {
            Repr::Zero
        } else {
            Repr::Exact(Box::new(value))
        })
    }
}

impl<K: LocalField> Local<K> {
    #[inline]
    pub(super) fn new(repr: Repr<K>) -> Self {
        Self(ManuallyDrop::new(repr))
    }

    #[inline]
    pub(super) fn repr(&self) -> &Repr<K> {
        &self.0
    }

    #[inline]
    pub(super) fn ball(&self) -> Option<&Ball<K>> {
        if let Repr::Ball(ball) = self.repr() {
            Some(ball)
        } else {
            None
        }
    }
}

impl<K: LocalField> PartialEq for Local<K> {
    fn eq(&self, other: &Self) -> bool {
        match (self.ball(), other.ball()) {
            (Some(a), Some(b)) => {
                a.field.same_field(&b.field)
                    && (a.field.digits(), a.valuation, &a.unit)
                        == (b.field.digits(), b.valuation, &b.unit)
            }
            _ => self.exact_value() == other.exact_value(),
        }
    }
}

impl<K: LocalField> FinitePrecisionField for Local<K> {
    type Context = K;
    type Geometry = Ultrametric;
    const PACKED: bool = K::PACKED;
    const PADIC: bool = K::PADIC;

    fn context(&self) -> Option<K> {
        self.ball().map(|ball| ball.field.clone())
    }

    #[inline(never)]
    fn norm(&self) -> Norm {
        let base = self
            .ball()
            .map_or(1.0, |ball| ball.field.describe_uniformizer().1);
        self.valuation()
            .map_or(Norm::ZERO, |valuation| Norm::new(base).powi(-valuation))
    }

    #[inline]
    fn zero_test(&self) -> Truth {
        match self.repr() {
            Repr::Zero => Truth::Yes,
            Repr::Ball(ball) if ball.relative() == 0 => Truth::Unknown,
            _ => Truth::No,
        }
    }

    #[inline]
    fn is_compatible(&self, other: &Self) -> bool {
        match (self.repr(), other.repr()) {
            (Repr::Ball(a), Repr::Ball(b)) => a.field.same_field(&b.field),
            (Repr::Ball(ball), Repr::Exact(value)) | (Repr::Exact(value), Repr::Ball(ball)) => {
                value.is_int() || ball.field.split_rational(value, |_| 0).is_some()
            }
            _ => true,
        }
    }

    #[inline(never)]
    fn exact_value(&self) -> Option<Rational> {
        match self.repr() {
            Repr::Zero => Some(Rational::ZERO),
            Repr::Exact(value) => Some((**value).clone()),
            Repr::Ball(_) => None,
        }
    }

    #[inline]
    fn unit_digits(&self) -> Option<(i64, Digits<'_>)> {
        let ball = self.ball().filter(|ball| ball.relative() > 0)?;
        Some((ball.valuation, ball.field.export(&ball.unit)?))
    }

    #[inline]
    fn from_digits(field: &K, digits: Digits<'_>, shift: i64, precision: i64) -> Self {
        let integer = field.import_modulo(digits, precision - shift);
        Ball::new(field.at(precision), integer, shift).into()
    }
}

impl<K: LocalField> Valuation for Local<K> {
    const VALUATION_ROUTINES: ValuationRoutines<Self> = K::VALUATION_ROUTINES;

    #[inline]
    fn valuation(&self) -> Option<i64> {
        (self.zero_test() == Truth::No).then(|| self.ball().map_or(0, |ball| ball.valuation))
    }

    #[inline]
    fn precision(&self) -> Option<i64> {
        self.ball().map(|ball| ball.field.digits())
    }

    #[inline(never)]
    fn shifted(&self, field: &K, exponent: i64) -> Self {
        // A longer shift would take no element further than past the limit.
        let exponent = exponent.clamp(-4 * limits::VALUATION, 4 * limits::VALUATION);
        match self.repr() {
            Repr::Exact(_) if exponent != 0 => self
                .with_precision(field, field.digits().max(field.digits() - exponent))
                .shifted(field, exponent),
            Repr::Ball(ball) => Ball {
                field: ball.field.at(ball.field.digits() + exponent),
                valuation: ball.valuation + exponent,
                unit: ball.unit.clone(),
            }
            .into(),
            _ => self.clone(),
        }
    }

    #[inline(never)]
    fn with_precision(&self, field: &K, digits: i64) -> Self {
        let digits = limited(digits);
        Self::from(match self.repr() {
            Repr::Ball(ball) => ball.with_precision(digits),
            Repr::Zero => Ball::around_zero(field.at(digits)),
            // A constant that the field lacks becomes a ball that says nothing.
            Repr::Exact(value) => Ball::from_rational(&field.at(digits), value)
                .unwrap_or_else(|| Ball::around_zero(field.at(UNBOUNDED))),
        })
    }

    fn guess_rational(&self, field: &K) -> Option<Rational> {
        field.guess_rational(self)
    }

    fn centre(&self) -> Option<String> {
        let mut text = format!("{self:#}");
        text.truncate(self.length_of_centre(&text));
        self.ball().and(self.valuation()).map(|_| text)
    }

    fn field_precision(field: &K) -> i64 {
        field.digits()
    }

    fn field_with_precision(field: &K, digits: i64) -> K {
        field.at(limited(digits))
    }
}

impl<K: LocalField> ResidueField for Local<K> {
    type Residue = K::Residue;
    const RESIDUE_ROUTINES: ResidueRoutines<Self> = K::RESIDUE_ROUTINES;

    fn residue(&self, field: &K) -> Option<K::Residue> {
        let digit = self.truncated(field, 1);
        let ball = digit
            .ball()
            .filter(|ball| ball.field.digits() == 1 && ball.valuation >= 0)?;
        Some(ball.field.reduce(&ball.unit))
    }

    fn lift(field: &K, residue: &K::Residue) -> Self {
        Ball::new(
            field.clone(),
            field.truncate(field.lift(residue), field.digits()),
            0,
        )
        .into()
    }

    fn residue_roots(field: &K, polynomial: &[K::Residue]) -> Vec<K::Residue> {
        field.roots(polynomial)
    }
}
