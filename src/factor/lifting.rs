//! Hensel's lemma: Newton's iteration on a monic factor g of f = q·g + r, which adds r/q modulo g.
//! The inverse of q is refined along the way.

use super::integers::{Integers, Poly, Residue, converted, doublings, shifted};
use crate::error::Result;
use crate::kernel::{Arithmetic, Residues, Simd, Wide, WideRing, Word};
use crate::lists::Arrange;
use crate::options::Options;
use crate::poly::Dense;
use crate::request::{Attempt, too_few_digits};

/// Each step doubles the digits, which begin at no less than one over the square of the degree. So
/// this bound is not met.
pub const MOST_STEPS: usize = 128;

/// A factor on its way.
pub struct Approximation<E> {
    pub factor: Vec<E>,
    /// π^`shift`/q modulo the factor.
    pub inverse: Vec<E>,
    /// Large enough for that to be integral.
    pub shift: i64,
}

impl<E: Clone> Approximation<E> {
    /// Refines the inverse of the `cofactor` q, and gives `remainder`/q modulo the factor.
    fn correction<A: Residues<Elem = E>>(
        &mut self,
        ring: &A,
        cofactor: Vec<E>,
        remainder: &[E],
    ) -> Vec<E> {
        let modulus = Dense(ring).modulo(&self.factor);
        let scale = ring.shift(&ring.one(), self.shift);
        let refined = modulus.refine_inverse(cofactor, &self.inverse, &scale);
        self.inverse = shifted(ring, &refined, -self.shift);
        shifted(ring, &modulus.mul(remainder, &self.inverse), -self.shift)
    }

    fn moved<A: Residues<Elem = E>, B: Residues>(
        &self,
        source: &A,
        target: &B,
    ) -> Approximation<B::Elem> {
        Approximation {
            factor: converted(source, target, &self.factor),
            inverse: converted(source, target, &self.inverse),
            shift: self.shift,
        }
    }

    /// From the digits of `known` to those of `next`, which are at most twice as many. Only the
    /// division needs them all.
    fn doubled<A: Residues<Elem = E>, B: Residues>(
        mut self,
        known: &A,
        next: &B,
        f: &[B::Elem],
    ) -> Approximation<B::Elem> {
        let factor = converted(known, next, &self.factor);
        let (cofactor, remainder) = Dense(next).div_rem(f.to_vec(), &factor);
        let remainder = converted(next, known, &shifted(next, &remainder, -known.digits()));
        let correction = self.correction(known, converted(next, known, &cofactor), &remainder);
        let correction = shifted(next, &converted(known, next, &correction), known.digits());
        Approximation {
            factor: Dense(next).add(factor, &correction),
            inverse: converted(known, next, &self.inverse),
            shift: self.shift,
        }
    }
}

impl Approximation<Wide> {
    /// The factor of `f` modulo π^`digits`. The `ring` has 2·`shift` digits more than that, as each
    /// division by π^`shift` loses so many.
    pub fn converge(
        mut self,
        ring: &WideRing,
        f: &[Wide],
        digits: i64,
        options: &Options,
    ) -> Attempt<Poly> {
        let polynomials = Dense(ring);
        for step in 0..MOST_STEPS {
            options.report("steps of lifting", step, None)?;
            let (cofactor, remainder) = polynomials.div_rem(f.to_vec(), &self.factor);
            if ring.vector_size(&remainder) <= -digits as f64 {
                return Ok(self.factor);
            }
            let correction = self.correction(ring, cofactor, &remainder);
            self.factor = polynomials.add(self.factor, &correction);
        }
        too_few_digits(None)
    }
}

