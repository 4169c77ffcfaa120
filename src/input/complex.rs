//! Written numbers as exact complex ones. The powers of i and of the square roots are reduced
//! before anything is rounded, and what remains is independent, as π is transcendental.

use std::collections::BTreeMap;

use dashu_base::{Abs, Sign};

use super::binding::{Binding, Meaning};
use super::expression::{Expression, Sum, Term};
use crate::enclosure::ball::{ExactComplex, Gaussian, Irrational, RealTerm};
use crate::error::{ErrorKind, Result};
use crate::field::Rational;

/// The value of an expression with no unknown, in a field whose only symbol is i.
pub fn exact_complex(expression: &Expression, binding: &Binding) -> Result<ExactComplex> {
    if let Some(value) = expression.as_rational() {
        return Ok(ExactComplex::Gaussian(Gaussian::real(value)));
    }
    let mut numerator = Combination::of_sum(&expression.numerator, binding);
    let mut denominator = match &expression.denominator {
        Some(sum) => Combination::of_sum(sum, binding),
        None => Combination::one(),
    };
    let zero_divisor = || ErrorKind::Field.because("a divisor is zero in C");
    if denominator.0.is_empty() {
        return Err(zero_divisor());
    }
    if let Some(dividend) = numerator.as_gaussian()
        && let Some(divisor) = denominator.as_gaussian()
    {
        let quotient = dividend.over(&divisor).ok_or_else(zero_divisor)?;
        return Ok(ExactComplex::Gaussian(quotient));
    }
    if !denominator.0.values().all(Gaussian::is_real) {
        let conjugate = denominator.conjugate();
        numerator = numerator.times(&conjugate, binding);
        denominator = denominator.times(&conjugate, binding);
    }
    let value = Irrational {
        re: numerator.part(|c| &c.re, binding),
        im: numerator.part(|c| &c.im, binding),
        denominator: denominator.part(|c| &c.re, binding),
    };
    Ok(value.into())
}

/// Whether a square root or π remains in the value.
pub fn is_irrational(expression: &Expression, binding: &Binding) -> bool {
    matches!(
        exact_complex(expression, binding),
        Ok(ExactComplex::Irrational(_))
    )
}

/// Replaces an exact expression by its complex conjugate.
pub fn conjugate(expression: &mut Expression, binding: &Binding) {
    let is_imaginary = |name: u32| match &binding.meanings[name as usize] {
        Meaning::Symbol(_) | Meaning::Unknown => true,
        Meaning::Pi => false,
        Meaning::Root(root) => {
            let squares = root
                .generators
                .iter()
                .map(|&k| &binding.generators[k].square);
            squares.filter(|x| x.sign() == Sign::Negative).count() % 2 == 1
        }
    };
    let sums =
        std::iter::once(&mut expression.numerator).chain(expression.denominator.as_deref_mut());
    for term in sums.flat_map(|sum| &mut sum.terms) {
        let is_odd = |(name, exponent): &&(u32, i32)| is_imaginary(*name) && exponent % 2 != 0;
        if term.powers.iter().filter(is_odd).count() % 2 == 1 {
            term.coefficient = -std::mem::take(&mut term.coefficient);
        }
    }
}

/// The value, where it is to be a Gaussian rational.
pub fn gaussian(expression: &Expression, binding: &Binding) -> Result<Gaussian> {
    match exact_complex(expression, binding)? {
        ExactComplex::Gaussian(value) => Ok(value),
        ExactComplex::Irrational(_) => ErrorKind::Field.refuse("a coefficient is not rational"),
    }
}

/// π to a power, times the positive roots of the absolute values of some generators' squares.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Product {
    exponent: i64,
    /// Increasing.
    generators: Vec<usize>,
}

