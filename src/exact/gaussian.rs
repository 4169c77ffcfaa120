//! Written numbers as exact complex ones, with the powers of i reduced before anything is rounded.

use super::expression::{Expression, Sum};
use crate::ball::Gaussian;
use crate::error::{ErrorKind, Result};

/// The value of an expression whose every name is i.
pub fn gaussian(expression: &Expression) -> Result<Gaussian> {
    let numerator = gaussian_sum(&expression.numerator);
    let Some(denominator) = &expression.denominator else {
        return Ok(numerator);
    };
    let quotient = numerator.over(&gaussian_sum(denominator));
    quotient.ok_or_else(|| ErrorKind::Field.because("a divisor is zero in C"))
}

fn gaussian_sum(sum: &Sum) -> Gaussian {
    let mut value = Gaussian::default();
    for term in &sum.terms {
        let exponents = term.powers.iter().map(|&(_, exponent)| i64::from(exponent));
        value.add_term(&term.coefficient, exponents.sum());
    }
    value
}
