//! An Eisenstein polynomial as exact data: its values at any precision, and its text.

use dashu_int::{IBig, UBig};
use num_traits::Zero;

use crate::error::{ErrorKind, Result};
use crate::field::{
    Digits, Field, FinitePrecisionField, MinimalPolynomial, Packing, SymbolTerm, Valuation,
};
use crate::scalars::printing::{sum, term};

/// With these digits, a valuation of 1 can be told from a higher one.
const DECISIVE_DIGITS: i64 = 2;

/// The coefficients but the leading 1, to `digits` digits. `None` if `base` lacks one.
pub fn evaluate<K: Field<Element: Valuation>>(
    base: &K,
    polynomial: &MinimalPolynomial,
    digits: i64,
) -> Option<Vec<K::Element>> {
    let mut working_digits = digits.max(DECISIVE_DIGITS);
    let mut known_before = None;
    loop {
        let field = K::Element::field_with_precision(base, working_digits);
        let symbols = field.symbols();
        let mut coefficients = Vec::new();
        for terms in &polynomial.lower {
            let mut coefficient = K::Element::zero();
            for term in terms {
                coefficient = coefficient + term.value(&field, &symbols)?;
            }
            coefficients.push(coefficient);
        }
        // A denominator costs digits, and a field has no more than its limit.
        let known = coefficients.iter().filter_map(Valuation::precision).min();
        let missing = known.map_or(0, |known| digits - known);
        if missing <= 0 || known == known_before {
            let truncated = coefficients.iter().map(|c| c.truncated(base, digits));
            return Some(truncated.collect());
        }
        known_before = known;
        working_digits += missing;
    }
}

/// Refuses unless the constant term has valuation 1, and the others at least that.
pub fn require_eisenstein<K: Field<Element: Valuation>>(
    base: &K,
    polynomial: &MinimalPolynomial,
) -> Result<()> {
    let flaw = match evaluate(base, polynomial, DECISIVE_DIGITS) {
        Some(coefficients) => {
            let valuations: Vec<_> = coefficients.iter().map(Valuation::valuation).collect();
            flaw_in(&valuations, &root_name(base))
        }
        None => Some("a denominator is zero there".to_owned()),
    };
    match flaw {
        Some(flaw) => ErrorKind::Field.refuse(format!(
            "{} is not an Eisenstein polynomial over {base}: {flaw}",
            to_text(base, polynomial)
        )),
        None => Ok(()),
    }
}

/// What is wrong with the `valuations` of the coefficients, of which those above 1 are `None`.
fn flaw_in(valuations: &[Option<i64>], name: &str) -> Option<String> {
    match valuations.first() {
        None => return Some(format!("it has no {name}")),
        Some(None) => return Some("its constant term has a valuation above 1".to_owned()),
        Some(Some(1)) => {}
        Some(Some(v)) => return Some(format!("its constant term has valuation {v}, not 1")),
    }
    for (&valuation, exponent) in valuations.iter().zip(0..) {
        if let Some(v @ ..=0) = valuation {
            let power = term("1", name, exponent);
            return Some(format!(
                "the coefficient of {power} has valuation {v}, which is not positive"
            ));
        }
    }
    None
}

/// The first of `pi`, `pi2`, `pi3`, … that is no symbol of `base`.
pub fn root_name<K: Field>(base: &K) -> String {
    let taken: Vec<_> = base.symbols().into_iter().flat_map(|x| x.names).collect();
    let mut name = "pi".to_owned();
    let mut count = 1;
    while taken.contains(&name) {
        count += 1;
        name = format!("pi{count}");
    }
    name
}

/// The polynomial as text, highest power first.
pub fn to_text<K: Field>(base: &K, polynomial: &MinimalPolynomial) -> String {
    let symbols = base.symbols().into_iter();
    let names: Vec<_> = symbols.map(|mut x| x.names.swap_remove(0)).collect();
    in_names(polynomial, &root_name(base), &names)
}

