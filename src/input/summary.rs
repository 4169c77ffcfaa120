//! What exact data needs to know of a field until it is evaluated there.
//!
//! None of it depends on the field's type, so the shadow, the charts and the conditions are
//! compiled once for all fields.

use dashu_base::UnsignedAbs;

use super::expression::Expression;
use crate::field::{Field, FieldExt, MinimalPolynomial};

#[derive(Debug)]
pub struct FieldSummary {
    pub name: String,
    pub characteristic: u64,
    pub prime: Option<u64>,
    /// Whether an element can be known to some digits only, as an O(…) term says.
    pub keeps_digits: bool,
    pub is_archimedean: bool,
    /// For each symbol, its names.
    names: Vec<Vec<String>>,
    /// For each symbol, its minimal polynomial unless it is transcendental.
    pub polynomials: Vec<Option<MinimalPolynomial>>,
}

impl FieldSummary {
    pub fn of<K: Field>(field: &K) -> Self {
        let mut names = Vec::new();
        let mut polynomials = Vec::new();
        for symbol in field.symbols() {
            names.push(symbol.names);
            polynomials.push(symbol.minimal_polynomial);
        }
        Self {
            name: field.to_string(),
            characteristic: field.characteristic(),
            prime: field.prime(),
            keeps_digits: field.integer(1).at(field, 1).digits().is_some(),
            is_archimedean: !K::Element::ULTRAMETRIC,
            names,
            polynomials,
        }
    }

    pub fn symbol_named(&self, text: &str) -> Option<usize> {
        let mut symbols = self.names.iter();
        symbols.position(|names| names.iter().any(|name| name == text))
    }

    /// Whether it is R or C with no constant but i, so that what is written has an exact value.
    pub fn names_only_i(&self) -> bool {
        let of_i = Some(MinimalPolynomial::of_integers(&[1, 0, 1]));
        self.is_archimedean && self.polynomials.iter().all(|f| *f == of_i)
    }

    /// Whether a coefficient is a rational number that is zero in the field, or that it lacks.
    pub fn is_rational_zero(&self, coefficient: &Expression) -> bool {
        let Some(value) = coefficient.as_rational() else {
            return false;
        };
        match self.characteristic {
            0 => value.is_zero(),
            p => value.numerator().unsigned_abs() % p == 0 || value.denominator() % p == 0,
        }
    }
}
