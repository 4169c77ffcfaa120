//! One expression, by Dijkstra's shunting yard. The stacks are our own, so that no input can
//! overflow the real one.

use super::error_term::error_term;
use super::expanded::add_terms;
use super::lexer::{Kind, Lexer, MATHEMATICA_PI, Notation};
use super::operators::{Bracket, Operator};
use super::products::{Product, is_unit};
use super::radius::ball;
use super::roots::{raise, root_of_number, square_root};
use super::scope::{Scope, Subject};
use super::source::{UNCLOSED, is_digits, offset_in, quote, split_bracket, trim};
use super::words::{is_function, is_variable, split_name};
use crate::error::{ErrorKind, Result};
use crate::input::Expression;
use crate::limits;

const UNIT_OR_UNKNOWN: &str = "is `im` the imaginary unit of C, or an unknown? \
                               write `I` for the one, or `*` before the other";

/// What a statement says of the difference of its two sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Unequal,
}

/// The value of the whole of `text`.
pub fn parse<'a>(scope: &mut Scope<'a>, text: &'a str, notation: Notation) -> Result<Expression> {
    Parser::new(scope, text, notation, None)?.expression()
}

/// The same for a text that may be `f = g` or `f != g`, whose value is f − g.
pub fn parse_statement<'a>(
    scope: &mut Scope<'a>,
    text: &'a str,
    notation: Notation,
) -> Result<(Expression, Relation)> {
    let mut parser = Parser::new(scope, text, notation, Some(Relation::Equal))?;
    let difference = parser.expression()?;
    Ok((difference, parser.relation.unwrap_or(Relation::Equal)))
}

struct Parser<'s, 'a> {
    scope: &'s mut Scope<'a>,
    text: &'a str,
    lexer: Lexer<'a>,
    operands: Vec<Expression>,
    /// The operators that wait for their right operand, each with its place.
    pending: Vec<(Operator, &'a str)>,
    open_brackets: usize,
    open_powers: usize,
    /// The names in the last divisor.
    divisor_names: Vec<u32>,
    /// `None` where the text may not have two sides.
    relation: Option<Relation>,
}

impl<'s, 'a> Parser<'s, 'a> {
    fn new(
        scope: &'s mut Scope<'a>,
        text: &'a str,
        notation: Notation,
        relation: Option<Relation>,
    ) -> Result<Self> {
        let text = trim(text);
        Ok(Self {
            lexer: Lexer::new(scope, text, notation)?,
            scope,
            text,
            operands: Vec::new(),
            pending: Vec::new(),
            open_brackets: 0,
            open_powers: 0,
            divisor_names: Vec::new(),
            relation,
        })
    }

    fn expression(&mut self) -> Result<Expression> {
        let source = self.scope.source;
        self.operand()?;
        while let Some(operator) = self.operator()? {
            let place = self.lexer.token.text;
            let mut waiting = self.pending.iter().rev().map(|&(earlier, _)| earlier);
            let ends_power = waiting.find(|&x| x != Operator::Negate) == Some(Operator::Raise);
            let last_applied = self.apply_while(|earlier| operator.yields_to(earlier))?;
            match operator {
                Operator::Add | Operator::Subtract if self.add_expanded_terms()? => continue,
                Operator::Equals if !self.pending.is_empty() => {
                    let message = "an equation has only one `=` or `!=`; \
                                   write `:=` after its name, or a chain as several equations";
                    return source.refuse(place, message);
                }
                Operator::Juxtapose => self.check_product(last_applied, ends_power)?,
                _ => self.advance()?,
            }
            self.push(operator, place)?;
            self.operand()?;
        }
        self.apply_up_to_bracket()?;
        if let Some(&(_, place)) = self.pending.last() {
            return source.refuse(place, UNCLOSED);
        }
        let mut expression = self.pop_operand();
        source.locate(self.text, expression.merge(&mut self.scope.budget))?;
        Ok(expression)
    }

    fn advance(&mut self) -> Result<()> {
        self.lexer.advance(self.scope).map(drop)
    }

    fn pop_operand(&mut self) -> Expression {
        self.operands.pop().expect("each operator has its operands")
    }

