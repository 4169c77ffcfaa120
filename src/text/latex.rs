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

/// Where a line's comment starts.
pub fn comment_start(line: &str) -> Option<usize> {
    line.find('%')
        .filter(|&start| !line[..start].ends_with('\\'))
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
