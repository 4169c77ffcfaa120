//! Cutting a list of equations into statements.

use crate::error::Result;
use crate::text::lexer::{is_sign, operator};
use crate::text::radius::ball_length;
use crate::text::source::{
    Source, UNCLOSED, is_digits, is_fence, is_space, offset_in, split_bracket, split_digits,
    split_outside_brackets, trim, trim_start,
};
use crate::text::words::{is_word, names_in, split_name};

const AND_SIGN: &str = "∧";
const AND_SIGN_START: u8 = AND_SIGN.as_bytes()[0];

/// Where a line's comment starts: at `#`, at `//`, or at a `%` that starts the line.
///
/// A `//` that could be a division starts none, and is refused when its statement is parsed.
pub fn comment_start(line: &str) -> Option<usize> {
    if line.trim_start().starts_with('%') || is_fence(line) {
        return Some(0);
    }
    let hash = line.find('#');
    let code = &line[..hash.unwrap_or(line.len())];
    match code.split_once("//") {
        Some((before, after)) if !could_be_division(before, after) => Some(before.len()),
        _ => hash,
    }
}

fn could_be_division(before: &str, after: &str) -> bool {
    let follows_operand = trim(before).ends_with(|c: char| c.is_alphanumeric() || c == ')');
    let precedes_number = trim(after).starts_with(|c: char| c.is_ascii_digit() || c == '(');
    let is_tight = !before.ends_with(is_space) && !after.starts_with(is_space);
    let is_prose = names_in(after).any(is_word);
    follows_operand && (precedes_number && is_tight || (precedes_number || is_tight) && !is_prose)
}

/// What a line end means outside brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineEnds {
    Spaces,
    /// It ends a statement, unless an operator stands next to it.
    Separators,
}

/// What ends a statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// A comma with no space after it.
    TightComma,
    /// Any other comma, a semicolon, or an "and" such as `&&`.
    Mark,
    Line,
    Input,
}

pub struct Statement<'a> {
    pub text: &'a str,
    pub ending: Ending,
}

/// The statements of a list, which may be in brackets.
pub fn split<'a>(
    source: &Source<'a>,
    text: &'a str,
    lines: LineEnds,
) -> Result<Vec<Statement<'a>>> {
    let mut rest = trim(inside_list(source, trim(text))?);
    let mut statements = Vec::new();
    while !rest.is_empty() {
        let (text, after) = rest.split_at(statement_length(rest, lines));
        if text.is_empty() {
            return source.expected(
                &rest[..rest.chars().next().map_or(0, char::len_utf8)],
                "an equation",
            );
        }
        let after = trim_start(after);
        let after_mark = after.strip_prefix([',', ';']).or(after_and(after));
        rest = trim_start(after_mark.unwrap_or(after));
        let ending = match after_mark {
            Some(next) if after.starts_with(',') && next.len() == rest.len() => Ending::TightComma,
            Some(_) => Ending::Mark,
            None if rest.is_empty() => Ending::Input,
            None => Ending::Line,
        };
        let text = trim(text);
        statements.push(Statement { text, ending });
    }
    Ok(statements)
}

/// What follows the "and" of Mathematica, of SymPy or of print.
fn after_and(text: &str) -> Option<&str> {
    ["&&", "&", AND_SIGN]
        .iter()
        .find_map(|sign| text.strip_prefix(sign))
}

/// What is inside `[…]`, `{…}`, a tuple or `F = […]`, or else all the text.
fn inside_list<'a>(source: &Source<'a>, text: &'a str) -> Result<&'a str> {
    let after_name = trim_start(split_name(text).1);
    let assigned = after_name
        .strip_prefix('=')
        .or(after_name.strip_prefix(":="));
    let list = assigned.map_or(text, trim_start);
    let is_list = list.starts_with(['[', '{']) && ball_length(list).is_none();
    if !is_list && !is_tuple(text) {
        return Ok(text);
    }
    let Some((inside, after)) = split_bracket(list) else {
        return source.refuse(list, UNCLOSED);
    };
    let after = after.trim_start_matches(|c| is_space(c) || c == ';' || c == ':');
    if after.is_empty() {
        Ok(inside)
    } else if is_digits(inside) {
        // It is the label of the first equation.
        Ok(text)
    } else {
        source.expected(after, "the end of the input")
    }
}

/// Whether the whole text is a round bracket with a comma and a space in it.
fn is_tuple(text: &str) -> bool {
    let Some((inside, "")) = split_bracket(text).filter(|_| text.starts_with('(')) else {
        return false;
    };
    let items = split_outside_brackets(inside, b',');
    items[1..].iter().any(|item| item.starts_with(is_space))
}

fn statement_length(text: &str, lines: LineEnds) -> usize {
    let bytes = text.as_bytes();
    let mut depth = 0usize;
    let mut offset = 0;
    while let Some(&byte) = bytes.get(offset) {
        match byte {
            b'(' | b'[' => depth += 1,
            b')' | b']' => depth = depth.saturating_sub(1),
            b';' => break,
            b',' if depth == 0 => break,
            // One alone is SymPy's only after a bracket. Elsewhere it may align columns.
            b'&' if text[offset..].starts_with("&&") || text[..offset].ends_with(") ") => break,
            AND_SIGN_START if text[offset..].starts_with(AND_SIGN) => break,
            b'\n' if depth == 0 && lines == LineEnds::Separators => {
                let next = trim_start(&text[offset..]);
                if !goes_on(&text[..offset], next) {
                    break;
                }
                offset = offset_in(text, next);
                continue;
            }
            _ => {}
        }
        offset += 1;
    }
    offset
}

/// Whether a statement goes on after a line end: `- 1` continues it, and `-1` does not.
fn goes_on(statement: &str, next_line: &str) -> bool {
    if trim(statement).ends_with(|c| operator(c).is_some() || c == ':') {
        return true;
    }
    match next_line.strip_prefix(is_sign) {
        Some(after_sign) => after_sign.is_empty() || after_sign.starts_with(is_space),
        None => next_line.starts_with(|c| operator(c).is_some()),
    }
}

/// Refuses a comma between two digits, which could be a decimal mark, if what stands around it
/// makes no sense as two equations, or if `all_are_suspect`.
pub fn check_digit_commas(
    source: &Source<'_>,
    statements: &[Statement<'_>],
    all_are_suspect: bool,
) -> Result<()> {
    for (left, right) in statements.iter().zip(statements.iter().skip(1)) {
        let stem = left.text.trim_end_matches(|c: char| c.is_ascii_digit());
        let whole = &left.text[stem.len()..];
        let fraction = split_digits(right.text).0;
        let place = source.text_from(&left.text[left.text.len()..]);
        let is_tight = left.ending == Ending::TightComma && place.starts_with(',');
        // The digits of a name, of an exponent or of a fraction are no whole part.
        let is_other_digits = stem.ends_with(|c: char| c.is_alphabetic() || "_.^".contains(c));
        if !is_tight || whole.is_empty() || fraction.is_empty() || is_other_digits {
            continue;
        }
        let has_no_name = names_in(right.text).next().is_none();
        let adds_zero = whole == "0" && !stem.is_empty() && !trim(stem).ends_with('=');
        let is_padded = fraction.len() > 1 && fraction.starts_with('0');
        let mixes_forms = left.text.contains('=') != right.text.contains('=');
        let is_suspect =
            (has_no_name && right.text != "0") || adds_zero || is_padded || mixes_forms;
        if is_suspect || all_are_suspect {
            let message = "is this comma a decimal mark or a separator? \
                           write `.` for the one, or a space after the other";
            return source.refuse(place, message);
        }
    }
    Ok(())
}
