//! MacLane's valuations on polynomials, in the case where the residue field does not grow.
//!
//! A chain has key polynomials φ₁, …, φᵣ, where φⱼ adds the ramification eⱼ and has the degree
//! e₁⋯eⱼ₋₁. With e = e₁⋯eᵣ, the monomials π^k·φ₁^i₁⋯φᵣ^iᵣ with iⱼ < eⱼ span the polynomials of
//! degree below e, and have each value in Z/e once. So such a polynomial has one leading monomial.
//! As in Duval's rational Puiseux expansions, all are written on one formal uniformizer ϖ.

use super::inclusion::Map;
use super::integers::{Integers, Poly, Residue};
use crate::kernel::{Arithmetic, Residues, Wide, by_squaring};
use crate::poly::Fraction;

/// `residue`·ϖ^`order`, the first term of a polynomial's value at the roots in question.
#[derive(Clone, Debug)]
pub struct Term {
    pub order: i64,
    pub residue: Residue,
}

#[derive(Clone, Debug)]
struct Level {
    key: Poly,
    ramification: usize,
    term: Term,
}

#[derive(Clone, Debug)]
pub struct Chain {
    /// The term of π, whose order is e.
    uniformizer: Term,
    levels: Vec<Level>,
}

/// The first `count` coefficients aᵢ of f = Σ aᵢ·φⁱ, where deg aᵢ < deg φ.
pub fn expansion(integers: &Integers, f: &[Wide], phi: &[Wide], count: usize) -> Vec<Poly> {
    if let [constant, _] = phi
        && integers.ring.is_zero(constant)
    {
        return f.chunks(1).take(count).map(<[_]>::to_vec).collect();
    }
    let polynomials = integers.polynomials();
    let mut coefficients = Vec::new();
    let mut rest = f.to_vec();
    while coefficients.len() < count && !rest.is_empty() {
        let (quotient, remainder) = polynomials.div_rem(rest, phi);
        coefficients.push(remainder);
        rest = quotient;
    }
    coefficients
}

/// `base`^`exponent`, for an exponent of either sign.
fn power(integers: &Integers, base: &Residue, exponent: i64) -> Residue {
    let ring = integers.residue_ring();
    let power = ring.power(base, exponent.unsigned_abs());
    if exponent < 0 {
        ring.invert(&power)
    } else {
        power
    }
}

impl Chain {
    /// The valuation of the constants.
    pub fn new(integers: &Integers) -> Self {
        Self {
            uniformizer: Term {
                order: 1,
                residue: integers.residue_ring().one(),
            },
            levels: Vec::new(),
        }
    }

    /// e.
    pub fn ramification(&self) -> usize {
        self.uniformizer.order as usize
    }

    /// The valuation of ϖ^`order`.
    pub fn value(&self, order: i64) -> Fraction {
        Fraction::new(order, self.ramification())
    }

    /// The largest valuation of a monomial without π. A polynomial of degree below e whose
    /// valuation is as large has integral coefficients.
    pub fn conductor(&self) -> Fraction {
        let levels = self.levels.iter();
        let orders = levels.map(|level| (level.ramification as i64 - 1) * level.term.order);
        self.value(orders.sum())
    }

    /// The order of a polynomial of degree below e, unless it is zero to the working digits.
    pub fn order(&self, integers: &Integers, f: &[Wide]) -> Option<i64> {
        Some(self.leading(integers, f, self.levels.len())?.0)
    }

    /// Its leading term.
    pub fn term(&self, integers: &Integers, f: &[Wide]) -> Option<Term> {
        let (order, unit) = self.leading(integers, f, self.levels.len())?;
        let monomial = self.residue_of_monomial(integers, order);
        let residue = integers
            .residue_ring()
            .mul(&integers.reduce(&unit), &monomial);
        Some(Term { order, residue })
    }

    /// The order and the coefficient of the leading monomial, which has only the first `depth`
    /// keys.
    fn leading(&self, integers: &Integers, f: &[Wide], depth: usize) -> Option<(i64, Wide)> {
        let Some(level) = self.levels[..depth].last() else {
            let (valuation, unit) = integers.ring.split(f.first()?)?;
            return Some((valuation * self.uniformizer.order, unit));
        };
        let coefficients = expansion(integers, f, &level.key, level.ramification);
        let candidates = (0..).zip(&coefficients).filter_map(|(i, coefficient)| {
            let (order, unit) = self.leading(integers, coefficient, depth - 1)?;
            Some((order + i * level.term.order, unit))
        });
        candidates.min_by_key(|&(order, _)| order)
    }

