//! The `ostrowski` command: a thin shell over the library, with no mathematics of its own.

mod arguments;
mod commands;
mod failure;
mod fields;
mod input;
mod plot;
mod progress;
mod render;
mod report;
mod scripts;

use std::io::{self, Write};
use std::mem::ManuallyDrop;
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;

use arguments::{Arguments, Command, Common, Format};
use commands::{Job, Problem};
use failure::Failure;
use fields::{AnyField, with_field};
use report::{Item, Report};

/// What came of one field.
struct Outcome {
    name: String,
    result: Result<(AnyField, Report), Failure>,
    /// The doubts about the input over this field.
    warnings: Vec<String>,
}

/// Standard output and error, and the first failure's exit status.
struct Console {
    format: Format,
    status: u8,
    /// The warnings that hold for every field.
    warnings: Vec<String>,
}

impl Console {
    fn print(&mut self, text: &str) {
        // A reader that has closed the pipe has all that it wants.
        if let Err(error) = writeln!(io::stdout().lock(), "{text}")
            && error.kind() != io::ErrorKind::BrokenPipe
        {
            self.complain(
                &Failure::new("io", format!("cannot write the output: {error}")),
                None,
                "",
            );
        }
    }

    fn complain(&mut self, failure: &Failure, field: Option<&str>, source: &str) {
        _ = writeln!(io::stderr(), "{}", failure.explain(field, source));
        self.status = if self.status == 0 {
            failure.status()
        } else {
            self.status
        };
    }

    fn refuse(&mut self, failure: &Failure, source: &str) {
        self.complain(failure, None, source);
        if self.format == Format::Json {
            self.print(&failure.json(None).to_string());
        }
    }

    fn answer(&mut self, outcomes: Vec<Outcome>, source: &str) {
        let several = outcomes.len() > 1;
        if several && self.format == Format::Text {
            let rows = outcomes.iter().map(|outcome| match &outcome.result {
                Ok((_, report)) => (&outcome.name[..], Ok(report)),
                Err(failure) => (&outcome.name[..], Err(&failure.message[..])),
            });
            self.print(&render::side_by_side(&rows.collect::<Vec<_>>()));
        }
        for (index, outcome) in outcomes.into_iter().enumerate() {
            let name = outcome.name;
            let warnings = [&outcome.warnings[..], &self.warnings[..]].concat();
            let variable = if several {
                format!("result{}", index + 1)
            } else {
                "result".to_owned()
            };
            match (outcome.result, self.format) {
                (Err(failure), format) => {
                    self.complain(&failure, Some(&name), source);
                    if format == Format::Json {
                        let mut object = failure.json(Some(&name));
                        if !warnings.is_empty() {
                            object["warnings"] = warnings.into();
                        }
                        self.print(&object.to_string());
                    }
                }
                (Ok((field, report)), Format::Text) => {
                    if !several {
                        self.print(&render::text(&report));
                    }
                    if let Some(modulus) = field.extension() {
                        self.print(&format!("# in {name}, a is a root of {modulus}"));
                    }
                }
                (Ok((field, report)), Format::Json) => {
                    self.print(&render::json(&record(&field, report, &warnings)).to_string())
                }
                (Ok((field, report)), Format::Gp) => self.print(&scripts::gp(
                    &variable,
                    &record(&field, report, &warnings),
                    &field,
                )),
                (Ok((field, report)), Format::Sage) => self.print(&scripts::sage(
                    &variable,
                    &record(&field, report, &warnings),
                    &field,
                )),
            }
            for warning in outcome.warnings {
                _ = writeln!(io::stderr(), "warning over {name}: {warning}");
            }
        }
        for warning in &self.warnings {
            _ = writeln!(io::stderr(), "warning: {warning}");
        }
    }
}

fn record(field: &AnyField, report: Report, warnings: &[String]) -> Item {
    let mut keys = vec![("field", Item::Text(field.name()))];
    keys.extend(
        field
            .extension()
            .map(|modulus| ("modulus", Item::Text(modulus.to_string()))),
    );
    keys.extend(report.keys);
    if let Some((condition, lost)) = report.conditioning {
        keys.push(("condition", Item::Text(condition.to_string())));
        keys.extend(
            lost.is_finite()
                .then_some(("digits_lost", Item::Number(lost))),
        );
    }
    if !warnings.is_empty() {
        keys.push(("warnings", report::texts(warnings)));
    }
    Item::Record(keys)
}

