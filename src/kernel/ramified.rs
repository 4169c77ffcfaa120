//! The integers of a ramified extension, packed: polynomials in π over a packed ring of the base.
//!
//! Here ϖ is the uniformizer of the base, e the degree, and ε the unit π^e/ϖ.

use smallvec::{SmallVec, smallvec};

use super::arithmetic::product_length;
use super::tower::Base;
use super::wide::Words;
use super::{Arithmetic, Mat, NEGLIGIBLE, Residues, Sign, View, ViewMut, Wide};
use crate::field::{Digits, Ramification};

/// The most coordinates that the right factor of a product is expanded to at a time, so that they
/// stay in the cache.
const EXPANSION: usize = 1 << 17;

/// Fewer terms do not pay for the preparation of a kernel of the base.
const FEWEST_FOR_KERNEL: usize = 8;

/// A polynomial in π, on the stack if it is the product of two quartic elements or less.
type Polynomial<E> = SmallVec<[E; 8]>;

/// B\[π\]/(E(π), π^digits). An element lists its coordinates on 1, π, …, π^(e−1).
///
/// All coordinates have the digits of B, so an element may have up to e − 1 digits too many. Those
/// mean nothing, and no test for zero looks at them.
#[derive(Clone, Debug)]
pub struct RamifiedRing<B: Base> {
    base: B,
    /// The words of a coordinate.
    width: usize,
    degree: usize,
    digits: i64,
    /// The coordinates of π^e, up to the last that is not zero.
    overflow: Vec<B::Elem>,
    /// ε and 1/ε, or `None` where they are 1.
    units: Option<[Wide; 2]>,
}

impl<B: Base> RamifiedRing<B> {
    /// The `base` has `digits`/e digits, rounded up.
    pub fn new(base: B, ramification: &dyn Ramification, digits: i64) -> Self {
        let mut ring = Self {
            width: base.width(),
            base,
            // With fewer digits than e, ϖ is zero and the higher coordinates mean nothing.
            degree: ramification.degree().min(digits as usize),
            digits,
            overflow: Vec::new(),
            units: None,
        };
        let units = ramification.units(digits).map(|unit| ring.pack(&unit));
        let overflow = ring.times_base_power(&units[0], 1);
        ring.overflow = ring.polynomial(&overflow).into_vec();
        ring.units = (units[0] != ring.one()).then_some(units);
        ring
    }

    pub fn prime(&self) -> u64 {
        self.base.prime()
    }

    #[inline]
    fn coordinates<'a>(&'a self, a: &'a [u64]) -> impl Iterator<Item = B::Elem> + 'a {
        a.chunks_exact(self.width).map(|c| self.base.read(c))
    }

    #[inline]
    fn coordinate(&self, a: &[u64], place: usize) -> B::Elem {
        self.base.read(&a[place * self.width..][..self.width])
    }

    /// The coordinates up to the last that is not zero.
    #[inline]
    fn polynomial(&self, a: &[u64]) -> Polynomial<B::Elem> {
        let last = a.iter().rposition(|&word| word != 0);
        let length = last.map_or(0, |last| last / self.width + 1);
        self.coordinates(a).take(length).collect()
    }

    /// The element with these coordinates, the missing ones zero.
    #[inline]
    fn element(&self, coordinates: impl IntoIterator<Item = B::Elem>) -> Wide {
        let mut a = self.zero();
        for (words, c) in a.chunks_exact_mut(self.width).zip(coordinates) {
            self.base.write(&c, words);
        }
        a
    }

    /// Leaves the remainder modulo E in the first e `places`.
    #[inline]
    fn fold(&self, places: &mut [B::Elem]) {
        for top in (self.degree..places.len()).rev() {
            let weight = places[top].clone();
            self.add_multiple(&mut places[top - self.degree..top], &weight, &self.overflow);
        }
    }

    #[inline]
    fn reduce(&self, places: &mut [B::Elem]) -> Wide {
        self.fold(places);
        self.element(places.iter().cloned())
    }

    /// y += a·x, where `x` is no longer than `y`.
    #[inline]
    fn add_multiple(&self, y: &mut [B::Elem], a: &B::Elem, x: &[B::Elem]) {
        if x.len() >= FEWEST_FOR_KERNEL {
            self.base.axpy(&mut y[..x.len()], a, x);
        } else if !self.base.is_zero(a) {
            for (y, x) in y.iter_mut().zip(x) {
                *y = self.base.add(y, &self.base.mul(a, x));
            }
        }
    }

    /// The terms have different valuations, so none cancels.
    #[inline]
    fn valuation(&self, a: &Wide) -> Option<i64> {
        let mut least = self.digits;
        for (c, place) in self.coordinates(a).zip(0..) {
            if place >= least {
                break;
            }
            if !self.base.is_zero(&c) {
                least = least.min(place - self.degree as i64 * self.base.size(&c) as i64);
            }
        }
        (least < self.digits).then_some(least)
    }

