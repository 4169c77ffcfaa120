//! The q-th roots of a point in characteristic p, and their field.
//!
//! A local field is k((π)), and its one purely inseparable extension of degree d is k((π^(1/d))).
//! The q-th root of Σ cᵢ·πⁱ is Σ cᵢ^(1/q)·π^(i/q), so the exponents that occur tell d.

use dashu_base::Gcd;
use num_traits::Zero;

use crate::error::Result;
use crate::factor::FiniteResidues;
use crate::field::{Field, Valuation};
use crate::numbers::frobenius::{PowerTerm, lift_to, power_terms};
use crate::scalars::{Eisenstein, Local, Ramified};

/// A point whose q-th power was given.
pub struct Roots<U: FiniteResidues> {
    pub field: Eisenstein<U>,
    pub point: Vec<Ramified<U>>,
    /// The degree of its field over that of the powers, as far as their digits show.
    pub degree: usize,
    /// The place of the first digit that needs all of that degree, if it is above 1.
    pub first_new_digit: Option<i64>,
}

/// The q-th roots of some balls, q a power of the characteristic.
pub fn roots<U: FiniteResidues>(
    field: &Eisenstein<U>,
    powers: &[Ramified<U>],
    q: u64,
) -> Result<Roots<U>> {
    let terms = |x| power_terms(field, x, q).expect("a finite field is perfect");
    let expansions: Vec<Vec<PowerTerm<Ramified<U>>>> = powers.iter().map(terms).collect();
    let mut step = q;
    for term in expansions.iter().flatten() {
        step = step.gcd(term.exponent.unsigned_abs());
    }
    let degree = (q / step) as usize;
    let extension = adjoin_root_of_uniformizer(field, degree)?;

    let step = step as i64;
    let places = expansions.iter().flatten().map(|term| term.exponent / step);
    let characteristic = field.characteristic() as i64;
    let first_new_digit = places
        .filter(|place| degree > 1 && place % characteristic != 0)
        .min();

    let mut point = Vec::new();
    for (power, terms) in powers.iter().zip(expansions) {
        let mut root = Ramified::<U>::zero();
        let Some(precision) = power.precision() else {
            point.push(root);
            continue;
        };
        let digits = precision.div_euclid(step);
        for term in terms {
            let exponent = term.exponent / step;
            let constant: Ramified<U> = lift_to(&extension, &term.root, digits - exponent);
            root += constant.shifted(&extension, exponent);
        }
        point.push(root.with_precision(&extension, digits));
    }
    Ok(Roots {
        field: extension,
        point,
        degree,
        first_new_digit,
    })
}

/// The field of π^(1/`degree`), which is a root of E(x^`degree`).
fn adjoin_root_of_uniformizer<U: FiniteResidues>(
    field: &Eisenstein<U>,
    degree: usize,
) -> Result<Eisenstein<U>> {
    if degree == 1 {
        return Ok(field.clone());
    }
    let mut lower = vec![Local::<U>::zero(); field.degree() * degree];
    for (k, c) in field.coefficients().into_iter().enumerate() {
        lower[k * degree] = c;
    }
    let digits = Ramified::<U>::field_precision(field) * degree as i64;
    Eisenstein::from_coefficients(&field.base(), &lower, digits)
}
