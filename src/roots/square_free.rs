//! A quick test for multiple roots, on which an iteration would run long in vain.

use super::polynomial::IntegerPolynomial;
use crate::kernel::{Arithmetic, Residues};
use crate::poly::{Dense, FiniteField, is_prime};
use crate::random::Rng;

/// The bits of a prime: the most that the fastest kernels take.
const PRIME_BITS: u32 = 51;

/// A square-free polynomial fails only at the primes that divide its discriminant. Even if that has
/// 10⁹ bits, they are fewer than 1 in 10⁵ of ours.
const PRIMES: usize = 4;

/// `true` is a proof, and `false` is as good as certain.
pub fn is_square_free(polynomial: &IntegerPolynomial, rng: &mut Rng) -> bool {
    (0..PRIMES).any(|_| is_square_free_modulo(polynomial, random_prime(rng)))
}

/// One that is 1 modulo 4, so that −1 has a square root.
fn random_prime(rng: &mut Rng) -> u64 {
    let least = 1 << (PRIME_BITS - 1);
    loop {
        let candidate = least + 4 * rng.below(least / 4) + 1;
        if is_prime(candidate) {
            return candidate;
        }
    }
}

fn is_square_free_modulo(polynomial: &IntegerPolynomial, prime: u64) -> bool {
    let field = FiniteField::of_prime(prime);
    let ring = &field.ring;
    let mut image: Vec<_> = polynomial.re.iter().map(|c| ring.long_integer(c)).collect();
    if !polynomial.im.is_empty() {
        let i = field.roots(&[ring.one(), ring.zero(), ring.one()])[0];
        let im: Vec<_> = polynomial.im.iter().map(|c| ring.long_integer(c)).collect();
        ring.axpy(&mut image, &i, &im);
    }
    let dense = Dense(ring);
    let image = dense.trim(image);
    let keeps_its_degree = image.len() == polynomial.degree() + 1;
    keeps_its_degree && dense.gcd(&image, &dense.derivative(&image)).len() == 1
}
