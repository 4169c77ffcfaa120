//! Matrices. Each step sees only what the one before it left:
//!
//! 1. `frame` takes off what stands around the matrix, and notes any shape that it declares;
//! 2. `brackets`, `delimited` or LaTeX's `&` cut the rest into rows of cells;
//! 3. `labels` takes the titles, the header and the row labels off a table;
//! 4. `cells` parses each cell by itself.
//!
//! `market` is a format of its own, and `numeric` a short cut for files of numbers alone.

mod brackets;
mod cells;
mod delimited;
mod frame;
mod grid;
mod labels;
mod market;
mod numeric;
mod spaces;

use std::borrow::Cow;
use std::str::FromStr;

use self::frame::{Frame, Layout};
use self::grid::{Grid, Separator};
use super::decode::{fingerprint, unify_line_ends};
use super::latex;
use super::scope::{Scope, Subject};
use super::source::{Source, end_of, trim, without_comments, words};
use crate::error::{Error, Result};
use crate::input::{ExactMatrix, Row, Storage, Vocabulary};

const ENVIRONMENTS: [&str; 7] = [
    "matrix",
    "pmatrix",
    "bmatrix",
    "Bmatrix",
    "vmatrix",
    "smallmatrix",
    "array",
];

/// The lines that nalgebra draws around a matrix.
const BORDER: [char; 5] = ['│', '┌', '┐', '└', '┘'];

/// The format is recognised from the text.
impl FromStr for ExactMatrix {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = unify_line_ends(text);
        let text = text.trim_start_matches('\u{feff}');
        if market::recognises(text) {
            return market::read(text);
        }
        let (rows, vocabulary) = match numeric::rows(text) {
            Some(rows) => (rows, Vocabulary::default()),
            None => read_rows(text)?,
        };
        let shape = (rows.len(), rows.first().map_or(0, |row| row.cells.len()));
        let storage = Storage::Rows(rows);
        Ok(Self::new(vocabulary, shape, storage, fingerprint(text)))
    }
}

fn read_rows(text: &str) -> Result<(Vec<Row>, Vocabulary)> {
    check_named_formats(text)?;
    let mut text = without_comments(text, frame::comment_start);
    if latex::recognises(&text) {
        text = Cow::Owned(without_comments(&text, latex::comment_start).into_owned());
    } else if text.contains('\\') {
        text = Cow::Owned(brackets::without_continuations(&text));
    }
    if !text.is_ascii() {
        text = Cow::Owned(text.replace(BORDER, " "));
    }
    let source = Source::new(&text);
    let mut scope = Scope::new(&source, Subject::Matrix);
    let frame = Frame::read(&mut scope)?;
    let mut grid = match frame.layout {
        Layout::Brackets => brackets::grid(&source, frame.body)?,
        Layout::Latex => latex_grid(&source, frame.body)?,
        Layout::Table => table(&mut scope, &frame)?,
    };
    frame.reshape(&source, &mut grid)?;
    let rows = cells::parse_rows(&mut scope, &grid)?;
    frame.check_shape(&source, &grid)?;
    Ok((rows, scope.vocabulary))
}

/// Refuses a comment or a title that names a format whose lines are not the rows.
fn check_named_formats(text: &str) -> Result<()> {
    // Each such line has an `r`, as few rows do.
    let has_r = |line: &&str| memchr::memchr2(b'r', b'R', line.as_bytes()).is_some();
    for line in text.split('\n').filter(has_r).map(trim) {
        let octave_type = line.strip_prefix("# type: ").and_then(|x| words(x).next());
        let message = if market::is_named_in(line) {
            "is this a Matrix Market file? if so, its very first line must be \
             `%%MatrixMarket matrix FORMAT TYPE SYMMETRY`; if it lists the rows, remove this line"
        } else if matches!(octave_type, Some("sparse" | "diagonal" | "permutation")) {
            "this format of Octave does not list the rows, and is not read; save `full(A)`"
        } else {
            continue;
        };
        return Source::new(text).refuse(line, message);
    }
    Ok(())
}

fn table<'a>(scope: &mut Scope<'a>, frame: &Frame<'a>) -> Result<Grid<'a>> {
    let source = scope.source;
    let grid = delimited::grid(source, frame)?;
    if grid.rows.is_empty() {
        return source.expected(end_of(frame.body), "a matrix");
    }
    labels::remove(scope, grid)
}

fn latex_grid<'a>(source: &Source<'a>, text: &'a str) -> Result<Grid<'a>> {
    let mut grid = Grid::new(Separator::Ampersand);
    for line in latex::lines(source, text, &ENVIRONMENTS)? {
        grid.push(line, line.split('&').map(trim).collect());
    }
    Ok(grid)
}
