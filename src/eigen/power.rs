//! Power iteration by repeated squaring: the paper's PowerIterationDecomposition.

use nalgebra::DMatrix;

use super::eigvecs::residues;
use crate::error::Result;
use crate::field::precompiled_with_residues;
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
pub fn power_iteration_decomposition<F: ResidueField>(
    a: &DMatrix<F>,
) -> Result<Vec<InvariantBlock<F>>> {
    precompiled_with_residues!(F, power_iteration_decomposition(a))
}

pub(crate) fn compute_decomposition<F: ResidueField>(
    a: &DMatrix<F>,
) -> Result<Vec<InvariantBlock<F>>> {
    if require_square(a, "power iteration")? == 0 {
        return Ok(Vec::new());
    }
    let frame = Frame::of(a.as_slice())?;
    Ok(in_frame!(F, frame, |ring| {
        let (matrix, unit) = (frame.load(ring, a), frame.unit());
        let block = |(root, multiplicity): (F, usize)| {
            let power = vanishing_power(
                ring,
                &matrix,
                &unit.load_one(ring, &root),
                squarings(multiplicity, frame.digits()),
            );
            let (v, x) = invariant_block(ring, &matrix, power, multiplicity);
            InvariantBlock {
                v: unit.store(ring, &v),
                x: frame.store(ring, &x),
            }
        };
        residues(&frame, ring, &Reduction::new(ring, &matrix).h)
            .1
            .into_iter()
            .map(block)
            .collect()
    }))
}

/// How many squarings of A − shift make it vanish on the subspace of the `multiplicity` eigenvalues that
/// agree with `shift` modulo π. It vanishes nowhere else.
pub fn squarings(multiplicity: usize, digits: i64) -> usize {
    (multiplicity * digits as usize).next_power_of_two().ilog2() as usize
}

/// That power of A − `shift`.
pub fn vanishing_power<A: Arithmetic>(
    ring: &A,
    a: &Mat<A::Elem>,
    shift: &A::Elem,
    squarings: usize,
) -> Mat<A::Elem> {
    (0..squarings).fold(ring.minus_scalar(a, shift), |power, _| {
        ring.multiply(power.view(), power.view())
    })
}

/// V and X for the subspace of this `dimension` on which a polynomial in A, the `annihilator`, vanishes.
pub fn invariant_block<A: Arithmetic>(
    ring: &A,
    a: &Mat<A::Elem>,
    annihilator: Mat<A::Elem>,
    dimension: usize,
) -> (Mat<A::Elem>, Mat<A::Elem>) {
    let (factors, rank) = (
        Factorization::new(ring, annihilator, Pivoting::Largest, NEGLIGIBLE),
        a.rows - dimension,
    );
    let v = factors.kernel(ring, rank);
    let x = ring.multiply(a.select_rows(&factors.columns[rank..]).view(), v.view());
    (v, x)
}
