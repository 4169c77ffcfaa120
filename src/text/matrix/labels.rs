//! What stands around the data of a table: titles, a header row, and a column of row labels.
//!
//! Only what cannot be data is taken off. What could be data as well is refused, or left to be
//! parsed as data.

use std::collections::HashSet;

use super::grid::{Grid, Separator, TextRow};
use crate::error::{ErrorKind, Result};
use crate::input::Name;
use crate::text::products::is_unit;
use crate::text::scope::Scope;
use crate::text::source::{
    QUOTES, Source, is_digits, offset_in, quote, split_while, trim, trim_start, unquote, words,
};
use crate::text::words::{
    is_among, is_function, is_telling, is_value, is_word, names_in, split_name,
};

/// Each title is compared with the whole table, so their number is bounded.
const MOST_TITLES: usize = 50;

/// The headings of a column that only numbers the rows.
const INDEX_HEADINGS: [&str; 9] = [
    "#",
    "id",
    "idx",
    "index",
    "no",
    "no.",
    "nr",
    "row",
    "Unnamed: 0",
];

/// The headings of a column of row labels.
const LABEL_HEADINGS: [&str; 7] = ["from", "id", "index", "label", "name", "row", "state"];

/// The words that a number follows in a title, as in `Table 2`.
const CAPTIONS: [&str; 8] = [
    "data", "example", "exercise", "matrix", "problem", "results", "table", "test",
];

/// The labels of a row or a column that is made from the others.
const SUMMARIES: [&str; 6] = ["total", "totals", "sum", "mean", "average", "all"];

/// Whether a line starts with a word that no entry starts with.
pub fn starts_with_prose(line: &str) -> bool {
    let (name, rest) = split_name(trim_start(line).trim_start_matches(QUOTES));
    // An article, or a name as in `A matrix` and `A:`.
    let starts_sentence = rest.starts_with(':') || (rest.starts_with(' ') && has_word(rest));
    let is_long = name.chars().nth(1).is_some();
    (is_long || starts_sentence) && is_foreign(name) && !rest.starts_with('(')
}

fn has_word(text: &str) -> bool {
    names_in(text).any(|name| is_word(name) && is_foreign(name))
}

/// Whether a name is none that an entry may hold.
fn is_foreign(name: &str) -> bool {
    !name.is_empty() && !is_value(name) && !is_function(name) && !matches!(name, "O" | "Mod")
}

fn content(cell: &str) -> &str {
    unquote(cell).unwrap_or(cell)
}

/// Whether a cell is text, which can never be an entry.
fn is_text(cell: &str) -> bool {
    let cell = content(cell);
    let (name, rest) = split_name(cell);
    let is_formula = !is_word(name) && trim(rest).starts_with(['+', '-', '*', '/', '^', '(']);
    let is_formula =
        is_formula || (matches!(name, "Fraction" | "Rational") && rest.starts_with('('));
    is_r_index(cell) || cell == "#" || (is_foreign(name) && !is_value(cell) && !is_formula)
}

pub fn starts_with_r_index(text: &str) -> bool {
    let start = trim_start(text);
    let Some(inside) = start.strip_prefix('[') else {
        return false;
    };
    let rest = split_while(inside, |c| c.is_ascii_digit() || c == ',').1;
    rest.starts_with(']') && is_r_index(&start[..=offset_in(start, rest)])
}

/// R's `[2,]` for a row and `[,2]` for a column.
fn is_r_index(cell: &str) -> bool {
    let inside = cell
        .strip_prefix('[')
        .and_then(|rest| rest.strip_suffix(']'));
    let parts = inside.and_then(|inside| inside.split_once(','));
    matches!(parts, Some(("", digits) | (digits, "")) if is_digits(digits))
}

/// Whether the cells count up from 0 or from 1.
fn is_counting(cells: &[&str]) -> bool {
    let start = usize::from(cells.first().is_some_and(|cell| content(cell) == "1"));
    let mut numbered = cells.iter().zip(start..);
    numbered.all(|(cell, number)| content(cell).parse() == Ok(number))
}

/// Whether the cells are all different, and are text or names, and some are no entries.
fn are_headings(cells: &[&str]) -> bool {
    let distinct: HashSet<&&str> = cells.iter().collect();
    cells
        .iter()
        .all(|cell| is_text(cell) || is_single_letter(content(cell)))
        && cells.iter().any(|cell| is_text(cell))
        && distinct.len() == cells.len()
}

fn is_single_letter(text: &str) -> bool {
    text.strip_prefix(char::is_alphabetic) == Some("")
}

fn first_column<'a>(rows: &[TextRow<'a>]) -> Vec<&'a str> {
    rows.iter().map(|row| row.cells[0]).collect()
}

/// The labels that a table has.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Labels {
    None,
    Columns,
    Rows,
    RowsAndColumns,
}

