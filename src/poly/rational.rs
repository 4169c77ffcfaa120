//! Polynomials over Q.

use dashu_base::{DivRem, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::dense::trim_zeros;
use crate::field::Rational;
use crate::kernel::{Arithmetic, NEGLIGIBLE};

/// The least common denominator of some fractions.
pub fn common_denominator<'a>(fractions: impl IntoIterator<Item = &'a Rational>) -> UBig {
    let mut common = UBig::ONE;
    for fraction in fractions {
        common *= fraction.denominator() / (&common).gcd(fraction.denominator());
    }
    common
}

/// The numerator that a fraction has over a multiple of its denominator.
pub fn numerator_over(fraction: &Rational, multiple: &UBig) -> IBig {
    fraction.numerator() * (multiple / fraction.denominator())
}

/// A polynomial over one denominator, in lowest terms, so that a product needs few gcds.
#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    pub numerators: Vec<IBig>,
    pub denominator: UBig,
}

impl Default for Series {
    fn default() -> Self {
        Self {
            numerators: Vec::new(),
            denominator: UBig::ONE,
        }
    }
}

impl Series {
    pub fn new(mut numerators: Vec<IBig>, denominator: UBig) -> Self {
        trim_zeros(&mut numerators, IBig::is_zero);
        // The last coefficient usually needs the most of the denominator, so each other takes one
        // division.
        let mut common = numerators.last().map_or_else(
            || denominator.clone(),
            |last| last.unsigned_abs().gcd(&denominator),
        );
        for i in (0..numerators.len()).rev() {
            if common.is_one() {
                break;
            }
            let (quotient, remainder) = (&numerators[i]).div_rem(&common);
            if remainder.is_zero() {
                numerators[i] = quotient;
                continue;
            }
            let smaller = remainder.unsigned_abs().gcd(&common);
            let excess = std::mem::replace(&mut common, smaller) / &common;
            numerators[i] = &numerators[i] / &common;
            for c in numerators[i + 1..].iter_mut() {
                *c *= &excess;
            }
        }
        Self {
            numerators,
            denominator: denominator / common,
        }
    }

    pub fn of(coefficients: &[Rational]) -> Self {
        let denominator = common_denominator(coefficients);
        let numerators = coefficients.iter().map(|c| numerator_over(c, &denominator));
        Self::new(numerators.collect(), denominator)
    }

    pub fn coefficient(&self, exponent: usize) -> Rational {
        Rational::from_parts(
            self.numerators.get(exponent).cloned().unwrap_or_default(),
            self.denominator.clone(),
        )
    }

    /// The first `length` terms of self + other·t^`shift`.
    pub fn plus(&self, other: &Self, shift: usize, length: usize) -> Self {
        let common = (&self.denominator).gcd(&other.denominator);
        let left = &other.denominator / &common;
        let right = &self.denominator / &common;
        let mut sum = vec![
            IBig::ZERO;
            self.numerators
                .len()
                .max(shift + other.numerators.len())
                .min(length)
        ];
        for (sum, c) in sum.iter_mut().zip(&self.numerators) {
            *sum = c * &left;
        }
        for (sum, c) in sum.iter_mut().skip(shift).zip(&other.numerators) {
            *sum += c * &right;
        }
        Self::new(sum, &self.denominator * left)
    }

    /// The first `length` terms of the product.
    pub fn times(&self, other: &Self, length: usize) -> Self {
        let [a, b] = [self, other].map(|factor| factor.numerators.iter().collect::<Vec<_>>());
        Self::new(
            short_product(&a, &b, length),
            &self.denominator * &other.denominator,
        )
    }
}

/// The first `length` coefficients of a·b. Long coefficients are split by the parity of their
/// exponents, as Karatsuba did, into three products of half the length.
fn short_product(a: &[&IBig], b: &[&IBig], length: usize) -> Vec<IBig> {
    let a = &a[..a.len().min(length)];
    let b = &b[..b.len().min(length)];
    let mut product = vec![IBig::ZERO; (a.len() + b.len()).min(length)];
    let words = |factor: &[&IBig]| factor.last().map_or(0, |c| c.as_sign_words().1.len());
    if a.len().min(b.len()) < 6 || words(a) * words(b) < 64 {
        for (i, x) in a.iter().enumerate().filter(|(_, x)| !x.is_zero()) {
            for (sum, &y) in product.iter_mut().skip(i).zip(b) {
                *sum += *x * y;
            }
        }
        return product;
    }
    let half = |parity: usize, length: usize| {
        let [a, b] = [a, b].map(|factor| {
            factor
                .iter()
                .copied()
                .skip(parity)
                .step_by(2)
                .collect::<Vec<_>>()
        });
        short_product(&a, &b, length)
    };
    let sums = [a, b].map(|factor| {
        factor
            .chunks(2)
            .map(|pair| pair.iter().copied().sum())
            .collect::<Vec<IBig>>()
    });
    let [a_sums, b_sums] = sums.each_ref().map(|sums| sums.iter().collect::<Vec<_>>());
    let even = half(0, length.div_ceil(2));
    let odd = half(1, length / 2);
    let mixed = short_product(&a_sums, &b_sums, length / 2);
    for (start, terms, subtracts) in [
        (0, &even, false),
        (2, &odd, false),
        (1, &mixed, false),
        (1, &even, true),
        (1, &odd, true),
    ] {
        for (sum, term) in product.iter_mut().skip(start).step_by(2).zip(terms) {
            if subtracts {
                *sum -= term
            } else {
                *sum += term
            }
        }
    }
    product
}

/// Q as a working arithmetic.
#[derive(Clone)]
pub struct Rationals;

impl Arithmetic for Rationals {
    type Elem = Rational;

    fn zero(&self) -> Rational {
        Rational::ZERO
    }

    fn integer(&self, value: i64) -> Rational {
        value.into()
    }

    fn add(&self, a: &Rational, b: &Rational) -> Rational {
        a + b
    }

    fn sub(&self, a: &Rational, b: &Rational) -> Rational {
        a - b
    }

    fn mul(&self, a: &Rational, b: &Rational) -> Rational {
        a * b
    }

    fn divide(&self, xs: &mut [Rational], divisor: &Rational) {
        for x in xs.iter_mut() {
            *x = &*x / divisor;
        }
    }

    fn is_zero(&self, a: &Rational) -> bool {
        a.is_zero()
    }

    fn size(&self, a: &Rational) -> f64 {
        if a.is_zero() { NEGLIGIBLE } else { 0.0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn products_are_right_and_in_lowest_terms() {
        let mut rng = fastrand::Rng::with_seed(0);
        for _ in 0..40 {
            let mut coefficient = || {
                let numerator = IBig::from(rng.i64(-9..9)).pow(300) * rng.i64(-9..9);
                Rational::from_parts(numerator, UBig::from(rng.u8(1..7)).pow(rng.usize(..40)))
            };
            let [a, b] = [(); 2].map(|()| (0..30).map(|_| coefficient()).collect::<Vec<_>>());
            let a = &a[..rng.usize(..30)];
            let b = &b[..rng.usize(..30)];
            let length = rng.usize(..60);
            let mut product = crate::poly::Dense(&Rationals).mul(a, b);
            product.truncate(length);
            assert_eq!(
                Series::of(a).times(&Series::of(b), length),
                Series::of(&product)
            );
        }
    }
}
