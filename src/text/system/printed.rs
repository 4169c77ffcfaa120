//! Systems that a program prints together with their variables: an ideal of Sage, or a `System` of
//! HomotopyContinuation.jl.

use super::equations::{Equations, equation};
use crate::error::Result;
use crate::text::lexer::Notation;
use crate::text::scope::Scope;
use crate::text::source::{
    first_line, is_digits, split_bracket, split_digits, split_outside_brackets, trim, trim_start,
};
use crate::text::words::is_variable;

pub struct Printed<'a> {
    /// With commas between.
    variables: &'a str,
    polynomials: Vec<&'a str>,
    claim: Claim<'a>,
}

/// What else the text says.
enum Claim<'a> {
    Ring(&'a str),
    /// The number of polynomials.
    Length(&'a str),
}

impl<'a> Printed<'a> {
    pub fn find(text: &'a str) -> Option<Self> {
        Self::of_sage(trim(text)).or_else(|| Self::of_julia(trim(text)))
    }

    /// `Ideal (f, g) of Multivariate Polynomial Ring in x, y over Rational Field`.
    fn of_sage(text: &'a str) -> Option<Self> {
        let list = text.strip_prefix("Ideal ").filter(|x| x.starts_with('('))?;
        let (generators, ring) = split_bracket(list)?;
        let ring = trim_start(ring).strip_prefix("of Multivariate Polynomial Ring in ")?;
        let (variables, base) = ring.split_once(" over ")?;
        Some(Self {
            variables,
            polynomials: split_outside_brackets(generators, b','),
            claim: Claim::Ring(base),
        })
    }

    /// `System of length 2`, a line `2 variables: x, y`, and a polynomial a line.
    fn of_julia(text: &'a str) -> Option<Self> {
        let (length, rest) = first_line(text.strip_prefix("System of length ")?);
        let (declaration, body) = first_line(trim_start(rest));
        let lines = body.lines().map(trim);
        Some(Self {
            variables: split_digits(declaration).1.strip_prefix(" variables:")?,
            polynomials: lines.filter(|line| !line.is_empty()).collect(),
            claim: Claim::Length(trim(length)),
        })
    }

    pub fn read(self, scope: &mut Scope<'a>) -> Result<Equations> {
        let source = scope.source;
        for name in split_outside_brackets(self.variables, b',')
            .into_iter()
            .map(trim)
        {
            if !is_variable(name) {
                return source.expected(name, "the name of a variable");
            }
            scope.declare(name, name)?;
        }
        let mut equations = Vec::new();
        for polynomial in &self.polynomials {
            equations.extend(equation(scope, polynomial, Notation::Plain)?);
        }
        match self.claim {
            Claim::Ring(ring) => read_ring(scope, ring)?,
            Claim::Length(length) if length.parse() == Ok(equations.len()) => {}
            Claim::Length(length) => {
                let found = equations.len();
                return source.refuse(length, format!("there are {found} polynomials below this"));
            }
        }
        Ok(equations)
    }
}

fn read_ring(scope: &mut Scope<'_>, ring: &str) -> Result<()> {
    match ring.strip_prefix("Finite Field of size ") {
        Some(order) if is_digits(order) => scope.read_characteristic(order),
        _ if matches!(ring, "Rational Field" | "Integer Ring") => Ok(()),
        _ => {
            let message = "this ring is not read; give only the generators, and name the field";
            scope.source.refuse(ring, message)
        }
    }
}
