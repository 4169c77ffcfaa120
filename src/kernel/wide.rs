//! An element of several words.

use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use super::product::Words;

/// Words, lowest first, as many as their ring says. The algorithms copy elements far more often than
/// they change them, so a copy never allocates.
#[derive(Clone, Debug, PartialEq)]
pub enum Wide {
    Inline(u8, [u64; Wide::INLINE]),
    Shared(Arc<[u64]>),
}

impl Wide {
    pub const INLINE: usize = 7;

    #[inline]
    pub fn zeros(length: usize) -> Self {
        if length <= Self::INLINE {
            Self::Inline(length as u8, [0; Self::INLINE])
        } else {
            Self::Shared(std::iter::repeat_n(0, length).collect())
        }
    }
}

impl From<&[u64]> for Wide {
    fn from(words: &[u64]) -> Self {
        let mut wide = Self::zeros(words.len());
        wide.copy_from_slice(words);
        wide
    }
}

impl Deref for Wide {
    type Target = [u64];

    #[inline]
    fn deref(&self) -> &[u64] {
        match self {
            Self::Inline(length, words) => &words[..usize::from(*length).min(Self::INLINE)],
            Self::Shared(words) => words,
        }
    }
}

impl DerefMut for Wide {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u64] {
        match self {
            Self::Inline(length, words) => &mut words[..usize::from(*length).min(Self::INLINE)],
            Self::Shared(words) => Arc::make_mut(words),
        }
    }
}

impl Words for Wide {
    #[inline]
    fn words(&self) -> &[u64] {
        self
    }
}