    /// a·ϖ^`exponent`.
    fn times_base_power(&self, a: &Wide, exponent: i64) -> Wide {
        self.element(self.coordinates(a).map(|c| self.base.shift(&c, exponent)))
    }

    /// a·ε^`exponent`.
    fn times_unit_power(&self, a: Wide, exponent: i64) -> Wide {
        let Some([unit, inverse]) = &self.units else {
            return a;
        };
        let factor = if exponent > 0 { unit } else { inverse };
        match exponent.unsigned_abs() {
            0 => a,
            1 => self.mul(&a, factor),
            count => self.mul(&a, &self.power(factor, count)),
        }
    }

    /// a·π^`places`, for `places` between −e and e. The coordinates turn round, and those that pass
    /// an end gain or lose the factor π^e = ε·ϖ.
    fn rotate(&self, a: &Wide, places: i64) -> Wide {
        let e = self.degree;
        let mut kept = self.zero();
        let mut wrapped = self.zero();
        for (c, place) in self.coordinates(a).zip(places..) {
            let (target, c) = match place.div_euclid(e as i64) {
                0 => (&mut kept, c),
                turn => (&mut wrapped, self.base.shift(&c, turn)),
            };
            let start = place.rem_euclid(e as i64) as usize * self.width;
            self.base.write(&c, &mut target[start..][..self.width]);
        }
        self.add(&kept, &self.times_unit_power(wrapped, places.signum()))
    }

    /// The coordinates of the `elements` in one list, each element `stride` after the last.
    fn end_to_end(&self, elements: &[Wide], stride: usize) -> Vec<B::Elem> {
        let mut places = Vec::with_capacity(elements.len() * stride);
        for (i, a) in elements.iter().enumerate() {
            places.resize(i * stride, self.base.zero());
            places.extend(self.coordinates(a));
        }
        places
    }

    /// The matrix over the base whose columns are the coordinates of those of `a`.
    fn spread(&self, a: View<'_, Wide>) -> Mat<B::Elem> {
        let mut data = Vec::with_capacity(a.rows * a.cols * self.degree);
        for j in 0..a.cols {
            for place in 0..self.degree {
                data.extend(a.col(j).iter().map(|x| self.coordinate(x, place)));
            }
        }
        Mat {
            data,
            rows: a.rows,
            cols: a.cols * self.degree,
        }
    }

    /// The matrix over the base in which each entry of `b` is the block with the coordinates of
    /// b, b·π, b·π², … as its rows.
    fn expand(&self, b: View<'_, Wide>) -> Mat<B::Elem> {
        let e = self.degree;
        let mut blocks = self.base.zeros(e * b.rows, e * b.cols);
        let mut row = Vec::with_capacity(e + 1);
        for j in 0..b.cols {
            for (l, entry) in b.col(j).iter().enumerate() {
                row.clear();
                row.extend(self.coordinates(entry));
                for power in 0..e {
                    if power > 0 {
                        row.insert(0, self.base.zero());
                        self.fold(&mut row);
                        row.pop();
                    }
                    for (place, c) in row.iter().enumerate() {
                        blocks[(e * l + power, e * j + place)] = c.clone();
                    }
                }
            }
        }
        blocks
    }

    /// Writes a [spread](Self::spread) matrix back to `c`.
    fn gather(&self, spread: &Mat<B::Elem>, mut c: ViewMut<'_, Wide>) {
        for j in 0..c.cols {
            for (i, entry) in c.col_mut(j).iter_mut().enumerate() {
                for (place, words) in entry.chunks_exact_mut(self.width).enumerate() {
                    self.base
                        .write(&spread[(i, self.degree * j + place)], words);
                }
            }
        }
    }
}

impl<B: Base> Arithmetic for RamifiedRing<B> {
    type Elem = Wide;

    #[inline]
    fn zero(&self) -> Wide {
        Wide::zeros(self.degree * self.width)
    }

    fn integer(&self, value: i64) -> Wide {
        self.element([self.base.integer(value)])
    }

    fn add(&self, a: &Wide, b: &Wide) -> Wide {
        let pairs = self.coordinates(a).zip(self.coordinates(b));
        self.element(pairs.map(|(x, y)| self.base.add(&x, &y)))
    }

    fn sub(&self, a: &Wide, b: &Wide) -> Wide {
        let pairs = self.coordinates(a).zip(self.coordinates(b));
        self.element(pairs.map(|(x, y)| self.base.sub(&x, &y)))
    }

    fn mul(&self, a: &Wide, b: &Wide) -> Wide {
        let right = self.polynomial(b);
        if right.len() >= FEWEST_FOR_KERNEL {
            return self.reduce(&mut self.base.convolve(&self.polynomial(a), &right));
        }
        let length = self.degree + right.len().saturating_sub(1);
        let mut places: Polynomial<_> = smallvec![self.base.zero(); length];
        for (place, c) in self.coordinates(a).enumerate() {
            self.add_multiple(&mut places[place..], &c, &right);
        }
        self.reduce(&mut places)
    }

