//! What each name of a text stands for in one field.
//!
//! The field chooses each square root, so √2·√3 is √6 in R and may be −√6 in Q_p. Here every root
//! is written in terms of independent ones, with the field's signs. A shadow may then choose those
//! freely, and still has exactly the relations of the field.

use std::sync::Arc;

use dashu_base::{Sign, UnsignedAbs};
use dashu_int::UBig;

use super::constants::{Linear, SquareRoots};
use super::expression::bits;
use super::radicals::{Relations, Root, Span};
use super::summary::FieldSummary;
use crate::error::{ErrorKind, Position, Result};
use crate::field::{MinimalPolynomial, Rational, SymbolTerm};
use crate::modular::shadow::{ShadowField, with_finite};
use crate::poly::FiniteField;
use crate::random::Rng;

/// Independent roots seem dependent at so many more primes than their number once in 2⁴⁰ times.
const SPARE_PRIMES: usize = 40;

#[derive(Clone, Debug)]
pub enum Meaning {
    Unknown,
    /// The symbol of the field that has this index.
    Symbol(usize),
    Root(Root),
    /// 3.14…
    Pi,
}

/// One of the independent square roots.
#[derive(Clone, Debug)]
pub struct Generator {
    pub square: Rational,
    /// If it is the root of the discriminant of a symbol.
    pub in_symbol: Option<Linear>,
}

/// The q of a `sqrt(q)` in a text.
pub struct Radicand<'a> {
    pub name: usize,
    pub square: &'a Rational,
    pub position: Position,
}

#[derive(Clone, Debug)]
pub struct Binding {
    pub field: Arc<FieldSummary>,
    /// One for each name.
    pub meanings: Vec<Meaning>,
    pub generators: Vec<Generator>,
}

impl Binding {
    /// With no name yet.
    pub fn new(field: Arc<FieldSummary>) -> Self {
        Self {
            field,
            meanings: Vec::new(),
            generators: Vec::new(),
        }
    }

    pub fn is_unknown(&self, name: usize) -> bool {
        matches!(self.meanings[name], Meaning::Unknown)
    }

    pub fn symbol(&self, name: u32) -> Option<usize> {
        match self.meanings[name as usize] {
            Meaning::Symbol(index) => Some(index),
            _ => None,
        }
    }

    /// A new name, for a symbol that the text may not have.
    pub fn add_name(&mut self, symbol: Option<usize>) -> u32 {
        let meaning = symbol.map_or(Meaning::Unknown, Meaning::Symbol);
        self.meanings.push(meaning);
        self.meanings.len() as u32 - 1
    }

    /// About the bits that it takes to write the value of a name.
    pub fn length(&self, name: u32) -> usize {
        let Meaning::Root(root) = &self.meanings[name as usize] else {
            return 1;
        };
        let squares = root.generators.iter().map(|&k| &self.generators[k].square);
        bits(&root.factor) + squares.map(bits).sum::<usize>()
    }

    /// The polynomials of the symbols up to the last that a name is, or is a multiple of. A root
    /// can be dear to find, and a shadow needs those of no others.
    pub fn needed_polynomials(&self) -> &[Option<MinimalPolynomial>] {
        let symbol_in = |&k: &usize| Some(self.generators[k].in_symbol.as_ref()?.symbol);
        let symbols = self.meanings.iter().filter_map(|meaning| match meaning {
            Meaning::Symbol(index) => Some(*index),
            Meaning::Root(root) => root.generators.iter().filter_map(symbol_in).max(),
            Meaning::Unknown | Meaning::Pi => None,
        });
        let count = symbols.max().map_or(0, |last| last + 1);
        &self.field.polynomials[..count]
    }

    pub fn has_pi(&self) -> bool {
        self.meanings.iter().any(|each| matches!(each, Meaning::Pi))
    }

    /// The squares of the generators that no symbol gives.
    pub fn free_squares(&self) -> impl Iterator<Item = &Rational> {
        let free = self.generators.iter().filter(|g| g.in_symbol.is_none());
        free.map(|generator| &generator.square)
    }

    /// Gives their meanings to the names that are square roots.
    pub fn add_roots(&mut self, own: &dyn SquareRoots, radicands: &[Radicand]) -> Result<()> {
        let Some(first) = radicands.first() else {
            return Ok(());
        };
        for radicand in radicands {
            require_root(&self.field, own, radicand)?;
        }
        let mut candidates = discriminants(&self.field, own);
        let first_root = candidates.len();
        for radicand in radicands {
            candidates.push(Generator {
                square: radicand.square.clone(),
                in_symbol: None,
            });
        }
        let Relations { generators, roots } = relations(self.field.characteristic, &candidates);
        self.generators = generators.iter().map(|&k| candidates[k].clone()).collect();

        for (radicand, mut root) in radicands.iter().zip(roots.into_iter().skip(first_root)) {
            let squares = root.generators.iter().map(|&k| &self.generators[k].square);
            let squares: Vec<_> = squares.collect();
            if own.opposes_product(radicand.square, &root.factor, &squares) {
                root.factor = -root.factor;
            }
            self.meanings[radicand.name] = Meaning::Root(root);
        }

        if self.may_depend_on_symbols()? {
            let field = &self.field.name;
            let message = format!(
                "a square root here, or a product of some, is a polynomial in the constants of \
                 {field}; write it in terms of those"
            );
            return Err(ErrorKind::Field.because(message).at(first.position));
        }
        Ok(())
    }

