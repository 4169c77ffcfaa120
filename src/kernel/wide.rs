//! Elements of several words.

use std::fmt::Debug;
use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use dashu_int::UBig;

/// An integer as words, lowest first, as many as its ring says.
pub trait Words: Clone + Debug + Send + Sync + 'static {
    /// The most words that it holds.
    const CAPACITY: usize;

    fn zeros(length: usize) -> Self;
    fn words(&self) -> &[u64];
    fn words_mut(&mut self) -> &mut [u64];
}

impl Words for u64 {
    const CAPACITY: usize = 1;

    fn zeros(_: usize) -> Self {
        0
    }

    #[inline(always)]
    fn words(&self) -> &[u64] {
        std::slice::from_ref(self)
    }

    fn words_mut(&mut self) -> &mut [u64] {
        std::slice::from_mut(self)
    }
}

/// Two words, in a quarter of the memory of a [`Wide`].
pub type Pair = [u64; 2];

impl Words for Pair {
    const CAPACITY: usize = 2;

    #[inline(always)]
    fn zeros(_: usize) -> Self {
        [0; 2]
    }

    #[inline(always)]
    fn words(&self) -> &[u64] {
        self
    }

    #[inline(always)]
    fn words_mut(&mut self) -> &mut [u64] {
        self
    }
}

/// Any number of words. The algorithms copy elements far more often than they change them, so a
/// copy never allocates.
#[derive(Clone, Debug, PartialEq)]
pub enum Wide {
    Inline(u8, [u64; Wide::INLINE]),
    Shared(Arc<[u64]>),
}

impl Wide {
    pub const INLINE: usize = 7;
}

impl Words for Wide {
    const CAPACITY: usize = usize::MAX;

    #[inline]
    fn zeros(length: usize) -> Self {
        if length <= Self::INLINE {
            Self::Inline(length as u8, [0; Self::INLINE])
        } else {
            Self::Shared(std::iter::repeat_n(0, length).collect())
        }
    }

    #[inline(always)]
    fn words(&self) -> &[u64] {
        match self {
            Self::Inline(length, words) => &words[..usize::from(*length).min(Self::INLINE)],
            Self::Shared(words) => words,
        }
    }

    #[inline(always)]
    fn words_mut(&mut self) -> &mut [u64] {
        match self {
            Self::Inline(length, words) => &mut words[..usize::from(*length).min(Self::INLINE)],
            Self::Shared(words) => Arc::make_mut(words),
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
        self.words()
    }
}

impl DerefMut for Wide {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u64] {
        self.words_mut()
    }
}

/// Runs `work` on so many words that start as zero, which are on the stack if they are few.
#[inline(always)]
pub fn with_zeros<W: Copy + Default, T>(length: usize, work: impl FnOnce(&mut [W]) -> T) -> T {
    let mut few = [W::default(); 2 * Wide::INLINE + 1];
    let mut many = Vec::new();
    if length > few.len() {
        many = vec![W::default(); length];
    }
    work(few.get_mut(..length).unwrap_or(&mut many))
}

#[inline]
pub fn bit_length(words: &[u64]) -> usize {
    match words.iter().rposition(|&word| word != 0) {
        Some(last) => 64 * (last + 1) - words[last].leading_zeros() as usize,
        None => 0,
    }
}

/// The lowest `length` words. dashu's are narrower on some CPUs, so neither conversion assumes
/// their width.
#[inline]
pub fn to_words<E: Words>(value: &UBig, length: usize) -> E {
    let mut words = E::zeros(length);
    let bits = dashu_int::Word::BITS as usize;
    for (slot, pieces) in words
        .words_mut()
        .iter_mut()
        .zip(value.as_words().chunks(64 / bits))
    {
        *slot = pieces
            .iter()
            .rfold(0, |word, &piece| word << bits | u128::from(piece)) as u64;
    }
    words
}

#[inline]
pub fn to_integer(words: &[u64]) -> UBig {
    let bits = dashu_int::Word::BITS as usize;
    let piece = |i: usize| (u128::from(words[i * bits / 64]) >> (i * bits % 64)) as dashu_int::Word;
    match *words {
        [low, high] => (u128::from(high) << 64 | u128::from(low)).into(),
        _ => with_zeros(words.len() * 64 / bits, |pieces| {
            for (i, slot) in pieces.iter_mut().enumerate() {
                *slot = piece(i);
            }
            UBig::from_words(pieces)
        }),
    }
}
