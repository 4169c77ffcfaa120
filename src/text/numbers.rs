//! Decimal numbers.

use dashu_int::IBig;

use crate::error::{ErrorKind, Result};
use crate::exact::{Budget, Number};
use crate::kernel::to_integer;
use crate::limits;

const ZEROS: u64 = 0x3030_3030_3030_3030;

/// The value of eight digits, one in each byte, the first in the lowest.
#[inline]
fn eight_digits(word: u64) -> u64 {
    let pairs = (word.wrapping_mul(10) + (word >> 8)) & 0x00ff_00ff_00ff_00ff;
    let quads = (pairs.wrapping_mul(100) + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    (quads & 0xffff) * 10_000 + (quads >> 32)
}

/// Reads the digits from `*at` on into `value`, which wraps around if they are many.
#[inline]
fn digits(bytes: &[u8], at: &mut usize, value: &mut u64) -> usize {
    const POWERS: [u64; 8] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000];
    let start = *at;
    // Eight at a time, as large matrices spend much of their time here.
    while let Some(word) = bytes[*at..].first_chunk::<8>().map(|chunk| u64::from_le_bytes(*chunk) ^ ZEROS) {
        let others = (word.wrapping_add(0x7676_7676_7676_7676) | word) & 0x8080_8080_8080_8080;
        if others != 0 {
            let length = others.trailing_zeros() / 8;
            let last = eight_digits(word.checked_shl(64 - 8 * length).unwrap_or(0));
            (*value, *at) = (value.wrapping_mul(POWERS[length as usize]).wrapping_add(last), *at + length as usize);
            return *at - start;
        }
        (*value, *at) = (value.wrapping_mul(100_000_000).wrapping_add(eight_digits(word)), *at + 8);
    }
    while let Some(digit) = bytes.get(*at).filter(|byte| byte.is_ascii_digit()) {
        (*value, *at) = (value.wrapping_mul(10).wrapping_add((digit - b'0').into()), *at + 1);
    }
    *at - start
}

/// The value of decimal digits. A word at a time is quadratic, and the faster way up to some hundreds.
fn integer(text: &str) -> IBig {
    if text.len() > 300 {
        return text.parse().unwrap_or_default();
    }
    let (head, eights) = text.as_bytes().as_rchunks::<8>();
    let value = |chunk: &[u8; 8]| eight_digits(u64::from_le_bytes(*chunk) ^ ZEROS);
    let ((odd, sixteens), mut words, mut length) = (eights.as_rchunks::<2>(), [0; 17], 1);
    let head = head.iter().fold(0, |head, digit| 10 * head + u64::from(digit - b'0'));
    words[0] = odd.iter().fold(head, |head, chunk| head * 100_000_000 + value(chunk));
    for [high, low] in sixteens {
        let mut carry = u128::from(value(high) * 100_000_000 + value(low));
        for word in &mut words[..length] {
            carry += u128::from(*word) * u128::from(10u64.pow(16));
            (*word, carry) = (carry as u64, carry >> 64);
        }
        (words[length], length) = (carry as u64, length + usize::from(carry > 0));
    }
    to_integer(&words[..length]).into()
}

/// Whether a number starts here.
#[inline]
pub fn starts_number(bytes: &[u8], mark: u8) -> bool {
    matches!(bytes, [digit, ..] if digit.is_ascii_digit())
        || matches!(bytes, [first, digit, ..] if *first == mark && digit.is_ascii_digit())
}

/// The unsigned number that starts at `*at`, with `mark` for its decimal point.
#[inline]
pub fn number(text: &str, at: &mut usize, mark: u8, budget: &mut Budget) -> Result<Number> {
    let (bytes, start, mut mantissa) = (text.as_bytes(), *at, 0);
    let (whole, mut fraction) = (digits(bytes, at, &mut mantissa), 0);
    if bytes.get(*at) == Some(&mark) && bytes.get(*at + 1) != Some(&b'.') {
        *at += 1;
        fraction = digits(bytes, at, &mut mantissa);
    }
    let (end, mut exponent) = (*at, 0);
    if let [b'e' | b'E', rest @ ..] = &bytes[*at..] {
        let signed = usize::from(matches!(rest, [b'+' | b'-', ..]));
        if rest.get(signed).is_some_and(u8::is_ascii_digit) {
            *at += 1 + signed;
            digits(bytes, at, &mut 0);
            exponent = text[end + 1..*at].parse().unwrap_or(i64::MAX);
        }
    }
    if exponent.unsigned_abs() > limits::EXPONENT.into() {
        return ErrorKind::Limit
            .refuse(format!("the exponent of this number is past the limit of {}", limits::EXPONENT));
    }
    exponent -= fraction as i64;
    let is_short = whole + fraction <= 19
        || bytes[start..end].iter().skip_while(|byte| !(b'1'..=b'9').contains(byte)).nth(19).is_none();
    if is_short && mantissa <= i64::MAX as u64 && exponent.abs() < 400 {
        return Ok(Number::Decimal(mantissa as i64, exponent as i16));
    }
    budget.spend_bits(4 * (exponent + fraction as i64).unsigned_abs() as usize)?;
    let joined = if fraction == 0 {
        text[start..start + whole].into()
    } else {
        std::borrow::Cow::Owned([&text[start..start + whole], &text[end - fraction..end]].concat())
    };
    let mantissa = integer(&joined);
    Ok(Number::Long(Box::new(if exponent == 0 { mantissa.into() } else { Number::scaled(mantissa, exponent) })))
}
