//! The points of a parametrization whose coefficients are balls.

use num_traits::{One, Zero};

use super::shadowed::{GUARD_BITS, too_few_bits, with_enough_bits};
use crate::ball::{Gaussian, LongBall, Radius, meeting_pairs};
use crate::error::Result;
use crate::field::{Cx, Field, Norm};
use crate::fields::LongReals;
use crate::options::Options;
use crate::parametrization::Points;
use crate::poly::Factors;
use crate::poly::horner;
use crate::request::Attempt;
use crate::roots::{IntegerPolynomial, IsolatedRoots, Symmetry, is_square_free};

/// One point for each root T of the factors, with the coordinates numerator(T)/denominator(T).
pub struct BallParametrization {
    pub factors: Factors<LongBall>,
    pub numerators: Vec<Vec<LongBall>>,
    pub denominator: Vec<LongBall>,
}

impl BallParametrization {
    /// With the one coordinate T.
    pub fn of_roots(factors: Factors<LongBall>) -> Self {
        Self {
            factors,
            numerators: vec![vec![LongBall::zero(), LongBall::one()]],
            denominator: vec![LongBall::one()],
        }
    }
}

/// Gives the same parametrization with any number of working bits.
pub type Source = Box<dyn Fn(u32) -> Attempt<BallParametrization>>;

pub struct BallPoints {
    source: Source,
    /// Whether all its coefficients are.
    is_real: bool,
    options: Options,
    /// What the points were last found with.
    bits: u32,
    points: Vec<Point>,
}

#[derive(Clone)]
struct Point {
    factor: usize,
    multiplicity: usize,
    /// It holds no other root of the factor.
    root: LongBall,
    symmetry: Symmetry,
    coordinates: Vec<LongBall>,
}

impl BallPoints {
    pub fn new(source: Source, is_real: bool, options: &Options) -> Result<Self> {
        let mut this = Self {
            source,
            is_real,
            options: options.clone(),
            bits: 0,
            points: Vec::new(),
        };
        this.refine(f64::MANTISSA_DIGITS + GUARD_BITS)?;
        Ok(this)
    }

    /// Finds the points again, in the same order, with at least so many `bits`.
    fn refine(&mut self, bits: u32) -> Result<()> {
        (self.points, self.bits) = with_enough_bits(bits, &self.options, &mut |bits| {
            Ok((self.in_old_order(self.find(bits)?)?, bits))
        })?;
        Ok(())
    }

    fn find(&self, bits: u32) -> Attempt<Vec<Point>> {
        let parametrization = (self.source)(bits)?;
        let mut points = Vec::new();
        for (factor, (polynomial, multiplicity)) in parametrization.factors.iter().enumerate() {
            for (root, symmetry) in self.roots(polynomial, bits)? {
                self.options.report("coordinates", points.len(), None)?;
                let inverse = reciprocal(&horner(&parametrization.denominator, &root), bits)?;
                let mut coordinates = Vec::new();
                for numerator in &parametrization.numerators {
                    coordinates.push(horner(numerator, &root) * inverse.clone());
                }
                points.push(Point {
                    factor,
                    multiplicity: *multiplicity,
                    root,
                    symmetry,
                    coordinates,
                });
            }
        }
        Ok(points)
    }

