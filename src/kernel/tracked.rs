//! Interval arithmetic on packed residues: each entry keeps its own valuation and precision, and
//! products still go through the blocked kernels.

use std::ops::Add;

use super::simd::Simd;
use super::{Arithmetic, Mat, NEGLIGIBLE, Residues, Sign, View, ViewMut};

/// The valuation and precision of an exact zero; a few of them can be added.
pub const EXACT: i64 = 1 << 60;

/// unit·π^valuation + O(π^precision). A ball around zero has valuation = precision and unit 0.
/// The digits of `unit` past the precision mean nothing.
#[derive(Clone, Debug)]
pub struct TrackedBall<E> {
    pub unit: E,
    pub valuation: i64,
    pub precision: i64,
}

/// Balls of at most as many significant digits as the ring `R` holds.
#[derive(Clone, Debug)]
pub struct Tracked<R>(pub R);

impl<R: Residues> Tracked<R> {
    pub fn around_zero(&self, precision: i64) -> TrackedBall<R::Elem> {
        let precision = if precision > EXACT / 2 {
            EXACT
        } else {
            precision
        };
        TrackedBall {
            unit: self.0.zero(),
            valuation: precision,
            precision,
        }
    }

    /// digits·π^exponent + O(π^precision), or as much of it as the ring holds.
    #[inline]
    pub fn ball(&self, digits: &R::Elem, exponent: i64, precision: i64) -> TrackedBall<R::Elem> {
        let precision = precision.min(exponent + self.0.digits());
        match self.0.split(digits) {
            Some((valuation, unit)) if exponent + valuation < precision => TrackedBall {
                unit,
                valuation: exponent + valuation,
                precision,
            },
            _ => self.around_zero(precision),
        }
    }

    /// a ± digits·π^exponent + O(π^precision).
    #[inline]
    fn plus(
        &self,
        a: &TrackedBall<R::Elem>,
        sign: Sign,
        digits: &R::Elem,
        exponent: i64,
        precision: i64,
    ) -> TrackedBall<R::Elem> {
        let least = a.valuation.min(exponent);
        let sum = if a.valuation == exponent {
            self.0.add_signed(&a.unit, sign, digits)
        } else {
            self.0.add_signed(
                &self.0.shift(&a.unit, a.valuation - least),
                sign,
                &self.0.shift(digits, exponent - least),
            )
        };
        self.ball(&sum, least, a.precision.min(precision))
    }

    /// The integral parts of a block once each entry (i, j) is divided by π^scale(i, j), with their
    /// valuations and precisions, capped at what the ring holds.
    fn scaled<T: Count>(
        &self,
        block: View<'_, TrackedBall<R::Elem>>,
        scale: impl Fn(usize, usize) -> i64,
    ) -> Scaled<R::Elem, T> {
        let rows = block.rows;
        let cols = block.cols;
        let cap = self.0.digits();
        let mut digits = Vec::with_capacity(rows * cols);
        let mut valuations = vec![T::NEVER; rows * cols];
        let mut precisions = vec![T::NEVER; rows * cols];
        for j in 0..cols {
            let counts = valuations[j * rows..]
                .iter_mut()
                .zip(&mut precisions[j * rows..]);
            digits.extend(block.col(j).iter().zip(counts).enumerate().map(
                |(i, (x, (valuation, precision)))| {
                    if x.valuation == EXACT {
                        return self.0.zero();
                    }
                    let scale = scale(i, j);
                    *valuation = T::new((x.valuation - scale).min(cap));
                    *precision = T::new((x.precision - scale).min(cap));
                    self.0.shift(&x.unit, x.valuation - scale)
                },
            ));
        }
        Scaled {
            digits: Mat {
                data: digits,
                rows,
                cols,
            },
            valuations,
            precisions,
        }
    }

    fn scaled_product<T: Count>(
        &self,
        mut c: ViewMut<'_, TrackedBall<R::Elem>>,
        sign: Sign,
        a: View<'_, TrackedBall<R::Elem>>,
        b: View<'_, TrackedBall<R::Elem>>,
    ) {
        // Scale the columns of B, then the inner index, then the rows of A, so that little is
        // lost to the common exponent of a sum even where the valuations are graded.
        let outer: Vec<_> = (0..b.cols)
            .map(|j| b.col(j).iter().map(|x| x.valuation).min().unwrap_or(EXACT))
            .collect();
        let mut inner = vec![EXACT; a.cols];
        for j in (0..b.cols).filter(|&j| outer[j] < EXACT) {
            for (least, x) in inner.iter_mut().zip(b.col(j)) {
                *least = (*least).min(x.valuation - outer[j]);
            }
        }
        let b = self.scaled::<T>(b, |l, j| inner[l] + outer[j]);
        for top in (0..a.rows).step_by(BAND) {
            let band = top..a.rows.min(top + BAND);
            let a = a.block(band.clone(), 0..a.cols);
            let mut c = c.rows_mut(band.clone());
            let mut left = vec![EXACT; band.len()];
            for (l, inner) in inner.iter().enumerate() {
                for (least, x) in left.iter_mut().zip(a.col(l)) {
                    *least = (*least).min(x.valuation + inner);
                }
            }
            let a = self.scaled::<T>(a, |i, l| left[i] - inner[l]);
            let mut digits = self.0.zeros(c.rows, c.cols);
            self.0.product(
                digits.view_mut(),
                Sign::Plus,
                a.digits.view(),
                b.digits.view(),
            );
            let mut known = vec![T::NEVER; c.rows];
            for j in (0..c.cols).filter(|&j| outer[j] < EXACT) {
                a.precisions_of_product(&b, j, &mut known);
                for (((c, digits), &known), left) in c
                    .col_mut(j)
                    .iter_mut()
                    .zip(digits.col(j))
                    .zip(&known)
                    .zip(&left)
                {
                    if known < T::NEVER {
                        let exponent = left + outer[j];
                        *c = self.plus(
                            c,
                            sign,
                            digits,
                            exponent,
                            exponent + known.into().min(self.0.digits()),
                        );
                    }
                }
            }
        }
    }
}

