//! Every choice that the options leave to the solver: which reductions are made, which routes are
//! tried and in what order, and what the driver may retry on each. No other file of the solver
//! reads `Auto`.

use super::reduce::{Constants, Exact, Input, Liberties, Problem};
use super::routes::ultrametric::Shortcuts;
use super::routes::{Elimination, LargeRules, Ranks, Recipe};
use super::solutions::Solutions;
use crate::driver::{Allowance, Choices, LINEAR_FORMS, Ladder, WorkingDigits};
use crate::enclosure::ball::Goal;
use crate::error::{ErrorKind, Result};
use crate::field::{
    ArchimedeanField, Branches, Field, FieldExt, FinitePrecisionField, Geometry, ResidueField,
};
use crate::input::{Expression, GUARD_BITS, Space, bits, is_irrational};
use crate::limits;
use crate::lists::Listed;
use crate::options::{Construction, Method, Options, Route};
use crate::poly::{Monomial, is_prime};
use crate::precision::{Width, Widths, ladder_from, word_digits};
use crate::quotient::{bezout, macaulay};
use crate::scalars::Qp;

/// Beyond those wanted, for a system whose solutions have only the digits of their eigenvectors.
pub const GUARD_DIGITS: i64 = 4;

/// Below this Bézout number, more digits are cheaper than another chart.
const FEWEST_SOLUTIONS_TO_CHANGE_CHART: f64 = 64.0;

/// The chart of approximate input may pass too close to a solution. Over Q_2 every other one passes
/// close to a given point.
const CHARTS: usize = 16;

/// In floats a poor linear form is rare.
const LINEAR_FORMS_IN_FLOATS: usize = 2;

/// A Macaulay matrix with up to so many rows for each solution costs about as much as the
/// eigenvalues that follow it.
const SMALL_MACAULAY_ROWS_PER_SOLUTION: f64 = 6.0;

/// Past this degree a basis by degrees is seldom conditioned well enough for floats.
const HIGH_DEGREE: usize = 20;

/// For fewer, wider floats cost no more than paths do.
const FEWEST_SOLUTIONS_TO_REPAIR: usize = 32;

/// Rounding may give a structured system many more solutions. Past so many, and with coefficients of
/// more bits than these, to look through them costs far more than the numerical normal form did.
const MOST_SOLUTIONS_OF_A_ROUNDED_CENTRE: usize = 128;
const BITS_OF_A_ROUNDED_NUMBER: usize = 90;

/// The Bézout number up to which a far larger system is solved than was asked: to check numerical
/// ranks that gave points, and for what would else be left open.
const MOST_SOLUTIONS_TO_CHECK_RANKS: f64 = 64.0;
const MOST_SOLUTIONS_OF_A_DETOUR: f64 = 256.0;

/// The primes for rational solutions are so large that few divide a pivot, and a word still has four
/// digits.
const FIRST_PRIME: u64 = 4099;

/// A class of conjugates has no root at about a third of the primes.
const MOST_PRIMES: usize = 16;

/// The parametrization of few solutions is cheaper than many primes.
const SOLUTIONS_FOR_EACH_PRIME: usize = 8;

/// A prime is cheap and digits are dear, so each prime gets only a few more bits than the last.
const FIRST_BITS_OF_A_FRACTION: f64 = 96.0;
const GROWTH_OF_BITS: f64 = 1.3;

/// What is asked of a system.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Question {
    Solutions,
    Valuations,
    NormalForm,
}

/// What the driver may try.
pub struct Plan<L> {
    /// In order, each with its charts, its precisions and its number of bases.
    pub routes: Vec<(Route, Allowance<L>)>,
    /// Whether the parametrization, which is the second route, takes turns with the first.
    pub is_race: bool,
    /// How many an algebra gets.
    pub linear_forms: usize,
    bases: Vec<Basis>,
    shortcuts: Shortcuts,
}

/// One way to a basis of the quotient.
#[derive(Clone, Copy)]
struct Basis {
    elimination: Elimination,
    judge: Judge,
}

