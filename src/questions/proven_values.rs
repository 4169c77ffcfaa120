//! The balls of a determinant, an inverse and χ in R and C.

use nalgebra::DMatrix;
use num_traits::Zero;

use super::enclosed::ProvenNumbers;
use super::proven_eigenvalues::simple_eigenvalues;
use super::prover::{MatrixProver, Proof, to_mat};
use crate::enclosure::ball::LongBall;
use crate::enclosure::matrices::{ShortFloat, determinant_ball, expanded_product, inverse_balls};
use crate::error::{ErrorKind, Result};
use crate::modular::shadow::MatrixShadow;
use crate::options::Method;
use crate::precision::Width;
use crate::request::{Attempt, too_few_digits};

/// Up to this order exact arithmetic takes about a millisecond, and it shows an integer as one.
const LARGEST_ORDER_TO_START_EXACTLY: usize = 16;

impl MatrixProver<'_> {
    pub fn determinant(&self) -> Result<ProvenNumbers> {
        Ok(self.proven(self.prove(&DeterminantBall, self.first_floats())?))
    }

    pub fn inverse(&self) -> Result<ProvenNumbers> {
        Ok(self.proven(self.prove(&InverseBalls, self.first_floats())?))
    }

    pub fn characteristic_polynomial(&self) -> Result<ProvenNumbers> {
        Ok(self.proven(self.prove(&CoefficientBalls, self.first_floats())?))
    }

    pub fn first_floats(&self) -> Option<Width> {
        let is_large = self.order() > LARGEST_ORDER_TO_START_EXACTLY;
        self.cheapest_floats().filter(|_| is_large)
    }

    pub fn proven(&self, balls: Vec<LongBall>) -> ProvenNumbers {
        ProvenNumbers {
            balls,
            are_real: self.is_real,
            goal: self.goal,
        }
    }
}

struct DeterminantBall;

impl Proof for DeterminantBall {
    type Output = Vec<LongBall>;

    fn in_floats<W: ShortFloat>(
        &self,
        prover: &MatrixProver,
        a: DMatrix<W>,
    ) -> Attempt<Vec<LongBall>> {
        match determinant_ball(&to_mat(&a)).map(|ball| vec![ball]) {
            Some(balls) if prover.goal.is_met(&balls) => Ok(balls),
            None if prover.shadow.get()?.rank() < prover.order() => Ok(vec![LongBall::zero()]),
            _ => too_few_digits(None),
        }
    }

    fn exactly(&self, prover: &MatrixProver) -> Result<Vec<LongBall>> {
        if prover.shadow.get()?.rank() < prover.order() {
            return Ok(vec![LongBall::zero()]);
        }
        if let Some(matrix) = prover.irrational_matrix()? {
            return matrix.determinant(prover.result_bits());
        }
        let determinant = prover.integer_matrix()?.determinant(&mut prover.primes())?;
        Ok(determinant.balls(prover.result_bits()))
    }
}

struct InverseBalls;

impl Proof for InverseBalls {
    type Output = Vec<LongBall>;

    fn in_floats<W: ShortFloat>(
        &self,
        prover: &MatrixProver,
        a: DMatrix<W>,
    ) -> Attempt<Vec<LongBall>> {
        let Some(inverse) = inverse_balls(&to_mat(&a)) else {
            require_invertible(prover.shadow.get()?, prover.order())?;
            return too_few_digits(None);
        };
        let mut balls = inverse.data;
        if balls.iter().any(LongBall::may_be_zero) && !prover.entries.are_irrational() {
            let matrix = prover.integer_matrix()?;
            make_zero(&mut balls, &matrix.zeros_of_inverse(&mut prover.primes())?);
        }
        if !prover.goal.is_met(&balls) {
            return too_few_digits(None);
        }
        Ok(balls)
    }

    fn exactly(&self, prover: &MatrixProver) -> Result<Vec<LongBall>> {
        require_invertible(prover.shadow.get()?, prover.order())?;
        if let Some(matrix) = prover.irrational_matrix()? {
            return matrix.inverse(prover.result_bits());
        }
        let inverse = prover.integer_matrix()?.inverse(&mut prover.primes())?;
        Ok(inverse.balls(prover.result_bits()))
    }
}

struct CoefficientBalls;

impl Proof for CoefficientBalls {
    type Output = Vec<LongBall>;

    fn in_floats<W: ShortFloat>(
        &self,
        prover: &MatrixProver,
        a: DMatrix<W>,
    ) -> Attempt<Vec<LongBall>> {
        let fastest = prover.options.clone().method(Method::Auto);
        let (_, discs) = simple_eigenvalues(prover, &a, &fastest)?;
        let mut balls = expanded_product(&discs);
        if W::IS_REAL {
            balls = balls.iter().map(LongBall::real_members).collect();
        }
        if balls.iter().any(LongBall::may_be_zero) {
            make_zero(&mut balls, &prover.shadow.get()?.zero_coefficients());
        }
        if !balls.chunks(1).all(|ball| prover.goal.is_met(ball)) {
            return too_few_digits(None);
        }
        Ok(balls)
    }

    fn exactly(&self, prover: &MatrixProver) -> Result<Vec<LongBall>> {
        if let Some(matrix) = prover.irrational_matrix()? {
            return matrix.characteristic_polynomial(prover.result_bits());
        }
        let matrix = prover.integer_matrix()?;
        let chi = matrix.characteristic_polynomial(&mut prover.primes())?;
        Ok(chi.balls(prover.result_bits()))
    }
}

/// Makes exactly zero each ball that may be, and whose shadow is.
fn make_zero(balls: &mut [LongBall], is_zero_in_shadow: &[bool]) {
    for (ball, &is_zero) in balls.iter_mut().zip(is_zero_in_shadow) {
        if is_zero && ball.may_be_zero() {
            *ball = LongBall::zero();
        }
    }
}

pub fn require_invertible(shadow: &dyn MatrixShadow, order: usize) -> Result<()> {
    let rank = shadow.rank();
    if rank < order {
        return ErrorKind::Singular.refuse(format!(
            "the matrix is singular: its rank is {rank}, not {order}"
        ));
    }
    Ok(())
}
