//! Z/p^k in several machine words.

use std::borrow::Cow;

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use smallvec::{SmallVec, smallvec};

use super::product::{MAX_DIGITS, blocked};
use super::simd::{Simd, TILE_COLS, TILE_ROWS};
use super::word::Divisor;
use super::{Arithmetic, NEGLIGIBLE, Residues, Sign, View, ViewMut, Wide, Word};
use crate::field::Digits;

/// A sum of products that is not reduced yet.
type Sum = SmallVec<[u64; 40]>;

/// Past this many words, dashu's subquadratic product and division win.
const SCHOOLBOOK: usize = 64;

// dashu's words are narrower on some CPUs, so neither conversion assumes their width.
fn to_words(value: &UBig, length: usize) -> Wide {
    let (mut words, bits) = (Wide::zeros(length), dashu_int::Word::BITS as usize);
    let slots = &mut *words;
    for (i, &word) in value.as_words().iter().enumerate() {
        slots[i * bits / 64] |= (u128::from(word) << (i * bits % 64)) as u64;
    }
    words
}

fn to_integer(words: &[u64]) -> UBig {
    let bits = dashu_int::Word::BITS as usize;
    let piece = |i: usize| (u128::from(words[i * bits / 64]) >> (i * bits % 64)) as dashu_int::Word;
    UBig::from_words(&(0..words.len() * 64 / bits).map(piece).collect::<SmallVec<[_; 16]>>())
}

/// The integer whose digits to the base `base` these are, the highest first.
pub fn from_digits(digits: impl Iterator<Item = u64>, base: u64) -> UBig {
    let mut words = SmallVec::<[u64; 16]>::new();
    for mut carry in digits.map(u128::from) {
        for word in &mut words {
            carry += u128::from(*word) * u128::from(base);
            (*word, carry) = (carry as u64, carry >> 64);
        }
        words.push(carry as u64);
    }
    to_integer(&words)
}

/// y += x, or y −= x if `NEGATE`; returns whether that overflowed.
#[inline]
fn add_words<const NEGATE: bool>(y: &mut [u64], x: &[u64]) -> bool {
    let mut carry = u128::from(NEGATE);
    for (y, &x) in y.iter_mut().zip(x) {
        carry += u128::from(*y) + u128::from(if NEGATE { !x } else { x });
        (*y, carry) = (carry as u64, carry >> 64);
    }
    (carry == 1) != NEGATE
}

/// y += a·x; returns the carry.
#[inline]
fn add_multiple(y: &mut [u64], a: u64, x: &[u64]) -> u64 {
    let mut carry = 0;
    for (y, &x) in y.iter_mut().zip(x) {
        let sum = u128::from(a) * u128::from(x) + u128::from(*y) + u128::from(carry);
        (*y, carry) = (sum as u64, (sum >> 64) as u64);
    }
    carry
}

/// Evaluates `$body` with `$width` a constant where `$length` is small, so that its loops unroll.
macro_rules! unrolled {
    ($length:expr, |$width:ident| $body:expr) => {
        unrolled!($length, $width, $body, 2 3 4 5 6 7)
    };
    ($length:expr, $width:ident, $body:expr, $($small:literal)*) => {
        match $length {
            $($small => { let $width = $small; $body })*
            $width => $body,
        }
    };
}

/// The integers modulo p^k, of any size.
#[derive(Clone, Debug)]
pub struct Limbs {
    digits: i64,
    integer: UBig,
    modulus: Wide,
    /// The modulus, shifted until its top bit is set, and its two's complement.
    normalized: Wide,
    complement: Wide,
    top: Divisor,
    /// The residues of the words above the modulus, side by side.
    folds: Vec<u64>,
    zero: Wide,
    /// The largest power of p in a word, whose residues show small valuations.
    low: Word,
    low_divisor: Divisor,
    simd: Simd,
}

