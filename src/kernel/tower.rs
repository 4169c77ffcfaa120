//! Polynomials over a packed ring: finite fields, unramified extensions and power series.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use dashu_int::UBig;

use super::arithmetic::{by_multiples, product_by_columns, product_length};
use super::convolution::significant;
use super::product::ROWS;
use super::wide::Words;
use super::{Arithmetic, Limbs, Monic, NEGLIGIBLE, Residues, Sign, View, ViewMut, Wide, Word};
use crate::field::Digits;

/// A product of matrices in the tile kernel takes so many times less for a term than a lone one.
const GAIN_OF_TILES: usize = 8;

/// A ring Z/p^e whose elements can be laid side by side.
pub trait Base: Residues {
    fn prime(&self) -> u64;
    fn width(&self) -> usize;
    fn read(&self, words: &[u64]) -> Self::Elem;
    fn write(&self, a: &Self::Elem, words: &mut [u64]);
}

impl Base for Word {
    fn prime(&self) -> u64 {
        self.prime
    }

    #[inline]
    fn width(&self) -> usize {
        1
    }

    #[inline]
    fn read(&self, words: &[u64]) -> u64 {
        words[0]
    }

    #[inline]
    fn write(&self, a: &u64, words: &mut [u64]) {
        words[0] = *a;
    }
}

impl Base for Limbs {
    fn prime(&self) -> u64 {
        Limbs::prime(self)
    }

    fn width(&self) -> usize {
        Limbs::width(self)
    }

    fn read(&self, words: &[u64]) -> Wide {
        words.into()
    }

    fn write(&self, a: &Wide, words: &mut [u64]) {
        words.copy_from_slice(a);
    }
}

/// B\[a, t\]/(μ(a), t^terms), where B is a field or there is one term.
///
/// An element lists the coordinates of the coefficient of 1, then of t, and so on. Products put
/// tⁱ·aʲ at the place i·(2f − 1) + j, f the degree of μ, and so become one convolution.
#[derive(Clone, Debug)]
pub struct Tower<B: Base> {
    base: B,
    /// μ.
    modulus: Arc<Monic<B::Elem>>,
    terms: usize,
    /// Whether the uniformizer is t, not p.
    series: bool,
    /// All the zeros share its memory.
    zero: Wide,
}

impl<B: Base> Tower<B> {
    /// The extension of `base` by a root of the monic `modulus`.
    pub fn extension(base: B, modulus: &[i64]) -> Self {
        let modulus: Vec<_> = modulus.iter().map(|&c| base.integer(c)).collect();
        Self {
            zero: Wide::zeros((modulus.len() - 1) * base.width()),
            modulus: Arc::new(Monic::new(&base, &modulus)),
            base,
            terms: 1,
            series: false,
        }
    }

    /// The power series over this field, modulo t^`terms`.
    pub fn series(&self, terms: usize) -> Self {
        Self {
            terms,
            series: true,
            zero: Wide::zeros(terms * self.degree() * self.base.width()),
            ..self.clone()
        }
    }

    pub fn degree(&self) -> usize {
        self.modulus.degree()
    }

    pub fn prime(&self) -> u64 {
        self.base.prime()
    }

    fn coordinates<'a>(&'a self, a: &'a [u64]) -> impl Iterator<Item = B::Elem> + 'a {
        a.chunks_exact(self.base.width())
            .map(|words| self.base.read(words))
    }

    /// The element with these coordinates, the missing ones zero.
    #[inline]
    pub fn element(&self, coordinates: impl IntoIterator<Item = B::Elem>) -> Wide {
        let mut a = Wide::zeros(self.zero.len());
        for (words, x) in a.chunks_exact_mut(self.base.width()).zip(coordinates) {
            self.base.write(&x, words);
        }
        a
    }

    /// How many places of a convolution the operands and the result have.
    fn places(&self) -> (usize, usize) {
        let result = self.terms * (2 * self.degree() - 1);
        (result + 1 - self.degree(), result)
    }

    /// The coordinate of `a` at a place of the convolution.
    #[inline]
    fn at_place(&self, a: &[u64], place: usize) -> B::Elem {
        let f = self.degree();
        let width = self.base.width();
        let (term, power) = if f == 1 {
            (place, 0)
        } else {
            (place / (2 * f - 1), place % (2 * f - 1))
        };
        if power < f {
            self.base.read(&a[(term * f + power) * width..][..width])
        } else {
            self.base.zero()
        }
    }

    /// How many places `a` has, up to the last that is not zero.
    fn places_used(&self, a: &[u64]) -> usize {
        let f = self.degree();
        significant_words(a).checked_sub(1).map_or(0, |word| {
            let last = word / self.base.width();
            last / f * (2 * f - 1) + last % f + 1
        })
    }

