//! A number field Q(a) modulo a prime. Exact results are reconstructed from many such images, which
//! spares every gcd of long polynomials.

use dashu_int::IBig;

use crate::field::Rational;
use crate::kernel::{Arithmetic, Residues, Word};
use crate::lists::Listed;
use crate::modular::shadow::characteristic_polynomial;
use crate::poly::{Dense, FiniteField, Modulus};

/// A polynomial in a, below the degree of the field.
pub type Element = Vec<u64>;

pub struct Image<'a> {
    pub field: &'a FiniteField<Word>,
    monic: Vec<u64>,
    modulus: Modulus<'a, Word>,
}

impl<'a> Image<'a> {
    /// `None` if the prime divides the leading coefficient of the `modulus`.
    pub fn new(field: &'a FiniteField<Word>, modulus: &[IBig]) -> Option<Self> {
        let polynomials = Dense(&field.ring);
        let monic = polynomials.monic(modulus.iter().map(|c| field.ring.long_integer(c)).listed());
        (monic.len() == modulus.len()).then(|| Self {
            field,
            modulus: polynomials.modulo(&monic),
            monic,
        })
    }

    pub fn degree(&self) -> usize {
        self.monic.len() - 1
    }

    pub fn of_integers(&self, f: &[IBig]) -> Element {
        self.modulus
            .reduce(f.iter().map(|c| self.field.ring.long_integer(c)).listed())
    }

    /// `None` if the prime divides a denominator.
    pub fn of_fractions(&self, f: &[Rational]) -> Option<Element> {
        let images = f.iter().map(|c| self.field.rational(c));
        Some(self.modulus.reduce(images.collect::<Option<_>>()?))
    }

    /// Σ c·x.
    pub fn combination<'b>(&self, terms: impl Iterator<Item = (u64, &'b Element)>) -> Element {
        let ring = &self.field.ring;
        let mut sum = vec![0; self.degree()];
        for (c, x) in terms {
            ring.axpy(&mut sum[..x.len()], &c, x);
        }
        Dense(ring).trim(sum)
    }

    pub fn mul(&self, x: &[u64], y: &[u64]) -> Element {
        self.modulus.mul(x, y)
    }

    /// `None` unless `x` is a unit.
    pub fn inverse(&self, x: &[u64]) -> Option<Element> {
        let inverse = self.field.inverse_modulo(x, &self.monic);
        (self.mul(x, &inverse) == [1]).then_some(inverse)
    }

    /// The monic one: the radical of the χ of the product with `x`.
    pub fn minimal_polynomial(&self, x: &[u64]) -> Vec<u64> {
        if x == [0, 1] {
            return self.monic.clone();
        }
        let (ring, degree) = (&self.field.ring, self.degree());
        let mut matrix = ring.zeros(degree, degree);
        let mut column = x.to_vec();
        for j in 0..degree {
            matrix.col_mut(j)[..column.len()].copy_from_slice(&column);
            column = self.mul(&column, &[0, 1]);
        }
        let chi = characteristic_polynomial(ring, matrix);
        let repeated = Dense(ring).repeated_part(&chi);
        Dense(ring).div_rem(chi, &repeated).0
    }
}
