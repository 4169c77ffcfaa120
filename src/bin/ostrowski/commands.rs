//! Each command: one call to the library, and the keys of its answer.

use ostrowski::{
    Eigen, ExactMatrix, Field, Method, Norm, Options, Rank, RootValuation, Solution, Status, System,
};

use crate::arguments::{Command, Common, Format};
use crate::failure::Failure;
use crate::plot::Figure;
use crate::render;
use crate::report::{Element, Item, Report, counts, list, matrix, texts};

pub enum Problem {
    System(System),
    Matrix(ExactMatrix),
}

impl Problem {
    pub fn read(text: &str, command: &Command, common: &Common) -> Result<Self, Failure> {
        if !matches!(command, Command::Solve(_) | Command::Tropical(_)) {
            let matrix: ExactMatrix = text.parse()?;
            return Ok(Self::Matrix(if common.inexact {
                matrix.inexact()
            } else {
                matrix
            }));
        }
        let mut system: System = text.parse()?;
        if let Some(names) = common.variables() {
            system = system.with_variables(names)?;
        }
        if let Some(order) = common.groebner() {
            system = system.groebner(order);
        }
        let system = if common.inexact {
            system.inexact()
        } else {
            system
        };
        Ok(Self::System(if common.projective {
            system.projective()
        } else {
            system
        }))
    }

    /// What is doubtful about the input over `field`. If it cannot be read there, the work says so.
    pub fn warnings<K: Field>(&self, field: &K) -> Vec<String> {
        let Self::System(system) = self else {
            return Vec::new();
        };
        let warnings = system.warnings(field).unwrap_or_default();
        warnings.iter().map(ToString::to_string).collect()
    }

    pub fn implied_field(&self) -> Option<String> {
        match self {
            Self::System(system) => system.implied_field(),
            Self::Matrix(matrix) => matrix.implied_field(),
        }
    }
}

pub struct Job<'a> {
    pub problem: &'a Problem,
    pub command: &'a Command,
    pub common: &'a Common,
    pub options: Options,
    /// Whether several fields stand side by side.
    pub comparing: bool,
}