impl Limbs {
    pub fn new(prime: u64, digits: i64, simd: Simd) -> Self {
        let integer = UBig::from(prime).pow(digits as usize);
        let length = integer.bit_len().div_ceil(64);
        let shifted = &integer << (64 * length - integer.bit_len());
        let (normalized, complement) =
            (to_words(&shifted, length), to_words(&((UBig::ONE << (64 * length)) - &shifted), length));
        let low =
            Word::new(prime, i64::from((i64::MAX as u64).ilog(prime)), simd).unwrap_or_else(|| Word::field(prime));
        let (top, low_divisor) = (Divisor::new(normalized[length - 1]), Divisor::new(low.modulus));
        let fold = |i: usize| to_words(&((UBig::ONE << (64 * (length + i))) % &integer), length).to_vec();
        let folds = (0..length + 2).filter(|_| length <= SCHOOLBOOK).flat_map(fold).collect();
        let (modulus, zero) = (to_words(&integer, length), Wide::zeros(length));
        Self { digits, modulus, integer, normalized, complement, top, folds, zero, low, low_divisor, simd }
    }

    pub fn width(&self) -> usize {
        self.modulus.len()
    }

    pub fn prime(&self) -> u64 {
        self.low.prime
    }

    pub fn reduce_integer(&self, value: &UBig) -> Wide {
        if *value < self.integer {
            to_words(value, self.width())
        } else {
            to_words(&(value % &self.integer), self.width())
        }
    }

    fn empty_sum(&self) -> Sum {
        smallvec![0; 2 * self.width() + 2]
    }

    /// sum += a·b.
    #[inline]
    fn add_product(&self, sum: &mut [u64], a: &[u64], b: &[u64]) {
        match a.len() {
            length @ ..=SCHOOLBOOK => {
                unrolled!(length, |width| add_product(&mut sum[..2 * width + 1], &a[..width], &b[..width]))
            }
            _ => _ = add_words::<false>(sum, &to_words(&(to_integer(a) * to_integer(b)), sum.len())),
        }
    }

    /// The residue of `sum`, which is longer than the modulus and at most 2⁶⁴ times its square.
    fn reduce(&self, sum: &mut [u64]) -> Wide {
        match self.width() {
            length @ ..=SCHOOLBOOK => unrolled!(length, |width| self.reduce_words(width, sum)),
            _ => self.reduce_integer(&to_integer(sum)),
        }
    }

    /// The high words are folded down, all at once, and Knuth's algorithm D takes the last two.
    #[inline(always)]
    fn reduce_words(&self, width: usize, sum: &mut [u64]) -> Wide {
        let (normalized, complement) = (&self.normalized[..width], &self.complement[..width]);
        let ((low, above), mut top) = (sum.split_at_mut(width), 0u128);
        for (&word, fold) in above.iter().zip(self.folds.chunks_exact(width)).filter(|(word, _)| **word != 0) {
            top += u128::from(add_multiple(low, word, fold));
        }
        let (pair, shift) =
            (|high: u64, low: u64| u128::from(high) << 64 | u128::from(low), self.modulus[width - 1].leading_zeros());
        // What is left is below 2¹²⁸ times the modulus, so two words of quotient clear it.
        top = top << shift | u128::from(low[width - 1]) << shift >> 64;
        (1..width).rev().for_each(|i| low[i] = (pair(low[i], low[i - 1]) << shift >> 64) as u64);
        low[0] <<= shift;
        sum[width] = top as u64;
        for start in [1, 0] {
            let mut high = if start == 0 { sum[width] } else { (top >> 64) as u64 };
            let window = &mut sum[start..start + width];
            let quotient =
                if high >= normalized[width - 1] { u64::MAX } else { self.top.div_rem(high, window[width - 1]).0 };
            high = high.wrapping_add(add_multiple(window, quotient, complement)).wrapping_sub(quotient);
            while high != 0 {
                high = high.wrapping_add(add_words::<false>(window, normalized).into());
            }
        }
        sum[width] = 0;
        let mut residue = Wide::zeros(width);
        residue
            .iter_mut()
            .zip(sum.windows(2))
            .for_each(|(word, words)| *word = (pair(words[1], words[0]) >> shift) as u64);
        residue
    }

