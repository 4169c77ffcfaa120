//! Z/p^k in one machine word.

use std::borrow::Cow;

use dashu_int::UBig;

use super::product::{COLS, blocked};
use super::simd::{Factor, Simd};
use super::{Arithmetic, NEGLIGIBLE, Residues, Sign, View, ViewMut, convolution};
use crate::field::Digits;

/// Division by a fixed word through its reciprocal (Möller and Granlund). Unlike Montgomery's
/// method it takes even divisors, so p = 2 needs no path of its own.
#[derive(Clone, Copy, Debug)]
pub struct Divisor {
    normalized: u64,
    reciprocal: u64,
    shift: u32,
}

impl Divisor {
    pub fn new(divisor: u64) -> Self {
        let shift = divisor.leading_zeros();
        let normalized = divisor << shift;
        Self {
            normalized,
            reciprocal: (u128::MAX / u128::from(normalized)) as u64,
            shift,
        }
    }

    /// The quotient and remainder of `high`·2⁶⁴ + `low`, for `high` below the divisor.
    #[inline]
    pub fn div_rem(self, high: u64, low: u64) -> (u64, u64) {
        let dividend = (u128::from(high) << 64 | u128::from(low)) << self.shift;
        let estimate = (u128::from(self.reciprocal) * (dividend >> 64)).wrapping_add(dividend);
        let mut quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let mut remainder = (dividend as u64).wrapping_sub(quotient.wrapping_mul(self.normalized));
        let overshoot = u64::from(remainder > estimate as u64).wrapping_neg();
        quotient = quotient.wrapping_add(overshoot);
        remainder = remainder.wrapping_add(overshoot & self.normalized);
        if remainder >= self.normalized {
            quotient += 1;
            remainder -= self.normalized;
        }
        (quotient, remainder >> self.shift)
    }

    /// The remainder of a little-endian number.
    #[inline]
    pub fn remainder(self, words: &[u64]) -> u64 {
        words
            .iter()
            .rev()
            .fold(0, |remainder, &word| self.div_rem(remainder, word).1)
    }
}

/// The integers modulo p^k < 2⁶³.
#[derive(Clone, Debug)]
pub struct Word {
    pub prime: u64,
    pub modulus: u64,
    digits: i64,
    divisor: Divisor,
    /// p⁻¹ modulo 2⁶⁴, which maps exactly the multiples of an odd p to at most `largest_quotient`.
    prime_inverse: u64,
    largest_quotient: u64,
    /// p⁰, p¹, …, p^(k−1).
    powers: Vec<Factor>,
    simd: Simd,
}

impl Word {
    /// The ring, if it fits.
    pub fn new(prime: u64, digits: i64, simd: Simd) -> Option<Self> {
        let modulus = prime
            .checked_pow(u32::try_from(digits).ok()?)
            .filter(|&modulus| modulus < 1 << 63)?;
        let prime_inverse = (0..5).fold(prime, |x, _| {
            x.wrapping_mul(2u64.wrapping_sub(prime.wrapping_mul(x)))
        });
        let divisor = Divisor::new(modulus);
        let largest_quotient = u64::MAX / prime;
        let mut ring = Self {
            prime,
            modulus,
            digits,
            divisor,
            prime_inverse,
            largest_quotient,
            powers: vec![],
            simd,
        };
        ring.powers = (0..digits as u32)
            .map(|exponent| ring.factor(prime.pow(exponent)))
            .collect();
        Some(ring)
    }

    /// The field of a prime below 2⁶³.
    pub fn field(prime: u64) -> Self {
        Self::new(prime, 1, Simd::chosen()).expect("primes are checked to be below 2^62")
    }

    /// The most digits that the fastest kernels take, and at least one.
    pub fn fastest_digits(prime: u64) -> i64 {
        i64::from((1u64 << 51).ilog(prime)).clamp(1, 50)
    }