/// Takes the titles and the labels off a table whose rows are not empty.
pub fn remove<'a>(scope: &mut Scope<'_>, table: Grid<'a>) -> Result<Grid<'a>> {
    let source = scope.source;
    let (titles, labels) = find(source, &table)?;
    if titles == 0 && labels == Labels::None {
        return Ok(table);
    }
    let mut data = table.clone();
    let mut removed = Vec::new();
    for title in data.rows.drain(..titles) {
        removed.extend(title.cells);
    }
    let mut headings = Vec::new();
    if matches!(labels, Labels::Columns | Labels::RowsAndColumns) {
        headings = data.rows.remove(0).cells;
    }
    if matches!(labels, Labels::Rows | Labels::RowsAndColumns) {
        for row in &mut data.rows {
            headings.push(row.cells.remove(0));
        }
    }
    check_headings(source, &headings, &data)?;
    removed.extend(headings);
    // A name that the entries use too is no label, but may be a symbol of the user's own field.
    let names: HashSet<&str> = data
        .cells()
        .flat_map(names_in)
        .filter(|name| is_foreign(name))
        .collect();
    if removed.iter().any(|cell| names.contains(content(cell))) {
        return Ok(table);
    }
    // The field is not known yet, so it must check later that these are none of its symbols.
    for cell in removed {
        let name = split_name(content(cell)).0;
        if is_foreign(name) {
            let label = Name::new(name, source.position(name));
            scope.vocabulary.labels.push(label);
        }
    }
    Ok(data)
}

/// Refuses the labels that put the data in doubt.
fn check_headings(source: &Source<'_>, headings: &[&str], data: &Grid<'_>) -> Result<()> {
    if let Some(summary) = headings
        .iter()
        .find(|cell| is_among(content(cell), &SUMMARIES))
    {
        let message = format!(
            "is {} part of the matrix? remove or rename it",
            quote(content(summary))
        );
        return source.refuse(summary, message);
    }
    if data.separator == Separator::Comma && data.width() == 1 {
        // `north 1,5` may be a label and one decimal.
        let mut last_words = headings.iter().filter_map(|cell| cell.rsplit_once(' '));
        if let Some((_, number)) = last_words.find(|(_, word)| is_number(word)) {
            let message = "is this number the end of a label, or the start of a decimal? \
                           put the label in quotation marks, or write `.` in decimals";
            return source.refuse(number, message);
        }
    }
    Ok(())
}

/// The number of titles, and the labels of the table below them.
fn find(source: &Source<'_>, table: &Grid<'_>) -> Result<(usize, Labels)> {
    let mut titles = 0;
    while titles + 1 < table.rows.len() && titles < MOST_TITLES {
        let rows = &table.rows[titles..];
        if let Some(labels) = header(source, rows, table.separator)? {
            return Ok((titles, labels));
        }
        if !is_title(source, rows, table.separator)? {
            return Ok((titles, row_labels(source, rows)?));
        }
        check_title(source, rows[0].text)?;
        titles += 1;
    }
    Ok((titles, Labels::None))
}

fn is_number(word: &str) -> bool {
    word.trim_start_matches('-').split('.').all(is_digits)
}

/// Refuses a title such as `mod 7`, `times 1000` or `first 1 2`.
pub fn check_title(source: &Source<'_>, title: &str) -> Result<()> {
    let mut last_words = words(title).rev();
    let ends_as_row =
        last_words.next().is_some_and(is_number) && last_words.next().is_some_and(is_number);
    if ends_as_row {
        let message = "is this line a title, or a row? \
                       put `#` before the one, or remove the label of the other";
        return source.refuse(trim(title), message);
    }
    if is_telling(title) {
        let message = "this line may change the matrix, and is not read; put `#` before a comment";
        return source.refuse(trim(title), message);
    }
    Ok(())
}

/// With no header, the first column is one of labels only if it is one of words.
fn row_labels(source: &Source<'_>, rows: &[TextRow<'_>]) -> Result<Labels> {
    let column = first_column(rows);
    let others = &rows[0].cells[1..];
    if others.is_empty() {
        return Ok(Labels::None);
    }
    let numbers: Vec<&str> = column
        .iter()
        .map_while(|cell| cell.strip_suffix('.'))
        .collect();
    if numbers.len() == rows.len() && is_counting(&numbers) && !others[0].contains('.') {
        let message = "is this column data, or does it number the rows? remove it, or its points";
        return source.refuse(column[0], message);
    }
    let are_words = column
        .iter()
        .all(|cell| starts_with_prose(cell) || is_r_index(cell));
    if !are_words || !are_headings(&column) {
        return Ok(Labels::None);
    }
    if is_among(content(column[0]), &LABEL_HEADINGS) || others.iter().all(|cell| is_year(cell)) {
        let message = "is this row data, or a header? remove it, or put a header of words above it";
        return source.refuse(column[0], message);
    }
    Ok(Labels::Rows)
}

fn is_year(cell: &str) -> bool {
    content(cell)
        .parse()
        .is_ok_and(|year: u32| (1900..2100).contains(&year))
}