    /// c ±= the residue of `sum`.
    #[inline]
    fn settle(&self, c: &mut Wide, sign: Sign, sum: &mut [u64]) {
        let residue = self.reduce(sum);
        self.add_in_place(c, sign, &residue);
    }

    #[inline]
    fn add_in_place(&self, a: &mut [u64], sign: Sign, b: &[u64]) {
        if sign == Sign::Minus {
            if add_words::<true>(a, b) {
                add_words::<false>(a, &self.modulus);
            }
        } else if add_words::<false>(a, b) || a.iter().rev().ge(self.modulus.iter().rev()) {
            add_words::<true>(a, &self.modulus);
        }
    }

    fn valuation(&self, a: &Wide) -> Option<i64> {
        match self.low_divisor.remainder(a) {
            0 if self.is_zero(a) => None,
            0 => to_integer(a).remove(&self.prime().into()).map(|valuation| valuation as i64),
            low => Some(self.low.strip(low).0),
        }
    }
}

#[inline(always)]
fn add_product(sum: &mut [u64], a: &[u64], b: &[u64]) {
    let mut overflow = 0u128;
    for (i, &word) in a.iter().enumerate() {
        overflow += u128::from(add_multiple(&mut sum[i..i + b.len()], word, b)) + u128::from(sum[i + b.len()]);
        (sum[i + b.len()], overflow) = (overflow as u64, overflow >> 64);
    }
    sum[a.len() + b.len()] += overflow as u64;
}

impl Arithmetic for Limbs {
    type Elem = Wide;

    #[inline]
    fn zero(&self) -> Wide {
        self.zero.clone()
    }

    fn integer(&self, value: i64) -> Wide {
        self.add_signed(
            &self.zero(),
            if value < 0 { Sign::Minus } else { Sign::Plus },
            &self.reduce_integer(&value.unsigned_abs().into()),
        )
    }

    fn add(&self, a: &Wide, b: &Wide) -> Wide {
        let mut sum = a.clone();
        self.add_in_place(&mut sum, Sign::Plus, b);
        sum
    }

    fn sub(&self, a: &Wide, b: &Wide) -> Wide {
        let mut difference = a.clone();
        self.add_in_place(&mut difference, Sign::Minus, b);
        difference
    }

    fn mul(&self, a: &Wide, b: &Wide) -> Wide {
        self.dot(std::slice::from_ref(a), std::slice::from_ref(b))
    }

    fn axpy(&self, y: &mut [Wide], a: &Wide, x: &[Wide]) {
        let mut sum = self.empty_sum();
        for (y, x) in y.iter_mut().zip(x).filter(|(_, x)| !self.is_zero(x)) {
            sum.fill(0);
            sum[..y.len()].copy_from_slice(y);
            self.add_product(&mut sum, a, x);
            *y = self.reduce(&mut sum);
        }
    }

    fn divide(&self, xs: &mut [Wide], divisor: &Wide) {
        self.divide_exactly(xs, divisor);
    }

    #[inline]
    fn is_zero(&self, a: &Wide) -> bool {
        a.iter().all(|&word| word == 0)
    }

    fn size(&self, a: &Wide) -> f64 {
        self.valuation(a).map_or(NEGLIGIBLE, |valuation| -valuation as f64)
    }

    fn bytes(&self) -> usize {
        size_of::<Wide>() + if self.width() > Wide::INLINE { 8 * self.width() + 16 } else { 0 }
    }

    fn modulus_digits(&self) -> Option<i64> {
        Some(self.digits())
    }

    fn dot(&self, x: &[Wide], y: &[Wide]) -> Wide {
        let mut sum = self.empty_sum();
        x.iter().zip(y).for_each(|(x, y)| self.add_product(&mut sum, x, y));
        self.reduce(&mut sum)
    }

