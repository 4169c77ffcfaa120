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

/// Sage's and GP's parsers recurse once for each term of a sum, and give up after some thousands.
/// A series with more terms than this is written as a list of coefficients.
const LONGEST_SUM: usize = 100;

/// The terms of a sum as the library prints it, each with its sign.
fn terms(sum: &str) -> Vec<&str> {
    let mut terms = Vec::new();
    let mut start = 0;
    let mut depth = 0;
    for (offset, window) in sum.as_bytes().windows(3).enumerate() {
        match window {
            [b'(', ..] => depth += 1,
            [b')', ..] => depth -= 1,
            b" + " | b" - " if depth == 0 => {
                terms.push(&sum[start..offset]);
                start = offset + 1;
            }
            _ => {}
        }
    }
    terms.push(&sum[start..]);
    terms
}

/// The coefficient and the exponent of a term such as `- 3/2*t^-4`.
fn coefficient_and_exponent(term: &str) -> Option<(String, i64)> {
    let (factor, exponent) = match term.split_once('t') {
        None => (term, 0),
        Some((factor, "")) => (factor, 1),
        Some((factor, power)) => (factor, power.strip_prefix('^')?.parse().ok()?),
    };
    let coefficient = match factor.trim_start_matches("+ ").trim_end_matches('*') {
        "" => "1".to_owned(),
        "-" | "- " => "-1".to_owned(),
        other => other.to_owned(),
    };
    Some((coefficient, exponent))
}

/// The valuation of a long series in t, and the list of its coefficients from there on.
fn long_series(centre: &str) -> Option<(i64, String)> {
    let terms = terms(centre);
    if terms.len() <= LONGEST_SUM || !centre.contains('t') {
        return None;
    }
    let (_, valuation) = coefficient_and_exponent(terms[0])?;
    let mut coefficients: Vec<String> = Vec::new();
    for term in terms {
        let (coefficient, exponent) = coefficient_and_exponent(term)?;
        let index = usize::try_from(exponent - valuation).ok()?;
        if index < coefficients.len() {
            coefficients[index] += &format!(" + {coefficient}");
        } else {
            coefficients.resize(index, "0".to_owned());
            coefficients.push(coefficient);
        }
    }
    Some((valuation, format!("[{}]", coefficients.join(", "))))
}

fn gp_series(text: &str) -> String {
    let (centre, error) = split(text);
    let Some((valuation, coefficients)) = long_series(centre) else {
        return text.to_owned();
    };
    let sum = format!("Polrev({coefficients}, t)");
    match error {
        Some((_, digits)) => format!("({sum} + O(t^({digits} - ({valuation}))))*t^{valuation}"),
        None => format!("{sum}*t^{valuation}"),
    }
}

fn sage_ball(text: &str) -> String {
    let (centre, error) = split(text);
    let element = match long_series(centre) {
        Some((valuation, coefficients)) => format!("K({coefficients}).shift({valuation})"),
        None => format!("K({centre})"),
    };
    match error {
        Some((_, digits)) => format!("{element}.add_bigoh({digits})"),
        None => element,
    }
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
            (AnyField::Laurent(_), _) => format!("({})*one", gp_series(text)),
            (AnyField::RationalLaurent(_), _) => gp_series(text),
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
        Item::Ball(text, _) => sage_ball(text),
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
