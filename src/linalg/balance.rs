//! Diagonal scaling, which makes a matrix closer to normal and costs no digit.

use nalgebra::DMatrix;

use crate::field::{FieldExt, FinitePrecisionField};

/// The exponents e that give the matrix of the aᵢⱼ·π^(eⱼ − eᵢ) rows and columns of like size, by
/// Osborne's iteration. Its eigenvectors, each entry times π^eᵢ, are those of `a`.
fn osborne_exponents<F: FinitePrecisionField>(a: &DMatrix<F>) -> Vec<i64> {
    let n = a.nrows();
    // A ball around zero counts with its radius, so that scaling does not blow it up.
    let columns = a.map(|x| {
        x.digits()
            .map_or(x.size(), |digits| x.size().max(-digits as f64)) as f32
    });
    let (rows, mut exponents) = (columns.transpose(), vec![0f32; n]);
    let largest = |line: &[f32], exponents: &[f32], sign: f32| {
        let shifted = line
            .iter()
            .zip(exponents)
            .map(|(size, exponent)| size + sign * exponent);
        shifted.fold(
            f32::NEG_INFINITY,
            |best, size| if size > best { size } else { best },
        )
    };
    for _ in 0..32 {
        let mut settled = true;
        for i in 0..n {
            let column = largest(&columns.as_slice()[i * n..][..n], &exponents, 1.0) - exponents[i];
            let row = largest(&rows.as_slice()[i * n..][..n], &exponents, -1.0) + exponents[i];
            let step = ((column - row) / 2.0).trunc();
            if step.is_finite() && step != 0.0 {
                (exponents[i], settled) = (exponents[i] + step, false);
            }
        }
        if settled {
            break;
        }
    }
    exponents
        .into_iter()
        .map(|exponent| exponent as i64)
        .collect()
}

/// The matrix of the aᵢⱼ·π^(eⱼ − eᵢ).
pub fn balanced<F: FinitePrecisionField>(
    mut a: DMatrix<F>,
    field: &F::Context,
    exponents: &[i64],
) -> DMatrix<F> {
    for (mut column, across) in a.column_iter_mut().zip(exponents) {
        column
            .iter_mut()
            .zip(exponents)
            .filter(|(_, down)| *down != across)
            .for_each(|(x, down)| *x = x.scaled(field, across - down));
    }
    a
}

/// The balanced matrix and its exponents. An integral one is left as it is: it loses no digit.
pub fn balance<F: FinitePrecisionField>(
    a: DMatrix<F>,
    field: &F::Context,
) -> (DMatrix<F>, Vec<i64>) {
    let exponents = if F::ULTRAMETRIC && a.iter().all(|x| x.size() <= 0.0) {
        vec![0; a.nrows()]
    } else {
        osborne_exponents(&a)
    };
    (balanced(a, field, &exponents), exponents)
}
