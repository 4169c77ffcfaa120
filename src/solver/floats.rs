//! Solutions over R and C: all of them in C, each refined and checked.

use num_traits::Zero;

use super::estimates::{Estimate, failed};
use super::refine::{Equations, Linearized};
use super::setup::Setup;
use super::solutions::Solution;
use crate::eigen::{Status, overlapping};
use crate::error::{ErrorKind, Result};
use crate::field::{
    ArchimedeanField, Cx, FieldExt, FinitePrecisionField, FloatField, Norm, rounded,
};
use crate::kernel::share;
use crate::poly::Sparse;
use crate::quotient::NormalForm;
use crate::shadow::Multiplicities;

/// A solution in C, over some float.
type Root<T> = Solution<Cx<T>>;

/// The relative error that a result in this field may have: about 10⁻¹⁰ for `f64`.
pub fn tolerance<F: ArchimedeanField>(field: &F::Context) -> f64 {
    F::epsilon(field).powf(0.64)
}

/// The degree and the solutions in `target`, found in the floats of `field` by the first construction
/// and combination whose result passes its checks.
///
/// With the `census` of exact input each root must be accurate. Without one, those that their errors
/// do not tell apart are a cluster.
pub fn solve_floats<W: ArchimedeanField, F: ArchimedeanField>(
    field: &W::Context,
    setup: &Setup,
    equations: &[Sparse<W>],
    census: Option<&Multiplicities>,
    target: &F::Context,
) -> Result<(usize, Vec<Solution<F>>)> {
    let checker = Checker::new(field, setup, equations, census, tolerance::<F>(target));
    let roots = checker.solve(field, setup, equations)?;
    let degree = roots.iter().map(Solution::multiplicity).sum();
    let shown = |root: Root<W::Real>| {
        let Some(mut solution) = root.rounded::<F>(target)? else {
            return Ok(None);
        };
        // The residual is that of the point as it is given, not as it was found.
        let complexes = Cx::<W::Real>::field(&checker.reals);
        let point = solution
            .point
            .iter()
            .map(|x| rounded(&x.parts(), &complexes))
            .collect::<Result<Vec<_>>>()?;
        if let Some((residual, errors)) = &mut solution.estimates {
            *residual = checker.residual(&checker.equations.at(&point), &point, errors);
        }
        Ok(Some(solution))
    };
    Ok((
        degree,
        roots
            .into_iter()
            .filter_map(|root| shown(root).transpose())
            .collect::<Result<_>>()?,
    ))
}

struct Checker<'a, T: FloatField> {
    reals: T::Context,
    equations: Equations<Cx<T>>,
    census: Option<&'a Multiplicities>,
    tolerance: f64,
    /// Whether the coefficients are real, so that the roots come in conjugate pairs.
    real: bool,
}

fn length<T: FloatField>(point: &[Cx<T>]) -> f64 {
    point
        .iter()
        .map(Cx::norm)
        .fold(Norm::ZERO, Norm::max)
        .to_f64()
}

/// Whether two roots agree within their errors, the second conjugated if `mirrored`.
fn coincide<T: FloatField>(a: &Root<T>, b: &Root<T>, mirrored: bool) -> bool {
    let errors = a
        .errors()
        .into_iter()
        .flatten()
        .zip(b.errors().into_iter().flatten());
    a.point
        .iter()
        .zip(&b.point)
        .zip(errors)
        .all(|((a, b), (e, f))| {
            a.distance(&if mirrored { b.conj() } else { b.clone() }) <= 4.0 * (e + f)
        })
}

impl<'a, T: FloatField> Checker<'a, T> {
    fn new<W: ArchimedeanField<Real = T>>(
        field: &W::Context,
        setup: &Setup,
        equations: &[Sparse<W>],
        census: Option<&'a Multiplicities>,
        tolerance: f64,
    ) -> Self {
        let reals = W::reals(field);
        let equations = Equations::new(
            &Cx::<T>::field(&reals),
            setup.variables,
            equations,
            W::parts,
        );
        Self {
            reals,
            equations,
            census,
            tolerance,
            real: W::IS_REAL,
        }
    }

