//! The value of an expression in a shadow of its field.

use super::binding::{Binding, Generator, Meaning};
use super::evaluate::term_value;
use super::expression::{Expression, Sum};
use crate::error::{ErrorKind, Result};
use crate::field::{Digits, MinimalPolynomial, Rational, SymbolTerm};
use crate::kernel::Residues;
use crate::modular::shadow::ShadowField;
use crate::poly::{FiniteField, Sparse, random_prime};
use crate::random::Rng;

/// A random shadow is seldom unlucky, so a divisor that vanishes in this many is zero.
const SHADOW_ATTEMPTS: usize = 16;

/// One prime in 2ᵏ has k independent square roots. Past this many, a field of ℓ² elements is taken,
/// which is slower but has them all.
const MOST_ROOTS_IN_A_PRIME_FIELD: usize = 8;

/// Evaluates expressions in a shadow field.
pub struct Shadower<S: Residues> {
    pub field: FiniteField<S>,
    /// For each name, its image. An unknown has none, and nor has a root at an unlucky prime.
    images: Vec<Option<S::Elem>>,
}

impl<S: Residues> Shadower<S> {
    /// The `field` is that of the `shadow`.
    pub fn new(shadow: &ShadowField, field: &FiniteField<S>, binding: &Binding) -> Self {
        Self::with_symbols(&shadow.symbols, field, binding)
    }

    /// With these images of the `symbols`.
    pub fn with_symbols(symbols: &[Digits<'_>], field: &FiniteField<S>, binding: &Binding) -> Self {
        let ring = &field.ring;
        let symbols: Vec<_> = symbols.iter().map(|x| ring.pack(x)).collect();
        let generators = binding.generators.iter();
        let generators: Vec<_> = generators.map(|g| image_of(g, field, &symbols)).collect();
        let images = binding.meanings.iter().map(|meaning| match meaning {
            Meaning::Unknown => None,
            Meaning::Symbol(index) => Some(symbols[*index].clone()),
            Meaning::Pi => symbols.last().cloned(),
            Meaning::Root(root) => {
                let mut product = field.rational(&root.factor)?;
                for &index in &root.generators {
                    product = ring.mul(&product, generators[index].as_ref()?);
                }
                Some(product)
            }
        });
        Self {
            field: field.clone(),
            images: images.collect(),
        }
    }

    /// `None` if a divisor vanishes.
    pub fn value(&self, expression: &Expression) -> Option<S::Elem> {
        let ring = &self.field.ring;
        let numerator = self.sum(&expression.numerator)?;
        let Some(denominator) = &expression.denominator else {
            return Some(numerator);
        };
        let divisor = self.sum(denominator)?;
        if ring.is_zero(&divisor) {
            return None;
        }
        Some(ring.div(&numerator, &divisor))
    }

    /// The image of a polynomial, term for term. `None` if a divisor vanishes.
    pub fn polynomial(&self, f: &Sparse<Expression>) -> Option<Sparse<S::Elem>> {
        f.try_map(|c| self.value(c).ok_or(())).ok()
    }

    fn sum(&self, sum: &Sum) -> Option<S::Elem> {
        let ring = &self.field.ring;
        let mut total = ring.zero();
        for term in &sum.terms {
            let coefficient = self.field.rational(&term.coefficient)?;
            let value = term_value(ring, coefficient, term, |name| self.images[name].as_ref())?;
            total = ring.add(&total, &value);
        }
        Some(total)
    }
}

fn image_of<S: Residues>(
    generator: &Generator,
    field: &FiniteField<S>,
    symbols: &[S::Elem],
) -> Option<S::Elem> {
    let Some(linear) = &generator.in_symbol else {
        return field.square_root(&generator.square);
    };
    let ring = &field.ring;
    let multiple = ring.mul(&field.rational(&linear.slope)?, symbols.get(linear.symbol)?);
    Some(ring.add(&multiple, &field.rational(&linear.constant)?))
}

/// Runs `work` in shadows of the field until it does not meet an unlucky prime.
pub fn in_shadow<T>(
    binding: &Binding,
    rng: &mut Rng,
    work: impl FnMut(&ShadowField, &mut Rng) -> Result<Option<T>>,
) -> Result<T> {
    in_shadow_of_symbols(binding.needed_polynomials(), binding, rng, work)
}

/// The same, with an image for each of the first symbols, which have these `polynomials`.
pub fn in_shadow_of_symbols<T>(
    polynomials: &[Option<MinimalPolynomial>],
    binding: &Binding,
    rng: &mut Rng,
    mut work: impl FnMut(&ShadowField, &mut Rng) -> Result<Option<T>>,
) -> Result<T> {
    for _ in 0..SHADOW_ATTEMPTS {
        let shadow = draw_shadow(polynomials, binding, rng)?;
        if let Some(result) = work(&shadow, rng)? {
            return Ok(result);
        }
    }
    let field = &binding.field.name;
    ErrorKind::Field.refuse(format!("a divisor in the input is zero in {field}"))
}

/// A shadow with the symbols of these `polynomials`, and the square roots of the text.
fn draw_shadow(
    polynomials: &[Option<MinimalPolynomial>],
    binding: &Binding,
    rng: &mut Rng,
) -> Result<ShadowField> {
    if binding.free_squares().count() > MOST_ROOTS_IN_A_PRIME_FIELD {
        return quadratic_shadow(binding, rng);
    }
    let mut polynomials = polynomials.to_vec();
    polynomials.extend(binding.free_squares().map(square_root_of));
    with_pi(binding.field.characteristic, polynomials, binding, rng)
}

/// For a field of characteristic 0, a shadow of even degree, where every rational is a square.
pub fn quadratic_shadow(binding: &Binding, rng: &mut Rng) -> Result<ShadowField> {
    let mut polynomials = binding.needed_polynomials().to_vec();
    let is_even =
        |f: &MinimalPolynomial| f.has_rational_coefficients() && f.degree().is_multiple_of(2);
    if !polynomials.iter().flatten().any(is_even) {
        polynomials.push(square_root_of(&-Rational::ONE));
    }
    // A symbol whose polynomial depends on others may have no root at some primes.
    let mut attempt = || with_pi(random_prime(rng), polynomials.clone(), binding, rng);
    let found = (1..SHADOW_ATTEMPTS).find_map(|_| attempt().ok());
    found.map_or_else(attempt, Ok)
}

/// A shadow whose last symbol is π, if the text has that.
fn with_pi(
    characteristic: u64,
    mut polynomials: Vec<Option<MinimalPolynomial>>,
    binding: &Binding,
    rng: &mut Rng,
) -> Result<ShadowField> {
    if binding.has_pi() {
        polynomials.push(None);
    }
    ShadowField::new(characteristic, &polynomials, rng)
}

fn square_root_of(square: &Rational) -> Option<MinimalPolynomial> {
    let lower = vec![vec![SymbolTerm::constant(-square)], Vec::new()];
    Some(MinimalPolynomial { lower })
}
