//! The question A·X = B, for the two side by side.

use nalgebra::DMatrix;

use super::enclosed::{Enclosed, ProvenNumbers};
use super::measured::Measured;
use super::proven_solution::{ProvenSolution, inconsistent};
use super::question::{Question, Setting};
use crate::enclosure::ball::LongBall;
use crate::enclosure::matrices::perturbation::length;
use crate::error::{ErrorKind, Result};
use crate::field::{ArchimedeanField, FieldExt, FinitePrecisionField, Norm, ResidueField, Truth};
use crate::input::Members;
use crate::linalg::{LinearSolution, Rank, flat_solution, multiply, solve_with, vector_norm};
use crate::modular::shadow::Layout;
use crate::options::Options;
use crate::precision::{narrowed_matrix, truncate};
use crate::request::{Attempt, too_few_digits};

/// The columns of A.
fn unknowns(layout: Layout) -> usize {
    let Layout::System { unknowns } = layout else {
        unreachable!("a linear system is stacked as one");
    };
    unknowns
}

fn sides<F: FinitePrecisionField>(stack: &DMatrix<F>, layout: Layout) -> [DMatrix<F>; 2] {
    let n = unknowns(layout);
    [0..n, n..stack.ncols()].map(|columns| stack.columns_range(columns).into_owned())
}

fn sides_of_members(stack: &Members, layout: Layout) -> [Members; 2] {
    let n = unknowns(layout);
    [0..n, n..stack.shape().1].map(|columns| stack.columns(columns))
}

pub struct LinearSystem;

impl Question for LinearSystem {
    type Answer<F: FinitePrecisionField> = Enclosed<LinearSolution<F>>;
    const HAS_SQUARE_FACTORS: bool = false;

    fn answer<F: FinitePrecisionField>(
        stack: &DMatrix<F>,
        layout: Layout,
        options: &Options,
    ) -> Result<Self::Answer<F>> {
        let [a, b] = &sides(stack, layout);
        let mut solution = solve_with(a, b, options)?;
        if !F::ULTRAMETRIC && a.nrows() > a.ncols() {
            solution.residual = Some(vector_norm(&multiply(a, &solution.x)?.zip_map(b, F::sub)));
        } else if solution.consistent == Truth::No {
            return Err(inconsistent());
        } else if !solution.fits {
            return ErrorKind::Precision.refuse(format!(
                "the digits cannot tell whether the system is consistent: it is not if the rank \
                 is {}, and that is all that they show; give more digits",
                solution.rank.count()
            ));
        }
        Ok(Enclosed::without_balls(solution))
    }

    fn narrowed<W: ArchimedeanField, F: ArchimedeanField>(
        solution: Self::Answer<W>,
        field: &F::Context,
    ) -> Result<Self::Answer<F>> {
        let solution = solution.unpack();
        Ok(Enclosed::without_balls(LinearSolution {
            x: narrowed_matrix(&solution.x, field)?,
            rank: solution.rank,
            consistent: solution.consistent,
            fits: solution.fits,
            residual: solution.residual,
        }))
    }

    fn in_balls<F: ResidueField>(
        stack: &DMatrix<F>,
        setting: &Setting<F>,
    ) -> Attempt<Self::Answer<F>> {
        let Setting { field, entries, .. } = *setting;
        let [a, b] = &sides(stack, entries.layout);
        let mut solution = flat_solution(a, b, None)?;
        let rank = solution.rank.count();
        if rank < a.nrows() {
            if setting.shadow.get()?.rank() > rank {
                return too_few_digits(None);
            } else if entries.shadow_as(Layout::Single, setting.seed)?.rank() > rank {
                return Err(inconsistent().into());
            }
        }
        if rank == 0 {
            solution.x.fill(F::zero());
        }
        truncate(solution.x.as_mut_slice(), field, F::field_precision(field))?;
        (solution.rank, solution.consistent) = (Rank::Exactly(rank), Truth::Yes);
        Ok(Enclosed::without_balls(solution))
    }

    fn of_exact<F: ArchimedeanField>(setting: &Setting<F>) -> Result<Self::Answer<F>> {
        let prover = setting.prover();
        let [a, b] = &sides_of_members(&setting.members()?, setting.entries.layout);
        let found = prover.solution(a, b)?;
        let consistent = if found.residuals.is_none() {
            Truth::Yes
        } else {
            Truth::No
        };
        enclosed(found, consistent, |balls| prover.proven(balls), setting)
    }

    fn of_measured<F: ArchimedeanField>(
        setting: &Setting<F>,
        members: &Members,
    ) -> Result<Self::Answer<F>> {
        let measured = Measured::new(setting, members);
        let [a, b] = &sides_of_members(members, setting.entries.layout);
        let found = measured.prover.solution(a, b)?;
        let consistent = if found.rank == a.shape().0 {
            Truth::Yes
        } else {
            Truth::Unknown
        };
        enclosed(found, consistent, |balls| measured.as_found(balls), setting)
    }
}

fn enclosed<F: ArchimedeanField>(
    ProvenSolution { x, rank, residuals }: ProvenSolution,
    consistent: Truth,
    proof: impl FnOnce(Vec<LongBall>) -> ProvenNumbers,
    setting: &Setting<F>,
) -> Result<Enclosed<LinearSolution<F>>> {
    let is_tall = setting.entries.rows > x.rows;
    let residual = residuals.as_ref().map_or(Norm::ZERO, |r| length(&r.data));
    let x = proof(x.data).into_matrix(x.rows, setting.field)?;
    Ok(x.map(|x| LinearSolution {
        x,
        rank: Rank::Exactly(rank),
        consistent,
        fits: residuals.is_none(),
        residual: is_tall.then_some(residual),
    }))
}