impl Product {
    /// Multiplies by the root of one generator, and gives the rational that this splits off.
    fn times_root(&mut self, generator: usize, binding: &Binding) -> Rational {
        match self.generators.binary_search(&generator) {
            Ok(place) => {
                self.generators.remove(place);
                binding.generators[generator].square.clone().abs()
            }
            Err(place) => {
                self.generators.insert(place, generator);
                Rational::ONE
            }
        }
    }
}

/// A sum of products, with coefficients that are not zero.
#[derive(Default)]
struct Combination(BTreeMap<Product, Gaussian>);

impl Combination {
    fn one() -> Self {
        Self([(Product::default(), Gaussian::real(Rational::ONE))].into())
    }

    fn of_sum(sum: &Sum, binding: &Binding) -> Self {
        let mut combination = Self::default();
        for term in &sum.terms {
            combination.add_term(term, binding);
        }
        combination.0.retain(|_, c| !c.is_zero());
        combination
    }

    fn add_term(&mut self, term: &Term, binding: &Binding) {
        let mut coefficient = term.coefficient.clone();
        let mut product = Product::default();
        let mut power_of_i = 0;
        let mut root_exponents = BTreeMap::<usize, i64>::new();
        for &(name, exponent) in &term.powers {
            let exponent = i64::from(exponent);
            match &binding.meanings[name as usize] {
                Meaning::Symbol(_) | Meaning::Unknown => power_of_i += exponent,
                Meaning::Pi => product.exponent += exponent,
                Meaning::Root(root) => {
                    coefficient *= root.factor.pow(exponent as isize);
                    for &generator in &root.generators {
                        *root_exponents.entry(generator).or_default() += exponent;
                    }
                }
            }
        }
        for (generator, exponent) in root_exponents {
            let square = &binding.generators[generator].square;
            if square.sign() == Sign::Negative {
                power_of_i += exponent;
            }
            coefficient *= square.clone().abs().pow(exponent.div_euclid(2) as isize);
            if exponent % 2 == 0 {
                continue;
            }
            // The generator that i gives is √−4.
            match binding.generators[generator].in_symbol {
                Some(_) => coefficient *= Rational::from(2),
                None => product.generators.push(generator),
            }
        }
        let sum = self.0.entry(product).or_default();
        sum.add_term(&coefficient, power_of_i);
    }

    fn as_gaussian(&self) -> Option<Gaussian> {
        match self.0.first_key_value() {
            None => Some(Gaussian::default()),
            Some((product, c)) => {
                (self.0.len() == 1 && *product == Product::default()).then(|| c.clone())
            }
        }
    }

    fn conjugate(&self) -> Self {
        let mut terms = self.0.clone();
        for c in terms.values_mut() {
            c.im = -std::mem::take(&mut c.im);
        }
        Self(terms)
    }

    fn times(&self, other: &Self, binding: &Binding) -> Self {
        let mut terms = BTreeMap::<Product, Gaussian>::new();
        for (left, a) in &self.0 {
            for (right, b) in &other.0 {
                let mut product = left.clone();
                product.exponent += right.exponent;
                let mut factor = Rational::ONE;
                for &generator in &right.generators {
                    factor *= product.times_root(generator, binding);
                }
                let sum = terms.entry(product).or_default();
                sum.re += (&a.re * &b.re - &a.im * &b.im) * &factor;
                sum.im += (&a.re * &b.im + &a.im * &b.re) * &factor;
            }
        }
        terms.retain(|_, c| !c.is_zero());
        Self(terms)
    }

    fn part(&self, part: fn(&Gaussian) -> &Rational, binding: &Binding) -> Vec<RealTerm> {
        let mut terms = Vec::new();
        for (product, c) in self.0.iter().filter(|(_, c)| !part(c).is_zero()) {
            let mut square = Rational::ONE;
            for &generator in &product.generators {
                square *= binding.generators[generator].square.clone().abs();
            }
            terms.push(RealTerm {
                coefficient: part(c).clone(),
                square,
                exponent: product.exponent,
            });
        }
        terms
    }
}
