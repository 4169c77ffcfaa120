//! The split of a matrix along an invariant subspace: the kernel of a polynomial in it.

use nalgebra::DMatrix;

use crate::field::FinitePrecisionField;
use crate::kernel::{Arithmetic, Carries, Frame, Mat, NEGLIGIBLE, Sign};
use crate::linalg::{Pivoting, WorkingQr};

/// A·V = V·X + O(π^N), where the columns of V are independent over the residue field.
#[derive(Clone, Debug)]
pub struct InvariantBlock<F: FinitePrecisionField> {
    pub(crate) v: DMatrix<F>,
    pub(crate) x: DMatrix<F>,
}

impl<F: FinitePrecisionField> InvariantBlock<F> {
    /// The block of `a`, which is held in `frame`, on the subspace of this `dimension` where the
    /// `annihilator`, a polynomial in `a`, vanishes.
    pub(super) fn on_kernel<R: Carries<F>>(
        frame: &Frame<F>,
        ring: &R,
        a: &Mat<R::Elem>,
        annihilator: Mat<R::Elem>,
        dimension: usize,
    ) -> Self {
        let factors = WorkingQr::new(ring, annihilator, Pivoting::Largest, NEGLIGIBLE);
        let split = Split::along_kernel(ring, &factors, a.rows - dimension);
        Self {
            v: frame.unit().store(ring, &split.basis),
            x: frame.store(ring, &split.restriction(ring, a)),
        }
    }

    /// V, a basis of the invariant subspace.
    pub fn v(&self) -> &DMatrix<F> {
        &self.v
    }

    /// X, the restriction of A to it.
    pub fn x(&self) -> &DMatrix<F> {
        &self.x
    }
}

/// A subspace with the basis (K; I), K integral, once the coordinates are ordered as the `bound`
/// ones, then the `free` ones. In that order, a matrix that keeps it has the blocks A₁₁ to A₂₂.
pub struct Split<E> {
    basis: Mat<E>,
    bound: Vec<usize>,
    free: Vec<usize>,
}

impl<E: Clone + Send + Sync> Split<E> {
    /// Along the kernel of the first `rank` rows of a factorization with pivoting.
    pub fn along_kernel<A: Arithmetic<Elem = E>>(
        ring: &A,
        factors: &WorkingQr<E>,
        rank: usize,
    ) -> Self {
        let (bound, free) = factors.columns.split_at(rank);
        Self {
            basis: factors.kernel(ring, rank),
            bound: bound.to_vec(),
            free: free.to_vec(),
        }
    }

    /// The same split in another arithmetic.
    pub fn map<T>(&self, convert: impl FnMut(&E) -> T) -> Split<T> {
        Split {
            basis: self.basis.map(convert),
            bound: self.bound.clone(),
            free: self.free.clone(),
        }
    }

    /// A₂₂ + A₂₁·K: the matrix on the subspace.
    pub fn restriction<A: Arithmetic<Elem = E>>(&self, ring: &A, a: &Mat<E>) -> Mat<E> {
        let k = self.basis.select_rows(&self.bound);
        let a21 = a.select(&self.free, self.bound.iter().copied());
        let mut a22 = a.select(&self.free, self.free.iter().copied());
        ring.accumulate(a22.view_mut(), Sign::Plus, a21.view(), k.view());
        a22
    }

    /// A₁₁ − K·A₂₁: the matrix on the quotient by the subspace.
    pub fn quotient<A: Arithmetic<Elem = E>>(&self, ring: &A, a: &Mat<E>) -> Mat<E> {
        let k = self.basis.select_rows(&self.bound);
        let a21 = a.select(&self.free, self.bound.iter().copied());
        let mut a11 = a.select(&self.bound, self.bound.iter().copied());
        ring.accumulate(a11.view_mut(), Sign::Minus, k.view(), a21.view());
        a11
    }
}
