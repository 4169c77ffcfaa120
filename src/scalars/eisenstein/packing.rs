//! The way from the integers of a ramified extension to a packed ring, and back.

use num_traits::Zero;

use super::integers::{Integer, Integers, base_digits};
use crate::field::{Digits, Field, FinitePrecisionField, Ramification, ResidueField};
use crate::kernel::{Arithmetic, Residues, WideRing};

/// From so many terms on, a product pays for that way.
const FEWEST_TERMS_TO_PACK: usize = 6;

impl<F: FinitePrecisionField> Integer<F> {
    /// How many coordinates are not zero.
    fn terms(&self) -> usize {
        self.coordinates.iter().filter(|c| !c.is_zero()).count()
    }

    /// The digits for a packed ring.
    pub fn export(&self) -> Digits<'_> {
        Digits::Ramified(self.coordinates.iter().map(F::unit_digits).collect())
    }
}

impl<K: Field<Element: ResidueField>> Ramification for Integers<K> {
    fn degree(&self) -> usize {
        self.degree
    }

    fn units(&self, digits: i64) -> [Digits<'_>; 2] {
        [self.unit(digits), self.inverse_unit(digits)].map(Integer::export)
    }
}

impl<K: Field<Element: ResidueField>> Integers<K> {
    /// The class of the `digits` from a packed ring, modulo π^`count`.
    pub fn import(&self, digits: Digits<'_>, count: i64) -> Integer<K::Element> {
        let packed = match digits {
            Digits::Ramified(coordinates) => coordinates,
            digits => vec![Some((0, digits.simplest()))],
        };
        let base = &self.base;
        let mut coordinates = Vec::with_capacity(packed.len());
        for (place, c) in packed.into_iter().enumerate() {
            let precision = base_digits(count, place, self.degree);
            coordinates.push(match c {
                Some((shift, digits)) if shift < precision => {
                    K::Element::from_digits(base, digits, shift, precision)
                }
                _ => K::Element::zero(),
            });
        }
        self.cut(coordinates, count.max(0))
    }

    /// a·b by a packed ring, if the base has one and that is quicker.
    pub fn packed_product(
        &self,
        a: &Integer<K::Element>,
        b: &Integer<K::Element>,
        digits: i64,
    ) -> Option<Integer<K::Element>> {
        if a.terms().min(b.terms()).min(digits.max(0) as usize) < FEWEST_TERMS_TO_PACK {
            return None;
        }
        let ring = WideRing::ramified(&self.base.packing()?, self, digits);
        let product = ring.mul(&ring.pack(&a.export()), &ring.pack(&b.export()));
        Some(self.import(ring.unpack(&product), digits))
    }
}
