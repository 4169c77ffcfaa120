//! A command with its options, which the command line's own parser reads.

use ostrowski::dynamic::{self, Command, Settings};
use ostrowski::{Error, ErrorKind, command_line, limits};
use pyo3::prelude::*;

use crate::entries::Entries;
use crate::error::raised;
use crate::job::Job;

/// A command that waits for its input.
#[pyclass(frozen, module = "ostrowski._native")]
pub struct Task {
    task: dynamic::Task,
    threads: Option<u16>,
}

#[pymethods]
impl Task {
    /// From the name of a command, and options such as `--field=Q7`. Every answer will carry the
    /// `warnings`.
    #[new]
    fn new(command: &str, options: Vec<String>, warnings: Vec<String>) -> PyResult<Self> {
        let (command, mut settings, threads) = parse(command, &options)?;
        settings.warnings.extend(warnings);
        Ok(Self {
            task: dynamic::Task::new(command, settings).map_err(raised)?,
            threads,
        })
    }

    /// The bytes that these options allow.
    #[staticmethod]
    fn max_memory(command: &str, options: Vec<String>) -> PyResult<u64> {
        let (_, settings, _) = parse(command, &options)?;
        Ok(settings.max_memory.unwrap_or(limits::MEMORY))
    }

    /// Starts on a text. Each of the `aliases` is a name in it, and the name that it stands for.
    fn read(&self, text: String, aliases: Vec<(String, String)>) -> PyResult<Job> {
        let task = self.task.clone();
        let pose = move || {
            let mut problem = task.read(&text)?;
            for (alias, name) in &aliases {
                problem = problem.renaming(alias, name);
            }
            Ok(problem)
        };
        Job::start(self.threads, pose).map_err(raised)
    }

    /// Starts on matrices, each a text or `Entries`, which it leaves empty. A fault in any but the
    /// first is named by its number.
    fn take(&self, matrices: Vec<Bound<'_, PyAny>>) -> PyResult<Job> {
        let task = self.task.clone();
        let matrices: Vec<_> = matrices.iter().map(Matrix::new).collect::<PyResult<_>>()?;
        let pose = move || {
            let mut matrices = matrices.into_iter();
            let mut problem = match matrices.next() {
                Some(Matrix::Text(text)) => task.read(&text)?,
                Some(Matrix::Numbers(entries)) => task.take(*entries)?,
                None => return Err(Error::new(ErrorKind::Shape, "there is no matrix")),
            };
            for (number, matrix) in (2..).zip(matrices) {
                let with_it = match matrix {
                    Matrix::Text(text) => problem.and_read(&text),
                    Matrix::Numbers(entries) => problem.and_take(*entries),
                };
                problem = with_it.map_err(|error| {
                    Error::new(error.kind(), format!("matrix {number}: {error}"))
                })?;
            }
            Ok(problem)
        };
        Job::start(self.threads, pose).map_err(raised)
    }
}

enum Matrix {
    Text(String),
    Numbers(Box<dynamic::Entries>),
}

impl Matrix {
    fn new(matrix: &Bound<'_, PyAny>) -> PyResult<Self> {
        let Ok(entries) = matrix.cast::<Entries>() else {
            return matrix.extract().map(Self::Text);
        };
        let taken = std::mem::replace(&mut entries.borrow_mut().0, dynamic::Entries::new(0));
        Ok(Self::Numbers(Box::new(taken)))
    }
}

fn parse(command: &str, options: &[String]) -> PyResult<(Command, Settings, Option<u16>)> {
    let mut words = vec!["ostrowski", command, "-"];
    words.extend(options.iter().map(String::as_str));
    command_line::parse(&words).map_err(raised)
}
