//! Francis's double step, which takes a real matrix through two conjugate shifts within R.

use std::ops::Range;

use crate::eigen::qr_state::QrState;
use crate::field::{ArchimedeanField, Cx};
use crate::kernel::{Arithmetic, Mat, Plain, tabulate};

/// The bulge is chased this many rows before the columns further right catch up, each in one pass.
const STRETCH: usize = 16;

/// So many columns catch up side by side, so that they fill a vector register.
const LANES: usize = 8;

/// I − τ·v·vᵀ for v = (1, second, third).
#[derive(Clone)]
struct Reflector<F> {
    tau: F,
    second: F,
    third: F,
}

impl<F: ArchimedeanField> Reflector<F> {
    #[inline(always)]
    fn apply(&self, a: &mut F, b: &mut F, c: &mut F) {
        let weight = self.tau.clone()
            * (a.clone() + self.second.clone() * b.clone() + self.third.clone() * c.clone());
        *b = b.clone() - weight.clone() * self.second.clone();
        *c = c.clone() - weight.clone() * self.third.clone();
        *a = a.clone() - weight;
    }

    /// On the entries of a column from the first on; there may be only two.
    #[inline(always)]
    fn on_rows(&self, column: &mut [F]) {
        match column {
            [a, b, c, ..] => self.apply(a, b, c),
            [a, b] => self.apply(a, b, &mut F::zero()),
            _ => {}
        }
    }

    /// On `rows` of the columns from `first` up to `end`.
    #[inline(always)]
    fn on_columns(&self, matrix: &mut Mat<F>, rows: Range<usize>, first: usize, end: usize) {
        // A copy, which the compiler knows that no entry of the matrix overlaps.
        let reflector = self.clone();
        if first + 2 < end {
            let [a, b, c] = matrix.parts_of_cols(rows, first);
            for ((a, b), c) in a.iter_mut().zip(b).zip(c) {
                reflector.apply(a, b, c);
            }
        } else {
            let [a, b] = matrix.parts_of_cols(rows, first);
            for (a, b) in a.iter_mut().zip(b) {
                reflector.apply(a, b, &mut F::zero());
            }
        }
    }
}

/// The QR steps with `shift` and its conjugate, on a real block of at least three rows.
pub fn double_step<F: ArchimedeanField>(
    ring: &Plain<F>,
    state: &mut QrState<F>,
    block: Range<usize>,
    shift: &Cx<F::Real>,
) {
    let bulge = first_column(&state.h, block.start, shift);
    let reach = state.reach(&block);
    ring.vectorized(
        reach.len(),
        #[inline(always)]
        || chase(ring, state, block, reach, bulge),
    );
}

/// A multiple of the first column of (H − shift)·(H − conjugate), for the block from `top` on.
fn first_column<F: ArchimedeanField>(h: &Mat<F>, top: usize, shift: &Cx<F::Real>) -> [F; 3] {
    let h11 = h[(top, top)].clone();
    let h12 = h[(top, top + 1)].clone();
    let h21 = h[(top + 1, top)].clone();
    let h22 = h[(top + 1, top + 1)].clone();
    let h32 = h[(top + 2, top + 1)].clone();
    let re = F::from_real(shift.re.clone());
    let im = F::from_real(shift.im.clone());

    // One factor of each product is scaled, so that it cannot underflow.
    let offset = h11 - re.clone();
    let scale = F::from_real(offset.abs_sum() + im.abs_sum() + h21.abs_sum());
    let h21 = h21 / scale.clone();
    let square = offset.clone() * (offset.clone() / scale.clone()) + im.clone() * (im / scale);
    [
        square + h12 * h21.clone(),
        h21.clone() * (offset + h22 - re),
        h21 * h32,
    ]
}

/// Reflects the `bulge` to a multiple of e₁. That leaves a bulge one row further down, and so on to
/// the end of the block.
#[inline(always)]
fn chase<F: ArchimedeanField>(
    ring: &Plain<F>,
    state: &mut QrState<F>,
    block: Range<usize>,
    reach: Range<usize>,
    mut bulge: [F; 3],
) {
    let QrState { h, v, .. } = state;
    let Range { start: top, end } = block;
    let mut reflectors = Vec::with_capacity(STRETCH);
    for first in (top..end - 1).step_by(STRETCH) {
        let last = (end - 1).min(first + STRETCH);
        // The columns up to here are needed within the stretch.
        let near = reach.end.min(last + 2);
        reflectors.clear();
        for k in first..last {
            if k > top {
                bulge = take_bulge(h, k, end);
            }
            let Some((tau, image)) = ring.reflector(&mut bulge) else {
                return;
            };
            if k > top {
                h[(k, k - 1)] = image;
            }
            let reflector = Reflector {
                tau,
                second: bulge[1].clone(),
                third: bulge[2].clone(),
            };
            for j in k..near {
                reflector.on_rows(&mut h.col_mut(j)[k..end]);
            }
            reflector.on_columns(h, reach.start..end.min(k + 4), k, end);
            if let Some(v) = v {
                reflector.on_columns(v, 0..v.rows, k, end);
            }
            reflectors.push(reflector);
        }
        catch_up(h, &reflectors, first..end.min(last + 2), near..reach.end);
    }
}

/// Takes the three entries of column k − 1 from row k on, as far as they lie above `end`.
#[inline(always)]
fn take_bulge<F: ArchimedeanField>(h: &mut Mat<F>, k: usize, end: usize) -> [F; 3] {
    tabulate(|i| {
        if k + i < end {
            std::mem::replace(&mut h[(k + i, k - 1)], F::zero())
        } else {
            F::zero()
        }
    })
}

/// Applies a stretch of reflectors to some columns.
#[inline(always)]
fn catch_up<F: ArchimedeanField>(
    h: &mut Mat<F>,
    reflectors: &[Reflector<F>],
    rows: Range<usize>,
    columns: Range<usize>,
) {
    let mut next = columns.start;
    while next + LANES <= columns.end && rows.len() == STRETCH + 2 {
        let mut group = h.parts_of_cols::<LANES>(rows.start..rows.start + STRETCH + 2, next);
        // Three rows at a time stay in registers.
        let mut a = read_row(&group, 0);
        let mut b = read_row(&group, 1);
        for (i, reflector) in reflectors[..STRETCH].iter().enumerate() {
            let mut c = read_row(&group, i + 2);
            for j in 0..LANES {
                reflector.apply(&mut a[j], &mut b[j], &mut c[j]);
            }
            write_row(&mut group, i, a);
            a = b;
            b = c;
        }
        write_row(&mut group, STRETCH, a);
        write_row(&mut group, STRETCH + 1, b);
        next += LANES;
    }
    for (i, reflector) in reflectors.iter().enumerate() {
        for j in next..columns.end {
            reflector.on_rows(&mut h.col_mut(j)[rows.start + i..rows.end]);
        }
    }
}

#[inline(always)]
fn read_row<F: Clone>(columns: &[&mut [F]; LANES], i: usize) -> [F; LANES] {
    tabulate(|j| columns[j][i].clone())
}

#[inline(always)]
fn write_row<F>(columns: &mut [&mut [F]; LANES], i: usize, row: [F; LANES]) {
    for (column, entry) in columns.iter_mut().zip(row) {
        column[i] = entry;
    }
}
