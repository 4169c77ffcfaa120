//! The answers as one line for each field, with no digits. It reads only the keys of the JSON.

use std::collections::BTreeMap;

use super::answer::Answer;
use super::value::{Value, joined};
use crate::columns::{Alignment, aligned};
use crate::lists::Listed;

const LEGEND: &str = "# (e,f) is a root or an orbit, in a field with those invariants; C over R is (1,2). \
                      2×(e,f) are two, ^2 is a multiplicity, and ~2 a cluster.";

const HOW_TO_SEE_DIGITS: &str = "# --no-summary shows the digits";

/// The name of a column, and one field's cell in it.
type Cell = (String, String);

pub fn lines(answers: &[Answer]) -> Vec<String> {
    let rows = answers.iter().map(cells).listed();
    let mut header = vec!["field".to_owned()];
    for row in &rows {
        // A column that is new goes after the one to its left in this row.
        let mut place = 0;
        for (name, _) in row {
            let known = header.iter().position(|known| known == name);
            place = known.unwrap_or(place + 1);
            if known.is_none() {
                header.insert(place, name.clone());
            }
        }
    }

    let mut table = vec![header.clone()];
    for (answer, row) in answers.iter().zip(&rows) {
        let find = |name: &String| row.iter().find(|(known, _)| known == name);
        let cells = header[1..]
            .iter()
            .map(|name| find(name).map_or("-", |(_, cell)| cell));
        table.push(
            [answer.field()]
                .into_iter()
                .chain(cells)
                .map(String::from)
                .listed(),
        );
    }
    let mut lines = aligned(&table, Alignment::Left);
    // A message would widen its column, so it takes the rest of its line.
    let width = answers
        .iter()
        .map(|answer| answer.field().len())
        .fold(header[0].len(), usize::max);
    for (line, answer) in lines[1..].iter_mut().zip(answers) {
        if let Some(error) = answer.error() {
            *line = format!("{:width$}  refused: {}", answer.field(), error.message());
        }
    }
    if answers
        .iter()
        .any(|answer| !is_over_q(answer) && has_splitting(answer.value()))
    {
        lines.push(LEGEND.to_owned());
    } else if answers.iter().any(Answer::lacks_orbits) {
        lines.push("# --closure gives the fields of those outside".to_owned());
    }
    lines.push(HOW_TO_SEE_DIGITS.to_owned());
    lines
}

fn is_over_q(answer: &Answer) -> bool {
    answer.field() == "Q"
}

fn has_splitting(record: &Value) -> bool {
    record.get("orbits").is_some() || record.items("factors").iter().any(|g| g.get("e").is_some())
}

fn cells(answer: &Answer) -> Vec<Cell> {
    let record = answer.value();
    let in_field = record
        .items("solutions")
        .iter()
        .chain(record.items("eigenvalues"));
    let roots = in_field.clone().chain(record.items("orbits")).listed();
    let mut cells = Vec::new();
    let mut add = |name: &str, cell: String| cells.push((name.to_owned(), cell));

    if let Some(outside) = record.count("outside_field") {
        add(
            "in field",
            in_field.map(multiplicity).sum::<usize>().to_string(),
        );
        add("outside", outside.to_string());
    }
    for (key, least) in [
        ("excluded", 0),
        ("dimension", 0),
        ("undetermined", 1),
        ("infinite", 0),
        ("rank", 0),
    ] {
        if let Some(count) = record.count(key).filter(|&count| count >= least) {
            add(key, count.to_string());
        }
    }
    if record.get("complete") == Some(&Value::Flag(false)) {
        add("complete", "not proven".to_owned());
    }
    if let Some(Value::Ball {
        valuation: Some(valuation),
        ..
    }) = record.get("det")
    {
        add("valuation", valuation.to_string());
    }
    let valuations = [record.items("points"), record.items("valuations")].concat();
    if !valuations.is_empty() {
        add("valuations", joined(&valuations, " ", valuation_term));
    }
    if record.get("factors").is_some() {
        add(
            "factors",
            splitting(record.items("factors").iter(), factor_term),
        );
    }

    if record.get("orbits").is_some() && is_over_q(answer) {
        for (index, class) in roots.iter().enumerate() {
            let degree = class.count("degree").unwrap_or(1);
            add(
                &format!("class {index}"),
                format!("degree {degree}{}", exponent(class)),
            );
        }
    } else if let Some(last) = roots.iter().filter_map(|root| root.count("over_q")).max() {
        for index in 0..=last {
            let members = roots
                .iter()
                .copied()
                .filter(|root| root.count("over_q") == Some(index));
            add(
                &format!("class {index}"),
                splitting(members, |root| root_term(root, record)),
            );
        }
    } else if record.get("orbits").is_some() {
        add(
            "splitting",
            splitting(roots.iter().copied(), |root| root_term(root, record)),
        );
    }

    if let Some(conditioning) = answer.presentation().and_then(|shown| shown.conditioning) {
        // Adding zero takes the sign from −0.
        add(
            "digits lost",
            format!("{:.1}", conditioning.digits_lost + 0.0),
        );
    }
    cells
}

fn multiplicity(root: &Value) -> usize {
    root.count("multiplicity").unwrap_or(1)
}

fn exponent(root: &Value) -> String {
    let is_cluster = root.get("status") == Some(&Value::text("cluster"));
    match multiplicity(root) {
        1 => String::new(),
        count if is_cluster => format!("~{count}"),
        count => format!("^{count}"),
    }
}

/// A degree to sort by, and a text.
type Term = (usize, String);

fn invariants(e: usize, f: usize, root: &Value) -> Term {
    (e * f, format!("({e},{f}){}", exponent(root)))
}

/// A `root` of an `answer`. An orbit that has no e and f is one of C over R.
fn root_term(root: &Value, answer: &Value) -> Term {
    let is_orbit = answer
        .items("orbits")
        .iter()
        .any(|orbit| std::ptr::eq(orbit, root));
    let f = root.count("f").unwrap_or(1 + usize::from(is_orbit));
    invariants(root.count("e").unwrap_or(1), f, root)
}

fn factor_term(factor: &Value) -> Term {
    let degree = factor.items("coefficients").len() - 1;
    match factor.count("e").zip(factor.count("f")) {
        Some((e, f)) if e * f == degree => invariants(e, f, factor),
        Some((e, f)) => (degree, format!("({e},{f})~{}", degree / (e * f))),
        None => (degree, format!("(degree {degree}){}", exponent(factor))),
    }
}

fn valuation_term(point: &Value) -> String {
    let valuations = point.get("valuations").or(point.get("valuation"));
    repeated(
        multiplicity(point),
        valuations.map(Value::inline).unwrap_or_default(),
    )
}

fn splitting<'a>(roots: impl Iterator<Item = &'a Value>, term: impl Fn(&Value) -> Term) -> String {
    let mut counts = BTreeMap::new();
    for root in roots {
        *counts.entry(term(root)).or_insert(0) += 1;
    }
    let terms = counts
        .into_iter()
        .map(|((_, text), count)| repeated(count, text));
    terms.listed().join(" ")
}

fn repeated(count: usize, text: String) -> String {
    if count == 1 {
        text
    } else {
        format!("{count}×{text}")
    }
}
