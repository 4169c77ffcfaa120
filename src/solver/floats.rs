//! Solutions over R and C: all of them in C, each refined and checked.

use num_traits::Zero;
use rayon::prelude::*;

use super::normal_form::NormalForm;
use super::refine::{Equations, Linearized};
use super::shadow::Census;
use super::solutions::Solution;
use crate::eigen::{Modes, Status, overlapping};
use crate::error::{Error, ErrorKind, Result};
use crate::field::{ArchimedeanField, Cx, FieldExt, FinitePrecisionField, FloatField, Norm};
use crate::linalg::{balance, balanced};
use crate::options::Options;
use crate::poly::Sparse;

/// A solution in C, over some float.
pub type FloatRoot<T> = Solution<Cx<T>>;

/// The relative error that a result in this field may have: about 10⁻¹⁰ for `f64`.
pub fn tolerance<F: ArchimedeanField>(field: &F::Context) -> f64 {
    F::epsilon(field).powf(0.64)
}

fn failed(check: &str) -> Error {
    ErrorKind::Precision.because(format!("the result failed a check, as {check}; the system is too ill-conditioned for these floats"))
}

fn length<T: FloatField>(point: &[Cx<T>]) -> f64 {
    point.iter().map(Cx::norm).fold(Norm::ZERO, Norm::max).to_f64()
}

fn distance<T: FloatField>(a: &Cx<T>, b: &Cx<T>) -> f64 {
    (a.clone() - b.clone()).abs_sum().to_f64()
}

/// The eigenvalues of a combination, each with the solution that its vector gives and, as a check,
/// how much that depends on the entry it is read from.
fn approximations<W: ArchimedeanField>(form: &NormalForm<W>, weights: &[W], options: &Options) -> Result<Vec<(Cx<W::Real>, Vec<Cx<W::Real>>, f64)>> {
    let matrix = form.combination(weights);
    if matrix.iter().any(|x| x.norm() == Norm::INFINITY) {
        return Err(failed("the normal form overflowed"));
    }
    let (exponents, complexes) = (balance(&matrix), Cx::<W::Real>::field(&W::reals(&form.field)));
    let modes = Modes::new(&balanced(matrix, &form.field, &exponents), options)?;
    options.report("eigenvectors", 0, None)?;
    let vectors = modes.vectors();
    let approximation = |(j, value): (usize, Cx<W::Real>)| {
        let vector = vectors.col(j);
        let mut order: Vec<_> = (0..vector.len()).collect();
        order.select_nth_unstable_by(1.min(vector.len() - 1), |&a, &b| vector[b].size().total_cmp(&vector[a].size()));
        let read = |b: usize| {
            let values = vector.iter().zip(&exponents).map(|(x, &exponent)| x.scaled(&complexes, exponent - exponents[b]) / vector[b].clone());
            let values: Vec<_> = values.collect();
            let mut point: Vec<_> = form.pairings(&values.iter().cloned().map(W::from_parts).collect::<Vec<_>>(), b).iter().map(W::parts).collect();
            if W::IS_REAL {
                let imaginary = form.pairings(&values.into_iter().map(|x| W::from_real(x.im)).collect::<Vec<_>>(), b);
                point.iter_mut().zip(imaginary).for_each(|(x, im)| x.im = im.parts().re);
            }
            point
        };
        let point = read(order[0]);
        let second = order.get(1).filter(|&&b| vector[b].size() > vector[order[0]].size() - 8.0);
        let doubt = second.map_or(0.0, |&b| read(b).iter().zip(&point).map(|(a, b)| distance(a, b)).fold(0.0, f64::max));
        (value, point, doubt)
    };
    Ok(modes.values().into_par_iter().enumerate().with_min_len(32).map(approximation).collect())
}

