//! Triangular systems with ones on the diagonal, halved until their time goes to the product.

use std::ops::Range;

use crate::kernel::{Arithmetic, Mat, Sign, View, ViewMut};

/// Which half of a square block counts. The rest is not read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Half {
    Lower,
    Upper,
}

/// Overwrites B with T⁻¹·B, on this thread.
pub fn substitute<A: Arithmetic>(
    ring: &A,
    half: Half,
    t: View<'_, A::Elem>,
    mut b: ViewMut<'_, A::Elem>,
) {
    let n = t.rows;
    let steps = (1..n).map(|step| {
        if half == Half::Lower {
            (step, 0..step)
        } else {
            (n - 1 - step, n - step..n)
        }
    });
    let row = |i: usize, known: Range<usize>| known.map(|j| t[(i, j)].clone()).collect::<Vec<_>>();
    if n <= 12 && b.cols >= 32 {
        // As columns, the rows of B are long enough for the vector kernels.
        let mut rows = Mat::from_fn(b.cols, n, |j, i| b.view()[(i, j)].clone());
        for (i, known) in steps {
            let (left, right) = rows.view_mut().split_cols(i.max(known.start));
            let (target, solved) = if half == Half::Lower {
                (right, left)
            } else {
                (left, right)
            };
            let target =
                target.into_block(0..b.cols, if half == Half::Lower { 0..1 } else { i..i + 1 });
            ring.product(
                target,
                Sign::Minus,
                solved.view(),
                View::column(&row(i, known)),
            );
        }
        (0..b.cols).for_each(|j| {
            (0..n).for_each(|i| std::mem::swap(&mut b.col_mut(j)[i], &mut rows[(j, i)]))
        });
    } else if n <= 8 {
        for (i, known) in steps {
            let row = row(i, known.clone());
            for j in 0..b.cols {
                let column = b.col_mut(j);
                column[i] = ring.sub(&column[i], &ring.dot(&row, &column[known.clone()]));
            }
        }
    } else if b.cols > 0 {
        // The rows of the product fill whole tiles, where they can.
        let later = if n > 32 {
            (n / 2).next_multiple_of(24)
        } else {
            n / 2
        };
        let (first, second) = if half == Half::Lower {
            (0..n - later, n - later..n)
        } else {
            (later..n, 0..later)
        };
        substitute(
            ring,
            half,
            t.block(first.clone(), first.clone()),
            b.rows_mut(first.clone()),
        );
        let solved = b.rows_mut(first.clone()).view().to_mat();
        ring.product(
            b.rows_mut(second.clone()),
            Sign::Minus,
            t.block(second.clone(), first),
            solved.view(),
        );
        substitute(
            ring,
            half,
            t.block(second.clone(), second.clone()),
            b.rows_mut(second),
        );
    }
}
