//! Rational functions over a large finite field, from their values.

use super::finite::Remainder;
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
        let denominator = self.denominator_modulo(&combination, &modulus)?;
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
    fn denominator_modulo(&self, f: &[A::Elem], modulus: &[A::Elem]) -> Option<Vec<A::Elem>> {
        let is_short = |(r, w): &Remainder<A::Elem>| r.len() + w.len() < modulus.len();
        let [_, last] = self.euclid(f, modulus, is_short);
        is_short(&last).then(|| Dense(&self.ring).monic(last.1))
    }
}
