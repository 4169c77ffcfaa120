//! The format of PHCpack: the number of equations and perhaps of variables, that many equations
//! each ended by `;`, and then any text.

use super::equations::{Equations, equation};
use crate::error::Result;
use crate::text::lexer::Notation;
use crate::text::scope::{Scope, Subject};
use crate::text::source::{end_of, first_line, is_digits, is_space, split_while, trim, words};

/// The names that may be constants, the likeliest first: the format's own is the imaginary unit.
const LIKELY_CONSTANTS: [&str; 7] = ["I", "i", "pi", "Pi", "π", "t", "a"];

pub struct Header<'a> {
    line: &'a str,
    equations: usize,
    /// If it is not given, there are at most as many as equations.
    variables: Option<usize>,
    body: &'a str,
}

impl<'a> Header<'a> {
    pub fn find(text: &'a str) -> Option<Self> {
        let (line, body) = first_line(text);
        let mut counts = Vec::new();
        for word in words(line) {
            if !is_digits(word) || counts.len() == 2 {
                return None;
            }
            counts.push(word.parse().ok()?);
        }
        let header = Self {
            line,
            equations: *counts.first()?,
            variables: counts.get(1).copied(),
            body,
        };
        body.contains(';').then_some(header)
    }
}

pub fn read<'a>(scope: &mut Scope<'a>, header: &Header<'a>) -> Result<Equations> {
    let source = scope.source;
    let count = header.equations;
    let mut equations = Vec::new();
    let mut rest = header.body;
    for done in 0..count {
        if trim(rest).is_empty() {
            let wanted = format!("the {count} equations that the header counts, not {done}");
            return source.expected(end_of(rest), &wanted);
        }
        let Some((statement, after)) = rest.split_once(';') else {
            equation(scope, rest, Notation::Plain)?;
            return source.expected(end_of(rest), "`;`");
        };
        equations.extend(equation(scope, statement, Notation::Plain)?);
        rest = after;
    }
    if let Some((next, _)) = rest.split_once(';')
        && is_another_equation(scope, next)
    {
        let message = format!("the header counts {count} equations, and this is one more");
        return source.refuse(trim(next), message);
    }
    declare_variables(scope, header)?;
    Ok(equations)
}

/// Whether the free text starts with a polynomial that belongs with the others. One that is set
/// apart and has a name of its own is a remark, as some files have on a variable that they omit.
fn is_another_equation<'a>(scope: &Scope<'a>, text: &'a str) -> bool {
    let mut trial = Scope::new(scope.source, Subject::System);
    if equation(&mut trial, text, Notation::Plain).is_err() {
        return false;
    }
    let names = &trial.vocabulary.names;
    let known = names
        .iter()
        .filter_map(|name| scope.index_of(&name.text))
        .count();
    let is_set_apart = split_while(text, is_space).0.matches('\n').count() > 1;
    known > 0 && (known == names.len() || !is_set_apart)
}

/// Checks the number of variables. The names beyond it must be constants.
fn declare_variables(scope: &mut Scope<'_>, header: &Header<'_>) -> Result<()> {
    let variables = header.variables.unwrap_or(header.equations);
    let names = scope.vocabulary.names.iter();
    let names: Vec<_> = names.filter(|name| name.square.is_none()).collect();
    let certain = names
        .iter()
        .filter(|name| !LIKELY_CONSTANTS.contains(&name.text.as_str()));
    let has_too_few = header.variables.is_some() && names.len() < variables;
    if certain.count() > variables || has_too_few {
        let found = names.len();
        let message =
            format!("the header counts {variables} variables, but the equations have {found}");
        return scope.source.refuse(trim(header.line), message);
    }
    let mut constants = LIKELY_CONSTANTS.to_vec();
    constants.retain(|name| scope.index_of(name).is_some());
    constants.truncate(names.len().saturating_sub(variables));
    scope.vocabulary.closed = true;
    for name in &mut scope.vocabulary.names {
        name.declared = !constants.contains(&name.text.as_str()) && name.constant.is_none();
        // To PHCpack this is the imaginary unit. With no count against that, the field decides.
        if name.declared && header.variables.is_none() && matches!(&*name.text, "i" | "I") {
            name.declared = false;
            scope.vocabulary.closed = false;
        }
    }
    Ok(())
}
