//! The eigenvalues in C of a real or complex matrix, their errors, and their vectors.

use nalgebra::DMatrix;
use num_traits::Zero;

use super::groups::{Group, group_by_errors};
use super::hermitian::is_hermitian;
use super::polynomial::centre_clusters;
use crate::eigen::inverse::{NullVector, inverse_step, null_vector};
use crate::eigen::spectrum::{Eigen, Eigenpair};
use crate::error::{ErrorKind, Result};
use crate::field::{
    Archimedean, ArchimedeanField, Cx, FieldExt, FinitePrecisionField, Geometry, Norm,
};
use crate::kernel::{Arithmetic, Frame, Mat, Plain, share};
use crate::linalg::{Isometries, Nullspace, Reduction, diagonalize, minus_scalar};
use crate::lists::Listed;
use crate::options::Options;

/// How many right-hand sides inverse iteration may try. The first nearly always serves.
const TRIES: usize = 4;

/// Fewer eigenvalues than this are not worth a thread.
const VALUES_FOR_A_THREAD: usize = 32;

/// An error is taken so many bits above its first order, for the terms that this leaves out.
const ERROR_MARGIN_BITS: f64 = 2.0;

/// No eigenvalue moves by more than about this many times the norm of a column of H.
const MAX_MOVE: f64 = 4.0;

/// A vector whose residual is so many bits above the rounding is no eigenvector.
const MAX_RESIDUAL_BITS: f64 = 8.0;

type Complex<F> = Cx<<F as ArchimedeanField>::Real>;

/// What the computed eigenvalues are exact for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExactFor {
    /// One matrix within the rounding of A. They surround a multiple eigenvalue evenly.
    OneMatrix,
    /// One Hermitian matrix within the rounding of A, whose eigenvalues move no further than it does.
    HermitianMatrix,
    /// A polynomial within the rounding of χ, each its own. The first order of an error is then
    /// Newton's step, and a root may be as many steps away as χ has roots.
    NearbyPolynomials,
}

/// A·Q = Q·H, for A scaled by a power of 2 so that its largest entry is about 1.
pub struct ScaledHessenberg<F: ArchimedeanField> {
    frame: Frame<F>,
    pub ring: Plain<F>,
    q: Isometries<F>,
    pub h: Mat<F>,
    pub is_hermitian: bool,
}

impl<F: ArchimedeanField> ScaledHessenberg<F> {
    pub fn new(a: &DMatrix<F>) -> Result<Self> {
        let frame = Frame::of(a.as_slice())?;
        let ring = Plain::new(&frame.field);
        let Reduction { q, h } = Reduction::consuming(&ring, frame.load(&ring, a));
        Ok(Self {
            is_hermitian: is_hermitian(a, &frame.field),
            frame,
            ring,
            q,
            h,
        })
    }
}

/// All the eigenvalues of a matrix, with the Hessenberg form that gives their errors and vectors.
pub struct ComplexSpectrum<F: ArchimedeanField> {
    frame: Frame<F>,
    q: Isometries<F>,
    ring: Plain<Complex<F>>,
    h: Mat<Complex<F>>,
    /// log₂ of the largest norm of a column of H.
    size: f64,
    /// The eigenvalues of H, which is scaled.
    values: Vec<Complex<F>>,
    exact_for: ExactFor,
    /// log₂ of the relative error of an entry.
    accuracy: f64,
    is_hermitian: bool,
    options: Options,
}

impl<F: ArchimedeanField> ComplexSpectrum<F> {
    /// `values` are the eigenvalues of the H of `form`.
    pub(in crate::eigen) fn with_values(
        form: ScaledHessenberg<F>,
        values: Vec<Complex<F>>,
        exact_for: ExactFor,
        options: &Options,
    ) -> Self {
        let ScaledHessenberg {
            frame,
            ring,
            q,
            h,
            is_hermitian,
        } = form;
        let column_sizes = (0..h.cols).map(|j| ring.vector_size(h.col(j)));
        Self {
            size: column_sizes.fold(0.0, f64::max),
            ring: Plain::new(&Cx::<F::Real>::field(&F::reals(&frame.field))),
            h: h.map(F::parts),
            frame,
            q,
            values,
            exact_for,
            accuracy: ring.rounding(),
            is_hermitian,
            options: options.clone(),
        }
    }

