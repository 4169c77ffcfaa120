//! Sums and products of integers that are held as words, lowest first.

use super::wide::{Wide, to_integer, to_words};

/// Past this many words, dashu's subquadratic product and division win.
pub const SCHOOLBOOK: usize = 64;

/// y += x & `mask`, or y −= that if `NEGATE`; returns whether that overflowed.
#[inline(always)]
pub fn add_words<const NEGATE: bool>(y: &mut [u64], x: &[u64], mask: u64) -> bool {
    let step = if NEGATE {
        u64::overflowing_sub
    } else {
        u64::overflowing_add
    };
    let mut carry = false;
    for (y, &x) in y.iter_mut().zip(x) {
        let (partial, first) = step(*y, x & mask);
        let (sum, second) = step(partial, carry.into());
        *y = sum;
        carry = first | second;
    }
    carry
}

/// sum += a·b, where `sum` has a word more than the two together.
#[inline(always)]
pub fn add_product(sum: &mut [u64], a: &[u64], b: &[u64]) {
    if a.len() > SCHOOLBOOK {
        add_words::<false>(
            sum,
            &to_words::<Wide>(&(to_integer(a) * to_integer(b)), sum.len()),
            u64::MAX,
        );
        return;
    }
    let mut overflow = 0u128;
    for (i, &word) in a.iter().enumerate() {
        let mut carry = 0;
        for (y, &x) in sum[i..i + b.len()].iter_mut().zip(b) {
            carry += u128::from(word) * u128::from(x) + u128::from(*y);
            *y = carry as u64;
            carry >>= 64;
        }
        overflow += carry + u128::from(sum[i + b.len()]);
        sum[i + b.len()] = overflow as u64;
        overflow >>= 64;
    }
    sum[a.len() + b.len()] += overflow as u64;
}

/// A sum of products of words, from which words are taken lowest first.
#[derive(Default)]
pub struct Total {
    low: u128,
    carries: u64,
}

impl Total {
    /// Adds Σ xᵢ·yᵢ.
    #[inline(always)]
    pub fn add_products(&mut self, x: &[u64], y: &[u64]) {
        for (&x, &y) in x.iter().zip(y) {
            let (low, carry) = self.low.overflowing_add(u128::from(x) * u128::from(y));
            self.low = low;
            self.carries += u64::from(carry);
        }
    }

    /// Adds a word just after one was taken, when there is room for it.
    #[inline(always)]
    pub fn add_word(&mut self, word: u64) {
        self.low += u128::from(word);
    }

    #[inline(always)]
    pub fn take_word(&mut self) -> u64 {
        let word = self.low as u64;
        self.low = u128::from(self.carries) << 64 | self.low >> 64;
        self.carries = 0;
        word
    }
}
