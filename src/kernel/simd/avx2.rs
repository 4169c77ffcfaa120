//! AVX2: four products of 51-bit digits at a time, exactly, in floats.
//!
//! One fused multiply-add rounds a product to its high half, and a second gives what that left out
//! (Emmart, Zheng and Weems, *Faster modular exponentiation using double precision floating point
//! arithmetic on the GPU*). Vectors of integers multiply only 32 bits.

use std::arch::x86_64::{
    __m256d, __m256i, _CMP_GE_OQ, _CMP_LT_OQ, _mm256_add_epi64, _mm256_add_pd, _mm256_and_pd,
    _mm256_and_si256, _mm256_castpd_si256, _mm256_castsi256_pd, _mm256_cmp_pd, _mm256_fmadd_pd,
    _mm256_fmsub_pd, _mm256_fnmadd_pd, _mm256_loadu_si256, _mm256_mul_epu32, _mm256_mul_pd,
    _mm256_set1_epi32, _mm256_set1_epi64x, _mm256_set1_pd, _mm256_setzero_pd, _mm256_srli_epi64,
    _mm256_storeu_si256, _mm256_sub_pd, _mm256_xor_pd,
};

use super::{Factor, Lanes, Tile, portable};
use crate::kernel::arrays::tabulate;

/// The bits of a digit. Floats round to the nearest, so the low half of a product has a sign, which
/// takes the 52nd.
pub const WIDTH: usize = 51;

/// A residue must fit in a digit.
pub const MODULUS_BOUND: u64 = 1 << WIDTH;

/// Up to so many bits, a product of integers is faster.
pub const NARROW_WIDTH: usize = 26;

/// A shorter sum of multiples does not repay the turning of its factors into floats.
pub const SHORTEST: usize = 16;

/// From this float to twice it, the last place counts ones.
const ONES: f64 = (1u64 << 52) as f64;

/// From this float to twice it, the last place counts units of the high half.
const HIGHS: f64 = ONES * UNIT;

/// The unit of the high half.
const UNIT: f64 = (1u64 << WIDTH) as f64;

/// So many terms of a tile are taken at a time, to stay in the first cache.
const RUN: usize = 64;

/// So many columns are summed in registers, between a load and a store of the sums.
const GROUP: usize = 8;

#[target_feature(enable = "avx2")]
pub fn run<R>(work: impl FnOnce() -> R) -> R {
    work()
}

#[inline]
#[target_feature(enable = "avx2")]
fn load(words: &[u64], start: usize) -> __m256i {
    // SAFETY: the slice has the four words that are read.
    unsafe { _mm256_loadu_si256(words[start..start + 4].as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx2")]
fn store(words: &mut [u64], start: usize, value: __m256i) {
    // SAFETY: the slice has the four words that are written.
    unsafe { _mm256_storeu_si256(words[start..start + 4].as_mut_ptr().cast(), value) }
}

#[inline]
#[target_feature(enable = "avx2")]
fn splat(word: u64) -> __m256i {
    _mm256_set1_epi64x(word as i64)
}

/// Of an integer below 2⁵².
#[inline]
fn to_float(x: u64) -> f64 {
    f64::from_bits(x ^ ONES.to_bits()) - ONES
}

#[inline]
#[target_feature(enable = "avx2")]
fn to_floats(x: __m256i) -> __m256d {
    let ones = _mm256_set1_pd(ONES);
    _mm256_sub_pd(_mm256_xor_pd(_mm256_castsi256_pd(x), ones), ones)
}

#[inline]
#[target_feature(enable = "avx2")]
fn to_integers(x: __m256d) -> __m256i {
    let ones = _mm256_set1_pd(ONES);
    _mm256_castpd_si256(_mm256_xor_pd(_mm256_add_pd(x, ones), ones))
}

/// Four sums of products of digits. The bits of floats are added as integers, with wrapping.
#[derive(Clone, Copy)]
struct Sums {
    low: __m256i,
    high: __m256i,
}

impl Sums {
    /// What is zero once so many `terms` have added the exponents of their floats. Each also moves
    /// a unit from the high half to the low, to keep that positive.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn for_terms(terms: usize) -> Self {
        let cancelling = |bits: u64| splat(bits.wrapping_mul(terms as u64).wrapping_neg());
        Self {
            low: cancelling(ONES.to_bits()),
            high: cancelling(HIGHS.to_bits() + 1),
        }
    }

    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn add_product(&mut self, x: __m256d, y: __m256d) {
        let high = _mm256_fmadd_pd(x, y, _mm256_set1_pd(HIGHS));
        let without_high = _mm256_sub_pd(_mm256_set1_pd(HIGHS + ONES + UNIT), high);
        let low = _mm256_fmadd_pd(x, y, without_high);
        self.low = _mm256_add_epi64(self.low, _mm256_castpd_si256(low));
        self.high = _mm256_add_epi64(self.high, _mm256_castpd_si256(high));
    }

    /// Adds them to `low` + 2⁵¹·`high`, from the lane `start` on.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn add_to(self, low: &mut [u64], high: &mut [u64], start: usize) {
        let below = _mm256_and_si256(self.low, splat(MODULUS_BOUND - 1));
        let above = _mm256_add_epi64(self.high, _mm256_srli_epi64(self.low, WIDTH as i32));
        store(low, start, _mm256_add_epi64(load(low, start), below));
        store(high, start, _mm256_add_epi64(load(high, start), above));
    }
}

#[target_feature(enable = "avx2,fma")]
pub fn tile<const ROWS: usize, const COLS: usize>(
    a: &[Lanes<ROWS>],
    b: &[[u64; COLS]],
    low: &mut Tile,
    high: &mut Tile,
) {
    let mut weights = [[0.0; COLS]; RUN];
    for (a, b) in a.chunks(RUN).zip(b.chunks(RUN)) {
        let terms = a.len().min(b.len());
        for (weights, b) in weights.iter_mut().zip(&b[..terms]) {
            *weights = tabulate(|j| to_float(b[j]));
        }
        // A sixth of the rows at a time is what sixteen registers can hold.
        for top in (0..ROWS).step_by(ROWS / 6) {
            let row = |register: usize| top + register / COLS * 4;
            let mut registers = [Sums::for_terms(terms); 4];
            for (a, weights) in a.iter().zip(&weights[..terms]) {
                for (register, sums) in registers.iter_mut().enumerate() {
                    let x = to_floats(load(&a.0, row(register)));
                    sums.add_product(x, _mm256_set1_pd(weights[register % COLS]));
                }
            }
            for (register, sums) in registers.into_iter().enumerate() {
                let lane = register % COLS * ROWS + row(register);
                sums.add_to(&mut low.0, &mut high.0, lane);
            }
        }
    }
}

/// For digits of at most [`NARROW_WIDTH`] bits, whose products need no high half.
#[target_feature(enable = "avx2")]
pub fn narrow_tile<const ROWS: usize, const COLS: usize>(
    a: &[Lanes<ROWS>],
    b: &[[u64; COLS]],
    sums: &mut Tile,
) {
    // A third of the rows at a time is what sixteen registers can hold.
    for top in (0..ROWS).step_by(ROWS / 3) {
        let row = |register: usize| top + register / COLS * 4;
        let lane = |register: usize| register % COLS * ROWS + row(register);
        let mut registers: [_; 8] = tabulate(|register| load(&sums.0, lane(register)));
        for (a, b) in a.iter().zip(b) {
            for (register, sum) in registers.iter_mut().enumerate() {
                let weight = _mm256_set1_epi32(b[register % COLS] as i32);
                *sum = _mm256_add_epi64(*sum, _mm256_mul_epu32(load(&a.0, row(register)), weight));
            }
        }
        for (register, sum) in registers.into_iter().enumerate() {
            store(&mut sums.0, lane(register), sum);
        }
    }
}

/// x·w less the multiple of the `modulus` that the `ratio` w/modulus finds nearest. For x < 2⁵² it
/// is within four fifths of the modulus from zero.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn times(x: __m256d, w: __m256d, ratio: __m256d, modulus: __m256d) -> __m256d {
    let ones = _mm256_set1_pd(ONES);
    let quotient = _mm256_sub_pd(_mm256_fmadd_pd(x, ratio, ones), ones);
    let rounded = _mm256_mul_pd(x, w);
    let error = _mm256_fmsub_pd(x, w, rounded);
    _mm256_add_pd(_mm256_fnmadd_pd(quotient, modulus, rounded), error)
}