/// The largest value of an equation over its largest term. Where all terms vanish, as at a zero
/// coordinate, their size at the point's own scale takes their place.
fn residual<T: FloatField>(equations: &Equations<Cx<T>>, local: &Linearized<Cx<T>>, point: &[Cx<T>], errors: &[f64], reals: &T::Context) -> f64 {
    let relative = |magnitudes: &[Norm]| {
        let ratios = local.values.iter().zip(magnitudes).filter(|(value, _)| value.is_nonzero());
        ratios.map(|(value, &magnitude)| (value.norm() / magnitude).to_f64()).fold(0.0, f64::max)
    };
    let is_lost = |(x, error): &(&Cx<T>, &f64)| x.norm().to_f64() <= **error;
    if !point.iter().zip(errors).any(|pair| is_lost(&pair)) {
        return relative(&local.magnitudes);
    }
    let scale = Cx::real(T::from_f64(reals, length(point).max(1.0)));
    relative(&equations.at(&point.iter().zip(errors).map(|pair| if is_lost(&pair) { scale.clone() } else { pair.0.clone() }).collect::<Vec<_>>()).magnitudes)
}

/// Whether two roots agree within their errors, the second conjugated if `mirrored`.
fn coincide<T: FloatField>(a: &FloatRoot<T>, b: &FloatRoot<T>, mirrored: bool) -> bool {
    let errors = a.errors().into_iter().flatten().zip(b.errors().into_iter().flatten());
    a.point.iter().zip(&b.point).zip(errors).all(|((a, b), (e, f))| distance(a, &if mirrored { b.conj() } else { b.clone() }) <= 4.0 * (e + f))
}

/// Every solution in C. With the `census` of exact input, each must be found to the relative
/// `tolerance`; without one, those that their errors do not tell apart are a cluster.
pub fn solve_floats<W: ArchimedeanField>(
    form: &NormalForm<W>,
    input: &[Sparse<W>],
    census: Option<&Census>,
    tolerance: f64,
    options: &Options,
    rng: &mut fastrand::Rng,
) -> Result<Vec<FloatRoot<W::Real>>> {
    if form.degree() == 0 {
        return Ok(Vec::new());
    }
    let (reals, epsilon, weights) = (W::reals(&form.field), W::epsilon(&form.field), form.random_weights(rng));
    let equations = Equations::new(&Cx::<W::Real>::field(&reals), form.variables, input, W::parts);
    let starts = match census.filter(|census| census.has_multiple_root()) {
        Some(census) => with_multiplicities(form, &weights, census, options)?,
        None => approximations(form, &weights, options)?.into_iter().map(|(_, point, doubt)| (point, 1, doubt)).collect(),
    };
    options.report("Newton's iteration", 0, Some(starts.len()))?;
    let refine = |(start, multiplicity, doubt): (Vec<Cx<W::Real>>, usize, f64)| {
        let refined = (multiplicity == 1).then(|| equations.newton(&start, 0)).flatten();
        let (point, local, errors, condition) = match refined {
            Some(refined) => {
                let rounding = Norm::new(16.0 * epsilon);
                let errors = refined.sensitivities().into_iter().zip(&refined.step).map(|(moved, step)| (moved * rounding).to_f64() + 2.0 * step.norm().to_f64());
                let (errors, condition) = (errors.collect(), refined.condition());
                (refined.point, refined.local, errors, Some(condition))
            }
            None if multiplicity == 1 && census.is_some() => return Err(failed("Newton's iteration met a singular Jacobian")),
            None => {
                let floor = if multiplicity == 1 { epsilon.sqrt() } else { epsilon };
                let errors = vec![16.0 * (doubt + floor * length(&start)); start.len()];
                let local = equations.at(&start);
                (start, local, errors, None)
            }
        };
        let residual = residual(&equations, &local, &point, &errors, &reals);
        let accurate = census.is_none() || errors.iter().all(|&error| error <= tolerance * length(&point).max(tolerance));
        if !(accurate && residual <= tolerance.sqrt()) {
            return Err(failed("a solution is not accurate"));
        }
        Ok(Solution { condition, estimates: Some((residual, errors)), ..Solution::new(point, multiplicity, Status::of(multiplicity, Status::Multiple)) })
    };
    let roots = starts.into_par_iter().with_min_len(16).map(refine).collect::<Vec<_>>().into_iter().collect::<Result<Vec<_>>>()?;

    let mut solutions = Vec::new();
    for group in overlapping(roots.len(), |i, j| coincide(&roots[i], &roots[j], false)) {
        let members: Vec<_> = group.iter().map(|&i| &roots[i]).collect();
        let mut solution = match members[..] {
            [root] => root.clone(),
            // Two starts may have run to one well-conditioned root, which leaves another unfound.
            _ if census.is_some() || members.iter().all(|root| root.condition.is_some_and(|c| c.to_f64() < epsilon.powf(-0.25)) && length(&root.point) > tolerance) => {
                return Err(failed("two solutions coincide"));
            }
            _ => cluster(&members, &reals),
        };
        let real = W::IS_REAL && members.iter().any(|a| members.iter().any(|b| coincide(a, b, true)));
        for (x, &error) in solution.point.iter_mut().zip(solution.estimates.iter().flat_map(|(_, errors)| errors)) {
            let shown = |part: &W::Real| if part.norm().to_f64() > error { part.clone() } else { Zero::zero() };
            *x = Cx { re: shown(&x.re), im: if real { Zero::zero() } else if W::IS_REAL && members.len() > 1 { x.im.clone() } else { shown(&x.im) } };
        }
        solutions.push(solution);
    }
    Ok(solutions)
}