    /// The text from the token at hand on.
    fn remainder(&self) -> &'a str {
        &self.text[offset_in(self.text, self.lexer.token.text)..]
    }

    fn push(&mut self, operator: Operator, place: &'a str) -> Result<()> {
        match (operator, self.pending.last()) {
            (Operator::Negate, Some((Operator::Negate, _))) => {
                self.pending.pop();
                return Ok(());
            }
            (Operator::Open(_), _) => self.open_brackets += 1,
            (Operator::Raise, _) => self.open_powers += 1,
            _ => {}
        }
        let limit = limits::NESTING;
        if self.open_brackets + self.open_powers > limit {
            let message = format!("brackets or powers are nested more than {limit} deep");
            return Err(self.scope.source.error(ErrorKind::Limit, place, message));
        }
        self.pending.push((operator, place));
        Ok(())
    }

    /// Reads signs and opening brackets up to an operand, and stacks it.
    fn operand(&mut self) -> Result<()> {
        self.check_latex_exponent()?;
        let operand = loop {
            let is_suffix = !self.lexer.number_before.is_empty() && self.lexer.token.gap.is_empty();
            let token = self.lexer.advance(self.scope)?;
            let place = token.text;
            match token.kind {
                Kind::Number(number) => break Expression::number(number.value()),
                Kind::Ball => break ball(self.scope, place)?,
                Kind::Name if self.is_call(place) => {
                    self.advance()?;
                    match place {
                        "O" => break error_term(self.scope, &mut self.lexer, place)?,
                        "Mod" => self.push(Operator::Open(Bracket::Residue), place)?,
                        "Fraction" | "Rational" => {
                            self.push(Operator::Open(Bracket::Dividend), place)?
                        }
                        _ => return self.refuse_function(place),
                    }
                }
                Kind::Name => break self.name(place, is_suffix)?,
                Kind::Fraction => {
                    self.lexer.expect(self.scope, '(')?;
                    self.push(Operator::Open(Bracket::Numerator), place)?;
                }
                Kind::RootCall(end) => self.push(Operator::Open(Bracket::Root(end)), place)?,
                Kind::RootSign if self.lexer.accept(self.scope, '(')? => {
                    self.push(Operator::Open(Bracket::Root(')')), place)?;
                }
                Kind::RootSign => break root_of_number(self.scope, &mut self.lexer, place)?,
                Kind::Mark('(') => self.push(Operator::Open(Bracket::Plain), place)?,
                Kind::Mark('-') => self.push(Operator::Negate, place)?,
                Kind::Mark('+') => {}
                _ => return self.scope.source.expected(place, "a number, a name or `(`"),
            }
        };
        self.operands.push(operand);
        Ok(())
    }

    /// Whether the token at hand opens the arguments of `name`. In LaTeX `x(y + 1)` is a product.
    fn is_call(&self, name: &str) -> bool {
        let token = &self.lexer.token;
        match self.lexer.notation {
            Notation::Latex => token.is('(') && name == "O",
            _ => token.is('(') && token.gap.is_empty(),
        }
    }

    fn refuse_function<T>(&self, name: &str) -> Result<T> {
        let call = split_bracket(&self.text[offset_in(self.text, name) + name.len()..]);
        let (arguments, after) = call.unwrap_or_default();
        let is_letter = name.chars().filter(|c| c.is_alphabetic()).count() == 1;
        let is_unknown = self.scope.index_of(name).is_some();
        let starts_definition = offset_in(self.text, name) == 0
            && trim(after).starts_with('=')
            && arguments.split(',').map(trim).all(is_variable);
        let hint = if is_function(name) {
            String::new()
        } else if is_letter && starts_definition {
            ", a polynomial is named with `:=`, and a product is written with `*`".to_owned()
        } else if (is_letter || is_unknown) && !arguments.contains(',') {
            format!("; if `{name}` is a factor, write `{name}*(`")
        } else {
            "; give the data with no call around them, and a product with `*`".to_owned()
        };
        let message = format!("`{name}(` is not understood: the only function is `sqrt`{hint}");
        self.scope.source.refuse(name, message)
    }

