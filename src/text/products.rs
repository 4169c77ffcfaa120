//! Products with no sign, such as `2x` and `3(x + 1)`, and the slips that look like them.

use super::lexer::{Kind, MATHEMATICA_PI, Notation, Token, is_sign};
use super::source::{split_digits, split_while, trim};
use super::words::{is_function, is_long_word, is_word};
use crate::input::{CONSTANTS, NAMES_OF_PI};

/// Two factors side by side.
pub struct Product<'a> {
    /// The expression up to the end of the left factor.
    pub before: &'a str,
    /// The number that ends the left factor, which is empty if none does.
    pub number: &'a str,
    /// The first token of the right factor.
    pub right: &'a Token<'a>,
    /// The expression from that token on.
    pub after: &'a str,
    pub notation: Notation,
    pub is_in_brackets: bool,
    /// Whether the left factor is a quotient, as in `1/2t`.
    pub follows_divisor: bool,
}

impl Product<'_> {
    /// Why it is more likely a slip, or could be read in two ways.
    pub fn objection(&self) -> Option<&'static str> {
        let gap = self.right.gap;
        let is_root = matches!(self.right.kind, Kind::RootCall(_) | Kind::RootSign);
        let is_name = is_root || matches!(self.right.kind, Kind::Name);
        let text = self.right.text;
        let is_constant = is_root || CONSTANTS.contains(&text) || is_unit(text) || is_pi(text);
        if self.follows_divisor && is_constant {
            return Some("is this in the divisor or not? write `*` or brackets");
        }
        if self.could_be_exponent() {
            return Some(
                "is this the exponent of the number, or a factor? \
                 write the one as in `1.5e-8`, with no space, or `*` before the other",
            );
        }
        if self.could_be_more_digits() {
            return Some(
                "are these digits a period, an uncertainty or a factor? \
                 write a fraction for the first, leave out the second, or write `*` for the third",
            );
        }
        if !gap.is_empty() && (is_tag(self.before) || is_tag(self.after)) {
            return Some(
                "is the bracket here a label or a factor? \
                 remove the one, or write `*` for the other",
            );
        }
        if self.notation == Notation::Latex {
            return self.objection_in_latex();
        }
        let left_word = match last_word(self.before) {
            // It is no prose, however it is spelt.
            word if is_pi(word) => "π",
            word => word,
        };
        if gap.contains('\n') && !self.is_in_brackets {
            Some("an operator or a separator is missing before this line")
        } else if !gap.contains('\n') && (gap.contains('\t') || gap.chars().count() > 1) {
            Some("an operator or a separator is missing in this wide gap")
        } else if is_function(left_word) {
            Some("the only function is `sqrt(…)`")
        } else if !is_name && left_word.starts_with(char::is_alphabetic) {
            Some("the only function is `sqrt`; if the name before this is a factor, write `*`")
        } else if is_name && is_word(left_word) {
            Some("two words in a row; write a product with `*`, and a comment after `#`")
        } else if is_name && !gap.is_empty() && has_label(left_word, self.right.text) {
            Some("is this a label or a factor? write a product with `*`, and a comment after `#`")
        } else if !gap.is_empty() && self.before.ends_with('.') {
            Some("is the number before this a label or a factor? remove it, or write `*`")
        } else {
            None
        }
    }

    /// As in PARI's `1.5 E-8`, a typeset `2e−8`, Fortran's `1.5D0` or Julia's `1.5f-8`.
    fn could_be_exponent(&self) -> bool {
        let Some(exponent) = self.after.strip_prefix(['e', 'E', 'd', 'D', 'f']) else {
            return false;
        };
        let digits = exponent.strip_prefix(is_sign).unwrap_or(exponent);
        let is_signed = digits.len() < exponent.len();
        let has_point = self.number.contains(['.', ',']);
        let is_likely = if self.after.starts_with(['e', 'E']) {
            has_point || (is_signed && !self.number.is_empty())
        } else {
            has_point && self.right.gap.is_empty() && (is_signed || digits.starts_with('0'))
        };
        is_likely && !split_digits(digits).0.is_empty()
    }

    /// As in `0.(3)` for 1/3, or `1.25(3)` for 1.25 ± 0.03.
    fn could_be_more_digits(&self) -> bool {
        let inside = self.after.strip_prefix('(').unwrap_or_default();
        let (digits, rest) = split_while(inside, |c| c.is_ascii_digit() || ". ".contains(c));
        self.number.contains(['.', ',']) && !digits.is_empty() && rest.starts_with(')')
    }

    fn objection_in_latex(&self) -> Option<&'static str> {
        let left_word = last_word(self.before);
        let follows_number = left_word.starts_with(|c: char| c.is_ascii_digit());
        if follows_number && matches!(self.right.kind, Kind::Fraction) {
            Some("is this a mixed number or a product? write `+` or `\\cdot`")
        } else if is_function(left_word) {
            Some("the only function is `\\sqrt`")
        } else {
            None
        }
    }
}

fn is_pi(name: &str) -> bool {
    NAMES_OF_PI.contains(&name) || name == MATHEMATICA_PI || name == "\\pi"
}

/// The imaginary unit of Python or of Julia.
pub fn is_unit(name: &str) -> bool {
    matches!(name, "j" | "J" | "im")
}

/// Whether one of two words in a row is such as in `Eq1 x` or `1 circle`.
fn has_label(left: &str, right: &str) -> bool {
    let left_stem = left.trim_end_matches(|c: char| c.is_ascii_digit());
    is_word(left_stem) || is_long_word(right)
}

fn last_word(text: &str) -> &str {
    let stem = text.trim_end_matches(|c: char| c.is_alphabetic() || c.is_ascii_digit() || c == '_');
    &text[stem.len()..]
}

/// Whether the whole text could number an equation, as `(2)`, `(1.3)` and `(ii)` do.
pub fn is_tag(text: &str) -> bool {
    const LONGEST: usize = 12;
    let inside = text
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'));
    let inside = trim(inside.unwrap_or_default());
    (1..=LONGEST).contains(&inside.len())
        && inside
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || c == '.')
}