    /// Writes the coordinate of `a` at each place to the slot of that `index`.
    #[inline]
    fn lay_out(&self, a: &Wide, slots: &mut [B::Elem], index: impl Fn(usize) -> usize) {
        let (inputs, _) = self.places();
        let words = a.words();
        for place in 0..inputs {
            slots[index(place)] = self.at_place(words, place);
        }
    }

    /// The slots whose dot product is the place `s` of a convolution, if the places of one operand
    /// rise and those of the other fall, with a `run` of slots for each.
    #[inline]
    fn meeting(&self, s: usize, run: usize) -> (Range<usize>, Range<usize>) {
        let top = self.places().0 - 1;
        let first = s.saturating_sub(top);
        let last = s.min(top);
        let rising = first * run..(last + 1) * run;
        let falling = (top + first - s) * run..(top + last + 1 - s) * run;
        (rising, falling)
    }

    /// The coordinates of the elements at their places, each element `stride` after the last.
    fn spread(&self, elements: &[Wide], stride: usize) -> Vec<B::Elem> {
        let mut places = Vec::with_capacity(elements.len() * stride);
        for (i, a) in elements.iter().enumerate() {
            places.resize(i * stride, self.base.zero());
            places.extend((0..self.places_used(a)).map(|place| self.at_place(a, place)));
        }
        places.truncate(significant(&self.base, &places).len());
        places
    }

    /// Whether elements are so long that `gain` does not make up for a quadratic product.
    fn has_long_elements(&self, gain: usize) -> bool {
        // Only half of a product of series is wanted.
        let saving = if self.series { 2 } else { 1 };
        self.places().0 >= saving * gain * self.base.long_polynomial()
    }

    /// The product of `a` with a `scalar` from the base.
    fn multiple(&self, scalar: &Wide, a: &Wide) -> Wide {
        let scalar = self.at_place(scalar, 0);
        let used = significant_words(a).div_ceil(self.base.width());
        let coordinates = self.coordinates(a).take(used);
        self.element(coordinates.map(|x| self.base.mul(&scalar, &x)))
    }

    /// Σ xᵢ·yᵢ, by one product of polynomials for each term.
    fn long_dot(&self, x: &[Wide], y: &[Wide]) -> Wide {
        let (inputs, outputs) = self.places();
        let mut sums = vec![self.base.zero(); outputs];
        for (x, y) in x.chunks(1).zip(y.chunks(1)) {
            let product = self
                .base
                .convolve(&self.spread(x, inputs), &self.spread(y, inputs));
            for (sum, term) in sums.iter_mut().zip(&product) {
                *sum = self.base.add(sum, term);
            }
        }
        self.reduce(&mut sums)
    }

    /// The element that a convolution stands for.
    fn reduce(&self, places: &mut [B::Elem]) -> Wide {
        let f = self.degree();
        if f == 1 {
            return self.element(places.iter().cloned());
        }
        for term in places.chunks_exact_mut(2 * f - 1) {
            let length = significant(&self.base, term).len();
            self.modulus.divide(&self.base, &mut term[..length]);
        }
        self.element(
            places
                .chunks_exact(2 * f - 1)
                .flat_map(|term| term[..f].iter().cloned()),
        )
    }

    /// The inverse modulo π of a unit, by Euclid's algorithm on its constant coefficient and μ.
    fn residue_inverse(&self, unit: &Wide) -> Wide {
        let field = Word::field(self.prime());
        let f = self.degree();
        let residue = |x: B::Elem| field.pack(&self.base.unpack(&x));
        let modulus = self.modulus.coefficients(&self.base);
        let modulus: Vec<_> = modulus.into_iter().map(residue).collect();
        let unit: Vec<_> = self.coordinates(unit).take(f).map(residue).collect();
        let degree = |polynomial: &[u64]| polynomial.iter().rposition(|&c| c != 0).unwrap_or(0);
        let mut large = (modulus, vec![0; f]);
        let mut small = (unit, vec![0; f]);
        small.1[0] = 1;
        while degree(&small.0) > 0 {
            let high = degree(&large.0);
            let low = degree(&small.0);
            if high < low {
                std::mem::swap(&mut large, &mut small);
                continue;
            }
            let weight = field.neg(&field.div(&large.0[high], &small.0[low]));
            field.axpy(&mut large.0[high - low..], &weight, &small.0);
            field.axpy(&mut large.1[high - low..], &weight, &small.1);
        }
        field.divide(&mut small.1, &small.0[0]);
        self.element(small.1.into_iter().map(|x| self.base.integer(x as i64)))
    }

