//! Balls as text, in the notation of Sage and PARI.

use std::fmt;

use super::local::{Ball, Form, Local, LocalField, Repr};
use crate::limits;

/// `name`^`exponent`, with no needless 1.
pub fn power(name: &str, exponent: i64) -> String {
    match exponent {
        1 => name.to_owned(),
        _ => format!("{name}^{exponent}"),
    }
}

/// `digits`·10^`place` without an exponent.
pub fn positional(digits: &str, place: i64) -> String {
    if place >= 0 {
        return digits.to_owned() + &"0".repeat(place as usize);
    }
    let decimals = place.unsigned_abs() as usize;
    let zeros = (decimals + 1).saturating_sub(digits.len());
    let mut text = "0".repeat(zeros) + digits;
    text.insert(text.len() - decimals, '.');
    text
}

/// `digits`·10^`place` with one digit before the point.
pub fn scientific(digits: &str, place: i64) -> String {
    let exponent = place + digits.len() as i64 - 1;
    match digits.split_at(1) {
        (first, "") => format!("{first}e{exponent}"),
        (first, rest) => format!("{first}.{rest}e{exponent}"),
    }
}

/// `coefficient`·`name`^`exponent`, with no needless 1 or bracket.
pub fn term(coefficient: &str, name: &str, exponent: i64) -> String {
    let monomial = match exponent {
        0 => String::new(),
        _ => power(name, exponent),
    };
    product(coefficient, monomial, is_sum)
}

/// The `coefficient` times a `monomial`, which is empty for 1.
pub fn product(coefficient: &str, monomial: String, needs_brackets: fn(&str) -> bool) -> String {
    let coefficient = if needs_brackets(coefficient) {
        &format!("({coefficient})")
    } else {
        coefficient
    };
    match coefficient {
        _ if monomial.is_empty() => coefficient.to_owned(),
        "1" => monomial,
        "-1" => format!("-{monomial}"),
        _ => format!("{coefficient}*{monomial}"),
    }
}

/// Whether `text` has a space outside all brackets.
fn is_sum(text: &str) -> bool {
    let mut depth = 0;
    for character in text.chars() {
        match character {
            '(' => depth += 1,
            ')' => depth -= 1,
            ' ' if depth == 0 => return true,
            _ => {}
        }
    }
    false
}

/// The sum of some terms, or `0`.
pub fn sum(terms: impl Iterator<Item = String>) -> String {
    let joined = terms.collect::<Vec<_>>().join(" + ").replace("+ -", "- ");
    if joined.is_empty() {
        "0".to_owned()
    } else {
        joined
    }
}

/// The term O(`name`^`digits`).
pub fn error_term(name: &str, digits: i64) -> String {
    match digits {
        1 => format!("O({name})"),
        digits if digits < -limits::VALUATION => format!("O({name}^-inf)"),
        digits => format!("O({name}^{digits})"),
    }
}

impl<K: LocalField> Ball<K> {
    fn error_term(&self) -> String {
        error_term(&self.field.describe_uniformizer().0, self.field.digits())
    }

    /// The terms of the centre: a series in π, or one number where the field has such a form.
    fn terms(&self, form: Form) -> Vec<String> {
        if let Form::Compact = form
            && let Some(number) = self.compact()
        {
            return vec![number];
        }
        let name = self.field.describe_uniformizer().0;
        let mut terms = Vec::new();
        for (exponent, digit) in (self.valuation..).zip(self.field.expansion(&self.unit)) {
            if digit != "0" {
                terms.push(term(&digit, &name, exponent));
            }
        }
        terms
    }

    fn compact(&self) -> Option<String> {
        // Past the highest precision, the power of π is not worth writing out.
        if self.relative() == 0 || self.valuation > limits::PRECISION.into() {
            return None;
        }
        self.field.compact(&self.unit, self.valuation)
    }
}

impl<K: LocalField> Local<K> {
    /// How much of its compact `text` comes before the error term.
    pub(crate) fn length_of_centre(&self, text: &str) -> usize {
        let error = self
            .ball()
            .map_or(0, |ball| " + ".len() + ball.error_term().len());
        text.len().saturating_sub(error)
    }

    /// The digits from its valuation on.
    #[cfg(feature = "dynamic")]
    pub(crate) fn expansion(&self) -> Vec<String> {
        self.ball()
            .map_or(Vec::new(), |ball| ball.field.expansion(&ball.unit))
    }
}

impl<K: LocalField> fmt::Display for Local<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = match self.repr() {
            Repr::Zero => "0".to_owned(),
            Repr::Exact(value) => value.to_string(),
            Repr::Ball(ball) => {
                let form = if f.alternate() {
                    Form::Compact
                } else {
                    Form::Series
                };
                let own = ball.field.print(self, form);
                own.unwrap_or_else(|| sum(ball.terms(form).into_iter().chain([ball.error_term()])))
            }
        };
        // Not `pad`, which would let a precision such as `{:.3}` cut digits off.
        write!(f, "{text:>0$}", f.width().unwrap_or(0))
    }
}

impl<K: LocalField> fmt::Debug for Local<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self:#}")
    }
}
