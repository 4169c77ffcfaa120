//! A command in one field, and the keys of those that solve a system.
//!
//! What is generic here is compiled for every field, so it does no more than turn elements into
//! [`Value`]s.

use std::sync::Arc;

use super::answer::{Conditioning, Findings, Presentation};
use super::element::Element;
use super::plot::Figure;
use super::records::{name_classes, solution_keys};
use super::settings::{Command, Settings};
use super::value::{Keys, Value};
use crate::error::Result;
use crate::field::{Field, Norm};
use crate::input::{ExactMatrix, System, Warning};
use crate::lists::Listed;
use crate::options::Options;
use crate::rationals::Sieve;
use crate::solver::{Solution, Solutions, Tropical};

/// At least one. Text that is made later shares them.
pub type Matrices = Arc<Vec<ExactMatrix>>;

/// What a command reads.
#[derive(Clone, Debug)]
pub enum Input {
    System(Box<System>),
    Matrices(Matrices),
}

/// A command, with all that it needs but the field.
#[derive(Clone)]
pub struct Job<'a> {
    pub command: Command,
    pub input: &'a Input,
    pub settings: &'a Settings,
    pub options: Options,
    /// Whether several fields stand side by side.
    pub is_compared: bool,
    /// The roots over Q, if those in the field are to name their classes.
    pub over_q: Option<&'a Sieve<'a>>,
}

impl Job<'_> {
    pub fn run<K: Field<Element: Element>>(&self, field: &K) -> Result<Findings> {
        match self.input {
            Input::System(system) if self.command == Command::Tropical => {
                let tropical = K::Element::tropical(system, field, &self.options)?;
                Ok(self.tropical_findings(tropical))
            }
            Input::System(system) => self.solve::<K::Element>(system, field),
            Input::Matrices(matrices) => self.on_matrices::<K::Element>(matrices, field),
        }
    }

    fn solve<F: Element>(&self, system: &System, field: &F::Context) -> Result<Findings> {
        let solutions = system.solve_with(field, &self.options)?;
        let mut findings = self.solution_findings(&solutions, field);
        if let Some(sieve) = self.over_q.filter(|sieve| sieve.fits(&solutions)) {
            let roots = solutions.iter().map(|x| sieve.solution(x, 1));
            name_classes(&mut findings.keys, sieve.assign(&roots.listed())?);
        }
        findings.presentation.summary = Some(Box::new(solutions));
        Ok(findings)
    }

    /// All but the summary.
    pub fn solution_findings<F: Element>(
        &self,
        solutions: &Solutions<F>,
        field: &F::Context,
    ) -> Findings {
        let records = solutions
            .iter()
            .map(solution_keys)
            .map(Value::Record)
            .listed();
        let mut keys = vec![
            ("variables", Value::texts(solutions.variables())),
            ("degree", Value::Count(solutions.degree())),
            ("solutions", Value::List(records)),
            ("outside_field", Value::Count(solutions.outside_field())),
            ("undetermined", Value::Count(solutions.undetermined())),
            ("complete", Value::Flag(solutions.is_complete())),
            ("assumes_ranks", Value::Flag(solutions.assumes_ranks())),
            ("route", Value::text(solutions.route())),
        ];
        keys.extend(self.selection_keys(solutions.excluded(), solutions.dimension()));

        let mut presentation = Presentation {
            warnings: solutions.warnings().to_vec(),
            ..Presentation::default()
        };
        if self.is_compared {
            let worst = solutions.iter().filter_map(condition).reduce(Norm::max);
            presentation.conditioning = worst.map(|worst| conditioning(worst, F::base(field)));
        }
        if self.settings.plot {
            presentation.figure = Some(F::figure(field, solutions));
        }
        Findings { keys, presentation }
    }

    /// Those that only inequalities and `--isolated` bring.
    pub fn selection_keys(&self, excluded: usize, dimension: Option<usize>) -> Keys {
        let Input::System(system) = self.input else {
            return Vec::new();
        };
        let mut keys = Vec::new();
        if !system.inequalities.is_empty() {
            keys.push(("excluded", Value::Count(excluded)));
        }
        if system.is_isolated {
            keys.push((
                "dimension",
                dimension.map_or(Value::Integer(-1), Value::Count),
            ));
        }
        keys
    }

    fn tropical_findings(&self, tropical: Tropical) -> Findings {
        let mut points = Vec::new();
        for point in tropical.points() {
            points.push(Value::Record(vec![
                ("valuations", Value::texts(point.valuations())),
                ("multiplicity", Value::Count(point.multiplicity())),
            ]));
        }
        let mut keys = vec![
            ("variables", Value::texts(tropical.variables())),
            ("degree", Value::Count(tropical.degree())),
            ("points", Value::List(points)),
            ("undetermined", Value::Count(tropical.undetermined())),
            ("complete", Value::Flag(tropical.is_complete())),
            ("assumes_ranks", Value::Flag(tropical.assumes_ranks())),
        ];
        keys.extend(self.selection_keys(0, tropical.dimension()));

        let mut presentation = Presentation::default();
        if !(tropical.is_complete() || tropical.assumes_ranks()) {
            presentation.warnings.push(Warning::Incomplete);
        }
        if self.settings.plot {
            presentation.figure = Some(Figure::Tropical(tropical.clone()));
        }
        presentation.summary = Some(Box::new(tropical));
        Findings { keys, presentation }
    }
}

/// The condition number of a solution, which is infinite unless that is simple.
fn condition<F: Element>(solution: &Solution<F>) -> Option<Norm> {
    if solution.multiplicity() > 1 {
        Some(Norm::INFINITY)
    } else {
        solution.condition()
    }
}

pub fn conditioning(condition: Norm, base: f64) -> Conditioning {
    Conditioning {
        condition,
        digits_lost: condition.log(base),
    }
}
