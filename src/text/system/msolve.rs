//! The format of msolve: the variables, the characteristic, and polynomials between commas.

use super::equations::{Equations, equation};
use super::statements::{self, LineEnds, check_digit_commas};
use crate::error::Result;
use crate::text::lexer::Notation;
use crate::text::scope::Scope;
use crate::text::source::{first_line, is_digits, split_outside_brackets, trim, trim_start};
use crate::text::words::is_variable;

pub struct Header<'a> {
    variables: Vec<&'a str>,
    characteristic: &'a str,
    body: &'a str,
}

impl<'a> Header<'a> {
    pub fn find(text: &'a str) -> Option<Self> {
        let (names, rest) = first_line(text);
        let (characteristic, body) = first_line(trim_start(rest));
        let characteristic = trim(characteristic);
        if !is_digits(characteristic) {
            return None;
        }
        let names = split_outside_brackets(trim(names).trim_end_matches(','), b',');
        let variables: Vec<&str> = names.into_iter().map(trim).collect();
        if !variables.iter().all(|name| is_variable(name)) {
            return None;
        }
        Some(Self {
            variables,
            characteristic,
            body,
        })
    }
}

pub fn read<'a>(scope: &mut Scope<'a>, header: &Header<'a>) -> Result<Equations> {
    let source = scope.source;
    for name in &header.variables {
        scope.declare(name, name)?;
    }
    scope.read_characteristic(header.characteristic)?;
    let statements = statements::split(source, header.body, LineEnds::Spaces)?;
    check_digit_commas(source, &statements, false)?;
    let mut equations = Vec::new();
    for statement in statements {
        equations.extend(equation(scope, statement.text, Notation::Plain)?);
    }
    Ok(equations)
}