    fn valuation(&self, a: &Wide) -> Option<i64> {
        if self.series {
            return a
                .iter()
                .position(|&word| word != 0)
                .map(|first| (first / self.degree()) as i64);
        }
        self.coordinates(a)
            .filter_map(|x| self.base.split(&x))
            .map(|(valuation, _)| valuation)
            .min()
    }
}

/// How many `words` there are up to the last that is not zero. Long series are mostly zeros, so
/// those are passed a block at a time.
fn significant_words(words: &[u64]) -> usize {
    const BLOCK: usize = 32;
    let is_zero = |block: &&[u64]| block.iter().fold(0, |any, word| any | word) == 0;
    let zeros = BLOCK * words.rchunks_exact(BLOCK).take_while(is_zero).count();
    let rest = &words[..words.len() - zeros];
    rest.iter()
        .rposition(|&word| word != 0)
        .map_or(0, |last| last + 1)
}

impl<B: Base> Arithmetic for Tower<B> {
    type Elem = Wide;

    fn zero(&self) -> Wide {
        self.zero.clone()
    }

    fn integer(&self, value: i64) -> Wide {
        self.element([self.base.integer(value)])
    }

    fn add(&self, a: &Wide, b: &Wide) -> Wide {
        if self.is_zero(b) {
            return a.clone();
        }
        self.element(
            self.coordinates(a)
                .zip(self.coordinates(b))
                .map(|(a, b)| self.base.add(&a, &b)),
        )
    }

    fn sub(&self, a: &Wide, b: &Wide) -> Wide {
        if self.is_zero(b) {
            return a.clone();
        }
        self.element(
            self.coordinates(a)
                .zip(self.coordinates(b))
                .map(|(a, b)| self.base.sub(&a, &b)),
        )
    }

    fn mul(&self, a: &Wide, b: &Wide) -> Wide {
        match (self.places_used(a), self.places_used(b)) {
            (0, _) | (_, 0) => self.zero(),
            (1, _) => self.multiple(a, b),
            (_, 1) => self.multiple(b, a),
            _ => self.dot(std::slice::from_ref(a), std::slice::from_ref(b)),
        }
    }

    fn divide(&self, xs: &mut [Wide], divisor: &Wide) {
        if *divisor != self.one() {
            self.divide_exactly(xs, divisor);
        }
    }

    fn is_zero(&self, a: &Wide) -> bool {
        a[0] == 0 && significant_words(a) == 0
    }

    fn size(&self, a: &Wide) -> f64 {
        self.valuation(a)
            .map_or(NEGLIGIBLE, |valuation| -valuation as f64)
    }

    fn bytes(&self) -> usize {
        size_of::<Wide>() + 8 * self.terms * self.degree() * self.base.width()
    }

    fn modulus_digits(&self) -> Option<i64> {
        Some(self.digits())
    }

    fn dot(&self, x: &[Wide], y: &[Wide]) -> Wide {
        if self.has_long_elements(1) {
            return self.long_dot(x, y);
        }
        let (inputs, outputs) = self.places();
        let count = x.len().min(y.len());
        // A coefficient from the base has one place, and its product costs no more than a sum.
        let reach = x.iter().map(|a| self.places_used(a)).max().unwrap_or(0);
        let mut rising = vec![self.base.zero(); count * reach];
        let mut falling = vec![self.base.zero(); count * inputs];
        for (l, (x, y)) in x.iter().zip(y).enumerate() {
            for place in 0..reach {
                rising[place * count + l] = self.at_place(x, place);
            }
            self.lay_out(y, &mut falling, |place| (inputs - 1 - place) * count + l);
        }
        let sum = |s: usize| {
            let (left, right) = self.meeting(s, count);
            match rising.get(left.start..left.end.min(rising.len())) {
                Some(left @ [_, ..]) => self.base.dot(left, &falling[right][..left.len()]),
                _ => self.base.zero(),
            }
        };
        self.reduce(&mut (0..outputs).map(sum).collect::<Vec<_>>())
    }

    fn convolve(&self, f: &[Wide], g: &[Wide]) -> Vec<Wide> {
        if f.len().min(g.len()) < self.long_polynomial() {
            return by_multiples(self, f, g);
        }
        let (inputs, outputs) = self.places();
        let stride = 2 * inputs - 1;
        let mut places = self
            .base
            .convolve(&self.spread(f, stride), &self.spread(g, stride));
        places.resize(product_length(f, g) * stride, self.base.zero());
        let elements = places.chunks_exact_mut(stride);
        elements.map(|c| self.reduce(&mut c[..outputs])).collect()
    }

