//! The choice of a packed ring. All but those of one or two words share one type, so that each
//! algorithm is not compiled for each.

use std::sync::Arc;

use super::ramified::RamifiedRing;
use super::simd::Simd;
use super::tower::Base;
use super::{Arithmetic, Limbs, Residues, Sign, Tower, View, ViewMut, Wide, Word};
use crate::field::{Digits, Packing, Ramification};

/// A packed ring whose elements take any number of words.
#[derive(Clone, Debug)]
pub enum WideRing {
    Integers(Limbs),
    OverWord(Tower<Word>),
    OverLimbs(Tower<Limbs>),
    RamifiedOverWord(Arc<RamifiedRing<Word>>),
    Ramified(Arc<RamifiedRing<WideRing>>),
}

impl WideRing {
    /// The integers of `packing` modulo π^`digits`.
    pub fn new(packing: &Packing, digits: i64) -> Self {
        let mut base = packing.clone();
        match base.ramified.pop() {
            Some(root) => Self::ramified(&base, &*root, digits),
            None => Self::unramified(packing, digits),
        }
    }

    /// The integers of `base` with a `root` π adjoined, modulo π^`digits`.
    pub fn ramified(base: &Packing, root: &dyn Ramification, digits: i64) -> Self {
        let base_digits = (digits as usize).div_ceil(root.degree()) as i64;
        let is_z_p = base.ramified.is_empty() && !base.series && base.modulus.len() == 2;
        if is_z_p && let Some(word) = Word::new(base.prime, base_digits, Simd::chosen()) {
            return Self::RamifiedOverWord(Arc::new(RamifiedRing::new(word, root, digits)));
        }
        let ring = RamifiedRing::new(Self::new(base, base_digits), root, digits);
        Self::Ramified(Arc::new(ring))
    }

    fn unramified(packing: &Packing, digits: i64) -> Self {
        let prime = packing.prime;
        let modulus = &packing.modulus;
        let simd = Simd::chosen();
        if packing.series {
            return Self::OverWord(
                Tower::extension(Word::field(prime), modulus).series(digits as usize),
            );
        } else if let Some(word) = Word::new(prime, digits, simd) {
            return Self::OverWord(Tower::extension(word, modulus));
        }
        let limbs = Limbs::new(prime, digits, simd).expect("wide elements hold any modulus");
        if modulus.len() > 2 {
            Self::OverLimbs(Tower::extension(limbs, modulus))
        } else {
            Self::Integers(limbs)
        }
    }
}

/// Evaluates `$body` with `$ring` bound to the narrowest ring for the integers of `$field` modulo
/// π^`$digits`.
macro_rules! with_packed {
    ($F:ty, $field:expr, $digits:expr, |$ring:ident| $body:expr) => {{
        use $crate::kernel::{Limbs, Pair, Simd, WideRing, Word};
        let packing = $crate::field::Field::packing($field).expect("a packed field has a packing");
        let digits = i64::max($digits, 1);
        if const { <$F as $crate::field::FinitePrecisionField>::PADIC }
            && let Some($ring) = Word::new(packing.prime, digits, Simd::chosen())
        {
            $body
        } else if const { <$F as $crate::field::FinitePrecisionField>::PADIC }
            && let Some($ring) = Limbs::<Pair>::new(packing.prime, digits, Simd::chosen())
        {
            $body
        } else {
            let $ring = WideRing::new(&packing, digits);
            $body
        }
    }};
}
pub(crate) use with_packed;

macro_rules! delegate {
    ($(fn $name:ident($($argument:ident: $type:ty),*) $(-> $output:ty)?;)*) => {$(
        #[inline(never)]
        fn $name(&self, $($argument: $type),*) $(-> $output)? {
            match self {
                Self::Integers(ring) => ring.$name($($argument),*),
                Self::OverWord(ring) => ring.$name($($argument),*),
                Self::OverLimbs(ring) => ring.$name($($argument),*),
                Self::RamifiedOverWord(ring) => ring.$name($($argument),*),
                Self::Ramified(ring) => ring.$name($($argument),*),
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
        fn add_signed(a: &Wide, sign: Sign, b: &Wide) -> Wide;
        fn scale(xs: &mut [Wide], factor: &Wide);
        fn axpy(y: &mut [Wide], a: &Wide, x: &[Wide]);
        fn dot(x: &[Wide], y: &[Wide]) -> Wide;
        fn convolve(f: &[Wide], g: &[Wide]) -> Vec<Wide>;
        fn long_polynomial() -> usize;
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

impl Base for WideRing {
    delegate! {
        fn prime() -> u64;
    }

    fn width(&self) -> usize {
        self.zero().len()
    }

    fn read(&self, words: &[u64]) -> Wide {
        words.into()
    }

    fn write(&self, a: &Wide, words: &mut [u64]) {
        words.copy_from_slice(a);
    }
}