    fn solve<W: ArchimedeanField<Real = T>>(
        &self,
        field: &W::Context,
        setup: &Setup,
        equations: &[Sparse<W>],
    ) -> Result<Vec<Root<T>>> {
        let (mut rng, mut result) = (setup.options.rng(), Ok(Vec::new()));
        for construction in setup.float_constructions(equations) {
            result = setup
                .normal_form(field, equations, 0, construction)
                .and_then(|form| {
                    let mut attempt = || self.roots(&form, &form.random_weights(&mut rng), setup);
                    // Another combination is cheap beside wider floats, but not beside a large eigenproblem.
                    let is_cheap = self.census.is_none() || form.degree() < 32;
                    attempt().or_else(|error| {
                        if error.wants_digits() && is_cheap {
                            attempt()
                        } else {
                            Err(error)
                        }
                    })
                });
            if !result.as_ref().is_err_and(|error| error.wants_digits()) {
                break;
            }
        }
        result
    }

    fn roots<W: ArchimedeanField<Real = T>>(
        &self,
        form: &NormalForm<W>,
        weights: &[W],
        setup: &Setup,
    ) -> Result<Vec<Root<T>>> {
        let estimates = match self.census.filter(|census| census.has_multiple_root()) {
            _ if form.degree() == 0 => Vec::new(),
            Some(census) => Estimate::distinct(form, weights, census, &setup.options)?,
            None => Estimate::all(form, weights, &setup.options)?,
        };
        setup
            .options
            .report("Newton's iteration", 0, Some(estimates.len()))?;
        let refined = share(estimates.len(), 16, |i| self.refine(estimates[i].clone()));
        let roots = refined.into_iter().collect::<Result<Vec<_>>>()?;
        let groups = overlapping(roots.len(), |i, j| coincide(&roots[i], &roots[j], false));
        groups
            .iter()
            .map(|group| self.merge(&group.iter().map(|&i| &roots[i]).collect::<Vec<_>>()))
            .collect()
    }

    /// A root with its errors, if it passes the checks that concern it alone.
    fn refine(
        &self,
        Estimate {
            point,
            multiplicity,
            doubt,
            ..
        }: Estimate<T>,
    ) -> Result<Root<T>> {
        let epsilon = T::epsilon(&self.reals);
        let (local, mut errors, condition, point) = match (multiplicity == 1)
            .then(|| self.equations.newton(&point, 0))
            .flatten()
        {
            Some(refined) => {
                let error = |(moved, step): (Norm, &Cx<T>)| {
                    (moved * Norm::new(16.0 * epsilon)).to_f64() + 2.0 * step.norm().to_f64()
                };
                let (errors, condition) = (
                    refined
                        .sensitivities()
                        .into_iter()
                        .zip(&refined.step)
                        .map(error)
                        .collect(),
                    refined.condition(),
                );
                (refined.local, errors, Some(condition), refined.point)
            }
            None if multiplicity == 1 && self.census.is_some() => {
                return Err(failed("Newton's iteration met a singular Jacobian"));
            }
            None => {
                let floor = if multiplicity == 1 {
                    epsilon.sqrt()
                } else {
                    epsilon
                };
                (
                    self.equations.at(&point),
                    vec![16.0 * (doubt + floor * length(&point)); point.len()],
                    None,
                    point,
                )
            }
        };
        if length(&point) == f64::INFINITY && point.iter().all(|x| x.norm() < Norm::INFINITY) {
            return ErrorKind::Limit
                .refuse("a solution is out of the range of floats; scale the variables");
        }
        errors
            .iter_mut()
            .for_each(|error: &mut f64| *error += f64::MIN_POSITIVE);
        let residual = self.residual(&local, &point, &errors);
        let allowed = if self.census.is_some() {
            self.tolerance * length(&point).max(self.tolerance)
        } else {
            f64::MAX
        };
        if !(errors
            .iter()
            .all(|&error| error.is_finite() && error <= allowed)
            && residual <= self.tolerance.sqrt())
        {
            return Err(failed("a solution is not accurate"));
        }
        let status = Status::of(multiplicity, Status::Multiple);
        Ok(Solution {
            condition,
            estimates: Some((residual, errors)),
            ..Solution::new(point, multiplicity, status)
        })
    }

