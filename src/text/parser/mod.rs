//! Expressions, by operator precedence on a stack of our own, so that no input can overflow the real one.

mod plain;
mod vocabulary;

use std::collections::HashMap;

use dashu_int::IBig;

use super::lexer::{Dialect, Kind, Lexer, Token};
use crate::error::{Error, ErrorKind, Result};
use crate::exact::{CONSTANTS, Expression, Vocabulary};
use crate::field::Rational;
use crate::limits;

/// What ends an expression, outside its brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// Only a separator: a line end is a space.
    Free,
    /// Also a line end, unless an operator stands next to it.
    Lines,
    /// Also a line end or a space, unless an operator stands between spaces.
    Cell,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Operator {
    Bracket,
    /// The bracket of PARI's `Mod(`.
    Residue,
    /// The same, past its comma.
    Modulus,
    Equals,
    Add,
    Subtract,
    Multiply,
    /// A product with no sign.
    Juxtapose,
    Divide,
    Negate,
    Raise,
}

impl Operator {
    fn precedence(self) -> u8 {
        match self {
            Self::Bracket | Self::Residue | Self::Modulus => 0,
            Self::Equals => 1,
            Self::Add | Self::Subtract => 2,
            Self::Multiply | Self::Juxtapose | Self::Divide => 3,
            Self::Negate => 4,
            Self::Raise => 5,
        }
    }
}

pub struct Parser<'a> {
    pub lexer: Lexer<'a>,
    pub token: Token<'a>,
    pub vocabulary: Vocabulary,
    /// What Singular's `poly` statements have named.
    pub definitions: HashMap<&'a str, Expression>,
    indices: HashMap<String, u32>,
    operands: Vec<Expression>,
    operators: Vec<(Operator, usize)>,
    brackets: usize,
}

impl<'a> Parser<'a> {
    pub fn new(lexer: Lexer<'a>) -> Result<Self> {
        let (token, vocabulary) = (
            Token {
                kind: Kind::End,
                start: 0,
                spaced: false,
            },
            Vocabulary::default(),
        );
        let mut this = Self {
            lexer,
            token,
            vocabulary,
            definitions: HashMap::new(),
            indices: HashMap::new(),
            operands: Vec::new(),
            operators: Vec::new(),
            brackets: 0,
        };
        this.advance().map(|_| this)
    }