    /// LaTeX sets `x^12` as x¹·2, which its author hardly meant.
    fn check_latex_exponent(&self) -> Result<()> {
        let token = self.lexer.token.text;
        let is_exponent = matches!(self.pending.last(), Some((Operator::Raise, _)));
        let is_long = token.len() > 1 && is_digits(token);
        if self.lexer.notation == Notation::Latex && is_exponent && is_long {
            return self
                .scope
                .source
                .refuse(token, "put this exponent in braces");
        }
        Ok(())
    }

    /// A name `is_suffix` if it touches a number on its left, as in `2j`.
    fn name(&mut self, name: &'a str, is_suffix: bool) -> Result<Expression> {
        let source = self.scope.source;
        if let Some(definition) = self.scope.definitions.get(name).cloned() {
            return source.locate(name, self.scope.copy(definition));
        }
        let (stem, indices) = split_name(name);
        if indices.starts_with('[') && is_function(stem) {
            let message = format!(
                "{} is not understood: the only function is `Sqrt`",
                quote(name)
            );
            return source.refuse(name, message);
        }
        let is_in_matrix = self.scope.subject == Subject::Matrix;
        let is_literal = is_suffix && is_unit(name) && (is_in_matrix || name == "im");
        // Python's `2j**2` is −4, but Julia's `2im^2` is −2.
        let is_raised = matches!(
            self.lexer.token.kind,
            Kind::Mark('^') | Kind::Superscript(_)
        );
        if is_literal && is_raised && name != "im" {
            let message = "is the number before this in the power too? \
                           write `(2j)^2` if so, and `2*I^2` if not";
            return source.refuse(name, message);
        }
        let index = if is_in_matrix && (is_literal || name == "im") {
            self.scope.intern("i", name)?
        } else if name == MATHEMATICA_PI {
            self.scope.intern("Pi", name)?
        } else if self.lexer.notation == Notation::Latex {
            self.scope
                .intern(&name.replace(['\\', '{', '}'], ""), name)?
        } else {
            self.scope.intern(name, name)?
        };
        if is_literal && !is_in_matrix {
            self.scope.vocabulary.names[index as usize].doubt = Some(UNIT_OR_UNKNOWN);
        }
        Ok(Expression::name(index))
    }

    /// The operator that follows an operand, once any brackets are closed; `None` at the end.
    fn operator(&mut self) -> Result<Option<Operator>> {
        let source = self.scope.source;
        let operator = loop {
            let place = self.lexer.token.text;
            let is_in_brackets = self.open_brackets > 0;
            let may_be_equation = !is_in_brackets && self.relation.is_some();
            match self.lexer.token.kind {
                Kind::End => return Ok(None),
                Kind::Mark(')' | ']' | ',') if is_in_brackets => self.close_bracket()?,
                Kind::Superscript(exponent) => {
                    self.operands.push(Expression::number(exponent.into()));
                    source.locate(place, self.apply(Operator::Raise, place))?;
                    self.advance()?;
                }
                Kind::Mark('+') => break Operator::Add,
                Kind::Mark('-') => break Operator::Subtract,
                Kind::Mark('*') => break Operator::Multiply,
                Kind::Mark('/') => break Operator::Divide,
                Kind::Mark('^') => break Operator::Raise,
                Kind::Mark('=') if may_be_equation => break Operator::Equals,
                Kind::Mark('≠') if may_be_equation => {
                    self.relation = Some(Relation::Unequal);
                    break Operator::Equals;
                }
                Kind::Name
                | Kind::Fraction
                | Kind::RootCall(_)
                | Kind::RootSign
                | Kind::Mark('(') => break Operator::Juxtapose,
                Kind::Number(_) => {
                    return source.expected(place, "an operator or a separator before this number");
                }
                Kind::Mark(_) | Kind::Ball => return source.expected(place, "an operator"),
            }
        };
        Ok(Some(operator))
    }