/// Who decides the ranks. See [`Ranks`].
#[derive(Clone, Copy)]
enum Judge {
    /// The field, if there is no shadow.
    Shadow,
    QuickShadow,
    Field,
}

/// One attempt: the problem in some chart, with one of each choice that the plan allows.
pub struct Trial<'a, F: FinitePrecisionField, P> {
    pub problem: &'a Problem<'a, F>,
    pub route: Route,
    pub precision: P,
    /// Whether a lower precision has failed.
    pub is_widened: bool,
    pub recipe: Recipe<'a>,
    pub shortcuts: Shortcuts,
}

/// What may be done to exact equations before a plan is made for them.
pub fn liberties<F: FinitePrecisionField>(
    question: Question,
    field: &F::Context,
    options: &Options,
) -> Liberties {
    // The other questions need all the unknowns to be there.
    let may_substitute = is_free(options) && question == Question::Solutions;
    let constants = F::Geometry::branch(Substitutable::<F>(field));
    Liberties {
        substitution: constants.filter(|_| may_substitute),
        triangular: is_free(options),
    }
}

/// Which constant terms a linear equation that is substituted may have.
struct Substitutable<'a, F: FinitePrecisionField>(&'a F::Context);

impl<F: FinitePrecisionField> Branches<F> for Substitutable<'_, F> {
    type Output = Option<Constants>;

    /// Floats that are to show their own behaviour get the equations as they are.
    fn archimedean(self) -> Option<Constants>
    where
        F: ArchimedeanField,
    {
        Goal::applies_to::<F>(self.0).then_some(Constants::Rational)
    }

    fn ultrametric(self) -> Option<Constants> {
        Some(Constants::Any)
    }
}

impl Plan<WorkingDigits> {
    /// The plans of a field with a valuation.
    pub fn with_valuation<F: ResidueField>(
        question: Question,
        problem: &Problem<F>,
    ) -> Result<Self> {
        let options = problem.options;
        let exact = match &problem.input {
            Input::Exact(exact) => exact,
            Input::Approximate(balls) => {
                // The digits are final, so only another linear form can do better.
                let ladder = WorkingDigits::Final(balls.working_digits());
                let mut plan = Self::by_normal_form(problem, ladder, vec![usual_basis(options)]);
                plan.linear_forms = if problem.variables() > 1 {
                    LINEAR_FORMS
                } else {
                    1
                };
                return plan.taking(question, &[], &[Route::NormalForm], options);
            }
        };

        // One word often counts the solutions, and Newton's iteration then gives their digits.
        let wanted = F::field_precision(problem.field);
        let least = match question {
            Question::Solutions if !exact.is_square() => wanted + GUARD_DIGITS,
            Question::Solutions | Question::Valuations => 0,
            Question::NormalForm => wanted,
        };
        // At a high ramification index, a word has far more digits than an answer is likely to need.
        let word = word_digits(problem.field);
        let likely = (word / problem.field.ramification()).max(2 * problem.field.precision());
        let ladder = ladder_from::<F>(word.min(likely).max(least));

        let mut plan = Self::by_normal_form(problem, ladder, vec![usual_basis(options)]);
        let mut others = Vec::new();
        let is_one_polynomial = exact.variables() == 1 && exact.is_square();
        if is_one_polynomial && question != Question::NormalForm {
            others.push((Route::Polynomial, Allowance::of(ladder)));
        }
        if question == Question::Solutions {
            if is_one_polynomial {
                others.push((Route::ParametrizationInBalls, Allowance::of(ladder)));
            }
            // The matrices are only a means, so they need not show which entries are zero.
            plan.bases[0].judge = Judge::QuickShadow;
            plan.routes[0].1.charts = if gains_by_a_chart(exact) { 2 } else { 1 };
        }
        let is_read_off_rationals = match question {
            Question::Solutions => true,
            // They are found in Q_p.
            Question::Valuations => F::PACKED,
            Question::NormalForm => false,
        };
        if is_read_off_rationals && is_rational(exact) {
            others.push((Route::Parametrization, Allowance::of(ladder)));
        }
        let usual: &[Route] = if needs_no_matrix(exact) {
            &[
                Route::Polynomial,
                Route::Parametrization,
                Route::ParametrizationInBalls,
                Route::NormalForm,
            ]
        } else if is_free(options) {
            &[Route::NormalForm, Route::Parametrization]
        } else {
            &[Route::NormalForm]
        };
        plan.taking(question, &others, usual, options)
    }
}

