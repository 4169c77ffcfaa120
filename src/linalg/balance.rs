//! A diagonal similarity, which makes a matrix closer to normal and costs no digit.

use nalgebra::DMatrix;

use crate::field::{FieldExt, FinitePrecisionField, Geometry};
use crate::lists::Listed;

/// The iteration need not settle: each sweep only makes a good scaling better.
const SWEEPS: usize = 32;

/// Exponents that differ by no more than this are not worth a change of basis.
const FEW_BITS: i64 = 3;

/// The exponents e that give the matrix of the aᵢⱼ·π^(eⱼ − eᵢ) rows and columns of like size, by
/// Osborne's iteration. Its eigenvectors, each entry times π^eᵢ, are those of A, which is
/// given by the `sizes` of its entries.
pub fn osborne_exponents(sizes: &DMatrix<f32>) -> Vec<i64> {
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
pub fn size_or_radius<F: FinitePrecisionField>(x: &F) -> f64 {
    let radius = x
        .digits()
        .map_or(f64::NEG_INFINITY, |digits| -digits as f64);
    x.size().max(radius)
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
        osborne_exponents(&a.map(|x| size_or_radius(&x) as f32))
    };
    (balanced(a, field, &exponents), exponents)
}

/// The same for floats, unless it would change little. It can make the residuals of vectors larger.
pub fn balance_if_worthwhile<F: FinitePrecisionField>(
    a: &DMatrix<F>,
    field: &F::Context,
) -> Option<(DMatrix<F>, Vec<i64>)> {
    let exponents = osborne_exponents(&a.map(|x| x.size() as f32));
    let spread = exponents.iter().max()? - exponents.iter().min()?;
    (spread > FEW_BITS).then(|| (balanced(a.clone(), field, &exponents), exponents))
}