    fn product(&self, mut c: ViewMut<'_, Wide>, sign: Sign, a: View<'_, Wide>, b: View<'_, Wide>) {
        let (bits, width) = (self.integer.bit_len(), self.simd.digit_bits());
        let length = 2 * self.width() + 2;
        if c.cols < 3 || c.rows < 6 || a.cols < 4 || bits > MAX_DIGITS * width {
            let mut sums = vec![0; c.rows * length];
            for j in 0..c.cols {
                for (l, weight) in b.col(j).iter().enumerate().filter(|(_, weight)| !self.is_zero(weight)) {
                    sums.chunks_exact_mut(length).zip(a.col(l)).for_each(|(sum, x)| self.add_product(sum, x, weight));
                }
                c.col_mut(j)
                    .iter_mut()
                    .zip(sums.chunks_exact_mut(length))
                    .for_each(|(c, sum)| self.settle(c, sign, sum));
                sums.fill(0);
            }
            return;
        }
        let mut sum = vec![0; length + 2];
        blocked(self.simd, bits, a, b, |top, left, digits| {
            for j in 0..TILE_COLS.min(c.cols - left) {
                for (i, c) in c.col_mut(left + j)[top..].iter_mut().take(TILE_ROWS).enumerate() {
                    sum.fill(0);
                    for (s, digit) in digits.iter().enumerate() {
                        let shifted = u128::from(digit[j][i]) << (s * width % 64);
                        sum[s * width / 64] |= shifted as u64;
                        sum[s * width / 64 + 1] = (shifted >> 64) as u64;
                    }
                    self.settle(c, sign, &mut sum);
                }
            }
        });
    }
}

impl Residues for Limbs {
    fn digits(&self) -> i64 {
        self.digits
    }

    fn split(&self, a: &Wide) -> Option<(i64, Wide)> {
        self.valuation(a).map(|valuation| (valuation, self.shift(a, -valuation)))
    }

    fn shift(&self, a: &Wide, exponent: i64) -> Wide {
        let count = exponent.unsigned_abs();
        if exponent == 0 {
            return a.clone();
        } else if count >= self.digits as u64 {
            return self.zero();
        }
        match u32::try_from(count).ok().and_then(|count| self.prime().checked_pow(count)) {
            Some(power) if exponent > 0 => {
                let mut product: Sum = smallvec![0; self.width() + 2];
                product[self.width()] = add_multiple(&mut product[..self.width()], power, a);
                self.reduce(&mut product)
            }
            Some(power) => {
                let (divisor, mut quotient, mut remainder) = (Divisor::new(power), a.clone(), 0);
                quotient.iter_mut().rev().for_each(|word| (*word, remainder) = divisor.div_rem(remainder, *word));
                quotient
            }
            None => {
                let power = UBig::from(self.prime()).pow(count as usize);
                self.reduce_integer(&if exponent > 0 { to_integer(a) * power } else { to_integer(a) / power })
            }
        }
    }

    fn invert(&self, unit: &Wide) -> Wide {
        let low = self.low.invert(&self.low_divisor.remainder(unit));
        self.reduce_integer(&lift_inverse(&to_integer(unit), low.into(), self.prime(), self.low.digits(), self.digits))
    }

    fn pack(&self, digits: &Digits<'_>) -> Wide {
        match digits {
            Digits::Integer(value) => self.reduce_integer(value),
            _ => unreachable!("limbs hold only an integer"),
        }
    }

    fn unpack(&self, a: &Wide) -> Digits<'static> {
        Digits::Integer(Cow::Owned(to_integer(a)))
    }
}

/// Raises an inverse of `unit` from modulo p^`known` to modulo p^`digits`, each of Newton's steps at
/// no more than the width that it needs.
fn lift_inverse(unit: &UBig, inverse: UBig, prime: u64, known: i64, digits: i64) -> UBig {
    if digits <= known {
        return inverse;
    }
    let inverse = lift_inverse(unit, inverse, prime, known, (digits + 1) / 2);
    let modulus = UBig::from(prime).pow(digits as usize);
    let correction = IBig::from(2) - (unit % &modulus * &inverse) % &modulus;
    dashu_base::RemEuclid::rem_euclid(correction * inverse, IBig::from(modulus))
}
