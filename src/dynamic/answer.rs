//! What came of a command in one field.

use std::fmt;
use std::sync::OnceLock;

use super::fields::AnyField;
use super::plot::Figure;
use super::value::{Keys, Value};
use crate::error::{Error, Result};
use crate::field::Norm;
use crate::input::Warning;

/// The keys that any command may have, around those of its own.
const COMMON_KEYS: [&str; 7] = [
    "field",
    "modulus",
    "eisenstein",
    "condition",
    "digits_lost",
    "figure",
    "warnings",
];

/// How sensitive an answer is to its input. It is worked out only where fields are compared.
#[derive(Clone, Copy, Debug)]
pub struct Conditioning {
    pub condition: Norm,
    pub digits_lost: f64,
}

/// What stands for the keys in the output for people. It is written out only on demand.
pub type Summary = Box<dyn fmt::Display + Send + Sync>;

/// All that a command finds besides its keys.
#[derive(Default)]
pub struct Presentation {
    pub summary: Option<Summary>,
    /// With `--closure`, the degrees of the fields of all the roots.
    pub splitting: Option<String>,
    /// The field of each of the `orbits`.
    pub orbit_fields: Vec<AnyField>,
    pub conditioning: Option<Conditioning>,
    pub figure: Option<Figure>,
    /// What is doubtful about the answer.
    pub warnings: Vec<Warning>,
}

/// What a command finds.
pub struct Findings {
    pub keys: Keys,
    pub presentation: Presentation,
}

impl Findings {
    /// With nothing to present but a `summary`.
    pub fn new(keys: Keys, summary: Summary) -> Self {
        let presentation = Presentation {
            summary: Some(summary),
            ..Presentation::default()
        };
        Self { keys, presentation }
    }
}

/// The answer in one field, or its refusal.
pub struct Answer {
    name: String,
    record: Value,
    /// The same with no [`Value::Doubles`], if it has any.
    unpacked: OnceLock<Option<Value>>,
    warnings: Vec<Warning>,
    pub(super) outcome: Result<(AnyField, Presentation)>,
}

impl Answer {
    /// The `warnings` are about the input in this field, and the `option_warnings` hold in all.
    pub(super) fn new(
        name: String,
        result: Result<(AnyField, Findings)>,
        mut warnings: Vec<Warning>,
        option_warnings: &[String],
    ) -> Self {
        let mut keys = vec![("field", Value::text(&name))];
        let outcome = match result {
            Ok((field, findings)) => {
                if let Some(modulus) = field.extension() {
                    keys.push(("modulus", Value::text(modulus)));
                }
                if let Some(polynomial) = field.eisenstein() {
                    keys.push(("eisenstein", Value::text(polynomial)));
                }
                keys.extend(findings.keys);
                warnings.extend_from_slice(&findings.presentation.warnings);
                if let Some(conditioning) = findings.presentation.conditioning {
                    keys.extend(conditioning_keys(conditioning));
                }
                let figure = findings.presentation.figure.as_ref();
                keys.extend(figure.map(|figure| ("figure", figure.data())));
                Ok((field, findings.presentation))
            }
            Err(error) => {
                keys.push(("error", Value::from(&error)));
                Err(error)
            }
        };

        let mut texts: Vec<Value> = warnings.iter().map(Value::text).collect();
        texts.extend(option_warnings.iter().map(Value::text));
        if !texts.is_empty() {
            keys.push(("warnings", Value::List(texts)));
        }
        Self {
            name,
            record: Value::Record(keys),
            unpacked: OnceLock::new(),
            warnings,
            outcome,
        }
    }

    /// The name of the field in its first spelling or, if there is no such field, as it was given.
    pub fn field(&self) -> &str {
        &self.name
    }

    /// A [`Value::Record`] with the keys of the JSON. A refusal has the key `error`.
    pub fn value(&self) -> &Value {
        let unpacked = self.unpacked.get_or_init(|| unpacked(&self.record));
        unpacked.as_ref().unwrap_or(&self.record)
    }

    /// The same, where a matrix of floats may still be packed.
    #[doc(hidden)]
    pub fn packed_value(&self) -> &Value {
        &self.record
    }

    /// The refusal, if this is one.
    pub fn error(&self) -> Option<&Error> {
        self.outcome.as_ref().err()
    }

    /// What is doubtful about the input in this field, or about its answer.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    pub(super) fn presentation(&self) -> Option<&Presentation> {
        let (_, presentation) = self.outcome.as_ref().ok()?;
        Some(presentation)
    }

    /// Whether roots outside the field were only counted, and `--closure` would give them.
    pub(super) fn lacks_orbits(&self) -> bool {
        let Ok((field, presentation)) = &self.outcome else {
            return false;
        };
        let outside = self.own_keys().find(|(key, _)| *key == "outside_field");
        let has_outside = matches!(outside, Some((_, Value::Count(1..))));
        let is_pencil = self.own_keys().any(|(key, _)| *key == "infinite");
        has_outside && !is_pencil && presentation.splitting.is_none() && has_closure(field)
    }

    /// The keys that belong to the command.
    pub(super) fn own_keys(&self) -> impl Iterator<Item = &(&'static str, Value)> {
        let keys = match self.value() {
            Value::Record(keys) => keys.as_slice(),
            _ => &[],
        };
        keys.iter().filter(|(key, _)| !COMMON_KEYS.contains(key))
    }
}

impl fmt::Debug for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Answer").field(self.value()).finish()
    }
}

fn unpacked(record: &Value) -> Option<Value> {
    let Value::Record(keys) = record else {
        return None;
    };
    let has_doubles = keys
        .iter()
        .any(|(_, value)| matches!(value, Value::Doubles(_)));
    let keys = keys.iter().map(|(key, value)| match value {
        Value::Doubles(doubles) => (*key, doubles.unpacked()),
        _ => (*key, value.clone()),
    });
    has_doubles.then(|| Value::Record(keys.collect()))
}

/// Whether the extensions of a field can be built: its residue field is finite, and it is given as
/// an unramified one.
pub fn has_closure(field: &AnyField) -> bool {
    !matches!(field, AnyField::RationalLaurent(_)) && field.eisenstein().is_none()
}

fn conditioning_keys(conditioning: Conditioning) -> Keys {
    // The condition number is text, as it may exceed every float.
    let mut keys = vec![("condition", Value::text(conditioning.condition))];
    if conditioning.digits_lost.is_finite() {
        keys.push(("digits_lost", Value::Number(conditioning.digits_lost)));
    }
    keys
}
