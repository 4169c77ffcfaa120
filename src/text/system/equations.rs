//! From a statement to an equation.

use crate::error::{Position, Result};
use crate::exact::Expression;
use crate::text::lexer::Notation;
use crate::text::parser::parse;
use crate::text::scope::Scope;
use crate::text::source::{split_bracket, split_outside_brackets, trim, unquote};

/// An expression that is to vanish, and where it starts.
pub type Equation = (Expression, Position);

pub type Equations = Vec<Equation>;

/// A polynomial, `f = g` or SymPy's `Eq(f, g)`, in quotation marks or not.
pub fn equation<'a>(scope: &mut Scope<'a>, statement: &'a str) -> Result<Equation> {
    let source = scope.source;
    let text = trim(statement);
    let text = unquote(text).unwrap_or(text);
    let position = source.position(text);
    let Some((arguments, "")) = text
        .strip_prefix("Eq")
        .filter(is_call)
        .and_then(split_bracket)
    else {
        return Ok((parse(scope, text, Notation::Plain)?, position));
    };
    let sides = split_outside_brackets(arguments, b',');
    if sides.len() != 2 || arguments.contains('=') {
        return source.refuse(text, "`Eq` takes the two sides of an equation");
    }
    let mut difference = parse(scope, sides[0], Notation::Plain)?;
    let right = parse(scope, sides[1], Notation::Plain)?;
    source.locate(text, scope.subtract(&mut difference, right))?;
    source.locate(text, difference.merge(&mut scope.budget))?;
    Ok((difference, position))
}

fn is_call(after_name: &&str) -> bool {
    after_name.starts_with('(')
}