    /// Moves on, and returns the token that was current.
    #[inline]
    pub fn advance(&mut self) -> Result<Token<'a>> {
        Ok(std::mem::replace(&mut self.token, self.lexer.next()?))
    }

    pub fn accept(&mut self, mark: char) -> Result<bool> {
        if self.token.is(mark) {
            self.advance().map(|_| true)
        } else {
            Ok(false)
        }
    }

    pub fn skip_line_ends(&mut self) -> Result<()> {
        while self.accept('\n')? {}
        Ok(())
    }

    pub fn expect(&mut self, mark: char) -> Result<()> {
        if self.accept(mark)? {
            Ok(())
        } else {
            Err(self.unexpected(&format!("`{mark}`")))
        }
    }

    pub fn unexpected(&mut self, wanted: &str) -> Error {
        let found = match self.token.kind {
            Kind::End => "the end of the input".to_owned(),
            Kind::Mark('\n') => "the end of the line".to_owned(),
            _ => format!(
                "`{}`",
                self.lexer.text[self.token.start..self.lexer.at]
                    .chars()
                    .take(30)
                    .collect::<String>()
            ),
        };
        // The end of the input is shown on the last line that has any.
        let offset = if self.token.is_end() {
            self.lexer.text.trim_end().len()
        } else {
            self.token.start
        };
        self.lexer
            .syntax(offset, format!("expected {wanted}, found {found}"))
    }

    fn push_operator(&mut self, operator: Operator, offset: usize) -> Result<()> {
        self.brackets += usize::from(operator.precedence() == 0 || operator == Operator::Raise);
        if self.brackets > limits::NESTING {
            return Err(ErrorKind::Limit
                .because(format!(
                    "brackets or powers are nested more than {} deep",
                    limits::NESTING
                ))
                .at(self.lexer.position(offset)));
        }
        match self.operators.last() {
            Some((Operator::Negate, _)) if operator == Operator::Negate => _ = self.operators.pop(),
            _ => self.operators.push((operator, offset)),
        }
        Ok(())
    }

    /// Reads signs and opening brackets up to an operand, and stacks it.
    fn operand(&mut self) -> Result<()> {
        loop {
            let offset = self.token.start;
            let operand = match self.token.kind {
                Kind::Number(ref number) => Expression::number(number.value()),
                Kind::Name(name) if self.lexer.text[self.lexer.at..].starts_with('(') => {
                    self.advance().and_then(|_| self.advance())?;
                    match name {
                        "O" => {
                            return self
                                .error_term(offset)
                                .map(|error| self.operands.push(error));
                        }
                        "Mod" => self.push_operator(Operator::Residue, offset)?,
                        _ => {
                            let advice = format!(
                                "there are no functions, and a product is written `{name}*(`"
                            );
                            return Err(self
                                .lexer
                                .syntax(offset, format!("`{name}(` is not understood: {advice}")));
                        }
                    }
                    continue;
                }
                Kind::Name(name) if self.lexer.dialect == Dialect::Singular => {
                    self.singular_name(name, offset)?
                }
                Kind::Name(name) => Expression::name(self.intern(name, offset)?),
                Kind::Mark(mark @ ('+' | '-' | '(' | '\n')) => {
                    if mark == '-' || mark == '(' {
                        self.push_operator(
                            if mark == '-' {
                                Operator::Negate
                            } else {
                                Operator::Bracket
                            },
                            offset,
                        )?;
                    }
                    self.advance()?;
                    continue;
                }
                _ => return Err(self.unexpected("a number, a name or `(`")),
            };
            self.operands.push(operand);
            return self.advance().map(|_| ());
        }
    }

    fn apply(&mut self, operator: Operator, offset: usize) -> Result<()> {
        let mut right = self.operands.pop().unwrap_or_default();
        if matches!(
            operator,
            Operator::Negate | Operator::Subtract | Operator::Equals
        ) {
            right.negate(&mut self.lexer.budget)?;
        }
        if operator == Operator::Negate {
            self.operands.push(right);
            return Ok(());
        } else if operator == Operator::Divide {
            self.require_constant(&right, "a divisor", offset)?;
            right.invert(&mut self.lexer.budget)?;
        } else if operator == Operator::Raise {
            self.brackets -= 1;
            right.merge(&mut self.lexer.budget)?;
            let exponent = right
                .as_rational()
                .filter(Rational::is_int)
                .ok_or_else(|| ErrorKind::Syntax.because("an exponent must be an integer"))?;
            return self.raise(exponent.numerator(), offset);
        }
        let (left, budget) = (
            self.operands
                .last_mut()
                .expect("an operator follows an operand"),
            &mut self.lexer.budget,
        );
        if operator.precedence() == Operator::Multiply.precedence() {
            left.multiply(right, budget)
        } else {
            left.add(right, budget)
        }
    }

    fn raise(&mut self, exponent: &IBig, offset: usize) -> Result<()> {
        if *exponent < IBig::ZERO {
            let base = self.operands.last().cloned().unwrap_or_default();
            self.require_constant(&base, "a negative power", offset)?;
        }
        self.operands
            .last_mut()
            .map_or(Ok(()), |base| base.raise(exponent, &mut self.lexer.budget))
    }

    /// Applies the stacked operators that bind at least as tightly as `precedence`, and returns the last.
    fn reduce(&mut self, precedence: u8) -> Result<Option<Operator>> {
        let mut last = None;
        while let Some((operator, offset)) = self
            .operators
            .pop_if(|(operator, _)| operator.precedence() >= precedence)
        {
            self.apply(operator, offset)
                .map_err(|error| error.at(self.lexer.position(offset)))?;
            last = Some(operator);
        }
        Ok(last)
    }

    /// Ends the innermost bracket at a `)`, or passes the comma of a `Mod`.
    fn close(&mut self) -> Result<()> {
        self.reduce(1)?;
        self.brackets -= 1;
        match self.operators.pop() {
            Some((Operator::Residue, offset)) => {
                self.expect(',')?;
                self.push_operator(Operator::Modulus, offset)?;
                return self.operand();
            }
            Some((Operator::Modulus, offset)) if self.token.is(')') => {
                let modulus = self.operands.pop().unwrap_or_default();
                self.modulus(modulus, offset)?;
            }
            _ => {}
        }
        self.expect(')')
    }

    /// Whether the line end at hand is followed by an operator that continues the expression.
    fn continues(&self) -> bool {
        let mut lexer = self.lexer.clone();
        let next = std::iter::repeat_with(|| lexer.next().ok())
            .map_while(|token| token)
            .find(|token| !token.is('\n'))
            .and_then(|token| token.mark());
        matches!(next, Some('*' | '/' | '^' | '='))
            || (matches!(next, Some('+' | '-')) && lexer.space_follows())
    }

    /// The operator that follows an operand, once any brackets are closed; `None` at the end.
    fn operator(&mut self, layout: Layout) -> Result<Option<Operator>> {
        loop {
            let nested = self.brackets > 0
                && self
                    .operators
                    .iter()
                    .rev()
                    .any(|(operator, _)| operator.precedence() == 0);
            let apart = layout == Layout::Cell && !nested && self.token.spaced;
            return Ok(match self.token.kind {
                Kind::Mark('\n')
                    if nested
                        || layout == Layout::Free
                        || (layout == Layout::Lines && self.continues()) =>
                {
                    self.skip_line_ends()?;
                    continue;
                }
                Kind::Mark(')' | ',') if nested => {
                    self.close()?;
                    continue;
                }
                Kind::Superscript(exponent) => {
                    let offset = self.advance()?.start;
                    self.raise(&exponent.into(), offset)
                        .map_err(|error| error.at(self.lexer.position(offset)))?;
                    continue;
                }
                Kind::Mark('+' | '-') if apart && !self.lexer.space_follows() => None,
                Kind::Mark('+') => Some(Operator::Add),
                Kind::Mark('-') => Some(Operator::Subtract),
                Kind::Mark('*') => Some(Operator::Multiply),
                Kind::Mark('/') => Some(Operator::Divide),
                Kind::Mark('^') => Some(Operator::Raise),
                Kind::Mark('=')
                    if !nested && !matches!(self.lexer.dialect, Dialect::Matrix { .. }) =>
                {
                    Some(Operator::Equals)
                }
                Kind::Number(_) | Kind::Name(_) | Kind::Mark('(') if apart => None,
                Kind::Name(_) | Kind::Mark('(') => Some(Operator::Juxtapose),
                Kind::Number(_) => {
                    return Err(self.unexpected("an operator or a separator before this number"));
                }
                _ => None,
            });
        }
    }

    /// Refuses a product with no sign where it is more likely a slip, or could be read in two ways.
    fn check_juxtaposition(&mut self, after_division: bool) -> Result<()> {
        let before = self.lexer.text[..self.token.start].trim_end_matches([' ', '\t']);
        let word = &before[before
            .trim_end_matches(|c: char| c.is_alphanumeric() || c == '_')
            .len()..];
        let message = match self.token.name() {
            _ if before.ends_with('\n') && self.brackets == 0 => {
                "an operator or a separator is missing before this line"
            }
            None if word.starts_with(char::is_alphabetic)
                && !word.ends_with(|c: char| !c.is_ascii() && c.is_numeric()) =>
            {
                "there are no functions; write a product with `*`"
            }
            Some(_) if word.len() > 1 && word.chars().all(|c| c.is_ascii_alphabetic()) => {
                "two words in a row; write a product with `*`, and a comment after `#`"
            }
            Some(name) if after_division && CONSTANTS.contains(&name) => {
                "is this in the divisor or not? write `*` or brackets"
            }
            _ => return Ok(()),
        };
        Err(self.lexer.syntax(self.token.start, message))
    }

    /// One expression, or the difference of the two sides of an equation.
    pub fn expression(&mut self, layout: Layout) -> Result<Expression> {
        let start = self.token.start;
        self.operand()?;
        while let Some(operator) = self.operator(layout)? {
            // Powers bind to the right.
            let last = self.reduce(
                operator.precedence()
                    + u8::from(matches!(operator, Operator::Raise | Operator::Equals)),
            )?;
            if matches!(operator, Operator::Add | Operator::Subtract) && self.plain_terms(layout)? {
                continue;
            } else if operator == Operator::Equals && !self.operators.is_empty() {
                return Err(self
                    .lexer
                    .syntax(self.token.start, "an equation has only one `=`"));
            }
            self.push_operator(operator, self.token.start)?;
            if operator == Operator::Juxtapose {
                self.check_juxtaposition(last == Some(Operator::Divide))?
            } else {
                self.advance().map(|_| ())?
            }
            self.operand()?;
        }
        self.reduce(1)?;
        if let Some(&(_, offset)) = self.operators.last() {
            return Err(self.lexer.syntax(offset, "this bracket is never closed"));
        }
        let mut expression = self.operands.pop().unwrap_or_default();
        expression
            .merge(&mut self.lexer.budget)
            .map_err(|error| error.at(self.lexer.position(start)))
            .map(|()| expression)
    }
}
