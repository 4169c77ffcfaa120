//! Answers as text for people.

use super::answer::Answer;
use super::sections::sections;
use crate::columns::{Alignment, aligned};
use crate::input::Warning;

/// The lines of one answer, or of a table of several. A refusal that stands alone has none.
pub fn lines(answers: &[Answer]) -> Vec<String> {
    let mut lines = match answers {
        [answer] if answer.error().is_some() => Vec::new(),
        [answer] => vec![describe(answer)],
        several => side_by_side(several),
    };
    for answer in answers {
        if let Ok((field, _)) = &answer.outcome
            && let Some(modulus) = field.extension()
        {
            lines.push(format!("# in {field}, a is a root of {modulus}"));
        }
        if let Ok((field, _)) = &answer.outcome
            && let Some(polynomial) = field.eisenstein()
        {
            lines.push(format!("# in {field}, pi is a root of {polynomial}"));
        }
    }
    if answers.iter().any(Answer::lacks_orbits) {
        lines.push("# --closure gives those outside the field too".to_owned());
    }
    lines
}

fn describe(answer: &Answer) -> String {
    let presentation = match &answer.outcome {
        Ok((_, presentation)) => presentation,
        Err(error) => return format!("refused: {}", error.message()),
    };
    if let Some(summary) = &presentation.summary {
        return with_warnings(summary.to_string(), answer.warnings());
    }
    sections(answer.own_keys())
}

/// Puts each warning, in short, beside the count on the first line. That count is what it doubts.
fn with_warnings(mut summary: String, warnings: &[Warning]) -> String {
    let mut remarks = String::new();
    for warning in warnings {
        if let Warning::ConstantMayBeUnknown { name, .. } = warning {
            remarks += &format!(" (warning: `{name}` is taken for a constant; see --variables)");
        }
    }
    let end_of_line = summary.find('\n').unwrap_or(summary.len());
    summary.insert_str(end_of_line, &remarks);
    summary
}

/// One table of the answers, or the refusals, in several fields.
fn side_by_side(answers: &[Answer]) -> Vec<String> {
    let has_splittings = answers.iter().any(|answer| splitting(answer).is_some());
    let mut header = vec!["field", "condition", "digits lost"];
    if has_splittings {
        header.push("splitting");
    }
    header.push("answer");

    let mut rows = vec![header.into_iter().map(String::from).collect()];
    for answer in answers {
        let mut margin = margin(answer).to_vec();
        if has_splittings {
            margin.push(splitting(answer).unwrap_or("-").to_owned());
        }
        for line in describe(answer).lines() {
            let mut row = margin.clone();
            row.push(line.to_owned());
            rows.push(row);
            margin.fill(String::new());
        }
    }
    aligned(&rows, Alignment::Left)
}

fn splitting(answer: &Answer) -> Option<&str> {
    answer.presentation()?.splitting.as_deref()
}

/// The cells to the left of an answer's first line.
fn margin(answer: &Answer) -> [String; 3] {
    let field = answer.field().to_owned();
    match answer.presentation().and_then(|shown| shown.conditioning) {
        Some(conditioning) => [
            field,
            conditioning.condition.to_string(),
            // Adding zero takes the sign from −0.
            format!("{:.1}", conditioning.digits_lost + 0.0),
        ],
        None => [field, "-".to_owned(), "-".to_owned()],
    }
}
