//! The valuations of all eigenvalues, in the field or not.

use nalgebra::DMatrix;

use super::iteration::Iterate;
use crate::error::{ErrorKind, Result};
use crate::field::Valuation;
use crate::field::precompiled_with_valuation;
use crate::kernel::{Frame, in_frame};
use crate::linalg::{
    Lifted, Reduction, coefficient_precisions, determinant, flat_polynomial, require_square,
};
use crate::poly::{Fraction, Polygon, RootValuation, tally};

/// The valuations of the eigenvalues of every matrix in the ball, with multiplicities, from the Newton
/// polygon of χ.
///
/// ```
/// use nalgebra::DMatrix;
/// use ostrowski::{Field, Qp, valuations_by_polygon};
///
/// let q7 = Qp::new(7, 10)?;
/// let found = valuations_by_polygon(&DMatrix::from_row_slice(2, 2, &[0, 7, 1, 0]).map(|x| q7.integer(x)))?;
/// assert_eq!((found[0].0.to_string(), found[0].1), ("1/2".to_owned(), 2));
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub fn valuations_by_polygon<F: Valuation>(a: &DMatrix<F>) -> Result<Vec<(RootValuation, usize)>> {
    precompiled_with_valuation!(F, valuations_by_polygon(a))
}

pub(crate) fn compute_by_polygon<F: Valuation>(
    a: &DMatrix<F>,
) -> Result<Vec<(RootValuation, usize)>> {
    match require_square(a, "an eigenproblem")? {
        0 => Ok(Vec::new()),
        _ => polygon_valuations(a, true),
    }
}

/// The same, largest eigenvalues first. Unless `sharp`, χ gets no more significant digits than the matrix has.
pub fn polygon_valuations<F: Valuation>(
    a: &DMatrix<F>,
    sharp: bool,
) -> Result<Vec<(RootValuation, usize)>> {
    let frame = Frame::of(a.as_slice())?;
    in_frame!(F, frame, |ring| {
        let h = Reduction::new(ring, &frame.load(ring, a)).h;
        let mut polygon = Polygon::of(&flat_polynomial(&frame, ring, &h));
        if polygon.rest.is_some() {
            let (mut chi, precisions) = (
                Lifted::new(&frame, frame.store(ring, &h)),
                coefficient_precisions(&frame, a),
            );
            polygon = Polygon::of(&chi.capped(&chi.coefficients, &precisions));
            if sharp && polygon.rest.is_some() {
                polygon = Polygon::of(&chi.expand(&F::zero(), &precisions));
            }
        }
        Ok(polygon.valuations())
    })
}

/// The same by unshifted QR iteration, which sorts the eigenvalues by norm into blocks. The
/// determinant of a block then gives the valuation that all of its eigenvalues share.
///
/// One round is not enough, as the gap between two norms sets the pace. The iteration leaves a block
/// once its polygon has one side, and is refused past 100,000 steps on one.
pub fn valuations_by_iteration<F: Valuation>(
    a: &DMatrix<F>,
) -> Result<Vec<(RootValuation, usize)>> {
    precompiled_with_valuation!(F, valuations_by_iteration(a))
}

pub(crate) fn compute_by_iteration<F: Valuation>(
    a: &DMatrix<F>,
) -> Result<Vec<(RootValuation, usize)>> {
    let proven = valuations_by_polygon(a)?;
    if a.is_empty() {
        return Ok(proven);
    }
    let (frame, mut found) = (Frame::of(a.as_slice())?, Vec::new());
    in_frame!(F, frame, |ring| {
        let mut state = Iterate::new(Reduction::new(ring, &frame.load(ring, a)).h, None);
        let matrix = |state: &Iterate<_>, block: std::ops::Range<usize>| {
            frame.store(ring, &state.h.block(block.clone(), block).to_mat())
        };
        let sizes = state.deflate(ring, |state, block, steps| match steps {
            0 if polygon_valuations(&matrix(state, block.clone()), true)?.len() == 1 => Ok(false),
            100_000.. => ErrorKind::NoConvergence.refuse(
                "unshifted iteration did not converge in 100,000 steps; use the Newton polygon",
            ),
            _ => {
                state.step(ring, block, &frame.load_one(ring, &F::zero()));
                Ok(true)
            }
        })?;
        let mut start = 0;
        for size in sizes {
            let valuation = determinant(&matrix(&state, start..start + size))?.valuation();
            found.extend(
                valuation.map(|total| (RootValuation::Exactly(Fraction::new(total, size)), size)),
            );
            start += size;
        }
    });
    // The iteration followed one member of the ball. Where the others may differ, only their bound is true.
    if let Some(&(RootValuation::AtLeast(bound), count)) = proven.last() {
        found.retain(|(valuation, _)| *valuation < RootValuation::Exactly(bound));
        found.push((RootValuation::AtLeast(bound), count));
    }
    Ok(tally(found))
}
