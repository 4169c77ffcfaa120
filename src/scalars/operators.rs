//! The paper's interval arithmetic, once for every built-in valued field.

use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use num_traits::{CheckedAdd, CheckedDiv, CheckedMul, CheckedSub, One, Zero};

use super::local::{Ball, Local, LocalField, Repr};
use crate::field::Rational;
use crate::kernel::EXACT;

impl<K: LocalField> Ball<K> {
    fn plus(&self, other: &Self) -> Self {
        let (large, small) = if self.valuation <= other.valuation {
            (self, other)
        } else {
            (other, self)
        };
        let field = self.field.at(self.field.digits().min(other.field.digits()));
        let digits = field.digits() - large.valuation;
        let gap = small.valuation - large.valuation;
        let sum = if gap < digits {
            field.add(&large.unit, &small.unit, gap, digits)
        } else {
            field.truncate(large.unit.clone(), digits)
        };
        Self::new(field, sum, large.valuation)
    }

    fn times(&self, other: &Self) -> Self {
        let valuation = self.valuation + other.valuation;
        let digits = self.relative().min(other.relative());
        let unit = if digits == 0 {
            Default::default()
        } else {
            self.field.mul(&self.unit, &other.unit, digits)
        };
        Self {
            field: self.field.at(valuation + digits),
            valuation,
            unit,
        }
    }

    /// The inverse to at most `digits` significant digits, by Newton's iteration.
    fn inverse(&self, digits: i64) -> Option<Self> {
        let field = &self.field;
        let digits = digits.min(self.relative());
        if digits == 0 {
            return None;
        }
        let mut unit = field.invert_residue(&self.unit);
        for halvings in (0..(digits as u64).next_power_of_two().ilog2()).rev() {
            let known = ((digits - 1) >> halvings) + 1;
            let product = field.mul(&field.truncate(self.unit.clone(), known), &unit, known);
            let excess = field.neg(&field.mul(&product, &unit, known), known);
            unit = field.add(&field.add(&unit, &unit, 0, known), &excess, 0, known);
        }
        Some(Self {
            field: field.at(digits - self.valuation),
            valuation: -self.valuation,
            unit,
        })
    }

    /// The product with an exact constant, which costs no significant digit.
    fn times_rational(&self, value: &Rational) -> Option<Local<K>> {
        if value.is_one() {
            return Some(self.clone().into());
        }
        let (valuation, unit) = self.field.split_rational(value, |_| self.relative())?;
        let field = self.field.at(valuation + self.relative());
        Some(if valuation == EXACT {
            Local::zero()
        } else {
            self.times(&Self {
                field,
                valuation,
                unit,
            })
            .into()
        })
    }
}

impl<K: LocalField> CheckedAdd for Local<K> {
    fn checked_add(&self, other: &Self) -> Option<Self> {
        match (self.repr(), other.repr()) {
            (Repr::Ball(a), Repr::Ball(b)) => {
                a.field.same_field(&b.field).then(|| a.plus(b).into())
            }
            (Repr::Zero, _) => Some(other.clone()),
            (_, Repr::Zero) => Some(self.clone()),
            (Repr::Exact(a), Repr::Exact(b)) => Some((&**a + &**b).into()),
            (Repr::Ball(ball), Repr::Exact(value)) | (Repr::Exact(value), Repr::Ball(ball)) => {
                Some(ball.plus(&Ball::from_rational(&ball.field, value)?).into())
            }
        }
    }
}

impl<K: LocalField> CheckedSub for Local<K> {
    fn checked_sub(&self, other: &Self) -> Option<Self> {
        self.checked_add(&-other)
    }
}

impl<K: LocalField> CheckedMul for Local<K> {
    fn checked_mul(&self, other: &Self) -> Option<Self> {
        match (self.repr(), other.repr()) {
            (Repr::Ball(a), Repr::Ball(b)) => {
                a.field.same_field(&b.field).then(|| a.times(b).into())
            }
            (Repr::Zero, _) | (_, Repr::Zero) => Some(Self::zero()),
            (Repr::Exact(a), Repr::Exact(b)) => Some((&**a * &**b).into()),
            (Repr::Ball(ball), Repr::Exact(value)) | (Repr::Exact(value), Repr::Ball(ball)) => {
                ball.times_rational(value)
            }
        }
    }
}

impl<K: LocalField> CheckedDiv for Local<K> {
    fn checked_div(&self, other: &Self) -> Option<Self> {
        let inverse = match other.repr() {
            Repr::Zero => return None,
            Repr::Exact(value) => (Rational::ONE / &**value).into(),
            Repr::Ball(ball) => ball
                .inverse(self.ball().map_or(EXACT, |ball| ball.relative().max(1)))?
                .into(),
        };
        self.checked_mul(&inverse)
    }
}