    /// The largest value of an equation over its largest term. Where terms vanish, as at a zero
    /// coordinate, their size at the point's own scale takes their place.
    fn residual(&self, local: &Linearized<Cx<T>>, point: &[Cx<T>], errors: &[f64]) -> f64 {
        let scale = || Cx::real(T::from_f64(&self.reals, length(point).max(1.0)));
        let raised: Vec<_> = point
            .iter()
            .zip(errors)
            .map(|(x, &error)| {
                if x.norm().to_f64() <= error {
                    scale()
                } else {
                    x.clone()
                }
            })
            .collect();
        let other = (raised != point).then(|| self.equations.at(&raised));
        let pairs = local
            .values
            .iter()
            .zip(&other.as_ref().unwrap_or(local).magnitudes)
            .filter(|(value, _)| value.is_nonzero());
        pairs
            .map(|(value, &magnitude)| (value.norm() / magnitude).to_f64())
            .fold(0.0, f64::max)
    }

    /// One solution for some roots that coincide, with zero for each part that its error hides.
    fn merge(&self, members: &[&Root<T>]) -> Result<Root<T>> {
        // Two starts may have run to one well-conditioned root, which leaves another unfound.
        let bound = Norm::new(T::epsilon(&self.reals).powf(-0.25));
        let is_firm = |root: &&Root<T>| {
            root.condition.is_some_and(|condition| condition < bound)
                && length(&root.point) > self.tolerance
        };
        let mut solution = match members {
            [root] => (*root).clone(),
            _ if self.census.is_some() || members.iter().all(is_firm) => {
                return Err(failed("two solutions coincide"));
            }
            _ => self.cluster(members),
        };
        let is_real = self.real
            && members
                .iter()
                .any(|a| members.iter().any(|b| coincide(a, b, true)));
        for (x, &error) in solution
            .point
            .iter_mut()
            .zip(solution.estimates.iter().flat_map(|(_, errors)| errors))
        {
            let shown = |part: &T| {
                if part.norm().to_f64() > error {
                    part.clone()
                } else {
                    T::zero()
                }
            };
            *x = Cx {
                re: shown(&x.re),
                im: if is_real { T::zero() } else { shown(&x.im) },
            };
        }
        Ok(solution)
    }

    /// The mean of some roots, with errors that reach them all.
    fn cluster(&self, members: &[&Root<T>]) -> Root<T> {
        let count = Cx::real(T::from_f64(&self.reals, members.len() as f64));
        let mean = |i: usize| {
            members
                .iter()
                .fold(Cx::zero(), |sum, root| sum + root.point[i].clone())
                / count.clone()
        };
        let point: Vec<_> = (0..members[0].point.len()).map(mean).collect();
        let reach = |root: &Root<T>, i: usize| {
            root.point[i].distance(&point[i]) + root.errors().map_or(0.0, |errors| errors[i])
        };
        let errors = (0..point.len())
            .map(|i| {
                members
                    .iter()
                    .map(|root| reach(root, i))
                    .fold(0.0, f64::max)
            })
            .collect();
        let residual = members
            .iter()
            .filter_map(|root| root.residual())
            .fold(0.0, f64::max);
        Solution {
            estimates: Some((residual, errors)),
            ..Solution::new(point, members.len(), Status::Cluster)
        }
    }
}
