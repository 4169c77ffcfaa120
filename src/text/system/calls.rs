//! The last line of a printed system, such as `.inexact().projective()`.

use crate::error::{ErrorKind, Position, Result};
use crate::input::{Space, System};
use crate::quotient::MonomialOrder;
use crate::text::source::quote;

const NAMES: [&str; 6] = [
    "inexact",
    "tolerance",
    "integral",
    "isolated",
    "projective",
    "groebner",
];

impl System {
    /// With the line end before it, unless there is nothing to say.
    pub(crate) fn last_line(&self) -> String {
        let calls = [
            self.inexact.then(|| ".inexact()".to_owned()),
            self.tolerance.map(|x| format!(".tolerance({x:e})")),
            self.is_integral.then(|| ".integral()".to_owned()),
            self.is_isolated.then(|| ".isolated()".to_owned()),
            (self.space == Space::Projective).then(|| ".projective()".to_owned()),
            self.groebner.map(|order| format!(".groebner({order:?})")),
        ];
        let line: String = calls.into_iter().flatten().collect();
        if line.is_empty() {
            line
        } else {
            format!("\n{line}")
        }
    }
}

/// The text above such a line, and the line, which may be empty.
pub fn split(text: &str) -> (&str, &str) {
    let (above, line) = text.trim_end().rsplit_once('\n').unwrap_or_default();
    match line.strip_prefix('.').and_then(|rest| rest.split_once('(')) {
        Some((name, _)) if NAMES.contains(&name) => (above, line),
        _ => (text, ""),
    }
}

/// Makes the calls of a `line`, which has this `number`.
pub fn apply(mut system: System, line: &str, number: usize) -> Result<System> {
    let mut position = Position {
        line: number,
        column: 1,
    };
    for call in line.split_inclusive(')') {
        system = called(system, call).map_err(|error| error.at(position))?;
        position.column += call.len();
    }
    Ok(system)
}

fn called(system: System, call: &str) -> Result<System> {
    let argument = call.strip_prefix(".tolerance(");
    if let Some(Ok(relative)) = argument.and_then(|rest| Some(rest.strip_suffix(')')?.parse())) {
        return system.tolerance(relative);
    }
    match call {
        ".inexact()" => Ok(system.inexact()),
        ".integral()" => Ok(system.integral()),
        ".isolated()" => Ok(system.isolated()),
        ".projective()" => Ok(system.projective()),
        ".groebner(Lex)" => Ok(system.groebner(MonomialOrder::Lex)),
        ".groebner(DegLex)" => Ok(system.groebner(MonomialOrder::DegLex)),
        ".groebner(DegRevLex)" => Ok(system.groebner(MonomialOrder::DegRevLex)),
        _ => ErrorKind::Syntax.refuse(format!("no system prints {}", quote(call))),
    }
}
