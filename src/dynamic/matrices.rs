//! Each command on matrices: one call to the library, and the keys of its answer.

use std::fmt;

use super::answer::{Conditioning, Findings, Presentation, Summary};
use super::commands::{Job, Matrices, conditioning};
use super::element::{Element, ball_list, ball_matrix, list, matrix, packed};
use super::estimates::supported_digits;
use super::plot::Figure;
use super::records::{eigen_keys, joint_keys, name_classes, rank_keys, valuation_records};
use super::sections::{Deferred, section, sections};
use super::settings::Command;
use super::value::{Keys, Value};
use crate::eigen::{Eigen, Slopes};
use crate::error::{ErrorKind, Result};
use crate::field::{FieldExt, Norm};
use crate::input::{Accuracy, ExactMatrix};
use crate::lists::Listed;
use crate::options::{Method, Options};
use crate::text::ESTIMATED;

impl Job<'_> {
    pub fn on_matrices<F: Element>(
        &self,
        matrices: &Matrices,
        field: &F::Context,
    ) -> Result<Findings> {
        self.afford_answer::<F>(matrices)?;
        let a = &matrices[0];
        let mut summary: Option<Summary> = None;
        let keys = match self.command {
            Command::Eigen if matrices.len() > 1 => {
                return self.pencil::<F>(a, &matrices[1], field);
            }
            Command::Eigen => {
                let eigen: Eigen<F> = a.eigen(field, &self.options)?;
                let mut keys = eigen_keys(&eigen);
                if let Some(sieve) = self.over_q {
                    let roots = eigen.eigenvalues().iter().map(|x| sieve.eigenvalue(x, 1));
                    name_classes(&mut keys, sieve.assign(&roots.listed())?);
                }
                summary = Some(self.eigen_summary(eigen));
                keys
            }
            Command::Joint => {
                let joint = ExactMatrix::joint_eigen(matrices.iter(), field, &self.options)?;
                return Ok(Findings::new(joint_keys::<F>(&joint), Box::new(joint)));
            }
            Command::Slopes => {
                let slopes = F::slopes(a, field, &self.options)?;
                let keys = slope_keys(&slopes);
                summary = Some(Box::new(Deferred(move || {
                    sections(blocks(&slopes).iter().flatten())
                })));
                keys
            }
            Command::Linsolve => self.linear_system::<F>(matrices, field)?,
            Command::Schur => self.schur::<F>(a, field)?,
            Command::Qr => self.qr::<F>(a, field)?,
            Command::Svd => self.svd::<F>(a, field)?,
            Command::Nullspace => self.nullspace::<F>(a, field)?,
            Command::Det => self.determinant::<F>(a, field)?,
            Command::Inverse => self.inverse::<F>(a, field)?,
            Command::Charpoly => self.characteristic_polynomial::<F>(a, field)?,
            Command::Solve | Command::Tropical | Command::Factor => {
                unreachable!("these commands read a system")
            }
        };
        let mut presentation = self.matrix_presentation::<F>(a, field)?;
        presentation.summary = summary.or_else(|| self.estimated::<F>(matrices, &keys, field));
        Ok(Findings { keys, presentation })
    }

    /// For a unique result from rounded data: the `keys`, with the first to the digits that hold.
    fn estimated<F: Element>(
        &self,
        matrices: &Matrices,
        keys: &Keys,
        field: &F::Context,
    ) -> Option<Summary> {
        let command = self.command;
        let is_unique = matches!(
            command,
            Command::Det | Command::Inverse | Command::Charpoly | Command::Linsolve
        );
        let is_rounded = matrices.iter().all(|a| a.accuracy() == Accuracy::Inexact);
        if const { F::ULTRAMETRIC } || !is_unique || !is_rounded {
            return None;
        }
        let (matrices, field, key, others) = (
            matrices.clone(),
            field.clone(),
            keys[0].0,
            keys[1..].to_vec(),
        );
        // The callback of the work may be gone by then.
        let mut options = Options::new().seed(self.settings.seed);
        if let Some(share) = self.settings.rank_tolerance {
            options = options.rank_tolerance(share);
        }
        Some(Box::new(Deferred(move || {
            let digits = supported_digits::<F>(command, &matrices, &field, &options);
            let digits = digits.unwrap_or_else(Value::text);
            let mut lines = vec![section(key, &digits), format!("# {ESTIMATED}")];
            lines.extend(others.iter().map(|(key, value)| section(key, value)));
            lines.join("\n")
        })))
    }

    fn pencil<F: Element>(
        &self,
        a: &ExactMatrix,
        b: &ExactMatrix,
        field: &F::Context,
    ) -> Result<Findings> {
        if self.settings.plot {
            return ErrorKind::Syntax
                .refuse("--plot draws the iteration of one matrix, and not a pencil");
        }
        let eigen = a.generalized_eigen(b, field, &self.options)?;
        let mut keys = eigen_keys::<F>(&eigen.finite);
        keys.push(("infinite", Value::Count(eigen.infinite())));
        let table = eigen.to_string();
        let summary: Summary = if self.is_compared {
            Box::new(table)
        } else {
            Box::new(Deferred(move || {
                format!("{table}{}", Vectors(&eigen.finite))
            }))
        };
        Ok(Findings::new(keys, summary))
    }

    fn linear_system<F: Element>(
        &self,
        matrices: &[ExactMatrix],
        field: &F::Context,
    ) -> Result<Keys> {
        let [a, b] = with_right_side(matrices)?;
        let enclosed = a.solve(b, field, &self.options)?;
        let solution = enclosed.value();
        let mut keys = vec![("x", matrix::<F>(solution.x()))];
        if let Some(balls) = enclosed.balls() {
            keys.push(("balls", ball_matrix::<F>(balls, solution.x().nrows())));
        }
        keys.extend(rank_keys(solution.rank()));
        keys.extend(
            solution
                .residual
                .map(|norm| ("residual", F::error_value(norm))),
        );
        Ok(keys)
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
            Box::new(Deferred(move || format!("{eigen}{}", Vectors(&eigen))))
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
        let Some(balls) = inverse.balls() else {
            return Ok(vec![("inverse", packed(inverse.value()))]);
        };
        Ok(vec![
            ("inverse", matrix(inverse.value())),
            ("balls", ball_matrix::<F>(balls, inverse.value().nrows())),
        ])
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
            ("t", packed(schur.t())),
            ("v", packed(schur.v())),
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
            ("q", packed(qr.q())),
            ("r", packed(qr.r())),
            ("columns", Value::counts(qr.columns())),
        ])
    }

    fn svd<F: Element>(&self, a: &ExactMatrix, field: &F::Context) -> Result<Keys> {
        let svd = a.svd(field, &self.options)?;
        let mut keys = vec![
            ("u", packed(svd.u())),
            ("sigma", list(svd.singular_values())),
            ("v", packed(svd.v())),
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

/// The A and the B of `linsolve`.
pub fn with_right_side(matrices: &[ExactMatrix]) -> Result<[&ExactMatrix; 2]> {
    match matrices {
        [a, b] => Ok([a, b]),
        _ => ErrorKind::Syntax.refuse("linsolve needs the B of A·X = B; give it as --rhs FILE"),
    }
}

fn slope_keys<F: Element>(slopes: &Slopes<F>) -> Keys {
    let valuations = slopes
        .iter()
        .map(|(valuation, block)| (*valuation, block.x().nrows()));
    let records = blocks(slopes).into_iter().map(Value::Record);
    vec![
        ("valuations", valuation_records(&valuations.listed())),
        ("blocks", Value::List(records.listed())),
    ]
}

fn blocks<F: Element>(slopes: &Slopes<F>) -> Vec<Keys> {
    let mut blocks = Vec::new();
    for (valuation, block) in slopes {
        blocks.push(vec![
            ("valuation", Value::text(valuation)),
            ("v", matrix(block.v())),
            ("x", matrix(block.x())),
        ]);
    }
    blocks
}

/// A matrix may have an answer although its condition number is refused.
fn conditioning_if_known(condition: Result<Norm>, base: f64) -> Result<Option<Conditioning>> {
    match condition {
        Ok(condition) => Ok(Some(conditioning(condition, base))),
        Err(error) if error.kind() == ErrorKind::Cancelled => Err(error),
        Err(_) => Ok(None),
    }
}

/// Prints the eigenvectors, below the table of their eigenvalues.
struct Vectors<'a, F: Element>(&'a Eigen<F>);

impl<F: Element> fmt::Display for Vectors<'_, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(eigen) = self;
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
