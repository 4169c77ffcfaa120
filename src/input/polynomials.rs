//! Expressions as polynomials in the names that are unknowns, with their denominators cleared.

use std::cell::OnceCell;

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
    /// Each unknown as a monomial, which all its linear terms share.
    monomials: Vec<OnceCell<Monomial>>,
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
            monomials: vec![OnceCell::new(); unknowns.len()],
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
        let mut terms = Vec::new();
        for (place, term) in expression.numerator.all().enumerate() {
            let is_error = place >= expression.numerator.terms.len();
            terms.push((self.split_term(term, multiplier.as_ref()), is_error));
        }
        terms.arrange_by(|((a, _), _), ((b, _), _)| a.cmp(b));

        let mut polynomial: Vec<(Monomial, Expression)> = Vec::with_capacity(terms.len());
        for ((monomial, rest), is_error) in terms {
            let same = polynomial.pop_if(|(last, _)| *last == monomial);
            let mut coefficient = same.map_or_else(|| empty.clone(), |(_, c)| c);
            if is_error {
                coefficient.numerator.errors.push(rest);
            } else {
                coefficient.numerator.terms.push(rest);
            }
            polynomial.push((monomial, coefficient));
        }
        Sparse(polynomial)
    }

    /// The least monomial whose product with `sum` has no negative power of an unknown, unless
    /// that is 1.
    fn common_denominator(&self, sum: &Sum) -> Option<Monomial> {
        let mut monomial = Monomial::one(self.names.len());
        for &(name, exponent) in sum.all().flat_map(|term| &term.powers) {
            if let Some(place) = self.places[name as usize]
                && exponent < 0
            {
                monomial.0[place] = monomial.0[place].max(exponent.unsigned_abs());
            }
        }
        Some(monomial).filter(|monomial| monomial.degree() > 0)
    }

    /// The powers of the unknowns in a term times `multiplier`, and the rest of the term.
    fn split_term(&self, term: &Term, multiplier: Option<&Monomial>) -> (Monomial, Term) {
        let mut unknowns = Powers::new();
        let mut powers = Powers::new();
        for &(name, exponent) in &term.powers {
            match self.places[name as usize] {
                Some(place) => unknowns.push((place as u32, exponent)),
                None => powers.push((name, exponent)),
            }
        }
        let product = || {
            let one = || Monomial::one(self.names.len());
            let mut monomial = multiplier.map_or_else(one, Monomial::clone);
            for &(place, exponent) in &unknowns {
                let sum = &mut monomial.0[place as usize];
                *sum = sum.saturating_add_signed(exponent);
            }
            monomial
        };
        let monomial = match (multiplier, &unknowns[..]) {
            (None, &[(place, 1)]) => self.monomials[place as usize].get_or_init(product).clone(),
            _ => product(),
        };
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
