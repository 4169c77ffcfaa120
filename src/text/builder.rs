//! The rows, the names and the fingerprint of input that is taken in with no text.

use super::decode::mix;
use super::words::is_variable;
use crate::error::{ErrorKind, Position, Result};
use crate::field::Rational;
use crate::input::{
    Cell, Entry, ExactMatrix, Expression, Number, Powers, Row, Storage, Term, Vocabulary,
    checked_exponent,
};
use crate::lists::Arrange;
use crate::poly::ExactPolynomial;

/// What has been taken in so far.
#[derive(Clone, Debug, Default)]
pub struct Builder {
    pub vocabulary: Vocabulary,
    pub rows: Vec<Row>,
    pub fingerprint: u64,
}

impl Builder {
    pub fn new(names: Vec<String>) -> Result<Self> {
        if let Some(name) = names.iter().find(|name| !is_variable(name)) {
            return ErrorKind::Syntax.refuse(format!("`{name}` is not a name, such as `x_1`"));
        }
        let mut builder = Self::default();
        builder.vocabulary.declare_only(&names)?;
        Ok(builder)
    }

    pub fn hash(&mut self, word: u64) {
        self.fingerprint = mix(self.fingerprint, word);
    }

    pub fn hash_rational(&mut self, value: &Rational) {
        let (sign, numerator) = value.numerator().as_sign_words();
        self.hash(sign as u64);
        for &word in numerator.iter().chain(value.denominator().as_words()) {
            #[allow(clippy::useless_conversion, reason = "a word may have 32 bits")]
            self.hash(word.into());
        }
    }

    pub fn expression(&mut self, f: &ExactPolynomial, position: Position) -> Result<Expression> {
        let mut terms = Vec::new();
        for (exponents, c) in f.terms() {
            let powers = self.powers(exponents).map_err(|error| error.at(position))?;
            self.hash_rational(c);
            terms.push(Term {
                powers,
                coefficient: c.clone(),
            });
        }
        terms.arrange_by(|a, b| a.powers.cmp(&b.powers));
        let mut expression = Expression::number(Rational::ZERO);
        if !terms.is_empty() {
            expression.numerator.terms = terms.into();
        }
        Ok(expression)
    }

    fn powers(&mut self, exponents: &[u32]) -> Result<Powers> {
        let needed = exponents.len();
        let named = self.vocabulary.names.len();
        if needed > named {
            let message = format!("a polynomial has {needed} variables, but {named} have names");
            return ErrorKind::Shape.refuse(message);
        }
        let mut powers = Powers::new();
        for (name, &exponent) in (0..).zip(exponents) {
            let checked = checked_exponent(exponent.into())?;
            if exponent > 0 {
                powers.push((name, checked));
            }
            self.hash(exponent.into());
        }
        Ok(powers)
    }

    pub fn push_numbers(&mut self, values: Vec<Rational>) {
        let mut entries = Vec::new();
        for value in values {
            self.hash_rational(&value);
            entries.push(Entry::Number(Number::of_rational(value)));
        }
        self.push_row(entries.into_iter().map(Cell::Entry).collect(), Vec::new());
    }

    pub fn push_polynomials(&mut self, polynomials: Vec<&ExactPolynomial>) -> Result<()> {
        let line = self.rows.len() + 1;
        let mut entries = Vec::new();
        for (f, column) in polynomials.into_iter().zip(1..) {
            let expression = self.expression(f, Position { line, column })?;
            entries.push(Entry::Expression(Box::new(expression)));
        }
        self.push_row(entries.into_iter().map(Cell::Entry).collect(), Vec::new());
        Ok(())
    }

    pub fn push_row(&mut self, cells: Vec<Cell>, words: Vec<u64>) {
        self.rows.push(Row {
            cells,
            words,
            line: self.rows.len() + 1,
        });
    }

    pub fn into_matrix(self, columns: usize) -> ExactMatrix {
        let shape = (self.rows.len(), columns);
        let storage = Storage::Rows(self.rows);
        ExactMatrix::new(self.vocabulary, shape, storage, self.fingerprint)
    }
}
