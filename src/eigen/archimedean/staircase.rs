//! The infinite eigenvalues of a pencil in floats, taken out by Van Dooren's staircase reduction.
//!
//! Rounding spreads a Jordan block of size k at infinity over a disc of radius ε^(1/k), where it
//! would hide finite eigenvalues. But a row w with w·B = 0 has w·A·v = 0 for each finite pair, so
//! those lie in a smaller pencil, and ranks alone find it.

use nalgebra::DMatrix;

use crate::error::Result;
use crate::field::{ArchimedeanField, FieldExt};
use crate::kernel::Frame;
use crate::linalg::{Svd, adjoint, multiply};

/// However much the errors may have grown, what counts as zero has cancelled this share of its
/// bits.
const CANCELLED_SHARE: f64 = 2.0 / 3.0;

/// A pencil that has all the finite eigenvalues of a larger one.
pub struct FinitePart<F> {
    pub a: DMatrix<F>,
    pub b: DMatrix<F>,
    /// Orthonormal columns, which take its vectors to those of the larger pencil.
    pub basis: DMatrix<F>,
    /// The bits by which what was taken for zero exceeds the rounding.
    pub lost_bits: f64,
}

/// For A and B of norm 1. `None` if B is invertible, or the pencil seems to be singular.
pub fn finite_part<F: ArchimedeanField>(
    a: &DMatrix<F>,
    b: &DMatrix<F>,
) -> Result<Option<FinitePart<F>>> {
    let order = a.nrows();
    let rounding = Frame::of(a.as_slice())?.noise(order);
    let mut noise = rounding;
    let mut part = FinitePart {
        a: a.clone(),
        b: b.clone(),
        basis: DMatrix::identity(order, order),
        lost_bits: 0.0,
    };
    while !part.b.is_empty() {
        let n = part.b.nrows();
        let (u, sigma, _) = Svd::new(&part.b)?.unpack();
        let rank = sigma.iter().take_while(|x| x.size() > noise).count();
        if rank == n {
            break;
        }
        let rows = adjoint(&u);
        let constraints = multiply(&rows.rows(rank, n - rank), &part.a)?;
        let (_, tau, v) = Svd::new(&constraints)?.unpack();
        let firmness = tau[n - rank - 1].size();
        if firmness <= noise {
            return Ok(None);
        }
        part.lost_bits = part.lost_bits.max(sigma[rank].size() - rounding);
        if rank == 0 {
            part.a = DMatrix::zeros(0, 0);
            part.b = DMatrix::zeros(0, 0);
            break;
        }

        let kept_rows = rows.rows(0, rank);
        let kernel = v.columns(n - rank, rank);
        part.a = multiply(&multiply(&kept_rows, &part.a)?, &kernel)?;
        part.b = multiply(&multiply(&kept_rows, &part.b)?, &kernel)?;
        part.basis = multiply(&part.basis, &kernel)?;
        // Each of the two subspaces has the error of its matrix over the least singular value.
        let growth = -sigma[rank - 1].size().min(0.0) - firmness.min(0.0);
        noise = (noise + growth).min(CANCELLED_SHARE * rounding);
    }
    Ok((part.a.nrows() < order).then_some(part))
}
