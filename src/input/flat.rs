//! Equations over the prime field, in which each constant of their own field is one more variable.

use std::collections::{BTreeMap, HashMap};

use super::binding::{Binding, Meaning};
use super::equations::ExactEquations;
use super::expression::{Expression, Sum};
use super::radicals::Root;
use crate::field::Rational;
use crate::lists::Listed;
use crate::poly::{Monomial, Sparse};

/// The unknowns come first, and then the constants.
pub struct Flat {
    pub unknowns: usize,
    /// What each other variable stands for.
    pub constants: Vec<Expression>,
    /// The variables that are transcendental, as t and π are.
    pub parameters: Vec<usize>,
    /// The equations, and the relations that define the other constants.
    pub equations: Vec<Sparse<Rational>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Constant {
    Symbol(usize),
    /// One of the independent square roots.
    Generator(usize),
    /// The name of a multiple of some of those.
    Root(u32),
    Pi,
    Inverse(Box<Sum>),
}

/// A coefficient, and variables with their exponents. One may occur twice.
type Term = (Rational, Vec<(usize, u32)>);

struct Flattener<'a> {
    binding: &'a mut Binding,
    flat: Flat,
    variables: HashMap<Constant, usize>,
    equations: Vec<Vec<Term>>,
}

impl ExactEquations {
    /// Each constant gets a name in the binding.
    pub fn flattened(&mut self) -> Flat {
        let mut flattener = Flattener {
            binding: &mut self.binding,
            flat: Flat {
                unknowns: self.variables.len(),
                constants: Vec::new(),
                parameters: Vec::new(),
                equations: Vec::new(),
            },
            variables: HashMap::new(),
            equations: Vec::new(),
        };
        for equation in &self.list {
            let terms = flattener.polynomial(&equation.polynomial);
            flattener.equations.push(terms);
        }
        let mut flat = flattener.flat;
        let count = flat.variables();
        let equations = flattener.equations.into_iter();
        flat.equations = equations.map(|terms| collected(terms, count)).listed();
        flat
    }
}

impl Flat {
    pub fn variables(&self) -> usize {
        self.unknowns + self.constants.len()
    }
}

fn collected(terms: Vec<Term>, variables: usize) -> Sparse<Rational> {
    let mut sums = BTreeMap::<Monomial, Rational>::new();
    for (coefficient, powers) in terms {
        let mut monomial = Monomial::one(variables);
        for (variable, exponent) in powers {
            monomial.0[variable] += exponent;
        }
        *sums.entry(monomial).or_default() += coefficient;
    }
    Sparse(sums.into_iter().listed())
}

fn times(mut terms: Vec<Term>, powers: &[(usize, u32)]) -> Vec<Term> {
    terms.iter_mut().for_each(|(_, own)| own.extend(powers));
    terms
}

impl Flattener<'_> {
    fn polynomial(&mut self, Sparse(f): &Sparse<Expression>) -> Vec<Term> {
        let mut terms = Vec::new();
        for (monomial, c) in f {
            let mut powers = monomial.0.iter().copied().enumerate().listed();
            if let Some(denominator) = &c.denominator {
                powers.push((self.variable(Constant::Inverse(denominator.clone())), 1));
            }
            terms.extend(times(self.sum(&c.numerator), &powers));
        }
        terms
    }

    fn sum(&mut self, sum: &Sum) -> Vec<Term> {
        let mut terms = Vec::new();
        for term in &sum.terms {
            let powers = term.powers.iter().map(|&(name, e)| self.power(name, e));
            terms.push((term.coefficient.clone(), powers.listed()));
        }
        terms
    }

    fn power(&mut self, name: u32, exponent: i32) -> (usize, u32) {
        let constant = match self.binding.meanings[name as usize] {
            _ if exponent < 0 => Constant::Inverse(Box::new(Expression::name(name).numerator)),
            Meaning::Symbol(index) => Constant::Symbol(index),
            Meaning::Root(_) => Constant::Root(name),
            Meaning::Pi => Constant::Pi,
            Meaning::Unknown => unreachable!("a coefficient has no unknown"),
        };
        (self.variable(constant), exponent.unsigned_abs())
    }

    /// That of a constant. A new one brings its relation.
    fn variable(&mut self, constant: Constant) -> usize {
        if let Some(&known) = self.variables.get(&constant) {
            return known;
        }
        let own = self.flat.variables();
        let value = self.value(&constant);
        self.flat.constants.push(value);
        self.variables.insert(constant.clone(), own);
        match self.relation(&constant, own) {
            Some(terms) => self.equations.push(terms),
            None => self.flat.parameters.push(own),
        }
        own
    }

    fn value(&mut self, constant: &Constant) -> Expression {
        let meaning = match constant {
            Constant::Symbol(index) => Meaning::Symbol(*index),
            Constant::Pi => Meaning::Pi,
            Constant::Generator(index) => Meaning::Root(Root {
                factor: Rational::ONE,
                generators: vec![*index],
            }),
            Constant::Root(name) => return Expression::name(*name),
            Constant::Inverse(divisor) => {
                return Expression {
                    denominator: Some(divisor.clone()),
                    ..Expression::number(Rational::ONE)
                };
            }
        };
        self.binding.meanings.push(meaning);
        Expression::name(self.binding.meanings.len() as u32 - 1)
    }

    /// What vanishes at a constant that is the variable `own`, unless it is transcendental.
    fn relation(&mut self, constant: &Constant, own: usize) -> Option<Vec<Term>> {
        let power = |exponent| (Rational::ONE, vec![(own, exponent)]);
        Some(match constant {
            Constant::Pi => return None,
            Constant::Symbol(index) => {
                let polynomial = self.binding.field.polynomials[*index].clone()?;
                let mut terms = vec![power(polynomial.degree() as u32)];
                for (coefficient, k) in polynomial.lower.into_iter().zip(0..) {
                    for term in coefficient {
                        let symbols = term.exponents.iter().enumerate().filter(|(_, e)| **e > 0);
                        let powers = symbols.map(|(s, &e)| (self.variable(Constant::Symbol(s)), e));
                        terms.push((term.coefficient, powers.chain([(own, k)]).listed()));
                    }
                }
                terms
            }
            Constant::Generator(index) => {
                let generator = self.binding.generators[*index].clone();
                let Some(linear) = generator.in_symbol else {
                    return Some(vec![power(2), (-generator.square, Vec::new())]);
                };
                let symbol = self.variable(Constant::Symbol(linear.symbol));
                let multiple = (-linear.slope, vec![(symbol, 1)]);
                vec![power(1), multiple, (-linear.constant, Vec::new())]
            }
            Constant::Root(name) => {
                let Meaning::Root(root) = self.binding.meanings[*name as usize].clone() else {
                    unreachable!("it was found to be a root");
                };
                let generators = root.generators.iter();
                let powers = generators.map(|&k| (self.variable(Constant::Generator(k)), 1));
                vec![power(1), (-root.factor, powers.listed())]
            }
            Constant::Inverse(divisor) => {
                let mut terms = times(self.sum(divisor), &[(own, 1)]);
                terms.push((-Rational::ONE, Vec::new()));
                terms
            }
        })
    }
}
