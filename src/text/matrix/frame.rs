//! What programs print around a matrix: `A =`, `matrix(QQ, …)`, Julia's `2×2 Matrix{Int64}:`.

use super::brackets::OPENING;
use super::grid::{Dots, Grid, Separator};
use super::labels::{check_title, starts_with_prose, starts_with_r_index};
use crate::error::{ErrorKind, Result};
use crate::text::latex;
use crate::text::scope::Scope;
use crate::text::source::{
    Source, UNCLOSED, first_line, is_digits, is_fence, is_space, offset_in, quote, span,
    split_bracket, split_digits, split_outside_brackets, split_while, trim, trim_start, unquote,
    words,
};
use crate::text::words::split_name;

const CONSTRUCTORS: [&str; 7] = [
    "Mat",
    "matrix",
    "Matrix",
    "ImmutableMatrix",
    "ImmutableDenseMatrix",
    "array",
    "tensor",
];

/// Sage's rings of characteristic zero that change no entry.
const RINGS: [&str; 9] = ["ZZ", "QQ", "RR", "CC", "RDF", "CDF", "SR", "AA", "QQbar"];

/// How the names of Julia's types of numbers start.
const JULIA_TYPES: [&str; 9] = [
    "Any", "Big", "Complex", "Float", "Int", "Number", "Rational", "Real", "UInt",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    Table,
    Brackets,
    Latex,
}

/// A number of rows or columns that the text declares.
#[derive(Clone, Copy)]
struct Size<'a> {
    count: usize,
    place: &'a str,
}

pub struct Frame<'a> {
    /// The matrix itself.
    pub body: &'a str,
    pub layout: Layout,
    pub dots: Dots,
    /// The separator of a table, if it is declared.
    pub separator: Option<Separator>,
    /// The rows, and then the columns, as far as they are declared.
    sizes: Vec<Size<'a>>,
    constructor: Option<&'a str>,
}

impl<'a> Frame<'a> {
    pub fn read(scope: &mut Scope<'a>) -> Result<Self> {
        let source = scope.source;
        let (separator, text) = split_separator_hint(source.text);
        let mut frame = Self {
            body: text,
            layout: Layout::Table,
            dots: Dots::Products,
            separator,
            sizes: Vec::new(),
            constructor: None,
        };
        let mut start = skip_titles(text);
        let (line, below) = first_line(start);
        if let Some(sizes) = sizes_heading(line) {
            frame.sizes = sizes;
            frame.dots = Dots::Zeros;
            frame.body = below;
            start = trim_start(below);
        }
        if latex::recognises(start) {
            frame.body = start;
            frame.layout = Layout::Latex;
        } else {
            frame.read_wrappers(scope, start)?;
        }
        // A table's titles are still in its body, but they may declare a shape all the same.
        let titles = &text[..offset_in(text, start)];
        if frame.sizes.is_empty() {
            frame.sizes = titles.lines().find_map(sizes_in_title).unwrap_or_default();
        }
        let removed = &text[..offset_in(text, frame.body)];
        for title in removed
            .lines()
            .filter(|line| starts_with_prose(line) && !is_code(line))
        {
            check_title(source, title)?;
        }
        Ok(frame)
    }

    /// Takes off `A =`, and a constructor or a type.
    fn read_wrappers(&mut self, scope: &mut Scope<'a>, start: &'a str) -> Result<()> {
        let source = scope.source;
        let assigned = assigned_value(start);
        let mut value = trim_start(assigned.unwrap_or(start));
        if let Some((name, call)) = constructor(value) {
            self.constructor = Some(name);
            value = self.read_arguments(scope, call)?;
            self.body = value;
        } else if let Some(assigned) = assigned {
            // In `n = 2` above a table, the 2 is no row of it.
            let (line, below) = first_line(assigned);
            let is_parameter = words(line).count() == 1 && !trim(below).is_empty();
            if is_parameter && bracketed(value).is_none() {
                return source.refuse(start, "this line is no part of a matrix; put `#` before it");
            }
            self.body = assigned;
        }
        if let Some(body) = bracketed(value) {
            self.body = body;
            self.layout = Layout::Brackets;
        }
        Ok(())
    }

