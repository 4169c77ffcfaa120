//! The paper's QR-Iteration.

use std::ops::Range;

use crate::eigen::qr_state::{QrState, no_convergence};
use crate::error::Result;
use crate::kernel::Arithmetic;
use crate::options::{Options, Shift};

/// Steps beyond the estimate, so that a small block with few digits is not refused too soon.
const SPARE_STEPS: usize = 16;

/// The eigenvalues that the iteration moves to the bottom of a block.
pub struct Target<E> {
    /// A number that is nearer to them than to any other.
    pub lambda: E,
    pub multiplicity: usize,
    /// The shift to take. Rayleigh's needs an eigenvalue that is simple modulo π.
    pub shift: Shift,
}

/// QR steps on a `block` of a Hessenberg matrix with so many `digits`, until the block splits.
pub fn qr_iteration<A: Arithmetic>(
    ring: &A,
    state: &mut QrState<A::Elem>,
    block: Range<usize>,
    target: &Target<A::Elem>,
    digits: i64,
    options: &Options,
) -> Result<()> {
    // A digit takes `multiplicity` steps, and the eigenvalues may first have to pass every row.
    let max_steps = 2 * block.len() * target.multiplicity * digits as usize + SPARE_STEPS;
    let last = block.end - 1;
    for steps in 0..=max_steps {
        state.report(options)?;
        let corner = &state.h[(last, last)];
        let is_close = ring.size(&state.h[(last, last - 1)]) < 0.0
            && ring.size(&ring.sub(corner, &target.lambda)) < 0.0;
        let shift = match target.shift {
            Shift::Rayleigh if is_close => corner.clone(),
            _ => target.lambda.clone(),
        };
        state.step(ring, block.clone(), &shift);
        if state.has_split(ring, &block, steps) {
            return Ok(());
        }
    }
    no_convergence(&block, max_steps + 1)
}
