//! F_q((t)).

use std::borrow::Cow;
use std::fmt;

use dashu_base::UnsignedAbs;
use dashu_int::IBig;

use super::extension::{GaloisField, in_a};
use super::local::{Ball, Local, LocalField, checked_precision};
use crate::compiled::{self, ResidueRoutines, Routines, ValuationRoutines};
use crate::error::Result;
use crate::field::{Digits, Field, Packing, Rational, Symbol};
use crate::kernel::{Arithmetic, EXACT, Residues};
use crate::poly::trim_zeros;

/// The Laurent series in `t` over a finite field, at an absolute precision.
///
/// ```
/// use ostrowski::{Field, Fqt, GaloisField};
///
/// let field = Fqt::new(GaloisField::new(5, 1)?, 4)?;
/// let inverse = field.integer(1) / (field.integer(1) + field.t());
/// assert_eq!(inverse.to_string(), "1 + 4*t + t^2 + 4*t^3 + O(t^4)");
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fqt {
    coefficients: GaloisField,
    digits: i64,
}

/// An element of [`Fqt`]. A residue is its coordinates on 1, a, a², ….
pub type Laurent = Local<Fqt>;

impl Fqt {
    /// The series over `coefficients`, whose new elements are known to O(t^`precision`).
    pub fn new(coefficients: GaloisField, precision: u32) -> Result<Self> {
        Ok(Self {
            coefficients,
            digits: checked_precision(precision)?,
        })
    }

    /// The field of coefficients.
    pub fn residue_field(&self) -> &GaloisField {
        &self.coefficients
    }

    /// The uniformizer.
    pub fn t(&self) -> Laurent {
        self.element(vec![1], 1)
    }

    /// The generator `a` of the coefficients; zero over a prime field.
    pub fn generator(&self) -> Laurent {
        self.element(self.coefficients.reduced(&[0, 1]), 0)
    }

    fn element(&self, words: Vec<u64>, shift: i64) -> Laurent {
        Ball::new(
            self.clone(),
            self.truncate(words, self.digits - shift),
            shift,
        )
        .into()
    }

    /// How many words `digits` coefficients take.
    fn words(&self, digits: i64) -> usize {
        digits.max(0) as usize * self.coefficients.degree()
    }

    fn in_prime_field(&self, value: &Rational) -> Option<u64> {
        let prime = self.coefficients.prime();
        let magnitude = match (
            value.numerator().unsigned_abs() % prime,
            value.denominator() % prime,
        ) {
            (_, 0) => return None,
            (numerator, 1) => numerator,
            (numerator, denominator) => {
                (u128::from(numerator) * u128::from(self.coefficients.invert(&[denominator])[0])
                    % u128::from(prime)) as u64
            }
        };
        Some(if *value.numerator() < IBig::ZERO {
            (prime - magnitude) % prime
        } else {
            magnitude
        })
    }
}

impl fmt::Display for Fqt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "F{}((t))", self.coefficients.finite().order())
    }
}

impl Field for Fqt {
    type Element = Laurent;
    const ROUTINES: Routines<Laurent> = compiled::laurent::ROUTINES;

    fn rational(&self, value: &Rational) -> Option<Laurent> {
        Ball::from_rational(self, value).map(Laurent::from)
    }

    fn characteristic(&self) -> u64 {
        self.coefficients.prime()
    }

    fn symbols(&self) -> Vec<Symbol<Laurent>> {
        let generator = Symbol::algebraic("a", self.generator(), self.coefficients.modulus());
        [Symbol::transcendental("t", self.t())]
            .into_iter()
            .chain((self.coefficients.degree() > 1).then_some(generator))
            .collect()
    }

    fn series(&self, terms: &mut dyn Iterator<Item = (i64, &Rational)>) -> Option<Laurent> {
        let terms = terms
            .map(|(exponent, c)| Some((exponent, self.in_prime_field(c)?)))
            .collect::<Option<Vec<_>>>()?;
        let known = || terms.iter().filter(|(exponent, _)| *exponent < self.digits);
        let (low, high) = known().fold((self.digits, i64::MIN / 2), |(low, high), (e, _)| {
            (low.min(*e), high.max(*e))
        });
        let mut words = vec![0; self.words(high + 1 - low)];
        for (exponent, c) in known() {
            let sum = &mut words[self.words(exponent - low)];
            *sum = (*sum + c) % self.coefficients.prime();
        }
        Some(self.element(words, low))
    }

