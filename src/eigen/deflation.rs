//! Power and inverse iteration over C in their classical meaning: one eigenvector at a time, each
//! split off by a reflection before the next is sought.

use super::inverse::{rayleigh_iteration, rayleigh_quotient};
use crate::error::{ErrorKind, Result};
use crate::field::{Cx, FloatField};
use crate::kernel::{Arithmetic, Mat, NEGLIGIBLE, Plain};
use crate::linalg::{Isometries, Reduction};
use crate::options::{Method, Options};

/// All the eigenvalues of `a`, whose largest entry is about 1.
pub fn by_deflation<T: FloatField>(
    ring: &Plain<Cx<T>>,
    a: &Mat<Cx<T>>,
    options: &Options,
) -> Result<Vec<Cx<T>>> {
    let (mut rest, mut values, mut rng) = (a.clone(), Vec::new(), options.rng());
    let tolerance = ring.rounding() + (a.rows as f64).log2() + 6.0;
    while rest.rows > 1 {
        options.report("eigenvalues", values.len(), Some(a.rows))?;
        // A shift off the real line leaves no two eigenvalues equally near or far.
        let attempt = |_| {
            let shift = Cx::from_f64(
                &ring.field.0,
                Cx {
                    re: 2.0 * rng.fraction() - 1.0,
                    im: rng.fraction(),
                },
            );
            if options.method == Method::Power {
                return dominant_vector(ring, &rest, &shift, tolerance);
            }
            let Reduction { q, h } = Reduction::new(ring, &rest);
            let vector = rayleigh_iteration(
                ring,
                &h,
                &shift,
                f64::INFINITY,
                -ring.rounding() as usize * 2,
            )
            .ok()?
            .1;
            Some(q.apply(ring, Mat::from_column(vector)).data)
        };
        let Some(mut vector) = (0..16).find_map(attempt) else {
            return ErrorKind::NoConvergence.refuse(
                "the iteration found no eigenvector from 16 shifts; try the default method",
            );
        };
        let (mut reflection, n) = (Isometries::new(rest.rows, 1), rest.rows);
        reflection.push(ring, &mut vector);
        let similar = reflection.conjugate(ring, &rest);
        values.push(similar[(0, 0)].clone());
        rest = similar.block(1..n, 1..n).to_mat();
    }
    values.extend(rest.data);
    Ok(values)
}

/// The largest column of the first power (A − shift)^(2^k) in which that is an eigenvector.
fn dominant_vector<A: Arithmetic>(
    ring: &A,
    a: &Mat<A::Elem>,
    shift: &A::Elem,
    tolerance: f64,
) -> Option<Vec<A::Elem>> {
    let mut power = ring.minus_scalar(a, shift);
    for _ in 0..-ring.rounding() as usize + 8 {
        let (place, size) = ring.largest(&power.data);
        if size == NEGLIGIBLE {
            break;
        }
        let largest = power.data[place].clone();
        ring.divide(&mut power.data, &largest);
        let vector = power.col(place / a.rows);
        if rayleigh_quotient(ring, a, vector).1 <= tolerance {
            return Some(vector.to_vec());
        }
        power = ring.multiply(power.view(), power.view());
    }
    None
}
