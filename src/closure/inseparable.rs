//! The q-th roots of a point in characteristic p, and their field.
//!
//! A local field is k((π)), and its one purely inseparable extension of degree d is k((π^(1/d))).
//! The q-th root of Σ cᵢ·πⁱ is Σ cᵢ^(1/q)·π^(i/q), so the exponents that occur tell d.

use dashu_base::Gcd;
use num_traits::Zero;

use crate::error::Result;
use crate::factor::FiniteResidues;
use crate::field::{Field, ResidueField, Valuation};
use crate::fields::{Eisenstein, Local, Ramified};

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
    let expansions: Vec<_> = powers.iter().map(|x| terms(field, x)).collect();
    let mut step = q;
    for (exponent, _) in expansions.iter().flatten() {
        step = step.gcd(exponent.unsigned_abs());
    }
    let degree = (q / step) as usize;
    let extension = adjoin_root_of_uniformizer(field, degree)?;

    let step = step as i64;
    let places = expansions
        .iter()
        .flatten()
        .map(|(exponent, _)| exponent / step);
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
        for (exponent, residue) in terms {
            let residue = residue_root::<Ramified<U>>(field, &residue, q);
            root += term::<Ramified<U>>(&extension, &residue, exponent / step, digits);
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

/// The exponents and the coefficients of a series in π. The lift of a residue is a constant.
fn terms<F: ResidueField>(field: &F::Context, x: &F) -> Vec<(i64, F::Residue)> {
    let mut terms = Vec::new();
    let mut rest = x.clone();
    while let (Some(exponent), Some(digits)) = (rest.valuation(), rest.precision()) {
        let leading = rest.shifted(field, -exponent).residue(field);
        let leading = leading.expect("a unit has a residue");
        rest = rest - term(field, &leading, exponent, digits);
        terms.push((exponent, leading));
    }
    terms
}

/// c·π^`exponent`, to at least so many `digits`.
fn term<F: ResidueField>(field: &F::Context, c: &F::Residue, exponent: i64, digits: i64) -> F {
    let field = F::field_with_precision(field, (digits - exponent).max(1));
    F::lift(&field, c).shifted(&field, exponent)
}

fn residue_root<F: ResidueField>(field: &F::Context, c: &F::Residue, q: u64) -> F::Residue {
    let residue = |x: F| x.residue(field).expect("a constant has a residue");
    let mut polynomial = vec![residue(F::zero()); q as usize + 1];
    polynomial[0] = residue(-F::lift(field, c));
    polynomial[q as usize] = residue(F::one());
    let root = F::residue_roots(field, &polynomial).pop();
    root.expect("a finite field is perfect")
}
