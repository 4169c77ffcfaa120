//! The lines of a LaTeX environment, such as `pmatrix` or `cases`.

use super::lexer::split_latex_space;
use super::source::{Source, end_of, split_bracket, split_while, trim, trim_start};
use super::words::split_name;
use crate::error::Result;

const BEGIN: &str = "\\begin";

/// What may stand on either side of an environment.
const DECORATIONS: [&str; 13] = [
    "$", "\\[", "\\]", "\\(", "\\)", "\\{", "(", ")", "[", "]", ".", ",", ";",
];

/// Whether the text has an environment.
pub fn recognises(text: &str) -> bool {
    text.contains(BEGIN)
}

/// Whether the text has a command or a `$`, even with no environment.
pub fn has_formulas(text: &str) -> bool {
    let mut after_backslashes = text.split('\\').skip(1);
    text.trim_start().starts_with('$')
        || after_backslashes.any(|rest| rest.starts_with(|c: char| c.is_ascii_alphabetic()))
}

pub fn has_relation(text: &str) -> bool {
    text.contains(['=', '≠', '<', '>', '≤', '≥']) || text.contains("\\ne")
}

/// The parts of a line between its "and" signs and its commas, but for `\,` and that in `0,5`.
pub fn formulas(line: &str) -> Vec<&str> {
    let mut formulas = Vec::new();
    let mut start = 0;
    for (offset, _) in line.match_indices(',') {
        let is_before_space = line[offset + 1..].starts_with([' ', '\\', '&', '~']);
        if is_before_space && !line[..offset].ends_with('\\') {
            formulas.push(&line[start..offset]);
            start = offset + 1;
        }
    }
    formulas.push(&line[start..]);
    let conjuncts = formulas
        .into_iter()
        .flat_map(|formula| formula.split("\\wedge"));
    conjuncts
        .flat_map(|formula| formula.split("\\land"))
        .collect()
}

/// The text without the pairs that may enclose a formula or a list of them.
pub fn unwrapped(text: &str) -> &str {
    const PAIRS: [(&str, &str); 8] = [
        ("$$", "$$"),
        ("$", "$"),
        ("\\[", "\\]"),
        ("\\(", "\\)"),
        ("\\{", "\\}"),
        ("\\left(", "\\right)"),
        ("\\left[", "\\right]"),
        ("\\left\\{", "\\right\\}"),
    ];
    let mut text = trim(text);
    for (opening, closing) in PAIRS {
        let inside = text
            .strip_prefix(opening)
            .and_then(|rest| rest.strip_suffix(closing));
        let is_pair = |inside: &&str| stays_open(inside, opening, closing);
        text = inside.filter(is_pair).map_or(text, trim);
    }
    text
}

/// Whether nothing in `text` closes a mark before it, as happens in `$f$, $g$` and `(f)(g)`.
fn stays_open(text: &str, opening: &str, closing: &str) -> bool {
    let mut openings = text.match_indices(opening);
    text.match_indices(closing)
        .all(|(end, _)| openings.next().is_some_and(|(start, _)| start < end))
}

/// Where a line's comment starts.
pub fn comment_start(line: &str) -> Option<usize> {
    line.find('%')
        .filter(|&start| !line[..start].ends_with('\\'))
}

/// The text, cut before each `equation` environment but the first.
pub fn displays(text: &str) -> Vec<&str> {
    let mut displays = Vec::new();
    let mut start = 0;
    for (offset, _) in text.match_indices("\\begin{equation").skip(1) {
        displays.push(&text[start..offset]);
        start = offset;
    }
    displays.push(&text[start..]);
    displays
}

/// The lines of the one environment that `text` consists of, which must be among `environments`.
pub fn lines<'a>(
    source: &Source<'a>,
    text: &'a str,
    environments: &[&str],
) -> Result<Vec<&'a str>> {
    let (mut name, mut body) = environment(source, text)?;
    if matches!(name, "equation" | "equation*" | "displaymath") && recognises(body) {
        (name, body) = environment(source, body)?;
    }
    if !environments.contains(&name.trim_end_matches('*')) {
        return source.expected(name, &format!("one of {}", environments.join(", ")));
    }
    // An array starts with the alignment of its columns, and a starred matrix may.
    let start = trim_start(body);
    if (name == "array" || start.starts_with('['))
        && let Some((alignment, rest)) = split_bracket(start)
    {
        if !alignment.chars().all(|c| "lcr| ".contains(c)) {
            return source.expected(alignment, "the alignment of the columns");
        }
        body = rest;
    }
    let mut lines: Vec<&str> = body.split("\\\\").map(trim).collect();
    lines.pop_if(|last| last.is_empty());
    Ok(lines)
}

/// The name and the body of an environment that has only decorations, and a name, around it.
fn environment<'a>(source: &Source<'a>, text: &'a str) -> Result<(&'a str, &'a str)> {
    let mut start = skip_decorations(text);
    if let Some(value) = trim_start(split_name(start).1).strip_prefix('=') {
        start = skip_decorations(value);
    }
    let Some((name, rest)) = start.strip_prefix(BEGIN).and_then(split_bracket) else {
        return source.expected(first_piece(start), "`\\begin{…}`");
    };
    let end = format!("\\end{{{name}}}");
    let Some((body, after)) = rest.split_once(&end) else {
        return source.expected(end_of(rest), &format!("`{end}`"));
    };
    let after = skip_decorations(after);
    if !after.is_empty() {
        return source.expected(first_piece(after), "nothing after the environment");
    }
    Ok((name, body))
}

fn skip_decorations(mut text: &str) -> &str {
    loop {
        text = split_latex_space(text).1;
        match DECORATIONS.iter().find_map(|mark| text.strip_prefix(mark)) {
            Some(rest) => text = rest,
            None => return text,
        }
    }
}

fn first_piece(text: &str) -> &str {
    split_while(text, |c| !c.is_whitespace()).0
}
