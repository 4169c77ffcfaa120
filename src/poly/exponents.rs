//! The exponents of a monomial.

use std::hash::{Hash, Hasher};
use std::ops::{Deref, DerefMut};
use std::sync::Arc;

/// So many need no memory of their own.
const INLINE: usize = 12;

/// One for each variable. Copies of many share their memory until one is changed, so the million
/// terms of a thousand linear equations hold a thousand lists.
#[derive(Clone, Debug)]
pub enum Exponents {
    Inline(u8, [u32; INLINE]),
    Shared(Arc<[u32]>),
}

impl Exponents {
    pub fn zeros(count: usize) -> Self {
        std::iter::repeat_n(0, count).collect()
    }

    /// Drops the last variables, or adds some with the exponent 0.
    pub fn resize(&mut self, count: usize) {
        *self = (0..count)
            .map(|i| self.get(i).copied().unwrap_or(0))
            .collect();
    }

    pub fn push(&mut self, exponent: u32) {
        *self = self.iter().copied().chain([exponent]).collect();
    }
}

impl FromIterator<u32> for Exponents {
    #[inline]
    fn from_iter<I: IntoIterator<Item = u32>>(exponents: I) -> Self {
        let exponents = exponents.into_iter();
        if exponents.size_hint().1.is_none_or(|most| most > INLINE) {
            return Self::Shared(exponents.collect());
        }
        let mut inline = [0; INLINE];
        let mut count = 0;
        for (slot, exponent) in inline.iter_mut().zip(exponents) {
            *slot = exponent;
            count += 1;
        }
        Self::Inline(count, inline)
    }
}

impl From<&[u32]> for Exponents {
    fn from(exponents: &[u32]) -> Self {
        exponents.iter().copied().collect()
    }
}

impl Deref for Exponents {
    type Target = [u32];

    #[inline]
    fn deref(&self) -> &[u32] {
        match self {
            Self::Inline(count, exponents) => &exponents[..usize::from(*count).min(INLINE)],
            Self::Shared(exponents) => exponents,
        }
    }
}

impl DerefMut for Exponents {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u32] {
        match self {
            Self::Inline(count, exponents) => &mut exponents[..usize::from(*count).min(INLINE)],
            Self::Shared(exponents) => Arc::make_mut(exponents),
        }
    }
}

impl<'a> IntoIterator for &'a Exponents {
    type Item = &'a u32;
    type IntoIter = std::slice::Iter<'a, u32>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl PartialEq for Exponents {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl Eq for Exponents {}

impl Hash for Exponents {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        (**self).hash(state);
    }
}
