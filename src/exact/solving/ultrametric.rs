//! An exact system over a field with a valuation: more and more digits, until the answer is proven.

use std::cell::{Cell, LazyCell};

use super::problem::{Problem, View};
use super::turns::{CandidateSource, ExactRoute, Turns};
use super::univariate::Univariate;
use crate::driver::{Allowance, Ladder, WorkingDigits, drive};
use crate::eigen::Effort;
use crate::error::Result;
use crate::exact::digits::{afford_elements, ladder_from, require_digits, separating_digits};
use crate::exact::equations::is_solution;
use crate::exact::separability::{may_be_inseparable, require_separable};
use crate::field::{Field, FieldExt, Rational, ResidueField};
use crate::fields::{Eisenstein, Fqt, GaloisField, Laurent, Ramified};
use crate::kernel::Word;
use crate::lists::Listed;
use crate::parametrization::Parametrization;
use crate::poly::{RootValuation, Sparse};
use crate::quotient::NormalForm;
use crate::random::Rng;
use crate::request::{Attempt, too_few_digits};
use crate::shadow::random_prime;
use crate::solver::ultrametric::{ExactRoots, ExactStages, normalize, sort, tropical_points};
use crate::solver::{
    LargeRules, Ranks, Sequel, Solution, Solutions, Solved, SolvedInput, SolvedQuotient, Space,
    Tropical, TropicalPoint, WorkingSystem, solve_qp_system,
};

/// The first working precision of a field that has no prime to size a word by.
const FIRST_DIGITS: i64 = 8;

/// Beyond those wanted, for a system whose solutions have only the digits of their eigenvectors.
const GUARD_DIGITS: i64 = 4;

/// How many matrices of the order of the normal form are held at once.
const COPIES: f64 = 3.0;

pub fn solve<F: ResidueField>(problem: &Problem<F>, sequel: Sequel<'_, F>) -> Result<Solutions<F>> {
    let wanted = F::field_precision(problem.field);
    // One word often counts the solutions, and Newton's iteration then gives their digits.
    let least = if problem.is_square() {
        0
    } else {
        wanted + GUARD_DIGITS
    };
    let ladder = problem.ladder(least);
    let route = ExactRoute::new(problem);
    let turns = Turns {
        digits: ladder,
        word: problem.word_digits(),
        route: &route,
        needs_no_matrix: problem.needs_no_matrix(),
    };
    let allowance = Allowance {
        charts: if problem.may_change_chart() { 2 } else { 1 },
        ..Allowance::of(turns)
    };
    let random_chart = LazyCell::new(|| problem.in_random_chart());
    let needs_radical = Cell::new(false);
    let mut rng = problem.options.rng();

    drive(allowance, problem.options, |choices| {
        let source = choices.precision;
        let mut problem = problem;
        if choices.chart > 0 && matches!(source, CandidateSource::Matrices(_)) {
            problem = random_chart.as_ref().map_err(Clone::clone)?;
        }
        let stages = ExactStages {
            equations: &|digits| problem.equations.evaluate(problem.field, digits),
            shadow: &*problem.shadow,
            wanted: wanted + spare_digits::<F>(source.digits()),
            needs_radical: &needs_radical,
            options: problem.options,
        };
        let mut form = None;
        let (mut found, quotient) = match source {
            CandidateSource::Polynomial(digits) => {
                let found = Univariate::new(problem, digits)?.solutions(wanted)?;
                (found, SolvedQuotient::Polynomial)
            }
            CandidateSource::Matrices(digits) => {
                let equations = problem.working_equations(digits, ladder)?;
                let rival = |work| turns.keep_pace(work, digits);
                let mut system = problem.working_system(&equations, digits);
                system.recipe.rival = Some(&rival);
                system.recipe.ranks = Ranks::Quick(&*problem.shadow);
                if choices.chart + 1 < allowance.charts {
                    system.recipe.large_rules = LargeRules::RequestChart;
                }
                let found = solve_qp_system(&system, &stages, &mut form, &mut rng)?;
                let form = form.as_ref().expect("solutions come from a quotient");
                problem.require_separable(form, &found.solutions, &mut rng)?;
                (found, SolvedQuotient::Matrices(form))
            }
            CandidateSource::ExactRoute(parametrization, digits) => {
                let roots = problem.exact_roots(parametrization, digits)?;
                (
                    stages.after_exact_route(&roots)?,
                    SolvedQuotient::ExactRoute(parametrization),
                )
            }
        };
        problem.finish(&mut found.solutions, stages.wanted)?;
        let solutions = problem.answer(found);
        let values = problem
            .substitution
            .as_ref()
            .map(|substitution| |digits| substitution.values.evaluate(problem.field, digits));
        sequel(&Solved {
            solutions: &solutions,
            quotient,
            digits: source.digits(),
            equations: stages.equations,
            input: SolvedInput::Exact {
                shadow: stages.shadow,
                separability: &|| problem.separability(),
            },
            space: problem.space(),
            divisor: (problem.view == View::Homogenized).then(|| problem.variable_count() - 1),
            values: values.as_ref().map(|values| values as _),
        })?;
        Ok(solutions)
    })
}

