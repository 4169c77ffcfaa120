//! Power iteration by repeated squaring: the paper's PowerIterationDecomposition.

use nalgebra::DMatrix;

use super::eigvecs::residues;
use crate::error::Result;
use crate::field::{FinitePrecisionField, ResidueField};
use crate::kernel::{Arithmetic, Frame, Mat, NEGLIGIBLE, in_frame};
use crate::linalg::{Factorization, Pivoting, Reduction, require_square};

/// A·V = V·X + O(π^N), where the columns of V are independent over the residue field.
#[derive(Clone, Debug)]
pub struct InvariantBlock<F: FinitePrecisionField> {
    v: DMatrix<F>,
    x: DMatrix<F>,
}

impl<F: FinitePrecisionField> InvariantBlock<F> {
    /// V, a basis of the invariant subspace.
    pub fn v(&self) -> &DMatrix<F> {
        &self.v
    }

    /// X, the restriction of A to it.
    pub fn x(&self) -> &DMatrix<F> {
        &self.x
    }
}

/// One block for each root in the residue field of the characteristic polynomial of A, once A is
/// scaled to norm 1. A block is as large as its root's multiplicity.
///
/// ```
/// use nalgebra::DMatrix;
/// use ostrowski::{Field, Qp, power_iteration_decomposition};
///
/// let q7 = Qp::new(7, 10)?;
/// let a = DMatrix::from_row_slice(3, 3, &[1, 5, 2, 7, 8, 3, 0, 7, 4]).map(|x| q7.integer(x));
/// let sizes: Vec<_> = power_iteration_decomposition(&a)?.iter().map(|block| block.x().nrows()).collect();
/// assert_eq!(sizes, [2, 1]);
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub fn power_iteration_decomposition<F: ResidueField>(a: &DMatrix<F>) -> Result<Vec<InvariantBlock<F>>> {
    if require_square(a, "power iteration")? == 0 {
        return Ok(Vec::new());
    }
    let frame = Frame::of(a.as_slice())?;
    Ok(in_frame!(F, frame, |ring| {
        let (matrix, unit) = (frame.load(ring, a), frame.unit());
        let block = |(root, multiplicity): (F, usize)| {
            let (v, x) = invariant_block(ring, &matrix, &unit.load_one(ring, &root), multiplicity, frame.digits());
            InvariantBlock { v: unit.store(ring, &v), x: frame.store(ring, &x) }
        };
        residues(&frame, ring, &Reduction::new(ring, &matrix).h).1.into_iter().map(block).collect()
    }))
}

/// V and X for the `multiplicity` eigenvalues that agree with `shift` modulo π. On their subspace,
/// and nowhere else, (A − shift)^(multiplicity·digits) vanishes.
pub fn invariant_block<A: Arithmetic>(
    ring: &A,
    a: &Mat<A::Elem>,
    shift: &A::Elem,
    multiplicity: usize,
    digits: i64,
) -> (Mat<A::Elem>, Mat<A::Elem>) {
    let mut power = ring.minus_scalar(a, shift);
    for _ in 0..(multiplicity * digits as usize).next_power_of_two().ilog2() {
        power = ring.multiply(power.view(), power.view());
    }
    let (factors, rank) = (Factorization::new(ring, power, Pivoting::Largest, NEGLIGIBLE), a.rows - multiplicity);
    let v = factors.kernel(ring, rank);
    let x = ring.multiply(a.select_rows(&factors.columns[rank..]).view(), v.view());
    (v, x)
}
