//! Precision, norms and the condition number.

use nalgebra::DMatrix;

use super::matrices::require_square;
use super::qr::pivots;
use super::storage::{AnyMatrix, AnyStorage, dense};
use super::svd::Svd;
use crate::error::{ErrorKind, Result};
use crate::field::{
    ArchimedeanField, Branches, FieldExt, FinitePrecisionField, Geometry, Norm, ResidueField,
    Valuation,
};
use crate::kernel::Frame;
use crate::lists::Listed;

/// The paper's flat precision: the least absolute precision of an entry, or `None` if all are
/// exact.
pub fn flat_precision<F: Valuation>(a: &AnyMatrix<F, impl AnyStorage<F>>) -> Option<i64> {
    a.iter().filter_map(F::precision).min()
}

/// The norm that isometries preserve: Euclidean over R and C, and otherwise that of the largest
/// entry. A matrix counts as the vector of its entries.
pub fn vector_norm<F: FinitePrecisionField>(v: &AnyMatrix<F, impl AnyStorage<F>>) -> Norm {
    F::Geometry::vector_norm(dense(v).as_slice())
}

/// The most by which A stretches a vector: its largest singular value.
pub fn operator_norm<F: FinitePrecisionField>(
    a: &AnyMatrix<F, impl AnyStorage<F>>,
) -> Result<Norm> {
    F::Geometry::branch(OperatorNorm(&dense(a)))
}

/// ‖A‖·‖A⁻¹‖.
///
/// # Errors
/// [`ErrorKind::Precision`] if the digits cannot tell A from a singular matrix.
///
/// ```
/// use nalgebra::DMatrix;
/// use ostrowski::{Field, Qp, condition_number};
///
/// let q7 = Qp::new(7, 10)?;
/// let a = DMatrix::from_row_slice(2, 2, &[1, 2, 3, 55]).map(|x| q7.integer(x));
/// assert_eq!(condition_number(&a)?.to_string(), "49");
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub fn condition_number<F: FinitePrecisionField>(
    a: &AnyMatrix<F, impl AnyStorage<F>>,
) -> Result<Norm> {
    condition_number_of(&dense(a))
}

fn condition_number_of<F: FinitePrecisionField>(a: &DMatrix<F>) -> Result<Norm> {
    let n = require_square(a, "a condition number")?;
    if n == 0 {
        return Ok(Norm::ONE);
    }
    let (norms, rank) = F::Geometry::branch(SingularNorms(a))?;
    if rank < n {
        return ErrorKind::Precision.refuse(
            "the digits cannot tell the matrix from a singular one, \
             whose condition number is infinite",
        );
    }
    Ok(norms[0] / norms[n - 1])
}

struct OperatorNorm<'a, F>(&'a DMatrix<F>);

impl<F: FinitePrecisionField> Branches<F> for OperatorNorm<'_, F> {
    type Output = Result<Norm>;

    fn archimedean(self) -> Result<Norm>
    where
        F: ArchimedeanField,
    {
        if self.0.is_empty() {
            return Ok(Norm::ZERO);
        }
        let (norms, _) = SingularNorms(self.0).archimedean()?;
        Ok(norms[0])
    }

    /// That of the largest entry.
    fn ultrametric(self) -> Result<Norm>
    where
        F: ResidueField,
    {
        Ok(F::Geometry::vector_norm(self.0.as_slice()))
    }
}

/// The norms of the singular values, largest first, and how many can be told from zero.
struct SingularNorms<'a, F>(&'a DMatrix<F>);

impl<F: FinitePrecisionField> Branches<F> for SingularNorms<'_, F> {
    type Output = Result<(Vec<Norm>, usize)>;

    /// The matrix is scaled first, since a norm can hold what a float cannot.
    fn archimedean(self) -> Self::Output
    where
        F: ArchimedeanField,
    {
        let frame = Frame::of(self.0.as_slice())?;
        let svd = Svd::new(&self.0.map(|x| x.scaled(&frame.field, -frame.exponent)))?;
        let values = svd.singular_values.iter();
        let norms = values.map(|value| value.norm().times_two_to(-frame.exponent));
        Ok((norms.listed(), svd.rank.count()))
    }

    fn ultrametric(self) -> Self::Output
    where
        F: ResidueField,
    {
        let (values, rank) = pivots(&Frame::of(self.0.as_slice())?, self.0);
        Ok((values.iter().map(F::norm).listed(), rank))
    }
}
