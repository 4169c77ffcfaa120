//! The way in and out of a working arithmetic: scale a matrix once, pack it, and attach the
//! precision on the way back.

use nalgebra::DMatrix;

use super::tracked::EXACT;
use super::{Arithmetic, CHUNK, Limbs, Mat, Pair, Plain, Residues, Tracked, WideRing, Word, share};
use crate::error::{ErrorKind, Result};
use crate::field::{Field, FieldExt, FinitePrecisionField, Geometry, Norm};
use crate::limits;

/// A working arithmetic that can stand in for the field of `F`.
pub trait Carries<F: FinitePrecisionField>: Arithmetic {
    /// `x`/π^`exponent`, which must be integral if the ring is one of residues.
    fn load(&self, field: &F::Context, x: &F, exponent: i64) -> Self::Elem;

    /// `a`·π^`exponent`, at the absolute precision `digits`; a tracked element at no more than its
    /// own.
    fn store(&self, field: &F::Context, a: &Self::Elem, exponent: i64, digits: i64) -> F;
}

impl<F: FinitePrecisionField, const BY_GAUSS: bool> Carries<F> for Plain<F, BY_GAUSS> {
    #[inline]
    fn load(&self, field: &F::Context, x: &F, exponent: i64) -> F {
        self.admit(if exponent == 0 {
            x.clone()
        } else {
            x.scaled(field, -exponent)
        })
    }

    #[inline]
    fn store(&self, field: &F::Context, a: &F, exponent: i64, digits: i64) -> F {
        let x = if exponent == 0 {
            a.clone()
        } else {
            a.scaled(field, exponent)
        };
        match x.digits() {
            _ if self.modulus_digits().is_some() => x.at(field, digits),
            Some(known) if known > digits => x.at(field, digits),
            _ => x,
        }
    }
}

/// An exact constant as a ball of at least `digits` digits, absolute and significant.
fn adopt<F: FinitePrecisionField>(field: &F::Context, x: &F, digits: i64) -> F {
    let ball = x.clone().at(field, digits);
    if ball.size() < 0.0 && ball.is_nonzero() {
        x.clone().at(field, digits - ball.size() as i64)
    } else {
        ball
    }
}

macro_rules! residues_carry {
    ($($ring:ty),*) => {$(
        impl<F: FinitePrecisionField> Carries<F> for $ring {
            #[inline]
            fn load(&self, field: &F::Context, x: &F, exponent: i64) -> Self::Elem {
                match x.unit_digits() {
                    Some((valuation, unit)) if valuation == exponent => self.pack(&unit),
                    Some((valuation, unit)) => self.shift(&self.pack(&unit), valuation - exponent),
                    None if x.is_nonzero() => {
                        let ball = x.clone().at(field, exponent + self.digits());
                        self.load(field, &ball, exponent)
                    }
                    None => self.zero(),
                }
            }

            fn store(&self, field: &F::Context, a: &Self::Elem, exponent: i64, digits: i64) -> F {
                F::from_digits(field, self.unpack(a).simplest(), exponent, digits)
            }
        }
    )*};
}
residues_carry!(Word, Limbs<Pair>, WideRing);

impl<F: FinitePrecisionField, R: Residues> Carries<F> for Tracked<R> {
    fn load(&self, field: &F::Context, x: &F, exponent: i64) -> Self::Elem {
        match (x.unit_digits(), x.digits()) {
            (Some((valuation, unit)), Some(digits)) => {
                self.ball(&self.0.pack(&unit), valuation - exponent, digits - exponent)
            }
            (None, Some(digits)) => self.around_zero(digits - exponent),
            _ if x.is_zero() => self.zero(),
            _ => self.load(field, &adopt(field, x, self.0.digits()), exponent),
        }
    }

    fn store(&self, field: &F::Context, a: &Self::Elem, exponent: i64, digits: i64) -> F {
        if a.valuation == EXACT {
            return F::zero();
        }
        F::from_digits(
            field,
            self.0.unpack(&a.unit),
            a.valuation + exponent,
            digits.min(a.precision + exponent),
        )
    }
}

/// Evaluates `$body` with `$ring` bound to the best arithmetic for the integers of `$field` modulo
/// π^`$digits`, or for its floats.
macro_rules! with_residues {
    ($F:ty, $field:expr, $digits:expr, |$ring:ident| $body:expr) => {
        if const { <$F as $crate::field::FinitePrecisionField>::PACKED } {
            $crate::kernel::with_packed!($F, $field, $digits, |residues| {
                let $ring = &residues;
                $body
            })
        } else {
            let $ring = &$crate::kernel::Plain::<$F>::modulo($field, $digits);
            $body
        }
    };
}
pub(crate) use with_residues;

