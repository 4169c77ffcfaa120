//! A short cut for expanded polynomials, which are most of a long text.

use smallvec::SmallVec;

use super::scope::Scope;
use crate::input::{Expression, Powers, Term};
use crate::limits;

/// So many terms are gathered without an allocation.
const FEW_TERMS: usize = 32;

/// Adds the plain terms at the start of `text` to `sum`. Returns the rest if there are any.
pub fn add_terms<'a>(scope: &Scope<'_>, sum: &mut Expression, text: &'a str) -> Option<&'a str> {
    if sum.denominator.is_some() {
        return None;
    }
    let mut rest = text;
    let mut terms = SmallVec::<[Term; FEW_TERMS]>::new();
    while let Some((term, after)) = signed_term(scope, rest) {
        terms.push(term);
        rest = after;
    }
    // A matrix has many short sums, whose spare room would be a third of its memory.
    if rest.is_empty() {
        sum.numerator.terms.reserve_exact(terms.len());
    }
    sum.numerator.terms.extend(terms);
    (rest.len() < text.len()).then_some(rest)
}

/// A term such as `- 3*x^2*y` at the start of `text`, and the rest. It is left to the parser
/// unless its names are known and nothing binds to it from the right.
fn signed_term<'a>(scope: &Scope<'_>, text: &'a str) -> Option<(Term, &'a str)> {
    let text = text.trim_ascii_start();
    let mut coefficient: i64 = match text.bytes().next()? {
        b'+' => 1,
        b'-' => -1,
        _ => return None,
    };
    let (mut factor, mut rest) = split_word(text[1..].trim_ascii_start());
    let mut powers = Powers::new();
    if factor.bytes().next()?.is_ascii_digit() {
        coefficient *= factor.parse::<i64>().ok()?;
    } else {
        rest = push_power(scope, factor, rest, &mut powers)?;
    }
    while let Some(after_star) = rest.strip_prefix('*') {
        (factor, rest) = split_word(after_star);
        rest = push_power(scope, factor, rest, &mut powers)?;
    }
    let next = rest.trim_ascii_start().bytes().next();
    if !matches!(next, None | Some(b'+' | b'-' | b')')) {
        return None;
    }
    powers.sort_unstable();
    let coefficient = coefficient.into();
    Some((
        Term {
            powers,
            coefficient,
        },
        rest,
    ))
}

/// Adds `name`, with any exponent at the start of `rest`, and returns what follows them.
fn push_power<'a>(
    scope: &Scope<'_>,
    name: &str,
    rest: &'a str,
    powers: &mut Powers,
) -> Option<&'a str> {
    let index = scope.index_of(name)?;
    if powers.iter().any(|&(other, _)| other == index) {
        return None;
    }
    let (exponent, rest) = match rest.strip_prefix('^').map(split_word) {
        Some((digits, rest)) => (digits.parse().ok()?, rest),
        None => (1, rest),
    };
    if exponent > limits::EXPONENT {
        return None;
    }
    if exponent > 0 {
        powers.push((index, exponent as i32));
    }
    Some(rest)
}

fn split_word(text: &str) -> (&str, &str) {
    let mut bytes = text.bytes();
    let end = bytes.position(|byte| !byte.is_ascii_alphanumeric() && byte != b'_');
    text.split_at(end.unwrap_or(text.len()))
}
