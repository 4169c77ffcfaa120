//! Data that no longer depends on the type of a field.

use std::fmt::{self, Write};

use num_complex::Complex;
use num_traits::Zero;
use serde_json::json;

use super::doubles::Doubles;
use crate::enclosure::ball::{Ball, RealBall};
use crate::error::Error;
use crate::scalars::{LongComplex, LongFloat};

/// A part of an answer. A later release may add kinds of values, and keys to a record.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// An element of R.
    Real(f64),
    /// An element of C.
    Complex(Complex<f64>),
    /// An element of a field such as R256.
    LongReal(Box<LongFloat>),
    /// An element of a field such as C256.
    LongComplex(Box<LongComplex>),
    /// An interval that is proven to hold a number of R.
    RealBall(Box<RealBall>),
    /// A box that is proven to hold a number of C.
    ComplexBall(Box<Ball>),
    /// An element of a field with a valuation.
    #[non_exhaustive]
    Ball {
        /// Such as `123/7^2 + O(7^18)`, which reads back.
        text: String,
        /// `None` if it cannot be told from zero.
        valuation: Option<i64>,
        /// The absolute precision, or `None` if it is exact.
        precision: Option<i64>,
        /// What other systems must be given apart.
        #[doc(hidden)]
        centre: Centre,
    },
    /// An element of Q, such as `-3/7`, or of a number field, as a polynomial in `a`.
    Exact(String),
    /// A name, a status, a message, or a fraction such as a valuation.
    Text(String),
    /// A multiplicity, a rank, an index or the like.
    Count(usize),
    /// A whole number that may be negative, as a dimension is.
    Integer(i64),
    /// Yes or no.
    Flag(bool),
    /// A measure that is no element of the field, such as an error.
    Number(f64),
    /// A vector, or any other list.
    List(Vec<Value>),
    /// The rows of a matrix.
    Matrix(Vec<Vec<Value>>),
    /// Values under the keys of the JSON, in its order.
    Record(Vec<(&'static str, Value)>),
    /// A matrix, in [`Answer::packed_value`](super::Answer::packed_value) alone.
    #[doc(hidden)]
    Doubles(Doubles),
}

/// The centre of a [`Value::Ball`].
#[derive(Clone, Debug, PartialEq)]
pub struct Centre {
    /// So much of the ball's text is the centre's.
    pub(super) length: usize,
    pub(super) parts: Option<Box<Parts>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Parts {
    /// Those of a long series, from its valuation on.
    Coefficients(Vec<String>),
    /// Those on 1, pi, pi², … of an element of a ramified field, as balls of the base.
    Coordinates(Vec<Value>),
}

/// The entries of a [`Value::Record`].
pub type Keys = Vec<(&'static str, Value)>;

impl Value {
    /// The value as JSON, on one line.
    pub fn json(&self) -> String {
        let mut text = String::new();
        _ = self.write_json(&mut text);
        text
    }

    /// A tree of the whole would take several times the memory of the text.
    fn write_json(&self, text: &mut String) -> fmt::Result {
        let leaf = match self {
            Self::Real(x) | Self::Number(x) => json!(x),
            Self::Complex(z) => json!([z.re, z.im]),
            Self::LongReal(x) => json!(x.to_string()),
            Self::LongComplex(z) => json!([z.re().to_string(), z.im().to_string()]),
            Self::RealBall(x) => json!(x.to_string()),
            Self::ComplexBall(z) => json!([z.re().to_string(), z.im().to_string()]),
            Self::Ball { text, .. } | Self::Exact(text) | Self::Text(text) => json!(text),
            Self::Count(count) => json!(count),
            Self::Integer(integer) => json!(integer),
            Self::Flag(flag) => json!(flag),
            Self::List(values) => return write_items(text, ['[', ']'], values, Self::write_json),
            Self::Matrix(rows) => {
                return write_items(text, ['[', ']'], rows, |row, text| {
                    write_items(text, ['[', ']'], row, Self::write_json)
                });
            }
            Self::Doubles(doubles) => return doubles.unpacked().write_json(text),
            Self::Record(keys) => {
                return write_items(text, ['{', '}'], keys, |(key, value), text| {
                    write!(text, "{}:", json!(key))?;
                    value.write_json(text)
                });
            }
        };
        write!(text, "{leaf}")
    }

    /// The value for people, on one line.
    pub(super) fn inline(&self) -> String {
        match self {
            Self::Real(x) => float(*x),
            Self::Complex(z) if z.im == 0.0 => float(z.re),
            Self::Complex(z) => {
                let sign = if z.im < 0.0 { '-' } else { '+' };
                format!("{} {sign} {}*i", float(z.re), float(z.im.abs()))
            }
            Self::LongReal(x) => x.to_string(),
            Self::LongComplex(z) if z.im().is_zero() => z.re().to_string(),
            Self::LongComplex(z) => z.to_string(),
            Self::RealBall(x) => x.proven_digits(),
            Self::ComplexBall(z) => z.proven_digits(),
            Self::Ball { text, .. } | Self::Exact(text) | Self::Text(text) => text.clone(),
            Self::List(values) => format!("[{}]", joined(values, ", ", Self::inline)),
            other => other.json(),
        }
    }

    /// The value under a `key` of a record.
    pub(super) fn get(&self, key: &str) -> Option<&Self> {
        let Self::Record(keys) = self else {
            return None;
        };
        keys.iter()
            .find(|(known, _)| *known == key)
            .map(|(_, value)| value)
    }

    pub(super) fn count(&self, key: &str) -> Option<usize> {
        match self.get(key)? {
            Self::Count(count) => Some(*count),
            _ => None,
        }
    }

    /// The list under a `key` of a record, which is empty if there is none.
    pub(super) fn items(&self, key: &str) -> &[Self] {
        match self.get(key) {
            Some(Self::List(items)) => items,
            _ => &[],
        }
    }

    pub(super) fn text(text: impl ToString) -> Self {
        Self::Text(text.to_string())
    }

    pub(super) fn texts(texts: &[impl ToString]) -> Self {
        let texts = texts.iter().map(|text| Self::Text(text.to_string()));
        Self::List(texts.collect())
    }

    pub(super) fn counts(counts: &[usize]) -> Self {
        Self::List(counts.iter().copied().map(Self::Count).collect())
    }
}

/// A record of the error's `kind` and `message`, and its `line`, `column` and `dimension` where it
/// has them.
impl From<&Error> for Value {
    fn from(error: &Error) -> Self {
        let mut keys = vec![
            ("kind", Self::text(error.kind().name())),
            ("message", Self::text(error.message())),
        ];
        for (key, count) in [
            ("line", error.line()),
            ("column", error.column()),
            ("dimension", error.dimension()),
        ] {
            if let Some(count) = count {
                keys.push((key, Self::Count(count)));
            }
        }
        Self::Record(keys)
    }
}

/// With commas between them, in brackets.
fn write_items<T>(
    text: &mut String,
    [opening, closing]: [char; 2],
    items: &[T],
    write: impl Fn(&T, &mut String) -> fmt::Result,
) -> fmt::Result {
    text.push(opening);
    for (index, item) in items.iter().enumerate() {
        text.extend((index > 0).then_some(','));
        write(item, text)?;
    }
    text.write_char(closing)
}

/// The shortest decimal that reads back as the same float, with a point or an exponent.
pub fn float(x: f64) -> String {
    // Adding zero takes the sign from −0.
    format!("{:?}", x + 0.0)
}

pub fn joined<T>(items: &[T], separator: &str, show: impl Fn(&T) -> String) -> String {
    let texts: Vec<String> = items.iter().map(show).collect();
    texts.join(separator)
}