impl Plan<Widths> {
    /// For the solutions of exact input in R and C: machine floats, double-double, and then a
    /// parametrization, which cannot fail.
    pub fn with_proofs<F: ArchimedeanField>(problem: &Problem<F>, exact: &Exact) -> Result<Self> {
        let ladder = Widths::short(Width::Own);
        let mut plan = Self::by_normal_form(problem, ladder, bases_in_floats(problem, true));
        // Krawczyk's test needs as many equations as unknowns.
        plan.routes.retain(|_| exact.is_square());

        let wide = Widths::with_at_least(Width::Own.bits() + GUARD_BITS);
        let mut others = vec![(Route::ParametrizationInBalls, Allowance::of(wide))];
        let mut last = Route::ParametrizationInBalls;
        if is_rational(exact) {
            others.push((Route::Parametrization, Allowance::of(Widths::own())));
            last = Route::Parametrization;
        }
        let usual: &[Route] = if needs_no_matrix(exact) {
            &[last]
        } else {
            &[Route::NormalForm, last]
        };
        plan.taking(Question::Solutions, &others, usual, problem.options)
    }

    /// For all else in floats. Only the normal form of exact input goes to wider ones.
    pub fn with_estimates<F: ArchimedeanField>(
        question: Question,
        problem: &Problem<F>,
    ) -> Result<Self> {
        let mut bases = bases_in_floats(problem, false);
        let mut ladder = Widths::own();
        match &problem.input {
            Input::Exact(_) if question == Question::NormalForm => {
                ladder = Widths::for_exact::<F>(problem.field);
            }
            // Rounded data often stands for special values, such as 1, whose ranks are not generic.
            Input::Approximate(balls) if balls.shadow.is_some() => bases.push(Basis {
                judge: Judge::Field,
                ..usual_basis(problem.options)
            }),
            _ => {}
        }
        let mut plan = Self::by_normal_form(problem, ladder, bases);
        plan.linear_forms = LINEAR_FORMS_IN_FLOATS;
        plan.taking(question, &[], &[Route::NormalForm], problem.options)
    }
}

impl<L: Ladder + Copy> Plan<L> {
    /// The paper's route alone.
    fn by_normal_form<F: FinitePrecisionField>(
        problem: &Problem<F>,
        ladder: L,
        bases: Vec<Basis>,
    ) -> Self {
        // The shadow of exact input has already found a chart that holds every solution.
        let is_projective = problem.reductions().space() == Space::Projective;
        let has_doubtful_chart = is_projective && problem.exact().is_none();
        let allowance = Allowance {
            charts: if has_doubtful_chart { CHARTS } else { 1 },
            ladder,
            bases: bases.len(),
        };
        Self {
            routes: vec![(Route::NormalForm, allowance)],
            is_race: false,
            linear_forms: 1,
            bases,
            shortcuts: match problem.options.method {
                Method::Auto => Shortcuts::Allowed,
                _ => Shortcuts::Forbidden,
            },
        }
    }

    /// Of its own route and the `others` that apply, the `usual` ones or the one that is asked for.
    fn taking(
        mut self,
        question: Question,
        others: &[(Route, Allowance<L>)],
        usual: &[Route],
        options: &Options,
    ) -> Result<Self> {
        let applicable = [&self.routes, others].concat();
        let find = |route: &Route| applicable.iter().find(|(each, _)| each == route).copied();
        self.routes = match options.route.filter(|_| question == Question::Solutions) {
            None => usual.iter().filter_map(find).listed(),
            Some(route) => vec![find(&route).ok_or_else(|| {
                ErrorKind::Shape.because(format!(
                    "the route `{route}` does not apply to this system in this field"
                ))
            })?],
        };
        let has_rival = matches!(
            self.routes[..],
            [(Route::NormalForm, _), (Route::Parametrization, _)]
        );
        self.is_race = has_rival && is_free(options);
        Ok(self)
    }

