//! Matrices as rows of text, or in the brackets of PARI, Julia, Python and the like.

use std::str::FromStr;

use super::decode::{fingerprint, unify_line_ends};
use super::lexer::{Dialect, Lexer, is_error_cell};
use super::market;
use super::numbers::{Written, push_words, starts_number};
use super::parser::{Layout, Parser};
use crate::error::{Error, ErrorKind, Position, Result};
use crate::exact::{Budget, Cell, Entry, ExactMatrix, Number, Row, Storage, Vocabulary};
use crate::kernel::share;

/// The format is recognised from the text.
impl FromStr for ExactMatrix {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = unify_line_ends(text);
        let text = text.trim_start_matches('\u{feff}');
        if market::recognises(text) {
            return market::read(text);
        }
        let (rows, vocabulary) = plain_rows(text)
            .map_or_else(|| any_rows(text), |rows| Ok((rows, Vocabulary::default())))?;
        let cols = rows.first().map_or(0, |row| row.cells.len());
        if let Some(row) = rows.iter().find(|row| row.cells.len() != cols) {
            let message = format!(
                "this row has {} entries and the first has {cols}",
                row.cells.len()
            );
            return Err(ErrorKind::Shape.because(message).at(Position {
                line: row.line,
                column: 1,
            }));
        }
        Ok(Self::new(
            vocabulary,
            (rows.len(), cols),
            Storage::Rows(rows),
            fingerprint(text),
        ))
    }
}

/// The rows of a text that holds only numbers, as the largest files do; a line to a thread.
fn plain_rows(text: &str) -> Option<Vec<Row>> {
    let ends = memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]);
    let lines = ends.scan(0, |start, end| {
        Some(&text[std::mem::replace(start, end + 1)..end])
    });
    let lines: Vec<_> = lines
        .zip(1..)
        .filter(|(line, _)| !line.is_empty())
        .collect();
    let width = plain_row(lines.first()?.0, 0)?.cells.len();
    let row = |(line, number): (&str, usize)| {
        Some(Row {
            line: number,
            ..plain_row(line, width.min(line.len()))?
        })
    };
    share(lines.len(), 1 + (1 << 16) / lines[0].0.len(), |i| {
        row(lines[i])
    })
    .into_iter()
    .collect()
}

fn plain_row(line: &str, capacity: usize) -> Option<Row> {
    let (bytes, mut at, mut row, mut separator) = (
        line.as_bytes(),
        0,
        Row {
            cells: Vec::with_capacity(capacity),
            ..Row::default()
        },
        None,
    );
    let skip_spaces = |at: &mut usize| {
        *at += bytes[*at..]
            .iter()
            .take_while(|&&byte| byte == b' ' || byte == b'\t')
            .count()
    };
    // Huge exponents are left to the reader that keeps one account for the whole text.
    let mut budget = Budget::NONE;
    skip_spaces(&mut at);
    loop {
        let negative = bytes.get(at) == Some(&b'-');
        at += usize::from(negative);
        let written =
            starts_number(&bytes[at..], b'.').then(|| Written::scan(line, &mut at, b'.'))?;
        row.cells
            .push(if let Some(digits) = written.long_integer() {
                row.words
                    .reserve((line.len() - at) / 16 * usize::from(row.words.is_empty()));
                let start = u32::try_from(row.words.len()).ok()?;
                push_words(digits, &mut row.words);
                Cell::Integer {
                    negative,
                    words: start..u32::try_from(row.words.len()).ok()?,
                }
            } else {
                let value = written.value(&mut budget).ok()?;
                Cell::Entry(Entry::Number(if negative {
                    value.negated()
                } else {
                    value
                }))
            });
        let end = at;
        skip_spaces(&mut at);
        let Some(&next) = bytes.get(at) else {
            return Some(row);
        };
        if *separator.get_or_insert(next == b',') != (next == b',') || (at == end && next != b',') {
            return None;
        }
        at += usize::from(next == b',');
        skip_spaces(&mut at);
    }
}

/// Where the matrix starts and ends, within what a program prints around it.
fn body(text: &str) -> (usize, usize) {
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        let content = line.trim();
        let is_comment = content.starts_with('#') && !is_error_cell(content);
        let is_julia_header = content.ends_with(':')
            && content.starts_with(|c: char| c.is_ascii_digit())
            && content.contains("Matrix");
        if !(content.is_empty() || is_comment || content.starts_with("sep=") || is_julia_header) {
            break;
        }
        start += line.len();
    }
    let is_label = |label: &str| {
        label
            .trim()
            .trim_start_matches('%')
            .chars()
            .all(|c| c.is_alphanumeric() || c == '_')
    };
    start += text[start..]
        .split_once('=')
        .filter(|(label, _)| is_label(label))
        .map_or(0, |(label, _)| label.len() + 1);
    let rest = text[start..].trim_start();
    let call = ["Mat(", "matrix(", "Matrix(", "array(", "np.array("]
        .into_iter()
        .find(|call| rest.starts_with(call));
    match (
        call,
        text.trim_end().trim_end_matches(';').strip_suffix(')'),
    ) {
        (Some(call), Some(inside)) => (text.len() - rest.len() + call.len(), inside.len()),
        _ => (start, text.len()),
    }
}

