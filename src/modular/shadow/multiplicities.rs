//! The characteristic polynomial in a shadow field, and how its roots repeat.

use crate::kernel::{Mat, Residues};
use crate::linalg::{Reduction, hessenberg_polynomial};
use crate::poly::FiniteField;

/// χ of a square matrix, constant term first.
pub fn characteristic_polynomial<S: Residues>(ring: &S, matrix: Mat<S::Elem>) -> Vec<S::Elem> {
    if matrix.rows == 0 {
        return vec![ring.one()];
    }
    hessenberg_polynomial(ring, &Reduction::consuming(ring, matrix).h)
}

/// How the roots of a polynomial repeat, over the algebraic closure.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Multiplicities {
    /// One for each distinct root, increasing.
    multiplicities: Vec<usize>,
}

impl Multiplicities {
    /// From the multiplicity of each distinct root, in any order.
    pub fn new(multiplicities: impl IntoIterator<Item = usize>) -> Self {
        let mut multiplicities: Vec<_> = multiplicities.into_iter().collect();
        multiplicities.sort_unstable();
        Self { multiplicities }
    }

    /// Those of a polynomial over a finite field. Euclid's algorithm shows its lengths to `observe`.
    pub fn of<S: Residues>(
        field: &FiniteField<S>,
        polynomial: &[S::Elem],
        observe: &mut dyn FnMut(usize),
    ) -> Self {
        let mut multiplicities = Vec::new();
        let factors = field.conjugates_of_square_free_factors(polynomial, observe);
        for (factor, multiplicity) in factors {
            let degree = factor.len() - 1;
            multiplicities.extend(std::iter::repeat_n(multiplicity, degree));
        }
        Self::new(multiplicities)
    }

    pub fn has_multiple_root(&self) -> bool {
        self.multiple_roots() > 0
    }

    /// How many distinct roots there are.
    pub fn distinct_roots(&self) -> usize {
        self.multiplicities.len()
    }

    /// How many of the distinct roots are multiple.
    pub fn multiple_roots(&self) -> usize {
        self.multiplicities.iter().filter(|&&m| m > 1).count()
    }

    /// The terms of the [`Jets`](super::Jets) that tell which roots are inseparable. One says that
    /// none is.
    pub fn terms_of_jets(&self, characteristic: u64) -> usize {
        let mut multiplicities = self.multiplicities.iter().map(|&m| m as u64);
        let highest = multiplicities.rfind(|m| m.is_multiple_of(characteristic));
        highest.map_or(1, |m| (m / characteristic) as usize + 1)
    }

    /// The power q to which a radical must raise the coordinates. It is 1, unless the
    /// characteristic divides a multiplicity and so hides that root from the trace. Then it is the
    /// least power of the characteristic that kills every nilpotent.
    pub fn frobenius(&self, characteristic: u64) -> u64 {
        let multiplicities = self.multiplicities.iter().map(|&m| m as u64);
        let is_hidden = multiplicities
            .clone()
            .any(|m| characteristic > 0 && m.is_multiple_of(characteristic));
        if !is_hidden {
            return 1;
        }
        let highest = multiplicities.max().unwrap_or(1);
        let mut power = 1;
        while power < highest {
            power *= characteristic;
        }
        power
    }
}
