//! What a text has said so far of its names and its field.

use std::collections::{HashMap, HashSet};

use super::source::Source;
use crate::error::{ErrorKind, Result};
use crate::field::Rational;
use crate::input::{
    Budget, CONSTANTS, Condition, Expression, Inequality, Name, Origin, Vocabulary,
};
use crate::limits;
use crate::poly::is_prime;

/// What a text describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    /// Equations, in which a name may be an unknown.
    System,
    /// Entries, in which every name is a constant.
    Matrix,
}

pub struct Scope<'a> {
    pub source: &'a Source<'a>,
    pub subject: Subject,
    pub vocabulary: Vocabulary,
    pub budget: Budget,
    /// The names that stand for an expression, as Bertini's constants do.
    pub definitions: HashMap<&'a str, Expression>,
    pub conditions: Vec<Condition>,
    pub inequalities: Vec<Inequality>,
    indices: HashMap<String, u32>,
    /// The expressions of the conditions.
    nonzero: HashSet<(Expression, Origin)>,
}

impl<'a> Scope<'a> {
    pub fn new(source: &'a Source<'a>, subject: Subject) -> Self {
        Self {
            source,
            subject,
            vocabulary: Vocabulary::default(),
            budget: Budget::for_text(source.text.len()),
            definitions: HashMap::new(),
            conditions: Vec::new(),
            inequalities: Vec::new(),
            indices: HashMap::new(),
            nonzero: HashSet::new(),
        }
    }

    pub fn index_of(&self, name: &str) -> Option<u32> {
        /// To compare with so many names is quicker than to hash one.
        const FEW: usize = 4;
        let mut first_names = self.vocabulary.names.iter().take(FEW);
        match first_names.position(|known| known.text.bytes().eq(name.bytes())) {
            Some(index) => Some(index as u32),
            None => self.indices.get(name).copied(),
        }
    }

    /// The index of a name that occurs at `place`, which is new unless the name has been seen.
    pub fn intern(&mut self, name: &str, place: &str) -> Result<u32> {
        if let Some(index) = self.index_of(name) {
            return Ok(index);
        }
        let index = self.indices.len();
        if index >= limits::VARIABLES {
            let message = format!("there are more than {} names", limits::VARIABLES);
            return Err(self.source.error(ErrorKind::Limit, place, message));
        }
        let position = self.source.position(place);
        self.vocabulary.names.push(Name::new(name, position));
        self.indices.insert(name.to_owned(), index as u32);
        Ok(index as u32)
    }

    /// Adds a name to the list of the variables.
    pub fn declare(&mut self, name: &str, place: &str) -> Result<()> {
        if self.index_of(name).is_some() {
            let message = format!("`{name}` is declared twice");
            return self.source.refuse(place, message);
        }
        let index = self.intern(name, place)?;
        self.vocabulary.names[index as usize].declared = true;
        self.vocabulary.closed = true;
        self.vocabulary.ordered = true;
        Ok(())
    }

    /// Notes a characteristic, which must be 0 or the same prime throughout.
    pub fn note_characteristic(&mut self, value: u64, place: &str) -> Result<()> {
        let message = match self.vocabulary.characteristic {
            _ if value == 0 => return Ok(()),
            Some((known, _)) if known == value => return Ok(()),
            Some((known, _)) => format!("the input mixes the characteristics {known} and {value}"),
            None if !is_prime(value) => format!("the characteristic {value} is not a prime"),
            None => {
                self.vocabulary.characteristic = Some((value, self.source.position(place)));
                return Ok(());
            }
        };
        Err(self.source.error(ErrorKind::Field, place, message))
    }

    /// The same for a characteristic that is written as these digits.
    pub fn read_characteristic(&mut self, digits: &str) -> Result<()> {
        let Ok(value) = digits.parse() else {
            let message = "the characteristic must be 0 or a prime below 2^62";
            return Err(self.source.error(ErrorKind::Field, digits, message));
        };
        self.note_characteristic(value, digits)
    }

