//! Krasner's lemma, and the Eisenstein polynomial of a totally ramified factor.

use super::branch::Branch;
use super::chain::Chain;
use super::integers::{Integers, Poly, shifted, solve};
use super::lifting::MOST_STEPS;
use crate::error::Result;
use crate::kernel::{Arithmetic, Residues, Wide, WideRing};
use crate::options::Options;
use crate::poly::{Dense, Fraction};

/// The valuations of the Taylor coefficients of an irreducible φ at one of its roots: each index
/// from 1 on whose coefficient is not zero to the working digits, with that valuation.
pub struct Taylor(Vec<(usize, Fraction)>);

impl Taylor {
    /// For a key φ of the `chain`.
    pub fn new(integers: &Integers, chain: &Chain, phi: &[Wide]) -> Self {
        let ring = &integers.ring;
        let mut valuations = Vec::new();
        // The binomial coefficient of x^j in the i-th Hasse derivative.
        let mut binomials = vec![ring.one(); phi.len()];
        for i in 1..phi.len() {
            binomials.pop();
            for j in 1..binomials.len() {
                binomials[j] = ring.add(&binomials[j], &binomials[j - 1]);
            }
            let terms = binomials.iter().zip(&phi[i..]);
            let derivative: Poly = terms.map(|(binomial, c)| ring.mul(binomial, c)).collect();
            if let Some(order) = chain.order(integers, &derivative) {
                valuations.push((i, chain.value(order)));
            }
        }
        Self(valuations)
    }

    /// The valuation of φ′.
    pub fn slope(&self) -> Option<Fraction> {
        let &(index, valuation) = self.0.first()?;
        (index == 1).then_some(valuation)
    }

    /// Where the valuation of φ exceeds this, the nearest root of φ is nearer than its conjugates
    /// are to it. By Krasner's lemma it then lies in the field of that point.
    pub fn krasner_bound(&self) -> Option<Fraction> {
        let slope = self.slope()?;
        let distance = |&(i, valuation): &(usize, Fraction)| slope.minus(valuation).over(i - 1);
        Some(slope.plus(self.0[1..].iter().map(distance).max()?))
    }
}

/// The field of a root θ of a key φ, by a uniformizer Π.
pub struct Presentation {
    pub integers: Integers,
    /// The minimal polynomial of Π.
    pub eisenstein: Poly,
    /// θ as a polynomial in Π.
    pub root: Poly,
}

impl Branch {
    pub fn taylor(&self) -> Taylor {
        Taylor::new(&self.extension.integers, &self.chain, &self.key)
    }

    /// The presentation to so many `digits`, where Π is the monomial of valuation 1/e. Its powers
    /// are a basis of the integers, so a linear system gives Π^e and θ on them.
    pub fn presentation(&self, digits: i64) -> Option<Presentation> {
        let source = &self.extension.integers;
        let e = self.chain.ramification();
        // Every integer is held times π^shift. The products lose as many digits, and the system
        // twice as many.
        let shift = self.chain.conductor().ceil();
        let wider = source.at(digits + 3 * shift);
        let ring = &wider.ring;
        let chain = self.chain.moved(source, &wider);
        let modulus = wider.polynomials().modulo(&wider.take(source, &self.key));
        let uniformizer = chain.monomial(&wider, shift * e as i64 + 1);

        let mut power = shifted(ring, &[ring.one()], shift);
        let mut columns = ring.zeros(e, e + 2);
        columns[(1, e + 1)] = power[0].clone();
        for i in 0..=e {
            columns.col_mut(i)[..power.len()].clone_from_slice(&power);
            power = shifted(ring, &modulus.mul(&power, &uniformizer), -shift);
        }
        let targets = columns.split_off(e);
        let solution = solve(ring, columns, targets)?;

        let mut eisenstein: Poly = solution.col(0).iter().map(|c| ring.neg(c)).collect();
        eisenstein.push(ring.one());
        let integers = source.at(digits);
        Some(Presentation {
            eisenstein: integers.take(&wider, &eisenstein),
            root: integers.take(&wider, solution.col(1)),
            integers,
        })
    }
}

impl Presentation {
    /// For each lower coefficient of the Eisenstein polynomial, the digits that fix its field.
    pub fn decisive_digits(&self) -> Option<Vec<i64>> {
        let integers = &self.integers;
        let e = self.eisenstein.len() - 1;
        // Only the orders of this chain are used, so any residue will do.
        let mut chain = Chain::new(integers);
        let one = integers.residue_ring().one();
        chain.augment(
            integers,
            integers.polynomials().x(),
            Fraction::new(1, e),
            &one,
        );
        let bound = Taylor::new(integers, &chain, &self.eisenstein).krasner_bound()?;
        let digits = |i: i64| bound.minus(chain.value(i)).floor() + 1;
        Some((0..e as i64).map(digits).collect())
    }
}

/// In the integers of a short Eisenstein polynomial, the root of the `long` one that Newton's
/// iteration reaches from π.
pub fn root_next_to_uniformizer(ring: &WideRing, long: &[Wide], options: &Options) -> Result<Wide> {
    let derivative = Dense(ring).derivative(long);
    let mut root = ring.shift(&ring.one(), 1);
    for step in 0..MOST_STEPS {
        options.report("steps to a root", step, None)?;
        let value = ring.evaluate(long, &root);
        if ring.is_zero(&value) {
            break;
        }
        root = ring.sub(&root, &ring.div(&value, &ring.evaluate(&derivative, &root)));
    }
    Ok(root)
}
