//! Working arithmetic on rows and blocks. An algorithm scales its matrix once, packs it, works
//! here, and attaches the proven precision on the way out.

mod arithmetic;
mod arrays;
mod convolution;
mod division;
mod doubles;
mod floats;
mod folding;
mod fraction;
mod frame;
mod limbs;
mod matrix;
mod packed;
mod plain;
mod product;
mod ramified;
mod schoolbook;
mod simd;
#[cfg(test)]
mod tests;
mod threads;
mod tower;
mod tracked;
mod wide;
mod word;

pub use arithmetic::{Arithmetic, NEGLIGIBLE, Residues, SIZE_OF_PI, Side, Sign, by_squaring};
pub use arrays::tabulate;
pub use convolution::significant;
pub use division::Monic;
pub use fraction::coprime_fraction;
pub use frame::{Carries, Frame};
pub(crate) use frame::{in_frame, with_balls, with_residues};
pub use limbs::Limbs;
pub use matrix::{Mat, View, ViewMut};
pub use packed::WideRing;
pub(crate) use packed::with_packed;
pub use plain::Plain;
pub use schoolbook::{add_product, add_words};
pub use simd::Simd;
pub use threads::{CHUNK, share, share_columns};
pub use tower::Tower;
pub use tracked::{EXACT, Tracked, TrackedBall};
pub use wide::{Pair, Wide, bit_length, to_integer, to_words, with_zeros};
pub use word::Word;
