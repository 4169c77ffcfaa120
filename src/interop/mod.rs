//! What other crates ask of ours, each behind its feature.

#[cfg(feature = "num-bigint")]
pub mod convert;
#[cfg(feature = "serde")]
mod serde;
