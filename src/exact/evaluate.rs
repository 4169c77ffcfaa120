//! The value of an expression in a field, and in its shadow.

use super::expression::{Expression, Number, Sum, Term, bits};
use crate::error::{Error, ErrorKind, Result};
use crate::field::{Field, FieldExt, FinitePrecisionField, Geometry, Norm, Rational};
use crate::kernel::{Arithmetic, Plain, Residues};
use crate::poly::FiniteField;
use crate::random::Rng;
use crate::shadow::ShadowField;

/// With fewer digits, the uniformizer could not be told from zero.
const LEAST_SYMBOL_DIGITS: i64 = 2;

/// The guard digits that are tried first on a divisor that cannot be told from zero.
const FIRST_GUARD: i64 = 8;

/// A random shadow is seldom unlucky, so a divisor that vanishes in this many is zero.
const SHADOW_ATTEMPTS: usize = 16;

/// A term in any arithmetic, given its coefficient and the value of each symbol.
fn term_value<A: Arithmetic>(
    ring: &A,
    coefficient: A::Elem,
    term: &Term,
    binding: &[Option<usize>],
    symbols: &[A::Elem],
) -> A::Elem {
    let mut product = coefficient;
    for &(name, exponent) in &term.powers {
        let symbol = &symbols[binding[name as usize].unwrap_or(0)];
        let power = ring.power(symbol, exponent.unsigned_abs().into());
        product = if exponent < 0 {
            ring.div(&product, &power)
        } else {
            ring.mul(&product, &power)
        };
    }
    product
}

/// The guard digits past which the denominator of `expression` is zero if it still seems so.
///
/// A sum that is not zero has no larger a valuation than its own length. The factor and the margin
/// leave room for the digits that evaluating it loses.
fn decisive_guard(expression: &Expression) -> i64 {
    const FACTOR: i64 = 4;
    const MARGIN: i64 = 64;
    let mut length = 0;
    for term in expression.denominator.iter().flat_map(|sum| sum.all()) {
        length += bits(&term.coefficient) as i64;
        for (_, exponent) in &term.powers {
            length += i64::from(exponent.abs());
        }
    }
    FACTOR * length + MARGIN
}

/// Evaluates expressions whose names are all symbols of a field.
pub struct Evaluator<'a, F: FinitePrecisionField> {
    ring: Plain<F>,
    digits: i64,
    /// For each name, the index of its symbol.
    binding: &'a [Option<usize>],
    symbols: Vec<F>,
    /// The index of the symbol t, if there is one.
    transcendental: Option<usize>,
}

/// What came of evaluating a quotient at one precision.
enum Division<F> {
    Quotient(F),
    /// The divisor cannot be told from zero, but with more digits it may be.
    Undecided,
}

impl<'a, F: FinitePrecisionField> Evaluator<'a, F> {
    /// Values will have `digits` absolute digits, unless an O(…) term allows fewer.
    pub fn new(field: &F::Context, binding: &'a [Option<usize>], digits: i64) -> Self {
        let symbols = F::Geometry::field_at(field, digits.max(LEAST_SYMBOL_DIGITS)).symbols();
        let transcendental = symbols
            .iter()
            .position(|symbol| symbol.minimal_polynomial.is_none());
        Self {
            ring: Plain::with_digits(field, digits),
            digits,
            binding,
            symbols: symbols.into_iter().map(|symbol| symbol.value).collect(),
            transcendental,
        }
    }

    #[inline]
    pub fn rational(&self, value: &Rational) -> Result<F> {
        let element = self.ring.field.rational(value);
        element.ok_or_else(|| self.missing_rational(value))
    }

    #[inline]
    pub fn number(&self, number: &Number) -> Result<F> {
        match number {
            Number::Long(value) => self.rational(value),
            &Number::Decimal(mantissa, exponent) => {
                match self.ring.field.decimal(mantissa, exponent) {
                    Some(element) => Ok(element),
                    None => self.rational(&number.value()),
                }
            }
        }
    }

    /// Works with more and more guard digits, until division and cancellation have cost no others.
    pub fn value(&self, expression: &Expression) -> Result<F> {
        let field = &self.ring.field;
        let mut guard = 0;
        let mut digits_before = None;
        loop {
            let division = if guard == 0 {
                self.divide(expression)?
            } else {
                Self::new(field, self.binding, self.digits + guard).divide(expression)?
            };
            let Division::Quotient(value) = division else {
                if guard > decisive_guard(expression) * field.ramification() {
                    return Err(self.zero_divisor());
                }
                guard += guard.max(FIRST_GUARD);
                continue;
            };

            let Some(digits) = value.digits() else {
                if value.norm() == Norm::INFINITY {
                    return Err(self.out_of_range());
                }
                return Ok(value.at(field, self.digits));
            };
            // More guard digits do not help once an O(…) term is what bounds the value.
            let is_bounded_by_input = digits_before == Some(digits) && !expression.is_exact();
            if digits >= self.digits || is_bounded_by_input {
                return Ok(value.at(field, digits.min(self.digits)));
            }
            digits_before = Some(digits);
            guard += guard.max(self.digits - digits);
        }
    }

