//! Exact complex numbers: what written numbers come to in R and C.

use crate::field::Rational;

/// re + i·im.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Gaussian {
    pub re: Rational,
    pub im: Rational,
}

impl Gaussian {
    pub fn real(re: Rational) -> Self {
        Self {
            re,
            im: Rational::ZERO,
        }
    }

    pub fn is_real(&self) -> bool {
        self.im.is_zero()
    }

    pub fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    /// Adds `coefficient`·i^`exponent`.
    pub fn add_term(&mut self, coefficient: &Rational, exponent: i64) {
        match exponent.rem_euclid(4) {
            0 => self.re += coefficient,
            1 => self.im += coefficient,
            2 => self.re -= coefficient,
            _ => self.im -= coefficient,
        }
    }

    /// `None` if the divisor is zero.
    pub fn over(&self, divisor: &Self) -> Option<Self> {
        if divisor.is_zero() {
            return None;
        }
        let square = &divisor.re * &divisor.re + &divisor.im * &divisor.im;
        Some(Self {
            re: (&self.re * &divisor.re + &self.im * &divisor.im) / &square,
            im: (&self.im * &divisor.re - &self.re * &divisor.im) / &square,
        })
    }
}
