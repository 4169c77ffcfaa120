//! The answers, as Python's own data.

use std::borrow::Cow;

use ostrowski::dynamic::{self, Answer, Format, Value};
use ostrowski::{Error, ErrorKind};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyComplex, PyDict, PyList};

use crate::error::raised;

/// What came of a task in each of its fields.
#[pyclass(frozen, module = "ostrowski._native")]
pub struct Report(pub dynamic::Report);

#[pymethods]
impl Report {
    /// A `dict` for each field.
    fn answers<'py>(report: &Bound<'py, Self>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let answers = report.get().0.answers().iter().enumerate();
        let data = |(index, answer): (_, &Answer)| {
            let path = vec![index];
            Place { report, path }.data(answer.packed_value())
        };
        answers.map(data).collect()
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

/// A place in a report.
struct Place<'a, 'py> {
    report: &'a Bound<'py, Report>,
    /// The index of the answer, and then of each key or item on the way.
    path: Vec<usize>,
}

impl<'py> Place<'_, 'py> {
    /// The `value` here, with [`Rows`] for its matrices and eigenvectors.
    fn data(&mut self, value: &Value) -> PyResult<Bound<'py, PyAny>> {
        let py = self.report.py();
        match value {
            Value::List(values) => {
                py.check_signals()?;
                let list = PyList::empty(py);
                for (index, value) in values.iter().enumerate() {
                    self.path.push(index);
                    list.append(self.data(value)?)?;
                    self.path.pop();
                }
                Ok(list.into_any())
            }
            Value::Record(keys) => {
                let record = PyDict::new(py);
                for (index, (key, value)) in keys.iter().enumerate() {
                    self.path.push(index);
                    match *key {
                        "vector" => record.set_item(key, self.rows())?,
                        _ => record.set_item(key, self.data(value)?)?,
                    }
                    self.path.pop();
                }
                Ok(record.into_any())
            }
            Value::Matrix(rows) => {
                let columns = rows.first().map(Vec::len);
                ("matrix", self.rows(), columns).into_bound_py_any(py)
            }
            Value::Doubles(doubles) => {
                ("matrix", self.rows(), doubles.shape().1).into_bound_py_any(py)
            }
            _ => scalar(py, value),
        }
    }

    fn rows(&self) -> Rows {
        Rows {
            report: self.report.clone().unbind(),
            path: self.path.clone(),
        }
    }
}

/// Those of a matrix, or a vector as one. An entry becomes an object only when its row is read.
#[pyclass(frozen, sequence, module = "ostrowski._native")]
pub struct Rows {
    report: Py<Report>,
    path: Vec<usize>,
}

impl Rows {
    fn value(&self) -> &Value {
        let mut value = self.report.get().0.answers()[self.path[0]].packed_value();
        for &index in &self.path[1..] {
            value = match value {
                Value::List(values) => &values[index],
                Value::Record(keys) => &keys[index].1,
                _ => unreachable!("a path leads only through lists and records"),
            };
        }
        value
    }
}

/// Those of a matrix that is not packed, or a vector as one.
fn rows_of(value: &Value) -> &[Vec<Value>] {
    match value {
        Value::Matrix(rows) => rows,
        Value::List(row) => std::slice::from_ref(row),
        _ => unreachable!("a path ends at a matrix or a vector"),
    }
}

#[pymethods]
impl Rows {
    fn __len__(&self) -> usize {
        match self.value() {
            Value::Doubles(doubles) => doubles.shape().0,
            value => rows_of(value).len(),
        }
    }

    fn __getitem__<'py>(&self, py: Python<'py>, index: usize) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let row = match self.value() {
            Value::Doubles(doubles) => doubles.row(index).map(Cow::Owned),
            value => rows_of(value).get(index).map(Cow::Borrowed),
        };
        let row = row.ok_or_else(|| PyIndexError::new_err("there is no such row"))?;
        row.iter().map(|value| scalar(py, value)).collect()
    }

    /// The memory of an array of `float64` or `complex128`, if the entries are such.
    fn doubles<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyByteArray>>> {
        if let Value::Doubles(doubles) = self.value() {
            return memory(py, doubles.parts()).map(Some);
        }
        let mut parts = Vec::new();
        for value in rows_of(self.value()).iter().flatten() {
            match value {
                Value::Real(x) => parts.push(*x),
                Value::Complex(z) => parts.extend([z.re, z.im]),
                _ => return Ok(None),
            }
        }
        memory(py, &parts).map(Some)
    }
}

fn memory<'py>(py: Python<'py>, floats: &[f64]) -> PyResult<Bound<'py, PyByteArray>> {
    PyByteArray::new_with(py, size_of_val(floats), |bytes| {
        for (slot, x) in bytes.as_chunks_mut().0.iter_mut().zip(floats) {
            *slot = x.to_ne_bytes();
        }
        Ok(())
    })
}

/// A value as Python's own type for it or, where there is none, as a tuple that starts with a tag.
fn scalar<'py>(py: Python<'py>, value: &Value) -> PyResult<Bound<'py, PyAny>> {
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
        other => py.import("json")?.call_method1("loads", (other.json(),)),
    }
}
