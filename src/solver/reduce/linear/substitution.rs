//! The system that remains on the solutions of its linear equations, and the way back from it.

use std::collections::BTreeMap;

use super::elimination::{AffineSpace, Constants};
use crate::error::{ErrorKind, Position, Result};
use crate::field::Rational;
use crate::input::{Budget, Equation, ExactEquations, Expression, bits};
use crate::options::Options;
use crate::poly::{Monomial, Sparse, is_prime};
use crate::quotient::bezout;

/// A normal form eliminates fewer linear equations than these at little cost of its own.
const MANY_EQUATIONS: usize = 16;

/// Below this Bézout number, a normal form is quick whatever degrees it passes through.
const FEWEST_SOLUTIONS_TO_SIMPLIFY: f64 = 64.0;

/// The budget of the expansion counts a term as so many bytes of text.
const TEXT_OF_A_TERM: usize = 16;

/// How the unknowns of the input come of those that were kept.
pub struct Substitution {
    pub input: ExactEquations,
    /// An equation's polynomial is the value of the unknown at its place.
    pub values: ExactEquations,
}

/// Replaces `equations` by what remains of them, if that is a gain.
pub fn substitute_linear(
    equations: &mut ExactEquations,
    constants: Constants,
    options: &Options,
) -> Result<Option<Substitution>> {
    let characteristic = equations.binding.field.characteristic;
    let linear = equations.polynomials().filter(|f| f.degree() == 1).count();
    let are_many = linear >= MANY_EQUATIONS;
    let is_large = linear > 0 && bezout(equations.polynomials()) >= FEWEST_SOLUTIONS_TO_SIMPLIFY;
    let has_prime_field = characteristic == 0 || is_prime(characteristic);
    if !((are_many || is_large) && has_prime_field) {
        return Ok(None);
    }
    let Some(space) = AffineSpace::new(equations, characteristic, constants, options)? else {
        return Ok(None);
    };
    if !(are_many || space.kept.len() == 1 || space.fixes_a_leading_term(equations)) {
        return Ok(None);
    }
    let remaining = match space.restrict(equations, options) {
        Ok(remaining) => remaining,
        // Where the expansion is too long, the normal form may do without it.
        Err(error) if error.kind() == ErrorKind::Limit => return Ok(None),
        Err(error) => return Err(error),
    };
    let position = equations.list[space.solved[0]].position;
    let values = space.values.into_iter().map(|f| equation(f, position));
    let values = ExactEquations {
        list: values.collect(),
        nonzero: Vec::new(),
        ..remaining.clone()
    };
    let input = std::mem::replace(equations, remaining);
    Ok(Some(Substitution { input, values }))
}

fn equation(polynomial: Sparse<Expression>, position: Position) -> Equation {
    Equation {
        polynomial,
        position,
    }
}

impl AffineSpace {
    /// Whether an unknown that has a constant value occurs in a term of highest degree of an
    /// equation that is not linear. Then degrees may fall, which a normal form sees late.
    fn fixes_a_leading_term(&self, equations: &ExactEquations) -> bool {
        let is_fixed = |(variable, _): (usize, Monomial)| self.values[variable].degree() == 0;
        let mut nonlinear = equations.polynomials().filter(|f| f.degree() > 1);
        nonlinear.any(|f| {
            let mut leading = f.0.iter().filter(|(m, _)| m.degree() == f.degree());
            leading.any(|(monomial, _)| monomial.parents().any(is_fixed))
        })
    }

