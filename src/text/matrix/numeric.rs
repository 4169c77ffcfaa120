//! A short cut for a text of numbers alone, as the largest files are: a line to a thread.
//!
//! It gives up at anything that the other steps might have to think about, and so agrees with them.

use crate::input::{Budget, Cell, Entry, Number, Row};
use crate::kernel::share;
use crate::text::numbers::{Decimal, push_words, starts_number};

/// The bytes that are worth a thread.
const BATCH: usize = 1 << 16;

/// The rows, if they are equally long, and one kind of separator stands between their numbers.
pub fn rows(text: &str) -> Option<Vec<Row>> {
    let lines = numbered_lines(text);
    let (first_line, _) = *lines.first()?;
    // A first cell such as `1.` may number its row.
    if let [b'0' | b'1', b'.', b' ' | b'\t' | b',', ..] = first_line.trim_start().as_bytes() {
        return None;
    }
    let separator = if first_line.contains(',') {
        b','
    } else if first_line.contains('\t') {
        b'\t'
    } else {
        b' '
    };
    let width = row(first_line, 0, separator, 0)?.cells.len();
    let rows = share(lines.len(), 1 + BATCH / first_line.len(), |index| {
        let (line, number) = lines[index];
        let row = row(line, number, separator, width.min(line.len()))?;
        (row.cells.len() == width).then_some(row)
    });
    rows.into_iter().collect()
}

/// The lines that are not empty.
fn numbered_lines(text: &str) -> Vec<(&str, usize)> {
    let ends = memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]);
    let mut lines = Vec::new();
    let mut start = 0;
    for (index, end) in ends.enumerate() {
        if end > start {
            lines.push((&text[start..end], index + 1));
        }
        start = end + 1;
    }
    lines
}

fn row(line: &str, number: usize, separator: u8, capacity: usize) -> Option<Row> {
    let bytes = line.as_bytes();
    let mut row = Row {
        cells: Vec::with_capacity(capacity),
        words: Vec::new(),
        line: number,
    };
    let mut start = skip_spaces(bytes, 0);
    loop {
        let end = start + push_cell(&mut row, &line[start..])?;
        start = skip_spaces(bytes, end);
        if separator == b' ' && start > end && start < bytes.len() {
            continue;
        }
        if bytes.get(start) == Some(&separator) {
            start = skip_spaces(bytes, start + 1);
        } else if start < bytes.len() {
            return None;
        }
        if start == bytes.len() {
            return Some(row);
        }
    }
}

#[inline(always)]
fn skip_spaces(bytes: &[u8], mut offset: usize) -> usize {
    while bytes.get(offset) == Some(&b' ') {
        offset += 1;
    }
    offset
}

/// Adds the number that starts `text` to the row, and returns its length.
#[inline(always)]
fn push_cell(row: &mut Row, text: &str) -> Option<usize> {
    let negative = text.as_bytes().first() == Some(&b'-');
    let unsigned = &text[usize::from(negative)..];
    if !starts_number(unsigned.as_bytes(), b'.') {
        return None;
    }
    let decimal = Decimal::scan(unsigned, b'.');
    if decimal.is_padded_group() {
        return None;
    }
    // Each kind has its own push: a cell that could be any would be put together in memory.
    if let Some(digits) = decimal.long_integer() {
        if row.words.is_empty() {
            // A word holds more than sixteen digits.
            row.words.reserve(text.len() / 16);
        }
        let start = u32::try_from(row.words.len()).ok()?;
        push_words(digits, &mut row.words);
        let words = start..u32::try_from(row.words.len()).ok()?;
        row.cells.push(Cell::Integer { negative, words });
    } else if let Some((mantissa, scale)) = decimal.short_value() {
        let mantissa = if negative { -mantissa } else { mantissa };
        let number = Number::Decimal(mantissa, scale);
        row.cells.push(Cell::Entry(Entry::Number(number)));
    } else {
        // Huge exponents are left to the reader that keeps one account for the whole text.
        let mut budget = Budget::NONE;
        let number = decimal.value(&mut budget).ok()?;
        let number = if negative { number.negated() } else { number };
        row.cells.push(Cell::Entry(Entry::Number(number)));
    }
    Some(usize::from(negative) + decimal.length)
}
