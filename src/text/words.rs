//! Names, and the words among them that mean something to a mathematician.

use super::source::split_while;
use crate::input::CONSTANTS;

const FUNCTIONS: [&str; 17] = [
    "abs", "arccos", "arcsin", "arctan", "conj", "cos", "cosh", "cot", "exp", "ln", "log", "power",
    "sin", "sinh", "sqrt", "tan", "tanh",
];

const GREEK_LETTERS: [&str; 24] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa",
    "lambda", "mu", "nu", "xi", "omicron", "pi", "rho", "sigma", "tau", "upsilon", "phi", "chi",
    "psi", "omega",
];

/// What programs print where they have no number.
const MISSING_VALUES: [&str; 12] = [
    "false",
    "indeterminate",
    "inf",
    "infinity",
    "missing",
    "n/a",
    "na",
    "nan",
    "none",
    "null",
    "oo",
    "true",
];

/// Words by which a line says something of the field or of the data, so that it is no mere title.
const TELLING_WORDS: [&str; 10] = [
    "char",
    "characteristic",
    "factor",
    "field",
    "GF",
    "mod",
    "modulo",
    "prime",
    "scale",
    "times",
];

/// A name of so many letters is more likely prose than an unknown.
const LONG_WORD: usize = 4;

pub fn is_among(word: &str, list: &[&str]) -> bool {
    list.iter().any(|known| known.eq_ignore_ascii_case(word))
}

pub fn is_function(word: &str) -> bool {
    is_among(word, &FUNCTIONS)
}

pub fn is_greek_letter(word: &str) -> bool {
    is_among(word, &GREEK_LETTERS)
}

/// Whether a word stands for a value, or for the lack of one, and so is never a label.
pub fn is_value(word: &str) -> bool {
    CONSTANTS.contains(&word) || is_among(word, &["e", "im", "pi", "π"]) || is_missing_value(word)
}

pub fn is_missing_value(word: &str) -> bool {
    is_among(word, &MISSING_VALUES)
}

/// Whether a line of prose says something that could change the meaning of the data below it: a
/// telling word and a number, as in `mod 7`.
pub fn is_telling(line: &str) -> bool {
    let has_number = line.contains(|c: char| c.is_ascii_digit());
    has_number && names_in(line).any(|name| is_among(name, &TELLING_WORDS))
}

pub fn starts_name(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

fn continues_name(c: char) -> bool {
    starts_name(c) || c.is_ascii_digit() || ('₀'..='₉').contains(&c)
}

/// The name at the start of a text, which is empty if there is none, and the rest.
pub fn split_name(text: &str) -> (&str, &str) {
    if text.starts_with(starts_name) {
        split_while(text, continues_name)
    } else {
        text.split_at(0)
    }
}

/// The same for a variable, which may have indices, as `x[1]` and `x[1,2]` do.
pub fn split_variable(text: &str) -> (&str, &str) {
    let (name, mut rest) = split_name(text);
    while !name.is_empty()
        && let Some(inside) = rest.strip_prefix('[')
    {
        let (indices, after) = split_while(inside, |c| c.is_ascii_digit() || c == ',');
        match after.strip_prefix(']') {
            Some(after) if !indices.is_empty() => rest = after,
            _ => break,
        }
    }
    text.split_at(text.len() - rest.len())
}

pub fn is_variable(text: &str) -> bool {
    !text.is_empty() && split_variable(text).1.is_empty()
}

/// Whether a text is a word of two letters or more, as prose has and formulas seldom do.
pub fn is_word(text: &str) -> bool {
    text.chars().nth(1).is_some() && text.chars().all(char::is_alphabetic)
}

/// Whether a name is a long word that no unknown is usually called, perhaps with a number.
pub fn is_long_word(name: &str) -> bool {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
    is_word(stem) && stem.chars().count() >= LONG_WORD && !is_greek_letter(stem)
}

/// The names that occur in a text.
pub fn names_in(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = text;
    std::iter::from_fn(move || {
        let (name, after) = split_variable(&rest[rest.find(starts_name)?..]);
        rest = after;
        Some(name)
    })
}
