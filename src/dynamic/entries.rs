//! A matrix that a front end holds as numbers.

use num_complex::Complex;

use crate::error::{Error, ErrorKind, Position, Result};
use crate::field::Rational;
use crate::input::{Cell, Entry, ExactMatrix, Expression, Name, Number, Powers, Term};
use crate::limits;
use crate::scalars::Qp;
use crate::text::Builder;

/// The entries of a matrix, row after row, for [`Task::take`](super::Task::take). They mean what
/// they would in a text. The line and the column of a refusal are those of the entry, from 1.
///
/// ```
/// use std::ops::ControlFlow;
/// use ostrowski::dynamic::{Command, Entries, Format, Settings, Task};
///
/// let mut entries = Entries::new(2);
/// entries.push_padic(3.into(), 7, 2)?;
/// entries.push_integer(1);
/// entries.push_float(0.5)?;
/// entries.push_rational("1/2".parse().unwrap());
/// let problem = Task::new(Command::Det, Settings::default())?.take(entries)?;
/// let report = problem.run(|_, _| ControlFlow::Continue(()))?;
/// assert_eq!(report.render(Format::Text), "1 + O(7^2)\n");
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Entries {
    columns: usize,
    /// It has the rows that are full.
    builder: Builder,
    /// The start of the next.
    cells: Vec<Cell>,
    words: Vec<u64>,
}

impl Entries {
    /// None yet, of a matrix with so many columns.
    pub fn new(columns: usize) -> Self {
        let mut builder = Builder::default();
        builder.hash(columns as u64);
        Self {
            columns,
            builder,
            cells: Vec::new(),
            words: Vec::new(),
        }
    }

    /// Adds an integer.
    pub fn push_integer(&mut self, value: i64) {
        self.builder.hash(value as u64);
        self.push(Cell::Entry(Entry::Number(Number::Decimal(value, 0))));
    }

    /// Adds a fraction, or an integer of any length.
    pub fn push_rational(&mut self, value: Rational) {
        self.builder.hash_rational(&value);
        self.push(Cell::Entry(Entry::Number(Number::Long(Box::new(value)))));
    }

    /// Adds the exact value of a float.
    ///
    /// # Errors
    /// [`ErrorKind::Syntax`] if it is not finite.
    pub fn push_float(&mut self, value: f64) -> Result<()> {
        if !value.is_finite() {
            return Err(self.not_finite(value));
        }
        self.builder.hash(value.to_bits());
        self.push(Cell::Float(value));
        Ok(())
    }

    /// Adds the exact value of a pair of floats.
    ///
    /// # Errors
    /// [`ErrorKind::Syntax`] if either is not finite.
    pub fn push_complex(&mut self, value: Complex<f64>) -> Result<()> {
        if value.im == 0.0 {
            return self.push_float(value.re);
        }
        if !value.is_finite() {
            return Err(self.not_finite(value));
        }
        if self.builder.vocabulary.names.is_empty() {
            let name = Name::new("I", self.position());
            self.builder.vocabulary.names.push(name);
        }
        self.builder.hash(value.re.to_bits());
        self.builder.hash(value.im.to_bits());
        let place = self.words.len() as u32;
        self.words.extend([value.re, value.im].map(f64::to_bits));
        self.push(Cell::Complex(place));
        Ok(())
    }

    /// Adds `centre` + O(`prime`^`precision`).
    ///
    /// # Errors
    /// [`ErrorKind::Field`] if there is no such field, or an earlier entry has another prime, and
    /// [`ErrorKind::Limit`] if the precision is past [`limits::EXPONENT`].
    pub fn push_padic(&mut self, centre: Rational, prime: u64, precision: i64) -> Result<()> {
        let position = self.position();
        self.note_error_term(prime, precision)
            .map_err(|error| error.at(position))?;
        self.builder.hash_rational(&centre);
        self.builder.hash(precision as u64);

        let radius = Rational::from(prime).pow(precision as isize);
        let mut expression = Expression::number(centre);
        expression.numerator.errors = vec![Term {
            powers: Powers::new(),
            coefficient: radius,
        }];
        self.push(Cell::Entry(Entry::Expression(Box::new(expression))));
        Ok(())
    }

    pub(super) fn into_matrix(self) -> Result<ExactMatrix> {
        if self.builder.rows.is_empty() || !self.cells.is_empty() {
            let message = format!("the entries do not fill rows of length {}", self.columns);
            return Err(ErrorKind::Shape.because(message).at(self.position()));
        }
        Ok(self.builder.into_matrix(self.columns))
    }

    /// Tells the vocabulary what it would learn from the term in a text.
    fn note_error_term(&mut self, prime: u64, precision: i64) -> Result<()> {
        if precision.unsigned_abs() > limits::EXPONENT.into() {
            let message = format!("a precision is past the limit of {}", limits::EXPONENT);
            return ErrorKind::Limit.refuse(message);
        }
        let position = self.position();
        match self.builder.vocabulary.prime {
            None => {
                Qp::new(prime, 1)?;
                self.builder.vocabulary.prime = Some((prime, position));
            }
            Some((first, _)) if first != prime => {
                let message = format!("the input mixes O(…) terms in {first} and in {prime}");
                return ErrorKind::Field.refuse(message);
            }
            Some(_) => {}
        }
        let (.., most_digits) = self
            .builder
            .vocabulary
            .errors
            .get_or_insert((position, false, 0));
        *most_digits = precision.abs().max(*most_digits);
        Ok(())
    }

    fn push(&mut self, cell: Cell) {
        self.cells.push(cell);
        if self.cells.len() == self.columns {
            let cells = std::mem::replace(&mut self.cells, Vec::with_capacity(self.columns));
            self.builder
                .push_row(cells, std::mem::take(&mut self.words));
        }
    }

    /// The place of the next entry.
    fn position(&self) -> Position {
        Position {
            line: self.builder.rows.len() + 1,
            column: self.cells.len() + 1,
        }
    }

    fn not_finite(&self, value: impl std::fmt::Display) -> Error {
        let message = format!("{value} is not a finite number");
        ErrorKind::Syntax.because(message).at(self.position())
    }
}