fn any_rows(text: &str) -> Result<(Vec<Row>, Vocabulary)> {
    let (start, end) = body(text);
    let code = || {
        text[start..end]
            .lines()
            .map(|line| line.split('#').next().unwrap_or(""))
    };
    let decimal_comma = code().any(|line| line.contains(';'))
        && !code().any(|line| line.contains(['[', '{']) || line.contains("Mod("));
    let mut lexer = Lexer::new(&text[..end], Dialect::Matrix { decimal_comma });
    lexer.at = start;
    let mut parser = Parser::new(lexer)?;
    let (mut rows, mut row, mut line) = (Vec::new(), Vec::new(), 0);
    // The open brackets, whether any was seen, whether the row uses spaces or marks, and a mark that awaits its entry.
    let (mut open, mut bracketed, mut style, mut pending) = (Vec::new(), false, None, None);
    loop {
        let (offset, mark) = (parser.token.start, parser.token.mark());
        let ends_row = match mark {
            Some('[') if open.len() < 2 && row.is_empty() => {
                open.push(offset);
                (bracketed, pending) = (true, None);
                false
            }
            Some(']') => open
                .pop()
                .map(|_| true)
                .ok_or_else(|| parser.unexpected("an entry"))?,
            Some(';') if bracketed => true,
            Some('\n') => open.is_empty() || (open.len() == 1 && pending.is_none()),
            Some(',' | ';') => {
                // An empty cell is an error only if an entry follows it on the row.
                pending = Some(pending.is_some() || (row.is_empty() && !bracketed));
                false
            }
            _ if parser.token.is_end() => true,
            _ => {
                if pending == Some(true) {
                    return Err(parser
                        .lexer
                        .syntax(offset, "an entry is missing before this one"));
                } else if row.is_empty() {
                    line = parser.lexer.position(offset).line;
                } else if *style.get_or_insert(pending.is_some()) != pending.is_some() {
                    return Err(parser.lexer.syntax(
                        offset,
                        "this row separates its entries with both spaces and marks; use one kind, and `.` in decimals",
                    ));
                }
                pending = None;
                row.push(Cell::Entry(entry(&mut parser)?));
                continue;
            }
        };
        if ends_row {
            rows.extend((!row.is_empty()).then(|| Row {
                cells: std::mem::take(&mut row),
                words: Vec::new(),
                line,
            }));
            (style, pending) = (None, None);
        }
        if parser.advance()?.is_end() {
            break;
        }
    }
    match open.last() {
        Some(&offset) => Err(parser.lexer.syntax(offset, "this bracket is never closed")),
        None if rows.is_empty() && !bracketed => Err(parser.unexpected("a matrix")),
        None => Ok((rows, parser.vocabulary)),
    }
}

/// Whether the text starts with a whole cell such as `(2.5)`.
fn is_bracketed_number(text: &str) -> bool {
    let inside = text
        .strip_prefix('(')
        .filter(|inside| inside.starts_with(|c: char| c.is_ascii_digit()));
    let after = inside.and_then(|inside| {
        inside
            .trim_start_matches(|c| matches!(c, '0'..='9' | '.' | ','))
            .strip_prefix(')')
    });
    after.is_some_and(|after| {
        let next = after.trim_start_matches([' ', '\t']);
        let is_spaced = next.len() < after.len();
        let goes_on =
            next.starts_with(['*', '/', '^']) || next.starts_with("+ ") || next.starts_with("- ");
        next.is_empty() || next.starts_with([',', ';', '"', ']', '\n']) || (is_spaced && !goes_on)
    })
}

fn entry(parser: &mut Parser<'_>) -> Result<Entry> {
    let quoted = parser.accept('"')?;
    if is_bracketed_number(&parser.lexer.text[parser.token.start..]) {
        let message = "a number alone in brackets is negative in some spreadsheets; write its sign, and no brackets";
        return Err(parser.lexer.syntax(parser.token.start, message));
    }
    let expression = parser.expression(if quoted { Layout::Free } else { Layout::Cell })?;
    if quoted {
        parser.expect('"')?;
    }
    Ok(match expression.as_rational() {
        Some(value) => Entry::Number(match i64::try_from(value.numerator()) {
            Ok(integer) if value.is_int() && integer > i64::MIN => Number::Decimal(integer, 0),
            _ => Number::Long(Box::new(value)),
        }),
        None => Entry::Expression(Box::new(expression)),
    })
}

/// A matrix whose one entry is the whole text.
pub fn single_entry(text: &str) -> Result<ExactMatrix> {
    let text = &unify_line_ends(text)[..];
    let mut parser = Parser::new(Lexer::new(
        text,
        Dialect::Matrix {
            decimal_comma: false,
        },
    ))?;
    let entry = Entry::Expression(Box::new(parser.expression(Layout::Free)?));
    if !parser.token.is_end() {
        return Err(parser.unexpected("the end of the number"));
    }
    Ok(ExactMatrix::new(
        parser.vocabulary,
        (1, 1),
        Storage::Rows(vec![Row {
            cells: vec![Cell::Entry(entry)],
            words: Vec::new(),
            line: 1,
        }]),
        0,
    ))
}
