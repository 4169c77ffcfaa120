//! The ladder of proofs in R and C: machine floats, double-double, and then the exact route.

use num_complex::Complex;

use super::problem::Problem;
use super::turns::ExactRoute;
use crate::ball::{ExactComplex, Goal, Midpoint};
use crate::driver::{Allowance, Ladder, drive};
use crate::error::{ErrorKind, Result};
use crate::exact::complex::exact_complex;
use crate::exact::equations::ExactEquations;
use crate::field::{ArchimedeanField, Cx};
use crate::fields::{Complexes, DoubleDouble, DoubleDoubles, Reals};
use crate::options::{Construction, Method, Options};
use crate::poly::Sparse;
use crate::quotient::unlucky;
use crate::random::Rng;
use crate::request::{Attempt, Need, Request, Stop};
use crate::shadow::Shadow;
use crate::solver::proof::{Enclosures, Listed, Prover, ProvingStages};
use crate::solver::{
    Found, Recipe, Solutions, WorkingSystem, float_constructions, solve_qp_system,
};

/// Machine floats cost about as much as so many primes, for each unit of [`ExactRoute::excess`].
const PRIMES_FOR_MACHINE: f64 = 16.0;

/// From this excess on, and with so many solutions, machine floats are slow and tend to fail.
const DOUBTFUL_EXCESS: f64 = 2.0;
const DOUBTFUL_DEGREE: usize = 64;

/// Double-double matrices cost about as much as so many primes.
const PRIMES_FOR_DOUBLE_DOUBLE: f64 = 256.0;

/// What finds the first approximations.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Arithmetic {
    Machine,
    DoubleDouble,
    ExactRoute,
}

#[derive(Clone, Copy)]
struct Arithmetics<'a, 'b> {
    lowest: Arithmetic,
    shadow: &'a dyn Shadow,
    route: &'a ExactRoute<'b>,
}

impl Arithmetics<'_, '_> {
    fn is_double_double_worthwhile(&self) -> Result<bool> {
        // Krawczyk's test fails at a multiple solution, in any floats.
        if self.shadow.multiplicities()?.has_multiple_root() {
            return Ok(false);
        }
        Ok(self.route.take_turn(PRIMES_FOR_DOUBLE_DOUBLE)?.is_none())
    }
}

impl Ladder for Arithmetics<'_, '_> {
    type Precision = Arithmetic;

    fn lowest(&self) -> Arithmetic {
        self.lowest
    }

    fn above(&self, arithmetic: Arithmetic, _: &Request) -> Result<Option<Arithmetic>> {
        Ok(match arithmetic {
            Arithmetic::Machine if self.is_double_double_worthwhile()? => {
                Some(Arithmetic::DoubleDouble)
            }
            Arithmetic::Machine | Arithmetic::DoubleDouble => Some(Arithmetic::ExactRoute),
            Arithmetic::ExactRoute => None,
        })
    }

    fn announce(&self, arithmetic: Arithmetic, options: &Options) -> Result<()> {
        match arithmetic {
            Arithmetic::Machine => Ok(()),
            Arithmetic::DoubleDouble => options.report("double-double floats", 0, None),
            Arithmetic::ExactRoute => options.report("the exact route", 0, None),
        }
    }
}

pub fn solve<F: ArchimedeanField>(problem: &Problem<F>) -> Result<Solutions<F>> {
    let equations = over_complexes(&problem.equations)?;
    let prover = Prover {
        variables: problem.variable_count(),
        equations: &equations,
        hidden: problem.equations.conditions,
        space: problem.space(),
        shadow: &*problem.shadow,
        listed: if F::IS_REAL {
            Listed::Real
        } else {
            Listed::All
        },
        goal: Goal::new::<F>(problem.field, problem.options),
        options: problem.options,
    };
    let mut enclosures = enclose_all(&prover, problem.recipe(), &ExactRoute::new(problem))?;
    let degree = enclosures.degree();
    let mut solutions = match &problem.substitution {
        None => prover.present(&enclosures, problem.field)?,
        Some(substitution) => {
            let input = Prover {
                variables: substitution.input.variables.len(),
                equations: &over_complexes(&substitution.input)?,
                hidden: 0,
                ..prover
            };
            let values = over_complexes(&substitution.values)?;
            let zeros = |variable| problem.zeros_of_input(variable);
            enclosures = prover.restore(enclosures, &values, &input, &zeros)?;
            input.present(&enclosures, problem.field)?
        }
    };
    problem.restate_conditions(&mut solutions, 0);
    Ok(problem.answer(Found { degree, solutions }))
}

