//! The lines of prose above a system.

use crate::error::Result;
use crate::text::scope::Scope;
use crate::text::source::{first_line, offset_in, quote, trim, trim_start, words};
use crate::text::words::{is_function, is_telling, is_word, names_in};

/// Words of one letter, which say nothing of an unknown of that name.
const SHORT_WORDS: [&str; 3] = ["a", "A", "I"];

/// The titles, and the rest of the text.
pub fn split(text: &str) -> (&str, &str) {
    let mut body = trim_start(text);
    loop {
        let (line, below) = first_line(body);
        let below = trim_start(below);
        if below.is_empty() || !is_title(trim(line)) {
            return text.split_at(offset_in(text, body));
        }
        body = below;
    }
}

/// Whether a line is prose that cannot be an equation: it has no operator, and it has a word before
/// a space or ends with a colon.
fn is_title(line: &str) -> bool {
    let has_operator = line.contains(['=', '+', '*', '^', ';', '\\', '−', '·', '≠', '√', '²', '³'])
        || has_minus(line);
    let has_function = names_in(line).any(is_function);
    if has_operator || has_function || is_telling(line) || !line.starts_with(char::is_alphabetic) {
        return false;
    }
    let words: Vec<&str> = words(line).collect();
    let has_two_words = words.windows(2).any(|pair| {
        let is_after_article = pair[0] == "A" && is_word(pair[1]);
        is_after_article || (is_word(pair[0]) && pair[1].starts_with(char::is_alphanumeric))
    });
    has_two_words || (line.ends_with(':') && words.len() == 1)
}

/// Whether some `-` or `/` is more than a hyphen in a word or a date.
fn has_minus(line: &str) -> bool {
    words(line).any(|word| {
        let mut parts = word.split(['-', '/']);
        word.contains(['-', '/']) && parts.any(|part| part.chars().count() < 2)
    })
}

/// Refuses a title that names an unknown, as it may be a product or a declaration.
pub fn check(scope: &Scope<'_>, titles: &str) -> Result<()> {
    for name in names_in(titles) {
        if scope.index_of(name).is_some() && !SHORT_WORDS.contains(&name) {
            let message = format!(
                "is this line a title, though {} is in the equations? \
                 put `#` before a comment, or write a product with `*`",
                quote(name)
            );
            return scope.source.refuse(name, message);
        }
    }
    Ok(())
}
