//! Hensel's lemma: Newton's iteration on a monic factor g of f = q·g + r, which adds r/q modulo g.
//! The inverse of q is refined along the way.

use super::integers::{Integers, Poly, Residue, doublings};
use crate::error::Result;
use crate::kernel::{Arithmetic, Residues, Wide};
use crate::options::Options;
use crate::request::{Attempt, too_few_digits};

/// Each step doubles the digits, which begin at no less than one over the square of the degree. So
/// this bound is not met.
const MOST_STEPS: usize = 128;

/// A factor on its way.
pub struct Approximation {
    pub factor: Poly,
    /// π^`shift`/q modulo the factor.
    pub inverse: Poly,
    /// Large enough for that to be integral.
    pub shift: i64,
}

impl Approximation {
    /// Refines the inverse of the `cofactor` q, and gives `remainder`/q modulo the factor.
    fn correction(&mut self, integers: &Integers, cofactor: Poly, remainder: &[Wide]) -> Poly {
        let ring = &integers.ring;
        let polynomials = integers.polynomials();
        let modulus = polynomials.modulo(&self.factor);
        let two = ring.shift(&ring.integer(2), self.shift);
        let product = modulus.mul(&modulus.reduce(cofactor), &self.inverse);
        let refined = modulus.mul(&self.inverse, &polynomials.sub(vec![two], &product));
        self.inverse = integers.shifted(&refined, -self.shift);
        integers.shifted(&modulus.mul(remainder, &self.inverse), -self.shift)
    }

    /// The factor of `f` modulo π^`digits`. The `integers` have 2·`shift` digits more than that,
    /// as each division by π^`shift` loses so many.
    pub fn converge(
        mut self,
        integers: &Integers,
        f: &[Wide],
        digits: i64,
        options: &Options,
    ) -> Attempt<Poly> {
        let polynomials = integers.polynomials();
        for step in 0..MOST_STEPS {
            options.report("steps of lifting", step, None)?;
            let (cofactor, remainder) = polynomials.div_rem(f.to_vec(), &self.factor);
            if integers.ring.vector_size(&remainder) <= -digits as f64 {
                return Ok(self.factor);
            }
            let correction = self.correction(integers, cofactor, &remainder);
            self.factor = polynomials.add(self.factor, &correction);
        }
        too_few_digits(None)
    }
}

/// The factors of `f` above some simple `factors` of its reduction. Each step works with only the
/// digits that it can reach, and only its division with all of those.
pub fn lift_simple_factors(
    integers: &Integers,
    f: &[Wide],
    factors: &[Vec<Residue>],
    options: &Options,
) -> Result<Vec<Poly>> {
    let reduction: Vec<_> = f.iter().map(|c| integers.reduce(c)).collect();
    let mut known = integers.at(1);
    let mut approximations = Vec::new();
    for factor in factors {
        approximations.push(Approximation {
            factor: known.lift_all(factor),
            inverse: known.lift_all(&integers.cofactor_inverse(&reduction, factor)),
            shift: 0,
        });
    }
    for digits in doublings(integers.digits()) {
        let next = integers.at(digits);
        let f = next.take(integers, f);
        for approximation in &mut approximations {
            options.report("digits of factors", digits as usize, None)?;
            let factor = next.take(&known, &approximation.factor);
            let (cofactor, remainder) = next.polynomials().div_rem(f.clone(), &factor);
            let remainder = known.take(&next, &next.shifted(&remainder, -known.digits()));
            let correction =
                approximation.correction(&known, known.take(&next, &cofactor), &remainder);
            let correction = next.shifted(&next.take(&known, &correction), known.digits());
            approximation.factor = next.polynomials().add(factor, &correction);
            approximation.inverse = next.take(&known, &approximation.inverse);
        }
        known = next;
    }
    Ok(approximations.into_iter().map(|done| done.factor).collect())
}
