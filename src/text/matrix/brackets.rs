//! The cells of a matrix in brackets: `[1, 2; 3, 4]`, `[[1, 2], [3, 4]]`, or a bracket a row.

use super::grid::{Dots, Grid, Separator};
use super::spaces::{self, split_cells};
use crate::error::Result;
use crate::text::lexer::is_sign;
use crate::text::radius::{ball_length, is_bare_ball};
use crate::text::source::{
    Source, UNCLOSED, between, end_of, is_space, span, split_bracket, split_while, trim, trim_start,
};

pub const OPENING: [char; 2] = ['[', '{'];

const BALL_OR_ROW: &str = "is this bracket a ball or a row? \
                           write the matrix as in `[2 +/- 0.1, 3; 4, 5 +/- 0.1]`";

pub fn grid<'a>(source: &Source<'a>, text: &'a str) -> Result<Grid<'a>> {
    let text = trim(text);
    let separator = if text.starts_with('{') {
        Separator::CommaInBraces
    } else if text.contains(',') {
        Separator::Comma
    } else {
        Separator::Space
    };
    let mut grid = Grid::new(separator);
    let outer = brackets(source, text)?;
    match outer[..] {
        [inside] if ball_length(trim_start(inside)).is_some() => {
            flat(source, inside, &mut grid)?;
            let is_ball =
                |cell: &&str| cell.starts_with('[') && ball_length(cell) == Some(cell.len());
            if let [row] = &grid.rows[..]
                && row.cells.len() > 1
                && row.cells.iter().all(is_ball)
            {
                return source.refuse(row.cells[1], BALL_OR_ROW);
            }
        }
        [inside] if trim_start(inside).starts_with(OPENING) => nested(source, inside, &mut grid)?,
        [inside] => flat(source, inside, &mut grid)?,
        _ => {
            require_balls_apart(source, text, &outer)?;
            for row in outer {
                if let Some((_, next_line)) = trim(row).split_once('\n') {
                    let message = "does this line go on with the row, or start another? \
                                   write each row on one line";
                    return source.refuse(trim_start(next_line), message);
                }
                grid.push(row, cells(source, row)?);
            }
        }
    }
    Ok(grid)
}

/// Refuses `rows` that may as well be the entries of one.
fn require_balls_apart(source: &Source<'_>, text: &str, rows: &[&str]) -> Result<()> {
    for pair in rows.windows(2) {
        if pair.iter().all(|row| is_bare_ball(row))
            && !between(text, pair[0], pair[1]).contains(['\n', ';'])
        {
            return source.refuse(pair[1], BALL_OR_ROW);
        }
    }
    Ok(())
}

/// Blanks each `\` that continues a line after `=`, or between the items of a bracket. Elsewhere it
/// may cut a row or a number, and is left to be refused.
pub fn without_continuations(text: &str) -> String {
    let mut lines = Vec::new();
    let mut depth = 0usize;
    for line in text.split('\n') {
        depth += line.matches(['(', '[', '{']).count();
        depth = depth.saturating_sub(line.matches([')', ']', '}']).count());
        let is_break = |code: &&str| {
            let code = trim(code);
            code.ends_with('=') || (depth > 0 && code.ends_with([',', ';', '(', '[', '{']))
        };
        let code = line.trim_end().strip_suffix('\\').filter(is_break);
        lines.push(code.unwrap_or(line));
    }
    lines.join("\n")
}

/// What is inside each bracket of a text that has nothing else but separators.
fn brackets<'a>(source: &Source<'a>, text: &'a str) -> Result<Vec<&'a str>> {
    let mut insides = Vec::new();
    let mut rest = trim_start(text);
    while !rest.is_empty() {
        if !rest.starts_with(OPENING) {
            let found = split_while(rest, |c| !is_space(c)).0;
            return source.expected(found, "a row in brackets, or the end of the matrix");
        }
        let Some((inside, after)) = split_bracket(rest) else {
            return source.refuse(rest, UNCLOSED);
        };
        insides.push(inside);
        let after = trim_start(after);
        rest = trim_start(after.strip_prefix([',', ';']).unwrap_or(after));
    }
    Ok(insides)
}

