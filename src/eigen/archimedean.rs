//! Eigenvalues over R and C: all of them in C, each with an estimate of its error.

use nalgebra::DMatrix;
use num_traits::{One, Zero};

use super::deflation::by_deflation;
use super::inverse::{inverse_step, null_vector};
use super::iteration::Iterate;
use super::shifts;
use super::spectrum::{Eigen, Eigenvalue, Status};
use crate::error::{ErrorKind, Result};
use crate::field::{ArchimedeanField, Cx, FieldExt, FinitePrecisionField, FloatField, Norm};
use crate::kernel::{Arithmetic, Frame, Mat, Plain, share};
use crate::linalg::{Isometries, Nullspace, Reduction, hessenberg_polynomial, minus_scalar};
use crate::options::{Method, Options};
use crate::poly::complex_roots;

type Complex<F> = Cx<<F as ArchimedeanField>::Real>;

/// The eigenvalues of a Hessenberg matrix, by the method of `options`.
pub fn eigenvalues<F: ArchimedeanField>(
    ring: &Plain<F>,
    h: &Mat<F>,
    options: &Options,
) -> Result<Vec<Complex<F>>> {
    let reals = F::reals(&ring.field);
    match options.method {
        Method::Power | Method::Inverse => by_deflation(
            &Plain::new(&Cx::<F::Real>::field(&reals)),
            &h.map(F::parts),
            options,
        ),
        Method::Classical => complex_roots(
            &reals,
            &hessenberg_polynomial(ring, h)
                .iter()
                .map(F::parts)
                .collect::<Vec<_>>(),
        ),
        _ => {
            let (mut state, mut values) = (Iterate::new(h.clone(), None), Vec::new());
            for size in shifts::archimedean(ring, &mut state, &[], options)? {
                match values.len() {
                    i if size == 1 => values.push(state.h[(i, i)].parts()),
                    i => values.extend(shifts::corner_eigenvalues(&state.h, i + 2)),
                }
            }
            Ok(values)
        }
    }
}

/// Eigenvalues that their errors do not tell apart.
pub struct Group<T> {
    pub mean: Cx<T>,
    pub multiplicity: usize,
    /// How far from the mean its members may lie.
    pub radius: Norm,
}

/// The sets of indices below `count` that `touch` connects.
pub fn overlapping(count: usize, touch: impl Fn(usize, usize) -> bool) -> Vec<Vec<usize>> {
    let (mut groups, mut left) = (Vec::new(), (0..count).rev().collect::<Vec<_>>());
    while let Some(first) = left.pop() {
        let (mut group, mut next) = (vec![first], 0);
        while let Some(&member) = group.get(next) {
            group.extend(left.extract_if(.., |&mut other| touch(member, other)));
            next += 1;
        }
        groups.push(group);
    }
    groups
}

/// A matrix in Hessenberg form, with its eigenvalues.
pub struct Modes<F: ArchimedeanField> {
    frame: Frame<F>,
    q: Isometries<F>,
    ring: Plain<Complex<F>>,
    h: Mat<Complex<F>>,
    /// The size of the norm of H.
    size: f64,
    /// The eigenvalues of H, which is scaled.
    values: Vec<Complex<F>>,
}

impl<F: ArchimedeanField> Modes<F> {
    pub fn new(a: &DMatrix<F>, options: &Options) -> Result<Self> {
        let frame = Frame::of(a.as_slice())?;
        let ring = &Plain::new(&frame.field);
        options.report("Hessenberg form", 0, None)?;
        let Reduction { q, h } = Reduction::new(ring, &frame.load(ring, a));
        let size = (0..h.cols)
            .map(|j| ring.vector_size(h.col(j)))
            .fold(0.0, f64::max);
        let complexes = Plain::new(&Cx::<F::Real>::field(&F::reals(&frame.field)));
        Ok(Self {
            values: eigenvalues(ring, &h, options)?,
            h: h.map(F::parts),
            ring: complexes,
            frame,
            q,
            size,
        })
    }

    fn unscaled(&self, value: &Complex<F>, sign: i64) -> Complex<F> {
        value.scaled(&self.ring.field, sign * self.frame.exponent)
    }

