//! The parts of a ball as the library prints it, for systems that must be given them apart.

use crate::dynamic::fields::AnyField;
use crate::dynamic::value::Value;
use crate::field::Field;

/// The parsers of Sage and GP recurse once for each term of a sum, and give up after some
/// thousands. A series with more terms than this is written as a list of coefficients.
const LONGEST_SUM: usize = 100;

/// `centre + O(uniformizer^digits)`.
pub struct PrintedBall<'a> {
    pub centre: &'a str,
    /// `None` if it is exact.
    pub radius: Option<Radius<'a>>,
}

pub struct Radius<'a> {
    pub uniformizer: &'a str,
    pub digits: &'a str,
}

/// t^`valuation` times the polynomial with these coefficients.
pub struct DenseSeries {
    pub valuation: i64,
    /// A list in brackets, constant term first.
    pub coefficients: String,
}

impl<'a> PrintedBall<'a> {
    pub fn new(text: &'a str) -> Self {
        let Some((before, after)) = text.rsplit_once("O(") else {
            return Self {
                centre: text,
                radius: None,
            };
        };
        let power = after.trim_end_matches(')');
        let (uniformizer, digits) = power.split_once('^').unwrap_or((power, "1"));
        Self {
            centre: before.strip_suffix(" + ").unwrap_or("0"),
            radius: Some(Radius {
                uniformizer,
                digits,
            }),
        }
    }

    /// Of a ball in a ramified extension of this `degree`, the coordinates on 1, pi, pi², … as
    /// balls of the base, which has that `uniformizer`.
    pub fn coordinates(&self, degree: usize, uniformizer: &str) -> Vec<String> {
        let mut parts = vec![Vec::new(); degree];
        for term in terms(self.centre) {
            let (coefficient, exponent) =
                coefficient_and_exponent(term, "pi").expect("a ball is a polynomial in pi");
            parts[exponent as usize].push(unbracketed(coefficient));
        }

        let digits = self.radius.as_ref().map(|radius| radius.digits.parse());
        let mut coordinates = Vec::new();
        for (place, terms) in (0..).zip(parts) {
            let mut text = terms.join(" + ");
            if text.is_empty() {
                text.push('0');
            }
            if let Some(Ok::<i64, _>(digits)) = digits {
                let rounded_up = -(place - digits).div_euclid(degree as i64);
                text += &format!(" + O({uniformizer}^{rounded_up})");
            }
            coordinates.push(text);
        }
        coordinates
    }

    /// The centre, if it is a series in t that is too long to be written as a sum.
    pub fn long_series(&self) -> Option<DenseSeries> {
        if !self.centre.contains('t') {
            return None;
        }
        let terms = terms(self.centre);
        if terms.len() <= LONGEST_SUM {
            return None;
        }

        let (_, valuation) = coefficient_and_exponent(terms[0], "t")?;
        let mut coefficients: Vec<String> = Vec::new();
        for term in terms {
            let (coefficient, exponent) = coefficient_and_exponent(term, "t")?;
            let index = usize::try_from(exponent - valuation).ok()?;
            if index < coefficients.len() {
                // A constant term such as `a + 1` may be printed without brackets.
                coefficients[index] += &format!(" + {coefficient}");
            } else {
                coefficients.resize(index, "0".to_owned());
                coefficients.push(coefficient.to_owned());
            }
        }
        Some(DenseSeries {
            valuation,
            coefficients: format!("[{}]", coefficients.join(", ")),
        })
    }
}

/// The degree of a ramified field over its base, and the name of the base's uniformizer.
pub fn ramification(field: &AnyField) -> Option<(usize, String)> {
    match field {
        AnyField::RamifiedQadic(field) => Some((field.degree(), field.prime()?.to_string())),
        AnyField::RamifiedLaurent(field) => Some((field.degree(), "t".to_owned())),
        AnyField::Puiseux(field) => Some((field.degree(), "t".to_owned())),
        _ => None,
    }
}

/// The significant digits of each ball in `value` that has any.
pub fn relative_precisions(value: &Value) -> Vec<i64> {
    let parts: Vec<&Value> = match value {
        Value::Ball {
            valuation: Some(valuation),
            precision: Some(precision),
            ..
        } => return vec![precision - valuation],
        Value::List(values) => values.iter().collect(),
        Value::Matrix(rows) => rows.iter().flatten().collect(),
        Value::Record(keys) => keys.iter().map(|(_, value)| value).collect(),
        _ => Vec::new(),
    };
    parts.into_iter().flat_map(relative_precisions).collect()
}

/// The terms of a sum, each with its sign.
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

/// A sum without the brackets around it, if it has any.
fn unbracketed(text: &str) -> &str {
    let inner = text.strip_prefix('(').and_then(|x| x.strip_suffix(')'));
    inner.unwrap_or(text)
}

/// The coefficient and the exponent of a term such as `- 3/2*t^-4`, in the variable of that `name`.
fn coefficient_and_exponent<'a>(term: &'a str, name: &str) -> Option<(&'a str, i64)> {
    let (factor, exponent) = match term.split_once(name) {
        None => (term, 0),
        Some((factor, "")) => (factor, 1),
        Some((factor, power)) => (factor, power.strip_prefix('^')?.parse().ok()?),
    };
    let coefficient = match factor.trim_start_matches("+ ").trim_end_matches('*') {
        "" => "1",
        "-" | "- " => "-1",
        other => other,
    };
    Some((coefficient, exponent))
}
