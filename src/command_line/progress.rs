//! A progress line on the terminal, for work that takes a while.

use std::io::IsTerminal;
use std::ops::ControlFlow;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::Duration;

use crate::options::Progress;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Work that ends sooner shows no line at all.
const DELAY: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(120);

/// Clears its line when it is dropped.
pub struct Spinner {
    bar: ProgressBar,
    /// The thread that shows the line after the delay. Dropping the sender ends its wait.
    waiter: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Spinner {
    /// One that stays hidden.
    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{spinner} {elapsed} {prefix} {msg}");
        let bar = ProgressBar::with_draw_target(None, ProgressDrawTarget::hidden());
        bar.set_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()));
        Self { bar, waiter: None }
    }

    /// Makes the line appear after the delay, if standard error is a terminal.
    pub fn show_on_terminal(&mut self) {
        if !std::io::stderr().is_terminal() {
            return;
        }
        let (finish, finished) = mpsc::channel();
        let bar = self.bar.clone();
        let thread = std::thread::spawn(move || show_unless_finished(&bar, &finished));
        self.waiter = Some((finish, thread));
    }

    /// The callback that keeps the line up to date.
    pub fn observer(&self) -> impl Fn(&str, Progress) -> ControlFlow<()> + use<> {
        let bar = self.waiter.is_some().then(|| self.bar.clone());
        move |field, progress| {
            if let Some(bar) = &bar {
                bar.set_prefix(field.to_owned());
                bar.set_message(describe(progress));
            }
            ControlFlow::Continue(())
        }
    }
}

impl Drop for Spinner {
    fn drop(&mut self) {
        if let Some((finish, thread)) = self.waiter.take() {
            drop(finish);
            _ = thread.join();
        }
        self.bar.finish_and_clear();
    }
}

fn show_unless_finished(bar: &ProgressBar, finished: &Receiver<()>) {
    if finished.recv_timeout(DELAY) == Err(RecvTimeoutError::Timeout) {
        bar.set_draw_target(ProgressDrawTarget::stderr());
        bar.enable_steady_tick(TICK);
    }
}

fn describe(progress: Progress) -> String {
    let stage = progress.stage;
    match (progress.done, progress.total) {
        (0, _) => stage.to_owned(),
        (done, None) => format!("{stage}: {done}"),
        (done, Some(total)) => format!("{stage}: {done} of {total}"),
    }
}
