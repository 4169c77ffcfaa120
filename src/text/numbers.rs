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
    while let Some(word) = bytes[*at..]
        .first_chunk::<8>()
        .map(|chunk| u64::from_le_bytes(*chunk) ^ ZEROS)
    {
        let others = (word.wrapping_add(0x7676_7676_7676_7676) | word) & 0x8080_8080_8080_8080;
        if others != 0 {
            let length = others.trailing_zeros() / 8;
            let last = eight_digits(word.checked_shl(64 - 8 * length).unwrap_or(0));
            (*value, *at) = (
                value
                    .wrapping_mul(POWERS[length as usize])
                    .wrapping_add(last),
                *at + length as usize,
            );
            return *at - start;
        }
        (*value, *at) = (
            value
                .wrapping_mul(100_000_000)
                .wrapping_add(eight_digits(word)),
            *at + 8,
        );
    }
    while let Some(digit) = bytes.get(*at).filter(|byte| byte.is_ascii_digit()) {
        (*value, *at) = (
            value.wrapping_mul(10).wrapping_add((digit - b'0').into()),
            *at + 1,
        );
    }
    *at - start
}

/// Up to so many digits, taking them a word at a time is the faster way, though it is quadratic.
const WORDWISE: usize = 300;

/// Appends the words of the integer with these decimal `digits`, lowest first.
pub fn push_words(digits: &str, words: &mut Vec<u64>) {
    let (head, eights) = digits.as_bytes().as_rchunks::<8>();
    let value = |chunk: &[u8; 8]| eight_digits(u64::from_le_bytes(*chunk) ^ ZEROS);
    let ((odd, sixteens), start) = (eights.as_rchunks::<2>(), words.len());
    let head = head
        .iter()
        .fold(0, |head, digit| 10 * head + u64::from(digit - b'0'));
    words.push(
        odd.iter()
            .fold(head, |head, chunk| head * 100_000_000 + value(chunk)),
    );
    for [high, low] in sixteens {
        let mut carry = value(high) * 100_000_000 + value(low);
        for word in &mut words[start..] {
            let sum = u128::from(*word) * u128::from(10u64.pow(16)) + u128::from(carry);
            (*word, carry) = (sum as u64, (sum >> 64) as u64);
        }
        if carry > 0 {
            words.push(carry);
        }
    }
}

fn integer(digits: &str) -> IBig {
    if digits.len() > WORDWISE {
        return digits.parse().unwrap_or_default();
    }
    let mut words = Vec::with_capacity(digits.len() / 16 + 1);
    push_words(digits, &mut words);
    to_integer(&words).into()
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
    Written::scan(text, at, mark).value(budget)
}

/// The parts of such a number.
pub struct Written<'a> {
    whole: &'a str,
    fraction: &'a str,
    /// The value of all those digits, which wraps around if they are many.
    mantissa: u64,
    exponent: i64,
}

impl<'a> Written<'a> {
    #[inline(always)]
    pub fn scan(text: &'a str, at: &mut usize, mark: u8) -> Self {
        let (bytes, mut mantissa, mut exponent) = (text.as_bytes(), 0, 0);
        let mut run = |at: &mut usize| &text[*at..][..digits(bytes, at, &mut mantissa)];
        let (whole, mut fraction) = (run(at), "");
        if bytes.get(*at) == Some(&mark) && bytes.get(*at + 1) != Some(&b'.') {
            *at += 1;
            fraction = run(at);
        }
        if let (start, [b'e' | b'E', rest @ ..]) = (*at + 1, &bytes[*at..]) {
            let signed = usize::from(matches!(rest, [b'+' | b'-', ..]));
            if rest.get(signed).is_some_and(u8::is_ascii_digit) {
                *at += 1 + signed;
                digits(bytes, at, &mut 0);
                exponent = text[start..*at].parse().unwrap_or(i64::MAX);
            }
        }
        Self {
            whole,
            fraction,
            mantissa,
            exponent,
        }
    }

    /// The digits, if they are those of an integer of a few words.
    #[inline]
    pub fn long_integer(&self) -> Option<&'a str> {
        ((19..=WORDWISE).contains(&self.whole.len())
            && self.fraction.is_empty()
            && self.exponent == 0)
            .then_some(self.whole)
    }

    #[inline(always)]
    pub fn value(self, budget: &mut Budget) -> Result<Number> {
        let Self {
            whole,
            fraction,
            mantissa,
            exponent,
        } = self;
        let significant = || {
            whole
                .bytes()
                .chain(fraction.bytes())
                .skip_while(|&digit| digit == b'0')
        };
        let is_short = whole.len() + fraction.len() <= 19 || significant().nth(19).is_none();
        match exponent.saturating_sub(fraction.len() as i64) {
            scale @ -399..400 if is_short && mantissa <= i64::MAX as u64 => {
                Ok(Number::Decimal(mantissa as i64, scale as i16))
            }
            scale => self.long(scale, budget),
        }
    }

    /// All the digits, times 10^`scale`.
    fn long(&self, scale: i64, budget: &mut Budget) -> Result<Number> {
        if self.exponent.unsigned_abs() > limits::EXPONENT.into() {
            return ErrorKind::Limit.refuse(format!(
                "the exponent of this number is past the limit of {}",
                limits::EXPONENT
            ));
        }
        budget.spend_bits(4 * self.exponent.unsigned_abs() as usize)?;
        let mantissa = if self.fraction.is_empty() {
            integer(self.whole)
        } else {
            integer(&[self.whole, self.fraction].concat())
        };
        Ok(Number::Long(Box::new(if scale == 0 {
            mantissa.into()
        } else {
            Number::scaled(mantissa, scale)
        })))
    }
}
