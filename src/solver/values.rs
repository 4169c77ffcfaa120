//! The value of a polynomial at a solution.

use super::solutions::Solution;
use crate::enclosure::ball::{Ball, Gaussian, Goal, LongBall};
use crate::error::{Error, ErrorKind, Result};
use crate::field::{
    ArchimedeanField, Branches, Field, FinitePrecisionField, Geometry, Rational, ResidueField,
};
use crate::poly::{ExactPolynomial, Monomial, Polynomials, Ring, Sparse};
use crate::questions::{Enclosed, ProvenNumbers};
use crate::scalars::LongReals;

impl<F: FinitePrecisionField> Solution<F> {
    /// A ball that is proven to hold the value of `f`, whose variables are the coordinates in their
    /// order. It is as wide as those make it. With a valuation the value itself is that ball.
    ///
    /// ```
    /// use ostrowski::{ExactPolynomial, Reals, System};
    ///
    /// let solutions = "x^2 = 2".parse::<System>()?.solve(&Reals)?;
    /// let value = solutions[0].evaluate(&ExactPolynomial::variable(0).pow(4), &Reals)?;
    /// assert!(value.balls().unwrap()[0].re().contains(&4.into()));
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`ErrorKind::Shape`] if `f` has too many variables, and [`ErrorKind::Precision`] for a
    /// solution in R or C that has no [`balls`](Self::balls).
    pub fn evaluate(&self, f: &ExactPolynomial, field: &F::Context) -> Result<Enclosed<F>> {
        let count = self.point.len();
        let mut terms = Vec::new();
        for (exponents, c) in f.terms() {
            if exponents.len() > count {
                let message =
                    format!("the polynomial has more than the {count} variables of the point");
                return ErrorKind::Shape.refuse(message);
            }
            let mut monomial = Monomial::one(count);
            monomial.0[..exponents.len()].copy_from_slice(exponents);
            terms.push((monomial, c.clone()));
        }
        F::Geometry::branch(Value(&Sparse(terms), self, field))
    }
}

struct Value<'a, F: FinitePrecisionField>(&'a Sparse<Rational>, &'a Solution<F>, &'a F::Context);

impl<F: FinitePrecisionField> Branches<F> for Value<'_, F> {
    type Output = Result<Enclosed<F>>;

    fn archimedean(self) -> Self::Output
    where
        F: ArchimedeanField,
    {
        let Self(f, solution, field) = self;
        let Some(balls) = solution.balls() else {
            return ErrorKind::Precision.refuse("this solution has no proven balls");
        };
        let floats = LongReals(balls.iter().map(Ball::bits_of_disc).fold(0, u32::max));
        let discs: Option<Vec<_>> = balls.iter().map(Ball::disc).collect();
        let coefficient = |c: &Rational| LongBall::enclosing(&floats, &Gaussian::real(c.clone()));
        let proof = ProvenNumbers {
            balls: vec![value(f, coefficient, &discs.ok_or_else(no_element)?)?],
            are_real: balls.iter().all(Ball::is_real),
            goal: Goal::AS_FOUND,
        };
        proof.into_number(field)
    }

    fn ultrametric(self) -> Self::Output
    where
        F: ResidueField,
    {
        let Self(f, solution, field) = self;
        value(f, |c| field.rational(c), solution.point()).map(Enclosed::without_balls)
    }
}

fn value<R: Ring>(
    f: &Sparse<Rational>,
    coefficient: impl Fn(&Rational) -> Option<R>,
    point: &[R],
) -> Result<R> {
    let f = f.try_map(|c| coefficient(c).ok_or_else(no_element))?;
    Ok(Polynomials::new(point.len(), &[f], R::clone)
        .values(point)
        .remove(0))
}

fn no_element() -> Error {
    ErrorKind::Field.because("a coefficient of the polynomial is no element of the field")
}
