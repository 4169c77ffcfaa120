//! The fields that a polynomial can be factored over.

use super::integers::Integers;
use crate::scalars::{Fqt, GaloisField, LocalField, Qp, Qq};

/// A built-in field whose residue field is finite: [`Qp`], [`Qq`] or [`Fqt`]. It cannot be
/// implemented outside this crate.
///
/// ```
/// use ostrowski::{FiniteResidues, Fqt, GaloisField, Qp, Result, System};
///
/// fn count_factors<K: FiniteResidues>(field: &K) -> Result<usize> {
///     Ok("x^4 + 1".parse::<System>()?.factor(field)?.factors().len())
/// }
/// assert_eq!(count_factors(&Qp::new(2, 10)?)?, 1);
/// assert_eq!(count_factors(&Fqt::new(GaloisField::new(3, 2)?, 10)?)?, 4);
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub trait FiniteResidues: LocalField {
    /// The type of its unramified extensions.
    type Unramified: FiniteResidues<Unramified = Self::Unramified>;

    /// The residue field.
    #[doc(hidden)]
    fn galois_field(&self) -> GaloisField;

    /// The field of the same kind and precision that has these `residues`.
    #[doc(hidden)]
    fn unramified(&self, residues: GaloisField) -> Self::Unramified;
}

/// The integers of `field` modulo π^`digits`.
pub fn integers_of<K: FiniteResidues>(field: &K, digits: i64) -> Integers {
    Integers::new(field.galois_field(), field.characteristic(), digits)
}

impl FiniteResidues for Qp {
    type Unramified = Qq;

    fn galois_field(&self) -> GaloisField {
        let packing = crate::field::Field::packing(self).expect("Q_p is packed");
        GaloisField::of_irreducible(packing.prime, &packing.modulus)
    }

    fn unramified(&self, residues: GaloisField) -> Qq {
        Qq::new(residues, 1).expect(ONE_DIGIT).at(self.digits())
    }
}

impl FiniteResidues for Qq {
    type Unramified = Self;

    fn galois_field(&self) -> GaloisField {
        self.residue_field().clone()
    }

    fn unramified(&self, residues: GaloisField) -> Self {
        Self::new(residues, 1).expect(ONE_DIGIT).at(self.digits())
    }
}

impl FiniteResidues for Fqt {
    type Unramified = Self;

    fn galois_field(&self) -> GaloisField {
        self.residue_field().clone()
    }

    fn unramified(&self, residues: GaloisField) -> Self {
        Self::new(residues, 1).expect(ONE_DIGIT).at(self.digits())
    }
}

const ONE_DIGIT: &str = "one digit is within the limit";
