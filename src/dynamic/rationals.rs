//! The commands over Q.

use nalgebra::DMatrix;

use super::answer::{Findings, Presentation};
use super::commands::{Input, Job};
use super::fields::AnyField;
use super::matrices::with_right_side;
use super::plot::Figure;
use super::records::{insert_orbits, rank_keys, root_keys};
use super::settings::Command;
use super::value::{Keys, Value};
use crate::eigen::Status;
use crate::error::{ErrorKind, Result};
use crate::field::Rational;
use crate::input::{ExactMatrix, System};
use crate::linalg::Rank;
use crate::lists::Listed;
use crate::rationals::{Class, OverQ, Wanted};
use crate::scalars::printing::sum;
use crate::text::{counted, polynomial_text};

/// Past this degree the minimal polynomials would be most of the work and of the output.
const HIGHEST_DEGREE_WITH_POLYNOMIALS: usize = 32;

impl Job<'_> {
    /// What `solve` or `eigen` finds over Q. `None` for any other question.
    pub fn roots_over_q(&self) -> Option<Result<OverQ>> {
        let options = &self.options;
        match (self.command, self.input, self.settings.closure) {
            (Command::Solve, Input::System(system), false) => Some(system.solve_over_q(options)),
            (Command::Solve, Input::System(system), true) => {
                Some(system.solve_over_q_in_closure(options))
            }
            (Command::Eigen, Input::Matrices(matrices), closure) if matrices.len() == 1 => {
                let wanted = if closure {
                    Wanted::All
                } else {
                    Wanted::Rational
                };
                Some(matrices[0].eigenvalues(wanted, options))
            }
            _ => None,
        }
    }

    /// With the [`roots`](Self::roots_over_q) that were found before all else.
    pub fn over_q(&self, roots: Option<&Result<OverQ>>) -> Result<Findings> {
        match (roots, self.input) {
            (Some(roots), _) => self.root_findings(roots.as_ref().map_err(Clone::clone)?),
            (None, Input::System(system)) if self.command == Command::Factor => {
                self.factors(system)
            }
            (None, Input::System(_)) => needs_a_place("a valuation"),
            (None, Input::Matrices(matrices)) => Ok(Findings {
                keys: self.matrix_keys(matrices)?,
                presentation: Presentation::default(),
            }),
        }
    }

    fn matrix_keys(&self, matrices: &[ExactMatrix]) -> Result<Keys> {
        let (a, options) = (&matrices[0], &self.options);
        let with_rank =
            |key, value, rank| [vec![(key, value)], rank_keys(Rank::Exactly(rank))].concat();
        Ok(match self.command {
            Command::Det => vec![("det", exact(&a.determinant_over_q(options)?))],
            Command::Inverse => vec![("inverse", matrix(&a.inverse_over_q(options)?))],
            Command::Charpoly => {
                vec![(
                    "coefficients",
                    list(&a.characteristic_polynomial_over_q(options)?),
                )]
            }
            Command::Nullspace => {
                let basis = a.nullspace_over_q(options)?;
                with_rank(
                    "basis",
                    matrix(&basis.transpose()),
                    basis.nrows() - basis.ncols(),
                )
            }
            Command::Linsolve => {
                let [a, b] = with_right_side(matrices)?;
                let (x, rank) = a.solution_and_rank(b, options)?;
                with_rank("x", matrix(&x), rank)
            }
            Command::Slopes => return needs_a_place("a valuation"),
            Command::Eigen | Command::Joint => {
                return ErrorKind::Field.refuse(
                    "Q takes the eigenvalues of one matrix only; give a field such as R or Q7",
                );
            }
            _ => return needs_a_place("isometries"),
        })
    }

    fn factors(&self, system: &System) -> Result<Findings> {
        let factors = system.factor_over_q(&self.options)?;
        let name = system.over_rationals()?.variables.remove(0);
        let mut lines = vec![format!(
            "# {} over Q",
            counted(factors.len(), "monic factor")
        )];
        let mut records = Vec::new();
        for (g, multiplicity) in factors {
            let over_leading = |c| Rational::from_parts_signed(c, g[g.len() - 1].clone());
            let monic = g.iter().cloned().map(over_leading).listed();
            lines.push(match (polynomial_text(&monic, &name), multiplicity) {
                (text, 1) => text,
                (text, _) => format!("({text})^{multiplicity}"),
            });
            records.push(Value::Record(vec![
                ("coefficients", list(&monic)),
                ("multiplicity", Value::Count(multiplicity)),
                ("irreducible", Value::Flag(true)),
            ]));
        }
        let keys = vec![("factors", Value::List(records))];
        Ok(Findings::new(keys, Box::new(lines.join("\n"))))
    }

    fn root_findings(&self, roots: &OverQ) -> Result<Findings> {
        let (rational, others): (Vec<_>, Vec<_>) =
            roots.classes().iter().partition(|x| x.degree() == 1);
        let mut keys = match self.command {
            Command::Solve => solution_keys(roots, &rational),
            _ => eigenvalue_keys(roots, &rational),
        };
        keys.extend(self.selection_keys(roots.excluded(), roots.dimension()));
        let mut findings = Findings::new(keys, Box::new(roots.clone()));
        let presentation = &mut findings.presentation;
        if self.settings.closure {
            let mut orbits = Vec::new();
            for class in others {
                let modulus = polynomial_text(class.modulus(), "a");
                orbits.push(self.orbit(class, &modulus)?);
                presentation
                    .orbit_fields
                    .push(AnyField::Exact(Some(modulus)));
            }
            insert_orbits(&mut findings.keys, orbits);
            let degrees = roots
                .classes()
                .iter()
                .map(|class| class.degree().to_string());
            presentation.splitting = Some(sum(degrees));
        }
        if self.settings.plot && self.command == Command::Solve {
            let points = rational.iter().filter_map(|class| class.rational());
            let points = points.map(|point| point.iter().map(|x| x.to_f64().value()).listed());
            presentation.figure = Some(Figure::real_points(roots.variables(), points));
        }
        Ok(findings)
    }

    fn orbit(&self, class: &Class, modulus: &str) -> Result<Value> {
        let mut keys = vec![
            ("degree", Value::Count(class.degree())),
            ("modulus", Value::text(modulus)),
        ];
        match class.vectors() {
            [vector] => keys.extend([
                ("value", in_a(&class.point()[0])),
                ("vector", all_in_a(vector)),
            ]),
            _ => keys.push(("point", all_in_a(class.point()))),
        }
        keys.push(("denominator", in_a(class.denominator())));
        if class.degree() <= HIGHEST_DEGREE_WITH_POLYNOMIALS {
            let polynomials = class.minimal_polynomials(&self.options)?;
            let lists = polynomials.iter().map(|f| list(f));
            keys.push(("minimal_polynomials", Value::List(lists.listed())));
        }
        keys.extend(multiplicity_keys(class));
        Ok(Value::Record(keys))
    }
}

