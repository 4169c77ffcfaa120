//! Expressions, by operator precedence on a stack of our own, so that no input can overflow the real one.

use std::collections::HashMap;

use dashu_int::{IBig, UBig};

use super::lexer::{Dialect, Kind, Lexer, Token};
use crate::error::{Error, ErrorKind, Result};
use crate::exact::{CONSTANTS, Expression, Name, Powers, Term, Vocabulary};
use crate::field::Rational;
use crate::limits;
use crate::poly::{is_prime, prime_power};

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
            Self::Bracket | Self::Residue => 0,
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
        let (token, vocabulary) = (Token { kind: Kind::End, start: 0, spaced: false }, Vocabulary::default());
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
        if self.token.is(mark) { self.advance().map(|_| true) } else { Ok(false) }
    }

    pub fn skip_line_ends(&mut self) -> Result<()> {
        while self.accept('\n')? {}
        Ok(())
    }

    pub fn expect(&mut self, mark: char) -> Result<()> {
        if self.accept(mark)? { Ok(()) } else { Err(self.unexpected(&format!("`{mark}`"))) }
    }

    pub fn unexpected(&mut self, wanted: &str) -> Error {
        let found = match self.token.kind {
            Kind::End => "the end of the input".to_owned(),
            Kind::Mark('\n') => "the end of the line".to_owned(),
            _ => format!("`{}`", self.lexer.text[self.token.start..self.lexer.at].chars().take(30).collect::<String>()),
        };
        // The end of the input is shown on the last line that has any.
        let offset = if self.token.is_end() { self.lexer.text.trim_end().len() } else { self.token.start };
        self.lexer.syntax(offset, format!("expected {wanted}, found {found}"))
    }

    pub fn index_of(&self, text: &str) -> Option<u32> {
        let among_first = self.vocabulary.names.iter().take(4).position(|name| name.text.bytes().eq(text.bytes()));
        among_first.map(|index| index as u32).or_else(|| self.indices.get(text).copied())
    }

    /// The index of a name, which is new unless it has been seen.
    pub fn intern(&mut self, text: &str, offset: usize) -> Result<u32> {
        if let Some(index) = self.index_of(text) {
            return Ok(index);
        }
        let (index, position) = (self.indices.len(), self.lexer.position(offset));
        if index >= limits::VARIABLES {
            return Err(ErrorKind::Limit
                .because(format!("there are more than {} names", limits::VARIABLES))
                .at(position));
        }
        self.vocabulary.names.push(Name { text: text.to_owned(), position, declared: false, constant: None });
        self.indices.insert(text.to_owned(), index as u32);
        Ok(index as u32)
    }

    pub fn declare(&mut self, text: &str, offset: usize) -> Result<()> {
        let index = self.intern(text, offset)? as usize;
        (self.vocabulary.closed, self.vocabulary.ordered) = (true, true);
        if std::mem::replace(&mut self.vocabulary.names[index].declared, true) {
            return Err(self.lexer.syntax(offset, format!("the variable `{text}` is declared twice")));
        }
        Ok(())
    }

    /// Notes a characteristic, which must be 0 or the same prime throughout.
    pub fn characteristic(&mut self, value: u64, offset: usize) -> Result<()> {
        if value == 0 || self.vocabulary.characteristic.is_some_and(|(known, _)| known == value) {
            return Ok(());
        }
        let position = self.lexer.position(offset);
        match self.vocabulary.characteristic.replace((value, position)) {
            None if is_prime(value) => Ok(()),
            None => Err(ErrorKind::Field.because(format!("the characteristic {value} is not a prime")).at(position)),
            Some((known, _)) => Err(ErrorKind::Field
                .because(format!("the input mixes the characteristics {known} and {value}"))
                .at(position)),
        }
    }

    fn may_be_constant(&self, name: u32) -> bool {
        let name = &self.vocabulary.names[name as usize];
        !name.declared && (CONSTANTS.contains(&&name.text[..]) || matches!(self.lexer.dialect, Dialect::Matrix { .. }))
    }

    /// Requires every name of `expression` to be a constant, as it is in `place`.
    fn require_constant(&mut self, expression: &Expression, place: &'static str, offset: usize) -> Result<()> {
        for name in expression.names() {
            if !self.may_be_constant(name) {
                let message = format!(
                    "the variable `{}` cannot be in {place}: the equations must be polynomials",
                    self.vocabulary.names[name as usize].text
                );
                return Err(self.lexer.syntax(offset, message));
            } else if self.vocabulary.names[name as usize].constant.is_none() {
                self.vocabulary.names[name as usize].constant = Some((self.lexer.position(offset), place));
            }
        }
        Ok(())
    }

    /// The rest of `O(7^20)`, `O(t^-3)` or `O(1)`.
    fn error_term(&mut self, offset: usize) -> Result<Expression> {
        let (base, mut exponent) = (self.advance()?, 1);
        if let Kind::Superscript(value) = self.token.kind {
            exponent = self.advance().map(|_| value)?;
        } else if self.accept('^')? {
            let (bracketed, negative) = (self.accept('(')?, self.accept('-')?);
            let Kind::Number(number) = &self.token.kind else { return Err(self.unexpected("an integer exponent")) };
            let value =
                Some(number.value()).filter(Rational::is_int).ok_or_else(|| self.unexpected("an integer exponent"))?;
            exponent = i64::try_from(value.numerator()).unwrap_or(i64::MAX) * if negative { -1 } else { 1 };
            self.advance()?;
            if bracketed {
                self.expect(')')?;
            }
        }
        self.expect(')')?;
        let (mut radius, mut digits) = match (&base.kind, base.integer()) {
            (Kind::Name(name), _) => (Expression::name(self.intern(name, base.start)?), 1),
            (_, Some(1)) => (Expression::number(Rational::ONE), 0),
            (_, Some(value)) if self.vocabulary.prime.is_some_and(|(known, _)| known == value) => {
                (Expression::number(value.into()), 1)
            }
            (_, Some(value)) => {
                let (prime, degree) = prime_power(&UBig::from(value))
                    .ok_or_else(|| self.lexer.syntax(base.start, "O(…) needs a power of a prime or of t"))?;
                let position = self.lexer.position(offset);
                if self.vocabulary.prime.get_or_insert((prime, position)).0 != prime {
                    return Err(ErrorKind::Field
                        .because(format!("the input mixes O(…) terms in {prime} and in another prime"))
                        .at(position));
                }
                (Expression::number(value.into()), i64::from(degree))
            }
            _ => return Err(self.lexer.syntax(base.start, "O(…) needs a power of a prime or of t")),
        };
        self.require_constant(&radius, "O(…)", offset)?;
        radius
            .raise(&exponent.into(), &mut self.lexer.budget)
            .map_err(|error| error.at(self.lexer.position(offset)))?;
        digits *= exponent.abs();
        let (position, series, longest) =
            self.vocabulary.errors.unwrap_or_else(|| (self.lexer.position(offset), false, 0));
        self.vocabulary.errors = Some((position, series || base.name().is_some(), longest.max(digits)));
        Ok(radius.into_error())
    }

    fn push_operator(&mut self, operator: Operator, offset: usize) -> Result<()> {
        self.brackets += usize::from(operator.precedence() == 0 || operator == Operator::Raise);
        if self.brackets > limits::NESTING {
            return Err(ErrorKind::Limit
                .because(format!("brackets or powers are nested more than {} deep", limits::NESTING))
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
                        "O" => return self.error_term(offset).map(|error| self.operands.push(error)),
                        "Mod" => self.push_operator(Operator::Residue, offset)?,
                        _ => return Err(self.lexer.syntax(offset, format!("`{name}(` is not understood: there are no functions, and a product is written `{name}*(`"))),
                    }
                    continue;
                }
                Kind::Name(name) if self.lexer.dialect == Dialect::Singular => self.singular_name(name, offset)?,
                Kind::Name(name) => Expression::name(self.intern(name, offset)?),
                Kind::Mark(mark @ ('+' | '-' | '(' | '\n')) => {
                    if mark == '-' || mark == '(' {
                        self.push_operator(if mark == '-' { Operator::Negate } else { Operator::Bracket }, offset)?;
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
        if matches!(operator, Operator::Negate | Operator::Subtract | Operator::Equals) {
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
        let (left, budget) =
            (self.operands.last_mut().expect("an operator follows an operand"), &mut self.lexer.budget);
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
        self.operands.last_mut().map_or(Ok(()), |base| base.raise(exponent, &mut self.lexer.budget))
    }

    /// Applies the stacked operators that bind at least as tightly as `precedence`, and returns the last.
    fn reduce(&mut self, precedence: u8) -> Result<Option<Operator>> {
        let mut last = None;
        while let Some((operator, offset)) = self.operators.pop_if(|(operator, _)| operator.precedence() >= precedence)
        {
            self.apply(operator, offset).map_err(|error| error.at(self.lexer.position(offset)))?;
            last = Some(operator);
        }
        Ok(last)
    }

    /// Ends the innermost bracket at a `)`, or at the comma of a `Mod`.
    fn close(&mut self) -> Result<()> {
        self.reduce(1)?;
        self.brackets -= 1;
        if let Some((Operator::Residue, offset)) = self.operators.pop() {
            self.expect(',')?;
            let modulus = self
                .token
                .integer()
                .filter(|&modulus| modulus > 0)
                .ok_or_else(|| self.unexpected("a prime modulus"))?;
            self.characteristic(modulus, offset).and_then(|()| self.advance())?;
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
        matches!(next, Some('*' | '/' | '^' | '=')) || (matches!(next, Some('+' | '-')) && lexer.space_follows())
    }

    /// The operator that follows an operand, once any brackets are closed; `None` at the end.
    fn operator(&mut self, layout: Layout) -> Result<Option<Operator>> {
        loop {
            let nested =
                self.brackets > 0 && self.operators.iter().rev().any(|(operator, _)| operator.precedence() == 0);
            let apart = layout == Layout::Cell && !nested && self.token.spaced;
            return Ok(match self.token.kind {
                Kind::Mark('\n')
                    if nested || layout == Layout::Free || (layout == Layout::Lines && self.continues()) =>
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
                    self.raise(&exponent.into(), offset).map_err(|error| error.at(self.lexer.position(offset)))?;
                    continue;
                }
                Kind::Mark('+' | '-') if apart && !self.lexer.space_follows() => None,
                Kind::Mark('+') => Some(Operator::Add),
                Kind::Mark('-') => Some(Operator::Subtract),
                Kind::Mark('*') => Some(Operator::Multiply),
                Kind::Mark('/') => Some(Operator::Divide),
                Kind::Mark('^') => Some(Operator::Raise),
                Kind::Mark('=') if !nested && !matches!(self.lexer.dialect, Dialect::Matrix { .. }) => {
                    Some(Operator::Equals)
                }
                Kind::Number(_) | Kind::Name(_) | Kind::Mark('(') if apart => None,
                Kind::Name(_) | Kind::Mark('(') => Some(Operator::Juxtapose),
                Kind::Number(_) => return Err(self.unexpected("an operator or a separator before this number")),
                _ => None,
            });
        }
    }

    /// Refuses a product with no sign where it is more likely a slip, or could be read in two ways.
    fn check_juxtaposition(&mut self, after_division: bool) -> Result<()> {
        let before = self.lexer.text[..self.token.start].trim_end_matches([' ', '\t']);
        let word = &before[before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len()..];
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

    /// A term such as `- 3*x^2*y` in names that are known, and where it ends, if nothing binds to it from there.
    fn plain_term(&self, start: usize, layout: Layout) -> Option<(Term, usize)> {
        let (text, bytes) = (self.lexer.text, self.lexer.text.as_bytes());
        let run = |at: usize, keep: fn(&u8) -> bool| at + bytes[at..].iter().take_while(|byte| keep(byte)).count();
        let sign = run(start, |&byte| byte == b' ');
        let (mut at, mut powers, mut coefficient) =
            (run(sign + usize::from(sign < bytes.len()), |&byte| byte == b' '), Powers::new(), 1i64);
        if !matches!(bytes.get(sign), Some(b'+' | b'-')) || (layout == Layout::Cell && sign > start && at == sign + 1) {
            return None;
        }
        for factor in 0.. {
            let (first, end) = (*bytes.get(at)?, run(at, |byte| byte.is_ascii_alphanumeric() || *byte == b'_'));
            if first.is_ascii_digit() && factor == 0 {
                (coefficient, at) = (text[at..end].parse().ok()?, end);
            } else {
                let name =
                    self.index_of(text.get(at..end)?).filter(|name| powers.iter().all(|power| power.0 != *name))?;
                let raised = bytes.get(end) == Some(&b'^');
                at = if raised { run(end + 1, u8::is_ascii_digit) } else { end };
                let exponent = if raised {
                    text[end + 1..at].parse().ok().filter(|&exponent| exponent <= limits::EXPONENT as i32)?
                } else {
                    1
                };
                powers.extend((exponent > 0).then_some((name, exponent)));
            }
            if bytes.get(at) != Some(&b'*') {
                break;
            }
            at += 1;
        }
        powers.sort_unstable();
        let term = Term { powers, coefficient: if bytes[sign] == b'-' { -coefficient } else { coefficient }.into() };
        let next = *bytes.get(run(at, |&byte| byte == b' '))?;
        (b"+-;)".contains(&next) || (next == b',' && self.lexer.dialect != Dialect::Matrix { decimal_comma: true }))
            .then_some((term, at))
    }

    /// Adds the plain terms from the sign at hand on straight to the sum before them, which is most of
    /// a long text; says whether there were any.
    fn plain_terms(&mut self, layout: Layout) -> Result<bool> {
        let mut at = self.token.start;
        while let Some((term, end)) = self.plain_term(at, layout).filter(|_| self.definitions.is_empty()) {
            let Some(Expression { numerator, denominator: None }) = self.operands.last_mut() else { break };
            numerator.terms.push(term);
            at = end;
        }
        if at == self.token.start {
            return Ok(false);
        }
        self.lexer.at = at;
        self.advance().map(|_| true)
    }

    /// One expression, or the difference of the two sides of an equation.
    pub fn expression(&mut self, layout: Layout) -> Result<Expression> {
        let start = self.token.start;
        self.operand()?;
        while let Some(operator) = self.operator(layout)? {
            // Powers bind to the right.
            let last =
                self.reduce(operator.precedence() + u8::from(matches!(operator, Operator::Raise | Operator::Equals)))?;
            if matches!(operator, Operator::Add | Operator::Subtract) && self.plain_terms(layout)? {
                continue;
            } else if operator == Operator::Equals && !self.operators.is_empty() {
                return Err(self.lexer.syntax(self.token.start, "an equation has only one `=`"));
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