    /// Ends the innermost bracket at a `)`, or passes from one argument to the next.
    fn close_bracket(&mut self) -> Result<()> {
        self.apply_up_to_bracket()?;
        let Some((Operator::Open(bracket), place)) = self.pending.pop() else {
            unreachable!("a bracket is open, and all that followed it is applied");
        };
        self.open_brackets -= 1;
        let end = match bracket {
            Bracket::Residue | Bracket::Dividend => ',',
            Bracket::Root(end) => end,
            _ => ')',
        };
        self.lexer.expect(self.scope, end)?;
        match bracket {
            Bracket::Plain => Ok(()),
            Bracket::Root(_) => {
                let square = self.pop_operand();
                self.operands.push(square_root(self.scope, square, place)?);
                Ok(())
            }
            Bracket::Residue => {
                self.push(Operator::Open(Bracket::Modulus), place)?;
                self.operand()
            }
            Bracket::Modulus => {
                let modulus = self.pop_operand();
                self.scope.note_modulus(modulus, place)
            }
            Bracket::Numerator | Bracket::Dividend => {
                if bracket == Bracket::Numerator {
                    self.lexer.expect(self.scope, '(')?;
                }
                self.push(Operator::Open(Bracket::Denominator), place)?;
                self.operand()
            }
            Bracket::Denominator => {
                let quotient = self.apply(Operator::Divide, place);
                self.scope.source.locate(place, quotient)
            }
        }
    }

    fn apply_up_to_bracket(&mut self) -> Result<()> {
        self.apply_while(|operator| !matches!(operator, Operator::Open(_)))?;
        Ok(())
    }

    /// Applies the latest operators as long as they are `due`, and returns the last of them.
    fn apply_while(&mut self, due: impl Fn(Operator) -> bool) -> Result<Option<Operator>> {
        let mut last = None;
        while let Some((operator, place)) = self.pending.pop_if(|(operator, _)| due(*operator)) {
            self.open_powers -= usize::from(operator == Operator::Raise);
            self.scope
                .source
                .locate(place, self.apply(operator, place))?;
            last = Some(operator);
        }
        Ok(last)
    }

    fn apply(&mut self, operator: Operator, place: &str) -> Result<()> {
        let mut right = self.pop_operand();
        let scope = &mut *self.scope;
        if operator == Operator::Negate {
            right.negate(&mut scope.budget)?;
            self.operands.push(right);
            return Ok(());
        }
        let left = self.operands.last_mut().expect("it has a left operand");
        match operator {
            Operator::Add => left.add(right, &mut scope.budget),
            Operator::Subtract | Operator::Equals => scope.subtract(left, right),
            Operator::Multiply | Operator::Juxtapose => left.multiply(right, &mut scope.budget),
            Operator::Divide => {
                self.divisor_names = right.names().collect();
                scope.divide(left, right, place)
            }
            Operator::Raise => raise(scope, left, right, place),
            Operator::Open(_) | Operator::Negate => unreachable!("these have no left operand"),
        }
    }

    /// Adds the plain terms from the sign at hand on straight to the sum before them, and says
    /// whether there were any.
    fn add_expanded_terms(&mut self) -> Result<bool> {
        if self.lexer.notation == Notation::Latex {
            return Ok(false);
        }
        let text = self.remainder();
        let sum = self.operands.last_mut().expect("a sign follows an operand");
        let Some(rest) = add_terms(self.scope, sum, text) else {
            return Ok(false);
        };
        self.lexer.rest = rest;
        self.advance()?;
        Ok(true)
    }

    fn check_product(&mut self, last_applied: Option<Operator>, ends_power: bool) -> Result<()> {
        let right = &self.lexer.token;
        let is_imaginary = right.text == "im" || self.scope.subject == Subject::Matrix;
        if ends_power && right.gap.is_empty() && is_unit(right.text) && is_imaginary {
            let message = "is this in the exponent or not? write `*I` if it is a factor";
            return self.scope.source.refuse(right.text, message);
        }
        let product = Product {
            before: &self.text[..offset_in(self.text, right.gap)],
            number: self.lexer.number_before,
            right,
            after: self.remainder(),
            notation: self.lexer.notation,
            is_in_brackets: self.open_brackets > 0,
            follows_divisor: last_applied == Some(Operator::Divide),
        };
        if let Some(message) = product.objection() {
            return self.scope.source.refuse(right.text, message);
        }
        // Many would read `1/x y` as 1/(x·y).
        if product.follows_divisor {
            let role = "a divisor that this factor may belong to; write `*` or brackets";
            let names = self.divisor_names.drain(..);
            self.scope.require_constant(names, role, right.text)?;
        }
        Ok(())
    }
}
