//! A quick test for multiple roots, on which an iteration would run long in vain.

use super::polynomial::IntegerPolynomial;
use crate::kernel::{Arithmetic, Residues};
use crate::poly::{Dense, FiniteField};
use crate::random::Rng;

/// A square-free polynomial fails only at the primes that divide its discriminant. Even if that has
/// 10⁹ bits, they are fewer than 1 in 10⁵ of ours.
const PRIMES: usize = 4;

/// `true` is a proof, and `false` is as good as certain.
pub fn is_square_free(polynomial: &IntegerPolynomial, rng: &mut Rng) -> bool {
    (0..PRIMES).any(|_| is_square_free_modulo(polynomial, rng))
}

/// Modulo a random prime.
fn is_square_free_modulo(polynomial: &IntegerPolynomial, rng: &mut Rng) -> bool {
    let (field, i) = FiniteField::for_gaussians(polynomial.im.is_empty(), rng);
    let ring = &field.ring;
    let mut image: Vec<_> = polynomial.re.iter().map(|c| ring.long_integer(c)).collect();
    if !polynomial.im.is_empty() {
        let im: Vec<_> = polynomial.im.iter().map(|c| ring.long_integer(c)).collect();
        ring.axpy(&mut image, &i, &im);
    }
    let dense = Dense(ring);
    let image = dense.trim(image);
    let keeps_its_degree = image.len() == polynomial.degree() + 1;
    keeps_its_degree && dense.repeated_part(&image).len() == 1
}
