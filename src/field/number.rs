//! What generic code of a user asks of a field: nalgebra's arithmetic.

use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Sub, SubAssign};

use super::{FinitePrecisionField, Geometry};

/// The bound for an algorithm of your own: a [`FinitePrecisionField`] with `+=`, `-=`, `*=` and
/// `/=`, which nalgebra's arithmetic needs, and with a reference on the right of every operator.
///
/// Every type that has those is a `Number`. [`impl_operators!`](crate::impl_operators) writes them.
///
/// ```
/// use ostrowski::prelude::*;
///
/// fn rayleigh_quotient<F: Number>(a: &DMatrix<F>, v: &DVector<F>) -> F {
///     let conjugate = v.map(|x| x.conj());
///     conjugate.dot(&(a * v)) / &conjugate.dot(v)
/// }
///
/// let q7 = Qp::new(7, 10)?;
/// let a = DMatrix::from_row_slice(2, 2, &[2, 1, 1, 2]).map(|x| q7.integer(x));
/// assert_eq!(rayleigh_quotient(&a, &DVector::repeat(2, q7.integer(1))), q7.integer(3));
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub trait Number:
    FinitePrecisionField
    + AddAssign
    + SubAssign
    + MulAssign
    + DivAssign
    + for<'a> Add<&'a Self, Output = Self>
    + for<'a> Sub<&'a Self, Output = Self>
    + for<'a> Mul<&'a Self, Output = Self>
    + for<'a> Div<&'a Self, Output = Self>
    + for<'a> AddAssign<&'a Self>
    + for<'a> SubAssign<&'a Self>
    + for<'a> MulAssign<&'a Self>
    + for<'a> DivAssign<&'a Self>
{
    /// Whether the field is R or C. Otherwise it has a valuation.
    const IS_ARCHIMEDEAN: bool = !Self::Geometry::ULTRAMETRIC;

    /// The complex conjugate, which outside C is the number itself.
    #[must_use]
    fn conj(&self) -> Self {
        Self::Geometry::conjugate(self)
    }
}

impl<F> Number for F where
    F: FinitePrecisionField
        + AddAssign
        + SubAssign
        + MulAssign
        + DivAssign
        + for<'a> Add<&'a F, Output = F>
        + for<'a> Sub<&'a F, Output = F>
        + for<'a> Mul<&'a F, Output = F>
        + for<'a> Div<&'a F, Output = F>
        + for<'a> AddAssign<&'a F>
        + for<'a> SubAssign<&'a F>
        + for<'a> MulAssign<&'a F>
        + for<'a> DivAssign<&'a F>
{
}

/// Makes a field of your own a [`Number`], from its `+`, `-`, `*` and `/` by value.
///
/// | Call | Writes |
/// | --- | --- |
/// | `impl_operators!(Posit)` | all that `Number` asks for |
/// | `impl_operators!(Posit: -=, /=, &)` | only these, where `&` stands for the eight operators with a reference on the right |
/// | `impl_operators!(impl[const N: usize] Posit<N>)` | the same for a generic type |
///
/// ```
/// # use std::ops::{Add, Div, Mul, Sub};
/// #[derive(Clone)]
/// struct Real(f64);
/// # macro_rules! by_value {
/// #     ($($name:ident $method:ident),*) => {$(
/// #         impl $name for Real {
/// #             type Output = Self;
/// #             fn $method(self, other: Self) -> Self { Self(self.0.$method(other.0)) }
/// #         }
/// #     )*};
/// # }
/// # by_value!(Add add, Sub sub, Mul mul, Div div);
/// ostrowski::impl_operators!(Real);
///
/// let mut x = Real(3.0) * &Real(2.0);
/// x -= &Real(1.0);
/// assert_eq!(x.0, 5.0);
/// ```
#[macro_export]
macro_rules! impl_operators {
    (@one $generics:tt $type:ty, +=) => {
        $crate::impl_operators!(@assign $generics $type, AddAssign add_assign +);
    };
    (@one $generics:tt $type:ty, -=) => {
        $crate::impl_operators!(@assign $generics $type, SubAssign sub_assign -);
    };
    (@one $generics:tt $type:ty, *=) => {
        $crate::impl_operators!(@assign $generics $type, MulAssign mul_assign *);
    };
    (@one $generics:tt $type:ty, /=) => {
        $crate::impl_operators!(@assign $generics $type, DivAssign div_assign /);
    };
    (@one $generics:tt $type:ty, &) => {
        $crate::impl_operators!(@reference $generics $type, Add add, AddAssign add_assign);
        $crate::impl_operators!(@reference $generics $type, Sub sub, SubAssign sub_assign);
        $crate::impl_operators!(@reference $generics $type, Mul mul, MulAssign mul_assign);
        $crate::impl_operators!(@reference $generics $type, Div div, DivAssign div_assign);
    };
    (@assign [$($generics:tt)*] $type:ty, $assign:ident $method:ident $operator:tt) => {
        impl<$($generics)*> ::core::ops::$assign for $type {
            fn $method(&mut self, other: Self) {
                *self = ::core::clone::Clone::clone(self) $operator other;
            }
        }
    };
    (
        @reference [$($generics:tt)*] $type:ty,
        $operator:ident $method:ident, $assign:ident $assign_method:ident
    ) => {
        impl<$($generics)*> ::core::ops::$operator<&$type> for $type {
            type Output = Self;

            fn $method(self, other: &Self) -> Self {
                <Self as ::core::ops::$operator>::$method(self, ::core::clone::Clone::clone(other))
            }
        }

        impl<$($generics)*> ::core::ops::$assign<&$type> for $type {
            fn $assign_method(&mut self, other: &Self) {
                let other = ::core::clone::Clone::clone(other);
                <Self as ::core::ops::$assign>::$assign_method(self, other);
            }
        }
    };
    (impl $generics:tt $type:ty: $($lacking:tt),+) => {
        $($crate::impl_operators!(@one $generics $type, $lacking);)+
    };
    (impl $generics:tt $type:ty) => {
        $crate::impl_operators!(impl $generics $type: +=, -=, *=, /=, &);
    };
    ($type:ty $(: $($lacking:tt),+)?) => {
        $crate::impl_operators!(impl [] $type $(: $($lacking),+)?);
    };
}
