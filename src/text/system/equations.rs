//! From a statement to an equation.

use super::inequalities::read_inequalities;
use crate::error::{Position, Result};
use crate::input::{Expression, Origin};
use crate::text::lexer::Notation;
use crate::text::parser::{Relation, parse, parse_statement};
use crate::text::scope::Scope;
use crate::text::source::{split_bracket, split_outside_brackets, trim, unquote};
use crate::text::words::split_name;

/// An expression that is to vanish, and where it starts.
pub type Equation = (Expression, Position);

pub type Equations = Vec<Equation>;

/// A polynomial, `f = g` or SymPy's `Eq(f, g)`, perhaps in quotation marks or brackets. A
/// condition, `f != g` or `Ne(f, g)`, gives `None` and goes to the scope. So do inequalities.
pub fn equation<'a>(
    scope: &mut Scope<'a>,
    statement: &'a str,
    notation: Notation,
) -> Result<Option<Equation>> {
    let text = trim(statement);
    let text = unquote(text).unwrap_or(text);
    let text = match split_bracket(text) {
        Some((inside, ""))
            if text.starts_with('(') && inside.contains(['=', '≠', '<', '>', '≤', '≥']) =>
        {
            trim(inside)
        }
        _ => text,
    };
    if read_inequalities(scope, text, notation)? {
        return Ok(None);
    }
    let (difference, relation) = match split_call(text) {
        Some((relation, arguments)) => (difference(scope, text, arguments)?, relation),
        None => parse_statement(scope, text, notation)?,
    };
    if relation == Relation::Unequal {
        scope.note_condition(&difference, Origin::Stated, text);
        return Ok(None);
    }
    Ok(Some((difference, scope.source.position(text))))
}

/// The relation and the arguments, if the whole text is such as `Eq(…)` or `Unequal[…]`.
fn split_call(text: &str) -> Option<(Relation, &str)> {
    let (name, rest) = split_name(text);
    let relation = match (name, rest.chars().next()?) {
        ("Eq", '(') | ("Equal", '[') => Relation::Equal,
        ("Ne", '(') | ("Unequal", '[') => Relation::Unequal,
        _ => return None,
    };
    let (arguments, after) = split_bracket(rest)?;
    after.is_empty().then_some((relation, arguments))
}

/// That of the two `arguments` of a `call`.
fn difference<'a>(scope: &mut Scope<'a>, call: &'a str, arguments: &'a str) -> Result<Expression> {
    let source = scope.source;
    let sides = split_outside_brackets(arguments, b',');
    if sides.len() != 2 || arguments.contains('=') {
        let name = split_name(call).0;
        return source.refuse(call, format!("`{name}` takes the two sides of an equation"));
    }
    let mut difference = parse(scope, sides[0], Notation::Plain)?;
    let right = parse(scope, sides[1], Notation::Plain)?;
    source.locate(call, scope.subtract(&mut difference, right))?;
    source.locate(call, difference.merge(&mut scope.budget))?;
    Ok(difference)
}