/// Scaling a projective point, or telling two apart, may take more digits than are wanted.
fn spare_digits<F: ResidueField>(working_digits: i64) -> i64 {
    if F::PACKED {
        working_digits
    } else {
        working_digits / 4
    }
}

pub fn tropical<F: ResidueField>(problem: Problem<F>) -> Result<Tropical> {
    // Over Q((t)) a valuation only says which rational coefficients are zero. They grow too fast to
    // be worked out for that, so a random prime decides it, as in the shadow.
    if const { <F::Context as Field>::RATIONAL_COEFFICIENTS } {
        let prime = random_prime(&mut Rng::with_seed(!problem.seed));
        let reduction = Fqt::new(GaloisField::new(prime, 1)?, 1)?;
        let symbols = problem.field.symbols();
        if symbols.len() == 1 {
            return problem.over::<Laurent>(&reduction).valuations();
        }
        if let [_, pi] = &symbols[..]
            && let Some(polynomial) = pi.minimal_polynomial.clone()
            && let Ok(ramified) = Eisenstein::by(&reduction, polynomial, 1)
        {
            return problem.over::<Ramified<Fqt>>(&ramified).valuations();
        }
    }
    problem.valuations()
}

pub fn normal_form<F: ResidueField>(problem: &Problem<F>) -> Result<NormalForm<F>> {
    let wanted = F::field_precision(problem.field);
    problem.drive_normal_forms(wanted, |form| {
        for variable in 0..form.variables {
            require_digits(form.variable(variable).as_slice(), wanted)?;
        }
        Ok(form)
    })
}

