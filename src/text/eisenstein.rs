//! An Eisenstein polynomial as text.

use super::elements::Constant;
use crate::error::{Error, ErrorKind, Result};
use crate::field::{Field, MinimalPolynomial, Rational, ResidueField, SymbolTerm};
use crate::scalars::{Eisenstein, check_ramification, checked_precision};

impl<K: Field<Element: ResidueField>> Eisenstein<K> {
    /// The extension of `base` by a root of `polynomial`, whose new elements are known to
    /// O(`pi`^`precision`). The precision of `base` does not matter.
    ///
    /// The polynomial is in `pi` or `x`, and its coefficients are exact polynomials in the
    /// constants of `base`, as in `pi^4 + a*t*pi + t`. If `base` has a `pi` of its own, the new
    /// root is `pi2`.
    ///
    /// # Errors
    /// [`ErrorKind::Field`] unless the polynomial is monic, its constant term has valuation 1, and
    /// the other coefficients at least that. [`ErrorKind::Limit`] if its degree is past
    /// [`limits::RAMIFICATION`](crate::limits::RAMIFICATION).
    pub fn new(base: &K, polynomial: &str, precision: u32) -> Result<Self> {
        let digits = checked_precision(precision)?;
        let names = Names {
            field: base.to_string(),
            symbols: base.symbols().into_iter().map(|x| x.names).collect(),
            root: Self::root_name(base),
        };
        Self::by(base, names.read(polynomial)?, digits)
    }
}

/// What the names in the polynomial may be.
struct Names {
    field: String,
    /// The names of each symbol of the base.
    symbols: Vec<Vec<String>>,
    root: String,
}

impl Names {
    fn read(&self, text: &str) -> Result<MinimalPolynomial> {
        let constant = Constant::read(text)?;
        let Constant {
            expression,
            vocabulary,
        } = &constant;
        if !expression.is_exact() || !vocabulary.moduli.is_empty() {
            return Err(flawed("must be exact, with no O(…) or Mod"));
        }
        if expression.denominator.is_some() || vocabulary.characteristic.is_some() {
            return Err(flawed("may have no Mod, and only numbers as denominators"));
        }
        let places = self.places(&constant)?;

        let mut coefficients = Vec::new();
        for term in &expression.numerator.terms {
            if term.coefficient.is_zero() {
                continue;
            }
            let mut exponents = vec![0; self.symbols.len() + 1];
            for &(name, exponent) in &term.powers {
                exponents[places[name as usize]] += u32::try_from(exponent)
                    .map_err(|_| flawed("may have only numbers as denominators"))?;
            }
            let degree = exponents.pop().unwrap_or(0);
            check_ramification(degree as usize)?;
            coefficients.resize(coefficients.len().max(degree as usize + 1), Vec::new());
            coefficients[degree as usize].push(SymbolTerm {
                exponents,
                coefficient: term.coefficient.clone(),
            });
        }
        if coefficients.len() < 2 {
            return Err(flawed(&format!("must have a power of {}", self.root)));
        }
        let one = SymbolTerm {
            exponents: vec![0; self.symbols.len()],
            coefficient: Rational::ONE,
        };
        if coefficients.pop() != Some(vec![one]) {
            return Err(flawed("must be monic"));
        }
        for terms in &mut coefficients {
            terms.sort();
        }
        Ok(MinimalPolynomial {
            lower: coefficients,
        })
    }

    /// For each name in the text, the index of its symbol. The root comes after those of the base.
    fn places(&self, constant: &Constant) -> Result<Vec<usize>> {
        let names = &constant.vocabulary.names;
        let has_own_name = names.iter().any(|name| name.text == self.root);
        let root = if has_own_name { &self.root } else { "x" };
        let mut places = Vec::new();
        for name in names {
            match self.symbols.iter().position(|x| x.contains(&name.text)) {
                Some(place) => places.push(place),
                None if name.text == root => places.push(self.symbols.len()),
                None => {
                    let flaw = format!(
                        "must be in {}, and `{}` is no constant of {}",
                        self.root, name.text, self.field
                    );
                    return Err(flawed(&flaw).at(name.position));
                }
            }
        }
        Ok(places)
    }
}

fn flawed(flaw: &str) -> Error {
    ErrorKind::Field.because(format!("an Eisenstein polynomial {flaw}"))
}
