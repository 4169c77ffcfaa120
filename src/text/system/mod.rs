//! Polynomial systems. Each format first cuts the text into statements, and then parses each
//! statement by itself.

mod ambiguities;
mod bertini;
mod calls;
mod equations;
mod inequalities;
mod msolve;
mod names;
mod phcpack;
mod plain;
mod printed;
mod singular;
mod statements;
mod titles;

use std::str::FromStr;

use self::equations::Equations;
use super::decode::{fingerprint, unify_line_ends};
use super::latex;
use super::scope::{Scope, Subject};
use super::source::{Source, end_of, is_space, without_comments};
use crate::error::{Error, Result};
use crate::input::{NO_UNKNOWN, System};

/// The format is recognised from the text: Singular, PHCpack, Bertini, LaTeX and msolve are tried
/// before plain.
impl FromStr for System {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = unify_line_ends(text);
        let (text, line) = calls::split(&text);
        calls::apply(read(text)?, line, text.matches('\n').count() + 2)
    }
}

fn read(text: &str) -> Result<System> {
    let fingerprint = fingerprint(text);
    if singular::recognises(text) {
        return read_with(singular::read, text, fingerprint);
    }
    let code = without_comments(text, statements::comment_start);
    // PHCpack's free text may look like anything.
    let is_phcpack = phcpack::Header::find(titles::split(&code).1).is_some();
    if is_phcpack || !(bertini::recognises(&code) || latex::recognises(&code)) {
        return read_with(read_list, &code, fingerprint);
    }
    // In these two formats `%` starts a comment too.
    let code = without_comments(&code, latex::comment_start);
    if bertini::recognises(&code) {
        read_with(bertini::read, &code, fingerprint)
    } else {
        read_with(read_list, &code, fingerprint)
    }
}

fn read_with(
    reader: fn(&mut Scope<'_>) -> Result<Equations>,
    text: &str,
    fingerprint: u64,
) -> Result<System> {
    let source = Source::new(text);
    let mut scope = Scope::new(&source, Subject::System);
    let equations = reader(&mut scope)?;
    if equations.is_empty() {
        return source.expected(end_of(text), "an equation");
    }
    names::note_products(&mut scope);
    let mut system = System::new(scope.vocabulary, equations, fingerprint);
    system.conditions = scope.conditions;
    system.inequalities = scope.inequalities;
    let mut after_points = text.split('.').skip(1);
    system.has_decimals = after_points.any(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    Ok(system)
}

/// The formats that list their equations, perhaps below a title.
fn read_list(scope: &mut Scope<'_>) -> Result<Equations> {
    if let Some(printed) = printed::Printed::find(scope.source.text) {
        return printed.read(scope);
    }
    let (titles, body) = titles::split(scope.source.text);
    let equations = if let Some(header) = phcpack::Header::find(body) {
        phcpack::read(scope, &header)?
    } else if latex::recognises(body) {
        plain::read_latex(scope, body)?
    } else if let Some(header) = msolve::Header::find(body) {
        msolve::read(scope, &header)?
    } else if latex::has_formulas(body) {
        plain::read_formulas(scope, body)?
    } else {
        plain::read(scope, body).map_err(|error| about_numbers(body, error))?
    };
    titles::check(scope, titles)?;
    Ok(equations)
}

/// No other cause helps if the text holds nothing but a list or a table of numbers.
fn about_numbers(text: &str, error: Error) -> Error {
    let is_in_table = |c: char| c.is_ascii_digit() || is_space(c) || "-.,;[]{}".contains(c);
    let count = text
        .split(|c: char| !c.is_ascii_digit())
        .filter(|x| !x.is_empty());
    if count.count() > 1 && text.chars().all(is_in_table) {
        return error.reworded(NO_UNKNOWN);
    }
    error
}
