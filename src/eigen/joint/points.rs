//! The joint eigenvalues that one linear combination gives.

use nalgebra::DMatrix;

use super::JointEigenvalue;
use super::family::Family;
use crate::eigen::spectrum::{Eigen, Eigenvalue};
use crate::error::{ErrorKind, Result};
use crate::field::{
    ArchimedeanField, Branches, FieldExt, FinitePrecisionField, Geometry, Norm, ResidueField,
    precompiled, precompiled_with_residues,
};
use crate::linalg::{Nullspace, minus_scalar, multiply, vector_norm};
use crate::options::Options;

/// In floats, errors within so many bits of the rounding are not worth another combination.
const FEW_BITS: f64 = 12.0;

/// The joint eigenvalues in the field, and how well they are known.
pub struct Points<F: FinitePrecisionField> {
    pub list: Vec<JointEigenvalue<F>>,
    /// The digits or bits that the worst value has lost.
    loss: f64,
}

impl<F: FinitePrecisionField> Points<F> {
    /// How many eigenvalues are not told from another.
    fn repeats(&self) -> usize {
        self.list.iter().map(|point| point.multiplicity - 1).sum()
    }

    pub fn beats(&self, other: &Self) -> bool {
        (self.repeats(), self.loss) < (other.repeats(), other.loss)
    }

    pub fn suffices(&self) -> bool {
        self.loss <= F::Geometry::tolerated_loss(FEW_BITS)
    }
}

/// `None` if the `combination` leaves some eigenvalue in the field without a point.
pub fn of<F: FinitePrecisionField>(
    family: &Family<F>,
    combination: &DMatrix<F>,
    options: &Options,
) -> Result<Option<Points<F>>> {
    let eigen = precompiled!(F, eigen(combination, family.lost_bits, options))?;
    let mut points = Points {
        list: Vec::new(),
        loss: 0.0,
    };
    for (index, eigenvalue) in eigen.eigenvalues.iter().enumerate() {
        options.report("joint eigenvalues", index, Some(eigen.eigenvalues.len()))?;
        let component = SharedSpace {
            family,
            combination,
            eigenvalue,
            vectors: vectors_of(&eigen, index),
        };
        let Some(mut point) = F::Geometry::branch(component)? else {
            return Ok(None);
        };
        points.loss = points.loss.max(loss(family, &point));
        restore_scale(family, &mut point);
        points.list.push(point);
    }
    Ok(Some(points))
}

/// The vectors of the pairs of one eigenvalue, as columns.
fn vectors_of<F: FinitePrecisionField>(eigen: &Eigen<F>, owner: usize) -> DMatrix<F> {
    let pairs = eigen.pairs.iter().filter(|pair| pair.owner == owner);
    let entries: Vec<_> = pairs.flat_map(|pair| &pair.vector).cloned().collect();
    DMatrix::from_vec(eigen.order, entries.len() / eigen.order, entries)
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
        let rounding = F::epsilon(&self.family.field) * Norm::from_log2(self.family.lost_bits);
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
        Ok(Some(JointEigenvalue {
            values,
            multiplicity: self.eigenvalue.multiplicity,
            vectors: v,
            errors: Some(errors),
        }))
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
        Ok(Some(JointEigenvalue {
            values,
            multiplicity: 1,
            vectors: DMatrix::from_column_slice(vector.len(), 1, vector),
            errors: None,
        }))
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
        Ok(Some(JointEigenvalue {
            values,
            multiplicity,
            vectors,
            errors: None,
        }))
    }
}