    /// Reads `(QQ, 2, 2, […], dtype=float)`, and returns the entries.
    fn read_arguments(&mut self, scope: &mut Scope<'a>, call: &'a str) -> Result<&'a str> {
        let source = scope.source;
        let Some((inside, after)) = split_bracket(call) else {
            return source.refuse(call, UNCLOSED);
        };
        let after = trim(trim(after).trim_start_matches(';'));
        if !after.is_empty() {
            return source.expected(after, "the end of the input");
        }
        let arguments = split_outside_brackets(inside, b',');
        if let [only] = arguments[..]
            && (self.constructor == Some("Mat") || bracketed(trim(only)).is_some())
        {
            return Ok(trim(only));
        }
        let mut entries: Option<&str> = None;
        for argument in arguments.into_iter().map(trim) {
            match entries {
                // Maxima gives each row as an argument.
                _ if argument.starts_with(OPENING) => {
                    entries = Some(span(inside, entries.unwrap_or(argument), argument));
                }
                Some(entries) => check_option(source, argument, entries)?,
                None if is_digits(argument) && self.sizes.len() < 2 => {
                    self.sizes.push(size(argument));
                }
                None => read_ring(scope, argument)?,
            }
        }
        match entries {
            Some(entries) => Ok(entries),
            None => source.expected(inside, "the entries in brackets"),
        }
    }

    /// Cuts one list of all the entries into rows, as Sage and SymPy do when they are given sizes.
    pub fn reshape(&self, source: &Source<'_>, grid: &mut Grid<'a>) -> Result<()> {
        let is_one_list = self.layout == Layout::Brackets
            && grid.rows.len() == 1
            && !trim_start(&self.body[1..]).starts_with(OPENING);
        if !is_one_list {
            return Ok(());
        }
        let length = grid.width();
        match (self.sizes.first(), self.constructor) {
            (Some(rows), Some(_)) if length > 0 && length.is_multiple_of(rows.count) => {
                let list = grid.rows.remove(0);
                for cells in list.cells.chunks(length / rows.count) {
                    grid.push(cells[0], cells.to_vec());
                }
                Ok(())
            }
            (None, Some(name)) if name.ends_with("Matrix") && length > 1 => {
                let message = "this list is a column in SymPy and a row in Sage; \
                               put each row in brackets of its own";
                source.refuse(self.body, message)
            }
            _ => Ok(()),
        }
    }

    pub fn check_shape(&self, source: &Source<'_>, grid: &Grid<'_>) -> Result<()> {
        let found = [(grid.rows.len(), "rows"), (grid.width(), "columns")];
        for (size, (count, what)) in self.sizes.iter().zip(found) {
            if size.count != count {
                let message = format!("{} {what} are declared, and there are {count}", size.count);
                return Err(source.error(ErrorKind::Shape, size.place, message));
            }
        }
        Ok(())
    }
}

/// Where a line's comment starts: at `#`, or at a `%` or `//` that starts the line.
pub fn comment_start(line: &str) -> Option<usize> {
    let is_comment = match line.trim_start().as_bytes() {
        // PARI numbers its results.
        [b'%', b'0'..=b'9', ..] => false,
        [b'%', ..] | [b'/', b'/', ..] => true,
        _ => is_fence(line),
    };
    if is_comment {
        return Some(0);
    }
    let start = line.find('#')?;
    let (before, comment) = line.split_at(start);
    // A spreadsheet shows `###` for a number that is too wide, and `#` may head a column.
    let after_hashes = comment.trim_start_matches('#');
    let is_cell = after_hashes.starts_with([',', ';'])
        || (before.ends_with([',', ';', '\t']) && comment.starts_with("###"))
        || (before.ends_with('"') && after_hashes.starts_with('"'));
    (!is_cell && !is_error_cell(comment)).then_some(start)
}

/// Whether the text starts with a cell such as `#N/A` or `#DIV/0!`, which as a comment would take
/// its row along.
pub fn is_error_cell(text: &str) -> bool {
    let Some(rest) = text.strip_prefix('#') else {
        return false;
    };
    match split_while(rest, |c| c.is_uppercase() || "/0_¡¿".contains(c)) {
        ("", _) => false,
        ("N/A" | "N/D" | "N/B" | "NV", after) => !after.starts_with(char::is_alphanumeric),
        (_, after) => after.starts_with(['!', '?']),
    }
}

/// The separator that Excel's first line `sep=;` declares, and the rest.
fn split_separator_hint(text: &str) -> (Option<Separator>, &str) {
    let (line, rest) = first_line(trim_start(text));
    let separator = match unquote(trim(line)).unwrap_or(line).trim_end_matches(' ') {
        "sep=;" => Separator::Semicolon,
        "sep=," => Separator::Comma,
        "sep=\t" => Separator::Tab,
        _ => return (None, text),
    };
    (Some(separator), rest)
}

/// The text from its first line that is not prose. A table keeps those lines, as it may need them.
fn skip_titles(text: &str) -> &str {
    let mut rest = trim_start(text);
    loop {
        let (line, below) = first_line(rest);
        if is_code(line) || !starts_with_prose(line) {
            return rest;
        }
        rest = trim_start(below);
    }
}

fn is_code(line: &str) -> bool {
    line.contains(['[', '{', '\\']) || assigned_value(line).is_some() || constructor(line).is_some()
}

