//! Bertini's input files: declarations and assignments, in an `INPUT` section or in none.

use super::equations::Equations;
use crate::error::Result;
use crate::text::lexer::Notation;
use crate::text::parser::parse;
use crate::text::scope::Scope;
use crate::text::source::{end_of, is_space, quote, trim, trim_start};
use crate::text::words::{is_variable, names_in, split_name, split_variable};

const DECLARE_VARIABLES: [&str; 3] = ["variable_group", "variable", "hom_variable_group"];

/// Whether some line declares variables, and some line functions.
pub fn recognises(text: &str) -> bool {
    text.contains("function") && declares(text, &["function"]) && declares(text, &DECLARE_VARIABLES)
}

fn declares(text: &str, keywords: &[&str]) -> bool {
    text.split(['\n', ';']).any(|line| {
        let mut line = trim_start(line);
        for heading in ["CONFIG", "END", "INPUT"] {
            line = skip_word(line, heading).unwrap_or(line);
        }
        let (keyword, rest) = split_name(line);
        keywords.contains(&keyword) && !split_name(trim_start(rest)).0.is_empty()
    })
}

/// What follows `word`, if the text starts with it.
fn skip_word<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    let (name, rest) = split_name(trim_start(text));
    (name == word).then(|| trim_start(rest))
}

pub fn read(scope: &mut Scope<'_>) -> Result<Equations> {
    let source = scope.source;
    let mut functions = Vec::new();
    for statement in input_section(scope)?.split(';').map(trim) {
        let (keyword, rest) = split_variable(statement);
        if let Some(value) = trim_start(rest).strip_prefix('=') {
            define(scope, keyword, value)?;
            continue;
        }
        match keyword {
            _ if statement.is_empty() => {}
            // What follows is a list of points, or nothing.
            "END" if rest.is_empty() => break,
            "variable_group" | "variable" => {
                for name in names(scope, rest)? {
                    check_is_new(scope, name)?;
                    scope.declare(name, name)?;
                }
            }
            "function" => functions.extend(names(scope, rest)?),
            "constant" | "subfunction" => drop(names(scope, rest)?),
            _ => {
                let wanted = "`variable_group`, `function`, `constant` or an assignment";
                return source.expected(statement, wanted);
            }
        }
    }
    let mut equations = Vec::new();
    for name in functions {
        let Some((defined, _)) = scope.definitions.get_key_value(name) else {
            return source.refuse(
                name,
                format!("the function {} is given no value", quote(name)),
            );
        };
        let position = source.position(defined);
        let value = scope.definitions[name].clone();
        equations.push((source.locate(name, scope.copy(value))?, position));
    }
    Ok(equations)
}

/// The text after the `CONFIG` section, whose settings only steer Bertini's own method. That ends
/// at `END`, with a `;` or none, or at `INPUT`.
fn input_section<'a>(scope: &Scope<'a>) -> Result<&'a str> {
    let mut text = scope.source.text;
    if let Some(settings) = skip_word(text, "CONFIG") {
        let stops = ["END", "INPUT", "function", "constant"];
        let is_stop = |name: &&str| stops.contains(name) || DECLARE_VARIABLES.contains(name);
        let stop = names_in(settings).find(is_stop).unwrap_or(end_of(settings));
        if !matches!(stop, "END" | "INPUT") {
            return scope.source.expected(stop, "`END;` or `INPUT`");
        }
        text = scope.source.text_from(stop);
        text = skip_word(text, "END").unwrap_or(text);
        text = text.strip_prefix(';').unwrap_or(text);
    }
    Ok(skip_word(text, "INPUT").unwrap_or(text))
}

fn names<'a>(scope: &Scope<'_>, list: &'a str) -> Result<Vec<&'a str>> {
    let names: Vec<&str> = list.split(',').map(trim).collect();
    match names.iter().find(|name| !is_variable(name)) {
        Some(other) => scope.source.expected(other, "a name"),
        None if !list.starts_with(is_space) => scope.source.expected(list, "a space"),
        None => Ok(names),
    }
}

fn check_is_new(scope: &Scope<'_>, name: &str) -> Result<()> {
    if scope.index_of(name).is_some() || scope.definitions.contains_key(name) {
        let message = format!("{} has a meaning already", quote(name));
        return scope.source.refuse(name, message);
    }
    Ok(())
}

fn define<'a>(scope: &mut Scope<'a>, name: &'a str, value: &'a str) -> Result<()> {
    let source = scope.source;
    if name.is_empty() {
        return source.expected(name, "a name");
    }
    if let Some(offset) = value.find('=') {
        return source.expected(&value[offset..=offset], "`;` before another assignment");
    }
    let expression = parse(scope, value, Notation::Plain)?;
    // `I` and `Pi` are Bertini's own, and every other name is declared before it is used.
    for used in names_in(value) {
        let index = scope.index_of(used);
        let is_declared = index.is_none_or(|index| scope.vocabulary.names[index as usize].declared);
        if !is_declared && !matches!(used, "I" | "Pi") {
            let message = format!(
                "{} is neither declared nor defined before this",
                quote(used)
            );
            return source.refuse(used, message);
        }
    }
    check_is_new(scope, name)?;
    scope.definitions.insert(name, expression);
    Ok(())
}
