//! Answers as input for PARI/GP and for Sage: the keys of the JSON, in a `Map` or a `dict`.

use ostrowski::Field;

use crate::fields::AnyField;
use crate::render::{float, joined, json};
use crate::report::Item;

/// A ball as its centre and the exponent of its O(…), if it has one.
fn split(ball: &str) -> (&str, Option<(&str, &str)>) {
    let Some((centre, error)) = ball.rsplit_once("O(") else {
        return (ball, None);
    };
    let error = error.trim_end_matches(')');
    (
        centre.strip_suffix(" + ").unwrap_or("0"),
        Some(error.split_once('^').unwrap_or((error, "1"))),
    )
}

fn gp_value(item: &Item, field: &AnyField) -> String {
    let all = |items: &[Item]| joined(items, |item| gp_value(item, field));
    match item {
        Item::Real(x) | Item::Number(x) => float(*x),
        Item::Complex(z) => format!("{} + ({})*I", float(z.re), float(z.im)),
        Item::Ball(text, _) => match (field, split(text)) {
            // Each coordinate has its own O(…) there.
            (AnyField::Qadic(field), (centre, Some((prime, digits)))) => {
                format!(
                    "{centre} + O({prime}^{digits})*sum(k = 0, {}, a^k)",
                    field.residue_field().degree() - 1
                )
            }
            (AnyField::Laurent(_), _) => format!("({text})*one"),
            _ => text.clone(),
        },
        Item::Flag(flag) => u8::from(*flag).to_string(),
        Item::List(items) => format!("[{}]", all(items)),
        Item::Matrix(rows) if rows.len() == 1 => format!("Mat([{}])", all(&rows[0])),
        Item::Matrix(rows) if rows.is_empty() => "[;]".to_owned(),
        Item::Matrix(rows) => format!(
            "[{}]",
            rows.iter()
                .map(|row| all(row))
                .collect::<Vec<_>>()
                .join("; ")
        ),
        Item::Record(keys) => {
            format!(
                "Map(Mat([{}]))",
                keys.iter()
                    .map(|(key, item)| format!("\"{key}\", {}", gp_value(item, field)))
                    .collect::<Vec<_>>()
                    .join("; ")
            )
        }
        Item::Text(_) | Item::Count(_) => json(item).to_string(),
    }
}

pub fn gp(name: &str, answer: &Item, field: &AnyField) -> String {
    let preamble = match (field, field.extension()) {
        (AnyField::Qadic(_), Some(modulus)) => format!("a = 'a; a = Mod(a, {modulus});\n"),
        (AnyField::Laurent(_), Some(modulus)) => {
            format!(
                "t = 't; a = 'a; a = ffgen(Mod(1, {})*({modulus}), a); one = a^0;\n",
                modulus.prime()
            )
        }
        (AnyField::Laurent(field), None) => {
            format!("t = 't; one = Mod(1, {});\n", field.characteristic())
        }
        (AnyField::RationalLaurent(_), _) => "t = 't;\n".to_owned(),
        _ => String::new(),
    };
    format!("{preamble}{name} = {};", gp_value(answer, field))
}

fn sage_value(item: &Item) -> String {
    match item {
        Item::Real(x) => format!("K({})", float(*x)),
        Item::Complex(z) => format!("K({}, {})", float(z.re), float(z.im)),
        Item::Ball(text, _) => match split(text) {
            (centre, Some((_, digits))) => format!("K({centre}).add_bigoh({digits})"),
            (exact, None) => format!("K({exact})"),
        },
        Item::Number(x) => float(*x),
        Item::Flag(flag) => if *flag { "True" } else { "False" }.to_owned(),
        Item::List(items) => format!("[{}]", joined(items, sage_value)),
        Item::Matrix(rows) => format!(
            "matrix(K, [{}])",
            rows.iter()
                .map(|row| format!("[{}]", joined(row, sage_value)))
                .collect::<Vec<_>>()
                .join(", ")
        ),
        Item::Record(keys) => format!(
            "{{{}}}",
            keys.iter()
                .map(|(key, item)| format!("\"{key}\": {}", sage_value(item)))
                .collect::<Vec<_>>()
                .join(", ")
        ),
        Item::Text(_) | Item::Count(_) => json(item).to_string(),
    }
}

/// The most significant digits of any element, which Sage's field must be able to hold.
fn significant_digits(item: &Item) -> i64 {
    match item {
        Item::Ball(_, digits) => *digits,
        Item::List(items) => items.iter().map(significant_digits).fold(1, i64::max),
        Item::Matrix(rows) => rows
            .iter()
            .flatten()
            .map(significant_digits)
            .fold(1, i64::max),
        Item::Record(keys) => keys
            .iter()
            .map(|(_, item)| significant_digits(item))
            .fold(1, i64::max),
        _ => 1,
    }
}

pub fn sage(name: &str, answer: &Item, field: &AnyField) -> String {
    let digits = significant_digits(answer);
    let extension = field.extension().map(|residues| {
        (
            format!("{}^{}", residues.prime(), residues.degree()),
            format!("{:?}", residues.modulus()),
        )
    });
    let preamble = match (field, extension) {
        (AnyField::Real(_), _) => "K = RDF".to_owned(),
        (AnyField::Complex(_), _) => "K = CDF".to_owned(),
        (AnyField::Qadic(_), Some((order, modulus))) => {
            format!("K.<a> = Qq({order}, {digits}, modulus=ZZ['x']({modulus}))")
        }
        (AnyField::Padic(_) | AnyField::Qadic(_), _) => {
            format!("K = Qp({}, {digits})", &field.name()[1..])
        }
        (AnyField::Laurent(_), Some((order, modulus))) => {
            format!("k.<a> = GF({order}, modulus={modulus})\nK.<t> = LaurentSeriesRing(k)")
        }
        (AnyField::Laurent(field), None) => {
            format!("K.<t> = LaurentSeriesRing(GF({}))", field.characteristic())
        }
        (AnyField::RationalLaurent(_), _) => "K.<t> = LaurentSeriesRing(QQ)".to_owned(),
    };
    format!("{preamble}\n{name} = {}", sage_value(answer))
}
