//! Names, and the words among them that mean something to a mathematician.

use super::source::split_while;
use crate::exact::CONSTANTS;

const FUNCTIONS: [&str; 17] = [
    "abs", "arccos", "arcsin", "arctan", "conj", "cos", "cosh", "cot", "exp", "ln", "log", "power",
    "sin", "sinh", "sqrt", "tan", "tanh",
];

const GREEK_LETTERS: [&str; 24] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa",
    "lambda", "mu", "nu", "xi", "omicron", "pi", "rho", "sigma", "tau", "upsilon", "phi", "chi",
    "psi", "omega",
];

/// What programs print in place of a number.
const VALUES: [&str; 15] = [
    "e",
    "false",
    "im",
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
    "pi",
    "true",
];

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
    CONSTANTS.contains(&word) || is_among(word, &VALUES)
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

/// The names that occur in a text.
pub fn names_in(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = text;
    std::iter::from_fn(move || {
        let (name, after) = split_variable(&rest[rest.find(starts_name)?..]);
        rest = after;
        Some(name)
    })
}