    /// The exponent of π and those of the keys in the monomial of this `order`.
    fn exponents(&self, mut order: i64) -> (i64, Vec<i64>) {
        let mut exponents = vec![0; self.levels.len()];
        let mut step = 1;
        for (level, exponent) in self.levels.iter().zip(&mut exponents).rev() {
            // The keys before this one have orders that are multiples of the step.
            step *= level.ramification as i64;
            while order % step != 0 {
                order -= level.term.order;
                *exponent += 1;
            }
        }
        (order / step, exponents)
    }

    fn residue_of_monomial(&self, integers: &Integers, order: i64) -> Residue {
        let (shift, exponents) = self.exponents(order);
        let mut residue = power(integers, &self.uniformizer.residue, shift);
        for (level, exponent) in self.levels.iter().zip(exponents) {
            let factor = power(integers, &level.term.residue, exponent);
            residue = integers.residue_ring().mul(&residue, &factor);
        }
        residue
    }

    /// The monomial of this `order`, which is at least the [conductor](Self::conductor).
    pub fn monomial(&self, integers: &Integers, order: i64) -> Poly {
        let (shift, exponents) = self.exponents(order);
        let mut monomial = vec![integers.ring.shift(&integers.ring.one(), shift)];
        for (level, exponent) in self.levels.iter().zip(exponents) {
            let factor = power_of(integers, &level.key, exponent as usize);
            monomial = integers.polynomials().mul(&monomial, &factor);
        }
        monomial
    }

    /// A polynomial with this leading `term`.
    pub fn lift(&self, integers: &Integers, term: &Term) -> Poly {
        let own = self.residue_of_monomial(integers, term.order);
        let weight = integers.residue_ring().div(&term.residue, &own);
        let mut monomial = self.monomial(integers, term.order);
        integers.ring.scale(&mut monomial, &integers.lift(&weight));
        monomial
    }

    /// The term of π^`shift` divided by `divisor`.
    pub fn reciprocal(&self, integers: &Integers, divisor: &Term, shift: i64) -> Term {
        let numerator = power(integers, &self.uniformizer.residue, shift);
        Term {
            order: shift * self.uniformizer.order - divisor.order,
            residue: integers.residue_ring().div(&numerator, &divisor.residue),
        }
    }

    /// Adds the `key` φ, where φ^e′ begins with `root`·ϖ^h and h/e′ is the `slope`.
    ///
    /// With β·e′ − α·h = 1, the new uniformizer ϖ′ has ϖ = `root`^α·ϖ′^e′ and φ = `root`^β·ϖ′^h.
    pub fn augment(&mut self, integers: &Integers, key: Poly, slope: Fraction, root: &Residue) {
        let h = slope.numerator();
        let ramification = slope.denominator();
        let alpha = (0..ramification).find(|alpha| (1 + alpha * h) % ramification == 0);
        let alpha = alpha.expect("a fraction is in lowest terms");
        let beta = (1 + alpha * h) / ramification;
        for term in self.terms() {
            let factor = power(integers, root, alpha * term.order);
            term.residue = integers.residue_ring().mul(&term.residue, &factor);
            term.order *= ramification;
        }
        self.levels.push(Level {
            key,
            ramification: ramification as usize,
            term: Term {
                order: h,
                residue: power(integers, root, beta),
            },
        });
    }

    fn terms(&mut self) -> impl Iterator<Item = &mut Term> {
        let of_keys = self.levels.iter_mut().map(|level| &mut level.term);
        of_keys.chain([&mut self.uniformizer])
    }

    /// The same chain over an unramified extension.
    pub fn mapped(&self, map: &Map) -> Self {
        let mut chain = self.clone();
        for level in &mut chain.levels {
            level.key = map.images(&level.key);
        }
        for term in chain.terms() {
            term.residue = map.residue(&term.residue);
        }
        chain
    }

    /// The same chain at another precision.
    pub fn moved(&self, source: &Integers, target: &Integers) -> Self {
        let mut chain = self.clone();
        for level in &mut chain.levels {
            level.key = target.take(source, &level.key);
        }
        chain
    }
}

/// `f`^`exponent`.
pub fn power_of(integers: &Integers, f: &[Wide], exponent: usize) -> Poly {
    let polynomials = integers.polynomials();
    let power = by_squaring(&f.to_vec(), exponent as u64, |a, b| polynomials.mul(a, b));
    power.unwrap_or_else(|| vec![integers.ring.one()])
}
