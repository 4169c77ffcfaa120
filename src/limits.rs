//! What is refused with [`ErrorKind::Limit`](crate::ErrorKind::Limit). A later release may raise a
//! limit, never lower it.

/// How deep brackets and powers may nest.
pub const NESTING: usize = 1_000;

/// The largest exponent, of a name, a number or a decimal (`1e6`).
pub const EXPONENT: u32 = 1_000_000;

/// The most digits that can be asked for. Proving them may take up to four times as many.
pub const PRECISION: u32 = 1_000_000;

/// The most bits of a [`LongFloat`](crate::LongFloat).
pub const FLOAT_BITS: u32 = 1_000_000;

/// The largest valuation or absolute precision, in either sign, of an element of a built-in field:
/// room for a product of two numbers at the highest working precision.
///
/// Arithmetic stays true past it. Digits from π^`VALUATION` on are dropped, and a result that may
/// exceed π^−`VALUATION` becomes the ball `O(π^-inf)` that holds every number. The algorithms
/// refuse that ball.
pub const VALUATION: i64 = 8 * PRECISION as i64;

/// The most variables in a system.
pub const VARIABLES: usize = 1_000;

/// The work that expanding the products and powers of a text may take, beyond a share for each of
/// its bytes, in products of two small terms.
pub const EXPANSION: usize = 2_000_000;

/// The largest degree of F_q over F_p, and of Q_q over Q_p.
pub const EXTENSION_DEGREE: u32 = 4_096;

/// The largest such degree for which [`GaloisField::new`](crate::GaloisField::new) searches for a
/// modulus. Past it the modulus must be given.
pub const DEFAULT_MODULUS_DEGREE: u32 = 512;

/// The largest degree of an Eisenstein polynomial.
pub const RAMIFICATION: u32 = 1_024;

/// The default of [`Options::max_memory`](crate::Options::max_memory), in bytes.
pub const MEMORY: u64 = 4 << 30;
