//! The block Schur form.

use nalgebra::DMatrix;

use super::qr_state::QrState;
use crate::error::Result;
use crate::field::{Field, FieldExt, FinitePrecisionField, Geometry, Norm};
use crate::kernel::{Carries, Frame};
use crate::lists::Listed;

/// A·V = V·T, with V an isometry and T block upper triangular. Each simple eigenvalue in the field
/// is a block of size 1.
///
/// For A + O(π^N) the identity holds modulo π^N.
///
/// ```
/// use nalgebra::DMatrix;
/// use ostrowski::{Field, Qp, Schur};
///
/// // x³ − 1 has three roots in Q_7 and one in Q_5.
/// let cycle = DMatrix::from_row_slice(3, 3, &[0, 1, 0, 0, 0, 1, 1, 0, 0]);
/// for (prime, blocks) in [(7, 3), (5, 2)] {
///     let field = Qp::new(prime, 10)?;
///     assert_eq!(Schur::new(&cycle.map(|x| field.integer(x)))?.blocks().len(), blocks);
/// }
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Schur<F: FinitePrecisionField> {
    pub(crate) v: DMatrix<F>,
    pub(crate) t: DMatrix<F>,
    pub(crate) blocks: Vec<usize>,
    pub(crate) history: Vec<Norm>,
}

impl<F: FinitePrecisionField> Schur<F> {
    /// The result of a QR iteration that has accepted all its blocks, on a matrix held in `frame`.
    pub(super) fn from_iteration<R: Carries<F>>(
        frame: &Frame<F>,
        ring: &R,
        state: QrState<R::Elem>,
    ) -> Result<Self> {
        let t = frame.store(ring, &state.h);
        frame.require_in_range("the Schur form", t.as_slice())?;
        let blocks = state.blocks().map(|block| block.len()).listed();
        let v = state.v.unwrap_or_else(|| ring.identity(state.h.rows));
        Ok(Self {
            v: frame.unit().store(ring, &v),
            t,
            blocks,
            history: norms_of_sizes::<F>(&frame.field, &state.history),
        })
    }

    /// V.
    pub fn v(&self) -> &DMatrix<F> {
        &self.v
    }

    /// T.
    pub fn t(&self) -> &DMatrix<F> {
        &self.t
    }

    /// The sizes of the diagonal blocks of T, top to bottom.
    pub fn blocks(&self) -> &[usize] {
        &self.blocks
    }

    /// If QR iteration was used: after each of its steps, the norm of the smallest subdiagonal
    /// entry of the block at hand, over that of A. It is zero when the block splits.
    pub fn convergence(&self) -> &[Norm] {
        &self.history
    }

    /// V and T.
    pub fn unpack(self) -> (DMatrix<F>, DMatrix<F>) {
        (self.v, self.t)
    }

    /// The entries of T that are blocks by themselves.
    pub(super) fn blocks_of_size_one(&self) -> Vec<&F> {
        let mut entries = Vec::new();
        let mut start = 0;
        for &size in &self.blocks {
            if size == 1 {
                entries.push(&self.t[(start, start)]);
            }
            start += size;
        }
        entries
    }
}

/// The norms whose logarithms to the base 1/|π| are these sizes.
fn norms_of_sizes<F: FinitePrecisionField>(field: &F::Context, sizes: &[f64]) -> Vec<Norm> {
    let one = F::Geometry::field_at(field, 2).integer(1);
    let bits_of_a_digit = one.scaled(field, -1).norm().log(2.0);
    let logs = sizes.iter().map(|size| size * bits_of_a_digit);
    logs.map(Norm::from_log2).listed()
}
