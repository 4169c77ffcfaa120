//! What Python asks of one element, which it holds as the text of the JSON.

use ostrowski::{GaloisField, LongReals, Padic, Qq, Rational, parse_element};
use pyo3::prelude::*;

use crate::error::raised;

/// An element of Q_p or, with a modulus, of Q_q, as a series in p.
#[pyfunction]
pub fn series(py: Python<'_>, text: &str, prime: u64, modulus: Option<&str>) -> PyResult<String> {
    let expand = || {
        let Some(modulus) = modulus else {
            return Ok(text.parse::<Padic>()?.to_string());
        };
        // The text brings its own precision.
        let field = Qq::new(GaloisField::parse_modulus(prime, modulus)?, 1)?;
        Ok(parse_element(&field, text)?.to_string())
    };
    py.detach(expand).map_err(raised)
}

/// The one small fraction in a ball of Q_p, if there is one.
#[pyfunction]
pub fn small_fraction(py: Python<'_>, text: &str) -> PyResult<Option<String>> {
    let fraction = py.detach(|| Ok(text.parse::<Padic>()?.to_rational()));
    Ok(fraction.map_err(raised)?.as_ref().map(Rational::to_string))
}

/// The exact value of a float of so many bits, unless it is too long to write out.
#[pyfunction]
pub fn long_float(text: &str, bits: u32) -> PyResult<Option<String>> {
    let field = LongReals::new(bits).map_err(raised)?;
    let float = parse_element(&field, text).map_err(raised)?;
    Ok(float.to_rational().as_ref().map(Rational::to_string))
}
