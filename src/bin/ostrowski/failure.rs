//! Refusals, and the exit status of each.

use ostrowski::{Error, ErrorKind};
use serde_json::{Value, json};

#[derive(Clone)]
pub struct Failure {
    kind: &'static str,
    pub message: String,
    place: Option<(usize, usize)>,
    dimension: Option<usize>,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let kind = match error.kind() {
            ErrorKind::Syntax => "syntax",
            ErrorKind::Shape => "shape",
            ErrorKind::Field => "field",
            ErrorKind::PositiveDimension => "positive_dimension",
            ErrorKind::Singular => "singular",
            ErrorKind::Precision | ErrorKind::NoConvergence => "precision",
            _ => "limit",
        };
        Self {
            kind,
            message: error.message().to_owned(),
            place: error.line().zip(error.column()),
            dimension: error.dimension(),
        }
    }
}

impl Failure {
    pub fn new(kind: &'static str, message: impl Into<String>) -> Self {
        Self {
            kind,
            message: message.into(),
            place: None,
            dimension: None,
        }
    }

    pub fn status(&self) -> u8 {
        match self.kind {
            "positive_dimension" | "singular" => 3,
            "precision" => 4,
            "limit" => 5,
            _ => 2,
        }
    }

    pub fn json(&self, field: Option<&str>) -> Value {
        let mut error = json!({"kind": self.kind, "message": self.message});
        if let Some((line, column)) = self.place {
            (error["line"], error["column"]) = (line.into(), column.into());
        }
        if let Some(dimension) = self.dimension {
            error["dimension"] = dimension.into();
        }
        field.map_or_else(
            || json!({"error": error}),
            |field| json!({"field": field, "error": error}),
        )
    }

    /// The message, and the part of the line of `source` that it is about.
    pub fn explain(&self, field: Option<&str>, source: &str) -> String {
        let prefix = field.map_or("error".to_owned(), |field| format!("error over {field}"));
        let Some((line, column)) = self.place else {
            return format!("{prefix}: {}", self.message);
        };
        if source.is_empty() {
            return format!("{prefix}: line {line}, column {column}: {}", self.message);
        }
        let skipped = column.saturating_sub(50);
        let characters = source
            .split('\n')
            .nth(line - 1)
            .unwrap_or("")
            .chars()
            .skip(skipped)
            .take(90);
        let excerpt: String = characters
            .map(|c| if c.is_control() { ' ' } else { c })
            .collect();
        let (margin, lead) = (
            " ".repeat(line.to_string().len()),
            if skipped > 0 { "…" } else { "" },
        );
        let caret = " ".repeat(column - 1 - skipped + lead.chars().count());
        format!(
            "{prefix}: line {line}, column {column}: {}\n {line} | {lead}{excerpt}\n {margin} | {caret}^",
            self.message
        )
    }
}
