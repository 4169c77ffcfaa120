//! The names of fields.

use ostrowski::{Complexes, Fqt, GaloisField, Qp, Qq, Qt, Reals};

use crate::failure::Failure;

/// The most fields that a range may hold.
const RANGE: usize = 10_000;

pub enum AnyField {
    Real(Reals),
    Complex(Complexes),
    Padic(Qp),
    Qadic(Qq),
    Laurent(Fqt),
    RationalLaurent(Qt),
}

/// Evaluates `$body` with `$field` bound to the field in an [`AnyField`].
macro_rules! with_field {
    ($any:expr, |$field:ident| $body:expr) => {
        match $any {
            AnyField::Real($field) => $body,
            AnyField::Complex($field) => $body,
            AnyField::Padic($field) => $body,
            AnyField::Qadic($field) => $body,
            AnyField::Laurent($field) => $body,
            AnyField::RationalLaurent($field) => $body,
        }
    };
}
pub(crate) use with_field;

/// The finite field in `7`, `_7`, `(49)` or `(7^2)`.
fn order(text: &str) -> Option<Result<GaloisField, Failure>> {
    let text = text.trim_start_matches('_');
    let text = text
        .strip_prefix(['(', '{'])
        .and_then(|inner| inner.strip_suffix([')', '}']))
        .unwrap_or(text);
    let field = match text.split_once('^') {
        Some((prime, degree)) => GaloisField::new(prime.parse().ok()?, degree.parse().ok()?),
        None => GaloisField::of_order(text.parse().ok()?),
    };
    Some(field.map_err(Failure::from))
}

/// The residue field of `Q7`, `Qp(7)` or `Qq(7^2)`, in capitals.
fn padic_order(name: &str) -> Option<Result<GaloisField, Failure>> {
    order(name.strip_prefix('Q')?.trim_start_matches(['P', 'Q']))
}

impl AnyField {
    pub fn parse(name: &str, precision: u32, modulus: Option<&str>) -> Result<Self, Failure> {
        let capitals: String = name.to_uppercase().split_whitespace().collect();
        let residues = |found: Option<Result<GaloisField, Failure>>| {
            let unknown = || {
                Failure::new(
                    "field",
                    format!("`{name}` is no field; try R, C, Q7, Q49, F5((t)) or Q((t))"),
                )
            };
            let field = found.ok_or_else(unknown)??;
            match modulus
                .filter(|_| field.degree() > 1)
                .map(|text| GaloisField::parse_modulus(field.prime(), text))
            {
                None => Ok(field),
                Some(Ok(given)) if given.degree() == field.degree() => Ok(given),
                Some(Ok(_)) => Err(Failure::new(
                    "field",
                    format!("--modulus must have degree {} for {name}", field.degree()),
                )),
                Some(Err(error)) => Err(Failure::new(
                    "field",
                    format!("--modulus: {}", error.message()),
                )),
            }
        };
        Ok(match (&capitals[..], capitals.strip_suffix("((T))")) {
            ("R" | "RR", _) => Self::Real(Reals),
            ("C" | "CC", _) => Self::Complex(Complexes),
            (_, Some("Q" | "QQ")) => Self::RationalLaurent(Qt::new(precision)?),
            (_, Some(base)) => Self::Laurent(Fqt::new(
                residues(
                    base.trim_start_matches('G')
                        .strip_prefix('F')
                        .and_then(order),
                )?,
                precision,
            )?),
            (_, None) => match residues(padic_order(&capitals))? {
                prime if prime.degree() == 1 => Self::Padic(Qp::new(prime.prime(), precision)?),
                extension => Self::Qadic(Qq::new(extension, precision)?),
            },
        })
    }

    pub fn name(&self) -> String {
        with_field!(self, |field| field.to_string())
    }

    pub fn has_valuation(&self) -> bool {
        !matches!(self, Self::Real(_) | Self::Complex(_))
    }

    /// The residue field, if it has a generator `a`.
    pub fn extension(&self) -> Option<&GaloisField> {
        match self {
            Self::Qadic(field) => Some(field.residue_field()),
            Self::Laurent(field) => {
                Some(field.residue_field()).filter(|residues| residues.degree() > 1)
            }
            _ => None,
        }
    }
}

/// The names in some lists, with each range such as `Q2..Q50` spelt out.
pub fn names(lists: &[String]) -> Result<Vec<String>, Failure> {
    let mut names = Vec::new();
    for name in lists.iter().flat_map(|list| list.split(',')).map(str::trim) {
        let Some((first, last)) = name.split_once("..") else {
            names.push(name.to_owned());
            continue;
        };
        let number = |end: &str| {
            end.trim_start_matches(['Q', 'q', 'p', '_', '('])
                .trim_end_matches(')')
                .parse::<u64>()
                .ok()
                .filter(|&n| n < 1 << 62)
        };
        let range = number(first)
            .zip(number(last))
            .into_iter()
            .flat_map(|(first, last)| first..=last);
        let primes: Vec<_> = range
            .filter_map(|n| Qp::new(n, 1).ok())
            .map(|field| field.to_string())
            .take(RANGE + 1)
            .collect();
        match primes.len() {
            0 => {
                return Err(Failure::new(
                    "field",
                    format!("`{name}` is no range of primes; write it like Q2..Q50"),
                ));
            }
            1..=RANGE => names.extend(primes),
            _ => {
                return Err(Failure::new(
                    "limit",
                    format!("`{name}` holds more than {RANGE} fields"),
                ));
            }
        }
    }
    Ok(names)
}
