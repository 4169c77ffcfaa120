//! The Matrix Market format.

use std::collections::HashMap;

use super::decode::fingerprint;
use super::numbers::{number, starts_number};
use crate::error::{ErrorKind, Position, Result};
use crate::exact::{Budget, Entry, ExactMatrix, Expression, Name, Number, Storage, Vocabulary};

pub fn recognises(text: &str) -> bool {
    text.trim_start()
        .get(..14)
        .is_some_and(|start| start.eq_ignore_ascii_case("%%MatrixMarket"))
}

/// The words of one line, each with its place.
struct Line<'a> {
    words: Vec<(&'a str, Position)>,
    end: Position,
}

impl<'a> Line<'a> {
    fn new(text: &'a str, line: usize) -> Self {
        let (mut words, mut column) = (Vec::new(), 1);
        for word in text.split(char::is_whitespace) {
            words.extend((!word.is_empty()).then_some((word, Position { line, column })));
            column += word.chars().count() + 1;
        }
        Self {
            words,
            end: Position {
                line,
                column: column - 1,
            },
        }
    }

    fn require(&self, count: usize, what: &str) -> Result<()> {
        let position = self
            .words
            .get(count)
            .map_or(self.end, |(_, position)| *position);
        if self.words.len() == count {
            Ok(())
        } else {
            Err(ErrorKind::Syntax
                .because(format!("this line should hold {what}"))
                .at(position))
        }
    }

