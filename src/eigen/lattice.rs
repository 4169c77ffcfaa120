//! A basis in which a matrix that is not integral has no more large singular values than it must.
//!
//! The digits of χ are bounded by the singular values, and in a poor basis hundreds of those are
//! large where a few eigenvalues are. Passing from the lattice L to L + A·L costs a digit or two and
//! removes many.

use nalgebra::DMatrix;

use crate::error::{ErrorKind, Result};
use crate::field::{FieldExt, Valuation};
use crate::kernel::{Frame, in_frame};
use crate::linalg::{Factorization, Pivoting, balanced};
use crate::options::Options;

/// The product with a matrix that is held in some working arithmetic.
type Product<F> = dyn Fn(&DMatrix<F>) -> DMatrix<F>;

/// The change of basis Q·diag(π^exponents), Q an isometry.
pub struct Change<F: Valuation> {
    frame: Frame<F>,
    times_q: Box<Product<F>>,
    exponents: Vec<i64>,
}

impl<F: Valuation> Change<F> {
    /// Vectors of norm 1 in the old basis, from those in the new.
    pub fn restore(&self, mut vectors: DMatrix<F>) -> Result<DMatrix<F>> {
        for mut vector in vectors.column_iter_mut() {
            let valuations = vector
                .iter()
                .zip(&self.exponents)
                .filter_map(|(x, exponent)| Some(x.valuation()? + exponent));
            let least = valuations.min().ok_or_else(|| {
                ErrorKind::Precision.because("an eigenvector cannot be told from zero")
            })?;
            let rescale = |x: &F, exponent: i64| {
                x.shifted(&self.frame.field, exponent - least)
                    .with_precision(&self.frame.field, self.frame.precision)
            };
            vector
                .iter_mut()
                .zip(&self.exponents)
                .for_each(|(x, &exponent)| *x = rescale(x, exponent));
        }
        Ok((self.times_q)(&vectors))
    }
}

pub struct Saturation<F: Valuation> {
    /// The matrix in the new basis, if there is one.
    pub matrix: Option<DMatrix<F>>,
    pub changes: Vec<Change<F>>,
}

impl<F: Valuation> Saturation<F> {
    pub fn new(a: &DMatrix<F>, options: &Options) -> Result<Self> {
        let (mut this, mut trial) = (
            Self {
                matrix: None,
                changes: Vec::new(),
            },
            None::<Step<F>>,
        );
        loop {
            options.report("choosing a lattice", this.changes.len(), None)?;
            let current = trial.as_ref().map_or(a, |step| &step.matrix);
            let frame = Frame::of(current.as_slice())?;
            // A change is kept only if it gained more digits of χ than it cost.
            let has_paid = |index: i64| {
                trial.as_ref().is_none_or(|step| {
                    step.index - index > -2 * step.change.exponents[0] && frame.digits() > 1
                })
            };
            let (index, next) = Step::new(&frame, current, &|index| {
                has_paid(index) && 4 * index > frame.precision.max(0)
            });
            if has_paid(index)
                && let Some(Step { matrix, change, .. }) = trial
            {
                this.matrix = Some(matrix);
                this.changes.push(change);
            }
            trial = next;
            if trial.is_none() {
                return Ok(this);
            }
        }
    }
}

/// The matrix on L + A·L, the change to that lattice, and its index over L.
struct Step<F: Valuation> {
    matrix: DMatrix<F>,
    change: Change<F>,
    index: i64,
}

impl<F: Valuation> Step<F> {
    /// The index, and the step if that `is_worthwhile`.
    fn new(
        frame: &Frame<F>,
        a: &DMatrix<F>,
        is_worthwhile: &dyn Fn(i64) -> bool,
    ) -> (i64, Option<Self>) {
        if frame.exponent >= 0 {
            return (0, None);
        }
        in_frame!(F, frame, |ring| {
            let matrix = frame.load(ring, a);
            let factors = Factorization::up_to_rank(
                ring,
                matrix.clone(),
                Pivoting::Largest,
                frame.exponent as f64,
            );
            let pivots = frame.store_all(ring, &factors.diagonal());
            let mut exponents: Vec<_> = pivots.iter().map(|pivot| -pivot.size() as i64).collect();
            let index = -exponents.iter().sum::<i64>();
            if !is_worthwhile(index) {
                return (index, None);
            }
            exponents.resize(a.nrows(), 0);
            let matrix = balanced(
                frame.store(ring, &factors.q.conjugate(ring, &matrix)),
                &frame.field,
                &exponents,
            );
            let (ring, unit, q) = (ring.clone(), frame.unit(), factors.q);
            let times_q = Box::new(move |x: &DMatrix<F>| {
                unit.store(&ring, &q.apply(&ring, unit.load(&ring, x)))
            });
            (
                index,
                Some(Self {
                    matrix,
                    change: Change {
                        frame: frame.unit(),
                        times_q,
                        exponents,
                    },
                    index,
                }),
            )
        })
    }
}
