//! Collecting and sorting, for generic code whose time they do not decide.
//!
//! The standard ways are compiled again for each closure and each type of item, and so for each
//! field: a dozen functions for a `collect`, and many more for a sort.

use std::cmp::Ordering;

/// `collect`, as one plain loop.
pub trait Listed: Iterator + Sized {
    fn listed(self) -> Vec<Self::Item> {
        let mut list = Vec::with_capacity(self.size_hint().0);
        for item in self {
            list.push(item);
        }
        list
    }
}

impl<I: Iterator> Listed for I {}

/// A stable sort that is compiled once.
pub trait Arrange<T> {
    fn arrange_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    /// Each key is worked out once.
    fn arrange_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> Arrange<T> for [T] {
    fn arrange_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        for (i, j) in swaps(self.len(), &|i, j| compare(&self[i], &self[j])) {
            self.swap(i, j);
        }
    }

    fn arrange_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        let keys = self.iter().map(key).listed();
        for (i, j) in swaps(self.len(), &|i, j| keys[i].cmp(&keys[j])) {
            self.swap(i, j);
        }
    }
}

/// The exchanges that sort so many items, which are compared by the places that they start in.
fn swaps(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<(usize, usize)> {
    let mut sources: Vec<_> = (0..count).collect();
    sources.sort_by(|&i, &j| compare(i, j));
    let mut swaps = Vec::new();
    for start in 0..count {
        // The item from `start` is passed along its cycle.
        let mut place = start;
        loop {
            let source = std::mem::replace(&mut sources[place], place);
            if source == start {
                break;
            }
            swaps.push((place, source));
            place = source;
        }
    }
    swaps
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Rng;

    #[test]
    fn it_sorts_as_the_standard_stable_sort_does() {
        let mut rng = Rng::with_seed(0);
        for length in 0..60 {
            let items: Vec<_> = (0..length).map(|place| (rng.below(9), place)).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            let mut by_key = items.clone();
            by_key.arrange_by_key(|item| item.0);
            let mut by_comparison = items;
            by_comparison.arrange_by(|a, b| a.0.cmp(&b.0));
            assert_eq!((&by_key, &by_comparison), (&expected, &expected));
        }
    }
}
