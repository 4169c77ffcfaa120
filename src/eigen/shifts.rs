//! The shifts of QR iteration in each geometry.

use std::ops::Range;

use num_traits::{One, Zero};

use super::eigvecs::{eigvecs, residues};
use super::francis::double_step;
use super::iteration::Iterate;
use crate::error::{ErrorKind, Result};
use crate::field::{ArchimedeanField, Cx, FinitePrecisionField, FloatField, ResidueField};
use crate::kernel::{Carries, Frame, Mat, Plain};
use crate::options::{Method, Options, Shift};

fn out_of_steps<T>(steps: usize, block: &Range<usize>) -> Result<T> {
    ErrorKind::NoConvergence.refuse(format!(
        "QR iteration did not split a block of size {} in {steps} steps; try another method",
        block.len()
    ))
}

/// The eigenvalues of the 2 by 2 block that ends at `end`, the one nearer its last entry first.
pub fn corner_eigenvalues<F: ArchimedeanField>(h: &Mat<F>, end: usize) -> [Cx<F::Real>; 2] {
    let [a, b, c, d] = [(2, 2), (2, 1), (1, 2), (1, 1)].map(|(i, j)| h[(end - i, end - j)].parts());
    let scale = a.abs_sum() + b.abs_sum() + c.abs_sum() + d.abs_sum();
    let [a, b, c, d] = [a, b, c, d].map(|x| x.times_real(&(F::Real::one() / scale.clone())));
    let half = (a - d.clone()) / (Cx::one() + Cx::one());
    let root = (half.clone() * half.clone() + b.clone() * c.clone()).sqrt();
    let far = if (half.conj() * root.clone()).re < Zero::zero() {
        half - root
    } else {
        half + root
    };
    let other = (d.clone() + far.clone()).times_real(&scale);
    match far.is_zero() {
        true => [other.clone(), other],
        false if F::IS_REAL && !other.im.is_zero() => [other.conj(), other],
        false => [(d - b * c / far).times_real(&scale), other],
    }
}

/// Wilkinson's shift, in conjugate pairs for a real matrix. The first steps on a block take the
/// nearest of the eigenvalues that are `known`, if any are.
pub fn archimedean<F: ArchimedeanField>(
    ring: &Plain<F>,
    state: &mut Iterate<F>,
    known: &[Cx<F::Real>],
    options: &Options,
) -> Result<Vec<usize>> {
    let (n, reals) = (state.h.rows, F::reals(&ring.field));
    // At a defective eigenvalue each step gains only a bit or so.
    let bound = 100 + 10 * F::Real::significant_bits(&reals) as usize;
    state.deflate(ring, |state, block, steps| {
        options.report("QR iteration", n - block.end, Some(n))?;
        let [mut shift, _] = corner_eigenvalues(&state.h, block.end);
        if F::IS_REAL && block.len() == 2 && !shift.im.is_zero() {
            return Ok(false);
        } else if steps > bound || shift.norm() == crate::Norm::INFINITY {
            return out_of_steps(steps, &block);
        } else if steps % 10 == 9 {
            // A shift from nowhere breaks the symmetries that can stall the others.
            let size = state.h[(block.end - 1, block.end - 2)].abs_sum();
            let (sin, cos) = (steps as f64).sin_cos();
            let im = if F::IS_REAL && block.len() == 2 {
                0.0
            } else {
                sin
            };
            shift = shift + Cx::from_f64(&reals, Cx { re: cos, im }).times_real(&size);
        } else if steps < 2 && block.len() > 2 {
            let distance =
                |value: &&Cx<F::Real>| ((*value).clone() - shift.clone()).norm().log(2.0);
            shift = known
                .iter()
                .min_by(|a, b| distance(a).total_cmp(&distance(b)))
                .cloned()
                .unwrap_or(shift);
        }
        if F::IS_REAL && block.len() > 2 {
            double_step(ring, state, block, &shift);
        } else {
            state.step(ring, block, &F::from_parts(shift));
        }
        Ok(true)
    })
}

/// The paper's QR-Iteration and BlockSchurForm. The shift is the lift of a root of χ modulo π or, where
/// all roots are the same there, a simple root that the Newton polygon has isolated.
pub fn ultrametric<F: ResidueField, R: Carries<F>>(
    frame: &Frame<F>,
    ring: &R,
    state: &mut Iterate<R::Elem>,
    options: &Options,
) -> Result<Vec<usize>> {
    let (n, mut target) = (state.h.rows, None);
    state.deflate(ring, |state, block, steps| {
        options.report("QR iteration", n - block.end, Some(n))?;
        if steps == 0 {
            let h = state.h.block(block.clone(), block.clone()).to_mat();
            target = match residues(frame, ring, &h)
                .1
                .into_iter()
                .min_by_key(|(_, count)| *count)
            {
                Some((root, count)) if count < block.len() => {
                    Some((frame.unit().load_one(ring, &root), count, count == 1))
                }
                Some(_) => {
                    let found = eigvecs(
                        &frame.store(ring, &h),
                        &options.clone().method(Method::Auto),
                    )?
                    .0;
                    found
                        .iter()
                        .find(|found| found.disc.multiplicity == 1)
                        .map(|found| (frame.load_one(ring, &found.disc.centre), 1, false))
                }
                None => None,
            };
        }
        let Some((constant, multiplicity, may_follow)) = &target else {
            return Ok(false);
        };
        // A digit takes `multiplicity` steps, and the eigenvalues may first have to pass every row.
        if steps > 2 * block.len() * multiplicity * frame.digits() as usize + 16 {
            return out_of_steps(steps, &block);
        }
        let (corner, below) = (
            &state.h[(block.end - 1, block.end - 1)],
            &state.h[(block.end - 1, block.end - 2)],
        );
        let close = ring.size(below) < 0.0 && ring.size(&ring.sub(corner, constant)) < 0.0;
        let shift = if options.shift == Shift::Rayleigh && *may_follow && close {
            corner.clone()
        } else {
            constant.clone()
        };
        state.step(ring, block, &shift);
        Ok(true)
    })
}
