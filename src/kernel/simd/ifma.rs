//! AVX-512 IFMA: eight products of 52-bit digits at a time, low and high halves apart.

use std::arch::x86_64::{
    __m512i, _mm512_add_epi64, _mm512_and_si512, _mm512_madd52hi_epu64, _mm512_madd52lo_epu64,
    _mm512_mask_storeu_epi64, _mm512_maskz_loadu_epi64, _mm512_min_epu64, _mm512_reduce_add_epi64,
    _mm512_set1_epi64, _mm512_setzero_si512, _mm512_sub_epi64,
};

use super::{Factor, Lanes, SUMMANDS, TILE, Tile};

/// Shoup's product is below twice the modulus, and that must fit in a digit.
pub const MODULUS_BOUND: u64 = 1 << 51;

const DIGIT: u64 = (1 << 52) - 1;

#[target_feature(enable = "avx512f,avx512bw,avx512vl")]
pub fn run<R>(work: impl FnOnce() -> R) -> R {
    work()
}

/// The first eight words, or as many as there are.
#[inline]
#[target_feature(enable = "avx512f")]
fn load(words: &[u64]) -> __m512i {
    // SAFETY: the mask covers only words of the slice.
    unsafe { _mm512_maskz_loadu_epi64(mask(words), words.as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn store(words: &mut [u64], value: __m512i) {
    // SAFETY: the mask covers only words of the slice.
    unsafe { _mm512_mask_storeu_epi64(words.as_mut_ptr().cast(), mask(words), value) }
}

#[inline]
fn mask(words: &[u64]) -> u8 {
    ((1u32 << words.len().min(8)) - 1) as u8
}

#[inline]
#[target_feature(enable = "avx512f")]
fn splat(word: u64) -> __m512i {
    _mm512_set1_epi64(word as i64)
}

#[target_feature(enable = "avx512f,avx512ifma")]
pub fn tile<const ROWS: usize, const COLS: usize>(
    a: &[Lanes<ROWS>],
    b: &[[u64; COLS]],
    low: &mut Tile,
    high: &mut Tile,
) {
    let lows = low.0.as_chunks_mut::<8>().0;
    let highs = high.0.as_chunks_mut::<8>().0;
    let mut registers = [(_mm512_setzero_si512(), _mm512_setzero_si512()); TILE / 8];
    for (k, sums) in registers.iter_mut().enumerate() {
        *sums = (load(&lows[k]), load(&highs[k]));
    }
    for (a, b) in a.iter().zip(b) {
        for (k, (low, high)) in registers.iter_mut().enumerate() {
            let x = load(&a.0[8 * k % ROWS..][..8]);
            let weight = splat(b[8 * k / ROWS]);
            *low = _mm512_madd52lo_epu64(*low, x, weight);
            *high = _mm512_madd52hi_epu64(*high, x, weight);
        }
    }
    for (k, (low, high)) in registers.into_iter().enumerate() {
        store(&mut lows[k], low);
        store(&mut highs[k], high);
    }
}

#[target_feature(enable = "avx512f,avx512ifma")]
pub fn add_multiples<const N: usize>(y: &mut [u64], terms: [(Factor, &[u64]); N], modulus: u64) {
    let zero = _mm512_setzero_si512();
    let negated = splat((1 << 52) - modulus);
    let modulus = splat(modulus);
    let reduce = |x| _mm512_min_epu64(x, _mm512_sub_epi64(x, modulus));
    let length = terms
        .iter()
        .fold(y.len(), |length, (_, x)| length.min(x.len()));
    let mut step = |start: usize, end: usize| {
        let mut sum = load(&y[start..end]);
        for (factor, x) in terms {
            let x = load(&x[start..end]);
            let estimate = _mm512_madd52hi_epu64(zero, x, splat(factor.quotient >> 12));
            let product = _mm512_madd52lo_epu64(
                _mm512_madd52lo_epu64(zero, x, splat(factor.value)),
                estimate,
                negated,
            );
            sum = reduce(_mm512_add_epi64(
                sum,
                reduce(_mm512_and_si512(product, splat(DIGIT))),
            ));
        }
        store(&mut y[start..end], sum);
    };
    for i in 0..length / 8 {
        step(8 * i, 8 * i + 8);
    }
    if length % 8 != 0 {
        step(length / 8 * 8, length);
    }
}

/// Adds Σ weight·column to `low` + 2⁵²·`high`, each growing by under 2⁵² a term.
#[target_feature(enable = "avx512f,avx512ifma")]
pub fn sum_columns(low: &mut [u64], high: &mut [u64], terms: &[(u64, &[u64])]) {
    let length = low.len();
    for group in terms.chunks(8) {
        let mut step = |start: usize, end: usize| {
            let mut lows = load(&low[start..end]);
            let mut highs = load(&high[start..end]);
            for &(weight, column) in group {
                let x = load(&column[start..end]);
                let weight = splat(weight);
                lows = _mm512_madd52lo_epu64(lows, x, weight);
                highs = _mm512_madd52hi_epu64(highs, x, weight);
            }
            store(&mut low[start..end], lows);
            store(&mut high[start..end], highs);
        };
        for i in 0..length / 8 {
            step(8 * i, 8 * i + 8);
        }
        if !length.is_multiple_of(8) {
            step(length / 8 * 8, length);
        }
    }
}

#[target_feature(enable = "avx512f,avx512ifma")]
pub fn dot(x: &[u64], y: &[u64]) -> [u64; 3] {
    let length = x.len().min(y.len());
    let zero = _mm512_setzero_si512();
    let mut total = 0u128;
    let mut carries = 0;
    for (x, y) in x[..length]
        .chunks(SUMMANDS)
        .zip(y[..length].chunks(SUMMANDS))
    {
        let (xs, x_rest) = x.as_chunks::<32>();
        let (ys, y_rest) = y.as_chunks::<32>();
        let mut sums = [(zero, zero); 4];
        let mut add = |x: &[u64], y: &[u64]| {
            for ((low, high), (x, y)) in sums.iter_mut().zip(x.chunks(8).zip(y.chunks(8))) {
                let x = load(x);
                let y = load(y);
                *low = _mm512_madd52lo_epu64(*low, x, y);
                *high = _mm512_madd52hi_epu64(*high, x, y);
            }
        };
        for (x, y) in xs.iter().zip(ys) {
            add(x, y);
        }
        add(x_rest, y_rest);
        let (low, high) = sums.iter().fold((zero, zero), |a, b| {
            (_mm512_add_epi64(a.0, b.0), _mm512_add_epi64(a.1, b.1))
        });
        let low = u128::from(_mm512_reduce_add_epi64(low) as u64);
        let high = u128::from(_mm512_reduce_add_epi64(high) as u64);
        let (sum, carry) = total.overflowing_add(low + (high << 52));
        total = sum;
        carries += u64::from(carry);
    }
    [total as u64, (total >> 64) as u64, carries]
}
