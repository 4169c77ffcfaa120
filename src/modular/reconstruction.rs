//! Rationals from their residues modulo many primes: Chinese remainders, then Euclid's algorithm.

use dashu_base::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::remainders::Remainders;
use crate::error::Result;
use crate::field::Rational;
use crate::kernel::{Arithmetic, Residues, Word};
use crate::options::Options;

/// A fraction is believed once it is so many bits shorter than the modulus, as about one residue in
/// 2³² is by chance.
const MARGIN: usize = 32;

/// The leading bits that Lehmer's steps look at. They find no quotient of [`MARGIN`] bits, and so
/// never step over the fraction.
const LEADING_BITS: usize = 62;

/// After a failure the next attempt waits for one more prime in so many.
const PRIMES_PER_NEW_PRIME: usize = 10;

/// The bytes for each residue: itself, and its share of the numerator and of a copy of that.
const BYTES_PER_RESIDUE: f64 = 24.0;

/// Rationals over one denominator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fractions<N = IBig> {
    pub numerators: Vec<N>,
    pub denominator: UBig,
}

impl Fractions {
    /// From short fractions with these `residues`. Once the denominator of the first few has been
    /// found, the others are mostly integers times it.
    pub fn with_residues(residues: &[UBig], modulus: &UBig) -> Option<Self> {
        let mut denominator = UBig::ONE;
        let mut found = Vec::with_capacity(residues.len());
        for residue in residues {
            let fraction = short_fraction(residue * &denominator % modulus, modulus)?;
            denominator *= &fraction.denominator;
            found.push(fraction);
        }
        Some(Self::of_successive(found))
    }

    /// Each of the fractions that were `found` is a rational times all the denominators before it.
    fn of_successive(found: Vec<ShortFraction>) -> Self {
        let mut numerators = Vec::with_capacity(found.len());
        let mut denominator = UBig::ONE;
        for fraction in found.into_iter().rev() {
            numerators.push(fraction.numerator * &denominator);
            denominator *= fraction.denominator;
        }
        numerators.reverse();
        Self {
            numerators,
            denominator,
        }
    }

    /// Each in lowest terms.
    pub fn into_rationals(self) -> Vec<Rational> {
        let fraction = |numerator| Rational::from_parts(numerator, self.denominator.clone());
        self.numerators.into_iter().map(fraction).collect()
    }

    /// Whether these are their `residues` in a prime field.
    pub fn agree(&self, ring: &Word, residues: &[u64]) -> bool {
        let denominator = ring.reduce(&self.denominator);
        let mut pairs = self.numerators.iter().zip(residues);
        self.numerators.len() == residues.len()
            && pairs.all(|(n, residue)| ring.long_integer(n) == ring.mul(residue, &denominator))
    }
}

/// A list of rationals that is being found from its residues.
///
/// Each is first multiplied by the denominators of those before it, so most are then integers,
/// which take half the primes and no gcd. It pays to put the shortest first.
#[derive(Default)]
pub struct Reconstruction {
    remainders: Remainders,
    /// The start of the list: each rational times all the denominators before it.
    found: Vec<ShortFraction>,
    /// How many primes the next attempt waits for.
    due: usize,
}

struct ShortFraction {
    numerator: IBig,
    denominator: UBig,
}

impl Reconstruction {
    /// Whether the whole list has been found.
    pub fn is_complete(&self) -> bool {
        self.remainders.primes() > 0 && self.remainders.count() == self.found.len()
    }

    /// About the memory that it takes, with its result.
    pub fn bytes(&self) -> f64 {
        BYTES_PER_RESIDUE * (self.remainders.count() * self.remainders.primes()) as f64
    }

    /// Adds the residues of the whole list modulo one more prime, which it does not have yet.
    pub fn push(&mut self, ring: &Word, residues: Vec<u64>) {
        self.remainders.push(ring, residues);
    }

    /// Goes as far in the list as the primes allow. It may be called after each prime: it works
    /// only when there are enough new ones.
    pub fn advance(&mut self, options: &Options) -> Result<()> {
        let length = self.remainders.count();
        let primes = self.remainders.primes();
        if self.found.len() == length || primes < self.due {
            return Ok(());
        }
        self.due = primes + primes / PRIMES_PER_NEW_PRIME;

        let mut numbers = self.remainders.combined();
        let denominator: UBig = self.found.iter().map(|found| &found.denominator).product();
        numbers.scale(&denominator);
        for index in self.found.len()..length {
            options.report("rational numbers", index, Some(length))?;
            let Some(fraction) = short_fraction(numbers.number(index), numbers.modulus()) else {
                break;
            };
            numbers.scale(&fraction.denominator);
            self.found.push(fraction);
        }
        Ok(())
    }

    /// The rationals so far, over their least common denominator. They are only probable, until
    /// they [agree](Fractions::agree) with a prime that had no part in them.
    pub fn into_fractions(self) -> Fractions {
        Fractions::of_successive(self.found)
    }
}

/// A fraction with this residue that is much shorter than the modulus. It stands before a large
/// quotient of Euclid's algorithm, so its two parts need not be equally long (Monagan, *Maximal
/// quotient rational reconstruction*).
fn short_fraction(residue: UBig, modulus: &UBig) -> Option<ShortFraction> {
    if residue.is_zero() {
        return Some(ShortFraction {
            numerator: IBig::ZERO,
            denominator: UBig::ONE,
        });
    }
    // Each remainder is its weight times the residue.
    let mut remainders = [IBig::from(modulus.clone()), IBig::from(residue)];
    let mut weights = [IBig::ZERO, IBig::ONE];
    while remainders[0].bit_len() <= remainders[1].bit_len() + MARGIN {
        if let Some(steps) = lehmer_steps(&remainders) {
            remainders = transformed(steps, &remainders);
            weights = transformed(steps, &weights);
        } else {
            let (quotient, remainder) = (&remainders[0]).div_rem(&remainders[1]);
            remainders[0] = remainder;
            remainders.swap(0, 1);
            weights[0] -= quotient * &weights[1];
            weights.swap(0, 1);
        }
        if remainders[1].is_zero() {
            return None;
        }
    }
    let [_, remainder] = remainders;
    let [_, weight] = weights;
    Some(ShortFraction {
        numerator: remainder * weight.signum(),
        denominator: weight.unsigned_abs(),
    })
}

/// The matrix of those steps of Euclid's algorithm that the leading bits decide, if there are any.
fn lehmer_steps(remainders: &[IBig; 2]) -> Option<[[i64; 2]; 2]> {
    let shift = remainders[0].bit_len().saturating_sub(LEADING_BITS);
    let mut x = i64::try_from(&remainders[0] >> shift).ok()?;
    let mut y = i64::try_from(&remainders[1] >> shift).ok()?;
    let mut steps = [[1, 0], [0, 1]];
    loop {
        let [[a, b], [c, d]] = steps;
        if y + c <= 0 || y + d <= 0 {
            break;
        }
        // The true quotient lies between these two.
        let quotient = (x + a) / (y + c);
        if quotient != (x + b) / (y + d) {
            break;
        }
        steps = [[c, d], [a - quotient * c, b - quotient * d]];
        x -= quotient * y;
        std::mem::swap(&mut x, &mut y);
    }
    (steps[0][1] != 0).then_some(steps)
}

fn transformed(matrix: [[i64; 2]; 2], [x, y]: &[IBig; 2]) -> [IBig; 2] {
    matrix.map(|[a, b]| x * a + y * b)
}
