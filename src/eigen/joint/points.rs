//! The joint eigenvalues that one linear combination gives.

use nalgebra::DMatrix;

use super::JointEigenvalue;
use super::family::Family;
use crate::driver::{LINEAR_FORMS, best_of};
use crate::eigen::spectrum::{Eigen, Eigenvalue};
use crate::error::{ErrorKind, Result};
use crate::field::{
    ArchimedeanField, Branches, Field, FieldExt, FinitePrecisionField, Geometry, Norm,
    ResidueField, precompiled, precompiled_with_residues,
};
use crate::linalg::{Nullspace, minus_scalar, multiply, vector_norm};
use crate::options::Options;
use crate::random::Rng;
use crate::request::{Attempt, Need, Stop};

/// In floats, errors within so many bits of the rounding are not worth another combination.
const FEW_BITS: f64 = 12.0;

/// The joint eigenvalues in the field, and how well they are known.
pub struct Points<F: FinitePrecisionField> {
    /// In the order of the eigenvalues of the combination.
    pub list: Vec<JointEigenvalue<F>>,
    pub combination: DMatrix<F>,
    pub eigen: Eigen<F>,
    /// The digits or bits that the worst value has lost.
    loss: f64,
}

impl<F: FinitePrecisionField> Points<F> {
    /// How many eigenvalues are not told from another.
    fn repeats(&self) -> usize {
        self.list.iter().map(|point| point.multiplicity - 1).sum()
    }

    fn beats(&self, other: &Self) -> bool {
        (self.repeats(), self.loss) < (other.repeats(), other.loss)
    }

    fn suffices(&self) -> bool {
        self.loss <= F::Geometry::tolerated_loss(FEW_BITS)
    }

    /// Those of the best of a few random combinations.
    pub fn best(family: &Family<F>, options: &Options) -> Result<Self> {
        let tries = if family.matrices.len() == 1 {
            1
        } else {
            LINEAR_FORMS
        };
        let mut rng = Rng::with_seed(options.seed);
        let attempt = || {
            options.report("linear combinations", 0, None)?;
            let combination = family.combination(&mut rng);
            let eigen = precompiled!(F, eigen(&combination, Some(family.lost_bits), options));
            Self::new(family, combination, eigen.map_err(Stop::Refusal)?, options)
        };
        best_of(tries, attempt, Self::beats, Self::suffices).map_err(Stop::into_error)
    }

    /// One for each eigenvalue in `eigen`, which are some of those of the `combination`.
    pub fn new(
        family: &Family<F>,
        combination: DMatrix<F>,
        eigen: Eigen<F>,
        options: &Options,
    ) -> Attempt<Self> {
        let mut list = Vec::new();
        let mut worst_loss = 0.0_f64;
        for (index, eigenvalue) in eigen.eigenvalues.iter().enumerate() {
            options.report("joint eigenvalues", index, Some(eigen.eigenvalues.len()))?;
            let component = SharedSpace {
                family,
                combination: &combination,
                eigenvalue,
                vectors: eigen.vectors_of(index),
            };
            let Some(mut point) = F::Geometry::branch(component)? else {
                let reason = "the digits cannot separate the joint eigenvalues; give more digits";
                return Need::Digits.request(reason);
            };
            worst_loss = worst_loss.max(loss(family, &point));
            restore_scale(family, &mut point);
            list.push(point);
        }
        Ok(Self {
            list,
            combination,
            eigen,
            loss: worst_loss,
        })
    }
}

fn loss<F: FinitePrecisionField>(family: &Family<F>, point: &JointEigenvalue<F>) -> f64 {
    match &point.errors {
        Some(errors) => {
            let largest = errors.iter().copied().fold(Norm::ZERO, Norm::max);
            largest.log(2.0) - F::Geometry::rounding(&family.field)
        }
        None => {
            let fewest = point.values.iter().filter_map(F::digits).min();
            fewest.map_or(0.0, |known| (family.digits - known) as f64)
        }
    }
}

fn restore_scale<F: FinitePrecisionField>(family: &Family<F>, point: &mut JointEigenvalue<F>) {
    for (i, &exponent) in family.exponents.iter().enumerate() {
        point.values[i] = point.values[i].scaled(&family.field, exponent);
        if let Some(errors) = &mut point.errors {
            errors[i] = errors[i].times_two_to(-exponent);
        }
    }
}

/// An eigenvalue of the combination, whose invariant subspace every matrix keeps.
struct SharedSpace<'a, F: FinitePrecisionField> {
    family: &'a Family<F>,
    combination: &'a DMatrix<F>,
    eigenvalue: &'a Eigenvalue<F>,
    vectors: DMatrix<F>,
}

