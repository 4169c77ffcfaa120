//! What in a plain list of equations could be read in two ways.

use std::collections::HashMap;

use super::statements::{Ending, Statement, check_digit_commas};
use crate::error::Result;
use crate::text::lexer::is_sign;
use crate::text::products::is_tag;
use crate::text::scope::Scope;
use crate::text::source::{
    Source, first_line, is_digits, is_space, offset_in, quote, split_digits, trim, trim_start,
    words,
};
use crate::text::words::{is_long_word, is_variable, names_in, split_name};

/// Refuses statements that may be no equations, or parts of their neighbours.
pub fn check_layout(source: &Source<'_>, statements: &[Statement<'_>]) -> Result<()> {
    check_commas(source, statements)?;
    check_signed_lines(source, statements)?;
    check_numbering(source, statements)?;
    check_first_line(source, statements)?;
    check_lone_words(source, statements)
}

/// A comma between digits is a separator only in a text that has no other kind.
fn check_commas(source: &Source<'_>, statements: &[Statement<'_>]) -> Result<()> {
    let inner = &statements[..statements.len().saturating_sub(1)];
    let has_other_kind = inner.iter().any(|each| each.ending != Ending::TightComma);
    check_digit_commas(source, statements, has_other_kind)
}

/// A line such as `-x + 1` starts an equation, unless the rest of the text suggests otherwise.
fn check_signed_lines(source: &Source<'_>, statements: &[Statement<'_>]) -> Result<()> {
    let has_marks = statements
        .iter()
        .any(|each| matches!(each.ending, Ending::Mark | Ending::TightComma));
    for pair in statements.windows(2) {
        let line = pair[1].text;
        let is_signed = pair[0].ending == Ending::Line && line.starts_with(is_sign);
        if is_signed && (has_marks || names_in(line).next().is_none()) {
            let message = "does this line continue the last? \
                           put a space after its sign if so, and a separator before it if not";
            return source.refuse(line, message);
        }
    }
    Ok(())
}

/// Refuses statements that carry the numbers 1, 2, … in a way that could be a numbering.
fn check_numbering(source: &Source<'_>, statements: &[Statement<'_>]) -> Result<()> {
    let message = "is this the number of an equation, or a part of it? \
                   write `1:` for the one, or `*` for a factor";
    for has_number in [starts_with_number, ends_with_number] {
        let mut numbered = statements.iter().zip(1..);
        if statements.len() > 1 && numbered.all(|(each, number)| has_number(each.text, number)) {
            return source.refuse(statements[0].text, message);
        }
    }
    for statement in statements.iter().skip(1) {
        if is_tag(statement.text) && names_in(statement.text).next().is_none() {
            return source.refuse(statement.text, message);
        }
    }
    Ok(())
}

/// Whether a statement ends as `3(2)` or `-(2)` do.
fn ends_with_number(statement: &str, number: usize) -> bool {
    let before = statement.strip_suffix(&format!("({number})"));
    before.is_some_and(|before| before.ends_with(|c: char| c.is_ascii_digit() || c == '-'))
}

/// Whether a statement starts as `(2)`, `2.` or `2 x` do.
fn starts_with_number(statement: &str, number: usize) -> bool {
    if let Some(rest) = statement.strip_prefix(&format!("({number})")) {
        return !trim_start(rest).starts_with(['*', '/', '^']);
    }
    let Some(rest) = statement.strip_prefix(&number.to_string()) else {
        return false;
    };
    if let Some(rest) = rest.strip_prefix('.') {
        return !trim_start(rest).starts_with(['*', '/', '^']) && split_digits(rest).0.is_empty();
    }
    rest.starts_with(is_space)
        && trim_start(rest).starts_with(|c: char| c.is_alphabetic() || c == '(')
}