    /// p^`exponent`, up to the modulus.
    #[inline]
    pub fn power_of_prime(&self, exponent: usize) -> Option<u64> {
        self.powers
            .get(exponent)
            .map(|power| power.value)
            .or((exponent == self.powers.len()).then_some(self.modulus))
    }

    #[inline]
    fn factor(&self, value: u64) -> Factor {
        Factor {
            value,
            quotient: self.divisor.div_rem(value, 0).0,
        }
    }

    /// ±1, ±2^`width`, ±2^(2·`width`), ….
    fn place_values(&self, sign: Sign, width: usize) -> impl Iterator<Item = Factor> {
        let radix = self
            .divisor
            .remainder(&[(1u128 << width) as u64, (1u128 << width >> 64) as u64]);
        std::iter::successors(Some(self.add_signed(&0, sign, &1)), move |value| {
            Some(self.mul(value, &radix))
        })
        .map(|value| self.factor(value))
    }

    /// The valuation and unit part of a word that is not zero.
    #[inline]
    pub fn strip(&self, mut a: u64) -> (i64, u64) {
        if self.prime == 2 {
            return (a.trailing_zeros().into(), a >> a.trailing_zeros());
        }
        let mut valuation = 0;
        while a.wrapping_mul(self.prime_inverse) <= self.largest_quotient {
            a = a.wrapping_mul(self.prime_inverse);
            valuation += 1;
        }
        (valuation, a)
    }

    #[inline]
    pub fn reduce(&self, value: &UBig) -> u64 {
        match u64::try_from(value) {
            Ok(small) if small < self.modulus => small,
            _ => value % self.modulus,
        }
    }

    /// The residue of a sum of products, which has three words.
    #[inline]
    pub fn reduce_sum(&self, sum: &[u64]) -> u64 {
        match *sum {
            [low, high, 0] if high < self.modulus => self.divisor.div_rem(high, low).1,
            _ => self.divisor.remainder(sum),
        }
    }

    /// y ±= A·x.
    fn add_columns(&self, y: &mut [u64], sign: Sign, a: View<'_, u64>, x: &[u64]) {
        let terms: Vec<_> = x
            .iter()
            .enumerate()
            .filter(|(_, x)| **x != 0)
            .map(|(l, &x)| (x, a.col(l)))
            .collect();
        self.add_combination(y, sign, &terms);
    }

    /// y ±= Σ weight·x, over the `terms`.
    pub fn add_combination(&self, y: &mut [u64], sign: Sign, terms: &[(u64, &[u64])]) {
        if terms.len() <= 4 {
            for (x, column) in terms.iter() {
                self.axpy(y, &self.add_signed(&0, sign, x), column);
            }
            return;
        }
        let mut sums = vec![0; 3 * y.len()];
        let (low, upper) = sums.split_at_mut(y.len());
        let (high, top) = upper.split_at_mut(y.len());
        let width = self.simd.sum_columns([low, high, top], terms, self.modulus);
        for (factor, digits) in self.place_values(sign, width).zip([low, high, top]) {
            self.simd.add_multiples(y, [(factor, digits)], self.modulus);
        }
    }
}

impl Arithmetic for Word {
    type Elem = u64;

    #[inline]
    fn zero(&self) -> u64 {
        0
    }

    #[inline]
    fn one(&self) -> u64 {
        1
    }

