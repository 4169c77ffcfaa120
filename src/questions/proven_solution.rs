//! The balls of the X of A·X = B, in R and C.

use nalgebra::DMatrix;

use super::prover::{MatrixProver, Proof, to_mat};
use crate::enclosure::ball::{LongBall, Radius};
use crate::enclosure::matrices::perturbation::{
    Bounds, change_of_solution, length, upper_product, upper_sum,
};
use crate::enclosure::matrices::{ShortFloat, solution_balls};
use crate::error::{Error, ErrorKind, Result};
use crate::field::Norm;
use crate::input::Members;
use crate::kernel::Mat;
use crate::lists::Listed;
use crate::modular::shadow::Layout;
use crate::request::{Attempt, too_few_digits};

pub struct ProvenSolution {
    pub x: Mat<LongBall>,
    pub rank: usize,
    /// A·X − B for the centre, unless that is zero.
    pub residuals: Option<Bounds>,
}

pub fn inconsistent() -> Error {
    ErrorKind::Singular.because("the system is inconsistent: no X has A·X = B")
}

pub fn may_lose_rank() -> Error {
    ErrorKind::Precision.because(
        "the radii cannot tell the matrix from a singular one, or one of lower rank; \
         give smaller ones",
    )
}

pub fn upper_bounds(balls: &Mat<LongBall>) -> Bounds {
    balls.map(LongBall::upper_bound)
}

/// Widens each of the `balls` by its own change.
pub fn widen(balls: &mut [LongBall], changes: &[Norm]) {
    for (ball, &change) in balls.iter_mut().zip(changes) {
        *ball = ball.clone().widened(change);
    }
}

impl MatrixProver<'_> {
    /// For every member of A and of B. With more rows than columns it may be one of least squares.
    pub fn solution(&self, a: &Members, b: &Members) -> Result<ProvenSolution> {
        if a.is_exact() && b.is_exact() {
            return self.solution_of_centre(a, b);
        }
        let ((rows, cols), count) = (a.shape(), b.shape().1);
        let (mut solution, p) = self.with_generalized_inverse(a, b)?;
        let radii = a.radii();
        let errors = upper_sum(
            upper_product(&radii, &upper_bounds(&solution.x)),
            &b.radii(),
        );
        // No X of least squares leaves a longer residual than that of the centre does.
        let misfit = |k| {
            let of_centre = solution.residuals.as_ref().map(|r| length(r.col(k)));
            length(errors.col(k)).sum(of_centre.unwrap_or(Norm::ZERO))
        };
        let misfits = (rows > cols).then(|| (0..count).map(misfit).listed());
        let changes = change_of_solution(&upper_bounds(&p), &radii, &errors, misfits.as_deref());
        widen(
            &mut solution.x.data,
            &changes.ok_or_else(may_lose_rank)?.data,
        );
        Ok(solution)
    }

    /// That of a centre of full rank, and the P for which it is P·B.
    fn with_generalized_inverse(
        &self,
        a: &Members,
        b: &Members,
    ) -> Result<(ProvenSolution, Mat<LongBall>)> {
        let (rows, cols) = a.shape();
        if rows <= cols {
            return match self.solution_of_centre(a, &b.clone().beside(&Members::identity(rows))) {
                Ok(mut solution) => {
                    let p = solution.x.split_off(b.shape().1);
                    Ok((solution, p))
                }
                Err(error) if error.kind() == ErrorKind::Singular => Err(may_lose_rank()),
                Err(error) => Err(error),
            };
        }
        let solution = self.solution_of_centre(a, b)?;
        if solution.rank < cols {
            return Err(may_lose_rank());
        }
        let pseudo_inverse =
            |prover: &MatrixProver| prover.in_balls()?.pseudo_inverse(f64::MANTISSA_DIGITS);
        let data = self.on(&self.with_conjugate(a), Layout::Single, pseudo_inverse)?;
        let (rows, cols) = (cols, rows);
        Ok((solution, Mat { rows, cols, data }))
    }

    fn with_conjugate(&self, a: &Members) -> Members {
        a.clone()
            .beside(&a.clone().conjugate(&self.entries.binding))
    }

    fn solution_of_centre(&self, a: &Members, b: &Members) -> Result<ProvenSolution> {
        let (rows, unknowns) = a.shape();
        self.on(
            &a.clone().beside(b),
            Layout::System { unknowns },
            |prover| {
                let first = prover.first_floats().filter(|_| rows == unknowns);
                prover.prove(&SolutionBalls { a, b }, first)
            },
        )
    }
}

/// The prover has the two side by side.
struct SolutionBalls<'a> {
    a: &'a Members,
    b: &'a Members,
}

impl Proof for SolutionBalls<'_> {
    type Output = ProvenSolution;

    fn in_floats<W: ShortFloat>(
        &self,
        prover: &MatrixProver,
        stack: DMatrix<W>,
    ) -> Attempt<ProvenSolution> {
        let mut a = to_mat(&stack);
        let b = a.split_off(a.rows);
        match solution_balls(&a, &b) {
            Some(x) if prover.goal.is_met(&x.data) => Ok(ProvenSolution {
                x,
                rank: a.rows,
                residuals: None,
            }),
            _ => too_few_digits(None),
        }
    }

    fn exactly(&self, prover: &MatrixProver) -> Result<ProvenSolution> {
        let ((equations, unknowns), cols) = (self.a.shape(), self.b.shape().1);
        let matrix = |rows, data| Mat { rows, cols, data };
        let bits = prover.result_bits();
        let rank = prover.shadow.get()?.rank();
        if prover
            .entries
            .shadow_as(Layout::Single, prover.seed)?
            .rank()
            == rank
        {
            let x = matrix(unknowns, prover.in_balls()?.solution(unknowns, bits)?);
            return Ok(ProvenSolution {
                x,
                rank,
                residuals: None,
            });
        }
        if equations <= unknowns {
            return Err(inconsistent());
        }
        let stack = prover.with_conjugate(self.a).beside(self.b);
        let least_squares =
            |prover: &MatrixProver| prover.in_balls()?.least_squares(unknowns, bits);
        let mut x = prover.on(&stack, Layout::Single, least_squares)?;
        let residuals = matrix(equations, x.split_off(unknowns * cols));
        Ok(ProvenSolution {
            x: matrix(unknowns, x),
            rank,
            residuals: Some(upper_bounds(&residuals)),
        })
    }
}