/// `[[1, 2], [3, 4]]`, where a line end means nothing.
fn nested<'a>(source: &Source<'a>, text: &'a str, grid: &mut Grid<'a>) -> Result<()> {
    let rows = brackets(source, text)?;
    require_balls_apart(source, text, &rows)?;
    if let [first, second, ..] = rows[..]
        && first.contains(',')
        && !between(text, first, second).contains([',', ';', '\n'])
    {
        let message = "Julia sets these side by side as columns; put a comma between rows";
        return source.refuse(second, message);
    }
    for row in rows {
        let cells = cells(source, row)?;
        grid.push(row, join_numpy_parts(row, &cells).unwrap_or(cells));
    }
    Ok(())
}

/// NumPy aligns complex numbers as in `[1. +2.j 3.-10.j]`. If every number of the row has both its
/// parts, these are its cells.
fn join_numpy_parts<'a>(row: &'a str, words: &[&'a str]) -> Option<Vec<&'a str>> {
    if !row.contains('j') || row.contains(',') {
        return None;
    }
    let mut cells = Vec::new();
    let mut words = words.iter().copied();
    while let Some(word) = words.next() {
        if !word.ends_with('j') {
            let part = words.next()?;
            let is_imaginary_part = part.starts_with(is_sign) && part.ends_with('j');
            if !is_imaginary_part || !word.contains('.') {
                return None;
            }
            cells.push(span(row, word, part));
        } else if word.trim_start_matches(is_sign).contains(is_sign) {
            cells.push(word);
        } else {
            return None;
        }
    }
    Some(cells)
}

/// `[1, 2; 3, 4]`, where a line end ends a row too.
fn flat<'a>(source: &Source<'a>, text: &'a str, grid: &mut Grid<'a>) -> Result<()> {
    if let Some(offset) = trim(text).trim_end_matches(';').find(";;") {
        let message = "Julia joins columns with `;;`; write one `;` between rows";
        return source.refuse(&trim(text)[offset..], message);
    }
    let rows = split_cells(text, &[';', '\n']);
    let mut rows = rows.into_iter().map(trim).filter(|row| !row.is_empty());
    let mut current = rows.next();
    while let Some(row) = current {
        current = rows.next();
        if let Some(next) = current
            && row.ends_with(',')
            && !between(text, row, next).contains(';')
        {
            let message = "does the row go on after this comma? \
                           end a row with `;`, and write it on one line";
            return source.refuse(&row[row.len() - 1..], message);
        }
        grid.push(row, cells(source, row)?);
    }
    Ok(())
}

/// The cells of one row, between commas if it has any and else between spaces.
fn cells<'a>(source: &Source<'a>, row: &'a str) -> Result<Vec<&'a str>> {
    // A ball, and Mathematica's `Sqrt[2]` and `\[Pi]`, start no row.
    let is_in_entry = |offset| {
        let (before, after) = row.split_at(offset);
        before.ends_with("Sqrt") || before.ends_with('\\') || ball_length(after).is_some()
    };
    let mut marks = row.match_indices(['[', '{', ';']);
    if let Some((offset, _)) = marks.find(|&(offset, mark)| mark != "[" || !is_in_entry(offset)) {
        return source.expected(&row[offset..=offset], "an entry, or the end of the row");
    }
    let mut cells: Vec<&str> = split_cells(row, &[',']).into_iter().map(trim).collect();
    let is_in_braces = source.text_from(end_of(row)).starts_with('}');
    if cells.len() == 1 && !is_in_braces && !is_bare_ball(row) {
        return spaces::cells(source, row, Dots::Products);
    }
    cells.pop_if(|last| last.is_empty());
    Ok(cells)
}