/// The rows of A that are scaled at a time, so that they are still in the cache when they are used.
const BAND: usize = 384;

struct Scaled<E, T> {
    digits: Mat<E>,
    valuations: Vec<T>,
    precisions: Vec<T>,
}

impl<E, T: Count> Scaled<E, T> {
    /// The precisions of the column `j` of the product with `b`: a product in the min-plus algebra.
    fn precisions_of_product(&self, b: &Self, j: usize, known: &mut [T]) {
        let rows = self.digits.rows;
        let depth = self.digits.cols;
        known.fill(T::NEVER);
        Simd::chosen().vectorized(
            #[inline(always)]
            || {
                let terms = b.valuations[j * depth..]
                    .iter()
                    .zip(&b.precisions[j * depth..]);
                let columns = self
                    .valuations
                    .chunks_exact(rows)
                    .zip(self.precisions.chunks_exact(rows));
                for ((valuations, precisions), (&valuation, &precision)) in columns.zip(terms) {
                    if valuation < T::NEVER {
                        for ((known, &v), &p) in known.iter_mut().zip(valuations).zip(precisions) {
                            *known = (*known).min((v + precision).min(p + valuation));
                        }
                    }
                }
            },
        );
    }
}

/// A count of digits, as narrow as will do so that many fit in a vector register.
trait Count: Copy + Ord + Add<Output = Self> + Into<i64> {
    /// Stands for an exact zero. It exceeds the sum of any two counts, and can be doubled.
    const NEVER: Self;
    fn new(count: i64) -> Self;
}

impl Count for i16 {
    const NEVER: Self = Self::MAX / 2;

    #[inline]
    fn new(count: i64) -> Self {
        count as Self
    }
}

impl Count for i64 {
    const NEVER: Self = EXACT;

    fn new(count: i64) -> Self {
        count
    }
}

impl<R: Residues> Arithmetic for Tracked<R> {
    type Elem = TrackedBall<R::Elem>;

    #[inline]
    fn zero(&self) -> Self::Elem {
        self.around_zero(EXACT)
    }

    fn integer(&self, value: i64) -> Self::Elem {
        self.ball(&self.0.integer(value), 0, EXACT)
    }

    #[inline]
    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.add_signed(a, Sign::Plus, b)
    }

    #[inline]
    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.add_signed(a, Sign::Minus, b)
    }

    #[inline]
    fn add_signed(&self, a: &Self::Elem, sign: Sign, b: &Self::Elem) -> Self::Elem {
        if self.is_zero(b) {
            a.clone()
        } else {
            self.plus(a, sign, &b.unit, b.valuation, b.precision)
        }
    }

    #[inline]
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        let valuation = a.valuation + b.valuation;
        let precision = (a.valuation + b.precision).min(a.precision + b.valuation);
        if valuation < precision {
            TrackedBall {
                unit: self.0.mul(&a.unit, &b.unit),
                valuation,
                precision,
            }
        } else {
            self.around_zero(precision)
        }
    }

    fn divide(&self, xs: &mut [Self::Elem], divisor: &Self::Elem) {
        let TrackedBall {
            unit,
            valuation,
            precision,
        } = divisor;
        debug_assert!(
            valuation < precision,
            "a pivot is told from zero before it divides"
        );
        self.scale(
            xs,
            &TrackedBall {
                unit: self.0.invert(unit),
                valuation: -valuation,
                precision: precision - 2 * valuation,
            },
        );
    }

    #[inline]
    fn is_zero(&self, a: &Self::Elem) -> bool {
        a.valuation == EXACT
    }

    #[inline]
    fn size(&self, a: &Self::Elem) -> f64 {
        if a.valuation < a.precision {
            -a.valuation as f64
        } else {
            NEGLIGIBLE
        }
    }

    fn rescaled(&self, a: &Self::Elem, exponent: i64) -> Self::Elem {
        self.mul(a, &self.ball(&self.0.one(), exponent, EXACT))
    }

    fn bytes(&self) -> usize {
        self.0.bytes() + 16
    }

    fn dot(&self, x: &[Self::Elem], y: &[Self::Elem]) -> Self::Elem {
        let terms = || {
            x.iter()
                .zip(y)
                .filter(|(a, b)| !self.is_zero(a) && !self.is_zero(b))
        };
        let (exponent, precision) =
            terms().fold((EXACT, EXACT), |(exponent, precision), (a, b)| {
                let known = (a.valuation + b.precision).min(a.precision + b.valuation);
                (
                    exponent.min(a.valuation + b.valuation),
                    precision.min(known),
                )
            });
        let (left, right): (Vec<_>, Vec<_>) = terms()
            .map(|(a, b)| {
                (
                    self.0.shift(&a.unit, a.valuation + b.valuation - exponent),
                    b.unit.clone(),
                )
            })
            .unzip();
        self.ball(&self.0.dot(&left, &right), exponent, precision)
    }

    fn product(
        &self,
        c: ViewMut<'_, Self::Elem>,
        sign: Sign,
        a: View<'_, Self::Elem>,
        b: View<'_, Self::Elem>,
    ) {
        if a.cols == 1 && c.rows < 32 {
            super::arithmetic::product_by_columns(self, c, sign, a, b);
        } else if 2 * self.0.digits() < i16::NEVER.into() {
            self.scaled_product::<i16>(c, sign, a, b);
        } else {
            self.scaled_product::<i64>(c, sign, a, b);
        }
    }
}
