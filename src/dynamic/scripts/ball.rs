//! The parts of a ball as the library prints it, for systems that must be given them apart.

use crate::dynamic::value::Value;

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

    /// The centre, if it is a series in t that is too long to be written as a sum.
    pub fn long_series(&self) -> Option<DenseSeries> {
        if !self.centre.contains('t') {
            return None;
        }
        let terms = terms(self.centre);
        if terms.len() <= LONGEST_SUM {
            return None;
        }

        let (_, valuation) = coefficient_and_exponent(terms[0])?;
        let mut coefficients: Vec<String> = Vec::new();
        for term in terms {
            let (coefficient, exponent) = coefficient_and_exponent(term)?;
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

/// The coefficient and the exponent of a term such as `- 3/2*t^-4`.
fn coefficient_and_exponent(term: &str) -> Option<(&str, i64)> {
    let (factor, exponent) = match term.split_once('t') {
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
