//! Scripts for Sage.

use super::ball::{PrintedBall, relative_precisions};
use crate::dynamic::fields::AnyField;
use crate::dynamic::value::{Value, float, joined};
use crate::field::Field;
use crate::fields::GaloisField;

/// A script that sets `variable` to `answer`.
pub fn script(variable: &str, answer: &Value, field: &AnyField) -> String {
    let digits = relative_precisions(answer).into_iter().fold(1, i64::max);
    let preamble = preamble(field, digits);
    format!("{preamble}\n{variable} = {}", expression(answer))
}

/// Defines the field `K`. A p-adic one holds `digits` significant digits.
fn preamble(field: &AnyField, digits: i64) -> String {
    match field {
        AnyField::Real(_) => "K = RDF".to_owned(),
        AnyField::Complex(_) => "K = CDF".to_owned(),
        AnyField::Padic(field) => {
            let p = Field::prime(field).expect("Q_p has a prime");
            format!("K = Qp({p}, {digits})")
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
    }
}

fn order(residues: &GaloisField) -> String {
    format!("{}^{}", residues.prime(), residues.degree())
}

fn expression(value: &Value) -> String {
    match value {
        Value::Real(x) => format!("K({})", float(*x)),
        Value::Complex(z) => format!("K({}, {})", float(z.re), float(z.im)),
        Value::Ball { text, .. } => ball(text),
        Value::Text(_) | Value::Count(_) => value.json(),
        Value::Number(x) => float(*x),
        Value::Flag(true) => "True".to_owned(),
        Value::Flag(false) => "False".to_owned(),
        Value::List(values) => list(values),
        Value::Matrix(rows) => format!("matrix(K, [{}])", joined(rows, ", ", |row| list(row))),
        Value::Record(keys) => {
            let entries = joined(keys, ", ", |(key, value)| {
                format!("\"{key}\": {}", expression(value))
            });
            format!("{{{entries}}}")
        }
    }
}

fn list(values: &[Value]) -> String {
    format!("[{}]", joined(values, ", ", expression))
}

fn ball(text: &str) -> String {
    let ball = PrintedBall::new(text);
    let centre = match ball.long_series() {
        Some(series) => format!("K({}).shift({})", series.coefficients, series.valuation),
        None => format!("K({})", ball.centre),
    };
    match ball.radius {
        Some(radius) => format!("{centre}.add_bigoh({})", radius.digits),
        None => centre,
    }
}
