//! The QR decomposition with R in Hermite form.

use nalgebra::DMatrix;

use super::matrices::lifted;
use super::qr::{Pivoting, Qr};
use crate::error::Result;
use crate::field::precompiled;
use crate::field::{
    ArchimedeanField, Branches, FieldExt, FinitePrecisionField, Geometry, ResidueField,
};
use crate::kernel::Frame;

impl<F: FinitePrecisionField> Qr<F> {
    /// The decomposition with P = I and R in echelon form. Over R and C each pivot is positive. With
    /// a valuation each is a power π^v, and the entries above it have no digit from π^v on.
    pub fn hermite(a: &DMatrix<F>) -> Result<Self> {
        precompiled!(F, hermite(a))
    }

    pub(crate) fn compute_hermite(a: &DMatrix<F>) -> Result<Self> {
        let (
            Self {
                mut q,
                r: permuted,
                columns,
            },
            rank,
        ) = Self::factor(a, Pivoting::First)?;
        let mut r = DMatrix::zeros(a.nrows(), a.ncols());
        for (j, &column) in columns.iter().enumerate() {
            // What lies left of a row's pivot is only noise.
            let steps = columns[..rank]
                .iter()
                .filter(|&&pivot| pivot <= column)
                .count();
            (0..steps).for_each(|i| r[(i, column)] = permuted[(i, j)].clone());
        }
        if !a.is_empty() {
            let frame = Frame::of(a.as_slice())?;
            // Lifts with room to spare, so that no row operation costs a digit.
            let (field, room) = (&frame.field, frame.unit().precision + 2 * frame.digits());
            (q, r) = (lifted(&q, field, room), lifted(&r, field, room));
            for (i, &j) in columns[..rank].iter().enumerate() {
                let unit = F::Geometry::branch(UnitPart(&r[(i, j)], field));
                q.column_mut(i).apply(|x| *x = x.clone() * unit.clone());
                r.row_mut(i)
                    .apply(|x| *x = (x.clone() / unit.clone()).at(field, room));
                for above in (0..i).filter(|_| F::ULTRAMETRIC) {
                    let (entry, pivot) = (r[(above, j)].clone(), r[(i, j)].clone());
                    let remainder = entry
                        .clone()
                        .at(field, -pivot.size() as i64)
                        .at(field, room);
                    let multiple = ((entry - remainder) / pivot).at(field, room);
                    (0..r.ncols()).for_each(|l| {
                        r[(above, l)] = r[(above, l)].clone() - multiple.clone() * r[(i, l)].clone()
                    });
                    (0..q.nrows()).for_each(|l| {
                        q[(l, i)] = q[(l, i)].clone() + multiple.clone() * q[(l, above)].clone()
                    });
                }
            }
            (q, r) = (
                lifted(&q, field, frame.unit().precision),
                lifted(&r, field, frame.precision),
            );
        }
        Ok(Self {
            q,
            r,
            columns: (0..a.ncols()).collect(),
        })
    }
}

/// A nonzero element over its absolute value, or over its power of π.
pub(super) struct UnitPart<'a, F: FinitePrecisionField>(pub &'a F, pub &'a F::Context);

impl<F: FinitePrecisionField> Branches<F> for UnitPart<'_, F> {
    type Output = F;

    fn archimedean(self) -> F
    where
        F: ArchimedeanField,
    {
        let (parts, length) = (self.0.parts(), self.0.parts().abs());
        F::from_parts(crate::field::Cx {
            re: parts.re / length.clone(),
            im: parts.im / length,
        })
    }

    fn ultrametric(self) -> F
    where
        F: ResidueField,
    {
        self.0.shifted(self.1, -self.0.valuation().unwrap_or(0))
    }
}
