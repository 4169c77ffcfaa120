//! Triangular systems with ones on the diagonal, halved until their time goes to the product.

use crate::kernel::{Arithmetic, Sign, View, ViewMut};

/// Which half of a square block counts. The rest is not read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Half {
    Lower,
    Upper,
}

/// Overwrites B with T⁻¹·B, on this thread.
pub fn substitute<A: Arithmetic>(ring: &A, half: Half, t: View<'_, A::Elem>, mut b: ViewMut<'_, A::Elem>) {
    let n = t.rows;
    if n <= 8 {
        for step in 1..n {
            let (i, known) = if half == Half::Lower { (step, 0..step) } else { (n - 1 - step, n - step..n) };
            let row: Vec<_> = known.clone().map(|j| t[(i, j)].clone()).collect();
            for j in 0..b.cols {
                let column = b.col_mut(j);
                column[i] = ring.sub(&column[i], &ring.dot(&row, &column[known.clone()]));
            }
        }
    } else if b.cols > 0 {
        let (first, second) = if half == Half::Lower { (0..n / 2, n / 2..n) } else { (n / 2..n, 0..n / 2) };
        substitute(ring, half, t.block(first.clone(), first.clone()), b.rows_mut(first.clone()));
        let solved = b.rows_mut(first.clone()).view().to_mat();
        ring.product(b.rows_mut(second.clone()), Sign::Minus, t.block(second.clone(), first), solved.view());
        substitute(ring, half, t.block(second.clone(), second.clone()), b.rows_mut(second));
    }
}
