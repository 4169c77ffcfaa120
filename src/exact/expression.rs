//! Expanded expressions over Q in named symbols. Which names are variables depends on the field, so
//! here all are alike.

use dashu_base::BitTest;
use dashu_int::IBig;
use smallvec::{SmallVec, smallvec};

use crate::error::{ErrorKind, Result};
use crate::field::Rational;
use crate::limits;

/// A number as it was written, unexpanded if it is short.
#[derive(Clone, Debug)]
pub enum Number {
    /// mantissa·10^exponent.
    Decimal(i64, i16),
    Long(Box<Rational>),
}

impl Number {
    #[inline]
    pub fn value(&self) -> Rational {
        match *self {
            Self::Decimal(mantissa, 0) => mantissa.into(),
            Self::Decimal(mantissa, exponent) => Self::scaled(mantissa.into(), exponent.into()),
            Self::Long(ref value) => (**value).clone(),
        }
    }

    /// mantissa·10^exponent.
    pub fn scaled(mantissa: IBig, exponent: i64) -> Rational {
        let power = dashu_int::UBig::from(10u8).pow(exponent.unsigned_abs() as usize);
        if exponent < 0 {
            Rational::from_parts(mantissa, power)
        } else {
            (mantissa * power).into()
        }
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Decimal(mantissa, exponent) => Self::Decimal(-mantissa, exponent),
            Self::Long(value) => Self::Long(Box::new(-*value)),
        }
    }
}

/// What is left of [`limits::EXPANSION`].
#[derive(Clone, Debug)]
pub struct Budget(usize);

impl Budget {
    /// Enough only for what costs nothing.
    pub const NONE: Self = Self(0);

    pub fn for_text(bytes: usize) -> Self {
        Self(limits::EXPANSION + 4 * bytes)
    }

    fn spend(&mut self, work: usize) -> Result<()> {
        match self
            .0
            .checked_sub(work)
            .filter(|_| work <= limits::EXPANSION)
        {
            Some(left) => self.0 = left,
            None => {
                return ErrorKind::Limit.refuse(
                    "expanding the products and powers takes too much work; give the expanded form, or a smaller one",
                );
            }
        }
        Ok(())
    }

    /// Pays for making a number of so many bits.
    pub fn spend_bits(&mut self, bits: usize) -> Result<()> {
        let words = bits / 64;
        self.spend(words / 8 + words.saturating_mul(words) / 4000)
    }
}

pub fn bits(value: &Rational) -> usize {
    value.numerator().bit_len() + value.denominator().bit_len()
}

/// The names that occur, increasing, with exponents that may be negative.
pub type Powers = SmallVec<[(u32, i32); 2]>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Term {
    pub powers: Powers,
    pub coefficient: Rational,
}

fn checked_exponent(exponent: i64) -> Result<i32> {
    if exponent.unsigned_abs() > limits::EXPONENT.into() {
        return ErrorKind::Limit.refuse(format!(
            "an exponent is past the limit of {}",
            limits::EXPONENT
        ));
    }
    Ok(exponent as i32)
}

impl Term {
    fn times(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        let mut powers = self.powers.clone();
        for &(name, exponent) in &other.powers {
            match powers.binary_search_by_key(&name, |power| power.0) {
                Ok(place) if powers[place].1 == -exponent => _ = powers.remove(place),
                Ok(place) => {
                    powers[place].1 = checked_exponent((powers[place].1 + exponent).into())?
                }
                Err(place) => powers.insert(place, (name, exponent)),
            }
        }
        budget.spend(powers.len() / 3)?;
        let coefficient = match (&self.coefficient, &other.coefficient) {
            (one, other) | (other, one) if one.is_one() => other.clone(),
            (a, b) => budget.spend_bits(bits(a) + bits(b)).map(|()| a * b)?,
        };
        Ok(Self {
            powers,
            coefficient,
        })
    }

