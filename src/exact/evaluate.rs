//! The value of an expression in a field, and in its shadow.

use super::expression::{Expression, Number, Sum, Term, bits};
use crate::error::{ErrorKind, Result};
use crate::field::{Field, FieldExt, FinitePrecisionField, Geometry, Norm, Rational};
use crate::kernel::{Arithmetic, Plain, Residues};
use crate::poly::FiniteField;
use crate::random::Rng;
use crate::shadow::ShadowField;

/// A term in any arithmetic, given its coefficient and the value of each name.
fn monomial<'a, A: Arithmetic>(
    ring: &A,
    coefficient: A::Elem,
    term: &Term,
    value: impl Fn(u32) -> &'a A::Elem,
) -> A::Elem {
    term.powers
        .iter()
        .fold(coefficient, |product, &(name, exponent)| {
            let power = ring.power(value(name), exponent.unsigned_abs().into());
            if exponent < 0 {
                ring.div(&product, &power)
            } else {
                ring.mul(&product, &power)
            }
        })
}

/// Evaluates expressions whose names are all symbols of a field.
pub struct Evaluator<'a, F: FinitePrecisionField> {
    ring: Plain<F>,
    digits: i64,
    /// For each name, the index of its symbol.
    binding: &'a [Option<usize>],
    symbols: Vec<F>,
    transcendental: Option<usize>,
}

impl<'a, F: FinitePrecisionField> Evaluator<'a, F> {
    /// Values will have `digits` absolute digits, unless an O(…) term allows fewer.
    pub fn new(field: &F::Context, binding: &'a [Option<usize>], digits: i64) -> Self {
        let ring = Plain::with_digits(field, digits);
        let symbols = F::Geometry::field_at(field, digits.max(2)).symbols();
        let transcendental = symbols
            .iter()
            .position(|symbol| symbol.minimal_polynomial.is_none());
        Self {
            ring,
            digits,
            binding,
            symbols: symbols.into_iter().map(|symbol| symbol.value).collect(),
            transcendental,
        }
    }

    #[inline]
    pub fn rational(&self, value: &Rational) -> Result<F> {
        let field = &self.ring.field;
        field
            .rational(value)
            .ok_or_else(|| match field.characteristic() {
                0 => {
                    ErrorKind::Precision.because(format!("a number is out of the range of {field}"))
                }
                prime => ErrorKind::Field.because(format!(
                    "{value} does not exist in {field}, where {prime} is zero"
                )),
            })
    }

    #[inline]
    pub fn number(&self, number: &Number) -> Result<F> {
        match *number {
            Number::Decimal(mantissa, exponent) => self
                .ring
                .field
                .decimal(mantissa, exponent)
                .map_or_else(|| self.rational(&number.value()), Ok),
            Number::Long(ref value) => self.rational(value),
        }
    }

    fn term(&self, term: &Term) -> Result<F> {
        let symbol = |name: u32| &self.symbols[self.binding[name as usize].unwrap_or(0)];
        Ok(monomial(
            &self.ring,
            self.rational(&term.coefficient)?,
            term,
            symbol,
        ))
    }