    /// The eigenvalues.
    pub fn values(&self) -> Vec<Complex<F>> {
        self.values
            .iter()
            .map(|value| self.unscaled(value, 1))
            .collect()
    }

    /// The norm of one rounding error in the matrix.
    pub fn rounding(&self) -> Norm {
        Norm::new((self.ring.rounding() + self.size).exp2()).times_two_to(-self.frame.exponent)
    }

    /// A vector of H for an eigenvalue, and the size of its residual beyond what rounding explains.
    fn vector(&self, value: &Complex<F>) -> (Vec<Complex<F>>, f64) {
        let target = self.frame.noise(self.h.rows) + self.size;
        let (vector, residual) = null_vector(&self.ring, &self.h, value, target, 4);
        (vector, residual - target)
    }

    /// Q·X, which for a real Q is found by parts.
    fn restored(&self, x: Mat<Complex<F>>) -> Mat<Complex<F>> {
        let part = |pick: &dyn Fn(&Complex<F>) -> F| {
            self.q.apply(&Plain::new(&self.frame.field), x.map(pick))
        };
        let mut restored = part(&|x| F::from_parts(x.clone())).map(F::parts);
        if F::IS_REAL && x.data.iter().any(|x| !x.im.is_zero()) {
            restored
                .data
                .iter_mut()
                .zip(part(&|x| F::from_real(x.im.clone())).data)
                .for_each(|(x, im)| x.im = im.parts().re);
        }
        restored
    }

    /// Runs `work` on each eigenvalue, but `mirror`s the result for the second of a conjugate pair.
    fn for_each<T: Send>(
        &self,
        work: impl Fn(&Complex<F>) -> T + Sync,
        mirror: impl Fn(&T) -> T,
    ) -> Vec<T> {
        let values = &self.values;
        let is_mirror = |i: usize| {
            F::IS_REAL && i > 0 && values[i].im > Zero::zero() && values[i] == values[i - 1].conj()
        };
        let results = share(values.len(), 32, |i| {
            (!is_mirror(i)).then(|| work(&values[i]))
        });
        results.into_iter().fold(Vec::new(), |mut all, result| {
            all.extend(result.or_else(|| all.last().map(&mirror)));
            all
        })
    }

    /// An eigenvector for each of the [`values`](Self::values), as columns.
    pub fn vectors(&self) -> Mat<Complex<F>> {
        let columns = self.for_each(
            |value| self.vector(value).0,
            |vector| vector.iter().map(Cx::conj).collect(),
        );
        self.restored(Mat {
            rows: self.h.rows,
            cols: columns.len(),
            data: columns.concat(),
        })
    }

    /// The first-order error of each eigenvalue of H: its residual times its condition number.
    fn errors(&self) -> Vec<f64> {
        let (ring, n) = (&self.ring, self.h.rows);
        // Its eigenvectors, read upward, are the left ones of H.
        let flipped = Mat::from_fn(n, n, |i, j| self.h[(n - 1 - j, n - 1 - i)].clone());
        let error = |value: &Complex<F>| {
            let right = self.vector(value).0;
            // From the right vector, one step leaves about the least residual that there is.
            let (mut left, residual) = inverse_step(
                ring,
                &flipped,
                value,
                right.iter().rev().map(Cx::conj).collect(),
            );
            left.reverse();
            let condition = ring.vector_size(&left) + ring.vector_size(&right)
                - ring.size(&ring.dot(&left, &right));
            (condition + 2.0 + residual.max(ring.rounding() + self.size)).exp2()
        };
        self.for_each(error, |error| *error)
    }