fn in_names(polynomial: &MinimalPolynomial, root: &str, symbols: &[String]) -> String {
    let mut parts = vec![term("1", root, polynomial.degree() as i64)];
    for (exponent, terms) in polynomial.lower.iter().enumerate().rev() {
        let monomials = terms.iter().map(|term| monomial(term, symbols));
        if exponent == 0 {
            parts.extend(monomials);
        } else if !terms.is_empty() {
            parts.push(term(&sum(monomials), root, exponent as i64));
        }
    }
    sum(parts.into_iter())
}

fn monomial(monomial: &SymbolTerm, symbols: &[String]) -> String {
    let mut text = monomial.coefficient.to_string();
    for (name, &exponent) in symbols.iter().zip(&monomial.exponents) {
        text = term(&text, name, exponent.into());
    }
    text
}

/// The monic polynomial whose `lower` coefficients are the shortest members of these balls.
pub fn from_digits<K: Field<Element: Valuation>>(
    base: &K,
    lower: &[K::Element],
) -> Result<MinimalPolynomial> {
    let Some(packing) = base.packing().filter(|packing| packing.ramified.is_empty()) else {
        return ErrorKind::Field.refuse(format!("the digits of {base} have no exact value"));
    };
    let symbols = base.symbols().len();
    let mut coefficients = Vec::new();
    for x in lower {
        let mut terms = match (x.unit_digits(), x.precision()) {
            (Some((valuation @ 0.., unit)), Some(precision)) => {
                terms_of(&unit, valuation as usize, precision as usize, &packing)
            }
            (Some(_), _) => {
                return ErrorKind::Field.refuse("an Eisenstein polynomial must be integral");
            }
            (None, _) => Vec::from_iter(x.exact_value().map(SymbolTerm::constant)),
        };
        terms.retain(|term| !term.coefficient.is_zero());
        for term in &mut terms {
            term.exponents.resize(symbols, 0);
        }
        terms.sort();
        coefficients.push(terms);
    }
    Ok(MinimalPolynomial {
        lower: coefficients,
    })
}

/// The terms of the shortest member of `unit`·ϖ^`valuation` + O(ϖ^`precision`), in `a`, or in `t`
/// and `a`.
pub fn terms_of(
    unit: &Digits<'_>,
    valuation: usize,
    precision: usize,
    packing: &Packing,
) -> Vec<SymbolTerm> {
    let prime = UBig::from(packing.prime);
    let coordinates = match unit {
        Digits::Integer(c) => std::slice::from_ref(&**c),
        Digits::Coordinates(coordinates) => coordinates,
        Digits::Series(words) => return terms_of_series(words, valuation, packing),
        Digits::Ramified(_) => unreachable!("the base is unramified"),
    };
    let scale = prime.pow(valuation);
    let modulus = prime.pow(precision);
    let mut terms = Vec::new();
    for (c, exponent) in coordinates.iter().zip(0..) {
        let c = c * &scale;
        let is_nearer_below = &c + &c >= modulus;
        let excess = if is_nearer_below {
            &modulus
        } else {
            &UBig::ZERO
        };
        terms.push(SymbolTerm {
            exponents: vec![exponent],
            coefficient: (IBig::from(c) - excess).into(),
        });
    }
    terms
}

fn terms_of_series(words: &[u64], valuation: usize, packing: &Packing) -> Vec<SymbolTerm> {
    let degree = packing.modulus.len() - 1;
    let mut terms = Vec::new();
    for (place, &c) in words.iter().enumerate() {
        let excess = if 2 * c > packing.prime {
            packing.prime
        } else {
            0
        };
        terms.push(SymbolTerm {
            exponents: vec![(valuation + place / degree) as u32, (place % degree) as u32],
            coefficient: (c as i64 - excess as i64).into(),
        });
    }
    terms
}
