//! Singular's expressions.
//!
//! Some mean one thing to Singular and another to a mathematician: `4x^2` is 16x², `2^3^2` is 64,
//! `x/2/3` is 3x/2, `(1+8)/2` is 4 and `2^40` is 0. Their author may have meant either, so they are
//! refused.

use std::collections::HashMap;

use super::ring::Ring;
use super::tokens::{Kind, Token, Tokens};
use crate::error::{ErrorKind, Result};
use crate::field::Rational;
use crate::input::Expression;
use crate::limits;
use crate::text::expanded::add_terms;
use crate::text::numbers::{Decimal, integer};
use crate::text::operators::{Bracket, Operator};
use crate::text::scope::Scope;
use crate::text::source::{UNCLOSED, quote, split_digits};

/// What the rules of Singular need to know of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// Singular's `int`, of 32 bits.
    Int,
    /// One token that looks like several: `1/2`, `4x` or `xy`.
    Compound,
    /// A power that is not in brackets.
    Power,
    /// The same, of an `int`.
    IntPower,
    Other,
}

#[derive(Clone, Debug)]
pub struct Value {
    pub expression: Expression,
    pub form: Form,
}

impl Value {
    pub fn is_int(&self) -> bool {
        matches!(self.form, Form::Int | Form::IntPower)
    }

    /// The same value as a name or a bracket gives it, which hides how it was written.
    pub fn enclosed(self) -> Self {
        let form = if self.is_int() {
            Form::Int
        } else {
            Form::Other
        };
        Self { form, ..self }
    }
}

/// Evaluates one expression by the shunting yard, where every operator binds to the left.
pub struct Evaluator<'s, 'a> {
    scope: &'s mut Scope<'a>,
    ring: &'s Ring<'a>,
    definitions: &'s HashMap<&'a str, Value>,
    operands: Vec<Value>,
    pending: Vec<(Operator, &'a str)>,
    open_brackets: usize,
}

impl<'s, 'a> Evaluator<'s, 'a> {
    pub fn new(
        scope: &'s mut Scope<'a>,
        ring: &'s Ring<'a>,
        definitions: &'s HashMap<&'a str, Value>,
    ) -> Self {
        Self {
            scope,
            ring,
            definitions,
            operands: Vec::new(),
            pending: Vec::new(),
            open_brackets: 0,
        }
    }

    /// Reads up to the first token that cannot continue the expression.
    pub fn evaluate(mut self, tokens: &mut Tokens<'a>) -> Result<Value> {
        let source = self.scope.source;
        let start = tokens.current.text;
        self.operand(tokens)?;
        loop {
            let operator = match tokens.current.text {
                "+" => Operator::Add,
                "-" => Operator::Subtract,
                "*" => Operator::Multiply,
                "/" => Operator::Divide,
                "^" | "**" => Operator::Raise,
                ")" if self.open_brackets > 0 => {
                    self.close_bracket()?;
                    tokens.advance();
                    continue;
                }
                _ => break,
            };
            self.apply_down_to(operator)?;
            if self.add_expanded_terms(tokens) {
                continue;
            }
            self.pending.push((operator, tokens.advance().text));
            self.operand(tokens)?;
        }
        self.apply_down_to(Operator::Add)?;
        if let Some(&(_, place)) = self.pending.last() {
            if tokens.is(";") || tokens.current.kind == Kind::End {
                return source.refuse(place, UNCLOSED);
            }
            return tokens.expected("an operator or `)`");
        }
        let mut value = self.pop_operand();
        source.locate(start, value.expression.merge(&mut self.scope.budget))?;
        Ok(value.enclosed())
    }

    fn pop_operand(&mut self) -> Value {
        self.operands.pop().expect("each operator has its operands")
    }

    /// Adds terms such as `- 3*x^2*y`, which mean in Singular what they do elsewhere, to the sum
    /// before them, and says whether there were any.
    fn add_expanded_terms(&mut self, tokens: &mut Tokens<'a>) -> bool {
        let source = self.scope.source;
        let sum = self.operands.last_mut().expect("a sign follows an operand");
        // A sum of `int`s may overflow, and the scope has its own name for the imaginary unit.
        if sum.is_int() || self.ring.has_floats {
            return false;
        }
        let text = source.text_from(tokens.current.text);
        let Some(rest) = add_terms(self.scope, &mut sum.expression, text) else {
            return false;
        };
        sum.form = Form::Other;
        *tokens = Tokens::new(source, rest);
        true
    }

