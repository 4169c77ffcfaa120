//! Gaussian integers of a known size, from their remainders modulo random primes.

use std::collections::HashSet;

use dashu_int::{IBig, UBig};

use super::reconstruction::{Fractions, Reconstruction};
use super::remainders::{Remainders, gaussian_parts};
use crate::error::Result;
use crate::field::Cx;
use crate::kernel::{Arithmetic, Residues, Word, share};
use crate::options::Options;
use crate::poly::FiniteField;
use crate::quotient::unlucky;
use crate::random::Rng;

/// A random prime is seldom unlucky, so this many in a row mean that the first one was.
const MOST_UNLUCKY_PRIMES: usize = 16;

/// So many primes at most are shared among the threads at once.
const BATCH: usize = 8;

/// Each prime adds at least so many bits to the modulus.
const BITS_OF_A_PRIME: usize = 50;

/// A number is held as its remainders, which do not fill their words, and then whole.
const COPIES: usize = 3;

pub type GaussianInteger = Cx<IBig>;

/// A map from the integers or the Gaussian integers onto a prime field.
pub struct PrimeImage {
    pub field: FiniteField<Word>,
    /// The image of i, or 0 if the numbers are real.
    i: u64,
}

impl PrimeImage {
    pub fn image(&self, x: &GaussianInteger) -> u64 {
        let ring = &self.field.ring;
        let re = ring.long_integer(&x.re);
        if x.im.is_zero() {
            return re;
        }
        ring.add(&re, &ring.mul(&self.i, &ring.long_integer(&x.im)))
    }

    /// The remainders of the numbers or, unless they are real, of their two parts in turn.
    fn parts(&self, images: &Images<'_>) -> Option<Vec<u64>> {
        let ring = &self.field.ring;
        let values = images(self)?;
        if self.i == 0 {
            return Some(values);
        }
        let conjugates = images(&Self {
            field: self.field.clone(),
            i: ring.neg(&self.i),
        })?;
        Some(gaussian_parts(ring, self.i, &values, &conjugates))
    }
}

/// The images of some numbers under a reduction, or `None` if its prime is unlucky for them.
pub type Images<'a> = dyn Fn(&PrimeImage) -> Option<Vec<u64>> + Sync + 'a;

/// Random primes, none twice. For numbers that are not real, they are those modulo which i exists.
pub struct Primes<'a> {
    rng: Rng,
    used: HashSet<u64>,
    is_real: bool,
    options: &'a Options,
}

impl<'a> Primes<'a> {
    pub fn new(seed: u64, is_real: bool, options: &'a Options) -> Self {
        Self {
            rng: Rng::with_seed(seed),
            used: HashSet::new(),
            is_real,
            options,
        }
    }

    fn next_reduction(&mut self) -> PrimeImage {
        loop {
            let (field, i) = FiniteField::for_gaussians(self.is_real, &mut self.rng);
            if self.used.insert(field.prime) {
                return PrimeImage { field, i };
            }
        }
    }

    /// The result of `work` for the first prime that gives one.
    pub fn first_lucky<T>(&mut self, work: impl Fn(&PrimeImage) -> Option<T>) -> Result<T> {
        let mut attempts = (0..MOST_UNLUCKY_PRIMES).map(|_| work(&self.next_reduction()));
        attempts.find_map(|result| result).ok_or_else(unlucky)
    }

    /// The rationals with these `images` in the prime fields, whose size is not known. More primes
    /// are taken until some appear, which one more prime confirms.
    pub fn rationals(&mut self, images: &Images<'_>) -> Result<Fractions> {
        let mut list = Reconstruction::default();
        let mut length = None;
        let mut misfits = 0;
        for done in 0.. {
            self.options.report("primes", done, None)?;
            let reduction = self.next_reduction();
            let ring = &reduction.field.ring;
            let fits = |found: &Vec<u64>| *length.get_or_insert(found.len()) == found.len();
            let Some(residues) = images(&reduction).filter(fits) else {
                misfits += 1;
                if misfits == MOST_UNLUCKY_PRIMES {
                    break;
                }
                continue;
            };
            if list.is_complete() {
                let fractions = std::mem::take(&mut list).into_fractions();
                if fractions.agree(ring, &residues) {
                    return Ok(fractions);
                }
            }
            list.push(ring, residues);
            list.advance(self.options)?;
            self.options
                .afford(list.bytes(), || "an exact result".into())?;
        }
        Err(unlucky())
    }

    /// The `count` numbers with these `images`, whose absolute values are below 2^`bits`.
    pub(super) fn reconstruct(
        &mut self,
        count: usize,
        bits: usize,
        images: &Images<'_>,
    ) -> Result<Vec<GaussianInteger>> {
        let parts = if self.is_real { 1 } else { 2 };
        let bytes =
            count as f64 * (size_of::<GaussianInteger>() + COPIES * parts * bits / 8) as f64;
        let what = || format!("an exact result of {count} numbers of {bits} bits");
        self.options.afford(bytes, what)?;

        // The modulus must exceed twice the bound, for the sign.
        let needed = (bits + 2).div_ceil(BITS_OF_A_PRIME);
        let mut known = Remainders::default();
        let mut unlucky_in_a_row = 0;
        while known.primes() < needed {
            self.options
                .report("primes", known.primes(), Some(needed))?;
            let length = BATCH.min(needed - known.primes());
            let batch: Vec<_> = (0..length).map(|_| self.next_reduction()).collect();
            let results = share(length, 1, |k| batch[k].parts(images));
            for (reduction, result) in batch.iter().zip(results) {
                match result {
                    Some(parts) => {
                        known.push(&reduction.field.ring, parts);
                        unlucky_in_a_row = 0;
                    }
                    None => unlucky_in_a_row += 1,
                }
            }
            if unlucky_in_a_row >= MOST_UNLUCKY_PRIMES {
                return Err(unlucky());
            }
        }
        let combined = known.combined();
        let part = |index| nearest_to_zero(combined.number(index), combined.modulus());
        Ok(share(count, BATCH, |k| Cx {
            re: part(parts * k),
            im: if parts == 1 {
                IBig::ZERO
            } else {
                part(2 * k + 1)
            },
        }))
    }
}

fn nearest_to_zero(remainder: UBig, modulus: &UBig) -> IBig {
    if remainder > modulus >> 1 {
        -IBig::from(modulus - remainder)
    } else {
        remainder.into()
    }
}