    /// The disc of radius n·|w(z)/w′(z)| around any z holds a root of w. So n disjoint discs hold
    /// one each, and if w and a centre are real, so is that root.
    fn roots(&self, w: &[LongBall], bits: u32) -> Attempt<Vec<(LongBall, Symmetry)>> {
        let field = LongReals(bits);
        let degree = w.len() - 1;
        let mut derivative = Vec::new();
        for (c, k) in w[1..].iter().zip(1..) {
            derivative.push(c.clone() * LongBall::point(Cx::real(field.integer(k))));
        }

        let mut roots = Vec::new();
        let mut conjugates = Vec::new();
        for (centre, symmetry) in self.roots_of_midpoints(w, bits)? {
            let step = horner(w, &centre) * reciprocal(&horner(&derivative, &centre), bits)?;
            let disc = centre.widened(Norm::new(degree as f64).product(step.upper_bound()));
            if symmetry == Symmetry::Pair {
                conjugates.push(disc.conjugate());
            }
            roots.push((disc, symmetry));
        }
        let discs = roots.iter().map(|(disc, _)| disc).chain(&conjugates);
        let discs: Vec<_> = discs.map(std::slice::from_ref).collect();
        if !meeting_pairs(&discs).is_empty() {
            return too_few_bits();
        }
        if self.is_real {
            return Ok(roots);
        }
        // The midpoints may be real although the coefficients are not.
        let discs = roots.into_iter().map(|(disc, _)| disc).chain(conjugates);
        Ok(discs.map(|disc| (disc, Symmetry::Alone)).collect())
    }

    fn roots_of_midpoints(&self, w: &[LongBall], bits: u32) -> Attempt<Vec<(LongBall, Symmetry)>> {
        let mut midpoints = Vec::new();
        for LongBall { midpoint, .. } in w {
            match (midpoint.re.to_rational(), midpoint.im.to_rational()) {
                (Some(re), Some(im)) => midpoints.push(Gaussian { re, im }),
                _ => return too_few_bits(),
            }
        }
        let polynomial = IntegerPolynomial::clearing_denominators(&midpoints);
        if !is_square_free(&polynomial, &mut self.options.rng()) {
            return too_few_bits();
        }
        let mut isolated = IsolatedRoots::new(polynomial, &self.options)?;
        let mut centres = Vec::new();
        for index in 0..isolated.len() {
            let rounded = isolated.root(index, bits)?.in_field(&LongReals(bits));
            centres.push((LongBall::point(rounded.midpoint), isolated.symmetry(index)));
        }
        Ok(centres)
    }

    /// An old disc meets the new one around its root. Once the new are small, it meets no other.
    fn in_old_order(&self, new: Vec<Point>) -> Attempt<Vec<Point>> {
        if self.points.is_empty() {
            return Ok(new);
        }
        let mut ordered = Vec::new();
        for old in &self.points {
            let is_near =
                |point: &&Point| point.factor == old.factor && point.root.meets(&old.root);
            let mut near = new.iter().filter(is_near);
            match (near.next(), near.next()) {
                (Some(point), None) => ordered.push(point.clone()),
                _ => return too_few_bits(),
            }
        }
        Ok(ordered)
    }
}

impl Points for BallPoints {
    fn len(&self) -> usize {
        self.points.len()
    }

    fn symmetry(&self, index: usize) -> Symmetry {
        self.points[index].symmetry
    }

    fn multiplicity(&self, index: usize) -> usize {
        self.points[index].multiplicity
    }

    fn point(&mut self, index: usize, bits: u32) -> Result<Vec<LongBall>> {
        while !are_accurate(&self.points[index].coordinates, bits) {
            self.refine((2 * self.bits).max(bits + GUARD_BITS))?;
        }
        Ok(self.points[index].coordinates.clone())
    }
}

/// Whether each radius is at most 2^−`bits` of the largest number.
pub fn are_accurate(balls: &[LongBall], bits: u32) -> bool {
    let sizes = balls.iter().map(LongBall::lower_bound);
    let largest = sizes.fold(Norm::ZERO, Norm::max);
    let allowed = largest.times_two_to(-i64::from(bits));
    balls.iter().all(|ball| ball.radius() <= allowed)
}

fn reciprocal(x: &LongBall, bits: u32) -> Attempt<LongBall> {
    if x.may_be_zero() {
        return too_few_bits();
    }
    let inverse = x.in_field(&LongReals(bits)).inverse();
    inverse.map_or_else(too_few_bits, Ok)
}