impl<F: FinitePrecisionField> Branches<F> for SharedSpace<'_, F> {
    type Output = Result<Option<JointEigenvalue<F>>>;

    /// Each value is the mean of Rayleigh's quotients. Its error is the residual times the
    /// condition number of the subspace, which the error of the combination's eigenvalue shows.
    fn archimedean(self) -> Self::Output
    where
        F: ArchimedeanField,
    {
        let v = self.vectors;
        if v.is_empty() {
            return Ok(None);
        }
        let rounding = self.family.field.epsilon() * Norm::from_log2(self.family.lost_bits);
        let size = Norm::from_log2(F::Geometry::largest_size(self.combination.as_slice()));
        let error = match self.eigenvalue.error {
            Some(error) if size > Norm::ZERO => rounding.max(error / size),
            _ => rounding,
        };

        let mut values = Vec::new();
        let mut errors = Vec::new();
        for matrix in &self.family.matrices {
            let image = multiply(matrix, &v)?;
            let value = inner_product(&v, &image) / inner_product(&v, &v);
            let residual = vector_norm(&image.zip_map(&v, |x, y| x - value.clone() * y));
            // The radius of a cluster is no condition number, and counts by itself.
            errors.push(match self.eigenvalue.multiplicity {
                1 => error * (residual / rounding).max(Norm::ONE),
                _ => error.plus(residual),
            });
            values.push(value);
        }
        Ok(Some(point(self.eigenvalue, values, v, Some(errors))))
    }

    fn ultrametric(self) -> Self::Output
    where
        F: ResidueField,
    {
        match &self.eigenvalue.vector {
            Some(vector) => self.on_vector(vector.as_slice()),
            None => self.on_subspace(),
        }
    }
}

/// The joint eigenvalue where the combination has this `eigenvalue`.
fn point<F: FinitePrecisionField>(
    eigenvalue: &Eigenvalue<F>,
    values: Vec<F>,
    vectors: DMatrix<F>,
    errors: Option<Vec<Norm>>,
) -> JointEigenvalue<F> {
    JointEigenvalue {
        values,
        multiplicity: eigenvalue.multiplicity,
        status: eigenvalue.status,
        vectors,
        errors,
        balls: None,
    }
}

fn inner_product<F: ArchimedeanField>(a: &DMatrix<F>, b: &DMatrix<F>) -> F {
    let products = a.iter().zip(b).map(|(x, y)| x.conj() * y.clone());
    products.fold(F::zero(), F::add)
}

impl<F: ResidueField> SharedSpace<'_, F> {
    /// Reads each value off an entry of the proven `vector` that is a unit.
    fn on_vector(&self, vector: &[F]) -> Result<Option<JointEigenvalue<F>>> {
        let Some(unit) = vector.iter().position(|x| x.valuation() == Some(0)) else {
            return Ok(None);
        };
        let mut values = Vec::new();
        for matrix in &self.family.matrices {
            let mut image = F::zero();
            for (j, x) in vector.iter().enumerate() {
                image = image + matrix[(unit, j)].clone() * x.clone();
            }
            values.push(image / vector[unit].clone());
        }
        let vectors = DMatrix::from_column_slice(vector.len(), 1, vector);
        Ok(Some(point(self.eigenvalue, values, vectors, None)))
    }

    /// Finds each matrix's eigenvalues on the subspace, as the solver does for a cluster.
    fn on_subspace(&self) -> Result<Option<JointEigenvalue<F>>> {
        let Family { field, digits, .. } = self.family;
        let multiplicity = self.eigenvalue.multiplicity;
        let centre = self.eigenvalue.value.with_precision(field, *digits);
        let mut family = vec![minus_scalar(self.combination, &centre)];
        family.extend(self.family.matrices.iter().cloned());
        let values = match precompiled_with_residues!(F, cluster_point(family, multiplicity)) {
            Ok(Some(values)) => values,
            Err(error) if error.kind() != ErrorKind::Precision => return Err(error),
            _ => return Ok(None),
        };

        let n = self.combination.nrows();
        let mut stack = DMatrix::zeros(values.len() * n, n);
        for (i, (matrix, value)) in self.family.matrices.iter().zip(&values).enumerate() {
            let shifted = minus_scalar(matrix, value);
            stack.rows_mut(i * n, n).copy_from(&shifted);
        }
        let kernel = Nullspace::new(&stack)?;
        // The digits of the stack, less those of its last pivot, hold for the true vectors.
        let known = stack.iter().filter_map(F::precision).min().unwrap_or(0);
        let proven = known + kernel.gap.min(0.0) as i64;
        if multiplicity == 1 && (kernel.basis.ncols() != 1 || proven < 1) {
            return Ok(None);
        }
        let vectors = kernel.basis.map(|x| x.truncated(field, proven.max(1)));
        Ok(Some(point(self.eigenvalue, values, vectors, None)))
    }
}
