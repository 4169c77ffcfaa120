//! The work that expanding a text may take, counted in products of two small terms.

use dashu_base::BitTest;

use crate::error::{ErrorKind, Result};
use crate::field::Rational;
use crate::limits;

/// What each byte of a text adds, so that a long one that is expanded already always fits.
const WORK_PER_BYTE: usize = 4;

// How many cheaper steps take about as long as one product of terms.
const TERMS_MOVED: usize = 8;
const NAMES_COPIED: usize = 3;
const WORDS_COPIED: usize = 8;
const WORDS_MULTIPLIED: usize = 4000;

/// What is left of [`limits::EXPANSION`].
#[derive(Clone, Debug)]
pub struct Budget(usize);

impl Budget {
    /// Enough only for what costs nothing.
    pub const NONE: Self = Self(0);

    pub fn for_text(bytes: usize) -> Self {
        Self(limits::EXPANSION + WORK_PER_BYTE * bytes)
    }

    pub fn at_most(work: usize) -> Self {
        Self(work.min(limits::EXPANSION))
    }

    /// However long the text, no single step may take more than the limit.
    pub fn spend(&mut self, work: usize) -> Result<()> {
        if work > self.0.min(limits::EXPANSION) {
            return ErrorKind::Limit.refuse(
                "expanding the products and powers takes too much work; give the expanded form, \
                 or a smaller one",
            );
        }
        self.0 -= work;
        Ok(())
    }

    /// Pays for moving or negating so many terms.
    pub(super) fn spend_on_pass(&mut self, terms: usize) -> Result<()> {
        self.spend(terms / TERMS_MOVED)
    }

    /// Pays for making a monomial in so many names.
    pub(super) fn spend_on_monomial(&mut self, names: usize) -> Result<()> {
        self.spend(names / NAMES_COPIED)
    }

    /// Pays for making a number of so many bits.
    pub fn spend_bits(&mut self, bits: usize) -> Result<()> {
        let words = bits / 64;
        self.spend(words / WORDS_COPIED + words.saturating_mul(words) / WORDS_MULTIPLIED)
    }
}

/// The bits of the numerator and the denominator together.
pub fn bits(value: &Rational) -> usize {
    value.numerator().bit_len() + value.denominator().bit_len()
}
