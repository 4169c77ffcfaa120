//! Products of matrices of integers of any width, with no reduction until the end.
//!
//! Entries are cut into digits and packed so that all the products that fall on one digit of the
//! result form a single run of the tile kernel: A by rising digits, B by falling ones.

use super::arrays::tabulate;
use super::simd::{Lanes, SUMMANDS, Simd, TILE, Tile};
use super::wide::Words;
use super::{View, ViewMut};

/// The shape of a tile in a product of matrices. With a vector it is one column.
pub const ROWS: usize = 24;
pub const COLS: usize = TILE / ROWS;

/// The words of A that are packed at a time, to stay in the second cache; with a vector, in the
/// first.
const PACKED_WORDS: usize = 48 << 10;
const VECTOR_WORDS: usize = 3 << 10;

/// The widest entries, in digits, whose sums cannot overflow.
pub const MAX_DIGITS: usize = SUMMANDS / 2;

/// Where a tile lies in the result, which it may overhang. Its lanes run down the columns.
#[derive(Clone, Copy)]
pub struct Place {
    top: usize,
    left: usize,
    rows: usize,
}

impl Place {
    /// Calls `visit` with each part of a column of `c` that the tile covers, and its first lane.
    #[inline(always)]
    pub fn columns<E: Clone>(self, c: &mut ViewMut<'_, E>, mut visit: impl FnMut(&mut [E], usize)) {
        let bottom = c.rows.min(self.top + self.rows);
        for j in 0..(TILE / self.rows).min(c.cols - self.left) {
            visit(
                &mut c.col_mut(self.left + j)[self.top..bottom],
                j * self.rows,
            );
        }
    }
}

/// The `bits` bits of `words` from the bit `start` on.
#[inline]
pub fn digit(words: &[u64], start: usize, bits: usize) -> u64 {
    let word = |i: usize| u128::from(words.get(i).copied().unwrap_or(0));
    ((word(start / 64 + 1) << 64 | word(start / 64)) >> (start % 64)) as u64
        & (u64::MAX >> (64 - bits))
}

/// The same, of the numbers in all lanes, given by their digits of `width` bits.
#[inline(always)]
pub fn digit_of_lanes<const N: usize>(
    digits: &[Lanes<N>],
    width: usize,
    start: usize,
    bits: usize,
    found: &mut Lanes<N>,
) {
    let first = start / width;
    let end = digits.len().min((start + bits).div_ceil(width));
    let mask = u64::MAX >> (64 - bits);
    found.update(&digits[first], |_, x| x >> (start % width) & mask);
    for (s, digit) in (first + 1..).zip(&digits[first + 1..end]) {
        found.update(digit, |lane, x| lane | x << (s * width - start) & mask);
    }
}

/// Leaves `width` bits in each of the `digits` but the last.
#[inline(always)]
pub fn carry(digits: &mut [Tile], width: usize) {
    for s in 1..digits.len() {
        let (lower, upper) = digits.split_at_mut(s);
        for (low, high) in lower[s - 1].0.iter_mut().zip(&mut upper[0].0) {
            *high += *low >> width;
            *low &= (1 << width) - 1;
        }
    }
}

/// How the entries of one product are cut.
#[derive(Clone, Copy)]
struct Cut {
    simd: Simd,
    /// Those of an entry.
    bits: usize,
    width: usize,
    digits: usize,
}

