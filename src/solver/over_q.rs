//! What the pipeline gives a question over Q: the rational solutions, or the parametrization.
//!
//! Every rational solution is among those of Q_p. So the list is complete once a prime has no
//! others, or has so many digits that a fraction within the bound on their height would show.

use std::sync::Arc;

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use super::pipeline::with_valuation;
use super::plan::{Question, liberties, primes_for_rational_solutions, tries_another_prime};
use super::race::{Race, shared_parametrization};
use super::reduce::{Exact, Problem, Reductions};
use super::solutions::Solution;
use crate::error::Result;
use crate::field::{Field, Rational, Valuation};
use crate::input::{Equation, ExactEquations, Expression, Space, System, bits};
use crate::lists::{Arrange, Listed};
use crate::modular::lifting::ExactParametrization;
use crate::options::Options;
use crate::poly::{Sparse, common_denominator, numerator_over};
use crate::request::Stop;
use crate::scalars::{Padic, Qp};

/// A fraction is substituted only if it has so many bits fewer than its digits, as few have by
/// chance.
const MARGIN: usize = 32;

/// A rational point, and its multiplicity.
type Point = (Vec<Rational>, usize);

/// The solutions over the closure of Q.
pub struct Parametrized {
    pub parametrization: Arc<ExactParametrization>,
    /// Each unknown of the input, as a linear polynomial in the coordinates of that.
    pub unknowns: Vec<Sparse<Rational>>,
}

/// What is found.
pub enum Rationally {
    /// All the rational ones, among so many solutions.
    Points(Vec<Point>, usize),
    All(Parametrized),
}

impl Rationally {
    /// With what the input was reduced by. It is the parametrization if `all` are wanted, or if the
    /// primes did not settle the question.
    pub fn solve(system: &System, all: bool, options: &Options) -> Result<(Reductions, Self)> {
        let options = &options.sharing();
        let mut input = system.over_rationals()?;
        let liberties = liberties::<Padic>(Question::Solutions, &Qp::new(2, 1)?, options);
        let exact = Exact::of_system(system, input.clone(), liberties, options);
        let exact = exact.map_err(|error| {
            let error = error.listing_unknowns(&input.variables);
            error.advising(system.advice().as_deref())
        })?;

        input.nonzero = exact.unsubstituted().nonzero.clone();
        let reductions = exact.reductions.clone();

        let height = height_bound(&input);
        let fields = primes_for_rational_solutions(2.0 * (height + MARGIN as f64));
        let mut problem = Problem::<Padic>::of_exact(Box::new(exact), &fields[0]);
        let mut known: Vec<Point> = Vec::new();
        for (done, field) in fields.iter().enumerate() {
            if all || problem.exact().and_then(shared_parametrization).is_some() {
                break;
            }
            options.report("primes for rational solutions", done, None)?;
            problem.field = field;
            let local = with_valuation(&problem)?;
            let mut is_decisive = true;
            for solution in &local {
                match recognized(solution, field, system.space, &input) {
                    Some(point) if known.contains(&point) => {}
                    Some(point) => known.push(point),
                    None => {
                        is_decisive &= solution
                            .point()
                            .iter()
                            .all(|x| would_show(x, field, height))
                    }
                }
            }
            if is_decisive || known.len() == local.len() {
                return Ok((reductions, Self::Points(known, local.degree())));
            }
            if !tries_another_prime(done + 1, local.degree()) {
                break;
            }
        }
        let exact = problem.exact().expect("the input is exact");
        let parametrized = Parametrized {
            parametrization: Race::new(Some(exact), false)
                .finish()
                .map_err(Stop::into_error)?,
            unknowns: exact.reductions.linear_forms(),
        };
        Ok((reductions, Self::All(parametrized)))
    }
}