/// The mean of some roots, with errors that reach them all.
fn cluster<T: FloatField>(members: &[&FloatRoot<T>], reals: &T::Context) -> FloatRoot<T> {
    let count = Cx::real(T::from_f64(reals, members.len() as f64));
    let mean = |i: usize| members.iter().fold(Cx::zero(), |sum, root| sum + root.point[i].clone()) / count.clone();
    let point: Vec<_> = (0..members[0].point.len()).map(mean).collect();
    let reach = |i: usize| members.iter().map(|root| distance(&root.point[i], &point[i]) + root.errors().map_or(0.0, |errors| errors[i])).fold(0.0, f64::max);
    let estimates = Some((members.iter().filter_map(|root| root.residual()).fold(0.0, f64::max), (0..point.len()).map(reach).collect()));
    Solution { estimates, ..Solution::new(point, members.len(), Status::Cluster) }
}

/// The points of the radical, each with the number of eigenvalues of the whole algebra that are nearest to its own.
fn with_multiplicities<W: ArchimedeanField>(form: &NormalForm<W>, weights: &[W], census: &Census, options: &Options) -> Result<Vec<(Vec<Cx<W::Real>>, usize, f64)>> {
    let distinct = approximations(&form.radical(census, 1)?[1], weights, options)?;
    let matrix = form.combination(weights);
    let exponents = balance(&matrix);
    let mut nearest = vec![Vec::new(); distinct.len()];
    for value in Modes::new(&balanced(matrix, &form.field, &exponents), options)?.values() {
        let gap = |&i: &usize| distance(&distinct[i].0, &value);
        let owner = (0..distinct.len()).min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or(0);
        nearest[owner].push(value - distinct[owner].0.clone());
    }
    if Census::new(nearest.iter().map(Vec::len)) != *census {
        return Err(failed("the multiplicities differ from the exact ones"));
    }
    // The eigenvalues of a multiple solution scatter, but their mean does not.
    let start = |((_, point, doubt), offsets): ((_, _, f64), Vec<Cx<W::Real>>)| {
        let count = offsets.len();
        (point, count, doubt + offsets.into_iter().fold(Cx::zero(), |sum, offset| sum + offset).norm().to_f64())
    };
    Ok(distinct.into_iter().zip(nearest).map(start).collect())
}
