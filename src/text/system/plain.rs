//! Equations as people write them: a line each, or between separators, with labels or without.

use super::equations::{Equation, Equations, equation};
use super::statements::{self, LineEnds};
use super::{ambiguities, names};
use crate::error::Result;
use crate::text::latex;
use crate::text::lexer::Notation;
use crate::text::scope::Scope;
use crate::text::source::{Source, is_digits, offset_in, quote, split_digits, trim, trim_start};
use crate::text::words::split_name;

const ENVIRONMENTS: [&str; 8] = [
    "cases", "align", "aligned", "array", "eqnarray", "equation", "gather", "gathered",
];

pub fn read<'a>(scope: &mut Scope<'a>, text: &'a str) -> Result<Equations> {
    let source = scope.source;
    let mut statements = statements::split(source, text, LineEnds::Separators)?;
    let mut labels = Vec::new();
    for statement in &mut statements {
        let (label, rest) = split_label(statement.text);
        labels.push(label);
        statement.text = rest;
    }
    ambiguities::check_layout(source, &statements)?;

    let mut equations = Vec::new();
    for statement in &statements {
        equations.push(equation(scope, statement.text, Notation::Plain)?);
    }
    for (label, equation) in labels.into_iter().zip(&equations) {
        check_label(scope, label, equation.as_ref())?;
    }
    ambiguities::check_exponent_letters(scope, &statements)?;
    // Only too few equations need advice, and to look for it takes a pass over the text.
    if scope.vocabulary.names.len() > equations.iter().flatten().count() {
        scope.vocabulary.advice = names::advice(scope, &statements);
    }
    Ok(equations.into_iter().flatten().collect())
}

/// An environment such as `cases`, with an equation a line, or several of `equation`.
pub fn read_latex<'a>(scope: &mut Scope<'a>, text: &'a str) -> Result<Equations> {
    let source = scope.source;
    let mut equations = Vec::new();
    let mut lines = Vec::new();
    for environment in latex::displays(text) {
        lines.extend(latex::lines(source, environment, &ENVIRONMENTS)?);
    }
    for line in lines {
        let line = line.strip_suffix([',', ';', '.']).unwrap_or(line);
        check_ampersands(source, line)?;
        for formula in latex::formulas(line) {
            equations.extend(equation(scope, formula, Notation::Latex)?);
        }
    }
    Ok(equations)
}

/// A list of formulas in no environment, as SymPy's `latex` prints it.
pub fn read_formulas<'a>(scope: &mut Scope<'a>, text: &'a str) -> Result<Equations> {
    let source = scope.source;
    let mut equations = Vec::new();
    for line in latex::unwrapped(text).split("\\\\") {
        check_ampersands(source, line)?;
        // To LaTeX a line end is a space. Here it may part two formulas, so each needs its `=`.
        let pieces: Vec<_> = line.lines().map(trim).filter(|x| !x.is_empty()).collect();
        if pieces.len() > 1
            && let Some(piece) = pieces.iter().find(|x| !latex::has_relation(x))
        {
            let message = "is this line an equation, or a part of one? \
                           write each on one line, with its `=`";
            return source.refuse(piece, message);
        }
        for piece in pieces {
            let piece = piece.strip_suffix([',', ';', '.']).unwrap_or(piece);
            for formula in latex::formulas(latex::unwrapped(piece)) {
                equations.extend(equation(scope, latex::unwrapped(formula), Notation::Latex)?);
            }
        }
    }
    Ok(equations)
}

/// An `&` only aligns, but one before a factor sets it in a column of its own.
fn check_ampersands(source: &Source<'_>, line: &str) -> Result<()> {
    for (offset, _) in line.match_indices('&') {
        let is_after_operand = trim(&line[..offset]).ends_with(is_part_of_operand);
        if is_after_operand && trim(&line[offset + 1..]).starts_with(is_part_of_operand) {
            return source.refuse(&line[offset..], "an operator is missing at this `&`");
        }
    }
    Ok(())
}

fn is_part_of_operand(c: char) -> bool {
    c.is_alphanumeric() || "(){}".contains(c)
}

/// The label of a statement, with its punctuation, and the rest. It is empty if there is none.
///
/// No expression starts as `eq1:`, `f :=`, `1)` or `[1]` does.
fn split_label(statement: &str) -> (&str, &str) {
    let (name, after_name) = match split_digits(statement) {
        ("", _) => split_name(statement),
        numbered => numbered,
    };
    let rest = if let Some((label, rest)) = statement.split_once(':')
        && !label.is_empty()
        && label.chars().all(is_in_label)
        && !could_be_ratio(label, rest)
    {
        rest.strip_prefix('=').unwrap_or(rest)
    } else if let Some(rest) = after_name.strip_prefix(')')
        && !name.is_empty()
    {
        rest
    } else if let Some((number, rest)) = statement.split_once(']')
        && number.strip_prefix('[').is_some_and(is_digits)
    {
        rest
    } else {
        statement
    };
    statement.split_at(offset_in(statement, trim_start(rest)))
}

/// As in `x:2`.
fn could_be_ratio(left: &str, right: &str) -> bool {
    let is_operand = left.chars().count() == 1 || is_digits(left);
    is_operand && right.starts_with(|c: char| c.is_alphanumeric() || c == '(')
}

fn is_in_label(c: char) -> bool {
    c.is_alphanumeric() || " \t\u{a0}_.,()[]".contains(c)
}

/// Refuses a label that makes its statement a definition or a setting rather than an equation.
fn check_label(scope: &Scope<'_>, label: &str, equation: Option<&Equation>) -> Result<()> {
    let name = split_name(label).0;
    if trim(label).ends_with(":=") && scope.index_of(name).is_some() {
        let message = format!(
            "{} is defined here and used as an unknown; write `=`, or put its value in its place",
            quote(name)
        );
        return scope.source.refuse(label, message);
    }
    let is_number = equation
        .and_then(|(expression, _)| expression.as_rational())
        .is_some_and(|value| !value.is_zero());
    if !label.is_empty() && is_number {
        let message = "this has no unknown, and so is no equation; put `#` before a comment";
        return scope.source.refuse(label, message);
    }
    Ok(())
}
