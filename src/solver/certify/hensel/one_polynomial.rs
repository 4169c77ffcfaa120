//! Hensel's lemma for one polynomial: the Newton polygon around a centre proves, on the equation
//! itself, that a root is simple.

use super::square::Certificate;
use crate::error::Result;
use crate::field::{FieldExt, Norm, ResidueField};
use crate::lists::Listed;
use crate::options::Options;
use crate::poly::{Sparse, polish, with_expansions};
use crate::precision::afford_elements;
use crate::request::{Attempt, too_few_digits};

/// How often the coefficients are held at once: as balls, packed, and in a long product.
const COPIES: f64 = 12.0;

/// The only equation in the only unknown, at a working precision.
pub struct OnePolynomial<'a, F: ResidueField> {
    field: &'a F::Context,
    /// Constant term first. The last is told from zero, and one that is absent is exactly zero.
    pub coefficients: Vec<F>,
    pub digits: i64,
    options: &'a Options,
}

impl<'a, F: ResidueField> OnePolynomial<'a, F> {
    pub fn new(
        field: &'a F::Context,
        equations: &dyn Fn(i64) -> Result<Vec<Sparse<F>>>,
        digits: i64,
        options: &'a Options,
    ) -> Attempt<Self> {
        let degree = equations(1)?[0].degree();
        afford_elements(field, COPIES * (degree + 1) as f64, digits, options, || {
            format!("a polynomial of degree {degree} with {digits} digits")
        })?;
        let coefficients = equations(digits)?[0].to_dense(F::zero());
        if !coefficients.get(degree).is_some_and(F::is_nonzero) {
            return too_few_digits(None);
        }
        Ok(Self {
            field,
            coefficients,
            digits,
            options,
        })
    }

    /// The polynomial without its power of x.
    pub fn cofactor(&self) -> &[F] {
        let zeros = self.coefficients.iter().take_while(|c| c.is_zero()).count();
        &self.coefficients[zeros..]
    }

    /// Newton's iteration on some `balls`, each with the isolation of its root.
    pub(super) fn polish(&self, balls: &mut [(F, i64)]) -> Result<()> {
        let Self { field, digits, .. } = *self;
        with_expansions(field, self.cofactor(), self.options, |expand| {
            for (ball, isolation) in balls {
                let centre = ball.with_precision(field, digits);
                *ball = polish(field, centre, *isolation, digits, expand).ball;
            }
        })
    }

    /// Those of `balls` that hold one root each.
    pub(super) fn certificates(&self, balls: Vec<(F, i64)>) -> Attempt<Vec<Certificate<F>>> {
        let Self { field, digits, .. } = *self;
        let slopes = with_expansions(field, self.cofactor(), self.options, |expand| {
            let centres = balls.iter().map(|(x, _)| x.with_precision(field, digits));
            centres.map(|centre| expand(&centre, 2).remove(1)).listed()
        })?;
        let mut certificates = Vec::new();
        for ((ball, _), slope) in balls.into_iter().zip(slopes) {
            if !slope.is_nonzero() {
                return too_few_digits(None);
            }
            certificates.push(Certificate {
                condition: condition(self.cofactor(), &ball, &slope),
                digits: ball.precision().unwrap_or(digits),
                balls: vec![ball],
            });
        }
        Ok(certificates)
    }
}

/// The largest term of f at a `root` x, over x·f′(x).
fn condition<F: ResidueField>(f: &[F], root: &F, slope: &F) -> Norm {
    let Some(valuation) = root.valuation() else {
        return Norm::ONE;
    };
    let terms = (0..).zip(f);
    let heights = terms.filter_map(|(i, c)| Some((c.valuation()? + i * valuation, i)));
    let (_, largest) = heights.min().unwrap_or_default();
    let ratio = f[largest as usize].norm() * root.norm().powi(largest - 1) / slope.norm();
    ratio.max(Norm::ONE)
}
