//! The stages over a field with a valuation, where every number is a proven ball.

use std::cell::Cell;
use std::cmp::Reverse;

use super::traits::{Found, Stages};
use crate::driver::WorkingDigits;
use crate::eigen::Status;
use crate::error::Result;
use crate::field::{FieldExt, Rational, ResidueField};
use crate::input::{ExactEquations, may_be_inseparable, require_separable};
use crate::lists::{Arrange, Listed};
use crate::modular::lifting::ExactParametrization;
use crate::options::Route;
use crate::poly::{Branch, Coordinate, Parametrization};
use crate::precision::{afford_elements, separating_digits, truncate, word_digits};
use crate::quotient::NormalForm;
use crate::random::Rng;
use crate::request::{Attempt, Making, Need};
use crate::solver::certify::hensel::{Hensel, OnePolynomial, Region, inseparable};
use crate::solver::newton::Equations;
use crate::solver::plan::{GUARD_DIGITS, Trial};
use crate::solver::race::Arithmetic;
use crate::solver::reduce::{Exact, Problem};
use crate::solver::routes::solve_qp_system;
use crate::solver::routes::ultrametric::{
    Candidates, EigenvaluesInField, in_field, of_square_free_factors, require_apart, roots_in_field,
};
use crate::solver::solutions::Solution;

/// How often an algebra is held at once.
const COPIES: f64 = 3.0;

/// Where digits are dear, only this share of the working ones are spared.
const SPARE_SHARE: i64 = 4;

#[derive(Default)]
pub struct WithValuation {
    needs_radical: Cell<bool>,
}

pub enum Algebra<F: ResidueField> {
    Matrices(NormalForm<F>),
    Parametrization(Parametrization<Vec<F>>),
}

/// The normal form with the digits of a `trial`.
pub fn working_normal_form<'a, F: ResidueField>(
    trial: &Trial<'a, F, i64>,
) -> Result<Making<'a, NormalForm<F>>> {
    let (problem, digits) = (trial.problem, trial.precision);
    // The first attempt finds the degree as it goes, unless that is known.
    if let Some(exact) = problem.exact()
        && (trial.is_widened || exact.variables() == 1)
    {
        afford(trial, exact.shadow.basis()?.len().pow(2))?;
    }
    // Packed balls keep `digits` significant digits of what they are given, and plain ones all.
    let given = if F::PACKED {
        2 * (digits + GUARD_DIGITS)
    } else {
        digits
    };
    let equations = problem.equations(given)?;
    let making = solve_qp_system::normal_form(problem.field, &equations, digits, trial.recipe);
    Ok(making)
}

/// The only equation in the only unknown, with the digits of a `trial`.
pub fn one_polynomial<'a, F: ResidueField>(
    trial: &Trial<'a, F, i64>,
) -> Attempt<OnePolynomial<'a, F>> {
    let problem = trial.problem;
    let equations = |digits| problem.equations(digits);
    OnePolynomial::new(problem.field, &equations, trial.precision, problem.options)
}

/// Refuses an algebra of so many `numbers` that would not fit in memory.
fn afford<F: ResidueField>(trial: &Trial<F, i64>, numbers: usize) -> Result<()> {
    let Problem { field, options, .. } = *trial.problem;
    let digits = trial.precision;
    let what = || format!("working with {digits} digits");
    afford_elements(field, COPIES * numbers as f64, digits, options, what)
}

/// The digits of the field, and some to spare: the way back, or telling two points apart, may take
/// more.
fn aim<F: ResidueField>(trial: &Trial<F, i64>) -> i64 {
    let is_one_polynomial = matches!(
        trial.route,
        Route::Polynomial | Route::ParametrizationInBalls
    );
    let are_cheap = F::PACKED && !is_one_polynomial;
    let share = if are_cheap { 1 } else { SPARE_SHARE };
    F::field_precision(trial.problem.field) + trial.precision / share
}

impl<F: ResidueField> Stages<F> for WithValuation {
    type Ladder = WorkingDigits;
    type Algebra = Algebra<F>;
    type Candidates = Candidates<F>;
    type Certified = Solution<F>;

    fn arithmetic(&self, trial: &Trial<F, i64>) -> Arithmetic {
        Arithmetic::Balls {
            words: trial.precision as f64 / word_digits(trial.problem.field) as f64,
            widened: trial.is_widened,
        }
    }

