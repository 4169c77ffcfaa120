//! The cells of a row that has only spaces between them, and perhaps within them.
//!
//! An operator between single spaces joins (`2 + 5`), and a sign with a space only before it starts
//! a cell (`2 -5`).

use super::grid::{DOT, Dots};
use crate::error::Result;
use crate::text::lexer::{MINUS_SIGNS, is_sign, operator};
use crate::text::radius::ball_length;
use crate::text::source::{
    QUOTES, Source, between, is_digits, is_space, span, split_digits, trim_start,
};

/// The spaces that typesetters put between thousands.
const THIN_SPACES: [char; 2] = ['\u{202f}', '\u{2009}'];

pub fn cells<'a>(source: &Source<'_>, row: &'a str, dots: Dots) -> Result<Vec<&'a str>> {
    let words = words(row);
    let has_plain_spaces = row.contains(' ');
    let mut cells: Vec<&str> = Vec::new();
    for (index, &word) in words.iter().enumerate() {
        let Some(cell) = cells.last_mut() else {
            cells.push(word);
            continue;
        };
        let previous = words[index - 1];
        let gap = between(row, previous, word);
        if dots == Dots::Zeros && (previous == DOT || word == DOT) {
            cells.push(word);
        } else if is_joined(previous, word) {
            check_join(source, previous, gap, word)?;
            *cell = span(row, cell, word);
        } else if is_thousands_gap(previous, gap, word, has_plain_spaces) {
            let message = "is this a space between thousands, or between entries? \
                           remove the one, or make the other a plain space";
            return source.refuse(gap, message);
        } else {
            cells.push(word);
        }
    }
    Ok(cells)
}

/// The pieces between the spaces that are outside round brackets and quotation marks.
pub fn words(row: &str) -> Vec<&str> {
    let mut words = Vec::new();
    let mut rest = trim_start(row);
    while !rest.is_empty() {
        let (word, after) = rest.split_at(end_of_cell(rest, is_space));
        words.push(word);
        rest = trim_start(after);
    }
    words
}

/// The offset of the first separator outside round brackets, balls and the cell's quotation marks.
pub fn end_of_cell(text: &str, is_separator: impl Fn(char) -> bool) -> usize {
    let mut start = 0;
    if let Some(inside) = text.trim_start_matches(' ').strip_prefix(QUOTES)
        && let Some(length) = inside.find(QUOTES)
    {
        start = text.len() - inside.len() + length;
    }
    let mut depth = 0usize;
    let mut end_of_ball = 0;
    for (offset, c) in text[start..].char_indices() {
        match c {
            _ if offset < end_of_ball => {}
            '[' => end_of_ball = offset + ball_length(&text[start + offset..]).unwrap_or(0),
            '(' => depth += 1,
            ')' => depth = depth.saturating_sub(1),
            _ if depth == 0 && is_separator(c) => return start + offset,
            _ => {}
        }
    }
    text.len()
}

/// Splits `text` at the separators that are outside its cells, and trims nothing.
pub fn split_cells<'a>(mut text: &'a str, separators: &[char]) -> Vec<&'a str> {
    if is_simple(text) {
        return match separators {
            [only] => text.split(*only).collect(),
            _ => text.split(separators).collect(),
        };
    }
    let mut cells = Vec::new();
    loop {
        let (cell, rest) = text.split_at(end_of_cell(text, |c| separators.contains(&c)));
        cells.push(cell);
        match rest.strip_prefix(separators) {
            Some(rest) => text = rest,
            None => return cells,
        }
    }
}

/// Whether a text has nothing that could hide a separator, which is quick to tell.
fn is_simple(text: &str) -> bool {
    text.is_ascii() && memchr::memchr3(b'(', b'"', b'\'', text.as_bytes()).is_none()
}

fn is_operator(c: char) -> bool {
    operator(c).is_some()
}

pub fn is_lone_sign(word: &str) -> bool {
    word.strip_prefix(is_sign) == Some("")
}

/// Whether two words in a row belong to one cell.
pub fn is_joined(left: &str, right: &str) -> bool {
    let needs_left_operand = right.starts_with(|c| is_operator(c) && !is_sign(c));
    left.ends_with(is_operator)
        || needs_left_operand
        || is_lone_sign(right)
        || is_pari_exponent(left, right)
}

/// PARI prints `1.5 E-8`.
fn is_pari_exponent(left: &str, right: &str) -> bool {
    let exponent = right.strip_prefix('E').unwrap_or_default();
    let digits = split_digits(exponent.trim_start_matches('-')).0;
    !digits.is_empty() && left.contains('.')
}

/// Refuses an operator that may as well be a cell of its own, or the end of one.
fn check_join(source: &Source<'_>, left: &str, gap: &str, right: &str) -> Result<()> {
    if left.ends_with(MINUS_SIGNS) && !is_lone_sign(left) {
        let message = "is this minus the sign of the number, or a subtraction? \
                       put it before the one, or between spaces for the other";
        return source.refuse(left, message);
    }
    let is_wide = gap.contains('\t') || (gap.chars().count() > 1 && !gap.contains('\n'));
    // Octave aligns imaginary parts, as in `1 +  2i`.
    let is_imaginary_part = is_lone_sign(left) && right.ends_with(['i', 'j']);
    if is_wide && !is_imaginary_part {
        let place = if left.ends_with(is_operator) {
            left
        } else {
            right
        };
        let message = "is this an operator, or does it stand for an entry? \
                       write single spaces around the one, or a number for the other";
        return source.refuse(place, message);
    }
    Ok(())
}

/// Whether a space of a special kind stands where it would in `1 000`.
fn is_thousands_gap(left: &str, gap: &str, right: &str, has_plain_spaces: bool) -> bool {
    let is_special = gap.contains(THIN_SPACES) || (gap == "\u{a0}" && has_plain_spaces);
    is_special && could_be_one_number(left, right)
}

/// Whether two cells could be the start of a number and its next three digits.
pub fn could_be_one_number(left: &str, right: &str) -> bool {
    let leading = left.trim_start_matches(is_sign);
    is_digits(leading) && leading.len() <= 3 && split_digits(right).0.len() == 3
}