fn root_keys(multiplicity: usize, status: Status) -> [(&'static str, Item); 2] {
    [
        ("multiplicity", Item::Count(multiplicity)),
        ("status", Item::Text(status.to_string())),
    ]
}

fn rank_keys(rank: Rank) -> [(&'static str, Item); 2] {
    [
        ("rank", Item::Count(rank.count())),
        ("rank_certain", Item::Flag(rank.is_certain())),
    ]
}

fn records<T>(items: &[T], keys: impl Fn(&T) -> Vec<(&'static str, Item)>) -> Item {
    Item::List(items.iter().map(keys).map(Item::Record).collect())
}

impl Job<'_> {
    pub fn run<K: Field<Element = F>, F: Element<Context = K>>(
        &self,
        field: &K,
    ) -> Result<Report, Failure> {
        match (self.problem, self.command) {
            (Problem::System(system), Command::Tropical(_)) => self.tropical::<F>(system, field),
            (Problem::System(system), _) => self.solve::<F>(system, field),
            (Problem::Matrix(a), _) => self.on_matrix::<F>(a, field),
        }
    }

    fn for_people(&self, text: impl FnOnce() -> String) -> Option<String> {
        (self.common.format() == Format::Text).then(text)
    }

    fn solve<F: Element>(&self, system: &System, field: &F::Context) -> Result<Report, Failure> {
        let solutions = system.solve_with(field, &self.options)?;
        let solution = |solution: &Solution<F>| {
            let mut keys = vec![("point", list(solution.point()))];
            keys.extend(root_keys(solution.multiplicity(), solution.status()));
            keys.push(("certified", Item::Flag(solution.is_certified())));
            keys.extend(
                solution
                    .residual()
                    .map(|residual| ("residual", Item::Number(residual))),
            );
            keys.extend(solution.errors().map(|errors| {
                (
                    "errors",
                    Item::List(errors.iter().copied().map(Item::Number).collect()),
                )
            }));
            keys.extend(solution.rational().map(|point| ("rational", texts(point))));
            keys
        };
        let keys = vec![
            ("variables", texts(solutions.variables())),
            ("degree", Item::Count(solutions.degree())),
            ("solutions", records(&solutions, solution)),
            ("outside_field", Item::Count(solutions.outside_field())),
            ("assumes_ranks", Item::Flag(solutions.assumes_ranks())),
        ];
        let of = |solution: &Solution<F>| {
            if solution.multiplicity() > 1 {
                Some(Norm::INFINITY)
            } else {
                solution.condition()
            }
        };
        let condition = solutions
            .iter()
            .filter_map(of)
            .reduce(Norm::max)
            .filter(|_| self.comparing);
        Ok(Report {
            keys,
            text: self.for_people(|| solutions.to_string()),
            conditioning: condition.map(|condition| (condition, condition.log(F::base(field)))),
            figure: self
                .common
                .plot
                .as_ref()
                .map(|_| F::figure(field, solutions.variables(), &solutions)),
        })
    }

    fn tropical<F: Element>(&self, system: &System, field: &F::Context) -> Result<Report, Failure> {
        let tropical = F::tropical(system, field, &self.options)?;
        let points = records(tropical.points(), |point| {
            vec![
                ("valuations", texts(point.valuations())),
                ("multiplicity", Item::Count(point.multiplicity())),
            ]
        });
        let keys = vec![
            ("variables", texts(tropical.variables())),
            ("degree", Item::Count(tropical.degree())),
            ("points", points),
            ("assumes_ranks", Item::Flag(tropical.assumes_ranks())),
        ];
        Ok(Report {
            keys,
            text: self.for_people(|| tropical.to_string()),
            figure: Some(Figure::Tropical(tropical)),
            ..Report::default()
        })
    }

    fn on_matrix<F: Element>(
        &self,
        a: &ExactMatrix,
        field: &F::Context,
    ) -> Result<Report, Failure> {
        let (options, mut report) = (&self.options, Report::default());
        if self.comparing {
            let condition = a.condition_number(field, options).ok();
            report.conditioning =
                condition.map(|condition| (condition, condition.log(F::base(field))));
        }
        report.keys = match self.command {
            Command::Det(_) => vec![("det", F::item(&a.determinant(field, options)?))],
            Command::Inverse(_) => vec![("inverse", matrix::<F>(&a.inverse(field, options)?))],
            Command::Charpoly(_) => vec![(
                "coefficients",
                list::<F>(&a.characteristic_polynomial(field, options)?),
            )],
            Command::Qr(_) => {
                let qr = if self.common.pivot {
                    a.qr_with_pivoting(field, options)?
                } else {
                    a.qr(field, options)?
                };
                vec![
                    ("q", matrix::<F>(qr.q())),
                    ("r", matrix(qr.r())),
                    ("columns", counts(qr.columns())),
                ]
            }
            Command::Svd(_) => {
                let svd = a.svd(field, options)?;
                [
                    ("u", matrix::<F>(svd.u())),
                    ("sigma", list(svd.singular_values())),
                    ("v", matrix(svd.v())),
                ]
                .into_iter()
                .chain(rank_keys(svd.rank()))
                .collect()
            }
            Command::Nullspace(_) => {
                let nullspace = a.nullspace(field, options)?;
                [("basis", matrix::<F>(&nullspace.basis().transpose()))]
                    .into_iter()
                    .chain(rank_keys(nullspace.rank()))
                    .collect()
            }
            Command::Schur(_) => {
                let schur = a.schur(field, options)?;
                vec![
                    ("t", matrix::<F>(schur.t())),
                    ("v", matrix(schur.v())),
                    ("blocks", counts(schur.blocks())),
                ]
            }
            _ => self.eigen::<F>(a, field, &mut report)?,
        };
        if self.common.plot.is_some() {
            let schur = a.schur(field, &options.clone().method(Method::Qr))?;
            report.figure = Some(Figure::Convergence(
                schur
                    .convergence()
                    .iter()
                    .map(|norm| norm.log(10.0))
                    .collect(),
            ));
        }
        Ok(report)
    }

    fn eigen<F: Element>(
        &self,
        a: &ExactMatrix,
        field: &F::Context,
        report: &mut Report,
    ) -> Result<Vec<(&'static str, Item)>, Failure> {
        let eigen: Eigen<F> = a.eigen(field, &self.options)?;
        report.text = self.for_people(|| {
            let vectors = eigen.pairs().iter().map(|pair| {
                format!(
                    "\n  {}: {}",
                    pair.eigenvalue_index() + 1,
                    render::inline(&list(pair.vector()))
                )
            });
            let vectors: String = vectors.filter(|_| !self.comparing).collect();
            format!(
                "{eigen}{}{vectors}",
                if vectors.is_empty() {
                    ""
                } else {
                    "\neigenvectors, by the row of their eigenvalue:"
                }
            )
        });
        if let Some((_, lost)) = &mut report.conditioning {
            *lost = self.eigenvalue_loss::<F>(a, field)?;
        }
        let values = records(eigen.eigenvalues(), |value| {
            let error = value.error().map(|error| ("error", Item::Number(error)));
            [("value", value.value().item())]
                .into_iter()
                .chain(root_keys(value.multiplicity(), value.status()))
                .chain(error)
                .collect()
        });
        let pairs = records(eigen.pairs(), |pair| {
            vec![
                ("value", pair.value().item()),
                ("vector", list(pair.vector())),
            ]
        });
        let mut keys = vec![
            ("eigenvalues", values),
            ("outside_field", Item::Count(eigen.outside_field())),
            ("pairs", pairs),
        ];
        if field.integer(1).known_digits().is_some() {
            let valuation = |(valuation, count): &(RootValuation, usize)| {
                vec![
                    ("valuation", Item::Text(valuation.to_string())),
                    ("multiplicity", Item::Count(*count)),
                ]
            };
            keys.push(("valuations", records(eigen.valuations(), valuation)));
        }
        Ok(keys)
    }

    /// The most digits that an eigenvalue loses when the entries are known only to the field's precision.
    fn eigenvalue_loss<F: Element>(
        &self,
        a: &ExactMatrix,
        field: &F::Context,
    ) -> Result<f64, Failure> {
        let eigen: Eigen<F> = a.clone().inexact().eigen(field, &self.options)?;
        let losses = eigen.eigenvalues().iter().map(|value| {
            match (value.value().known_digits(), value.error()) {
                (Some(digits), _) => f64::from(self.common.precision()) - digits as f64,
                (_, error) => (error.unwrap_or(0.0)
                    / (f64::EPSILON * value.value().norm().to_f64()))
                .log10()
                .min(16.0),
            }
        });
        Ok(losses.fold(0.0, f64::max))
    }
}
