//! Each command: one call to the library, and the keys of its answer.
//!
//! What is generic here is compiled for every field, so it does no more than turn elements into
//! [`Value`]s.

use std::fmt;

use super::answer::{Conditioning, Findings, Presentation, Summary};
use super::element::{Element, ball_list, ball_matrix, list, matrix};
use super::plot::Figure;
use super::records::{eigen_keys, solution_keys};
use super::settings::{Command, Settings};
use super::value::{Keys, Value};
use crate::eigen::Eigen;
use crate::error::{ErrorKind, Result};
use crate::field::{Field, Norm};
use crate::input::{ExactMatrix, System, Warning};
use crate::linalg::Rank;
use crate::lists::Listed;
use crate::options::{Method, Options};
use crate::solver::{Solution, Solutions, Tropical};

/// What a command reads.
#[derive(Clone, Debug)]
pub enum Input {
    System(System),
    Matrix(ExactMatrix),
}

/// A command, with all that it needs but the field.
pub struct Job<'a> {
    pub command: Command,
    pub input: &'a Input,
    pub settings: &'a Settings,
    pub options: Options,
    /// Whether several fields stand side by side.
    pub is_compared: bool,
}

impl Job<'_> {
    pub fn run<K: Field<Element: Element>>(&self, field: &K) -> Result<Findings> {
        match self.input {
            Input::System(system) if self.command == Command::Tropical => {
                let tropical = K::Element::tropical(system, field, &self.options)?;
                Ok(self.tropical_findings(tropical))
            }
            Input::System(system) => self.solve::<K::Element>(system, field),
            Input::Matrix(a) => self.on_matrix::<K::Element>(a, field),
        }
    }

    fn solve<F: Element>(&self, system: &System, field: &F::Context) -> Result<Findings> {
        let solutions = system.solve_with(field, &self.options)?;
        let mut findings = self.solution_findings(&solutions, field);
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
        let keys = vec![
            ("variables", Value::texts(solutions.variables())),
            ("degree", Value::Count(solutions.degree())),
            ("solutions", Value::List(records)),
            ("outside_field", Value::Count(solutions.outside_field())),
            ("undetermined", Value::Count(solutions.undetermined())),
            ("complete", Value::Flag(solutions.is_complete())),
            ("assumes_ranks", Value::Flag(solutions.assumes_ranks())),
            ("route", Value::text(solutions.route())),
        ];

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

    fn tropical_findings(&self, tropical: Tropical) -> Findings {
        let mut points = Vec::new();
        for point in tropical.points() {
            points.push(Value::Record(vec![
                ("valuations", Value::texts(point.valuations())),
                ("multiplicity", Value::Count(point.multiplicity())),
            ]));
        }
        let keys = vec![
            ("variables", Value::texts(tropical.variables())),
            ("degree", Value::Count(tropical.degree())),
            ("points", Value::List(points)),
            ("undetermined", Value::Count(tropical.undetermined())),
            ("complete", Value::Flag(tropical.is_complete())),
            ("assumes_ranks", Value::Flag(tropical.assumes_ranks())),
        ];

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

    fn on_matrix<F: Element>(&self, a: &ExactMatrix, field: &F::Context) -> Result<Findings> {
        let mut summary = None;
        let keys = match self.command {
            Command::Eigen => {
                let eigen: Eigen<F> = a.eigen(field, &self.options)?;
                let keys = eigen_keys(&eigen);
                summary = Some(self.eigen_summary(eigen));
                keys
            }
            Command::Schur => self.schur::<F>(a, field)?,
            Command::Qr => self.qr::<F>(a, field)?,
            Command::Svd => self.svd::<F>(a, field)?,
            Command::Nullspace => self.nullspace::<F>(a, field)?,
            Command::Det => self.determinant::<F>(a, field)?,
            Command::Inverse => self.inverse::<F>(a, field)?,
            Command::Charpoly => self.characteristic_polynomial::<F>(a, field)?,
            Command::Solve | Command::Tropical => unreachable!("these commands read a system"),
        };
        let mut presentation = self.matrix_presentation::<F>(a, field)?;
        presentation.summary = summary;
        Ok(Findings { keys, presentation })
    }

    /// All but the summary.
    pub fn matrix_presentation<F: Element>(
        &self,
        a: &ExactMatrix,
        field: &F::Context,
    ) -> Result<Presentation> {
        let options = &self.options;
        let mut presentation = Presentation::default();
        if self.is_compared {
            let condition = a.condition_number(field, options);
            presentation.conditioning = conditioning_if_known(condition, F::base(field))?;
        }
        if let Some(conditioning) = &mut presentation.conditioning
            && self.command == Command::Eigen
        {
            conditioning.digits_lost = self.eigenvalue_loss::<F>(a, field)?;
        }
        if self.settings.plot {
            let schur = a.schur(field, &options.clone().method(Method::Qr))?;
            presentation.figure = Some(Figure::convergence(schur.convergence()));
        }
        Ok(presentation)
    }

    /// Side by side there is no room for the vectors.
    pub fn eigen_summary<F: Element>(&self, eigen: Eigen<F>) -> Summary {
        if self.is_compared {
            Box::new(eigen)
        } else {
            Box::new(WithVectors(eigen))
        }
    }

    /// The most digits that an eigenvalue loses if the entries have only the field's precision.
    fn eigenvalue_loss<F: Element>(&self, a: &ExactMatrix, field: &F::Context) -> Result<f64> {
        let eigen: Eigen<F> = a.clone().inexact().eigen(field, &self.options)?;
        let eigenvalues = eigen.eigenvalues().iter();
        let losses = eigenvalues.map(|eigenvalue| F::digits_lost(field, eigenvalue));
        Ok(losses.fold(0.0, f64::max))
    }

    fn determinant<F: Element>(&self, a: &ExactMatrix, field: &F::Context) -> Result<Keys> {
        let determinant = a.determinant_ball(field, &self.options)?;
        let mut keys = vec![("det", determinant.value().to_value())];
        if let Some([ball]) = determinant.balls() {
            keys.push(("ball", F::ball_value(ball)));
        }
        Ok(keys)
    }

    fn inverse<F: Element>(&self, a: &ExactMatrix, field: &F::Context) -> Result<Keys> {
        let inverse = a.inverse_balls(field, &self.options)?;
        let mut keys = vec![("inverse", matrix(inverse.value()))];
        if let Some(balls) = inverse.balls() {
            keys.push(("balls", ball_matrix::<F>(balls, inverse.value().nrows())));
        }
        Ok(keys)
    }

    fn characteristic_polynomial<F: Element>(
        &self,
        a: &ExactMatrix,
        field: &F::Context,
    ) -> Result<Keys> {
        let chi = a.characteristic_polynomial_balls(field, &self.options)?;
        let mut keys = vec![("coefficients", list(chi.value()))];
        if let Some(balls) = chi.balls() {
            keys.push(("balls", ball_list::<F>(balls)));
        }
        Ok(keys)
    }

    fn schur<F: Element>(&self, a: &ExactMatrix, field: &F::Context) -> Result<Keys> {
        let schur = a.schur(field, &self.options)?;
        Ok(vec![
            ("t", matrix(schur.t())),
            ("v", matrix(schur.v())),
            ("blocks", Value::counts(schur.blocks())),
        ])
    }

    fn qr<F: Element>(&self, a: &ExactMatrix, field: &F::Context) -> Result<Keys> {
        let qr = if self.settings.pivot {
            a.qr_with_pivoting(field, &self.options)?
        } else {
            a.qr(field, &self.options)?
        };
        Ok(vec![
            ("q", matrix(qr.q())),
            ("r", matrix(qr.r())),
            ("columns", Value::counts(qr.columns())),
        ])
    }

    fn svd<F: Element>(&self, a: &ExactMatrix, field: &F::Context) -> Result<Keys> {
        let svd = a.svd(field, &self.options)?;
        let mut keys = vec![
            ("u", matrix(svd.u())),
            ("sigma", list(svd.singular_values())),
            ("v", matrix(svd.v())),
        ];
        keys.extend(rank_keys(svd.rank()));
        Ok(keys)
    }

    fn nullspace<F: Element>(&self, a: &ExactMatrix, field: &F::Context) -> Result<Keys> {
        let nullspace = a.nullspace(field, &self.options)?;
        let mut keys = vec![("basis", matrix(&nullspace.basis().transpose()))];
        keys.extend(rank_keys(nullspace.rank()));
        Ok(keys)
    }
}

fn rank_keys(rank: Rank) -> Keys {
    vec![
        ("rank", Value::Count(rank.count())),
        ("rank_certain", Value::Flag(rank.is_certain())),
    ]
}

/// The condition number of a solution, which is infinite unless that is simple.
fn condition<F: Element>(solution: &Solution<F>) -> Option<Norm> {
    if solution.multiplicity() > 1 {
        Some(Norm::INFINITY)
    } else {
        solution.condition()
    }
}

fn conditioning(condition: Norm, base: f64) -> Conditioning {
    Conditioning {
        condition,
        digits_lost: condition.log(base),
    }
}

/// A matrix may have an answer although its condition number is refused.
fn conditioning_if_known(condition: Result<Norm>, base: f64) -> Result<Option<Conditioning>> {
    match condition {
        Ok(condition) => Ok(Some(conditioning(condition, base))),
        Err(error) if error.kind() == ErrorKind::Cancelled => Err(error),
        Err(_) => Ok(None),
    }
}

/// Prints the table of eigenvalues, and then the eigenvectors.
struct WithVectors<F: Element>(Eigen<F>);

impl<F: Element> fmt::Display for WithVectors<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(eigen) = self;
        write!(f, "{eigen}")?;
        if !eigen.pairs().is_empty() {
            let are_floats = F::valuations(eigen).is_none();
            let remark = if are_floats { " (not proven)" } else { "" };
            write!(f, "\neigenvectors{remark}, by the row of their eigenvalue:")?;
        }
        for pair in eigen.pairs() {
            let row = pair.eigenvalue_index() + 1;
            write!(f, "\n  {row}: {}", list(pair.vector()).inline())?;
        }
        Ok(())
    }
}
