//! Equilibration: a power of π, or of 2, for each row and each column. It costs no digit.
//!
//! One frame has one scale and one precision for a whole matrix. That would lose the small entries
//! of badly scaled floats, and the digits of a graded matrix.

use nalgebra::DMatrix;
use num_traits::Zero;

use super::assignment::{Assignment, Sizes, least_exponents, least_squares};
use super::balance::size_or_radius;
use crate::field::{
    ArchimedeanField, Branches, FieldExt, FinitePrecisionField, Geometry, ResidueField,
};
use crate::kernel::NEGLIGIBLE;
use crate::lists::{Arrange, Listed};

/// In floats, rows or columns whose sizes differ by no more bits than these are left as they are.
const FEW_BITS: f64 = 6.0;

/// The map from A to the matrix of the aᵢⱼ·π^(`rows`ᵢ + `columns`ⱼ).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scaling {
    pub rows: Vec<i64>,
    pub columns: Vec<i64>,
}

impl Scaling {
    pub fn none((rows, cols): (usize, usize)) -> Self {
        Self {
            rows: vec![0; rows],
            columns: vec![0; cols],
        }
    }

    /// The one that leaves no entry above 1, and a transversal of that size. Balls are then all known
    /// to as many digits as that transversal has.
    pub fn of<F: FinitePrecisionField>(a: &DMatrix<F>) -> Self {
        Self::of_system(a, &DMatrix::zeros(a.nrows(), 0))
    }

    /// The same. Where A leaves a choice, as a triangular one does, it makes the entries of B alike.
    pub fn of_system<F: FinitePrecisionField>(a: &DMatrix<F>, b: &DMatrix<F>) -> Self {
        let right = sizes(b);
        let first = assignment(&sizes(a), &right);
        let transversal = first.partners.iter().enumerate();
        let entries = transversal.filter_map(|(i, j)| Some(&a[(i, (*j)?)]));
        if a.iter().all(|x| x.digits().is_none()) {
            return first.into();
        }
        let nonzero = entries.filter(|x| x.is_nonzero());
        let significant = nonzero.filter_map(|x| Some(x.digits()? as f64 + x.size()));
        let digits = significant.reduce(f64::min).unwrap_or(1.0);
        // An entry that has fewer digits must be so much smaller.
        let bounds = a.map(|x| size_or_radius(&x).max(digits + radius(&x)));
        assignment(&bounds, &right).into()
    }

    /// The one that leaves no member of an entry above 1, whatever digits the others are left with.
    pub fn of_bounds<F: FinitePrecisionField>(a: &DMatrix<F>) -> Self {
        Self::of_sizes(&sizes(a))
    }

    /// The one that makes the radii of balls as nearly equal as they can be.
    pub fn of_radii<F: FinitePrecisionField>(a: &DMatrix<F>) -> Self {
        Self::of_sizes(&a.map(|x| radius(&x)))
    }

    fn of_sizes(sizes: &Sizes) -> Self {
        assignment(sizes, &Sizes::zeros(sizes.nrows(), 0)).into()
    }

    /// One for both A and B, after which they are alike but for a factor.
    pub fn of_pencil<F: FinitePrecisionField>(a: &DMatrix<F>, b: &DMatrix<F>) -> Self {
        let [a, b] = [a, b].map(sizes);
        let (columns, factors) = least_squares(&[&a, &b]);
        let larger = a.zip_map(&b, |x, y| (x - factors[0]).max(y - factors[1]));
        Assignment::new(&larger, columns).into()
    }

    /// With these exponents of the `rows`, the one that gives each column the size 0.
    pub fn of_columns<F: FinitePrecisionField>(a: &DMatrix<F>, rows: &[i64]) -> Self {
        let exponents = rows.iter().map(|&exponent| exponent as f64).listed();
        Self {
            rows: rows.to_vec(),
            columns: whole_numbers(&least_exponents(&sizes(a), &exponents)),
        }
    }

    /// The rows by their largest entries, and then the columns by theirs. It is quick, and as good
    /// for a dense matrix.
    pub fn of_rows_then_columns<F: FinitePrecisionField>(a: &DMatrix<F>) -> Self {
        let rows = Self::of_columns(&a.transpose(), &vec![0; a.ncols()]).columns;
        Self::of_columns(a, &rows)
    }

    /// Whether it multiplies all entries by one number.
    pub fn is_uniform(&self) -> bool {
        let is_constant = |exponents: &[i64]| exponents.iter().all(|&x| x == exponents[0]);
        is_constant(&self.rows) && is_constant(&self.columns)
    }

    /// The power of π that it multiplies a determinant by.
    pub fn total(&self) -> i64 {
        self.rows.iter().chain(&self.columns).sum()
    }

    /// What takes the inverse of a scaled matrix to that of the matrix.
    pub fn transposed(&self) -> Self {
        Self {
            rows: self.columns.clone(),
            columns: self.rows.clone(),
        }
    }

