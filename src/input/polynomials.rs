//! Expressions as polynomials in the names that are unknowns, with their denominators cleared.

use std::collections::BTreeMap;

use super::binding::Binding;
use super::expression::{Expression, Powers, Sum, Term};
use super::vocabulary::Vocabulary;
use crate::lists::Arrange;
use crate::poly::{Monomial, Sparse};

/// The names that are unknowns in some field, in the order of the coordinates.
pub struct Unknowns {
    pub names: Vec<String>,
    /// For each name of the text, its place among them.
    places: Vec<Option<usize>>,
}

impl Unknowns {
    pub fn new(vocabulary: &Vocabulary, binding: &Binding) -> Self {
        let names = &vocabulary.names;
        let mut unknowns: Vec<_> = (0..names.len())
            .filter(|&name| binding.is_unknown(name))
            .collect();
        if !vocabulary.ordered {
            unknowns.arrange_by_key(|&name| natural_key(&names[name].text));
        }
        let mut places = vec![None; names.len()];
        for (place, &name) in unknowns.iter().enumerate() {
            places[name] = Some(place);
        }
        let texts = unknowns.iter().map(|&name| names[name].text.clone());
        Self {
            names: texts.collect(),
            places,
        }
    }

    /// That of a name among the coordinates, unless it is a constant.
    pub fn place(&self, name: u32) -> Option<usize> {
        self.places[name as usize]
    }

    pub fn occur_in(&self, sum: &Sum) -> bool {
        let mut powers = sum.all().flat_map(|term| &term.powers);
        powers.any(|&(name, _)| self.places[name as usize].is_some())
    }

    /// The expression times what unknowns it is divided by. Where no divisor vanishes, the two have
    /// the same zeros.
    pub fn polynomial(&self, expression: &Expression) -> Sparse<Expression> {
        let denominator = expression.denominator.as_ref();
        let empty = Expression {
            denominator: denominator.filter(|sum| !self.occur_in(sum)).cloned(),
            ..Expression::default()
        };
        let multiplier = self.common_denominator(&expression.numerator);
        let mut coefficients = BTreeMap::new();
        for (place, term) in expression.numerator.all().enumerate() {
            let (monomial, rest) = self.split_term(term, &multiplier);
            let entry = coefficients.entry(monomial);
            let sum = &mut entry.or_insert_with(|| empty.clone()).numerator;
            if place < expression.numerator.terms.len() {
                sum.terms.push(rest);
            } else {
                sum.errors.push(rest);
            }
        }
        Sparse(coefficients.into_iter().collect())
    }

    /// The least monomial whose product with `sum` has no negative power of an unknown.
    fn common_denominator(&self, sum: &Sum) -> Monomial {
        let mut monomial = Monomial::one(self.names.len());
        for &(name, exponent) in sum.all().flat_map(|term| &term.powers) {
            if let Some(place) = self.places[name as usize]
                && exponent < 0
            {
                monomial.0[place] = monomial.0[place].max(exponent.unsigned_abs());
            }
        }
        monomial
    }

    /// The powers of the unknowns in a term times `multiplier`, and the rest of the term.
    fn split_term(&self, term: &Term, multiplier: &Monomial) -> (Monomial, Term) {
        let mut monomial = multiplier.clone();
        let mut powers = Powers::new();
        for &(name, exponent) in &term.powers {
            match self.places[name as usize] {
                Some(place) => {
                    monomial.0[place] = monomial.0[place].saturating_add_signed(exponent);
                }
                None => powers.push((name, exponent)),
            }
        }
        let rest = Term {
            powers,
            coefficient: term.coefficient.clone(),
        };
        (monomial, rest)
    }
}

/// Orders `x2` before `x10`.
fn natural_key(name: &str) -> Vec<(usize, String)> {
    let characters: Vec<_> = name.chars().collect();
    let mut key = Vec::new();
    for run in characters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
        let digits = if run[0].is_ascii_digit() {
            run.len()
        } else {
            0
        };
        key.push((digits, run.iter().collect()));
    }
    key
}
