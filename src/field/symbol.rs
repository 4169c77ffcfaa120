//! The constants of a field that text may name.

use super::{Field, Rational, power};

/// A named constant of a field, with the relation that it satisfies exactly.
#[derive(Clone, Debug)]
pub struct Symbol<F> {
    pub(crate) names: Vec<String>,
    pub(crate) value: F,
    pub(crate) minimal_polynomial: Option<MinimalPolynomial>,
}

impl<F> Symbol<F> {
    /// A root of a monic irreducible polynomial, given with its constant term first.
    pub fn algebraic(name: &str, value: F, minimal_polynomial: &[i64]) -> Self {
        Self {
            minimal_polynomial: Some(MinimalPolynomial::of_integers(minimal_polynomial)),
            ..Self::transcendental(name, value)
        }
    }

    /// A constant that satisfies no polynomial equation over the prime field.
    pub fn transcendental(name: &str, value: F) -> Self {
        Self {
            names: vec![name.to_owned()],
            value,
            minimal_polynomial: None,
        }
    }

    /// Gives the constant one more name.
    #[must_use]
    pub fn alias(mut self, name: &str) -> Self {
        self.names.push(name.to_owned());
        self
    }
}

/// A rational number times powers of a field's symbols.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SymbolTerm {
    /// One for each of the first symbols.
    pub exponents: Vec<u32>,
    pub coefficient: Rational,
}

impl SymbolTerm {
    pub fn constant(coefficient: Rational) -> Self {
        Self {
            exponents: Vec::new(),
            coefficient,
        }
    }

    /// The exponent of the symbol with this index.
    pub fn exponent(&self, symbol: usize) -> u32 {
        self.exponents.get(symbol).copied().unwrap_or(0)
    }

    /// `None` if the field lacks the coefficient.
    pub fn value<K: Field>(&self, field: &K, symbols: &[Symbol<K::Element>]) -> Option<K::Element> {
        let mut product = field.rational(&self.coefficient)?;
        for (symbol, &exponent) in symbols.iter().zip(&self.exponents) {
            product = product * power(&symbol.value, exponent.into());
        }
        Some(product)
    }
}

/// The monic polynomial of an algebraic symbol, over the symbols before it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MinimalPolynomial {
    /// The terms of each coefficient but the leading 1, constant term first.
    pub lower: Vec<Vec<SymbolTerm>>,
}

impl MinimalPolynomial {
    /// The monic multiple of the polynomial with these coefficients, constant term first.
    pub fn of_integers(coefficients: &[i64]) -> Self {
        let mut lower = Vec::new();
        if let Some(degree) = coefficients.iter().rposition(|&c| c != 0) {
            for &c in &coefficients[..degree] {
                let quotient = Rational::from(c) / Rational::from(coefficients[degree]);
                lower.push(Vec::from_iter(
                    (c != 0).then(|| SymbolTerm::constant(quotient)),
                ));
            }
        }
        Self { lower }
    }

    pub fn degree(&self) -> usize {
        self.lower.len()
    }

    /// The degree in the earlier symbol with this index.
    pub fn degree_in(&self, symbol: usize) -> usize {
        let exponents = self
            .lower
            .iter()
            .flatten()
            .map(|term| term.exponent(symbol));
        exponents.max().unwrap_or(0) as usize
    }

    /// The highest power of an earlier symbol in a coefficient.
    pub fn coefficient_degree(&self) -> u32 {
        let exponents = self.lower.iter().flatten().flat_map(|term| &term.exponents);
        exponents.copied().max().unwrap_or(0)
    }

    pub fn has_rational_coefficients(&self) -> bool {
        self.coefficient_degree() == 0
    }

    /// All coefficients, constant term first, if they are small integers.
    pub fn integers(&self) -> Option<Vec<i64>> {
        let mut integers = Vec::new();
        for terms in &self.lower {
            integers.push(match &terms[..] {
                [] => 0,
                [term] if term.coefficient.is_int() => {
                    i64::try_from(term.coefficient.numerator()).ok()?
                }
                _ => return None,
            });
        }
        integers.push(1);
        self.has_rational_coefficients().then_some(integers)
    }
}
