//! Rational functions over a large finite field, from their values.

use super::{Dense, FiniteField};
use crate::kernel::Residues;
use crate::lists::Listed;
use crate::random::Rng;

impl<A: Residues> FiniteField<A> {
    /// The numerators, over their least monic denominator, of the functions that have these `values`
    /// at some random `points`. `None` unless there is a point to spare, which confirms them.
    pub fn numerators_through(
        &self,
        points: &[A::Elem],
        values: &[Vec<A::Elem>],
        rng: &mut Rng,
    ) -> Option<Vec<Vec<A::Elem>>> {
        let ring = &self.ring;
        let polynomials = Dense(ring);
        let factor = |x: &A::Elem| [ring.neg(x), ring.one()];
        let times_factor = |f: Vec<_>, x| polynomials.mul(&f, &factor(x));
        let modulus = points.iter().fold(vec![ring.one()], times_factor);
        let lagrange = points.iter().map(|x| {
            let (mut f, _) = polynomials.div_rem(modulus.clone(), &factor(x));
            let value = ring.evaluate(&f, x);
            ring.divide(&mut f, &value);
            f
        });
        let lagrange = lagrange.listed();
        let through = |values: &mut dyn Iterator<Item = A::Elem>| {
            let mut sum = vec![ring.zero(); points.len()];
            for (value, f) in values.zip(&lagrange) {
                ring.axpy(&mut sum, &value, f);
            }
            polynomials.trim(sum)
        };

        // A random combination has the denominator of them all.
        let weights = values[0].iter().map(|_| self.random(rng)).listed();
        let combination = through(&mut values.iter().map(|at| ring.dot(at, &weights)));
        let denominator = self.denominator_modulo(combination, modulus)?;
        let scales = points
            .iter()
            .map(|x| ring.evaluate(&denominator, x))
            .listed();
        let numerator = |k: usize| {
            let scaled = values.iter().zip(&scales);
            through(&mut scaled.map(|(at, scale)| ring.mul(&at[k], scale)))
        };
        Some((0..weights.len()).map(numerator).listed())
    }

    /// That of a fraction which is `f` modulo a polynomial, and is shorter than one is by chance.
    fn denominator_modulo(&self, f: Vec<A::Elem>, modulus: Vec<A::Elem>) -> Option<Vec<A::Elem>> {
        let polynomials = Dense(&self.ring);
        let length = modulus.len();
        // Each pair is a remainder r of Euclid's algorithm, and the weight w with r = w·f.
        let mut large = (modulus, Vec::new());
        let mut small = (f, vec![self.ring.one()]);
        while small.0.len() + small.1.len() >= length {
            let inverse = self.ring.invert(small.0.last()?);
            self.ring.scale(&mut small.0, &inverse);
            self.ring.scale(&mut small.1, &inverse);
            let (quotient, remainder) = polynomials.div_rem(large.0, &small.0);
            let weight = polynomials.sub(large.1, &polynomials.mul(&quotient, &small.1));
            large = std::mem::replace(&mut small, (remainder, weight));
        }
        Some(polynomials.monic(small.1))
    }
}
