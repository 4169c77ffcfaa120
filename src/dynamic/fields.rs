//! The built-in fields, by their names.

use std::fmt;

use crate::error::{ErrorKind, Result};
use crate::field::{Field, ResidueField};
use crate::scalars::{
    Complexes, Eisenstein, Fqt, GaloisField, LocalField, LongComplexes, LongReals, Qp, Qq, Qt,
    Reals,
};
use crate::text::{is_digits, split_outside_brackets};

/// The most fields that a range may hold.
const LONGEST_RANGE: usize = 10_000;

/// The prime of a p-adic field is below this.
const PRIME_BOUND: u64 = 1 << 62;

/// A field that was chosen at run time.
#[derive(Clone, Debug)]
pub enum AnyField {
    Real(Reals),
    Complex(Complexes),
    LongReal(LongReals),
    LongComplex(LongComplexes),
    Padic(Qp),
    Qadic(Qq),
    Laurent(Fqt),
    RationalLaurent(Qt),
    /// Over Q_p too, so that every command is compiled once less.
    RamifiedQadic(Eisenstein<Qq>),
    RamifiedLaurent(Eisenstein<Fqt>),
    Puiseux(Eisenstein<Qt>),
    /// Q, or Q(a) for a root of this polynomial. They are no fields of finite precision.
    Exact(Option<String>),
}

/// Evaluates `$body` with `$field` bound to the field in an [`AnyField`], or `$exact` if it has none.
macro_rules! with_field {
    ($any:expr, |$field:ident| $body:expr, $exact:expr) => {
        match $any {
            AnyField::Exact(_) => $exact,
            AnyField::Real($field) => $body,
            AnyField::Complex($field) => $body,
            AnyField::LongReal($field) => $body,
            AnyField::LongComplex($field) => $body,
            AnyField::Padic($field) => $body,
            AnyField::Qadic($field) => $body,
            AnyField::Laurent($field) => $body,
            AnyField::RationalLaurent($field) => $body,
            AnyField::RamifiedQadic($field) => $body,
            AnyField::RamifiedLaurent($field) => $body,
            AnyField::Puiseux($field) => $body,
        }
    };
}
pub(super) use with_field;

impl AnyField {
    /// The field of that name, to `precision` digits unless the name has its own. The
    /// `modulus` is for one whose residue field has a generator.
    pub fn parse(name: &str, precision: u32, modulus: Option<&str>) -> Result<Self> {
        let capitals: String = name.to_uppercase().split_whitespace().collect();
        match capitals.as_str() {
            "Q" | "QQ" => return Ok(Self::Exact(None)),
            "R" | "RR" => return Ok(Self::Real(Reals)),
            "C" | "CC" => return Ok(Self::Complex(Complexes)),
            "Q((T))" | "QQ((T))" => return Ok(Self::RationalLaurent(Qt::new(precision)?)),
            _ => {}
        }

        if let Some(bits) = bits_after('R', &capitals) {
            return Ok(Self::LongReal(LongReals::new(bits)?));
        }
        if let Some(bits) = bits_after('C', &capitals) {
            return Ok(Self::LongComplex(LongComplexes::new(bits)?));
        }

        if let Some(base) = capitals.strip_suffix("((T))") {
            let order = base.trim_start_matches('G').strip_prefix('F');
            let residues = residue_field(name, order, modulus)?;
            return Ok(Self::Laurent(Fqt::new(residues, precision)?));
        }

        let (capitals, precision) = with_own_precision(&capitals).unwrap_or((capitals, precision));
        let order = capitals.strip_prefix('Q');
        let order = order.map(|rest| rest.trim_start_matches(['P', 'Q']));
        let residues = residue_field(name, order, modulus)?;
        if residues.degree() == 1 {
            Ok(Self::Padic(Qp::new(residues.prime(), precision)?))
        } else {
            Ok(Self::Qadic(Qq::new(residues, precision)?))
        }
    }