    fn keyword(&self, index: usize, choices: &[&'static str]) -> Result<&'static str> {
        let (word, position) = self.words[index];
        let known = choices
            .iter()
            .copied()
            .find(|choice| choice.eq_ignore_ascii_case(word));
        known.ok_or_else(|| {
            ErrorKind::Syntax
                .because(format!("`{word}` should be one of: {}", choices.join(", ")))
                .at(position)
        })
    }

    fn count(&self, index: usize) -> Result<usize> {
        let (word, position) = self.words[index];
        let kind = if word.bytes().all(|byte| byte.is_ascii_digit()) {
            ErrorKind::Limit
        } else {
            ErrorKind::Syntax
        };
        word.parse::<u32>()
            .map(|count| count as usize)
            .map_err(|_| {
                kind.because(format!("`{word}` is not a size or an index below 2^32"))
                    .at(position)
            })
    }

    fn number(&self, index: usize, budget: &mut Budget) -> Result<Number> {
        let (word, position) = self.words[index];
        let (digits, mut end) = (word.strip_prefix(['-', '−', '+']).unwrap_or(word), 0);
        let value = starts_number(digits.as_bytes(), b'.')
            .then(|| number(digits, &mut end, b'.', budget))
            .transpose()
            .map_err(|error| error.at(position))?;
        let value = value.filter(|_| end == digits.len()).ok_or_else(|| {
            ErrorKind::Syntax
                .because(format!("`{word}` is not a number"))
                .at(position)
        })?;
        Ok(if word.starts_with(['-', '−']) {
            value.negated()
        } else {
            value
        })
    }
}

/// re + im·i, where `i` is the only name.
fn entry(re: Number, im: Option<Number>, budget: &mut Budget) -> Result<Entry> {
    let Some(im) = im else {
        return Ok(Entry::Number(re));
    };
    let mut sum = Expression::term([(0, 1)].into_iter().collect(), im.value());
    sum.add(Expression::number(re.value()), budget)
        .map(|()| Entry::Expression(Box::new(sum)))
}

pub fn read(text: &str) -> Result<ExactMatrix> {
    let mut lines = text
        .split('\n')
        .zip(1..)
        .map(|(line, number)| Line::new(line, number))
        .filter(|line| !line.words.is_empty());
    let header = lines.next().unwrap_or_else(|| Line::new("", 1));
    header.require(5, "`%%MatrixMarket matrix FORMAT TYPE SYMMETRY`")?;
    header.keyword(1, &["matrix"])?;
    let listed = header.keyword(2, &["array", "coordinate"])? == "coordinate";
    let kind = header.keyword(
        3,
        &["integer", "real", "double", "complex", "pattern"][..4 + usize::from(listed)],
    )?;
    let symmetry = header.keyword(4, &["general", "symmetric", "skew-symmetric", "hermitian"])?;
    let mut lines = lines.filter(|line| !line.words[0].0.starts_with('%'));

    let sizes = lines.next().unwrap_or(Line {
        words: Vec::new(),
        end: header.end,
    });
    sizes.require(
        2 + usize::from(listed),
        if listed {
            "the rows, the columns and the number of entries"
        } else {
            "the rows and the columns"
        },
    )?;
    let (rows, cols, skew) = (
        sizes.count(0)?,
        sizes.count(1)?,
        symmetry == "skew-symmetric",
    );
    let misfit = |message: String, line: &Line<'_>| {
        Err(ErrorKind::Shape.because(message).at(line.words[0].1))
    };
    let expected = match symmetry {
        "general" if !listed => rows.saturating_mul(cols),
        _ if symmetry != "general" && rows != cols => {
            return misfit(format!("a {symmetry} matrix must be square"), &sizes);
        }
        _ if listed => sizes.count(2)?,
        _ => rows.saturating_mul(rows + 1) / 2 - if skew { rows } else { 0 },
    };
    let top = |j: usize| {
        if symmetry == "general" {
            0
        } else {
            j + usize::from(skew)
        }
    };
    let mut in_order = (0..cols).flat_map(|j| (top(j)..rows).map(move |i| (i, j)));
    let (mut entries, mut budget, mut found) = (HashMap::new(), Budget::for_text(text.len()), 0);
    let (first, parts) = (
        2 * usize::from(listed),
        usize::from(kind != "pattern") + usize::from(kind == "complex"),
    );
    for line in lines {
        line.require(first + parts, &format!("{} numbers", first + parts))?;
        found += 1;
        if found > expected {
            return misfit(
                format!("there are more than the {expected} entries that were announced"),
                &line,
            );
        }
        let (i, j) = if listed {
            (
                line.count(0)?.wrapping_sub(1),
                line.count(1)?.wrapping_sub(1),
            )
        } else {
            in_order.next().unwrap_or_default()
        };
        let re = if parts > 0 {
            line.number(first, &mut budget)?
        } else {
            Number::Decimal(1, 0)
        };
        let im = (parts == 2)
            .then(|| line.number(first + 1, &mut budget))
            .transpose()?;
        if i >= rows || j >= cols || (skew && i == j && !re.value().is_zero()) {
            return misfit(
                format!(
                    "this entry has no place in a {symmetry} matrix of {rows} by {cols}, counted from 1"
                ),
                &line,
            );
        }
        let flip = |value: &Number, flipped: bool| {
            if flipped {
                value.clone().negated()
            } else {
                value.clone()
            }
        };
        let mirror = (symmetry != "general" && i != j).then(|| {
            (
                (j, i),
                flip(&re, skew),
                im.as_ref().map(|im| flip(im, symmetry != "symmetric")),
            )
        });
        for (place, re, im) in [((i, j), re, im)].into_iter().chain(mirror) {
            if entries
                .insert(place, (entry(re, im, &mut budget)?, line.end.line))
                .is_some()
            {
                return misfit(
                    "this entry, or its mirror image, was given before".to_owned(),
                    &line,
                );
            }
        }
    }
    if found < expected {
        return misfit(
            format!("{expected} entries were announced, and there are {found}"),
            &sizes,
        );
    }
    let unit = (kind == "complex").then(|| Name {
        text: "i".to_owned(),
        position: header.words[3].1,
        declared: false,
        constant: None,
    });
    let vocabulary = Vocabulary {
        names: unit.into_iter().collect(),
        ..Vocabulary::default()
    };
    Ok(ExactMatrix::new(
        vocabulary,
        (rows, cols),
        Storage::Listed(entries),
        fingerprint(text),
    ))
}
