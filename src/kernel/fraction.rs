//! Fractions that are known to be in lowest terms.

use dashu_int::{IBig, UBig};
use dashu_ratio::{RBig, Relaxed};

const _: () = assert!(size_of::<Relaxed>() == size_of::<RBig>());

/// `numerator`/`denominator`, which must have no common factor.
///
/// Every constructor of [`RBig`] takes a gcd, which at a million digits takes seconds.
#[allow(unsafe_code)]
pub fn coprime_fraction(numerator: IBig, denominator: UBig) -> RBig {
    let fraction = Relaxed::from_parts(numerator, denominator);
    // SAFETY: both are `repr(transparent)` wrappers of one type, as `RBig::as_relaxed` relies on
    // too. A common factor would give wrong comparisons, but no undefined behaviour.
    unsafe { std::mem::transmute::<Relaxed, RBig>(fraction) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_is_the_fraction_that_a_gcd_gives() {
        for exponent in [0, 1, 30, 500] {
            let numerator = -IBig::from(14).pow(exponent);
            let denominator = UBig::from(15u8).pow(exponent);
            let expected = RBig::from_parts(numerator.clone(), denominator.clone());
            let fraction = coprime_fraction(numerator, denominator);
            assert_eq!(fraction.into_parts(), expected.into_parts());
        }
    }
}
