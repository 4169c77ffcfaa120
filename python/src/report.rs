//! The answers, as Python's own data.

use ostrowski::dynamic::{self, Format, Value};
use ostrowski::{Error, ErrorKind};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyComplex, PyDict, PyList};

use crate::error::raised;

/// What came of a task in each of its fields.
#[pyclass(frozen, module = "ostrowski._native")]
pub struct Report(pub dynamic::Report);

#[pymethods]
impl Report {
    /// A `dict` for each field.
    fn answers<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let answers = self.0.answers().iter();
        answers.map(|answer| data(py, answer.value())).collect()
    }

    /// Whether the text has a line for each field, and no digits.
    fn is_summary(&self) -> bool {
        self.0.is_summary()
    }

    /// What the command would print.
    fn render(&self, py: Python<'_>, format: &str) -> PyResult<String> {
        let format = match format {
            "text" => Format::Text,
            "json" => Format::Json,
            "gp" => Format::Gp,
            "sage" => Format::Sage,
            _ => {
                let message = format!("the format is text, json, gp or sage, and not `{format}`");
                return Err(raised(Error::new(ErrorKind::Syntax, message)));
            }
        };
        Ok(py.detach(|| self.0.render(format)))
    }

    /// The plot, if the task had one.
    fn svg(&self, py: Python<'_>) -> PyResult<Option<String>> {
        py.detach(|| self.0.svg()).map_err(raised)
    }
}

/// A value as Python's own type for it or, where there is none, as a tuple that starts with a tag.
fn data<'py>(py: Python<'py>, value: &Value) -> PyResult<Bound<'py, PyAny>> {
    match value {
        Value::Real(x) | Value::Number(x) => x.into_bound_py_any(py),
        Value::Complex(z) => Ok(PyComplex::from_doubles(py, z.re, z.im).into_any()),
        Value::LongReal(x) => ("long", x.to_string()).into_bound_py_any(py),
        Value::LongComplex(z) => {
            ("long", z.re().to_string(), z.im().to_string()).into_bound_py_any(py)
        }
        Value::RealBall(x) => ("ball", x.to_string()).into_bound_py_any(py),
        Value::ComplexBall(z) => {
            ("ball", z.re().to_string(), z.im().to_string()).into_bound_py_any(py)
        }
        Value::Ball {
            text,
            valuation,
            precision,
            ..
        } => ("valued", text, valuation, precision).into_bound_py_any(py),
        Value::Exact(text) => ("exact", text).into_bound_py_any(py),
        Value::Text(text) => text.into_bound_py_any(py),
        Value::Count(count) => count.into_bound_py_any(py),
        Value::Flag(flag) => flag.into_bound_py_any(py),
        Value::List(values) => list(py, values),
        Value::Matrix(rows) => {
            let rows: PyResult<Vec<_>> = rows.iter().map(|row| list(py, row)).collect();
            ("matrix", rows?).into_bound_py_any(py)
        }
        Value::Record(keys) => {
            let record = PyDict::new(py);
            for (key, value) in keys {
                record.set_item(key, data(py, value)?)?;
            }
            Ok(record.into_any())
        }
        other => py.import("json")?.call_method1("loads", (other.json(),)),
    }
}

fn list<'py>(py: Python<'py>, values: &[Value]) -> PyResult<Bound<'py, PyAny>> {
    py.check_signals()?;
    let list = PyList::empty(py);
    for value in values {
        list.append(data(py, value)?)?;
    }
    Ok(list.into_any())
}
