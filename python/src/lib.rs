//! `ostrowski._native`: the library's run-time layer, for the Python code beside it.

// Each module uses only those above it.
mod error;

mod elements;
mod entries;
mod pool;
mod report;

mod job;

mod task;

use std::ffi::OsString;

use ostrowski::command_line;
use pyo3::prelude::*;

/// Runs a command line as the binary does, and returns its exit status.
#[pyfunction]
fn execute(py: Python<'_>, words: Vec<OsString>) -> u8 {
    py.detach(|| command_line::execute(&words))
}

/// The text of a file, in any encoding that the command reads.
#[pyfunction]
fn decode(bytes: &[u8]) -> String {
    ostrowski::decode(bytes).into_owned()
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        decode,
        elements::{long_float, series, small_fraction},
        entries::Entries,
        execute,
        job::Job,
        report::{Report, Rows},
        task::Task,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
