//! Answers as JSON and as text.

use serde_json::{Value, json};

use crate::report::{Item, Report};

pub fn json(item: &Item) -> Value {
    let all = |items: &Vec<Item>| items.iter().map(json).collect::<Value>();
    match item {
        Item::Real(x) | Item::Number(x) => json!(x),
        Item::Complex(z) => json!([z.re, z.im]),
        Item::Ball(text, _) | Item::Text(text) => json!(text),
        Item::Count(count) => json!(count),
        Item::Flag(flag) => json!(flag),
        Item::List(items) => all(items),
        Item::Matrix(rows) => rows.iter().map(all).collect(),
        Item::Record(keys) => keys.iter().map(|(key, item)| (*key, json(item))).collect(),
    }
}

/// The shortest decimal that reads back as the same float; one with a point or an exponent.
pub fn float(x: f64) -> String {
    format!("{:?}", x + 0.0)
}

pub fn joined(items: &[Item], show: impl Fn(&Item) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(", ")
}

/// An item on one line.
pub fn inline(item: &Item) -> String {
    match item {
        Item::Real(x) => float(*x),
        Item::Complex(z) if z.im == 0.0 => float(z.re),
        Item::Complex(z) => format!(
            "{} {} {}*i",
            float(z.re),
            if z.im < 0.0 { '-' } else { '+' },
            float(z.im.abs())
        ),
        Item::Ball(text, _) | Item::Text(text) => text.clone(),
        Item::List(items) => format!("[{}]", joined(items, inline)),
        other => json(other).to_string(),
    }
}

/// Cells in columns, aligned to the right or to the left.
fn aligned(rows: &[Vec<String>], right: bool) -> Vec<String> {
    let width = |j: usize| {
        rows.iter()
            .map(|row| row[j].chars().count())
            .max()
            .unwrap_or(0)
    };
    let widths: Vec<_> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    let pad = |(cell, width): (&String, &usize)| match " ".repeat(width - cell.chars().count()) {
        gap if right => gap + cell,
        gap => cell.clone() + &gap,
    };
    rows.iter()
        .map(|row| {
            row.iter()
                .zip(&widths)
                .map(pad)
                .collect::<Vec<_>>()
                .join("   ")
                .trim_end()
                .to_owned()
        })
        .collect()
}

/// An answer for people. Titles are comments, so that a matrix that stands alone reads back.
pub fn text(report: &Report) -> String {
    let section = |(key, item): &(&str, Item)| match item {
        Item::Matrix(rows) if rows.is_empty() => format!("# {key}\n[]"),
        Item::Matrix(rows) => {
            let cells: Vec<_> = rows
                .iter()
                .map(|row| row.iter().map(inline).collect())
                .collect();
            format!("# {key}\n[{}]", aligned(&cells, true).join("]\n["))
        }
        Item::List(_) if *key == "coefficients" => {
            format!("# {key}, constant term first\n{}", inline(item))
        }
        Item::List(_) => format!("# {key}\n{}", inline(item)),
        Item::Count(_) | Item::Flag(_) => format!("# {key}: {}", inline(item)),
        _ => inline(item),
    };
    report.text.clone().unwrap_or_else(|| {
        report
            .keys
            .iter()
            .map(section)
            .collect::<Vec<_>>()
            .join("\n")
    })
}

/// One table of the answers, or the refusals, in several fields.
pub fn side_by_side(answers: &[(&str, Result<&Report, &str>)]) -> String {
    let mut rows = vec![
        ["field", "condition", "digits lost", "answer"]
            .map(String::from)
            .to_vec(),
    ];
    for (name, answer) in answers {
        let figures = answer
            .ok()
            .and_then(|report| report.conditioning)
            .map(|(condition, lost)| [condition.to_string(), format!("{:.1}", lost + 0.0)]);
        let mut margin = [
            vec![name.to_string()],
            figures
                .unwrap_or_else(|| ["-", "-"].map(String::from))
                .to_vec(),
        ]
        .concat();
        for line in answer
            .map_or_else(|message| format!("refused: {message}"), text)
            .lines()
        {
            rows.push(
                std::mem::replace(&mut margin, vec![String::new(); 3])
                    .into_iter()
                    .chain([line.to_owned()])
                    .collect(),
            );
        }
    }
    aligned(&rows, false).join("\n")
}