    fn power(&self, exponent: i32, budget: &mut Budget) -> Result<Self> {
        let raise = |&(name, own): &(u32, i32)| {
            Ok((
                name,
                checked_exponent(i64::from(own) * i64::from(exponent))?,
            ))
        };
        let powers = self
            .powers
            .iter()
            .filter(|_| exponent != 0)
            .map(raise)
            .collect::<Result<_>>()?;
        if self.coefficient.is_one() {
            return Ok(Self {
                powers,
                coefficient: Rational::ONE,
            });
        }
        budget.spend_bits(
            (bits(&self.coefficient) - 1).saturating_mul(exponent.unsigned_abs() as usize),
        )?;
        let (numerator, denominator) =
            (self.coefficient.numerator(), self.coefficient.denominator());
        let count = exponent.unsigned_abs() as usize;
        let power = Rational::from_parts(numerator.pow(count), denominator.pow(count));
        Ok(Self {
            powers,
            coefficient: if exponent < 0 {
                Rational::ONE / power
            } else {
                power
            },
        })
    }
}

/// Terms, plus O(e) for each of the errors e. A term that was written stays even if it is zero, as
/// it may be inexact.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sum {
    pub terms: SmallVec<[Term; 1]>,
    pub errors: Vec<Term>,
}

impl Sum {
    fn merge(&mut self, budget: &mut Budget) -> Result<()> {
        if self
            .terms
            .windows(2)
            .all(|pair| pair[0].powers < pair[1].powers)
        {
            return Ok(());
        }
        self.terms.sort_unstable_by(|a, b| a.powers.cmp(&b.powers));
        for term in std::mem::take(&mut self.terms) {
            match self
                .terms
                .last_mut()
                .filter(|last| last.powers == term.powers)
            {
                Some(last) => {
                    budget.spend_bits(bits(&last.coefficient))?;
                    last.coefficient += term.coefficient;
                }
                None => self.terms.push(term),
            }
        }
        Ok(())
    }

    fn times(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        budget.spend(
            (self.terms.len() + self.errors.len())
                .saturating_mul(other.terms.len() + other.errors.len()),
        )?;
        let mut product = Self::default();
        for a in &self.terms {
            other
                .terms
                .iter()
                .try_for_each(|b| a.times(b, budget).map(|term| product.terms.push(term)))?;
        }
        for (errors, factors) in [
            (&self.errors, &other.terms[..]),
            (&other.errors, &self.terms[..]),
            (&self.errors, &other.errors[..]),
        ] {
            for (error, factor) in errors
                .iter()
                .flat_map(|error| factors.iter().map(move |factor| (error, factor)))
            {
                product.errors.push(error.times(factor, budget)?);
            }
        }
        product.merge(budget).map(|()| product)
    }

    fn rename(&mut self, new_indices: &[u32]) {
        for term in self.terms.iter_mut().chain(&mut self.errors) {
            for (name, _) in &mut term.powers {
                *name = new_indices[*name as usize];
            }
            term.powers.sort_unstable();
        }
        self.terms.sort_unstable_by(|a, b| a.powers.cmp(&b.powers));
    }

    pub fn all(&self) -> impl Iterator<Item = &Term> {
        self.terms.iter().chain(&self.errors)
    }

    /// The only term that is not zero, if this is exact.
    fn single(&self) -> Option<&Term> {
        let mut terms = self.terms.iter().filter(|term| !term.coefficient.is_zero());
        terms
            .next()
            .filter(|_| terms.next().is_none() && self.errors.is_empty())
    }
}

/// A quotient of two sums.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Expression {
    pub numerator: Sum,
    pub denominator: Option<Box<Sum>>,
}

impl Expression {
    pub fn term(powers: Powers, coefficient: Rational) -> Self {
        Self {
            numerator: Sum {
                terms: smallvec![Term {
                    powers,
                    coefficient
                }],
                errors: Vec::new(),
            },
            denominator: None,
        }
    }

    pub fn number(value: Rational) -> Self {
        Self::term(Powers::new(), value)
    }

    pub fn name(name: u32) -> Self {
        Self::term(smallvec![(name, 1)], Rational::ONE)
    }

    /// O(this), for a single term.
    pub fn into_error(self) -> Self {
        Self {
            numerator: Sum {
                errors: self.numerator.terms.into_vec(),
                terms: SmallVec::new(),
            },
            denominator: None,
        }
    }

