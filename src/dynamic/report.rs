//! The answers in all fields, and the forms that they are written in.

use super::answer::Answer;
use super::scripts::Language;
use super::value::Value;
use super::{plot, scripts, summary, text};
use crate::error::{ErrorKind, Result};

/// Who reads the output.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// People. The layout may change.
    #[default]
    Text,
    /// Programs: one object a line, a line for each field.
    Json,
    /// PARI/GP: a script that sets `result` to a `Map` with the keys of the JSON.
    Gp,
    /// Sage: a script that sets `result` to a `dict` with the keys of the JSON.
    Sage,
}

/// What came of a [`Problem`](super::Problem) in each of its fields.
#[derive(Debug)]
pub struct Report {
    pub(super) answers: Vec<Answer>,
    pub(super) warnings: Vec<String>,
    pub(super) is_summary: bool,
}

impl Report {
    /// One for each field, in the order given.
    pub fn answers(&self) -> &[Answer] {
        &self.answers
    }

    /// The warnings about the settings. Those about the input are in [`Answer::warnings`].
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Whether its text is a [summary](super::Settings::summary).
    pub fn is_summary(&self) -> bool {
        self.is_summary
    }

    /// The output of the command line, with a line feed after each line. A refusal shows only in
    /// JSON and in the table of several fields.
    pub fn render(&self, format: Format) -> String {
        let lines = match format {
            Format::Text if self.is_summary => summary::lines(&self.answers),
            Format::Text => text::lines(&self.answers),
            Format::Json => self.json_lines(),
            Format::Gp => self.scripts(&scripts::GP),
            Format::Sage => self.scripts(&scripts::SAGE),
        };
        let mut output = String::with_capacity(lines.iter().map(|line| line.len() + 1).sum());
        for line in lines {
            output += &line;
            output.push('\n');
        }
        output
    }

    fn json_lines(&self) -> Vec<String> {
        let values = self.answers.iter().map(Answer::value);
        values.map(Value::json).collect()
    }

    fn scripts(&self, language: &Language) -> Vec<String> {
        let mut scripts = Vec::new();
        for (index, answer) in self.answers.iter().enumerate() {
            let Ok((field, presentation)) = &answer.outcome else {
                continue;
            };
            let variable = if self.answers.len() > 1 {
                format!("result{}", index + 1)
            } else {
                "result".to_owned()
            };
            let orbit_fields = &presentation.orbit_fields;
            scripts.push(language.script(&variable, answer.value(), field, orbit_fields));
        }
        scripts
    }

    /// A picture of the answers. `None` without [`Settings::plot`](super::Settings::plot), or if
    /// every field refused.
    ///
    /// # Errors
    /// [`ErrorKind::Io`] if the drawing fails.
    pub fn svg(&self) -> Result<Option<String>> {
        let mut figures = Vec::new();
        for answer in &self.answers {
            if let Some(presentation) = answer.presentation()
                && let Some(figure) = &presentation.figure
            {
                figures.push((answer.field(), figure));
            }
        }
        if figures.is_empty() {
            return Ok(None);
        }
        match plot::svg(&figures) {
            Ok(svg) => Ok(Some(svg)),
            Err(error) => ErrorKind::Io.refuse(format!("cannot draw the plot: {error}")),
        }
    }
}
