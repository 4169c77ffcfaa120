//! The Matrix Market format.

use std::collections::HashMap;

use crate::error::{Error, ErrorKind, Result};
use crate::input::{Entry, ExactMatrix, Expression, Number, Storage};
use crate::text::decode::fingerprint;
use crate::text::numbers::plain_number;
use crate::text::scope::{Scope, Subject};
use crate::text::source::{Source, end_of, is_digits, quote, trim, trim_start, words};

const BANNER: &str = "%%MatrixMarket";

pub fn recognises(text: &str) -> bool {
    let start = trim_start(text).get(..BANNER.len());
    start.is_some_and(|start| start.eq_ignore_ascii_case(BANNER))
}

/// Whether a line names the format, or declares what only a banner does.
pub fn is_named_in(line: &str) -> bool {
    let line = line.to_ascii_lowercase();
    let words = line.split(|c: char| !c.is_alphabetic());
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    let declares = |pair: &[&str]| {
        FORMATS.iter().any(|(format, _)| *format == pair[0])
            && VALUES.iter().any(|(values, _)| *values == pair[1])
    };
    words.concat().contains("matrixmarket") || words.windows(2).any(declares)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    /// Every entry, column by column.
    Array,
    /// Some entries, each after its row and its column.
    Coordinate,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Values {
    Real,
    Complex,
    /// Each entry that is listed is 1.
    Pattern,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
    Hermitian,
}

const FORMATS: [(&str, Format); 2] = [("array", Format::Array), ("coordinate", Format::Coordinate)];

const VALUES: [(&str, Values); 6] = [
    ("integer", Values::Real),
    ("unsigned-integer", Values::Real),
    ("real", Values::Real),
    ("double", Values::Real),
    ("complex", Values::Complex),
    ("pattern", Values::Pattern),
];

const SYMMETRIES: [(&str, Symmetry); 4] = [
    ("general", Symmetry::General),
    ("symmetric", Symmetry::Symmetric),
    ("skew-symmetric", Symmetry::Skew),
    ("hermitian", Symmetry::Hermitian),
];

/// What the banner and the line of sizes declare.
struct Header {
    format: Format,
    values: Values,
    symmetry: Symmetry,
    rows: usize,
    columns: usize,
    /// The number of lines that follow.
    entries: usize,
    /// The index of the name `i`, in a complex matrix.
    imaginary_unit: Option<u32>,
}

#[derive(Clone)]
struct Value {
    real: Number,
    imaginary: Number,
}

pub fn read(text: &str) -> Result<ExactMatrix> {
    let source = Source::new(text);
    let mut scope = Scope::new(&source, Subject::Matrix);
    let mut lines = text.split('\n').map(trim).filter(|line| !line.is_empty());
    let banner = lines.next().unwrap_or(text);
    if let Some(other) = (lines.clone()).find(|&line| recognises(line) && line != banner) {
        return source.refuse(other, "this is a second `%%MatrixMarket` banner; keep one");
    }
    let mut lines = lines.filter(|line| !line.starts_with('%'));
    let sizes = lines.next().unwrap_or(end_of(banner));
    let header = Header::read(&mut scope, banner, sizes)?;

    let mut array_order = header.array_order();
    let mut entries = HashMap::new();
    let mut found = 0;
    for line in lines {
        let (indices, value) = header.read_line(&mut scope, line)?;
        found += 1;
        if found > header.entries {
            let message = format!("only {} entries were announced", header.entries);
            return Err(misfit(&source, line, &message));
        }
        let (row, column) = indices.or_else(|| array_order.next()).unwrap_or_default();
        header.check_place(&source, line, (row, column), &value)?;
        let mirror = header.mirror_image(&value).filter(|_| row != column);
        let line_number = source.position(line).line;
        for (place, value) in [((row, column), Some(value)), ((column, row), mirror)] {
            let Some(value) = value else { continue };
            let entry = source.locate(line, header.entry(&mut scope, value))?;
            if entries.insert(place, (entry, line_number)).is_some() {
                let message = "this entry, or its mirror image, was given before";
                return Err(misfit(&source, line, message));
            }
        }
    }
    if found < header.entries {
        let message = format!(
            "{} entries were announced, and there are {found}",
            header.entries
        );
        return Err(misfit(&source, sizes, &message));
    }
    let shape = (header.rows, header.columns);
    let storage = Storage::Listed(entries);
    Ok(ExactMatrix::new(
        scope.vocabulary,
        shape,
        storage,
        fingerprint(text),
    ))
}

impl Header {
    fn read(scope: &mut Scope<'_>, banner: &str, sizes: &str) -> Result<Self> {
        let source = scope.source;
        let keywords = fields(
            source,
            banner,
            5,
            "`%%MatrixMarket matrix FORMAT TYPE SYMMETRY`",
        )?;
        keyword(source, keywords[1], &[("matrix", ())])?;
        let format = keyword(source, keywords[2], &FORMATS)?;
        let values = keyword(source, keywords[3], &VALUES)?;
        let symmetry = keyword(source, keywords[4], &SYMMETRIES)?;
        if values == Values::Pattern && format == Format::Array {
            return source.refuse(keywords[3], "a pattern needs the format `coordinate`");
        }
        let imaginary_unit = match values {
            Values::Complex => Some(scope.intern("i", keywords[3])?),
            _ => None,
        };

        let counts = match format {
            Format::Array => fields(source, sizes, 2, "the rows and the columns")?,
            Format::Coordinate => fields(
                source,
                sizes,
                3,
                "the rows, the columns and the number of entries",
            )?,
        };
        let rows = count(source, counts[0])?;
        let columns = count(source, counts[1])?;
        if symmetry != Symmetry::General && rows != columns {
            let message = format!("a {} matrix must be square", keywords[4]);
            return Err(misfit(source, sizes, &message));
        }
        let entries = match (format, symmetry) {
            (Format::Coordinate, _) => count(source, counts[2])?,
            (_, Symmetry::General) => rows.saturating_mul(columns),
            (_, Symmetry::Skew) => rows.saturating_mul(rows.saturating_sub(1)) / 2,
            _ => rows.saturating_mul(rows.saturating_add(1)) / 2,
        };
        Ok(Self {
            format,
            values,
            symmetry,
            rows,
            columns,
            entries,
            imaginary_unit,
        })
    }

    /// The places of an array's entries: column by column, and with a symmetry only the lower ones.
    fn array_order(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.columns).flat_map(|column| {
            let top = match self.symmetry {
                Symmetry::General => 0,
                Symmetry::Skew => column + 1,
                Symmetry::Symmetric | Symmetry::Hermitian => column,
            };
            (top..self.rows).map(move |row| (row, column))
        })
    }

    /// The row and the column from 0, if the format has them, and the value.
    fn read_line(
        &self,
        scope: &mut Scope<'_>,
        line: &str,
    ) -> Result<(Option<(usize, usize)>, Value)> {
        let source = scope.source;
        let index_count = match self.format {
            Format::Array => 0,
            Format::Coordinate => 2,
        };
        let length = match self.values {
            Values::Pattern => index_count,
            Values::Real => index_count + 1,
            Values::Complex => index_count + 2,
        };
        let fields = fields(source, line, length, &format!("{length} numbers"))?;
        let (indices, parts) = fields.split_at(index_count);
        let mut place = None;
        if let [row, column] = indices {
            // The index 0 wraps around, and so has no place in the matrix.
            let row = count(source, row)?.wrapping_sub(1);
            let column = count(source, column)?.wrapping_sub(1);
            place = Some((row, column));
        }
        let mut value = Value {
            real: Number::Decimal(1, 0),
            imaginary: Number::Decimal(0, 0),
        };
        for (part, word) in [&mut value.real, &mut value.imaginary]
            .into_iter()
            .zip(parts)
        {
            *part = number(scope, word)?;
        }
        Ok((place, value))
    }

    fn check_place(
        &self,
        source: &Source<'_>,
        line: &str,
        (row, column): (usize, usize),
        value: &Value,
    ) -> Result<()> {
        let Self { rows, columns, .. } = *self;
        if row >= rows || column >= columns {
            let message =
                format!("this entry has no place in a {rows} by {columns} matrix, counted from 1");
            return Err(misfit(source, line, &message));
        }
        if row == column
            && let Some(image) = self.mirror_image(value)
            && (image.real.value() != value.real.value()
                || image.imaginary.value() != value.imaginary.value())
        {
            let message = "with the symmetry that is declared, this cannot be on the diagonal";
            return Err(misfit(source, line, message));
        }
        Ok(())
    }

    /// The entry across the diagonal, if the symmetry tells it.
    fn mirror_image(&self, value: &Value) -> Option<Value> {
        let Value { real, imaginary } = value.clone();
        let (real, imaginary) = match self.symmetry {
            Symmetry::General => return None,
            Symmetry::Symmetric => (real, imaginary),
            Symmetry::Skew => (real.negated(), imaginary.negated()),
            Symmetry::Hermitian => (real, imaginary.negated()),
        };
        Some(Value { real, imaginary })
    }

    fn entry(&self, scope: &mut Scope<'_>, value: Value) -> Result<Entry> {
        let Some(unit) = self.imaginary_unit else {
            return Ok(Entry::Number(value.real));
        };
        let powers = [(unit, 1)].into_iter().collect();
        let mut sum = Expression::term(powers, value.imaginary.value());
        sum.add(Expression::number(value.real.value()), &mut scope.budget)?;
        Ok(Entry::Expression(Box::new(sum)))
    }
}