    pub fn is_exact(&self) -> bool {
        self.numerator.errors.is_empty() && self.denominator.iter().all(|sum| sum.errors.is_empty())
    }

    pub fn names(&self) -> impl Iterator<Item = u32> {
        let terms = self
            .numerator
            .all()
            .chain(self.denominator.iter().flat_map(|sum| sum.all()));
        terms.flat_map(|term| term.powers.iter().map(|power| power.0))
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
        let mut terms = self
            .numerator
            .terms
            .iter()
            .filter(|term| !term.coefficient.is_zero());
        let value = terms.next().map_or(Some(Rational::ZERO), |term| {
            term.powers.is_empty().then(|| term.coefficient.clone())
        });
        value.filter(|_| terms.next().is_none() && self.is_exact() && self.denominator.is_none())
    }

    /// Adds up like terms, which sums put off so that a long one takes linear time.
    pub fn merge(&mut self, budget: &mut Budget) -> Result<()> {
        self.numerator.merge(budget)
    }

    pub fn negate(&mut self, budget: &mut Budget) -> Result<()> {
        self.numerator
            .terms
            .iter_mut()
            .for_each(|term| term.coefficient = -std::mem::take(&mut term.coefficient));
        budget.spend(self.numerator.terms.len() / 8)
    }

    pub fn add(&mut self, mut other: Self, budget: &mut Budget) -> Result<()> {
        if let Some(denominator) = &self.denominator {
            other.numerator = other.numerator.times(denominator, budget)?;
        }
        if let Some(denominator) = other.denominator {
            self.numerator = self.numerator.times(&denominator, budget)?;
            self.divide_by(*denominator, budget)?;
        }
        budget.spend(other.numerator.terms.len() / 8)?;
        self.numerator.terms.extend(other.numerator.terms);
        self.numerator.errors.append(&mut other.numerator.errors);
        Ok(())
    }

    fn divide_by(&mut self, divisor: Sum, budget: &mut Budget) -> Result<()> {
        self.denominator = Some(Box::new(
            self.denominator
                .take()
                .map_or(Ok(divisor.clone()), |own| own.times(&divisor, budget))?,
        ));
        Ok(())
    }

    pub fn multiply(&mut self, mut other: Self, budget: &mut Budget) -> Result<()> {
        self.merge(budget).and_then(|()| other.merge(budget))?;
        self.numerator = self.numerator.times(&other.numerator, budget)?;
        other
            .denominator
            .map_or(Ok(()), |denominator| self.divide_by(*denominator, budget))
    }

    pub fn invert(&mut self, budget: &mut Budget) -> Result<()> {
        self.merge(budget)?;
        let Self {
            numerator,
            denominator,
        } = std::mem::replace(self, Self::number(Rational::ONE));
        match numerator.single().map(|term| term.power(-1, budget)) {
            Some(inverse) => self.numerator.terms[0] = inverse?,
            None if numerator
                .terms
                .iter()
                .all(|term| term.coefficient.is_zero()) =>
            {
                return ErrorKind::Syntax.refuse("division by zero");
            }
            None => self.denominator = Some(Box::new(numerator)),
        }
        denominator.map_or(Ok(()), |old| {
            self.multiply(
                Self {
                    numerator: *old,
                    denominator: None,
                },
                budget,
            )
        })
    }

    pub fn raise(&mut self, exponent: &IBig, budget: &mut Budget) -> Result<()> {
        let exponent = checked_exponent(i64::try_from(exponent).unwrap_or(i64::MAX))?;
        self.merge(budget)?;
        if exponent < 0 {
            self.invert(budget)?;
        }
        if let ([term], true, None) = (
            &mut self.numerator.terms[..],
            self.numerator.errors.is_empty(),
            &self.denominator,
        ) {
            *term = term.power(exponent.abs(), budget)?;
            return Ok(());
        }
        let base = std::mem::replace(self, Self::number(Rational::ONE));
        (0..exponent.abs()).try_for_each(|_| self.multiply(base.clone(), budget))
    }
}
