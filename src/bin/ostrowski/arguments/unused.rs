//! Options that were given, and have no effect.

use super::{Command, Common, ConstructionName, Format, MethodName};
use crate::fields::AnyField;

impl Common {
    /// A warning for each option that has no effect on `command`, in any of the `fields`.
    pub fn unused_options(&self, command: &Command, fields: &[&AnyField]) -> Vec<String> {
        let mut unused = Vec::new();
        let reads_system = matches!(command, Command::Solve(_) | Command::Tropical(_));
        let has_method = matches!(
            command,
            Command::Solve(_) | Command::Eigen(_) | Command::Schur(_)
        );
        let only_floats = !fields.is_empty() && !fields.iter().any(|field| field.has_valuation());

        if reads_system {
            if self.groebner.is_some() && self.projective {
                unused.push(("--groebner", "with --projective"));
            }
            if self.degree.is_some() && matches!(self.normal_form, Some(ConstructionName::Auto)) {
                unused.push(("--normal-form auto", "with --degree"));
            }
        } else {
            for option in self.options_for_systems() {
                unused.push((option, "except on solve and tropical"));
            }
        }
        if self.method.is_some() && !has_method {
            unused.push(("--method", "except on eigen, schur and solve"));
        }
        if self.shift.is_some() && (!has_method || only_floats || !self.may_iterate_qr()) {
            unused.push((
                "--shift",
                "except with --method qr over a field with a valuation",
            ));
        }
        if self.pivot && !matches!(command, Command::Qr(_)) {
            unused.push(("--pivot", "except on qr"));
        }
        if self.prec.is_some() && only_floats {
            unused.push(("--prec", "over R and C"));
        }
        if self.json && self.format.is_some_and(|format| format != Format::Json) {
            unused.push(("--format", "with --json"));
        }
        unused
            .into_iter()
            .map(|(option, condition)| format!("{option} has no effect {condition}"))
            .collect()
    }

    /// The options that were given, of those that only a system has.
    fn options_for_systems(&self) -> impl Iterator<Item = &'static str> {
        let options = [
            ("--variables", self.variables.is_some()),
            ("--normal-form", self.normal_form.is_some()),
            ("--degree", self.degree.is_some()),
            ("--groebner", self.groebner.is_some()),
            ("--projective", self.projective),
        ];
        options
            .into_iter()
            .filter_map(|(option, is_given)| is_given.then_some(option))
    }

    /// The plot of a matrix shows QR iteration, whatever the method.
    fn may_iterate_qr(&self) -> bool {
        matches!(self.method, Some(MethodName::Qr)) || self.plot.is_some()
    }
}
