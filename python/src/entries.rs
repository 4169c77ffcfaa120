//! Matrices that cross as numbers, with no text between.

use ostrowski::num_complex::Complex;
use ostrowski::{Rational, dynamic};
use pyo3::exceptions::PyValueError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyComplex, PyFloat, PyInt, PyList, PyString};

use crate::error::raised;

/// The entries of a matrix, row after row. Python adds a few rows at a time, and so sees Ctrl-C.
#[pyclass(module = "ostrowski._native")]
pub struct Entries(pub dynamic::Entries);

#[pymethods]
impl Entries {
    #[new]
    fn new(columns: usize) -> Self {
        Self(dynamic::Entries::new(columns))
    }

    /// Adds the memory of an array of `int64`.
    fn add_integers(&mut self, bytes: &[u8]) {
        for word in words(bytes) {
            self.0.push_integer(i64::from_ne_bytes(*word));
        }
    }

    /// Adds the memory of an array of `float64`.
    fn add_floats(&mut self, bytes: &[u8]) -> PyResult<()> {
        for word in words(bytes) {
            let value = f64::from_ne_bytes(*word);
            self.0.push_float(value).map_err(raised)?;
        }
        Ok(())
    }

    /// Adds the memory of an array of `complex128`.
    fn add_complexes(&mut self, bytes: &[u8]) -> PyResult<()> {
        for [re, im] in words(bytes).as_chunks().0 {
            let value = Complex::new(f64::from_ne_bytes(*re), f64::from_ne_bytes(*im));
            self.0.push_complex(value).map_err(raised)?;
        }
        Ok(())
    }

    /// Adds decimal integers and fractions with spaces between, as Sage exports them.
    fn add_fractions(&mut self, py: Python<'_>, text: &str) -> PyResult<()> {
        for (index, number) in text.split_ascii_whitespace().enumerate() {
            match number.parse() {
                Ok(integer) => self.0.push_integer(integer),
                Err(_) => self.0.push_rational(parse_rational(number, 10)?),
            }
            if index % ENTRIES_BETWEEN_SIGNALS == 0 {
                py.check_signals()?;
            }
        }
        Ok(())
    }

    /// Adds Python's integers, fractions, floats and complex numbers.
    fn add_numbers(&mut self, numbers: &Bound<'_, PyList>) -> PyResult<()> {
        for number in numbers {
            if let Ok(float) = number.cast::<PyFloat>() {
                self.0.push_float(float.value()).map_err(raised)?;
            } else if let Ok(complex) = number.cast::<PyComplex>() {
                let value = Complex::new(complex.real(), complex.imag());
                self.0.push_complex(value).map_err(raised)?;
            } else if number.is_instance_of::<PyInt>()
                && let Ok(integer) = number.extract()
            {
                self.0.push_integer(integer);
            } else {
                self.0.push_rational(rational(&number)?);
            }
        }
        Ok(())
    }

    /// Adds balls of Q_p. A precision of `None` is that of an exact number.
    fn add_padics(
        &mut self,
        prime: u64,
        centres: &Bound<'_, PyList>,
        precisions: Vec<Option<i64>>,
    ) -> PyResult<()> {
        for (centre, precision) in centres.iter().zip(precisions) {
            let centre = rational(&centre)?;
            match precision {
                Some(digits) => self.0.push_padic(centre, prime, digits).map_err(raised)?,
                None => self.0.push_rational(centre),
            }
        }
        Ok(())
    }
}

/// About a millisecond of work.
const ENTRIES_BETWEEN_SIGNALS: usize = 1 << 14;

fn words(bytes: &[u8]) -> &[[u8; 8]] {
    bytes.as_chunks().0
}

/// The value of an `int` or a `Fraction`.
fn rational(number: &Bound<'_, PyAny>) -> PyResult<Rational> {
    let py = number.py();
    if number.is_instance_of::<PyInt>() {
        return integer(number);
    }
    let numerator = integer(&number.getattr(intern!(py, "numerator"))?)?;
    let denominator = integer(&number.getattr(intern!(py, "denominator"))?)?;
    Ok(numerator / denominator)
}

fn integer(number: &Bound<'_, PyAny>) -> PyResult<Rational> {
    if let Ok(short) = number.extract::<i64>() {
        return Ok(short.into());
    }
    // Hexadecimal takes linear time, and Python limits the length of a decimal.
    let py = number.py();
    let digits = number.call_method1(intern!(py, "__format__"), (intern!(py, "x"),))?;
    parse_rational(digits.cast::<PyString>()?.to_str()?, 16)
}

fn parse_rational(text: &str, radix: u32) -> PyResult<Rational> {
    Rational::from_str_radix(text, radix).map_err(|error| PyValueError::new_err(error.to_string()))
}
