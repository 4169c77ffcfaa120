//! The choice of a packed ring. All that are wider than a word share one type, so that each
//! algorithm is compiled twice, not once for each.

use super::simd::Simd;
use super::{Arithmetic, Limbs, Residues, Sign, Tower, View, ViewMut, Wide, Word};
use crate::field::{Digits, Packing};

/// A packed ring of either width.
#[derive(Clone, Debug)]
#[expect(clippy::large_enum_variant, reason = "one is made for a whole algorithm")]
pub enum Packed {
    Word(Word),
    Wide(WideRing),
}

/// A packed ring whose elements take several words.
#[derive(Clone, Debug)]
pub enum WideRing {
    Integers(Limbs),
    OverWord(Tower<Word>),
    OverLimbs(Tower<Limbs>),
}

impl Packed {
    /// The integers of `packing` modulo π^`digits`.
    pub fn new(packing: &Packing, digits: i64) -> Self {
        let (prime, modulus, simd) = (packing.prime, &packing.modulus, Simd::chosen());
        if packing.series {
            let series = Tower::extension(Word::field(prime), modulus).series(digits as usize);
            return Self::Wide(WideRing::OverWord(series));
        }
        match (Word::new(prime, digits, simd), modulus.len() > 2) {
            (Some(word), false) => Self::Word(word),
            (Some(word), true) => Self::Wide(WideRing::OverWord(Tower::extension(word, modulus))),
            (None, false) => Self::Wide(WideRing::Integers(Limbs::new(prime, digits, simd))),
            (None, true) => Self::Wide(WideRing::OverLimbs(Tower::extension(Limbs::new(prime, digits, simd), modulus))),
        }
    }
}

/// Evaluates `$body` with `$ring` bound to the ring in a [`Packed`].
macro_rules! with_packed {
    ($packed:expr, |$ring:ident| $body:expr) => {
        match $packed {
            $crate::kernel::Packed::Word($ring) => $body,
            $crate::kernel::Packed::Wide($ring) => $body,
        }
    };
}
pub(crate) use with_packed;

macro_rules! delegate {
    ($(fn $name:ident($($argument:ident: $type:ty),*) $(-> $output:ty)?;)*) => {$(
        #[inline]
        fn $name(&self, $($argument: $type),*) $(-> $output)? {
            match self {
                Self::Integers(ring) => ring.$name($($argument),*),
                Self::OverWord(ring) => ring.$name($($argument),*),
                Self::OverLimbs(ring) => ring.$name($($argument),*),
            }
        }
    )*};
}

impl Arithmetic for WideRing {
    type Elem = Wide;

    delegate! {
        fn zero() -> Wide;
        fn integer(value: i64) -> Wide;
        fn add(a: &Wide, b: &Wide) -> Wide;
        fn sub(a: &Wide, b: &Wide) -> Wide;
        fn mul(a: &Wide, b: &Wide) -> Wide;
        fn divide(xs: &mut [Wide], divisor: &Wide);
        fn is_zero(a: &Wide) -> bool;
        fn size(a: &Wide) -> f64;
        fn bytes() -> usize;
        fn modulus_digits() -> Option<i64>;
        fn axpy(y: &mut [Wide], a: &Wide, x: &[Wide]);
        fn dot(x: &[Wide], y: &[Wide]) -> Wide;
        fn product(c: ViewMut<'_, Wide>, sign: Sign, a: View<'_, Wide>, b: View<'_, Wide>);
    }
}

impl Residues for WideRing {
    delegate! {
        fn digits() -> i64;
        fn split(a: &Wide) -> Option<(i64, Wide)>;
        fn shift(a: &Wide, exponent: i64) -> Wide;
        fn invert(unit: &Wide) -> Wide;
        fn pack(digits: &Digits<'_>) -> Wide;
        fn unpack(a: &Wide) -> Digits<'static>;
    }
}
