//! From the images of a number in many prime fields back to the number: Chinese remainders.

use dashu_int::UBig;

use crate::kernel::{Arithmetic, Residues, Word};

/// Distinct primes, each with the residues of one list of numbers.
#[derive(Default)]
pub struct Remainders {
    rings: Vec<Word>,
    /// The whole list, for each prime.
    residues: Vec<Vec<u64>>,
    /// For each prime, the product of the others modulo it.
    cofactors: Vec<u64>,
}

impl Remainders {
    pub fn primes(&self) -> usize {
        self.rings.len()
    }

    /// The length of the list; 0 before the first prime.
    pub fn count(&self) -> usize {
        self.residues.first().map_or(0, Vec::len)
    }

    /// Adds the residues of the whole list modulo one more prime, which it does not have yet.
    pub fn push(&mut self, ring: &Word, residues: Vec<u64>) {
        let mut cofactor = 1;
        for (other, its_cofactor) in self.rings.iter().zip(&mut self.cofactors) {
            *its_cofactor = other.mul(its_cofactor, &(ring.prime % other.prime));
            cofactor = ring.mul(&cofactor, &(other.prime % ring.prime));
        }
        self.rings.push(ring.clone());
        self.cofactors.push(cofactor);
        self.residues.push(residues);
    }

    /// The numbers modulo the product of the primes, of which there must be one.
    pub fn combined(&self) -> Combined<'_> {
        let mut weights = Vec::new();
        for (ring, cofactor) in self.rings.iter().zip(&self.cofactors) {
            weights.push(ring.invert(cofactor));
        }
        Combined {
            remainders: self,
            tree: ProductTree::new(&self.rings),
            weights,
        }
    }
}

/// A list of numbers modulo the product M of some primes pₖ.
pub struct Combined<'a> {
    remainders: &'a Remainders,
    tree: ProductTree,
    /// What each residue is multiplied by, before it is by M/pₖ.
    weights: Vec<u64>,
}

impl Combined<'_> {
    pub fn modulus(&self) -> &UBig {
        self.tree.modulus()
    }

    /// The number at a place of the list, below the modulus.
    pub fn number(&self, index: usize) -> UBig {
        let Remainders {
            rings, residues, ..
        } = self.remainders;
        let mut terms = Vec::with_capacity(rings.len());
        for (k, ring) in rings.iter().enumerate() {
            terms.push(ring.mul(&residues[k][index], &self.weights[k]));
        }
        self.tree.combine(&terms)
    }

    /// Multiplies every number by an integer.
    pub fn scale(&mut self, factor: &UBig) {
        if factor.is_one() {
            return;
        }
        for (ring, weight) in self.remainders.rings.iter().zip(&mut self.weights) {
            *weight = ring.mul(weight, &ring.reduce(factor));
        }
    }
}

/// The real and the imaginary part of each of some Gaussian numbers, in turn, from their `images`
/// where √−1 goes to `i` and their `conjugates` where it goes to −`i`.
pub fn gaussian_parts(ring: &Word, i: u64, images: &[u64], conjugates: &[u64]) -> Vec<u64> {
    let half = ring.invert(&2);
    let half_over_i = ring.div(&half, &i);
    let mut parts = Vec::with_capacity(2 * images.len());
    for (z, conjugate) in images.iter().zip(conjugates) {
        parts.push(ring.mul(&ring.add(z, conjugate), &half));
        parts.push(ring.mul(&ring.sub(z, conjugate), &half_over_i));
    }
    parts
}

/// The primes, their products two by two, and so on up to the product M of them all.
struct ProductTree(Vec<Vec<UBig>>);

impl ProductTree {
    fn new(rings: &[Word]) -> Self {
        let mut levels = Vec::new();
        let mut level: Vec<_> = rings.iter().map(|ring| UBig::from(ring.prime)).collect();
        while level.len() > 1 {
            let above = level.chunks(2).map(|pair| pair.iter().product()).collect();
            levels.push(std::mem::replace(&mut level, above));
        }
        levels.push(level);
        Self(levels)
    }

    fn modulus(&self) -> &UBig {
        &self.0[self.0.len() - 1][0]
    }

    /// Σ termₖ·M/pₖ modulo M.
    fn combine(&self, terms: &[u64]) -> UBig {
        if terms.iter().all(|&term| term == 0) {
            return UBig::ZERO;
        }
        self.sum_below(self.0.len() - 1, 0, terms) % self.modulus()
    }

    /// That sum for the primes under one node, with their product for M.
    fn sum_below(&self, level: usize, node: usize, terms: &[u64]) -> UBig {
        if level == 0 {
            return UBig::from(terms[node]);
        }
        let products = &self.0[level - 1];
        let left = self.sum_below(level - 1, 2 * node, terms);
        let Some(right_product) = products.get(2 * node + 1) else {
            return left;
        };
        let right = self.sum_below(level - 1, 2 * node + 1, terms);
        left * right_product + right * &products[2 * node]
    }
}