/// Refuses a first line that could be a count, or a list of the unknowns.
fn check_first_line(source: &Source<'_>, statements: &[Statement<'_>]) -> Result<()> {
    let Some(first) = statements.first() else {
        return Ok(());
    };
    let line = first_line(source.text_from(first.text)).0;
    let line_end = offset_in(source.text, line) + line.len();
    let count = statements.partition_point(|each| offset_in(source.text, each.text) < line_end);
    let (on_line, below) = statements.split_at(count.max(1));
    if below.is_empty() {
        return Ok(());
    }
    let pieces: Vec<&str> = on_line.iter().flat_map(|each| words(each.text)).collect();
    let ends_alone = on_line[on_line.len() - 1].ending == Ending::Line;
    if ends_alone && pieces.iter().all(|piece| is_digits(piece)) && pieces != ["0"] {
        let message = "is this a count or an equation? remove it, or end each equation with `;`";
        return source.refuse(first.text, message);
    }
    if trim(line).ends_with(',') || !pieces.iter().all(|piece| is_variable(piece)) {
        return Ok(());
    }
    // A list of the unknowns has all those that occur below it.
    let mut names_below = below.iter().flat_map(|each| names_in(each.text));
    let is_list = match pieces[..] {
        [name] => names_below.all(|other| other == name),
        _ => on_line.len() < pieces.len() || names_below.any(|name| pieces.contains(&name)),
    };
    if is_list {
        let message = "is this line a title, a list of the unknowns, or an equation? \
                       put `#` before a comment, or write `= 0` and `*` in an equation";
        return source.refuse(first.text, message);
    }
    Ok(())
}

/// Refuses a long word that stands alone, and is in no other equation.
fn check_lone_words(source: &Source<'_>, statements: &[Statement<'_>]) -> Result<()> {
    let words: Vec<&str> = statements.iter().filter_map(lone_word).collect();
    let mut occurrences: HashMap<&str, usize> = words.iter().map(|&word| (word, 0)).collect();
    if occurrences.is_empty() || statements.len() == 1 {
        return Ok(());
    }
    for name in statements.iter().flat_map(|each| names_in(each.text)) {
        occurrences.entry(name).and_modify(|count| *count += 1);
    }
    for word in words {
        if occurrences[word] == 1 {
            let message = "is this word a title or an unknown? \
                           put `#` before a comment, or write `= 0` after an unknown";
            return source.refuse(word, message);
        }
    }
    Ok(())
}

/// The word of a statement such as `Circles` or `Katsura-3`.
fn lone_word<'a>(statement: &Statement<'a>) -> Option<&'a str> {
    let (name, rest) = split_name(statement.text);
    let is_numbered =
        name.starts_with(char::is_uppercase) && rest.strip_prefix('-').is_some_and(is_digits);
    (is_long_word(name) && (rest.is_empty() || is_numbered)).then_some(name)
}

/// Where `e` is an unknown, `2e-1` could be 2·e − 1 as well as 1/5.
pub fn check_exponent_letters(scope: &Scope<'_>, statements: &[Statement<'_>]) -> Result<()> {
    let mut unknowns = scope.vocabulary.names.iter();
    if !unknowns.any(|name| name.text.starts_with(['e', 'E'])) {
        return Ok(());
    }
    for Statement { text, .. } in statements {
        for name in names_in(text) {
            let (before, from_name) = text.split_at(offset_in(text, name));
            let follows_number = before.ends_with(|c: char| c.is_ascii_digit() || c == '.');
            let exponent = from_name.strip_prefix(['e', 'E']).unwrap_or_default();
            let digits = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
            // No one pads a term with a zero, as programs do an exponent.
            let is_exponent = digits.starts_with(|c| ('1'..='9').contains(&c));
            if follows_number && is_exponent && scope.index_of(name).is_some() {
                let message = format!(
                    "is this the unknown {}, or does it start an exponent? \
                     write `*` before the one, or `*10^` for the other",
                    quote(name)
                );
                return scope.source.refuse(name, message);
            }
        }
    }
    Ok(())
}