impl Cut {
    /// Puts the digits of some `entries` in every `stride`-th place of `packed`, by way of their
    /// `words`.
    #[inline(always)]
    fn rising<E: Words, const N: usize>(
        self,
        entries: &[E],
        words: &mut [Lanes<N>],
        packed: &mut [Lanes<N>],
        stride: usize,
    ) {
        if self.digits == 1 {
            for (lane, entry) in packed[0].0.iter_mut().zip(entries) {
                *lane = entry.words()[0];
            }
            return;
        }
        let words = &mut words[..entries[0].words().len()];
        // Eight short entries at a time take a few shuffles.
        let (eights, _) = entries[..if E::CAPACITY <= 2 {
            entries.len().min(N)
        } else {
            0
        }]
            .as_chunks::<8>();
        for (k, word) in words.iter_mut().enumerate() {
            for (lanes, entries) in word.0.as_chunks_mut::<8>().0.iter_mut().zip(eights) {
                *lanes = tabulate(|i| entries[i].words()[k]);
            }
        }
        for (lane, entry) in (8 * eights.len()..N).zip(&entries[8 * eights.len()..]) {
            let entry = &entry.words()[..words.len()];
            for (word, &own) in words.iter_mut().zip(entry) {
                word.0[lane] = own;
            }
        }
        for d in 0..self.digits {
            digit_of_lanes(
                words,
                64,
                d * self.width,
                self.width,
                &mut packed[d * stride],
            );
        }
    }