    fn packing(&self) -> Option<Packing> {
        Some(self.coefficients.packing(true))
    }
}

/// An integer is the coordinates of its coefficients in one list, with no trailing zero.
impl LocalField for Fqt {
    type Integer = Vec<u64>;
    type Residue = Vec<u64>;
    const VALUATION_ROUTINES: ValuationRoutines<Laurent> = compiled::laurent::VALUATION_ROUTINES;
    const RESIDUE_ROUTINES: ResidueRoutines<Laurent> = compiled::laurent::RESIDUE_ROUTINES;

    fn digits(&self) -> i64 {
        self.digits
    }

    fn at(&self, digits: i64) -> Self {
        Self {
            coefficients: self.coefficients.clone(),
            digits,
        }
    }

    fn same_field(&self, other: &Self) -> bool {
        self.coefficients == other.coefficients
    }

    fn describe_uniformizer(&self) -> (String, f64) {
        (
            "t".to_owned(),
            (self.coefficients.prime() as f64)
                .powi(self.coefficients.degree() as i32)
                .min(f64::MAX),
        )
    }

    fn split_rational(
        &self,
        value: &Rational,
        digits: impl Fn(i64) -> i64,
    ) -> Option<(i64, Vec<u64>)> {
        Some(match self.in_prime_field(value)? {
            0 => (EXACT, Vec::new()),
            constant => (0, self.truncate(vec![constant], digits(0))),
        })
    }

    fn truncate(&self, mut a: Vec<u64>, digits: i64) -> Vec<u64> {
        a.truncate(self.words(digits));
        trim_zeros(&mut a, |&word| word == 0);
        a
    }

    fn split(&self, mut a: Vec<u64>) -> Option<(i64, Vec<u64>)> {
        let valuation = (a.iter().position(|&word| word != 0)? / self.coefficients.degree()) as i64;
        a.drain(..self.words(valuation));
        Some((valuation, a))
    }

    fn add(&self, a: &Vec<u64>, b: &Vec<u64>, shift: i64, digits: i64) -> Vec<u64> {
        let mut sum = a.clone();
        let prime = self.coefficients.prime();
        sum.resize(a.len().max(self.words(shift) + b.len()), 0);
        for (x, y) in sum[self.words(shift)..].iter_mut().zip(b) {
            *x = (*x + y).min((*x + y).wrapping_sub(prime));
        }
        self.truncate(sum, digits)
    }

    fn neg(&self, a: &Vec<u64>, _: i64) -> Vec<u64> {
        a.iter()
            .map(|&word| {
                if word == 0 {
                    0
                } else {
                    self.coefficients.prime() - word
                }
            })
            .collect()
    }

    fn mul(&self, a: &Vec<u64>, b: &Vec<u64>, digits: i64) -> Vec<u64> {
        let terms = (a.len() + b.len())
            .div_ceil(self.coefficients.degree())
            .min(digits as usize)
            .max(1);
        let ring = self.coefficients.ring().series(terms);
        let [a, b] = [a, b].map(|words| ring.pack(&Digits::Series(Cow::Borrowed(words))));
        self.truncate(ring.mul(&a, &b).to_vec(), digits)
    }

    fn invert_residue(&self, unit: &Vec<u64>) -> Vec<u64> {
        self.lift(&self.coefficients.invert(unit))
    }

    fn reduce(&self, a: &Vec<u64>) -> Vec<u64> {
        self.coefficients.reduced(a)
    }

    fn lift(&self, residue: &Vec<u64>) -> Vec<u64> {
        self.truncate(self.coefficients.reduced(residue), 1)
    }

    fn roots(&self, polynomial: &[Vec<u64>]) -> Vec<Vec<u64>> {
        self.coefficients.roots(polynomial)
    }

    fn expansion(&self, a: &Vec<u64>) -> Vec<String> {
        a.chunks(self.coefficients.degree()).map(in_a).collect()
    }

    fn export<'a>(&self, a: &'a Vec<u64>) -> Option<Digits<'a>> {
        Some(Digits::Series(Cow::Borrowed(a)))
    }

    fn import(&self, digits: Digits<'_>) -> Vec<u64> {
        match digits {
            Digits::Series(words) => words.into_owned(),
            _ => unreachable!("a series is packed as its coefficients"),
        }
    }
}