    fn sum(&self, sum: &Sum) -> Result<F> {
        let exponent = |term: &Term| match term.powers[..] {
            [] => Some(0),
            [(name, exponent)] if self.binding[name as usize] == self.transcendental => {
                Some(i64::from(exponent))
            }
            _ => None,
        };
        let is_series =
            self.transcendental.is_some() && sum.terms.iter().all(|term| exponent(term).is_some());
        let series = is_series.then(|| {
            self.ring.field.series(
                &mut sum
                    .terms
                    .iter()
                    .map(|term| (exponent(term).unwrap_or(0), &term.coefficient)),
            )
        });
        let mut value = match series.flatten() {
            Some(value) => value,
            None => sum
                .terms
                .iter()
                .try_fold(self.rational(&Rational::ZERO)?, |sum, term| {
                    self.term(term).map(|term| sum + term)
                })?,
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

    pub fn value(&self, expression: &Expression) -> Result<F> {
        let (field, mut guard, mut known) = (&self.ring.field, 0, None);
        let zero_divisor =
            || ErrorKind::Field.refuse(format!("a divisor cannot be told from zero in {field}"));
        loop {
            let wider = (guard > 0).then(|| Self::new(field, self.binding, self.digits + guard));
            let (evaluator, mut missing) = (wider.as_ref().unwrap_or(self), 8);
            let mut value = evaluator.sum(&expression.numerator)?;
            let divisor = expression
                .denominator
                .as_ref()
                .map(|sum| evaluator.sum(sum))
                .transpose()?;
            if divisor.as_ref().is_none_or(F::is_nonzero) {
                value = divisor
                    .into_iter()
                    .fold(value, |value, divisor| value / divisor);
                match value.digits() {
                    None if value.norm() == Norm::INFINITY => {
                        return ErrorKind::Precision
                            .refuse(format!("a number is out of the range of {field}"));
                    }
                    // More guard digits do not help once an O(…) term is what bounds the value.
                    Some(digits)
                        if digits < self.digits
                            && (expression.is_exact() || known.replace(digits) != Some(digits)) =>
                    {
                        missing = self.digits - digits
                    }
                    digits => return Ok(value.at(field, digits.unwrap_or(0).min(self.digits))),
                }
            } else {
                // A sum that is not zero has no larger a valuation than its own length.
                let length = |term: &Term| {
                    bits(&term.coefficient) as i64
                        + term
                            .powers
                            .iter()
                            .map(|power| i64::from(power.1.abs()))
                            .sum::<i64>()
                };
                if !F::ULTRAMETRIC
                    || guard
                        > 64 + 4 * expression
                            .denominator
                            .iter()
                            .flat_map(|sum| sum.all())
                            .map(length)
                            .sum::<i64>()
                {
                    return zero_divisor();
                }
            }
            guard += missing.max(guard);
        }
    }
}

/// Evaluates expressions in a shadow field.
pub struct Shadower<'a, S: Residues> {
    pub field: FiniteField<S>,
    binding: &'a [Option<usize>],
    symbols: Vec<S::Elem>,
}

impl<'a, S: Residues> Shadower<'a, S> {
    pub fn new<K: Field>(
        shadow: &ShadowField,
        field: &FiniteField<S>,
        original: &K,
        binding: &'a [Option<usize>],
        rng: &mut Rng,
    ) -> Self {
        let image = |algebraic: bool| {
            shadow
                .root
                .as_ref()
                .filter(|_| algebraic)
                .map_or_else(|| field.random(rng), |root| field.ring.pack(root))
        };
        let symbols = original
            .symbols()
            .iter()
            .map(|symbol| symbol.minimal_polynomial.is_some())
            .map(image)
            .collect();
        Self {
            field: field.clone(),
            binding,
            symbols,
        }
    }

    /// `None` if a divisor vanishes.
    pub fn value(&self, expression: &Expression) -> Option<S::Elem> {
        let ring = &self.field.ring;
        let sum = |sum: &Sum| {
            sum.terms.iter().try_fold(ring.zero(), |sum, term| {
                let symbol = |name: u32| &self.symbols[self.binding[name as usize].unwrap_or(0)];
                Some(ring.add(
                    &sum,
                    &monomial(ring, self.field.rational(&term.coefficient)?, term, symbol),
                ))
            })
        };
        match &expression.denominator {
            None => sum(&expression.numerator),
            Some(divisor) => Some(ring.div(
                &sum(&expression.numerator)?,
                &sum(divisor).filter(|divisor| !ring.is_zero(divisor))?,
            )),
        }
    }
}

/// Runs `work` in shadows of `field` until it does not meet an unlucky prime.
pub fn in_shadow<K: Field, T>(
    field: &K,
    rng: &mut Rng,
    mut work: impl FnMut(&ShadowField, &mut Rng) -> Result<Option<T>>,
) -> Result<T> {
    let polynomial = field
        .symbols()
        .into_iter()
        .find_map(|symbol| symbol.minimal_polynomial);
    for _ in 0..16 {
        if let Some(result) = work(
            &ShadowField::new(field.characteristic(), polynomial.as_deref(), rng)?,
            rng,
        )? {
            return Ok(result);
        }
    }
    ErrorKind::Field.refuse(format!("a divisor in the input is zero in {field}"))
}
