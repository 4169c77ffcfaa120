//! The value of an expression in a field.

use std::sync::OnceLock;

use super::binding::{Binding, Meaning};
use super::constants::{rounded, square_root};
use super::expression::{Expression, Number, Sum, Term, bits};
use super::radicals::Root;
use crate::enclosure::ball::Irrational;
use crate::error::{Error, ErrorKind, Result};
use crate::field::{Field, FieldExt, FinitePrecisionField, Geometry, Norm, Rational};
use crate::kernel::{Arithmetic, NEGLIGIBLE, Plain};
use crate::limits;
use crate::lists::Listed;

/// With fewer digits, the uniformizer could not be told from zero.
const LEAST_SYMBOL_DIGITS: i64 = 2;

/// The guard digits that are tried first on a divisor that cannot be told from zero.
const FIRST_GUARD: i64 = 8;

/// Where so many guard digits gain none, the field is not making its elements with them.
const MOST_IDLE_GUARD: i64 = 1024;

/// A term in any arithmetic, given its coefficient and the value of each name. `None` if a name has
/// none, or if it divides by one that is zero, as √5 is in characteristic 5.
pub fn term_value<'a, A: Arithmetic>(
    ring: &A,
    coefficient: A::Elem,
    term: &Term,
    value_of: impl Fn(usize) -> Option<&'a A::Elem>,
) -> Option<A::Elem> {
    let mut product = coefficient;
    for &(name, exponent) in &term.powers {
        let base = value_of(name as usize)?;
        if exponent < 0 && ring.size(base) == NEGLIGIBLE {
            return None;
        }
        if ring.is_zero(&product) {
            continue;
        }
        let power = ring.power(base, exponent.unsigned_abs().into());
        product = if exponent < 0 {
            ring.div(&product, &power)
        } else {
            ring.mul(&product, &power)
        };
    }
    Some(product)
}

/// The guard digits past which the denominator of `expression` is zero if it still seems so.
///
/// A sum that is not zero has no larger a valuation than its own length. The factor and the margin
/// leave room for the digits that evaluating it loses.
fn decisive_guard(expression: &Expression, binding: &Binding) -> i64 {
    const FACTOR: i64 = 4;
    const MARGIN: i64 = 64;
    let mut length = 0;
    for term in expression.denominator.iter().flat_map(|sum| sum.all()) {
        length += bits(&term.coefficient) as i64;
        for &(name, exponent) in &term.powers {
            length += i64::from(exponent.abs()) * binding.length(name) as i64;
        }
    }
    FACTOR * length + MARGIN
}

/// Evaluates expressions whose names are all constants of a field.
pub struct Evaluator<'a, F: FinitePrecisionField> {
    ring: Plain<F>,
    digits: i64,
    binding: &'a Binding,
    symbols: Vec<F>,
    /// For each name that is no symbol, its value once that is needed, unless it is out of range.
    constants: Vec<OnceLock<Option<F>>>,
    /// The index of the symbol that is the uniformizer, t or `pi`, if there is one.
    uniformizer: Option<usize>,
}

impl<'a, F: FinitePrecisionField> Evaluator<'a, F> {
    /// Values will have `digits` absolute digits, unless an O(…) term allows fewer.
    pub fn new(field: &F::Context, binding: &'a Binding, digits: i64) -> Self {
        let symbols = F::Geometry::field_at(field, digits.max(LEAST_SYMBOL_DIGITS)).symbols();
        let uniformizer = symbols.iter().rposition(|x| x.value.size() == -1.0);
        Self {
            ring: Plain::with_digits(field, digits),
            digits,
            binding,
            symbols: symbols.into_iter().map(|symbol| symbol.value).listed(),
            constants: binding.meanings.iter().map(|_| OnceLock::new()).listed(),
            uniformizer,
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
            let quotient = if guard == 0 {
                self.divide(expression)?
            } else {
                Self::new(field, self.binding, self.digits + guard).divide(expression)?
            };
            let Some(value) = quotient else {
                if guard > decisive_guard(expression, self.binding) * field.ramification() {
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
            if digits < -limits::VALUATION {
                return Err(self.out_of_range());
            }
            if digits_before >= Some(digits) && guard > MOST_IDLE_GUARD {
                let law = "a field makes its elements at its precision";
                return Err(ErrorKind::Field.broken_law(law, field));
            }
            digits_before = Some(digits);
            guard += guard.max(self.digits - digits);
        }
    }

    /// `None` if the divisor cannot be told from zero, but with more digits may be.
    fn divide(&self, expression: &Expression) -> Result<Option<F>> {
        let numerator = self.sum(&expression.numerator)?;
        let Some(denominator) = &expression.denominator else {
            return Ok(Some(numerator));
        };
        let divisor = self.sum(denominator)?;
        if divisor.is_nonzero() {
            Ok(Some(numerator / divisor))
        } else if divisor.digits().is_some() {
            Ok(None)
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

    /// The sum in linear time, if the terms are powers of π and the field has that shortcut.
    fn series(&self, terms: &[Term]) -> Option<F> {
        let t = self.uniformizer?;
        let mut series = Vec::with_capacity(terms.len());
        for term in terms {
            let exponent = match term.powers[..] {
                [] => 0,
                [(name, exponent)] if self.binding.symbol(name) == Some(t) => exponent,
                _ => return None,
            };
            series.push((i64::from(exponent), &term.coefficient));
        }
        self.ring.field.series(&mut series.into_iter())
    }

    fn term(&self, term: &Term) -> Result<F> {
        let coefficient = self.rational(&term.coefficient)?;
        let value = term_value(&self.ring, coefficient, term, |name| self.name(name));
        match value {
            Some(value) => Ok(value),
            // No constant of R or C is zero, but one may be past the range of the floats.
            None if self.binding.field.is_archimedean => Err(self.out_of_range()),
            None => Err(self.zero_divisor()),
        }
    }

    fn name(&self, name: usize) -> Option<&F> {
        let constant = &self.constants[name];
        let pi = || rounded(&self.ring.field, &Irrational::pi().into());
        match &self.binding.meanings[name] {
            Meaning::Unknown => None,
            Meaning::Symbol(index) => Some(&self.symbols[*index]),
            Meaning::Root(root) => constant.get_or_init(|| self.root(root)).as_ref(),
            Meaning::Pi => constant.get_or_init(pi).as_ref(),
        }
    }

    /// With a valuation it is no ball around zero unless it is zero, so that it can be a divisor.
    fn root(&self, root: &Root) -> Option<F> {
        let field = &self.ring.field;
        let mut digits = self.digits.max(LEAST_SYMBOL_DIGITS);
        loop {
            let mut product = F::Geometry::field_at(field, digits).rational(&root.factor)?;
            for &index in &root.generators {
                product =
                    product * square_root(field, &self.binding.generators[index].square, digits)?;
            }
            if product.is_nonzero() || root.factor.is_zero() || product.digits().is_none() {
                return Some(product);
            }
            digits *= 2;
        }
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
    pub fn out_of_range(&self) -> Error {
        ErrorKind::Precision.out_of_range("a number", &self.ring.field)
    }

    fn zero_divisor(&self) -> Error {
        let field = &self.ring.field;
        ErrorKind::Field.because(format!("a divisor cannot be told from zero in {field}"))
    }
}