/// Evaluates `$body` with `$ring` bound to the best arithmetic for balls of `$field` with up to
/// `$digits` significant digits, or for its floats.
macro_rules! with_balls {
    ($F:ty, $field:expr, $digits:expr, |$ring:ident| $body:expr) => {
        if const { <$F as $crate::field::FinitePrecisionField>::PACKED } {
            $crate::kernel::with_packed!($F, $field, $digits, |residues| {
                let $ring = &$crate::kernel::Tracked(residues);
                $body
            })
        } else {
            let $ring = &$crate::kernel::Plain::<$F>::with_digits($field, $digits);
            $body
        }
    };
}
pub(crate) use with_balls;

/// Evaluates `$body` with `$ring` bound to the arithmetic of a [`Frame`].
macro_rules! in_frame {
    ($F:ty, $frame:expr, |$ring:ident| $body:expr) => {
        $crate::kernel::with_residues!($F, &$frame.field, $frame.digits(), |$ring| $body)
    };
}
pub(crate) use in_frame;

/// What one pass over the entries of a matrix finds.
#[derive(Clone, Copy)]
struct Survey {
    /// The size of the largest ball.
    size: f64,
    /// The least precision of a ball.
    precision: Option<i64>,
    /// Whether there is an entry that is no ball.
    has_bare: bool,
    /// Whether there is an entry of another field.
    has_stranger: bool,
}

impl Survey {
    const EMPTY: Self = Self {
        size: f64::NEG_INFINITY,
        precision: None,
        has_bare: false,
        has_stranger: false,
    };

    /// Looks at `entries`, which should lie in the field of the `witness`.
    fn of<F: FinitePrecisionField>(entries: &[F], witness: Option<&F>) -> Self {
        let mut survey = Self::EMPTY;
        for x in entries {
            survey.has_stranger |= witness.is_some_and(|witness| !witness.is_compatible(x));
            match x.digits() {
                Some(digits) => survey.include_ball(x.size(), digits),
                None => survey.has_bare = true,
            }
        }
        survey
    }

    #[inline]
    fn include_ball(&mut self, size: f64, digits: i64) {
        if size > self.size {
            self.size = size;
        }
        self.precision = Some(self.precision.map_or(digits, |least| least.min(digits)));
    }

    fn join(surveys: &[Self]) -> Self {
        let mut joined = Self::EMPTY;
        for survey in surveys {
            if let Some(digits) = survey.precision {
                joined.include_ball(survey.size, digits);
            }
            joined.has_bare |= survey.has_bare;
            joined.has_stranger |= survey.has_stranger;
        }
        joined
    }
}

/// Whether a ball of this precision is the one that an overflow of the valuation leaves.
fn is_unbounded(precision: i64) -> bool {
    precision < -limits::VALUATION
}

/// How a matrix A is held: π^−exponent·A has entries of norm at most about 1, and is known modulo
/// π^(precision − exponent). Over R and C only the exponent matters, to keep clear of overflow.
#[derive(Clone, Debug)]
pub struct Frame<F: FinitePrecisionField> {
    pub field: F::Context,
    pub exponent: i64,
    /// The paper's flat precision.
    pub precision: i64,
}

impl<F: FinitePrecisionField> Frame<F> {
    /// The frame of some entries, which must name one field.
    pub fn of(entries: &[F]) -> Result<Self> {
        Self::within(entries, None)
    }

    /// The frames of two operands, of which one may be all exact constants.
    pub fn pair(left: &[F], right: &[F]) -> Result<[Self; 2]> {
        let first = Self::within(left, Self::of(right).ok().as_ref())?;
        let second = Self::within(right, Some(&first))?;
        let witnesses = [&first, &second].map(|frame| frame.field.integer(1));
        if !witnesses[0].is_compatible(&witnesses[1]) {
            return ErrorKind::Field.refuse(format!(
                "one operand lies in {} and the other in {}",
                first.field, second.field
            ));
        }
        Ok([first, second])
    }

