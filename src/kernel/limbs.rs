//! Z/p^k in several machine words.

use std::borrow::Cow;
use std::slice::from_ref;
use std::sync::OnceLock;

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use super::folding::Folding;
use super::product::{MAX_DIGITS, blocked};
use super::schoolbook::{SCHOOLBOOK, add_product, add_words};
use super::simd::Simd;
use super::wide::{Words, to_integer, to_words, with_zeros};
use super::word::Divisor;
use super::{Arithmetic, NEGLIGIBLE, Residues, Sign, View, ViewMut, Wide, Word, convolution};
use crate::field::Digits;

/// Evaluates `$body` with `$width` a constant where `$length` is small, so that its loops unroll.
/// A type `$E` of two words gets no code for other widths.
macro_rules! unrolled {
    ($E:ty, $length:expr, |$width:ident| $body:expr) => {
        if const { <$E>::CAPACITY == 2 } {
            let $width = 2;
            $body
        } else {
            unrolled!(@each $length, $width, $body, 2 3 4 5 6 7)
        }
    };
    (@each $length:expr, $width:ident, $body:expr, $($small:literal)*) => {
        match $length {
            $($small => { let $width = $small; $body })*
            $width => $body,
        }
    };
}

/// The integers modulo p^k ≥ 2⁶³, held as `E`.
#[derive(Clone, Debug)]
pub struct Limbs<E = Wide> {
    digits: i64,
    integer: UBig,
    /// The bits of what a [`Folding`] leaves.
    bits: usize,
    modulus: E,
    zero: E,
    by_words: Option<Folding>,
    /// For the digits of the tile kernel; small problems never need it.
    by_digits: OnceLock<Folding>,
    /// The largest power of p in a word, whose residues show small valuations.
    low: Word,
    low_divisor: Divisor,
    simd: Simd,
}

impl<E: Words> Limbs<E> {
    /// The ring, if it fits.
    pub fn new(prime: u64, digits: i64, simd: Simd) -> Option<Self> {
        if digits as usize * prime.ilog2() as usize / 64 >= E::CAPACITY {
            return None;
        }
        let integer = UBig::from(prime).pow(digits as usize);
        let bits = (&integer + (&integer >> 10)).bit_len();
        let width = Some(bits.div_ceil(64).max(2)).filter(|&width| width <= E::CAPACITY)?;
        let low = Word::new(prime, i64::from((i64::MAX as u64).ilog(prime)), simd)?;
        Some(Self {
            digits,
            bits,
            modulus: to_words(&integer, width),
            zero: E::zeros(width),
            by_words: (width <= SCHOOLBOOK).then(|| Folding::new(&integer, 64, width)),
            by_digits: OnceLock::new(),
            low_divisor: Divisor::new(low.modulus),
            low,
            integer,
            simd,
        })
    }

    #[inline(always)]
    pub fn width(&self) -> usize {
        self.modulus.words().len()
    }

    pub fn prime(&self) -> u64 {
        self.low.prime
    }

    #[inline]
    fn reduce_integer(&self, value: &UBig) -> E {
        if *value < self.integer {
            to_words(value, self.width())
        } else {
            to_words(&(value % &self.integer), self.width())
        }
    }

    /// `start` + Σ xᵢ·yᵢ.
    #[inline(always)]
    fn sum_of_products(&self, start: Option<&E>, x: &[E], y: &[E]) -> E {
        if const { E::CAPACITY == 2 } {
            self.sum_at(2, start, x.iter().zip(y))
        } else {
            self.sum(start, x.iter().zip(y))
        }
    }

