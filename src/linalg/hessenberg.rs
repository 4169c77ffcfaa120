//! The Hessenberg form.

use std::borrow::Cow;

use nalgebra::DMatrix;

use super::isometry::Isometries;
use super::matrices::require_square;
use super::storage::{AnyMatrix, AnyStorage, dense};
use crate::error::Result;
use crate::field::{FinitePrecisionField, precompiled};
use crate::kernel::{Arithmetic, Frame, Mat, in_frame};

/// A·Q = Q·H in a working arithmetic.
pub struct Reduction<E> {
    pub q: Isometries<E>,
    pub h: Mat<E>,
}

impl<E: Clone + Send + Sync> Reduction<E> {
    /// Each column of H is that of Q⁻¹·A·Q, cleared by one more isometry.
    pub fn new<A: Arithmetic<Elem = E>>(ring: &A, a: &Mat<E>) -> Self {
        let (q, h) = Isometries::to_hessenberg(ring, Cow::Borrowed(a));
        Self { q, h }
    }

    /// The same for a matrix that may be overwritten.
    pub fn consuming<A: Arithmetic<Elem = E>>(ring: &A, a: Mat<E>) -> Self {
        let (q, h) = Isometries::to_hessenberg(ring, Cow::Owned(a));
        Self { q, h }
    }
}

/// A·Q = Q·H, with Q an isometry and H zero below its subdiagonal.
///
/// For A + O(π^N) the identity holds modulo π^N.
///
/// ```
/// use nalgebra::DMatrix;
/// use ostrowski::Hessenberg;
///
/// let a = DMatrix::from_fn(4, 4, |i, j| 1.0 / (i + 2 * j + 1) as f64);
/// let (q, h) = Hessenberg::new(&a)?.unpack();
/// assert!(h[(3, 1)] == 0.0 && (a * &q - q * h).amax() < 1e-14);
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Hessenberg<F: FinitePrecisionField> {
    pub(crate) q: DMatrix<F>,
    pub(crate) h: DMatrix<F>,
}

impl<F: FinitePrecisionField> Hessenberg<F> {
    /// By the field's own isometries: reflections over R and C, elimination with a valuation.
    pub fn new(a: &AnyMatrix<F, impl AnyStorage<F>>) -> Result<Self> {
        precompiled!(F, hessenberg(&dense(a)))
    }

    pub(crate) fn compute(a: &DMatrix<F>) -> Result<Self> {
        let n = require_square(a, "a Hessenberg form")?;
        if n == 0 {
            return Ok(Self {
                q: a.clone(),
                h: a.clone(),
            });
        }
        let frame = Frame::of(a.as_slice())?;
        in_frame!(F, frame, |ring| {
            let Reduction { q, h } = Reduction::consuming(ring, frame.load(ring, a));
            let q = frame.unit().store(ring, &q.columns(ring, 0..n));
            let h = frame.store(ring, &h);
            frame.require_in_range("the Hessenberg form", h.as_slice())?;
            Ok(Self { q, h })
        })
    }

    /// Q.
    pub fn q(&self) -> &DMatrix<F> {
        &self.q
    }

    /// H.
    pub fn h(&self) -> &DMatrix<F> {
        &self.h
    }

    /// Q and H.
    pub fn unpack(self) -> (DMatrix<F>, DMatrix<F>) {
        (self.q, self.h)
    }
}
