//! Options that were given, and have no effect.

use super::fields::AnyField;
use super::settings::{Command, Settings};

/// A warning for each option that has no effect on `command`, in any of the `fields`.
pub fn unused_options(command: Command, settings: &Settings, fields: &[&AnyField]) -> Vec<String> {
    let only_floats = !fields.is_empty() && !fields.iter().any(|field| field.has_valuation());
    let only_q = !fields.is_empty() && fields.iter().all(|field| field.is_exact());
    // The plot of a matrix shows QR iteration, whatever the method.
    let plots_iteration = settings.plot && !command.reads_system();
    let iterates_qr = settings.method.as_deref() == Some("qr") || plots_iteration;
    let has_shift = command.has_method() && iterates_qr && !only_floats;

    let mut unused = Vec::new();
    if command.solves() {
        if settings.groebner.is_some() && settings.projective {
            unused.push(("--groebner", "with --projective"));
        }
        if settings.groebner.is_some() && !settings.projective {
            if settings.normal_form.is_some() {
                unused.push(("--normal-form", "with --groebner"));
            }
            if settings.degree.is_some() {
                unused.push(("--degree", "with --groebner"));
            }
        } else if settings.degree.is_some() && settings.normal_form.as_deref() == Some("auto") {
            unused.push(("--normal-form auto", "with --degree"));
        }
    } else {
        for (option, is_given) in [
            (
                "--variables",
                settings.variables.is_some() && !command.reads_system(),
            ),
            ("--normal-form", settings.normal_form.is_some()),
            ("--degree", settings.degree.is_some()),
            ("--groebner", settings.groebner.is_some()),
            ("--projective", settings.projective),
        ] {
            if is_given {
                unused.push((option, "except on solve and tropical"));
            }
        }
    }
    if settings.method.is_some() && !command.has_method() {
        unused.push(("--method", "except on eigen, joint, schur and solve"));
    }
    if settings.shift.is_some() && !has_shift {
        let condition = "except with --method qr over a field with a valuation";
        unused.push(("--shift", condition));
    }
    if settings.integral && command != Command::Solve {
        unused.push(("--integral", "except on solve"));
    }
    if settings.isolated && !command.solves() {
        unused.push(("--isolated", "except on solve and tropical"));
    }
    if plots_iteration && only_q {
        unused.push(("--plot", "on a matrix over Q, where nothing iterates"));
    }
    if settings.pivot && command != Command::Qr {
        unused.push(("--pivot", "except on qr"));
    }
    let has_floats = fields.iter().any(|field| field.has_floats());
    let is_rounded = has_floats && settings.inexact && settings.tolerance.is_none();
    if settings.rank_tolerance.is_some() && !(command.judges_rank() && is_rounded) {
        let condition =
            "except with --inexact over R and C, on svd, nullspace, inverse and linsolve";
        unused.push(("--rank-tolerance", condition));
    }
    if settings.prec.is_some() && only_floats {
        if only_q {
            unused.push(("--prec", "over Q"));
        } else if settings.inexact {
            unused.push(("--prec", "with --inexact over R and C"));
        } else if settings.tolerance.is_some() {
            unused.push(("--prec", "with --tolerance"));
        } else if !command.has_balls() {
            let condition = "on this command over R and C; try a field such as R256";
            unused.push(("--prec", condition));
        }
    }

    let mut warnings = Vec::new();
    for (option, condition) in unused {
        warnings.push(format!("{option} has no effect {condition}"));
    }
    warnings
}