    /// The same as [`Frame::of`], but entries that are all exact take the field and precision of
    /// `outer`.
    pub fn within(entries: &[F], outer: Option<&Self>) -> Result<Self> {
        let witness = entries.iter().find(|x| x.context().is_some());
        let field = witness.and_then(F::context);
        let Some(field) = field.or_else(|| Some(outer?.field.clone())) else {
            return ErrorKind::Field.refuse(
                "every entry is an exact constant, so none names a field; \
                 make them with `Field::integer`",
            );
        };
        if F::Geometry::has_intervals(&field) {
            return Err(ErrorKind::Field.broken_law("a − a = 0", &field));
        }
        let survey = if entries.len() <= CHUNK {
            Survey::of(entries, witness)
        } else {
            let chunks: Vec<_> = entries.chunks(CHUNK).collect();
            Survey::join(&share(chunks.len(), 1, |i| Survey::of(chunks[i], witness)))
        };
        if survey.has_stranger {
            return ErrorKind::Field.refuse(format!(
                "some entries lie in {field} and some in another field"
            ));
        }
        let precision = survey.precision.or(outer.map(|outer| outer.precision));
        // Exact entries are given one digit, where there are digits.
        let precision = precision
            .or_else(|| F::zero().at(&field, 1).digits())
            .unwrap_or(0);
        if is_unbounded(precision) {
            return Err(ErrorKind::Limit.out_of_range("an entry", &field));
        }
        let mut size = survey.size;
        if survey.has_bare {
            size = size.max(F::Geometry::largest_bare_size(entries, &field, precision));
        }
        if size == f64::INFINITY {
            let place = entries.iter().position(|x| x.norm() == Norm::INFINITY);
            return ErrorKind::Syntax.refuse(format!(
                "entry {}, counting down the columns from 0, is not a finite number",
                place.unwrap_or(0)
            ));
        }
        Ok(Self {
            field,
            exponent: F::Geometry::scale_exponent(size, precision),
            precision,
        })
    }

    /// The frame of integral entries known to `precision`.
    pub fn integral(field: &F::Context, precision: i64) -> Self {
        Self {
            field: field.clone(),
            exponent: 0,
            precision,
        }
    }

    /// The frame of balls, which are neither scaled nor truncated.
    pub fn tracked(field: &F::Context) -> Self {
        Self::integral(field, EXACT)
    }

    /// The digits of the working modulus.
    pub fn digits(&self) -> i64 {
        self.precision - self.exponent
    }

    /// The frame of an isometry or unit vector that goes with this matrix, with enough digits for
    /// their product to hold to this precision.
    pub fn unit(&self) -> Self {
        Self::integral(&self.field, self.digits().max(self.precision))
    }

    /// The size below which an entry is only the rounding of a matrix of this `order`.
    pub fn noise(&self, order: usize) -> f64 {
        F::Geometry::rounding(&self.field) + (order.max(1) as f64).log2() + 2.0
    }

    /// The size of the error in a matrix of this `order` that is held in the frame.
    pub fn error_size(&self, order: usize) -> f64 {
        F::Geometry::error_size(self.noise(order), self.digits())
    }

    /// Refuses a result whose `entries` overflowed on the way out of the frame. `what` names it.
    pub fn require_in_range(&self, what: &str, entries: &[F]) -> Result<()> {
        let has_unbounded = entries.iter().any(|x| x.digits().is_some_and(is_unbounded));
        if has_unbounded || F::Geometry::largest_size(entries) == f64::INFINITY {
            return Err(ErrorKind::Limit.out_of_range(what, &self.field));
        }
        Ok(())
    }

    #[inline]
    pub fn load_one<R: Carries<F>>(&self, ring: &R, x: &F) -> R::Elem {
        ring.load(&self.field, x, self.exponent)
    }

    #[inline]
    pub fn store_one<R: Carries<F>>(&self, ring: &R, a: &R::Elem) -> F {
        ring.store(&self.field, a, self.exponent, self.precision)
    }

    #[inline(never)]
    pub fn load<R: Carries<F>>(&self, ring: &R, a: &DMatrix<F>) -> Mat<R::Elem> {
        let entries = a.as_slice();
        Mat {
            data: share(entries.len(), CHUNK, |i| self.load_one(ring, &entries[i])),
            rows: a.nrows(),
            cols: a.ncols(),
        }
    }

    #[inline(never)]
    pub fn store<R: Carries<F>>(&self, ring: &R, a: &Mat<R::Elem>) -> DMatrix<F> {
        DMatrix::from_vec(a.rows, a.cols, self.store_all(ring, &a.data))
    }

    #[inline(never)]
    pub fn store_all<R: Carries<F>>(&self, ring: &R, elements: &[R::Elem]) -> Vec<F> {
        share(elements.len(), CHUNK, |i| {
            self.store_one(ring, &elements[i])
        })
    }
}