    /// The equations that were not solved and the conditions, in the unknowns that are kept.
    fn restrict(&self, equations: &ExactEquations, options: &Options) -> Result<ExactEquations> {
        let terms: usize = equations.polynomials().map(|f| f.0.len()).sum();
        let mut expansion = Expansion {
            values: &self.values,
            powers: vec![Vec::new(); self.values.len()],
            one: Monomial::one(self.kept.len()),
            work: Work {
                budget: Budget::for_text(TEXT_OF_A_TERM * terms),
                bytes: 0.0,
                options,
            },
        };
        let mut list = Vec::new();
        if self.solved.len() == self.values.len() {
            // A system needs an unknown, so the first stays, with its value as its equation.
            let mut f = self.values[0].clone();
            let minus_one = Expression::number(-Rational::ONE);
            f.0.push((expansion.one.times_variable(0), minus_one));
            list.push(equation(f, equations.list[self.solved[0]].position));
        }
        for (place, f) in equations.list.iter().enumerate() {
            options.report("substitution", place, Some(equations.list.len()))?;
            if self.solved.binary_search(&place).is_err() {
                list.push(expansion.of(f)?);
            }
        }
        let nonzero = equations.nonzero.iter().map(|g| expansion.of(g));
        let names = self.kept.iter().map(|&x| equations.variables[x].clone());
        Ok(ExactEquations {
            variables: names.collect(),
            conditions: 0,
            nonzero: nonzero.collect::<Result<_>>()?,
            binding: equations.binding.clone(),
            list,
        })
    }
}

/// Multiplies out polynomials in the `values`.
struct Expansion<'a> {
    values: &'a [Sparse<Expression>],
    /// For each value, its powers so far, from the first on.
    powers: Vec<Vec<Sparse<Expression>>>,
    one: Monomial,
    work: Work<'a>,
}

impl Expansion<'_> {
    fn of(&mut self, f: &Equation) -> Result<Equation> {
        let mut sum = Terms::new();
        for (Monomial(exponents), c) in &f.polynomial.0 {
            let mut product = Sparse(vec![(self.one.clone(), c.clone())]);
            for (variable, &exponent) in exponents.iter().enumerate() {
                if exponent == 0 {
                    continue;
                }
                let value = &self.values[variable];
                let powers = &mut self.powers[variable];
                while powers.len() < exponent as usize {
                    powers.push(match powers.last() {
                        Some(last) => self.work.product(last, value)?,
                        None => value.clone(),
                    });
                }
                product = self
                    .work
                    .product(&product, &powers[exponent as usize - 1])?;
            }
            for (monomial, c) in product.0 {
                self.work.add(&mut sum, monomial, c)?;
            }
        }
        Ok(equation(self.work.collect(sum)?, f.position))
    }
}

type Terms = BTreeMap<Monomial, Expression>;

/// Arithmetic that stays within a budget and the memory.
struct Work<'a> {
    budget: Budget,
    /// Of all the terms that were made, which are more than those that are still held.
    bytes: f64,
    options: &'a Options,
}

impl Work<'_> {
    fn product(
        &mut self,
        f: &Sparse<Expression>,
        g: &Sparse<Expression>,
    ) -> Result<Sparse<Expression>> {
        let mut sum = Terms::new();
        for (left, a) in &f.0 {
            for (right, b) in &g.0 {
                let mut c = a.clone();
                c.multiply(b.clone(), &mut self.budget)?;
                self.add(&mut sum, left.times(right), c)?;
            }
        }
        self.collect(sum)
    }

    fn add(&mut self, sum: &mut Terms, monomial: Monomial, c: Expression) -> Result<()> {
        let terms = c.numerator.terms.iter();
        let digits: usize = terms.map(|term| bits(&term.coefficient) / 8).sum();
        self.bytes += Equation::bytes_of_a_term(monomial.0.len()) + digits as f64;
        self.options
            .afford(self.bytes, || "a substitution".into())?;
        sum.entry(monomial).or_default().add(c, &mut self.budget)
    }

    /// Without the terms that have cancelled.
    fn collect(&mut self, sum: Terms) -> Result<Sparse<Expression>> {
        let mut terms = Vec::new();
        for (monomial, mut c) in sum {
            c.merge(&mut self.budget)?;
            c.numerator.terms.retain(|term| !term.coefficient.is_zero());
            if !c.numerator.terms.is_empty() {
                terms.push((monomial, c));
            }
        }
        Ok(Sparse(terms))
    }
}
