//! One more condition g ≠ 0, which leaves just the isolated solutions.
//!
//! The polynomials that vanish on the components of positive dimension are found in finite fields,
//! and lifted. Their common zeros include no isolated point, so g is a random combination of them.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use super::chart::{Weights, random_weights};
use crate::error::{Error, ErrorKind, Position, Result};
use crate::field::{Digits, Rational};
use crate::input::{Budget, Equation, ExactEquations, Expression, Flat, Space};
use crate::lists::Listed;
use crate::modular::shadow::{ShadowField, with_finite};
use crate::modular::{PrimeImage, Primes};
use crate::options::Options;
use crate::poly::{FiniteField, Monomial, Sparse};
use crate::quotient::f4::{LazySums, torsion};
use crate::quotient::unlucky;
use crate::random::Rng;

/// The combination may take the work of expanding a text of so many bytes.
const BYTES_OF_WORK: usize = 1 << 24;

/// A long weight has about so many bits, by which it is divided in R and C.
const BITS_OF_A_WEIGHT: isize = 50;

/// The g of `equations` with infinitely many solutions in a `space`.
pub fn isolating_condition(
    equations: &mut ExactEquations,
    space: Space,
    rng: &mut Rng,
    options: &Options,
) -> Result<Equation> {
    let position = Position { line: 1, column: 1 };
    let condition = |polynomial| Equation {
        polynomial,
        position,
    };
    // By Krull's theorem too few equations isolate no point.
    if equations.list.len() + usize::from(space == Space::Projective) < equations.variables.len() {
        return Ok(condition(Sparse(Vec::new())));
    }
    let mut flat = equations.flattened();
    let field = &equations.binding.field;
    // In characteristic p it takes polynomials in t to make the weights random enough.
    let has_weights = field.characteristic == 0 || field.polynomials.contains(&None);
    if flat.parameters.len() > 1 || !has_weights {
        return ErrorKind::Field.refuse(format!(
            "isolated solutions are found where at most one constant is transcendental, and in \
             characteristic p where one is; {} is no such field",
            field.name
        ));
    }
    let generators = match space {
        Space::Affine => lifted(&flat, field.characteristic, rng, options)?,
        Space::Projective => in_every_chart(&mut flat, field.characteristic, rng, options)?,
    };
    let scale = Rational::from(if field.is_archimedean { 2 } else { 1 }).pow(-BITS_OF_A_WEIGHT);
    let mut weights = vec![Expression::number(Rational::ONE / &scale)];
    if generators.len() > 1 {
        weights = random_weights(&mut equations.binding, generators.len(), Weights::Long, rng);
    }
    combination(&flat, &generators, &weights, &scale).map(condition)
}

/// Those of each chart xᵢ = 1, made homogeneous of one degree and zero outside their chart.
fn in_every_chart(
    flat: &mut Flat,
    characteristic: u64,
    rng: &mut Rng,
    options: &Options,
) -> Result<Vec<Sparse<Rational>>> {
    let mut found = Vec::new();
    for chart in 0..flat.unknowns {
        let equation = fixing(chart, flat.variables(), -Rational::ONE, Rational::ONE);
        flat.equations.push(equation);
        let generators = lifted(flat, characteristic, rng, options)?;
        found.extend(generators.into_iter().map(|g| (chart, g)));
        flat.equations.pop();
    }
    let degree = |monomial: &Monomial| monomial.0[..flat.unknowns].iter().sum::<u32>();
    let monomials = found.iter().flat_map(|(_, g)| &g.0);
    let highest = monomials.map(|(m, _)| degree(m)).max().unwrap_or(0);
    for (chart, Sparse(terms)) in &mut found {
        for (monomial, _) in terms {
            monomial.0[*chart] += 1 + highest - degree(monomial);
        }
    }
    Ok(found.into_iter().map(|(_, g)| g).listed())
}

/// The polynomial `constant` + `slope`·x, for one variable x of so many.
fn fixing<C>(variable: usize, variables: usize, constant: C, slope: C) -> Sparse<C> {
    let one = Monomial::one(variables);
    let x = one.times_variable(variable);
    Sparse(vec![(one, constant), (x, slope)])
}

/// The sum of some polynomials with their `weights`, times a `scale`, in the unknowns alone.
fn combination(
    flat: &Flat,
    polynomials: &[Sparse<Rational>],
    weights: &[Expression],
    scale: &Rational,
) -> Result<Sparse<Expression>> {
    let budget = &mut Budget::for_text(BYTES_OF_WORK);
    let mut sums = BTreeMap::<Monomial, Expression>::new();
    for (Sparse(terms), weight) in polynomials.iter().zip(weights) {
        for (Monomial(exponents), c) in terms {
            let (of_unknowns, of_constants) = exponents.split_at(flat.unknowns);
            let mut term = Expression::number(c * scale);
            term.multiply(weight.clone(), budget)?;
            for (constant, &exponent) in flat.constants.iter().zip(of_constants) {
                let mut power = constant.clone();
                power.raise(&exponent.into(), budget)?;
                term.multiply(power, budget)?;
            }
            let sum = sums.entry(Monomial(of_unknowns.into())).or_default();
            sum.add(term, budget)?;
        }
    }
    for sum in sums.values_mut() {
        sum.merge(budget)?;
    }
    Ok(Sparse(sums.into_iter().listed()))
}

