//! From cells to entries. Each cell is parsed by itself, after a look at what else it could mean.

use super::frame::is_error_cell;
use super::grid::{DOT, Dots, Grid, Separator};
use super::spaces::{could_be_one_number, is_joined, is_lone_sign, words};
use crate::error::{ErrorKind, Result};
use crate::input::{Cell, Entry, Number, Row};
use crate::text::lexer::{MINUS_SIGNS, Notation, is_sign};
use crate::text::numbers::{Decimal, plain_number};
use crate::text::parser::parse;
use crate::text::radius::{ball, is_bare_ball};
use crate::text::scope::Scope;
use crate::text::source::{Source, between, is_digits, is_space, quote, split_digits, unquote};
use crate::text::words::is_missing_value;

const CALLS_WITH_COMMAS: [&str; 3] = ["Mod(", "Fraction(", "Rational("];

pub fn parse_rows<'a>(scope: &mut Scope<'a>, grid: &Grid<'a>) -> Result<Vec<Row>> {
    let source = scope.source;
    check_padding(source, grid)?;
    check_decimal_marks(source, grid)?;
    let width = grid.width();
    let mut rows = Vec::with_capacity(grid.rows.len());
    for row in &grid.rows {
        let start = row.cells.first().unwrap_or(&row.text);
        let line = source.position(start).line;
        let mut cells = Vec::with_capacity(row.cells.len());
        for cell in &row.cells {
            cells.push(Cell::Entry(entry(scope, cell, grid)?));
        }
        if cells.len() != width {
            let message = format!(
                "this row has {} entries and the first has {width}",
                cells.len()
            );
            return Err(source.error(ErrorKind::Shape, start, message));
        }
        let words = Vec::new();
        rows.push(Row { cells, words, line });
    }
    Ok(rows)
}

fn entry<'a>(scope: &mut Scope<'a>, cell: &'a str, grid: &Grid<'_>) -> Result<Entry> {
    let source = scope.source;
    let text = unquote(cell).unwrap_or(cell);
    // Most cells are a number and nothing else.
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let number = plain_number(unsigned, text.starts_with('-'), &mut scope.budget);
    if let Some(number) = source.locate(text, number)? {
        return Ok(Entry::Number(number));
    }
    if text == DOT && grid.dots == Dots::Zeros {
        return Ok(Entry::Number(Number::Decimal(0, 0)));
    }
    if is_bare_ball(text) {
        return Ok(ball(scope, text)?.into());
    }
    if let Some(message) = objection(text) {
        return source.refuse(text, message);
    }
    let notation = if grid.separator == Separator::Ampersand {
        Notation::Latex
    } else if has_decimal_comma(text) && (text != cell || allows_decimal_commas(grid)) {
        Notation::DecimalComma
    } else {
        Notation::Plain
    };
    // Cells between spaces were cut by the same rules.
    let has_free_spaces = matches!(
        grid.separator,
        Separator::Space | Separator::CommaInBraces | Separator::Ampersand
    );
    if !has_free_spaces && text == cell {
        check_spaces(source, text)?;
    }
    Ok(parse(scope, text, notation)?.into())
}

/// Why a cell is not the expression that it may look like.
fn objection(text: &str) -> Option<&'static str> {
    if text.is_empty() {
        Some("an entry is missing here; write 0 if it is zero")
    } else if text.starts_with("##") || is_error_cell(text) {
        Some("this is a spreadsheet's error value; put a number in its place")
    } else if is_lone_sign(text) {
        Some("a sign alone is no entry; write 0 if it is zero")
    } else if is_missing_value(text.trim_start_matches(is_sign)) {
        Some("this stands for no number; put one in its place")
    } else if text.ends_with(MINUS_SIGNS) {
        Some("this entry ends with a minus; write a sign before its number")
    } else if has_touching_decimals(text) {
        Some("is this a difference, or two entries that touch? write spaces")
    } else if is_bracketed_number(text) {
        Some("in some spreadsheets a number in brackets is negative; write a sign, and no brackets")
    } else if is_date(text) {
        Some("this looks like a date; remove it, or put spaces around the operators of a formula")
    } else if text.ends_with(" *") {
        Some("a factor for the whole matrix is not read; multiply the entries by it")
    } else if text.contains("...") || text.contains(['…', '⋮', '⋱', '⋯']) {
        Some("entries are left out here; print the whole matrix")
    } else {
        None
    }
}

/// Columns of a fixed width may leave no space before a sign, as in `1.25-3.50`.
fn has_touching_decimals(text: &str) -> bool {
    let unsigned = text.trim_start_matches('-');
    let (first, rest) = unsigned.split_at(Decimal::scan(unsigned, b'.').length);
    let Some(second) = rest.strip_prefix('-') else {
        return false;
    };
    let (second, rest) = second.split_at(Decimal::scan(second, b'.').length);
    first.contains('.') && second.contains('.') && (rest.is_empty() || rest.starts_with('-'))
}

