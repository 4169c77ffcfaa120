//! Tokens.

use super::numbers::{number, starts_number};
use crate::error::{Error, ErrorKind, Position, Result};
use crate::exact::{Budget, Number};

#[derive(Clone, Debug)]
pub enum Kind<'a> {
    Number(Number),
    Name(&'a str),
    /// An exponent written high, such as ².
    Superscript(i64),
    /// An operator, a bracket, a separator, a quote or a line end, as its ASCII form.
    Mark(char),
    End,
}

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub kind: Kind<'a>,
    pub start: usize,
    /// Whether a space comes just before it.
    pub spaced: bool,
}

impl Token<'_> {
    #[inline]
    pub fn mark(&self) -> Option<char> {
        if let Kind::Mark(mark) = self.kind {
            Some(mark)
        } else {
            None
        }
    }

    #[inline]
    pub fn is(&self, mark: char) -> bool {
        self.mark() == Some(mark)
    }

    pub fn is_end(&self) -> bool {
        matches!(self.kind, Kind::End)
    }

    pub fn name(&self) -> Option<&str> {
        if let Kind::Name(name) = self.kind {
            Some(name)
        } else {
            None
        }
    }

    pub fn integer(&self) -> Option<u64> {
        if let Kind::Number(Number::Decimal(value, 0)) = self.kind {
            Some(value as u64)
        } else {
            None
        }
    }
}

/// The format that is being read, where tokens differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    System,
    /// `x(1)` is a name.
    Singular,
    /// `//` is Julia's division, and the frame that nalgebra prints is space.
    Matrix {
        decimal_comma: bool,
    },
}