    fn normal_form<'a>(&self, trial: &Trial<'a, F, i64>) -> Attempt<Making<'a, Algebra<F>>> {
        Ok(working_normal_form(trial)?.then(|form| form.map(Algebra::Matrices)))
    }

    fn of_rationals(
        &self,
        trial: &Trial<F, i64>,
        rationals: &ExactParametrization,
    ) -> Attempt<Algebra<F>> {
        afford(trial, rationals.degree() * trial.problem.variables())?;
        let balls = in_field(rationals, trial.problem.field, trial.precision);
        Ok(Algebra::Parametrization(balls))
    }

    /// One polynomial is its own parametrization, unless it has multiple roots.
    fn in_balls(&self, trial: &Trial<F, i64>) -> Attempt<Algebra<F>> {
        let f = one_polynomial(trial)?;
        if let (Route::ParametrizationInBalls, Some(exact)) = (trial.route, trial.problem.exact()) {
            let factors =
                of_square_free_factors(exact, trial.problem.field, &f.coefficients, f.digits);
            return factors.map(Algebra::Parametrization);
        }
        let cofactor = f.cofactor();
        let mut branches = vec![Branch::of_roots(cofactor.to_vec(), cofactor.len() - 1, 1)];
        let zeros = f.coefficients.len() - cofactor.len();
        if zeros > 0 {
            let t = [F::zero(), F::one()].map(|c| c.with_precision(trial.problem.field, f.digits));
            branches.push(Branch::origin(t.to_vec(), zeros));
        }
        Ok(Algebra::Parametrization(Parametrization { branches }))
    }

    fn candidates(
        &self,
        trial: &Trial<F, i64>,
        algebra: &Algebra<F>,
        rng: &mut Rng,
    ) -> Attempt<Candidates<F>> {
        let eigensolver = EigenvaluesInField {
            shadow: trial.problem.exact().map(|exact| &*exact.shadow),
            needs_radical: &self.needs_radical,
            shortcuts: trial.shortcuts,
            options: trial.problem.options,
        };
        match algebra {
            Algebra::Matrices(form) => solve_qp_system::candidates(form, &eigensolver, rng),
            Algebra::Parametrization(parametrization) => at_roots(trial, parametrization),
        }
    }

    fn certify(
        &self,
        trial: &Trial<F, i64>,
        algebra: &Algebra<F>,
        candidates: Candidates<F>,
    ) -> Attempt<Found<Solution<F>>> {
        let problem = trial.problem;
        let hensel = Hensel {
            field: problem.field,
            equations: &|digits| problem.equations(digits),
            working_digits: trial.precision,
            wanted: problem.exact().map(|_| aim(trial)),
            options: problem.options,
        };
        let several = problem
            .exact()
            .map_or(Status::Cluster, |_| Status::Multiple);
        let mut solutions = Vec::new();
        let certificates = hensel.certificates(&candidates.list)?;
        for (index, certificate) in certificates.into_iter().enumerate() {
            let multiplicity = candidates.list[index].multiplicity;
            let status = Status::of(multiplicity, several);
            solutions.push(match certificate {
                Some(certificate) => Solution::certified(certificate.balls, certificate.condition),
                None => Solution::new(candidates.balls(index)?, multiplicity, status),
            });
        }
        match (problem.exact(), algebra) {
            (None, _) => require_zeros(problem, &solutions)?,
            (Some(exact), Algebra::Matrices(form)) => require_in_field(exact, form, &solutions)?,
            (Some(_), Algebra::Parametrization(_)) => {}
        }
        let degree = match algebra {
            Algebra::Matrices(form) => form.degree(),
            Algebra::Parametrization(parametrization) => parametrization.degree(),
        };
        Ok(Found::new(degree, solutions))
    }

    fn beats(new: &Found<Solution<F>>, old: &Found<Solution<F>>) -> bool {
        let [new, old] = [new, old].map(|found| merit(found.solutions.iter().map(|x| (x, 1))));
        new > old
    }

    fn suffices(found: &Found<Solution<F>>) -> bool {
        found.solutions.iter().all(Solution::is_certified)
    }

    fn restore(
        &self,
        trial: &Trial<F, i64>,
        mut solutions: Vec<Solution<F>>,
    ) -> Attempt<Vec<Solution<F>>> {
        let field = trial.problem.field;
        let digits = aim(trial);
        let evaluated = |polynomials: &ExactEquations| polynomials.evaluate(field, digits);
        trial
            .problem
            .reductions()
            .restore(&mut solutions, field, digits, evaluated)?;
        Ok(solutions)
    }

    /// Exact input gets the digits that were asked for, and approximate input all that it gives.
    fn present(
        &self,
        trial: &Trial<F, i64>,
        solutions: &mut [Solution<F>],
        least: &[i64],
    ) -> Attempt<()> {
        if let Some(exact) = trial.problem.exact() {
            let recognize = |guess| exact.rational_solution(guess);
            cut_to_precision(solutions, trial.problem.field, least, &recognize)?;
        }
        sort_by_digits(solutions);
        Ok(())
    }
}

/// A rational point that solves the input, from a guess at each coordinate.
type Recognize<'a> = dyn Fn(Vec<Option<Rational>>) -> Option<Vec<Rational>> + 'a;