/// The factors of `f` above some simple `factors` of its reduction.
pub fn lift_simple_factors(
    integers: &Integers,
    f: &[Wide],
    mut factors: Vec<Vec<Residue>>,
    options: &Options,
) -> Result<Vec<Poly>> {
    factors.arrange_by_key(Vec::len);
    let Some(largest) = factors.pop() else {
        return Ok(Vec::new());
    };
    let images = Images::new(integers, f);
    let mut lifts = Vec::new();
    for factor in &factors {
        lifts.push(images.lift(factor, options)?);
    }
    let keeps_its_degree = images.reduction.len() == f.len();
    if !keeps_its_degree || 2 * largest.len() <= f.len() {
        lifts.push(images.lift(&largest, options)?);
        return Ok(lifts);
    }

    // The largest factor would cost more than all the others, and is what they leave of f.
    let polynomials = integers.polynomials();
    let mut rest = polynomials.monic(f.to_vec());
    for lift in &lifts {
        rest = polynomials.div_rem(rest, lift).0;
    }
    if rest.len() > largest.len() {
        let reduction = rest.iter().map(|c| integers.reduce(c)).collect();
        let repeated = Dense(integers.residue_ring())
            .div_rem(reduction, &largest)
            .0;
        rest = polynomials
            .div_rem(rest, &images.lift(&repeated, options)?)
            .0;
    }
    lifts.push(rest);
    Ok(lifts)
}

/// A polynomial at one precision.
struct Image<A: Residues> {
    ring: A,
    f: Vec<A::Elem>,
}

/// A polynomial at each precision that the iteration passes through.
struct Images<'a> {
    integers: &'a Integers,
    reduction: Vec<Residue>,
    /// The lowest precisions, as long as Z_p fits in single words, which are far quicker.
    narrow: Vec<Image<Word>>,
    wide: Vec<Image<WideRing>>,
}

impl<A: Residues> Image<A> {
    fn new(ring: A, integers: &Integers, f: &[Wide]) -> Self {
        let f = converted(&integers.ring, &ring, f);
        Self { ring, f }
    }
}

/// From the first of some `images` to the last.
fn climb<A: Residues>(
    mut approximation: Approximation<A::Elem>,
    images: &[Image<A>],
    options: &Options,
) -> Result<Approximation<A::Elem>> {
    for (known, next) in images.iter().zip(&images[1..]) {
        options.report("digits of a factor", next.ring.digits() as usize, None)?;
        approximation = approximation.doubled(&known.ring, &next.ring, &next.f);
    }
    Ok(approximation)
}

impl<'a> Images<'a> {
    fn new(integers: &'a Integers, f: &[Wide]) -> Self {
        let reduction = f.iter().map(|c| integers.reduce(c)).collect();
        let mut images = Self {
            integers,
            reduction: Dense(integers.residue_ring()).trim(reduction),
            narrow: Vec::new(),
            wide: Vec::new(),
        };
        let is_padic = integers.characteristic == 0 && integers.residues.degree() == 1;
        for digits in [vec![1], doublings(integers.digits())].concat() {
            match Word::new(integers.residues.prime(), digits, Simd::chosen()) {
                Some(word) if is_padic => images.narrow.push(Image::new(word, integers, f)),
                _ => images
                    .wide
                    .push(Image::new(integers.at(digits).ring, integers, f)),
            }
        }
        images
    }

    /// The factor above one of the reduction that is coprime to its cofactor.
    fn lift(&self, factor: &[Residue], options: &Options) -> Result<Poly> {
        let first = self.integers.at(1);
        let inverse = self.integers.cofactor_inverse(&self.reduction, factor);
        let mut approximation = Approximation {
            factor: first.lift_all(factor),
            inverse: first.lift_all(&inverse),
            shift: 0,
        };
        if let (Some(lowest), Some(highest)) = (self.narrow.first(), self.narrow.last()) {
            let narrow = approximation.moved(&first.ring, &lowest.ring);
            let narrow = climb(narrow, &self.narrow, options)?;
            let Some(next) = self.wide.first() else {
                return Ok(converted(
                    &highest.ring,
                    &self.integers.ring,
                    &narrow.factor,
                ));
            };
            approximation = narrow.doubled(&highest.ring, &next.ring, &next.f);
        }
        Ok(climb(approximation, &self.wide, options)?.factor)
    }
}