    /// What takes the X of a scaled A·X = B to that of the system. B was scaled by `right`.
    pub fn of_solution(&self, right: &Self) -> Self {
        Self {
            rows: self.columns.clone(),
            columns: right.columns.iter().map(|exponent| -exponent).collect(),
        }
    }

    pub fn inverse(&self) -> Self {
        let [rows, columns] = [&self.rows, &self.columns].map(|x| x.iter().map(|e| -e).collect());
        Self { rows, columns }
    }

    #[inline(never)]
    pub fn apply<F: FinitePrecisionField>(&self, a: &DMatrix<F>, field: &F::Context) -> DMatrix<F> {
        a.map_with_location(|i, j, x| match self.rows[i] + self.columns[j] {
            0 => x,
            exponent => x.scaled(field, exponent),
        })
    }
}

impl From<Assignment> for Scaling {
    fn from(assignment: Assignment) -> Self {
        Self {
            rows: whole_numbers(&assignment.rows),
            columns: whole_numbers(&assignment.columns),
        }
    }
}

fn whole_numbers(exponents: &[f64]) -> Vec<i64> {
    exponents.iter().map(|&exponent| exponent as i64).collect()
}

/// That of some `sizes`, from a fit that also heeds those to their `right`.
fn assignment(sizes: &Sizes, right: &Sizes) -> Assignment {
    let (rows, cols) = sizes.shape();
    let both = Sizes::from_iterator(
        rows,
        cols + right.ncols(),
        sizes.iter().chain(right).copied(),
    );
    let (mut columns, _) = least_squares(&[&both]);
    columns.truncate(cols);
    Assignment::new(sizes, columns)
}

#[inline(never)]
fn sizes<F: FinitePrecisionField>(a: &DMatrix<F>) -> Sizes {
    a.map(|x| size_or_radius(&x).floor())
}

fn radius<F: FinitePrecisionField>(x: &F) -> f64 {
    x.digits().map_or(NEGLIGIBLE, |digits| -digits as f64)
}

/// Whether one frame suits a matrix: its balls have one precision, or its rows and columns of floats
/// have like sizes.
pub fn is_even<F: FinitePrecisionField>(a: &DMatrix<F>) -> bool {
    a.is_empty() || F::Geometry::branch(Evenness(a))
}

struct Evenness<'a, F>(&'a DMatrix<F>);

impl<F: FinitePrecisionField> Branches<F> for Evenness<'_, F> {
    type Output = bool;

    fn archimedean(self) -> bool
    where
        F: ArchimedeanField,
    {
        let columns = self.0.as_slice().chunks(self.0.nrows());
        are_alike(&columns.map(F::Geometry::largest_size).listed()) && are_alike(&row_sizes(self.0))
    }

    fn ultrametric(self) -> bool
    where
        F: ResidueField,
    {
        let mut precisions = self.0.iter().filter_map(F::precision);
        let first = precisions.next();
        precisions.all(|digits| Some(digits) == first)
    }
}

/// But for those of zeros.
fn are_alike(sizes: &[f64]) -> bool {
    let largest = sizes.iter().copied().fold(NEGLIGIBLE, f64::max);
    let is_like = |&size: &f64| size == NEGLIGIBLE || size >= largest - FEW_BITS;
    sizes.iter().all(is_like)
}

fn row_sizes<F: ArchimedeanField>(a: &DMatrix<F>) -> Vec<f64> {
    let mut largest = vec![F::Real::zero(); a.nrows()];
    for column in a.as_slice().chunks(a.nrows()) {
        for (bound, x) in largest.iter_mut().zip(column) {
            let size = x.abs_sum();
            *bound = if size > *bound { size } else { bound.clone() };
        }
    }
    largest.iter().map(FieldExt::size).listed()
}

/// The rows of a matrix that is not empty, largest first, unless they are alike. With that order and
/// with pivoting, reflections keep the digits of the small rows: Cox and Higham, *Stability of
/// Householder QR factorization for weighted least squares problems*.
pub fn heavy_rows_first<F: FinitePrecisionField>(a: &DMatrix<F>) -> Option<Vec<usize>> {
    let sizes = F::Geometry::branch(Weights(a));
    let mut rows = (0..a.nrows()).listed();
    (!are_alike(&sizes)).then(|| {
        rows.arrange_by(|&i, &j| sizes[j].total_cmp(&sizes[i]));
        rows
    })
}

struct Weights<'a, F>(&'a DMatrix<F>);

impl<F: FinitePrecisionField> Branches<F> for Weights<'_, F> {
    type Output = Vec<f64>;

    fn archimedean(self) -> Vec<f64>
    where
        F: ArchimedeanField,
    {
        row_sizes(self.0)
    }

    /// A Gauss transform brings the largest entry up by itself.
    fn ultrametric(self) -> Vec<f64> {
        Vec::new()
    }
}