/// The labels of a table, if its first row is a header.
fn header(
    source: &Source<'_>,
    rows: &[TextRow<'_>],
    separator: Separator,
) -> Result<Option<Labels>> {
    let header = &rows[0].cells[..];
    let body = &rows[1..];
    let width = body[0].cells.len();
    let corner = content(header[0]);
    let headings = if corner.is_empty() {
        &header[1..]
    } else {
        header
    };
    let column = first_column(body);
    let has_words = are_headings(headings);
    let has_row_words = width > 1 && are_headings(&column);
    let has_row_numbers = width > 1 && is_counting(&column);
    let is_over_words = corner.is_empty() && has_row_words;
    if !has_words && !is_counting(headings) && !is_over_words {
        return Ok(None);
    }
    // A second line of words is the header, and this one a title.
    if body.len() > 1 && body[0].cells.iter().all(|cell| is_text_or_blank(cell)) {
        return Ok(None);
    }

    if corner.is_empty() && header.len() == width {
        let is_labelled = has_words || has_row_words || has_row_numbers;
        return Ok(is_labelled.then_some(Labels::RowsAndColumns));
    }
    if has_words && header.len() == width {
        if !has_row_words && is_among(corner, &INDEX_HEADINGS) {
            let message = format!(
                "is the column {} data, or row labels? {REMEDY}",
                quote(corner)
            );
            return source.refuse(header[0], message);
        }
        let labels = if has_row_words {
            Labels::RowsAndColumns
        } else {
            Labels::Columns
        };
        return Ok(Some(labels));
    }
    if header.len() + 1 != width || body[0].follows_blank_line {
        return Ok(None);
    }
    // R and pandas print no heading over the row labels, but they indent or quote the others.
    let is_printed = unquote(header[0]).is_some()
        || (separator == Separator::Space && indentation(&rows[0]) > indentation(&body[0]));
    if has_row_words && (has_words || is_printed) || has_row_numbers && is_printed {
        return Ok(Some(Labels::RowsAndColumns));
    }
    if has_words && header.len() > 1 && (has_row_numbers || is_printed) {
        let message = format!("is this column data, or row labels? {REMEDY}");
        return source.refuse(column[0], message);
    }
    Ok(None)
}

const REMEDY: &str = "remove the header row, and the column too if it is not data";

/// Such as `(kg)` or `(3x3)`.
fn is_remark(cell: &str) -> bool {
    cell.starts_with('(') && names_in(cell).any(|name| is_foreign(name) && !is_unit(name))
}

fn is_text_or_blank(cell: &str) -> bool {
    is_text(cell) || content(cell).is_empty()
}

fn indentation(row: &TextRow<'_>) -> usize {
    offset_in(row.text, row.cells[0])
}

/// Whether the first row, which is no header, is prose rather than a row that went wrong.
fn is_title(source: &Source<'_>, rows: &[TextRow<'_>], separator: Separator) -> Result<bool> {
    let title = &rows[0];
    let next = &rows[1];
    if !starts_with_prose(title.text) {
        return Ok(false);
    }
    let last = &rows[rows.len() - 1];
    let width = last.cells.len();
    let is_before_words = next.cells.iter().all(|cell| is_text_or_blank(cell));
    let numbers = title
        .cells
        .iter()
        .filter(|cell| !is_text(cell) && !is_remark(cell))
        .count();
    let has_row_labels = is_text(last.cells[0]);
    if is_before_words || (title.cells.len() == 1 && (width > 1 || numbers == 0)) {
        return Ok(true);
    }
    if has_row_labels {
        return Ok(numbers == 0);
    }
    if numbers == 0 && separator != Separator::Space && !next.follows_blank_line {
        // A comma in a sentence has a space after it.
        if title.cells.len() != width && !title.text.contains(", ") {
            let count = title.cells.len();
            let message = format!("this header names {count} columns, and the rows have {width}");
            return Err(source.error(ErrorKind::Shape, title.cells[0], message));
        }
    }
    let texts = title.cells.len() - numbers;
    let last_numbers = title.cells.iter().rev().take_while(|cell| !is_text(cell));
    let is_labelled_row = last_numbers.count() >= width;
    let is_spoilt_row = texts == 1 && title.cells.len() == width;
    let is_caption = title.cells.len() == 2 && is_among(title.cells[0], &CAPTIONS);
    Ok(!(is_labelled_row || is_spoilt_row) || is_caption || next.follows_blank_line)
}

#[cfg(test)]
mod tests {
    use crate::{Complexes, ErrorKind, ExactMatrix};

    #[test]
    fn a_label_must_be_no_symbol_of_the_field() {
        let mut matrix: ExactMatrix = "a u\n5 1".parse().unwrap();
        assert_eq!(matrix.to_matrix(&Complexes).unwrap().shape(), (1, 2));

        // No built-in field has the symbol `u`, so the label is given the name of one.
        let [label] = &mut matrix.vocabulary.labels[..] else {
            panic!("`u` alone should be noted");
        };
        assert_eq!(std::mem::replace(&mut label.text, "i".to_owned()), "u");
        let error = matrix.to_matrix(&Complexes).unwrap_err();
        assert_eq!((error.kind(), error.column()), (ErrorKind::Syntax, Some(3)));
    }
}