    /// The extension by a root of an Eisenstein `polynomial`, with as many digits of that root.
    pub fn adjoin(&self, polynomial: &str) -> Result<Self> {
        Ok(match self {
            Self::Padic(field) => {
                let prime = field.prime().expect("Q_p has a prime");
                let base = Qq::new(GaloisField::new(prime, 1)?, field.precision() as u32)?;
                Self::RamifiedQadic(extend(&base, polynomial)?)
            }
            Self::Qadic(field) => Self::RamifiedQadic(extend(field, polynomial)?),
            Self::Laurent(field) => Self::RamifiedLaurent(extend(field, polynomial)?),
            Self::RationalLaurent(field) => Self::Puiseux(extend(field, polynomial)?),
            _ => {
                return ErrorKind::Field.refuse(format!(
                    "--eisenstein: {self} has no valuation, and so no Eisenstein polynomial"
                ));
            }
        })
    }

    /// The field that `pi` was adjoined to, or else this one. Its name is the one that `--field`
    /// takes.
    pub fn unramified(&self) -> Self {
        match self {
            Self::RamifiedQadic(field) => Self::Qadic(field.base()),
            Self::RamifiedLaurent(field) => Self::Laurent(field.base()),
            Self::Puiseux(field) => Self::RationalLaurent(field.base()),
            _ => self.clone(),
        }
    }

    /// The polynomial of `pi`, if the field has one.
    pub fn eisenstein(&self) -> Option<String> {
        match self {
            Self::RamifiedQadic(field) => Some(field.polynomial()),
            Self::RamifiedLaurent(field) => Some(field.polynomial()),
            Self::Puiseux(field) => Some(field.polynomial()),
            _ => None,
        }
    }

    pub fn has_valuation(&self) -> bool {
        !self.is_exact() && !self.has_floats()
    }

    pub fn has_floats(&self) -> bool {
        matches!(
            self,
            Self::Real(_) | Self::Complex(_) | Self::LongReal(_) | Self::LongComplex(_)
        )
    }

    pub fn is_exact(&self) -> bool {
        matches!(self, Self::Exact(_))
    }

    /// Whether its roots are the images of those over Q, and lie in extensions that can be built.
    pub fn is_place_of_q(&self) -> bool {
        self.has_floats() || self.is_padic()
    }

    pub fn is_padic(&self) -> bool {
        matches!(self, Self::Padic(_) | Self::Qadic(_))
    }

    /// The same field with twice the digits, if it is p-adic.
    pub fn doubled(&self) -> Self {
        match self {
            Self::Padic(field) => Self::Padic(field.at(2 * field.digits())),
            Self::Qadic(field) => Self::Qadic(field.at(2 * field.digits())),
            _ => self.clone(),
        }
    }

    /// The residue field, if it has a generator `a`. It prints as its modulus.
    pub fn extension(&self) -> Option<&GaloisField> {
        let residues = match self {
            Self::Qadic(field) => field.residue_field(),
            Self::Laurent(field) => field.residue_field(),
            Self::RamifiedQadic(field) => field.extended().residue_field(),
            Self::RamifiedLaurent(field) => field.extended().residue_field(),
            _ => return None,
        };
        (residues.degree() > 1).then_some(residues)
    }
}

impl fmt::Display for AnyField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        with_field!(self, |field| write!(f, "{field}"), f.write_str("Q"))
    }
}

/// A place in the polynomial would be taken for one in the input, so the error has none.
fn extend<K: Field<Element: ResidueField>>(base: &K, polynomial: &str) -> Result<Eisenstein<K>> {
    Eisenstein::new(base, polynomial, base.precision() as u32).map_err(|error| {
        let kind = match error.kind() {
            ErrorKind::Limit => ErrorKind::Limit,
            _ => ErrorKind::Field,
        };
        kind.because(format!("--eisenstein: {}", error.message()))
    })
}

/// `QP(5)` and 70, for Sage's `QP(5,70)` or `QP(5,PREC=70)`. Too many digits to count become the
/// most.
fn with_own_precision(name: &str) -> Option<(String, u32)> {
    let (field, argument) = name.strip_suffix(')')?.split_once(',')?;
    let digits = argument.strip_prefix("PREC=").unwrap_or(argument);
    is_digits(digits).then(|| (format!("{field})"), digits.parse().unwrap_or(u32::MAX)))
}

