//! Reading and printing.

mod decode;
mod elements;
mod lexer;
mod market;
mod matrices;
mod numbers;
mod parser;
mod singular;
mod systems;
mod tables;

pub use decode::decode;
pub use elements::parse_element;