    fn divide(&self, expression: &Expression) -> Result<Division<F>> {
        let numerator = self.sum(&expression.numerator)?;
        let Some(denominator) = &expression.denominator else {
            return Ok(Division::Quotient(numerator));
        };
        let divisor = self.sum(denominator)?;
        if divisor.is_nonzero() {
            Ok(Division::Quotient(numerator / divisor))
        } else if divisor.digits().is_some() {
            Ok(Division::Undecided)
        } else {
            Err(self.zero_divisor())
        }
    }

    fn sum(&self, sum: &Sum) -> Result<F> {
        let mut value = match self.series(&sum.terms) {
            Some(series) => series,
            None => self.add_up(&sum.terms)?,
        };
        for error in &sum.errors {
            let radius = self.term(error)?;
            let digits = if radius.is_nonzero() {
                -radius.size() as i64
            } else {
                radius.digits().unwrap_or(self.digits)
            };
            value = value + F::zero().at(&self.ring.field, digits);
        }
        Ok(value)
    }

    fn add_up(&self, terms: &[Term]) -> Result<F> {
        let mut sum = self.rational(&Rational::ZERO)?;
        for term in terms {
            sum = sum + self.term(term)?;
        }
        Ok(sum)
    }

    /// The sum in linear time, if the terms are powers of t and the field has that shortcut.
    fn series(&self, terms: &[Term]) -> Option<F> {
        let t = self.transcendental?;
        let mut series = Vec::with_capacity(terms.len());
        for term in terms {
            let exponent = match term.powers[..] {
                [] => 0,
                [(name, exponent)] if self.binding[name as usize] == Some(t) => exponent,
                _ => return None,
            };
            series.push((i64::from(exponent), &term.coefficient));
        }
        self.ring.field.series(&mut series.into_iter())
    }

    fn term(&self, term: &Term) -> Result<F> {
        let coefficient = self.rational(&term.coefficient)?;
        let value = term_value(&self.ring, coefficient, term, self.binding, &self.symbols);
        Ok(value)
    }

    #[cold]
    fn missing_rational(&self, value: &Rational) -> Error {
        let field = &self.ring.field;
        let prime = field.characteristic();
        if prime == 0 {
            return self.out_of_range();
        }
        let message = format!("{value} does not exist in {field}, where {prime} is zero");
        ErrorKind::Field.because(message)
    }

    /// A matter of precision, as wider floats may hold the number.
    fn out_of_range(&self) -> Error {
        let field = &self.ring.field;
        ErrorKind::Precision.because(format!("a number is out of the range of {field}"))
    }

    fn zero_divisor(&self) -> Error {
        let field = &self.ring.field;
        ErrorKind::Field.because(format!("a divisor cannot be told from zero in {field}"))
    }
}

/// Evaluates expressions in a shadow field.
pub struct Shadower<'a, S: Residues> {
    pub field: FiniteField<S>,
    /// For each name, the index of its symbol.
    binding: &'a [Option<usize>],
    symbols: Vec<S::Elem>,
}

impl<'a, S: Residues> Shadower<'a, S> {
    /// The `field` is that of the `shadow`.
    pub fn new(shadow: &ShadowField, field: &FiniteField<S>, binding: &'a [Option<usize>]) -> Self {
        let symbols = shadow.symbols.iter().map(|x| field.ring.pack(x)).collect();
        Self {
            field: field.clone(),
            binding,
            symbols,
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

    fn sum(&self, sum: &Sum) -> Option<S::Elem> {
        let ring = &self.field.ring;
        let mut total = ring.zero();
        for term in &sum.terms {
            let coefficient = self.field.rational(&term.coefficient)?;
            let value = term_value(ring, coefficient, term, self.binding, &self.symbols);
            total = ring.add(&total, &value);
        }
        Some(total)
    }
}

/// Runs `work` in shadows of `field` until it does not meet an unlucky prime.
pub fn in_shadow<K: Field, T>(
    field: &K,
    binding: &[Option<usize>],
    rng: &mut Rng,
    mut work: impl FnMut(&ShadowField, &mut Rng) -> Result<Option<T>>,
) -> Result<T> {
    let symbols = field.symbols().into_iter();
    let mut polynomials: Vec<_> = symbols.map(|symbol| symbol.minimal_polynomial).collect();
    // A root can be dear to find, and none is needed past the last symbol in the `binding`.
    let needed = binding.iter().flatten().max().map_or(0, |last| last + 1);
    polynomials.truncate(needed);
    for _ in 0..SHADOW_ATTEMPTS {
        let shadow = ShadowField::new(field.characteristic(), &polynomials, rng)?;
        if let Some(result) = work(&shadow, rng)? {
            return Ok(result);
        }
    }
    ErrorKind::Field.refuse(format!("a divisor in the input is zero in {field}"))
}
