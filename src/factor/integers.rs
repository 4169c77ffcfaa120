//! The integers of Q_q or of F_q((t)) modulo a power of π, with their residue field.

use std::borrow::Cow;

use dashu_int::UBig;

use super::berlekamp::{Powers, factors, factors_over_prime_field};
use crate::error::Result;
use crate::field::Digits;
use crate::kernel::{Arithmetic, Mat, NEGLIGIBLE, Residues, Tower, Wide, WideRing, Word};
use crate::linalg::{Pivoting, WorkingQr};
use crate::options::Options;
use crate::poly::{Dense, FiniteField};
use crate::scalars::GaloisField;

/// An element of the residue field: its coordinates on 1, a, a², ….
pub type Residue = Wide;

/// The coefficients of a polynomial over [`Integers`], constant term first.
pub type Poly = Vec<Wide>;

#[derive(Clone, Debug)]
pub struct Integers {
    pub ring: WideRing,
    pub residues: GaloisField,
    /// 0 for Q_q, and p for F_q((t)).
    pub characteristic: u64,
}

impl Integers {
    pub fn new(residues: GaloisField, characteristic: u64, digits: i64) -> Self {
        Self {
            ring: WideRing::new(&residues.packing(characteristic > 0), digits.max(1)),
            residues,
            characteristic,
        }
    }

    pub fn digits(&self) -> i64 {
        self.ring.digits()
    }

    /// The same integers modulo π^`digits`.
    pub fn at(&self, digits: i64) -> Self {
        Self::new(self.residues.clone(), self.characteristic, digits)
    }

    /// The integers of the same kind and digits that have other `residues`.
    pub fn with_residues(&self, residues: &GaloisField) -> Self {
        Self::new(residues.clone(), self.characteristic, self.digits())
    }

    /// Z_p or F_p\[\[t\]\], over which 1, a, a², … are a basis.
    pub fn prime_ring(&self) -> Self {
        self.with_residues(&GaloisField::of_irreducible(self.residues.prime(), &[0, 1]))
    }