/// The residue of a number between −`modulus` and twice the modulus.
#[inline]
#[target_feature(enable = "avx2")]
fn reduce(x: __m256d, modulus: __m256d) -> __m256d {
    let lack = _mm256_and_pd(_mm256_cmp_pd(x, _mm256_setzero_pd(), _CMP_LT_OQ), modulus);
    let excess = _mm256_and_pd(_mm256_cmp_pd(x, modulus, _CMP_GE_OQ), modulus);
    _mm256_sub_pd(_mm256_add_pd(x, lack), excess)
}

#[target_feature(enable = "avx2,fma")]
pub fn add_multiples<const N: usize>(y: &mut [u64], terms: [(Factor, &[u64]); N], modulus: u64) {
    let lengths = terms.iter().map(|(_, x)| x.len());
    let whole = lengths.fold(y.len(), usize::min) / 4 * 4;
    let m = _mm256_set1_pd(to_float(modulus));
    let factors: [_; N] = tabulate(|i| {
        let (factor, x) = terms[i];
        let ratio = factor.quotient as f64 / (1u128 << 64) as f64;
        (to_float(factor.value), ratio, &x[..whole])
    });
    for start in (0..whole).step_by(4) {
        let mut sum = to_floats(load(y, start));
        for (w, ratio, x) in factors {
            let x = to_floats(load(x, start));
            let product = times(x, _mm256_set1_pd(w), _mm256_set1_pd(ratio), m);
            sum = reduce(_mm256_add_pd(sum, product), m);
        }
        store(y, start, to_integers(sum));
    }
    let rest: [_; N] = tabulate(|i| (terms[i].0, &terms[i].1[whole..]));
    portable::add_multiples(&mut y[whole..], rest, modulus);
}

/// Adds Σ weight·column to `low` + 2⁵¹·`high`, each growing by under 2⁵² a term.
#[target_feature(enable = "avx2,fma")]
pub fn sum_columns(low: &mut [u64], high: &mut [u64], terms: &[(u64, &[u64])]) {
    let length = low.len();
    let whole = length / 4 * 4;
    for group in terms.chunks(GROUP) {
        let mut weights = [_mm256_setzero_pd(); GROUP];
        let mut columns = [&group[0].1[..length]; GROUP];
        for (l, &(weight, column)) in group.iter().enumerate() {
            weights[l] = _mm256_set1_pd(to_float(weight));
            columns[l] = &column[..length];
        }
        for start in (0..whole).step_by(4) {
            let mut sums = Sums::for_terms(GROUP);
            for l in 0..GROUP {
                sums.add_product(to_floats(load(columns[l], start)), weights[l]);
            }
            sums.add_to(low, high, start);
        }
        for i in whole..length {
            let products = group.iter().map(|(w, x)| u128::from(*w) * u128::from(x[i]));
            let sum: u128 = products.sum();
            low[i] += sum as u64 % MODULUS_BOUND;
            high[i] += (sum >> WIDTH) as u64;
        }
    }
}