/// The rational solution in the balls of a p-adic one, if their digits show it. A projective one
/// gets 1 as its first coordinate that is not zero.
fn recognized(
    solution: &Solution<Padic>,
    field: &Qp,
    space: Space,
    input: &ExactEquations,
) -> Option<Point> {
    let is_short = |x: &Padic, value: &Rational| {
        let powers = x.valuation().unwrap_or(0).unsigned_abs() as f64 * bits_of_a_digit(field);
        value.is_zero() || (bits(value) + MARGIN) as f64 <= significant_bits(x, field) + powers
    };
    let fraction = |x: &Padic| x.to_rational().filter(|value| is_short(x, value));
    let mut point: Vec<_> = solution
        .point()
        .iter()
        .map(fraction)
        .collect::<Option<_>>()?;
    if space == Space::Projective {
        let first = point.iter().find(|x| !x.is_zero())?.clone();
        point.iter_mut().for_each(|x| *x /= &first);
    }
    let is_solution = input.list.iter().all(|f| vanishes(f, &point))
        && !input.nonzero.iter().any(|g| vanishes(g, &point));
    is_solution.then_some((point, solution.multiplicity()))
}

fn bits_of_a_digit(field: &Qp) -> f64 {
    (field.prime().expect("Q_p has a prime") as f64).log2()
}

/// Those of a ball around zero are its absolute ones.
fn significant_bits(x: &Padic, field: &Qp) -> f64 {
    let digits = x
        .precision()
        .map(|known| known - x.valuation().unwrap_or(0));
    digits.map_or(f64::INFINITY, |digits| {
        digits as f64 * bits_of_a_digit(field)
    })
}

/// Whether [`recognized`] finds any fraction in `x` whose parts have at most `height` bits.
fn would_show(x: &Padic, field: &Qp, height: f64) -> bool {
    significant_bits(x, field) >= 2.0 * height + MARGIN as f64 + 4.0
}

fn rational_coefficients(f: &Sparse<Expression>) -> Vec<Rational> {
    let values = f.coefficients().map(Expression::as_rational);
    values
        .map(|c| c.expect("over Q each is a fraction"))
        .listed()
}

/// Whether an equation holds at a point, however long that is.
fn vanishes(Equation { polynomial, .. }: &Equation, point: &[Rational]) -> bool {
    let degree = polynomial.degree();
    let denominator = common_denominator(point);
    let numerators = point
        .iter()
        .map(|x| numerator_over(x, &denominator))
        .listed();
    let coefficients = rational_coefficients(polynomial);
    let scale = common_denominator(&coefficients);
    let mut sum = IBig::ZERO;
    for ((monomial, _), c) in polynomial.0.iter().zip(&coefficients) {
        let powers = numerators
            .iter()
            .zip(&monomial.0)
            .map(|(x, &e)| x.pow(e as usize));
        let lacking: UBig = denominator.pow(degree - monomial.degree());
        sum += powers.product::<IBig>() * lacking * numerator_over(c, &scale);
    }
    sum.is_zero()
}

/// The most bits of a numerator or a denominator in an isolated solution, by the arithmetic form of
/// Bézout's theorem (Krick, Pardo and Sombra, *Sharp estimates for the arithmetic Nullstellensatz*).
fn height_bound(input: &ExactEquations) -> f64 {
    let mut height = 0;
    let mut degrees = Vec::new();
    for f in input.polynomials() {
        let coefficients = rational_coefficients(f);
        let scale = common_denominator(&coefficients);
        let lengths = coefficients
            .iter()
            .map(|c| numerator_over(c, &scale).bit_len() + 1);
        height = lengths.fold(height, usize::max);
        degrees.push(f.degree().max(1));
    }
    let unknowns = input.variables.len();
    degrees.arrange_by_key(|&degree| std::cmp::Reverse(degree));
    let largest = degrees.iter().take(unknowns).map(|&degree| degree as f64);
    let of_coefficients: f64 = largest.clone().map(|degree| height as f64 / degree).sum();
    let of_sums = 2.0 * unknowns as f64 * (unknowns as f64 + 1.0).log2();
    largest.product::<f64>() * (of_coefficients + of_sums) + 1.0
}
