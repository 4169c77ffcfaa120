//! Square roots and n-th roots.

use num_traits::Zero;

use super::digits::{digits_from, field_and_precision, first_digit};
use crate::error::{ErrorKind, Result};
use crate::field::{
    ArchimedeanField, Branches, Field, FinitePrecisionField, FloatField, Geometry, ResidueField,
    Truth, power,
};
use crate::lists::Listed;
use crate::poly::{isolate, taylor};

/// The largest prime factor of n, and the most n-th roots to choose from. The time grows with the
/// square of the one, and with the other.
const MOST_ROOTS: usize = 1024;

/// A square root, in any field. With a valuation it is the one whose first digit is least, as in
/// PARI: see [`nth_root`]. In R and C it is the principal one, and a negative real is refused.
///
/// ```
/// use ostrowski::{Field, Qp, numbers};
///
/// let root = numbers::sqrt(&Qp::new(7, 4)?.integer(2))?;
/// assert_eq!(root.to_string(), "3 + 7 + 2*7^2 + 6*7^3 + O(7^4)");
/// assert!(numbers::sqrt(&2.25) == Ok(1.5) && numbers::sqrt(&-1.0).is_err());
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub fn sqrt<F: FinitePrecisionField>(x: &F) -> Result<F> {
    F::Geometry::branch(SquareRoot(x))
}

struct SquareRoot<'a, F>(&'a F);

impl<F: FinitePrecisionField> Branches<F> for SquareRoot<'_, F> {
    type Output = Result<F>;

    fn archimedean(self) -> Result<F>
    where
        F: ArchimedeanField,
    {
        let x = self.0.parts();
        let zero = F::Real::zero();
        if x.im.is_zero() && x.re >= zero {
            return Ok(F::from_real(x.re.sqrt()));
        } else if F::IS_REAL {
            return ErrorKind::Field.refuse(format!("{} has no real square root", self.0));
        }
        let root = x.sqrt();
        Ok(F::from_parts(if root.re < zero { -root } else { root }))
    }

    fn ultrametric(self) -> Result<F>
    where
        F: ResidueField,
    {
        nth_root(self.0, 2)
    }
}

/// An `n`-th root of `x`, with its significant digits less the valuation of `n`. In characteristic
/// p, a p-th root has one digit for every p.
///
/// Of several roots it is the one whose unit part is nearest to 1, and then the one of least
/// digits, in the order of [`ResidueField::residue_roots`]. Over Q_2 it is 1 or 3 modulo 8, as in
/// PARI. Over Q((t)) it is the positive one.
///
/// No number of digits shows that a ball around zero is an n-th power, or that a series in
/// characteristic p is a p-th power. There the result holds the root of each member that has one.
///
/// An `n` with a prime factor past 1,024, or with more roots than that, is an
/// [`ErrorKind::Limit`].
///
/// ```
/// use ostrowski::{ErrorKind, Field, Qp, numbers};
///
/// let q3 = Qp::new(3, 5)?;
/// assert_eq!(numbers::nth_root(&q3.integer(8), 3)?.to_string(), "2 + O(3^4)");
/// assert_eq!(numbers::nth_root(&q3.integer(4), 3).unwrap_err().kind(), ErrorKind::Field);
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub fn nth_root<F: ResidueField>(x: &F, n: u32) -> Result<F> {
    if n == 0 {
        return ErrorKind::Shape.refuse("there is no 0-th root");
    }
    if x.is_zero() || x.is_one() {
        return Ok(x.clone());
    }
    let (field, precision) = field_and_precision(x)?;
    let index = i64::from(n);
    let Some(valuation) = x.valuation() else {
        let radius = (precision + index - 1).div_euclid(index);
        return Ok(F::zero().with_precision(&field, radius));
    };
    let no_root = || match n {
        2 => ErrorKind::Field.because(format!("{x} is not a square in {field}")),
        _ => ErrorKind::Field.because(format!("{x} has no root of index {n} in {field}")),
    };
    if valuation % index != 0 {
        return Err(no_root());
    }
    let roots = all_roots(x.shifted(&field, -valuation), n)?;
    let mut first = roots.first().ok_or_else(no_root)?;
    for root in &roots[1..] {
        if precedes(root, first, &field)? {
            first = root;
        }
    }
    // Where the digits leave the choice open, the ball must hold each root that it may fall on.
    let mut first = first.clone();
    for root in &roots {
        if is_three_modulo_eight(root, &field) == Truth::Unknown
            && let Some(shared) = (root.clone() - first.clone()).valuation()
        {
            first = first.truncated(&field, shared);
        }
    }
    Ok(first.shifted(&field, valuation / index))
}

/// Every `n`-th root of a unit, one prime factor of `n` at a time.
fn all_roots<F: ResidueField>(unit: F, n: u32) -> Result<Vec<F>> {
    let mut roots = vec![unit];
    for prime in prime_factors(n)? {
        let mut next = Vec::new();
        for root in &roots {
            let (field, precision) = field_and_precision(root)?;
            if field.characteristic() == prime as u64 {
                next.extend(inseparable_root(root, &field, precision, prime)?);
            } else {
                next.extend(separable_roots(root, &field, precision, prime)?);
            }
            if next.len() > MOST_ROOTS {
                return ErrorKind::Limit.refuse(format!(
                    "{field} has more than {MOST_ROOTS} roots of unity of an order dividing {n}"
                ));
            }
        }
        roots = next;
    }
    Ok(roots)
}