    /// What the driver's `choices` on a `route` mean for the `problem` in their chart.
    pub fn trial<'a, F: FinitePrecisionField>(
        &self,
        problem: &'a Problem<F>,
        route: Route,
        choices: Choices<L::Precision>,
    ) -> Trial<'a, F, L::Precision> {
        let (_, allowance) = self
            .routes
            .iter()
            .find(|(each, _)| *each == route)
            .expect("the driver keeps to the plan");
        let Basis { elimination, judge } = self.bases[choices.basis];
        let is_exact = problem.exact().is_some();
        let ranks = match (judge, problem.shadow()) {
            (Judge::Field, _) | (_, None) => Ranks::Numerical,
            (Judge::QuickShadow, Some(shadow)) => Ranks::Quick(shadow),
            (Judge::Shadow, Some(shadow)) if is_exact => Ranks::Exact(shadow),
            (Judge::Shadow, Some(shadow)) => Ranks::Generic(shadow),
        };
        let large_rules = if is_exact && choices.chart + 1 < allowance.charts {
            LargeRules::RequestChart
        } else {
            LargeRules::Accept
        };
        Trial {
            problem,
            route,
            precision: choices.precision,
            is_widened: choices.precision > allowance.ladder.lowest(),
            recipe: Recipe {
                variables: problem.variables(),
                ranks,
                groebner: problem.groebner(),
                elimination,
                large_rules,
                options: problem.options,
            },
            shortcuts: self.shortcuts,
        }
    }
}

/// The fields Q_p in which rational solutions are sought, in turn. With so many `decisive` bits one
/// prime settles the question.
pub fn primes_for_rational_solutions(decisive: f64) -> Vec<Qp> {
    let mut bits = FIRST_BITS_OF_A_FRACTION;
    let mut fields = Vec::new();
    for prime in (FIRST_PRIME..).filter(|&n| is_prime(n)).take(MOST_PRIMES) {
        // A coordinate that p divides has fewer significant digits.
        let digits = bits.min(decisive) / (prime as f64).log2() + GUARD_DIGITS as f64;
        fields.extend(Qp::new(prime, (digits as u32).min(limits::PRECISION)));
        bits *= GROWTH_OF_BITS;
    }
    fields
}

/// Whether one more of those is tried, after so many `primes`, for a system of this `degree`.
pub fn tries_another_prime(primes: usize, degree: usize) -> bool {
    primes * SOLUTIONS_FOR_EACH_PRIME < degree
}

/// Whether the solutions that floats of this `width` have missed are sought by monodromy.
pub fn repairs(exact: &Exact, width: Width) -> Result<bool> {
    Ok(width == Width::Own
        && exact.shadow.basis()?.len() >= FEWEST_SOLUTIONS_TO_REPAIR
        && !exact.shadow.multiplicities()?.has_multiple_root())
}

/// Whether the options leave a `route` open.
pub fn allows(options: &Options, route: Route) -> bool {
    options.route.is_none_or(|forced| forced == route)
}

/// Whether the `centre` of approximate input is solved, after what was found `on_balls`.
pub fn solves_centre<F: FinitePrecisionField>(
    centre: &Exact,
    on_balls: Option<&Solutions<F>>,
) -> Result<bool> {
    // A cluster of floats is as narrow as rounding allows, but one of balls may hide any root.
    let is_accounted_for = |found: &&Solutions<F>| {
        found.are_determined() || (found.undetermined == 0 && !F::ULTRAMETRIC)
    };
    let Some(found) = on_balls.filter(is_accounted_for) else {
        return Ok(true);
    };
    let degree = centre.shadow.basis()?.len();
    let mut rationals = centre
        .equations
        .coefficients()
        .filter_map(Expression::as_rational);
    let is_dear = !F::ULTRAMETRIC
        && degree > MOST_SOLUTIONS_OF_A_ROUNDED_CENTRE.max(found.degree)
        && rationals.any(|c| bits(&c) > BITS_OF_A_ROUNDED_NUMBER);
    Ok(degree != found.degree && !is_dear)
}