fn over_complexes(equations: &ExactEquations) -> Result<Vec<Sparse<ExactComplex>>> {
    let mut polynomials = Vec::new();
    for equation in &equations.list {
        let exact = equation
            .polynomial
            .try_map(|c| exact_complex(c, &equations.binding));
        polynomials.push(exact.map_err(|error| error.at(equation.position))?);
    }
    Ok(polynomials)
}

fn enclose_all(prover: &Prover, recipe: Recipe, route: &ExactRoute) -> Result<Enclosures> {
    let options = prover.options;
    let is_square = prover.equations.len() == prover.variables;
    // One polynomial needs no matrix, unless the options ask how to treat that.
    let needs_no_matrix = prover.variables == 1
        && options.method == Method::Auto
        && options.construction == Construction::Auto;
    let tries_floats = is_square && !needs_no_matrix && !outruns_floats(route, prover)?;
    let (lowest, constructions) = if tries_floats {
        (
            Arithmetic::Machine,
            float_constructions(prover.equations, recipe),
        )
    } else {
        (Arithmetic::ExactRoute, vec![recipe.construction])
    };
    let allowance = Allowance {
        bases: constructions.len(),
        ..Allowance::of(Arithmetics {
            lowest,
            shadow: prover.shadow,
            route,
        })
    };
    let mut rng = options.rng();
    drive(allowance, options, |choices| {
        let rival = |work| route.keep_pace(work);
        let recipe = Recipe {
            construction: constructions[choices.basis],
            rival: Some(&rival),
            ..recipe
        };
        let mut enclosures = match (choices.precision, prover.has_real_coefficients()) {
            (Arithmetic::Machine, true) => in_floats::<f64>(prover, &Reals, recipe, &mut rng)?,
            (Arithmetic::Machine, false) => {
                in_floats::<Complex<f64>>(prover, &Complexes, recipe, &mut rng)?
            }
            (Arithmetic::DoubleDouble, true) => {
                in_floats::<DoubleDouble>(prover, &DoubleDoubles, recipe, &mut rng)?
            }
            (Arithmetic::DoubleDouble, false) => {
                let complexes = Cx::<DoubleDouble>::field(&DoubleDoubles);
                in_floats::<Cx<DoubleDouble>>(prover, &complexes, recipe, &mut rng)?
            }
            (Arithmetic::ExactRoute, _) => Enclosures::of_exact_route(route.finish()?)?,
        };
        if enclosures.degree() != prover.shadow.basis()?.len() {
            return Err(unlucky().into());
        }
        prover.settle(&mut enclosures)?;
        Ok(enclosures)
    })
}

/// Whether the exact route is done before any floats are tried, as it may be where most of Bézout's
/// solutions are at infinity.
fn outruns_floats(route: &ExactRoute, prover: &Prover) -> Result<bool> {
    // The count costs the shadow a normal form, which it would otherwise build with the floats.
    if !route.suggests_excess() {
        return Ok(false);
    }
    let excess = route.excess()?;
    if excess < DOUBTFUL_EXCESS || prover.shadow.basis()?.len() < DOUBTFUL_DEGREE {
        return Ok(false);
    }
    Ok(route.take_turn(PRIMES_FOR_MACHINE * excess)?.is_some())
}

fn in_floats<W: ArchimedeanField<Real: Midpoint>>(
    prover: &Prover,
    floats: &W::Context,
    recipe: Recipe,
    rng: &mut Rng,
) -> Attempt<Enclosures> {
    let Some(equations) = prover.in_floats::<W>(floats) else {
        return Need::Digits.request("a coefficient is out of the range of floats");
    };
    let system = WorkingSystem {
        field: floats,
        equations: &equations,
        digits: 0,
        recipe,
    };
    match solve_qp_system(&system, &ProvingStages(prover), &mut None, rng) {
        Ok(found) => Ok(Enclosures::certified(found.solutions)),
        // What is past the range of floats, or the memory for them, may suit the exact route.
        Err(Stop::Refusal(error))
            if error.kind() == ErrorKind::Limit
                && recipe.options.construction == Construction::Auto =>
        {
            Need::Digits.request(error.message())
        }
        Err(stop) => Err(stop),
    }
}
