//! All the roots of a polynomial over C, by Aberth's iteration.

use num_traits::{One, Zero};

use crate::error::{ErrorKind, Result};
use crate::field::{Cx, Field, FinitePrecisionField, FloatField, Norm};

/// The roots of the monic `f`, each as good as the rounding of its value allows.
pub fn complex_roots<T: FloatField>(reals: &T::Context, f: &[Cx<T>]) -> Result<Vec<Cx<T>>> {
    let degree = f.len() - 1;
    let epsilon = reals.epsilon().times_two_to(2);
    let bound = (0..degree)
        .map(|i| f[i].norm().log(2.0) / (degree - i) as f64)
        .fold(-50.0, f64::max)
        .exp2();
    let start = |k: usize| {
        let (sin, cos) = (std::f64::consts::TAU * k as f64 / degree as f64 + 0.7).sin_cos();
        Cx::from_f64(
            reals,
            Cx {
                re: bound * cos,
                im: bound * sin,
            },
        )
    };
    let mut roots: Vec<_> = (0..degree).map(start).collect();
    for _ in 0..20 * (degree + T::significant_bits(reals) as usize) {
        let mut settled = true;
        for k in 0..degree {
            let z = roots[k].clone();
            let mut value = Cx::zero();
            let mut slope = Cx::zero();
            let mut magnitude = Norm::ZERO;
            for c in f.iter().rev() {
                slope = slope * z.clone() + value.clone();
                value = value * z.clone() + c.clone();
                magnitude = (magnitude * z.norm()).max(c.norm());
            }
            // The floor stops a multiple root at zero, whose terms shrink with it.
            if value.norm() > epsilon * Norm::new(degree as f64) * magnitude
                && z.norm() > epsilon * Norm::new(bound)
            {
                let others = roots.iter().filter(|other| **other != z);
                let repulsion = others.fold(Cx::zero(), |sum, other| {
                    sum + Cx::one() / (z.clone() - other.clone())
                });
                roots[k] = z - value.clone() / (slope - value * repulsion);
                settled = false;
            }
        }
        if settled {
            return Ok(roots);
        }
    }
    ErrorKind::NoConvergence.refuse(
        "the roots of the characteristic polynomial did not converge; try the default method",
    )
}
