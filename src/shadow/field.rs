//! The large random finite field that a shadow lies in.

use crate::error::{ErrorKind, Result};
use crate::field::{Digits, Packing, Rational};
use crate::kernel::{Arithmetic, Residues, WideRing, Word};
use crate::poly::{FiniteField, irreducible_polynomial, is_prime};
use crate::random::Rng;

/// The bits of a shadow field's order: the most that the fastest kernels take.
const BITS: u32 = 51;

pub fn random_prime(rng: &mut Rng) -> u64 {
    std::iter::repeat_with(|| (1 << (BITS - 1)) + rng.below(1 << (BITS - 1)))
        .find(|&n| is_prime(n))
        .unwrap_or(2)
}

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

/// A finite field of at least 2⁵⁰ elements and of a given characteristic, or of a random one in place of 0.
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
        let step = minimal_polynomial.map_or(1, |polynomial| polynomial.len().max(2) - 1);
        // At least one prime in `step` has a root.
        for _ in 0..100 * step {
            let field = match characteristic {
                0 => Finite::Prime(FiniteField::of_prime(random_prime(rng))),
                prime if !is_prime(prime) => break,
                prime => Finite::new(
                    prime,
                    (f64::from(BITS - 1) / (prime as f64).log2()).ceil() as usize,
                    step,
                ),
            };
            let mut this = Self { field, root: None };
            let Some(polynomial) = minimal_polynomial else {
                return Ok(this);
            };
            this.root = with_finite!(this, |field| {
                let coefficients: Vec<_> =
                    polynomial.iter().map(|&c| field.ring.integer(c)).collect();
                field
                    .roots(&coefficients)
                    .first()
                    .map(|root| field.ring.unpack(root))
            });
            if this.root.is_some() {
                return Ok(this);
            }
        }
        ErrorKind::Field
            .refuse("the field's characteristic must be 0 or a prime, and its symbol's polynomial irreducible")
    }
}

impl Finite {
    /// The field whose degree is the first multiple of `step` from `least` on.
    fn new(prime: u64, least: usize, step: usize) -> Self {
        let degree = least.next_multiple_of(step);
        if degree == 1 {
            return Self::Prime(FiniteField::of_prime(prime));
        }
        let modulus = irreducible_polynomial(prime, degree)
            .iter()
            .map(|&c| c as i64)
            .collect();
        Self::Extension(FiniteField {
            ring: WideRing::new(
                &Packing {
                    prime,
                    modulus,
                    series: false,
                },
                1,
            ),
            prime,
            degree,
        })
    }
}

impl<S: Residues> FiniteField<S> {
    /// The image of a rational, unless its denominator vanishes.
    pub fn rational(&self, value: &Rational) -> Option<S::Elem> {
        let numerator = self.ring.long_integer(value.numerator());
        match value.denominator() % self.prime {
            0 => None,
            1 => Some(numerator),
            denominator => Some(
                self.ring
                    .div(&numerator, &self.ring.integer(denominator as i64)),
            ),
        }
    }
}
