//! The working precisions of exact input, and when an answer has enough: digits with a valuation,
//! and widths of floats in R and C.

mod digits;
mod widths;

pub use digits::{
    afford_elements, digits_to_tell_apart, field_digits, ladder_from, require_digits,
    separating_digits, truncate, word_digits,
};
pub use widths::{
    InFloats, Numbers, Width, Widths, bytes_of_a_long_float, in_own_floats, narrowed,
    narrowed_matrix, tolerance,
};
