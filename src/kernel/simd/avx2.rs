//! AVX2: four products of 26-bit digits at a time.

use std::arch::x86_64::{
    __m256i, _mm256_add_epi64, _mm256_loadu_si256, _mm256_mul_epu32, _mm256_set1_epi64x, _mm256_storeu_si256,
};

use super::{TILE_COLS, TILE_ROWS, Tile};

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
pub fn tile(a: &[[u64; TILE_ROWS]], b: &[[u64; TILE_COLS]], sums: &mut Tile) {
    // A third of the rows at a time is what sixteen registers can hold.
    for top in (0..TILE_ROWS).step_by(8) {
        let mut registers = sums.each_ref().map(|column| [load(column, top), load(column, top + 4)]);
        for (a, b) in a.iter().zip(b) {
            let rows = [load(a, top), load(a, top + 4)];
            for j in 0..TILE_COLS {
                let weight = _mm256_set1_epi64x(b[j] as i64);
                for r in 0..2 {
                    registers[j][r] = _mm256_add_epi64(registers[j][r], _mm256_mul_epu32(rows[r], weight));
                }
            }
        }
        for (column, [first, second]) in sums.iter_mut().zip(registers) {
            store(column, top, first);
            store(column, top + 4, second);
        }
    }
}