    pub fn polynomials(&self) -> Dense<'_, WideRing> {
        Dense(&self.ring)
    }

    pub fn residue_ring(&self) -> &Tower<Word> {
        &self.residues.finite().ring
    }

    /// Elements of the same integers at another precision: truncated, or lifted by zeros.
    pub fn take(&self, source: &Self, xs: &[Wide]) -> Vec<Wide> {
        converted(&source.ring, &self.ring, xs)
    }

    fn pack(&self, digits: Digits<'_>) -> Wide {
        self.ring.pack(&digits.simplest())
    }

    /// The digits in the form that every field takes.
    pub fn unpack(&self, x: &Wide) -> Digits<'static> {
        self.ring.unpack(x).simplest()
    }

    /// The class modulo π.
    pub fn reduce(&self, x: &Wide) -> Residue {
        match self.ring.unpack(x) {
            Digits::Series(words) => words[..self.residues.degree()].into(),
            digits => self.residue_ring().pack(&digits),
        }
    }

    pub fn lift(&self, residue: &Residue) -> Wide {
        self.pack(match self.characteristic {
            0 => Digits::Coordinates(residue.iter().map(|&c| UBig::from(c)).collect()),
            _ => Digits::Series(Cow::Borrowed(residue)),
        })
    }

    pub fn lift_all(&self, residues: &[Residue]) -> Vec<Wide> {
        residues.iter().map(|residue| self.lift(residue)).collect()
    }

    /// The coordinates of each element as a column, in the `prime_ring`.
    pub fn coordinates(&self, prime_ring: &Self, xs: &[Wide]) -> Mat<Wide> {
        let degree = self.residues.degree();
        let mut columns = Mat::with_rows(degree);
        for x in xs {
            let digits = self.ring.unpack(x);
            let coordinate = |i: usize| {
                prime_ring.pack(match &digits {
                    Digits::Coordinates(list) => Digits::Integer(Cow::Borrowed(&list[i])),
                    Digits::Series(words) => {
                        Digits::Series(words[i..].iter().step_by(degree).copied().collect())
                    }
                    integer => integer.clone(),
                })
            };
            columns.push_col(&(0..degree).map(coordinate).collect::<Vec<_>>());
        }
        columns
    }

    /// The inverse of [`coordinates`](Self::coordinates).
    pub fn elements(&self, prime_ring: &Self, columns: &Mat<Wide>) -> Vec<Wide> {
        let degree = self.residues.degree();
        let mut elements = Vec::new();
        for column in columns.data.chunks(degree) {
            let mut integers = Vec::new();
            let mut series = Vec::new();
            for (i, coordinate) in column.iter().enumerate() {
                match prime_ring.unpack(coordinate) {
                    Digits::Series(words) => {
                        series.resize(words.len() * degree, 0);
                        for (term, &word) in words.iter().enumerate() {
                            series[term * degree + i] = word;
                        }
                    }
                    Digits::Integer(integer) => integers.push(integer.into_owned()),
                    _ => unreachable!("the prime ring has one coordinate"),
                }
            }
            elements.push(self.pack(match self.characteristic {
                0 => Digits::Coordinates(integers.into()),
                _ => Digits::Series(series.into()),
            }));
        }
        elements
    }

    /// The inverse of `f`/`factor` modulo `factor`, over the residue field.
    pub fn cofactor_inverse(&self, f: &[Residue], factor: &[Residue]) -> Vec<Residue> {
        fn over<A: Residues>(field: &FiniteField<A>, f: &[A::Elem], g: &[A::Elem]) -> Vec<A::Elem> {
            field.inverse_modulo(&Dense(&field.ring).div_rem(f.to_vec(), g).0, g)
        }
        if self.residues.degree() > 1 {
            return over(self.residues.finite(), f, factor);
        }
        let prime_field = FiniteField::of_prime(self.residues.prime());
        from_words(&over(&prime_field, &to_words(f), &to_words(factor)))
    }

    /// The irreducible factors of a polynomial over the residue field.
    pub fn residual_factors(&self, f: &[Residue], options: &Options) -> Result<Powers<Residue>> {
        if self.residues.degree() > 1 {
            return factors(self.residues.finite(), f, options);
        }
        let prime_field = FiniteField::of_prime(self.residues.prime());
        let factors = factors_over_prime_field(&prime_field, &to_words(f), options)?.into_iter();
        Ok(factors.map(|(g, count)| (from_words(&g), count)).collect())
    }
}

/// [`Integers::take`], for any two rings that hold the same integers.
pub fn converted<A: Residues, B: Residues>(source: &A, target: &B, xs: &[A::Elem]) -> Vec<B::Elem> {
    let convert = |x| target.pack(&source.unpack(x).simplest());
    xs.iter().map(convert).collect()
}

/// Each element times π^`exponent`. A negative exponent must divide exactly.
pub fn shifted<A: Residues>(ring: &A, xs: &[A::Elem], exponent: i64) -> Vec<A::Elem> {
    xs.iter().map(|x| ring.shift(x, exponent)).collect()
}

/// F_p is far quicker in single words.
fn to_words(f: &[Residue]) -> Vec<u64> {
    f.iter().map(|c| c[0]).collect()
}

pub fn from_words(f: &[u64]) -> Vec<Residue> {
    f.chunks(1).map(Residue::from).collect()
}

/// The X with A·X = B, which is known to be integral, unless the columns of A are dependent.
pub fn solve<A: Arithmetic>(ring: &A, a: Mat<A::Elem>, b: Mat<A::Elem>) -> Option<Mat<A::Elem>> {
    let columns = a.cols;
    let factors = WorkingQr::up_to_rank(ring, a, Pivoting::Largest, NEGLIGIBLE);
    (factors.rank == columns).then(|| factors.solve(ring, b))
}

/// The precisions that Newton's iteration passes through, from 2 up to `digits`.
pub fn doublings(digits: i64) -> Vec<i64> {
    let halves = std::iter::successors(Some(digits), |digits| Some((digits + 1) / 2));
    let mut steps: Vec<_> = halves.take_while(|&digits| digits > 1).collect();
    steps.reverse();
    steps
}
