//! The `ostrowski` command: a thin shell over [`dynamic`](crate::dynamic). The binary and the Python
//! package both run it. It is no part of the library's interface.

mod arguments;
mod console;
mod input;
mod progress;

use std::ffi::OsString;
use std::mem::ManuallyDrop;
use std::path::Path;

use crate::dynamic::{Command, Format, Report, Settings, Task};
use crate::error::{Error, ErrorKind, Result};
use clap::Parser;

use arguments::Arguments;
use console::Console;
use progress::Spinner;

/// A text of more bytes is not kept through the work just to quote a line of it.
const LONGEST_QUOTED_TEXT: usize = 4 << 20;

/// Once it has seen a block of some size freed, glibc reuses blocks up to that size, which saves
/// the page faults of new ones. It does so below 32 MB only.
const REUSED_BLOCK: usize = 31 << 20;

/// Runs a command line, whose first word names the program, and returns the exit status.
pub fn execute(words: &[OsString]) -> u8 {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(REUSED_BLOCK)));
    let arguments = match Arguments::try_parse_from(words) {
        Ok(arguments) => arguments,
        Err(error) => return explain_usage(&error, words),
    };
    let mut console = Console::new(arguments.flags.format());
    if let Err(error) = run(&arguments, &mut console) {
        console.refuse(&error);
    }
    console.exit_code()
}

/// The command and the settings of a command line, and how many threads it asks for.
pub fn parse(words: &[&str]) -> Result<(Command, Settings, Option<u16>)> {
    let Arguments { verb, flags } =
        Arguments::try_parse_from(words).map_err(|error| usage_error(&error))?;
    let (command, _) = verb.command_and_files();
    Ok((command, flags.settings(command), flags.threads))
}

fn run(Arguments { verb, flags }: &Arguments, console: &mut Console) -> Result<()> {
    let (command, files) = verb.command_and_files();
    let task = Task::new(command, flags.settings(command))?;
    start_threads(flags.threads)?;

    let bytes = input::read(&files[0], flags.max_memory)?;
    let text = crate::decode(&bytes);
    let problem = task.read(&text);
    if problem.is_err() || text.len() < LONGEST_QUOTED_TEXT {
        console.quote_from(text.into_owned());
    } else {
        drop(text);
    }
    drop(bytes);
    let mut problem = problem?;
    for file in files[1..].iter().chain(flags.second_file(command)) {
        let bytes = input::read(file, flags.max_memory)?;
        let text = crate::decode(&bytes);
        problem = problem.and_read(&text).map_err(|error| {
            console.quote_from(text.into_owned());
            let message = format!("in {}: {}", file.display(), error.message());
            error.reworded(&message)
        })?;
    }
    // It is not freed entry by entry, as the process is about to end.
    let problem = ManuallyDrop::new(problem);

    let mut spinner = Spinner::new();
    if !flags.quiet {
        spinner.show_on_terminal();
    }
    let report = problem.run(spinner.observer())?;
    drop(spinner);

    // A plot that cannot be written does not cost the answer.
    let plotted = match &flags.plot {
        Some(path) => write_plot(path, &report),
        None => Ok(()),
    };
    console.answer(&report);
    plotted
}

/// Prints the help, the version, or what is wrong with the arguments.
fn explain_usage(error: &clap::Error, words: &[OsString]) -> u8 {
    _ = error.print();
    if !error.use_stderr() {
        return 0;
    }
    let wants_json = words.iter().any(|word| word == "--json");
    let format = if wants_json {
        Format::Json
    } else {
        Format::Text
    };
    let mut console = Console::new(format);
    console.record_refusal(&usage_error(error));
    console.exit_code()
}

/// What is wrong with the arguments, without the advice that follows.
fn usage_error(error: &clap::Error) -> Error {
    let explanation = error.to_string();
    let first_line = explanation.lines().next().unwrap_or_default();
    Error::new(ErrorKind::Syntax, first_line.trim_start_matches("error: "))
}

fn start_threads(count: Option<u16>) -> Result<()> {
    // Rayon takes 0 for as many as there are cores.
    let count = count.map_or(0, usize::from);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(count);
    pool.use_current_thread().build_global().map_err(|error| {
        let message = format!("cannot start the threads: {error}");
        Error::new(ErrorKind::Limit, message)
    })
}

fn write_plot(path: &Path, report: &Report) -> Result<()> {
    let Some(svg) = report.svg()? else {
        return Ok(());
    };
    std::fs::write(path, svg).map_err(|error| {
        let message = format!("cannot write {}: {error}", path.display());
        Error::new(ErrorKind::Io, message)
    })
}