    fn close_bracket(&mut self) -> Result<()> {
        self.apply_down_to(Operator::Add)?;
        self.pending.pop();
        self.open_brackets -= 1;
        let value = self.pop_operand();
        self.operands.push(value.enclosed());
        Ok(())
    }

    /// Reads signs and opening brackets up to an operand, and stacks it.
    fn operand(&mut self, tokens: &mut Tokens<'a>) -> Result<()> {
        let source = self.scope.source;
        loop {
            let Token { kind, text } = tokens.advance();
            let value = match (kind, text) {
                (Kind::Name, _) => self.name(text, tokens),
                (Kind::Number, _) => self.number(text),
                (Kind::Decimal, _) => self.decimal(text),
                (_, "+") => continue,
                (_, "-") => {
                    self.pending.push((Operator::Negate, text));
                    continue;
                }
                (_, "(") if self.open_brackets < limits::NESTING => {
                    self.open_brackets += 1;
                    self.pending.push((Operator::Open(Bracket::Plain), text));
                    continue;
                }
                (_, "(") => {
                    let limit = limits::NESTING;
                    ErrorKind::Limit.refuse(format!("brackets are nested more than {limit} deep"))
                }
                _ => source.expected(text, "a number, a name or `(`"),
            };
            self.operands.push(source.locate(text, value)?);
            return Ok(());
        }
    }

    /// A definition, a variable such as `x` or `x(1)`, or a monomial such as `x2y`.
    fn name(&mut self, stem: &str, tokens: &mut Tokens<'a>) -> Result<Value> {
        if let Some(definition) = self.definitions.get(stem) {
            let expression = self.scope.copy(definition.expression.clone())?;
            return Ok(Value {
                expression,
                form: definition.form,
            });
        }
        let mut name = stem.to_owned();
        while tokens.accept("(") {
            if tokens.current.kind != Kind::Number {
                let message = format!("`{stem}(` is not read; write out its result");
                return ErrorKind::Syntax.refuse(message);
            }
            name += &format!("({})", tokens.index()?);
            tokens.expect(")")?;
        }
        if let Some(&index) = self.ring.names.get(&name) {
            let expression = Expression::name(index);
            return Ok(Value {
                expression,
                form: Form::Other,
            });
        }
        let expression = self.monomial(Rational::ONE, &name)?;
        Ok(Value {
            expression,
            form: Form::Compound,
        })
    }

    /// `12`, `1/2`, `4x2y` or `1/2x`.
    fn number(&mut self, text: &str) -> Result<Value> {
        let (numerator, mut letters) = split_digits(text);
        let mut coefficient = Rational::from(integer(numerator));
        if letters.is_empty() {
            let form = if fits_int(&coefficient) {
                Form::Int
            } else {
                Form::Other
            };
            let expression = Expression::number(coefficient);
            return Ok(Value { expression, form });
        }
        if let Some(fraction) = letters.strip_prefix('/') {
            let (denominator, rest) = split_digits(fraction);
            let denominator = integer(denominator);
            if denominator.is_zero() {
                return ErrorKind::Syntax.refuse("division by zero");
            }
            coefficient /= Rational::from(denominator);
            letters = rest;
        }
        let is_long_name = letters.len() > 1 && self.ring.names.contains_key(letters);
        let could_be_exponent = self.ring.has_floats && letters.starts_with(['e', 'E']);
        if is_long_name || could_be_exponent || self.definitions.contains_key(letters) {
            let message = format!("write `*` between the number and {}", quote(letters));
            return ErrorKind::Syntax.refuse(message);
        }
        let expression = self.monomial(coefficient, letters)?;
        Ok(Value {
            expression,
            form: Form::Compound,
        })
    }

    fn decimal(&mut self, text: &str) -> Result<Value> {
        let number = Decimal::scan(text, b'.').value(&mut self.scope.budget)?;
        let expression = Expression::number(number.value());
        Ok(Value {
            expression,
            form: Form::Other,
        })
    }

