//! Answers as scripts that other systems read.

mod ball;
mod gp;
mod sage;

use super::fields::AnyField;
use super::value::Value;

/// How one system is told things.
pub struct Language {
    /// A script that defines a field, and sets a variable to a value over it.
    define: fn(&str, &Value, &AnyField) -> String,
    /// A statement that sets a key of a variable to an expression.
    set_key: fn(&str, &str, &str) -> String,
}

pub const GP: Language = Language {
    define: gp::script,
    set_key: |variable, key, value| format!("mapput({variable}, \"{key}\", {value});"),
};

pub const SAGE: Language = Language {
    define: sage::script,
    set_key: |variable, key, value| format!("{variable}[\"{key}\"] = {value}"),
};

impl Language {
    /// A script that sets `variable` to `answer`. Each of its orbits is defined first, over its own
    /// field, so that in the end the names are those of the base.
    pub fn script(
        &self,
        variable: &str,
        answer: &Value,
        field: &AnyField,
        orbit_fields: &[AnyField],
    ) -> String {
        let Some((rest, orbits)) = without_orbits(answer) else {
            return (self.define)(variable, answer, field);
        };
        let mut names = Vec::new();
        let mut statements = Vec::new();
        for (orbit, orbit_field) in orbits.iter().zip(orbit_fields) {
            let name = format!("{variable}_orbit{}", names.len() + 1);
            statements.push((self.define)(&name, orbit, orbit_field));
            names.push(name);
        }
        statements.push((self.define)(variable, &rest, field));
        let list = format!("[{}]", names.join(", "));
        statements.push((self.set_key)(variable, "orbits", &list));
        statements.join("\n")
    }
}

/// The other keys of an answer that has orbits, and those.
fn without_orbits(answer: &Value) -> Option<(Value, &[Value])> {
    let Value::Record(keys) = answer else {
        return None;
    };
    let (_, Value::List(orbits)) = keys.iter().find(|(key, _)| *key == "orbits")? else {
        return None;
    };
    let others = keys.iter().filter(|(key, _)| *key != "orbits");
    Some((Value::Record(others.cloned().collect()), orbits))
}
