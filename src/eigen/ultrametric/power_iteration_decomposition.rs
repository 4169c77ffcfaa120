//! The paper's PowerIterationDecomposition.

use super::eigenspace::FlatMatrix;
use super::residues::Residue;
use super::split::InvariantBlock;
use crate::error::Result;
use crate::field::Valuation;
use crate::kernel::{Arithmetic, in_frame};
use crate::options::Options;

/// The block of `a` for each of these `roots` λ of χ modulo π: the nullspace of a high power of
/// A − λ, and the restriction of A to it.
pub fn power_iteration_decomposition<F: Valuation>(
    a: &FlatMatrix<'_, F>,
    roots: &[Residue<F>],
    options: &Options,
) -> Result<Vec<InvariantBlock<F>>> {
    let frame = &a.frame;
    let mut blocks = Vec::new();
    in_frame!(F, frame, |ring| {
        let a = frame.load(ring, &a.entries);
        for root in roots {
            options.report("eigenvectors", blocks.len(), Some(roots.len()))?;
            let lambda = frame.unit().load_one(ring, &root.lift);
            let mut power = ring.minus_scalar(&a, &lambda);
            for _ in 0..squarings(root.multiplicity, frame.digits()) {
                power = ring.multiply(power.view(), power.view());
            }
            let block = InvariantBlock::on_kernel(frame, ring, &a, power, root.multiplicity);
            blocks.push(block);
        }
    });
    Ok(blocks)
}

/// ⌈log₂ mN⌉. So many squarings make A − λ vanish to N digits on the subspace of the m eigenvalues
/// that agree with λ modulo π. It vanishes nowhere else.
pub fn squarings(multiplicity: usize, digits: i64) -> usize {
    (multiplicity * digits as usize).next_power_of_two().ilog2() as usize
}
