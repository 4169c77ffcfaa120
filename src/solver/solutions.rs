//! The answer to a system.

use std::ops::Deref;

use crate::eigen::Status;
use crate::error::{ErrorKind, Result};
use crate::field::{
    ArchimedeanField, Branches, Cx, FieldExt, FinitePrecisionField, FloatField, Geometry, Norm,
    Rational, ResidueField, rounded,
};

/// One solution in the field, or one cluster.
#[derive(Clone, Debug)]
pub struct Solution<F: FinitePrecisionField> {
    pub(crate) point: Vec<F>,
    pub(crate) multiplicity: usize,
    pub(crate) status: Status,
    pub(crate) certified: bool,
    pub(crate) condition: Option<Norm>,
    /// The relative residual, and the error of each coordinate.
    pub(crate) estimates: Option<(f64, Vec<f64>)>,
    pub(crate) rational: Option<Vec<Rational>>,
}

impl<F: FinitePrecisionField> Solution<F> {
    pub(crate) fn new(point: Vec<F>, multiplicity: usize, status: Status) -> Self {
        Self {
            point,
            multiplicity,
            status,
            certified: false,
            condition: None,
            estimates: None,
            rational: None,
        }
    }

    /// The coordinates, in the order of [`Solutions::variables`]. With a valuation each is a ball
    /// that is proven to hold the true one.
    pub fn point(&self) -> &[F] {
        &self.point
    }

    /// The multiplicity, or the number of solutions in the cluster.
    pub fn multiplicity(&self) -> usize {
        self.multiplicity
    }

    /// Simple, multiple or a cluster.
    pub fn status(&self) -> Status {
        self.status
    }

    /// Whether Hensel's lemma was checked on the input equations.
    pub fn is_certified(&self) -> bool {
        self.certified
    }

    /// The relative change of the point for a relative change of the coefficients, if Newton's
    /// iteration ran: its logarithm is the digits lost.
    pub fn condition(&self) -> Option<Norm> {
        self.condition
    }

    /// Over R and C, the largest value of an equation over its largest term.
    pub fn residual(&self) -> Option<f64> {
        self.estimates.as_ref().map(|(residual, _)| *residual)
    }

    /// Over R and C, an estimate of the absolute error of each coordinate.
    pub fn errors(&self) -> Option<&[f64]> {
        self.estimates.as_ref().map(|(_, errors)| &errors[..])
    }

    /// The point as rational numbers, if over Q_p its digits suggest some and they solve the equations exactly.
    pub fn rational(&self) -> Option<&[Rational]> {
        self.rational.as_deref()
    }
}

impl<T: FloatField> Solution<Cx<T>> {
    /// This solution in the field of `F`, unless it is not real and that is.
    pub(crate) fn rounded<F: ArchimedeanField>(
        self,
        field: &F::Context,
    ) -> Result<Option<Solution<F>>> {
        if F::IS_REAL && !self.point.iter().all(|x| x.im.is_zero()) {
            return Ok(None);
        }
        let point = self
            .point
            .iter()
            .map(|x| rounded(x, field))
            .collect::<Result<Vec<F>>>()?;
        let widened = |errors: Vec<f64>| {
            errors
                .iter()
                .zip(&point)
                .map(|(error, x)| error.max(F::epsilon(field) * x.norm().to_f64()))
                .collect()
        };
        let estimates = self
            .estimates
            .map(|(residual, errors)| (residual, widened(errors)));
        Ok(Some(Solution {
            condition: self.condition,
            estimates,
            ..Solution::new(point, self.multiplicity, self.status)
        }))
    }
}

impl<F: FinitePrecisionField> Solution<F> {
    /// Scales a projective point so that its first coordinate of largest norm is 1.
    fn normalize(&mut self) -> Result<()> {
        let largest = self.point.iter().map(F::norm).fold(Norm::ZERO, Norm::max);
        // Floats that are equal but for their errors tie.
        let slack = self
            .errors()
            .map_or(0.0, |errors| {
                2.0 * errors.iter().sum::<f64>() / largest.to_f64()
            })
            .min(0.5);
        let Some(first) = self
            .point
            .iter()
            .position(|x| x.is_nonzero() && x.norm() >= largest * Norm::new(1.0 - slack))
        else {
            return ErrorKind::Precision.refuse(
                "no coordinate of a projective point can be told from zero; give more digits",
            );
        };
        let scale = self.point[first].clone();
        self.point
            .iter_mut()
            .for_each(|x| *x = x.clone() / scale.clone());
        self.point[first] = F::one();
        if let Some((_, errors)) = &mut self.estimates {
            let own = errors[first];
            errors
                .iter_mut()
                .for_each(|error| *error = (*error + own) / largest.to_f64());
        }
        Ok(())
    }
}

