//! A command with its options, which the command line's own parser reads.

use ostrowski::dynamic::{self, Command, Settings};
use ostrowski::{command_line, limits};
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

    /// Starts on a matrix, and leaves `entries` empty.
    fn take(&self, entries: &mut Entries) -> PyResult<Job> {
        let task = self.task.clone();
        let entries = std::mem::replace(&mut entries.0, dynamic::Entries::new(0));
        Job::start(self.threads, move || task.take(entries)).map_err(raised)
    }
}

fn parse(command: &str, options: &[String]) -> PyResult<(Command, Settings, Option<u16>)> {
    let mut words = vec!["ostrowski", command, "-"];
    words.extend(options.iter().map(String::as_str));
    command_line::parse(&words).map_err(raised)
}