#[derive(Clone, Debug)]
pub struct Lexer<'a> {
    pub text: &'a str,
    pub at: usize,
    pub dialect: Dialect,
    pub budget: Budget,
    /// The last offset whose position was worked out, so that counting lines stays linear.
    landmark: (usize, Position),
}

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, dialect: Dialect) -> Self {
        Self {
            text,
            at: 0,
            dialect,
            budget: Budget::for_text(text.len()),
            landmark: (0, Position { line: 1, column: 1 }),
        }
    }

    pub fn position(&mut self, offset: usize) -> Position {
        let (from, Position { line, column }) = if self.landmark.0 <= offset {
            self.landmark
        } else {
            (0, Position { line: 1, column: 1 })
        };
        let between = &self.text[from..offset];
        let position = match between.rsplit_once('\n') {
            Some((above, last)) => Position {
                line: line + 1 + above.bytes().filter(|&byte| byte == b'\n').count(),
                column: 1 + last.chars().count(),
            },
            None => Position {
                line,
                column: column + between.chars().count(),
            },
        };
        self.landmark = (offset, position);
        position
    }

    pub fn syntax(&mut self, offset: usize, message: impl Into<String>) -> Error {
        ErrorKind::Syntax.because(message).at(self.position(offset))
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn skip_line(&mut self) {
        self.at += self.rest().find('\n').unwrap_or(self.rest().len());
    }

    fn take_while(&mut self, keep: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !keep(c)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    /// Whether a space, or the end of the line, comes next.
    pub fn space_follows(&self) -> bool {
        self.rest().chars().next().is_none_or(char::is_whitespace)
    }

    fn skip_space(&mut self) -> Result<()> {
        let in_matrix = matches!(self.dialect, Dialect::Matrix { .. });
        loop {
            match &self.text.as_bytes()[self.at..] {
                [b' ' | b'\t' | 0x0b | 0x0c | 0x1a, ..] => self.at += 1,
                [b'#', ..] if in_matrix && is_error_cell(self.rest()) => {
                    return Err(self.syntax(
                        self.at,
                        "this is a spreadsheet's error value; put a number in its place",
                    ));
                }
                [b'#', ..] => self.skip_line(),
                [b'/', b'/', after @ ..] if !in_matrix => {
                    if self.text[..self.at].ends_with(|c: char| c.is_ascii_digit())
                        && after.first().is_some_and(u8::is_ascii_digit)
                    {
                        return Err(self.syntax(
                            self.at,
                            "`//` starts a comment; write a fraction with one `/`, or put a space before the comment",
                        ));
                    }
                    self.skip_line();
                }
                [b'/', b'*', ..] if self.dialect == Dialect::Singular => {
                    self.at += self
                        .rest()
                        .find("*/")
                        .map_or(self.rest().len(), |end| end + 2)
                }
                [0x80..=0xff, ..] => {
                    let is_space = |c: char| {
                        c.is_whitespace()
                            || "\u{feff}\u{200b}\u{2060}".contains(c)
                            || (in_matrix && "│┌┐└┘".contains(c))
                    };
                    if self.take_while(|c| !c.is_ascii() && is_space(c)).is_empty() {
                        return Ok(());
                    }
                }
                _ => return Ok(()),
            }
        }
    }

    fn name(&mut self) -> &'a str {
        let start = self.at;
        self.take_while(|c| {
            c.is_ascii_alphanumeric()
                || c == '_'
                || (!c.is_ascii() && (c.is_alphabetic() || ('₀'..='₉').contains(&c)))
        });
        let (open, close) = if self.dialect == Dialect::Singular {
            ('(', ')')
        } else {
            ('[', ']')
        };
        while let Some(inside) = self.rest().strip_prefix(open) {
            let length = inside
                .find(|c: char| !c.is_ascii_digit() && (c != ',' || open == '('))
                .unwrap_or(0);
            if length == 0 || !inside[length..].starts_with(close) {
                break;
            }
            self.at += length + 2;
        }
        &self.text[start..self.at]
    }

    fn superscript(&mut self) -> Result<i64> {
        let (start, negative) = (self.at, !self.take_while(|c| c == '⁻').is_empty());
        let digits = self
            .take_while(|c| SUPERSCRIPTS.contains(c))
            .chars()
            .filter_map(|c| SUPERSCRIPTS.chars().position(|digit| digit == c));
        match digits
            .map(|digit| digit as i64)
            .reduce(|value, digit| value.saturating_mul(10).saturating_add(digit))
        {
            Some(value) => Ok(if negative { -value } else { value }),
            None => Err(self.syntax(start, "a digit is missing after `⁻`")),
        }
    }

    pub fn next(&mut self) -> Result<Token<'a>> {
        let before = self.at;
        self.skip_space()?;
        let (start, rest) = (self.at, self.rest());
        let token = |kind| {
            Ok(Token {
                kind,
                start,
                spaced: start > before,
            })
        };
        let decimal_comma = self.dialect
            == Dialect::Matrix {
                decimal_comma: true,
            };
        let Some(first) = rest.chars().next() else {
            return token(Kind::End);
        };
        if starts_number(rest.as_bytes(), b'.')
            || (decimal_comma && starts_number(rest.as_bytes(), b','))
        {
            let whole = rest.bytes().take_while(u8::is_ascii_digit).count();
            let mark = if decimal_comma && rest.as_bytes().get(whole) == Some(&b',') {
                b','
            } else {
                b'.'
            };
            let value = number(self.text, &mut self.at, mark, &mut self.budget)
                .map_err(|error| error.at(self.position(start)))?;
            return match self.rest().as_bytes() {
                [b'.', digit, ..] | [b',', digit, ..]
                    if digit.is_ascii_digit() && (decimal_comma || self.rest().starts_with('.')) =>
                {
                    Err(self
                        .syntax(start, "this number has two decimal marks; write it with no separator for thousands"))
                }
                [b'd' | b'D', b'+' | b'-', b'0'..=b'9', b'0'..=b'9', ..] if self.text[start..self.at].contains('.') => {
                    Err(self.syntax(self.at, "write an exponent with `e`, or a product with `*`"))
                }
                _ => token(Kind::Number(value)),
            };
        }
        let (mark, length) = match (first, rest.as_bytes()) {
            (_, [b'*', b'*', ..]) => ('^', 2),
            (_, [b'=', b'=', ..]) => ('=', 2),
            (_, [b'/', b'/', ..]) => ('/', 2),
            (
                '+' | '-' | '*' | '/' | '^' | '=' | '(' | ')' | '[' | ']' | ',' | ';' | '"' | '\n',
                _,
            ) => (first, 1),
            ('{', _) => ('[', 1),
            ('}', _) => (']', 1),
            ('\'' | '“' | '”', _) => ('"', first.len_utf8()),
            ('−' | '–' | '‐' | '‑', _) => ('-', first.len_utf8()),
            ('·' | '⋅' | '×' | '∙' | '∗', _) => ('*', first.len_utf8()),
            _ if first == '⁻' || (!first.is_ascii() && SUPERSCRIPTS.contains(first)) => {
                return token(Kind::Superscript(self.superscript()?));
            }
            _ if first.is_alphabetic() || first == '_' => return token(Kind::Name(self.name())),
            _ => {
                return Err(self.syntax(
                    start,
                    format!("`{}` has no meaning here", first.escape_debug()),
                ));
            }
        };
        self.at += length;
        token(Kind::Mark(mark))
    }
}

/// Whether the text starts with a cell such as `#N/A` or `#DIV/0!`, which as a comment would take its row along.
pub fn is_error_cell(text: &str) -> bool {
    let Some(rest) = text.strip_prefix('#') else {
        return false;
    };
    let after = rest.trim_start_matches(|c: char| c.is_uppercase() || "/0_¡¿".contains(c));
    match &rest[..rest.len() - after.len()] {
        "" => false,
        "N/A" | "N/D" | "N/B" | "NV" => !after.starts_with(char::is_alphanumeric),
        _ => after.starts_with(['!', '?']),
    }
}
