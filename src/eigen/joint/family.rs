//! Matrices that are checked to commute, and their linear combinations.

use nalgebra::DMatrix;

use crate::error::{Error, ErrorKind, Result};
use crate::field::{FieldExt, FinitePrecisionField, Geometry};
use crate::kernel::Frame;
use crate::linalg::{lifted, multiply};
use crate::options::Options;
use crate::random::Rng;

/// The random digits of a weight. More would hardly separate two eigenvalues more often.
const RANDOM_DIGITS: i64 = 32;

/// The order of matrices of these `shapes`, which must all be square and the same.
pub fn common_order(shapes: impl Iterator<Item = (usize, usize)>) -> Result<usize> {
    let shapes: Vec<_> = shapes.collect();
    let Some(&(n, _)) = shapes.first() else {
        return ErrorKind::Shape.refuse("joint eigenvalues need at least one matrix");
    };
    let Some(index) = shapes.iter().position(|&shape| shape != (n, n)) else {
        return Ok(n);
    };
    let (rows, cols) = shapes[index];
    ErrorKind::Shape.refuse(match index {
        0 => format!("an eigenproblem needs a square matrix, and this one is {rows} by {cols}"),
        _ => format!(
            "matrix 1 is {n} by {n}, but matrix {} is {rows} by {cols}",
            index + 1
        ),
    })
}

/// The refusal of the matrices that have these indices.
pub fn not_commuting(i: usize, j: usize) -> Error {
    ErrorKind::Shape.because(format!("matrices {} and {} do not commute", i + 1, j + 1))
}

/// Square matrices of one order that commute, as far as their digits tell.
pub struct Family<F: FinitePrecisionField> {
    pub field: F::Context,
    /// Each scaled so that all have the same absolute error, and the most precise has norm 1.
    pub matrices: Vec<DMatrix<F>>,
    /// The power of π that was taken out of each.
    pub exponents: Vec<i64>,
    /// Their absolute precision.
    pub digits: i64,
    /// In floats, the bits by which their commutators exceed the rounding.
    pub lost_bits: f64,
}

impl<F: FinitePrecisionField> Family<F> {
    pub fn new(matrices: Vec<DMatrix<F>>, options: &Options) -> Result<Self> {
        // An identity of exact constants names no field, so it takes that of another matrix.
        let names_field = |a: &&DMatrix<F>| a.iter().any(|x| x.context().is_some());
        let witness = matrices.iter().find(names_field).unwrap_or(&matrices[0]);
        let mut frames = Vec::new();
        for matrix in &matrices {
            let [frame, _] = Frame::pair(matrix.as_slice(), witness.as_slice())?;
            frames.push(frame);
        }
        let field = frames[0].field.clone();
        // Matrices of zeros have no norm to be scaled to.
        let has_norm = matrices.iter().flatten().any(F::is_nonzero);
        let digits_of = |frame: &Frame<F>| {
            if has_norm {
                frame.digits()
            } else {
                frame.unit().precision
            }
        };
        let digits = frames.iter().map(digits_of).max().unwrap_or(0);

        let mut family = Self {
            field: field.clone(),
            matrices: Vec::new(),
            exponents: Vec::new(),
            digits,
            lost_bits: 0.0,
        };
        for (matrix, frame) in matrices.iter().zip(&frames) {
            let exponent =
                F::Geometry::exponent_for_common_error(frame.exponent, frame.precision, digits);
            let flat = lifted(matrix, &field, frame.precision);
            let scaled = flat.map(|x| x.scaled(&field, -exponent));
            family.matrices.push(scaled);
            family.exponents.push(exponent);
        }
        family.lost_bits = family.require_commuting(options)?;
        Ok(family)
    }

    /// Refuses a commutator that can be told from zero or, in floats, that leaves under half of
    /// the bits. Returns the bits that the largest takes.
    fn require_commuting(&self, options: &Options) -> Result<f64> {
        let count = self.matrices.len();
        let rounding = F::Geometry::rounding(&self.field);
        let mut lost_bits = 0.0_f64;
        for (j, b) in self.matrices.iter().enumerate() {
            options.report("commutators", j, Some(count))?;
            for (i, a) in self.matrices[..j].iter().enumerate() {
                let commutator = multiply(a, b)?.zip_map(&multiply(b, a)?, |x, y| x - y);
                let size = F::Geometry::largest_size(commutator.as_slice());
                if size > rounding / 2.0 {
                    return Err(not_commuting(i, j));
                }
                if size > rounding {
                    lost_bits = lost_bits.max(size - rounding);
                }
            }
        }
        Ok(lost_bits)
    }

    /// Σ wᵢ·Aᵢ, for random weights of norm at most 1. They are real, so that it is Hermitian if the
    /// matrices are.
    pub fn combination(&self, rng: &mut Rng) -> DMatrix<F> {
        let field = F::Geometry::field_at(&self.field, self.digits);
        if let [only] = &self.matrices[..] {
            return only.clone();
        }
        let n = self.matrices[0].nrows();
        let mut sum = DMatrix::zeros(n, n);
        for matrix in &self.matrices {
            let weight = F::Geometry::random(&field, self.digits.min(RANDOM_DIGITS), rng);
            let weight = weight.at(&field, self.digits);
            sum.zip_apply(matrix, |x: &mut F, y| *x = x.clone() + weight.clone() * y);
        }
        lifted(&sum, &field, self.digits)
    }
}