    /// Notes a modulus: a characteristic, or a polynomial that the field's generator must satisfy.
    pub fn note_modulus(&mut self, mut modulus: Expression, place: &str) -> Result<()> {
        self.source.locate(place, modulus.merge(&mut self.budget))?;
        if modulus.names().next().is_some() {
            self.require_constant(modulus.names(), "a modulus", place)?;
            let position = self.source.position(place);
            self.vocabulary.moduli.push((modulus, position));
            return Ok(());
        }
        let integer = modulus.as_rational().filter(Rational::is_int);
        match integer.and_then(|value| u64::try_from(value.numerator()).ok()) {
            Some(prime @ 1..) => self.note_characteristic(prime, place),
            _ => {
                let message =
                    "the modulus must be a prime below 2^62, or a polynomial in the generator";
                self.source.refuse(place, message)
            }
        }
    }

    /// Requires each of the `names` to be a constant, as it is in `role` at `place`.
    pub fn require_constant(
        &mut self,
        names: impl Iterator<Item = u32>,
        role: &'static str,
        place: &str,
    ) -> Result<()> {
        for index in names {
            let name = &mut self.vocabulary.names[index as usize];
            // Elements of a ramified field end in O(pi^N).
            let is_uniformizer = role == Name::IN_ERROR_TERM && name.text == "pi";
            let may_be_constant = self.subject == Subject::Matrix
                || name.square.is_some()
                || is_uniformizer
                || CONSTANTS.contains(&name.text.as_str());
            if name.declared || !may_be_constant {
                let message = format!("the variable `{}` cannot be in {role}", name.text);
                return self.source.refuse(place, message);
            }
            if name.constant.is_none() {
                name.constant = Some((self.source.position(place), role));
            }
        }
        Ok(())
    }

    /// Notes that the numerator of `expression`, which is merged, must not vanish.
    pub fn note_condition(&mut self, expression: &Expression, origin: Origin, place: &str) {
        // A divisor such as x²·y vanishes where x or y does.
        let factors = match expression.numerator.single_term() {
            Some(term) if origin == Origin::Divisor => {
                let names = term.powers.iter().map(|&(name, _)| name);
                names.map(Expression::name).collect()
            }
            _ => vec![Expression::polynomial(expression.numerator.clone())],
        };
        for expression in factors {
            if self.nonzero.insert((expression.clone(), origin)) {
                self.conditions.push(Condition {
                    expression,
                    position: self.source.position(place),
                    origin,
                });
            }
        }
    }

    fn note_divisor(&mut self, divisor: &mut Expression, place: &str) -> Result<()> {
        if self.subject == Subject::System && divisor.names().next().is_some() {
            divisor.merge(&mut self.budget)?;
            self.note_condition(divisor, Origin::Divisor, place);
        }
        Ok(())
    }

    /// A copy of a definition. It is paid for as a product, since a short name may stand for much.
    pub fn copy(&mut self, definition: Expression) -> Result<Expression> {
        let mut copy = Expression::number(Rational::ONE);
        copy.multiply(definition, &mut self.budget)?;
        Ok(copy)
    }

    pub fn subtract(&mut self, left: &mut Expression, mut right: Expression) -> Result<()> {
        right.negate(&mut self.budget)?;
        left.add(right, &mut self.budget)
    }

    pub fn divide(
        &mut self,
        dividend: &mut Expression,
        mut divisor: Expression,
        place: &str,
    ) -> Result<()> {
        self.note_divisor(&mut divisor, place)?;
        divisor.invert(&mut self.budget)?;
        dividend.multiply(divisor, &mut self.budget)
    }

    pub fn raise(
        &mut self,
        base: &mut Expression,
        mut exponent: Expression,
        place: &str,
    ) -> Result<()> {
        exponent.merge(&mut self.budget)?;
        let Some(exponent) = exponent.as_rational().filter(Rational::is_int) else {
            return self.source.refuse(place, "an exponent must be an integer");
        };
        if exponent < Rational::ZERO {
            self.note_divisor(base, place)?;
        }
        base.raise(exponent.numerator(), &mut self.budget)
    }
}