impl<F: ResidueField> Problem<'_, F> {
    /// It starts as wide as one word, or at `least` digits if those are more.
    fn ladder(&self, least: i64) -> WorkingDigits {
        // At a high ramification index, that is far more digits than an answer is likely to need.
        let word = self.word_digits();
        let likely = (word / self.field.ramification()).max(2 * self.field.precision());
        ladder_from::<F>(word.min(likely).max(least))
    }

    fn word_digits(&self) -> i64 {
        let prime = self.field.prime();
        prime.map_or(FIRST_DIGITS, Word::fastest_digits) * self.field.ramification()
    }

    fn exact_roots<'a>(
        &'a self,
        parametrization: &'a Parametrization,
        digits: i64,
    ) -> Result<ExactRoots<'a, F>> {
        let count = (parametrization.degree() * self.variable_count()) as f64;
        afford_elements(self.field, COPIES * count, digits, self.options, || {
            format!("working with {digits} digits")
        })?;
        Ok(ExactRoots {
            parametrization,
            field: self.field,
            digits,
        })
    }

    fn working_equations(&self, digits: i64, ladder: WorkingDigits) -> Result<Vec<Sparse<F>>> {
        // The first attempt finds the degree as it goes, unless that is known.
        if digits > ladder.lowest() || self.variable_count() == 1 {
            let degree = self.shadow.basis()?.len() as f64;
            afford_elements(
                self.field,
                COPIES * degree * degree,
                digits,
                self.options,
                || format!("working with {digits} digits"),
            )?;
        }
        // Packed balls keep `digits` significant digits of what they are given, and plain ones all.
        let given = if F::PACKED {
            2 * (digits + GUARD_DIGITS)
        } else {
            digits
        };
        self.equations.evaluate(self.field, given)
    }

    fn working_system<'a>(
        &'a self,
        equations: &'a [Sparse<F>],
        digits: i64,
    ) -> WorkingSystem<'a, F> {
        WorkingSystem {
            field: self.field,
            equations,
            digits,
            recipe: self.recipe(),
        }
    }

    /// The first result of `attempt`, on normal forms of more and more digits.
    fn drive_normal_forms<T>(
        &self,
        least: i64,
        mut attempt: impl FnMut(NormalForm<F>) -> Attempt<T>,
    ) -> Result<T> {
        let ladder = self.ladder(least);
        drive(Allowance::of(ladder), self.options, |choices| {
            let equations = self.working_equations(choices.precision, ladder)?;
            attempt(
                self.working_system(&equations, choices.precision)
                    .normal_form()?,
            )
        })
    }

    fn valuations(&self) -> Result<Tropical> {
        if self.needs_no_matrix() && self.is_square() {
            return drive(Allowance::of(self.ladder(0)), self.options, |choices| {
                let points = Univariate::new(self, choices.precision)?.valuations()?;
                Tropical::new(&self.equations.variables, points, self.space())
            });
        }
        let mut zeros = vec![None; self.equations.shown_variables().len()];
        self.drive_normal_forms(0, |form| {
            let mut points = tropical_points(&form, Effort::WorkingDigits, self.options)?;
            for (variable, zeros) in zeros.iter_mut().enumerate() {
                self.recognize_zeros(&mut points, variable, zeros)?;
            }
            Tropical::new(&self.equations.variables, points, self.space())
        })
    }

    /// What cannot be told from zero is zero, once there is no more of it than the shadow counts.
    /// That count is kept in `zeros`.
    fn recognize_zeros(
        &self,
        points: &mut [TropicalPoint],
        variable: usize,
        zeros: &mut Option<usize>,
    ) -> Attempt<()> {
        let mut count = 0;
        for point in points {
            if !matches!(point.valuations[variable], RootValuation::Exactly(_)) {
                point.valuations[variable] = RootValuation::Infinite;
                count += point.multiplicity;
            }
        }
        if count == 0 {
            return Ok(());
        }
        if zeros.is_none() {
            *zeros = Some(self.shadow.zeros(variable)?);
        }
        if *zeros != Some(count) {
            return too_few_digits(None);
        }
        Ok(())
    }

    /// Gives the solutions the coordinates and the digits that were asked for, if they can.
    fn finish(&self, solutions: &mut [Solution<F>], working_digits: i64) -> Attempt<()> {
        if self.view == View::Homogenized {
            dehomogenize(solutions)?;
        }
        for solution in solutions.iter_mut() {
            solution.keep_coordinates(self.equations.shown_variables().len());
        }
        self.restore(solutions, working_digits)?;
        if self.space() == Space::Projective {
            normalize(solutions)?;
        }
        let points = solutions.iter().map(Solution::point).listed();
        let digits = separating_digits(&points, F::field_precision(self.field), &[])?;
        self.restate_conditions(solutions, working_digits);
        for (solution, digits) in solutions.iter_mut().zip(digits) {
            solution.rational = self.rational_point(&solution.point);
            for x in solution
                .point
                .iter_mut()
                .filter(|x| x.precision().is_some())
            {
                *x = x.truncated(self.field, digits);
            }
        }
        sort(solutions);
        Ok(())
    }

    /// An inseparable solution may agree with a point of the field to any number of digits.
    fn require_separable(
        &self,
        form: &NormalForm<F>,
        solutions: &[Solution<F>],
        rng: &mut Rng,
    ) -> Attempt<()> {
        let doubtful = solutions
            .iter()
            .filter(|x| may_be_inseparable(self.field, x.multiplicity));
        let points = doubtful.map(Solution::point).listed();
        if points.is_empty() {
            return Ok(());
        }
        match self.separability()?.inseparable_roots {
            0 => Ok(()),
            count => require_separable(form, self.shadow.multiplicities()?, &points, count, rng),
        }
    }

    /// The rational point that the digits suggest, if it solves the equations exactly.
    fn rational_point(&self, point: &[F]) -> Option<Vec<Rational>> {
        let guesses = point.iter().map(|x| x.guess_rational(self.field));
        let guess = guesses.collect::<Option<Vec<_>>>()?;
        let solves = is_solution(&guess, self.given_equations());
        (solves && self.input().admits(&guess)).then_some(guess)
    }
}

/// Divides each point by its last coordinate, and drops that.
fn dehomogenize<F: ResidueField>(solutions: &mut [Solution<F>]) -> Attempt<()> {
    for Solution { point, .. } in solutions {
        let Some(scale) = point.pop().filter(F::is_nonzero) else {
            return too_few_digits(None);
        };
        for x in point {
            *x = x.clone() / scale.clone();
        }
    }
    Ok(())
}
