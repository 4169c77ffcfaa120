//! From a command and its input to the answers in each field.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::answer::Answer;
use super::commands::{Input, Job};
use super::entries::Entries;
use super::factors::factors;
use super::fields::{AnyField, names_in, with_field};
use super::report::Report;
use super::settings::{Command, Settings};
use super::unused::unused_options;
use crate::error::{ErrorKind, Result};
use crate::input::{ExactMatrix, System, Warning};
use crate::options::{Options, Progress};
use crate::quotient::MonomialOrder;
use crate::rationals::{OverQ, Sieve};
use crate::scalars::Reals;

/// The text of more fields is a summary, unless the settings say otherwise.
const MOST_FIELDS_WITH_DIGITS: usize = 3;

type Observer = dyn Fn(&str, Progress) -> ControlFlow<()> + Send + Sync;

/// A command with its settings, which waits for its input.
#[derive(Clone, Debug)]
pub struct Task {
    command: Command,
    settings: Settings,
    options: Options,
    groebner: Option<MonomialOrder>,
}

impl Task {
    /// Checks what can be checked of the settings without the input.
    ///
    /// # Errors
    /// [`ErrorKind::Syntax`] for a choice that does not exist, or a plot that the command lacks.
    pub fn new(command: Command, settings: Settings) -> Result<Self> {
        if settings.plot && !command.has_plot() {
            let message = "--plot draws only for solve, tropical, eigen and schur";
            return ErrorKind::Syntax.refuse(message);
        }
        Ok(Self {
            command,
            options: settings.options()?,
            groebner: settings.monomial_order()?,
            settings,
        })
    }

    /// Reads the system or the matrix that the command needs, in any of its formats.
    pub fn read(self, text: &str) -> Result<Problem> {
        let input = if self.command.reads_system() {
            Input::System(Box::new(self.read_system(text)?))
        } else {
            Input::Matrices(Arc::new(vec![self.qualified(text.parse()?)?]))
        };
        Ok(Problem { task: self, input })
    }

    /// Takes a matrix that is at hand as numbers, and saves writing it as text.
    ///
    /// ```
    /// use ostrowski::dynamic::{Command, Entries, Settings, Task};
    ///
    /// let mut entries = Entries::new(1);
    /// entries.push_integer(5);
    /// assert!(Task::new(Command::Det, Settings::default())?.take(entries).is_ok());
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`ErrorKind::Shape`] if the entries do not fill their rows, or the command needs a system.
    pub fn take(self, entries: Entries) -> Result<Problem> {
        if self.command.reads_system() {
            return ErrorKind::Shape.refuse("this command needs a system, and not a matrix");
        }
        let input = Input::Matrices(Arc::new(vec![self.qualified(entries.into_matrix()?)?]));
        Ok(Problem { task: self, input })
    }

    fn read_system(&self, text: &str) -> Result<System> {
        let mut system: System = text.parse()?;
        if let Some(names) = &self.settings.variables {
            system = system.with_variables(names)?;
        }
        if self.settings.inexact {
            system = system.inexact();
        }
        if let Some(tolerance) = self.settings.tolerance {
            system = system.tolerance(tolerance)?;
        }
        if !self.command.solves() {
            return Ok(system);
        }
        if let Some(order) = self.groebner {
            system = system.groebner(order);
        }
        if self.settings.integral {
            system = system.integral();
        }
        if self.settings.isolated {
            system = system.isolated();
        }
        if self.settings.projective {
            system = system.projective();
        }
        Ok(system)
    }

    fn qualified(&self, mut matrix: ExactMatrix) -> Result<ExactMatrix> {
        if self.settings.inexact {
            matrix = matrix.inexact();
        }
        match self.settings.tolerance {
            Some(tolerance) => matrix.tolerance(tolerance),
            None => Ok(matrix),
        }
    }
}

/// A [`Task`] with its input.
#[derive(Clone, Debug)]
pub struct Problem {
    task: Task,
    input: Input,
}