    #[inline]
    fn integer(&self, value: i64) -> u64 {
        if (value as u64) < self.modulus {
            value as u64
        } else {
            value.rem_euclid(self.modulus as i64) as u64
        }
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.modulus))
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        let difference = a.wrapping_sub(*b);
        difference.min(difference.wrapping_add(self.modulus))
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        let product = u128::from(*a) * u128::from(*b);
        self.divisor
            .div_rem((product >> 64) as u64, product as u64)
            .1
    }

    fn divide(&self, xs: &mut [u64], divisor: &u64) {
        self.divide_exactly(xs, divisor);
    }

    #[inline]
    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }

    #[inline]
    fn size(&self, a: &u64) -> f64 {
        if *a == 0 {
            NEGLIGIBLE
        } else {
            -self.strip(*a).0 as f64
        }
    }

    fn modulus_digits(&self) -> Option<i64> {
        Some(self.digits())
    }

    fn scale(&self, xs: &mut [u64], factor: &u64) {
        let factor = self.factor(*factor);
        for x in xs.iter_mut() {
            *x = factor.times(*x, self.modulus);
        }
    }

    #[inline]
    fn axpy(&self, y: &mut [u64], a: &u64, x: &[u64]) {
        if *a != 0 {
            self.simd
                .add_multiples(y, [(self.factor(*a), x)], self.modulus);
        }
    }

    #[inline]
    fn dot(&self, x: &[u64], y: &[u64]) -> u64 {
        self.reduce_sum(&self.simd.dot(x, y, self.modulus))
    }

    fn convolve(&self, f: &[u64], g: &[u64]) -> Vec<u64> {
        convolution::of_integers(self, f, g, |sum| self.reduce_sum(sum))
    }

    /// A fit to measurements. The shorter the residues, the shorter Kronecker's integers.
    fn long_polynomial(&self) -> usize {
        let bits = self.modulus.ilog2() as usize + 1;
        32 + bits * bits / 7
    }

    fn product(&self, mut c: ViewMut<'_, u64>, sign: Sign, a: View<'_, u64>, b: View<'_, u64>) {
        if c.cols < COLS || a.cols < 3 {
            for j in 0..c.cols {
                self.add_columns(c.col_mut(j), sign, a, b.col(j));
            }
            return;
        }
        let width = self.simd.digit_bits();
        let factors = self.place_values(sign, width).take(4).collect::<Vec<_>>();
        blocked(
            self.simd,
            (self.modulus - 1).ilog2() as usize + 1,
            a,
            b,
            &mut |place, digits| {
                place.columns(&mut c, |y, lane| {
                    for (factors, digits) in factors.chunks(2).zip(digits.chunks(2)) {
                        let term = |i: usize| (factors[i], &digits[i].0[lane..]);
                        match digits.len() {
                            2 => self.simd.add_multiples(y, [term(0), term(1)], self.modulus),
                            _ => self.simd.add_multiples(y, [term(0)], self.modulus),
                        }
                    }
                });
            },
        );
    }
}

impl Residues for Word {
    #[inline]
    fn digits(&self) -> i64 {
        self.digits
    }

    #[inline]
    fn split(&self, a: &u64) -> Option<(i64, u64)> {
        (*a != 0).then(|| self.strip(*a))
    }

    #[inline]
    fn shift(&self, a: &u64, exponent: i64) -> u64 {
        match self.powers.get(exponent.unsigned_abs() as usize) {
            _ if exponent == 0 => *a,
            Some(power) if exponent > 0 => power.times(*a, self.modulus),
            Some(power) => a / power.value,
            None => 0,
        }
    }

    fn invert(&self, unit: &u64) -> u64 {
        let mut remainders = (self.modulus, *unit);
        let mut weights = (0i64, 1i64);
        while remainders.1 > 1 {
            let quotient = remainders.0 / remainders.1;
            remainders = (remainders.1, remainders.0 % remainders.1);
            weights = (weights.1, weights.0 - quotient as i64 * weights.1);
        }
        self.integer(weights.1)
    }

    #[inline]
    fn pack(&self, digits: &Digits<'_>) -> u64 {
        match digits {
            Digits::Integer(value) => self.reduce(value),
            _ => unreachable!("a word holds only an integer"),
        }
    }

    #[inline]
    fn unpack(&self, a: &u64) -> Digits<'static> {
        Digits::Integer(Cow::Owned(UBig::from(*a)))
    }
}
