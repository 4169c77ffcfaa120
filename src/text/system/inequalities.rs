//! A statement such as `x > 0` or `0 < x <= y`.

use crate::error::Result;
use crate::input::Inequality;
use crate::text::lexer::{Notation, is_inequality};
use crate::text::parser::parse;
use crate::text::scope::Scope;

/// Whether the `statement` is a chain of inequalities, which then go to the scope.
pub fn read_inequalities<'a>(
    scope: &mut Scope<'a>,
    statement: &'a str,
    notation: Notation,
) -> Result<bool> {
    let (first, mut link) = split_at_sign(scope, statement);
    if link.is_none() {
        return Ok(false);
    }
    let source = scope.source;
    let mut left = parse(scope, first, notation)?;
    while let Some((sign, rest)) = link {
        let side;
        (side, link) = split_at_sign(scope, rest);
        let right = parse(scope, side, notation)?;
        let copy = source.locate(sign, scope.copy(right.clone()))?;
        let (mut larger, smaller) = match sign.starts_with(['>', '≥']) {
            true => (left, copy),
            false => (copy, left),
        };
        source.locate(sign, scope.subtract(&mut larger, smaller))?;
        source.locate(sign, larger.merge(&mut scope.budget))?;
        scope.inequalities.push(Inequality {
            expression: larger,
            is_strict: matches!(sign, "<" | ">"),
            position: source.position(sign),
        });
        left = right;
    }
    Ok(true)
}

/// The text up to its first sign of inequality outside brackets, and then that sign and the rest.
fn split_at_sign<'a>(scope: &Scope<'a>, text: &'a str) -> (&'a str, Option<(&'a str, &'a str)>) {
    // Nearly every statement is an equation, which may be long.
    if text.is_ascii() && !text.contains('<') && !text.contains('>') {
        return (text, None);
    }
    let mut depth = 0;
    for (offset, c) in text.char_indices() {
        let (before, rest) = text.split_at(offset);
        match c {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth -= 1,
            '<' | '>' | '≤' | '≥' if depth == 0 && is_inequality(scope, rest) => {
                let has_equals = rest.starts_with("<=") || rest.starts_with(">=");
                return (
                    before,
                    Some(rest.split_at(c.len_utf8() + usize::from(has_equals))),
                );
            }
            _ => {}
        }
    }
    (text, None)
}
