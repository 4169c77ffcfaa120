//! What a text says of its names and its field: variables, constants, the characteristic, O(…) terms.

use dashu_int::UBig;

use super::Parser;
use crate::error::{ErrorKind, Result};
use crate::exact::{CONSTANTS, Expression, Name};
use crate::field::Rational;
use crate::limits;
use crate::poly::{is_prime, prime_power};
use crate::text::lexer::{Dialect, Kind};

impl Parser<'_> {
    pub fn index_of(&self, text: &str) -> Option<u32> {
        let among_first = self
            .vocabulary
            .names
            .iter()
            .take(4)
            .position(|name| name.text.bytes().eq(text.bytes()));
        among_first
            .map(|index| index as u32)
            .or_else(|| self.indices.get(text).copied())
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
        self.vocabulary.names.push(Name {
            text: text.to_owned(),
            position,
            declared: false,
            constant: None,
        });
        self.indices.insert(text.to_owned(), index as u32);
        Ok(index as u32)
    }

    pub fn declare(&mut self, text: &str, offset: usize) -> Result<()> {
        let index = self.intern(text, offset)? as usize;
        (self.vocabulary.closed, self.vocabulary.ordered) = (true, true);
        if std::mem::replace(&mut self.vocabulary.names[index].declared, true) {
            return Err(self
                .lexer
                .syntax(offset, format!("the variable `{text}` is declared twice")));
        }
        Ok(())
    }

    /// Notes a characteristic, which must be 0 or the same prime throughout.
    pub fn characteristic(&mut self, value: u64, offset: usize) -> Result<()> {
        if value == 0
            || self
                .vocabulary
                .characteristic
                .is_some_and(|(known, _)| known == value)
        {
            return Ok(());
        }
        let position = self.lexer.position(offset);
        match self.vocabulary.characteristic.replace((value, position)) {
            None if is_prime(value) => Ok(()),
            None => Err(ErrorKind::Field
                .because(format!("the characteristic {value} is not a prime"))
                .at(position)),
            Some((known, _)) => Err(ErrorKind::Field
                .because(format!(
                    "the input mixes the characteristics {known} and {value}"
                ))
                .at(position)),
        }
    }

    /// Notes the modulus of a `Mod`: a characteristic, or a polynomial that the field's generator must satisfy.
    pub(super) fn modulus(&mut self, mut modulus: Expression, offset: usize) -> Result<()> {
        modulus
            .merge(&mut self.lexer.budget)
            .map_err(|error| error.at(self.lexer.position(offset)))?;
        if modulus.names().next().is_some() {
            self.require_constant(&modulus, "a modulus", offset)?;
            self.vocabulary
                .moduli
                .push((modulus, self.lexer.position(offset)));
            return Ok(());
        }
        let integer = modulus
            .as_rational()
            .filter(Rational::is_int)
            .and_then(|value| u64::try_from(value.numerator()).ok());
        match integer {
            Some(prime @ 1..) => self.characteristic(prime, offset),
            _ => Err(self.lexer.syntax(
                offset,
                "the modulus must be a prime, or a polynomial in the generator",
            )),
        }
    }

    fn may_be_constant(&self, name: u32) -> bool {
        let name = &self.vocabulary.names[name as usize];
        !name.declared
            && (CONSTANTS.contains(&&name.text[..])
                || matches!(self.lexer.dialect, Dialect::Matrix { .. }))
    }

    /// Requires every name of `expression` to be a constant, as it is in `place`.
    pub(super) fn require_constant(
        &mut self,
        expression: &Expression,
        place: &'static str,
        offset: usize,
    ) -> Result<()> {
        for name in expression.names() {
            if !self.may_be_constant(name) {
                let message = format!(
                    "the variable `{}` cannot be in {place}: the equations must be polynomials",
                    self.vocabulary.names[name as usize].text
                );
                return Err(self.lexer.syntax(offset, message));
            } else if self.vocabulary.names[name as usize].constant.is_none() {
                self.vocabulary.names[name as usize].constant =
                    Some((self.lexer.position(offset), place));
            }
        }
        Ok(())
    }

    /// The rest of `O(7^20)`, `O(t^-3)` or `O(1)`.
    pub(super) fn error_term(&mut self, offset: usize) -> Result<Expression> {
        let (base, mut exponent) = (self.advance()?, 1);
        if let Kind::Superscript(value) = self.token.kind {
            exponent = self.advance().map(|_| value)?;
        } else if self.accept('^')? {
            let (bracketed, negative) = (self.accept('(')?, self.accept('-')?);
            let Kind::Number(number) = &self.token.kind else {
                return Err(self.unexpected("an integer exponent"));
            };
            let value = Some(number.value())
                .filter(Rational::is_int)
                .ok_or_else(|| self.unexpected("an integer exponent"))?;
            exponent = i64::try_from(value.numerator()).unwrap_or(i64::MAX)
                * if negative { -1 } else { 1 };
            self.advance()?;
            if bracketed {
                self.expect(')')?;
            }
        }
        self.expect(')')?;
        let (mut radius, mut digits) = match (&base.kind, base.integer()) {
            (Kind::Name(name), _) => (Expression::name(self.intern(name, base.start)?), 1),
            (_, Some(1)) => (Expression::number(Rational::ONE), 0),
            (_, Some(value))
                if self
                    .vocabulary
                    .prime
                    .is_some_and(|(known, _)| known == value) =>
            {
                (Expression::number(value.into()), 1)
            }
            (_, Some(value)) => {
                let (prime, degree) = prime_power(&UBig::from(value)).ok_or_else(|| {
                    self.lexer
                        .syntax(base.start, "O(…) needs a power of a prime or of t")
                })?;
                let position = self.lexer.position(offset);
                if self.vocabulary.prime.get_or_insert((prime, position)).0 != prime {
                    return Err(ErrorKind::Field
                        .because(format!(
                            "the input mixes O(…) terms in {prime} and in another prime"
                        ))
                        .at(position));
                }
                (Expression::number(value.into()), i64::from(degree))
            }
            _ => {
                return Err(self
                    .lexer
                    .syntax(base.start, "O(…) needs a power of a prime or of t"));
            }
        };
        self.require_constant(&radius, "O(…)", offset)?;
        radius
            .raise(&exponent.into(), &mut self.lexer.budget)
            .map_err(|error| error.at(self.lexer.position(offset)))?;
        digits *= exponent.abs();
        let (position, series, longest) = self
            .vocabulary
            .errors
            .unwrap_or_else(|| (self.lexer.position(offset), false, 0));
        self.vocabulary.errors = Some((
            position,
            series || base.name().is_some(),
            longest.max(digits),
        ));
        Ok(radius.into_error())
    }
}