/// The prime factors of `n`, each as often as it divides.
fn prime_factors(n: u32) -> Result<Vec<usize>> {
    let mut factors = Vec::new();
    let mut rest = n as usize;
    for divisor in 2..=MOST_ROOTS {
        while rest.is_multiple_of(divisor) {
            factors.push(divisor);
            rest /= divisor;
        }
    }
    if rest > 1 {
        return ErrorKind::Limit.refuse(format!(
            "the index {n} of a root has a prime factor past the limit of {MOST_ROOTS}"
        ));
    }
    Ok(factors)
}

/// The coefficients of yⁿ − `c`.
fn binomial<F: ResidueField>(c: &F, n: usize) -> Vec<F> {
    let mut coefficients = vec![F::zero(); n + 1];
    coefficients[0] = -c.clone();
    coefficients[n] = F::one();
    coefficients
}

/// The `n`-th roots of a unit, where `n` is not zero in the field.
fn separable_roots<F: ResidueField>(
    unit: &F,
    field: &F::Context,
    precision: i64,
    n: usize,
) -> Result<Vec<F>> {
    let f = binomial(unit, n);
    // With one digit to spare, the centres cost the roots none.
    let (discs, _) = isolate(field, n, precision + 1, &mut |centre, count| {
        taylor(&f, centre, count)
    });
    if discs.iter().any(|disc| disc.multiplicity > 1) {
        return ErrorKind::Precision.refuse(format!(
            "the digits of {unit} cannot tell whether it has a root of index {n}; give more"
        ));
    }
    Ok(discs.into_iter().map(|disc| disc.ball).listed())
}

/// The p-th root of an integral `x` in characteristic p, unless its digits show that there is
/// none. The p-th power is additive there, so each half of the digits has its own root.
fn inseparable_root<F: ResidueField>(
    x: &F,
    field: &F::Context,
    precision: i64,
    prime: usize,
) -> Result<Option<F>> {
    let p = prime as i64;
    let count = (precision + p - 1) / p;
    if x.valuation().is_none() {
        return Ok(Some(F::zero().with_precision(field, count)));
    }
    let remainder = |root: &F| {
        let exact_root = root.with_precision(field, precision);
        x.clone() - power(&exact_root, prime as u64)
    };
    if count == 1 {
        let classes = binomial(x, prime)
            .iter()
            .map(|c| first_digit(c, field))
            .collect::<Result<Vec<_>>>()?;
        let class = F::residue_roots(field, &classes).pop();
        let root = class.map(|class| F::lift(field, &class).with_precision(field, 1));
        return Ok(root.filter(|root| remainder(root).valuation().is_none()));
    }
    let half = count / 2;
    let place = p * half;
    let Some(low) = inseparable_root(&x.truncated(field, place), field, place, prime)? else {
        return Ok(None);
    };
    let rest = remainder(&low).shifted(field, -place);
    let high = inseparable_root(&rest, field, precision - place, prime)?;
    Ok(high.map(|high| low.with_precision(field, count) + high.shifted(field, half)))
}

/// Over Q_2 all first digits are 1, and of ±x PARI takes the lesser modulo 8. That is the one
/// nearer to 1, unless they are 3 and 5.
fn is_three_modulo_eight<F: ResidueField>(x: &F, field: &F::Context) -> Truth {
    let field = F::field_with_precision(field, x.precision().unwrap_or(1));
    let Some(valuation_of_two @ 1..) = field.integer(2).valuation() else {
        return Truth::No;
    };
    let difference = x.clone() - field.integer(3);
    match difference.valuation() {
        _ if difference.valuation_bound() >= Some(3 * valuation_of_two) => Truth::Yes,
        Some(_) => Truth::No,
        None => Truth::Unknown,
    }
}

/// Whether the unit `a` comes before `b` in the order of [`nth_root`].
fn precedes<F: ResidueField>(a: &F, b: &F, field: &F::Context) -> Result<bool> {
    let is_three = |x: &F| is_three_modulo_eight(x, field) == Truth::Yes;
    if is_three(a) != is_three(b) {
        return Ok(is_three(a));
    }
    let nearness_to_one = |x: &F| (x.clone() - F::one()).valuation_bound();
    if nearness_to_one(a) != nearness_to_one(b) {
        return Ok(nearness_to_one(a) > nearness_to_one(b));
    }
    let Some(place) = (a.clone() - b.clone()).valuation() else {
        return Ok(false);
    };
    // The digits at which they part are the roots of y² − (a + b)·y + a·b.
    let a = digits_from(a, field, place);
    let b = digits_from(b, field, place);
    let quadratic = [
        first_digit(&(a.clone() * b.clone()), field)?,
        first_digit(&-(a.clone() + b), field)?,
        first_digit(&F::one(), field)?,
    ];
    let digits = F::residue_roots(field, &quadratic);
    let preferred = match F::Context::RATIONAL_COEFFICIENTS {
        true => digits.last(),
        false => digits.first(),
    };
    Ok(preferred == Some(&first_digit(&a, field)?))
}
