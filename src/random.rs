//! The random numbers behind every choice that a seed makes.
//!
//! One seed must make the same choices in every release and on every machine, which a dependency
//! does not promise of its stream. So the generator is fixed here: Wang Yi's wyrand, with the
//! method of Daniel Lemire, *Fast random integer generation in an interval*.

use std::ops::Range;

/// What wyrand adds to its state at each step.
const INCREMENT: u64 = 0x2d35_8dcc_aa6c_78a5;

/// What wyrand mixes into its state to make an output.
const MASK: u64 = 0x8bb8_4b93_962e_acc9;

/// A stream of pseudo-random numbers.
#[derive(Clone, Debug)]
pub struct Rng {
    state: u64,
}

impl Rng {
    pub fn with_seed(seed: u64) -> Self {
        Self { state: seed }
    }

    fn word(&mut self) -> u64 {
        self.state = self.state.wrapping_add(INCREMENT);
        let product = u128::from(self.state) * u128::from(self.state ^ MASK);
        (product >> 64) as u64 ^ product as u64
    }

    /// A uniform integer from 0 up to `bound`, which is not zero and is left out.
    pub fn below(&mut self, bound: u64) -> u64 {
        // Rejecting 2⁶⁴ mod `bound` of the words leaves equally many for each result.
        let rejected = bound.wrapping_neg() % bound;
        loop {
            let product = u128::from(self.word()) * u128::from(bound);
            if product as u64 >= rejected {
                return (product >> 64) as u64;
            }
        }
    }

    /// A uniform index into so many items.
    pub fn index(&mut self, count: usize) -> usize {
        self.below(count as u64) as usize
    }

    /// A uniform integer of a range that is not empty.
    pub fn integer(&mut self, range: Range<i64>) -> i64 {
        let offset = self.below(range.end.abs_diff(range.start));
        range.start.wrapping_add_unsigned(offset)
    }

    /// A uniform number from 0 to 1.
    pub fn fraction(&mut self) -> f64 {
        (self.word() >> 1) as f64 / (1u64 << 63) as f64
    }

    /// Fisher and Yates's shuffle.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in 1..items.len() {
            let other = self.index(last + 1);
            items.swap(last, other);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Rng;

    /// Stored results rest on these numbers, so they may never change.
    #[test]
    fn the_stream_is_fixed() {
        let mut rng = Rng::with_seed(0);
        assert_eq!(rng.word(), 11116517241604665558);
        assert_eq!(rng.below(1000), 4);
        assert_eq!(rng.integer(-99..100), -81);
        let mut items = [0, 1, 2, 3, 4, 5];
        rng.shuffle(&mut items);
        assert_eq!(items, [2, 3, 5, 4, 0, 1]);
        assert_eq!(rng.fraction(), 0.7188375544426211);
    }
}
