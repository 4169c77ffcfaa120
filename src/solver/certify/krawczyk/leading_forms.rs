//! The proof that no member of approximate equations has a solution at infinity.
//!
//! The leading forms vanish only at the origin if their multiples span all forms of some degree,
//! and then they do at Macaulay's bound. Their matrix M has full rank for every member if
//! ‖I − M·R‖ < 1 for some R.

use nalgebra::DMatrix;
use num_complex::Complex;
use num_traits::{One, Zero};

use crate::enclosure::ball::{ComplexBall, ExactComplex, Radius};
use crate::field::{Cx, Norm};
use crate::linalg::flat_solution;
use crate::poly::{Monomial, Sparse};
use crate::scalars::Reals;

/// With more monomials up to Macaulay's bound, the proof would cost more than the solutions did.
const MOST_MONOMIALS: f64 = 1000.0;

/// Its entries, each with its row.
type Column = Vec<(usize, ComplexBall<f64>)>;

/// For as many equations as unknowns. `false` says only that it could not be shown.
pub fn vanish_only_at_origin(centres: &[Sparse<ExactComplex>], radii: &[Sparse<Norm>]) -> bool {
    let Some((rows, columns)) = multiples(centres, radii) else {
        return false;
    };
    let mut midpoints = DMatrix::<Complex<f64>>::zeros(rows, columns.len());
    for (j, column) in columns.iter().enumerate() {
        for (i, ball) in column {
            midpoints[(*i, j)] = Complex::new(ball.midpoint.re, ball.midpoint.im);
        }
    }
    let Ok(right_inverse) = flat_solution(&midpoints, &DMatrix::identity(rows, rows), None) else {
        return false;
    };
    (0..rows).all(|k| {
        let mut defects = vec![ComplexBall::zero(); rows];
        defects[k] = -ComplexBall::one();
        for (column, &Complex { re, im }) in columns.iter().zip(&right_inverse.x().column(k)) {
            for (i, ball) in column {
                let product = ball.clone() * ComplexBall::point(Cx { re, im });
                defects[*i] = defects[*i].clone() + product;
            }
        }
        let sizes = defects.iter().map(ComplexBall::upper_bound);
        sizes.fold(Norm::ZERO, Radius::sum) < Norm::ONE
    })
}

/// The number of rows of M, and its columns.
fn multiples(
    centres: &[Sparse<ExactComplex>],
    radii: &[Sparse<Norm>],
) -> Option<(usize, Vec<Column>)> {
    let variables = centres.len();
    let degrees: usize = centres.iter().map(Sparse::degree).sum();
    let bound = (degrees + 1).checked_sub(variables)?;
    if variables > 1 && Monomial::count_up_to(variables, bound) > MOST_MONOMIALS {
        return None;
    }
    let monomials = Monomial::up_to(variables, bound);
    let rows = &monomials[monomials.partition_point(|m| m.degree() < bound)..];

    let mut columns = Vec::new();
    for (f, radii) in centres.iter().zip(radii) {
        let form = leading_form(f, radii, variables)?;
        for multiplier in monomials
            .iter()
            .filter(|m| m.degree() + f.degree() == bound)
        {
            let mut column = Vec::new();
            for (monomial, ball) in &form {
                let row = rows.binary_search(&monomial.times(multiplier)).ok()?;
                column.push((row, ball.clone()));
            }
            columns.push(column);
        }
    }
    Some((rows.len(), columns))
}

/// In the first so many `variables`, and scaled so that its largest coefficient is about 1.
fn leading_form(
    f: &Sparse<ExactComplex>,
    radii: &Sparse<Norm>,
    variables: usize,
) -> Option<Vec<(Monomial, ComplexBall<f64>)>> {
    let mut form = Vec::new();
    let mut largest = Norm::ZERO;
    for ((monomial, c), &radius) in f.0.iter().zip(radii.coefficients()) {
        if monomial.degree() == f.degree() {
            let ball = ComplexBall::enclosing(&Reals, &c.near(f64::MANTISSA_DIGITS))?;
            let ball = ball.widened(radius);
            largest = largest.max(ball.upper_bound());
            form.push((Monomial(monomial.0[..variables].into()), ball));
        }
    }
    let scale = ComplexBall::point(Cx::real((Norm::ONE / largest).to_f64()));
    for (_, ball) in &mut form {
        *ball = ball.clone() * scale.clone();
    }
    Some(form)
}
