//! Sums of products in a finite field, which are reduced only when they are read.

use crate::kernel::{Arithmetic, Residues, WideRing, Word};

/// A ring in which a sum may wait for its reduction.
pub trait LazySums: Residues {
    type Sum: Clone;

    fn empty_sum(&self) -> Self::Sum;

    fn add_product(&self, sum: &mut Self::Sum, a: &Self::Elem, b: &Self::Elem);

    fn total(&self, sum: Self::Sum) -> Self::Elem;
}

impl LazySums for Word {
    type Sum = u128;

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
            _ => (sum % u128::from(self.modulus)) as u64,
        }
    }
}

impl LazySums for WideRing {
    type Sum = Self::Elem;

    fn empty_sum(&self) -> Self::Sum {
        self.zero()
    }

    fn add_product(&self, sum: &mut Self::Sum, a: &Self::Elem, b: &Self::Elem) {
        *sum = self.add(sum, &self.mul(a, b));
    }

    fn total(&self, sum: Self::Sum) -> Self::Elem {
        sum
    }
}
