//! Reading and printing.
//!
//! A text is read in two stages, so that no slip can join two pieces of data. First `matrix` or
//! `system` finds its layout and cuts it into cells or statements, each a slice of the `source`.
//! Then the `parser` reads each slice by itself, and notes its names in the `scope`.

mod builder;
mod built;
mod classes;
mod decode;
mod digits;
mod eisenstein;
mod elements;
mod error_term;
mod expanded;
mod latex;
mod lexer;
mod matrix;
mod numbers;
mod operators;
mod orbits;
mod parser;
mod products;
mod radius;
mod roots;
mod scope;
mod source;
mod system;
mod tables;
mod words;
mod written;

#[cfg(feature = "dynamic")]
pub(crate) use builder::Builder;
#[cfg(feature = "dynamic")]
pub(crate) use classes::polynomial_text;
pub use decode::decode;
#[cfg(feature = "dynamic")]
pub(crate) use digits::known_digits;
pub use elements::parse_element;
#[cfg(feature = "dynamic")]
pub(crate) use orbits::write_eigen_orbits;
#[cfg(feature = "dynamic")]
pub(crate) use source::{is_digits, split_outside_brackets};
#[cfg(feature = "dynamic")]
pub(crate) use tables::{ESTIMATED, PROVEN, counted};
