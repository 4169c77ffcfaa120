//! The finite field F_q, as the residue field of Q_q and F_q((t)).

use std::fmt;
use std::sync::Arc;

use super::padic::checked_prime;
use super::printing::{sum, term};
use crate::error::{ErrorKind, Result};
use crate::field::Packing;
use crate::kernel::{Arithmetic, Residues, Tower, Word};
use crate::limits;
use crate::poly::{FiniteField, conway_polynomial, irreducible_polynomial, prime_power};

/// F_q = F_p\[a\]/(μ), from which [`Qq`](crate::Qq) and [`Fqt`](crate::Fqt) are built. It prints as
/// μ.
///
/// ```
/// use ostrowski::GaloisField;
///
/// assert_eq!(GaloisField::new(7, 2)?.to_string(), "a^2 + 6*a + 3");
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct GaloisField(Arc<(Vec<i64>, FiniteField<Tower<Word>>)>);

impl GaloisField {
    /// The field of `prime`^`degree` elements. Its μ is the Conway polynomial, as in Sage and
    /// Magma, up to 2¹⁶ elements, and above that an irreducible one that no release will change.
    /// Past [`limits::DEFAULT_MODULUS_DEGREE`], use [`GaloisField::with_modulus`].
    pub fn new(prime: u64, degree: u32) -> Result<Self> {
        let prime = checked_prime(prime)?;
        let degree = checked_degree(degree as usize)?;
        if degree > limits::DEFAULT_MODULUS_DEGREE {
            return ErrorKind::Limit.refuse(format!(
                "an extension of degree {degree} needs its modulus, as one is sought only up to \
                 the limit of {}",
                limits::DEFAULT_MODULUS_DEGREE
            ));
        }
        let modulus = match prime.checked_pow(degree) {
            _ if degree == 1 => vec![0, 1],
            Some(order) if order <= 1 << 16 => conway_polynomial(prime, degree),
            _ => irreducible_polynomial(prime, degree as usize),
        };
        Self::with_modulus(
            prime,
            &modulus.iter().map(|&c| c as i64).collect::<Vec<_>>(),
        )
    }

    /// The field of `order` elements, with the μ of [`GaloisField::new`].
    pub fn of_order(order: u128) -> Result<Self> {
        match prime_power(&order.into()) {
            Some((prime, degree)) => Self::new(prime, degree),
            None => {
                ErrorKind::Field.refuse(format!("{order} is not a power of a prime below 2^62"))
            }
        }
    }

    /// The field with this μ, constant term first, which must be monic and irreducible modulo
    /// `prime`.
    pub fn with_modulus(prime: u64, modulus: &[i64]) -> Result<Self> {
        let base = FiniteField::of_prime(checked_prime(prime)?);
        let degree = checked_degree(modulus.len().saturating_sub(1))? as usize;
        let reduced: Vec<_> = modulus.iter().map(|&c| base.ring.integer(c)).collect();
        if modulus[degree] != 1 || !base.is_irreducible(&reduced) {
            return ErrorKind::Field.refuse(format!(
                "the modulus {} is not monic and irreducible modulo {prime}",
                in_a(modulus)
            ));
        }
        Ok(Self::of_irreducible(prime, modulus))
    }

    /// The field with a μ that is known to be monic and irreducible.
    pub(crate) fn of_irreducible(prime: u64, modulus: &[i64]) -> Self {
        let field = FiniteField {
            ring: Tower::extension(Word::field(prime), modulus),
            prime,
            degree: modulus.len() - 1,
        };
        Self(Arc::new((modulus.to_vec(), field)))
    }

    /// p.
    pub fn prime(&self) -> u64 {
        self.0.1.prime
    }

    /// The degree of μ.
    pub fn degree(&self) -> usize {
        self.0.1.degree
    }

    /// The coefficients of μ, constant term first.
    pub fn modulus(&self) -> &[i64] {
        &self.0.0
    }

    pub(crate) fn finite(&self) -> &FiniteField<Tower<Word>> {
        &self.0.1
    }

    pub(super) fn ring(&self) -> &Tower<Word> {
        &self.0.1.ring
    }

    pub(crate) fn packing(&self, series: bool) -> Packing {
        Packing {
            prime: self.prime(),
            modulus: self.modulus().to_vec(),
            series,
            ramified: Vec::new(),
        }
    }

    /// Any coordinates as those of an element.
    pub(super) fn reduced(&self, coordinates: &[u64]) -> Vec<u64> {
        self.ring()
            .element(coordinates.iter().map(|c| c % self.prime()))
            .to_vec()
    }

    pub(super) fn invert(&self, unit: &[u64]) -> Vec<u64> {
        self.ring().invert(&self.reduced(unit)[..].into()).to_vec()
    }

    pub(super) fn roots(&self, polynomial: &[Vec<u64>]) -> Vec<Vec<u64>> {
        let coefficients: Vec<_> = polynomial
            .iter()
            .map(|c| self.reduced(c)[..].into())
            .collect();
        let mut roots: Vec<_> = self
            .0
            .1
            .roots(&coefficients)
            .iter()
            .map(|root| root.to_vec())
            .collect();
        roots.sort();
        roots
    }
}

pub fn checked_degree(degree: usize) -> Result<u32> {
    match u32::try_from(degree) {
        Ok(0) => ErrorKind::Field.refuse("an extension must have a degree of at least 1"),
        Ok(degree @ ..=limits::EXTENSION_DEGREE) => Ok(degree),
        _ => ErrorKind::Limit.refuse(format!(
            "an extension of degree {degree} is past the limit of {}",
            limits::EXTENSION_DEGREE
        )),
    }
}

/// A polynomial in `a`, highest power first.
pub fn in_a(coefficients: &[impl ToString]) -> String {
    let terms = coefficients
        .iter()
        .map(ToString::to_string)
        .enumerate()
        .rev()
        .filter(|(_, c)| c != "0");
    sum(terms.map(|(exponent, c)| term(&c, "a", exponent as i64)))
}

impl PartialEq for GaloisField {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.prime(), self.modulus()) == (other.prime(), other.modulus())
    }
}

impl Eq for GaloisField {}

impl fmt::Display for GaloisField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&in_a(self.modulus()))
    }
}