    /// `start` + Σ aᵢ·bᵢ. Its code for all widths is long, so callers share it.
    #[inline(never)]
    fn sum<'a>(&self, start: Option<&E>, terms: impl Iterator<Item = (&'a E, &'a E)>) -> E {
        unrolled!(E, self.width(), |width| self.sum_at(width, start, terms))
    }

    #[inline(always)]
    fn sum_at<'a>(
        &self,
        width: usize,
        start: Option<&E>,
        terms: impl Iterator<Item = (&'a E, &'a E)>,
    ) -> E {
        with_zeros(
            2 * width + 1,
            #[inline(always)]
            |sum| {
                if let Some(start) = start {
                    sum[..width].copy_from_slice(start.words());
                }
                for (a, b) in terms {
                    add_product(sum, &a.words()[..width], &b.words()[..width]);
                }
                self.reduce_sum(width, sum)
            },
        )
    }

    /// The residue of a sum of products, which has 2·`width` + 1 words.
    #[inline(always)]
    fn reduce_sum(&self, width: usize, sum: &mut [u64]) -> E {
        let Some(folding) = &self.by_words else {
            return self.reduce_integer(&to_integer(sum));
        };
        let mut residue = E::zeros(width);
        let words = &mut residue.words_mut()[..width];
        folding.reduce(sum, words);
        self.trim(words);
        residue
    }

    /// Takes the modulus from what a [`Folding`] left, in the rare case that it has reached it.
    #[inline(always)]
    fn trim(&self, a: &mut [u64]) {
        let modulus = &self.modulus.words()[..a.len()];
        let leading =
            |words: &[u64]| u128::from(words[a.len() - 1]) << 64 | u128::from(words[a.len() - 2]);
        if leading(a) >= leading(modulus) && a.iter().rev().ge(modulus.iter().rev()) {
            add_words::<true>(a, modulus, u64::MAX);
        }
    }

    /// a ±= b.
    #[inline(always)]
    fn add_in_place(&self, a: &mut [u64], sign: Sign, b: &[u64]) {
        let modulus = &self.modulus.words()[..a.len()];
        let b = &b[..a.len()];
        let negative = match sign {
            Sign::Minus => add_words::<true>(a, b, u64::MAX),
            Sign::Plus => {
                add_words::<false>(a, b, u64::MAX) != add_words::<true>(a, modulus, u64::MAX)
            }
        };
        add_words::<false>(a, modulus, u64::from(negative).wrapping_neg());
    }

    #[inline]
    fn valuation(&self, a: &E) -> Option<i64> {
        if self.prime() == 2 {
            let first = a.words().iter().position(|&word| word != 0)?;
            return Some(64 * first as i64 + i64::from(a.words()[first].trailing_zeros()));
        }
        match self.low_divisor.remainder(a.words()) {
            0 if self.is_zero(a) => None,
            0 => to_integer(a.words())
                .remove(&self.prime().into())
                .map(|valuation| valuation as i64),
            low => Some(self.low.strip(low).0),
        }
    }

    /// [`Residues::shift`], by an exponent that is not zero.
    fn moved(&self, a: &E, exponent: i64) -> E {
        let count = exponent.unsigned_abs() as usize;
        if count >= self.digits as usize {
            return self.zero();
        }
        match self.low.power_of_prime(count) {
            Some(power) if exponent > 0 => {
                let mut factor = self.zero();
                factor.words_mut()[0] = power;
                self.mul(a, &factor)
            }
            Some(power) => {
                let divisor = Divisor::new(power);
                let mut quotient = a.clone();
                let mut remainder = 0;
                for word in quotient.words_mut().iter_mut().rev() {
                    (*word, remainder) = divisor.div_rem(remainder, *word);
                }
                quotient
            }
            None => {
                let value = to_integer(a.words());
                let power = UBig::from(self.prime()).pow(count);
                self.reduce_integer(&if exponent > 0 {
                    value * power
                } else {
                    value / power
                })
            }
        }
    }

    /// Whether the tile kernel is the faster way to a product of this shape.
    fn is_tiled(&self, rows: usize, depth: usize, cols: usize) -> bool {
        let fits = Folding::terms(self.bits.div_ceil(self.simd.digit_bits())) <= MAX_DIGITS;
        self.simd.has_vectors() && fits && rows >= 6 && rows * cols * (depth + 2) >= 128
    }

    fn tiled_product(&self, mut c: ViewMut<'_, E>, sign: Sign, a: View<'_, E>, b: View<'_, E>) {
        let simd = self.simd;
        let digit_bits = self.simd.digit_bits();
        let folding = self.by_digits.get_or_init(|| {
            Folding::new(&self.integer, digit_bits, self.bits.div_ceil(digit_bits))
        });
        let mut scratch = folding.scratch(self.width());
        blocked(simd, self.integer.bit_len(), a, b, &mut |place, sums| {
            let words = simd.vectorized(
                #[inline(always)]
                || folding.reduce_tile(simd, sums, &mut scratch),
            );
            place.columns(&mut c, |column, first| {
                unrolled!(E, self.width(), |width| with_zeros(
                    width,
                    #[inline(always)]
                    |residue| {
                        for (c, lane) in column.iter_mut().zip(first..) {
                            for (own, word) in residue.iter_mut().zip(&words[..width]) {
                                *own = word.0[lane];
                            }
                            self.trim(residue);
                            self.add_in_place(&mut c.words_mut()[..width], sign, residue);
                        }
                    }
                ))
            });
        });
    }
}

impl<E: Words> Arithmetic for Limbs<E> {
    type Elem = E;

    #[inline]
    fn zero(&self) -> E {
        self.zero.clone()
    }

    fn integer(&self, value: i64) -> E {
        let sign = if value < 0 { Sign::Minus } else { Sign::Plus };
        self.add_signed(
            &self.zero,
            sign,
            &self.reduce_integer(&value.unsigned_abs().into()),
        )
    }

    #[inline]
    fn add(&self, a: &E, b: &E) -> E {
        self.add_signed(a, Sign::Plus, b)
    }

    #[inline]
    fn sub(&self, a: &E, b: &E) -> E {
        self.add_signed(a, Sign::Minus, b)
    }

    #[inline]
    fn add_signed(&self, a: &E, sign: Sign, b: &E) -> E {
        let mut sum = a.clone();
        unrolled!(E, self.width(), |width| self.add_in_place(
            &mut sum.words_mut()[..width],
            sign,
            b.words()
        ));
        sum
    }

