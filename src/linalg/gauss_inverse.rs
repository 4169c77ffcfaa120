//! The inverse of floats by Gauss transforms.
//!
//! They cost half of what reflections do, and mostly leave an exact zero where a matrix is singular.
//! But entries may grow under them, and their pivots tell no rank.

use nalgebra::DMatrix;

use super::qr::{Pivoting, WorkingQr};
use crate::field::{FieldExt, FinitePrecisionField, Geometry};
use crate::kernel::{Arithmetic, Frame, NEGLIGIBLE, Plain};

/// Below this order, reflections cost too little to think about.
const LEAST_ORDER_TO_PREFER: usize = 64;

pub struct GaussInverse<F> {
    pub inverse: DMatrix<F>,
    /// The size of the largest entry of U, in the frame.
    growth: f64,
}

impl<F: FinitePrecisionField> GaussInverse<F> {
    /// That of `a`, which is held in `frame`. `None` if a pivot is zero or an entry overflows.
    pub fn new(frame: &Frame<F>, a: &DMatrix<F>) -> Option<Self> {
        let ring = &Plain::new(&frame.field).by_gauss();
        let mut factors = WorkingQr::new(ring, frame.load(ring, a), Pivoting::None, NEGLIGIBLE);
        factors.rank = factors.diagonal().iter().filter(|x| x.is_nonzero()).count();
        if factors.rank < a.nrows() {
            return None;
        }
        let of_inverse = Frame::<F> {
            exponent: -frame.exponent,
            ..frame.clone()
        };
        let growth = F::Geometry::largest_size(&factors.r.data);
        let inverse = of_inverse.store(ring, &factors.solve(ring, ring.identity(a.nrows())));
        let is_finite = F::Geometry::largest_size(inverse.as_slice()) < f64::INFINITY;
        is_finite.then_some(Self { inverse, growth })
    }

    /// The inverse of a large matrix, if nothing has grown and its rank is in no doubt.
    pub fn if_safe(frame: &Frame<F>, a: &DMatrix<F>) -> Option<DMatrix<F>> {
        let n = a.nrows();
        if n < LEAST_ORDER_TO_PREFER {
            return None;
        }
        let Self { inverse, growth } = Self::new(frame, a)?;
        // All of these are logarithms. The norm of a matrix is at most n times its largest entry.
        let order = (n as f64).log2();
        let largest = F::Geometry::largest_size(inverse.as_slice());
        let condition = 2.0 * order + largest - frame.exponent as f64;
        (growth <= order && condition + frame.noise(n) < 0.0).then_some(inverse)
    }
}
