//! A basis in which a matrix that is not integral has no more large singular values than it must.
//!
//! The digits of χ are bounded by the singular values, and in a poor basis hundreds of those are
//! large where a few eigenvalues are. Passing from the lattice L to L + A·L costs a digit or two
//! and removes many.

use std::borrow::Cow;

use nalgebra::DMatrix;

use crate::error::{ErrorKind, Result};
use crate::field::{FieldExt, Valuation};
use crate::kernel::{Frame, in_frame};
use crate::linalg::{Pivoting, WorkingQr, balanced};
use crate::lists::Listed;
use crate::options::Options;

/// A change is tried if large singular values cost χ more than one in so many of its digits.
const TOLERATED_LOSS: i64 = 4;

/// The product with a matrix that is held in some working arithmetic.
type Product<F> = dyn Fn(&DMatrix<F>) -> DMatrix<F>;

/// A matrix in a new basis, and the changes that lead there.
type Saturated<'a, F> = (Cow<'a, DMatrix<F>>, Vec<LatticeChange<F>>);

/// The change of basis Q·diag(π^exponents), Q an isometry.
pub struct LatticeChange<F: Valuation> {
    /// The frame of the vectors.
    frame: Frame<F>,
    times_q: Box<Product<F>>,
    /// None is positive, and the least comes first.
    exponents: Vec<i64>,
}

impl<F: Valuation> LatticeChange<F> {
    /// Vectors of norm 1 in the old basis, from those in the new.
    pub fn restore(&self, mut vectors: DMatrix<F>) -> Result<DMatrix<F>> {
        let field = &self.frame.field;
        for mut vector in vectors.column_iter_mut() {
            let valuations = vector
                .iter()
                .zip(&self.exponents)
                .filter_map(|(x, exponent)| Some(x.valuation()? + exponent));
            let Some(least) = valuations.min() else {
                return ErrorKind::Precision.refuse("an eigenvector cannot be told from zero");
            };
            for (x, exponent) in vector.iter_mut().zip(&self.exponents) {
                let scaled = x.shifted(field, exponent - least);
                *x = scaled.with_precision(field, self.frame.precision);
            }
        }
        Ok((self.times_q)(&vectors))
    }

    /// The length of the new lattice over the old: the digits that the old basis costs χ.
    fn index(&self) -> i64 {
        -self.exponents.iter().sum::<i64>()
    }

    /// Whether the change gained more digits of χ than it cost, if it left this `index`.
    fn has_paid(&self, index: i64) -> bool {
        let gain = self.index() - index;
        let cost = -2 * self.exponents[0];
        gain > cost
    }
}

/// Passes from L to L + A·L for as long as that pays.
pub fn saturate<'a, F: Valuation>(
    a: &'a DMatrix<F>,
    options: &Options,
) -> Result<Saturated<'a, F>> {
    let mut matrix = Cow::Borrowed(a);
    let mut changes = Vec::new();
    options.report("choosing a lattice", 0, None)?;
    let mut trial = Enlargement::of(&Frame::of(a.as_slice())?, a, None).next;
    while let Some((next_matrix, change)) = trial {
        options.report("choosing a lattice", changes.len(), None)?;
        let frame = Frame::of(next_matrix.as_slice())?;
        let enlargement = Enlargement::of(&frame, &next_matrix, Some(&change));
        if frame.digits() <= 1 || !change.has_paid(enlargement.index) {
            break;
        }
        matrix = Cow::Owned(next_matrix);
        changes.push(change);
        trial = enlargement.next;
    }
    Ok((matrix, changes))
}

/// The step from L to L + A·L.
struct Enlargement<F: Valuation> {
    /// The length of L + A·L over L.
    index: i64,
    /// The matrix on L + A·L and the change to it, if they are worth a try.
    next: Option<(DMatrix<F>, LatticeChange<F>)>,
}

impl<F: Valuation> Enlargement<F> {
    /// `last` is the change that led to `a`.
    fn of(frame: &Frame<F>, a: &DMatrix<F>, last: Option<&LatticeChange<F>>) -> Self {
        if frame.exponent >= 0 {
            return Self {
                index: 0,
                next: None,
            };
        }
        in_frame!(F, frame, |ring| {
            let matrix = frame.load(ring, a);
            let size_of_one = frame.exponent as f64;
            let factors =
                WorkingQr::up_to_rank(ring, matrix.clone(), Pivoting::Largest, size_of_one);
            let large_pivots = frame.store_all(ring, &factors.diagonal());
            let mut exponents = large_pivots.iter().map(|x| -x.size() as i64).listed();
            let index = -exponents.iter().sum::<i64>();

            let is_costly = TOLERATED_LOSS * index > frame.precision.max(0);
            if !is_costly || last.is_some_and(|change| !change.has_paid(index)) {
                return Self { index, next: None };
            }

            exponents.resize(a.nrows(), 0);
            let q = factors.q;
            let similar = frame.store(ring, &q.conjugate(ring, &matrix));
            let next_matrix = balanced(similar, &frame.field, &exponents);
            let ring = ring.clone();
            let unit = frame.unit();
            let change = LatticeChange {
                frame: frame.unit(),
                times_q: Box::new(move |x| unit.store(&ring, &q.apply(&ring, unit.load(&ring, x)))),
                exponents,
            };
            Self {
                index,
                next: Some((next_matrix, change)),
            }
        })
    }
}