impl Problem {
    /// Reads one more matrix: the B of [`Command::Linsolve`], that of a pencil for
    /// [`Command::Eigen`], or the next of [`Command::Joint`].
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use ostrowski::dynamic::{Command, Settings, Task};
    ///
    /// let problem = Task::new(Command::Linsolve, Settings::default())?.read("[4]")?.and_read("[2]")?;
    /// let report = problem.run(|_, _| ControlFlow::Continue(()))?;
    /// assert!(report.answers()[0].value().json().contains(r#""x":[[[0.5,0.0]]]"#));
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`ErrorKind::Shape`] if the command takes no more.
    pub fn and_read(self, text: &str) -> Result<Self> {
        self.and(text.parse()?)
    }

    /// The same for a matrix that is at hand as numbers.
    pub fn and_take(self, entries: Entries) -> Result<Self> {
        self.and(entries.into_matrix()?)
    }

    fn and(mut self, matrix: ExactMatrix) -> Result<Self> {
        match &mut self.input {
            Input::Matrices(matrices) if matrices.len() < self.task.command.most_matrices() => {
                Arc::make_mut(matrices).push(self.task.qualified(matrix)?);
                Ok(self)
            }
            _ => ErrorKind::Shape.refuse("this command takes no further matrix"),
        }
    }

    /// Calls the unknown that the text calls `alias` by a `name` that the text could not hold, or
    /// would take for a constant. An alias that the system lacks is passed over.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use ostrowski::dynamic::{Command, Settings, Task};
    ///
    /// let problem = Task::new(Command::Solve, Settings::default())?.read("u = 2*I")?;
    /// let report = problem.renaming("u", "I").run(|_, _| ControlFlow::Continue(()))?;
    /// assert!(report.answers()[0].value().json().contains(r#""variables":["I"]"#));
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    #[must_use]
    pub fn renaming(mut self, alias: &str, name: &str) -> Self {
        if let Input::System(system) = &mut self.input {
            let mut names = system.vocabulary.names.iter_mut();
            if let Some(unknown) = names.find(|known| known.text == alias) {
                name.clone_into(&mut unknown.text);
                unknown.declared = true;
            }
        }
        self
    }

    /// Runs the command in each field. One that refuses does not stop the others.
    ///
    /// Between steps, `on_progress` is told the name of the field and how far the work has come.
    ///
    /// # Errors
    /// [`ErrorKind::Field`] or [`ErrorKind::Limit`] if the list of fields as a whole is at fault,
    /// and [`ErrorKind::Cancelled`] once `on_progress` returns [`ControlFlow::Break`].
    pub fn run(
        &self,
        on_progress: impl Fn(&str, Progress) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Result<Report> {
        self.run_observed(Arc::new(on_progress))
    }

    fn run_observed(&self, observer: Arc<Observer>) -> Result<Report> {
        let settings = &self.task.settings;
        let fields = self.fields()?;
        let usable: Vec<&AnyField> = fields.iter().flat_map(|(_, field)| field).collect();
        let mut warnings = unused_options(self.task.command, settings, &usable);
        warnings.extend_from_slice(&settings.warnings);

        let is_compared = fields.len() > 1;
        let options = self.task.options.sharing();
        let job_in = |name: &str| {
            let (name, observer) = (name.to_owned(), Arc::clone(&observer));
            Job {
                command: self.task.command,
                input: &self.input,
                settings,
                options: options
                    .clone()
                    .on_progress(move |step| observer(&name, step)),
                is_compared,
                over_q: None,
            }
        };
        // Q comes first, as the others name its classes, and take up its parametrization.
        let has_q = usable.iter().any(|field| field.is_exact());
        let roots = has_q.then(|| job_in("Q").roots_over_q()).flatten();
        let has_places = settings.closure && usable.iter().any(|field| field.is_place_of_q());
        let sieve = match &roots {
            Some(Ok(roots)) if has_places => Some(Sieve::new(roots, &job_in("Q").options)?),
            Some(Err(error)) if error.kind() == ErrorKind::Cancelled => return Err(error.clone()),
            _ => None,
        };

        // The first p-adic field may find a parametrization for them all.
        let mut padic_fields = usable.iter().filter(|field| field.is_padic()).count();
        let mut answers = Vec::new();
        for (name, field) in fields {
            let mut job = job_in(&name);
            if field.as_ref().is_ok_and(AnyField::is_padic) {
                job.options.later_fields = std::mem::take(&mut padic_fields).saturating_sub(1);
            }
            job.over_q = sieve
                .as_ref()
                .filter(|_| field.as_ref().is_ok_and(AnyField::is_place_of_q));
            job.options.report("starting", 0, None)?;
            let answer = self.answer(&job, name, field, roots.as_ref(), &warnings);
            if let Some(error) = answer.error()
                && error.kind() == ErrorKind::Cancelled
            {
                return Err(error.clone());
            }
            answers.push(answer);
        }
        Ok(Report {
            is_summary: settings
                .summary
                .unwrap_or(answers.len() > MOST_FIELDS_WITH_DIGITS),
            answers,
            warnings,
        })
    }

    /// Each name that was asked for, with its field or the reason why there is none.
    fn fields(&self) -> Result<Vec<(String, Result<AnyField>)>> {
        let settings = &self.task.settings;
        let names = if settings.field.is_empty() {
            vec![self.implied_field().unwrap_or_else(|| "C".to_owned())]
        } else {
            names_in(&settings.field)?
        };

        let modulus = settings.modulus.as_deref();
        let mut may_use_modulus = false;
        let mut fields = Vec::new();
        for name in names {
            match AnyField::parse(&name, settings.precision(), modulus) {
                Ok(field) => {
                    may_use_modulus |= field.extension().is_some();
                    let name = field.to_string();
                    fields.push(match &settings.eisenstein {
                        Some(polynomial) => (name, field.adjoin(polynomial)),
                        None => (name, Ok(field)),
                    });
                }
                Err(error) => {
                    may_use_modulus = true;
                    fields.push((name, Err(error)));
                }
            }
        }
        if modulus.is_some() && !may_use_modulus {
            let message = "--modulus needs a field with a generator, such as Q49 or F9((t))";
            return ErrorKind::Field.refuse(message);
        }
        Ok(fields)
    }

    fn implied_field(&self) -> Option<String> {
        match &self.input {
            Input::System(system) => system.implied_field(),
            Input::Matrices(matrices) => matrices.iter().find_map(ExactMatrix::implied_field),
        }
    }

    fn answer(
        &self,
        job: &Job<'_>,
        name: String,
        field: Result<AnyField>,
        roots_over_q: Option<&Result<OverQ>>,
        option_warnings: &[String],
    ) -> Answer {
        let field = match field {
            Ok(field) => field,
            Err(error) => return Answer::new(name, Err(error), Vec::new(), option_warnings),
        };
        let warnings = self.input_warnings(&field);
        let findings = if let Input::System(system) = job.input
            && job.command == Command::Factor
            && !field.is_exact()
        {
            factors(system, &field, &job.options)
        } else if job.wants_orbits() && !field.is_exact() {
            job.run_in_closure(&field)
        } else {
            with_field!(&field, |field| job.run(field), job.over_q(roots_over_q))
        };
        let result = findings.map(|findings| (field, findings));
        Answer::new(name, result, warnings, option_warnings)
    }

    /// What is doubtful about the input in `field`. If it cannot be read there, the work says so.
    fn input_warnings(&self, field: &AnyField) -> Vec<Warning> {
        let Input::System(system) = &self.input else {
            return Vec::new();
        };
        with_field!(
            field,
            |field| system.warnings(field),
            system.warnings(&Reals)
        )
        .unwrap_or_default()
    }
}
