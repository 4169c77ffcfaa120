//! The blocked product of matrices of integers of any width, with no reduction until the end.
//!
//! Entries are cut into digits and packed so that all the products that fall on one digit of the
//! result form a single run of the tile kernel: A by rising digits, B by falling ones.

use super::View;
use super::simd::{SUMMANDS, Simd, TILE_COLS, TILE_ROWS, Tile};

/// The words of A that are packed at a time, to stay in the second cache.
const PACKED_WORDS: usize = 48 << 10;

/// The widest entries, in digits, whose sums cannot overflow.
pub const MAX_DIGITS: usize = SUMMANDS / 2;

/// An entry as little-endian words.
pub trait Words: Clone {
    fn words(&self) -> &[u64];
}

impl Words for u64 {
    #[inline]
    fn words(&self) -> &[u64] {
        std::slice::from_ref(self)
    }
}

/// The `bits` bits of `words` from the bit `start` on.
#[inline]
fn digit(words: &[u64], start: usize, bits: usize) -> u64 {
    let word = |i: usize| u128::from(words.get(i).copied().unwrap_or(0));
    ((word(start / 64 + 1) << 64 | word(start / 64)) >> (start % 64)) as u64 & ((1 << bits) - 1)
}

/// Computes A·B for entries below 2^`bits`. `finish(i, j, digits)` receives the tile whose corner is
/// (i, j) as digits of [`Simd::digit_bits`] bits, lowest first; a tile may overhang the result.
pub fn blocked<E: Words>(
    simd: Simd,
    bits: usize,
    a: View<'_, E>,
    b: View<'_, E>,
    mut finish: impl FnMut(usize, usize, &[Tile]),
) {
    let width = simd.digit_bits();
    let (digits, depth) = (bits.div_ceil(width), a.cols);
    let run = MAX_DIGITS / digits;
    let panel = digits * depth;
    // Where digit d of the l-th term goes in a panel: the terms are taken in runs that cannot overflow.
    let place = |l: usize, d: usize| {
        let first = if depth <= run { 0 } else { l / run * run };
        first * digits + d * run.min(depth - first) + (l - first)
    };
    let cut = |entry: &E, d: usize| if digits == 1 { entry.words()[0] } else { digit(entry.words(), d * width, width) };

    let mut packed_b = vec![[0; TILE_COLS]; b.cols.div_ceil(TILE_COLS) * panel];
    for j in 0..b.cols {
        let packed = &mut packed_b[j / TILE_COLS * panel..][..panel];
        for d in 0..digits {
            for (l, entry) in b.col(j).iter().enumerate() {
                packed[place(l, digits - 1 - d)][j % TILE_COLS] = cut(entry, d);
            }
        }
    }

    let height = (PACKED_WORDS / (panel * TILE_ROWS)).max(1) * TILE_ROWS;
    let mut storage = vec![0; height.min(a.rows.next_multiple_of(TILE_ROWS)) * panel + 8];
    let aligned = storage.as_ptr().align_offset(64).min(8);
    let (packed_a, _) = storage[aligned..].as_chunks_mut::<TILE_ROWS>();
    let mut sums =
        vec![[[0; TILE_ROWS]; TILE_COLS]; (2 * bits + depth.ilog2() as usize + 1).div_ceil(width).max(2 * digits)];
    for top in (0..a.rows).step_by(height) {
        let bottom = a.rows.min(top + height);
        for l in 0..depth {
            for (packed, entries) in packed_a.chunks_exact_mut(panel).zip(a.col(l)[top..bottom].chunks(TILE_ROWS)) {
                for d in 0..digits {
                    packed[place(l, d)].iter_mut().zip(entries).for_each(|(slot, entry)| *slot = cut(entry, d));
                }
            }
        }
        for (j, panel_b) in packed_b.chunks_exact(panel).enumerate() {
            for (i, panel_a) in (top..bottom).step_by(TILE_ROWS).zip(packed_a.chunks_exact(panel)) {
                simd.vectorized(
                    #[inline(always)]
                    || sums.as_flattened_mut().as_flattened_mut().fill(0),
                );
                for (a, b) in panel_a.chunks(run * digits).zip(panel_b.chunks(run * digits)) {
                    convolve(simd, digits, a, b, &mut sums);
                }
                finish(i, j * TILE_COLS, &sums);
            }
        }
    }
}

/// Adds the product of one run of two panels to `sums`, and carries.
#[inline]
fn convolve(simd: Simd, digits: usize, a: &[[u64; TILE_ROWS]], b: &[[u64; TILE_COLS]], sums: &mut [Tile]) {
    let terms = a.len() / digits;
    for s in 0..2 * digits - 1 {
        let (first, last) = (s.saturating_sub(digits - 1), s.min(digits - 1));
        let (low, high) = sums[s..].split_at_mut(1);
        let a = &a[first * terms..(last + 1) * terms];
        simd.tile(a, &b[(digits - 1 + first - s) * terms..], &mut low[0], &mut high[0]);
    }
    let width = simd.digit_bits();
    simd.vectorized(
        #[inline(always)]
        || {
            for s in 1..sums.len() {
                let (lower, upper) = sums.split_at_mut(s);
                for (low, high) in lower[s - 1].as_flattened_mut().iter_mut().zip(upper[0].as_flattened_mut()) {
                    (*low, *high) = (*low & ((1 << width) - 1), *high + (*low >> width));
                }
            }
        },
    );
}
