//! The loops that have a version for each instruction set, and the choice among them.

#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod ifma;
mod portable;

use std::sync::LazyLock;

use super::arrays::tabulate;

/// One digit of each of `N` numbers, aligned so that no vector straddles two lines of the cache.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Lanes<const N: usize>(pub [u64; N]);

impl<const N: usize> Lanes<N> {
    pub const ZERO: Self = Self([0; N]);

    /// Combines each lane with that of `other`, eight at a time so that each step is one vector
    /// instruction.
    #[inline(always)]
    pub fn update(&mut self, other: &Self, combine: impl Fn(u64, u64) -> u64) {
        for (own, other) in self
            .0
            .as_chunks_mut::<8>()
            .0
            .iter_mut()
            .zip(other.0.as_chunks::<8>().0)
        {
            *own = tabulate(|i| combine(own[i], other[i]));
        }
    }
}

/// How many entries of a product are held in registers.
pub const TILE: usize = 96;

/// A block of sums, by columns.
pub type Tile = Lanes<TILE>;

/// How many numbers below 2⁵² fit in a sum, with room for a carry.
pub const SUMMANDS: usize = 4090;

/// An instruction set that this CPU has. The field is private, so a value proves as much.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Simd(Level);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Level {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Ifma,
}

/// A constant factor w modulo m with ⌊w·2⁶⁴/m⌋, which turns each reduction into products (Shoup).
#[derive(Clone, Copy, Debug)]
pub struct Factor {
    pub value: u64,
    pub quotient: u64,
}

impl Factor {
    #[inline]
    pub fn times(self, x: u64, modulus: u64) -> u64 {
        let estimate = ((u128::from(x) * u128::from(self.quotient)) >> 64) as u64;
        let product = x
            .wrapping_mul(self.value)
            .wrapping_sub(estimate.wrapping_mul(modulus));
        product.min(product.wrapping_sub(modulus))
    }
}

impl Simd {
    /// What every CPU has.
    pub const PORTABLE: Self = Self(Level::Portable);

    /// Every set that this CPU has, slowest first.
    pub fn available() -> Vec<Self> {
        #[cfg(target_arch = "x86_64")]
        let levels = {
            let avx2 = is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma");
            let ifma = is_x86_feature_detected!("avx512ifma")
                && is_x86_feature_detected!("avx512bw")
                && is_x86_feature_detected!("avx512vl");
            [
                (Level::Portable, true),
                (Level::Avx2, avx2),
                (Level::Ifma, avx2 && ifma),
            ]
        };
        #[cfg(not(target_arch = "x86_64"))]
        let levels = [(Level::Portable, true)];
        levels
            .into_iter()
            .filter(|&(_, present)| present)
            .map(|(level, _)| Self(level))
            .collect()
    }

    /// The fastest set, up to the one that `OSTROWSKI_SIMD` names.
    #[inline(never)]
    pub fn chosen() -> Self {
        static CHOSEN: LazyLock<Simd> = LazyLock::new(|| {
            let allowed = match std::env::var("OSTROWSKI_SIMD").as_deref() {
                Ok("portable") => 1,
                Ok("avx2") => 2,
                _ => 3,
            };
            Simd::available()
                .into_iter()
                .take(allowed)
                .next_back()
                .unwrap_or(Simd::PORTABLE)
        });
        *CHOSEN
    }

    /// Compiles `work`, which should be `#[inline(always)]`, for each set, and runs it with this
    /// one.
    #[inline(always)]
    pub fn vectorized<R>(self, work: impl FnOnce() -> R) -> R {
        match self.0 {
            Level::Portable => work(),
            // SAFETY: the level was detected on this CPU.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { avx2::run(work) },
            // SAFETY: the level was detected on this CPU.
            #[cfg(target_arch = "x86_64")]
            Level::Ifma => unsafe { ifma::run(work) },
        }
    }

    /// Whether digits gain anything over whole words.
    pub fn has_vectors(self) -> bool {
        self.0 != Level::Portable
    }

