//! The large random finite field that a shadow lies in.

use super::symbols::images;
use crate::error::{Error, ErrorKind, Result};
use crate::field::{Digits, MinimalPolynomial, Packing, Rational};
use crate::kernel::{Residues, WideRing, Word};
use crate::poly::{FiniteField, PRIME_BITS, irreducible_polynomial, is_prime, random_prime};
use crate::random::Rng;

/// How many primes, or values of t, are tried for each degree of the algebraic symbols. At least
/// one in so many as that degree gives them all a value.
const TRIES_PER_DEGREE: usize = 100;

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
            $crate::modular::shadow::Finite::Prime($field) => $body,
            $crate::modular::shadow::Finite::Extension($field) => $body,
        }
    };
}
pub(crate) use with_finite;

/// A finite field of at least 2⁵⁰ elements and of a given characteristic, or of a random one in
/// place of 0.
pub struct ShadowField {
    pub field: Finite,
    /// The image there of each symbol.
    pub symbols: Vec<Digits<'static>>,
    /// That of each symbol, unless it is transcendental.
    pub(super) polynomials: Vec<Option<MinimalPolynomial>>,
}

impl ShadowField {
    /// A field with a root of each of the `polynomials` of some symbols. A symbol with none is
    /// transcendental, and goes to a random element.
    pub fn new(
        characteristic: u64,
        polynomials: &[Option<MinimalPolynomial>],
        rng: &mut Rng,
    ) -> Result<Self> {
        if characteristic > 0 && !is_prime(characteristic) {
            return Err(no_such_field());
        }
        let algebraic = polynomials.iter().flatten();
        let degrees = algebraic.clone().map(|f| f.degree().max(1));
        let tries = degrees.fold(TRIES_PER_DEGREE, usize::saturating_mul);
        // In characteristic p no draw gives a polynomial over F_p a root: the field must hold it.
        let over_prime_field = algebraic.filter(|f| f.has_rational_coefficients());
        let subdegree = over_prime_field.map(|f| f.degree().max(1)).product();

        let mut shadow = Self {
            field: match characteristic {
                0 => Finite::random_prime_field(rng),
                prime => Finite::large_extension(prime, subdegree),
            },
            symbols: Vec::new(),
            polynomials: polynomials.to_vec(),
        };
        for _ in 0..tries {
            if let Some(symbols) = with_finite!(shadow, |field| images(field, polynomials, rng)) {
                shadow.symbols = symbols;
                return Ok(shadow);
            }
            if characteristic == 0 {
                shadow.field = Finite::random_prime_field(rng);
            }
        }
        Err(no_such_field())
    }
}

/// That of the field of `prime`^`degree` elements.
pub(super) fn packing(prime: u64, degree: usize) -> Packing {
    let modulus = irreducible_polynomial(prime, degree);
    Packing {
        prime,
        modulus: modulus.iter().map(|&c| c as i64).collect(),
        series: false,
        ramified: Vec::new(),
    }
}

fn no_such_field() -> Error {
    ErrorKind::Field.because(
        "the field's characteristic must be 0 or a prime, and its symbol's polynomial irreducible",
    )
}

impl Finite {
    fn random_prime_field(rng: &mut Rng) -> Self {
        Self::Prime(FiniteField::of_prime(random_prime(rng)))
    }

    /// The least field of this characteristic that is large enough, and has a subfield of the
    /// degree `subdegree`.
    fn large_extension(prime: u64, subdegree: usize) -> Self {
        let least_degree = (f64::from(PRIME_BITS - 1) / (prime as f64).log2()).ceil() as usize;
        let degree = least_degree.next_multiple_of(subdegree);
        if degree == 1 {
            return Self::Prime(FiniteField::of_prime(prime));
        }
        Self::Extension(FiniteField {
            ring: WideRing::new(&packing(prime, degree), 1),
            prime,
            degree,
        })
    }
}

impl<S: Residues> FiniteField<S> {
    /// A square root of the image of a rational, if it has one.
    pub fn square_root(&self, square: &Rational) -> Option<S::Elem> {
        let ring = &self.ring;
        let polynomial = [ring.neg(&self.rational(square)?), ring.zero(), ring.one()];
        self.roots(&polynomial).pop()
    }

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
