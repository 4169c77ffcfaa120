//! Names that may not be the unknowns that they seem. A list of the unknowns settles it, so nothing
//! is refused here: the doubts are noted for when there is none.

use super::statements::Statement;
use crate::text::products::is_unit;
use crate::text::scope::Scope;
use crate::text::source::{offset_in, trim_start};
use crate::text::words::{names_in, split_variable};

const NAME_OR_PRODUCT: &str = "is this one name, or a product? list the unknowns with --variables \
                               for the one, or write `*` in the other";

/// Notes each name such as `p₁p₂`, and such as `x1x2` where `x1` and `x2` are names too.
pub fn note_products(scope: &mut Scope<'_>) {
    for index in 0..scope.vocabulary.names.len() {
        let factors = factors(&scope.vocabulary.names[index].text);
        let Some((_, others @ [_, ..])) = factors.split_last() else {
            continue;
        };
        let has_subscript = others.iter().any(|factor| factor.ends_with(is_subscript));
        if has_subscript || factors.iter().all(|x| scope.index_of(x).is_some()) {
            scope.vocabulary.names[index].doubt = Some(NAME_OR_PRODUCT);
        }
    }
}

/// The pieces of a name, if it is cut wherever a letter follows an index.
fn factors(name: &str) -> Vec<&str> {
    let is_index = |c: char| c.is_ascii_digit() || is_subscript(c);
    let mut factors = Vec::new();
    let mut start = 0;
    for (offset, c) in name.char_indices() {
        if c.is_alphabetic() && !is_index(c) && name[..offset].ends_with(is_index) {
            factors.push(&name[start..offset]);
            start = offset;
        }
    }
    factors.push(&name[start..]);
    factors
}

fn is_subscript(c: char) -> bool {
    matches!(c, '₀'..='₉' | 'ₐ'..='ₜ' | 'ᵢ'..='ᵪ' | 'ⱼ')
}

/// What to advise if there are infinitely many solutions, where a name may be no unknown.
pub fn advice(scope: &Scope<'_>, statements: &[Statement<'_>]) -> Option<String> {
    let mut counts = vec![0usize; scope.vocabulary.names.len()];
    let mut unit = None;
    for Statement { text, .. } in statements {
        for name in names_in(text) {
            let Some(index) = scope.index_of(name) else {
                continue;
            };
            counts[index as usize] += 1;
            let before = &text[..offset_in(text, name)];
            if is_unit(name) && before.ends_with(|c: char| c.is_ascii_digit() || c == '.') {
                unit = Some(name);
            }
        }
    }
    for statement in statements {
        let (name, rest) = split_variable(statement.text);
        let value = trim_start(rest).strip_prefix('=').unwrap_or_default();
        let occurs_once = (scope.index_of(name)).is_some_and(|index| counts[index as usize] == 1);
        if occurs_once && !value.starts_with('=') && names_in(value).next().is_some() {
            return Some(format!(
                "if `{name} =` only names a polynomial that is to vanish, write `{name} :=`"
            ));
        }
    }
    unit.map(|name| format!("if `{name}` is the imaginary unit, write `*I`"))
}
