//! Single elements.

use std::str::FromStr;

use super::decode::unify_line_ends;
use super::lexer::Notation;
use super::parser::parse;
use super::scope::{Scope, Subject};
use super::source::{Source, without_comments};
use crate::error::{Error, ErrorKind, Result};
use crate::field::Field;
use crate::input::{Cell, Entry, ExactMatrix, Expression, Row, Storage, Vocabulary};
use crate::scalars::{GaloisField, Padic, Qp};

/// An element of `field`, as this crate, Sage, PARI or Nemo prints it. With an `O(…)` it has that
/// precision, and otherwise the field's.
///
/// ```
/// use ostrowski::{Fqt, GaloisField, parse_element};
///
/// let field = Fqt::new(GaloisField::new(3, 2)?, 20)?;
/// let x = parse_element(&field, "(a + 2)/t + a^2*t + O(t^3)")?;
/// assert_eq!(x.to_string(), "(a + 2)*t^-1 + (a + 1)*t + O(t^3)");
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub fn parse_element<K: Field>(field: &K, text: &str) -> Result<K::Element> {
    Constant::read(text)?.value_in(field)
}

/// An expression that is a whole text.
pub(super) struct Constant {
    pub expression: Expression,
    pub vocabulary: Vocabulary,
}

impl Constant {
    pub fn read(text: &str) -> Result<Self> {
        let text = unify_line_ends(text);
        let text = without_comments(&text, |line| line.find('#'));
        let source = Source::new(&text);
        let mut scope = Scope::new(&source, Subject::Matrix);
        let expression = parse(&mut scope, &text, Notation::Plain)?;
        if let Some(position) = scope.vocabulary.radii {
            let message = "a float has no radius; only a system or a matrix takes `+/-`";
            return Err(ErrorKind::Syntax.because(message).at(position));
        }
        Ok(Self {
            expression,
            vocabulary: scope.vocabulary,
        })
    }

    fn value_in<K: Field>(self, field: &K) -> Result<K::Element> {
        let matrix = self.into_matrix().to_matrix(field)?;
        Ok(matrix[0].clone())
    }

    fn into_matrix(self) -> ExactMatrix {
        let entry = Entry::Expression(Box::new(self.expression));
        let row = Row {
            cells: vec![Cell::Entry(entry)],
            words: Vec::new(),
            line: 1,
        };
        ExactMatrix::new(self.vocabulary, (1, 1), Storage::Rows(vec![row]), 0)
    }

    /// The coefficients, constant term first, of a polynomial over Z in one name.
    fn integer_coefficients(&self) -> Option<Vec<i64>> {
        let is_polynomial = self.expression.is_exact() && self.expression.denominator.is_none();
        let has_one_name = matches!(&self.vocabulary.names[..], [name] if name.square.is_none());
        if !is_polynomial || !has_one_name {
            return None;
        }
        let mut coefficients = Vec::new();
        for term in &self.expression.numerator.terms {
            if term.coefficient.is_zero() {
                continue;
            }
            if !term.coefficient.is_int() {
                return None;
            }
            let exponent = term.powers.first().map_or(0, |&(_, exponent)| exponent);
            let degree = usize::try_from(exponent).ok()?;
            coefficients.resize(coefficients.len().max(degree + 1), 0);
            coefficients[degree] = i64::try_from(term.coefficient.numerator()).ok()?;
        }
        Some(coefficients)
    }
}

/// The `O(…)` term names the prime; a number without one is an exact constant.
impl FromStr for Padic {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let constant = Constant::read(text)?;
        if let Some((prime, _)) = constant.vocabulary.prime {
            return constant.value_in(&Qp::new(prime, 1)?);
        }
        match constant.expression.as_rational() {
            Some(value) if constant.vocabulary.characteristic.is_none() => Ok(value.into()),
            _ => ErrorKind::Field.refuse(
                "a p-adic number is a rational, with an O(p^N) that names its prime \
                 unless it is exact",
            ),
        }
    }
}

impl GaloisField {
    /// [`GaloisField::with_modulus`], for a polynomial in one name such as `a^2 + 1`.
    pub fn parse_modulus(prime: u64, text: &str) -> Result<Self> {
        let Some(modulus) = Constant::read(text)?.integer_coefficients() else {
            return ErrorKind::Field.refuse(
                "the modulus must be a polynomial in one name, \
                 with integer coefficients below 2^63",
            );
        };
        Self::with_modulus(prime, &modulus)
    }
}
