//! The large random finite field that a shadow lies in.

use crate::error::{Error, ErrorKind, Result};
use crate::field::{Digits, Packing, Rational};
use crate::kernel::{Residues, WideRing, Word};
use crate::poly::{FiniteField, irreducible_polynomial, is_prime};
use crate::random::Rng;

/// The bits of a shadow field's order: the most that the fastest kernels take.
const BITS: u32 = 51;

/// How many primes are tried for each degree of a minimal polynomial. At least one prime in so many
/// as its degree gives it a root.
const PRIMES_PER_DEGREE: usize = 100;

/// A random prime of [`BITS`] bits.
pub fn random_prime(rng: &mut Rng) -> u64 {
    let least = 1 << (BITS - 1);
    loop {
        let candidate = least + rng.below(least);
        if is_prime(candidate) {
            return candidate;
        }
    }
}

/// A finite field, in the ring that holds its elements.
#[expect(
    clippy::large_enum_variant,
    reason = "one is made for a whole algorithm"
)]
pub enum Finite {
    Prime(FiniteField<Word>),
    Extension(FiniteField<WideRing>),
}

/// Evaluates `$body` with `$field` bound to the [`FiniteField`] of a [`ShadowField`].
macro_rules! with_finite {
    ($shadow:expr, |$field:ident| $body:expr) => {
        match &$shadow.field {
            $crate::shadow::Finite::Prime($field) => $body,
            $crate::shadow::Finite::Extension($field) => $body,
        }
    };
}
pub(crate) use with_finite;

/// A finite field of at least 2⁵⁰ elements and of a given characteristic, or of a random one in
/// place of 0.
pub struct ShadowField {
    pub field: Finite,
    /// A root there of the field's minimal polynomial, if it has one.
    pub root: Option<Digits<'static>>,
}

impl ShadowField {
    pub fn new(
        characteristic: u64,
        minimal_polynomial: Option<&[i64]>,
        rng: &mut Rng,
    ) -> Result<Self> {
        if characteristic > 0 && !is_prime(characteristic) {
            return Err(no_such_field());
        }
        let degree = minimal_polynomial.map_or(1, |polynomial| polynomial.len().max(2) - 1);
        for _ in 0..PRIMES_PER_DEGREE * degree {
            let field = match characteristic {
                0 => Finite::Prime(FiniteField::of_prime(random_prime(rng))),
                prime => Finite::large_extension(prime, degree),
            };
            let mut shadow = Self { field, root: None };
            let Some(polynomial) = minimal_polynomial else {
                return Ok(shadow);
            };
            shadow.root = with_finite!(shadow, |field| first_root(field, polynomial));
            if shadow.root.is_some() {
                return Ok(shadow);
            }
        }
        Err(no_such_field())
    }
}

fn no_such_field() -> Error {
    ErrorKind::Field.because(
        "the field's characteristic must be 0 or a prime, and its symbol's polynomial irreducible",
    )
}

fn first_root<S: Residues>(field: &FiniteField<S>, polynomial: &[i64]) -> Option<Digits<'static>> {
    let coefficients: Vec<_> = polynomial.iter().map(|&c| field.ring.integer(c)).collect();
    let roots = field.roots(&coefficients);
    Some(field.ring.unpack(roots.first()?))
}

impl Finite {
    /// The least field of this characteristic that is large enough, and has a subfield of the
    /// degree `subdegree`.
    fn large_extension(prime: u64, subdegree: usize) -> Self {
        let least_degree = (f64::from(BITS - 1) / (prime as f64).log2()).ceil() as usize;
        let degree = least_degree.next_multiple_of(subdegree);
        if degree == 1 {
            return Self::Prime(FiniteField::of_prime(prime));
        }
        let modulus = irreducible_polynomial(prime, degree);
        let packing = Packing {
            prime,
            modulus: modulus.iter().map(|&c| c as i64).collect(),
            series: false,
        };
        Self::Extension(FiniteField {
            ring: WideRing::new(&packing, 1),
            prime,
            degree,
        })
    }
}

impl<S: Residues> FiniteField<S> {
    /// The image of a rational, unless its denominator vanishes.
    pub fn rational(&self, value: &Rational) -> Option<S::Elem> {
        let ring = &self.ring;
        let numerator = ring.long_integer(value.numerator());
        match value.denominator() % self.prime {
            0 => None,
            1 => Some(numerator),
            denominator => Some(ring.div(&numerator, &ring.integer(denominator as i64))),
        }
    }
}