/// Puts solutions in an order that does not depend on how they were found.
struct Sort<'a, F: FinitePrecisionField>(&'a mut [Solution<F>]);

impl<F: FinitePrecisionField> Branches<F> for Sort<'_, F> {
    type Output = ();

    /// Real solutions first. Coordinates count to six digits, so that those that are equal tie.
    fn archimedean(self)
    where
        F: ArchimedeanField,
    {
        let coarse = |x: F::Real| {
            (x.to_f64().abs().to_bits().wrapping_add(1 << 29) >> 30) as i64
                * if x.to_f64() < 0.0 { -1 } else { 1 }
        };
        self.0.sort_by_cached_key(|solution| {
            let parts: Vec<_> = solution
                .point
                .iter()
                .map(F::parts)
                .map(|Cx { re, im }| (coarse(re), coarse(im)))
                .collect();
            (parts.iter().any(|&(_, im)| im != 0), parts)
        });
    }

    fn ultrametric(self)
    where
        F: ResidueField,
    {
        self.0.sort_by_cached_key(|solution| {
            solution
                .point
                .iter()
                .map(|x| (x.valuation_bound(), x.to_string()))
                .collect::<Vec<_>>()
        });
    }
}

/// The solutions in the field, and a count of the others. It derefs to a slice and prints as a table.
///
/// ```
/// use ostrowski::{Qp, Status, System};
///
/// let solutions = "(2*x - 1)^2*(x^2 - 3)".parse::<System>()?.solve(&Qp::new(7, 20)?)?;
/// assert_eq!((solutions.degree(), solutions.len(), solutions.outside_field()), (4, 1, 2));
/// assert_eq!((solutions[0].status(), solutions[0].multiplicity()), (Status::Multiple, 2));
/// assert_eq!(solutions[0].rational().unwrap()[0].to_string(), "1/2");
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Solutions<F: FinitePrecisionField> {
    pub(crate) field: F::Context,
    pub(crate) variables: Vec<String>,
    pub(crate) degree: usize,
    pub(crate) solutions: Vec<Solution<F>>,
    pub(crate) assumed: bool,
}

impl<F: FinitePrecisionField> Solutions<F> {
    pub(crate) fn new(
        field: &F::Context,
        variables: Vec<String>,
        degree: usize,
        mut solutions: Vec<Solution<F>>,
        projective: bool,
        assumed: bool,
    ) -> Result<Self> {
        solutions
            .iter_mut()
            .filter(|_| projective)
            .try_for_each(Solution::normalize)?;
        F::Geometry::branch(Sort(&mut solutions));
        Ok(Self {
            field: field.clone(),
            variables,
            degree,
            solutions,
            assumed,
        })
    }

    pub(crate) fn sort(&mut self) {
        F::Geometry::branch(Sort(&mut self.solutions));
    }

    /// The names of the coordinates.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The number of solutions over the algebraic closure, with multiplicity.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// How many of those lie outside the field.
    pub fn outside_field(&self) -> usize {
        self.degree
            - self
                .solutions
                .iter()
                .map(Solution::multiplicity)
                .sum::<usize>()
    }

    /// Whether what could not be told from zero was taken to be zero, as it must be with more
    /// approximate equations than unknowns. The answer then holds for the inputs of those ranks.
    pub fn assumes_ranks(&self) -> bool {
        self.assumed
    }
}

impl<F: FinitePrecisionField> Deref for Solutions<F> {
    type Target = [Solution<F>];

    fn deref(&self) -> &[Solution<F>] {
        &self.solutions
    }
}

impl<'a, F: FinitePrecisionField> IntoIterator for &'a Solutions<F> {
    type Item = &'a Solution<F>;
    type IntoIter = std::slice::Iter<'a, Solution<F>>;

    fn into_iter(self) -> Self::IntoIter {
        self.solutions.iter()
    }
}
