//! The cells of a table with no brackets: a row a line, and one kind of separator throughout.

use super::frame::Frame;
use super::grid::{Dots, Grid, Separator, TextRow};
use super::labels::{starts_with_prose, starts_with_r_index};
use super::spaces::{self, split_cells};
use crate::error::Result;
use crate::text::source::{Source, is_space, trim, unquote};

pub fn grid<'a>(source: &Source<'a>, frame: &Frame<'a>) -> Result<Grid<'a>> {
    let separator = match frame.separator {
        Some(declared) => declared,
        None => separator(source, frame.body)?,
    };
    let mut grid = Grid::new(separator);
    grid.dots = frame.dots;
    let mut follows_blank_line = false;
    for line in frame.body.split('\n') {
        let mut cells = cells(source, line, separator, frame.dots)?;
        // A spreadsheet pads its rows to the longest, a title too.
        while cells.pop_if(|last| is_empty(last)).is_some() {}
        if cells.is_empty() {
            follows_blank_line = true;
            continue;
        }
        grid.rows.push(TextRow {
            text: line,
            cells,
            follows_blank_line,
        });
        follows_blank_line = false;
    }
    remove_empty_columns(&mut grid);
    Ok(grid)
}

fn is_empty(cell: &str) -> bool {
    unquote(cell).unwrap_or(cell).is_empty()
}

/// The separator of the rows of data. A title may have any punctuation, and so has no say.
fn separator(source: &Source<'_>, text: &str) -> Result<Separator> {
    let lines: Vec<&str> = text.split('\n').filter(|line| has_content(line)).collect();
    if lines.iter().any(|line| starts_with_r_index(line)) {
        return Ok(Separator::Space);
    }
    let titles = lines.iter().take_while(|line| starts_with_prose(line));
    let lines = &lines[titles.count().min(lines.len().saturating_sub(1))..];

    let has_inner_semicolon = lines.iter().any(|line| splits(without_ending(line), ';'));
    if has_inner_semicolon {
        return Ok(Separator::Semicolon);
    }
    let has_inner_tab = lines.iter().any(|line| has_tab_between_cells(line));
    let line_with_comma = lines.iter().find(|line| splits(line, ','));
    match line_with_comma {
        Some(_) if has_inner_tab => Ok(Separator::Tab),
        Some(line) if lines.iter().any(|line| trim(line).ends_with(';')) => {
            let message = "are these commas decimal marks, or do they separate entries? \
                           write `.` for the one, or put the matrix in `[…]` for the other";
            source.refuse(trim(line), message)
        }
        Some(_) => Ok(Separator::Comma),
        None if text.contains('\t') => Ok(Separator::Tab),
        None => Ok(Separator::Space),
    }
}

fn has_content(line: &str) -> bool {
    !line.chars().all(|c| is_space(c) || c == ',' || c == ';')
}

fn splits(line: &str, separator: char) -> bool {
    line.contains(separator) && split_cells(line, &[separator]).len() > 1
}

/// A line without the semicolons at its end.
fn without_ending(line: &str) -> &str {
    match trim(line).strip_suffix(';') {
        Some(_) => line.trim_end_matches(|c| is_space(c) || c == ';'),
        None => line,
    }
}

/// Whether some tab is more than space beside a comma.
fn has_tab_between_cells(line: &str) -> bool {
    line.split(',').any(|piece| trim(piece).contains('\t'))
}

fn cells<'a>(
    source: &Source<'a>,
    line: &'a str,
    separator: Separator,
    dots: Dots,
) -> Result<Vec<&'a str>> {
    if !has_content(line) {
        return Ok(Vec::new());
    }
    let line = without_ending(line);
    let mark = match separator {
        Separator::Semicolon => ';',
        Separator::Comma => ',',
        Separator::Tab => '\t',
        _ => return cells_or_title(source, line, dots),
    };
    // Tabs that only indent or end a row of several cells are spaces.
    if separator == Separator::Tab && !trim(line).contains('\t') && !starts_with_prose(line) {
        let cells = spaces::cells(source, line, dots)?;
        if cells.len() > 1 {
            return Ok(cells);
        }
    }
    Ok(split_cells(line, &[mark]).into_iter().map(trim).collect())
}

/// The cells between spaces. A line of prose need not keep their rules; it is then one cell.
fn cells_or_title<'a>(source: &Source<'a>, line: &'a str, dots: Dots) -> Result<Vec<&'a str>> {
    match spaces::cells(source, line, dots) {
        Err(_) if starts_with_prose(line) && !line.contains(|c: char| c.is_ascii_digit()) => {
            Ok(vec![trim(line)])
        }
        cells => cells,
    }
}

/// Takes out a margin, and the columns that arise where tabs are doubled for alignment.
fn remove_empty_columns(grid: &mut Grid<'_>) {
    let mut is_used = Vec::new();
    for row in &grid.rows {
        is_used.resize(is_used.len().max(row.cells.len()), false);
        for (column, cell) in row.cells.iter().enumerate() {
            is_used[column] |= !is_empty(cell);
        }
    }
    if grid.separator != Separator::Tab {
        let margin = is_used.iter().take_while(|&&is_used| !is_used).count();
        is_used[margin..].fill(true);
    }
    for row in &mut grid.rows {
        let mut is_used = is_used.iter();
        row.cells.retain(|_| is_used.next() == Some(&true));
    }
}
