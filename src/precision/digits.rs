//! The digits of an answer over a field with a valuation: how many it needs, and what they cost.

use crate::driver::WorkingDigits;
use crate::error::Result;
use crate::field::{Field, FieldExt, FinitePrecisionField, Geometry, Valuation};
use crate::kernel::Word;
use crate::lists::Listed;
use crate::options::Options;
use crate::request::{Attempt, too_few_digits};

/// What counts as a word in a field that has no prime to size one by.
const FIRST_DIGITS: i64 = 8;

/// A guess at the bytes of a digit of a field that the kernels do not pack.
const BYTES_OF_A_PLAIN_DIGIT: f64 = 32.0;

/// The digits that a field asks for; 0 for floats.
#[inline(never)]
pub fn field_digits<K: Field>(field: &K) -> i64 {
    field.integer(0).digits().unwrap_or(0)
}

/// How many digits one word holds.
pub fn word_digits<K: Field>(field: &K) -> i64 {
    field.prime().map_or(FIRST_DIGITS, Word::fastest_digits) * field.ramification()
}

pub fn ladder_from<F: FinitePrecisionField>(digits: i64) -> WorkingDigits {
    if F::PACKED {
        WorkingDigits::Doubling(digits)
    } else {
        WorkingDigits::Stepping(digits)
    }
}

/// Refuses if so many elements of `field` with `digits` digits would not fit in memory.
pub fn afford_elements<K: Field>(
    field: &K,
    count: f64,
    digits: i64,
    options: &Options,
    what: impl FnOnce() -> String,
) -> Result<()> {
    let bytes_of_a_digit = match field.packing() {
        Some(packing) => {
            let degree = (packing.modulus.len() - 1) as f64;
            let bits = if packing.series {
                64.0
            } else {
                (packing.prime as f64).log2()
            };
            degree * bits / 8.0
        }
        None => BYTES_OF_A_PLAIN_DIGIT,
    };
    // The digits are held twice: in the element, and in the working arithmetic.
    let significand = <K::Element as FinitePrecisionField>::Geometry::bytes_of_significand(field);
    // An element of a ramified field is e coordinates, which share its digits.
    let coordinates = field.ramification().min(digits).max(1) as f64;
    let digits = digits as f64 / coordinates;
    let bytes_of_digits = 2.0 * (bytes_of_a_digit * digits + significand as f64).max(8.0);
    options.afford(
        count * coordinates * (size_of::<K::Element>() as f64 + bytes_of_digits),
        what,
    )
}

/// Asks for more working digits unless each ball has the `wanted` ones.
pub fn require_digits<F: Valuation>(balls: &[F], wanted: i64) -> Attempt<()> {
    match balls.iter().filter_map(F::precision).min() {
        Some(known) if known < wanted => too_few_digits(Some(wanted - known)),
        _ => Ok(()),
    }
}

/// Leaves just so many `digits` to each ball that is not exact, if it has as many.
pub fn truncate<F: Valuation>(balls: &mut [F], field: &F::Context, digits: i64) -> Attempt<()> {
    require_digits(balls, digits)?;
    for ball in balls.iter_mut().filter(|ball| ball.precision().is_some()) {
        *ball = ball.with_precision(field, digits);
    }
    Ok(())
}

/// For each point, the `wanted` digits, or more where those would not tell it from another.
/// The first points have no fewer than their `least`.
pub fn separating_digits<F: Valuation>(
    points: &[&[F]],
    wanted: i64,
    least: &[i64],
) -> Attempt<Vec<i64>> {
    let mut digits = least.iter().map(|&least| least.max(wanted)).listed();
    digits.resize(points.len(), wanted);
    for i in 0..points.len() {
        for j in 0..i {
            let Some(needed) = digits_to_tell_apart(points[i], points[j], wanted) else {
                return too_few_digits(None);
            };
            digits[i] = digits[i].max(needed);
            digits[j] = digits[j].max(needed);
        }
    }
    let mut shortfall = 0;
    for (point, needed) in points.iter().zip(&digits) {
        for known in point.iter().filter_map(F::precision) {
            shortfall = shortfall.max(needed - known);
        }
    }
    if shortfall > 0 {
        return too_few_digits(Some(shortfall));
    }
    Ok(digits)
}

/// At least `wanted`. `None` if the balls meet.
pub fn digits_to_tell_apart<F: Valuation>(a: &[F], b: &[F], wanted: i64) -> Option<i64> {
    let mut fewest = None;
    for (x, y) in a.iter().zip(b) {
        let Some(agreement) = (x.clone() - y.clone()).valuation() else {
            continue;
        };
        if agreement < wanted {
            return Some(wanted);
        }
        fewest = Some(fewest.unwrap_or(i64::MAX).min(agreement + 1));
    }
    fewest
}