fn compute(
    problem: &Problem,
    command: &Command,
    common: &Common,
    console: &mut Console,
) -> Result<Vec<Outcome>, Failure> {
    let names = match &common.field[..] {
        [] => vec![problem.implied_field().unwrap_or_else(|| "C".to_owned())],
        lists => fields::names(lists)?,
    };
    let fields: Vec<_> = names
        .iter()
        .map(|name| AnyField::parse(name, common.precision(), common.modulus.as_deref()))
        .collect();
    if common.modulus.is_some()
        && fields.iter().all(|field| {
            field
                .as_ref()
                .is_ok_and(|field| field.extension().is_none())
        })
    {
        return Err(Failure::new(
            "field",
            "--modulus needs a field with a generator, such as Q49 or F9((t))",
        ));
    }
    let usable: Vec<&AnyField> = fields.iter().flatten().collect();
    console.warnings = common.unused_options(command, &usable);
    let (spinner, comparing) = (progress::Spinner::new(common.quiet), names.len() > 1);
    let outcome = |(name, field): (String, Result<AnyField, Failure>)| {
        let name = field.as_ref().map_or(name, AnyField::name);
        let job = Job {
            problem,
            command,
            common,
            options: spinner.watch(&name, common.options()),
            comparing,
        };
        let warnings = match &field {
            Ok(field) => with_field!(field, |field| problem.warnings(field)),
            Err(_) => Vec::new(),
        };
        let result = field.and_then(|field| {
            with_field!(&field, |field| job.run(field)).map(|report| (field, report))
        });
        Outcome {
            name,
            result,
            warnings,
        }
    };
    Ok(names.into_iter().zip(fields).map(outcome).collect())
}

fn draw(path: &Path, outcomes: &[Outcome]) -> Result<(), Failure> {
    let figures: Vec<_> = outcomes
        .iter()
        .filter_map(|outcome| {
            let (_, report) = outcome.result.as_ref().ok()?;
            Some((&outcome.name[..], report.figure.as_ref()?))
        })
        .collect();
    if figures.is_empty() {
        return Ok(());
    }
    let written = plot::svg(&figures).and_then(|svg| Ok(std::fs::write(path, svg)?));
    written.map_err(|error| Failure::new("io", format!("cannot write {}: {error}", path.display())))
}

fn run(Arguments { command, common }: &Arguments, console: &mut Console) -> Result<(), Failure> {
    if common.plot.is_some()
        && !matches!(
            command,
            Command::Solve(_) | Command::Tropical(_) | Command::Eigen(_) | Command::Schur(_)
        )
    {
        return Err(Failure::new(
            "syntax",
            "--plot draws only for solve, tropical, eigen and schur",
        ));
    }
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(common.threads.map_or(0, usize::from))
        .use_current_thread();
    pool.build_global()
        .map_err(|error| Failure::new("limit", format!("cannot start the threads: {error}")))?;
    let bytes = input::read(command.file(), common.max_memory)?;
    let text = ostrowski::decode(&bytes);
    let problem = Problem::read(&text, command, common);
    // A large text is not kept through the work just to quote a line of it.
    let source = if problem.is_err() || text.len() < 1 << 22 {
        text.into_owned()
    } else {
        String::new()
    };
    drop(bytes);
    // Nor is what was read from it freed entry by entry, as the process is about to end.
    match problem.and_then(|problem| compute(&ManuallyDrop::new(problem), command, common, console))
    {
        Err(failure) => console.refuse(&failure, &source),
        Ok(outcomes) => {
            let drawn = common
                .plot
                .as_ref()
                .map_or(Ok(()), |path| draw(path, &outcomes));
            console.answer(outcomes, &source);
            drawn?;
        }
    }
    Ok(())
}

fn main() -> ExitCode {
    // Once it has seen a large block freed, glibc reuses such blocks, which saves the page faults of new ones.
    drop(std::hint::black_box(Vec::<u8>::with_capacity(31 << 20)));
    let mut console = Console {
        format: Format::Text,
        status: 0,
        warnings: Vec::new(),
    };
    match Arguments::try_parse() {
        Ok(arguments) => {
            console.format = arguments.common.format();
            if let Err(failure) = run(&arguments, &mut console) {
                console.refuse(&failure, "");
            }
        }
        Err(error) => {
            _ = error.print();
            console.status = if error.use_stderr() { 2 } else { 0 };
            if error.use_stderr() && std::env::args_os().any(|argument| argument == "--json") {
                let message = error
                    .to_string()
                    .lines()
                    .next()
                    .unwrap_or_default()
                    .trim_start_matches("error: ")
                    .to_owned();
                console.print(&Failure::new("syntax", message).json(None).to_string());
            }
        }
    }
    ExitCode::from(console.status)
}