/// The bits in a name such as `R256`, `R_256` or `RR(256)`. Too many to count become the most.
fn bits_after(letter: char, name: &str) -> Option<u32> {
    let rest = name.strip_prefix(letter)?;
    let digits = unbracketed(rest.strip_prefix(letter).unwrap_or(rest));
    is_digits(digits).then(|| digits.parse().unwrap_or(u32::MAX))
}

/// The `7` in `7`, `_7`, `(7)` or `_{7}`.
fn unbracketed(index: &str) -> &str {
    let index = index.trim_start_matches('_');
    index
        .strip_prefix(['(', '{'])
        .and_then(|inner| inner.strip_suffix([')', '}']))
        .unwrap_or(index)
}

/// The residue field of the field `name`, given the part of the name that should be its order.
fn residue_field(name: &str, order: Option<&str>, modulus: Option<&str>) -> Result<GaloisField> {
    let Some(standard) = order.and_then(finite_field) else {
        let message =
            format!("`{name}` is no field; try Q, R, C, R256, Q7, Q49, F5((t)) or Q((t))");
        return ErrorKind::Field.refuse(message);
    };
    let standard = standard?;
    let degree = standard.degree();
    let Some(modulus) = modulus.filter(|_| degree > 1) else {
        return Ok(standard);
    };
    match GaloisField::parse_modulus(standard.prime(), modulus) {
        Ok(given) if given.degree() == degree => Ok(given),
        Ok(_) => ErrorKind::Field.refuse(format!("--modulus must have degree {degree} for {name}")),
        Err(error) => ErrorKind::Field.refuse(format!("--modulus: {}", error.message())),
    }
}

/// The finite field whose order is written `7`, `_7`, `(49)` or `(7^2)`; `None` for text that is no
/// formula in numbers.
fn finite_field(order: &str) -> Option<Result<GaloisField>> {
    let bare = unbracketed(order);
    let field = match bare.split_once('^') {
        Some((prime, degree)) => (prime.parse().ok().zip(degree.parse().ok()))
            .map(|(prime, degree)| GaloisField::new(prime, degree)),
        None => bare.parse().ok().map(GaloisField::of_order),
    };
    let is_formula = bare.starts_with(|c: char| c.is_ascii_digit())
        && bare
            .chars()
            .all(|c| c.is_ascii_digit() || "^*+-−".contains(c));
    field.or_else(|| {
        let message = format!("`{bare}` must be written p or p^k, with a prime p below 2^62");
        is_formula.then(|| ErrorKind::Field.refuse(message))
    })
}

/// The names in some lists, with each range such as `Q2..Q50` spelt out.
pub fn names_in(lists: &[String]) -> Result<Vec<String>> {
    let mut names = Vec::new();
    for name in lists
        .iter()
        .flat_map(|list| split_outside_brackets(list, b','))
    {
        let name = name.trim();
        match name.split_once("..") {
            Some((first, last)) => names.extend(names_in_range(name, first, last)?),
            None => names.push(name.to_owned()),
        }
    }
    Ok(names)
}

fn names_in_range(range: &str, first: &str, last: &str) -> Result<Vec<String>> {
    let mut names = Vec::new();
    if let Some(first) = end_of_range(first)
        && let Some(last) = end_of_range(last)
    {
        let fields = (first..=last).filter_map(|n| Qp::new(n, 1).ok());
        for field in fields.take(LONGEST_RANGE + 1) {
            names.push(field.to_string());
        }
    }
    if names.is_empty() {
        let message = format!("`{range}` is no range of primes below 2^62; write it like Q2..Q50");
        return ErrorKind::Field.refuse(message);
    }
    if names.len() > LONGEST_RANGE {
        let message = format!("`{range}` holds more than {LONGEST_RANGE} fields");
        return ErrorKind::Limit.refuse(message);
    }
    Ok(names)
}

/// The number in `Q50`, `Qp(50)` or `50`, which need not be prime.
fn end_of_range(name: &str) -> Option<u64> {
    let digits = name.trim_start_matches(['Q', 'q', 'p', '_', '(']);
    let number = digits.trim_end_matches(')').parse().ok()?;
    (number < PRIME_BOUND).then_some(number)
}
