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
    let mut values = Vec::with_capacity(count);
    let slots = &mut values.spare_capacity_mut()[..count];
    share_slots(slots, 0, least.max(1), &|slots, first| {
        for (offset, slot) in slots.iter_mut().enumerate() {
            slot.write(work(first + offset));
        }
    });
    // SAFETY: `share_slots` has handed each of the first `count` slots to the loop that writes it.
    unsafe { values.set_len(count) };
    values
}

/// Work that fills some slots, which is also given the index of the first.
type OnSlots<'a, T> = dyn Fn(&mut [MaybeUninit<T>], usize) + Sync + 'a;

/// Runs `work` on pieces that cover `slots`, halving while each half has `least` of them.
fn share_slots<T: Send>(
    slots: &mut [MaybeUninit<T>],
    first: usize,
    least: usize,
    work: &OnSlots<'_, T>,
) {
    let half = slots.len() / 2;
    if half < least {
        return work(slots, first);
    }
    let (left, right) = slots.split_at_mut(half);
    join(&mut || share_slots(left, first, least, work), &mut || {
        share_slots(right, first + half, least, work)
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
