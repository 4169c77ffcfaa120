//! The columns of a matrix: its monomials, numbered as they come.

use std::collections::HashMap;
use std::hash::BuildHasherDefault;

use crate::poly::{Monomial, Multiplicative};
use crate::random::Rng;

/// A random linear form in the exponents, modulo 2¹²⁸. That of a product is a sum, so a product
/// that has been met is found without being formed. Two monomials share one far less often than a
/// prime is unlucky.
pub type Key = u128;

/// The key of each variable.
pub struct Keys(Vec<Key>);

impl Keys {
    pub fn new(variables: usize, rng: &mut Rng) -> Self {
        let mut half = || Key::from(rng.below(u64::MAX));
        Self((0..variables).map(|_| half() << 64 | half()).collect())
    }

    pub fn of(&self, Monomial(exponents): &Monomial) -> Key {
        let terms = self.0.iter().zip(exponents);
        let products = terms.map(|(key, &exponent)| key.wrapping_mul(exponent.into()));
        products.fold(0, Key::wrapping_add)
    }
}

#[derive(Default)]
pub struct Columns {
    pub monomials: Vec<Monomial>,
    places: HashMap<Key, u32, BuildHasherDefault<Multiplicative>>,
}

impl Columns {
    /// That of the `monomial` with this key.
    #[inline]
    pub fn place(&mut self, key: Key, monomial: impl FnOnce() -> Monomial) -> u32 {
        if let Some(&place) = self.places.get(&key) {
            return place;
        }
        let place = self.monomials.len() as u32;
        self.monomials.push(monomial());
        self.places.insert(key, place);
        place
    }
}
