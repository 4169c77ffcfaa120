//! Systems in the plain, msolve and PHCpack formats.

use std::str::FromStr;

use super::decode::{fingerprint, unify_line_ends};
use super::lexer::{Dialect, Lexer, Token};
use super::parser::{Layout, Parser};
use super::singular;
use crate::error::{Error, Position, Result};
use crate::exact::{CONSTANTS, Expression, System};

pub type Equations = Vec<(Expression, Position)>;

/// The format is recognised from the text: Singular, PHCpack and msolve are tried before plain.
impl FromStr for System {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = &unify_line_ends(text)[..];
        let is_singular = singular::recognises(text);
        let mut parser = Parser::new(Lexer::new(
            text,
            if is_singular {
                Dialect::Singular
            } else {
                Dialect::System
            },
        ))?;
        parser.skip_line_ends()?;
        let equations = if is_singular {
            singular::read(&mut parser)?
        } else {
            read(&mut parser)?
        };
        if equations.is_empty() {
            return Err(parser.unexpected("an equation"));
        }
        Ok(Self::new(parser.vocabulary, equations, fingerprint(text)))
    }
}

/// The first line that is not blank from here on, if it is short enough to be a header.
fn line<'a>(first: Token<'a>, lexer: &mut Lexer<'a>) -> Vec<Token<'a>> {
    let tokens = std::iter::once(first)
        .chain(std::iter::from_fn(|| lexer.next().ok()))
        .skip_while(|token| token.is('\n'));
    tokens
        .take_while(|token| !token.is('\n') && !token.is_end())
        .take(4 * crate::limits::VARIABLES)
        .collect()
}

fn read(parser: &mut Parser<'_>) -> Result<Equations> {
    let mut lexer = parser.lexer.clone();
    let first = line(parser.token.clone(), &mut lexer);
    let counts = first
        .iter()
        .map(Token::integer)
        .collect::<Option<Vec<_>>>()
        .unwrap_or_default();
    if matches!(counts.len(), 1 | 2) && parser.lexer.text[lexer.at..].contains(';') {
        parser.lexer = lexer;
        return parser
            .advance()
            .and_then(|_| phcpack(parser, &counts, first[0].start));
    }
    let is_list = first.iter().enumerate().all(|(i, token)| {
        if i % 2 == 0 {
            token.name().is_some()
        } else {
            token.is(',')
        }
    });
    if is_list
        && let Ok(next) = lexer.next()
        && let [characteristic] = &line(next, &mut lexer)[..]
        && let Some(value) = characteristic.integer()
    {
        first
            .iter()
            .step_by(2)
            .try_for_each(|token| parser.declare(token.name().unwrap_or_default(), token.start))?;
        parser.characteristic(value, characteristic.start)?;
        parser.lexer = lexer;
        return parser.advance().and_then(|_| list(parser, Layout::Free));
    }
    list(parser, Layout::Lines)
}

pub fn equation(parser: &mut Parser<'_>, layout: Layout) -> Result<(Expression, Position)> {
    parser.skip_line_ends()?;
    let position = parser.lexer.position(parser.token.start);
    Ok((parser.expression(layout)?, position))
}

/// Equations with separators between them, in brackets or not.
fn list(parser: &mut Parser<'_>, layout: Layout) -> Result<Equations> {
    parser.skip_line_ends()?;
    let (bracketed, mut equations) = (parser.accept('[')?, Vec::new());
    // Places that are harmless alone, but in a file that mixes separators more likely mean something else.
    let (mut tight_comma, mut signed_line, mut punctuated, mut by_other) =
        (None, None, false, false);
    loop {
        parser.skip_line_ends()?;
        if parser.token.is_end() || (bracketed && parser.token.is(']')) {
            break;
        }
        let (quoted, start) = (parser.accept('"')?, parser.token.start);
        let (expression, position) = equation(parser, layout)?;
        if tight_comma.is_some_and(|comma| comma + 1 == start)
            && expression.names().next().is_none()
        {
            by_other = true;
        }
        equations.push((expression, position));
        if quoted {
            parser.expect('"')?;
        }
        let (offset, bytes) = (parser.token.start, parser.lexer.text.as_bytes());
        match parser.token.mark() {
            Some(',')
                if bytes[offset - 1].is_ascii_digit()
                    && bytes.get(offset + 1).is_some_and(u8::is_ascii_digit) =>
            {
                tight_comma = tight_comma.or(Some(offset))
            }
            Some(',') => punctuated = true,
            Some(';') => (punctuated, by_other) = (true, true),
            Some('\n') => {
                parser.skip_line_ends()?;
                by_other |=
                    !parser.token.is_end() && !matches!(parser.token.mark(), Some(']' | ',' | ';'));
                signed_line = signed_line
                    .or(matches!(parser.token.mark(), Some('+' | '-'))
                        .then_some(parser.token.start));
                if !matches!(parser.token.mark(), Some(',' | ';')) {
                    continue;
                }
            }
            Some(']') if bracketed => break,
            None if parser.token.is_end() => break,
            _ => return Err(parser.unexpected("an operator, or the end of the equation")),
        }
        parser.advance()?;
    }
    if bracketed {
        parser.expect(']')?;
        while parser.accept('\n')? || parser.accept(';')? {}
    }
    match (tight_comma.filter(|_| by_other), signed_line.filter(|_| punctuated)) {
        _ if !parser.token.is_end() => Err(parser.unexpected("the end of the input")),
        (Some(offset), _) => Err(parser.lexer.syntax(
            offset,
            "is this comma a decimal mark or a separator? write `.` for the one, or a space after the other",
        )),
        (_, Some(offset)) => Err(parser.lexer.syntax(
            offset,
            "does this line continue the last? put a space after its sign if so, and a separator before it if not",
        )),
        _ => Ok(equations),
    }
}

/// As many equations as the header says, each ended by `;`. What follows is free text, and is not read.
fn phcpack(parser: &mut Parser<'_>, counts: &[u64], header: usize) -> Result<Equations> {
    let mut equations = Vec::new();
    for done in 0..counts[0] {
        if done > 0 {
            parser.advance()?;
        }
        parser.skip_line_ends()?;
        if parser.token.is_end() {
            return Err(parser.unexpected(&format!(
                "the {} equations that the header counts, not {done}",
                counts[0]
            )));
        }
        equations.push(equation(parser, Layout::Free)?);
        if !parser.token.is(';') {
            return Err(parser.unexpected("`;`"));
        }
    }
    let (names, variables) = (
        &mut parser.vocabulary.names,
        counts[counts.len() - 1] as usize,
    );
    let certain = names
        .iter()
        .filter(|name| !CONSTANTS.contains(&&name.text[..]))
        .count();
    if certain > variables || (counts.len() == 2 && names.len() < variables) {
        let message = format!(
            "the header counts {variables} variables, but the equations have {}",
            names.len()
        );
        return Err(parser.lexer.syntax(header, message));
    }
    // Names beyond the count must be constants, and the format's own is the imaginary unit.
    let mut surplus: Vec<_> = (0..names.len())
        .filter(|&i| CONSTANTS.contains(&&names[i].text[..]))
        .collect();
    surplus.sort_by_key(|&i| {
        ["I", "i", "t", "a"]
            .iter()
            .position(|&constant| constant == names[i].text)
    });
    surplus.truncate(names.len().saturating_sub(variables));
    for (i, name) in names.iter_mut().enumerate() {
        name.declared = !surplus.contains(&i) && name.constant.is_none();
    }
    parser.vocabulary.closed = true;
    Ok(equations)
}
