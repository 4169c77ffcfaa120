//! Solutions over a field with a valuation, from the eigenvectors of a random combination.
//!
//! The matrices are proven balls, so the count of eigenvalues in the field is proven, and with it that
//! no solution is missing.

use nalgebra::DMatrix;

use super::refine::Equations;
use super::solutions::Solution;
use super::tropical::split_by_valuation;
use crate::eigen::{
    AreSimple, Found, Status, eigenvalue_discs, eigenvector_digits, eigvecs, from_hessenberg,
};
use crate::error::{Error, ErrorKind, Result};
use crate::field::{Field, ResidueField, power};
use crate::kernel::Frame;
use crate::linalg::{balance, balanced, lifted, minus_scalar};
use crate::options::{Method, Options};
use crate::poly::{Disc, Sparse, isolate, taylor};
use crate::quotient::NormalForm;
use crate::shadow::Multiplicities;

fn inseparable() -> Error {
    ErrorKind::Precision.because("the digits cannot separate the solutions; give more digits")
}

/// One attempt at the solutions of a normal form.
pub struct Valued<'a, F: ResidueField> {
    pub form: &'a NormalForm<F>,
    pub options: &'a Options,
    /// The equations with at least so many digits, if they are exact and as many as the variables;
    /// as they are, if they are approximate.
    pub equations: Option<&'a dyn Fn(i64) -> Result<Vec<Sparse<F>>>>,
    /// The digits that exact input is to give.
    pub wanted: Option<i64>,
}

/// The eigenvalues of a balanced combination.
struct Separation<'a, F: ResidueField> {
    form: &'a NormalForm<F>,
    weights: &'a [F],
    exponents: Vec<i64>,
    matrix: DMatrix<F>,
    found: Vec<Found<F>>,
}

impl<F: ResidueField> Valued<'_, F> {
    fn separate<'a>(
        &self,
        form: &'a NormalForm<F>,
        weights: &'a [F],
        are_simple: AreSimple<'_>,
    ) -> Result<Separation<'a, F>> {
        let (matrix, exponents) = balance(form.combination(weights), &form.field);
        let found = match self.options.method {
            Method::Auto if self.wanted.is_some() => {
                from_hessenberg(&matrix, are_simple, self.options)?
            }
            _ => eigvecs(&matrix, self.options)?.0,
        };
        Ok(Separation {
            form,
            weights,
            exponents,
            matrix,
            found,
        })
    }

    /// The solutions, or `None` if an eigenvalue is a cluster and the input is exact.
    pub fn solve(
        &self,
        weights: &[F],
        are_simple: AreSimple<'_>,
    ) -> Result<Option<Vec<Solution<F>>>> {
        if self.form.degree() == 0 {
            return Ok(Some(Vec::new()));
        }
        let separation = self.separate(self.form, weights, are_simple)?;
        if self.wanted.is_some()
            && separation
                .found
                .iter()
                .any(|found| found.disc.multiplicity > 1)
        {
            return Ok(None);
        }
        let solution = |(done, found): (usize, &Found<F>)| {
            self.options
                .report("Newton's iteration", done, Some(separation.found.len()))?;
            match found.disc.multiplicity {
                1 => self.simple(&separation, found, separation.centre(found)?, 1),
                multiplicity => Ok(Solution::new(
                    separation.cluster(&found.disc)?,
                    multiplicity,
                    Status::Cluster,
                )),
            }
        };
        separation
            .found
            .iter()
            .enumerate()
            .map(solution)
            .collect::<Result<_>>()
            .map(Some)
    }

    /// The solutions of an exact system that has multiple ones. Each is simple in the radical, and
    /// its multiplicity is the number of eigenvalues of the whole algebra in its disc.
    pub fn solve_multiple(
        &self,
        weights: &[F],
        census: &Multiplicities,
    ) -> Result<Vec<Solution<F>>> {
        let frobenius = census.frobenius(self.form.field.characteristic());
        let [whole, radical] = self.form.radical(census, frobenius)?;
        let separation = self.separate(&radical, weights, &|| Ok(true))?;
        if separation
            .found
            .iter()
            .any(|found| found.disc.multiplicity > 1)
        {
            return Err(inseparable());
        }
        let mut solutions = Vec::new();
        for (found, multiplicity) in separation
            .found
            .iter()
            .zip(self.multiplicities(&separation, &whole)?)
        {
            let powers = if multiplicity == 1 && frobenius == 1 {
                separation.centre(found)?
            } else {
                separation.balls(found)?
            };
            let Some(point) = self.roots(&powers, frobenius) else {
                continue;
            };
            solutions.push(match multiplicity {
                1 => self.simple(&separation, found, point, frobenius)?,
                _ => Solution::new(point, multiplicity, Status::Multiple),
            });
        }
        Ok(solutions)
    }

    /// How many eigenvalues of the `whole` algebra lie in the disc of each of the radical's. A few digits
    /// usually tell, so it starts from fewer than the radical has.
    fn multiplicities(
        &self,
        radical: &Separation<'_, F>,
        whole: &NormalForm<F>,
    ) -> Result<Vec<usize>> {
        let matrix = balance(whole.combination(radical.weights), &whole.field).0;
        let (own, limit) = (
            Frame::of(radical.matrix.as_slice())?,
            Frame::of(matrix.as_slice())?,
        );
        let mut digits = (own.digits() / 2).max(own.digits().min(16));
        while !radical.found.is_empty() {
            let clusters = eigenvalue_discs(
                &lifted(
                    &matrix,
                    &limit.field,
                    limit.precision.min(limit.exponent + digits),
                ),
                &|| Ok(false),
                self.options,
            )?;
            let count = |found: &Found<F>| {
                let mut inside = clusters
                    .iter()
                    .filter(|cluster| found.disc.isolates(&cluster.ball));
                inside
                    .next()
                    .filter(|_| inside.next().is_none())
                    .map(|cluster| cluster.multiplicity)
            };
            match radical.found.iter().map(count).collect() {
                Some(counts) => return Ok(counts),
                None if digits >= limit.digits() => return Err(inseparable()),
                None => digits *= 2,
            }
        }
        Ok(Vec::new())
    }

    /// The q-th roots, q a power of the characteristic, unless one is proven to lie outside the field.
    fn roots(&self, powers: &[F], q: u64) -> Option<Vec<F>> {
        let root = |power: &F| {
            let mut polynomial = vec![F::zero(); q as usize + 1];
            (polynomial[0], polynomial[q as usize]) = (-power.clone(), F::one());
            let digits = power.precision().unwrap_or(self.form.digits).abs() + 1;
            isolate(
                &self.form.field,
                q as usize,
                digits,
                &mut |centre: &F, count| taylor(&polynomial, centre, count),
            )
            .0
            .pop()
            .map(|disc| disc.ball)
        };
        if q == 1 {
            Some(powers.to_vec())
        } else {
            powers.iter().map(root).collect()
        }
    }

    /// A simple solution: certified if it can be, and otherwise with the digits that its eigenvector proves.
    fn simple(
        &self,
        separation: &Separation<'_, F>,
        found: &Found<F>,
        start: Vec<F>,
        frobenius: u64,
    ) -> Result<Solution<F>> {
        if let Some(equations) = self.equations {
            let (field, variables) = (&self.form.field, self.form.variables);
            let (mut point, mut digits) = (start, self.wanted.unwrap_or(self.form.digits) + 4);
            for _ in 0..4 {
                let balls = equations(digits)?;
                let member = Equations::new(field, variables, &balls, |c| {
                    c.with_precision(field, digits.max(c.precision().unwrap_or(0)))
                });
                let Some(refined) = member.newton(&point, digits) else {
                    break;
                };
                let value = refined
                    .point
                    .iter()
                    .zip(separation.weights)
                    .fold(F::zero(), |sum, (x, weight)| {
                        sum + power(x, frobenius) * weight.clone()
                    });
                if !found.disc.isolates(&value) {
                    break;
                }
                let certified =
                    Equations::new(field, variables, &balls, F::clone).certify(&refined);
                let known = certified.iter().flatten().filter_map(F::precision).min();
                // Approximate input is done once its own errors, not the lift, bound the digits.
                let lost = digits
                    - refined
                        .step
                        .iter()
                        .filter_map(F::valuation_bound)
                        .min()
                        .unwrap_or(digits);
                if let (Some(point), Some(known)) = (certified, known)
                    && self
                        .wanted
                        .map_or(known < digits - lost || lost <= 0, |wanted| known >= wanted)
                {
                    return Ok(Solution {
                        certified: true,
                        condition: Some(refined.condition()),
                        ..Solution::new(point, 1, Status::Simple)
                    });
                }
                (point, digits) = (refined.point, 2 * digits + lost.max(0));
            }
            if self.wanted.is_some() {
                return Err(inseparable());
            }
        }
        let point = self
            .roots(&separation.balls(found)?, frobenius)
            .ok_or_else(inseparable)?;
        Ok(Solution::new(point, 1, Status::Simple))
    }
}