    /// One product of elements has such an overhead that a few terms are enough.
    fn long_polynomial(&self) -> usize {
        4
    }

    fn product(&self, mut c: ViewMut<'_, Wide>, sign: Sign, a: View<'_, Wide>, b: View<'_, Wide>) {
        // A result that does not fill a tile gains less.
        let gain = (GAIN_OF_TILES * c.rows / ROWS).min(c.cols);
        if self.has_long_elements(gain.clamp(1, GAIN_OF_TILES)) {
            return product_by_columns(self, c, sign, a, b);
        }
        let (inputs, outputs) = self.places();
        let rows = c.rows;
        let depth = a.cols;
        let cols = c.cols;
        // Each entry is read once, as a long one lies outside the matrix.
        let mut rising = self.base.zeros(rows, inputs * depth);
        for l in 0..depth {
            for (i, x) in a.col(l).iter().enumerate() {
                self.lay_out(x, &mut rising.data, |place| (place * depth + l) * rows + i);
            }
        }
        let mut falling = self.base.zeros(inputs * depth, cols);
        for j in 0..cols {
            let column = falling.col_mut(j);
            for (l, x) in b.col(j).iter().enumerate() {
                self.lay_out(x, column, |place| (inputs - 1 - place) * depth + l);
            }
        }
        let mut sums = self.base.zeros(rows, cols * outputs);
        for s in 0..outputs {
            let (left, right) = self.meeting(s, depth);
            let left = rising.block(0..rows, left);
            let right = falling.block(right, 0..cols);
            let sum = sums.block_mut(0..rows, s * cols..(s + 1) * cols);
            self.base.product(sum, sign, left, right);
        }
        let mut places = Vec::with_capacity(outputs);
        for j in 0..cols {
            for (i, c) in c.col_mut(j).iter_mut().enumerate() {
                places.clear();
                places.extend((0..outputs).map(|s| sums[(i, s * cols + j)].clone()));
                let entry = c.words();
                for (place, sum) in places[..inputs].iter_mut().enumerate() {
                    *sum = self.base.add(sum, &self.at_place(entry, place));
                }
                *c = self.reduce(&mut places);
            }
        }
    }
}

impl<B: Base> Residues for Tower<B> {
    fn digits(&self) -> i64 {
        if self.series {
            self.terms as i64
        } else {
            self.base.digits()
        }
    }

    fn split(&self, a: &Wide) -> Option<(i64, Wide)> {
        self.valuation(a)
            .map(|valuation| (valuation, self.shift(a, -valuation)))
    }

    fn shift(&self, a: &Wide, exponent: i64) -> Wide {
        if !self.series {
            return self.element(self.coordinates(a).map(|x| self.base.shift(&x, exponent)));
        }
        let moved = exponent.unsigned_abs().min(self.terms as u64) as usize * self.degree();
        let mut shifted = self.zero();
        let kept = a.len() - moved;
        if exponent < 0 {
            shifted[..kept].copy_from_slice(&a[moved..]);
        } else {
            shifted[moved..].copy_from_slice(&a[..kept]);
        }
        shifted
    }

    fn invert(&self, unit: &Wide) -> Wide {
        if !self.series || !self.has_long_elements(1) || self.terms == 1 {
            return self.lift_inverse(unit, self.residue_inverse(unit));
        }
        // Each of Newton's steps has no more terms than it needs.
        let half = self.series(self.terms.div_ceil(2));
        let inverse = half.invert(&half.element(self.coordinates(unit)));
        let inverse = self.element(self.coordinates(&inverse));
        let correction = self.sub(&self.integer(2), &self.mul(unit, &inverse));
        self.mul(&inverse, &correction)
    }

    fn pack(&self, digits: &Digits<'_>) -> Wide {
        let integer = |x: &UBig| self.base.pack(&Digits::Integer(Cow::Borrowed(x)));
        match digits {
            Digits::Integer(value) => self.element([integer(value)]),
            Digits::Coordinates(values) => self.element(values.iter().map(integer)),
            Digits::Series(words) => self.element(self.coordinates(words)),
            Digits::Ramified(_) => unreachable!("a tower is unramified"),
        }
    }

    fn unpack(&self, a: &Wide) -> Digits<'static> {
        if self.series {
            return Digits::Series(a.to_vec().into());
        }
        let integer = |x| match self.base.unpack(&x) {
            Digits::Integer(value) => value.into_owned(),
            _ => unreachable!("a base holds only an integer"),
        };
        Digits::Coordinates(self.coordinates(a).map(integer).collect())
    }
}
