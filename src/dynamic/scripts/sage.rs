//! Scripts for Sage.

use super::ball::{BallParts, relative_precisions};
use crate::dynamic::fields::AnyField;
use crate::dynamic::value::{Value, float, joined};
use crate::enclosure::ball::RealBall;
use crate::field::Field;
use crate::scalars::GaloisField;

/// The bits of a ball beyond those of its printed midpoint. Sage widens it by what it rounds off.
const GUARD_BITS: usize = 16;

/// Laurent series have no extensions of their own, and `quotient` would try to factor over them.
const QUOTIENT_FIELD: &str =
    "sage.rings.polynomial.polynomial_quotient_ring.PolynomialQuotientRing_field";

/// A script that sets `variable` to `answer`.
pub fn script(variable: &str, answer: &Value, field: &AnyField) -> String {
    let digits = relative_precisions(answer).into_iter().fold(1, i64::max);
    let mut preamble = preamble(field, digits);
    if let Some(bits) = bits_of_intervals(answer) {
        preamble += &format!("\nB = RealBallField({})", bits + GUARD_BITS);
    }
    format!("{preamble}\n{variable} = {}", expression(answer, field))
}

/// The most bits of a midpoint in `value`, if it holds any balls of R or C.
fn bits_of_intervals(value: &Value) -> Option<usize> {
    match value {
        Value::RealBall(x) => Some(x.bits()),
        Value::ComplexBall(z) => Some(z.re().bits().max(z.im().bits())),
        Value::List(values) => values.iter().filter_map(bits_of_intervals).max(),
        Value::Matrix(rows) => rows.iter().flatten().filter_map(bits_of_intervals).max(),
        Value::Record(keys) => keys.iter().filter_map(|(_, x)| bits_of_intervals(x)).max(),
        _ => None,
    }
}

/// Defines the field `K`. A p-adic one holds `digits` significant digits, and a ramified one has
/// the base `U`.
fn preamble(field: &AnyField, digits: i64) -> String {
    match field {
        AnyField::Exact(None) => "K = QQ".to_owned(),
        AnyField::Exact(Some(modulus)) => {
            format!("a = polygen(QQ, 'a')\nK.<a> = NumberField({modulus}, check=False)")
        }
        AnyField::Real(_) => "K = RDF".to_owned(),
        AnyField::Complex(_) => "K = CDF".to_owned(),
        AnyField::LongReal(field) => format!("K = RealField({})", field.bits()),
        AnyField::LongComplex(field) => format!("K = ComplexField({})", field.reals().bits()),
        AnyField::Padic(field) => {
            let p = Field::prime(field).expect("Q_p has a prime");
            format!("K = Qp({p}, {digits})")
        }
        AnyField::Qadic(field) if field.residue_field().degree() == 1 => {
            format!("K = Qp({}, {digits})", field.residue_field().prime())
        }
        AnyField::Qadic(field) => {
            let q = order(field.residue_field());
            let modulus = field.residue_field().modulus();
            format!("K.<a> = Qq({q}, {digits}, modulus=ZZ['x']({modulus:?}))")
        }
        AnyField::Laurent(field) if field.residue_field().degree() > 1 => {
            let q = order(field.residue_field());
            let modulus = field.residue_field().modulus();
            format!("k.<a> = GF({q}, modulus={modulus:?})\nK.<t> = LaurentSeriesRing(k)")
        }
        AnyField::Laurent(field) => {
            format!("K.<t> = LaurentSeriesRing(GF({}))", field.characteristic())
        }
        AnyField::RationalLaurent(_) => "K.<t> = LaurentSeriesRing(QQ)".to_owned(),
        AnyField::RamifiedQadic(_) | AnyField::RamifiedLaurent(_) | AnyField::Puiseux(_) => {
            let polynomial = field.eisenstein().unwrap_or_default();
            let base = preamble(&field.unramified(), digits);
            let extension = match field {
                AnyField::RamifiedQadic(_) => format!("U.extension({polynomial}, names='pi')"),
                _ => format!("{QUOTIENT_FIELD}(pi.parent(), {polynomial}, 'pi')"),
            };
            format!("{base}\nU = K\npi = polygen(U, 'pi')\nK = {extension}\npi = K.gen()")
        }
    }
}

fn order(residues: &GaloisField) -> String {
    format!("{}^{}", residues.prime(), residues.degree())
}

fn expression(value: &Value, field: &AnyField) -> String {
    match value {
        Value::Real(x) => format!("K({})", float(*x)),
        Value::Complex(z) => format!("K({}, {})", float(z.re), float(z.im)),
        Value::LongReal(x) => format!("K('{x}')"),
        Value::LongComplex(z) => format!("K('{}', '{}')", z.re(), z.im()),
        Value::RealBall(x) => interval(x),
        Value::ComplexBall(z) => {
            format!(
                "B.complex_field()({}, {})",
                interval(z.re()),
                interval(z.im())
            )
        }
        Value::Ball { .. } => element(&BallParts::of(value, field), field),
        Value::Exact(text) => format!("K({text})"),
        Value::Text(_) | Value::Count(_) | Value::Integer(_) => value.json(),
        Value::Number(x) => float(*x),
        Value::Flag(true) => "True".to_owned(),
        Value::Flag(false) => "False".to_owned(),
        Value::List(values) => list(values, field),
        Value::Doubles(doubles) => expression(&doubles.unpacked(), field),
        Value::Matrix(rows) => {
            // Balls bring their own ring.
            let has_balls = bits_of_intervals(value).is_some();
            let ring = if has_balls { "" } else { "K, " };
            format!(
                "matrix({ring}[{}])",
                joined(rows, ", ", |row| list(row, field))
            )
        }
        Value::Record(keys) => {
            let entries = joined(keys, ", ", |(key, value)| {
                format!("\"{key}\": {}", expression(value, field))
            });
            format!("{{{entries}}}")
        }
    }
}

fn list(values: &[Value], field: &AnyField) -> String {
    format!(
        "[{}]",
        joined(values, ", ", |value| expression(value, field))
    )
}

/// Sage reads Arb's notation, and rounds outward.
fn interval(x: &RealBall) -> String {
    format!("B('{x}')")
}

/// Over a Laurent field an extension is only a quotient ring, so each coordinate has its own O(…).
fn element(x: &BallParts, field: &AnyField) -> String {
    match x.coordinates {
        Some(coordinates) if !matches!(field, AnyField::RamifiedQadic(_)) => {
            let coordinates = joined(coordinates, ", ", |c| ball(&BallParts::of(c, field), "U"));
            format!("K([{coordinates}])")
        }
        _ => ball(x, "K"),
    }
}

fn ball(x: &BallParts, ring: &str) -> String {
    let centre = match &x.series {
        Some((valuation, list)) => format!("{ring}({list}).shift({valuation})"),
        None => format!("{ring}({})", x.centre),
    };
    match x.precision {
        Some(digits) => format!("{centre}.add_bigoh({digits})"),
        None => centre,
    }
}