    /// Whether the symbols that a shadow needs generate a root that their discriminants do not. It
    /// would then have to guess the sign.
    fn may_depend_on_symbols(&self) -> Result<bool> {
        let squares: Vec<_> = self.free_squares().collect();
        let polynomials = self.needed_polynomials();
        let has_discriminant = |f| quadratic(f).is_some();
        if squares.is_empty() || polynomials.iter().flatten().all(has_discriminant) {
            return Ok(false);
        }
        if self.field.characteristic > 0 {
            // The one root lies in F_p², and so in a field of constants of even degree.
            let mut constants = polynomials
                .iter()
                .flatten()
                .filter(|f| f.has_rational_coefficients());
            return Ok(constants.any(|f| f.degree().is_multiple_of(2)));
        }

        // By Chebotarev's theorem, independent squares take every pattern of quadratic characters.
        let mut rng = Rng::with_seed(0);
        let mut patterns = Span::default();
        for _ in 0..squares.len() + SPARE_PRIMES {
            let shadow = ShadowField::new(0, polynomials, &mut rng)?;
            let mut pattern = UBig::ZERO;
            for (index, square) in squares.iter().enumerate() {
                if with_finite!(shadow, |finite| finite.square_root(square).is_none()) {
                    pattern.set_bit(index);
                }
            }
            patterns.express(pattern);
            if patterns.dimension() == squares.len() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

fn require_root(field: &FieldSummary, own: &dyn SquareRoots, radicand: &Radicand) -> Result<()> {
    let square = radicand.square;
    let exists = match field.characteristic {
        // R and C have their roots even if their floats cannot hold them.
        0 if field.is_archimedean => {
            square.sign() == Sign::Positive || own.has_root(&-Rational::ONE)
        }
        prime @ 1.. if square.denominator() % prime == 0 => false,
        prime @ 1.. if prime == 2 || square.numerator().unsigned_abs() % prime == 0 => true,
        _ => own.has_root(square),
    };
    if exists {
        return Ok(());
    }
    let name = &field.name;
    let message =
        format!("sqrt({square}) does not exist in {name}, where {square} is not a square");
    Err(ErrorKind::Field.because(message).at(radicand.position))
}

/// For each symbol s with s² + b·s + c = 0 over the prime field, √(b² − 4c) = ±(2s + b).
fn discriminants(field: &FieldSummary, own: &dyn SquareRoots) -> Vec<Generator> {
    let mut generators = Vec::new();
    if field.characteristic == 2 {
        return generators;
    }
    for (index, polynomial) in field.polynomials.iter().enumerate() {
        let Some([c, b]) = polynomial.as_ref().and_then(quadratic) else {
            continue;
        };
        let square = &b * &b - Rational::from(4) * c;
        let mut linear = Linear {
            symbol: index,
            slope: Rational::from(2),
            constant: b,
        };
        if own.opposes_linear(&square, &linear) {
            linear.slope = -linear.slope;
            linear.constant = -linear.constant;
        }
        generators.push(Generator {
            square,
            in_symbol: Some(linear),
        });
    }
    generators
}

/// The two lower coefficients of a quadratic over the prime field.
fn quadratic(polynomial: &MinimalPolynomial) -> Option<[Rational; 2]> {
    let [constant, linear] = &polynomial.lower[..] else {
        return None;
    };
    let is_rational = polynomial.has_rational_coefficients();
    is_rational.then(|| [sum_of(constant), sum_of(linear)])
}

fn sum_of(terms: &[SymbolTerm]) -> Rational {
    let coefficients = terms.iter().map(|term| &term.coefficient);
    coefficients.fold(Rational::ZERO, |sum, c| sum + c)
}

fn relations(characteristic: u64, candidates: &[Generator]) -> Relations {
    let squares = candidates.iter().map(|candidate| &candidate.square);
    if characteristic == 0 {
        return Relations::over_rationals(&squares.cloned().collect::<Vec<_>>());
    }
    let field = FiniteField::of_prime(characteristic);
    let residues = squares.map(|square| field.rational(square).unwrap_or(0));
    Relations::modulo(characteristic, &residues.collect::<Vec<_>>())
}
