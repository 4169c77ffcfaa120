//! Gaussian integers of a known size, from their remainders modulo random primes.

use std::collections::HashSet;

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use crate::error::Result;
use crate::field::Cx;
use crate::kernel::{Arithmetic, Residues, Word, share};
use crate::options::Options;
use crate::poly::FiniteField;
use crate::quotient::unlucky;
use crate::random::Rng;
use crate::shadow::random_prime;

/// A random prime is seldom unlucky, so this many in a row mean that the first one was.
const MOST_UNLUCKY_PRIMES: usize = 16;

/// So many primes at most are shared among the threads at once.
const BATCH: usize = 8;

/// Each prime adds at least so many bits to the modulus.
const BITS_OF_A_PRIME: usize = 50;

pub type GaussianInteger = Cx<IBig>;

/// A map from the integers or the Gaussian integers onto a prime field.
pub struct Reduction {
    pub field: FiniteField<Word>,
    /// The image of i, or 0 if the numbers are real.
    i: u64,
}

impl Reduction {
    pub fn image(&self, x: &GaussianInteger) -> u64 {
        let ring = &self.field.ring;
        let re = ring.long_integer(&x.re);
        if x.im.is_zero() {
            return re;
        }
        ring.add(&re, &ring.mul(&self.i, &ring.long_integer(&x.im)))
    }

    /// The remainders of the real and the imaginary part of each number.
    fn parts(&self, images: &Images<'_>) -> Option<Vec<[u64; 2]>> {
        let ring = &self.field.ring;
        let values = images(self)?;
        if self.i == 0 {
            return Some(values.into_iter().map(|re| [re, 0]).collect());
        }
        let conjugates = images(&Self {
            field: self.field.clone(),
            i: ring.neg(&self.i),
        })?;
        let half = ring.invert(&2);
        let over_two_i = ring.div(&half, &self.i);
        let mut parts = Vec::with_capacity(values.len());
        for (z, conjugate) in values.iter().zip(&conjugates) {
            let re = ring.mul(&ring.add(z, conjugate), &half);
            let im = ring.mul(&ring.sub(z, conjugate), &over_two_i);
            parts.push([re, im]);
        }
        Some(parts)
    }
}

/// The images of some numbers under a reduction, or `None` if its prime is unlucky for them.
pub type Images<'a> = dyn Fn(&Reduction) -> Option<Vec<u64>> + Sync + 'a;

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

    fn next_reduction(&mut self) -> Reduction {
        loop {
            let prime = random_prime(&mut self.rng);
            if (self.is_real || prime % 4 == 1) && self.used.insert(prime) {
                let field = FiniteField::of_prime(prime);
                let i = if self.is_real {
                    0
                } else {
                    root_of_minus_one(&field)
                };
                return Reduction { field, i };
            }
        }
    }

    /// The result of `work` for the first prime that gives one.
    pub(super) fn first_lucky<T>(&mut self, work: impl Fn(&Reduction) -> Option<T>) -> Result<T> {
        let mut attempts = (0..MOST_UNLUCKY_PRIMES).map(|_| work(&self.next_reduction()));
        attempts.find_map(|result| result).ok_or_else(unlucky)
    }

    /// The `count` numbers with these `images`, whose absolute values are below 2^`bits`.
    pub(super) fn reconstruct(
        &mut self,
        count: usize,
        bits: usize,
        images: &Images<'_>,
    ) -> Result<Vec<GaussianInteger>> {
        let parts = if self.is_real { 1 } else { 2 };
        let bytes = count as f64 * (size_of::<GaussianInteger>() + parts * bits / 8) as f64;
        let what = || format!("an exact result of {count} numbers of {bits} bits");
        self.options.afford(bytes, what)?;

        // The modulus must exceed twice the bound, for the sign.
        let needed = bits + 2;
        let mut known = Remainders {
            values: vec![[UBig::ZERO; 2]; count],
            modulus: UBig::ONE,
        };
        let mut unlucky_in_a_row = 0;
        while known.modulus.bit_len() < needed {
            let done = known.modulus.bit_len();
            self.options.report("exact bits", done, Some(needed))?;
            let length = BATCH.min((needed - done).div_ceil(BITS_OF_A_PRIME));
            let batch: Vec<_> = (0..length).map(|_| self.next_reduction()).collect();
            let results = share(length, 1, |k| batch[k].parts(images));
            for (reduction, result) in batch.iter().zip(results) {
                match result {
                    Some(parts) => {
                        known.include(&reduction.field, &parts);
                        unlucky_in_a_row = 0;
                    }
                    None => unlucky_in_a_row += 1,
                }
            }
            if unlucky_in_a_row >= MOST_UNLUCKY_PRIMES {
                return Err(unlucky());
            }
        }
        Ok(known.nearest_to_zero())
    }
}

/// For a prime that is 1 modulo 4. Every number that is no square gives one.
fn root_of_minus_one(field: &FiniteField<Word>) -> u64 {
    let ring = &field.ring;
    let mut base = 2;
    loop {
        let root = ring.power(&base, field.prime / 4);
        if ring.mul(&root, &root) == field.prime - 1 {
            return root;
        }
        base += 1;
    }
}

/// The real and imaginary parts of some numbers, modulo a product of primes.
struct Remainders {
    values: Vec<[UBig; 2]>,
    modulus: UBig,
}

impl Remainders {
    /// Garner's step, for one more prime.
    fn include(&mut self, field: &FiniteField<Word>, parts: &[[u64; 2]]) {
        let ring = &field.ring;
        let inverse = ring.invert(&ring.reduce(&self.modulus));
        let values = self.values.as_flattened_mut();
        for (value, remainder) in values.iter_mut().zip(parts.as_flattened()) {
            let lacking = ring.sub(remainder, &ring.reduce(value));
            *value += &self.modulus * ring.mul(&lacking, &inverse);
        }
        self.modulus *= field.prime;
    }

    fn nearest_to_zero(self) -> Vec<GaussianInteger> {
        let half = &self.modulus >> 1;
        let mut numbers = Vec::with_capacity(self.values.len());
        for parts in self.values {
            let [re, im] = parts.map(|part| {
                if part > half {
                    -IBig::from(&self.modulus - part)
                } else {
                    part.into()
                }
            });
            numbers.push(Cx { re, im });
        }
        numbers
    }
}
