//! A basis in which a matrix that is not integral has no more large singular values than it must.
//!
//! The digits of χ are bounded by the singular values, and in a poor basis hundreds of those are
//! large where a few eigenvalues are. Passing from the lattice L to L + A·L costs a digit or two and
//! removes many.

use nalgebra::DMatrix;

use crate::error::{ErrorKind, Result};
use crate::field::{FieldExt, Valuation};
use crate::kernel::{Frame, in_frame};
use crate::linalg::{Factorization, Pivoting, balanced, times};
use crate::options::Options;

/// The change of basis Q·diag(π^exponents), Q an isometry.
pub struct Change<F: Valuation> {
    frame: Frame<F>,
    q: DMatrix<F>,
    exponents: Vec<i64>,
}

impl<F: Valuation> Change<F> {
    /// Vectors of norm 1 in the old basis, from those in the new.
    pub fn restore(&self, mut vectors: DMatrix<F>) -> Result<DMatrix<F>> {
        for mut vector in vectors.column_iter_mut() {
            let valuations =
                vector.iter().zip(&self.exponents).filter_map(|(x, exponent)| Some(x.valuation()? + exponent));
            let least = valuations
                .min()
                .ok_or_else(|| ErrorKind::Precision.because("an eigenvector cannot be told from zero"))?;
            let rescale = |x: &F, exponent: i64| {
                x.shifted(&self.frame.field, exponent - least).with_precision(&self.frame.field, self.frame.precision)
            };
            vector.iter_mut().zip(&self.exponents).for_each(|(x, &exponent)| *x = rescale(x, exponent));
        }
        Ok(times(&self.frame, &self.q, &vectors))
    }
}

pub struct Saturation<F: Valuation> {
    /// The matrix in the new basis, if there is one.
    pub matrix: Option<DMatrix<F>>,
    pub changes: Vec<Change<F>>,
}

impl<F: Valuation> Saturation<F> {
    pub fn new(a: &DMatrix<F>, options: &Options) -> Result<Self> {
        let (mut this, mut trial) = (Self { matrix: None, changes: Vec::new() }, None::<(DMatrix<F>, Change<F>, i64)>);
        loop {
            options.report("choosing a lattice", this.changes.len(), None)?;
            let current = trial.as_ref().map_or(a, |(matrix, ..)| matrix);
            let frame = Frame::of(current.as_slice())?;
            let step = (frame.exponent < 0).then(|| Self::step(&frame, current)).flatten();
            let index = step.as_ref().map_or(0, |(.., index)| *index);
            // A change is kept only if it gained more digits of χ than it cost.
            if let Some((matrix, change, before)) = trial {
                if before - index <= -2 * change.exponents[0] || frame.digits() <= 1 {
                    return Ok(this);
                }
                this.matrix = Some(matrix);
                this.changes.push(change);
            }
            trial = step.filter(|_| 4 * index > frame.precision);
            if trial.is_none() {
                return Ok(this);
            }
        }
    }

    /// The matrix on L + A·L, the change to that lattice, and its index over L.
    fn step(frame: &Frame<F>, a: &DMatrix<F>) -> Option<(DMatrix<F>, Change<F>, i64)> {
        in_frame!(F, frame, |ring| {
            let matrix = frame.load(ring, a);
            let factors = Factorization::up_to_rank(ring, matrix.clone(), Pivoting::Largest, frame.exponent as f64);
            let mut exponents: Vec<_> = frame
                .store_all(ring, &factors.diagonal())
                .iter()
                .map(|pivot| -pivot.size() as i64)
                .collect();
            let index = -exponents.iter().sum::<i64>();
            exponents.resize(a.nrows(), 0);
            let similar = balanced(frame.store(ring, &factors.q.conjugate(ring, &matrix)), &frame.field, &exponents);
            let q = frame.unit().store(ring, &factors.q.columns(ring, 0..a.nrows()));
            (index > 0).then(|| (similar, Change { frame: frame.unit(), q, exponents }, index))
        })
    }
}
