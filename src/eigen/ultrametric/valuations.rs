//! The valuations of all eigenvalues, in the field or not.

use std::ops::Range;

use nalgebra::DMatrix;

use super::hessenberg_form::hessenberg_form;
use crate::eigen::qr_state::QrState;
use crate::error::{ErrorKind, Result};
use crate::field::{Valuation, precompiled_with_valuation};
use crate::kernel::{Arithmetic, Frame, in_frame};
use crate::linalg::{
    AnyMatrix, AnyStorage, Effort, Lifted, Reduction, characteristic_polynomial,
    coefficient_precisions, dense, determinant, is_even, require_square,
};
use crate::lists::Listed;
use crate::poly::{Fraction, Polygon, RootValuation, tally};

/// The gap between two norms sets the pace of unshifted iteration, so no bound suits every matrix.
const MAX_UNSHIFTED_STEPS: usize = 100_000;

/// The valuations of the eigenvalues of every matrix in the ball, with multiplicities, from the
/// Newton polygon of χ.
///
/// ```
/// use nalgebra::DMatrix;
/// use ostrowski::{Field, Qp, valuations_by_polygon};
///
/// let q7 = Qp::new(7, 10)?;
/// let a = DMatrix::from_row_slice(2, 2, &[0, 7, 1, 0]).map(|x| q7.integer(x));
/// let (valuation, multiplicity) = valuations_by_polygon(&a)?[0];
/// assert_eq!(valuation.to_string(), "1/2");
/// assert_eq!(multiplicity, 2);
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub fn valuations_by_polygon<F: Valuation>(
    a: &AnyMatrix<F, impl AnyStorage<F>>,
) -> Result<Vec<(RootValuation, usize)>> {
    precompiled_with_valuation!(F, valuations_by_polygon(&dense(a)))
}

pub fn compute_by_polygon<F: Valuation>(a: &DMatrix<F>) -> Result<Vec<(RootValuation, usize)>> {
    if require_square(a, "an eigenproblem")? == 0 {
        return Ok(Vec::new());
    }
    if !is_even(a) {
        return Ok(Polygon::of(&characteristic_polynomial(a)?).valuations());
    }
    polygon_valuations(a, Effort::EveryDigit)
}

/// The valuations of the eigenvalues of a square matrix that is not empty, with multiplicities,
/// largest eigenvalues first, at its flat precision. The last may be only a bound.
pub fn polygon_valuations<F: Valuation>(
    a: &DMatrix<F>,
    effort: Effort,
) -> Result<Vec<(RootValuation, usize)>> {
    let frame = Frame::of(a.as_slice())?;
    let form = hessenberg_form(&frame, a);
    let polygon = Polygon::of(&form.polynomial());
    if polygon.rest.is_none() {
        return Ok(polygon.valuations());
    }

    // The singular values prove more digits than the working modulus has.
    let precisions = coefficient_precisions(&frame, a);
    let mut chi = Lifted::new(&frame, form.h());
    let polygon = Polygon::of(&chi.capped(&chi.coefficients, &precisions));
    if polygon.rest.is_none() || effort == Effort::WorkingDigits {
        return Ok(polygon.valuations());
    }
    Ok(Polygon::of(&chi.expand(&F::zero(), &precisions)).valuations())
}

/// The same as [`valuations_by_polygon`] by unshifted QR iteration, which sorts the eigenvalues by
/// norm into blocks. The determinant of a block then gives the valuation of its eigenvalues.
///
/// One round is not enough, as the gap between two norms sets the pace. The iteration leaves a
/// block once its polygon has one side, and is refused past 100,000 steps on one.
pub fn valuations_by_iteration<F: Valuation>(
    a: &AnyMatrix<F, impl AnyStorage<F>>,
) -> Result<Vec<(RootValuation, usize)>> {
    precompiled_with_valuation!(F, valuations_by_iteration(&dense(a)))
}

pub fn compute_by_iteration<F: Valuation>(a: &DMatrix<F>) -> Result<Vec<(RootValuation, usize)>> {
    let proven = valuations_by_polygon(a)?;
    if a.is_empty() {
        return Ok(proven);
    }
    let mut valuations = Vec::new();
    for block in blocks_of_one_norm(a)? {
        if let Some(sum) = determinant(&block)?.valuation() {
            let mean = Fraction::new(sum, block.nrows());
            valuations.push((RootValuation::Exactly(mean), block.nrows()));
        }
    }
    // The iteration followed one member of the ball. Where others may differ, only a bound is true.
    if let Some(&(RootValuation::AtLeast(bound), count)) = proven.last() {
        valuations.retain(|(valuation, _)| *valuation < RootValuation::Exactly(bound));
        valuations.push((RootValuation::AtLeast(bound), count));
    }
    Ok(tally(valuations))
}

/// The diagonal blocks that unshifted QR iteration leaves.
fn blocks_of_one_norm<F: Valuation>(a: &DMatrix<F>) -> Result<Vec<DMatrix<F>>> {
    let frame = Frame::of(a.as_slice())?;
    in_frame!(F, frame, |ring| {
        let mut state = QrState::new(Reduction::new(ring, &frame.load(ring, a)).h, None);
        while let Some(block) = state.active_block(ring) {
            let matrix = frame.store(ring, &state.diagonal_block(&block));
            if polygon_valuations(&matrix, Effort::EveryDigit)?.len() == 1 {
                state.accept(block);
            } else {
                unshifted_iteration(ring, &mut state, block)?;
            }
        }
        let blocks = state.blocks().map(|block| state.diagonal_block(block));
        Ok(blocks.map(|block| frame.store(ring, &block)).listed())
    })
}

/// Steps with no shift until the block splits.
fn unshifted_iteration<A: Arithmetic>(
    ring: &A,
    state: &mut QrState<A::Elem>,
    block: Range<usize>,
) -> Result<()> {
    for steps in 0..MAX_UNSHIFTED_STEPS {
        state.step(ring, block.clone(), &ring.zero());
        if state.has_split(ring, &block, steps) {
            return Ok(());
        }
    }
    ErrorKind::NoConvergence
        .refuse("unshifted iteration did not converge in 100,000 steps; use the Newton polygon")
}
