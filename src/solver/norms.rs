//! The valuations of the solutions of a parametrization over Q.
//!
//! They depend only on the prime. The roots of a factor that is irreducible over Q_p are conjugate,
//! so a polynomial has one valuation at them all: that of its norm, over the degree.

use nalgebra::DMatrix;
use num_traits::{One, Zero};

use super::routes::ultrametric::in_field;
use super::tropical::TropicalPoint;
use crate::factor::Factorization;
use crate::field::{Field, Valuation};
use crate::kernel::Plain;
use crate::linalg::determinant;
use crate::modular::lifting::ExactParametrization;
use crate::options::Options;
use crate::poly::{Branch, Coordinate, Dense, Fraction, RootValuation};
use crate::request::{Attempt, too_few_digits};
use crate::scalars::{Padic, Qp};

/// In a `field` whose residues have a prime characteristic, with so many working `digits`.
pub fn tropical_points_of(
    rationals: &ExactParametrization,
    field: &impl Field,
    digits: i64,
    options: &Options,
) -> Attempt<Vec<TropicalPoint>> {
    let prime = field.prime().expect("only such a field has this route");
    points(
        rationals,
        &Qp::new(prime, 1)?,
        field.ramification(),
        digits,
        options,
    )
}

/// Where p has the valuation `ramification`.
fn points(
    rationals: &ExactParametrization,
    field: &Qp,
    ramification: i64,
    digits: i64,
    options: &Options,
) -> Attempt<Vec<TropicalPoint>> {
    let mut points = Vec::new();
    for branch in in_field::<Padic>(rationals, field, digits).branches {
        let factorization = Factorization::new_with(&branch.polynomial, options)?;
        if !factorization.is_complete() {
            return too_few_digits(None);
        }
        for factor in factorization.factors() {
            options.report("valuations", points.len(), None)?;
            let at_roots = |f: &[Padic]| {
                let of_norm = valuation_of_norm(field, f, factor.coefficients())?;
                Ok(Fraction::from(ramification * of_norm).over(factor.degree()))
            };
            points.push(TropicalPoint {
                valuations: valuations(&branch, at_roots)?,
                multiplicity: branch.multiplicity * factor.degree(),
            });
        }
    }
    Ok(points)
}

/// Those of the coordinates, where a polynomial has this valuation `at_roots`.
fn valuations(
    branch: &Branch<Vec<Padic>>,
    at_roots: impl Fn(&[Padic]) -> Attempt<Fraction>,
) -> Attempt<Vec<RootValuation>> {
    let mut of_denominator = None;
    let mut valuations = Vec::new();
    for coordinate in &branch.coordinates {
        valuations.push(match coordinate {
            Coordinate::Zero => RootValuation::Infinite,
            Coordinate::Parameter => {
                RootValuation::Exactly(at_roots(&[Padic::zero(), Padic::one()])?)
            }
            Coordinate::Twin(place) => valuations[*place],
            Coordinate::Fraction(numerator) => {
                let divisor = match of_denominator {
                    Some(known) => known,
                    None => *of_denominator.insert(at_roots(&branch.denominator)?),
                };
                RootValuation::Exactly(at_roots(numerator)?.minus(divisor))
            }
        });
    }
    Ok(valuations)
}

/// That of the determinant of the product with `f`, modulo a `monic` polynomial.
fn valuation_of_norm(field: &Qp, f: &[Padic], monic: &[Padic]) -> Attempt<i64> {
    let ring = Plain::new(field);
    let modulus = Dense(&ring).modulo(monic);
    let degree = monic.len() - 1;
    let mut columns = Vec::new();
    let mut multiple = f.to_vec();
    for _ in 0..degree {
        multiple = modulus.reduce(multiple);
        multiple.resize(degree, Padic::zero());
        columns.extend_from_slice(&multiple);
        multiple.insert(0, Padic::zero());
    }
    match determinant(&DMatrix::from_vec(degree, degree, columns))?.valuation() {
        Some(valuation) => Ok(valuation),
        None => too_few_digits(None),
    }
}
