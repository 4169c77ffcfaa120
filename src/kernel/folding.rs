//! Reduction modulo m with no division and no branch, of one number or of a tile of them.
//!
//! With cᵢ = βⁱ mod m, the number Σ xᵢ·βⁱ folds to Σ xᵢ·cᵢ. Two places of each cᵢ/m give the
//! quotient of that by m, or rarely one less, and the remainder then needs only the low digits.

use dashu_base::DivRem;
use dashu_int::UBig;

use super::product::{carry, digit, digit_of_lanes};
use super::schoolbook::Total;
use super::simd::{Simd, Tile};
use super::wide::{Wide, to_words};

/// The constants for a modulus of d digits, which take numbers of up to 2d + 2.
#[derive(Clone, Debug)]
pub struct Folding {
    /// The bits of a digit.
    width: usize,
    digits: usize,
    /// For each place from d − 2 on, the second digit of cᵢ/m; then for each, the first.
    fractions: Vec<[u64; 1]>,
    /// For each digit: that of −m, that of −β·m, and those of cᵢ from the place d − 1 on.
    weights: Vec<[u64; 1]>,
}

impl Folding {
    /// How many `fractions` of each kind a modulus of so many digits has.
    const fn places(digits: usize) -> usize {
        digits + 4
    }

    /// How many `weights` each digit has: the most terms of a sum.
    pub const fn terms(digits: usize) -> usize {
        digits + 5
    }

    /// The results, which may exceed the modulus by a thousandth of it, must fit in these `digits`;
    /// at least two.
    pub fn new(modulus: &UBig, width: usize, digits: usize) -> Self {
        let places = Self::places(digits);
        let terms = Self::terms(digits);
        // Long division of 1 by m: its remainders are the cᵢ, and its digits those of every cᵢ/m.
        let mut remainders = vec![UBig::ONE << ((digits - 2) * width)];
        let mut expansion = Vec::with_capacity(terms);
        for place in 0..=places {
            let (quotient, remainder) = (&remainders[place] << width).div_rem(modulus);
            expansion.push([u64::try_from(quotient).unwrap_or(u64::MAX)]);
            remainders.push(remainder);
        }
        let negated = (UBig::ONE << (digits * width)) - modulus;
        let negations = [negated.clone(), negated << width];
        let mut weights = vec![[0]; digits * terms];
        for (term, value) in negations.iter().chain(&remainders[1..places]).enumerate() {
            let words: Wide = to_words(value, (digits * width).div_ceil(64));
            for d in 0..digits {
                weights[d * terms + term] = [digit(&words, d * width, width)];
            }
        }
        Self {
            width,
            digits,
            fractions: [&expansion[1..], &expansion[..places]].concat(),
            weights,
        }
    }

    /// Writes what `sum` is congruent to over `residue`, for digits that are whole words.
    #[inline(always)]
    pub fn reduce(&self, sum: &[u64], residue: &mut [u64]) {
        let digits = residue.len();
        let mut total = Total::default();
        for fractions in
            self.fractions[..2 * Self::places(digits)].chunks_exact(Self::places(digits))
        {
            total.add_products(&sum[digits - 2..], fractions.as_flattened());
            total.take_word();
        }
        let quotient = [total.take_word(), total.take_word()];
        let weights =
            self.weights[..digits * Self::terms(digits)].chunks_exact(Self::terms(digits));
        for (d, (word, weights)) in residue.iter_mut().zip(weights).enumerate() {
            let weights = weights.as_flattened();
            if d + 1 < digits {
                total.add_word(sum[d]);
            }
            total.add_products(&sum[digits - 1..], &weights[2..]);
            total.add_products(&quotient, weights);
            *word = total.take_word();
        }
    }

    /// Room for the quotient, the digits and the words of [`Folding::reduce_tile`].
    pub fn scratch(&self, words: usize) -> Vec<Tile> {
        vec![Tile::ZERO; 4 + (self.digits + 1) + words]
    }

    /// The words of what the numbers in a tile of `sums` are congruent to.
    #[inline(always)]
    pub fn reduce_tile<'a>(
        &self,
        simd: Simd,
        sums: &[Tile],
        scratch: &'a mut [Tile],
    ) -> &'a [Tile] {
        let width = self.width;
        let digits = self.digits;
        let (quotient, rest) = scratch.split_at_mut(4);
        let (residue, words) = rest.split_at_mut(digits + 1);
        quotient.fill(Tile::ZERO);
        for (place, fractions) in self
            .fractions
            .chunks_exact(Self::places(digits))
            .enumerate()
        {
            simd.tile(&sums[digits - 2..], fractions, &mut quotient[place..]);
        }
        carry(quotient, width);
        residue[..digits - 1].copy_from_slice(&sums[..digits - 1]);
        residue[digits - 1..].fill(Tile::ZERO);
        for (d, weights) in self.weights.chunks_exact(Self::terms(digits)).enumerate() {
            simd.tile(&sums[digits - 1..], &weights[2..], &mut residue[d..]);
            simd.tile(&quotient[2..], weights, &mut residue[d..]);
        }
        carry(residue, width);
        for (k, word) in words.iter_mut().enumerate() {
            digit_of_lanes(&residue[..digits], width, 64 * k, 64, word);
        }
        words
    }
}
