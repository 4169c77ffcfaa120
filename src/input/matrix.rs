//! A matrix, as it was written.

use std::ops::Range;

use super::approximate::{checked_tolerance, require_floats};
use super::entries::Entries;
use super::storage::Storage;
use super::vocabulary::Vocabulary;
use crate::error::Result;
use crate::field::Field;
use crate::modular::shadow::Layout;

/// Beyond twice the digits of the highest O(…) term, for what a product or a quotient adds to it.
const GUARD_DIGITS: i64 = 8;

/// How well the entries are known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Accuracy {
    Exact,
    /// Some have an O(…) term.
    AsWritten,
    /// Each has at most the field's precision.
    Inexact,
    /// In R and C, some have a radius.
    Measured,
}

/// A matrix that belongs to no field yet, made with [`str::parse`]. A number is exact unless it has
/// an `O(…)` or a `+/-`.
///
/// Its methods answer as the functions of the same names do. From exact input they also raise the
/// working precision until every result has the field's, and decide ranks and multiplicities
/// exactly. Over R and C its determinant, inverse, characteristic polynomial and eigenvalues are
/// the midpoints of proven balls, which have the [`digits`](crate::Options::digits) of the options.
/// From measured input those balls hold for every member.
///
/// ```
/// use ostrowski::{ErrorKind, ExactMatrix, Options, Qp};
///
/// let (q7, options) = (Qp::new(7, 3)?, Options::new());
/// let a: ExactMatrix = "[1, 1; 1, 1 + 7^10]".parse()?;
/// assert_eq!(a.inverse(&q7, &options)?[(1, 1)].to_string(), "7^-10 + O(7^3)");
/// assert_eq!(a.inexact().inverse(&q7, &options).unwrap_err().kind(), ErrorKind::Precision);
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ExactMatrix {
    pub(crate) vocabulary: Vocabulary,
    shape: (usize, usize),
    pub(crate) storage: Storage,
    /// A hash of the text, which with the seed chooses the shadow.
    pub(crate) fingerprint: u64,
    pub(crate) inexact: bool,
    /// The relative errors of some columns.
    pub(crate) tolerances: Vec<(Range<usize>, f64)>,
    pub(super) layout: Layout,
}

impl ExactMatrix {
    pub(crate) fn new(
        vocabulary: Vocabulary,
        shape: (usize, usize),
        storage: Storage,
        fingerprint: u64,
    ) -> Self {
        Self {
            vocabulary: Vocabulary {
                closed: true,
                ..vocabulary
            },
            shape,
            storage,
            fingerprint,
            inexact: false,
            tolerances: Vec::new(),
            layout: Layout::Single,
        }
    }

    /// The paper's model: every entry is known only to the field's precision, or over R and C is
    /// rounded.
    #[must_use]
    pub fn inexact(self) -> Self {
        Self {
            inexact: true,
            ..self
        }
    }

    /// In R and C, says that every entry is known to this `relative` error.
    ///
    /// ```
    /// use ostrowski::{ExactMatrix, Options, Reals};
    ///
    /// let a = "[2, 1; 1, 9]".parse::<ExactMatrix>()?.tolerance(1e-6)?;
    /// let determinant = a.determinant_ball(&Reals, &Options::new())?;
    /// let ball = determinant.balls().unwrap()[0].re();
    /// assert!(ball.contains(&"1700003/100000".parse().unwrap()));
    /// assert!(!ball.contains(&"170001/10000".parse().unwrap()));
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`ErrorKind::Syntax`](crate::ErrorKind::Syntax) unless it lies between 0 and 1.
    pub fn tolerance(self, relative: f64) -> Result<Self> {
        Ok(Self {
            tolerances: vec![(0..self.shape.1, checked_tolerance(relative)?)],
            ..self
        })
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        self.shape
    }

    /// The name of the field that the text implies, such as `Q7` for an `O(7^6)` term.
    pub fn implied_field(&self) -> Option<String> {
        self.vocabulary.implied_field()
    }

    pub(crate) fn accuracy(&self) -> Accuracy {
        if self.vocabulary.radii.is_some() || !self.tolerances.is_empty() {
            Accuracy::Measured
        } else if self.inexact {
            Accuracy::Inexact
        } else if self.vocabulary.errors.is_some() {
            Accuracy::AsWritten
        } else {
            Accuracy::Exact
        }
    }

    /// The most digits that an approximate entry can have, in a `field` of `field_digits`.
    pub(crate) fn approximate_digits(&self, field: &impl Field, field_digits: i64) -> i64 {
        match self.vocabulary.errors {
            Some((.., exponent)) if !self.inexact => {
                field_digits.max(2 * exponent.abs() * field.ramification() + GUARD_DIGITS)
            }
            _ => field_digits,
        }
    }

    #[inline(never)]
    pub(crate) fn entries<K: Field>(&self, field: &K) -> Result<Entries<'_>> {
        let (rows, cols) = self.shape;
        if !self.tolerances.is_empty() {
            require_floats(field)?;
        }
        let binding = self.vocabulary.bind(field, 0)?;
        Ok(Entries {
            storage: &self.storage,
            rows,
            cols,
            layout: self.layout,
            are_complex: binding.field.names_only_i(),
            binding,
        })
    }
}
