//! The QR decomposition with R in Hermite form.

use nalgebra::DMatrix;

use super::matrices::lifted;
use super::qr::{Pivoting, Qr};
use super::storage::{AnyMatrix, AnyStorage, dense};
use crate::error::Result;
use crate::field::{FieldExt, FinitePrecisionField, Geometry, precompiled};
use crate::kernel::Frame;

impl<F: FinitePrecisionField> Qr<F> {
    /// The decomposition with P = I and R in echelon form. Over R and C each pivot is positive.
    /// With a valuation each is a power π^v, and the entries above it have no digit from π^v on.
    pub fn hermite(a: &AnyMatrix<F, impl AnyStorage<F>>) -> Result<Self> {
        precompiled!(F, hermite(&dense(a)))
    }

    pub(crate) fn compute_hermite(a: &DMatrix<F>) -> Result<Self> {
        let (permuted, rank) = Self::factor(a, Pivoting::First)?;
        if a.is_empty() {
            return Ok(permuted);
        }
        let pivot_columns = &permuted.columns[..rank];
        let mut r = DMatrix::zeros(a.nrows(), a.ncols());
        for (j, &column) in permuted.columns.iter().enumerate() {
            // What lies left of a row's pivot is only noise.
            let steps = pivot_columns
                .iter()
                .filter(|&&pivot| pivot <= column)
                .count();
            for i in 0..steps {
                r[(i, column)] = permuted.r[(i, j)].clone();
            }
        }

        // Lifts with room to spare, so that no row operation costs a digit.
        let frame = Frame::of(a.as_slice())?;
        let field = &frame.field;
        let room = frame.unit().precision + 2 * frame.digits();
        let mut this = Self {
            q: lifted(&permuted.q, field, room),
            r: lifted(&r, field, room),
            columns: (0..a.ncols()).collect(),
            solver: Default::default(),
        };
        for (i, &j) in pivot_columns.iter().enumerate() {
            this.normalize_pivot((i, j), field, room);
            this.reduce_above_pivot((i, j), field, room);
        }
        this.q = lifted(&this.q, field, frame.unit().precision);
        this.r = lifted(&this.r, field, frame.precision);
        frame.require_in_range("the triangular factor", this.r.as_slice())?;
        Ok(this)
    }

    /// Moves the unit part of a pivot from R to Q.
    fn normalize_pivot(&mut self, (i, j): (usize, usize), field: &F::Context, digits: i64) {
        let unit = F::Geometry::unit_part(&self.r[(i, j)], field);
        for l in 0..self.q.nrows() {
            self.q[(l, i)] = self.q[(l, i)].clone() * unit.clone();
        }
        for l in 0..self.r.ncols() {
            self.r[(i, l)] = (self.r[(i, l)].clone() / unit.clone()).at(field, digits);
        }
    }

    /// Takes integral multiples of the row of a pivot from the rows above it.
    fn reduce_above_pivot(&mut self, (i, j): (usize, usize), field: &F::Context, digits: i64) {
        let Self { q, r, .. } = self;
        for above in 0..i {
            let quotient =
                F::Geometry::integral_quotient(&r[(above, j)], &r[(i, j)], field, digits);
            let Some(quotient) = quotient else {
                return;
            };
            for l in 0..r.ncols() {
                r[(above, l)] = r[(above, l)].clone() - quotient.clone() * r[(i, l)].clone();
            }
            for l in 0..q.nrows() {
                q[(l, i)] = q[(l, i)].clone() + quotient.clone() * q[(l, above)].clone();
            }
        }
    }
}