/// Whether the centre of series with this Bézout number is solved, for what a cluster in the polydisc
/// may hide.
pub fn looks_into_clusters(bezout: f64, options: &Options) -> bool {
    bezout <= MOST_SOLUTIONS_OF_A_DETOUR && allows(options, Route::Centre)
}

/// Whether as many combinations of too many equations as there are unknowns are solved, given their
/// Bézout number.
pub fn solves_combinations(bezout: f64, has_points: bool) -> bool {
    match has_points {
        true => bezout <= MOST_SOLUTIONS_TO_CHECK_RANKS,
        false => bezout <= MOST_SOLUTIONS_OF_A_DETOUR,
    }
}

/// Whether the solver may choose how to build the normal form, and so whether to build one.
fn is_free(options: &Options) -> bool {
    options.construction == Construction::Auto
}

/// One unknown needs none, unless the options ask how to treat it.
fn needs_no_matrix(exact: &Exact) -> bool {
    exact.variables() == 1 && is_free(exact.options) && exact.options.method == Method::Auto
}

/// Whether the coefficients can be lifted from their images modulo primes.
fn is_rational(exact: &Exact) -> bool {
    let binding = &exact.equations.binding;
    let mut coefficients = exact.equations.coefficients();
    if binding.field.is_archimedean {
        return !coefficients.any(|c| is_irrational(c, binding));
    }
    binding.field.characteristic == 0 && coefficients.all(|c| c.as_rational().is_some())
}

/// In a random chart large solutions are integral, and cost no digits. That takes an affine system
/// that is large enough for its digits to matter, with nothing that ties it to its variables, and
/// no solution at infinity that the chart would gain.
fn gains_by_a_chart(exact: &Exact) -> bool {
    exact.reductions.space() == Space::Affine
        && exact.shadow.is_regular()
        && exact.equations.conditions == 0
        && exact.variables() > 1
        && bezout(exact.equations.polynomials()) >= FEWEST_SOLUTIONS_TO_CHANGE_CHART
        && exact.groebner.is_none()
        && is_free(exact.options)
}

fn usual_basis(options: &Options) -> Basis {
    Basis {
        elimination: match options.construction {
            Construction::Auto => Elimination::ByDegrees,
            Construction::Macaulay => Elimination::Macaulay,
        },
        judge: Judge::Shadow,
    }
}

/// A basis by degrees can be badly conditioned where degrees are high, and just there the Macaulay
/// matrix, whose basis QR chooses freely, is small.
fn bases_in_floats<F: FinitePrecisionField>(problem: &Problem<F>, can_repair: bool) -> Vec<Basis> {
    let usual = usual_basis(problem.options);
    let variables = problem.variables();
    let degrees = problem.degrees();
    let is_square = degrees.len() == variables && variables > 1;
    if !(is_free(problem.options) && problem.groebner().is_none() && is_square) {
        return vec![usual];
    }
    let solutions: f64 = degrees.iter().map(|&degree| degree as f64).product();
    let degree = macaulay::bound_of_degrees(variables, degrees);
    if Monomial::count_up_to(variables, degree) > SMALL_MACAULAY_ROWS_PER_SOLUTION * solutions {
        return vec![usual];
    }
    // With fewer solutions than Bézout's number some lie at infinity, and the matrix gives nothing.
    let basis = problem.shadow().and_then(|shadow| shadow.basis().ok());
    let by_macaulay = Basis {
        elimination: Elimination::Macaulay,
        ..usual
    };
    // Past two unknowns the matrix costs more than to repair what the other basis misses.
    let goes_first = degree > HIGH_DEGREE && (variables == 2 || !can_repair);
    match basis.is_some_and(|basis| basis.len() as f64 == solutions) {
        false => vec![usual],
        true if goes_first => vec![by_macaulay, usual],
        true => vec![usual, by_macaulay],
    }
}
