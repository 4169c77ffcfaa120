//! Standard output, standard error and the exit status.

use std::io::{self, Write};

use crate::dynamic::{Format, Report, Value};
use crate::error::{Error, ErrorKind};

/// The most characters that are quoted of a line, and the most up to the place of the error.
const EXCERPT_LENGTH: usize = 90;
const EXCERPT_LEAD: usize = 50;

pub struct Console {
    format: Format,
    /// The input, if it is at hand to be quoted.
    source: String,
    /// The exit status of the first refusal.
    status: Option<u8>,
}

impl Console {
    pub fn new(format: Format) -> Self {
        Self {
            format,
            source: String::new(),
            status: None,
        }
    }

    pub fn quote_from(&mut self, source: String) {
        self.source = source;
    }

    pub fn exit_code(&self) -> u8 {
        self.status.unwrap_or(0)
    }

    pub fn answer(&mut self, report: &Report) {
        self.print(&report.render(self.format));
        for answer in report.answers() {
            let field = answer.field();
            if let Some(error) = answer.error() {
                self.complain(&format!("error over {field}"), error);
            }
            for warning in answer.warnings() {
                print_to_stderr(&format!("warning over {field}: {warning}"));
            }
        }
        for warning in report.warnings() {
            print_to_stderr(&format!("warning: {warning}"));
        }
    }

    /// Reports a refusal that belongs to no one field.
    pub fn refuse(&mut self, error: &Error) {
        self.complain("error", error);
        self.record_refusal(error);
    }

    /// The part of [`Self::refuse`] that is for programs: the JSON and the exit status.
    pub fn record_refusal(&mut self, error: &Error) {
        self.status.get_or_insert(exit_status(error.kind()));
        if self.format == Format::Json {
            let object = Value::Record(vec![("error", Value::from(error))]);
            self.print(&format!("{}\n", object.json()));
        }
    }

    fn complain(&mut self, heading: &str, error: &Error) {
        self.status.get_or_insert(exit_status(error.kind()));
        print_to_stderr(&format!("{heading}: {error}"));
        if let Some((line, column)) = error.line().zip(error.column())
            && !self.source.is_empty()
        {
            print_to_stderr(&excerpt(&self.source, line, column));
        }
    }

    fn print(&mut self, text: &str) {
        // A reader that has closed the pipe has all that it wants.
        if let Err(error) = io::stdout().lock().write_all(text.as_bytes())
            && error.kind() != io::ErrorKind::BrokenPipe
        {
            let message = format!("cannot write the output: {error}");
            self.complain("error", &Error::new(ErrorKind::Io, message));
        }
    }
}

/// Unlike `eprintln!`, it does not panic if standard error is closed.
fn print_to_stderr(line: &str) {
    _ = writeln!(io::stderr(), "{line}");
}

fn exit_status(kind: ErrorKind) -> u8 {
    match kind {
        ErrorKind::Syntax | ErrorKind::Shape | ErrorKind::Field | ErrorKind::Io => 2,
        ErrorKind::PositiveDimension | ErrorKind::Singular => 3,
        ErrorKind::Precision | ErrorKind::NoConvergence => 4,
        _ => 5,
    }
}

/// The part of a line of `source` around a column, with a caret under that.
fn excerpt(source: &str, line: usize, column: usize) -> String {
    let whole_line = source.split('\n').nth(line - 1).unwrap_or("");
    let skipped = column.saturating_sub(EXCERPT_LEAD);
    let ellipsis = if skipped > 0 { "…" } else { "" };
    let mut quoted = ellipsis.to_owned();
    for c in whole_line.chars().skip(skipped).take(EXCERPT_LENGTH) {
        quoted.push(if c.is_control() { ' ' } else { c });
    }
    let margin = " ".repeat(line.to_string().len());
    let indent = " ".repeat(column - 1 - skipped + ellipsis.chars().count());
    format!(" {line} | {quoted}\n {margin} | {indent}^")
}
