//! A shadow in which t is a little free to move, which tells the inseparable roots in
//! characteristic p.
//!
//! With t at a random constant τ, x² − t and (x − t)² both have a double root. With t = τ + ε the
//! first is ε at that root, and the second ε². In general, χ vanishes at a root to the order in ε
//! to which its irreducible factor divides it. That is less than the multiplicity of the root just
//! if the root is inseparable.

use super::field::{Finite, ShadowField, packing};
use super::symbols::moved;
use crate::error::Result;
use crate::field::Digits;
use crate::kernel::{Residues, Wide, WideRing};
use crate::poly::{Dense, FiniteField};
use crate::random::Rng;

/// How the roots of a polynomial lie over the field of its coefficients.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Separability {
    /// How many of the distinct roots are inseparable.
    pub inseparable_roots: usize,
    /// The degree of the product of the distinct irreducible factors.
    pub radical_degree: usize,
}

/// It may be dear, and so is worked out only if it is asked for.
pub type LazySeparability<'a> = &'a dyn Fn() -> Result<Separability>;

impl Separability {
    /// Where all of so many distinct `roots` are separable.
    pub fn of_separable(roots: usize) -> Self {
        Self {
            inseparable_roots: 0,
            radical_degree: roots,
        }
    }
}

/// The series in ε over a shadow field, cut off. For a random τ what is not zero is a unit, so the
/// algorithms for a field run on them.
pub struct Jets {
    pub series: FiniteField<WideRing>,
    /// The image there of each symbol.
    pub symbols: Vec<Digits<'static>>,
    constants: FiniteField<WideRing>,
}

impl Jets {
    /// With so many `terms`, over a shadow of characteristic p. `None` if it is plainly unlucky.
    pub fn new(shadow: &ShadowField, terms: usize, rng: &mut Rng) -> Option<Self> {
        let Finite::Extension(constants) = &shadow.field else {
            unreachable!("a prime that divides a multiplicity is too small to be a shadow field")
        };
        let mut packing = packing(constants.prime, constants.degree);
        packing.series = true;
        let ring = WideRing::new(&packing, terms as i64);
        let point = shadow.symbols.iter().map(|x| ring.pack(x)).collect();
        let series = FiniteField { ring, ..*constants };
        let symbols = moved(&series, &shadow.polynomials, point, rng)?;
        Some(Self {
            symbols: symbols.iter().map(|x| series.ring.unpack(x)).collect(),
            series,
            constants: constants.clone(),
        })
    }

    /// That of a monic polynomial, for whose multiplicities the terms suffice.
    pub fn separability(&self, monic: &[Wide]) -> Separability {
        let field = &self.constants;
        let polynomials = Dense(&field.ring);
        let mut found = Separability::of_separable(0);
        for (mut roots, multiplicity) in field.square_free_factors(&self.coefficient(monic, 0)) {
            let mut order = multiplicity;
            while (order as u64).is_multiple_of(field.prime) {
                order /= field.prime as usize;
            }
            while order < multiplicity {
                let vanishing = polynomials.gcd(&self.coefficient(monic, order), &roots);
                let count = roots.len() - vanishing.len();
                found.inseparable_roots += count;
                found.radical_degree += count * multiplicity / order;
                roots = vanishing;
                order *= field.prime as usize;
            }
            found.radical_degree += roots.len() - 1;
        }
        found
    }

    /// The coefficient of ε^`order` in a polynomial, which is its Hasse derivative in t.
    fn coefficient(&self, polynomial: &[Wide], order: usize) -> Vec<Wide> {
        let series = &self.series.ring;
        let of_jet = |c| series.unpack(&series.shift(c, -(order as i64)));
        let pack = |c| self.constants.ring.pack(&of_jet(c));
        polynomial.iter().map(pack).collect()
    }
}
