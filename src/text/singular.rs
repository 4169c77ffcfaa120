//! Systems as a Singular script: one `ring`, any `poly` definitions, and one `ideal`.

use super::lexer::{Dialect, Kind, Lexer};
use super::parser::{Layout, Parser};
use super::systems::{Equations, equation};
use crate::error::{ErrorKind, Result};
use crate::exact::Expression;
use crate::field::Rational;

/// Whether some statement starts with `ring NAME =`.
pub fn recognises(text: &str) -> bool {
    text.match_indices("ring").take(100).any(|(start, _)| {
        let before = text[..start].trim_end_matches([' ', '\t', '\u{a0}', '\u{feff}']);
        let mut lexer = Lexer::new(&text[start..], Dialect::Singular);
        let mut next = || lexer.next().ok();
        (before.is_empty() || before.ends_with(['\n', ';']))
            && next().is_some_and(|token| token.name() == Some("ring"))
            && next().is_some_and(|token| token.name().is_some())
            && next().is_some_and(|token| token.is('='))
    })
}

pub fn read(parser: &mut Parser<'_>) -> Result<Equations> {
    let (mut equations, mut has_ring) = (None, false);
    while !parser.token.is_end() {
        let offset = parser.token.start;
        let keyword = if let Kind::Name(keyword) = parser.token.kind {
            Some(keyword)
        } else {
            None
        };
        match keyword {
            Some("ring") if !std::mem::replace(&mut has_ring, true) => {
                assigned(parser).and_then(|_| ring(parser))?
            }
            Some("poly" | "number") if equations.is_none() => {
                let name = assigned(parser)?;
                let value = parser.expression(Layout::Free)?;
                parser.definitions.insert(name, value);
            }
            Some("ideal") if equations.is_none() => {
                equations = Some(assigned(parser).and_then(|_| ideal(parser))?)
            }
            // An ideal that a function computes from the first is a result, not more input.
            Some("ideal")
                if assigned(parser).is_ok()
                    && parser.lexer.text[parser.lexer.at..].starts_with('(') => {}
            Some("minpoly" | "qring" | "ring" | "ideal") => {
                return Err(parser.lexer.syntax(
                    offset,
                    "only one ring and one ideal can be read, with no `minpoly` or `qring`",
                ));
            }
            Some(_)
                if parser.lexer.text[parser.lexer.at..]
                    .trim_start()
                    .starts_with(['=', '[']) =>
            {
                return Err(parser.lexer.syntax(
                    offset,
                    "an assignment may change the system, and cannot be read; list the whole ideal at once",
                ));
            }
            _ => {}
        }
        // Other statements may hold anything, so they are not read as tokens.
        if !parser.token.is(';') {
            let rest = &parser.lexer.text[parser.token.start..];
            parser.lexer.at = parser.token.start + rest.find(';').map_or(rest.len(), |end| end + 1);
        }
        parser.advance().and_then(|_| parser.skip_line_ends())?;
    }
    equations.ok_or_else(|| parser.unexpected("an `ideal`"))
}

/// Reads `KEYWORD NAME =`.
fn assigned<'a>(parser: &mut Parser<'a>) -> Result<&'a str> {
    parser.advance()?;
    let Kind::Name(name) = parser.token.kind else {
        return Err(parser.unexpected("a name"));
    };
    parser.advance()?;
    parser.expect('=')?;
    parser.skip_line_ends().map(|()| name)
}

fn ideal(parser: &mut Parser<'_>) -> Result<Equations> {
    let mut equations = vec![equation(parser, Layout::Free)?];
    while parser.accept(',')? {
        equations.push(equation(parser, Layout::Free)?);
    }
    if parser.token.is(';') || parser.token.is_end() {
        Ok(equations)
    } else {
        Err(parser.unexpected("`,` or `;`"))
    }
}

/// The characteristic, with any parameters, and the variables. The order is not read.
fn ring(parser: &mut Parser<'_>) -> Result<()> {
    let bracketed = parser.accept('(')?;
    match (parser.token.integer(), parser.token.name()) {
        (Some(value), _) => parser.characteristic(value, parser.token.start)?,
        (_, Some("QQ" | "real" | "complex")) => {}
        _ => return Err(parser.unexpected("a characteristic")),
    }
    while bracketed && !parser.token.is(')') && !parser.token.is_end() {
        if let Kind::Name(parameter) = parser.advance()?.kind
            && !["QQ", "real", "complex"].contains(&parameter)
        {
            parser.intern(parameter, parser.token.start)?;
        }
    }
    parser.advance()?;
    parser.expect(',')?;
    parser.skip_line_ends()?;
    let bracketed = parser.accept('(')?;
    loop {
        parser.skip_line_ends()?;
        let (Kind::Name(name), offset) = (parser.token.kind.clone(), parser.token.start) else {
            return Err(parser.unexpected("a variable"));
        };
        let rest = &parser.lexer.text[parser.lexer.at..];
        let range = rest
            .strip_prefix('(')
            .and_then(|rest| rest.split_once(')'))
            .and_then(|(inside, _)| {
                let (first, last) = inside.split_once("..")?;
                Some((
                    first.trim().parse::<u32>().ok()?..=last.trim().parse().ok()?,
                    inside.len() + 2,
                ))
            });
        match range {
            Some((mut indices, length)) => {
                parser.lexer.at += length;
                indices
                    .try_for_each(|index| parser.declare(&format!("{name}({index})"), offset))?;
            }
            None => parser.declare(name, offset)?,
        }
        parser.advance().and_then(|_| parser.skip_line_ends())?;
        if !bracketed || !parser.accept(',')? {
            return if bracketed {
                parser.expect(')')
            } else {
                Ok(())
            };
        }
    }
}

impl Parser<'_> {
    /// A definition, a variable, or a short monomial such as `x2y`.
    pub(super) fn singular_name(&mut self, text: &str, offset: usize) -> Result<Expression> {
        if let Some(definition) = self.definitions.get(text) {
            let mut copy = Expression::number(Rational::ONE);
            return copy
                .multiply(definition.clone(), &mut self.lexer.budget)
                .map(|()| copy)
                .map_err(|error| error.at(self.lexer.position(offset)));
        } else if let Some(index) = self.index_of(text) {
            return Ok(Expression::name(index));
        }
        let (mut monomial, mut rest) = (Expression::number(Rational::ONE), text);
        while let Some(letter) = rest.chars().next() {
            let (name, tail) = rest.split_at(letter.len_utf8());
            let (digits, tail) = tail.split_at(
                tail.find(|c: char| !c.is_ascii_digit())
                    .unwrap_or(tail.len()),
            );
            let Some(index) = self.index_of(name) else {
                return if rest.len() == text.len() && digits.is_empty() && tail.is_empty() {
                    self.intern(text, offset).map(Expression::name)
                } else {
                    Err(ErrorKind::Syntax
                        .because(format!("`{text}` is not a product of the ring's variables"))
                        .at(self.lexer.position(offset)))
                };
            };
            let (mut power, budget) = (Expression::name(index), &mut self.lexer.budget);
            let product = power
                .raise(&digits.parse().unwrap_or(1.into()), budget)
                .and_then(|()| monomial.multiply(power, budget));
            product.map_err(|error| error.at(self.lexer.position(offset)))?;
            rest = tail;
        }
        // Singular would raise the whole monomial, and a reader only its last letter.
        if self.lexer.text[self.lexer.at..].starts_with('^') {
            return Err(self.lexer.syntax(
                offset,
                format!("does the power apply to all of `{text}`? write `*` or brackets"),
            ));
        }
        Ok(monomial)
    }
}
