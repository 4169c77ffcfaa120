//! Expanded expressions over Q in named symbols. Which names are variables depends on the field, so
//! here all are alike.

mod budget;
mod number;
mod sum;
mod term;

use dashu_int::IBig;
use smallvec::smallvec;

use crate::error::{ErrorKind, Result};
use crate::field::Rational;
pub use budget::{Budget, bits};
pub use number::Number;
pub use sum::Sum;
pub use term::{Powers, Term, checked_exponent};

/// A quotient of two sums.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Expression {
    pub numerator: Sum,
    pub denominator: Option<Box<Sum>>,
}

impl Expression {
    pub fn polynomial(numerator: Sum) -> Self {
        Self {
            numerator,
            denominator: None,
        }
    }

    pub fn term(powers: Powers, coefficient: Rational) -> Self {
        let term = Term {
            powers,
            coefficient,
        };
        Self::polynomial(Sum {
            terms: smallvec![term],
            errors: Vec::new(),
        })
    }

    pub fn number(value: Rational) -> Self {
        Self::term(Powers::new(), value)
    }

    pub fn name(name: u32) -> Self {
        Self::term(smallvec![(name, 1)], Rational::ONE)
    }

    /// O(this), for a single term.
    pub fn into_error(self) -> Self {
        Self::polynomial(Sum {
            terms: smallvec![],
            errors: self.numerator.terms.into_vec(),
        })
    }

    /// The numerator, and the denominator if there is one.
    pub fn sums(&self) -> impl Iterator<Item = &Sum> {
        std::iter::once(&self.numerator).chain(self.denominator.as_deref())
    }

    pub fn is_exact(&self) -> bool {
        self.sums().all(|sum| sum.errors.is_empty())
    }

    /// Leaves the centre.
    pub fn drop_errors(&mut self) {
        self.numerator.errors.clear();
        if let Some(denominator) = &mut self.denominator {
            denominator.errors.clear();
        }
    }

    /// Each name, as often as it occurs.
    pub fn names(&self) -> impl Iterator<Item = u32> {
        let terms = self.sums().flat_map(Sum::all);
        terms.flat_map(|term| term.powers.iter().map(|&(name, _)| name))
    }

    /// Replaces each name by its entry in `new_indices`.
    pub fn rename(&mut self, new_indices: &[u32]) {
        self.numerator.rename(new_indices);
        if let Some(denominator) = &mut self.denominator {
            denominator.rename(new_indices);
        }
    }

    /// The value, if this is merged and is exactly a rational.
    pub fn as_rational(&self) -> Option<Rational> {
        if self.denominator.is_some() || !self.is_exact() {
            return None;
        }
        if self.numerator.has_zero_centre() {
            return Some(Rational::ZERO);
        }
        let term = self.numerator.single_term()?;
        term.powers.is_empty().then(|| term.coefficient.clone())
    }

    /// Adds up like terms, which sums put off so that a long one takes linear time.
    pub fn merge(&mut self, budget: &mut Budget) -> Result<()> {
        self.numerator.merge(budget)
    }

    pub fn negate(&mut self, budget: &mut Budget) -> Result<()> {
        for term in &mut self.numerator.terms {
            term.coefficient = -std::mem::take(&mut term.coefficient);
        }
        budget.spend_on_pass(self.numerator.terms.len())
    }

    pub fn add(&mut self, mut other: Self, budget: &mut Budget) -> Result<()> {
        // Two balls that are written alike may stand for different numbers.
        let is_common =
            |sum: &Sum| sum.errors.is_empty() && other.denominator.as_deref() == Some(sum);
        if self.denominator.as_deref().is_some_and(is_common) {
            other.denominator = None;
        } else if let Some(denominator) = &self.denominator {
            other.numerator = other.numerator.times(denominator, budget)?;
        }
        if let Some(denominator) = other.denominator {
            self.numerator = self.numerator.times(&denominator, budget)?;
            self.divide_by(*denominator, budget)?;
        }
        budget.spend_on_pass(other.numerator.terms.len())?;
        self.numerator.terms.extend(other.numerator.terms);
        self.numerator.errors.append(&mut other.numerator.errors);
        Ok(())
    }

    fn divide_by(&mut self, divisor: Sum, budget: &mut Budget) -> Result<()> {
        let denominator = match self.denominator.take() {
            Some(own) => own.times(&divisor, budget)?,
            None => divisor,
        };
        self.denominator = Some(Box::new(denominator));
        Ok(())
    }

    pub fn multiply(&mut self, mut other: Self, budget: &mut Budget) -> Result<()> {
        self.merge(budget)?;
        other.merge(budget)?;
        self.numerator = self.numerator.times(&other.numerator, budget)?;
        if let Some(denominator) = other.denominator {
            self.divide_by(*denominator, budget)?;
        }
        Ok(())
    }

    pub fn invert(&mut self, budget: &mut Budget) -> Result<()> {
        self.merge(budget)?;
        let old = std::mem::replace(self, Self::number(Rational::ONE));
        if old.numerator.has_zero_centre() {
            return ErrorKind::Syntax.refuse("division by zero");
        }
        match old.numerator.single_term() {
            Some(term) => self.numerator.terms[0] = term.power(-1, budget)?,
            None => self.denominator = Some(Box::new(old.numerator)),
        }
        if let Some(denominator) = old.denominator {
            self.multiply(Self::polynomial(*denominator), budget)?;
        }
        Ok(())
    }

    pub fn raise(&mut self, exponent: &IBig, budget: &mut Budget) -> Result<()> {
        let exponent = checked_exponent(i64::try_from(exponent).unwrap_or(i64::MAX))?;
        self.merge(budget)?;
        if exponent < 0 {
            self.invert(budget)?;
        }
        if self.denominator.is_none()
            && self.numerator.errors.is_empty()
            && let [term] = &mut self.numerator.terms[..]
        {
            *term = term.power(exponent.abs(), budget)?;
            return Ok(());
        }
        let base = std::mem::replace(self, Self::number(Rational::ONE));
        for _ in 0..exponent.abs() {
            self.multiply(base.clone(), budget)?;
        }
        Ok(())
    }
}