    fn divide(&self, xs: &mut [Wide], divisor: &Wide) {
        self.divide_exactly(xs, divisor);
    }

    #[inline]
    fn is_zero(&self, a: &Wide) -> bool {
        self.valuation(a).is_none()
    }

    fn size(&self, a: &Wide) -> f64 {
        self.valuation(a)
            .map_or(NEGLIGIBLE, |valuation| -valuation as f64)
    }

    fn bytes(&self) -> usize {
        size_of::<Wide>() + 8 * self.degree * self.width
    }

    fn modulus_digits(&self) -> Option<i64> {
        Some(self.digits)
    }

    fn dot(&self, x: &[Wide], y: &[Wide]) -> Wide {
        let e = self.degree;
        let count = x.len().min(y.len());
        // With the places of y reversed, each place of the product is one dot product.
        let rising = Mat::from_fn(count, e, |l, place| self.coordinate(&x[l], place)).data;
        let falling = Mat::from_fn(count, e, |l, place| self.coordinate(&y[l], e - 1 - place)).data;
        let mut places = Polynomial::new();
        for place in 0..2 * e - 1 {
            let first = place.saturating_sub(e - 1);
            let length = (place.min(e - 1) + 1 - first) * count;
            let left = &rising[first * count..][..length];
            let right = &falling[(e - 1 + first - place) * count..][..length];
            places.push(self.base.dot(left, right));
        }
        self.reduce(&mut places)
    }

    /// One product over the base, with room for the product of two elements in each term.
    fn convolve(&self, f: &[Wide], g: &[Wide]) -> Vec<Wide> {
        let stride = 2 * self.degree - 1;
        let [left, right] = [f, g].map(|elements| self.end_to_end(elements, stride));
        let mut places = self.base.convolve(&left, &right);
        places.resize(product_length(f, g) * stride, self.base.zero());
        let terms = places.chunks_exact_mut(stride);
        terms.map(|term| self.reduce(term)).collect()
    }

    fn long_polynomial(&self) -> usize {
        self.base.long_polynomial().div_ceil(self.degree).max(2)
    }

    /// One product over the base, e times as deep and as wide, which needs no reduction modulo E.
    fn product(&self, mut c: ViewMut<'_, Wide>, sign: Sign, a: View<'_, Wide>, b: View<'_, Wide>) {
        let e = self.degree;
        let entries = (EXPANSION / (e * e)).max(1);
        let depth = a.cols.min(entries);
        let width = entries / depth;
        let left = self.spread(a);
        let mut sums = self.spread(c.view());
        for first in (0..b.cols).step_by(width) {
            let cols = first..b.cols.min(first + width);
            for top in (0..b.rows).step_by(depth) {
                let inner = top..b.rows.min(top + depth);
                self.base.product(
                    sums.block_mut(0..a.rows, e * cols.start..e * cols.end),
                    sign,
                    left.block(0..a.rows, e * inner.start..e * inner.end),
                    self.expand(b.block(inner, cols.clone())).view(),
                );
            }
        }
        self.gather(&sums, c.rows_mut(0..a.rows));
    }
}

impl<B: Base> Residues for RamifiedRing<B> {
    fn digits(&self) -> i64 {
        self.digits
    }

    fn split(&self, a: &Wide) -> Option<(i64, Wide)> {
        let valuation = self.valuation(a)?;
        Some((valuation, self.shift(a, -valuation)))
    }

    fn shift(&self, a: &Wide, exponent: i64) -> Wide {
        if exponent.abs() >= self.digits {
            return self.zero();
        }
        let quotient = exponent / self.degree as i64;
        let shifted = match quotient {
            0 => a.clone(),
            _ => self.times_unit_power(self.times_base_power(a, quotient), quotient),
        };
        match exponent % self.degree as i64 {
            0 => shifted,
            places => self.rotate(&shifted, places),
        }
    }

    fn invert(&self, unit: &Wide) -> Wide {
        let residue_inverse = self.base.invert(&self.coordinate(unit, 0));
        self.lift_inverse(unit, self.element([residue_inverse]))
    }

    fn pack(&self, digits: &Digits<'_>) -> Wide {
        let Digits::Ramified(coordinates) = digits else {
            return self.element([self.base.pack(digits)]);
        };
        self.element(coordinates.iter().map(|c| match c {
            Some((0, digits)) => self.base.pack(digits),
            Some((shift, digits)) => self.base.shift(&self.base.pack(digits), *shift),
            None => self.base.zero(),
        }))
    }

    fn unpack(&self, a: &Wide) -> Digits<'static> {
        let coordinates = self.coordinates(a);
        Digits::Ramified(
            coordinates
                .map(|c| Some((0, self.base.unpack(&c))))
                .collect(),
        )
    }
}
