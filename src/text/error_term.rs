//! The terms `O(7^20)`, `O(t^-3)` and `O(1)`, and what they say of the field.

use dashu_int::UBig;

use super::lexer::{Kind, Lexer, Token};
use super::scope::Scope;
use crate::error::{ErrorKind, Result};
use crate::field::Rational;
use crate::input::{Expression, Name, Number};
use crate::poly::prime_power;

const BASE_WANTED: &str = "O(…) needs a power of t, or of a prime below 2^62";

/// Reads what follows the `O(` at `place`.
pub fn error_term(scope: &mut Scope<'_>, lexer: &mut Lexer<'_>, place: &str) -> Result<Expression> {
    let source = scope.source;
    let base = lexer.advance(scope)?;
    let exponent = exponent(scope, lexer)?;
    lexer.expect(scope, ')')?;

    let (mut radius, base_valuation) = base_and_valuation(scope, &base, place)?;
    scope.require_constant(radius.names(), Name::IN_ERROR_TERM, place)?;
    source.locate(place, radius.raise(&exponent.into(), &mut scope.budget))?;

    let errors = &mut scope.vocabulary.errors;
    let (_, is_series, most_digits) =
        errors.get_or_insert_with(|| (source.position(place), false, 0));
    *is_series |= matches!(base.kind, Kind::Name);
    *most_digits = (*most_digits).max(base_valuation * exponent.abs());
    Ok(radius.into_error())
}

/// The `^20`, `^(-3)` or `²` at hand, or 1.
fn exponent(scope: &mut Scope<'_>, lexer: &mut Lexer<'_>) -> Result<i64> {
    if let Kind::Superscript(exponent) = lexer.token.kind {
        lexer.advance(scope)?;
        return Ok(exponent);
    }
    if !lexer.accept(scope, '^')? {
        return Ok(1);
    }
    let is_bracketed = lexer.accept(scope, '(')?;
    let sign = if lexer.accept(scope, '-')? { -1 } else { 1 };
    let token = lexer.advance(scope)?;
    let value = match token.kind {
        Kind::Number(number) if number.value().is_int() => number.value(),
        _ => return scope.source.expected(token.text, "an integer exponent"),
    };
    if is_bracketed {
        lexer.expect(scope, ')')?;
    }
    Ok(sign * i64::try_from(value.numerator()).unwrap_or(i64::MAX))
}

fn base_and_valuation(
    scope: &mut Scope<'_>,
    base: &Token<'_>,
    place: &str,
) -> Result<(Expression, i64)> {
    match base.kind {
        Kind::Name => Ok((Expression::name(scope.intern(base.text, base.text)?), 1)),
        Kind::Number(Number::Decimal(1, 0)) => Ok((Expression::number(Rational::ONE), 0)),
        Kind::Number(Number::Decimal(power, 0)) => {
            let valuation = note_prime_of(scope, power.unsigned_abs(), base.text, place)?;
            Ok((Expression::number(power.into()), valuation))
        }
        _ => scope.source.refuse(base.text, BASE_WANTED),
    }
}

/// Notes the prime of which `power` is a power, and returns the exponent.
fn note_prime_of(scope: &mut Scope<'_>, power: u64, base: &str, place: &str) -> Result<i64> {
    let source = scope.source;
    let noted = &mut scope.vocabulary.prime;
    if noted.is_some_and(|(prime, _)| prime == power) {
        return Ok(1);
    }
    let Some((prime, exponent)) = prime_power(&UBig::from(power)) else {
        return source.refuse(base, BASE_WANTED);
    };
    let (first_prime, _) = *noted.get_or_insert_with(|| (prime, source.position(place)));
    if first_prime != prime {
        let message = format!("the input mixes O(…) terms in {first_prime} and in {prime}");
        return Err(source.error(ErrorKind::Field, place, message));
    }
    Ok(exponent.into())
}