/// Leaves the solutions of exact input the digits of the `field`, and more where those would not
/// tell two apart. The first ones keep at `least` so many.
pub fn cut_to_precision<F: ResidueField>(
    solutions: &mut [Solution<F>],
    field: &F::Context,
    least: &[i64],
    recognize: &Recognize,
) -> Attempt<()> {
    let points = solutions.iter().map(Solution::point).listed();
    let digits = separating_digits(&points, F::field_precision(field), least)?;
    for (solution, digits) in solutions.iter_mut().zip(digits) {
        let guess = solution.point.iter().map(|x| x.guess_rational(field));
        solution.rational = recognize(guess.listed());
        truncate(&mut solution.point, field, digits)?;
    }
    Ok(())
}

pub fn sort_by_digits<F: ResidueField>(solutions: &mut [Solution<F>]) {
    solutions.arrange_by_key(|solution| {
        let key = |x: &F| (x.valuation_bound(), x.to_string());
        solution.point.iter().map(key).listed()
    });
}

/// The candidates of a `parametrization`.
fn at_roots<F: ResidueField>(
    trial: &Trial<F, i64>,
    parametrization: &Parametrization<Vec<F>>,
) -> Attempt<Candidates<F>> {
    let Problem { field, options, .. } = *trial.problem;
    let zero = F::zero().with_precision(field, aim(trial).max(trial.precision));
    // Euclid's algorithm may have needed far more digits than the roots of its factors do.
    let digits = match trial.route {
        Route::ParametrizationInBalls => aim(trial).min(trial.precision),
        _ => trial.precision,
    };
    let mut all = Vec::new();
    for branch in &parametrization.branches {
        // Its polynomial is then the equation, which need not be square-free.
        let is_equation = trial.route == Route::Polynomial
            && matches!(branch.coordinates[0], Coordinate::Parameter);
        let Some(mut candidates) = roots_in_field(branch, field, digits, &zero, options)? else {
            let branches = parametrization.branches.iter();
            let known = branches.filter(|b| b.multiplicity > 1);
            if is_equation
                && let Some(shadow) = trial.problem.shadow()
                && shadow.multiplicities()?.multiple_roots() > known.count()
            {
                return Need::Route.request("a multiple root needs the square-free factors");
            }
            return Err(inseparable());
        };
        for candidate in candidates.iter_mut().filter(|_| is_equation) {
            candidate.region = Region::Disc;
        }
        if trial.route == Route::ParametrizationInBalls {
            require_apart(&candidates, branch, parametrization)?;
        }
        all.append(&mut candidates);
    }
    Ok(Candidates::in_balls(all))
}

/// An inseparable solution may agree with a point of the field to any number of digits.
fn require_in_field<F: ResidueField>(
    exact: &Exact,
    form: &NormalForm<F>,
    solutions: &[Solution<F>],
) -> Attempt<()> {
    let is_doubtful = |x: &&Solution<F>| may_be_inseparable(&form.field, x.multiplicity);
    let doubtful = solutions.iter().filter(is_doubtful);
    let points = doubtful.map(Solution::point).listed();
    if points.is_empty() {
        return Ok(());
    }
    let count = exact.separability()?.inseparable_roots;
    if count == 0 {
        return Ok(());
    }
    let repeats = exact.shadow.multiplicities()?;
    let mut rng = Rng::with_seed(exact.seed ^ form.digits as u64);
    require_separable(form, repeats, &points, count, &mut rng)
}

/// Substitutes each point that has no certificate. Where ranks were assumed, lost digits may have
/// passed for a zero, and then a point solves no member of the balls.
fn require_zeros<F: ResidueField>(problem: &Problem<F>, solutions: &[Solution<F>]) -> Attempt<()> {
    let balls = problem.equations(0)?;
    let equations = Equations::new(problem.field, problem.variables(), &balls, F::clone);
    for solution in solutions.iter().filter(|solution| !solution.certified) {
        let values = equations.at(&solution.point).values;
        if values.iter().any(F::is_nonzero) {
            return Need::Digits.request(
                "the digits cannot tell whether the equations have a common solution; \
                 give more digits",
            );
        }
    }
    Ok(())
}

/// That of some solutions, each with the degree of its field. Fewer in clusters are better, then
/// finer clusters, then more certificates, then more digits.
pub fn merit<'a, F: ResidueField>(
    solutions: impl Iterator<Item = (&'a Solution<F>, usize)>,
) -> (Reverse<usize>, usize, usize, i64) {
    let mut clustered = 0;
    let mut degrees = 0;
    let mut certified = 0;
    let mut digits = 0;
    for (solution, degree) in solutions {
        if solution.status == Status::Cluster {
            clustered += degree * solution.multiplicity;
        }
        degrees += degree;
        certified += usize::from(solution.certified);
        digits += solution.point.iter().filter_map(F::precision).sum::<i64>();
    }
    (Reverse(clustered), degrees, certified, digits)
}
