//! The floats that proofs are tried in, and their matrix product.

use num_complex::Complex;
use num_traits::{One, Zero};

use crate::enclosure::ball::{Midpoint, Radius};
use crate::field::{ArchimedeanField, Complexified, Cx, FloatField};
use crate::kernel::{Arithmetic, Mat, Plain, View};
use crate::scalars::{Complexes, DoubleDouble, DoubleDoubles, Reals};

/// R or C in one or two machine floats.
pub trait ShortFloat: ArchimedeanField<Real: Midpoint<Radius = f64>> {
    const FIELD: Self::Context;

    fn bits() -> u32 {
        Self::Real::significant_bits(&Self::reals(&Self::FIELD))
    }

    /// The u of [`Midpoint`].
    #[inline]
    fn unit_roundoff() -> f64 {
        Self::Real::one().roundoff()
    }

    /// At least the absolute value.
    #[inline]
    fn modulus_bound(&self) -> f64 {
        let Cx { re, im } = self.parts();
        if im.is_zero() {
            return re.magnitude();
        }
        re.magnitude().hypotenuse(im.magnitude())
    }

    /// The product with 2^`exponent`, which is exact but for underflow.
    #[inline]
    fn times_two_to(&self, exponent: i64) -> Self {
        let reals = Self::reals(&Self::FIELD);
        self.map_parts(|part| part.times_power_of_two(&reals, exponent))
    }
}

impl ShortFloat for f64 {
    const FIELD: Reals = Reals;
}

impl ShortFloat for Complex<f64> {
    const FIELD: Complexes = Complexes;
}

impl ShortFloat for DoubleDouble {
    const FIELD: DoubleDoubles = DoubleDoubles;
}

impl ShortFloat for Cx<DoubleDouble> {
    const FIELD: Complexified<DoubleDoubles> = Complexified(DoubleDoubles);
}

/// A·B. Over C it is [Re A, Im A]·[Re B, Im B; −Im B, Re B], as the real product is the fast one.
pub fn product<W: ShortFloat>(a: View<'_, W>, b: View<'_, W>) -> Mat<W> {
    if const { W::IS_REAL } {
        return Plain::<W>::new(&W::FIELD).multiply(a, b);
    }
    let inner = a.cols;
    let left = Mat::from_fn(a.rows, 2 * inner, |i, k| {
        if k < inner {
            a[(i, k)].parts().re
        } else {
            a[(i, k - inner)].parts().im
        }
    });
    let mut right = Mat::with_rows(2 * inner);
    for j in 0..b.cols {
        let parts = b.col(j).iter().map(W::parts);
        let (re, im): (Vec<_>, Vec<_>) = parts.map(|x| (x.re, x.im)).unzip();
        let minus_im = im.iter().map(|x| -x.clone()).collect();
        right.push_col(&[re.clone(), minus_im].concat());
        right.push_col(&[im, re].concat());
    }
    let parts = Plain::<W::Real>::new(&W::reals(&W::FIELD)).multiply(left.view(), right.view());
    Mat::from_fn(a.rows, b.cols, |i, j| {
        W::from_parts(Cx {
            re: parts[(i, 2 * j)].clone(),
            im: parts[(i, 2 * j + 1)].clone(),
        })
    })
}

/// A γ for which each entry of a [`product`] errs by at most γ·Σ|aᵢₖ|·|bₖⱼ|, apart from underflow
/// and in whatever order its `terms` are added. Over C each part has twice the terms.
pub fn product_roundoff<W: ShortFloat>(terms: usize) -> f64 {
    let roundings = if W::IS_REAL { terms + 2 } else { 3 * terms + 3 };
    W::unit_roundoff().product(roundings as f64)
}
