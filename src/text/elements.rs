//! Single elements.

use std::borrow::Cow;
use std::str::FromStr;

use super::matrices::single_entry;
use crate::error::{Error, ErrorKind, Result};
use crate::exact::{Entry, ExactMatrix, Expression};
use crate::field::Field;
use crate::fields::{GaloisField, Padic, Qp};

/// An element of `field`, as this crate, Sage, PARI or Nemo prints it. With an `O(…)` it has that
/// precision, and otherwise the field's.
///
/// ```
/// use ostrowski::{Fqt, GaloisField, parse_element};
///
/// let field = Fqt::new(GaloisField::new(3, 2)?, 20)?;
/// let x = parse_element(&field, "(a + 2)/t + a^2*t + O(t^3)")?;
/// assert_eq!(x.to_string(), "(a + 2)*t^-1 + (a + 1)*t + O(t^3)");
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub fn parse_element<K: Field>(field: &K, text: &str) -> Result<K::Element> {
    Ok(single_entry(text)?.to_matrix(field)?[0].clone())
}

fn expression(matrix: &ExactMatrix) -> Option<&Expression> {
    if let Some((Cow::Borrowed(Entry::Expression(expression)), _)) = matrix.storage.entry(0, 0) {
        Some(expression)
    } else {
        None
    }
}

/// The `O(…)` term names the prime; a number without one is an exact constant.
impl FromStr for Padic {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let matrix = single_entry(text)?;
        match (matrix.vocabulary.prime, expression(&matrix).and_then(Expression::as_rational)) {
            (Some((prime, _)), _) => Ok(matrix.to_matrix(&Qp::new(prime, 1)?)?[0].clone()),
            (None, Some(value)) if matrix.vocabulary.characteristic.is_none() => Ok(value.into()),
            _ => ErrorKind::Field
                .refuse("a p-adic number is a rational, with an O(p^N) that names its prime unless it is exact"),
        }
    }
}

impl GaloisField {
    /// [`GaloisField::with_modulus`], for a polynomial in one name such as `a^2 + 1`.
    pub fn parse_modulus(prime: u64, text: &str) -> Result<Self> {
        let (matrix, mut modulus) = (single_entry(text)?, Vec::new());
        let refusal = || {
            ErrorKind::Field
                .because("the modulus must be a polynomial in one name, with integer coefficients below 2^63")
        };
        let polynomial = expression(&matrix).filter(|f| {
            f.is_exact() && f.denominator.is_none() && matrix.vocabulary.names.len() == 1
        });
        for term in polynomial
            .ok_or_else(refusal)?
            .numerator
            .terms
            .iter()
            .filter(|term| !term.coefficient.is_zero())
        {
            let exponent = usize::try_from(term.powers.first().map_or(0, |power| power.1))
                .map_err(|_| refusal())?;
            modulus.resize(modulus.len().max(exponent + 1), 0);
            modulus[exponent] = i64::try_from(term.coefficient.numerator())
                .ok()
                .filter(|_| term.coefficient.is_int())
                .ok_or_else(refusal)?;
        }
        Self::with_modulus(prime, &modulus)
    }
}