    /// Packs a run of `entries` as the column `j` of `packed`.
    #[inline]
    fn falling<'a, E: Words, const N: usize>(
        self,
        entries: impl Iterator<Item = &'a E> + Clone,
        packed: &mut [[u64; N]],
        j: usize,
    ) {
        let terms = packed.len() / self.digits;
        for (d, packed) in packed.chunks_exact_mut(terms).rev().enumerate() {
            let cut = |x: &E| {
                if self.digits == 1 {
                    x.words()[0]
                } else {
                    digit(x.words(), d * self.width, self.width)
                }
            };
            for (slot, entry) in packed.iter_mut().zip(entries.clone()) {
                slot[j] = cut(entry);
            }
        }
    }

    /// Adds the product of one run of two panels to `sums`.
    #[inline(always)]
    fn convolve<const R: usize, const C: usize>(
        self,
        a: &[Lanes<R>],
        b: &[[u64; C]],
        sums: &mut [Tile],
    ) {
        let digits = self.digits;
        let terms = a.len() / self.digits;
        for s in 0..2 * digits - 1 {
            let first = s.saturating_sub(digits - 1);
            let last = s.min(digits - 1);
            let a = &a[first * terms..(last + 1) * terms];
            let b = &b[(digits - 1 + first - s) * terms..];
            self.simd.tile_of_bits(self.bits, a, b, &mut sums[s..]);
        }
    }

    fn by_matrix<E: Words>(
        self,
        a: View<'_, E>,
        b: View<'_, E>,
        length: usize,
        finish: &mut Finish<'_>,
    ) {
        // The terms are taken in runs that cannot overflow.
        let digits = self.digits;
        let run = MAX_DIGITS / self.digits;
        let panel = self.digits * a.cols;
        let mut packed_b = vec![[0; COLS]; b.cols.div_ceil(COLS) * panel];
        for j in 0..b.cols {
            let runs = packed_b[j / COLS * panel..][..panel].chunks_mut(run * digits);
            for (packed, entries) in runs.zip(b.col(j).chunks(run)) {
                self.falling(entries.iter(), packed, j % COLS);
            }
        }
        let height = (PACKED_WORDS / (panel * ROWS)).clamp(1, a.rows.div_ceil(ROWS)) * ROWS;
        let mut strips = vec![Lanes::<ROWS>::ZERO; height / ROWS * panel + a[(0, 0)].words().len()];
        let (packed_a, words) = strips.split_at_mut(height / ROWS * panel);
        let mut sums = vec![Tile::ZERO; length];
        self.simd.vectorized(
            #[inline(always)]
            || {
                for top in (0..a.rows).step_by(height) {
                    let bottom = a.rows.min(top + height);
                    for l in 0..a.cols {
                        let first = if a.cols <= run { 0 } else { l / run * run };
                        let start = first * digits + l - first;
                        let stride = run.min(a.cols - first);
                        for (strip, entries) in a.col(l)[top..bottom].chunks(ROWS).enumerate() {
                            self.rising(
                                entries,
                                words,
                                &mut packed_a[strip * panel + start..],
                                stride,
                            );
                        }
                    }
                    for (left, panel_b) in (0..).step_by(COLS).zip(packed_b.chunks_exact(panel)) {
                        for (top, panel_a) in (top..bottom)
                            .step_by(ROWS)
                            .zip(packed_a.chunks_exact(panel))
                        {
                            sums.fill(Tile::ZERO);
                            for (a, b) in panel_a
                                .chunks(run * digits)
                                .zip(panel_b.chunks(run * digits))
                            {
                                self.convolve(a, b, &mut sums);
                                carry(&mut sums, self.width);
                            }
                            finish(
                                Place {
                                    top,
                                    left,
                                    rows: ROWS,
                                },
                                &sums,
                            );
                        }
                    }
                }
            },
        );
    }

    /// A is read down a few columns at a time, and only where B is not zero.
    fn by_vector<E: Words>(self, a: View<'_, E>, b: &[E], length: usize, finish: &mut Finish<'_>) {
        let used: Vec<_> = (0..a.cols)
            .filter(|&l| b[l].words().iter().any(|&word| word != 0))
            .collect();
        if used.is_empty() {
            return;
        }
        let digits = self.digits;
        let run = (VECTOR_WORDS / (TILE * self.digits)).clamp(1, used.len());
        let mut tiles =
            vec![Tile::ZERO; run * digits + b[0].words().len() + a.rows.div_ceil(TILE) * length];
        let (packed_a, rest) = tiles.split_at_mut(run * digits);
        let (words, sums) = rest.split_at_mut(b[0].words().len());
        let mut packed_b = vec![[0]; run * digits];
        self.simd.vectorized(
            #[inline(always)]
            || {
                for batch in used.chunks(MAX_DIGITS / digits) {
                    for terms in batch.chunks(run) {
                        let packed_b = &mut packed_b[..terms.len() * digits];
                        self.falling(terms.iter().map(|&l| &b[l]), packed_b, 0);
                        for (top, sums) in (0..).step_by(TILE).zip(sums.chunks_exact_mut(length)) {
                            for (place, &l) in terms.iter().enumerate() {
                                self.rising(
                                    &a.col(l)[top..],
                                    words,
                                    &mut packed_a[place..],
                                    terms.len(),
                                );
                            }
                            self.convolve(&packed_a[..packed_b.len()], packed_b, sums);
                        }
                    }
                    for sums in sums.chunks_exact_mut(length) {
                        carry(sums, self.width);
                    }
                }
            },
        );
        for (top, sums) in (0..).step_by(TILE).zip(sums.chunks_exact(length)) {
            finish(
                Place {
                    top,
                    left: 0,
                    rows: TILE,
                },
                sums,
            );
        }
    }
}

/// Receives a tile of a product as digits of [`Simd::digit_bits`] bits, lowest first.
type Finish<'a> = dyn FnMut(Place, &[Tile]) + 'a;

/// Computes A·B for entries below 2^`bits`, a tile at a time. Tiles of zeros may be left out.
pub fn blocked<E: Words>(
    simd: Simd,
    bits: usize,
    a: View<'_, E>,
    b: View<'_, E>,
    finish: &mut Finish<'_>,
) {
    let width = simd.digit_bits();
    let cut = Cut {
        simd,
        bits,
        width,
        digits: bits.div_ceil(width),
    };
    let significant = (2 * bits + a.cols.ilog2() as usize + 1).div_ceil(width);
    let finish = &mut |place, sums: &[Tile]| finish(place, &sums[..significant]);
    let length = significant.max(2 * cut.digits);
    if b.cols == 1 && a.rows > ROWS {
        cut.by_vector(a, b.col(0), length, finish);
    } else {
        cut.by_matrix(a, b, length, finish);
    }
}
