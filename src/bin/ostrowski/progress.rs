//! A progress line on the terminal, for work that takes more than a second.

use std::io::IsTerminal;
use std::ops::ControlFlow;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use ostrowski::Options;

/// Clears its line when it is dropped.
pub struct Spinner {
    bar: ProgressBar,
    waiter: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Spinner {
    pub fn new(quiet: bool) -> Self {
        let bar = ProgressBar::with_draw_target(None, ProgressDrawTarget::hidden());
        bar.set_style(
            ProgressStyle::with_template("{spinner} {elapsed} {prefix} {msg}")
                .unwrap_or_else(|_| ProgressStyle::default_spinner()),
        );
        let waiter = (!quiet && std::io::stderr().is_terminal()).then(|| {
            let ((finish, finished), bar) = (mpsc::channel(), bar.clone());
            let show_unless_finished = move || {
                if finished.recv_timeout(Duration::from_secs(1)) == Err(RecvTimeoutError::Timeout) {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                    bar.enable_steady_tick(Duration::from_millis(120));
                }
            };
            (finish, std::thread::spawn(show_unless_finished))
        });
        Self { bar, waiter }
    }

    /// `options`, reporting here under the name of a field.
    pub fn watch(&self, field: &str, options: Options) -> Options {
        if self.waiter.is_none() {
            return options;
        }
        let bar = self.bar.clone();
        bar.set_prefix(field.to_owned());
        bar.set_message("");
        options.on_progress(move |progress| {
            bar.set_message(match (progress.done, progress.total) {
                (0, _) => progress.stage.to_owned(),
                (done, None) => format!("{}: {done}", progress.stage),
                (done, Some(total)) => format!("{}: {done} of {total}", progress.stage),
            });
            ControlFlow::Continue(())
        })
    }
}

impl Drop for Spinner {
    fn drop(&mut self) {
        if let Some((finish, waiter)) = self.waiter.take() {
            drop(finish);
            _ = waiter.join();
        }
        self.bar.finish_and_clear();
    }
}
