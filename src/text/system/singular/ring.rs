//! Singular's `ring`: the coefficients, the variables and the order.

use std::collections::HashMap;

use super::tokens::{Kind, Tokens};
use crate::error::{ErrorKind, Result};
use crate::limits;
use crate::text::scope::Scope;
use crate::text::source::{is_digits, quote};

/// The orders with which the ring is the whole ring of polynomials, and not a localization of it.
const GLOBAL_ORDERS: [&str; 8] = ["lp", "rp", "dp", "Dp", "wp", "Wp", "c", "C"];

#[derive(Default)]
pub struct Ring<'a> {
    /// The index in the scope of each variable and each parameter, by its name in the script.
    pub names: HashMap<String, u32>,
    /// The parameters that have no minimal polynomial yet.
    pub transcendentals: Vec<&'a str>,
    /// Whether the coefficients are floats, whose numbers have a syntax of their own.
    pub has_floats: bool,
}

impl<'a> Ring<'a> {
    /// Reads `0, (x, y), dp` or `QQ[x, y]`.
    pub fn read(scope: &mut Scope<'a>, tokens: &mut Tokens<'a>) -> Result<Self> {
        let mut ring = Self::default();
        let imaginary_unit = ring.read_coefficients(scope, tokens)?;
        if tokens.accept("[") {
            ring.read_variables(scope, tokens)?;
            tokens.expect("]")?;
        } else {
            tokens.expect(",")?;
            if tokens.accept("(") {
                ring.read_variables(scope, tokens)?;
                tokens.expect(")")?;
            } else {
                ring.read_variable(scope, tokens)?;
            }
            tokens.expect(",")?;
            read_order(tokens)?;
        }
        if let Some((name, place)) = imaginary_unit {
            let free_name = ["i", "I"]
                .into_iter()
                .find(|own| scope.index_of(own).is_none());
            let Some(own_name) = free_name.filter(|_| !ring.names.contains_key(name)) else {
                let message = "a variable has taken the name of the imaginary unit";
                return scope.source.refuse(place, message);
            };
            ring.names
                .insert(name.to_owned(), scope.intern(own_name, place)?);
        }
        Ok(ring)
    }

    /// Returns the name of the imaginary unit and its place, if the coefficients are complex.
    fn read_coefficients(
        &mut self,
        scope: &mut Scope<'a>,
        tokens: &mut Tokens<'a>,
    ) -> Result<Option<(&'a str, &'a str)>> {
        let is_bracketed = tokens.accept("(");
        let field = tokens.advance().text;
        let mut imaginary_unit = None;
        match field {
            "QQ" => {}
            "real" => self.has_floats = true,
            "complex" => {
                self.has_floats = true;
                imaginary_unit = Some(("i", field));
            }
            "ZZ" if tokens.accept("/") => scope.read_characteristic(tokens.advance().text)?,
            _ if is_digits(field) => scope.read_characteristic(field)?,
            _ => {
                return scope
                    .source
                    .expected(field, "the characteristic of a field");
            }
        }
        while is_bracketed && tokens.accept(",") {
            if self.has_floats && tokens.current.kind == Kind::Number {
                // A number of digits, where ours are exact.
                tokens.index()?;
                continue;
            }
            let name = tokens.name()?;
            if self.has_floats {
                imaginary_unit = Some((name, name));
            } else {
                self.names
                    .insert(name.to_owned(), scope.intern(name, name)?);
                self.transcendentals.push(name);
            }
        }
        if is_bracketed {
            tokens.expect(")")?;
        }
        Ok(imaginary_unit)
    }

    fn read_variables(&mut self, scope: &mut Scope<'a>, tokens: &mut Tokens<'a>) -> Result<()> {
        self.read_variable(scope, tokens)?;
        while tokens.accept(",") {
            self.read_variable(scope, tokens)?;
        }
        Ok(())
    }

    /// Reads `x`, `x(1)` or `x(1..3)(1..2)`.
    fn read_variable(&mut self, scope: &mut Scope<'a>, tokens: &mut Tokens<'a>) -> Result<()> {
        let stem = tokens.name()?;
        let mut names = vec![stem.to_owned()];
        let mut depth = 0;
        while tokens.accept("(") {
            let first = tokens.index()?;
            let last = if tokens.accept("..") {
                tokens.index()?
            } else {
                first
            };
            tokens.expect(")")?;
            depth += 1;
            let count = first.abs_diff(last) as usize + 1;
            if count.saturating_mul(names.len()).max(depth) > limits::VARIABLES {
                let message = format!("there are more than {} names", limits::VARIABLES);
                return Err(scope.source.error(ErrorKind::Limit, stem, message));
            }
            names = with_indices(&names, first, last);
        }
        for name in names {
            scope.declare(&name, stem)?;
            let index = scope.intern(&name, stem)?;
            self.names.insert(name, index);
        }
        Ok(())
    }

    /// Refuses a parameter that the fields would take for an algebraic number.
    pub fn check_parameters(&self, scope: &Scope<'_>) -> Result<()> {
        for name in &self.transcendentals {
            if matches!(*name, "a" | "i" | "I") {
                let message = format!(
                    "with no `minpoly`, {} is transcendental; name it `t`, or give its `minpoly`",
                    quote(name)
                );
                return scope.source.refuse(name, message);
            }
        }
        Ok(())
    }
}

/// Each name with each index from `first` up or down to `last`.
fn with_indices(names: &[String], first: u32, last: u32) -> Vec<String> {
    let mut indices: Vec<u32> = (first.min(last)..=first.max(last)).collect();
    if first > last {
        indices.reverse();
    }
    let mut indexed = Vec::new();
    for name in names {
        for index in &indices {
            indexed.push(format!("{name}({index})"));
        }
    }
    indexed
}

/// Reads `dp` or `(lp(1), wp(2, 3))`. Among global orders, the solutions do not depend on it.
fn read_order(tokens: &mut Tokens<'_>) -> Result<()> {
    let is_bracketed = tokens.accept("(");
    loop {
        if !GLOBAL_ORDERS.contains(&tokens.current.text) {
            return tokens.expected("a global order such as `dp` or `lp`");
        }
        tokens.advance();
        if tokens.accept("(") {
            tokens.index()?;
            while tokens.accept(",") {
                tokens.index()?;
            }
            tokens.expect(")")?;
        }
        if !is_bracketed {
            return Ok(());
        }
        if !tokens.accept(",") {
            return tokens.expect(")");
        }
    }
}
