//! Francis's double step, which takes a real matrix through two conjugate shifts without leaving R.

use std::ops::Range;

use crate::eigen::qr_state::QrState;
use crate::field::{ArchimedeanField, Cx};
use crate::kernel::{Arithmetic, Mat, Plain};

/// The bulge is chased this many rows before the columns further right catch up, each in one pass.
const STRETCH: usize = 16;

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
        let this = self.clone();
        if first + 2 < end {
            let [a, b, c] = matrix
                .cols_mut(first)
                .map(|column| &mut column[rows.clone()]);
            a.iter_mut()
                .zip(b)
                .zip(c)
                .for_each(|((a, b), c)| this.apply(a, b, c));
        } else {
            let [a, b] = matrix
                .cols_mut(first)
                .map(|column| &mut column[rows.clone()]);
            a.iter_mut()
                .zip(b)
                .for_each(|(a, b)| this.apply(a, b, &mut F::zero()));
        }
    }
}

/// The QR steps with `shift` and with its conjugate, on a block of at least three rows of a real matrix.
pub fn double_step<F: ArchimedeanField>(
    ring: &Plain<F>,
    state: &mut QrState<F>,
    block: Range<usize>,
    shift: &Cx<F::Real>,
) {
    let (top, end, reach) = (block.start, block.end, state.reach(&block));
    let entry = |i: usize, j: usize| state.h[(top + i, top + j)].clone();
    let (re, im) = (
        F::from_real(shift.re.clone()),
        F::from_real(shift.im.clone()),
    );
    let offset = entry(0, 0) - re.clone();
    // The first column of (H − shift)·(H − conjugate), scaled so that it cannot underflow.
    let scale = F::from_real(offset.abs_sum() + im.abs_sum() + entry(1, 0).abs_sum());
    let below = entry(1, 0) / scale.clone();
    let mut bulge = [
        offset.clone() * (offset.clone() / scale.clone())
            + im.clone() * (im / scale)
            + entry(0, 1) * below.clone(),
        below.clone() * (offset + entry(1, 1) - re),
        below * entry(2, 1),
    ];
    let QrState { h, v, .. } = state;
    ring.vectorized(
        reach.len(),
        #[inline(always)]
        || {
            let mut reflectors = Vec::with_capacity(STRETCH);
            for first in (top..end - 1).step_by(STRETCH) {
                let last = (end - 1).min(first + STRETCH);
                let near = reach.end.min(last + 2);
                reflectors.clear();
                for k in first..last {
                    if k > top {
                        bulge = std::array::from_fn(|i| {
                            if k + i < end {
                                std::mem::replace(&mut h[(k + i, k - 1)], F::zero())
                            } else {
                                F::zero()
                            }
                        });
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
                    (k..near).for_each(|j| reflector.on_rows(&mut h.col_mut(j)[k..end]));
                    reflector.on_columns(h, reach.start..end.min(k + 4), k, end);
                    if let Some(v) = v {
                        reflector.on_columns(v, 0..v.rows, k, end);
                    }
                    reflectors.push(reflector);
                }
                catch_up(h, &reflectors, first..end.min(last + 2), near..reach.end);
            }
        },
    );
}

/// Applies a stretch of reflectors to some columns, eight side by side so that they fill a vector register.
#[inline(always)]
fn catch_up<F: ArchimedeanField>(
    h: &mut Mat<F>,
    reflectors: &[Reflector<F>],
    rows: Range<usize>,
    columns: Range<usize>,
) {
    let mut next = columns.start;
    while next + 8 <= columns.end && rows.len() == STRETCH + 2 {
        let mut group = h
            .cols_mut::<8>(next)
            .map(|column| &mut column[rows.start..][..STRETCH + 2]);
        let row = |group: &[&mut [F]; 8], i: usize| -> [F; 8] {
            std::array::from_fn(|j| group[j][i].clone())
        };
        let (mut a, mut b) = (row(&group, 0), row(&group, 1));
        for (i, reflector) in reflectors[..STRETCH].iter().enumerate() {
            let mut c = row(&group, i + 2);
            (0..8).for_each(|j| reflector.apply(&mut a[j], &mut b[j], &mut c[j]));
            group
                .iter_mut()
                .zip(a)
                .for_each(|(column, done)| column[i] = done);
            (a, b) = (b, c);
        }
        group
            .iter_mut()
            .zip(a)
            .zip(b)
            .for_each(|((column, a), b)| (column[STRETCH], column[STRETCH + 1]) = (a, b));
        next += 8;
    }
    for (i, reflector) in reflectors.iter().enumerate() {
        (next..columns.end)
            .for_each(|j| reflector.on_rows(&mut h.col_mut(j)[rows.start + i..rows.end]));
    }
}
