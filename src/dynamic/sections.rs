//! Keys as text for people, where an answer has no table of its own.

use std::fmt;

use super::value::Value;
use crate::columns::{Alignment, aligned};
use crate::text::PROVEN;

/// Text that is made only if it is shown.
pub struct Deferred<T: Fn() -> String>(pub T);

impl<T: Fn() -> String> fmt::Display for Deferred<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0())
    }
}

/// Each key under its title. Numbers that have balls are shown by the proven digits of those.
pub fn sections<'a>(keys: impl Iterator<Item = &'a (&'static str, Value)>) -> String {
    let keys: Vec<_> = keys.collect();
    let mut sections = Vec::new();
    let mut rest = &keys[..];
    if let [(key, _), ("ball" | "balls", balls), others @ ..] = rest {
        sections.push(format!("{}\n# {PROVEN}", section(key, balls)));
        rest = others;
    }
    sections.extend(rest.iter().map(|(key, value)| section(key, value)));
    sections.join("\n")
}

/// A value under its title. That is a comment, so that a matrix that stands alone reads back.
pub fn section(key: &str, value: &Value) -> String {
    match value {
        Value::Matrix(rows) => format!("# {key}\n{}", bracketed_rows(rows)),
        Value::List(_) if key == "coefficients" => {
            format!("# {key}, constant term first\n{}", value.inline())
        }
        Value::List(_) => format!("# {key}\n{}", value.inline()),
        Value::Count(_) | Value::Flag(_) => format!("# {key}: {}", value.inline()),
        Value::Number(x) => format!("# {key}: {x:.2e}"),
        _ if matches!(key, "residual" | "valuation") => format!("# {key}: {}", value.inline()),
        _ => value.inline(),
    }
}

fn bracketed_rows(rows: &[Vec<Value>]) -> String {
    let mut cells = Vec::new();
    for row in rows {
        cells.push(row.iter().map(Value::inline).collect());
    }
    format!("[{}]", aligned(&cells, Alignment::Right).join("]\n["))
}
