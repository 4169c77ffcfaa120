//! The parts of a ball, for systems that must be given them apart.

use crate::dynamic::fields::AnyField;
use crate::dynamic::value::{Parts, Value};

/// A [`Value::Ball`]: `centre + O(uniformizer^precision)`.
pub struct BallParts<'a> {
    pub text: &'a str,
    pub centre: &'a str,
    /// `None` if it is exact.
    pub precision: Option<i64>,
    /// If it is a long series: its valuation, and its coefficients from there as a list.
    pub series: Option<(i64, String)>,
    /// If it is a ball in a ramified field.
    pub coordinates: Option<&'a [Value]>,
}

impl<'a> BallParts<'a> {
    pub fn of(value: &'a Value, field: &AnyField) -> Self {
        let Value::Ball {
            text,
            valuation,
            precision,
            centre,
        } = value
        else {
            unreachable!("only a ball has these parts");
        };
        let mut ball = Self {
            text,
            centre: Some(&text[..centre.length])
                .filter(|x| !x.is_empty())
                .unwrap_or("0"),
            precision: *precision,
            series: None,
            coordinates: None,
        };
        match centre.parts.as_deref() {
            Some(Parts::Coefficients(list)) => {
                ball.series = valuation.zip(Some(format!("[{}]", list.join(", "))))
            }
            // The field of an orbit may be an extension of degree 1, which is given as its base.
            Some(Parts::Coordinates(list)) if field.eisenstein().is_none() => {
                return Self::of(&list[0], field);
            }
            Some(Parts::Coordinates(list)) => ball.coordinates = Some(list),
            None => {}
        }
        ball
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