    /// For a matrix whose errors are so many `bits` above its rounding.
    pub fn having_lost(mut self, bits: f64) -> Self {
        self.accuracy += bits;
        self
    }

    /// For eigenvalues so far apart beside the rounding that their vectors come out orthogonal, if
    /// they should, by themselves.
    pub fn with_separate_vectors(mut self) -> Self {
        self.is_hermitian = false;
        self
    }

    /// For a caller who knows the eigenvalues, and needs only [`eigen`](Self::eigen) and
    /// [`rounding`](Self::rounding).
    pub fn without_values(a: &DMatrix<F>, options: &Options) -> Result<Self> {
        let form = ScaledHessenberg::new(a)?;
        Ok(Self::with_values(
            form,
            Vec::new(),
            ExactFor::OneMatrix,
            options,
        ))
    }

    /// The eigenvalues, each as often as its multiplicity.
    pub fn values(&self) -> Vec<Complex<F>> {
        let values = self.values.iter();
        values.map(|value| self.value_of_a(value)).listed()
    }

    /// An eigenvector for each of the [`values`](Self::values), as columns.
    pub fn vectors(&self) -> Mat<Complex<F>> {
        let columns = Self::map_values(
            &self.values,
            |value| self.vector_of_h(value).vector,
            |vector| vector.iter().map(Cx::conj).listed(),
        );
        self.times_q(Mat {
            rows: self.h.rows,
            cols: columns.len(),
            data: columns.concat(),
        })
    }

    /// The norm of one rounding error in the matrix.
    pub fn rounding(&self) -> Norm {
        self.norm_for_a(Norm::from_log2(self.ring.rounding() + self.size))
    }

    /// The eigenvalues, with those together whose errors overlap. The mean of a group is real if
    /// the matrix is and the group holds its own conjugates.
    pub fn groups(&self) -> Result<Vec<Group<F::Real>>> {
        if self.values.iter().any(|x| x.norm() == Norm::INFINITY) {
            return ErrorKind::NoConvergence
                .refuse("an eigenvalue is not finite; try the default method");
        }
        let mut groups = group_by_errors::<F>(&self.frame.field, &self.values, &self.errors());
        if self.exact_for == ExactFor::NearbyPolynomials && groups.len() < self.values.len() {
            centre_clusters(&self.ring, &self.h, &mut groups);
        }
        for group in &mut groups {
            let mean = self.value_of_a(&group.mean);
            // Below the normal floats, scaling rounds.
            let scaled_back = mean.scaled(&self.ring.field, -self.frame.exponent);
            let radius = group.radius.plus(scaled_back.distance(&group.mean));
            group.mean = mean;
            group.radius = self.norm_for_a(radius);
        }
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
        if self.has_orthonormal_basis(groups) {
            return self.hermitian_eigen(groups);
        }
        let n = a.nrows();
        let mut eigen = Eigen::none(n);
        let is_in_field = |group: &&Group<_>| !G::IS_REAL || Zero::is_zero(&group.mean.im);
        let groups = groups.iter().filter(is_in_field).listed();
        let means = groups.iter().map(|group| &group.mean);
        for (group, vector) in groups.iter().zip(self.unit_eigenvectors(means)) {
            let value = G::from_parts(group.mean.clone());
            self.require_in_range(group)?;
            let mut vectors = DMatrix::zeros(n, 0);
            if group.multiplicity > 1 {
                vectors = self.eigenspace(a, &value, noise)?;
            }
            if vectors.is_empty() {
                if let Some(vector) = vector {
                    vectors = DMatrix::from_iterator(n, 1, vector.into_iter().map(G::from_parts));
                } else if group.multiplicity == 1 {
                    return ErrorKind::NoConvergence.refuse(
                        "an eigenvalue is too inaccurate to have an eigenvector; \
                         try the default method",
                    );
                }
            }
            eigen.push(group.eigenvalue(value.clone()), &value, &vectors);
        }
        Ok(eigen)
    }

    /// Whether the matrix is Hermitian, and these are all its eigenvalues.
    pub fn has_orthonormal_basis(&self, groups: &[Group<F::Real>]) -> bool {
        let count: usize = groups.iter().map(|group| group.multiplicity).sum();
        self.is_hermitian && count == self.h.rows
    }