    fn mul(&self, a: &E, b: &E) -> E {
        self.sum_of_products(None, from_ref(a), from_ref(b))
    }

    fn scale(&self, xs: &mut [E], factor: &E) {
        if !self.is_tiled(xs.len(), 1, 1) {
            for x in xs {
                *x = self.mul(x, factor);
            }
            return;
        }
        let mut scaled = vec![self.zero(); xs.len()];
        self.axpy(&mut scaled, factor, xs);
        xs.swap_with_slice(&mut scaled);
    }

    fn axpy(&self, y: &mut [E], a: &E, x: &[E]) {
        let length = y.len().min(x.len());
        if self.is_tiled(length, 1, 1) {
            let y = ViewMut::column_mut(&mut y[..length]);
            let x = View::column(&x[..length]);
            self.tiled_product(y, Sign::Plus, x, View::column(from_ref(a)));
        } else if !self.is_zero(a) {
            for (y, x) in y.iter_mut().zip(x).filter(|(_, x)| !self.is_zero(x)) {
                *y = self.sum_of_products(Some(y), from_ref(a), from_ref(x));
            }
        }
    }

    fn divide(&self, xs: &mut [E], divisor: &E) {
        self.divide_exactly(xs, divisor);
    }

    #[inline]
    fn is_zero(&self, a: &E) -> bool {
        a.words().iter().all(|&word| word == 0)
    }

    fn size(&self, a: &E) -> f64 {
        self.valuation(a)
            .map_or(NEGLIGIBLE, |valuation| -valuation as f64)
    }

    fn bytes(&self) -> usize {
        size_of::<E>()
            + if self.width() > Wide::INLINE {
                8 * self.width() + 16
            } else {
                0
            }
    }

    fn modulus_digits(&self) -> Option<i64> {
        Some(self.digits())
    }

    fn dot(&self, x: &[E], y: &[E]) -> E {
        self.sum_of_products(None, x, y)
    }

    fn convolve(&self, f: &[E], g: &[E]) -> Vec<E> {
        convolution::of_integers(self, f, g, |sum| self.reduce_sum(self.width(), sum))
    }

    /// A fit to measurements: the coefficients have about 500 words in all.
    fn long_polynomial(&self) -> usize {
        (500 / self.width()).max(12)
    }

    fn product(&self, mut c: ViewMut<'_, E>, sign: Sign, a: View<'_, E>, b: View<'_, E>) {
        if self.is_tiled(c.rows, a.cols, c.cols) {
            return self.tiled_product(c, sign, a, b);
        }
        let used: Vec<_> = (0..a.cols)
            .filter(|&l| (0..b.cols).any(|j| !self.is_zero(&b[(l, j)])))
            .collect();
        let mut row = Vec::with_capacity(used.len());
        for i in 0..c.rows {
            row.clear();
            row.extend(used.iter().map(|&l| &a.col(l)[i]));
            for j in 0..c.cols {
                let column = b.col(j);
                let terms = row.iter().zip(&used).map(|(&x, &l)| (x, &column[l]));
                let entry = &mut c.col_mut(j)[i];
                *entry = self.add_signed(entry, sign, &self.sum(None, terms));
            }
        }
    }
}

impl<E: Words> Residues for Limbs<E> {
    #[inline]
    fn digits(&self) -> i64 {
        self.digits
    }

    #[inline]
    fn split(&self, a: &E) -> Option<(i64, E)> {
        self.valuation(a)
            .map(|valuation| (valuation, self.shift(a, -valuation)))
    }

    #[inline]
    fn shift(&self, a: &E, exponent: i64) -> E {
        if exponent == 0 {
            a.clone()
        } else {
            self.moved(a, exponent)
        }
    }

    fn invert(&self, unit: &E) -> E {
        let low = self.low.invert(&self.low_divisor.remainder(unit.words()));
        let unit = to_integer(unit.words());
        self.reduce_integer(&lift_inverse(
            &unit,
            low.into(),
            self.prime(),
            self.low.digits(),
            self.digits,
        ))
    }

    #[inline]
    fn pack(&self, digits: &Digits<'_>) -> E {
        match digits {
            Digits::Integer(value) => self.reduce_integer(value),
            _ => unreachable!("limbs hold only an integer"),
        }
    }

    #[inline]
    fn unpack(&self, a: &E) -> Digits<'static> {
        Digits::Integer(Cow::Owned(to_integer(a.words())))
    }
}

/// Raises an inverse of `unit` from modulo p^`known` to modulo p^`digits`, each of Newton's steps
/// at no more than the width that it needs.
fn lift_inverse(unit: &UBig, inverse: UBig, prime: u64, known: i64, digits: i64) -> UBig {
    if digits <= known {
        return inverse;
    }
    let inverse = lift_inverse(unit, inverse, prime, known, (digits + 1) / 2);
    let modulus = UBig::from(prime).pow(digits as usize);
    let correction = IBig::from(2) - (unit % &modulus * &inverse) % &modulus;
    dashu_base::RemEuclid::rem_euclid(correction * inverse, IBig::from(modulus))
}
