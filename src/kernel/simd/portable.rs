//! The loops for any CPU, which the others are tested against.

use super::{Factor, Lanes, Tile};
use crate::kernel::arrays::tabulate;
use crate::kernel::schoolbook::Total;

pub fn tile<const ROWS: usize, const COLS: usize>(
    a: &[Lanes<ROWS>],
    b: &[[u64; COLS]],
    low: &mut Tile,
    high: &mut Tile,
) {
    for i in 0..ROWS {
        let mut sums = [0u128; COLS];
        for (a, b) in a.iter().zip(b) {
            for (sum, &b) in sums.iter_mut().zip(b) {
                *sum += u128::from(a.0[i]) * u128::from(b);
            }
        }
        for (j, sum) in sums.into_iter().enumerate() {
            low.0[j * ROWS + i] += sum as u64 & ((1 << 52) - 1);
            high.0[j * ROWS + i] += (sum >> 52) as u64;
        }
    }
}

#[inline]
pub fn add_multiples<const N: usize>(y: &mut [u64], terms: [(Factor, &[u64]); N], modulus: u64) {
    for (factor, x) in terms {
        for (y, &x) in y.iter_mut().zip(x) {
            let sum = *y + factor.times(x, modulus);
            *y = sum.min(sum.wrapping_sub(modulus));
        }
    }
}

pub fn sum_columns(sums: [&mut [u64]; 3], terms: &[(u64, &[u64])]) {
    let [low, high, top] = sums;
    // Four products of numbers below 2⁶³ fit in 128 bits.
    for group in terms.chunks(4) {
        let terms: [_; 4] = tabulate(|l| {
            let (weight, column) = group.get(l).copied().unwrap_or((0, group[0].1));
            (u128::from(weight), &column[..low.len()])
        });
        for (i, ((low, high), top)) in low.iter_mut().zip(&mut *high).zip(&mut *top).enumerate() {
            let products: u128 = terms
                .iter()
                .map(|(weight, column)| weight * u128::from(column[i]))
                .sum();
            let (sum, carry) =
                (u128::from(*high) << 64 | u128::from(*low)).overflowing_add(products);
            *low = sum as u64;
            *high = (sum >> 64) as u64;
            *top += u64::from(carry);
        }
    }
}

#[inline]
pub fn dot(x: &[u64], y: &[u64]) -> [u64; 3] {
    let mut total = Total::default();
    total.add_products(x, y);
    [total.take_word(), total.take_word(), total.take_word()]
}
