//! An orthonormal basis that grows by one vector at a time: QR, column by column.

use nalgebra::{DMatrix, DVector};

use super::isometry::Isometries;
use super::storage::{AnyMatrix, AnyStorage, dense, require_column};
use crate::error::{ErrorKind, Result};
use crate::field::{FieldExt, FinitePrecisionField, Geometry};
use crate::kernel::{Arithmetic, Frame, Plain};

/// Vectors Q with ‖Q·c‖ = ‖c‖ for every c: the one building block that differs between the
/// geometries.
///
/// In R and C that means Qᴴ·Q = I, and Householder's reflections keep it so to a few roundings.
/// With a valuation it means that Q is integral, with independent columns modulo π.
///
/// ```
/// use ostrowski::prelude::*;
///
/// let q7 = Qp::new(7, 5)?;
/// let mut basis = OrthonormalBasis::new();
/// basis.extend(&DVector::from_vec(vec![q7.integer(1), q7.integer(2)]))?;
/// let c = basis.extend(&DVector::from_vec(vec![q7.integer(3), q7.integer(55)]))?;
/// assert_eq!(c.as_slice(), [q7.integer(3), q7.integer(49)]);
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct OrthonormalBasis<F: FinitePrecisionField> {
    q: DMatrix<F>,
    isometries: Isometries<F>,
    /// Each vector is a column of the isometries times a unit.
    units: Vec<F>,
    /// That of the vectors, once the first has named the field and the digits.
    frame: Option<Frame<F>>,
}

impl<F: FinitePrecisionField> Default for OrthonormalBasis<F> {
    fn default() -> Self {
        Self::new()
    }
}

impl<F: FinitePrecisionField> OrthonormalBasis<F> {
    /// No vector yet. The first one fixes the dimension, the field, and the digits of them all.
    pub fn new() -> Self {
        Self {
            q: DMatrix::zeros(0, 0),
            isometries: Isometries::new(0, 0),
            units: Vec::new(),
            frame: None,
        }
    }

    /// The vectors, as columns.
    pub fn q(&self) -> &DMatrix<F> {
        &self.q
    }

    /// Adds one vector so that the span holds `v`, and returns the c with v = Q·c. As for
    /// [`Qr`](crate::Qr), that holds to the flat precision of `v` with the digits as they stand.
    ///
    /// The last coefficient is the distance of `v` from the span before: a positive number, or a
    /// power of π. Where it is zero any vector is added, and to a whole basis none.
    pub fn extend(&mut self, v: &AnyMatrix<F, impl AnyStorage<F>>) -> Result<DVector<F>> {
        self.extend_by(&dense(v))
    }

    fn extend_by(&mut self, v: &DMatrix<F>) -> Result<DVector<F>> {
        let [frame, unit] = self.frames(v)?;
        let ring = &Plain::modulo(&unit.field, unit.precision);
        if self.frame.is_none() {
            self.q = DMatrix::zeros(v.nrows(), 0);
            self.isometries = Isometries::new(v.nrows(), 0);
            self.frame = Some(unit.clone());
        }

        let mut c = frame.load(ring, v);
        self.isometries.reduce(ring, 0, c.view_mut());
        if self.units.len() < v.nrows() {
            self.push(ring, &unit, &mut c.data);
        }
        let mut coefficients = Vec::new();
        for (x, unit) in c.data.iter().zip(&self.units) {
            coefficients.push(frame.store_one(ring, &(x.clone() / unit.clone())));
        }
        frame.require_in_range("a coefficient", &coefficients)?;
        Ok(DVector::from_vec(coefficients))
    }

    /// That of `v`, with no more significant digits than the basis has, and that of the basis.
    fn frames(&self, v: &DMatrix<F>) -> Result<[Frame<F>; 2]> {
        require_column(v, "a basis")?;
        let Some(unit) = &self.frame else {
            let frame = Frame::of(v.as_slice())?;
            let unit = frame.unit();
            return Ok([frame, unit]);
        };
        if v.nrows() != self.q.nrows() {
            return ErrorKind::Shape.refuse(format!(
                "the vector has {} entries, and those of the basis {}",
                v.nrows(),
                self.q.nrows()
            ));
        }
        let [_, mut frame] = Frame::pair(&self.q.as_slice()[..1], v.as_slice())?;
        if F::ULTRAMETRIC {
            frame.precision = frame.precision.min(frame.exponent + unit.precision);
        }
        Ok([frame, unit.clone()])
    }

    /// Adds the isometry that clears the rest of a `column` that the others have reduced.
    fn push(&mut self, ring: &Plain<F>, frame: &Frame<F>, column: &mut [F]) {
        let j = self.units.len();
        self.isometries.push(ring, column);
        let unit = if column[j].is_nonzero() {
            ring.settle(F::Geometry::unit_part(&column[j], &frame.field))
        } else {
            ring.one()
        };
        let mut vector = self.isometries.columns(ring, j..j + 1);
        ring.scale(&mut vector.data, &unit);
        self.q.extend(frame.store_all(ring, &vector.data));
        self.units.push(unit);
    }
}
