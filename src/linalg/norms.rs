//! Precision, norms and the condition number.

use nalgebra::{DMatrix, DVector};

use super::matrices::require_square;
use super::qr::pivots;
use super::svd::Svd;
use crate::error::{ErrorKind, Result};
use crate::field::{FieldExt, FinitePrecisionField, Norm, Valuation};
use crate::kernel::Frame;

/// The paper's flat precision: the least absolute precision of an entry, or `None` if all are exact.
pub fn flat_precision<F: Valuation>(a: &DMatrix<F>) -> Option<i64> {
    a.iter().filter_map(F::precision).min()
}

fn largest_norm<F: FinitePrecisionField>(entries: &[F]) -> Norm {
    entries.iter().map(F::norm).fold(Norm::ZERO, Norm::max)
}

/// The norm that isometries preserve: Euclidean over R and C, and otherwise that of the largest entry.
pub fn vector_norm<F: FinitePrecisionField>(v: &DVector<F>) -> Norm {
    match largest_norm(v.as_slice()) {
        largest if F::ULTRAMETRIC || largest == Norm::ZERO => largest,
        largest => {
            largest
                * Norm::new(
                    v.iter()
                        .map(|x| (x.norm() / largest).to_f64().powi(2))
                        .sum(),
                )
                .sqrt()
        }
    }
}

/// The most by which A stretches a vector: its largest singular value.
pub fn operator_norm<F: FinitePrecisionField>(a: &DMatrix<F>) -> Result<Norm> {
    Ok(if F::ULTRAMETRIC {
        largest_norm(a.as_slice())
    } else {
        largest_norm(Svd::new(a)?.singular_values.as_slice())
    })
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
pub fn condition_number<F: FinitePrecisionField>(a: &DMatrix<F>) -> Result<Norm> {
    let n = require_square(a, "a condition number")?;
    let (values, rank) = match n {
        0 => return Ok(Norm::ONE),
        _ if F::ULTRAMETRIC => pivots(&Frame::of(a.as_slice())?, a),
        _ => Svd::new(a).map(|svd| (svd.singular_values.as_slice().to_vec(), svd.rank.count()))?,
    };
    if rank < n {
        return ErrorKind::Precision
            .refuse("the digits cannot tell the matrix from a singular one, whose condition number is infinite");
    }
    Ok(values[0].norm() / values[n - 1].norm())
}
