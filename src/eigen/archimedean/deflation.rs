//! Power and inverse iteration over C in their classical meaning: one eigenvector at a time, each
//! split off by a reflection before the next is sought.

use crate::eigen::inverse::{null_vector, rayleigh_iteration, rayleigh_quotient};
use crate::error::{ErrorKind, Result};
use crate::field::{ArchimedeanField, Cx, FloatField};
use crate::kernel::{Arithmetic, Mat, NEGLIGIBLE, Plain};
use crate::linalg::{Isometries, Reduction};
use crate::options::Options;

/// Nearly every shift serves, so that a matrix that defeats this many defeats the method.
const SHIFTS: usize = 16;

/// The squares of a matrix round more than one product does, by about so many bits.
const RESIDUAL_SLACK_BITS: f64 = 6.0;

/// Each squaring doubles the gap between two norms, from one rounding error up. These come on top.
const SPARE_SQUARINGS: usize = 8;

/// At a defective eigenvalue, Rayleigh quotient iteration takes up to so many steps for a bit.
const STEPS_FOR_A_BIT: usize = 2;

/// Seeks an eigenvector of a matrix from a shift.
pub type Iteration<T> = fn(&Plain<Cx<T>>, &Mat<Cx<T>>, &Cx<T>) -> Option<Vec<Cx<T>>>;

/// All the eigenvalues of `a`, whose largest entry is about 1.
pub fn by_deflation<F: ArchimedeanField>(
    ring: &Plain<F>,
    a: &Mat<F>,
    iteration: Iteration<F::Real>,
    options: &Options,
) -> Result<Vec<Cx<F::Real>>> {
    let complexes = Plain::new(&Cx::<F::Real>::field(&F::reals(&ring.field)));
    deflate(&complexes, a.map(F::parts), iteration, options)
}

fn deflate<T: FloatField>(
    ring: &Plain<Cx<T>>,
    mut a: Mat<Cx<T>>,
    iteration: Iteration<T>,
    options: &Options,
) -> Result<Vec<Cx<T>>> {
    let order = a.rows;
    let mut rng = options.rng();
    let mut values = Vec::new();
    for n in (2..=order).rev() {
        options.report("eigenvalues", values.len(), Some(order))?;
        // A shift off the real line leaves no two eigenvalues equally near or far.
        let mut shifts = (0..SHIFTS).map(|_| {
            let re = 2.0 * rng.fraction() - 1.0;
            let im = rng.fraction();
            Cx::from_f64(&ring.field.0, Cx { re, im })
        });
        let Some(mut vector) = shifts.find_map(|shift| iteration(ring, &a, &shift)) else {
            return ErrorKind::NoConvergence.refuse(format!(
                "the iteration found no eigenvector from {SHIFTS} shifts; try the default method"
            ));
        };
        let mut reflection = Isometries::new(n, 1);
        reflection.push(ring, &mut vector);
        let similar = reflection.conjugate(ring, &a);
        values.push(similar[(0, 0)].clone());
        a = similar.block(1..n, 1..n).to_mat();
    }
    values.push(a[(0, 0)].clone());
    Ok(values)
}

/// The largest column of the first power (A − shift)^(2^k) in which that is an eigenvector.
///
/// At a defective eigenvalue the squares cancel, and their rounding takes over before any column is
/// that good. Inverse iteration then goes on from the best value that they reached.
pub fn power_iteration<T: FloatField>(
    ring: &Plain<Cx<T>>,
    a: &Mat<Cx<T>>,
    shift: &Cx<T>,
) -> Option<Vec<Cx<T>>> {
    let tolerance = ring.rounding() + (a.rows as f64).log2() + RESIDUAL_SLACK_BITS;
    let max_squarings = -ring.rounding() as usize + SPARE_SQUARINGS;
    // In the k-th square of a Jordan block, each diagonal is about k bits below the next. An entry
    // further down than all of them plays no part.
    let least_size = -((a.rows * max_squarings) as f64);

    let mut best_value = shift.clone();
    let mut best_residual = f64::INFINITY;
    let mut power = ring.minus_scalar(a, shift);
    for _ in 0..max_squarings {
        let (place, size) = ring.largest(&power.data);
        if size == NEGLIGIBLE {
            break;
        }
        let largest = power.data[place].clone();
        ring.divide(&mut power.data, &largest);
        // A float that never underflows would double its exponent with each square, past any bound.
        for entry in &mut power.data {
            if ring.size(entry) < least_size {
                *entry = ring.zero();
            }
        }

        let vector = power.col(place / a.rows);
        let (value, residual) = rayleigh_quotient(ring, a, vector);
        if residual <= tolerance {
            return Some(vector.to_vec());
        }
        if residual < best_residual {
            best_value = value;
            best_residual = residual;
        }
        power = ring.multiply(power.view(), power.view());
    }
    inverse_iteration(ring, a, &best_value)
}

/// Rayleigh quotient iteration on the Hessenberg form.
pub fn inverse_iteration<T: FloatField>(
    ring: &Plain<Cx<T>>,
    a: &Mat<Cx<T>>,
    shift: &Cx<T>,
) -> Option<Vec<Cx<T>>> {
    let bits = -ring.rounding() as usize;
    let Reduction { q, h } = Reduction::new(ring, a);
    let start = null_vector(ring, &h, shift, f64::INFINITY, 1).vector;
    let (_, vector) = rayleigh_iteration(ring, &h, start, STEPS_FOR_A_BIT * bits).ok()?;
    Some(q.apply(ring, Mat::from_column(vector)).data)
}
