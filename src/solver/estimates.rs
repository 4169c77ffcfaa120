//! First approximations to all the solutions in C, from the eigenvectors of a combination.

use num_traits::Zero;

use crate::eigen::Modes;
use crate::error::{Error, ErrorKind, Result};
use crate::field::{ArchimedeanField, Cx, FieldExt, FinitePrecisionField, FloatField, Norm};
use crate::kernel::share;
use crate::linalg::balance;
use crate::options::Options;
use crate::quotient::NormalForm;
use crate::shadow::Multiplicities;

pub fn failed(check: &str) -> Error {
    ErrorKind::Precision.because(format!(
        "the result failed a check, as {check}; the system is too ill-conditioned for these floats"
    ))
}

/// An eigenvalue of the combination, and the solution that its vector gives.
#[derive(Clone)]
pub struct Estimate<T> {
    value: Cx<T>,
    pub point: Vec<Cx<T>>,
    pub multiplicity: usize,
    /// How far two ways of reading the point disagree.
    pub doubt: f64,
}

impl<T: FloatField> Estimate<T> {
    /// One for each eigenvalue.
    pub fn all<W: ArchimedeanField<Real = T>>(
        form: &NormalForm<W>,
        weights: &[W],
        options: &Options,
    ) -> Result<Vec<Self>> {
        let (modes, exponents) = modes(form, weights, options)?;
        options.report("eigenvectors", 0, None)?;
        let (values, vectors) = (modes.values(), modes.vectors());
        let estimate = |j: usize| {
            let (vector, mut order) = (vectors.col(j), (0..vectors.rows).collect::<Vec<_>>());
            order.select_nth_unstable_by(1.min(vector.len() - 1), |&a, &b| {
                vector[b].size().total_cmp(&vector[a].size())
            });
            let point = read(form, vector, &exponents, order[0]);
            let second = order
                .get(1)
                .filter(|&&b| vector[b].size() > vector[order[0]].size() - 8.0);
            let gaps = second
                .into_iter()
                .flat_map(|&b| read(form, vector, &exponents, b))
                .zip(&point);
            Self {
                value: values[j].clone(),
                doubt: gaps.map(|(a, b)| a.distance(b)).fold(0.0, f64::max),
                point,
                multiplicity: 1,
            }
        };
        Ok(share(values.len(), 32, estimate))
    }

    /// The points of the radical, each with the number of eigenvalues of the whole algebra that are
    /// nearest to its own.
    pub fn distinct<W: ArchimedeanField<Real = T>>(
        form: &NormalForm<W>,
        weights: &[W],
        census: &Multiplicities,
        options: &Options,
    ) -> Result<Vec<Self>> {
        let mut estimates = Self::all(&form.radical(census, 1)?[1], weights, options)?;
        let mut offsets = vec![Vec::new(); estimates.len()];
        for value in modes(form, weights, options)?.0.values() {
            let gap = |&i: &usize| estimates[i].value.distance(&value);
            let nearest = (0..estimates.len())
                .min_by(|a, b| gap(a).total_cmp(&gap(b)))
                .unwrap_or(0);
            offsets[nearest].push(value - estimates[nearest].value.clone());
        }
        if Multiplicities::new(offsets.iter().map(Vec::len)) != *census {
            return Err(failed("the multiplicities differ from the exact ones"));
        }
        for (estimate, offsets) in estimates.iter_mut().zip(offsets) {
            estimate.multiplicity = offsets.len();
            // The eigenvalues of a multiple solution scatter, but their mean does not.
            estimate.doubt += offsets
                .into_iter()
                .fold(Cx::zero(), |sum, offset| sum + offset)
                .norm()
                .to_f64();
        }
        Ok(estimates)
    }
}

/// The eigenvalues of the balanced combination, and the exponents that balanced it.
fn modes<W: ArchimedeanField>(
    form: &NormalForm<W>,
    weights: &[W],
    options: &Options,
) -> Result<(Modes<W>, Vec<i64>)> {
    let matrix = form.combination(weights);
    if matrix.iter().any(|x| x.norm() == Norm::INFINITY) {
        return Err(failed("the normal form overflowed"));
    }
    let (matrix, exponents) = balance(matrix, &form.field);
    Ok((Modes::new(&matrix, options)?, exponents))
}

/// The solution of an eigenvector, read off the multiples of the basis element `b`.
fn read<W: ArchimedeanField>(
    form: &NormalForm<W>,
    vector: &[Cx<W::Real>],
    exponents: &[i64],
    b: usize,
) -> Vec<Cx<W::Real>> {
    let complexes = Cx::<W::Real>::field(&W::reals(&form.field));
    let value = |(x, exponent): (&Cx<W::Real>, &i64)| {
        x.scaled(&complexes, exponent - exponents[b]) / vector[b].clone()
    };
    let values: Vec<_> = vector.iter().zip(exponents).map(value).collect();
    let pairings = |part: fn(Cx<W::Real>) -> W| {
        form.pairings(&values.iter().cloned().map(part).collect::<Vec<_>>(), b)
    };
    let mut point: Vec<_> = pairings(W::from_parts).iter().map(W::parts).collect();
    if W::IS_REAL {
        point
            .iter_mut()
            .zip(pairings(|x| W::from_real(x.im)))
            .for_each(|(x, im)| x.im = im.parts().re);
    }
    point
}