fn misfit(source: &Source<'_>, line: &str, message: &str) -> Error {
    source.error(ErrorKind::Shape, line, message)
}

/// The words of a line, which must be `length` in number.
fn fields<'a>(
    source: &Source<'_>,
    line: &'a str,
    length: usize,
    what: &str,
) -> Result<Vec<&'a str>> {
    let fields: Vec<&str> = words(line).collect();
    if fields.len() == length {
        return Ok(fields);
    }
    let place = fields.get(length).copied().unwrap_or(end_of(line));
    source.refuse(place, format!("this line should hold {what}"))
}

fn keyword<T: Copy>(source: &Source<'_>, word: &str, choices: &[(&str, T)]) -> Result<T> {
    let mut names = Vec::new();
    for &(name, meaning) in choices {
        if name.eq_ignore_ascii_case(word) {
            return Ok(meaning);
        }
        names.push(name);
    }
    let message = format!("{} should be one of: {}", quote(word), names.join(", "));
    source.refuse(word, message)
}

fn count(source: &Source<'_>, word: &str) -> Result<usize> {
    if let Ok(count) = word.parse::<u32>() {
        return Ok(count as usize);
    }
    let kind = if is_digits(word) {
        ErrorKind::Limit
    } else {
        ErrorKind::Syntax
    };
    let message = format!("{} is not a size or an index below 2^32", quote(word));
    Err(source.error(kind, word, message))
}

fn number(scope: &mut Scope<'_>, word: &str) -> Result<Number> {
    let source = scope.source;
    let unsigned = word.strip_prefix(['-', '−', '+']).unwrap_or(word);
    let is_negative = word.starts_with(['-', '−']);
    let number = plain_number(unsigned, is_negative, &mut scope.budget);
    match source.locate(word, number)? {
        Some(number) => Ok(number),
        None => source.refuse(word, format!("{} is not a number", quote(word))),
    }
}