    /// The coefficient times letters of the ring, each perhaps followed by its exponent.
    fn monomial(&mut self, coefficient: Rational, letters: &str) -> Result<Expression> {
        let budget = &mut self.scope.budget;
        let mut monomial = Expression::number(coefficient);
        let mut rest = letters;
        while let Some(first) = rest.chars().next() {
            let (letter, after) = rest.split_at(first.len_utf8());
            let Some(&index) = self.ring.names.get(letter) else {
                let name = quote(letters);
                let message = format!("{name} is not defined, nor a monomial of the ring");
                return ErrorKind::Syntax.refuse(message);
            };
            let (exponent, after) = split_digits(after);
            let mut power = Expression::name(index);
            if !exponent.is_empty() {
                power.raise(&integer(exponent).into(), budget)?;
            }
            monomial.multiply(power, budget)?;
            rest = after;
        }
        Ok(monomial)
    }

    /// Applies the latest operators as long as they bind at least as tightly as `weakest`.
    fn apply_down_to(&mut self, weakest: Operator) -> Result<()> {
        while let Some((operator, place)) = self
            .pending
            .pop_if(|(earlier, _)| earlier.precedence() >= weakest.precedence())
        {
            let value = self.apply(operator, place);
            self.operands.push(self.scope.source.locate(place, value)?);
        }
        Ok(())
    }

    fn apply(&mut self, operator: Operator, place: &str) -> Result<Value> {
        let mut right = self.pop_operand();
        if operator == Operator::Negate {
            right.expression.negate(&mut self.scope.budget)?;
            // The sign does not part `x/-2/3`.
            return Ok(right);
        }
        let left = self.pop_operand();
        if let Some(message) = objection(&left, operator, &right) {
            return ErrorKind::Syntax.refuse(message);
        }
        let is_int = left.is_int() && right.is_int();
        let scope = &mut *self.scope;
        let mut expression = left.expression;
        match operator {
            Operator::Add => expression.add(right.expression, &mut scope.budget)?,
            Operator::Subtract => scope.subtract(&mut expression, right.expression)?,
            Operator::Multiply => expression.multiply(right.expression, &mut scope.budget)?,
            Operator::Divide => scope.divide(&mut expression, right.expression, place)?,
            Operator::Raise => scope.raise(&mut expression, right.expression, place)?,
            Operator::Open(_) | Operator::Negate => unreachable!("these have no left operand"),
            Operator::Equals | Operator::Juxtapose => unreachable!("these are not read here"),
        }
        // Singular divides polynomials with a remainder, which it drops.
        for divisor in std::mem::take(&mut scope.conditions) {
            let role = "a divisor of Singular's, which drops the remainder";
            scope.require_constant(divisor.expression.names(), role, place)?;
        }
        if is_int {
            expression.merge(&mut scope.budget)?;
            check_int(&expression)?;
        }
        let form = match operator {
            Operator::Raise if is_int => Form::IntPower,
            Operator::Raise => Form::Power,
            _ if is_int => Form::Int,
            _ => Form::Other,
        };
        Ok(Value { expression, form })
    }
}

/// Why Singular would not do what the operation seems to say.
fn objection(left: &Value, operator: Operator, right: &Value) -> Option<&'static str> {
    match (left.form, operator, right.form) {
        (Form::Compound, Operator::Raise, _) => Some(
            "Singular raises all of the monomial or fraction before this; write `*` or brackets",
        ),
        (Form::Power | Form::IntPower, Operator::Raise, _) => {
            Some("Singular reads `a^b^c` as `(a^b)^c`; write brackets")
        }
        (_, Operator::Raise, Form::Compound) => Some(
            "Singular takes all of the monomial or fraction after this for the exponent; \
             write brackets",
        ),
        (_, Operator::Divide, Form::Compound) => {
            Some("Singular divides by all of the monomial or fraction after this; write brackets")
        }
        _ => None,
    }
}

fn fits_int(value: &Rational) -> bool {
    value.is_int() && i32::try_from(value.numerator()).is_ok()
}

/// Refuses the result of an operation on two `int`s if Singular would round it or wrap it around.
fn check_int(result: &Expression) -> Result<()> {
    match result.as_rational() {
        Some(value) if fits_int(&value) => Ok(()),
        Some(value) if value.is_int() => ErrorKind::Syntax
            .refuse("this overflows Singular's integers of 32 bits; write out the number"),
        _ => ErrorKind::Syntax.refuse(
            "Singular rounds a quotient of integers; write a fraction as `1/2`, with no spaces",
        ),
    }
}
