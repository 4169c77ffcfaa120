//! The tokens of one expression.

use super::numbers::{Decimal, starts_number};
use super::radius::{ball_length, require_no_sign};
use super::scope::{Scope, Subject};
use super::source::{
    first_line, is_space, offset_in, quote, split_bracket, split_digits, split_while, trim_start,
};
use super::words::{is_greek_letter, split_variable, starts_name};
use crate::error::Result;
use crate::input::Number;

#[derive(Clone, Debug)]
pub enum Kind {
    Number(Number),
    Name,
    /// A number with its radius, and their brackets.
    Ball,
    /// An exponent written high, such as ².
    Superscript(i64),
    /// An operator, a bracket or a comma, as its ASCII form.
    Mark(char),
    /// LaTeX's `\frac`.
    Fraction,
    /// `sqrt(` or `Sqrt[`, with the bracket that is to close it.
    RootCall(char),
    /// `√` or `\sqrt`.
    RootSign,
    End,
}

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    /// The space before it.
    pub gap: &'a str,
}

impl Token<'_> {
    pub fn is(&self, mark: char) -> bool {
        matches!(self.kind, Kind::Mark(own) if own == mark)
    }
}

/// How an expression is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Plain,
    /// As plain, but `1,5` is 3/2.
    DecimalComma,
    /// Braces group, and `xy` is a product.
    Latex,
}

pub const MINUS_SIGNS: [char; 5] = ['-', '−', '–', '‐', '‑'];
pub const MATHEMATICA_PI: &str = "\\[Pi]";
const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// The ASCII form of an arithmetic operator.
pub fn operator(c: char) -> Option<char> {
    match c {
        '+' | '*' | '/' | '^' | '=' | '≠' => Some(c),
        '·' | '⋅' | '×' | '∙' | '∗' => Some('*'),
        '÷' | '⁄' | '∕' => Some('/'),
        _ => MINUS_SIGNS.contains(&c).then_some('-'),
    }
}

pub fn is_sign(c: char) -> bool {
    matches!(operator(c), Some('+' | '-'))
}

/// A cursor on the tokens of a piece of text.
pub struct Lexer<'a> {
    pub token: Token<'a>,
    /// What follows the token.
    pub rest: &'a str,
    /// The token before it if that is a number, and else empty.
    pub number_before: &'a str,
    pub notation: Notation,
}

impl<'a> Lexer<'a> {
    pub fn new(scope: &mut Scope<'_>, text: &'a str, notation: Notation) -> Result<Self> {
        let token = Token {
            kind: Kind::End,
            text: &text[..0],
            gap: &text[..0],
        };
        let mut lexer = Self {
            token,
            rest: text,
            number_before: "",
            notation,
        };
        lexer.advance(scope)?;
        Ok(lexer)
    }

