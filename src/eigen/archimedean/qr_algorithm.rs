//! The QR algorithm over R and C, with Wilkinson's shift.

use std::ops::Range;

use num_traits::{One, Zero};

use super::francis::double_step;
use crate::eigen::qr_state::{QrState, no_convergence};
use crate::error::Result;
use crate::field::{ArchimedeanField, Cx, FinitePrecisionField, FloatField, Norm};
use crate::kernel::{Mat, Plain};
use crate::options::Options;

/// The bound on the steps of a block. At a defective eigenvalue each step gains only a bit or so.
const STEPS_FOR_A_BIT: usize = 10;
const SPARE_STEPS: usize = 100;

/// One step in so many takes an exceptional shift, which breaks the symmetries that stall others.
const EXCEPTIONAL_PERIOD: usize = 10;

/// A known eigenvalue splits a block in one step or, for its rounding, in two.
const STEPS_WITH_A_KNOWN_SHIFT: usize = 2;

/// The eigenvalues of a Hessenberg matrix. A conjugate pair has its lower member first.
pub fn by_qr_algorithm<F: ArchimedeanField>(
    ring: &Plain<F>,
    h: &Mat<F>,
    options: &Options,
) -> Result<Vec<Cx<F::Real>>> {
    let mut state = QrState::new(h.clone(), None);
    qr_algorithm(ring, &mut state, &[], options)?;
    let mut values = Vec::new();
    for block in state.blocks() {
        match block.len() {
            1 => values.push(state.h[(block.start, block.start)].parts()),
            _ => values.extend(corner_eigenvalues(&state.h, block.end)),
        }
    }
    Ok(values)
}

/// Iterates until each block has one entry or, over R, a pair of conjugate eigenvalues. The first
/// steps on a block take the nearest of the eigenvalues that are `known`, if any are.
pub fn qr_algorithm<F: ArchimedeanField>(
    ring: &Plain<F>,
    state: &mut QrState<F>,
    known: &[Cx<F::Real>],
    options: &Options,
) -> Result<()> {
    let reals = F::reals(&ring.field);
    let max_steps = SPARE_STEPS + STEPS_FOR_A_BIT * F::Real::significant_bits(&reals) as usize;
    while let Some(block) = state.active_block(ring) {
        for steps in 0.. {
            state.report(options)?;
            let [wilkinson, _] = corner_eigenvalues(&state.h, block.end);
            if F::IS_REAL && block.len() == 2 && !wilkinson.im.is_zero() {
                state.accept(block);
                break;
            }
            if steps > max_steps || wilkinson.norm() == Norm::INFINITY {
                return no_convergence(&block, steps);
            }

            let shift = if (steps + 1) % EXCEPTIONAL_PERIOD == 0 {
                wilkinson + exceptional_offset(ring, &state.h, &block, steps)
            } else if steps < STEPS_WITH_A_KNOWN_SHIFT && block.len() > 2 {
                nearest(known, &wilkinson).unwrap_or(wilkinson)
            } else {
                wilkinson
            };
            if F::IS_REAL && block.len() > 2 {
                double_step(ring, state, block.clone(), &shift);
            } else {
                state.step(ring, block.clone(), &F::from_parts(shift));
            }
            if state.has_split(ring, &block, steps) {
                break;
            }
        }
    }
    Ok(())
}

/// As large as the last subdiagonal entry of the block, in a direction that turns with the steps.
fn exceptional_offset<F: ArchimedeanField>(
    ring: &Plain<F>,
    h: &Mat<F>,
    block: &Range<usize>,
    steps: usize,
) -> Cx<F::Real> {
    let (sin, cos) = (steps as f64).sin_cos();
    let direction = Cx::from_f64(&F::reals(&ring.field), Cx { re: cos, im: sin });
    direction.times_real(&h[(block.end - 1, block.end - 2)].abs_sum())
}

fn nearest<T: FloatField>(values: &[Cx<T>], point: &Cx<T>) -> Option<Cx<T>> {
    let with_distances = values
        .iter()
        .map(|value| (value, (value.clone() - point.clone()).norm().log(2.0)));
    let (value, _) = with_distances.min_by(|(_, a), (_, b)| a.total_cmp(b))?;
    Some(value.clone())
}

/// The eigenvalues of the 2 by 2 block that ends at `end`, the one nearer its last entry first.
fn corner_eigenvalues<F: ArchimedeanField>(h: &Mat<F>, end: usize) -> [Cx<F::Real>; 2] {
    let a = h[(end - 2, end - 2)].parts();
    let b = h[(end - 2, end - 1)].parts();
    let c = h[(end - 1, end - 2)].parts();
    let d = h[(end - 1, end - 1)].parts();
    // Scaled, so that no square underflows.
    let scale = a.abs_sum() + b.abs_sum() + c.abs_sum() + d.abs_sum();
    let inverse_scale = F::Real::one() / scale.clone();
    let [a, b, c, d] = [a, b, c, d].map(|x| x.times_real(&inverse_scale));

    // The eigenvalues are d + half ± root. One sign adds with no cancellation.
    let half = (a - d.clone()) / (Cx::one() + Cx::one());
    let root = (half.clone() * half.clone() + b.clone() * c.clone()).sqrt();
    let far_offset = if (half.conj() * root.clone()).re < Zero::zero() {
        half - root
    } else {
        half + root
    };
    let far = (d.clone() + far_offset.clone()).times_real(&scale);
    let near = if far_offset.is_zero() {
        far.clone()
    } else if F::IS_REAL && !far.im.is_zero() {
        far.conj()
    } else {
        // The product of the two offsets is −b·c.
        (d - b * c / far_offset).times_real(&scale)
    };
    [near, far]
}