    /// The width of the digits that [`Simd::tile`] multiplies.
    pub fn digit_bits(self) -> usize {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => avx2::WIDTH,
            _ => 52,
        }
    }

    /// Adds Σₗ `a[l]`·`b[l]`ᵀ to the first two `digits`, each growing by under 2⁵² a term.
    #[inline]
    pub fn tile<const ROWS: usize, const COLS: usize>(
        self,
        a: &[Lanes<ROWS>],
        b: &[[u64; COLS]],
        digits: &mut [Tile],
    ) {
        const { assert!(ROWS * COLS == TILE) };
        let [low, high, ..] = digits else {
            unreachable!("a product has two digits")
        };
        match self.0 {
            Level::Portable => portable::tile(a, b, low, high),
            // SAFETY: the level was detected on this CPU.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { avx2::tile(a, b, low, high) },
            // SAFETY: the level was detected on this CPU.
            #[cfg(target_arch = "x86_64")]
            Level::Ifma => unsafe { ifma::tile(a, b, low, high) },
        }
    }

    /// The same for the digits of numbers of so many `bits`. Short ones have a faster way.
    #[inline]
    #[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
    pub fn tile_of_bits<const ROWS: usize, const COLS: usize>(
        self,
        bits: usize,
        a: &[Lanes<ROWS>],
        b: &[[u64; COLS]],
        digits: &mut [Tile],
    ) {
        match self.0 {
            // SAFETY: the level was detected on this CPU.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 if bits <= avx2::NARROW_WIDTH => unsafe {
                avx2::narrow_tile(a, b, &mut digits[0])
            },
            _ => self.tile(a, b, digits),
        }
    }

    /// y += Σ wᵢ·xᵢ modulo a `modulus` below 2⁶³, each entry of an xᵢ being reduced or below 2⁵².
    #[inline]
    pub fn add_multiples<const N: usize>(
        self,
        y: &mut [u64],
        terms: [(Factor, &[u64]); N],
        modulus: u64,
    ) {
        match self.0 {
            // SAFETY: the level was detected on this CPU.
            #[cfg(target_arch = "x86_64")]
            Level::Ifma if modulus < ifma::MODULUS_BOUND => unsafe {
                ifma::add_multiples(y, terms, modulus)
            },
            // SAFETY: the level was detected on this CPU.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 if modulus <= avx2::MODULUS_BOUND && y.len() >= avx2::SHORTEST => unsafe {
                avx2::add_multiples(y, terms, modulus)
            },
            _ => portable::add_multiples(y, terms, modulus),
        }
    }

    /// Adds Σ weight·column, all reduced modulo a `modulus` below 2⁶³, to `sums`, which are
    /// three digits that start at zero. Returns the width of those digits.
    pub fn sum_columns(
        self,
        sums: [&mut [u64]; 3],
        terms: &[(u64, &[u64])],
        modulus: u64,
    ) -> usize {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Level::Ifma if modulus < ifma::MODULUS_BOUND => {
                // SAFETY: the level was detected on this CPU.
                in_batches(sums, terms, self.digit_bits(), |low, high, batch| unsafe {
                    ifma::sum_columns(low, high, batch)
                })
            }
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 if modulus <= avx2::MODULUS_BOUND => {
                // SAFETY: the level was detected on this CPU.
                in_batches(sums, terms, self.digit_bits(), |low, high, batch| unsafe {
                    avx2::sum_columns(low, high, batch)
                })
            }
            _ => {
                debug_assert!(modulus < 1 << 63);
                portable::sum_columns(sums, terms);
                64
            }
        }
    }

    /// Σ xᵢ·yᵢ as three words, lowest first, for entries that are reduced modulo `modulus`.
    #[inline]
    pub fn dot(self, x: &[u64], y: &[u64], modulus: u64) -> [u64; 3] {
        match self.0 {
            // SAFETY: the level was detected on this CPU.
            #[cfg(target_arch = "x86_64")]
            Level::Ifma if modulus < ifma::MODULUS_BOUND && x.len() >= 32 => unsafe {
                ifma::dot(x, y)
            },
            _ => {
                debug_assert!(modulus < 1 << 63);
                portable::dot(x, y)
            }
        }
    }
}

/// Sums columns in digits of this `width`, and returns it. The carries are passed on before
/// `add` can overflow a word.
#[cfg(target_arch = "x86_64")]
fn in_batches(
    [low, high, top]: [&mut [u64]; 3],
    terms: &[(u64, &[u64])],
    width: usize,
    add: impl Fn(&mut [u64], &mut [u64], &[(u64, &[u64])]),
) -> usize {
    for batch in terms.chunks(SUMMANDS) {
        add(low, high, batch);
        for ((low, high), top) in low.iter_mut().zip(&mut *high).zip(&mut *top) {
            let carried = *high + (*low >> width);
            *low %= 1 << width;
            *high = carried % (1 << width);
            *top += carried >> width;
        }
    }
    width
}
