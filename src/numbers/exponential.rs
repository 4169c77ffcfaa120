//! The exponential and the logarithm.
//!
//! The argument is cut into runs of digits that double in length. A short run needs many terms of
//! the series but keeps the products of binary splitting small, and a long one needs few terms.

use std::ops::Range;

use super::digits::field_and_precision;
use super::pow;
use super::residues::{residue_prime, teichmuller};
use crate::error::{ErrorKind, Result};
use crate::field::{Field, ResidueField, Valuation};
use crate::limits;

/// What a division by an integer costs: the prime p of the residue field, and its valuation e.
#[derive(Clone, Copy)]
struct Ramification {
    prime: i128,
    index: i128,
}

impl Ramification {
    /// `None` where every integer is a unit. Characteristic p is refused, for the `function`.
    fn of<F: Valuation>(field: &F::Context, function: &str) -> Result<Option<Self>> {
        if field.characteristic() > 0 {
            return ErrorKind::Field.refuse(format!(
                "{field} has no {function}, as the series divides by {}",
                field.characteristic()
            ));
        }
        let Some(prime) = residue_prime::<F>(field)? else {
            return Ok(None);
        };
        for doublings in 1..=limits::VALUATION.ilog2() {
            let longer = F::field_with_precision(field, 1 << doublings);
            if let Some(index) = longer.integer(prime as i64).valuation() {
                return Ok(Some(Self {
                    prime: prime.into(),
                    index: index.into(),
                }));
            }
        }
        ErrorKind::Field.refuse(format!("{prime} cannot be told from zero in {field}"))
    }

    /// Whether the exponential converges at this valuation: v > e/(p − 1).
    fn exp_converges(self, valuation: i64) -> bool {
        i128::from(valuation) * (self.prime - 1) > self.index
    }

    /// The k from which xᵏ/k! vanishes to `digits`, by v(k!) ≤ k·e/(p − 1).
    fn exp_terms(self, valuation: i64, digits: i64) -> i64 {
        let gain = i128::from(valuation) * (self.prime - 1) - self.index;
        (i128::from(digits) * (self.prime - 1) / gain) as i64 + 1
    }

    /// The greatest valuation of a k for which xᵏ/k may not vanish to `digits`, or more.
    fn log_loss(self, valuation: i64, digits: i64) -> i64 {
        let mut numerator = i128::from(valuation);
        let mut loss = 0;
        // The terms grow at first, while a power p gains less than a division by p loses.
        while numerator - loss < digits.into() || numerator * (self.prime - 1) < self.index {
            numerator *= self.prime;
            loss += self.index;
        }
        loss as i64
    }

    /// The precision of log(1 + O(π^`digits`)): the least valuation of a term xᵏ/k, for k = pʲ.
    fn log_precision(self, digits: i64) -> i64 {
        let mut numerator = i128::from(digits);
        let mut loss = 0;
        while numerator * (self.prime - 1) < self.index {
            numerator *= self.prime;
            loss += self.index;
        }
        (numerator - loss) as i64
    }
}

/// A run of a series whose k-th term is the one before times a ratio: the product of the ratios is
/// `numerator`/`denominator`, and the sum of their partial products `sum`/`denominator`.
struct Splitting<F> {
    numerator: F,
    denominator: F,
    sum: F,
}

impl<F: Valuation> Splitting<F> {
    /// `ratio` gives a numerator and a denominator for each of the `terms`, of which there are
    /// some.
    fn of(terms: Range<i64>, ratio: &dyn Fn(i64) -> (F, F)) -> Self {
        if terms.end - terms.start == 1 {
            let (numerator, denominator) = ratio(terms.start);
            return Self {
                sum: numerator.clone(),
                numerator,
                denominator,
            };
        }
        let middle = terms.start.midpoint(terms.end);
        let left = Self::of(terms.start..middle, ratio);
        let right = Self::of(middle..terms.end, ratio);
        Self {
            sum: left.sum * right.denominator.clone() + left.numerator.clone() * right.sum,
            numerator: left.numerator * right.numerator,
            denominator: left.denominator * right.denominator,
        }
    }
}

/// 1 + r₁ + r₁·r₂ + …, up to the product of `count` ratios.
fn series<F: Valuation>(count: i64, ratio: &dyn Fn(i64) -> (F, F)) -> F {
    let all = Splitting::of(1..count + 1, ratio);
    F::one() + all.sum / all.denominator
}

/// The digits of `x` from its `valuation` up to twice that, as a number known to `digits`.
fn leading_run<F: Valuation>(x: &F, field: &F::Context, valuation: i64, digits: i64) -> F {
    x.truncated(field, 2 * valuation)
        .with_precision(field, digits)
}

