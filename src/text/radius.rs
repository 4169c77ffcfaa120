//! The balls of R and C: `(2 +/- 0.01)`, `(2 ± 0.01)`, `[2 +/- 0.01]` and `[+/- 0.01]`.

use super::numbers::{Decimal, starts_number};
use super::scope::Scope;
use super::source::{is_space, trim};
use crate::error::Result;
use crate::field::Rational;
use crate::input::Expression;

const SIGNS: [&str; 2] = ["+/-", "±"];

const NO_BALL: &str = "a ball is one number and its radius, in brackets of their own, \
                       as in `(2 +/- 0.01)*x`";

/// The length of the ball that starts `text`: a bracket that holds the sign, and no other bracket.
pub fn ball_length(text: &str) -> Option<usize> {
    let inside = text.strip_prefix(['(', '['])?;
    let end = inside.find(['(', '[', ')', ']', ','])?;
    let closing = if text.starts_with('(') { ')' } else { ']' };
    let is_ball = inside[end..].starts_with(closing) && split_at_sign(&inside[..end]).is_some();
    is_ball.then_some(end + 2)
}

/// Refuses the sign if it starts `text`, as it then stands in no ball.
pub fn require_no_sign(scope: &Scope<'_>, text: &str) -> Result<()> {
    if !SIGNS.iter().any(|sign| text.starts_with(sign)) {
        return Ok(());
    }
    scope.source.refuse(text, NO_BALL)
}

/// Whether a cell of a matrix is a ball with no brackets, such as `2 +/- 0.01`.
pub fn is_bare_ball(cell: &str) -> bool {
    let is_word = |part: &str| !trim(part).is_empty() && !trim(part).contains(is_space);
    let has_parts =
        split_at_sign(cell).is_some_and(|(left, right)| is_word(left) && is_word(right));
    has_parts && !cell.contains(['(', '[', ','])
}

fn split_at_sign(text: &str) -> Option<(&str, &str)> {
    SIGNS.iter().find_map(|sign| text.split_once(sign))
}

/// The value of a whole ball, with its brackets if it has any.
pub fn ball(scope: &mut Scope<'_>, text: &str) -> Result<Expression> {
    let inside = text.trim_matches(['(', '[', ']', ')']);
    let (midpoint, radius) = split_at_sign(inside).expect("a ball has the sign");
    let midpoint = match trim(midpoint) {
        "" => Rational::ZERO,
        number => signed_fraction(scope, number)?,
    };
    let value = signed_fraction(scope, trim(radius))?;
    if value < Rational::ZERO {
        return scope
            .source
            .refuse(trim(radius), "a radius cannot be negative");
    }
    let position = scope.source.position(text);
    scope.vocabulary.radii.get_or_insert(position);
    let mut ball = Expression::number(value).into_error();
    ball.add(Expression::number(midpoint), &mut scope.budget)?;
    Ok(ball)
}

/// Such as `-1.5e-3` or `1/3`.
fn signed_fraction(scope: &mut Scope<'_>, text: &str) -> Result<Rational> {
    if let Some(unsigned) = text.strip_prefix(['-', '−']) {
        return Ok(-fraction(scope, unsigned)?);
    }
    fraction(scope, text.strip_prefix('+').unwrap_or(text))
}

fn fraction(scope: &mut Scope<'_>, text: &str) -> Result<Rational> {
    let Some((numerator, denominator)) = text.split_once('/') else {
        return number(scope, text);
    };
    match number(scope, denominator)? {
        divisor if divisor.is_zero() => scope.source.refuse(denominator, "division by zero"),
        divisor => Ok(number(scope, numerator)? / divisor),
    }
}

fn number(scope: &mut Scope<'_>, text: &str) -> Result<Rational> {
    let source = scope.source;
    let decimal = starts_number(text.as_bytes(), b'.').then(|| Decimal::scan(text, b'.'));
    match decimal.filter(|decimal| decimal.length == text.len()) {
        Some(decimal) => Ok(source
            .locate(text, decimal.value(&mut scope.budget))?
            .value()),
        None => source.refuse(text, NO_BALL),
    }
}
