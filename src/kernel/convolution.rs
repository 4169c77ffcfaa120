//! Products of polynomials, constant term first.
//!
//! Long ones are by Kronecker's substitution: at a power of two that no coefficient of f·g reaches,
//! the digits of f(2^s)·g(2^s) are those coefficients. The product of integers is quasi-linear.

use dashu_int::UBig;

use super::arithmetic::{Arithmetic, by_multiples, product_length};
use super::wide::{Wide, Words, bit_length, to_integer, to_words};

/// With fewer terms than these, a sum of products saves too few reductions to pay for its call.
pub const FEWEST_TERMS_OF_A_DOT: usize = 6;

/// `f` without its leading zeros.
pub fn significant<'a, A: Arithmetic>(ring: &A, f: &'a [A::Elem]) -> &'a [A::Elem] {
    let last = f.iter().rposition(|c| !ring.is_zero(c));
    &f[..last.map_or(0, |last| last + 1)]
}

/// f·g in a ring of integers modulo p^k. `reduce` takes a sum of products, of `2·width + 1` words.
pub fn of_integers<A: Arithmetic<Elem: Words>>(
    ring: &A,
    f: &[A::Elem],
    g: &[A::Elem],
    reduce: impl Fn(&mut [u64]) -> A::Elem,
) -> Vec<A::Elem> {
    let terms = f.len().min(g.len());
    if terms >= ring.long_polynomial() {
        by_substitution(f, g, reduce)
    } else if terms >= FEWEST_TERMS_OF_A_DOT {
        by_dots(ring, f, g)
    } else {
        by_multiples(ring, f, g)
    }
}

/// Each coefficient as one sum of products, which is reduced once.
fn by_dots<A: Arithmetic>(ring: &A, f: &[A::Elem], g: &[A::Elem]) -> Vec<A::Elem> {
    let falling: Vec<_> = g.iter().rev().cloned().collect();
    let mut product = Vec::with_capacity(product_length(f, g));
    for degree in 0..product_length(f, g) {
        let first = degree.saturating_sub(g.len() - 1);
        let last = degree.min(f.len() - 1);
        let start = g.len() - 1 + first - degree;
        product.push(ring.dot(&f[first..=last], &falling[start..]));
    }
    product
}

fn by_substitution<E: Words>(f: &[E], g: &[E], reduce: impl Fn(&mut [u64]) -> E) -> Vec<E> {
    let carries = f.len().min(g.len()).next_power_of_two().ilog2() as usize;
    let spacing = (longest(f) + longest(g) + carries).max(1);
    let value = if std::ptr::eq(f, g) {
        substitute(f, spacing).sqr()
    } else {
        substitute(f, spacing) * substitute(g, spacing)
    };
    let length = product_length(f, g);
    let words: Wide = to_words(&value, (length * spacing).div_ceil(64) + 1);
    let mut sum = vec![0; 2 * f[0].words().len() + 1];
    let mut product = Vec::with_capacity(length);
    for degree in 0..length {
        read_bits(&words, degree * spacing, spacing, &mut sum);
        product.push(reduce(&mut sum));
    }
    product
}

/// The bits of the largest coefficient.
fn longest<E: Words>(f: &[E]) -> usize {
    f.iter().map(|c| bit_length(c.words())).max().unwrap_or(0)
}

/// f(2^`spacing`), for coefficients below that power.
fn substitute<E: Words>(f: &[E], spacing: usize) -> UBig {
    let width = f[0].words().len();
    let mut words = vec![0; (f.len() * spacing).div_ceil(64) + width + 1];
    for (degree, c) in f.iter().enumerate() {
        let start = degree * spacing;
        for (place, &word) in (start / 64..).zip(c.words()) {
            let shifted = u128::from(word) << (start % 64);
            words[place] |= shifted as u64;
            words[place + 1] |= (shifted >> 64) as u64;
        }
    }
    to_integer(&words)
}

/// Sets `target` to `count` bits of `words`, from the bit `start` on.
#[inline]
fn read_bits(words: &[u64], start: usize, count: usize, target: &mut [u64]) {
    let (used, rest) = target.split_at_mut(count.div_ceil(64));
    for (word, place) in used.iter_mut().zip(start / 64..) {
        let pair = u128::from(words[place + 1]) << 64 | u128::from(words[place]);
        *word = (pair >> (start % 64)) as u64;
    }
    used[used.len() - 1] &= u64::MAX >> (64 * used.len() - count);
    rest.fill(0);
}
