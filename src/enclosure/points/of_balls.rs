//! The points of a parametrization whose coefficients are balls.

use num_traits::Zero;

use super::of_integers::{Points, accuracy};
use crate::enclosure::ball::{Gaussian, LongBall, Radius, meeting_pairs};
use crate::enclosure::roots::{IntegerPolynomial, IsolatedRoots, Symmetry, is_square_free};
use crate::field::{Cx, Field, Norm};
use crate::options::Options;
use crate::poly::{Parametrization, horner};
use crate::request::{Attempt, too_few_digits};
use crate::scalars::LongReals;

/// They are only as accurate as those coefficients allow.
pub struct BallPoints(Vec<Point>);

struct Point {
    multiplicity: usize,
    symmetry: Symmetry,
    coordinates: Vec<LongBall>,
}

impl BallPoints {
    /// With so many working `bits`. The parametrization `is_real` if all its coefficients are.
    pub fn new(
        parametrization: &Parametrization<Vec<LongBall>>,
        is_real: bool,
        bits: u32,
        options: &Options,
    ) -> Attempt<Self> {
        let mut points = Vec::new();
        for branch in &parametrization.branches {
            for (root, symmetry) in roots(&branch.polynomial, is_real, bits, options)? {
                options.report("coordinates", points.len(), None)?;
                let value = |f: &Vec<_>| horner(f, &root);
                let inverse = |x| reciprocal(&x, bits);
                let Some(coordinates) = branch.point_at(&root, &LongBall::zero(), value, inverse)
                else {
                    return too_few_digits(None);
                };
                points.push(Point {
                    multiplicity: branch.multiplicity,
                    symmetry,
                    coordinates,
                });
            }
        }
        Ok(Self(points))
    }
}

impl Points for BallPoints {
    fn len(&self) -> usize {
        self.0.len()
    }

    fn symmetry(&self, index: usize) -> Symmetry {
        self.0[index].symmetry
    }

    fn multiplicity(&self, index: usize) -> usize {
        self.0[index].multiplicity
    }

    fn point(&mut self, index: usize, bits: u32) -> Attempt<Vec<LongBall>> {
        let coordinates = &self.0[index].coordinates;
        if accuracy(coordinates).is_none_or(|accuracy| accuracy < f64::from(bits)) {
            return too_few_digits(None);
        }
        Ok(coordinates.clone())
    }
}

/// The disc of radius n·|w(z)/w′(z)| around any z holds a root of w. So n disjoint discs hold
/// one each, and if w and a centre are real, so is that root.
fn roots(
    w: &[LongBall],
    is_real: bool,
    bits: u32,
    options: &Options,
) -> Attempt<Vec<(LongBall, Symmetry)>> {
    let field = LongReals(bits);
    let degree = w.len() - 1;
    let mut derivative = Vec::new();
    for (c, k) in w[1..].iter().zip(1..) {
        derivative.push(c.clone() * LongBall::point(Cx::real(field.integer(k))));
    }

    let mut roots = Vec::new();
    let mut conjugates = Vec::new();
    for (centre, symmetry) in roots_of_midpoints(w, bits, options)? {
        let Some(inverse) = reciprocal(&horner(&derivative, &centre), bits) else {
            return too_few_digits(None);
        };
        let step = horner(w, &centre) * inverse;
        let disc = centre.widened(Norm::new(degree as f64).product(step.upper_bound()));
        if symmetry == Symmetry::Pair {
            conjugates.push(disc.conjugate());
        }
        roots.push((disc, symmetry));
    }
    let discs = roots.iter().map(|(disc, _)| disc).chain(&conjugates);
    let discs: Vec<_> = discs.map(std::slice::from_ref).collect();
    if !meeting_pairs(&discs).is_empty() {
        return too_few_digits(None);
    }
    if is_real {
        return Ok(roots);
    }
    // The midpoints may be real although the coefficients are not.
    let discs = roots.into_iter().map(|(disc, _)| disc).chain(conjugates);
    Ok(discs.map(|disc| (disc, Symmetry::Alone)).collect())
}

fn roots_of_midpoints(
    w: &[LongBall],
    bits: u32,
    options: &Options,
) -> Attempt<Vec<(LongBall, Symmetry)>> {
    let mut midpoints = Vec::new();
    for LongBall { midpoint, .. } in w {
        match (midpoint.re.to_rational(), midpoint.im.to_rational()) {
            (Some(re), Some(im)) => midpoints.push(Gaussian { re, im }),
            _ => return too_few_digits(None),
        }
    }
    let polynomial = IntegerPolynomial::clearing_denominators(&midpoints);
    if !is_square_free(&polynomial, &mut options.rng()) {
        return too_few_digits(None);
    }
    let mut isolated = IsolatedRoots::new(polynomial, options)?;
    let mut centres = Vec::new();
    for index in 0..isolated.len() {
        let rounded = isolated.root(index, bits)?.in_field(&LongReals(bits));
        centres.push((LongBall::point(rounded.midpoint), isolated.symmetry(index)));
    }
    Ok(centres)
}

fn reciprocal(x: &LongBall, bits: u32) -> Option<LongBall> {
    if x.may_be_zero() {
        return None;
    }
    x.in_field(&LongReals(bits)).inverse()
}
