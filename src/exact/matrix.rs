//! A matrix, as it was written.

use nalgebra::DMatrix;

use super::enclosed::Enclosed;
use super::entries::Entries;
use super::storage::Storage;
use super::vocabulary::Vocabulary;
use crate::eigen::{Eigen, Schur};
use crate::error::Result;
use crate::field::{Field, Norm, precompiled};
use crate::linalg::{Nullspace, Qr, Svd};
use crate::options::Options;

/// Beyond twice the digits of the highest O(…) term, for what a product or a quotient adds to it.
const GUARD_DIGITS: i64 = 8;

/// How well the entries are known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Accuracy {
    Exact,
    /// Some have an O(…) term.
    AsWritten,
    /// Each has at most the field's precision.
    Inexact,
}

/// A matrix that belongs to no field yet, made with [`str::parse`]. A number is exact unless it has
/// an `O(…)`.
///
/// Its methods answer as the functions of the same names do. From exact input they also raise the
/// working precision until every result has the field's, and decide ranks and multiplicities
/// exactly. Over R and C its determinant, inverse, characteristic polynomial and eigenvalues are
/// the midpoints of proven balls, which have the [`digits`](Options::digits) of the options.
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
    pub(super) fingerprint: u64,
    inexact: bool,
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

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        self.shape
    }

    /// The name of the field that the text implies, such as `Q7` for an `O(7^6)` term.
    pub fn implied_field(&self) -> Option<String> {
        self.vocabulary.implied_field()
    }

    /// The entries in `field`: those with an `O(…)` at their own precision, the others at the
    /// field's.
    pub fn to_matrix<K: Field>(&self, field: &K) -> Result<DMatrix<K::Element>> {
        precompiled!(K::Element, exact_entries(self, field))
    }

    /// See [`determinant`](crate::determinant).
    pub fn determinant<K: Field>(&self, field: &K, options: &Options) -> Result<K::Element> {
        self.determinant_ball(field, options).map(Enclosed::unpack)
    }

    /// The determinant, and over R and C its proven ball.
    pub fn determinant_ball<K: Field>(
        &self,
        field: &K,
        options: &Options,
    ) -> Result<Enclosed<K::Element>> {
        precompiled!(K::Element, exact_determinant(self, field, options))
    }

    /// See [`inverse`](crate::inverse). An exact matrix that is singular gives
    /// [`ErrorKind::Singular`](crate::ErrorKind::Singular).
    pub fn inverse<K: Field>(&self, field: &K, options: &Options) -> Result<DMatrix<K::Element>> {
        self.inverse_balls(field, options).map(Enclosed::unpack)
    }

    /// The inverse, and over R and C the proven balls of its entries.
    pub fn inverse_balls<K: Field>(
        &self,
        field: &K,
        options: &Options,
    ) -> Result<Enclosed<DMatrix<K::Element>>> {
        precompiled!(K::Element, exact_inverse(self, field, options))
    }

    /// See [`characteristic_polynomial`](crate::characteristic_polynomial).
    pub fn characteristic_polynomial<K: Field>(
        &self,
        field: &K,
        options: &Options,
    ) -> Result<Vec<K::Element>> {
        let chi = self.characteristic_polynomial_balls(field, options)?;
        Ok(chi.unpack())
    }

    /// The characteristic polynomial, and over R and C the proven balls of its coefficients.
    pub fn characteristic_polynomial_balls<K: Field>(
        &self,
        field: &K,
        options: &Options,
    ) -> Result<Enclosed<Vec<K::Element>>> {
        precompiled!(
            K::Element,
            exact_characteristic_polynomial(self, field, options)
        )
    }

    /// See [`condition_number`](crate::condition_number). That of an exact singular matrix is
    /// infinite.
    pub fn condition_number<K: Field>(&self, field: &K, options: &Options) -> Result<Norm> {
        precompiled!(K::Element, exact_condition_number(self, field, options))
    }

    /// See [`Qr::new`].
    pub fn qr<K: Field>(&self, field: &K, options: &Options) -> Result<Qr<K::Element>> {
        precompiled!(K::Element, exact_qr(self, field, options))
    }

    /// See [`Qr::with_pivoting`].
    pub fn qr_with_pivoting<K: Field>(
        &self,
        field: &K,
        options: &Options,
    ) -> Result<Qr<K::Element>> {
        precompiled!(K::Element, exact_qr_with_pivoting(self, field, options))
    }

    /// See [`Svd`].
    pub fn svd<K: Field>(&self, field: &K, options: &Options) -> Result<Svd<K::Element>> {
        precompiled!(K::Element, exact_svd(self, field, options))
    }

    /// See [`Nullspace`].
    pub fn nullspace<K: Field>(
        &self,
        field: &K,
        options: &Options,
    ) -> Result<Nullspace<K::Element>> {
        precompiled!(K::Element, exact_nullspace(self, field, options))
    }

    /// See [`Eigen`]. Exact input has multiple eigenvalues in place of clusters.
    pub fn eigen<K: Field>(&self, field: &K, options: &Options) -> Result<Eigen<K::Element>> {
        precompiled!(K::Element, exact_eigen(self, field, options))
    }

    /// See [`Schur`].
    pub fn schur<K: Field>(&self, field: &K, options: &Options) -> Result<Schur<K::Element>> {
        precompiled!(K::Element, exact_schur(self, field, options))
    }

    pub(super) fn accuracy(&self) -> Accuracy {
        if self.inexact {
            Accuracy::Inexact
        } else if self.vocabulary.errors.is_some() {
            Accuracy::AsWritten
        } else {
            Accuracy::Exact
        }
    }

    /// The most digits that an approximate entry can have, in a `field` of `field_digits`.
    pub(super) fn approximate_digits(&self, field: &impl Field, field_digits: i64) -> i64 {
        match self.vocabulary.errors {
            Some((.., exponent)) if !self.inexact => {
                field_digits.max(2 * exponent.abs() * field.ramification() + GUARD_DIGITS)
            }
            _ => field_digits,
        }
    }

    #[inline(never)]
    pub(super) fn entries<K: Field>(&self, field: &K) -> Result<Entries<'_>> {
        let (rows, cols) = self.shape;
        let binding = self.vocabulary.bind(field, 0)?;
        Ok(Entries {
            storage: &self.storage,
            rows,
            cols,
            are_complex: binding.field.names_only_i(),
            binding,
        })
    }
}