impl<F: ResidueField> Separation<'_, F> {
    /// The solution of a simple eigenvalue whose vector has `digits` digits.
    fn point(&self, found: &Found<F>, digits: i64) -> Result<Vec<F>> {
        let (field, vector) = (&self.form.field, found.vectors.as_slice());
        let unit = vector
            .iter()
            .position(|x| x.valuation() == Some(0))
            .filter(|_| digits > 0)
            .ok_or_else(inseparable)?;
        let values: Vec<_> = vector
            .iter()
            .zip(&self.exponents)
            .map(|(x, &exponent)| x.with_precision(field, digits).shifted(field, exponent))
            .collect();
        Ok(self
            .form
            .pairings(&values, unit)
            .into_iter()
            .map(|x| x / values[unit].clone())
            .collect())
    }

    /// A point to start Newton's iteration from.
    fn centre(&self, found: &Found<F>) -> Result<Vec<F>> {
        self.point(found, 2 * self.form.digits)
    }

    /// Proven balls.
    fn balls(&self, found: &Found<F>) -> Result<Vec<F>> {
        let digits = if self.matrix.len() == 1 {
            i64::MAX
        } else {
            eigenvector_digits(&self.matrix, found)?
        };
        let point = self.point(found, digits.min(2 * self.form.digits))?;
        Ok(point
            .into_iter()
            .map(|x| {
                x.truncated(
                    &self.form.field,
                    x.precision().unwrap_or(2 * self.form.digits),
                )
            })
            .collect())
    }

    /// The balls of a cluster: each coordinate's eigenvalues on the subspace that belongs to it.
    fn cluster(&self, disc: &Disc<F>) -> Result<Vec<F>> {
        let coordinates = (0..self.form.variables)
            .map(|i| balanced(self.form.variable(i), &self.form.field, &self.exponents));
        let mut family: Vec<_> = [minus_scalar(&self.matrix, &disc.centre)]
            .into_iter()
            .chain(coordinates)
            .collect();
        if disc.multiplicity < self.matrix.nrows() {
            [_, family] = split_by_valuation(&family, self.matrix.nrows() - disc.multiplicity)?;
        }
        let ball = |block: &DMatrix<F>| match &eigvecs(block, &Options::new())?.0[..] {
            [only] if only.disc.multiplicity == disc.multiplicity => Ok(only.disc.ball.clone()),
            _ => Err(inseparable()),
        };
        family[1..].iter().map(ball).collect()
    }
}
