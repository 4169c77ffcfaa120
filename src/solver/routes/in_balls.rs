//! Rouillier's representation in balls of C, for exact numbers that need not be rational.

use super::construction::{Elimination, LargeRules, Ranks, Recipe, guided};
use crate::enclosure::ball::LongBall;
use crate::input::{ExactEquations, Shadowed, ShadowedBalls, written_numbers};
use crate::kernel::Arithmetic;
use crate::modular::lifting::{Traces, trace};
use crate::modular::shadow::{Shadow, system_shadow};
use crate::options::Options;
use crate::poly::{Coordinate, Dense, Parametrization, Sparse};
use crate::quotient::Quotient;
use crate::random::Rng;
use crate::request::{Attempt, Need};

/// With weights below this, a linear form hardly ever has one value at two solutions.
const WEIGHT_BOUND: i64 = 1 << 30;

/// About how many polynomials are held at once while a gcd is found.
const COPIES_FOR_A_GCD: f64 = 8.0;

type InBalls = Parametrization<Vec<LongBall>>;

/// That of `equations` with finitely many solutions, with so many working `bits`.
pub fn parametrization(
    equations: &ExactEquations,
    bits: u32,
    seed: u64,
    options: &Options,
) -> Attempt<InBalls> {
    let coefficients: Vec<_> = equations.coefficients().collect();
    let (field, numbers) = written_numbers(&coefficients, &equations.binding, seed)?;
    let mut numbers = numbers.into_iter();
    let mut written = Vec::new();
    for Sparse(terms) in equations.polynomials() {
        let monomials = terms.iter().map(|(monomial, _)| monomial.clone());
        written.push(Sparse(monomials.zip(&mut numbers).collect()));
    }
    let ring = ShadowedBalls::new(&field, bits);
    let balls: Vec<_> = written.iter().map(|f| f.map(|c| ring.load(c))).collect();
    let variables = equations.variables.len();
    if variables == 1 {
        return common_roots(&ring, &balls, options);
    }

    // The guide must see the same residues as the balls do.
    let images = written.iter().map(|f| f.map(|c| c.residue.clone()));
    let shadow = system_shadow(field, variables, images.collect(), None, options)?;
    let recipe = Recipe {
        variables,
        ranks: Ranks::Exact(&*shadow),
        groebner: None,
        elimination: Elimination::ByDegrees,
        large_rules: LargeRules::Accept,
        options,
    };
    let quotient = guided(&ring, balls, &*shadow, recipe).finish()?;
    let mut rng = Rng::with_seed(seed ^ u64::from(bits));
    by_traces(&ring, &quotient, &*shadow, &mut rng, options)
}

/// In one variable, which needs no matrix.
fn common_roots(
    ring: &ShadowedBalls,
    equations: &[Sparse<Shadowed>],
    options: &Options,
) -> Attempt<InBalls> {
    let mut gcd = Vec::new();
    for f in equations {
        let degree = f.degree();
        let bytes = COPIES_FOR_A_GCD * degree as f64 * ring.bytes() as f64;
        options.afford(bytes, || {
            format!("a polynomial of degree {degree} in balls")
        })?;
        gcd = Dense(ring).gcd(&f.to_dense(ring.zero()), &gcd);
    }
    ring.roots_of(&gcd)
}

fn by_traces(
    ring: &ShadowedBalls,
    quotient: &Quotient<Shadowed>,
    shadow: &dyn Shadow,
    rng: &mut Rng,
    options: &Options,
) -> Attempt<InBalls> {
    let size = quotient.basis.len();
    if size == 0 {
        return ring.roots_of_factors(&[]);
    }
    let variables = quotient.variables();
    let bytes = (variables + 2) as f64 * (size * size * ring.bytes()) as f64;
    options.afford(bytes, || format!("{size} solutions in balls"))?;

    let weights: Vec<_> = (0..variables)
        .map(|_| rng.integer(1..WEIGHT_BOUND))
        .collect();
    let trace = trace(ring, quotient, options)?;
    let traces = Traces::new(ring, quotient, &trace, &weights, options)?;
    if traces.square_free.len() - 1 < shadow.multiplicities()?.distinct_roots() {
        return Need::Basis.request("a linear form has one value at two solutions");
    }

    let denominator = ring.balls(&traces.denominator())?;
    let mut coordinates = Vec::new();
    for numerator in traces.numerators() {
        coordinates.push(Coordinate::Fraction(ring.balls(&numerator)?));
    }
    let mut parametrization = ring.roots_of_factors(&traces.factors)?;
    for branch in &mut parametrization.branches {
        branch.coordinates.clone_from(&coordinates);
        branch.denominator.clone_from(&denominator);
    }
    Ok(parametrization)
}
