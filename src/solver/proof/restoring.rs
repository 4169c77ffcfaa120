//! Enclosures in the unknowns of the input, from those in the unknowns that a substitution kept.

use super::prover::{Enclosures, Prover};
use crate::ball::ExactComplex;
use crate::error::{ErrorKind, Result};
use crate::poly::Sparse;
use crate::solver::restoring::Restoration;

impl Prover<'_> {
    /// Narrows the `solved` enclosures until their real `values` meet the goal of the `input`, and
    /// gives those. `count_zeros` says how many solutions have an unknown of the input zero.
    pub fn restore(
        &self,
        mut solved: Enclosures,
        values: &[Sparse<ExactComplex>],
        input: &Prover,
        count_zeros: &dyn Fn(usize) -> Result<usize>,
    ) -> Result<Enclosures> {
        let mut zeros = vec![None; input.variables];
        loop {
            let mut restored = images(&solved, values)?;
            let mut lacking = input.recognize_zeros(&mut restored.list, &mut zeros, count_zeros)?;
            lacking.extend(input.short_of_the_goal(&restored));
            lacking.sort_unstable();
            lacking.dedup();
            if lacking.is_empty() {
                return Ok(restored);
            }
            solved.bits = input.more_bits(&solved)?;
            self.narrow(&mut solved, &lacking)?;
        }
    }
}

fn images(solved: &Enclosures, values: &[Sparse<ExactComplex>]) -> Result<Enclosures> {
    let field = solved.working_field();
    let mut balls = Vec::new();
    for value in values {
        let too_large = || ErrorKind::Limit.because("a number is out of the range of long floats");
        balls.push(value.try_map(|c| c.ball(&field).ok_or_else(too_large))?);
    }
    let restoration = Restoration::new(&balls);
    let mut list = solved.list.clone();
    for enclosure in &mut list {
        let point: Vec<_> = enclosure.balls.iter().map(|x| x.in_field(&field)).collect();
        enclosure.narrow_to(restoration.of(&point));
    }
    let mut restored = Enclosures::certified(list);
    restored.bits = solved.bits;
    Ok(restored)
}