/// What follows `A =`, `A :=` or PARI's `%1 =`.
fn assigned_value(text: &str) -> Option<&str> {
    let (name, rest) = match text.strip_prefix('%') {
        Some(numbered) => split_digits(numbered),
        None => split_name(text),
    };
    let rest = split_while(rest, |c| is_space(c) && c != '\n').1;
    let value = rest.strip_prefix('=').or(rest.strip_prefix(":="));
    value.filter(|_| !name.is_empty())
}

fn size(digits: &str) -> Size<'_> {
    Size {
        count: digits.parse().unwrap_or(usize::MAX),
        place: digits,
    }
}

/// The sizes in a line such as `2 x 3`, `2×3 Matrix{Int64}:` or `2-element Vector{Int64}:`.
fn sizes_heading(line: &str) -> Option<Vec<Size<'_>>> {
    let (rows, rest) = split_digits(line);
    if !rows.is_empty() && rest.starts_with("-element ") {
        let place = rows;
        return Some(vec![size(rows), Size { count: 1, place }]);
    }
    let (sizes, rest) = split_sizes(line)?;
    // With nothing after it, `2×3` is a product.
    let is_product = trim(rest).is_empty() && line.contains('×');
    let is_heading = trim(rest).is_empty() || starts_with_prose(rest) || trim(rest).ends_with(':');
    (is_heading && !is_product).then_some(sizes)
}

/// The sizes in a line such as `A random 2 by 3 matrix`.
fn sizes_in_title(line: &str) -> Option<Vec<Size<'_>>> {
    words(line).find_map(|word| {
        let from_word = &line[offset_in(line, word)..];
        let (sizes, _) = split_sizes(from_word.trim_start_matches('('))?;
        Some(sizes)
    })
}

/// The sizes `2x3` or `2 by 3` at the start of a text, and the rest.
fn split_sizes(text: &str) -> Option<(Vec<Size<'_>>, &str)> {
    let (rows, rest) = split_digits(text);
    let rest = trim_start(rest);
    let rest = rest.strip_prefix(['×', 'x']).or(rest.strip_prefix("by"))?;
    let (columns, rest) = split_digits(trim_start(rest));
    let are_sizes = !rows.is_empty() && !columns.is_empty();
    are_sizes.then(|| (vec![size(rows), size(columns)], rest))
}

/// The name of the constructor that starts `text`, and the text from its bracket on.
fn constructor(text: &str) -> Option<(&str, &str)> {
    let (mut name, mut rest) = split_name(text);
    if let ("np" | "numpy" | "sp" | "sympy", Some(member)) = (name, rest.strip_prefix('.')) {
        (name, rest) = split_name(member);
    }
    (CONSTRUCTORS.contains(&name) && rest.starts_with('(')).then_some((name, rest))
}

/// The text from its bracket on, if it starts with one, with a type as `Rational{Int64}[` does, or
/// with Macaulay2's `matrix{`.
fn bracketed(text: &str) -> Option<&str> {
    let (name, mut rest) = split_name(text);
    if name == "matrix" && trim_start(rest).starts_with('{') {
        return Some(trim_start(rest));
    }
    if JULIA_TYPES.iter().any(|start| name.starts_with(start)) {
        if rest.starts_with('{') {
            rest = split_bracket(rest)?.1;
        }
        return rest.starts_with('[').then_some(rest);
    }
    (text.starts_with(OPENING) && !starts_with_r_index(text)).then_some(text)
}

/// Sage's `QQ` or `GF(5)`.
fn read_ring(scope: &mut Scope<'_>, ring: &str) -> Result<()> {
    if RINGS.contains(&ring) {
        return Ok(());
    }
    match ring.strip_prefix("GF").and_then(split_bracket) {
        Some((order, "")) if is_digits(order) => scope.read_characteristic(order),
        _ => {
            let wanted = "a ring such as `QQ` or `GF(5)`, a size, or the entries in brackets";
            scope.source.expected(ring, wanted)
        }
    }
}

/// Passes over an argument such as `dtype=float32` if it leaves the entries as they are written.
fn check_option(source: &Source<'_>, option: &str, entries: &str) -> Result<()> {
    let is_harmless = match option
        .split_once('=')
        .map(|(key, value)| (trim(key), value))
    {
        Some(("sparse" | "immutable", _)) => true,
        Some(("storage", kind)) => trim(kind) == "rectangular",
        Some(("dtype", kind)) if kind.contains("int") => !entries.contains(['.', '/', 'e']),
        Some(("dtype", kind)) => ["float", "double", "complex", "object"]
            .iter()
            .any(|known| kind.contains(known)),
        _ => option.is_empty(),
    };
    if is_harmless {
        return Ok(());
    }
    let message = format!(
        "{} may change the entries, and is not read; remove it",
        quote(option)
    );
    source.refuse(option, message)
}
