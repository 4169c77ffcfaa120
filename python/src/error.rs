//! The library's refusals, as `ostrowski.Error`.

use pyo3::prelude::*;

pyo3::import_exception!(ostrowski._errors, Error);

/// The exception for a refusal.
pub fn raised(error: ostrowski::Error) -> PyErr {
    Error::new_err((
        error.kind().name(),
        error.message().to_owned(),
        error.line(),
        error.column(),
        error.dimension(),
    ))
}
