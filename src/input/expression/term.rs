//! A rational number times powers of names.

use smallvec::SmallVec;

use super::budget::{Budget, bits};
use crate::error::{ErrorKind, Result};
use crate::field::Rational;
use crate::limits;

/// The names that occur, increasing, with exponents that may be negative.
pub type Powers = SmallVec<[(u32, i32); 2]>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Term {
    pub powers: Powers,
    pub coefficient: Rational,
}

pub fn checked_exponent(exponent: i64) -> Result<i32> {
    if exponent.unsigned_abs() > limits::EXPONENT.into() {
        let message = format!("an exponent is past the limit of {}", limits::EXPONENT);
        return ErrorKind::Limit.refuse(message);
    }
    Ok(exponent as i32)
}

impl Term {
    pub(super) fn times(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        let mut powers = self.powers.clone();
        for &(name, exponent) in &other.powers {
            match powers.binary_search_by_key(&name, |&(name, _)| name) {
                Ok(place) if powers[place].1 == -exponent => {
                    powers.remove(place);
                }
                Ok(place) => {
                    let sum = powers[place].1 + exponent;
                    powers[place].1 = checked_exponent(sum.into())?;
                }
                Err(place) => powers.insert(place, (name, exponent)),
            }
        }
        budget.spend_on_monomial(powers.len())?;
        Ok(Self {
            powers,
            coefficient: rational_product(&self.coefficient, &other.coefficient, budget)?,
        })
    }

    pub(super) fn power(&self, exponent: i32, budget: &mut Budget) -> Result<Self> {
        let mut powers = Powers::new();
        if exponent != 0 {
            for &(name, own) in &self.powers {
                let product = i64::from(own) * i64::from(exponent);
                powers.push((name, checked_exponent(product)?));
            }
        }
        Ok(Self {
            powers,
            coefficient: rational_power(&self.coefficient, exponent, budget)?,
        })
    }
}

fn rational_product(a: &Rational, b: &Rational, budget: &mut Budget) -> Result<Rational> {
    if a.is_one() {
        return Ok(b.clone());
    }
    if b.is_one() {
        return Ok(a.clone());
    }
    budget.spend_bits(bits(a) + bits(b))?;
    Ok(a * b)
}

fn rational_power(base: &Rational, exponent: i32, budget: &mut Budget) -> Result<Rational> {
    if base.is_one() {
        return Ok(Rational::ONE);
    }
    let count = exponent.unsigned_abs() as usize;
    budget.spend_bits((bits(base) - 1).saturating_mul(count))?;
    Ok(base.pow(exponent as isize))
}