    /// Moves on, and returns the token that was current.
    pub fn advance(&mut self, scope: &mut Scope<'_>) -> Result<Token<'a>> {
        let (gap, text) = match self.notation {
            Notation::Latex => split_latex_space(self.rest),
            _ => split_while(self.rest, is_space),
        };
        let (kind, length) = scan(scope, text, self.notation)?;
        let (text, rest) = text.split_at(length);
        self.rest = rest;
        self.number_before = match self.token.kind {
            Kind::Number(_) => self.token.text,
            _ => "",
        };
        let next = Token { kind, text, gap };
        Ok(std::mem::replace(&mut self.token, next))
    }

    /// Moves past `mark` if it is at hand, and says whether it was.
    pub fn accept(&mut self, scope: &mut Scope<'_>, mark: char) -> Result<bool> {
        let is_at_hand = self.token.is(mark);
        if is_at_hand {
            self.advance(scope)?;
        }
        Ok(is_at_hand)
    }

    pub fn expect(&mut self, scope: &mut Scope<'_>, mark: char) -> Result<()> {
        if self.accept(scope, mark)? {
            return Ok(());
        }
        scope.source.expected(self.token.text, &format!("`{mark}`"))
    }
}

/// The kind and the length of the token that starts `text`.
fn scan(scope: &mut Scope<'_>, text: &str, notation: Notation) -> Result<(Kind, usize)> {
    let Some(first) = text.chars().next() else {
        return Ok((Kind::End, 0));
    };
    let decimal_mark = match notation {
        Notation::DecimalComma if split_digits(text).1.starts_with(',') => b',',
        _ => b'.',
    };
    if starts_number(text.as_bytes(), decimal_mark) {
        return number(scope, text, decimal_mark, notation);
    }
    if let Some(length) = ball_length(text) {
        return Ok((Kind::Ball, length));
    }
    require_no_sign(scope, text)?;
    if let Some(token) = root(text) {
        return Ok(token);
    }
    if notation == Notation::Latex
        && let Some(token) = latex_token(text, first)
    {
        return Ok(token);
    }
    if let Some(rest) = text.strip_prefix(MATHEMATICA_PI) {
        return Ok((Kind::Name, text.len() - rest.len()));
    }
    if let Some(length) = numpy_scalar(text) {
        return Ok((Kind::Mark('('), length));
    }
    if notation != Notation::Latex && starts_name(first) {
        return Ok((Kind::Name, split_variable(text).0.len()));
    }
    if let Some(token) = mark(scope, text, first).or_else(|| superscript(text)) {
        return Ok(token);
    }
    scope.source.refuse(text, objection(scope, text, first))
}

/// An operator, a bracket or a comma.
fn mark(scope: &Scope<'_>, text: &str, first: char) -> Option<(Kind, usize)> {
    let (mark, length) = match text.as_bytes() {
        [b'*', b'*', ..] => ('^', 2),
        [b'=', b'=', ..] => ('=', 2),
        // The second is Maple's, and the third MATLAB's.
        [b'!', b'=', ..] | [b'<', b'>', ..] | [b'~', b'=', ..] => ('≠', 2),
        // On numbers, the entrywise operators of MATLAB and Julia are the usual ones.
        [b'.', mark @ (b'*' | b'/' | b'^'), ..] => (char::from(*mark), 2),
        [b'/', b'/', ..] => is_julia_fraction(scope, text).then_some(('/', 2))?,
        // Programs print `x--1`, but a longer dash is a rule or starts a comment.
        [b'-', b'-', b'-' | b' ', ..] => return None,
        [b'(' | b')' | b']' | b',', ..] => (first, 1),
        _ => (operator(first)?, first.len_utf8()),
    };
    Some((Kind::Mark(mark), length))
}

/// Whether the `//` that starts `text` can be no comment: in a matrix, or as in `(1//2)`.
fn is_julia_fraction(scope: &Scope<'_>, text: &str) -> bool {
    let before = &scope.source.text[..offset_in(scope.source.text, text)];
    let before_digits = before.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_opened = before_digits.trim_end_matches('-').ends_with('(');
    let is_closed = split_digits(&text[2..]).1.starts_with(')');
    scope.subject == Subject::Matrix || (is_opened && is_closed)
}

/// Why no token starts `text`.
fn objection(scope: &Scope<'_>, text: &str, first: char) -> String {
    let before = &scope.source.text[..offset_in(scope.source.text, text)];
    let line = first_line(scope.source.text_from(text)).0;
    let command = split_command(text).map(|(command, _)| command);
    let is_inequality =
        is_inequality(scope, text) || matches!(command, Some("le" | "leq" | "ge" | "geq"));
    let is_drawing = ('⎛'..='⎭').contains(&first) || ('─'..='╿').contains(&first);
    let message = if text.starts_with("//") {
        "is this `//` a division or a comment? write a fraction with `/`, or a comment after `#`"
    } else if text.starts_with("--") {
        "is this dash a sign? write one `-`, or a comment after `#`"
    } else if declares_ring(before, line) {
        "a ring or an ideal of Magma or Sage is not read; give only the polynomials"
    } else if is_inequality && scope.subject == Subject::System {
        "an inequality is a statement of its own, with `<`, `<=`, `>` or `>=` between its sides"
    } else if command == Some("sqrt") || "∛∜".contains(first) {
        "only square roots are read; for an n-th root of f, add an unknown s and s^n = f"
    } else if is_drawing || text.starts_with("\\/") {
        "this is drawn over several lines; print each formula on one, as SymPy's `print` does"
    } else {
        let length = command.map_or(first.len_utf8(), |command| 1 + command.len());
        return format!("{} has no meaning here", quote(&text[..length]));
    };
    message.to_owned()
}

/// Whether `text` starts with a sign of inequality.
pub fn is_inequality(scope: &Scope<'_>, text: &str) -> bool {
    let before = &scope.source.text[..offset_in(scope.source.text, text)];
    let line = first_line(scope.source.text_from(text)).0;
    // A prompt, an arrow and an angle bracket have no left side.
    let has_left_side = (before.trim_end_matches([' ', '\t', '&']))
        .ends_with(|c: char| c.is_alphanumeric() || ".)]}".contains(c));
    let is_angle = text.starts_with(['<', '>']) && !text.starts_with("<>");
    text.starts_with(['≤', '≥']) || (is_angle && has_left_side && !declares_ring(before, line))
}

/// Whether the rest of a `line` is that of `R.<x, y> =`, `P<x, y> :=` or `ideal<P | …>`.
fn declares_ring(before: &str, line: &str) -> bool {
    let after_names = line.split_once('>').map_or("", |(_, after)| after);
    let is_of_magma = before.ends_with("ideal") || trim_start(after_names).starts_with(":=");
    line.starts_with(".<") || (line.starts_with('<') && is_of_magma)
}

fn number(
    scope: &mut Scope<'_>,
    text: &str,
    decimal_mark: u8,
    notation: Notation,
) -> Result<(Kind, usize)> {
    let source = scope.source;
    let mut decimal = Decimal::scan(text, decimal_mark);
    let (written, rest) = text.split_at(decimal.length);
    // Mathematica prints `1.5*^-8`, and PARI `1.5 E-8`.
    let has_other_exponent = match rest.as_bytes() {
        [b'*', b'^', ..] => true,
        [b' ', b'E', ..] => scope.subject == Subject::Matrix && written.contains('.'),
        _ => false,
    };
    if has_other_exponent && !written.contains(['e', 'E']) {
        decimal.scan_exponent(text, 2);
    }
    let rest = &text[decimal.length..];
    let has_second_mark = starts_number(rest.as_bytes(), b'.')
        || (notation == Notation::DecimalComma && starts_number(rest.as_bytes(), b','));
    if has_second_mark {
        let message = "this number has two decimal marks; write it with no separator for thousands";
        return source.refuse(text, message);
    }
    let value = source.locate(text, decimal.value(&mut scope.budget))?;
    Ok((Kind::Number(value), decimal.length))
}

/// The length of the `np.float64(` that NumPy prints before a number in a list.
fn numpy_scalar(text: &str) -> Option<usize> {
    let (kind, rest) = split_while(text.strip_prefix("np.")?, char::is_alphabetic);
    let inside = split_digits(rest).1.strip_prefix('(')?;
    let is_integer = split_digits(inside.trim_start_matches('-'))
        .1
        .starts_with(')');
    let keeps_value = matches!(kind, "float" | "complex") || (kind == "int" && is_integer);
    keeps_value.then_some(text.len() - inside.len())
}

/// The token that starts a square root.
fn root(text: &str) -> Option<(Kind, usize)> {
    if text.starts_with('√') {
        return Some((Kind::RootSign, '√'.len_utf8()));
    }
    let (name, rest) = text.split_at_checked("sqrt".len())?;
    if !name.eq_ignore_ascii_case("sqrt") {
        return None;
    }
    let rest = rest.trim_start_matches(' ');
    let closing = match rest.chars().next()? {
        '(' => ')',
        '[' => ']',
        _ => return None,
    };
    Some((Kind::RootCall(closing), text.len() - rest.len() + 1))
}

fn superscript(text: &str) -> Option<(Kind, usize)> {
    let (sign, unsigned) = match text.strip_prefix('⁻') {
        Some(unsigned) => (-1, unsigned),
        None => (1, text),
    };
    let (digits, rest) = split_while(unsigned, |c| SUPERSCRIPTS.contains(&c));
    if digits.is_empty() {
        return None;
    }
    let mut value = 0i64;
    for digit in digits.chars() {
        let digit = SUPERSCRIPTS.iter().position(|&known| known == digit)?;
        value = value.saturating_mul(10).saturating_add(digit as i64);
    }
    Some((Kind::Superscript(sign * value), text.len() - rest.len()))
}

/// The space at the start of LaTeX, with the commands that only place or size things, and the rest.
pub fn split_latex_space(text: &str) -> (&str, &str) {
    const SPACES: [&str; 7] = ["\\,", "\\;", "\\:", "\\!", "\\ ", "~", "&"];
    const COMMANDS: [&str; 5] = ["left", "right", "quad", "qquad", "displaystyle"];
    let mut rest = text;
    loop {
        rest = split_while(rest, is_space).1;
        if let Some(after) = SPACES.iter().find_map(|space| rest.strip_prefix(space)) {
            rest = after;
        } else if let Some((command, after)) = split_command(rest)
            && COMMANDS.contains(&command)
        {
            rest = after;
        } else {
            return text.split_at(text.len() - rest.len());
        }
    }
}

/// The name of the LaTeX command that starts `text`, and the rest.
pub fn split_command(text: &str) -> Option<(&str, &str)> {
    let after_backslash = text.strip_prefix('\\')?;
    Some(split_while(after_backslash, |c| c.is_ascii_alphabetic()))
}

/// The tokens that LaTeX writes in its own way.
fn latex_token(text: &str, first: char) -> Option<(Kind, usize)> {
    let (kind, rest) = match split_command(text) {
        Some(("cdot" | "times", rest)) => (Kind::Mark('*'), rest),
        Some(("sqrt", rest)) if !trim_start(rest).starts_with('[') => (Kind::RootSign, rest),
        Some(("neq" | "ne", rest)) => (Kind::Mark('≠'), rest),
        Some(("not", rest)) => (Kind::Mark('≠'), trim_start(rest).strip_prefix('=')?),
        Some(("frac" | "dfrac" | "tfrac", rest)) => (Kind::Fraction, rest),
        Some((letter, rest)) if is_greek_letter(letter) => (Kind::Name, skip_subscript(rest)),
        None if first.is_alphabetic() => (Kind::Name, skip_subscript(&text[first.len_utf8()..])),
        None if first == '{' => (Kind::Mark('('), &text[1..]),
        None if first == '}' => (Kind::Mark(')'), &text[1..]),
        _ => return None,
    };
    Some((kind, text.len() - rest.len()))
}

/// What follows the `_1` or `_{12}` at the start of `text`, if there is one.
fn skip_subscript(text: &str) -> &str {
    let Some(subscript) = text.strip_prefix('_') else {
        return text;
    };
    if subscript.starts_with(|c: char| c.is_ascii_alphanumeric()) {
        return &subscript[1..];
    }
    match split_bracket(subscript) {
        Some((index, rest)) if index.chars().all(char::is_alphanumeric) => rest,
        _ => text,
    }
}
