//! From the eigenvalues of a quotient of two members to those of their pencil.

use std::cmp::Ordering;

use nalgebra::DMatrix;

use crate::eigen::spectrum::{Eigen, Eigenpair, Eigenvalue};
use crate::error::Result;
use crate::field::{
    ArchimedeanField, Branches, FieldExt, FinitePrecisionField, Geometry, Norm, ResidueField,
};
use crate::linalg::characteristic_polynomial;
use crate::lists::Arrange;
use crate::poly::{Fraction, Polygon, RootValuation, taylor};

/// An error is an estimate, so μ counts as apart from 0 only at this many times its error.
const SAFETY_FACTOR: f64 = 2.0;

/// μ ↦ λ = (σ + 1/μ)·π^`exponent`, or μ·π^`exponent` if there is no shift.
pub struct Map<'a, F: FinitePrecisionField> {
    pub field: &'a F::Context,
    pub shift: Option<F>,
    pub exponent: i64,
}

impl<F: FinitePrecisionField> Map<'_, F> {
    /// The λ that are finite, from the `eigen` of the `quotient`, whose eigenvalues are the μ.
    pub fn eigenvalues(&self, quotient: &DMatrix<F>, eigen: Eigen<F>) -> Result<Eigen<F>> {
        let mut infinite = 0;
        let mut images = Vec::new();
        for (index, mu) in eigen.eigenvalues.into_iter().enumerate() {
            let error = mu.error.unwrap_or(Norm::ZERO);
            if self.shift.is_some() && mu.value.norm() <= Norm::new(SAFETY_FACTOR) * error {
                infinite += mu.multiplicity;
                continue;
            }
            let lambda = Eigenvalue {
                value: self.value(&mu.value),
                error: mu.error.map(|error| self.error(&mu.value, error)),
                ..mu
            };
            images.push((index, lambda));
        }
        images.arrange_by(|(_, a), (_, b)| F::Geometry::branch(UsualOrder(&a.value, &b.value)));

        let mut finite = Eigen::none(eigen.order - infinite);
        for (owner, (index, lambda)) in images.into_iter().enumerate() {
            finite.eigenvalues.push(lambda);
            for pair in eigen.pairs.iter().filter(|pair| pair.owner == index) {
                // The pair holds to the digits of the quotient, which those of μ show.
                let digits = pair.value.digits().unwrap_or(0).max(1);
                let known = |x: F| x.digits().map_or(digits, |own| own.min(digits));
                finite.pairs.push(Eigenpair {
                    value: self.value(&pair.value),
                    vector: pair.vector.map(|x| x.clone().at(self.field, known(x))),
                    owner,
                });
            }
        }

        let valuations = match &self.shift {
            Some(shift) => F::Geometry::branch(Valuations(quotient, shift, finite.order))?,
            None => eigen.valuations,
        };
        for (valuation, count) in valuations {
            finite
                .valuations
                .push((valuation.over((-self.exponent).into()), count));
        }
        Ok(finite)
    }

    fn value(&self, mu: &F) -> F {
        let lambda = match &self.shift {
            Some(shift) => shift.clone() + F::one() / mu.clone(),
            None => mu.clone(),
        };
        lambda.scaled(self.field, self.exponent)
    }

    /// The error of λ in floats, where that of μ is at most half of it.
    fn error(&self, mu: &F, error: Norm) -> Norm {
        let unscaled = match self.shift {
            Some(_) => Norm::new(SAFETY_FACTOR) * error / mu.norm().powi(2),
            None => error,
        };
        unscaled.times_two_to(-self.exponent)
    }
}

/// The valuations of σ + 1/μ, for so many of the largest eigenvalues μ of a matrix.
struct Valuations<'a, F>(&'a DMatrix<F>, &'a F, usize);

impl<F: FinitePrecisionField> Branches<F> for Valuations<'_, F> {
    type Output = Result<Vec<(RootValuation, usize)>>;

    fn archimedean(self) -> Self::Output {
        Ok(Vec::new())
    }

    fn ultrametric(self) -> Self::Output
    where
        F: ResidueField,
    {
        let Self(quotient, shift, count) = self;
        let mut reversed = characteristic_polynomial(quotient)?;
        reversed.reverse();
        let determinant = taylor(&reversed, &-shift.clone(), reversed.len());
        let Some(height) = determinant[count].valuation() else {
            return Ok(Vec::new());
        };
        let valuations = Polygon::of(&determinant[..=count]).valuations();
        // The other roots must be larger, for every member.
        let slopes = (1..)
            .zip(&determinant[count + 1..])
            .filter_map(|(width, c)| Some(Fraction::new(height - c.valuation_bound()?, width)));
        let are_apart = match valuations.first() {
            Some((RootValuation::Exactly(least) | RootValuation::AtLeast(least), _)) => {
                slopes.max() < Some(*least)
            }
            _ => true,
        };
        Ok(if are_apart { valuations } else { Vec::new() })
    }
}

/// The order in which [`Eigen`] lists two eigenvalues.
pub struct UsualOrder<'a, F>(pub &'a F, pub &'a F);

impl<F: FinitePrecisionField> Branches<F> for UsualOrder<'_, F> {
    type Output = Ordering;

    fn archimedean(self) -> Ordering
    where
        F: ArchimedeanField,
    {
        let [a, b] = [self.0, self.1].map(F::parts);
        let order = (a.re, a.im).partial_cmp(&(b.re, b.im));
        order.unwrap_or(Ordering::Equal)
    }

    fn ultrametric(self) -> Ordering
    where
        F: ResidueField,
    {
        let Self(a, b) = self;
        let by_valuation = a.valuation_bound().cmp(&b.valuation_bound());
        by_valuation.then_with(|| a.to_string().cmp(&b.to_string()))
    }
}
