//! Fields, elements and polynomials. An element is its field and its text.

use num_traits::{One, Zero};

use super::{Stored, require};
use crate::error::{ErrorKind, Result};
use crate::field::{Field, FinitePrecisionField, Norm, Rational, ResidueField, Valuation};
use crate::limits;
use crate::poly::{Coefficient, Fraction, Polynomial};
use crate::scalars::{
    Complexes, Eisenstein, Fqt, GaloisField, Local, LocalField, LongComplex, LongComplexes,
    LongFloat, LongReals, Qp, Qq, Qt, Reals, Reals32,
};
use crate::text::parse_element;

/// The fewest bits with which a long float that has met no field prints.
const BITS_OF_A_CONSTANT: u32 = 128;

stored_as! {
    "Reals", Reals, |_| {} => Ok(Reals);
    "Reals32", Reals32, |_| {} => Ok(Reals32);
    "Complexes", Complexes, |_| {} => Ok(Complexes);
    "LongReals", LongReals, |k| { bits: u32 = k.bits() } => LongReals::new(bits);
    "LongComplexes", LongComplexes, |k| { bits: u32 = k.reals().bits() }
        => LongComplexes::new(bits);

    "GaloisField", GaloisField,
        |k| { prime: u64 = k.prime(), modulus: Vec<i64> = k.modulus().to_vec() }
        => GaloisField::with_modulus(prime, &modulus);
    "Qp", Qp, |k| { prime: u64 = k.prime().unwrap_or_default(), precision: i64 = k.precision() }
        => at(Qp::new(prime, 1), precision);
    "Qq", Qq,
        |k| { residues: GaloisField = k.residue_field().clone(), precision: i64 = k.precision() }
        => at(Qq::new(residues, 1), precision);
    "Fqt", Fqt,
        |k| { residues: GaloisField = k.residue_field().clone(), precision: i64 = k.precision() }
        => at(Fqt::new(residues, 1), precision);
    "Qt", Qt, |k| { precision: i64 = k.precision() } => at(Qt::new(1), precision);
    [K: Field<Element: ResidueField> + Stored] "Eisenstein", Eisenstein<K>,
        |k| {
            base: K = k.base(), polynomial: String = k.polynomial(), precision: i64 = k.precision()
        }
        => at(eisenstein(&base, &polynomial), precision);

    [K: LocalField + Stored] "Local", Local<K>,
        |x| { field: Option<K> = x.context(), value: String = format!("{x:#}") }
        => element(field, &value);
    "LongFloat", LongFloat,
        |x| { field: Option<LongReals> = x.context(), value: String = x.to_string() }
        => float(field, &value);
    "LongComplex", LongComplex,
        |z| { re: LongFloat = z.re().clone(), im: LongFloat = z.im().clone() }
        => Ok(LongComplex::new(re, im));
    [F: Coefficient + Stored] "Polynomial", Polynomial<F>,
        |f| {
            terms: Vec<(Vec<u32>, F)> = f.terms().map(|(e, c)| (e.to_vec(), c.clone())).collect()
        }
        => polynomial(terms);

    // Integers, as JSON has no infinity and may round a float.
    "Norm", Norm, |x| { binary: Option<(u64, i64)> = x.to_binary() }
        => Ok(binary.map_or(Norm::INFINITY, |(m, e)| Norm::new(m as f64).times_two_to(e)));
    "Fraction", Fraction, |x| { numerator: i64 = x.numerator(), denominator: i64 = x.denominator() }
        => require(denominator > 0).map(|()| Fraction::new(numerator, denominator as usize));
}

/// The field of an element may have a precision that no constructor gives, such as −3.
fn at<K: Field<Element: Valuation>>(field: Result<K>, precision: i64) -> Result<K> {
    if precision.unsigned_abs() > limits::PRECISION.into() {
        let message = format!("a precision is past the limit of {}", limits::PRECISION);
        return ErrorKind::Limit.refuse(message);
    }
    Ok(K::Element::field_with_precision(&field?, precision))
}

/// The field of an orbit that is not ramified has no polynomial.
fn eisenstein<K: Field<Element: ResidueField>>(
    base: &K,
    polynomial: &str,
) -> Result<Eisenstein<K>> {
    match polynomial {
        "" => Ok(Eisenstein::trivial(base)),
        _ => Eisenstein::new(base, polynomial, 1),
    }
}

fn rational(text: &str) -> Result<Rational> {
    // dashu would panic on a denominator of 0.
    let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
    match (numerator.parse(), denominator.parse()) {
        (Ok(above), Ok(below)) if below != dashu_int::UBig::ZERO => {
            Ok(Rational::from_parts(above, below))
        }
        _ => ErrorKind::Syntax.refuse(format!("`{text}` has no field, and is not a fraction")),
    }
}

fn element<K: LocalField>(field: Option<K>, text: &str) -> Result<Local<K>> {
    match field {
        Some(field) => parse_element(&field.at(field.digits().max(1)), text),
        None => Ok(rational(text)?.into()),
    }
}

/// Of the constants that have met no field, 0 and 1 stay so. Another gets bits for all its digits.
fn float(field: Option<LongReals>, text: &str) -> Result<LongFloat> {
    if let Some(field) = field {
        return parse_element(&field, text);
    }
    match text {
        "0" => Ok(LongFloat::zero()),
        "1" => Ok(LongFloat::one()),
        _ => parse_element(
            &LongReals::new(BITS_OF_A_CONSTANT.max(4 * text.len() as u32))?,
            text,
        ),
    }
}

fn polynomial<F: Coefficient>(terms: Vec<(Vec<u32>, F)>) -> Result<Polynomial<F>> {
    // No monomial of a stored polynomial is repeated, so no two coefficients are ever combined.
    let monomials = terms.iter().map(|(exponents, _)| exponents);
    let is_trimmed = monomials.clone().all(|m| m.last() != Some(&0));
    if !is_trimmed || !monomials.is_sorted_by(|a, b| a < b) {
        return ErrorKind::Shape.refuse("the terms of a polynomial are not as they were stored");
    }
    Ok(Polynomial::from_terms(terms))
}
