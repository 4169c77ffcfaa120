//! The product of large matrices of `f64`, by the crate `matrixmultiply`.
//!
//! That crate picks its instructions by itself. It runs whichever of our kernels is chosen, since
//! it rounds in another order than our loops, and the choice must not show in a result.

#![allow(unsafe_code)]

use super::{Sign, View, ViewMut};
use crate::field::FinitePrecisionField;

/// The least of the three dimensions at which packing the operands pays.
const SMALLEST: usize = 8;

/// C ±= A·B, if these are `f64` and large enough to gain by it. Returns whether they were.
pub fn product_of_doubles<F: FinitePrecisionField>(
    c: &mut ViewMut<'_, F>,
    sign: Sign,
    a: View<'_, F>,
    b: View<'_, F>,
) -> bool {
    let Some(left) = F::as_doubles(a.data) else {
        return false;
    };
    let Some(right) = F::as_doubles(b.data) else {
        return false;
    };
    let Some(target) = F::as_doubles_mut(c.data) else {
        return false;
    };
    if c.rows.min(a.cols).min(c.cols) < SMALLEST {
        return false;
    }
    let a_step = checked_stride(left, c.rows, a.cols, a.stride);
    let b_step = checked_stride(right, a.cols, c.cols, b.stride);
    let c_step = checked_stride(target, c.rows, c.cols, c.stride);
    let alpha = if sign == Sign::Plus { 1.0 } else { -1.0 };
    // SAFETY: each slice holds its block, as was checked, and `target` is borrowed exclusively.
    unsafe {
        matrixmultiply::dgemm(
            c.rows,
            a.cols,
            c.cols,
            alpha,
            left.as_ptr(),
            1,
            a_step,
            right.as_ptr(),
            1,
            b_step,
            1.0,
            target.as_mut_ptr(),
            1,
            c_step,
        );
    }
    true
}

/// The `stride` of a block, once it is sure that `data` holds the block.
fn checked_stride(data: &[f64], rows: usize, cols: usize, stride: usize) -> isize {
    let fits = stride >= rows && data.len() >= (cols - 1) * stride + rows;
    assert!(fits, "blocks of a product do not fit");
    stride as isize
}
