//! Work on several threads, split in a way that does not depend on their number.
//!
//! The work is passed as `dyn`, or rayon would be compiled again for every closure in every field.

#![allow(unsafe_code)]

use std::mem::MaybeUninit;

use super::ViewMut;

/// Entries are handed to threads this many at a time.
pub const CHUNK: usize = 1 << 14;

/// The values of `work` below `count`; on several threads, at least `least` for each, if there are
/// more.
#[inline]
pub fn share<T: Send>(count: usize, least: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    if count <= least {
        (0..count).map(work).collect()
    } else {
        on_threads(count, least.max(1), &work)
    }
}

/// Work that gives the value at an index.
type OnIndex<'a, T> = dyn Fn(usize) -> T + Sync + 'a;

fn on_threads<T: Send>(count: usize, least: usize, work: &OnIndex<'_, T>) -> Vec<T> {
    let mut values = Vec::with_capacity(count);
    fill(&mut values.spare_capacity_mut()[..count], 0, least, work);
    // SAFETY: `fill` has written each of the first `count` slots.
    unsafe { values.set_len(count) };
    values
}

/// Writes the values from the index `first` on to all `slots`, by halves of at least `least`.
fn fill<T: Send>(slots: &mut [MaybeUninit<T>], first: usize, least: usize, work: &OnIndex<'_, T>) {
    let half = slots.len() / 2;
    if half < least {
        for (index, slot) in (first..).zip(slots) {
            slot.write(work(index));
        }
        return;
    }
    let (left, right) = slots.split_at_mut(half);
    join(&mut || fill(left, first, least, work), &mut || {
        fill(right, first + half, least, work)
    });
}

fn join(first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
    rayon::join(first, second);
}

/// Work on a block of columns, which is also given the index of its first.
type OnColumns<'a, E> = dyn Fn(ViewMut<'_, E>, usize) + Sync + 'a;

/// Runs `work` on blocks of the columns of `c`, on several threads if that is worth it at `cost`
/// multiply-adds a column.
pub fn share_columns<E: Clone + Send>(c: ViewMut<'_, E>, cost: usize, work: &OnColumns<'_, E>) {
    fn split<E: Clone + Send>(
        c: ViewMut<'_, E>,
        first: usize,
        width: usize,
        work: &OnColumns<'_, E>,
    ) {
        if c.cols <= width {
            return work(c, first);
        }
        let half = (c.cols / 2).next_multiple_of(4);
        let (mut left, mut right) = c.split_cols(half);
        join(
            &mut || split(left.rows_mut(0..left.rows), first, width, work),
            &mut || split(right.rows_mut(0..right.rows), first + half, width, work),
        );
    }
    // Each block packs the other operand again, so they are few and wide; the more so, the more
    // that costs.
    let widest = 32 * size_of::<E>().clamp(8, 24);
    let width = if c.cols >= 32 && c.cols * cost >= 1 << 19 {
        (c.cols / 2 + 4).min(widest)
    } else {
        c.cols
    };
    if c.cols > 0 {
        split(c, 0, width, work);
    }
}