    /// Gives each of the `groups`, which increase, as many orthonormal vectors as it has members.
    /// Inverse iteration would let those of close eigenvalues lean towards each other.
    fn hermitian_eigen<G: ArchimedeanField<Real = F::Real>>(
        &self,
        groups: &[Group<F::Real>],
    ) -> Result<Eigen<G>> {
        let n = self.h.rows;
        let ring = &Plain::new(&self.frame.field);
        let h = self.h.map(|x| F::from_parts(x.clone()));
        let mut vectors = self.q.columns(ring, 0..n);
        let values = diagonalize(ring, &h, Some(&mut vectors), &self.options)?;
        let mut pairs = values.into_iter().zip(vectors.data.chunks(n));

        let mut eigen = Eigen::none(n);
        for (owner, group) in groups.iter().enumerate() {
            self.require_in_range(group)?;
            let mean = G::from_real(group.mean.re.clone());
            eigen.eigenvalues.push(group.eigenvalue(mean));
            for (value, vector) in pairs.by_ref().take(group.multiplicity) {
                let entries = vector.iter().map(|x| G::from_parts(x.parts()));
                eigen.pairs.push(Eigenpair {
                    value: G::from_parts(self.value_of_a(&Cx::real(value))),
                    vector: entries.listed().into(),
                    owner,
                });
            }
        }
        Ok(eigen)
    }

    /// Refuses a group whose mean or radius is too large for the floats.
    fn require_in_range(&self, group: &Group<F::Real>) -> Result<()> {
        let overflows = group.radius.to_f64().is_infinite() && !self.can_hold(group.radius);
        if group.mean.norm() == Norm::INFINITY || overflows {
            return Err(ErrorKind::Limit.out_of_range("an eigenvalue", &self.frame.field));
        }
        Ok(())
    }

    fn can_hold(&self, norm: Norm) -> bool {
        if norm == Norm::INFINITY {
            return false;
        }
        let exponent = norm.log(2.0).ceil() as i64;
        let power = self.ring.one().scaled(&self.ring.field, -exponent);
        power.norm() < Norm::INFINITY
    }

    /// The nullspace of A − `value`, where sizes up to `noise` or the rounding count as zero.
    fn eigenspace<G: ArchimedeanField>(
        &self,
        a: &DMatrix<G>,
        value: &G,
        noise: f64,
    ) -> Result<DMatrix<G>> {
        // At the scale of H, the difference cannot overflow.
        let field = Frame::of(a.as_slice())?.field;
        let exponent = self.frame.exponent;
        let a = a.map(|x| x.scaled(&field, -exponent));
        let shifted = minus_scalar(&a, &value.scaled(&field, -exponent));
        let noise = self.noise().max(noise + exponent as f64);
        Ok(Nullspace::below(&shifted, noise)?.basis)
    }

