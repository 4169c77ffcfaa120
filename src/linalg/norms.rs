//! Precision, norms and the condition number.

use nalgebra::DMatrix;

use super::gauss_inverse::GaussInverse;
use super::graded::with_balls_for_constants;
use super::matrices::require_square;
use super::qr::pivots;
use super::scaling::Scaling;
use super::solve::inverse;
use super::storage::{AnyMatrix, AnyStorage, Columns, dense, with_columns};
use super::svd::Svd;
use crate::error::{ErrorKind, Result};
use crate::field::{
    ArchimedeanField, Branches, Field, FieldExt, FinitePrecisionField, Geometry, Norm,
    ResidueField, Valuation,
};
use crate::kernel::{Frame, NEGLIGIBLE};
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

/// v over its length in R and C, and otherwise over the power of π that has its norm. So the result
/// has the [`vector_norm`] 1, and no significant digit is lost.
///
/// ```
/// use ostrowski::prelude::*;
///
/// let q7 = Qp::new(7, 5)?;
/// let v = normalized(&DVector::from_vec(vec![q7.integer(14), q7.integer(49)]))?;
/// assert_eq!(v[0].to_string(), "2 + O(7^4)");
/// assert_eq!(normalized(&DVector::from_vec(vec![3.0, 4.0]))?.as_slice(), [0.6, 0.8]);
/// # Ok::<(), ostrowski::Error>(())
/// ```
///
/// # Errors
/// [`ErrorKind::Singular`] for the zero vector, and [`ErrorKind::Precision`] if the digits do not
/// show the norm.
pub fn normalized<F: FinitePrecisionField, S: AnyStorage<F>>(
    v: &AnyMatrix<F, S>,
) -> Result<Columns<F, S::Columns>> {
    Ok(with_columns(of_norm_one(&dense(v))?, v.shape_generic().1))
}

fn of_norm_one<F: FinitePrecisionField>(v: &DMatrix<F>) -> Result<DMatrix<F>> {
    if v.iter().all(F::is_zero) {
        return ErrorKind::Singular.refuse("the zero vector has no multiple of norm 1");
    }
    let field = &Frame::of(v.as_slice())?.field;
    let [v] = with_balls_for_constants([v], field);
    let size = F::Geometry::largest_size(v.as_slice());
    let may_be_larger = |x: &F| x.digits().is_some_and(|digits| -digits as f64 > size);
    if size == NEGLIGIBLE || v.iter().any(may_be_larger) {
        return ErrorKind::Precision.refuse("the digits of the vector do not show its norm");
    }
    let mut unit = v.map(|x| x.scaled(field, size.floor() as i64));
    F::Geometry::normalize(unit.as_mut_slice(), field);
    Ok(unit)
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
/// [`ErrorKind::Precision`] if the digits cannot tell A from a singular matrix. In floats that is
/// only if elimination meets a zero, and a number past 1/ε says no more than that it is as large.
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
    match F::Geometry::branch(Condition(a))? {
        Some(condition) => Ok(condition),
        None => ErrorKind::Precision.refuse(
            "the digits cannot tell the matrix from a singular one, \
             whose condition number is infinite",
        ),
    }
}

/// That of a square matrix that is not empty, unless it may be singular.
struct Condition<'a, F>(&'a DMatrix<F>);

impl<F: FinitePrecisionField> Branches<F> for Condition<'_, F> {
    type Output = Result<Option<Norm>>;

    /// A small singular value is the reciprocal of a large one of the inverse, which is accurate.
    fn archimedean(self) -> Self::Output
    where
        F: ArchimedeanField,
    {
        let a = self.0;
        let field = &Frame::of(a.as_slice())?.field;
        let norms = singular_norms(a)?;
        let condition = norms[0] / norms[a.nrows() - 1];
        if condition * field.epsilon().sqrt() < Norm::ONE {
            return Ok(Some(condition));
        }
        let scaling = Scaling::of(a);
        let Some(GaussInverse { inverse: x, .. }) =
            GaussInverse::new(&Frame::integral(field, 0), &scaling.apply(a, field))
        else {
            return Ok(None);
        };
        // The inverse may be out of range where its norm is not.
        let mut way_back = scaling.transposed();
        let sizes = Scaling::of_columns(&x, &way_back.rows).columns;
        let gaps = sizes
            .iter()
            .zip(&way_back.columns)
            .map(|(size, e)| size - e);
        let size = gaps.max().unwrap_or(0);
        way_back.columns.iter_mut().for_each(|e| *e += size);
        let of_inverse = singular_norms(&way_back.apply(&x, field))?[0];
        Ok(Some(norms[0] * of_inverse.times_two_to(size)))
    }

    fn ultrametric(self) -> Self::Output
    where
        F: ResidueField,
    {
        let a = self.0;
        let (values, rank) = pivots(&Frame::of(a.as_slice())?, a);
        if rank == a.nrows() {
            return Ok(Some(values[0].norm() / values[rank - 1].norm()));
        }
        // Entries that differ in precision may still prove the norms of A and of its inverse.
        let norm = |a: &DMatrix<F>| {
            let least = a.iter().filter_map(F::valuation).min()?;
            let is_largest = a
                .iter()
                .filter_map(F::precision)
                .all(|digits| digits >= least);
            is_largest.then(|| vector_norm(a))
        };
        Ok(inverse(a).ok().and_then(|x| Some(norm(a)? * norm(&x)?)))
    }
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
        Ok(singular_norms(self.0)?[0])
    }

    /// That of the largest entry.
    fn ultrametric(self) -> Result<Norm>
    where
        F: ResidueField,
    {
        Ok(F::Geometry::vector_norm(self.0.as_slice()))
    }
}

/// The singular values, largest first. The matrix is scaled, since a norm can hold what a float
/// cannot.
fn singular_norms<F: ArchimedeanField>(a: &DMatrix<F>) -> Result<Vec<Norm>> {
    let frame = Frame::of(a.as_slice())?;
    let svd = Svd::new(&a.map(|x| x.scaled(&frame.field, -frame.exponent)))?;
    let norms = svd.singular_values.iter().map(F::norm);
    Ok(norms
        .map(|norm| norm.times_two_to(-frame.exponent))
        .listed())
}
