//! Work on threads of its own. Python only waits for it, a moment at a time, and so sees Ctrl-C at
//! once, however long a step of the work takes.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use ostrowski::dynamic::{self, Problem};
use ostrowski::{Progress, Result};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::error::raised;
use crate::pool::{self, locked, soon};
use crate::report::Report;

/// The field, the stage, how far that has come, and where it ends.
type Step = (String, &'static str, usize, Option<usize>);

/// What the work and Python tell each other.
#[derive(Default)]
struct Signals {
    latest_step: Mutex<Option<Step>>,
    is_cancelled: AtomicBool,
}

impl Signals {
    fn observe(&self, field: &str, progress: Progress) -> ControlFlow<()> {
        if self.is_cancelled.load(Ordering::Relaxed) {
            return ControlFlow::Break(());
        }
        let Progress {
            stage, done, total, ..
        } = progress;
        *locked(&self.latest_step) = Some((field.to_owned(), stage, done, total));
        ControlFlow::Continue(())
    }
}

/// A problem that is being read and run.
#[pyclass(frozen, module = "ostrowski._native")]
pub struct Job {
    signals: Arc<Signals>,
    outcome: Mutex<Receiver<Result<dynamic::Report>>>,
}

impl Job {
    /// Makes the problem by `pose`, and runs it on so many threads, or on as many as there are
    /// cores.
    pub fn start(
        threads: Option<u16>,
        pose: impl FnOnce() -> Result<Problem> + Send + 'static,
    ) -> Result<Self> {
        let signals = Arc::new(Signals::default());
        let observer = Arc::clone(&signals);
        let (sender, receiver) = mpsc::channel();
        let work = move || {
            // It is freed once Python has the outcome.
            let problem = pose();
            let outcome = match &problem {
                Ok(problem) => problem.run(move |field, step| observer.observe(field, step)),
                Err(error) => Err(error.clone()),
            };
            // Nobody waits for a job that was cancelled.
            _ = sender.send(outcome);
        };
        pool::run(threads, Box::new(work))?;
        Ok(Self {
            signals,
            outcome: Mutex::new(receiver),
        })
    }
}

#[pymethods]
impl Job {
    /// The report, if it comes within so many milliseconds. Other threads run meanwhile.
    fn wait(&self, py: Python<'_>, milliseconds: u64) -> PyResult<Option<Report>> {
        let patience = Duration::from_millis(milliseconds);
        let receive = || {
            let receiver = locked(&self.outcome);
            soon(|| receiver.try_recv().ok()).map_or_else(|| receiver.recv_timeout(patience), Ok)
        };
        match py.detach(receive) {
            Ok(outcome) => Ok(Some(Report(outcome.map_err(raised)?))),
            Err(RecvTimeoutError::Timeout) => Ok(None),
            Err(RecvTimeoutError::Disconnected) => Err(PyRuntimeError::new_err(
                "the work ended in a panic, which is a bug in ostrowski",
            )),
        }
    }

    /// The last step that the work reported.
    fn progress(&self) -> Option<Step> {
        locked(&self.signals.latest_step).clone()
    }

    /// Ends the work when it next reports.
    fn cancel(&self) {
        self.signals.is_cancelled.store(true, Ordering::Relaxed);
    }
}