    /// An eigenvector of A of length 1, for each of the `values` that is near enough to an eigenvalue
    /// to have one.
    fn unit_eigenvectors<'a>(
        &self,
        values: impl Iterator<Item = &'a Complex<F>>,
    ) -> Vec<Option<Vec<Complex<F>>>> {
        let values = values.map(|value| value.scaled(&self.ring.field, -self.frame.exponent));
        let of_h = Self::map_values(
            &values.listed(),
            |value| self.vector_of_h(value),
            |first| NullVector {
                vector: first.vector.iter().map(Cx::conj).listed(),
                residual: first.residual,
            },
        );
        let mut columns = Mat::with_rows(self.h.rows);
        of_h.iter().for_each(|best| columns.push_col(&best.vector));
        let columns = self.times_q(columns);

        let mut vectors = Vec::new();
        for (j, best) in of_h.iter().enumerate() {
            let is_poor = best.residual - self.noise() >= MAX_RESIDUAL_BITS;
            let mut vector = columns.col(j).to_vec();
            Archimedean::normalize(&mut vector, &self.ring.field);
            vectors.push((!is_poor).then_some(vector));
        }
        vectors
    }

    /// An estimate of the error of each eigenvalue of H.
    fn errors(&self) -> Vec<Norm> {
        let n = self.h.rows;
        if self.exact_for == ExactFor::HermitianMatrix {
            // The roundings of the steps add up as √n.
            let growth = ((n as f64).log2() / 2.0 - 1.0).max(0.0);
            return vec![
                Norm::from_log2(ERROR_MARGIN_BITS + growth + self.accuracy + self.size);
                n
            ];
        }
        let flipped = Mat::from_fn(n, n, |i, j| self.h[(n - 1 - j, n - 1 - i)].clone());
        let mut errors = Self::map_values(
            &self.values,
            |value| self.first_order_error(&flipped, value),
            |error| *error,
        );

        // First order fails where m values coincide: they move by an m-th root.
        let rounding = self.accuracy;
        let near = Norm::from_log2(rounding / 2.0);
        for (value, error) in self.values.iter().zip(&mut errors) {
            if *error <= near {
                continue;
            }
            let others = self.values.iter();
            let equal = others.filter(|other| value.distance(other) <= near);
            let root_size = match equal.count() {
                1 => 0.0,
                m => rounding / m as f64,
            };
            let largest_move = Norm::new(MAX_MOVE) * Norm::from_log2(self.size + root_size);
            *error = error.min(largest_move);
        }
        errors
    }

    /// The residual of an eigenvalue of H times its condition number. `flipped` is H mirrored in
    /// its antidiagonal, whose eigenvectors, read upward, are the left ones of H.
    fn first_order_error(&self, flipped: &Mat<Complex<F>>, value: &Complex<F>) -> Norm {
        let ring = &self.ring;
        let right = self.vector_of_h(value).vector;
        // From the right vector, one step leaves about the least residual that there is.
        let start = right.iter().rev().map(Cx::conj).listed();
        let step = inverse_step(ring, flipped, value, start);
        let mut left = step.vector;
        left.reverse();

        let lengths = ring.vector_size(&left) + ring.vector_size(&right);
        let condition = lengths - ring.size(&ring.dot(&left, &right));
        let residual = step.residual.max(self.accuracy + self.size);
        let error = Norm::from_log2(condition + ERROR_MARGIN_BITS + residual);
        match self.exact_for {
            ExactFor::OneMatrix | ExactFor::HermitianMatrix => error,
            ExactFor::NearbyPolynomials => error * Norm::new(self.h.rows as f64),
        }
    }

    /// The size of the residual that rounding explains, for H.
    fn noise(&self) -> f64 {
        let lost_bits = self.accuracy - self.ring.rounding();
        self.frame.noise(self.h.rows) + lost_bits + self.size
    }

    fn vector_of_h(&self, value: &Complex<F>) -> NullVector<Complex<F>> {
        null_vector(&self.ring, &self.h, value, self.noise(), TRIES)
    }

    /// An eigenvalue of A, from that of H.
    fn value_of_a(&self, value: &Complex<F>) -> Complex<F> {
        value.scaled(&self.ring.field, self.frame.exponent)
    }

    /// A norm at the scale of A, from one at the scale of H.
    fn norm_for_a(&self, norm: Norm) -> Norm {
        norm.times_two_to(-self.frame.exponent)
    }

    /// Q·X, which for a real Q is found by parts.
    fn times_q(&self, x: Mat<Complex<F>>) -> Mat<Complex<F>> {
        let ring = &Plain::new(&self.frame.field);
        let in_field = x.map(|x| F::from_parts(x.clone()));
        let mut product = self.q.apply(ring, in_field).map(F::parts);
        if F::IS_REAL && x.data.iter().any(|x| !x.im.is_zero()) {
            let imaginary = self.q.apply(ring, x.map(|x| F::from_real(x.im.clone())));
            for (entry, im) in product.data.iter_mut().zip(imaginary.data) {
                entry.im = im.parts().re;
            }
        }
        product
    }

    /// The result of `work` for each of some eigenvalues. For the second of a conjugate pair, that is
    /// the `conjugate` of the first one's.
    fn map_values<T: Send>(
        values: &[Complex<F>],
        work: impl Fn(&Complex<F>) -> T + Sync,
        conjugate: impl Fn(&T) -> T,
    ) -> Vec<T> {
        let is_second_of_a_pair = |i: usize| {
            F::IS_REAL && i > 0 && values[i].im > Zero::zero() && values[i] == values[i - 1].conj()
        };
        let computed = share(values.len(), VALUES_FOR_A_THREAD, |i| {
            (!is_second_of_a_pair(i)).then(|| work(&values[i]))
        });
        let mut results: Vec<T> = Vec::with_capacity(computed.len());
        for (i, result) in computed.into_iter().enumerate() {
            results.push(result.unwrap_or_else(|| conjugate(&results[i - 1])));
        }
        results
    }
}
