//! The isometry that sends a column to a multiple of e₁: where R and Q_p part ways.
//!
//! Over R and C it is a Householder reflection, in `reflections.rs`. With a valuation it is a swap
//! and a Gauss transform, in `eliminations.rs`. Both are updates of rank one, so a run of either is
//! a triangular solve and a product. This file alone chooses between them.

use std::borrow::Cow;
use std::ops::Range;

use super::eliminations::{Eliminations, gauss_transform};
use super::reflections::Reflections;
use crate::kernel::{Arithmetic, Mat, ViewMut};

/// A product Q of isometries, the j-th acting on the rows from j on. The ring says of which kind
/// they are, and the other list stays empty.
#[derive(Clone, Debug)]
pub struct Isometries<E> {
    reflections: Reflections<E>,
    eliminations: Eliminations<E>,
    rows: usize,
}

/// Calls a method of the kind of isometry that the ring `$A` has. The other is not compiled for it.
macro_rules! by_kind {
    ($A:ty, $this:ident.$method:ident($($argument:expr),*)) => {
        if const { <$A>::REFLECTS } {
            $this.reflections.$method($($argument),*)
        } else {
            $this.eliminations.$method($($argument),*)
        }
    };
}

impl<E: Clone + Send + Sync> Isometries<E> {
    /// The identity on `rows` rows, with room for `capacity` isometries.
    pub fn new(rows: usize, capacity: usize) -> Self {
        Self {
            reflections: Reflections::new(rows, capacity),
            eliminations: Eliminations::new(rows, capacity),
            rows,
        }
    }

    /// The Q with A·Q = Q·H for a Hessenberg matrix H, and H.
    pub(super) fn to_hessenberg<A: Arithmetic<Elem = E>>(
        ring: &A,
        a: Cow<'_, Mat<E>>,
    ) -> (Self, Mat<E>) {
        let mut q = Self::new(a.rows, a.rows);
        // The first row and column stay where they are.
        let mut first = ring.unit_vectors(a.rows, 0..1);
        q.push(ring, &mut first.data);
        let h = by_kind!(A, q.hessenberg(ring, a));
        (q, h)
    }

    pub fn len(&self) -> usize {
        self.reflections.len() + self.eliminations.len()
    }

    /// Whether det Q is −1, not 1.
    pub fn is_odd<A: Arithmetic<Elem = E>>(&self, ring: &A) -> bool {
        (self.reflections.flips(ring) + self.eliminations.flips()) % 2 == 1
    }

    /// Adds the isometry that clears `column` below the row [`len`](Self::len), and clears it.
    pub fn push<A: Arithmetic<Elem = E>>(&mut self, ring: &A, column: &mut [E]) {
        by_kind!(A, self.push(ring, column));
    }

    /// C ← Q⁻¹·C, for a C to which the isometries before `first` were applied already.
    pub fn reduce<A: Arithmetic<Elem = E>>(&self, ring: &A, first: usize, c: ViewMut<'_, E>) {
        if first < self.len() {
            by_kind!(A, self.reduce(ring, first, c));
        }
    }

    /// Q·C.
    pub fn apply<A: Arithmetic<Elem = E>>(&self, ring: &A, c: Mat<E>) -> Mat<E> {
        by_kind!(A, self.apply(ring, c))
    }

    /// Some columns of Q.
    pub fn columns<A: Arithmetic<Elem = E>>(&self, ring: &A, columns: Range<usize>) -> Mat<E> {
        self.apply(ring, ring.unit_vectors(self.rows, columns))
    }

    /// Q⁻¹·A·Q.
    pub fn conjugate<A: Arithmetic<Elem = E>>(&self, ring: &A, a: &Mat<E>) -> Mat<E> {
        let mut similar = by_kind!(A, self.on_right_of(ring, a));
        self.reduce(ring, 0, similar.view_mut());
        similar
    }
}

/// What a blocked factorization needs to know of a kind of isometry.
pub struct Schedule {
    /// Up to so many columns are taken one at a time, not by halves.
    pub narrow: usize,
    /// The most columns whose isometries are applied as one block.
    pub widest: usize,
    /// Whether the norm of a vector is that of its largest entry. Then the part of a column below
    /// the pivot cannot grow, and a basis that holds an identity block is orthonormal.
    pub is_by_largest_entry: bool,
}

impl Schedule {
    pub const fn of<A: Arithmetic>() -> Self {
        if A::REFLECTS {
            Self {
                narrow: 32,
                widest: 32,
                is_by_largest_entry: false,
            }
        } else {
            Self {
                narrow: 0,
                widest: 256,
                is_by_largest_entry: true,
            }
        }
    }
}

/// What an isometry needs beside its vector v, whose first entry is 1.
enum Kind<E> {
    Reflection { tau: E },
    Gauss { pivot: usize },
}

/// Overwrites `x` with the v of its isometry, and returns the β of its image β·e₁.
#[inline]
fn isometry<A: Arithmetic>(ring: &A, x: &mut [A::Elem]) -> (Kind<A::Elem>, A::Elem) {
    if ring.reflects()
        && let Some((tau, image)) = ring.reflector(x)
    {
        return (Kind::Reflection { tau }, image);
    }
    let (pivot, image) = gauss_transform(ring, x);
    (Kind::Gauss { pivot }, image)
}

/// The isometry G of a pair of entries, as a step of QR iteration needs it.
pub struct Rotation<E> {
    kind: Kind<E>,
    /// The second entry of v.
    slope: E,
}

impl<E: Clone> Rotation<E> {
    /// The G that sends `pair` to (β, 0), which is written over it.
    #[inline]
    pub fn clearing<A: Arithmetic<Elem = E>>(ring: &A, pair: &mut [E]) -> Self {
        let (kind, image) = isometry(ring, pair);
        pair[0] = image;
        Self {
            kind,
            slope: std::mem::replace(&mut pair[1], ring.zero()),
        }
    }

    /// pair ← G·pair.
    #[inline]
    pub fn on_rows<A: Arithmetic<Elem = E>>(&self, ring: &A, pair: &mut [E]) {
        let weight = match &self.kind {
            Kind::Gauss { pivot } => {
                pair.swap(0, *pivot);
                pair[0].clone()
            }
            Kind::Reflection { tau } => {
                let weight = ring.mul(
                    tau,
                    &ring.add(&pair[0], &ring.mul(&ring.conjugate(&self.slope), &pair[1])),
                );
                pair[0] = ring.sub(&pair[0], &weight);
                weight
            }
        };
        pair[1] = ring.sub(&pair[1], &ring.mul(&self.slope, &weight));
    }

    /// \[left, right\] ← \[left, right\]·G⁻¹.
    pub fn on_columns<A: Arithmetic<Elem = E>>(&self, ring: &A, left: &mut [E], right: &mut [E]) {
        match &self.kind {
            Kind::Gauss { pivot } => {
                if *pivot == 1 {
                    left.swap_with_slice(right);
                }
                ring.axpy(left, &self.slope, right);
            }
            Kind::Reflection { tau } => {
                let tau = tau.clone();
                let slope = self.slope.clone();
                for (left, right) in left.iter_mut().zip(right) {
                    let weight = ring.mul(&tau, &ring.add(left, &ring.mul(&slope, right)));
                    *left = ring.sub(left, &weight);
                    *right = ring.sub(right, &ring.mul(&weight, &ring.conjugate(&slope)));
                }
            }
        }
    }
}