fn is_bracketed_number(text: &str) -> bool {
    let inside = text
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'));
    inside.is_some_and(|inside| inside.split(['.', ',']).all(is_digits))
}

/// `2020-01-31`, `1/31/20`, `2020-01` or `01/31`.
fn is_date(text: &str) -> bool {
    let Some(mark @ ('-' | '/')) = split_digits(text).1.chars().next() else {
        return false;
    };
    let parts: Vec<&str> = text.split(mark).take(4).collect();
    if !parts.iter().all(|part| is_digits(part) && part.len() <= 4) {
        return false;
    }
    let is_padded = parts
        .iter()
        .any(|part| part.len() == 2 && part.starts_with('0'));
    match parts[..] {
        [first, _, last] => is_padded || first.len() == 4 || last.len() >= 2,
        [first, last] => is_padded || (mark == '-' && first.len() == 4 && last.len() == 2),
        _ => false,
    }
}

/// Refuses a cell that would be several if spaces were the separators.
fn check_spaces(source: &Source<'_>, cell: &str) -> Result<()> {
    if !cell.contains(is_space) {
        return Ok(());
    }
    for pair in words(cell).windows(2) {
        let [left, right] = [pair[0], pair[1]];
        let follows_number = left.ends_with(|c: char| c.is_ascii_digit() || c == '.');
        let is_imaginary = follows_number && right == "I";
        // NumPy's `1. +2.j`.
        let is_aligned_part = right.starts_with(is_sign) && right.ends_with('j');
        if is_joined(left, right) || is_imaginary || (is_aligned_part && left.contains('.')) {
            continue;
        }
        let message = if could_be_one_number(left, right) {
            "is this one number or two? write no space between thousands"
        } else {
            "this row separates its entries with both spaces and marks; \
             use one kind, `.` in decimals and `*` in products"
        };
        return source.refuse(right, message);
    }
    Ok(())
}

fn allows_decimal_commas(grid: &Grid<'_>) -> bool {
    matches!(grid.separator, Separator::Semicolon | Separator::Tab)
}

fn has_decimal_comma(text: &str) -> bool {
    text.contains(',')
        && !CALLS_WITH_COMMAS.iter().any(|call| text.contains(call))
        && !text.starts_with('(')
}

/// Whether a cell is such as `12,345`, with this mark.
fn could_have_thousands(text: &str, mark: char) -> bool {
    text.split_once(mark).is_some_and(|(left, right)| {
        let is_below_one = left.trim_start_matches(is_sign).starts_with('0');
        could_be_one_number(left, right) && is_digits(right) && !is_below_one
    })
}

/// Refuses a mark that could be a decimal one as well as one between thousands.
fn check_decimal_marks(source: &Source<'_>, grid: &Grid<'_>) -> Result<()> {
    let texts = grid.cells().map(|cell| unquote(cell).unwrap_or(cell));
    let texts: Vec<&str> = texts
        .filter(|text| text.bytes().any(|byte| byte == b',' || byte == b'.'))
        .collect();
    let Some(with_comma) = texts.iter().find(|text| has_decimal_comma(text)) else {
        return Ok(());
    };
    if grid.width() == 1 && grid.separator != Separator::Semicolon {
        let message = "is this comma a decimal mark or a separator? \
                       write `.` for the one, or remove the quotation marks for the other";
        return source.refuse(with_comma, message);
    }
    let has_points = texts.iter().any(|text| text.contains('.'));
    let is_comma_decimal = grid.separator == Separator::Semicolon && !has_points;
    for text in texts {
        let has_doubtful_comma = !is_comma_decimal && could_have_thousands(text, ',');
        if has_doubtful_comma || could_have_thousands(text, '.') {
            let message = format!(
                "is the mark in {} a decimal one, or between thousands? \
                 write decimals with `.`, and nothing between thousands",
                quote(text)
            );
            return source.refuse(text, message);
        }
    }
    Ok(())
}

/// Refuses `1,050` and `1 050` as two entries, unless other numbers are padded with zeros too.
fn check_padding(source: &Source<'_>, grid: &Grid<'_>) -> Result<()> {
    let mut first_group = None;
    for row in &grid.rows {
        for (index, cell) in row.cells.iter().enumerate() {
            let digits = split_digits(cell.trim_start_matches('-')).0;
            if digits.len() < 2 || !digits.starts_with('0') {
                continue;
            }
            let is_group = row.cells[..index].last().is_some_and(|previous| {
                let gap = between(source.text, previous, cell);
                could_be_one_number(previous, cell) && matches!(gap, " " | "\u{a0}" | ",")
            });
            if !is_group {
                return Ok(());
            }
            first_group.get_or_insert(*cell);
        }
    }
    match first_group {
        Some(cell) => source.refuse(
            cell,
            "is this an entry, or the end of the number before it? \
             write no leading zeros, and nothing between thousands",
        ),
        None => Ok(()),
    }
}
