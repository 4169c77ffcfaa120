//! Short arrays that stand for vector registers.

#![allow(unsafe_code)]

use std::mem::MaybeUninit;

/// The array whose i-th entry is `entry(i)`.
///
/// `array::from_fn` and `map` go through several functions that the compiler is free not to inline.
/// Each that it does not is compiled without the caller's vector instructions, and spills its
/// registers.
#[inline(always)]
pub fn tabulate<T, const N: usize>(mut entry: impl FnMut(usize) -> T) -> [T; N] {
    let mut slots = [const { MaybeUninit::<T>::uninit() }; N];
    #[expect(clippy::needless_range_loop, reason = "an iterator is more to inline")]
    for i in 0..N {
        slots[i].write(entry(i));
    }
    // SAFETY: every slot was written. They have the layout of the array, and drop nothing.
    unsafe { slots.as_ptr().cast::<[T; N]>().read() }
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use super::*;

    #[test]
    fn entries_are_made_in_order_and_freed_once() {
        let shared = Rc::new(());
        let entries: [_; 3] = tabulate(|i| (i, Rc::strong_count(&shared), shared.clone()));
        let seen = entries.each_ref().map(|entry| (entry.0, entry.1));
        assert_eq!(seen, [(0, 1), (1, 2), (2, 3)]);
        assert_eq!(Rc::strong_count(&shared), 4);
        drop(entries);
        assert_eq!(Rc::strong_count(&shared), 1);
    }
}