fn needs_a_place<T>(what: &str) -> Result<T> {
    ErrorKind::Field.refuse(format!(
        "this command needs {what}, which Q has only at a place; give a field such as Q7"
    ))
}

fn solution_keys(roots: &OverQ, rational: &[&Class]) -> Keys {
    let mut solutions = Vec::new();
    for class in rational {
        let mut keys = vec![("point", all_in_a(class.point()))];
        keys.extend(multiplicity_keys(class));
        keys.push(("certified", Value::Flag(true)));
        solutions.push(Value::Record(keys));
    }
    vec![
        ("variables", Value::texts(roots.variables())),
        ("degree", Value::Count(roots.degree())),
        ("solutions", Value::List(solutions)),
        ("outside_field", Value::Count(roots.outside_field())),
        ("undetermined", Value::Count(0)),
        ("complete", Value::Flag(true)),
        ("assumes_ranks", Value::Flag(false)),
    ]
}

fn eigenvalue_keys(roots: &OverQ, rational: &[&Class]) -> Keys {
    let mut eigenvalues = Vec::new();
    let mut pairs = Vec::new();
    for class in rational {
        let value = ("value", in_a(&class.point()[0]));
        let pair =
            |vector: &Vec<_>| Value::Record(vec![value.clone(), ("vector", all_in_a(vector))]);
        pairs.extend(class.vectors().iter().map(pair));
        eigenvalues.push(Value::Record(
            [vec![value], multiplicity_keys(class)].concat(),
        ));
    }
    vec![
        ("eigenvalues", Value::List(eigenvalues)),
        ("outside_field", Value::Count(roots.outside_field())),
        ("pairs", Value::List(pairs)),
    ]
}

fn multiplicity_keys(class: &Class) -> Keys {
    let multiplicity = class.multiplicity();
    root_keys(multiplicity, Status::of(multiplicity, Status::Multiple))
}

fn exact(number: &impl ToString) -> Value {
    Value::Exact(number.to_string())
}

fn list(numbers: &[impl ToString]) -> Value {
    Value::List(numbers.iter().map(exact).listed())
}

fn matrix(a: &DMatrix<Rational>) -> Value {
    Value::Matrix(
        a.row_iter()
            .map(|row| row.iter().map(exact).listed())
            .listed(),
    )
}

fn in_a(coefficients: &[impl ToString]) -> Value {
    Value::Exact(polynomial_text(coefficients, "a"))
}

fn all_in_a(polynomials: &[Vec<Rational>]) -> Value {
    Value::List(polynomials.iter().map(|f| in_a(f)).listed())
}