/// The [`torsion`] over the prime field.
fn lifted(
    flat: &Flat,
    characteristic: u64,
    rng: &mut Rng,
    options: &Options,
) -> Result<Vec<Sparse<Rational>>> {
    if characteristic > 0 {
        let shadow = ShadowField::new(characteristic, &[], rng)?;
        return with_finite!(shadow, |field| in_prime_field(field, flat, rng, options));
    }
    let shape = OnceLock::new();
    let refusal = OnceLock::<Error>::new();
    let images = |prime: &PrimeImage| {
        let rng = &mut Rng::with_seed(prime.field.prime);
        let found = refusal
            .get()
            .is_none()
            .then(|| modulo(&prime.field, flat, rng, options))?;
        let found = found.map_err(|error| refusal.set(error)).ok()?;
        // There may be no polynomial, so a last 1 gives the primes something to agree on.
        let values = coefficients(&found).into_iter().chain([1]);
        (*shape.get_or_init(|| supports(&found)) == supports(&found)).then(|| values.listed())
    };
    let fractions = Primes::new(rng.below(u64::MAX), true, options).rationals(&images);
    let fractions = fractions.map_err(|error| refusal.get().cloned().unwrap_or(error))?;
    let mut values = fractions.into_rationals().into_iter();
    let filled = |f: &Sparse<()>| f.map(|()| values.next().expect("each term has its value"));
    Ok(shape.get().into_iter().flatten().map(filled).listed())
}

fn supports<C>(polynomials: &[Sparse<C>]) -> Vec<Sparse<()>> {
    polynomials.iter().map(|f| f.map(|_| ())).listed()
}

fn coefficients<C: Clone>(polynomials: &[Sparse<C>]) -> Vec<C> {
    let all = polynomials.iter().flat_map(Sparse::coefficients);
    all.cloned().listed()
}

/// In characteristic p, a large `field` gives the coefficients themselves.
fn in_prime_field<S: LazySums>(
    field: &FiniteField<S>,
    flat: &Flat,
    rng: &mut Rng,
    options: &Options,
) -> Result<Vec<Sparse<Rational>>> {
    let integer = |c: &S::Elem| match field.ring.unpack(c) {
        Digits::Integer(value) => Ok(value.into_owned().into()),
        Digits::Coordinates(list) if list[1..].iter().all(|x| x.is_zero()) => {
            Ok(list[0].clone().into())
        }
        _ => Err(unlucky()),
    };
    let found = modulo(field, flat, rng, options)?;
    found.iter().map(|g| g.try_map(integer)).collect()
}

/// The [`torsion`] over a finite field. It is interpolated in the parameter, if there is one.
fn modulo<S: LazySums>(
    field: &FiniteField<S>,
    flat: &Flat,
    rng: &mut Rng,
    options: &Options,
) -> Result<Vec<Sparse<S::Elem>>> {
    let (ring, variables) = (&field.ring, flat.variables());
    let mut equations = Vec::new();
    for f in &flat.equations {
        let mut image = f.try_map(|c| field.rational(c).ok_or_else(unlucky))?;
        image.0.retain(|(_, c)| !ring.is_zero(c));
        equations.extend((!image.0.is_empty()).then_some(image));
    }
    let Some(&parameter) = flat.parameters.first() else {
        return torsion(field, variables, &equations, rng, options);
    };

    let (mut points, mut values, mut shape) = (Vec::new(), Vec::new(), None);
    let numerators = loop {
        let point = field.random(rng);
        equations.push(fixing(parameter, variables, ring.neg(&point), ring.one()));
        let found = torsion(field, variables, &equations, rng, options)?;
        equations.pop();
        if *shape.get_or_insert_with(|| supports(&found)) != supports(&found) {
            return Err(unlucky());
        }
        points.push(point);
        values.push(coefficients(&found));
        if let Some(numerators) = field.numerators_through(&points, &values, rng) {
            break numerators;
        }
    };

    let mut numerators = numerators.into_iter();
    let mut polynomials = Vec::new();
    for Sparse(support) in shape.unwrap_or_default() {
        let mut terms = Vec::new();
        for ((mut monomial, ()), numerator) in support.into_iter().zip(&mut numerators) {
            for c in numerator {
                terms.extend((!ring.is_zero(&c)).then(|| (monomial.clone(), c)));
                monomial.0[parameter] += 1;
            }
        }
        terms.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        polynomials.push(Sparse(terms));
    }
    Ok(polynomials)
}