/// Σ xᵏ/k!, to the precision of `x`.
///
/// The valuation of `x` must exceed v(p)/(p − 1): it is at least 1 in Q_p and Q((t)), and 2 in Q_2.
/// Characteristic p has no exponential.
///
/// ```
/// use ostrowski::{Field, Qp, numbers};
///
/// let q7 = Qp::new(7, 4)?;
/// assert_eq!(numbers::exp(&q7.integer(7))?.to_string(), "1 + 7 + 4*7^2 + 2*7^3 + O(7^4)");
/// assert!(numbers::exp(&q7.integer(1)).is_err());
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub fn exp<F: Valuation>(x: &F) -> Result<F> {
    if x.is_zero() {
        return Ok(F::one());
    }
    let (field, precision) = field_and_precision(x)?;
    let ramification = Ramification::of::<F>(&field, "exponential")?;
    let least = x.valuation().unwrap_or(precision);
    if !ramification.map_or(least > 0, |r| r.exp_converges(least)) {
        return match x.valuation() {
            Some(_) => ErrorKind::Field.refuse(format!(
                "the exponential diverges at {x}, whose valuation {least} is too small"
            )),
            None => ErrorKind::Precision.refuse(format!(
                "the digits of {x} cannot tell whether the exponential converges there"
            )),
        };
    }
    let terms = |valuation: i64| match ramification {
        Some(ramification) => ramification.exp_terms(valuation, precision),
        None => precision / valuation + 1,
    };
    // The integers up to the number of terms keep as many significant digits as the answer has.
    let spare = ramification.map_or(0, |r| r.log_loss(1, terms(least)));
    let field = F::field_with_precision(&field, precision + spare);

    let mut product = field.integer(1);
    let mut rest = x.clone();
    while let Some(valuation) = rest.valuation() {
        let run = leading_run(&rest, &field, valuation, precision + spare);
        product = product * series(terms(valuation), &|k| (run.clone(), field.integer(k)));
        rest = rest - run;
    }
    Ok(product.truncated(&field, precision))
}

/// The logarithm, to as many digits as `x` has significant ones; fewer if those are under
/// v(p)/(p − 1).
///
/// Over Q_p and its extensions it is Iwasawa's, as in PARI: log p = 0, and so is the logarithm of a
/// root of unity. Over Q((t)), `x` must be 1 + O(t). Characteristic p has no logarithm.
///
/// ```
/// use ostrowski::{Field, Qp, numbers};
///
/// let q7 = Qp::new(7, 4)?;
/// assert_eq!(numbers::log(&q7.integer(8))?.to_string(), "7 + 3*7^2 + 7^3 + O(7^4)");
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub fn log<F: ResidueField>(x: &F) -> Result<F> {
    if x.is_zero() {
        return ErrorKind::Field.refuse("0 has no logarithm");
    }
    if x.is_one() {
        return Ok(F::zero());
    }
    let (field, precision) = field_and_precision(x)?;
    let ramification = Ramification::of::<F>(&field, "logarithm")?;
    let Some(valuation) = x.valuation() else {
        return ErrorKind::Precision.refuse(format!("{x} may be 0, which has no logarithm"));
    };
    let Some(ramification) = ramification else {
        if (x.clone() - F::one()).valuation_bound() < Some(1) {
            return ErrorKind::Field.refuse(format!(
                "{x} has no logarithm in {field}, as its leading term is not 1"
            ));
        }
        return Ok(log_near_one(x, &field, precision, None));
    };
    let digits = ramification.log_precision(precision - valuation);
    let unit = x.shifted(&field, -valuation);
    let mut logarithm = log_of_unit(&unit, &field, digits.max(1), ramification)?;
    if valuation != 0 {
        let step = log_of_uniformizer::<F>(&field, digits.max(1), ramification)?;
        let whole = digits.max(1) - step.valuation().unwrap_or(0).min(0);
        logarithm = logarithm + step * F::field_with_precision(&field, whole).integer(valuation);
    }
    Ok(logarithm.truncated(&field, digits))
}

/// log π = log(πᵉ/p)/e, to at least `digits`.
fn log_of_uniformizer<F: ResidueField>(
    field: &F::Context,
    digits: i64,
    ramification: Ramification,
) -> Result<F> {
    let index = ramification.index as i64;
    // The division by e loses v(e), which moves the quotient's leading digit as far.
    let digits = digits + 2 * ramification.log_loss(1, index);
    let long = digits + ramification.log_loss(1, digits) + index;
    let field = F::field_with_precision(field, long);
    let uniformizer = field.integer(1).shifted(&field, 1);
    let unit = pow(&uniformizer, index) / field.integer(ramification.prime as i64);
    Ok(log_of_unit(&unit, &field, digits, ramification)? / field.integer(index))
}

/// The logarithm of one member of the ball `unit`, to `digits`.
fn log_of_unit<F: ResidueField>(
    unit: &F,
    field: &F::Context,
    digits: i64,
    ramification: Ramification,
) -> Result<F> {
    let member = unit.with_precision(field, digits + ramification.log_loss(1, digits));
    let near_one = member.clone() / teichmuller(&member)?;
    Ok(log_near_one(&near_one, field, digits, Some(ramification)))
}

/// The logarithm of `x` = 1 + O(π) to `digits`, which the precision of `x` must determine.
fn log_near_one<F: Valuation>(
    x: &F,
    field: &F::Context,
    digits: i64,
    ramification: Option<Ramification>,
) -> F {
    let loss = |valuation: i64| ramification.map_or(0, |r| r.log_loss(valuation, digits));
    // The terms xᵏ/k may be larger than x, and the integers k have fewer significant digits.
    let long = digits + 2 * loss(1);
    let field = F::field_with_precision(field, long);

    let mut sum = field.integer(0);
    let mut rest = x.clone();
    while let Some(valuation) = (F::one() - rest.clone()).valuation() {
        let run = leading_run(&(F::one() - rest.clone()), &field, valuation, long);
        // −log(1 − a) = a·Σ aᵏ/(k + 1).
        let ratio = |k: i64| (run.clone() * field.integer(k), field.integer(k + 1));
        let terms = (digits + loss(valuation)) / valuation + 1;
        sum = sum - run.clone() * series(terms, &ratio);
        rest = rest / (F::one() - run);
    }
    sum.truncated(&field, digits)
}
