//! Diagonal scaling, which makes a matrix closer to normal and costs no digit.

use nalgebra::DMatrix;

use crate::field::{FieldExt, FinitePrecisionField, Geometry};
use crate::kernel::NEGLIGIBLE;
use crate::lists::Listed;

/// The iteration need not settle: each sweep only makes a good scaling better.
const SWEEPS: usize = 32;

/// The exponents e that give the matrix of the aᵢⱼ·π^(eⱼ − eᵢ) rows and columns of like size, by
/// Osborne's iteration. Its eigenvectors, each entry times π^eᵢ, are those of A, which is
/// given by the `sizes` of its entries.
fn osborne_exponents(sizes: &DMatrix<f32>) -> Vec<i64> {
    let n = sizes.nrows();
    let rows = sizes.transpose();
    let mut exponents = vec![0f32; n];
    for _ in 0..SWEEPS {
        let mut settled = true;
        for i in 0..n {
            let column = largest(&sizes.as_slice()[i * n..][..n], &exponents, 1.0) - exponents[i];
            let row = largest(&rows.as_slice()[i * n..][..n], &exponents, -1.0) + exponents[i];
            let step = ((column - row) / 2.0).trunc();
            if step.is_finite() && step != 0.0 {
                exponents[i] += step;
                settled = false;
            }
        }
        if settled {
            break;
        }
    }
    exponents
        .into_iter()
        .map(|exponent| exponent as i64)
        .listed()
}

/// The largest size in a row or column, once each is moved by ± its exponent.
fn largest(line: &[f32], exponents: &[f32], sign: f32) -> f32 {
    let moved = line
        .iter()
        .zip(exponents)
        .map(|(size, exponent)| size + sign * exponent);
    moved.fold(
        f32::NEG_INFINITY,
        |best, size| if size > best { size } else { best },
    )
}

/// A ball around zero counts with its radius, so that scaling does not blow it up.
fn size_or_radius<F: FinitePrecisionField>(x: F) -> f32 {
    let radius = x
        .digits()
        .map_or(f64::NEG_INFINITY, |digits| -digits as f64);
    x.size().max(radius) as f32
}

/// The matrix of the aᵢⱼ·π^(eⱼ − eᵢ).
pub fn balanced<F: FinitePrecisionField>(
    mut a: DMatrix<F>,
    field: &F::Context,
    exponents: &[i64],
) -> DMatrix<F> {
    for (mut column, across) in a.column_iter_mut().zip(exponents) {
        for (x, down) in column.iter_mut().zip(exponents) {
            if down != across {
                *x = x.scaled(field, across - down);
            }
        }
    }
    a
}

/// The balanced matrix and its exponents. An integral one is left as it is: it loses no digit.
pub fn balance<F: FinitePrecisionField>(
    a: DMatrix<F>,
    field: &F::Context,
) -> (DMatrix<F>, Vec<i64>) {
    let exponents = if a.iter().all(F::Geometry::is_integral) {
        vec![0; a.nrows()]
    } else {
        osborne_exponents(&a.map(size_or_radius))
    };
    (balanced(a, field, &exponents), exponents)
}

/// The exponents of the largest entry of each row and then, once the rows are scaled by those, of
/// each column.
pub fn equilibration<F: FinitePrecisionField>(a: &DMatrix<F>) -> (Vec<i64>, Vec<i64>) {
    let sizes = a.map(|x| x.size());
    let mut rows = Vec::new();
    for row in sizes.row_iter() {
        rows.push(whole(row.max()));
    }
    let mut columns = Vec::new();
    for column in sizes.column_iter() {
        let scaled = column.iter().zip(&rows).map(|(x, &row)| x - row as f64);
        columns.push(whole(scaled.fold(NEGLIGIBLE, f64::max)));
    }
    (rows, columns)
}

/// A size as an exponent, which for zero is 0.
pub fn whole(size: f64) -> i64 {
    if size.is_finite() { size as i64 } else { 0 }
}
