//! AVX2: four products of 26-bit digits at a time.

use std::arch::x86_64::{
    __m256i, _mm256_add_epi64, _mm256_loadu_si256, _mm256_mul_epu32, _mm256_set1_epi32,
    _mm256_storeu_si256,
};

use super::{Lanes, Tile};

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

#[target_feature(enable = "avx2")]
pub fn tile<const ROWS: usize, const COLS: usize>(
    a: &[Lanes<ROWS>],
    b: &[[u64; COLS]],
    sums: &mut Tile,
) {
    // A third of the rows at a time is what sixteen registers can hold.
    for top in (0..ROWS).step_by(ROWS / 3) {
        let row = |register: usize| top + register / COLS * 4;
        let lane = |register: usize| register % COLS * ROWS + row(register);
        let mut registers: [_; 8] = std::array::from_fn(|register| load(&sums.0, lane(register)));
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
