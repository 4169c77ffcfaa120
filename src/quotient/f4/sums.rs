//! Sums of products in a finite field, which are reduced only when they are read.

use crate::kernel::{Arithmetic, Residues, Sign, WideRing, Word};

/// A ring in which a sum may wait for its reduction.
pub trait LazySums: Residues {
    type Sum: Clone;

    /// The most vectors that gain by being reduced side by side.
    const LANES: usize;
    /// How many times cheaper a product then is.
    const GAIN_OF_LANES: f64;

    fn empty_sum(&self) -> Self::Sum;

    fn add_product(&self, sum: &mut Self::Sum, a: &Self::Elem, b: &Self::Elem);

    fn total(&self, sum: Self::Sum) -> Self::Elem;

    /// y −= Σ weight·x, over the `terms`.
    fn subtract_combination(&self, y: &mut [Self::Elem], terms: &[(Self::Elem, &[Self::Elem])]);
}

impl LazySums for Word {
    type Sum = u128;
    const LANES: usize = 64;
    const GAIN_OF_LANES: f64 = 6.0;

    #[inline]
    fn empty_sum(&self) -> u128 {
        0
    }

    #[inline]
    fn add_product(&self, sum: &mut u128, a: &u64, b: &u64) {
        // A product is below 2¹²⁶, so a sum below 2¹²⁷ has room for one more.
        *sum += u128::from(*a) * u128::from(*b);
        if *sum >> 127 == 1 {
            *sum = self.total(*sum).into();
        }
    }

    #[inline]
    fn total(&self, sum: u128) -> u64 {
        match sum {
            0 => 0,
            _ => self.reduce_sum(&[sum as u64, (sum >> 64) as u64, 0]),
        }
    }

    fn subtract_combination(&self, y: &mut [u64], terms: &[(u64, &[u64])]) {
        self.add_combination(y, Sign::Minus, terms);
    }
}

impl LazySums for WideRing {
    type Sum = Self::Elem;
    const LANES: usize = 1;
    const GAIN_OF_LANES: f64 = 1.0;

    fn empty_sum(&self) -> Self::Sum {
        self.zero()
    }

    fn add_product(&self, sum: &mut Self::Sum, a: &Self::Elem, b: &Self::Elem) {
        *sum = self.add(sum, &self.mul(a, b));
    }

    fn total(&self, sum: Self::Sum) -> Self::Elem {
        sum
    }

    fn subtract_combination(&self, y: &mut [Self::Elem], terms: &[(Self::Elem, &[Self::Elem])]) {
        for (weight, x) in terms {
            self.axpy(y, &self.neg(weight), x);
        }
    }
}