    /// The eigenvalues, with those together whose errors overlap. The mean of a group is real if the
    /// matrix is and the group holds its own conjugates.
    pub fn groups(&self) -> Result<Vec<Group<F::Real>>> {
        let distance = Complex::<F>::distance;
        let (values, epsilon, mut errors) =
            (&self.values, self.ring.rounding().exp2(), self.errors());
        if values.iter().any(|value| value.norm() == Norm::INFINITY) {
            return ErrorKind::NoConvergence
                .refuse("an eigenvalue is not finite; try the default method");
        }
        for (value, error) in values
            .iter()
            .zip(&mut errors)
            .filter(|(_, error)| **error > epsilon.sqrt())
        {
            // First order fails where m values coincide: they move by an m-th root.
            let equal = values
                .iter()
                .filter(|other| distance(value, other) <= epsilon.sqrt())
                .count();
            *error = error.min(
                4.0 * self.size.exp2()
                    * if equal > 1 {
                        epsilon.powf(1.0 / equal as f64)
                    } else {
                        1.0
                    },
            );
        }
        let touch =
            |i: usize, j: usize| distance(&values[i], &values[j]) <= 2.0 * (errors[i] + errors[j]);
        let group = |members: Vec<usize>| {
            let count = F::Real::from_f64(&self.ring.field.0, members.len() as f64);
            let mut mean = members
                .iter()
                .fold(Cx::zero(), |sum, &i| sum + values[i].clone())
                .times_real(&(F::Real::one() / count));
            let radius = members
                .iter()
                .map(|&i| distance(&values[i], &mean) + errors[i])
                .fold(0.0, f64::max);
            if F::IS_REAL
                && members.iter().any(|&i| {
                    members
                        .iter()
                        .any(|&j| distance(&values[i], &values[j].conj()) <= 2.0 * errors[i])
                })
            {
                mean.im = Zero::zero();
            }
            Group {
                mean: self.unscaled(&mean, 1),
                multiplicity: members.len(),
                radius: Norm::new(radius).times_two_to(-self.frame.exponent),
            }
        };
        let mut groups: Vec<_> = overlapping(values.len(), touch)
            .into_iter()
            .map(group)
            .collect();
        groups.sort_by(|a, b| {
            (&a.mean.re, &a.mean.im)
                .partial_cmp(&(&b.mean.re, &b.mean.im))
                .unwrap_or(std::cmp::Ordering::Equal)
        });
        Ok(groups)
    }

    /// The groups as an answer over the field of `G`, which is that of `a` or its complexification.
    /// In an eigenspace, sizes up to `noise` count as zero.
    pub fn eigen<G: ArchimedeanField<Real = F::Real>>(
        &self,
        a: &DMatrix<G>,
        groups: &[Group<F::Real>],
        noise: f64,
    ) -> Result<Eigen<G>> {
        let (mut eigen, ring) = (Eigen::none(a.nrows()), &self.ring);
        let noise = noise.max(self.frame.noise(a.nrows()) + self.size - self.frame.exponent as f64);
        for Group {
            mean,
            multiplicity,
            radius,
        } in groups
            .iter()
            .filter(|group| !G::IS_REAL || group.mean.im.is_zero())
        {
            let value = G::from_parts(mean.clone());
            let mut vectors = if *multiplicity > 1 {
                Nullspace::below(&minus_scalar(a, &value), noise)?.basis
            } else {
                DMatrix::zeros(a.nrows(), 0)
            };
            if vectors.is_empty() {
                let (vector, excess) = self.vector(&self.unscaled(mean, -1));
                let vector = self.restored(Mat::from_column(vector)).data;
                let length = ring
                    .dot(&vector, &vector.iter().map(Cx::conj).collect::<Vec<_>>())
                    .re
                    .sqrt();
                if excess < 8.0 {
                    vectors = DMatrix::from_fn(a.nrows(), 1, |i, _| {
                        G::from_parts(vector[i].clone() / Cx::real(length.clone()))
                    });
                } else if *multiplicity == 1 {
                    return ErrorKind::NoConvergence
                        .refuse("an eigenvalue is too inaccurate to have an eigenvector; try the default method");
                }
            }
            let status = Status::of(*multiplicity, Status::Cluster);
            let eigenvalue = Eigenvalue {
                value: value.clone(),
                multiplicity: *multiplicity,
                status,
                vector: None,
                error: Some(radius.to_f64()),
            };
            eigen.push(eigenvalue, &value, &vectors);
        }
        Ok(eigen)
    }
}