impl<K: LocalField> Neg for &Local<K> {
    type Output = Local<K>;

    #[inline(never)]
    fn neg(self) -> Local<K> {
        match self.repr() {
            Repr::Exact(value) => (-&**value).into(),
            Repr::Ball(ball) if ball.relative() > 0 => Ball {
                field: ball.field.clone(),
                valuation: ball.valuation,
                unit: ball.field.neg(&ball.unit, ball.relative()),
            }
            .into(),
            _ => self.clone(),
        }
    }
}

impl<K: LocalField> Neg for Local<K> {
    type Output = Self;

    #[inline(never)]
    fn neg(self) -> Self {
        -&self
    }
}

#[cold]
fn undefined<K: LocalField>(a: &Local<K>, sign: char, b: &Local<K>) -> ! {
    panic!("({a:#}) {sign} ({b:#}): two different fields, or a division by what may be zero")
}

/// An integer is an exact constant, so it costs no digit.
macro_rules! with_integers {
    ($operator:ident $method:ident: $($element:ty),*) => {$(
        impl<K: LocalField> $operator<i64> for $element {
            type Output = Local<K>;

            fn $method(self, other: i64) -> Local<K> {
                $operator::$method(self, Local::<K>::from(Rational::from(other)))
            }
        }

        impl<K: LocalField> $operator<$element> for i64 {
            type Output = Local<K>;

            fn $method(self, other: $element) -> Local<K> {
                $operator::$method(Local::<K>::from(Rational::from(self)), other)
            }
        }
    )*};
}

macro_rules! assignments {
    ($assign:ident $assign_method:ident, $operator:ident $method:ident: $($other:ty),*) => {$(
        impl<K: LocalField> $assign<$other> for Local<K> {
            fn $assign_method(&mut self, other: $other) {
                *self = $operator::$method(&*self, other);
            }
        }
    )*};
}

macro_rules! operators {
    ($(
        $operator:ident $method:ident, $assign:ident $assign_method:ident,
        $checked:ident, $sign:literal;
    )*) => {$(
        impl<K: LocalField> $operator for &Local<K> {
            type Output = Local<K>;

            #[inline(never)]
            fn $method(self, other: Self) -> Local<K> {
                self.$checked(other).unwrap_or_else(|| undefined(self, $sign, other))
            }
        }

        impl<K: LocalField> $operator for Local<K> {
            type Output = Self;

            #[inline(never)]
            fn $method(self, other: Self) -> Self {
                $operator::$method(&self, &other)
            }
        }

        impl<K: LocalField> $operator<&Self> for Local<K> {
            type Output = Self;

            fn $method(self, other: &Self) -> Self {
                $operator::$method(&self, other)
            }
        }

        impl<K: LocalField> $operator<Local<K>> for &Local<K> {
            type Output = Local<K>;

            fn $method(self, other: Local<K>) -> Local<K> {
                $operator::$method(self, &other)
            }
        }

        with_integers!($operator $method: Local<K>, &Local<K>);
        assignments!($assign $assign_method, $operator $method: Self, &Self, i64);
    )*};
}

operators! {
    Add add, AddAssign add_assign, checked_add, '+';
    Sub sub, SubAssign sub_assign, checked_sub, '-';
    Mul mul, MulAssign mul_assign, checked_mul, '*';
    Div div, DivAssign div_assign, checked_div, '/';
}

macro_rules! folds {
    ($($fold:ident $method:ident, $identity:ident $operator:tt;)*) => {$(
        impl<K: LocalField> $fold for Local<K> {
            fn $method<I: Iterator<Item = Self>>(items: I) -> Self {
                items.fold(Self::$identity(), |so_far, item| so_far $operator item)
            }
        }

        impl<'a, K: LocalField> $fold<&'a Self> for Local<K> {
            fn $method<I: Iterator<Item = &'a Self>>(items: I) -> Self {
                items.fold(Self::$identity(), |so_far, item| so_far $operator item)
            }
        }
    )*};
}

folds! {
    Sum sum, zero +;
    Product product, one *;
}

/// The exact zero. A ball around zero is not it.
impl<K: LocalField> Zero for Local<K> {
    fn zero() -> Self {
        Self::new(Repr::Zero)
    }

    fn is_zero(&self) -> bool {
        matches!(self.repr(), Repr::Zero)
    }
}

impl<K: LocalField> One for Local<K> {
    #[inline(never)]
    fn one() -> Self {
        Rational::ONE.into()
    }
}
